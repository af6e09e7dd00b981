//! What all forms of one edition share.

mod article;
mod parts;

pub use self::article::Article;
pub use self::parts::{Contributor, Edition, Organisation, Series};
use crate::field::{
    Column, Fits, Group, Input, Layout, Most, Rule, Shown, fields, inputs, menu, place,
};
use crate::rules::Comparer;
use crate::trade::inputs as trade;
use crate::{
    Audience, Change, Country, Doi, Funder, Language, Licence, Link, Material, Prose, Role, Subject,
};

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fields! {
    /// One edition of a publication. Any field may be blank: an empty string or list, or `None`.
    Title in title {
        /// The main title, with its leading article.
        title: String {
            label: "Title", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::titles),
            column: Column::Special,
            inputs: &[
                Input::new("title", "TITLE", Group::Names, place!(title.title), "The main title"),
            ],
        }

        /// The subtitle.
        subtitle: String {
            label: "Subtitle", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Covered,
            column: Column::Special,
            inputs: &[
                Input::new("subtitle", "SUBTITLE", Group::Names, place!(title.subtitle),
                    "The subtitle"),
            ],
        }

        /// Which volume of a multi-volume work this is, such as `2`.
        volume: String {
            label: "Volume", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::volumes),
            column: Column::Special,
            inputs: &[
                Input::new("volume", "N", Group::Edition, place!(title.volume),
                    "Which volume of a multi-volume work it is"),
            ],
        }

        /// The series that it belongs to.
        series: Vec<Series> {
            label: "Series", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("series", "TITLE", Group::Edition, inputs::SERIES,
                    "The title of its series"),
                Input::new("series-number", "N", Group::Edition, inputs::SERIES_NUMBER,
                    "Its number in that series"),
                Input::new("series-issn", "ISSN", Group::Edition, inputs::SERIES_ISSN,
                    "The ISSN of that series"),
            ],
        }

        /// In the order of the title page. Someone with two roles is listed twice.
        contributors: Vec<Contributor> {
            label: "Contributors", limit: Most::LONG_LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::contributors),
            column: Column::Special,
            inputs: &[
                Input::new("author", "NAME", Group::Names, inputs::AUTHORS,
                    "An author, as on the title page, with any ISNI or ORCID iD in square brackets")
                    .laid_out(Layout::Names),
                Input::new("contributors", "ROLE: NAME", Group::Edition, inputs::OTHER_CONTRIBUTORS,
                    "Someone else who made it, such as \"translator: NAME\"")
                    .flag("contributor").laid_out(Layout::Lines),
                Input::new("biographies", "NAME: TEXT", Group::People, trade::BIOGRAPHIES,
                    "A few words about one of its contributors")
                    .flag("biography").laid_out(Layout::Lines),
                Input::new("affiliations", "NAME: INSTITUTION", Group::People, trade::AFFILIATIONS,
                    "Where one of its contributors works")
                    .flag("affiliation").laid_out(Layout::Lines),
                Input::new("orcids", "NAME: ORCID", Group::People, trade::ORCIDS,
                    "The ORCID iD of one of its contributors")
                    .flag("orcid").laid_out(Layout::Lines),
            ],
        }

        /// Which edition it is.
        edition: Edition {
            label: "Edition", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::editions),
            column: Column::Special,
            inputs: &[
                Input::new("edition", "N", Group::Edition, place!(title.edition.number),
                    "The edition's number"),
                Input::new("edition-types", "TYPE", Group::Edition, place!(title.edition.types),
                    "Such as revised or abridged")
                    .flag("edition-type").laid_out(Layout::Words),
                Input::new("edition-statement", "TEXT", Group::Edition, place!(title.edition.statement),
                    "The edition as the title page words it"),
            ],
        }

        /// The languages of the text.
        languages: Vec<Language> {
            label: "Language", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Is(Change::Language),
            column: Column::Special,
            inputs: &[
                Input::new("language", "LANGUAGE", Group::Essentials, place!(title.languages),
                    "The language of the text, such as eng, fi or Finnish")
                    .laid_out(Layout::Words),
            ],
        }

        /// The languages that it was translated from.
        original_languages: Vec<Language> {
            label: "Translated from", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("original-language", "LANGUAGE", Group::Edition, place!(title.original_languages),
                    "The language that it was translated from")
                    .laid_out(Layout::Words),
            ],
        }

        /// The brand that it is published under.
        imprint: Organisation {
            label: "Imprint", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::imprints),
            column: Column::Special,
            inputs: &[
                Input::new("imprint", "NAME", Group::Publisher, inputs::IMPRINT,
                    "The imprint, if it is not the publisher's name"),
                Input::new("imprint-isni", "ISNI", Group::Publisher, place!(title.imprint.isni),
                    "The imprint's ISNI"),
            ],
        }

        /// The owner of the imprint on the date of publication.
        publisher: Organisation {
            label: "Publisher", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::publishers),
            column: Column::Special,
            inputs: &[
                Input::new("publisher", "NAME", Group::Publisher, inputs::PUBLISHER,
                    "The publisher, if it is not the registrant"),
                Input::new("publisher-isni", "ISNI", Group::Publisher, place!(title.publisher.isni),
                    "The publisher's ISNI"),
            ],
        }

        /// The other publishers of a joint publication.
        co_publishers: Vec<Organisation> {
            label: "Co-publishers", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("co-publishers", "NAME", Group::Publisher, inputs::CO_PUBLISHERS,
                    "Another publisher of a joint publication")
                    .flag("co-publisher").laid_out(Layout::Names),
            ],
        }

        /// The town of publication.
        city: String {
            label: "Town of publication", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("city", "CITY", Group::Publisher, place!(title.city),
                    "The town of publication"),
            ],
        }

        /// The country of publication.
        country: Option<Country> {
            label: "Country of publication", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("country", "CC", Group::Publisher, place!(title.country),
                    "The country of publication, if it is not the registrant's"),
            ],
        }

        /// What kind of thing it is, where the product's form does not tell.
        material: Option<Material> {
            label: "Kind of material", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Plain { heading: "Material", also: "" },
            inputs: &[
                Input::new("material", "MATERIAL", Group::Edition, place!(title.material),
                    "What kind of thing it is, such as book, map or notated-music")
                    .laid_out(menu!("material", Material::ALL)),
            ],
        }

        /// The words at the start of the title that are passed over in filing, where the language does not tell.
        article: Option<Article> {
            label: "Leading article", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Leading article", also: "title prefix" },
            inputs: &[
                Input::new("article", "WORD", Group::Edition, place!(title.article),
                    "The start of the title that is passed over in filing, such as Den; or none"),
            ],
        }

        /// What it is about, for readers.
        blurb: Prose {
            label: "Blurb", limit: Most::PROSE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Blurb", also: "full description|long description|main description|book description|plain text blurb|long abstract|abstract|synopsis|\
                klappentext|kurzbeschreibung|résumé|sinopsis|kuvaus|esittelyteksti|简介|簡介" },
            inputs: &[
                Input::new("blurb", "TEXT", Group::Description, place!(title.blurb),
                    "What it is about; a new line starts a new paragraph")
                    .laid_out(Layout::Prose),
            ],
        }

        /// The main one of each scheme comes first.
        subjects: Vec<Subject> {
            label: "Subjects", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Subject codes", also: "" },
            inputs: &[
                Input::new("subjects", "SCHEME:CODE", Group::Description, place!(title.subjects),
                    "A subject, such as thema:NHTM or bisac:HIS027150; the main one first")
                    .flag("subject").laid_out(Layout::Words),
            ],
        }

        /// Words that readers may search by.
        keywords: Vec<String> {
            label: "Keywords", limit: Most::LONG_LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Keywords", also: "keyword|search terms|schlagwörter|schlagworte|stichwörter|mots-clés|palabras clave|asiasanat|关键词|關鍵字" },
            inputs: &[
                Input::new("keywords", "WORDS", Group::Description, trade::KEYWORDS,
                    "A word or phrase that readers may search by")
                    .flag("keyword").laid_out(Layout::Names),
            ],
        }

        /// Whom it is for.
        audience: Vec<Audience> {
            label: "Audience", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Audience", also: "audience code|target audience|readership|zielgruppe" },
            inputs: &[
                Input::new("audience", "AUDIENCE", Group::Description, place!(title.audience),
                    "Such as general, children, young-adult, school, university or professional")
                    .laid_out(Layout::Words),
            ],
        }

        /// Its page on the publisher's site.
        url: Option<Link> {
            label: "Landing page", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Landing page", also: "url|book page url|title url|book url|product url|web page" },
            inputs: &[
                Input::new("url", "URL", Group::Description, place!(title.url),
                    "The address of its page on your site"),
            ],
        }

        /// The DOI that all its forms share.
        doi: Option<Doi> {
            label: "DOI", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "DOI", also: "" },
            inputs: &[
                Input::new("doi", "DOI", Group::Scholarly, place!(title.doi),
                    "Its DOI, such as 10.5555/12345"),
            ],
        }

        /// The address of the open licence that it is under.
        licence: Option<Licence> {
            label: "Licence", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Licence", also: "license|licence url|license url|lizenz|licencia" },
            inputs: &[
                Input::new("licence", "LICENCE", Group::Scholarly, place!(title.licence),
                    "An open licence, such as \"CC BY 4.0\", or the address of one"),
            ],
        }

        /// Who paid for the research or the publication.
        funders: Vec<Funder> {
            label: "Funders", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Funders", also: "funder|funded by|funding institution" },
            inputs: &[
                Input::new("funders", "NAME: GRANT", Group::Scholarly, place!(title.funders),
                    "A funder, with any Funder Registry DOI or ROR address in square brackets")
                    .flag("funder").laid_out(Layout::Lines),
            ],
        }
    }
}

