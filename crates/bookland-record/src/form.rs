//! A form as a person names it.

use bookland_id::word_enum;
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::words::Vocabulary;
use crate::{Feature, FeatureKind, FormDetail, ParseError, Product, ProductForm};

word_enum! {
    /// Which of the separately available items of a piece of notated music a product is.
    #[non_exhaustive]
    pub enum MusicFormat as "a format of notated music" {
        Score = "score", "Score", "full score|partituuri|partitur";
        VocalScore = "vocal-score", "Vocal score", "piano reduction";
        StudyScore = "study-score", "Study score", "miniature score";
        Part = "part", "Part", "stemma";
        SetOfParts = "set-of-parts", "Set of parts", "parts";
        ScoreAndParts = "score-and-parts", "Score and parts";
    }
}

/// A form as a person names it: `paperback`, `epub`, `large-print`, `score`. It stands for a
/// [`ProductForm`] and, where the word says more, a file format, a typeface or a musical format.
///
/// ```
/// use bookland_record::{Form, Product, ProductForm};
///
/// let product = Product::in_form("E-book (EPUB)".parse()?);
/// assert_eq!(product.form, Some(ProductForm::DOWNLOAD));
/// assert_eq!(product.named_form(), Some(Form::EPUB));
/// # Ok::<(), bookland_record::ParseError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    Plain(ProductForm),
    Detailed(ProductForm, FormDetail),
    Typeface { word: &'static str, label: &'static str },
    Music(MusicFormat),
}

const fn plain(form: ProductForm) -> Form {
    Form(Kind::Plain(form))
}

const fn file(format: FormDetail) -> Form {
    Form(Kind::Detailed(ProductForm::DOWNLOAD, format))
}

const fn music(format: MusicFormat) -> Form {
    Form(Kind::Music(format))
}

const MP3: Form = Form(Kind::Detailed(ProductForm::AUDIO_DOWNLOAD, FormDetail::MP3));
const MP3_CD: Form = Form(Kind::Detailed(ProductForm::AUDIO_DISC, FormDetail::MP3));
const MASS_MARKET: Form = Form(Kind::Detailed(ProductForm::PAPERBACK, FormDetail::MASS_MARKET));
const BRAILLE: Form = Form(Kind::Typeface { word: "braille", label: "Braille" });
const LARGE_PRINT: Form = Form(Kind::Typeface { word: "large-print", label: "Large print" });

/// The forms that say more than a [`ProductForm`] does, with their other spellings.
const COMPOUND: &[(Form, &str)] = &[
    (Form::EPUB, "epub2|epub3|epub 2.0|epub 3.0"),
    (Form::PDF, "web pdf|epdf|updf"),
    (file(FormDetail::KINDLE), "kindle edition|amazon kindle|azw|azw3|kf8|kpf"),
    (file(FormDetail::MOBI), ""),
    (file(FormDetail::LIT), "ms reader|msreader"),
    (file(FormDetail::HTML), ""),
    (file(FormDetail::PDF_A), ""),
    (file(FormDetail::DOCX), ""),
    (file(FormDetail::TEXT), ""),
    (file(FormDetail::IBOOKS), ""),
    (file(FormDetail::IOS_APP), ""),
    (file(FormDetail::ANDROID_APP), ""),
    (MP3, ""),
    (MP3_CD, "cd mp3"),
    (MASS_MARKET, "mass market paperback|mmpb"),
    (BRAILLE, "pistekirja"),
    (LARGE_PRINT, "large type|isotekstinen|grossdruck"),
];

impl Form {
    /// A hardback.
    pub const HARDBACK: Self = plain(ProductForm::HARDBACK);
    /// A paperback.
    pub const PAPERBACK: Self = plain(ProductForm::PAPERBACK);
    /// An EPUB file.
    pub const EPUB: Self = file(FormDetail::EPUB);
    /// A PDF file.
    pub const PDF: Self = file(FormDetail::PDF);
    /// Print, with the binding unstated.
    pub const PRINT: Self = plain(ProductForm::PRINT);
    /// The part of one instrument or voice.
    pub const PART: Self = music(MusicFormat::Part);
    /// Read online.
    pub const ONLINE: Self = plain(ProductForm::ONLINE);

    /// The usual forms of a book, for a menu; the first four are the commonest.
    pub const BOOKS: &[Self] = &[
        Self::HARDBACK,
        Self::PAPERBACK,
        Self::EPUB,
        Self::PDF,
        file(FormDetail::KINDLE),
        Self::ONLINE,
        MP3,
        plain(ProductForm::AUDIO_DOWNLOAD),
        plain(ProductForm::AUDIO_CD),
        plain(ProductForm::SPIRAL),
        plain(ProductForm::BOARD_BOOK),
        plain(ProductForm::PAMPHLET),
        plain(ProductForm::LOOSE_LEAF),
        LARGE_PRINT,
        BRAILLE,
        plain(ProductForm::MAP),
        plain(ProductForm::SET),
        plain(ProductForm::BOXED_SET),
    ];

