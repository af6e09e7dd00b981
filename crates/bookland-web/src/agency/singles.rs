//! Shared blocks, and the single numbers that come out of them.

use bookland_id::Scheme;
use bookland_record::{Form, Group, Product, Record, Title};
use bookland_registry::agency::Grant;
use bookland_registry::{Assignment, Registry};
use maud::{Markup, html};

use super::{ranges, shown};
use crate::catalogue::shown::holdings;
use crate::catalogue::{assign, details};
use crate::kit::{self, Access, Result, Routes, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/shared-blocks", Access::Staff, list, grant).once();
    routes.form("/registrants/{id}/single", Access::Staff, show, assign).once();
}

fn list(visit: &Visit) -> Result {
    let blocks = visit.registry().shared_blocks(&visit.actor)?;
    let form = visit.form("/shared-blocks");
    let page = visit.page(t!(visit, "shared-blocks")).lead(t!(visit, "shared-blocks-lead"));
    page.section("/ranges").show(html! {
        (ranges::tabs(visit, "shared-blocks"))
        @if blocks.is_empty() {
            (ui::empty(&t!(visit, "shared-blocks-none"), html! {}))
        } @else {
            (holdings(visit, &blocks))
            p.muted { (t!(visit, "shared-blocks-how")) }
        }
        (shown::card(visit, "shared-block-add", form.wrap(html! {
            div.row {
                (form.select("scheme", "scheme", shown::scheme_choices()))
                (form.select("size", "grant-size", shown::size_choices(visit)).value(1000))
                button { (t!(visit, "shared-block-submit")) }
            }
        })))
    })
}

fn grant(visit: &Visit) -> Result {
    let (scheme, size) = (visit.optional("scheme")?, visit.count("size")?);
    let grant = Grant { shared: true, scheme, size, ..Grant::default() };
    let granted = visit.registry().grant_block(&visit.actor, &grant, None)?;
    visit.done(t!(visit, "shared-block-added", prefix = granted.block.prefix), "/shared-blocks")
}

/// The fields of one title in its forms, for staff and for applicants.
pub(super) fn title_fields(visit: &Visit, form: &kit::Form, scheme: Scheme) -> Markup {
    let record = Record::default();
    let forms = if scheme == Scheme::Ismn { Form::MUSIC } else { Form::BOOKS };
    html! {
        (details::fields(visit, form, &record, Group::Names))
        (form.checkboxes("form", "assign-forms", shown::form_choices(visit, forms)).hint("assign-lead").short())
        @if scheme == Scheme::Ismn { (assign::instruments_box(form)) }
        div.row { (details::fields(visit, form, &record, Group::Essentials)) }
    }
}

pub(super) fn read_title(visit: &Visit) -> Result<(Title, Vec<Product>)> {
    let (title, products) = assign::read_title(visit, &Record::default())?;
    // On an application these two fields are the applicant's address, which a record would publish.
    Ok((Title { city: String::new(), country: None, ..title }, products))
}

fn scheme(visit: &Visit) -> Scheme {
    if visit.value("scheme") == "ismn" { Scheme::Ismn } else { Scheme::Isbn }
}

fn show(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    let (name, home) = (shown::registrant_name(visit, id)?, shown::registrant_path(id));
    let (books, music) = (format!("{home}/single"), format!("{home}/single?scheme=ismn"));
    let current = format!("single-{}", scheme(visit));
    let form = visit.own_form();
    let page = visit.page(t!(visit, "single")).lead(t!(visit, "single-lead"));
    page.back(&home, name).narrow().show(html! {
        (shown::tabs(visit, &[(&books, "single-isbn"), (&music, "single-ismn")], &current))
        (form.wrap(html! {
            (title_fields(visit, &form, scheme(visit)))
            (form.checkbox("embargoed", "record-embargoed", false))
            (assign::twin_box(visit, &form, "assign-again"))
            (form.submit("assign-submit"))
        }))
    })
}

fn assign(visit: &Visit) -> Result {
    let (title, products) = read_title(visit)?;
    let mut assignment = Assignment::new(title, products);
    (assignment.registrant, assignment.scheme) = (Some(visit.path("id")?), Some(scheme(visit)));
    assign::conclude(visit, assignment, Registry::assign_single)
}
