//! The international level: registration groups, and the range data that they make.

use axum::http::StatusCode;
use bookland_formats::ranges as range_data;
use bookland_id::ranges::GroupPrefix;
use bookland_registry::agency::{Group, GroupChange, LengthRule};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::{ranges, shown};
use crate::kit::ui::joined;
use crate::kit::{Access, Failure, Form, Reply, Result, Routes, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/groups", Access::Staff, list, add).once();
    routes.post("/groups/load", Access::Administrator, list, load).upload();
    routes.form("/groups/{prefix}", Access::Staff, show, change);
    routes.get("/RangeMessage.xml", Access::Applicant, publish);
}

fn rules(group: &Group) -> String {
    joined(group.rules.iter().filter_map(|rule| rule.elements()), ", ")
}

fn rule_fields(form: &Form) -> Markup {
    html! { (form.textarea("rules", "group-rules-add", 3).hint("group-rules-hint").optional()) }
}

fn list(visit: &Visit) -> Result {
    let groups = visit.registry().groups()?;
    let row = |it: &Group| {
        vec![
            html! { a.number href={"/groups/" (it.prefix)} { (it.prefix) } },
            html! { (it.agency) },
            html! { small { (rules(it)) } },
        ]
    };
    let publish = html! { @if !groups.is_empty() { (shown::quiet_button(visit, "/RangeMessage.xml", "groups-publish")) } };
    let page = visit.page(t!(visit, "groups")).lead(t!(visit, "groups-lead"));
    page.section("/ranges").actions(publish).show(html! {
        (ranges::tabs(visit, "groups"))
        (shown::folded_form(visit, "group-add", "/groups", |form| html! {
            (form.text("prefix", "group").hint("group-hint").short())
            (form.text("agency", "group-agency"))
            (rule_fields(form))
            (form.submit("save"))
        }))
        @if visit.can(Access::Administrator) {
            (shown::folded_form(visit, "groups-load", "/groups/load", |form| html! {
                (form.file("groups-file"))
                @if !groups.is_empty() { (form.checkbox("replace", "groups-replace", false)) }
                (form.submit("groups-load-submit"))
            }))
        }
        (shown::table_or(visit, "groups-none", &["group", "group-agency", "group-rules"], groups.iter().map(row).collect()))
    })
}

fn read_rules(visit: &Visit) -> Result<Vec<LengthRule>> {
    visit.pieces("rules", &[',', ' ', '\n', '\r'])
}

fn saved(visit: &Visit, group: &Group) -> Result {
    visit.done(t!(visit, "saved"), &format!("/groups/{}", group.prefix))
}

/// Refuses a group that exists, which the registry would take for a change to it.
pub(super) fn add_group(
    visit: &Visit,
    prefix: GroupPrefix,
    agency: String,
    rules: Vec<LengthRule>,
) -> Result<Group> {
    // Only a group that does not exist is at version 0.
    let version = Some(0);
    let change = GroupChange { prefix, agency: Some(agency), rules, resplit: false, version };
    visit.registry().change_group(&visit.actor, &change).map_err(|error| {
        match Failure::from(error) {
            failure if failure.status == StatusCode::PRECONDITION_FAILED => {
                Failure::new(StatusCode::CONFLICT, "group-exists").at("prefix")
            }
            failure => failure,
        }
    })
}

fn add(visit: &Visit) -> Result {
    let (prefix, agency, rules) =
        (visit.required("prefix"), visit.required("agency"), read_rules(visit));
    saved(visit, &add_group(visit, prefix?, agency?, rules?)?)
}

pub(super) fn group(visit: &Visit) -> Result<Group> {
    let prefix = visit.path("prefix")?;
    let mut groups = visit.registry().groups()?.into_iter();
    groups.find(|group| group.prefix == prefix).ok_or_else(Failure::not_found)
}

fn show(visit: &Visit) -> Result {
    let (group, form) = (group(visit)?, visit.own_form());
    let page = visit.page(group.prefix.to_string()).back("/groups", t!(visit, "groups"));
    page.section("/ranges").narrow().show(html! {
        (ui::facts(visit, &[("group-rules", shown::lines([rules(&group)]))]))
        (form.wrap(html! {
            (form.version(group.version))
            (form.text("agency", "group-agency").value(&group.agency))
            (rule_fields(&form))
            (form.checkbox("resplit", "group-resplit", false).hint("group-resplit-hint"))
            (form.submit("save"))
        }))
    })
}

fn change(visit: &Visit) -> Result {
    let (prefix, agency, version) = (group(visit)?.prefix, visit.given("agency"), visit.version()?);
    let change = GroupChange {
        prefix,
        agency,
        rules: read_rules(visit)?,
        resplit: visit.flag("resplit"),
        version,
    };
    saved(visit, &visit.registry().change_group(&visit.actor, &change)?)
}

/// Starts from the uploaded range data, and gives the count of its groups.
#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct Loading {
    /// Drop the groups that are kept already.
    replace: bool,
}

pub(super) fn load_upload(visit: &Visit) -> Result<usize> {
    let message = range_data::read(visit.upload()?.input()?)?;
    let Loading { replace } = visit.parameters()?;
    Ok(visit.registry().load_groups(&visit.actor, &message, replace)?)
}

fn load(visit: &Visit) -> Result {
    let count = load_upload(visit)?;
    visit.done(t!(visit, "groups-loaded", count = count), "/groups")
}

pub(super) fn publish(visit: &Visit) -> Result {
    let message = visit.registry().range_message()?;
    let reply = Reply::spooled("application/xml", |out| Ok(range_data::write(&message, out)?))?;
    Ok(reply.download("RangeMessage.xml"))
}
