//! Asking the sources in turn.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use bookland_id::{NoteCode, Number, Scheme};

use crate::answer::Failure;
use crate::cache::Cache;
use crate::http::Client;
use crate::local::Index;
use crate::source::{Place, Service};
use crate::{Answer, Source, SourceError, Status, bookland, google, open_library, sru};

/// After so many failures in a row, a source is left alone.
const PATIENCE: u32 = 3;

/// How to ask.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// An email address or a site, which catalogues are told so that they can reach the user.
    pub contact: Option<String>,
    /// The user's key for Google Books.
    pub google_key: Option<String>,
    /// How long one request may take.
    pub timeout: Duration,
    /// Requests a second to each source. A public catalogue's own limit is never passed.
    pub rate: Option<f64>,
    /// The folder for answers that may be kept.
    pub cache: Option<PathBuf>,
    /// Whether to ask again though an answer is kept.
    pub refresh: bool,
    /// Whether to spend requests on other editions.
    pub editions: bool,
    /// All the numbers that will be asked for, if they are known, which spares indexing a whole file.
    pub wanted: Option<HashSet<Number>>,
}

impl Default for Settings {
    fn default() -> Self {
        let (contact, google_key, rate, cache, wanted) = Default::default();
        Self {
            contact,
            google_key,
            timeout: Duration::from_secs(20),
            rate,
            cache,
            refresh: false,
            editions: true,
            wanted,
        }
    }
}

enum Way {
    Remote { service: Service, client: Box<Client>, cache: Option<Cache> },
    File(Index),
}

struct Asked {
    name: String,
    way: Way,
    failures: u32,
    /// Why it is no longer asked.
    closed: Option<String>,
}

/// Looks numbers up, one at a time.
pub struct Finder {
    sources: Vec<Asked>,
    settings: Settings,
    failed: (u64, Option<String>),
    credits: Vec<String>,
}

impl Finder {
    /// Reads any files among the sources. Nothing is sent until [`find`](Self::find).
    pub fn new(sources: Vec<Source>, settings: Settings) -> Result<Self, SourceError> {
        let asked = |Source { name, place }| {
            let way = match place {
                Place::File(path) if !path.exists() => return Err(SourceError::unknown(&name)),
                Place::File(path) => Way::File(
                    Index::of(&path, settings.wanted.as_ref())
                        .map_err(|it| SourceError(it.to_string()))?,
                ),
                Place::Remote { service: Service::Google, .. } if settings.google_key.is_none() => {
                    return Err(SourceError("Google Books needs a key of your own".into()));
                }
                Place::Remote { service, address, is_public } => {
                    let is_library = service == Service::OpenLibrary;
                    let allowed: f64 =
                        if is_library && settings.contact.is_some() { 3.0 } else { 1.0 };
                    let rate = settings
                        .rate
                        .map_or(allowed, |it| if is_public { it.min(allowed) } else { it });
                    let question =
                        format!("{service:?} {address} {}", is_library && settings.editions);
                    let cache = settings.cache.as_ref().map(|root| Cache::new(root, &question));
                    let client = Client::new(
                        address,
                        is_library.then_some(open_library::HOST),
                        rate,
                        &settings,
                    );
                    Way::Remote { service, client: Box::new(client), cache }
                }
            };
            Ok(Asked { name, way, failures: 0, closed: None })
        };
        let sources = sources.into_iter().map(asked).collect::<Result<_, _>>()?;
        Ok(Self { sources, settings, failed: (0, None), credits: Vec::new() })
    }

