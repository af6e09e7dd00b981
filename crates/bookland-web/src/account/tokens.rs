//! One's API tokens.

use bookland_registry::accounts::{NewToken, Token};
use bookland_registry::{Page, Scope};
use jiff::Timestamp;
use maud::{Markup, html};

use crate::kit::{Access, Choice, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/tokens", Access::SignedIn, list, create).once();
    routes.post("/tokens/{id}/revoke", Access::SignedIn, list, revoke);
}

pub(super) fn table(visit: &Visit, tokens: &Page<Token>) -> Markup {
    let rows = tokens.items.iter().map(|token| {
        vec![
            html! { (token.name) },
            html! { (t!(visit, &format!("scope-{}", token.scope))) },
            token.used_at.map_or_else(|| html! { (t!(visit, "token-unused")) }, ui::day),
            match token.expires_at {
                Some(end) if end < Timestamp::now() => {
                    ui::badge(Tone::Warn, &t!(visit, "token-expired"))
                }
                Some(end) => ui::day(end),
                None => html! { (t!(visit, "token-unused")) },
            },
            visit.form(&format!("/tokens/{}/revoke", token.id)).button("token-revoke", "danger"),
        ]
    });
    let headings = ["name", "token-scope-short", "token-used", "token-expires", "actions"];
    html! { (ui::table(visit, &headings, rows.collect())) (visit.pager(tokens.next)) }
}

fn list(visit: &Visit) -> Result {
    let tokens = visit.registry().tokens(&visit.actor, visit.user()?.id, visit.paging()?)?;
    let scopes = Scope::ALL.iter().map(|scope| {
        let label = format!("scope-{scope}");
        Choice::new(scope, t!(visit, &label)).hint(t!(visit, &format!("{label}-hint")))
    });
    let lives = [30, 90, 365].map(|days| Choice::new(days, t!(visit, "token-days", days = days)));
    let lives = lives.into_iter().chain([Choice::new("", t!(visit, "token-no-end"))]);
    let form = visit.form("/tokens");
    let reference = html! { a.button.quiet href="/api" { (t!(visit, "api-reference")) } };
    let page = visit.page(t!(visit, "tokens")).lead(t!(visit, "tokens-lead")).actions(reference);
    page.narrow().show(html! {
        @if !tokens.items.is_empty() { (table(visit, &tokens)) }
        section.card {
            h2 { (t!(visit, "token-new")) }
            (form.wrap(html! {
                (form.text("name", "token-name").hint("token-name-hint").autocomplete("off"))
                (form.radios("scope", "token-scope", scopes.collect()).value(Scope::Read))
                (form.select("days", "token-life", lives.collect()).value(365).short())
                (form.submit("token-create"))
            }))
        }
    })
}

fn create(visit: &Visit) -> Result {
    let mut new = NewToken::new(&visit.required::<String>("name")?, visit.required("scope")?);
    new.days = visit.count("days")?;
    let (_, secret) = visit.registry().add_token(&visit.actor, visit.user()?.id, &new)?;
    let (secret, address) = (secret.reveal(), visit.absolute("/api/v1/account"));
    let page = visit.page(t!(visit, "token-created")).lead(t!(visit, "token-created-lead"));
    page.back("/tokens", t!(visit, "tokens")).narrow().show(html! {
        div.card { (ui::copyable(visit, "token", secret)) }
        h2 { (t!(visit, "token-try")) }
        pre { "curl -H 'Authorization: Bearer " (secret) "' " (address) }
    })
}

fn revoke(visit: &Visit) -> Result {
    let token = visit.registry().revoke_token(&visit.actor, visit.path("id")?)?;
    let is_own = token.user == visit.user()?.id;
    let next = if is_own { "/tokens".to_owned() } else { format!("/users/{}", token.user) };
    visit.done(t!(visit, "token-revoked", name = token.name), &next)
}
