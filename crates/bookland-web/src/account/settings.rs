//! The registry's name and logo, whether its register is public, and who needs a second factor.

use std::io::Read;

use bookland_registry::accounts::MAX_LOGO_BYTES;
use maud::html;

use crate::kit::{Access, Result, Routes, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/settings", Access::Administrator, show, save);
    routes.post("/settings/logo", Access::Administrator, show, upload_logo).upload();
    routes.post("/settings/logo/remove", Access::Administrator, show, remove_logo);
}

fn show(visit: &Visit) -> Result {
    let (form, logo) = (visit.form("/settings"), visit.form("/settings/logo"));
    let hint = t!(visit, "settings-logo-hint", kilobytes = MAX_LOGO_BYTES / 1024);
    visit.page(t!(visit, "settings")).narrow().show(html! {
        section.card {
            h2 { (t!(visit, "settings-general")) }
            (form.wrap(html! {
                (form.text("name", "name").value(visit.site_name()).hint("settings-name-hint").tracked())
                (form.checkbox("register_open", "settings-register", visit.site.register_open)
                    .hint("settings-register-hint").tracked())
                (form.checkbox("staff_need_second_factor", "settings-second-factor", visit.registry().staff_need_second_factor(&visit.actor)?)
                    .hint("settings-second-factor-hint").tracked())
                (form.submit("save"))
            }))
        }
        section.card {
            h2 { (t!(visit, "settings-logo")) }
            @if let Some(version) = visit.site.logo_version {
                div.actions {
                    img src={"/logo?v=" (version)} height="64" alt=(t!(visit, "settings-logo-current"));
                    (visit.form("/settings/logo/remove").button("settings-logo-remove", "quiet"))
                }
            }
            (logo.wrap(html! {
                (logo.file("settings-logo-file").hint_text(hint))
                (logo.submit("settings-logo-submit"))
            }))
        }
    })
}

pub(super) fn apply(visit: &Visit, name: Option<&str>, register_open: Option<bool>) -> Result<()> {
    if let Some(name) = name.filter(|name| *name != visit.site_name()) {
        visit.registry().rename(&visit.actor, name)?;
    }
    let open = register_open.unwrap_or(visit.site.register_open);
    Ok(visit.registry().open_register(&visit.actor, open)?)
}

fn save(visit: &Visit) -> Result {
    let name = visit.changed("name").then(|| visit.value("name"));
    apply(visit, name, visit.changed("register_open").then(|| visit.flag("register_open")))?;
    if visit.changed("staff_need_second_factor") {
        visit
            .registry()
            .require_second_factor(&visit.actor, visit.flag("staff_need_second_factor"))?;
    }
    visit.done(t!(visit, "saved"), "/settings")
}

pub(super) fn set_logo(visit: &Visit) -> Result<()> {
    let mut image = Vec::new();
    visit.upload()?.open()?.take(MAX_LOGO_BYTES as u64 + 1).read_to_end(&mut image)?;
    Ok(visit.registry().set_logo(&visit.actor, Some(&image))?)
}

fn upload_logo(visit: &Visit) -> Result {
    set_logo(visit)?;
    visit.done(t!(visit, "saved"), "/settings")
}

fn remove_logo(visit: &Visit) -> Result {
    visit.registry().set_logo(&visit.actor, None)?;
    visit.done(t!(visit, "saved"), "/settings")
}
