//! What each tag of each format holds.

use bookland_id::Kind::{self, Gtin, Isbn, Ismn, Issn};

use self::Holds::{Fact, Number};
use crate::about::Fact::{Authors, Container, Date, Id, Publisher, Title};
use crate::cited::Role::{self, MarkedBad, Own, Related};

#[derive(Clone, Copy)]
pub(super) enum Holds {
    /// Without a kind, an ISBN or an ISSN by its shape.
    Number(Option<Kind>, Role),
    Fact(crate::about::Fact),
}

/// Each entry has the tags, with spaces between them, that hold the same.
pub(super) type Tags = [(&'static str, Holds)];

pub(super) fn holds(tags: &Tags, tag: &str) -> Option<Holds> {
    let has = |names: &str| names.contains(tag) && names.split(' ').any(|name| name == tag);
    tags.iter().find(|(names, _)| has(names)).map(|(_, holds)| *holds)
}

/// Whether RIS's `SN` is the number of the report, patent or the like, for a record of this type.
pub(super) fn has_own_numbers(kind: &str) -> bool {
    ["RPRT", "PAT", "STAND", "GOVDOC", "STAT", "BILL", "CASE", "GRANT"].contains(&kind.trim())
}

pub(super) const RIS: &Tags = &[
    ("SN", Number(None, Own)),
    ("ID AN", Fact(Id)),
    ("TI T1", Fact(Title)),
    ("T2 BT JF JO", Fact(Container)),
    ("AU A1", Fact(Authors)),
    ("PB", Fact(Publisher)),
    ("PY Y1", Fact(Date)),
];

pub(super) const MEDLINE: &Tags = &[
    ("ISBN", Number(Some(Isbn), Own)),
    ("IS", Number(Some(Issn), Own)),
    ("PMID", Fact(Id)),
    ("TI", Fact(Title)),
    ("BTI JT", Fact(Container)),
    ("FAU", Fact(Authors)),
    ("PB", Fact(Publisher)),
    ("DP", Fact(Date)),
];

pub(super) const WEB_OF_SCIENCE: &Tags = &[
    ("BN", Number(Some(Isbn), Own)),
    ("SN EI", Number(Some(Issn), Own)),
    ("UT", Fact(Id)),
    ("TI", Fact(Title)),
    ("SO", Fact(Container)),
    ("AU", Fact(Authors)),
    ("PU", Fact(Publisher)),
    ("PY", Fact(Date)),
];

pub(super) const BIBTEX: &Tags = &[
    ("isbn isbn13 isbn-13 isbn10 isbn-10 eisbn e-isbn", Number(Some(Isbn), Own)),
    ("issn eissn e-issn", Number(Some(Issn), Own)),
    ("issn-l", Number(Some(Issn), Related)),
    ("ismn", Number(Some(Ismn), Own)),
    ("@", Fact(Id)),
    ("title", Fact(Title)),
    ("booktitle journal journaltitle", Fact(Container)),
    ("author editor", Fact(Authors)),
    ("publisher", Fact(Publisher)),
    ("year date", Fact(Date)),
];

pub(super) const PICA: &Tags = &[
    ("004A$0 004A$A", Number(Some(Isbn), Own)),
    ("004D$0 004D$A", Number(Some(Isbn), MarkedBad)),
    ("004J$0 004J$A 004P$0 004P$A", Number(Some(Isbn), Related)),
    ("004F$0 004F$A", Number(Some(Ismn), Own)),
    ("004I$0", Number(Some(Ismn), MarkedBad)),
    ("004L$0", Number(Some(Gtin), Own)),
    ("005A$0 005I$0", Number(Some(Issn), Own)),
    ("005B$0", Number(Some(Issn), MarkedBad)),
    ("005A$l 005I$l 005P$0", Number(Some(Issn), Related)),
    ("003@$0", Fact(Id)),
    ("021A$a", Fact(Title)),
    ("036C$a", Fact(Container)),
    ("028A$a 028A$A", Fact(Authors)),
    ("033A$n", Fact(Publisher)),
    ("011@$a", Fact(Date)),
];

/// A segment, with its qualifier after a plus and the type of its number after a colon.
pub(super) const EDIFACT: &Tags = &[
    ("LIN:EN LIN:SRV PIA+5:EN PIA+5:SRV PIA+1:EN", Number(Some(Gtin), Own)),
    ("LIN:IB PIA+5:IB PIA+1:IB", Number(Some(Isbn), Own)),
    ("PIA+5:IM PIA+1:IM", Number(Some(Ismn), Own)),
    ("PIA+5:IS", Number(Some(Issn), Own)),
    ("PIA+1:IS PIA+2:IS", Number(Some(Issn), Related)),
    ("PIA+2:IB PIA+3:IB PIA+4:IB", Number(Some(Isbn), Related)),
    ("PIA+2:EN PIA+3:EN PIA+4:EN", Number(Some(Gtin), Related)),
    ("RFF+LI", Fact(Id)),
    ("IMD+BTI IMD+050", Fact(Title)),
    ("IMD+BAU IMD+009 IMD+010", Fact(Authors)),
    ("IMD+BPU IMD+109 IMD+120", Fact(Publisher)),
    ("IMD+BPD IMD+170", Fact(Date)),
];
