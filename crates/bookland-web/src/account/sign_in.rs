//! Signing in and out, and the links at which a password is chosen.

use bookland_registry::accounts::{Limit, Secret};
use maud::html;

use crate::kit::{Access, Reply, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/sign-in", Access::Public, show, sign_in).limit(Limit::SIGN_IN);
    routes.post("/sign-out", Access::Public, confirm_sign_out, sign_out);
    routes.form("/password", Access::Public, forgotten, send_link).limit(Limit::PUBLIC_FORM);
    routes.form("/password/{secret}", Access::Public, choose, save).limit(Limit::SIGN_IN);
}

fn show(visit: &Visit) -> Result {
    if visit.user.is_some() && !visit.is_post() {
        return Ok(Reply::redirect(visit.next_path()));
    }
    if let Some(session) = visit.session().filter(|_| !visit.is_post())
        && visit.registry().hurdle(&session)?.is_some()
    {
        return enter(visit, &session, visit.next_path());
    }
    let form = visit.own_form();
    visit.page(t!(visit, "sign-in")).slim().show(html! {
        @if visit.flag("unsaved") { (ui::notice(Tone::Warn, t!(visit, "sign-in-unsaved"))) }
        (super::provider::button(visit))
        div.card { (form.wrap(html! {
            (form.email("email", "email").autocomplete("username"))
            (form.password("password", "password").autocomplete("current-password"))
            (form.submit("sign-in"))
        })) }
        p { a href="/password" { (t!(visit, "password-forgotten")) } }
    })
}

fn sign_in(visit: &Visit) -> Result {
    let email = visit.required::<String>("email");
    visit.required::<String>("password")?;
    let session = visit.registry().sign_in(&email?, visit.raw("password"), &visit.client.key())?;
    enter(visit, &session, visit.next_path())
}

/// Gives the browser its session, and goes on to `next`, by way of any second factor.
pub(super) fn enter(visit: &Visit, session: &Secret, next: &str) -> Result {
    visit.start_session(session);
    Ok(Reply::redirect(&match visit.registry().hurdle(session)? {
        Some(_) => address("/sign-in/code", &[("next", next)]),
        None => next.to_owned(),
    }))
}

fn confirm_sign_out(visit: &Visit) -> Result {
    visit.page(t!(visit, "sign-out")).slim().show(visit.own_form().button("sign-out", ""))
}

fn sign_out(visit: &Visit) -> Result {
    if let Some(session) = visit.session()
        && (visit.user.is_some() || visit.registry().hurdle(&session)?.is_some())
    {
        visit.registry().sign_out(&session)?;
    }
    visit.end_session();
    visit.done(t!(visit, "signed-out"), "/sign-in")
}

fn forgotten(visit: &Visit) -> Result {
    let page = visit.page(t!(visit, "password-forgotten")).back("/sign-in", t!(visit, "sign-in"));
    if visit.app.options.mailer.is_none() {
        return page.slim().show(ui::notice(Tone::Info, t!(visit, "password-forgotten-no-mail")));
    }
    let form = visit.own_form();
    page.lead(t!(visit, "password-forgotten-lead")).slim().show(html! {
        div.card { (form.wrap(html! {
            (form.email("email", "email").autocomplete("username"))
            (form.submit("password-forgotten-submit"))
        })) }
    })
}

fn send_link(visit: &Visit) -> Result {
    let email: String = visit.required("email")?;
    visit.registry().request_reset(&email)?;
    visit.done(t!(visit, "password-forgotten-sent", email = email), "/sign-in")
}

pub(super) fn secret(visit: &Visit) -> Result<Secret> {
    Ok(Secret::from(visit.path::<String>("secret")?.as_str()))
}

/// Opening a link does not use it up, since mail scanners open links too.
fn choose(visit: &Visit) -> Result {
    let user = visit.registry().link_holder(&secret(visit)?)?;
    let form = visit.own_form();
    let lead = t!(visit, "password-choose-lead", name = &user.name, site = visit.site_name());
    visit.page(t!(visit, "password-choose")).lead(lead).slim().show(html! {
        (super::provider::button(visit))
        div.card { (form.wrap(html! {
            div.field {
                label for="username" { (t!(visit, "email")) }
                input #username type="email" value=(user.email) readonly autocomplete="username";
            }
            (super::new_password(visit, &form, "password-new"))
            (form.submit("password-choose-submit"))
        })) }
    })
}

fn save(visit: &Visit) -> Result {
    let session = visit.registry().use_link(&secret(visit)?, visit.raw("password"))?;
    visit.notify(Tone::Good, t!(visit, "password-saved"));
    enter(visit, &session, "/")
}
