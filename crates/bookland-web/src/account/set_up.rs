//! The one-time link at which a newcomer makes the first account.

use bookland_registry::accounts::{FirstAccount, Limit, Secret};
use bookland_registry::{Profile, RegistryKind};
use maud::html;

use crate::kit::{Access, Choice, Result, Routes, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/set-up/{secret}", Access::Always, show, submit).limit(Limit::SIGN_IN);
}

fn secret(visit: &Visit) -> Result<Secret> {
    let secret = Secret::from(visit.path::<String>("secret")?.as_str());
    visit.registry().check_set_up_link(&secret)?;
    Ok(secret)
}

fn show(visit: &Visit) -> Result {
    secret(visit)?;
    let form = visit.own_form();
    let kinds = RegistryKind::ALL.iter().map(|kind| {
        let label = format!("set-up-kind-{kind}");
        Choice::new(kind, t!(visit, &label)).hint(t!(visit, &format!("{label}-hint")))
    });
    let lead = match &visit.site.profile {
        Some(profile) => t!(visit, "set-up-lead-account", name = &profile.name),
        None => t!(visit, "set-up-lead"),
    };
    visit.page(t!(visit, "set-up")).lead(lead).narrow().show(form.wrap(html! {
        @if visit.site.profile.is_none() {
            section.card {
                h2 { (t!(visit, "set-up-registry")) }
                (form.radios("kind", "set-up-kind", kinds.collect()).value(RegistryKind::Publisher))
                (form.text("organisation", "set-up-organisation").autocomplete("organization"))
                (form.country("country").autocomplete("country"))
            }
        }
        section.card {
            h2 { (t!(visit, "set-up-account")) }
            (form.text("name", "your-name").autocomplete("name"))
            (form.email("email", "email").autocomplete("username"))
            (super::new_password(visit, &form, "password"))
        }
        (form.submit(if visit.site.profile.is_none() { "set-up-submit" } else { "password-choose-submit" }))
    }))
}

fn profile(visit: &Visit) -> Result<Profile> {
    let (kind, name) = (visit.required("kind"), visit.required("organisation"));
    let country = visit.required("country");
    Ok(Profile { kind: kind?, name: name?, country: country? })
}

fn submit(visit: &Visit) -> Result {
    let secret = secret(visit)?;
    let profile = visit.site.profile.is_none().then(|| profile(visit)).transpose();
    let (name, email) = (visit.required::<String>("name"), visit.required::<String>("email"));
    visit.required::<String>("password")?;
    let password = visit.raw("password");
    let first = FirstAccount { profile: profile?, name: &name?, email: &email?, password };
    visit.start_session(&visit.registry().use_set_up_link(&secret, &first)?);
    visit.done(t!(visit, "set-up-done"), "/")
}
