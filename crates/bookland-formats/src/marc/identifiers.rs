//! Where MARC 21 and UNIMARC keep identifiers.

use bookland_id::Kind;

use super::reader::{Reading, Source};
use super::{END_OF_FIELD, Field, Flavour, Record, Subfield, Tag, Tidying, places, tidy};
use crate::cited::{self, Citation, Cited, Edit, Role};
use crate::{About, Result};

/// A field has one $a, and seldom more than a few $z.
const MOST_TWINS: usize = 8;

/// The fields that are there to hold the record's own identifiers.
fn is_for_identifiers(flavour: Flavour, tag: Tag) -> bool {
    match flavour {
        Flavour::Marc21 => matches!(&tag.0, b"020" | b"022" | b"023" | b"024"),
        Flavour::Unimarc => matches!(&tag.0, b"010" | b"011" | b"013" | b"016" | b"072" | b"073"),
    }
}

/// The subfields in which a bibliographic record's other fields cite another publication. The
/// ISSN is in $x, and the ISBN in $z or UNIMARC's $y; $1 opens an embedded field.
fn citing_codes(flavour: Flavour, tag: Tag) -> &'static [u8] {
    match flavour {
        Flavour::Marc21 => match &tag.0 {
            b"247" | b"510" | b"700" | b"710" | b"711" | b"730" | b"760" | b"762" => b"x",
            b"400" | b"410" | b"411" | b"440" | b"490" | b"800" | b"810" | b"811" | b"830" => b"x",
            b"556" | b"581" => b"z",
            b"534" | b"765" | b"767" | b"770" | b"780" | b"785" | b"786" | b"787" => b"xz",
            [b'7', b'7', b'2'..=b'7'] => b"xz",
            _ => b"",
        },
        Flavour::Unimarc => match &tag.0 {
            b"225" => b"x",
            [b'4', b'1'..=b'8', b'0'..=b'9'] => b"xy1",
            _ => b"",
        },
    }
}

fn holds_identifiers(flavour: Flavour, tag: Tag, has_any: &dyn Fn(&[u8]) -> bool) -> bool {
    let citing = citing_codes(flavour, tag);
    is_for_identifiers(flavour, tag) || (!citing.is_empty() && has_any(citing))
}

fn holds_identifiers_or_describes(
    flavour: Flavour,
    tag: Tag,
    has_any: &dyn Fn(&[u8]) -> bool,
) -> bool {
    let describes = match flavour {
        Flavour::Marc21 => matches!(
            &tag.0,
            b"001" | b"008" | b"041" | b"300" | [b'1' | b'2', ..] | [b'7', b'0' | b'1', _]
        ),
        Flavour::Unimarc => matches!(&tag.0, b"001" | [b'1' | b'2' | b'7', ..]),
    };
    describes || holds_identifiers(flavour, tag, has_any)
}

/// In authority and classification records, $x and $z subdivide a heading.
fn is_of_headings(record: &Record, flavour: Flavour) -> bool {
    match flavour {
        Flavour::Marc21 => matches!(record.leader.at(6), 'z' | 'w' | 'q'),
        Flavour::Unimarc => matches!(record.leader.at(6), 'x' | 'y' | 'z'),
    }
}

/// What a field for identifiers should hold. A 024 says so itself.
fn kind(tag: Tag) -> Option<Kind> {
    Some(match &tag.0 {
        b"020" | b"010" => Kind::Isbn,
        b"022" | b"023" | b"011" => Kind::Issn,
        b"013" => Kind::Ismn,
        b"016" => Kind::Isrc,
        b"072" | b"073" => Kind::Gtin,
        _ => return None,
    })
}

/// Whose identifier a subfield of such a field holds, if any.
fn role(tag: Tag, code: char) -> Option<Role> {
    match (&tag.0, code.to_ascii_lowercase()) {
        (b"022", 'l') | (b"023", 'a') | (b"011", 'f') => Some(Role::Related),
        (_, 'a') => Some(Role::Own),
        (_, 'z') | (b"022", 'm' | 'y') | (b"023", 'y') | (b"011", 'g' | 'y') => {
            Some(Role::MarkedBad)
        }
        _ => None,
    }
}

