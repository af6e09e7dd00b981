//! Where MARC 21 and UNIMARC keep identifiers.

use bookland_id::Kind;

use super::reader::{Reading, Source};
use super::{Field, Flavour, Record, Tag};
use crate::Result;
use crate::cited::{self, Citation, Cited, Edit, Role};

fn holds_identifiers(flavour: Flavour, tag: Tag) -> bool {
    match flavour {
        Flavour::Marc21 => matches!(&tag.0, b"020" | b"022" | b"024" | b"776"),
        Flavour::Unimarc => matches!(&tag.0, b"010" | b"011" | b"013" | b"016" | b"072" | b"073"),
    }
}

/// What one of those fields should hold.
fn kind(record: &Record, field: &Field) -> Option<Kind> {
    Some(match &field.tag.0 {
        // In a UNIMARC authority record, 010 identifies a person.
        b"010" if matches!(record.leader.at(6), 'x' | 'y' | 'z') => Kind::Isni,
        b"020" | b"776" | b"010" => Kind::Isbn,
        b"022" | b"011" => Kind::Issn,
        b"013" => Kind::Ismn,
        b"016" => Kind::Isrc,
        b"072" | b"073" => Kind::Gtin,
        _ => other_standard_number(field)?,
    })
}

/// Whose identifier a subfield holds, if any.
fn role(tag: Tag, code: char) -> Option<Role> {
    match (&tag.0, code.to_ascii_lowercase()) {
        (b"776", code) => (code == 'z').then_some(Role::Related),
        (_, 'a') => Some(Role::Own),
        (b"022", 'l') | (b"011", 'f') => Some(Role::Related),
        (_, 'z') | (b"022", 'm' | 'y') | (b"011", 'g' | 'y') => Some(Role::MarkedBad),
        _ => None,
    }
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
    let (mut citations, mut spans) = (Vec::new(), reading.spans.iter().cloned());
    for field in &record.fields {
        let kind = kind(record, field);
        for (subfield, span) in field.subfields().iter().zip(&mut spans) {
            let text = subfield.value.trim();
            if let (Some(expected), Some(role)) = (kind, role(field.tag, subfield.code))
                && !text.is_empty()
            {
                let name = field.tag.0.into_iter().map(char::from).chain(['$', subfield.code]);
                let (field, text) = (name.collect(), text.to_owned());
                citations.push(Citation { field, text, expected, role, width: None, span });
            }
        }
    }
    citations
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
