//! One registrant's page: who it is, what it holds, and what staff can do for it.

use bookland_id::Scheme;
use bookland_registry::agency::{ApplicationFilter, Grant, Registrant, Standing};
use bookland_registry::{Paging, RegistrantId, RegistrantStatus};
use maud::{Markup, html};

use super::details;
use crate::agency::applications;
use crate::agency::shown::{self, registrant_path};
use crate::catalogue::shown::holdings;
use crate::kit::{Access, Result, Routes, Visit, t, ui};

const FEW: Paging = Paging { after: None, size: 10 };

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/registrants/{id}", Access::SignedIn, show);
    routes.post("/registrants/{id}/grant", Access::Staff, show, grant).once();
    routes.post("/registrants/{id}/status", Access::Owner, show, set_status);
}

fn show(visit: &Visit) -> Result {
    of(visit, visit.path("id")?)
}

pub(super) fn of(visit: &Visit, id: RegistrantId) -> Result {
    let registrant = visit.registry().registrant(&visit.actor, id)?;
    let (path, is_staff) = (registrant_path(id), visit.can(Access::Staff));
    let mut page = visit.page(&registrant.details.name).section(super::section(visit));
    if is_staff {
        page = page.back("/registrants", t!(visit, "registrants"));
    }
    if let Some(other) = registrant.merged_into {
        return page.show(ui::notice(
            ui::Tone::Info,
            html! { (t!(visit, "merged-into")) " " (shown::registrant_link(visit, other)?) },
        ));
    }
    let buyers = visit.registry().successors(&visit.actor, id)?;
    let buyers = shown::successors(&buyers, if is_staff { "/registrants" } else { "/publishers" });
    let actions = html! {
        @if is_staff { (shown::button(visit, &format!("/assign?registrant={id}"), "assign")) }
        @if visit.can(Access::Owner) { (shown::quiet_button(visit, &format!("{path}/edit"), "registrant-edit")) }
    };
    page.actions(actions).show(html! {
        @if registrant.status != RegistrantStatus::Active {
            (ui::notice(ui::Tone::Warn, html! { (super::status_badge(visit, registrant.status)) " " (t!(visit, "registrant-inactive")) }))
        }
        @if !buyers.0.is_empty() { (shown::card(visit, "taken-over-by", buyers)) }
        div.with-aside {
            div {
                @if visit.is_agency() { (holds(visit, &registrant)?) }
                (shown::card(visit, "registrant-details", details::facts(visit, &registrant.details)))
            }
            @if visit.is_agency() {
                div {
                    @if is_staff { (links(visit, id)) }
                    @if visit.can(Access::Owner) { (status_form(visit, &registrant)) }
                }
            }
        }
    })
}

fn holds(visit: &Visit, registrant: &Registrant) -> Result<Markup> {
    let (registry, actor, id) = (visit.registry(), &visit.actor, registrant.id);
    let blocks = registry.blocks(actor, Some(id), FEW)?;
    let filter = ApplicationFilter { registrant: Some(id), ..ApplicationFilter::default() };
    let applied = registry.applications(actor, &filter, FEW)?.items;
    let may_grant = visit.can(Access::Staff) && registrant.status == RegistrantStatus::Active;
    Ok(html! {
        @if !blocks.items.is_empty() { (holdings(visit, &blocks.items)) }
        @if blocks.next.is_some() { p { a href={"/blocks?registrant=" (id)} { (t!(visit, "overview-all-blocks")) } } }
        @if may_grant { (grant_form(visit, id, blocks.items.is_empty())) }
        @for scheme in [Scheme::Isbn, Scheme::Ismn] {
            (standing(visit, scheme, &registry.standing(actor, id, scheme)?))
        }
        @if !applied.is_empty() { (applications::short_list(visit, "applications", &applied)) }
    })
}

/// A card of how a registrant has used one scheme; nothing if it never has.
pub(in crate::agency) fn standing(visit: &Visit, scheme: Scheme, it: &Standing) -> Markup {
    let always = [
        ("standing-used", it.used),
        ("standing-last-year", it.used_last_year),
        ("standing-left", it.left),
    ];
    let notable = [
        ("standing-singles", it.singles),
        ("standing-unreported", it.unreported),
        ("standing-incomplete", it.incomplete),
        ("standing-silent", it.silent_blocks),
    ];
    let figures: Vec<_> =
        always.into_iter().chain(notable.into_iter().filter(|it| it.1 > 0)).collect();
    html! {
        @if it.held + it.used > 0 {
            section.card.standing { h2 { (t!(visit, "standing", scheme = scheme.label())) } (ui::stats(visit, &figures)) }
        }
    }
}

