//! Colleagues, and for an agency every account.

use bookland_registry::accounts::{Link, NewUser, User, UserChange, UserState};
use bookland_registry::mail::NoticeState;
use bookland_registry::{RegistrantId, Role};
use maud::{Markup, html};

use crate::kit::{Access, Choice, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/users", Access::SignedIn, list);
    routes.form("/users/new", Access::Owner, invitation, invite).once();
    routes.form("/users/{id}", Access::Owner, show, change);
    routes.post("/users/{id}/access", Access::Owner, show, set_access);
    routes.post("/users/{id}/link", Access::Owner, show, renew_link).once();
}

pub(super) fn heading(visit: &Visit) -> &'static str {
    if visit.can(Access::Staff) { "users" } else { "colleagues" }
}

pub(super) fn role_name(visit: &Visit, role: Role) -> String {
    t!(visit, &format!("role-{role}"))
}

fn state(visit: &Visit, user: &User) -> Markup {
    let tone = match user.state {
        UserState::Active => Tone::Good,
        UserState::Invited => Tone::Info,
        _ => Tone::Neutral,
    };
    ui::badge(tone, &t!(visit, &format!("user-{}", user.state)))
}

pub(super) fn facts(visit: &Visit, user: &User) -> Vec<(&'static str, Markup)> {
    vec![
        ("email", html! { (user.email) }),
        ("role", html! { (role_name(visit, user.role)) }),
        ("publisher", html! { (user.registrant_name.as_deref().unwrap_or_default()) }),
        ("user-since", ui::day(user.added_at)),
    ]
}

fn list(visit: &Visit) -> Result {
    let (registrant, search) = (visit.optional("registrant")?, visit.value("q"));
    let users = visit.registry().users(&visit.actor, registrant, search, visit.paging()?)?;
    let rows = users.items.iter().map(|user| {
        let employer = user.registrant_name.as_ref().filter(|_| visit.can(Access::Staff));
        vec![
            html! {
                @if user.is_managed_by(&visit.actor) || user.shared && visit.can(Access::Owner) { a href={"/users/" (user.id)} { (user.name) } }
                @else { (user.name) }
            },
            html! { (user.email) },
            html! { (role_name(visit, user.role)) @if let Some(name) = employer { br; small { (name) } } },
            state(visit, user),
        ]
    });
    let mut page = visit.page(t!(visit, heading(visit)));
    if visit.can(Access::Owner) {
        let new = address("/users/new", &[("registrant", visit.value("registrant"))]);
        page = page.actions(html! { a.button href=(new) { (t!(visit, "user-invite")) } });
    }
    let form = visit.query_form("/users");
    page.show(html! {
        @if visit.can(Access::Staff) {
            (form.wrap(html! { div.row {
                @if let Some(id) = registrant { (form.hidden("registrant", id)) }
                (form.search("q", "users-search"))
                button.quiet { (t!(visit, "search")) }
            } }))
        }
        @if users.items.is_empty() {
            (ui::empty(&t!(visit, "users-none"), html! {}))
        } @else {
            (ui::table(visit, &["name", "email", "role", "state"], rows.collect()))
        }
        (visit.pager(users.next))
    })
}

/// The roles that the visitor can give to someone who works for `registrant`, or for the agency.
fn roles(visit: &Visit, registrant: Option<RegistrantId>) -> Vec<Choice> {
    let fits = |role: &&Role| match role {
        Role::Editor | Role::Owner => !visit.is_agency() || registrant.is_some(),
        Role::Staff if !visit.is_agency() => false,
        _ => visit.can(Access::Administrator) && (!visit.is_agency() || registrant.is_none()),
    };
    let choice = |role: &Role| {
        Choice::new(role, role_name(visit, *role)).hint(t!(visit, &format!("role-{role}-hint")))
    };
    Role::ALL.iter().filter(fits).map(choice).collect()
}

fn invitation(visit: &Visit) -> Result {
    let registrant = visit.optional("registrant")?.or(visit.actor.registrant());
    let for_agency = visit.is_agency() && registrant.is_none();
    let (form, roles) = (visit.own_form(), roles(visit, registrant));
    let page = visit.page(t!(visit, "user-invite")).lead(t!(visit, "user-invite-lead"));
    page.back("/users", t!(visit, heading(visit))).narrow().show(html! {
        @if for_agency { (ui::notice(Tone::Info, t!(visit, "user-invite-publisher-hint"))) }
        @if !roles.is_empty() {
            (form.wrap(html! {
                (form.text("name", "name").autocomplete("off"))
                (form.email("email", "email").autocomplete("off"))
                (form.radios("role", "role", roles).value(if for_agency { Role::Staff } else { Role::Editor }))
                (form.submit("user-invite-submit"))
            }))
        }
    })
}

fn invite(visit: &Visit) -> Result {
    let (name, email) = (visit.required::<String>("name"), visit.required::<String>("email"));
    let mut new = NewUser::new(&email?, &name?, visit.required("role")?);
    new.registrant = visit.optional("registrant")?;
    show_link(visit, &visit.registry().invite(&visit.actor, &new)?)
}

