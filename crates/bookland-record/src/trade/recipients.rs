//! What each recipient of records asks for. `docs/trade.md` says how well each list is attested.

use bookland_id::{Scheme, word_enum};

use crate::{Currency, Fits, FormDetail, MeasureKind, Record, Role, SubjectScheme};

word_enum! {
    /// Someone who takes a publisher's records.
    #[non_exhaustive]
    pub enum Recipient as "a recipient" {
        Google = "google", "Google Play Books";
        Oapen = "oapen", "OAPEN and DOAB", "doab";
        Jstor = "jstor", "JSTOR";
        Muse = "muse", "Project MUSE";
        BicBasic = "bic-basic", "The UK trade (BIC Basic)", "bic";
        Crossref = "crossref", "Crossref";
        Kbart = "kbart", "Libraries (KBART)";
    }
}

word_enum! {
    /// Something that a recipient asks for.
    #[non_exhaustive]
    pub enum Want as "something that a recipient asks for" {
        Isbn = "isbn", "An ISBN";
        Form = "form", "Form";
        Ebook = "ebook", "A digital form";
        Pdf = "pdf", "A PDF";
        PdfOrEpub = "pdf-or-epub", "A PDF or an EPUB";
        Print = "print", "A physical form";
        Author = "author", "An author";
        Contributor = "contributor", "A contributor";
        Publisher = "publisher", "Publisher";
        Imprint = "imprint", "Imprint";
        Date = "date", "Publication date";
        Day = "day", "The day of publication";
        Size = "size", "Height and width";
        Pages = "pages", "Pages";
        Audience = "audience", "Audience";
        Subject = "subject", "A subject code";
        Thema = "thema", "A Thema subject";
        Bisac = "bisac", "A BISAC subject";
        BisacOrBic = "bisac-or-bic", "A BISAC or BIC subject";
        BisacBicOrLcc = "bisac-bic-or-lcc", "A BISAC, BIC or LCC subject";
        Cover = "cover", "Cover link";
        Url = "url", "Landing page";
        FileUrl = "file-url", "File link";
        Licence = "licence", "Licence";
        Doi = "doi", "DOI";
        Territory = "territory", "Sales rights";
        UkRights = "uk-rights", "Sales rights that cover the UK";
        Supplier = "supplier", "Supplier";
        Availability = "availability", "Availability";
        Price = "price", "A price, or “free”";
        UkPrice = "uk-price", "A price in GBP that includes VAT";
    }
}

impl Recipient {
    /// The kind of form that it takes, if not all.
    fn form(self) -> Option<Want> {
        match self {
            Self::Google | Self::Crossref => None,
            Self::Oapen => Some(Want::PdfOrEpub),
            Self::Jstor | Self::Muse => Some(Want::Pdf),
            Self::BicBasic => Some(Want::Print),
            Self::Kbart => Some(Want::Ebook),
        }
    }

    fn wants(self) -> &'static [Want] {
        use Want::*;
        match self {
            Self::Google => &[Isbn, Author, Date, BisacBicOrLcc, Territory, Price],
            Self::Oapen => &[Thema, Licence, FileUrl],
            Self::Jstor => &[Bisac, Day, FileUrl],
            Self::Muse => &[Isbn, Contributor, Date, BisacOrBic, Price, FileUrl],
            Self::BicBasic => &[
                Isbn,
                Form,
                Publisher,
                Imprint,
                Date,
                Size,
                Pages,
                Audience,
                Subject,
                Cover,
                UkRights,
                Supplier,
                Availability,
                UkPrice,
            ],
            Self::Crossref => &[Isbn, Publisher, Date, Doi, Url],
            Self::Kbart => &[Isbn, Date, Url],
        }
    }

    /// Whether `record` is of a form that it takes.
    pub fn takes(self, record: &Record) -> bool {
        self.form().is_none_or(|kind| kind.is_met(record))
    }

    /// Whether `record` speaks for its title here: it is taken, or none of the title's `forms` is.
    pub fn concerns(self, record: &Record, forms: &[Record]) -> bool {
        self.takes(record) || !forms.iter().any(|it| self.takes(it))
    }

    /// What `record` lacks of what it asks for.
    pub fn misses(self, record: &Record) -> Vec<Want> {
        let resolves =
            |want| self == Self::Kbart && want == Want::Url && record.title.doi.is_some();
        let wants = self.form().into_iter().chain(self.wants().iter().copied());
        wants.filter(|&want| !want.is_met(record) && !resolves(want)).collect()
    }
}

impl Want {
    fn is_met(self, Record { number, title, product }: &Record) -> bool {
        use SubjectScheme::{Bic, Bisac, Lcc, Thema};
        let is_ebook = product.form.is_some_and(|form| form.is_ebook());
        let is_file = |format| is_ebook && product.details.contains(&format);
        let is_pdf = || is_file(FormDetail::PDF) || is_file(FormDetail::PDF_A);
        let can_have = |fits: Fits| product.named_form().is_none_or(|form| fits.suits(form));
        let measures = |kind| product.measures.iter().any(|it| it.kind == kind);
        let has_subject = |schemes: &[_]| {
            title.subjects.iter().any(|it| schemes.contains(&it.scheme()) && !it.is_qualifier())
        };
        let mut for_sale = product.rights.iter().filter(|it| it.is_for_sale());
        match self {
            Self::Isbn => number.is_some_and(|number| number.scheme() == Scheme::Isbn),
            Self::Form => product.form.is_some(),
            Self::Ebook => is_ebook,
            Self::Pdf => is_pdf(),
            Self::PdfOrEpub => is_pdf() || is_file(FormDetail::EPUB),
            Self::Print => can_have(Fits::Physical),
            Self::Author => title.contributors.iter().any(|it| it.role == Role::AUTHOR),
            Self::Contributor => !title.contributors.is_empty(),
            Self::Publisher => !title.publisher.is_blank(),
            Self::Imprint => !title.imprint.is_blank(),
            Self::Date => product.date.is_some(),
            Self::Day => product.date.is_some_and(|date| date.day().is_some()),
            Self::Size => {
                !can_have(Fits::Physical)
                    || measures(MeasureKind::HEIGHT) && measures(MeasureKind::WIDTH)
            }
            Self::Pages => !can_have(Fits::Paged) || product.pages.is_some(),
            Self::Audience => !title.audience.is_empty(),
            Self::Subject => has_subject(SubjectScheme::ALL),
            Self::Thema => has_subject(&[Thema]),
            Self::Bisac => has_subject(&[Bisac]),
            Self::BisacOrBic => has_subject(&[Bisac, Bic]),
            Self::BisacBicOrLcc => has_subject(&[Bisac, Bic, Lcc]),
            Self::Cover => product.cover.is_some(),
            Self::Url => title.url.is_some(),
            Self::FileUrl => product.file_url.is_some(),
            Self::Licence => title.licence.is_some(),
            Self::Doi => title.doi.is_some(),
            Self::Territory => for_sale.next().is_some(),
            Self::UkRights => for_sale.any(|it| it.territory.has("GB")),
            Self::Supplier => !product.supplier.is_empty(),
            Self::Availability => product.availability.is_some(),
            Self::Price => !product.prices.is_empty(),
            Self::UkPrice => product.prices.iter().any(|it| {
                it.is_free()
                    || it.currency == Some(Currency::GBP) && it.implied_kind().includes_tax()
            }),
        }
    }
}
