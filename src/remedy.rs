//! The libraries word their errors for pages too, so the flag that answers one is added here.

use std::error::Error;

use bookland_formats::Remedy;
use bookland_registry::Message;

pub fn with_its_command(message: &Message) -> String {
    let remedy = on_the_command_line(message).map(|remedy| format!(" ({remedy})"));
    format!("{message}{}", remedy.unwrap_or_default())
}

/// An error with its causes, and the way out.
pub fn explained(error: &anyhow::Error) -> String {
    let remedy = error.chain().find_map(of_error).map(|remedy| format!(" ({remedy})"));
    format!("{error:#}{}", remedy.unwrap_or_default())
}

fn of_error(error: &(dyn Error + 'static)) -> Option<&'static str> {
    use bookland_registry::Error as Registry;
    let of_file = |error: &bookland_formats::Error| match error.remedy()? {
        Remedy::NameColumn => {
            Some("name one with --column, or use `bookland find` for running text")
        }
        Remedy::Find => Some("`bookland find` reads its identifiers"),
        Remedy::Check => Some("for a workbook or a MARC file, run `bookland check`"),
        _ => None,
    };
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Registry::Refused(refusal)), _) => on_the_command_line(&refusal.message),
        (Some(Registry::NoRegistry(_)), _) => {
            Some("create one with `bookland init`, or name one with --registry")
        }
        (Some(Registry::Busy), _) => Some("--wait SECONDS waits longer"),
        (Some(Registry::File(error)), _) => of_file(error),
        (_, Some(bookland_web::Error::Listen { .. })) => Some("name another address with --listen"),
        _ => of_file(error.downcast_ref()?),
    }
}

fn on_the_command_line(message: &Message) -> Option<&'static str> {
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
        "no-price" => "--fee AMOUNT, or bookland fees price SCHEME QUANTITY AMOUNT",
        "none-asked" => "bookland requirement add",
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
        "already-set-up" => "name another with --registry",
        "not-set-up" => "bookland init",
        "registry-exists" => "another --registry, or --replace",
        "block-unconfirmed" | "range-unconfirmed" | "not-awaiting" => "bookland resume",
        "title-apart" => "bookland title join NUMBER NUMBER",
        "title-completed" => "bookland title split NUMBER",
        _ => return None,
    })
}
