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
pub(super) fn title_fields(
    visit: &Visit,
    form: &kit::Form,
    scheme: Scheme,
    title: &Title,
    products: &[Product],
) -> Markup {
    let record = shared(title, products);
    let usual = if scheme == Scheme::Ismn { Form::MUSIC } else { Form::BOOKS };
    let is_part = |it: &&Product| it.named_form() == Some(Form::PART) && !it.description.is_empty();
    let ticked: Vec<_> =
        products.iter().filter(|it| !is_part(it)).filter_map(Product::named_form).collect();
    let instruments = ui::joined(products.iter().filter(is_part).map(|it| &it.description), "\n");
    html! {
        (details::fields(visit, form, &record, Group::Names))
        (shown::form_boxes(visit, form, "form", "assign-forms", usual, &ticked).hint("assign-lead"))
        @if scheme == Scheme::Ismn { (assign::instruments_box(form).value(instruments)) }
        div.row { (details::fields(visit, form, &record, Group::Essentials)) }
    }
}

/// What those fields say of all the forms.
fn shared(title: &Title, products: &[Product]) -> Record {
    Record {
        number: None,
        title: title.clone(),
        product: Product { date: products.first().and_then(|it| it.date), ..Product::default() },
    }
}

/// A form that was there before keeps what the fields do not show.
pub(super) fn read_title(
    visit: &Visit,
    before: &Title,
    earlier: &[Product],
) -> Result<(Title, Vec<Product>)> {
    let start = shared(before, earlier);
    let (title, products) = assign::read_title(visit, &start)?;
    let kept = |new: Product| {
        let is_same = |old: &&Product| {
            old.named_form() == new.named_form()
                && (new.description.is_empty() || old.description == new.description)
        };
        let dated = |old: &Product| Product {
            date: if new.date == start.product.date { old.date } else { new.date },
            ..old.clone()
        };
        let same: Vec<_> = earlier.iter().filter(is_same).map(dated).collect();
        if same.is_empty() { vec![new] } else { same }
    };
    // On an application these two fields are the applicant's address, which a record would publish.
    Ok((
        Title { city: before.city.clone(), country: before.country, ..title },
        products.into_iter().flat_map(kept).collect(),
    ))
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
            (title_fields(visit, &form, scheme(visit), &Title::default(), &[]))
            (form.checkbox("embargoed", "record-embargoed", false))
            (assign::twin_box(visit, &form, "assign-again"))
            (form.submit("assign-submit"))
        }))
    })
}

fn assign(visit: &Visit) -> Result {
    let (title, products) = read_title(visit, &Title::default(), &[])?;
    let mut assignment = Assignment::new(title, products);
    (assignment.registrant, assignment.scheme) = (Some(visit.path("id")?), Some(scheme(visit)));
    assign::conclude(visit, assignment, Registry::assign_single)
}