    /// The forms of notated music, for a menu.
    pub const MUSIC: &[Self] = &[
        music(MusicFormat::Score),
        music(MusicFormat::VocalScore),
        music(MusicFormat::StudyScore),
        Self::PART,
        music(MusicFormat::SetOfParts),
        music(MusicFormat::ScoreAndParts),
        Self::PDF,
    ];

    /// The media of a serial, for a menu.
    pub const SERIALS: &[Self] = &[Self::PRINT, Self::ONLINE, plain(ProductForm::CD_ROM)];

    /// Every form that has a word.
    pub fn all() -> impl Iterator<Item = Self> {
        let plain = ProductForm::NAMED.iter().copied().map(plain);
        let compound = COMPOUND.iter().map(|&(form, _)| form);
        plain.chain(compound).chain(MusicFormat::ALL.iter().copied().map(music))
    }

    /// The word used on the command line and in JSON.
    pub fn word(self) -> &'static str {
        match self.0 {
            _ if self == MP3_CD => "mp3-cd",
            Kind::Plain(form) => form.word(),
            Kind::Detailed(_, detail) => detail.word(),
            Kind::Typeface { word, .. } => word,
            Kind::Music(format) => format.word(),
        }
    }

    /// The name for people.
    pub fn label(self) -> &'static str {
        match self.0 {
            _ if self == MP3_CD => "MP3 CD",
            Kind::Plain(form) => form.label(),
            Kind::Detailed(_, detail) => detail.label(),
            Kind::Typeface { label, .. } => label,
            Kind::Music(format) => format.label(),
        }
    }

    /// The medium or binding.
    pub fn product_form(self) -> ProductForm {
        match self.0 {
            Kind::Plain(form) | Kind::Detailed(form, _) => form,
            Kind::Typeface { .. } => ProductForm::PRINT,
            Kind::Music(_) => ProductForm::SHEET_MUSIC,
        }
    }

    /// The form that `product` would be called by.
    pub(crate) fn of(product: &Product) -> Option<Self> {
        if let Some(format) = product.music {
            return Some(music(format));
        }
        let form = product.form?;
        let medium = match form {
            _ if form.is_ebook() => ProductForm::DOWNLOAD,
            ProductForm::AUDIO_DOWNLOAD_AND_ONLINE => ProductForm::AUDIO_DOWNLOAD,
            _ => form,
        };
        let compound = || COMPOUND.iter().map(|&(form, _)| form);
        let formats = product.details.iter().filter(|detail| detail.is_file_format());
        let by_file = formats.map(|&detail| Self(Kind::Detailed(medium, detail)));
        let by_typeface = [BRAILLE, LARGE_PRINT].into_iter().filter(|named| {
            form == ProductForm::PRINT
                && product.features.iter().any(|feature| named.is_set_by(feature))
        });
        let mut named =
            by_file.filter(|named| compound().any(|known| known == *named)).chain(by_typeface);
        Some(named.next().unwrap_or(plain(form)))
    }

    pub(crate) fn is_typeface(self) -> bool {
        matches!(self.0, Kind::Typeface { .. })
    }

    fn is_set_by(self, feature: &Feature) -> bool {
        feature.kind == FeatureKind::TEXT_FONT && feature.description == self.label()
    }

    /// Gives `product` this form, in place of the one that it was called by.
    pub(crate) fn apply(self, product: &mut Product) {
        let before = Self::of(product);
        if before == Some(self) {
            return;
        }
        if let Some(before) = before {
            product.composition = None;
            product.details.clear();
            product.features.retain(|feature| !before.is_set_by(feature));
        }
        product.form = Some(self.product_form());
        product.music = None;
        match self.0 {
            Kind::Plain(_) => {}
            Kind::Detailed(_, detail) => product.details.push(detail),
            Kind::Music(format) => product.music = Some(format),
            Kind::Typeface { label, .. } => product.features.push(Feature {
                kind: FeatureKind::TEXT_FONT,
                value: String::new(),
                description: label.to_owned(),
            }),
        }
    }

    /// The more exact of two words for one thing, as in "e-book" and "EPUB"; `None` if they
    /// are two things.
    pub fn narrow(self, other: Self) -> Option<Self> {
        let covers = |wide: Self, narrow: Self| {
            let (form, inner) = (wide.product_form(), narrow.product_form());
            wide == narrow
                || matches!(wide.0, Kind::Plain(_))
                    && (form.covers(inner)
                        || form.is_ebook()
                            && matches!(narrow.0, Kind::Detailed(ProductForm::DOWNLOAD, _)))
        };
        match (covers(self, other), covers(other, self)) {
            (true, _) => Some(other),
            (_, true) => Some(self),
            _ => None,
        }
    }
}

impl From<ProductForm> for Form {
    fn from(form: ProductForm) -> Self {
        plain(form)
    }
}

