//! The front page, and choosing a language.

use maud::html;

use crate::kit::{Access, Reply, Result, Routes, Visit, cookies, t};

const YEAR_SECONDS: i64 = 365 * 24 * 60 * 60;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/", Access::Public, home);
    routes.get("/language", Access::Always, choose_language);
}

fn home(visit: &Visit) -> Result {
    if visit.can(Access::Staff) {
        return crate::agency::home(visit);
    }
    if visit.can(Access::SignedIn) {
        return crate::catalogue::home(visit);
    }
    let apply = visit.is_agency().then_some(("/apply", "home-apply", "home-apply-text"));
    let tiles = apply.into_iter().chain([
        ("/check", "home-check", "home-check-text"),
        ("/barcode", "barcode-make", "home-barcode-text"),
        ("/advisor", "advisor-title", "home-advisor-text"),
    ]);
    let public = [("/whose", "whose", "whose-lead"), ("/changes", "changes", "changes-lead")];
    let tiles = tiles.chain(public.into_iter().filter(|_| visit.is_agency()));
    let lead = if visit.is_agency() { "home-lead-agency" } else { "home-lead" };
    visit.page(visit.site_name()).lead(t!(visit, lead)).show(html! {
        @if visit.site.register_open {
            section.card {
                h2 { (t!(visit, "register-title")) }
                (super::register::search_form(visit))
            }
        } @else {
            div.card { (super::check::form(visit)) }
        }
        div.grid {
            @for (address, heading, text) in tiles {
                section.card.tile {
                    h2 { a href=(address) { (t!(visit, heading)) } }
                    p { (t!(visit, text)) }
                }
            }
        }
    })
}

fn choose_language(visit: &Visit) -> Result {
    let languages = visit.app.languages.all();
    if let Some(language) = languages.iter().find(|language| language.tag == visit.value("to")) {
        visit.set_cookie(cookies::LANGUAGE, &language.tag, YEAR_SECONDS);
    }
    Ok(Reply::redirect(visit.next_path()))
}
