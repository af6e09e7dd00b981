//! What a heading says of its column.

use bookland_formats::cited::Width;
use bookland_formats::table::{Heading, Label};
use bookland_id::Kind;

use crate::sink::Role;

/// Beside an identifier's name, these make the column a piece of it.
const PARTS: &[&str] =
    &["suffix", "prefix", "prefijo", "prefixe", "prafix", "praefix", "stem", "root", "block"];

/// Beside an identifier's name, these make the column a remark on it.
const REMARKS: &[&str] = &[
    "count",
    "status",
    "type",
    "source",
    "note",
    "notes",
    "comment",
    "date",
    "has",
    "is",
    "check",
    "digit",
    "checksum",
    "length",
    "group",
    "registrant",
    "agency",
    "range",
    "qualifier",
    "price",
];

const LINKS: &[&str] = &["url", "uri", "link", "href", "image", "img", "filename"];

/// Columns of numbers that can pass a check by chance, or that share the ISBN-10's check.
const OTHER_NUMBERS: &[&str] = &[
    "phone",
    "telephone",
    "tel",
    "telefon",
    "telefono",
    "telefone",
    "telefoon",
    "puhelin",
    "mobile",
    "fax",
    "account",
    "nhs",
    "vat",
    "zip",
    "postcode",
    "oclc",
    "lccn",
    "ppn",
    "gnd",
    "year",
    "years",
    "pages",
    "date",
    "dates",
    "timestamp",
];

/// Columns in which an ISBN serves as a key, or is only mentioned.
const KEYS: &[&str] =
    &["sku", "id", "key", "handle", "slug", "description", "note", "notes", "comment", "comments"];

/// The number of another publication, or one that many rows rightly share.
const RELATED: &[&str] = &[
    "related",
    "parent",
    "set",
    "series",
    "replaces",
    "replaced",
    "replacement",
    "previous",
    "preceding",
    "former",
    "old",
    "original",
    "other",
    "alternate",
    "alternative",
    "see",
];

/// Library systems export MARC's `$z` under these.
const MARKED_BAD: &[&str] = &["invalid", "cancelled", "canceled", "erroneous", "incorrect"];

/// Words that say nothing about which of a row's ISBNs is meant.
const NEUTRAL: &[&str] = &[
    "isbn", "ean", "gtin", "barcode", "10", "13", "no", "nr", "number", "nummer", "numero", "code",
    "codigo", "digit", "digits",
];

/// How far a heading alone is reason to read its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    /// `ISBN`, `EAN-13`, KBART's `print_identifier`: read whatever the cells hold.
    Plain,
    /// `ISBN (paperback)`: read unless the cells are plainly something else.
    Qualified,
    /// `ISBN status`, `Code`, or no heading: the cells decide.
    None,
    /// `Phone`: only whole ISBN-13s would be believed.
    OtherNumber,
    /// `ISBN suffix`, `Cover URL`.
    Never,
}

pub(super) struct Meaning {
    pub claim: Claim,
    pub kind: Option<Kind>,
    pub role: Role,
    /// The form of ISBN that it names.
    pub width: Option<Width>,
    /// Its other words, such as `print`. Two columns that differ here hold different books.
    pub subject: Vec<String>,
    /// It holds another system's keys, or prose, whatever its values look like.
    pub is_key: bool,
    pub is_asin: bool,
}

impl Meaning {
    pub fn of(heading: &str) -> Self {
        let heading = Heading::new(heading);
        let has = |list: &[&str]| heading.words().any(|word| list.contains(&word));
        let subject: Vec<_> =
            heading.words().filter(|word| !NEUTRAL.contains(word)).map(str::to_owned).collect();
        let label = heading.label();
        let is_kbart = matches!(&subject.join(" ")[..], "print identifier" | "online identifier");
        let is_bare = heading.words().filter(|word| !matches!(*word, "10" | "13")).count() == 1;
        let claim = match label {
            _ if has(LINKS) => Claim::Never,
            _ if is_kbart => Claim::Plain,
            Some(_) if has(PARTS) => Claim::Never,
            Some(_) if is_bare || subject.is_empty() => Claim::Plain,
            Some(_) if has(REMARKS) => Claim::None,
            Some(_) => Claim::Qualified,
            None if has(OTHER_NUMBERS) => Claim::OtherNumber,
            None => Claim::None,
        };
        let width = match (has(&["10"]), has(&["13", "ean", "gtin"])) {
            (true, false) => Some(Width::Ten),
            (false, true) => Some(Width::Thirteen),
            _ => None,
        };
        let is_cancelled_subfield =
            (has(&["020", "022", "024"]) && has(&["z"])) || (has(&["022"]) && has(&["y", "m"]));
        let role = match (has(MARKED_BAD) || is_cancelled_subfield, has(RELATED)) {
            (true, _) => Role::MarkedBad,
            (_, true) => Role::Related,
            _ => Role::Own,
        };
        Self {
            claim,
            kind: label.and_then(kind_of),
            role,
            width,
            subject,
            is_key: label.is_none() && has(KEYS),
            is_asin: label == Some(Label::Asin),
        }
    }
}

fn kind_of(label: Label) -> Option<Kind> {
    Some(match label {
        Label::Isbn => Kind::Isbn,
        Label::Issn => Kind::Issn,
        Label::Ismn => Kind::Ismn,
        Label::Gtin => Kind::Gtin,
        Label::Doi => Kind::Doi,
        Label::Isni => Kind::Isni,
        Label::Isan => Kind::Isan,
        Label::Isrc => Kind::Isrc,
        Label::Iswc => Kind::Iswc,
        Label::Istc => Kind::Istc,
        // A book's ASIN is its ISBN-10, so that column rightly mixes two kinds.
        _ => return None,
    })
}
