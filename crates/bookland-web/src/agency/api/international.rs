//! Registration groups, and the directory of agencies' files.

use bookland_registry::agency::{Group, GroupChange, LengthRule};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::agency::groups;
use crate::kit::Access::{Administrator, Applicant, Staff};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/groups",
            Applicant,
            "listGroups",
            "List the registration groups that this registry keeps",
        )
        .lists(|visit| visit.cut(visit.registry().groups()?));
    routes.api("POST /api/v1/groups", Staff, "addGroup", "Make a group").created().takes(
        |visit, new: NewGroup| {
            tagged(visit, groups::add_group(visit, new.prefix, new.agency, new.rules)?)
        },
    );
    routes
        .api(
            "GET /api/v1/groups/range-message",
            Applicant,
            "getRangeMessage",
            "Download the groups as RangeMessage.xml",
        )
        .sends(&["application/xml"], groups::publish);
    routes
        .api(
            "PUT /api/v1/groups/range-message",
            Administrator,
            "loadGroups",
            "Start from published range data",
        )
        .query::<groups::Loading>()
        .upload()
        .gives(|visit| Ok(GroupsLoaded { groups: groups::load_upload(visit)? }));
    routes
        .api("GET /api/v1/groups/{prefix}", Applicant, "getGroup", "Show a group")
        .gives(|visit| tagged(visit, groups::group(visit)?));
    routes
        .api(
            "PATCH /api/v1/groups/{prefix}",
            Staff,
            "changeGroup",
            "Rename a group's agency, or add rules",
        )
        .versioned()
        .takes(|visit, GroupEdit { agency, rules, resplit }: GroupEdit| {
            let (prefix, version) = (groups::group(visit)?.prefix, visit.version()?);
            let change = GroupChange { prefix, agency, rules, resplit, version };
            tagged(visit, visit.registry().change_group(&visit.actor, &change)?)
        });
    routes
        .api(
            "GET /api/v1/directory",
            Applicant,
            "listClaims",
            "Say whose number this is, the narrowest claim first",
        )
        .query::<ClaimQuery>()
        .lists(|visit| {
            let ClaimQuery { number } = visit.parameters()?;
            visit.cut(visit.registry().whose(visit.read_number("number", &number)?)?)
        });
    routes
        .api(
            "GET /api/v1/directory/conflicts",
            Staff,
            "listDoubleClaims",
            "List what is claimed twice",
        )
        .lists(|visit| visit.cut(visit.registry().double_claims(&visit.actor)?));
    routes
        .api(
            "GET /api/v1/directory/sources",
            Applicant,
            "listDirectorySources",
            "List whose files the directory holds",
        )
        .lists(|visit| visit.cut(visit.registry().directory_sources()?));
    routes
        .api(
            "PUT /api/v1/directory/sources/{source}",
            Staff,
            "loadDirectory",
            "Load an agency's Global Register file, in the place of its last",
        )
        .upload()
        .gives(|visit| {
            Ok(visit.registry().load_directory(
                &visit.actor,
                &visit.path::<String>("source")?,
                visit.upload()?.input()?,
            )?)
        });
    routes
        .api(
            "DELETE /api/v1/directory/sources/{source}",
            Staff,
            "unloadDirectory",
            "Take an agency's file out",
        )
        .does(|visit| {
            Ok(visit.registry().unload_directory(&visit.actor, &visit.path::<String>("source")?)?)
        });
}

#[derive(Deserialize, IntoParams)]
struct ClaimQuery {
    /// An ISBN or ISMN in any spelling.
    number: String,
}

fn tagged(visit: &Visit, group: Group) -> Result<Group> {
    visit.tag(group.version);
    Ok(group)
}

#[derive(Deserialize, ToSchema)]
struct NewGroup {
    prefix: bookland_id::ranges::GroupPrefix,
    agency: String,
    #[serde(default)]
    rules: Vec<LengthRule>,
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = GroupChange)]
struct GroupEdit {
    agency: Option<String>,
    /// Rules to add to those that it has.
    rules: Vec<LengthRule>,
    /// Lets a rule change a length that is assigned, which moves the hyphens of ISBNs in use.
    resplit: bool,
}

#[derive(Serialize, ToSchema)]
struct GroupsLoaded {
    groups: usize,
}
