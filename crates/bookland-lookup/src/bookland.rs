//! The public register of another Bookland.

use bookland_id::Number;
use bookland_record::Record;
use serde_json::Value;

use crate::answer::Failure;
use crate::http::{Client, list};
use crate::records::number_in;
use crate::{Answer, Edition, Nearness};

pub(crate) fn find(client: &mut Client, number: Number) -> Result<Answer, Failure> {
    let reply = client.get(client.under(&format!("/api/v1/register/{}", number.compact())))?;
    if reply.status == 404 {
        // A closed register, and a site that is no Bookland, say the same of every number.
        let register = client.get(client.under("/api/v1/register?limit=1"))?;
        return match register.json().is_ok_and(|it| it["items"].is_array()) {
            true => Ok(Answer::not_found(number)),
            false => Err(Failure::lasting(
                "it is neither SRU nor a Bookland with an open register; check the address",
            )),
        };
    }
    let mut entry = reply.json()?;
    if entry["id"].as_str().and_then(number_in) != Some(number) {
        return Err(Failure::new("its answer is not of this number"));
    }
    let related = list(&entry["record"]["product"]["relations"]).iter();
    let related: Vec<_> = related.filter_map(|it| number_in(it["number"].as_str()?)).collect();
    let record = serde_json::from_value::<Option<Record>>(Value::take(&mut entry["record"]));
    let record =
        record.map_err(|cause| Failure::new(format!("its record cannot be read ({cause})")))?;
    let mut answer = match record {
        Some(record) if entry["state"] != "void" => Answer::found(number, record),
        record => Answer {
            notes: vec!["The number is void.".into()],
            ..record.map_or(Answer::not_found(number), |it| {
                Answer::near(number, Nearness::Cancelled, it)
            })
        },
    };
    related.into_iter().for_each(|it| answer.add_edition(Edition::new(it, "")));
    Ok(answer)
}
