//! Setting up, signing in, colleagues, tokens and settings.

mod api;
mod memberships;
mod own;
mod provider;
mod second_factor;
mod set_up;
mod settings;
mod sign_in;
mod tokens;
mod users;

use bookland_registry::accounts::MIN_PASSWORD_CHARS;
use maud::{Markup, Render};

use crate::kit::{Access, Form, Link, Routes, Visit, t};

pub(crate) fn routes(routes: &mut Routes) {
    set_up::routes(routes);
    sign_in::routes(routes);
    provider::routes(routes);
    second_factor::routes(routes);
    memberships::routes(routes);
    own::routes(routes);
    users::routes(routes);
    tokens::routes(routes);
    settings::routes(routes);
    api::routes(routes);
}

pub(crate) fn links(visit: &Visit) -> Vec<Link> {
    let own = (!visit.can(Access::Staff)).then_some(("/details", "own-details", Access::SignedIn));
    let links = [
        ("/users", users::heading(visit), Access::SignedIn),
        ("/tokens", "tokens", Access::SignedIn),
        ("/settings", "settings", Access::Administrator),
    ];
    own.into_iter().chain(links).collect()
}

fn new_password(visit: &Visit, form: &Form, label: &str) -> Markup {
    let hint = t!(visit, "password-hint", least = MIN_PASSWORD_CHARS);
    form.password("password", label).hint_text(hint).autocomplete("new-password").render()
}
