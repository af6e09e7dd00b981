//! The frame around every page.

use maud::{DOCTYPE, Markup, html};

use super::assets;
use super::{Reply, Visit, address, navigation, t, ui};

#[must_use]
pub(crate) struct Page<'a> {
    visit: &'a Visit,
    title: String,
    lead: Option<String>,
    back: Option<(String, String)>,
    actions: Option<Markup>,
    width: Option<&'static str>,
    section: Option<&'a str>,
}

impl Visit {
    /// Starts a page. `title` is ready to show: translate it first.
    pub(crate) fn page(&self, title: impl Into<String>) -> Page<'_> {
        let title = title.into();
        Page {
            visit: self,
            title,
            lead: None,
            back: None,
            actions: None,
            width: None,
            section: None,
        }
    }

    pub(crate) fn site_name(&self) -> &str {
        self.profile().map_or("Bookland", |profile| &profile.name)
    }
}

impl<'a> Page<'a> {
    /// A sentence under the title.
    pub(crate) fn lead(self, text: String) -> Self {
        Self { lead: Some(text).filter(|text| !text.is_empty()), ..self }
    }

    /// A link above the title, to the page that this one belongs to.
    pub(crate) fn back(self, address: &str, label: String) -> Self {
        Self { back: Some((address.to_owned(), label)), ..self }
    }

    /// Buttons beside the title.
    pub(crate) fn actions(self, actions: Markup) -> Self {
        Self { actions: Some(actions), ..self }
    }

    /// A column for a form or for prose.
    pub(crate) fn narrow(self) -> Self {
        Self { width: Some("narrow"), ..self }
    }

    /// A column for a form of two or three fields.
    pub(crate) fn slim(self) -> Self {
        Self { width: Some("slim"), ..self }
    }

    /// The navigation link to mark, when this page's address is not under it.
    pub(crate) fn section(self, address: &'a str) -> Self {
        Self { section: Some(address), ..self }
    }

    pub(crate) fn show(self, content: Markup) -> super::Result {
        Ok(self.render(content))
    }

    pub(super) fn render(self, content: Markup) -> Reply {
        let visit = self.visit;
        let links = navigation::links(visit, self.section.unwrap_or(visit.uri.path()));
        let (language, has_problems) = (visit.language(), !visit.problems.borrow().is_empty());
        let page = html! {
            (DOCTYPE)
            html lang=(language.tag) dir=[language.right_to_left.then_some("rtl")] {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title {
                        @if has_problems { (t!(visit, "title-problem")) " " }
                        (self.title)
                        @if self.title != visit.site_name() { " · " (visit.site_name()) }
                    }
                    link rel="icon" href=(assets::address("icon.svg"));
                    link rel="stylesheet" href=(assets::address("style.css"));
                    script defer src=(assets::address("script.js")) {}
                }
                body {
                    a.skip href="#main" { (t!(visit, "nav-skip")) }
                    (masthead(visit, &links))
                    div.frame.with-sidebar[visit.user.is_some()] {
                        @if visit.user.is_some() {
                            nav.sidebar.links aria-label=(t!(visit, "nav-main")) { (links) }
                        }
                        main #main class=[self.width] tabindex="-1" {
                            @for (tone, text) in visit.take_notices() {
                                div role="status" { (ui::notice(tone, text)) }
                            }
                            (self.heading())
                            @if has_problems { (problems(visit)) }
                            (content)
                        }
                    }
                    (colophon(visit))
                }
            }
        };
        Reply::bytes("text/html; charset=utf-8", page.into_string())
    }

    fn heading(&self) -> Markup {
        html! {
            @if let Some((address, label)) = &self.back { a.back href=(address) { (label) } }
            div.heading {
                div {
                    h1 { (self.title) }
                    @if let Some(lead) = &self.lead { p.lead { (lead) } }
                }
                @if let Some(actions) = &self.actions { div.actions { (actions) } }
            }
        }
    }
}

fn masthead(visit: &Visit, links: &Markup) -> Markup {
    let logo = match visit.site.logo_version {
        Some(version) => format!("/logo?v={version}"),
        None => assets::address("icon.svg"),
    };
    let account = visit.user.as_ref().map(|user| {
        html! { ul {
            li { a href="/account" { (user.name) } }
            @if let Some(name) = user.registrant_name.as_ref().filter(|_| user.shared) {
                li { a href="/account#memberships" { (t!(visit, "acting-for", name = name)) } }
            }
            li { (visit.form("/sign-out").button("sign-out", "")) }
        } }
    });
    html! {
        header.masthead { div {
            a.brand href="/" { img src=(logo) alt=""; span { (visit.site_name()) } }
            @if let Some(account) = &account {
                nav.across.links aria-label=(t!(visit, "account")) { (account) }
            } @else if !links.0.is_empty() {
                nav.across.links aria-label=(t!(visit, "nav-main")) { (links) }
            }
            @if !links.0.is_empty() {
                details.menu {
                    summary { (t!(visit, "nav-menu")) }
                    nav.links aria-label=(t!(visit, "nav-main")) {
                        (links)
                        @if let Some(account) = &account { p { (t!(visit, "account")) } (account) }
                    }
                }
            }
        } }
    }
}

fn problems(visit: &Visit) -> Markup {
    html! {
        div.notice.bad.problems role="alert" tabindex="-1" {
            h2 { (t!(visit, "problems-heading")) }
            ul.plain { @for problem in visit.problems.borrow().iter() { li {
                @if let Some((id, label)) = &problem.anchor { a href={"#" (id)} { (label) } " — " }
                (problem.text)
            } } }
        }
    }
}

fn colophon(visit: &Visit) -> Markup {
    let note = visit.words_or("translation-note", "");
    let languages = visit.app.languages.all();
    let next = if visit.is_post() { String::new() } else { visit.here() };
    html! {
        footer.colophon { div {
            span { (t!(visit, "colophon", version = env!("CARGO_PKG_VERSION"))) @if !note.is_empty() { " · " (note) } }
            ul.plain {
                @if languages.len() > 1 { @for language in languages { li {
                    a href=(address("/language", &[("to", &language.tag), ("next", &next)]))
                        lang=(language.tag) rel="nofollow" { (language.name()) }
                } } }
                @if visit.is_agency() && visit.registry().privacy().is_ok_and(|it| !it.notice.is_empty()) { li { a href="/privacy" { (t!(visit, "privacy-notice")) } } }
                li { a href="/api" { (t!(visit, "api-reference")) } }
            }
        } }
    }
}