    /// Asks each source until one has the book.
    pub fn find(&mut self, number: Number) -> Answer {
        let (mut best, mut failed) = (Answer::not_found(number), None);
        if bookland_id::diagnose(&number.compact()).has(NoteCode::Placeholder) {
            best.notes
                .push("The number is a placeholder, so no record under it is believed.".into());
            return best;
        }
        for source in &mut self.sources {
            match source.find(number, &self.settings) {
                Ok(answer) if answer.status == Status::Found || best.near.is_none() => {
                    best = answer
                }
                Ok(_) => {}
                Err(cause) => _ = failed.get_or_insert_with(|| (source.name.clone(), cause)),
            }
            if best.status == Status::Found {
                break;
            }
        }
        self.credits.extend(best.credit.clone().filter(|it| !self.credits.contains(it)));
        if let Some((source, cause)) = failed.filter(|_| best.status != Status::Found) {
            self.failed.0 += 1;
            self.failed.1.get_or_insert_with(|| format!("{source}: {cause}"));
            (best.status, best.source, best.error) = (Status::Failed, Some(source), Some(cause));
        }
        best
    }

    /// Has the sources that were left alone for their faults asked again.
    pub fn reopen(&mut self) {
        self.sources.iter_mut().for_each(|source| (source.failures, source.closed) = (0, None));
    }

    /// How many look-ups have failed, and why the first did.
    pub fn failures(&self) -> Option<(u64, &str)> {
        Some((self.failed.0, self.failed.1.as_deref()?))
    }

    /// What the terms of the sources that have answered ask to be shown.
    pub fn credits(&self) -> &[String] {
        &self.credits
    }
}

impl Asked {
    fn find(&mut self, number: Number, settings: &Settings) -> Result<Answer, String> {
        let kept = match &self.way {
            Way::Remote { cache: Some(cache), .. } if !settings.refresh => cache.get(number),
            _ => None,
        };
        let answer = match (kept, &self.closed) {
            (Some(answer), _) => answer,
            (_, Some(cause)) => return Err(format!("it is no longer asked, since {cause}")),
            _ => {
                let asked = self.way.ask(number, settings);
                self.failures = if asked.is_ok() { 0 } else { self.failures + 1 };
                asked.map_err(|Failure { cause, is_lasting }| {
                    self.closed = (is_lasting || self.failures >= PATIENCE).then(|| cause.clone());
                    cause
                })?
            }
        };
        Ok(Answer { source: Some(self.name.clone()), ..answer })
    }
}

impl Way {
    fn ask(&mut self, number: Number, settings: &Settings) -> Result<Answer, Failure> {
        let (service, client, cache) = match self {
            Self::File(index) => return index.find(number).map_err(Failure::lasting),
            Self::Remote { service, client, cache } => (service, client, cache),
        };
        if *service == Service::Either {
            let is_sru = sru::is_answer(&client.get(sru::first_address(client, number))?.body);
            *service = if is_sru { Service::Sru(&sru::BATH) } else { Service::Bookland };
        }
        // Google's terms forbid keeping its answers, and a register's change.
        let (mut answer, may_be_kept, credit) = match *service {
            Service::Bookland | Service::Either => (bookland::find(client, number)?, false, None),
            Service::Sru(dialect) if dialect.has(number.scheme()) => {
                (sru::find(client, dialect, number)?, true, dialect.credit)
            }
            Service::Google if number.scheme() == Scheme::Isbn => {
                let key = settings.google_key.as_deref().unwrap_or_default();
                (google::find(client, key, number)?, false, Some(google::CREDIT))
            }
            Service::OpenLibrary if number.scheme() == Scheme::Isbn => {
                let (answer, is_whole) = open_library::find(client, number, settings.editions)?;
                (answer, is_whole, None)
            }
            _ => {
                let notes = vec![format!(
                    "This source cannot be asked for an {}.",
                    number.scheme().label()
                )];
                (Answer { notes, ..Answer::not_found(number) }, false, None)
            }
        };
        answer.credit =
            credit.filter(|_| answer.record.is_some() || answer.near.is_some()).map(str::to_owned);
        if let Some(cache) = cache.as_ref().filter(|_| may_be_kept)
            && let Err(cause) = cache.put(number, &answer)
        {
            answer.notes.push(format!("The answer could not be kept for next time: {cause}."));
        }
        Ok(answer)
    }
}
