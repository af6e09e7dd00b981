//! The words on the pages: the languages that are built in, and others from an operator's files.

use std::path::Path;
use std::{fs, io};

use bookland_registry::{Locale, Message, Texts};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use unic_langid::{CharacterDirection, LanguageIdentifier};

use super::Visit;

/// One catalogue per area.
pub(crate) const ENGLISH: &[&str] = &[
    include_str!("../../locales/en/common.ftl"),
    include_str!("../../locales/en/account.ftl"),
    include_str!("../../locales/en/public.ftl"),
    include_str!("../../locales/en/catalogue.ftl"),
    include_str!("../../locales/en/agency.ftl"),
    include_str!("../../locales/en/agency-applications.ftl"),
    include_str!("../../locales/en/agency-office.ftl"),
    include_str!("../../locales/en/agency-fees.ftl"),
    include_str!("../../locales/en/agency-privacy.ftl"),
];

/// Each translation, and its names of countries and languages.
pub(crate) const TRANSLATIONS: [(&str, [&str; 2]); 2] = [
    (
        "es",
        [include_str!("../../locales/es/pages.ftl"), include_str!("../../locales/es/names.ftl")],
    ),
    (
        "fi",
        [include_str!("../../locales/fi/pages.ftl"), include_str!("../../locales/fi/names.ftl")],
    ),
];

pub(crate) struct Language {
    pub tag: String,
    pub right_to_left: bool,
    bundle: FluentBundle<FluentResource>,
}

impl Language {
    fn new(id: LanguageIdentifier) -> Self {
        let (tag, right_to_left) =
            (id.to_string(), id.character_direction() == CharacterDirection::RTL);
        let mut bundle = FluentBundle::new_concurrent(vec![id]);
        // The marks that isolate a value would be copied along with a number.
        bundle.set_use_isolating(right_to_left);
        Self { tag, right_to_left, bundle }
    }

    fn format(&self, id: &str, arguments: Option<&FluentArgs>) -> Option<String> {
        let pattern = self.bundle.get_message(id)?.value()?;
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, arguments, &mut errors);
        errors.is_empty().then(|| text.into_owned())
    }

    /// The language's name for itself.
    pub(crate) fn name(&self) -> String {
        self.format("language-name", None).unwrap_or_else(|| self.tag.clone())
    }
}

/// English first, then the others that are built in, then the operator's.
pub(crate) struct Languages(Vec<Language>);

impl Languages {
    /// Reads every `TAG.ftl` in `folder`. One for a language that is built in rewords that.
    pub(crate) fn load(folder: Option<&Path>) -> io::Result<Self> {
        let mut languages = Self(Vec::new());
        let translations = TRANSLATIONS.iter().map(|(tag, sources)| (*tag, &sources[..]));
        for (tag, sources) in [("en", ENGLISH)].into_iter().chain(translations) {
            let mut language = Language::new(tag.parse().map_err(io::Error::other)?);
            for source in sources {
                let added = language.bundle.add_resource(parse((*source).to_owned())?);
                added.map_err(|errors| io::Error::other(format!("{errors:?}")))?;
            }
            languages.0.push(language);
        }
        let Some(folder) = folder else { return Ok(languages) };
        let at = |path: &Path, cause| io::Error::other(format!("{}: {cause}", path.display()));
        let entries = fs::read_dir(folder).map_err(|cause| at(folder, cause))?;
        let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
        paths.sort();
        for path in paths.iter().filter(|path| path.extension().is_some_and(|end| end == "ftl")) {
            languages.add(path).map_err(|cause| at(path, cause))?;
        }
        Ok(languages)
    }

    fn add(&mut self, path: &Path) -> io::Result<()> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let id: LanguageIdentifier = stem.parse().map_err(|_| {
            io::Error::other("name the file after its language, such as fi.ftl or pt-BR.ftl")
        })?;
        let source = fs::read_to_string(path)?;
        let resource = parse(source.trim_start_matches('\u{feff}').to_owned())?;
        let index = self.position(&id.to_string()).unwrap_or_else(|| {
            self.0.push(Language::new(id));
            self.0.len() - 1
        });
        self.0[index].bundle.add_resource_overriding(resource);
        Ok(())
    }

    pub(crate) fn all(&self) -> &[Language] {
        &self.0
    }

    fn position(&self, tag: &str) -> Option<usize> {
        self.0.iter().position(|language| language.tag.eq_ignore_ascii_case(tag))
    }

    /// The index of the language that was chosen, or else of the one that the browser prefers.
    pub(crate) fn negotiate(&self, chosen: Option<&str>, accepted: &str) -> usize {
        let mut wishes: Vec<(&str, f32)> = accepted
            .split(',')
            .map(|wish| match wish.split_once(";q=") {
                Some((tag, weight)) => (tag.trim(), weight.trim().parse().unwrap_or(0.0)),
                None => (wish.trim(), 1.0),
            })
            .filter(|(_, weight)| *weight > 0.0)
            .collect();
        wishes.sort_by(|a, b| b.1.total_cmp(&a.1));
        let primary = |tag: &str| tag.split('-').next().unwrap_or_default().to_ascii_lowercase();
        let near = |tag| self.0.iter().position(|known| primary(&known.tag) == primary(tag));
        let mut tags = chosen.into_iter().chain(wishes.into_iter().map(|(tag, _)| tag));
        tags.find_map(|tag| self.position(tag).or_else(|| near(tag))).unwrap_or(0)
    }
}