/// German libraries repeat a 020's ISBN in $9, with its hyphens. Others keep local codes there.
fn role_of_twin(field: &Field, twin: &str) -> Option<Role> {
    let number = |text: &str| -> String {
        let is_part = |c: &char| c.is_ascii_digit() || matches!(c, 'X' | 'x' | '-');
        text.trim().chars().take_while(is_part).collect::<String>().to_ascii_uppercase()
    };
    let (written, bare) = (number(twin), number(twin).replace('-', ""));
    let repeats =
        |code| field.all(code).take(MOST_TWINS).any(|it| number(it).replace('-', "") == bare);
    let has_shape = match written.split('-').map(str::len).collect::<Vec<_>>()[..] {
        [_, _, _, 1] => bare.len() == 10,
        _ => (12..=14).contains(&bare.len()) && ["978", "979"].contains(&&bare[..3]),
    };
    if bare.len() < 9 {
        None
    } else if repeats('a') {
        Some(Role::Own)
    } else if repeats('z')
        || (has_shape && field.first('a').is_none() && field.first('z').is_some())
    {
        Some(Role::MarkedBad)
    } else {
        has_shape.then_some(Role::Own)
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

/// What a subfield of a field for identifiers holds.
fn in_own_field(field: &Field, subfield: &Subfield, of_headings: bool) -> Option<(Kind, Role)> {
    let role = match (&field.tag.0, subfield.code) {
        (b"020", '9') => role_of_twin(field, &subfield.value),
        (_, code) => role(field.tag, code),
    }?;
    let kind = match &field.tag.0 {
        // In a UNIMARC authority record, 010 identifies a person.
        b"010" if of_headings => Kind::Isni,
        _ => kind(field.tag).or_else(|| other_standard_number(field))?,
    };
    Some((kind, role))
}

/// What a subfield of a series statement, a note or a link holds.
fn in_citing_field(flavour: Flavour, tag: Tag, subfield: &Subfield) -> Option<(Kind, Role)> {
    let code =
        u8::try_from(subfield.code).ok().filter(|it| citing_codes(flavour, tag).contains(it))?;
    let is_music = ["M", "979-0", "9790"].iter().any(|it| subfield.value.trim().starts_with(it));
    let kind = match code {
        b'x' => Kind::Issn,
        b'y' if is_music => Kind::Ismn,
        b'y' | b'z' => Kind::Isbn,
        _ => return None,
    };
    // Words there, or ISBD's punctuation alone, are no attempt at a number.
    subfield.value.contains(char::is_numeric).then_some((kind, Role::Related))
}

/// What a subfield holds in a field of another record, which a UNIMARC link has embedded.
fn in_embedded_field(tag: Tag, subfield: &Subfield) -> Option<(Kind, Role)> {
    if !is_for_identifiers(Flavour::Unimarc, tag) {
        return in_citing_field(Flavour::Unimarc, tag, subfield);
    }
    let role = role(tag, subfield.code)?;
    Some((kind(tag)?, if role == Role::Own { Role::Related } else { role }))
}

fn citations(record: &Record, reading: &Reading) -> Vec<Citation> {
    let (mut citations, mut spans) = (Vec::new(), &reading.spans[..]);
    let flavour = reading.flavour;
    let of_headings = is_of_headings(record, flavour);
    for field in &record.fields {
        let mut embedded = None;
        let mut subfields = field.subfields().iter().zip(spans);
        spans = spans.get(field.subfields().len()..).unwrap_or_default();
        while let Some((subfield, span)) = subfields.next() {
            let held = if is_for_identifiers(flavour, field.tag) {
                in_own_field(field, subfield, of_headings)
            } else if of_headings {
                None
            } else if subfield.code == '1' && citing_codes(flavour, field.tag).contains(&b'1') {
                embedded = subfield.value.as_bytes().get(..3).and_then(Tag::parse);
                None
            } else if let Some(tag) = embedded {
                in_embedded_field(tag, subfield)
            } else {
                in_citing_field(flavour, field.tag, subfield)
            };
            let text = subfield.value.trim();
            if let Some((expected, role)) = held.filter(|_| !text.is_empty()) {
                let mut name: String = field.tag.0.into_iter().map(char::from).collect();
                name.extend(embedded.map(|tag| format!("/{tag}")));
                name.extend(['$', subfield.code]);
                let mut citation = Citation::new(name, text, expected, role, span.clone());
                let code = tidy::qualifier_code(&field.tag.0);
                let after = subfields
                    .clone()
                    .take(MOST_TWINS)
                    .take_while(|(it, _)| !matches!(it.code, 'a' | 'z'));
                let beside = after.filter(|(it, _)| Some(it.code) == code);
                citation.qualifiers.extend(beside.map(|(_, span)| span.clone()));
                citations.push(citation);
            }
        }
    }
    citations
}

impl cited::Source for Source {
    fn step(&mut self, describes: bool) -> Result<Option<Option<Cited>>> {
        let wanted = if describes { holds_identifiers_or_describes } else { holds_identifiers };
        let Some(reading) = self.read(wanted)? else { return Ok(None) };
        let mut about = About::default();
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
                if describes {
                    let described = crate::catalogue::described(read, reading.flavour);
                    about = About::of_record(read.control(b"001").unwrap_or_default(), described);
                }
                let mut unread = reading.unread.iter();
                let needed = unread.find(|tag| is_for_identifiers(reading.flavour, **tag));
                (citations(read, &reading), needed.map(lost))
            }
        };
        Ok(Some(Some(Cited { citations, fault, about, ..Cited::default() })))
    }

    fn held(&self) -> &[u8] {
        match self {
            Self::Iso2709(source) => source.held(),
            Self::Xml(source) => source.xml.held(),
            Self::Mnemonic(source) => source.held(),
            Self::Json(source) => source.held(),
            Self::Aleph(source) => source.held(),
        }
    }

    fn decode(&self, bytes: &[u8]) -> String {
        match self {
            Self::Iso2709(source) => source.decode(bytes),
            Self::Xml(source) => source.xml.tree().text_in(bytes).into_owned(),
            Self::Mnemonic(source) => source.decode(bytes),
            Self::Json(source) => source.decode(bytes),
            Self::Aleph(source) => source.decode(bytes),
        }
    }

    fn encode(&self, text: &str) -> Option<Vec<u8>> {
        // Whether these bytes are right for the record's encoding is seen when they are decoded.
        let fits = |forbidden: fn(char) -> bool| (!text.contains(forbidden)).then(|| text.into());
        match self {
            Self::Iso2709(_) => fits(char::is_control),
            Self::Xml(_) => Some(crate::xml::escape_as_ascii(text)),
            Self::Mnemonic(_) | Self::Aleph(_) => fits(|it| it.is_control() || it == '$'),
            Self::Json(_) => fits(|it| it.is_control() || matches!(it, '"' | '\\')),
        }
    }

    fn place(&self, at: usize) -> String {
        cited::place("field", places::tag(self, self.held(), &self.held()[..at]))
    }

    fn tidy(&self, citation: &Citation, step: Tidying<'_>) -> Option<Edit> {
        self.tidying(citation, step)
    }

    fn complete(&self, edits: &mut Vec<Edit>) -> bool {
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
        let fields = edits.iter().filter(|(_, bytes)| bytes.ends_with(&[END_OF_FIELD]));
        let added: Vec<_> =
            fields.map(|(range, bytes)| (range.start - start, bytes.len())).collect();
        let resized = source.directory.resized(&source.held()[start..], &growth, &added);
        resized.map(|(head, replaced)| edits.push((start..start + replaced, head))).is_some()
    }
}