/// In plain view for a registrant's first block, and folded away after that.
fn grant_form(visit: &Visit, id: RegistrantId, is_first: bool) -> Markup {
    let form = visit.form(&format!("{}/grant", registrant_path(id)));
    let sizes = shown::or_none(visit, "grant-size-suggested", shown::size_choices(visit));
    let is_particular = visit.given("prefix").or(visit.given("imprint")).is_some();
    let fields = form.wrap(html! {
        div.row { (form.select("scheme", "scheme", shown::scheme_choices())) (form.select("size", "grant-size", sizes)) }
        (shown::fold(visit, "grant-more", is_particular, html! {
            (form.text("prefix", "grant-prefix").hint("grant-prefix-hint").optional())
            (form.text("imprint", "block-imprint").hint("block-imprint-hint").optional())
        }))
        (form.submit("grant-submit"))
    });
    match is_first {
        true => shown::card(visit, "grant", fields),
        false => shown::fold(visit, "grant-further", visit.uri.path().ends_with("/grant"), fields),
    }
}

fn grant(visit: &Visit) -> Result {
    let (id, prefix) = (visit.path("id")?, visit.optional("prefix")?);
    let grant = Grant {
        to: Some(id),
        // A prefix says its own scheme.
        scheme: visit.optional("scheme")?.filter(|_| visit.given("prefix").is_none()),
        size: visit.count("size")?,
        prefix,
        imprint: visit.given("imprint"),
        ..Grant::default()
    };
    let granted = visit.registry().grant_block(&visit.actor, &grant, None)?;
    visit.warn(&granted.warnings);
    let size = shown::numbers(visit, granted.block.size);
    visit.done(
        t!(visit, "granted", prefix = granted.block.prefix, size = size),
        &registrant_path(id),
    )
}

fn links(visit: &Visit, id: RegistrantId) -> Markup {
    let (of, own) = (
        |path: &str| format!("{path}?registrant={id}"),
        |end: &str| format!("/registrants/{id}/{end}"),
    );
    let mut views = vec![
        (of("/numbers"), "numbers"),
        (of("/serials"), "serials"),
        (format!("/invoices?view=all&registrant={id}"), "invoices"),
        (of("/users"), "users"),
        (of("/history"), "history"),
    ];
    if visit.site.register_open {
        views.push((format!("/publishers/{id}"), "registrant-public"));
    }
    let mut tasks = vec![
        (own("single"), "single"),
        (of("/serials/new"), "serial-add"),
        (of("/apply"), "apply-for-them"),
        (of("/blocks"), "registrant-old-block"),
        (of("/import"), "import"),
        (of("/export"), "export"),
        (of("/users/new"), "user-invite"),
        (own("take-over"), "take-over"),
        (own("merge"), "merge"),
        (own("export?format=zip"), "registrant-export"),
    ];
    tasks.extend(visit.can(Access::Administrator).then(|| (own("erase"), "erase")));
    html! {
        nav.card.links aria-label=(t!(visit, "registrant")) {
            @for (heading, links) in [("registrant-see", views), ("registrant-do", tasks)] {
                p { (t!(visit, heading)) }
                ul { @for (address, label) in links { li { a href=(address) { (t!(visit, label)) } } } }
            }
        }
    }
}

fn status_form(visit: &Visit, registrant: &Registrant) -> Markup {
    use RegistrantStatus::{Active, Ceased, MovedAbroad};
    let mut statuses = match visit.can(Access::Staff) {
        true => RegistrantStatus::ALL.to_vec(),
        false if registrant.status == Active => vec![Ceased, MovedAbroad],
        false => return html! {},
    };
    statuses.retain(|status| *status != registrant.status);
    shown::folded_form(
        visit,
        "status-change",
        &format!("{}/status", registrant_path(registrant.id)),
        |form| {
            html! {
                (form.radios("status", "party-status", shown::choices(visit, "party", &statuses)).hint("registrant-inactive"))
                (form.textarea("reason", "reason", 3))
                (form.submit("status-change-submit"))
            }
        },
    )
}

fn set_status(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    let (status, reason) = (visit.required("status"), visit.required::<String>("reason"));
    visit.registry().set_registrant_status(&visit.actor, id, status?, &reason?)?;
    visit.done(t!(visit, "saved"), &registrant_path(id))
}
