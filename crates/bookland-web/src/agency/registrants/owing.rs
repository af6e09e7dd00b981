//! Who owes metadata, and reminding them.

use bookland_registry::agency::Debtor;
use bookland_registry::{RegistrantId, all_pages};
use maud::html;

use crate::agency::shown::{self, registrant_path};
use crate::kit::{Access, Reply, Result, Routes, Tone, Visit, t, ui};

const PATH: &str = "/registrants/owing";

pub(super) fn routes(routes: &mut Routes) {
    routes.form(PATH, Access::Staff, list, remind_several).once();
    routes.post("/registrants/{id}/remind", Access::Staff, list, remind).once();
}

fn list(visit: &Visit) -> Result {
    let debtors = visit.registry().metadata_owed(&visit.actor, visit.paging()?)?;
    let count = |count| html! { @if count > 0 { (ui::count(visit, count)) } };
    let row = |it: &Debtor| {
        vec![
            html! { (shown::row_box(visit, it.id, &it.name)) a href=(registrant_path(it.id)) { bdi { (it.name) } } },
            count(it.unreported),
            count(it.incomplete),
            count(it.silent_blocks),
            html! {
                (it.reminded_at.map(ui::day).unwrap_or_default())
                @if !it.has_email { " " (ui::badge(Tone::Warn, &t!(visit, "notice-unaddressed"))) }
            },
            html! { button.quiet formaction={(registrant_path(it.id)) "/remind"} { (t!(visit, "remind")) } },
        ]
    };
    let headings = [
        "name",
        "standing-unreported",
        "standing-incomplete",
        "standing-silent",
        "reminded-on",
        "actions",
    ];
    visit.page(t!(visit, "registrants")).show(html! {
        (super::tabs(visit, "owing"))
        p.muted { (t!(visit, "owing-lead")) }
        (visit.form(PATH).wrap(html! {
            @if !debtors.items.is_empty() { div.actions {
                button.quiet { (t!(visit, "remind-ticked")) }
                button.quiet name="all" value="true" { (t!(visit, "remind-all")) }
            } }
            (shown::table_or(visit, "owing-none", &headings, debtors.items.iter().map(row).collect()))
        }))
        (visit.pager(debtors.next))
    })
}

fn remind(visit: &Visit) -> Result {
    let debtor = visit.registry().remind(&visit.actor, visit.path("id")?)?;
    match debtor.unreachable() {
        Some(warning) => visit.warn(&[warning]),
        None => visit.notify(Tone::Good, t!(visit, "reminded", name = debtor.name)),
    }
    Ok(Reply::redirect(PATH))
}

fn remind_several(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let ids: Vec<RegistrantId> = match visit.flag("all") {
        true => all_pages(|paging| registry.metadata_owed(actor, paging))
            .map(|it| Ok(it?.id))
            .collect::<Result<_>>()?,
        false => visit.ticked("id")?,
    };
    shown::tell_tally(
        visit,
        &registry.remind_each(actor, &ids)?,
        "reminded-several",
        "reminded-not",
    );
    Ok(Reply::redirect(PATH))
}
