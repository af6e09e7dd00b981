//! Whether a change needs a new number.

use bookland_id::{Scheme, word_enum};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::Section;

word_enum! {
    /// Whether a new number is needed. The order is from least to most.
    #[non_exhaustive]
    pub enum Need as "an answer" {
        No = "no", "Keep the ISBN.";
        Optional = "optional", "A new ISBN is allowed, but not needed.";
        Depends = "depends", "It depends.";
        Required = "required", "It needs a new ISBN.";
    }
}

/// A [`Need`] for a number of one scheme. Its JSON has `scheme` and `new_number`, and `new_isbn`,
/// which is `no` for what has no ISBN.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verdict {
    /// The kind of number in question.
    pub scheme: Scheme,
    /// Whether a new one is needed.
    pub need: Need,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.need.label().replace("ISBN", self.scheme.label()))
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let new_isbn = if self.scheme == Scheme::Isbn { self.need } else { Need::No };
        let mut members = serializer.serialize_struct("Verdict", 3)?;
        members.serialize_field("scheme", &self.scheme)?;
        members.serialize_field("new_number", &self.need)?;
        members.serialize_field("new_isbn", &new_isbn)?;
        members.end()
    }
}

word_enum! {
    /// What a change makes, when it gets a new number.
    #[non_exhaustive]
    pub enum Novelty as "a kind of new product" {
        Format = "format", "A new format of the same edition";
        Edition = "edition", "A new edition";
    }
}

word_enum! {
    /// A way in which a publication can come to differ from what was published.
    #[non_exhaustive]
    pub enum Change as "a kind of change" {
        Title = "title", "The title";
        Subtitle = "subtitle", "The subtitle";
        Text = "text", "The text, beyond misprints", "content|revision|edition|new edition|revised edition";
        Misprints = "misprints", "Misprints corrected", "misprint|typos|typo|corrections";
        Language = "language", "The language", "translation";
        Author = "author", "The author's name", "author name";
        Contributor = "contributor", "Another contributor, such as the translator", "translator|illustrator|narrator";
        Publisher = "publisher", "The publisher or its name", "publisher name";
        Imprint = "imprint", "The imprint";
        Form = "form", "The form, such as hardback to paperback", "format|binding|product form";
        FormDetail = "form-detail", "A detail of the form, such as PDF to EPUB", "file format|detail";
        FormatVersion = "format-version", "The version of the file format, such as EPUB 2 to 3", "epub version|epub2 to epub3|epub3";
        Size = "size", "The size", "dimensions|trim size";
        Trim = "pod-trim", "A small trim change for print on demand", "trim|print on demand|pod";
        Feature = "feature", "The typeface or accessibility features", "form feature|font|typeface|accessibility";
        Pages = "pages", "The number of pages";
        Contents = "contents", "What a set or pack holds", "parts";
        Constraints = "usage", "What the reader may do, such as print or lend", "constraints|usage constraints";
        RentalPeriod = "rental-period", "Another of a fixed set of rental periods", "rental";
        Drm = "drm", "The DRM";
        PlatformDrm = "platform-drm", "DRM that ties it to one platform";
        Watermark = "watermark", "A watermark, or DRM that leaves use as it was", "watermark drm|social drm";
        BuyersChoice = "buyers-choice", "DRM or constraints that the buyer picks at purchase", "buyer choice";
        Cover = "cover", "The cover's design or colour", "cover design|cover colour|cover color|tie-in";
        Price = "price", "The price";
        Reprint = "reprint", "Nothing: an unchanged reprint", "impression|unchanged reprint";
        Marketing = "marketing", "Only the marketing";
        Seller = "seller", "Another seller or distributor", "retailer|distributor|vendor";
        DistributorTitlePage = "distributor-title-page", "A distributor puts in its own title page", "title page";
        Facsimile = "facsimile", "A facsimile by another publisher or imprint";
        LibraryScan = "library-scan", "A library's scan, open to the public", "scan|digitisation|digitization";
        Typesetting = "typesetting", "A new typesetting of the same text", "reset|layout";
        Printer = "new-printer", "Another printer or paper";
        Description = "description", "Only the record, not the product", "metadata";
        Unpublished = "unpublished", "The record now says that it is not yet published";
    }
}

