//! The front page, and choosing a language.

use maud::html;

use crate::kit::{Access, Reply, Result, Routes, Visit, cookies, t};

const YEAR_SECONDS: i64 = 365 * 24 * 60 * 60;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/", Access::Public, home);
    routes.get("/language", Access::Always, choose_language);
    routes.get("/api/openapi.json", Access::Always, |visit| Reply::json(&visit.app.openapi));
}

fn home(visit: &Visit) -> Result {
    if visit.can(Access::Staff) {
        return crate::agency::home(visit);
    }
    if visit.can(Access::SignedIn) {
        return crate::catalogue::home(visit);
    }
    visit.page(visit.site_name()).lead(t!(visit, "home-lead")).show(html! {
        a.button href="/barcode" { (t!(visit, "barcode-make")) }
    })
}

fn choose_language(visit: &Visit) -> Result {
    let languages = visit.app.languages.all();
    if let Some(language) = languages.iter().find(|language| language.tag == visit.value("to")) {
        visit.set_cookie(cookies::LANGUAGE, &language.tag, YEAR_SECONDS);
    }
    Ok(Reply::redirect(visit.next_path()))
}
