//! The registry words its refusals for pages too, so the flag that answers one is added here.

use bookland_registry::Refusal;

pub fn on_the_command_line(refusal: &Refusal) -> Option<&'static str> {
    Some(match refusal.message.code() {
        "registrant-needed" => "--registrant ID",
        "number-used-outside" => "--backlist",
        "needs-reason" | "needs-new-issn" => "--correction REASON",
        "likely-duplicate" => "--distinct",
        "against-policy" => "--waiver REASON",
        "size-needed" => "--size N",
        "sizes-unanswered" => "--unchanged",
        "groups-kept" => "--replace",
        "rule-overlaps" => "--resplit",
        "no-blocks" => "bookland block add PREFIX",
        "prefix-used" => "bookland block add PREFIX --registrant ID",
        "block-closed" | "blocks-closed" => "bookland block set PREFIX --open",
        "block-in-use" => "bookland block set PREFIX --close",
        "no-shared-block" => "bookland block grant --shared --size N",
        "no-range" | "no-free-blocks" | "no-issns" => "bookland range add FIRST..LAST",
        "range-in-use" => "bookland range set RANGE --close",
        _ => return None,
    })
}
