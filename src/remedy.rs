//! The registry words its refusals for pages too, so the flag that answers one is added here.

use bookland_registry::Message;

pub fn with_its_command(message: &Message) -> String {
    let remedy = on_the_command_line(message).map(|remedy| format!(" ({remedy})"));
    format!("{message}{}", remedy.unwrap_or_default())
}

pub fn on_the_command_line(message: &Message) -> Option<&'static str> {
    Some(match message.code() {
        "block-jumps" | "block-shrinks" | "block-empty" => {
            "bookland block release PREFIX --dry-run"
        }
        "number-held" | "number-listed" | "prefix-may-be-meant" => {
            "bookland block release NUMBER --reason TEXT"
        }
        "block-in-doubt" | "block-doubted" => "bookland block set PREFIX --used-through NUMBER",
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
        "prefix-used" | "prefix-unentered" => "bookland block add PREFIX --registrant ID",
        "block-closed" | "blocks-closed" => "bookland block set PREFIX --open",
        "block-in-use" => "bookland block set PREFIX --close",
        "no-shared-block" => "bookland block grant --shared --size N",
        "no-range" | "no-free-blocks" | "no-issns" => "bookland range add FIRST..LAST",
        "range-in-use" => "bookland range set RANGE --close",
        _ => return None,
    })
}
