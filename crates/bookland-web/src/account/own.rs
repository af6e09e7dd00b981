//! One's own name and password.

use bookland_registry::accounts::UserChange;
use maud::html;

use crate::kit::{Access, Result, Routes, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/account", Access::SignedIn, show, rename);
    routes.post("/account/password", Access::SignedIn, show, change_password);
}

pub(super) fn show(visit: &Visit) -> Result {
    let user = visit.user()?;
    let (details, password) = (visit.form("/account"), visit.form("/account/password"));
    visit.page(t!(visit, "account")).narrow().show(html! {
        (super::memberships::own_card(visit)?)
        section.card {
            h2 { (t!(visit, "account-details")) }
            (ui::facts(visit, &super::users::facts(visit, user)))
            (details.wrap(html! {
                (details.text("name", "your-name").value(&user.name).autocomplete("name"))
                (details.submit("save"))
            }))
        }
        section.card {
            h2 { (t!(visit, "password")) }
            (password.wrap(html! {
                (password.password("current", "password-current").autocomplete("current-password"))
                (super::new_password(visit, &password, "password-new"))
                (password.submit("password-change"))
            }))
        }
        (super::second_factor::own_card(visit)?)
    })
}

fn rename(visit: &Visit) -> Result {
    let mut change = UserChange::default();
    change.name = Some(visit.required("name")?);
    visit.registry().change_user(&visit.actor, visit.user()?.id, &change)?;
    visit.done(t!(visit, "saved"), "/account")
}

fn change_password(visit: &Visit) -> Result {
    let (current, new) = (visit.raw("current"), visit.raw("password"));
    visit.start_session(&visit.registry().change_password(&visit.actor, current, new)?);
    visit.done(t!(visit, "password-saved"), "/account")
}
