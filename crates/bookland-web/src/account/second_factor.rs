//! Giving a code after the password, and setting up the app that makes it.

use bookland_registry::UserId;
use bookland_registry::accounts::{Hurdle, Limit, Secret};
use maud::{Markup, PreEscaped, html};
use qrcode::QrCode;
use qrcode::render::svg;

use crate::kit::{Access, Failure, Form, Reply, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/sign-in/code", Access::Public, hurdle, pass).limit(Limit::SIGN_IN);
    routes.form("/account/second-factor", Access::SignedIn, enrolment, enrol);
    routes.post("/account/second-factor/remove", Access::SignedIn, super::own::show, remove_own);
    routes.post(
        "/users/{id}/second-factor/remove",
        Access::Administrator,
        super::users::show,
        remove_other,
    );
}

fn session(visit: &Visit) -> Result<Secret> {
    visit.session().ok_or_else(Failure::forbidden)
}

fn waiting(visit: &Visit) -> Result<Option<Hurdle>> {
    Ok(visit.session().map(|it| visit.registry().hurdle(&it)).transpose()?.flatten())
}

fn to_sign_in(visit: &Visit) -> Result {
    Ok(Reply::redirect(&address("/sign-in", &[("next", visit.next_path())])))
}

fn code_field(form: &Form, hint: &str) -> Markup {
    html! { (form.text("code", "code").hint(hint).autocomplete("one-time-code").short()) }
}

fn hurdle(visit: &Visit) -> Result {
    match waiting(visit)? {
        None => to_sign_in(visit),
        Some(Hurdle::Enrolment) => enrolment(visit),
        Some(Hurdle::Code) => {
            let form = visit.own_form();
            visit.page(t!(visit, "code-enter")).slim().show(html! {
                div.card { (form.wrap(html! { (code_field(&form, "code-hint")) (form.submit("sign-in")) })) }
                (visit.form("/sign-out").button("cancel", "quiet"))
            })
        }
    }
}

fn pass(visit: &Visit) -> Result {
    match waiting(visit)? {
        None => to_sign_in(visit),
        Some(Hurdle::Enrolment) => enrol(visit),
        Some(Hurdle::Code) => {
            visit
                .registry()
                .pass_second_factor(&session(visit)?, &visit.required::<String>("code")?)?;
            Ok(Reply::redirect(visit.next_path()))
        }
    }
}

/// Nothing, if the address is too long for a QR code. The key can still be typed.
fn picture(address: &str) -> Markup {
    let drawn = QrCode::new(address)
        .map(|it| it.render::<svg::Color>().min_dimensions(220, 220).build())
        .unwrap_or_default();
    PreEscaped(drawn.find("<svg").map(|start| drawn[start..].to_owned()).unwrap_or_default())
}

fn enrolment(visit: &Visit) -> Result {
    let (enrolment, form) = (visit.registry().enrolment(&session(visit)?)?, visit.own_form());
    visit.page(t!(visit, "second-factor-set-up")).narrow().show(html! {
        @if visit.user.is_none() { (ui::notice(Tone::Info, t!(visit, "second-factor-needed"))) }
        div.card {
            p { (t!(visit, "second-factor-scan")) }
            figure aria-hidden="true" { (picture(&enrolment.address)) }
            (ui::copyable(visit, "key", &enrolment.key))
        }
        (form.wrap(html! { (code_field(&form, "code-first-hint")) (form.submit("second-factor-submit")) }))
        @if visit.user.is_none() { (visit.form("/sign-out").button("cancel", "quiet")) }
    })
}

fn enrol(visit: &Visit) -> Result {
    let (session, codes) =
        visit.registry().enrol(&session(visit)?, &visit.required::<String>("code")?)?;
    visit.replace_session(&session);
    let next = if visit.user.is_some() { "/account" } else { visit.next_path() };
    visit.page(t!(visit, "recovery-codes")).lead(t!(visit, "recovery-codes-lead")).narrow().show(
        html! {
            div.card { (ui::copyable(visit, "codes", &codes.join("\n"))) }
            a.button href=(next) { (t!(visit, "recovery-codes-kept")) }
        },
    )
}

pub(super) fn own_card(visit: &Visit) -> Result<Markup> {
    let left = visit.registry().second_factor(&visit.actor, visit.user()?.id)?;
    let form = visit.form("/account/second-factor/remove");
    Ok(html! { section.card {
        h2 { (t!(visit, "second-factor")) }
        @if let Some(count) = left {
            p { (t!(visit, "second-factor-on", count = count)) }
            (form.wrap(html! { (code_field(&form, "code-hint")) button.danger { (t!(visit, "second-factor-remove")) } }))
        } @else {
            p.muted { (t!(visit, "second-factor-off")) }
            a.button.quiet href="/account/second-factor" { (t!(visit, "second-factor-set-up")) }
        }
    } })
}

/// For an administrator whose colleague has lost both the app and the recovery codes.
pub(super) fn reset_button(visit: &Visit, user: UserId) -> Result<Markup> {
    let is_set = visit.can(Access::Administrator)
        && visit.registry().second_factor(&visit.actor, user)?.is_some();
    Ok(
        html! { @if is_set { (visit.form(&format!("/users/{user}/second-factor/remove")).button("second-factor-remove", "quiet")) } },
    )
}

fn remove_own(visit: &Visit) -> Result {
    visit.registry().remove_second_factor(
        &visit.actor,
        visit.user()?.id,
        &visit.required::<String>("code")?,
    )?;
    visit.done(t!(visit, "second-factor-removed"), "/account")
}

fn remove_other(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    visit.registry().remove_second_factor(&visit.actor, id, "")?;
    visit.done(t!(visit, "second-factor-removed"), &format!("/users/{id}"))
}
