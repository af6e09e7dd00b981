//! Serials: a title with an ISSN for each medium, and its links to other titles.

use bookland_id::{Issn, Scheme};
use bookland_record::{Form, Material};
use bookland_registry::agency::{
    Frequency, NewSerial, Serial, SerialDetails, SerialEdit, SerialLink, SerialRelation,
};
use bookland_registry::{Page, State};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::shown::{self, lines, word};
use crate::catalogue::Whose;
use crate::catalogue::shown::{entries, number_link};
use crate::kit::ui::{blank_or, joined};
use crate::kit::{self, Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/serials", Access::SignedIn, list);
    routes.form("/serials/new", Access::Staff, new, add).once();
    routes.get("/serials/{issn}", Access::SignedIn, show);
    routes.form("/serials/{issn}/edit", Access::SignedIn, edit, save);
    routes.post("/serials/{issn}/medium", Access::Staff, show, add_medium).once();
    routes.post("/serials/{issn}/continue", Access::Staff, show, continue_as).once();
}

fn path(issn: Issn) -> String {
    format!("/serials/{issn}")
}

fn name(details: &SerialDetails) -> String {
    match &details.qualifier {
        Some(qualifier) => format!("{} ({qualifier})", details.title),
        None => details.title.clone(),
    }
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct SerialQuery {
    /// An ISSN, or words of a title or a publisher.
    q: String,
}

pub(super) fn page(visit: &Visit) -> Result<Page<Serial>> {
    let (Whose { registrant }, SerialQuery { q }) = (visit.parameters()?, visit.parameters()?);
    Ok(visit.registry().serials(&visit.actor, registrant, &q, visit.paging()?)?)
}

fn list(visit: &Visit) -> Result {
    let found = page(visit)?;
    let row = |it: &Serial| {
        let media = html! { @for medium in &it.media { div {
            (medium.display) " " (blank_or(medium.form.map(|form| visit.label(form))))
            @if medium.state == State::Void { " " (ui::badge(Tone::Bad, &t!(visit, "number-void"))) }
        } } };
        vec![
            html! { a href=(path(it.issn_l)) { bdi { (name(&it.details)) } } },
            media,
            html! { bdi { (it.details.publisher) } },
            html! { @if it.details.ended.is_some() { (ui::badge(Tone::Neutral, &t!(visit, "serial-has-ended"))) } },
        ]
    };
    let actions = html! {
        @if visit.can(Access::Staff) {
            (shown::button(visit, &kit::address("/serials/new", &[("registrant", visit.value("registrant"))]), "serial-add"))
        } @else if visit.is_agency() {
            (shown::button(visit, "/apply/issn", "serial-apply"))
        }
        @if !found.items.is_empty() { (shown::quiet_button(visit, "/serials/marc", "serials-marc")) }
    };
    let form = visit.query_form("/serials").live("found");
    let none = if visit.given("q").is_some() { "serials-no-match" } else { "serials-none" };
    let headings = ["title", "serial-issns", "publisher", "numbers-remarks"];
    visit.page(t!(visit, "serials")).lead(t!(visit, "serials-lead")).actions(actions).show(html! {
        (form.wrap(html! { div.row {
            @if let Some(id) = visit.given("registrant") { (form.hidden("registrant", id)) }
            (form.search("q", "serials-search"))
            button.quiet { (t!(visit, "search")) }
        } }))
        div #found {
            (shown::table_or(visit, none, &headings, found.items.iter().map(row).collect()))
            (visit.pager(found.next))
        }
    })
}

pub(super) fn facts(visit: &Visit, it: &SerialDetails) -> Vec<(&'static str, Markup)> {
    vec![
        ("record-subtitle", lines([&it.subtitle])),
        ("record-material", lines(it.material.map(|material| visit.label(material)))),
        ("serial-frequency", lines(it.frequency.map(|frequency| word(visit, "serial", frequency)))),
        ("serial-started", lines(it.started)),
        ("serial-ended", lines(it.ended)),
        ("record-language", lines([visit.labels(&it.languages)])),
        ("publisher", lines([&it.publisher])),
        ("record-city", lines([&it.city])),
        ("register-website", lines(&it.website)),
    ]
}

fn serial(visit: &Visit) -> Result<Serial> {
    Ok(visit.registry().serial(&visit.actor, visit.path("issn")?)?)
}