fn show_link(visit: &Visit, link: &Link) -> Result {
    let lead = match visit.app.options.mailer {
        Some(_) => t!(visit, "user-link-mailed", email = &link.user.email),
        None => t!(visit, "user-link-unmailed"),
    };
    let page = visit.page(t!(visit, "user-link", name = &link.user.name)).lead(lead);
    page.back("/users", t!(visit, heading(visit))).narrow().show(html! {
        @if link.is_offer { (ui::notice(Tone::Info, t!(visit, "user-link-offer"))) }
        div.card {
            p { (t!(visit, "user-link-expiry")) " " (ui::minute(link.expires_at)) "." }
            (ui::copyable(visit, "link", &visit.absolute(&link.path())))
        }
        a href={"/users/" (link.user.id)} { (t!(visit, "user-link-follow", name = &link.user.name)) }
    })
}

/// What has become of the mail that invites someone.
fn invitation_mail(visit: &Visit, user: &User) -> Result<Markup> {
    let Some(notice) = visit.registry().invitation(&visit.actor, user.id)? else {
        return Ok(html! {});
    };
    let (tone, id) = match (notice.state, &notice.error) {
        (NoticeState::Sent, _) => (Tone::Good, "invitation-sent"),
        (NoticeState::Failed, _) => (Tone::Bad, "invitation-refused"),
        (NoticeState::Waiting, Some(_)) => (Tone::Warn, "invitation-delayed"),
        (NoticeState::Waiting, None) if visit.app.options.mailer.is_some() => {
            (Tone::Info, "invitation-waiting")
        }
        _ => (Tone::Info, "invitation-unmailed"),
    };
    Ok(ui::notice(
        tone,
        t!(visit, id, email = &user.email, cause = notice.error.unwrap_or_default()),
    ))
}

pub(super) fn show(visit: &Visit) -> Result {
    let user = visit.registry().user(&visit.actor, visit.path("id")?)?;
    let memberships = html! { @if user.shared { (super::memberships::forms(visit, &user)?) } };
    if user.shared && !user.is_managed_by(&visit.actor) {
        let page = visit.page(&user.name).lead(user.email.clone()).actions(state(visit, &user));
        return page.back("/users", t!(visit, heading(visit))).narrow().show(memberships);
    }
    let tokens = visit.registry().tokens(&visit.actor, user.id, visit.paging()?)?;
    let here = format!("/users/{}", user.id);
    let (form, access) = (visit.form(&here), visit.form(&format!("{here}/access")));
    let link = visit.form(&format!("{here}/link"));
    let (is_own, is_administrator) =
        (visit.user()?.id == user.id, visit.can(Access::Administrator));
    let is_disabled = user.state == UserState::Disabled;
    let page = visit.page(&user.name).actions(state(visit, &user));
    page.back("/users", t!(visit, heading(visit))).narrow().show(html! {
        @if user.is_managed_by(&visit.actor) { (invitation_mail(visit, &user)?) }
        div.card { (form.wrap(html! {
            (form.text("name", "name").value(&user.name).autocomplete("off").tracked())
            @if is_administrator || user.state == UserState::Invited {
                (form.email("email", "email").value(&user.email).autocomplete("off").tracked())
            } @else {
                (ui::facts(visit, &[("email", html! { (user.email) })]))
            }
            @if !is_own && !user.shared { (form.radios("role", "role", roles(visit, user.registrant)).value(user.role).tracked()) }
            (form.submit("save"))
        })) }
        (memberships)
        @if !is_own {
            section.card {
                h2 { (t!(visit, "user-access")) }
                p.muted { (t!(visit, "user-access-hint")) }
                div.actions {
                    @if user.state == UserState::Invited { (link.button("user-link-invitation", "quiet")) }
                    @else if is_administrator && !is_disabled { (link.button("user-link-reset", "quiet")) }
                    (super::second_factor::reset_button(visit, user.id)?)
                    (access.wrap(html! {
                        (access.hidden("disabled", !is_disabled))
                        @if is_disabled { button { (t!(visit, "user-enable")) } }
                        @else { button.danger { (t!(visit, "user-disable")) } }
                    }))
                }
            }
        }
        @if !tokens.items.is_empty() {
            h2 { (t!(visit, "tokens")) }
            (super::tokens::table(visit, &tokens))
        }
    })
}

fn save(visit: &Visit, change: &UserChange) -> Result {
    let user = visit.registry().change_user(&visit.actor, visit.path("id")?, change)?;
    visit.done(t!(visit, "saved"), &format!("/users/{}", user.id))
}

fn change(visit: &Visit) -> Result {
    let mut change = UserChange::default();
    change.name = visit.changed("name").then(|| visit.value("name").to_owned());
    change.email = visit.optional("email")?.filter(|_| visit.changed("email"));
    change.role = visit.optional("role")?.filter(|_| visit.changed("role"));
    save(visit, &change)
}

fn set_access(visit: &Visit) -> Result {
    let mut change = UserChange::default();
    change.disabled = Some(visit.flag("disabled"));
    save(visit, &change)
}

fn renew_link(visit: &Visit) -> Result {
    show_link(visit, &visit.registry().renew_link(&visit.actor, visit.path("id")?)?)
}
