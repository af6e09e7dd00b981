//! A record, whatever its syntax.

use std::fmt;

use super::LEADER_LENGTH;

/// Which family of tags a record uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flavour {
    /// The ISBN is in 020 and the title in 245.
    Marc21,
    /// The ISBN is in 010 and the title in 200.
    Unimarc,
}

impl Flavour {
    /// No record states its flavour, and leaders are careless, so the tags come first.
    pub(super) fn judge(leader: &Leader, tags: impl Iterator<Item = Tag>) -> Self {
        let (mut unimarc, mut marc21) = (false, false);
        for tag in tags {
            match &tag.0 {
                b"245" => return Self::Marc21,
                b"101" | b"200" | b"801" => unimarc = true,
                // Weak evidence: the Sudoc's UNIMARC has a local 008.
                b"008" => marc21 = true,
                _ => {}
            }
        }
        if unimarc || !marc21 && leader.0.ends_with(b"450 ") { Self::Unimarc } else { Self::Marc21 }
    }
}

/// The 24 ASCII characters that open a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Leader(pub(super) [u8; LEADER_LENGTH]);

impl Leader {
    /// Cut or padded to length. Anything but printable ASCII becomes a space.
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let given = |at| text.as_ref().get(at).copied().filter(u8::is_ascii_graphic);
        Self(std::array::from_fn(|at| given(at).unwrap_or(b' ')))
    }

    /// From XML or a line of text, where a length left blank is easily trimmed away.
    pub(super) fn from_text(text: &[u8]) -> Self {
        match text.trim_ascii() {
            trimmed @ [b'a'..=b'z', ..] if trimmed.len() <= LEADER_LENGTH - 5 => {
                Self::new([b"     ", trimmed].concat())
            }
            whole if whole.len() == LEADER_LENGTH => Self::new(whole),
            _ => Self::new(text),
        }
    }

    /// The character at a position, from 0; a space past the end.
    pub fn at(&self, position: usize) -> char {
        self.0.get(position).map_or(' ', |&byte| byte.into())
    }

    /// All of it.
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }
}

impl fmt::Debug for Leader {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}

/// A field's three characters, such as `020`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub [u8; 3]);

impl Tag {
    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        let tag: [u8; 3] = bytes.try_into().ok()?;
        tag.iter().all(|byte| (b' '..=b'~').contains(byte)).then_some(Self(tag))
    }

    pub(super) fn is_control(self) -> bool {
        self.0.starts_with(b"00")
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.escape_ascii().fmt(formatter)
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// One coded value in a data field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subfield {
    /// The letter or digit after the `$`.
    pub code: char,
    /// The text, as Unicode.
    pub value: String,
}

/// What a field holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// The text of a control field, such as 001 or 008.
    Control(String),
    /// Any other field.
    Data {
        /// A blank indicator is a space.
        indicators: [char; 2],
        /// In order.
        subfields: Vec<Subfield>,
    },
}

/// One field of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Which field it is.
    pub tag: Tag,
    /// What it holds.
    pub content: Content,
}

impl Field {
    /// A control field.
    pub fn control(tag: &[u8; 3], text: impl Into<String>) -> Self {
        Self { tag: Tag(*tag), content: Content::Control(text.into()) }
    }

    /// A data field with no subfields yet.
    pub fn data(tag: &[u8; 3], indicators: [char; 2]) -> Self {
        Self { tag: Tag(*tag), content: Content::Data { indicators, subfields: Vec::new() } }
    }

    /// Adds a subfield. A control field has none, and stays as it is.
    pub fn push(&mut self, code: char, value: impl Into<String>) {
        if let Content::Data { subfields, .. } = &mut self.content {
            subfields.push(Subfield { code, value: value.into() });
        }
    }

    /// The field with one more subfield.
    #[must_use]
    pub fn with(mut self, code: char, value: impl Into<String>) -> Self {
        self.push(code, value);
        self
    }

    /// Blank for a control field.
    pub fn indicators(&self) -> [char; 2] {
        match self.content {
            Content::Data { indicators, .. } => indicators,
            Content::Control(_) => [' '; 2],
        }
    }

    /// Empty for a control field.
    pub fn subfields(&self) -> &[Subfield] {
        match &self.content {
            Content::Data { subfields, .. } => subfields,
            Content::Control(_) => &[],
        }
    }

    /// The values with this code.
    pub fn all(&self, code: char) -> impl Iterator<Item = &str> {
        self.subfields().iter().filter(move |each| each.code == code).map(|each| &*each.value)
    }

    /// The first value with this code.
    pub fn first(&self, code: char) -> Option<&str> {
        self.all(code).next()
    }
}

/// A leader and fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// As read. A writer sets its lengths and its encoding.
    pub leader: Leader,
    /// In order.
    pub fields: Vec<Field>,
}

impl Record {
    /// A record with no fields yet.
    pub fn new(leader: Leader) -> Self {
        Self { leader, fields: Vec::new() }
    }

    /// MARC 21 or UNIMARC, judged by the tags.
    pub fn flavour(&self) -> Flavour {
        Flavour::judge(&self.leader, self.fields.iter().map(|field| field.tag))
    }

    /// The fields with this tag.
    pub fn all(&self, tag: &[u8; 3]) -> impl Iterator<Item = &Field> + use<'_> {
        let tag = Tag(*tag);
        self.fields.iter().filter(move |field| field.tag == tag)
    }

    /// The first field with this tag.
    pub fn first(&self, tag: &[u8; 3]) -> Option<&Field> {
        self.all(tag).next()
    }

    /// The text of a control field.
    pub fn control(&self, tag: &[u8; 3]) -> Option<&str> {
        match &self.first(tag)?.content {
            Content::Control(text) => Some(text),
            Content::Data { .. } => None,
        }
    }

    /// The first value with this code in any field with this tag.
    pub fn subfield(&self, tag: &[u8; 3], code: char) -> Option<&str> {
        self.all(tag).find_map(|field| field.first(code))
    }
}
