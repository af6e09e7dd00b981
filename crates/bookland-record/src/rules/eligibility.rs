//! Which identifier a kind of material gets.

use bookland_id::Scheme;
use bookland_id::word_enum;
use serde::Serialize;

use super::Section;
use crate::{Material, ProductForm, Record};

word_enum! {
    /// An identifier that the manual may point to.
    #[non_exhaustive]
    pub enum Identifier as "an identifier" {
        Isbn = "isbn", "ISBN";
        Issn = "issn", "ISSN";
        Ismn = "ismn", "ISMN";
        Isrc = "isrc", "ISRC";
        Isan = "isan", "ISAN";
        Iswc = "iswc", "ISWC";
        Istc = "istc", "ISTC";
        Gtin = "gtin", "GTIN";
    }
}

impl Identifier {
    /// The label with its article.
    pub(crate) fn one(self) -> String {
        format!("{} {}", if self == Self::Gtin { "a" } else { "an" }, self.label())
    }
}

impl From<Scheme> for Identifier {
    fn from(scheme: Scheme) -> Self {
        match scheme {
            Scheme::Isbn => Self::Isbn,
            Scheme::Ismn => Self::Ismn,
            Scheme::Issn => Self::Issn,
        }
    }
}

/// The identifiers for one kind of material.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Eligibility {
    /// What was asked about.
    pub material: Material,
    /// What it should have.
    pub identifiers: &'static [Identifier],
    /// What it may have besides.
    pub optional: &'static [Identifier],
    /// Why.
    pub reason: &'static str,
    /// Where the manual says so.
    pub section: Section,
}

impl Eligibility {
    /// Whether the material may be given a number of `scheme`.
    pub fn allows(&self, scheme: Scheme) -> bool {
        self.identifiers.iter().chain(self.optional).any(|&it| it == scheme.into())
    }

    /// The schemes in which it may be numbered.
    pub fn schemes(&self) -> Vec<Scheme> {
        let mut all = vec![Scheme::Issn, Scheme::Ismn, Scheme::Isbn];
        all.retain(|&scheme| self.allows(scheme));
        all
    }

    /// The answer in one sentence.
    pub fn summary(&self) -> String {
        let list =
            |all: &[Identifier]| all.iter().map(|it| it.one()).collect::<Vec<_>>().join(" and ");
        match (list(self.identifiers).as_str(), list(self.optional).as_str()) {
            ("", "") => "It gets no standard identifier.".to_owned(),
            ("", may) => format!("It needs no identifier, but may have {may}."),
            (needs, "") => format!("It needs {needs}."),
            (needs, may) => format!("It needs {needs}, and may have {may} too."),
        }
    }
}

/// A refusal to number a material in a scheme, which names the right identifier.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "this material ({}) cannot have {}. {} {} ({})",
    .eligibility.material, .asked.one(), .eligibility.summary(), .eligibility.reason, .eligibility.section
)]
#[non_exhaustive]
pub struct Ineligible {
    /// The identifier that was asked for.
    pub asked: Identifier,
    /// What the material gets instead.
    pub eligibility: Eligibility,
}

