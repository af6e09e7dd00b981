//! An account that works for several registrants.

use bookland_registry::accounts::User;
use bookland_registry::{RegistrantId, Role};
use maud::{Markup, html};

use super::sign_in::secret;
use super::users::role_name;
use crate::kit::{Access, Choice, Failure, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/join/{secret}", Access::SignedIn, offer, accept);
    routes.post("/account/registrant", Access::SignedIn, super::own::show, switch);
    routes.post("/users/{id}/memberships/{registrant}", Access::Owner, super::users::show, change);
}

fn offer(visit: &Visit) -> Result {
    let offered = visit.registry().offered_membership(&visit.actor, &secret(visit)?)?;
    let lead = t!(visit, "membership-join-lead", role = role_name(visit, offered.role));
    visit
        .page(t!(visit, "membership-join", name = offered.name))
        .lead(lead)
        .narrow()
        .show(visit.own_form().button("membership-join-submit", ""))
}

fn act_for(visit: &Visit, registrant: RegistrantId) -> Result {
    let session = visit.session().ok_or_else(Failure::forbidden)?;
    visit.registry().act_for(&visit.actor, &session, registrant)?;
    let all = visit.registry().memberships(&visit.actor, visit.user()?.id)?;
    let name = all.into_iter().find(|it| it.registrant == registrant).map(|it| it.name);
    visit.done(t!(visit, "acting-now", name = name.unwrap_or_default()), "/")
}

fn accept(visit: &Visit) -> Result {
    let session = visit.session().ok_or_else(Failure::forbidden)?;
    act_for(
        visit,
        visit.registry().accept_membership(&visit.actor, &session, &secret(visit)?)?.registrant,
    )
}

fn switch(visit: &Visit) -> Result {
    act_for(visit, visit.required("registrant")?)
}

pub(super) fn own_card(visit: &Visit) -> Result<Markup> {
    let all = visit.registry().memberships(&visit.actor, visit.user()?.id)?;
    Ok(html! { @if all.len() > 1 { section.card #memberships {
        h2 { (t!(visit, "memberships")) }
        ul.plain.entries { @for it in &all { li {
            span { bdi { (it.name) } " " small { (role_name(visit, it.role)) } }
            @if visit.actor.registrant() == Some(it.registrant) { (ui::badge(Tone::Good, &t!(visit, "acting-current"))) } @else {
                @let form = visit.form("/account/registrant");
                (form.wrap(html! { (form.hidden("registrant", it.registrant)) button.quiet { (t!(visit, "acting-switch", name = &it.name)) } }))
            }
        } } }
    } } })
}

/// A form for each registrant of a shared account: for staff all, and for an owner their own.
pub(super) fn forms(visit: &Visit, user: &User) -> Result<Markup> {
    let all: Vec<_> = match visit.can(Access::Staff) {
        true => visit
            .registry()
            .memberships(&visit.actor, user.id)?
            .into_iter()
            .map(|it| (it.registrant, it.name, it.role))
            .collect(),
        false => user
            .registrant
            .zip(user.registrant_name.clone())
            .map(|(id, name)| (id, name, user.role))
            .into_iter()
            .collect(),
    };
    let choices = || {
        let roles =
            [Role::Editor, Role::Owner].map(|role| Choice::new(role, role_name(visit, role)));
        roles.into_iter().chain([Choice::new("", t!(visit, "membership-end"))]).collect()
    };
    Ok(html! { section.card {
        h2 { (t!(visit, "memberships")) }
        p.muted { (t!(visit, "memberships-hint")) }
        @for (id, name, role) in all {
            @let form = visit.form(&format!("/users/{}/memberships/{id}", user.id));
            (form.wrap(html! { div.row {
                (form.select("role", "role", choices()).labelled(name).value(role))
                button.quiet { (t!(visit, "save")) }
            } }))
        }
    } })
}

fn change(visit: &Visit) -> Result {
    visit.registry().set_membership(
        &visit.actor,
        visit.path("id")?,
        visit.path("registrant")?,
        visit.optional("role")?,
    )?;
    visit.done(t!(visit, "saved"), "/users")
}
