//! How every page tells of a number that this registry has made void.

use bookland_id::Number;
use bookland_registry::Voided;
use maud::{Markup, html};

use crate::kit::{Result, Tone, Visit, t, ui};

pub(crate) fn look_up(visit: &Visit, number: Number) -> Result<Option<Voided>> {
    Ok(visit.registry().voided(&visit.actor, &[number])?.pop().flatten())
}

/// Nothing, unless the number is void.
pub(crate) fn notice(visit: &Visit, number: Number) -> Result<Markup> {
    Ok(look_up(visit, number)?.map(|voided| notice_of(visit, voided)).unwrap_or_default())
}

pub(crate) fn notice_of(visit: &Visit, voided: Voided) -> Markup {
    ui::notice(
        Tone::Bad,
        html! { (t!(visit, "register-void-notice")) " " (replacement(visit, voided)) },
    )
}

pub(crate) fn replacement(visit: &Visit, voided: Voided) -> Markup {
    html! { @if let Some(number) = voided.replacement { (t!(visit, "void-replaced-by")) " " (link(visit, number)) "." } }
}

/// A link to the fullest page on a number that this visitor can open.
pub(crate) fn link(visit: &Visit, number: Number) -> Markup {
    let is_own = visit.user.is_some() && visit.registry().entry(&visit.actor, number).is_ok();
    let path = match (is_own, visit.site.register_open) {
        (true, _) => "/numbers/",
        (false, true) => "/register/",
        (false, false) => "/check?value=",
    };
    html! { a href={(path) (number)} { (ui::number(visit, number)) } }
}

pub(crate) fn badge(visit: &Visit) -> Markup {
    ui::badge(Tone::Bad, &t!(visit, "register-void"))
}
