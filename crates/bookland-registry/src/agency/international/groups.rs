//! Registration groups, their agencies and their rules, and the range data that publishes them.

use bookland_id::ranges::{GroupPrefix, RangeMessage, Rule, RuleSet};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::rules::{LengthRule, in_the_way, overlaid};
use crate::actor::Need;
use crate::db::{Json, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::profile::require_agency;
use crate::settings::{self, Setting};
use crate::{Actor, Error, Registry, Result, text, version};

/// A registration group; or 978 or 979 itself, whose rules give the lengths of groups.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Group {
    pub prefix: GroupPrefix,
    pub agency: String,
    pub rules: Vec<LengthRule>,
    pub version: u64,
}

/// Makes a group, or changes one.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupChange {
    pub prefix: GroupPrefix,
    /// Needed for a new group.
    pub agency: Option<String>,
    /// Rules to add to those that it has.
    #[serde(default)]
    pub rules: Vec<LengthRule>,
    /// Lets a rule change a length that is assigned, which moves the hyphens of ISBNs in use.
    #[serde(default)]
    pub resplit: bool,
    pub version: Option<u64>,
}

/// What the published range data says of itself.
#[derive(Serialize, Deserialize)]
struct Edition {
    source: String,
    serial: String,
    date: String,
}

impl Setting for Edition {
    const NAME: &str = "range-message";
}

impl Group {
    fn unassigned(prefix: GroupPrefix, agency: String) -> Self {
        let rules = Rule::new(0, 9_999_999, 0).map(LengthRule).into_iter().collect();
        Self { prefix, agency, rules, version: 0 }
    }
}

fn all(tx: &Tx) -> Result<Vec<Group>> {
    let sql = "SELECT prefix, agency, rules, version FROM registration_groups ORDER BY prefix";
    let read = tx.rows(sql, &[])?.into_iter().map(|mut row| {
        let prefix = row.take::<String>()?.parse().map_err(Error::storage)?;
        let (agency, Json(rules)) = (row.take()?, row.take()?);
        Ok(Group { prefix, agency, rules, version: row.take()? })
    });
    read.collect()
}

fn store(tx: &Tx, group: &Group) -> Result<()> {
    tx.execute(
        "INSERT INTO registration_groups (prefix, agency, rules, version) VALUES ($1, $2, $3, $4)
         ON CONFLICT (prefix) DO UPDATE
         SET agency = excluded.agency, rules = excluded.rules, version = excluded.version",
        &[&group.prefix.to_string(), &group.agency, &Json(&group.rules), &group.version],
    )
    .map(drop)
}

fn message(tx: &Tx) -> Result<RangeMessage> {
    let Edition { source, serial, date } = settings::get(tx)?.ok_or_else(|| {
        refusal!(NotFound, "no-groups", "this registry keeps no groups; load some, or make one")
    })?;
    let sets = all(tx)?.into_iter().map(|Group { prefix, agency, rules, .. }| {
        RuleSet::new(prefix, agency, rules.into_iter().map(|rule| rule.0).collect())
    });
    let mut message = RangeMessage::default();
    (message.source, message.serial, message.date) = (source, serial, date);
    (message.prefixes, message.groups) = sets.partition(|set| set.prefix.group_len() == 0);
    Ok(message)
}

fn validate(message: &RangeMessage) -> Result<()> {
    message.validate().map_err(|cause| {
        refusal!(Invalid, "rules-unsound", "the rules would not be sound: {cause}", cause = cause)
    })
}

/// Gives a new group its place in the rules of 978 or 979.
fn make_room(tx: &Tx, groups: &[Group], new: GroupPrefix) -> Result<()> {
    let text = new.to_string();
    let (Some(block), Some((top, element))) = (new.block(), text.split_once('-')) else {
        return Err(refusal!(Invalid, "not-a-group", "{group} cannot be a group", group = new));
    };
    let overlaps = |it: &&Group| it.prefix.block().is_some_and(|other| other.overlaps(block));
    if let Some(other) = groups.iter().filter(|it| it.prefix.group_len() > 0).find(overlaps) {
        return Err(refusal!(
            Conflict,
            "group-overlaps",
            "{group} overlaps {other}, the group of {agency}",
            group = new,
            other = other.prefix,
            agency = other.agency
        ));
    }
    let top = top.parse().map_err(Error::storage)?;
    let LengthRule(place) = element.parse().map_err(Error::storage)?;
    let top = match groups.iter().find(|group| group.prefix == top) {
        Some(top) => top.clone(),
        None => Group::unassigned(top, without_markup(&require_agency(tx)?.name)),
    };
    if let Some(LengthRule(old)) = in_the_way(&top.rules, place) {
        return Err(refusal!(
            Conflict,
            "group-length",
            "{group} lies where the rules of {prefix} give groups of {length} digits",
            group = new,
            prefix = top.prefix,
            length = old.length()
        ));
    }
    store(tx, &Group { rules: overlaid(&top.rules, place), version: top.version + 1, ..top })
}

