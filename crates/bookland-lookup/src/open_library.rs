//! Open Library: an edition, its authors, and the other editions of its work.

use bookland_formats::About;
use bookland_id::Number;
use bookland_record::{Contributor, Language, Record};
use serde_json::Value;

use crate::answer::Failure;
use crate::http::{Client, list, text, texts};
use crate::records::number_in;
use crate::{Answer, Edition, Nearness};

pub(crate) const HOST: &str = "openlibrary.org";
const MOST_AUTHORS: usize = 10;
const MOST_EDITIONS: usize = 1000;
const MOST_PAGES: usize = 20;

fn numbers(edition: &Value) -> impl Iterator<Item = Number> {
    texts(&edition["isbn_13"]).chain(texts(&edition["isbn_10"])).filter_map(number_in)
}

fn record(edition: &Value) -> Record {
    let mut about = About::default();
    (about.title, about.publisher, about.date) =
        (text(&edition["title"]), text(&edition["publishers"]), text(&edition["publish_date"]));
    let mut record = about.to_record();
    (record.title.subtitle, record.title.city) =
        (text(&edition["subtitle"]), text(&edition["publish_places"]));
    let codes =
        list(&edition["languages"]).iter().filter_map(|it| it["key"].as_str()?.rsplit('/').next());
    record.title.languages = codes.filter_map(|code| code.parse::<Language>().ok()).collect();
    record.product.pages =
        edition["number_of_pages"].as_u64().and_then(|it| it.try_into().ok()).filter(|it| *it > 0);
    record.tidy();
    record
}

/// The key of an author or a work, which goes into an address.
fn key(reference: &Value) -> Option<&str> {
    let key = reference["key"].as_str().or(reference["author"]["key"].as_str())?;
    (key.starts_with('/') && key.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'/'))
        .then_some(key)
}

/// `None` if it has no such thing.
fn fetch(client: &mut Client, path: &str) -> Result<Option<Value>, Failure> {
    let reply = client.get(client.under(path))?;
    if reply.status == 404 { Ok(None) } else { reply.json().map(Some) }
}

/// The answer, and whether all its parts came.
pub(crate) fn find(
    client: &mut Client,
    number: Number,
    with_editions: bool,
) -> Result<(Answer, bool), Failure> {
    let Some(edition) = fetch(client, &format!("/isbn/{number}.json"))? else {
        return Ok((Answer::not_found(number), true));
    };
    if !edition["key"].is_string() || !edition["error"].is_null() {
        return Err(Failure::new("its answer is not an edition"));
    }
    let mut record = record(&edition);
    if numbers(&edition).next().is_none() {
        return Ok((Answer::near(number, Nearness::Unconfirmed, record), true));
    } else if numbers(&edition).all(|it| it != number) {
        return Ok((Answer::not_found(number), true));
    }
    let (work, mut notes) = (key(&edition["works"][0]), Vec::new());
    match authors(client, &edition, work) {
        Ok(authors) => record.title.contributors = authors,
        Err(failure) => notes.push(format!("Its authors are missing: {}.", failure.cause)),
    }
    record.tidy();
    let mut answer = Answer::found(number, record);
    if let Some(work) = work.filter(|_| with_editions)
        && let Err(failure) = add_editions(client, work, &mut answer)
    {
        notes.push(format!("Some editions are missing: {}.", failure.cause));
    }
    numbers(&edition).for_each(|it| answer.add_edition(Edition::new(it, "")));
    let is_whole = notes.is_empty();
    Ok((Answer { notes, ..answer }, is_whole))
}

fn authors(
    client: &mut Client,
    edition: &Value,
    work: Option<&str>,
) -> Result<Vec<Contributor>, Failure> {
    let mut listed = edition["authors"].clone();
    if let Some(work) = work.filter(|_| list(&listed).is_empty()) {
        listed = fetch(client, &format!("{work}.json"))?.unwrap_or_default()["authors"].clone();
    }
    let mut authors = Vec::new();
    for key in list(&listed).iter().filter_map(key).take(MOST_AUTHORS) {
        let author = fetch(client, &format!("{key}.json"))?.unwrap_or_default();
        authors.extend(author["name"].as_str().map(Contributor::author));
    }
    Ok(authors)
}

fn add_editions(client: &mut Client, work: &str, answer: &mut Answer) -> Result<(), Failure> {
    let (mut offset, mut keys) = (0, Vec::new());
    for _ in 0..MOST_PAGES {
        let path = format!("{work}/editions.json?limit={MOST_EDITIONS}&offset={offset}");
        let page = fetch(client, &path)?.unwrap_or_default();
        let entries = list(&page["entries"]);
        if entries.first().is_none_or(|first| keys.contains(&first["key"])) {
            break;
        }
        keys.push(entries[0]["key"].clone());
        for entry in entries {
            let Record { title, product, .. } = record(entry);
            for id in numbers(entry) {
                let (publisher, qualifier) =
                    (title.publisher.name.clone(), text(&entry["physical_format"]));
                answer.add_edition(Edition {
                    id,
                    title: title.title.clone(),
                    publisher,
                    date: product.date,
                    qualifier,
                });
            }
        }
        offset += entries.len();
        if page["links"]["next"].is_null() || offset >= MOST_EDITIONS {
            break;
        }
    }
    Ok(())
}
