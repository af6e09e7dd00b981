//! ONIX products and MARC records: every element and field, and the bytes between them.

use super::{Expect, Sweep};
use crate::marc::{self, Content, Flavour};
use crate::xml::Element;

/// Fewer digits than an ISSN has are no use in a record.
const FEWEST_DIGITS: usize = 7;

fn count_digits(bytes: &[u8]) -> usize {
    // In this form it is compiled to vector instructions.
    let count = |chunk: &[u8]| chunk.iter().map(|byte| u8::from(byte.is_ascii_digit())).sum::<u8>();
    bytes.chunks(255).map(|chunk| usize::from(count(chunk))).sum()
}

fn expected_in_element(element: Element<'_>) -> Expect {
    match element.name_bytes() {
        b"IDValue" => {
            let mut siblings = element.parent().into_iter().flat_map(Element::children);
            let Some(kind) = siblings.find(|it| it.name_bytes().ends_with(b"IDType")) else {
                return Expect::Unknown;
            };
            match (kind.name(), kind.text().trim_start_matches('0')) {
                ("CollectionIDType" | "SeriesIDType", "2") | ("ProductIDType", "34") => {
                    Expect::Serial
                }
                (
                    "ProductIDType" | "WorkIDType" | "TextItemIDType",
                    "2" | "3" | "5" | "24" | "25",
                )
                | (_, "15") => Expect::Book,
                _ => Expect::Unknown,
            }
        }
        b"ISBNOfSet" | b"EAN13OfSet" | b"ISMN" => Expect::Book,
        name if name.ends_with(b"ISBN") || name.ends_with(b"EAN13") => Expect::Book,
        name if name.ends_with(b"ISSN") => Expect::Serial,
        b"TelephoneNumber" | b"FaxNumber" => Expect::Other,
        _ => Expect::Unknown,
    }
}

fn expected_in_subfield(flavour: Flavour, tag: &[u8], code: char) -> Expect {
    match (flavour, tag, code) {
        (Flavour::Unimarc, b"010" | b"013" | b"073", 'a' | 'z') => Expect::Book,
        (Flavour::Unimarc, b"011", 'a' | 'f' | 'g' | 'y' | 'z') => Expect::Serial,
        (Flavour::Unimarc, [b'4', ..], 'y') => Expect::Book,
        (Flavour::Unimarc, b"225" | [b'4', ..], 'x') => Expect::Serial,
        (Flavour::Unimarc, ..) => Expect::Unknown,
        (_, b"020" | b"024", 'a' | 'z' | '9') => Expect::Book,
        (_, b"022" | b"023", 'a' | 'l' | 'm' | 'y' | 'z') => Expect::Serial,
        (_, [b'4', ..] | b"534" | [b'7', b'6'..=b'8', _], 'z') => Expect::Book,
        (_, [b'4' | b'7' | b'8', ..] | b"510" | b"534", 'x') => Expect::Serial,
        (_, b"010" | b"035", _) => Expect::Other,
        _ => Expect::Unknown,
    }
}

impl Sweep<'_> {
    /// Sweeps a product or a header, and whatever stands before it in the file.
    pub(crate) fn onix(&mut self, record: Option<u64>, root: Element<'_>) {
        self.start(record);
        let bytes = root.bytes_so_far();
        let leaves = root.descendants().filter(|element| element.is_leaf());
        let mut digits_elsewhere = count_digits(bytes);
        for leaf in leaves.clone() {
            let content = &bytes[leaf.content()];
            let digits = count_digits(content);
            digits_elsewhere -= digits;
            let may_have_letters_for_zeros = digits > 0 && content.contains(&b'O');
            if digits >= FEWEST_DIGITS || may_have_letters_for_zeros || !content.is_ascii() {
                let is_own = |parent: Element<'_>| {
                    parent.is("ProductIdentifier")
                        && parent.parent().is_some_and(|it| it.is("Product"))
                };
                let product = leaf.parent().is_some_and(is_own).then_some(0);
                let finds = self.look(&leaf.text(), leaf.name(), expected_in_element(leaf));
                finds.iter_mut().for_each(|find| find.product = product);
            }
            if let b"TitleText"
            | b"TitleWithoutPrefix"
            | b"DistinctiveTitle"
            | b"Subtitle"
            | b"ProductForm" = leaf.name_bytes()
            {
                self.passage.words.extend([&String::from_utf8_lossy(content), "\n"]);
            }
        }
        if digits_elsewhere >= FEWEST_DIGITS {
            let mut from = 0;
            for content in leaves.map(Element::content) {
                self.look_at_bytes(&bytes[from..content.start]);
                from = content.end;
            }
            self.look_at_bytes(&bytes[from..]);
        }
        self.finish();
    }

    /// Sweeps a record, if it could be read, and the bytes that it was read from.
    pub(crate) fn marc(&mut self, position: u64, record: Option<&marc::Record>, bytes: &[u8]) {
        self.start(Some(position));
        record.into_iter().for_each(|record| self.look_at_fields(record));
        let in_fields = self.passage.finds.len();
        self.look_at_bytes(bytes);
        let mut in_bytes = self.passage.finds.split_off(in_fields);
        let known: std::collections::HashSet<_> =
            self.passage.finds.iter().map(|it| &it.text).collect();
        in_bytes.retain(|find| !known.contains(&find.text));
        self.passage.finds.append(&mut in_bytes);
        self.finish();
    }

    fn look_at_fields(&mut self, record: &marc::Record) {
        let flavour = record.flavour();
        for field in &record.fields {
            if let Content::Control(text) = &field.content {
                self.look(text, &field.tag.to_string(), Expect::Unknown);
            }
            let mut tag = &field.tag.0[..];
            for subfield in field.subfields() {
                // UNIMARC puts whole fields of a linked record inside one, each after its tag.
                if (flavour, field.tag.0[0], subfield.code) == (Flavour::Unimarc, b'4', '1') {
                    tag = subfield.value.as_bytes().get(..3).unwrap_or(tag);
                }
                let expect = match expected_in_subfield(flavour, tag, subfield.code) {
                    Expect::Unknown => expected_in_subfield(flavour, &field.tag.0, subfield.code),
                    embedded => embedded,
                };
                for find in self.look(&subfield.value, "", expect) {
                    find.field = format!("{}${}", field.tag, subfield.code);
                }
                if matches!(&field.tag.0, b"245" | b"200") {
                    self.passage.words.extend([&subfield.value, "\n"]);
                }
            }
        }
    }

    /// Sweeps bytes that belong to no record.
    pub(crate) fn stray_bytes(&mut self, bytes: &[u8]) {
        self.start(None);
        self.look_at_bytes(bytes);
        self.finish();
    }

    /// Looks between the tags and control codes of text in any encoding that keeps ASCII as it is.
    pub(super) fn look_at_bytes(&mut self, bytes: &[u8]) {
        let is_break = |byte: &u8| {
            matches!(byte, b'<' | b'>') || byte.is_ascii_control() && !byte.is_ascii_whitespace()
        };
        for piece in bytes.split(is_break).filter(|piece| piece.len() >= FEWEST_DIGITS) {
            if count_digits(piece) >= FEWEST_DIGITS {
                self.look(&String::from_utf8_lossy(piece), "", Expect::Unknown);
            }
        }
    }
}
