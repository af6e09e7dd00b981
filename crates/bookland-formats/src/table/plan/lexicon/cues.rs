//! The words that bear on a column of numbers, wherever in its heading they stand.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What some words of a heading say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    /// Beside an identifier's name, the column is a piece of it.
    Piece,
    /// Beside an identifier's name, the column is a remark on it.
    Remark,
    Link,
    /// Systems whose numbers can pass a check by chance, or share the ISBN-10's check.
    OtherSystem,
    /// Counts, dates and the like, which a book's number is not mistyped as.
    Figures,
    /// An ISBN serves as a key there, or is only mentioned.
    Key,
    Notes,
    /// The number of another publication, or one that many rows rightly share.
    Related,
    /// A set's number, which is the row's own in a list of sets.
    Set,
    /// Library systems export MARC's `$z` under these.
    Cancelled,
    /// Every number under it has been given to something.
    InUse,
    Used,
    Not,
    /// It is about whoever holds the numbers, and not about a book.
    Holder,
    Start,
    End,
    /// A place in a run of numbers, other than its ends.
    InRun,
    CheckDigit,
    /// They say nothing about which of a row's numbers is meant.
    Neutral,
}

impl Cue {
    pub fn includes(self, word: &str) -> bool {
        // A heading's words have lost their accents, and its syllables are taken apart.
        let plain = |known: &'static str| known.nfkd().filter(|&c| !is_combining_mark(c));
        self.words()
            .any(|known| known == word || !known.is_ascii() && plain(known).eq(word.chars()))
    }

    pub fn words(self) -> impl Iterator<Item = &'static str> {
        let all = match self {
            Self::Piece => "suffix prefix prefijo prefixe prafix praefix stem root block",
            Self::Remark => {
                "count status type source note notes comment date has is check digit checksum \
                 length group registrant agency range qualifier price"
            }
            Self::Link => "url uri link href image img filename",
            Self::OtherSystem => {
                "phone telephone tel telefon telefono telefone telefoon puhelin mobile fax zip \
                 postcode iban vat nhs oclc ocolc ocm ocn worldcat lccn dlc ppn epn gnd dnb idn \
                 sudoc frbnf pmid goodreads librarything 索书号 索書號"
            }
            Self::Figures => {
                "account year years pages date dates timestamp record control bib accession \
                 biblionumber mms datensatznummer satznummer identnummer katkey notice"
            }
            Self::Key => "sku id key handle slug description",
            Self::Notes => "note notes comment comments remark remarks",
            Self::Related => {
                "related parent series replaces replaced replacement previous preceding \
                 former old original other alternate alternative see originalisbn relation \
                 alte fruhere vorganger remplace precedent ancien anterior relacionado precedente \
                 vorige tidigare edellinen poprzedni"
            }
            Self::Set => "set gesamtwerk ensemble completa completo 세트 セット 套装",
            Self::Cancelled => {
                "invalid cancelled canceled erroneous incorrect void wrong falsch falsche ungultig \
                 ungultige fehlerhaft errone invalide annule errato erroneo invalido incorrecto \
                 cancelado anulado annullato ongeldig foutief felaktigt felaktig ugyldig forkert \
                 virheellinen błedny chybne ошибочный неверный 错误 無効"
            }
            Self::InUse => "used published printed last",
            Self::Used => "used",
            Self::Not => "not non",
            Self::Holder => {
                "publisher imprint company owner holder registrant account prefix block purchased \
                 purchase bought order invoice agency"
            }
            Self::Start => "first from start starts",
            Self::End => "last to end ends final",
            Self::InRun => "next range",
            Self::CheckDigit => "check chk prufziffer cle",
            Self::Neutral => {
                "isbn ean gtin barcode 10 13 no nr num number numbers nummer numero code codigo \
                 tunnus digit digits s with without hyphens hyphenated dashes formatted of the for \
                 de del book assigned identifier incl inclusive"
            }
        };
        all.split_ascii_whitespace()
    }
}
