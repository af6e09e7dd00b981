//! Moving in from an earlier system's spreadsheets: always a dry run first.

use bookland_id::ranges::GroupPrefix;
use bookland_record::DateOrder;
use bookland_registry::agency::{Column, MoveIn, MovedIn};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::shown;
use crate::catalogue::states;
use crate::kit::{Access, Choice, Form, MAX_FILES, Result, Routes, Tone, Upload, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/move-in", Access::Administrator, show, try_out).uploads();
    routes
        .post("/move-in/confirm", Access::Administrator, show, confirm)
        .heavy_with(crate::kit::Work::Upload);
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct MoveInQuery {
    /// Report what would happen, and change nothing.
    pub dry_run: bool,
    /// The file lists every number ever used.
    complete: bool,
    /// `COLUMN=HEADING`, for a heading that is not recognised.
    map: Vec<String>,
    /// How to read a date such as 03/04/2027.
    #[param(inline)]
    date_order: Option<DateOrder>,
    /// The group of bare registrant codes, such as `978-951`, or `979-0`.
    #[param(inline)]
    group: Option<GroupPrefix>,
}

pub(super) fn run(visit: &Visit, uploads: &[Upload], dry_run: bool) -> Result<MovedIn> {
    let pair = |pair: &str| {
        let (column, heading) = pair
            .split_once('=')
            .ok_or_else(|| visit.refuse("map", t!(visit, "move-in-map-hint")))?;
        let column: Column = column.parse().map_err(|cause| visit.refuse("map", cause))?;
        Ok((column, heading.trim().to_owned()))
    };
    let MoveInQuery { complete, map, date_order, group, .. } = visit.parameters()?;
    let pairs = map.iter().flat_map(|it| it.lines()).filter(|it| !it.trim().is_empty());
    let options =
        MoveIn { dry_run, complete, mapping: pairs.map(pair).collect::<Result<_>>()?, date_order };
    let inputs = uploads.iter().map(Upload::input).collect::<Result<_>>()?;
    Ok(visit.registry().move_in_with_group(&visit.actor, inputs, &options, group)?)
}

fn options(visit: &Visit, form: &Form) -> Markup {
    let orders = DateOrder::ALL.iter().map(|it| Choice::new(it.word(), visit.label(*it)));
    let orders = shown::or_none(visit, "import-date-order-unstated", orders.collect());
    let has_more = ["group", "map", "date_order"].iter().any(|name| visit.given(name).is_some());
    html! {
        (form.checkbox("complete", "move-in-complete", visit.flag("complete")).hint("move-in-complete-hint"))
        (shown::fold(visit, "import-more", has_more, html! {
            (form.text("group", "move-in-group").hint("move-in-group-hint").short().unmarked())
            (form.textarea("map", "import-map", 3).hint("move-in-map-hint").unmarked())
            (form.select("date_order", "import-date-order", orders).unmarked())
        }))
    }
}

fn upload_form(visit: &Visit) -> Markup {
    let form = visit.form("/move-in");
    let megabytes = visit.max_upload() / 1_000_000;
    let hint = t!(visit, "move-in-file-hint", most = MAX_FILES, megabytes = megabytes);
    form.wrap(html! { (form.files("move-in-files").hint_text(hint)) (options(visit, &form)) (form.submit("move-in-try")) })
}

fn show(visit: &Visit) -> Result {
    visit.admit(Access::Staff)?;
    visit
        .page(t!(visit, "move-in"))
        .lead(t!(visit, "move-in-lead"))
        .section("/registrants")
        .narrow()
        .show(html! {
            div.card { (upload_form(visit)) }
            (shown::fold(visit, "move-in-columns", false, html! {
                p { (t!(visit, "move-in-columns-hint")) }
                p { (ui::joined(Column::ALL, ", ")) }
            }))
        })
}

fn try_out(visit: &Visit) -> Result {
    visit.admit(Access::Staff)?;
    let uploads = visit.uploads()?;
    report(visit, uploads, &run(visit, uploads, true)?)
}

fn confirm(visit: &Visit) -> Result {
    let uploads = visit.all_kept(visit.value("ticket"))?;
    report(visit, &uploads, &run(visit, &uploads, false)?)
}

fn report(visit: &Visit, uploads: &[Upload], moved: &MovedIn) -> Result {
    let added = [
        ("registrants", moved.registrants),
        ("blocks", moved.blocks),
        ("move-in-numbers", moved.numbers),
    ];
    let changed = [
        ("move-in-filled-registrants", moved.filled_registrants),
        ("move-in-filled-blocks", moved.filled_blocks),
        ("move-in-filled-numbers", moved.filled_numbers),
        ("move-in-opened", moved.opened_blocks),
    ];
    let changed = changed.into_iter().filter(|(_, count)| *count > 0);
    let figures: Vec<_> = added.into_iter().chain(changed).collect();
    let names: Vec<_> = uploads.iter().map(|upload| upload.name.as_str()).collect();
    let form = visit.form("/move-in/confirm");
    visit.page(t!(visit, "move-in")).lead(names.join(", ")).section("/registrants").show(html! {
        @if moved.stored {
            (ui::notice(Tone::Good, t!(visit, "move-in-done")))
        } @else if moved.faults.is_empty() {
            (ui::notice(Tone::Info, t!(visit, "move-in-sound")))
        } @else {
            (ui::notice(Tone::Bad, t!(visit, "move-in-faulty", count = moved.faults.len())))
        }
        (states::alarms(visit, &moved.moves, &moved.kept_prefixes))
        (ui::stats(visit, &figures))
        @if moved.closed_blocks > 0 { (ui::notice(Tone::Warn, t!(visit, "move-in-closed", count = moved.closed_blocks))) }
        (shown::remarks(visit, "remarks-faults", &moved.faults))
        (shown::remarks(visit, "remarks-warnings", &moved.warnings))
        (states::moves(visit, &moved.moves, moved.stored))
        @if moved.stored {
            div.actions { (shown::button(visit, "/registrants", "registrants")) (shown::quiet_button(visit, "/move-in", "move-in-another")) }
        } @else if moved.faults.is_empty() {
            (form.wrap(html! {
                (form.hidden("ticket", visit.keep_all(uploads)?))
                @for name in ["complete", "group", "map", "date_order"] { (form.hidden(name, visit.value(name))) }
                (form.submit("move-in-submit"))
            }))
        }
        @if !moved.stored { (shown::fold(visit, "move-in-again", !moved.faults.is_empty(), upload_form(visit))) }
    })
}
