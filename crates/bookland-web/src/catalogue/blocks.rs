//! The blocks that a publisher holds.

use bookland_registry::{Holding, NewBlock, read_block};
use maud::{Markup, html};

use crate::kit::{Access, Result, Routes, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/blocks", Access::SignedIn, list);
    routes.post("/blocks", Access::Owner, list, add);
}

fn list(visit: &Visit) -> Result {
    let blocks = visit.registry().blocks(&visit.actor, None, visit.paging()?)?;
    let rows = blocks.items.iter().map(|holding| row(visit, holding)).collect();
    let form = visit.form("/blocks");
    visit.page(t!(visit, "blocks")).lead(t!(visit, "blocks-lead")).narrow().show(html! {
        @if blocks.items.is_empty() {
            p { (t!(visit, "blocks-none")) }
        } @else {
            (ui::table(visit, &["block", "block-used", "block-left", "block-next"], rows))
            (visit.pager(blocks.next))
        }
        @if !visit.is_agency() && visit.can(Access::Owner) {
            section.card {
                h2 { (t!(visit, "block-add")) }
                (form.wrap(html! {
                    (form.text("prefix", "block-prefix").hint("block-prefix-hint"))
                    (form.text("used_through", "block-used-through")
                        .hint("block-used-through-hint").optional())
                    (form.submit("block-add-submit"))
                }))
            }
        }
    })
}

fn row(visit: &Visit, holding: &Holding) -> Vec<Markup> {
    vec![
        html! { span.number { (holding.prefix) } },
        html! { (ui::count(visit, holding.used)) },
        html! { (ui::count(visit, holding.left)) },
        html! { @if let Some(next) = holding.next { (ui::number(visit, next)) } },
    ]
}

fn add(visit: &Visit) -> Result {
    let (prefix, used_through) = (visit.required::<String>("prefix"), visit.number("used_through"));
    let mut new = NewBlock::new(read_block(&prefix?, visit.ranges())?);
    new.used_through = used_through?;
    new.registrant = visit.optional("registrant")?;
    let holding = visit.registry().add_block(&visit.actor, &new)?;
    visit.done(t!(visit, "block-added", prefix = holding.prefix), "/assign")
}
