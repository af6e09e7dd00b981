//! Registration groups, and the directory of agencies' files.

use bookland_registry::agency::{
    Claim, DirectoryLoad, DirectorySource, DoubleClaim, Group, GroupChange, LengthRule,
};
use serde::{Deserialize, Serialize};

use super::shape::{Json, shapes};
use super::{one, whole};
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
        .lists(|visit| whole(visit.registry().groups()));
    routes.api("POST /api/v1/groups", Staff, "addGroup", "Make a group").created().takes(
        |visit, Json::<NewGroup>(new)| {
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
        .choice("replace", "Drop the groups that are kept already.", &["true", "false"])
        .upload()
        .gives(|visit| Ok(Json(GroupsLoaded { groups: groups::load_upload(visit)? })));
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
        .takes(|visit, Json::<GroupEdit>(GroupEdit { agency, rules, resplit })| {
            let (prefix, version) = (groups::group(visit)?.prefix, Some(visit.version()?));
            let change = GroupChange { prefix, agency, rules, resplit, version };
            tagged(visit, visit.registry().change_group(&visit.actor, &change)?)
        });
    routes
        .api(
            "GET /api/v1/directory",
            Applicant,
            "whose",
            "Say whose number this is, the narrowest claim first",
        )
        .needs("number", "An ISBN or ISMN in any spelling.")
        .lists(|visit| whole(visit.registry().whose(visit.required_number("number")?)));
    routes
        .api(
            "GET /api/v1/directory/conflicts",
            Staff,
            "listDoubleClaims",
            "List what is claimed twice",
        )
        .lists(|visit| whole(visit.registry().double_claims(&visit.actor)));
    routes
        .api(
            "GET /api/v1/directory/sources",
            Applicant,
            "listDirectorySources",
            "List whose files the directory holds",
        )
        .lists(|visit| whole(visit.registry().directory_sources()));
    routes
        .api(
            "PUT /api/v1/directory/sources/{source}",
            Staff,
            "loadDirectory",
            "Load an agency's Global Register file, in the place of its last",
        )
        .upload()
        .gives(|visit| {
            one(visit.registry().load_directory(
                &visit.actor,
                &visit.path::<String>("source")?,
                visit.upload()?.input()?,
            ))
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

fn tagged(visit: &Visit, group: Group) -> Result<Json<Group>> {
    visit.tag(group.version);
    Ok(Json(group))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NewGroup {
    prefix: bookland_id::ranges::GroupPrefix,
    agency: String,
    #[serde(default)]
    rules: Vec<LengthRule>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct GroupEdit {
    agency: Option<String>,
    rules: Vec<LengthRule>,
    resplit: bool,
}

#[derive(Serialize)]
struct GroupsLoaded {
    groups: usize,
}

shapes! {
    Group as "Group" { prefix, agency, rules, version }
    NewGroup as "NewGroup" [strict] { prefix, agency, rules [optional] }
    GroupEdit as "GroupChange" [defaults strict] {
        agency,
        /// Rules to add to those that it has.
        rules,
        /// Lets a rule change a length that is assigned, which moves the hyphens of ISBNs in use.
        resplit
    }
    GroupsLoaded as "GroupsLoaded" { groups }
    /// What one agency's file says of one prefix or single number.
    Claim as "Claim" { prefix, source, kind, name, active, former_names, country, website, reference }
    DoubleClaim as "DoubleClaim" { first, second }
    DirectorySource as "DirectorySource" { source, claims, loaded_at }
    DirectoryLoad as "DirectoryLoad" {
        source, claims,
        /// The rows that were left out.
        faults
    }
}
