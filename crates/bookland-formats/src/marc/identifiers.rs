//! Where MARC 21 and UNIMARC keep identifiers.

use bookland_id::Kind;

use super::reader::{Reading, Source};
use super::{Field, Flavour, Record, Tag};
use crate::Result;
use crate::cited::{self, Citation, Cited, Edit, Role};

fn holds_identifiers(flavour: Flavour, tag: Tag) -> bool {
    match flavour {
        Flavour::Marc21 => matches!(&tag.0, b"020" | b"022" | b"024" | b"776"),
        Flavour::Unimarc => matches!(&tag.0, b"010" | b"011" | b"013"),
    }
}

/// What a subfield of one of those fields should hold.
fn meaning(record: &Record, field: &Field, code: char) -> Option<(Kind, Role)> {
    let kind = match &field.tag.0 {
        b"776" => return (code == 'z').then_some((Kind::Isbn, Role::Related)),
        // In a UNIMARC authority record, 010 identifies a person.
        b"010" if matches!(record.leader.at(6), 'x' | 'y' | 'z') => Kind::Isni,
        b"020" | b"010" => Kind::Isbn,
        b"022" | b"011" => Kind::Issn,
        b"013" => Kind::Ismn,
        _ => other_standard_number(field)?,
    };
    let role = match (&field.tag.0, code.to_ascii_lowercase()) {
        (_, 'a') => Role::Own,
        (b"022", 'l') | (b"011", 'f') => Role::Related,
        (_, 'z') | (b"022", 'm' | 'y') | (b"011", 'g' | 'y') => Role::MarkedBad,
        _ => return None,
    };
    Some((kind, role))
}

/// The kind in a 024, which its first indicator or its $2 gives.
fn other_standard_number(field: &Field) -> Option<Kind> {
    Some(match field.indicators()[0] {
        '0' => Kind::Isrc,
        '1' | '3' => Kind::Gtin,
        '2' => Kind::Ismn,
        '7' => match field.first('2')?.trim().trim_end_matches('.').to_ascii_lowercase().as_str() {
            "gtin-14" | "ean" | "upc" => Kind::Gtin,
            "orcid" => Kind::Isni,
            source => source.parse().ok()?,
        },
        _ => return None,
    })
}

fn citations(record: &Record, reading: &Reading) -> Vec<Citation> {
    let fields = record.fields.iter();
    let subfields = fields.flat_map(|field| field.subfields().iter().map(move |sub| (field, sub)));
    let cite =
        |((field, subfield), span): ((&Field, &super::Subfield), &std::ops::Range<usize>)| {
            let (expected, role) = meaning(record, field, subfield.code)?;
            let text = Some(subfield.value.trim()).filter(|text| !text.is_empty())?.to_owned();
            let name = field.tag.0.iter().map(|&byte| char::from(byte)).chain(['$', subfield.code]);
            Some(Citation {
                field: name.collect(),
                text,
                expected,
                role,
                width: None,
                span: span.clone(),
            })
        };
    subfields.zip(&reading.spans).filter_map(cite).collect()
}

impl cited::Source for Source {
    fn step(&mut self, record: u64) -> Result<Option<Option<Cited>>> {
        let Some(reading) = self.read(holds_identifiers)? else { return Ok(None) };
        let (citations, fault) = match &reading.record {
            None => return Ok(Some(None)),
            Some(Err(fault)) => (Vec::new(), Some(fault.to_string())),
            Some(Ok(read)) => {
                let lost = |tag| {
                    format!(
                        "the record's directory lists a field {tag} that cannot be found; \
                         export the record again"
                    )
                };
                (citations(read, &reading), reading.unread.first().map(lost))
            }
        };
        Ok(Some(Some(Cited { record, citations, fault })))
    }

    fn held(&self) -> &[u8] {
        match self {
            Self::Iso2709(source) => source.held(),
            Self::Xml(source) => source.xml.held(),
            Self::Mnemonic(source) => source.held(),
        }
    }

    fn decode(&self, bytes: &[u8]) -> String {
        match self {
            Self::Iso2709(source) => source.decode(bytes),
            Self::Xml(source) => source.xml.tree().text_in(bytes).into_owned(),
            Self::Mnemonic(source) => source.decode(bytes),
        }
    }

    fn encode(&self, text: &str) -> Option<Vec<u8>> {
        // Whether these bytes are right for the record's encoding is seen when they are decoded.
        let fits = |forbidden: fn(char) -> bool| (!text.contains(forbidden)).then(|| text.into());
        match self {
            Self::Iso2709(_) => fits(char::is_control),
            Self::Xml(_) => Some(crate::xml::escape_as_ascii(text)),
            Self::Mnemonic(_) => fits(|character| character.is_control() || character == '$'),
        }
    }

    fn keep_lengths(&self, edits: &mut Vec<Edit>) -> bool {
        let Self::Iso2709(source) = self else { return true };
        let start = source.record.start;
        let growth: Vec<_> = edits
            .iter()
            .map(|(range, bytes)| {
                (range.start - start, bytes.len() as isize - range.len() as isize)
            })
            .filter(|(_, by)| *by != 0)
            .collect();
        if growth.is_empty() {
            return true;
        }
        let resized = source.directory.resized(&source.held()[start..], &growth);
        resized.map(|(head, replaced)| edits.push((start..start + replaced, head))).is_some()
    }
}