fn new_edition(tx: &Tx) -> Result<Edition> {
    let random = || getrandom::u64().map_err(Error::storage);
    Ok(Edition {
        source: without_markup(&require_agency(tx)?.name),
        serial: format!("{:016x}{:016x}", random()?, random()?),
        date: tx.now().strftime("%a, %-d %b %Y %H:%M:%S UTC").to_string(),
    })
}

/// A name that XML need not escape, since some programs that load range data stop at an entity.
fn without_markup(name: &str) -> String {
    if !name.contains(['&', '"', '<', '>']) {
        return name.to_owned();
    }
    let name = name.replace('&', " and ").replace('"', "'").replace('<', "(").replace('>', ")");
    bookland_record::tidy(&name)
}

fn change(tx: &Tx, actor: &Actor, wanted: &GroupChange) -> Result<Group> {
    let groups = all(tx)?;
    let before = groups.iter().find(|group| group.prefix == wanted.prefix);
    version::require(before.map_or(0, |group| group.version), wanted.version)?;
    let agency = wanted.agency.as_deref().map(without_markup);
    let agency = agency.or_else(|| before.map(|group| group.agency.clone()));
    let agency = text::line("agency", &agency.unwrap_or_default())?;
    let mut group = match before {
        Some(before) => Group { agency, ..before.clone() },
        None => {
            make_room(tx, &groups, wanted.prefix).map_err(|error| error.at("prefix"))?;
            Group::unassigned(wanted.prefix, agency)
        }
    };
    for &LengthRule(rule) in &wanted.rules {
        if let Some(old) = in_the_way(&group.rules, rule).filter(|_| !wanted.resplit) {
            let refusal = refusal!(
                Conflict,
                "rule-overlaps",
                "the rule {rule} overlaps the elements {old} of {group}, which may be in use; \
                 confirm that they are to be split anew",
                rule = LengthRule(rule),
                old = old.elements().unwrap_or_default(),
                group = group.prefix
            );
            return Err(refusal.at("rules"));
        }
        group.rules = overlaid(&group.rules, rule);
    }
    if Some(&group) == before {
        return Ok(group);
    }
    group.version += 1;
    store(tx, &group)?;
    settings::put(tx, actor, &new_edition(tx)?)?;
    validate(&message(tx)?).map_err(|error| error.at("rules"))?;
    let event = Change::new(Action::new("group-changed"), Subject::row("group", 0));
    event.before(&before).after(&group).record(tx, actor)?;
    Ok(group)
}

impl Registry {
    /// The groups that this registry keeps, in order. They are public.
    pub fn groups(&self) -> Result<Vec<Group>> {
        self.db.read(all)
    }

    /// The groups as range data, ready to be written as `RangeMessage.xml`.
    pub fn range_message(&self) -> Result<RangeMessage> {
        self.db.read(message)
    }

    /// Starts from published range data. Groups that are kept already go only with `replace`.
    pub fn load_groups(
        &self,
        actor: &Actor,
        loaded: &RangeMessage,
        replace: bool,
    ) -> Result<usize> {
        actor.require(Need::Administer)?;
        validate(loaded)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let before = all(tx)?;
            if !before.is_empty() && !replace {
                return Err(refusal!(
                    Conflict,
                    "groups-kept",
                    "this registry keeps groups already; confirm that they are to be replaced"
                ));
            }
            tx.execute("DELETE FROM registration_groups", &[])?;
            let version = before.iter().map(|group| group.version).max().unwrap_or(0) + 1;
            for RuleSet { prefix, agency, rules, .. } in loaded.rule_sets().cloned() {
                let rules = rules.into_iter().map(LengthRule).collect();
                store(tx, &Group { prefix, agency: without_markup(&agency), rules, version })?;
            }
            let [source, serial, date] =
                [&loaded.source, &loaded.serial, &loaded.date].map(|text| without_markup(text));
            settings::put(tx, actor, &Edition { source, serial, date })?;
            let event = Change::new(Action::new("groups-loaded"), Subject::row("group", 0));
            event.before(&before).after(&all(tx)?).record(tx, actor)?;
            Ok(loaded.groups.len())
        })
    }

    /// Makes or changes a group, and dates the range data anew.
    pub fn change_group(&self, actor: &Actor, wanted: &GroupChange) -> Result<Group> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| require_agency(tx).and_then(|_| change(tx, actor, wanted)))
    }
}