impl Title {
    /// The title with its subtitle, as in a list.
    pub fn full_title(&self) -> String {
        match (self.title.as_str(), self.subtitle.as_str()) {
            (only, "") | ("", only) => only.to_owned(),
            (title, subtitle) => format!("{title}: {subtitle}"),
        }
    }

    /// The volume as it is printed: `volume 2` for `2`, and `Atlas` as it is.
    pub fn volume_in_words(&self) -> Option<String> {
        let volume = Some(&self.volume).filter(|volume| !volume.is_empty())?;
        let is_bare = volume.chars().all(|c| c.is_ascii_digit() || "IVXL".contains(c));
        Some(if is_bare { format!("volume {volume}") } else { volume.clone() })
    }

    /// The edition, such as `edition 2` or `revised`, unless it is plainly the first.
    pub fn edition_in_words(&self) -> Option<String> {
        let Edition { number, types, statement } = &self.edition;
        let numbered = number.filter(|number| *number > 1).map(|it| format!("edition {it}"));
        let typed =
            || types.iter().map(|it| it.label().to_lowercase()).collect::<Vec<_>>().join(", ");
        let stated = || if statement.is_empty() { typed() } else { statement.clone() };
        numbered.or_else(|| Some(stated()).filter(|words| !words.is_empty()))
    }

    /// Those who stand as its authors: the authors and composers, or else the editors and
    /// compilers, or else whoever is listed first.
    pub fn authors(&self) -> impl Iterator<Item = &Contributor> {
        let rank = |contributor: &Contributor| match contributor.role {
            Role::AUTHOR | Role::CO_AUTHOR | Role::COMPOSER => 0,
            Role::EDITOR | Role::CHIEF_EDITOR | Role::VOLUME_EDITOR | Role::COMPILER => 1,
            _ => 2,
        };
        let best = self.contributors.iter().map(rank).min();
        let most = if best == Some(2) { 1 } else { usize::MAX };
        self.contributors.iter().filter(move |it| Some(rank(it)) == best).take(most)
    }

    /// The names of the [`authors`](Self::authors) on one line.
    pub fn byline(&self) -> String {
        self.authors().map(|author| author.name.as_str()).collect::<Vec<_>>().join("; ")
    }
}