impl Material {
    /// Which identifiers it gets, and why.
    pub fn eligibility(self) -> Eligibility {
        use Identifier::{Gtin, Isan, Isbn, Ismn, Isrc, Issn, Istc, Iswc};
        #[rustfmt::skip]
        let (identifiers, section, reason): (&[Identifier], _, _) = match self {
            Self::Book | Self::Braille | Self::Microform | Self::Audiobook =>
                (&[Isbn], "4", "It is finite, mainly text and open to the public; its medium and its price, if any, make no difference."),
            Self::Ebook =>
                (&[Isbn], "9.1", "A digital publication qualifies if it has text, an end and a public, whether it is online or on a disc. One that is enhanced with sound or video has another ISBN than the plain one."),
            Self::EbookApp => (&[Isbn], "4", "An app counts as a book when text is a real part of it."),
            Self::DigitisedCopy =>
                (&[Isbn], "6.3", "A scan that the public can get is a new product, numbered by whoever made it."),
            Self::Map => (&[Isbn], "4", "Maps and atlases count as books."),
            Self::ArtBook => (&[Isbn], "4", "A title page, text or captions make pictures a book."),
            Self::MixedMedia =>
                (&[Isbn], "6.6", "The pack gets one ISBN because its main item qualifies. The book has another if it is also sold alone."),
            Self::EducationalSoftware =>
                (&[Isbn], "9.2", "Software qualifies if it teaches, cannot be customised and runs without data."),
            Self::EducationalFilm => (&[Isbn], "4", "Films and transparencies qualify when they are made to teach."),
            Self::Chapter | Self::Article | Self::SingleIssue =>
                (&[Isbn], "4", "A part that is offered on its own is a publication of its own."),
            Self::LooseLeaf => (&[Isbn], "6.4", "A loose-leaf work qualifies when it has a planned end."),
            Self::PrintOnDemand =>
                (&[Isbn], "10", "Print on demand is only a way of printing; number the book when it is listed for sale."),
            Self::CoursePack => (&[Isbn], "11", "A course pack qualifies when anyone can buy it, and not when it is only for one class. A part that is also sold alone has its own ISBN."),
            Self::BookAboutMusic => (&[Isbn], "16.6", "It is text; the ISMN is only for notated music."),
            Self::SinglePlatform =>
                (&[], "9.3", "A version that only one shop sells, in a format of its own, such as Amazon's Kindle or Apple's, needs none unless that shop asks for it. An ISBN, if you give one, must be this version's alone. An edition that other shops sell does need one."),
            Self::Yearbook | Self::MonographSeries =>
                (&[Issn, Isbn], "16.9", "The ISSN names the series, and each volume has an ISBN of its own."),
            Self::Journal | Self::Newspaper | Self::Blog =>
                (&[Issn], "16.9", "It comes out with no planned end. Only an issue or article sold on its own can have an ISBN."),
            Self::UpdatingLooseLeaf =>
                (&[Issn], "6.4", "It is updated with no planned end, so neither it nor its updates get an ISBN."),
            Self::Database | Self::Website => (&[Issn], "9.1", "It is updated with no planned end. An ISSN centre may decline a personal or purely commercial site."),
            Self::NotatedMusic =>
                (&[Ismn], "16.6", "Each score, part or set that is offered separately has its own ISMN, whether it is printed, digital or in Braille, and whether it is sold, hired out or free."),
            Self::Songbook => (&[Ismn], "16.6", "It is notated music, and its text lets it be sold as a book as well."),
            Self::MusicRecording => (&[Isrc], "16.8", "Recorded music is neither a book nor notated music. The ISRC names the recording, and a disc or album that carries it takes a GTIN."),
            Self::MusicDisc =>
                (&[Gtin], "16.8", "Recorded music is neither a book nor notated music. The GTIN names the product, and an ISRC names each recording on it."),
            Self::Film => (&[Isan], "16.3", "The ISAN, which is voluntary, names the film, and a disc that carries it takes a GTIN. Only a film made to teach (educational-film) can have an ISBN."),
            Self::VideoDisc =>
                (&[Gtin], "16.3", "The GTIN names the product, and an ISAN names the film on it. Only a film made to teach (educational-film) can have an ISBN."),
            Self::MusicalWork => (&[Iswc], "16.11", "A work is not a product; its scores and recordings are."),
            Self::TextualWork => (&[Istc], "16.10", "A work is not a product; each of its published forms is."),
            Self::Game | Self::GreetingCard | Self::Calendar | Self::Diary | Self::Toy =>
                (&[Gtin], "16.2", "It is a trade item and not a book; GS1 issues those numbers."),
            Self::Software =>
                (&[Gtin], "9.2", "Only software that teaches, cannot be customised and runs without data can have an ISBN."),
            Self::ArtPrint => (&[Gtin], "4", "With no title page or text, pictures are a trade item and not a book."),
            Self::OtherPack => (&[Gtin], "6.6", "The main item decides, even if a booklet comes with it."),
            Self::Advertising => (&[], "4", "Matter that only promotes something is not a publication."),
            Self::PersonalDocument | Self::Email | Self::Private => (&[], "4", "It is not offered to the public."),
            Self::BulletinBoard | Self::SearchEngine => (&[], "9.1", "It is a service and not a publication."),
            Self::LicenceVoucher => (&[], "4", "The publication has the ISBN; a key to it does not."),
            Self::CustomisedBook => (&[], "10", "The customer decides its content, and the public cannot get it."),
            Self::Offprint => (&[], "4", "Copies that authors hand out themselves are not on offer to the public."),
            Self::MasterFile => (&[], "9.3", "A production file never reaches the public. Each version that is made from it for sale has its own ISBN."),
            Self::ArchiveScan => (&[], "6.3", "A scan gets an ISBN only once the public can get it."),
        };
        let optional: &[Identifier] = match self {
            Self::SinglePlatform | Self::Songbook => &[Isbn],
            _ => &[],
        };
        Eligibility { material: self, identifiers, optional, reason, section: Section(section) }
    }

    /// The material that a form gives away, where that is not a book.
    pub(crate) fn of_form(form: ProductForm) -> Option<Self> {
        Some(match form {
            ProductForm::SHEET_MUSIC => Self::NotatedMusic,
            ProductForm::CALENDAR => Self::Calendar,
            ProductForm::DIARY
            | ProductForm::ADDRESS_BOOK
            | ProductForm::NOTEBOOK
            | ProductForm::ORGANISER => Self::Diary,
            ProductForm::POSTER => Self::ArtPrint,
            ProductForm::GAME | ProductForm::GAME_CARTRIDGE | ProductForm::JIGSAW => Self::Game,
            _ if form.code().starts_with('L') => Self::LicenceVoucher,
            _ if form.code().starts_with('V') => Self::VideoDisc,
            _ if form.code().starts_with('Z') => Self::Toy,
            _ => return None,
        })
    }
}

impl Record {
    /// The kind of material: as stated, or else as its form or its main part shows. `None` means
    /// that nothing speaks against any scheme.
    pub fn material(&self) -> Option<Material> {
        let product = &self.product;
        let main_part = product.parts.iter().find(|part| part.primary).and_then(|part| part.form);
        let shown = (product.music.map(|_| Material::NotatedMusic))
            .or_else(|| product.form.and_then(Material::of_form))
            .or_else(|| {
                main_part.and_then(Material::of_form).map(|main| match main {
                    Material::NotatedMusic => main,
                    _ => Material::OtherPack,
                })
            });
        match self.title.material {
            // "Book" is what a menu offers first, so it does not outweigh "calendar".
            stated @ (None | Some(Material::Book | Material::Ebook)) => shown.or(stated),
            stated => stated,
        }
    }

    /// The scheme of its number, or else the one that its material calls for.
    pub fn scheme(&self) -> Scheme {
        let called_for = || self.material()?.eligibility().schemes().first().copied();
        self.number.map(|it| it.scheme()).or_else(called_for).unwrap_or(Scheme::Isbn)
    }

    /// Whether it may be given a number of `scheme`.
    pub fn check_eligible(&self, scheme: Scheme) -> Result<(), Ineligible> {
        match self.material().map(Material::eligibility) {
            Some(eligibility) if !eligibility.allows(scheme) => {
                Err(Ineligible { asked: scheme.into(), eligibility })
            }
            _ => Ok(()),
        }
    }
}