static WORDS: LazyLock<Vocabulary<Form>> = LazyLock::new(|| {
    let mut words = Vocabulary::new("a form", Form::BOOKS.iter().map(|form| form.word()));
    for form in Form::all() {
        words.add(form, form.word());
        words.add(form, form.label());
    }
    COMPOUND.iter().for_each(|&(form, also)| words.add(form, also));
    ProductForm::spellings().iter().for_each(|&(form, also)| words.add(plain(form), also));
    words.add(Form::PAPERBACK, "trade paperback|trade paper|tpb|b-format paperback|paperback book");
    words.add(Form::HARDBACK, "hardcover with dust jacket|jacketed hardback|jacketed hardcover");
    // As shops and trade databases word them.
    words.add(Form::PAPERBACK, "perfect paperback|kartonierter einband|livre broché");
    words.add(Form::HARDBACK, "gebundenes buch|fester einband|livre relié");
    words.add(plain(ProductForm::EBOOK), "electronic book text|nook|nook book");
    // As printers and agencies word them.
    words.add(Form::PAPERBACK, "perfect|perfect binding|kart|平裝|平装");
    words.add(Form::HARDBACK, "case lam|case wrap|jacketed case laminate|trade cloth|gebunden mit su|gebunden mit schutzumschlag|精裝|精装");
    words.add(plain(ProductForm::PAMPHLET), "saddle stitch|saddle");
    words.add(plain(ProductForm::SPIRAL), "coil|comb bound|wire-o");
    words.add(Form::PRINT, "紙本|纸本|纸质");
    words.add(plain(ProductForm::EBOOK), "電子書|电子书|open ebook|other ebook");
    words.add(plain(ProductForm::AUDIO), "有聲書|有声书");
    words.add(plain(ProductForm::AUDIO_DOWNLOAD), "downloadable audio|downloadable audio file");
    words.add(Form::PDF, "adobe pdf|adobe ebook|adobe ebook reader|glassbook");
    words.add(Form::ONLINE, "online resource");
    words.add(plain(ProductForm::UNDEFINED), "unknown binding");
    MusicFormat::spellings().iter().for_each(|&(format, also)| words.add(music(format), also));
    words
});

/// Reads a word in any case and spacing, several words for one form, or an ONIX product form code.
impl FromStr for Form {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let coded = || ProductForm::from_code(&text.trim().to_ascii_uppercase()).map(plain);
        if let Some(form) = WORDS.get(text).or_else(coded) {
            return Ok(form);
        }
        let folded = crate::fold(text);
        let words: Vec<_> = folded
            .split(' ')
            .filter(|word| !matches!(*word, "edition" | "format" | "version"))
            .collect();
        let phrase = |words: &[&str]| WORDS.get(&words.concat());
        if words.len() > 8 {
            return Err(WORDS.unknown(text));
        }
        // A printer's own binding, in a colour.
        if words.starts_with(&["digital", "cloth"]) || words.ends_with(&["cloth", "w", "jacket"]) {
            return Ok(Form::HARDBACK);
        }
        if let Some(form) = phrase(&words) {
            return Ok(form);
        }
        let pair =
            (1..words.len()).find_map(|at| Some((phrase(&words[..at])?, phrase(&words[at..])?)));
        let Some((one, other)) = pair else {
            return phrase(&without_asides(&words)).ok_or_else(|| WORDS.unknown(text));
        };
        one.narrow(other).ok_or_else(|| {
            let problem = match [one, other].into_iter().find(|form| form.is_typeface()) {
                Some(typeface) => {
                    format!("has another form beside {typeface}; write {typeface} alone")
                }
                None => format!(
                    "names two forms, {one} and {other}; each form needs a number of its own"
                ),
            };
            ParseError::ambiguous(text, problem)
        })
    }
}

/// Drops what publishers note beside a form: its size, its finish, and who prints it.
fn without_asides<'a>(words: &[&'a str]) -> Vec<&'a str> {
    const ASIDES: &str = "a b c a4 a5 a6 b5 royal demy crown trade standard in inch inches mm cm \
        w with dust jacket dustjacket dj flaps matte gloss colour color pod on demand \
        kdp amazon createspace ingram ingramspark spark lightning source lulu bod";
    let is_figures = |word: &str| word.chars().all(|c| c.is_ascii_digit() || c == 'x');
    // Without the x of a size, a figure may count the items of a set.
    let has_size = words.iter().any(|word| word.contains('x') && is_figures(word))
        && words.concat().split('x').filter(|part| part.contains(char::is_numeric)).count() > 1;
    let is_aside =
        |word: &str| ASIDES.split(' ').any(|it| it == word) || has_size && is_figures(word);
    words.iter().copied().filter(|word| !is_aside(word)).collect()
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

serde_as_text!(Form, str::parse);
bookland_id::text_schema!(Form, "A word such as `paperback`, `epub` or, for a serial, `print`.");