fn show(visit: &Visit) -> Result {
    let serial = serial(visit)?;
    let (here, issn) = (path(serial.issn_l), serial.issn_l);
    let volumes = visit.registry().volumes(&visit.actor, issn, visit.paging()?)?;
    let link = |link: &SerialLink| {
        let text = format!("{} {}", blank_or(link.title.as_ref()), link.issn.hyphenated());
        let is_here = visit.registry().serial(&visit.actor, link.issn).is_ok();
        let link_id = format!("serial-{}", link.relation);
        (link_id, html! { @if is_here { a href=(path(link.issn)) { (text) } } @else { (text) } })
    };
    let links: Vec<_> = serial.links.iter().chain(&serial.backlinks).map(link).collect();
    let mut facts = vec![("register-issn-l", lines([issn.hyphenated()]))];
    facts.push(("registrant", shown::registrant_link(visit, serial.registrant)?));
    facts.extend(self::facts(visit, &serial.details));
    facts.extend(links.iter().map(|(id, link)| (id.as_str(), link.clone())));
    let actions = html! {
        (shown::quiet_button(visit, &format!("{here}/edit"), "edit"))
        (shown::quiet_button(visit, &format!("/serials/marc?issn={issn}"), "serials-marc"))
    };
    visit.page(name(&serial.details)).back("/serials", t!(visit, "serials")).actions(actions).show(html! {
        div.grid { @for medium in &serial.media { section.card {
            h2 { (medium.form.map_or_else(|| Scheme::Issn.label().to_owned(), |form| visit.label(form))) }
            p.big { (number_link(visit, medium.issn.into())) }
            @if medium.state == State::Void { (ui::badge(Tone::Bad, &t!(visit, "number-void"))) }
        } } }
        div.card { (ui::facts(visit, &facts)) }
        @if visit.can(Access::Staff) { (further_issns(visit, &serial, &here)) }
        @if !volumes.items.is_empty() {
            h2 { (t!(visit, "serial-volumes")) }
            (entries(visit, &volumes.items))
            (visit.pager(volumes.next))
        }
    })
}

fn further_issns(visit: &Visit, serial: &Serial, here: &str) -> Markup {
    html! {
        (shown::folded_form(visit, "serial-medium-add", &format!("{here}/medium"), |form| html! {
            (form.radios("medium", "serial-medium", shown::form_choices(visit, Form::SERIALS)).short())
            (form.text("known", "serial-known").hint("serial-known-hint").optional().short())
            (form.submit("serial-medium-submit"))
        }))
        (shown::folded_form(visit, "serial-continue", &format!("{here}/continue"), |form| html! {
            @if let Some(warning) = serial.against_continuing() { (ui::notice(Tone::Warn, visit.say(&warning))) }
            (form.text("title", "serial-new-title").hint("serial-continue-hint"))
            (form.text("started", "serial-started").hint("record-date-hint").optional().short())
            (form.submit("serial-continue-submit"))
        }))
    }
}

fn add_medium(visit: &Visit) -> Result {
    let (medium, known) = (visit.required("medium"), visit.optional("known"));
    let serial =
        visit.registry().add_medium(&visit.actor, visit.path("issn")?, medium?, known?, None)?;
    visit.done(t!(visit, "saved"), &path(serial.issn_l))
}

fn continue_as(visit: &Visit) -> Result {
    let (title, started) = (visit.required::<String>("title"), visit.optional("started"));
    given(
        visit,
        &visit.registry().continue_serial(
            &visit.actor,
            visit.path("issn")?,
            &title?,
            started?,
            None,
        )?,
    )
}

fn given(visit: &Visit, serial: &Serial) -> Result {
    let numbers = joined(serial.media.iter().map(|medium| &medium.display), ", ");
    visit.warn(&serial.warnings);
    visit.done(t!(visit, "assigned", numbers = numbers), &path(serial.issn_l))
}

/// The names differ from a registrant's, since an application has both on one form.
fn fields(visit: &Visit, form: &kit::Form, it: &SerialDetails) -> Markup {
    let frequencies =
        shown::or_none(visit, "record-not-stated", shown::choices(visit, "serial", Frequency::ALL));
    html! {
        (form.text("title", "title").value(&it.title))
        (form.text("subtitle", "record-subtitle").optional().value(&it.subtitle))
        (form.select("material", "record-material", shown::material_choices(visit, Scheme::Issn))
            .value(it.material.unwrap_or(Material::Journal).word()))
        div.row {
            (form.text("language", "record-language").hint("record-language-hint").optional().value(joined(&it.languages, ", ")))
            (form.text("started", "serial-started").hint("record-date-hint").optional().value(blank_or(it.started)))
        }
        div.row {
            (form.select("frequency", "serial-frequency", frequencies).optional().value(blank_or(it.frequency)))
            (form.text("place", "record-city").optional().value(&it.city))
        }
        (form.text("home_page", "serial-website").optional().value(blank_or(it.website.as_ref())))
    }
}

