//! Google Books, with the user's own key.

use bookland_formats::About;
use bookland_id::Number;
use bookland_record::{Contributor, Language, Record};
use serde_json::Value;

use crate::answer::Failure;
use crate::http::{Client, list, text, texts};
use crate::records::{number_in, spellings};
use crate::{Answer, Edition, Nearness, Status};

pub(crate) const CREDIT: &str = "Powered by Google";
const PATH: &str = "/books/v1/volumes";

fn record(volume: &Value) -> Record {
    let mut about = About::default();
    (about.title, about.publisher, about.date) =
        (text(&volume["title"]), text(&volume["publisher"]), text(&volume["publishedDate"]));
    let mut record = about.to_record();
    record.title.subtitle = text(&volume["subtitle"]);
    record.title.contributors = texts(&volume["authors"]).map(Contributor::author).collect();
    record.title.languages.extend(text(&volume["language"]).parse::<Language>().ok());
    record.product.pages =
        volume["pageCount"].as_u64().and_then(|it| it.try_into().ok()).filter(|it| *it > 0);
    record.tidy();
    record
}

pub(crate) fn find(client: &mut Client, key: &str, number: Number) -> Result<Answer, Failure> {
    let mut answer = Answer::not_found(number);
    for written in spellings(number) {
        let mut address = client.under(if client.base.path().ends_with(PATH) { "" } else { PATH });
        address.set_query(Some(&format!("q=isbn:{written}")));
        address.query_pairs_mut().append_pair("key", key);
        let reply = client.get(address)?;
        if reply.status == 400 {
            return Err(Failure::lasting("it does not take the key (status 400)"));
        }
        let found = reply.json()?;
        if !found["totalItems"].is_u64() {
            return Err(Failure::new("its answer is not a list of volumes"));
        }
        for volume in list(&found["items"]).iter().map(|item| &item["volumeInfo"]) {
            let isbns = list(&volume["industryIdentifiers"])
                .iter()
                .filter(|it| text(&it["type"]).starts_with("ISBN"));
            let numbers: Vec<_> =
                isbns.filter_map(|it| number_in(it["identifier"].as_str()?)).collect();
            if numbers.contains(&number) {
                let mut own = Answer::found(number, record(volume));
                numbers.into_iter().for_each(|it| own.add_edition(Edition::new(it, "")));
                answer.add(own);
            } else if numbers.is_empty() {
                answer.add(Answer::near(number, Nearness::Unconfirmed, record(volume)));
            }
        }
        if answer.status == Status::Found {
            break;
        }
    }
    Ok(answer)
}