fn parse(source: String) -> io::Result<FluentResource> {
    FluentResource::try_new(source).map_err(|(resource, errors)| {
        let faults = errors.iter().map(|error| {
            let before = resource.source().bytes().take(error.pos.start);
            format!("line {}: {error}", before.filter(|byte| *byte == b'\n').count() + 1)
        });
        io::Error::other(faults.collect::<Vec<_>>().join("; "))
    })
}

/// `t!(visit, "id")`, or `t!(visit, "id", name = text, count = number)`: a catalogue's message.
macro_rules! t {
    ($visit:expr, $id:expr $(,)?) => {
        $visit.words($id, Vec::new())
    };
    ($visit:expr, $id:expr $(, $name:ident = $value:expr)+ $(,)?) => {
        $visit.words($id, vec![$((stringify!($name), fluent_bundle::FluentValue::from($value))),+])
    };
}
pub(crate) use t;

impl Visit {
    pub(crate) fn language(&self) -> &Language {
        &self.app.languages.0[self.language.get()]
    }

    /// The language of the page, as the registry names it.
    pub(crate) fn locale(&self) -> Option<Locale> {
        self.language().tag.parse().ok()
    }

    /// Has the rest of this answer in another language, or in English if the pages lack that.
    pub(crate) fn speak(&self, language: Option<&Locale>) {
        self.language.set(self.app.languages.negotiate(language.map(Locale::as_str), ""));
    }

    /// The agency's own words, in the page's language if it has translated them.
    pub(crate) fn own_words<'t>(&self, texts: &'t Texts) -> &'t str {
        texts.in_language(self.locale().as_ref())
    }

    /// Each language of the pages with its own name, and then any of `others` that is not one.
    pub(crate) fn locales<'l>(
        &self,
        others: impl IntoIterator<Item = &'l Locale>,
    ) -> Vec<(Locale, String)> {
        let mut all: Vec<(Locale, _)> = self
            .app
            .languages
            .0
            .iter()
            .filter_map(|it| Some((it.tag.parse().ok()?, it.name())))
            .collect();
        for other in others {
            if all.iter().all(|(known, _)| known != other) {
                all.push((other.clone(), other.to_string()));
            }
        }
        all
    }

    fn look_up(&self, id: &str, arguments: Vec<(&str, FluentValue)>) -> Option<String> {
        let arguments = FluentArgs::from_iter(arguments);
        let mut languages = [self.language(), &self.app.languages.0[0]].into_iter();
        languages.find_map(|language| language.format(id, Some(&arguments)))
    }

    /// What [`t!`] calls. In tests, a message or an argument that is missing is a failure.
    pub(crate) fn words(&self, id: &str, arguments: Vec<(&str, FluentValue)>) -> String {
        self.look_up(id, arguments).unwrap_or_else(|| {
            if cfg!(test) {
                panic!("the message {id} is not in the catalogues, or lacks an argument");
            }
            tracing::warn!("no text for {id}");
            id.to_owned()
        })
    }

    /// Words that another crate supplies in English, unless a catalogue has the message `id`.
    pub(crate) fn words_or(&self, id: &str, english: &str) -> String {
        self.look_up(id, Vec::new()).unwrap_or_else(|| english.to_owned())
    }

    /// A refusal or warning of the registry's. A catalogue translates it as `message-CODE`.
    pub(crate) fn say(&self, message: &Message) -> String {
        let arguments = message.arguments().iter().map(|(name, value)| (*name, value.into()));
        self.look_up(&format!("message-{}", message.code()), arguments.collect())
            .unwrap_or_else(|| sentence(&message.to_string()))
    }
}

/// An error's text, with a capital and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut letters = text.trim().chars();
    // A file's name or an email address keeps its spelling.
    let is_word = !text.split(' ').next().unwrap_or_default().contains(['.', '@', '_']);
    let mut sentence: String = match letters.next() {
        Some(first) if is_word => first.to_uppercase().chain(letters).collect(),
        _ => text.trim().to_owned(),
    };
    if !sentence.ends_with(['.', '?', '!']) {
        sentence.push('.');
    }
    sentence
}