pub(super) fn new_fields(visit: &Visit, form: &kit::Form, start: &NewSerial) -> Markup {
    html! {
        (fields(visit, form, &start.details))
        (shown::form_boxes(visit, form, "media", "serial-media", Form::SERIALS, &start.media).hint("serials-lead"))
    }
}

fn read(visit: &Visit) -> Result<SerialDetails> {
    let (title, languages) = (visit.required("title"), visit.pieces("language", &[',']));
    let (started, ended) = (visit.optional("started"), visit.optional("ended"));
    Ok(SerialDetails {
        title: title?,
        subtitle: visit.value("subtitle").to_owned(),
        qualifier: visit.given("qualifier"),
        publisher: visit.value("publisher").to_owned(),
        city: visit.value("place").to_owned(),
        languages: languages?,
        material: visit.optional("material")?,
        frequency: visit.optional("frequency")?,
        started: started?,
        ended: ended?,
        website: visit.given("home_page"),
    })
}

pub(super) fn read_new(visit: &Visit) -> Result<NewSerial> {
    let (details, media, issns) =
        (read(visit), visit.ticked("media"), visit.pieces("issns", &[',', ';']));
    Ok(NewSerial { details: details?, media: media?, issns: issns?, links: Vec::new() })
}

fn new(visit: &Visit) -> Result {
    let page = visit.page(t!(visit, "serial-add")).narrow();
    let Some(id) = visit.optional("registrant")? else {
        let choose = shown::button(visit, "/registrants", "assign-choose-registrant");
        return page.show(ui::empty(&t!(visit, "assign-for-whom"), choose));
    };
    let form = visit.own_form();
    page.back(&shown::registrant_path(id), shown::registrant_name(visit, id)?).show(form.wrap(
        html! {
            (new_fields(visit, &form, &NewSerial::default()))
            (form.text("qualifier", "serial-qualifier").hint("serial-qualifier-hint").optional())
            (form.text("issns", "serial-has-issns").hint("serial-has-issns-hint").optional())
            (form.submit("serial-add-submit"))
        },
    ))
}

fn add(visit: &Visit) -> Result {
    let (new, to) = (read_new(visit)?, visit.required("registrant")?);
    given(visit, &visit.registry().add_serial(&visit.actor, to, &new, None)?)
}

fn edit(visit: &Visit) -> Result {
    let (serial, form) = (serial(visit)?, visit.own_form());
    let it = &serial.details;
    let link = |index: usize, link: Option<&SerialLink>| {
        let relations = shown::choices(visit, "serial", SerialRelation::ALL);
        html! { div.row {
            (form.select(&format!("relation_{index}"), "serial-relation", relations).value(blank_or(link.map(|it| it.relation))))
            (form.text(&format!("issn_{index}"), "serial-link-issn").unmarked().value(blank_or(link.map(|it| it.issn.hyphenated()))))
            (form.text(&format!("title_{index}"), "serial-link-title").unmarked().value(blank_or(link.and_then(|it| it.title.as_ref()))))
        } }
    };
    visit.page(t!(visit, "serial-edit")).back(&path(serial.issn_l), name(it)).narrow().show(form.wrap(html! {
        (form.version(serial.version))
        (fields(visit, &form, it))
        (form.text("publisher", "publisher").optional().value(&it.publisher))
        (form.text("qualifier", "serial-qualifier").hint("serial-qualifier-hint").optional().value(blank_or(it.qualifier.as_ref())))
        (form.text("ended", "serial-ended").optional().short().value(blank_or(it.ended)))
        (form.text("correction", "serial-correction").hint("serial-correction-hint").optional())
        h2 { (t!(visit, "serial-links")) }
        p.muted { (t!(visit, "serial-links-hint")) }
        @for index in 0..=serial.links.len() { (link(index, serial.links.get(index))) }
        (form.submit("save"))
    }))
}

fn save(visit: &Visit) -> Result {
    let (serial, details) = (serial(visit)?, read(visit));
    let mut links = Vec::new();
    for index in 0..=serial.links.len() {
        if let Some(issn) = visit.optional(&format!("issn_{index}"))? {
            let relation = visit.required(&format!("relation_{index}"))?;
            links.push(SerialLink {
                relation,
                issn,
                title: visit.given(&format!("title_{index}")),
            });
        }
    }
    let (version, correction) = (visit.version()?, visit.given("correction"));
    let edit = SerialEdit { details: details?, links, version, correction };
    visit.registry().edit_serial(&visit.actor, serial.issn_l, &edit)?;
    visit.done(t!(visit, "saved"), &path(serial.issn_l))
}
