//! Whether a change needs a new ISBN.

use bookland_id::word_enum;
use serde::Serialize;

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
    #[serde(rename = "new_isbn")]
    pub need: Need,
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
        match (self.need, yes) {
            (Need::Depends, true) => Self { need: Need::Required, question: None, ..self },
            (Need::Depends, false) => Self { need: Need::No, question: None, makes: None, ..self },
            _ => self,
        }
    }
}

impl Change {
    /// The changes that a person may ask about. The rest are found only by comparing records.
    pub fn asked() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&change| change != Self::Unpublished)
    }

    /// Whether it needs a new ISBN, and why.
    pub fn ruling(self) -> Ruling {
        use Need::{Depends, No, Optional, Required};
        let (edition, format) = (Some(Novelty::Edition), Some(Novelty::Format));
        #[rustfmt::skip]
        let (need, makes, section, reason) = match self {
            Self::Title => (Required, edition, "6.2", "Under another title it is another publication."),
            Self::Subtitle =>
                (Depends, edition, "6.2", "Only a significant change of subtitle counts; a tag such as a series line does not."),
            Self::Text => (Required, edition, "6.2", "Any change to the text beyond misprints makes a new edition."),
            Self::Misprints => (No, None, "6.2", "Mending misprints does not make a new edition."),
            Self::Language => (Required, edition, "6.1", "Each language edition has its own ISBN."),
            Self::Author => (Required, edition, "6.2", "Under another author's name it is another publication."),
            Self::Contributor =>
                (Depends, edition, "6.2", "A credit alone changes nothing, but a new translation, reading or set of pictures does."),
            Self::Publisher => (Required, edition, "6.2", "An ISBN names one publisher's product."),
            Self::Imprint =>
                (Depends, edition, "6.2", "The manual asks for a new ISBN under a new imprint, but some agencies, such as Finland's, waive that."),
            Self::Form => (Required, format, "6.2", "Each product form has its own ISBN."),
            Self::FormDetail => (Required, format, "6.2", "Each file format or variant of a binding has its own ISBN."),
            Self::FormatVersion =>
                (Depends, format, "9.3", "A new version of a file format may take the old one's place and ISBN, if nobody needs to tell them apart."),
            Self::Size => (Required, format, "6.2", "A book of another size is another product."),
            Self::Trim => (No, None, "10", "A small trim to suit the printing machine leaves it the same product."),
            Self::Feature => (Required, format, "6.2", "Buyers must be able to order the version that they can use."),
            Self::Pages => (Depends, edition, "6.2", "The page count alone changes nothing, but changed text does."),
            Self::Contents => (Required, format, "6.6", "A set or pack with other items in it is another product."),
            Self::Constraints => (Required, format, "9.3", "Each set of usage constraints in the supply chain has its own ISBN."),
            Self::RentalPeriod => (Required, format, "9.3", "Each of a fixed set of rental periods is a product of its own."),
            Self::Drm => (Depends, format, "9.3", "DRM counts only if it ties the book to a platform or changes what the reader can do."),
            Self::PlatformDrm => (Required, format, "9.3", "A version tied to one platform or device has its own ISBN."),
            Self::Watermark => (No, None, "9.3", "Protection that leaves the reader's use as it was makes no new product."),
            Self::BuyersChoice => (No, None, "9.3", "What the buyer picks at purchase is made to order, so nothing in the supply chain is ambiguous."),
            Self::Cover => (Optional, format, "6.2", "Give a new ISBN only if the supply chain must tell the covers apart, as for a film tie-in."),
            Self::Price => (No, None, "6.2", "The price is no part of what an ISBN names."),
            Self::Reprint => (No, None, "6.1", "An unchanged reprint by the same publisher is the same product, and must not get a new ISBN."),
            Self::Marketing => (No, None, "6.1", "The product itself is unchanged."),
            Self::Seller => (No, None, "7.3", "A product keeps its ISBN whoever sells it, and wherever."),
            Self::DistributorTitlePage =>
                (Required, edition, "7.3", "The distributor gives its own ISBN, and shows the original publisher's too."),
            Self::Facsimile => (Required, edition, "6.3", "A facsimile takes an ISBN from the publisher or imprint that reissues it."),
            Self::LibraryScan => (Required, format, "6.3", "A public scan is a new product, numbered by whoever made it."),
            Self::Description => (No, None, "8", "Completing or updating the record leaves the product as it was."),
            Self::Unpublished =>
                (Depends, edition, "7.8", "Once copies are out, the ISBN stays with them, whatever date the record gives."),
        };
        Ruling {
            change: self,
            need,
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
            Self::Imprint => {
                "Does your ISBN agency ask for a new ISBN when only the imprint changes?"
            }
            Self::FormatVersion => {
                "Will both versions be on offer at once, or must sellers or buyers tell them apart?"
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
