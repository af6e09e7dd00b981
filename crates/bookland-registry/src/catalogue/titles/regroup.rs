//! Joining titles and splitting a product off, which only a person does.

use std::collections::BTreeMap;

use bookland_id::{Number, Scheme};
use bookland_record::{Record, RelationKind, Title};

use crate::actor::Need;
use crate::catalogue::entry::of_title;
use crate::catalogue::sources::By;
use crate::catalogue::{Assigned, Entry, MAX_FORMS, entry_for, rules, store, twins};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::{Actor, Message, Registry, Result, State, TitleId, ledger, text};

/// A request to make several titles one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Join {
    /// A number of each title. Where the titles differ, the first one's words are kept.
    pub numbers: Vec<Number>,
    /// Why the others were wrong. With it, a change that needs a new number is let through.
    pub correction: Option<String>,
    /// Say what would change, and change nothing.
    pub dry_run: bool,
}

impl Registry {
    /// Gives every form of the joined title, and a warning for each field that changes.
    pub fn join_titles(&self, actor: &Actor, join: &Join) -> Result<Assigned> {
        let correction = text::optional_note("correction", join.correction.as_deref())?;
        let work = |tx: &Tx| join_in(tx, actor, &join.numbers, correction.as_deref());
        if join.dry_run { self.db.rehearse(work) } else { self.db.write(work) }
    }

    /// Gives a product a title of its own, which says the same for now.
    pub fn split_title(&self, actor: &Actor, number: Number) -> Result<Entry> {
        self.db.write(|tx| {
            let entry = entry_for(tx, actor, number, Need::Edit)?;
            entry.edit()?;
            set_apart(tx, actor, &[entry])?;
            entry_for(tx, actor, number, Need::Read)
        })
    }
}

/// One entry of each title, in the order given.
fn titles_named(tx: &Tx, actor: &Actor, numbers: &[Number]) -> Result<Vec<(TitleId, Entry)>> {
    if !(2..=MAX_FORMS).contains(&numbers.len()) {
        let refusal =
            refusal!(Invalid, "join-count", "give from 2 to {most} numbers", most = MAX_FORMS);
        return Err(refusal.at("numbers"));
    }
    let mut named: Vec<(TitleId, Entry)> = Vec::new();
    for &number in numbers {
        let entry = entry_for(tx, actor, number, Need::Edit)?;
        entry.edit()?;
        let kind = |it: &Entry| (it.registrant, it.id.scheme() == Scheme::Issn);
        if let Some((_, first)) = named.first().filter(|(_, first)| kind(first) != kind(&entry)) {
            let refusal = refusal!(
                Conflict,
                "not-joinable",
                "{number} cannot be a form of the same title as {first}: a title has one registrant, and is either a serial or not",
                number = entry.display,
                first = first.display
            );
            return Err(refusal.at("numbers"));
        }
        let is_new = |title: &TitleId| named.iter().all(|(known, _)| known != title);
        named.extend(entry.title_id.filter(is_new).map(|title| (title, entry)));
    }
    Ok(named)
}

fn join_in(
    tx: &Tx,
    actor: &Actor,
    numbers: &[Number],
    correction: Option<&str>,
) -> Result<Assigned> {
    let named = titles_named(tx, actor, numbers)?;
    let titles = named.iter().filter_map(|(_, entry)| Some(entry.record.as_ref()?.title.clone()));
    let title = titles.reduce(|kept, other| kept.completed_by(&other)).unwrap_or_default();
    let title = rules::checked(title.into(), &mut Vec::new())?.title;
    let embargoed = named.iter().any(|(_, entry)| entry.embargoed);
    let (kept, mut warnings) = (named[0].0, Vec::new());
    for (id, entry) in &named {
        let forms = of_title(tx, *id)?;
        if correction.is_none() {
            rules::check_forms(tx, &forms, &title)?;
        }
        warnings.extend(changes(entry, &title, embargoed));
        store::retitle(tx, actor, *id, &forms, &title, correction, By::Person)?;
        store::set_embargoed(tx, actor, *id, embargoed)?;
        if *id != kept {
            move_forms(tx, actor, &forms, kept, Action::JOINED)?;
            super::retire(tx, *id)?;
        }
    }
    let mut entries = of_title(tx, kept)?;
    entries.retain(|entry| entry.state == State::Assigned);
    warnings.extend(twins::within(tx, &entries));
    Ok(Assigned { entries, warnings })
}

fn changes(entry: &Entry, title: &Title, embargoed: bool) -> Vec<Message> {
    let before = Record::from(entry.record.clone().unwrap_or_default().title);
    let fields = before.changes_to(&title.clone().into()).into_iter().map(|it| match &*it.before {
        "" => message!(
            "title-gains",
            "the title of {number} gains {field}: “{after}”",
            number = entry.display,
            field = it.label,
            after = it.after
        ),
        before => message!(
            "title-changes",
            "the title of {number} changes in {field}, from “{before}” to “{after}”",
            number = entry.display,
            field = it.label,
            before = before,
            after = it.after
        ),
    });
    let hidden = (embargoed && !entry.embargoed).then(|| {
        message!(
            "title-embargoed",
            "the title of {number} comes under the other's embargo",
            number = entry.display
        )
    });
    fields.chain(hidden).collect()
}

/// Leaves these entries no title in common with any other.
pub(crate) fn set_apart(tx: &Tx, actor: &Actor, entries: &[Entry]) -> Result<()> {
    let mut by_title = BTreeMap::<TitleId, Vec<Entry>>::new();
    for entry in entries {
        by_title.entry(entry.rows()?.0).or_default().push(entry.clone());
    }
    for (title, leaving) in by_title {
        let forms = of_title(tx, title)?;
        if forms.len() == leaving.len() {
            continue;
        }
        let is_leaving = |number| leaving.iter().any(|entry| entry.id == number);
        // A link that a file gave would go on saying that they are one title.
        let parts = |one, other| {
            is_leaving(one) != is_leaving(other) && forms.iter().any(|it| it.id == other)
        };
        for form in &forms {
            let mut record = form.described()?.clone();
            let links = &mut record.product.relations;
            links.retain(|it| it.kind != RelationKind::OTHER_FORMAT || !parts(form.id, it.number));
            store::replace(tx, actor, form, &record, None)?;
        }
        let own = super::copy(tx, title, leaving[0].registrant)?;
        move_forms(tx, actor, &leaving, own, Action::SPLIT)?;
    }
    Ok(())
}

fn move_forms(tx: &Tx, actor: &Actor, forms: &[Entry], to: TitleId, action: Action) -> Result<()> {
    forms.iter().try_for_each(|entry| {
        let sql = "UPDATE products SET title_id = $2, version = version + 1 WHERE id = $1";
        tx.post(sql, &[&entry.rows()?.1, &to])?;
        ledger::touch(tx, entry.id)?;
        Change::new(action.clone(), entry.id).of(entry.registrant).record(tx, actor)
    })
}