/// The manual's answer about one change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Ruling {
    /// What changed.
    pub change: Change,
    /// Whether it needs a new number.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// What a new number would stand for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makes: Option<Novelty>,
    /// When it depends: the question that decides. Yes means a new number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<&'static str>,
    /// Why.
    pub reason: &'static str,
    /// Where the manual says so.
    pub section: Section,
}

impl Ruling {
    /// The ruling once its [`question`](Self::question) is answered. One with no question stays.
    #[must_use]
    pub fn answered(self, yes: bool) -> Self {
        if self.verdict.need != Need::Depends {
            return self;
        }
        let need = if yes { Need::Required } else { Need::No };
        let (verdict, makes) = (Verdict { need, ..self.verdict }, self.makes.filter(|_| yes));
        Self { verdict, makes, question: None, ..self }
    }
}

impl Change {
    /// The changes that a person may ask about. The rest are found only by comparing records.
    pub fn asked() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&change| change != Self::Unpublished)
    }

    /// Whether it needs a new ISBN, and why.
    pub fn ruling(self) -> Ruling {
        self.ruling_in(Scheme::Isbn)
    }

    /// Whether it needs a new number of `scheme`, and why.
    pub fn ruling_in(self, scheme: Scheme) -> Ruling {
        let book = self.for_books();
        let verdict = Verdict { scheme, ..book.verdict };
        match scheme {
            Scheme::Isbn => book,
            Scheme::Ismn => Ruling { verdict, section: Section::ISMN_GUIDE, ..book },
            Scheme::Issn => self.for_serials(),
        }
    }

    fn for_serials(self) -> Ruling {
        use Need::{Depends, No, Required};
        #[rustfmt::skip]
        let (need, question, reason) = match self {
            Self::Title => (Required, None, "An ISSN belongs to one title, and the old one stays with the issues that bore it. Ask your ISSN centre before the first issue under the new title."),
            Self::Form | Self::LibraryScan => (Depends, Some("Is it another medium, such as online as well as print?"),
                "Each medium has its own ISSN, and the ISSN-L joins them. A new binding is no new medium."),
            Self::Language => (Depends, Some("Is it a separate edition, or does it have a title of its own?"),
                "An ISSN belongs to one title, so each language edition has its own."),
            Self::Publisher | Self::Imprint | Self::Seller | Self::DistributorTitlePage =>
                (No, None, "An ISSN says nothing of the publisher or the country. Tell your ISSN centre, so that it can update the record."),
            _ => (No, None, "Only a new title or a new medium needs a new ISSN."),
        };
        let verdict = Verdict { scheme: Scheme::Issn, need };
        Ruling {
            change: self,
            verdict,
            makes: None,
            question,
            reason,
            section: Section::ISSN_GUIDE,
        }
    }

    /// Notated music follows these rules too, so their reasons name no scheme.
    fn for_books(self) -> Ruling {
        use Need::{Depends, No, Optional, Required};
        let (edition, format) = (Some(Novelty::Edition), Some(Novelty::Format));
        #[rustfmt::skip]
        let (need, makes, section, reason) = match self {
            Self::Title => (Required, edition, "6.2", "Under another title it is another publication."),
            Self::Subtitle =>
                (Depends, edition, "6.2", "Only a significant change of subtitle counts; a tag such as a series line does not."),
            Self::Text => (Required, edition, "6.2", "Any change to the text beyond misprints, such as a revision or an added foreword, makes a new edition. Say so on the copyright page."),
            Self::Misprints => (No, None, "6.2", "Mending misprints does not make a new edition."),
            Self::Language => (Required, edition, "6.1", "Each language edition has its own number."),
            Self::Author => (Required, edition, "6.2", "Under another author's name it is another publication, even if a pen name only gives way to the real one."),
            Self::Contributor =>
                (Depends, edition, "6.2", "A credit alone changes nothing, but a new translation, reading or set of pictures does."),
            Self::Publisher => (Required, edition, "6.2", "A number names one publisher's product."),
            Self::Imprint =>
                (Depends, edition, "6.2", "The manual asks for a new number under a new imprint, but some agencies, such as Finland's, waive that."),
            Self::Form => (Required, format, "6.2", "Each product form has its own number: hardback, paperback, e-book and audiobook alike."),
            Self::FormDetail => (Required, format, "6.2", "Each file format or variant of a binding has its own number."),
            Self::FormatVersion =>
                (Depends, format, "9.3", "A new version of a file format may take the old one's place and number, if nobody needs to tell them apart."),
            Self::Size => (Required, format, "6.2", "A book of another size is another product."),
            Self::Trim => (No, None, "10", "A small trim to suit the printing machine leaves it the same product."),
            Self::Feature => (Required, format, "6.2", "Buyers must be able to order the version that they can use, such as one in large print."),
            Self::Pages => (Depends, edition, "6.2", "The page count alone changes nothing, but changed text does."),
            Self::Contents => (Required, format, "6.6", "A set or pack with other items in it is another product."),
            Self::Constraints => (Required, format, "9.3", "Each set of usage constraints in the supply chain has its own number."),
            Self::RentalPeriod => (Required, format, "9.3", "Each of a fixed set of rental periods that the supply chain offers is a product of its own, though the manual's questions and answers leave that to the publisher. A period that the buyer chooses at purchase needs no number."),
            Self::Drm => (Depends, format, "9.3", "DRM counts only if it ties the book to a platform or changes what the reader can do."),
            Self::PlatformDrm => (Required, format, "9.3", "A version that is tied to certain devices or programs, as by Adobe's DRM, has its own number."),
            Self::Watermark => (No, None, "9.3", "Protection that leaves the reader's use as it was makes no new product."),
            Self::BuyersChoice => (No, None, "9.3", "What the buyer picks at purchase is made to order, so nothing in the supply chain is ambiguous."),
            Self::Cover => (Optional, format, "6.2", "Give a new number only if the supply chain must tell the covers apart, as for a film tie-in."),
            Self::Price => (No, None, "6.2", "The price is no part of what a number names."),
            Self::Reprint => (No, None, "6.1", "An unchanged reprint by the same publisher is the same product, and must not get a new number."),
            Self::Marketing => (No, None, "6.1", "The product itself is unchanged."),
            Self::Seller => (No, None, "7.3", "A product keeps its number whoever sells it, and wherever."),
            Self::DistributorTitlePage =>
                (Required, edition, "7.3", "The distributor gives its own number, and shows the original publisher's too."),
            Self::Facsimile => (Required, edition, "6.3", "A facsimile takes a number from the publisher or imprint that reissues it."),
            Self::LibraryScan => (Required, format, "6.3", "A public scan is a new product, numbered by whoever made it."),
            Self::Typesetting =>
                (Depends, format, "6.2", "The same text, set again in a book of the same form and size, is the same product. Buyers must be able to order a version that differs markedly."),
            Self::Printer => (No, None, "6.1", "Who prints it, and where, is no part of what the number names, so long as the form and size stay."),
            Self::Description => (No, None, "8", "Completing or updating the record leaves the product as it was."),
            Self::Unpublished =>
                (Depends, edition, "7.8", "Once copies are out, the number stays with them, whatever date the record gives."),
        };
        Ruling {
            change: self,
            verdict: Verdict { scheme: Scheme::Isbn, need },
            makes,
            question: self.question(),
            reason,
            section: Section(section),
        }
    }

    fn question(self) -> Option<&'static str> {
        Some(match self {
            Self::Subtitle => "Would the new subtitle make a buyer take it for a different book?",
            Self::Contributor => "Has the translation, reading, artwork or text itself changed?",
            Self::Imprint => "Does your agency ask for a new number when only the imprint changes?",
            Self::FormatVersion => {
                "Has it other features, will both be on offer at once, or must sellers or buyers tell them apart?"
            }
            Self::Typesetting => {
                "Does the text change, or does the size, the type or the number of pages change markedly?"
            }
            Self::Pages => "Has the text changed beyond misprints?",
            Self::Drm => {
                "Does the new DRM tie the book to one platform, or change what the reader can do?"
            }
            Self::Unpublished => "Has any copy already reached the public?",
            _ => return None,
        })
    }
}
