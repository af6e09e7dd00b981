//! Changing a record: freely before publication, and by the manual's rules after it.

use bookland_id::Number;
use bookland_record::{Product, Record, Title};
use serde::Deserialize;

use super::terms;
use super::{Assigned, Entry, Twins, draw, entry, entry_for, rules, store, twins};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::message::message;
use crate::{Actor, Registry, Result, State, text};

/// A record as it should be.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Edit {
    /// A change here applies to every form of the title.
    pub title: Title,
    pub product: Product,
    /// For every form of the title. `None` leaves it as it is.
    pub embargoed: Option<bool>,
    /// The version that was read. If the record has changed since, the edit is refused.
    pub version: Option<u32>,
    /// Why the old record was wrong. With it, a change that needs a new number is let through.
    pub correction: Option<String>,
    /// What to do if it makes the product the same as another.
    #[serde(skip, default = "warn")]
    pub twins: Twins,
}

fn warn() -> Twins {
    Twins::Warn
}

impl Edit {
    pub fn new(title: Title, product: Product) -> Self {
        Self { title, product, embargoed: None, version: None, correction: None, twins: warn() }
    }
}

impl Entry {
    /// An edit that changes nothing yet, tied to this version.
    pub fn edit(&self) -> Result<Edit> {
        let Record { title, product, .. } = self.editable()?.clone();
        Ok(Edit { version: Some(self.version), ..Edit::new(title, product) })
    }

    pub(super) fn described(&self) -> Result<&Record> {
        self.record.as_ref().ok_or_else(|| {
            refusal!(
                Conflict,
                "no-record",
                "{number} has no title yet; assign it one by its number",
                number = self.display
            )
        })
    }

    fn editable(&self) -> Result<&Record> {
        match self.state {
            State::Assigned => self.described(),
            State::Void => Err(draw::already_used(self)),
        }
    }
}

impl Registry {
    /// Gives the edited entry first, then the title's other forms that changed with it.
    pub fn edit(&self, actor: &Actor, number: Number, edit: &Edit) -> Result<Assigned> {
        let correction = text::optional_note("correction", edit.correction.as_deref())?;
        self.db.write(|tx| {
            let entry = entry_for(tx, actor, number, Need::Edit)?;
            if edit.version.is_some_and(|version| version != entry.version) {
                return Err(refusal!(
                    Stale,
                    "record-changed",
                    "someone else has changed {number} since you read it; look at it again first",
                    number = entry.display
                ));
            }
            let (title, mut product) = (edit.title.clone(), edit.product.clone());
            terms::settle_prices(tx, entry.registrant, &mut product)?;
            let (before, mut warnings) = (&entry.editable()?.product, Vec::new());
            product.follow_status(before);
            let unsold = product.priced_without_rights();
            if !unsold.is_empty() && unsold != before.priced_without_rights() {
                warnings.push(message!(
                    "price-without-rights",
                    "it has a price in {countries}, where its sales rights do not let it be sold; change one or the other",
                    countries = unsold.join(", ")
                ));
            }
            let after = Record { number: Some(number), title, product };
            let after = rules::checked(after, &mut warnings)?;
            let is_retitled = entry.editable()?.title != after.title;
            let twin = twins::made_by_edit(tx, &entry, &after)?;
            revise(tx, actor, &entry, &after, correction.as_deref())?;
            edit.twins.meet(twin, &mut warnings)?;
            let title = entry.rows()?.0;
            let embargo = edit.embargoed.map(|on| store::set_embargoed(tx, actor, title, on));
            let is_for_all = embargo.transpose()? == Some(true) || is_retitled;
            let mut entries = entry::forms_of(tx, &entry)?;
            entries.retain(|it| it.id == number || is_for_all && it.state == State::Assigned);
            entries.sort_by_key(|it| it.id != number);
            Ok(Assigned { entries, warnings })
        })
    }
}

/// Replaces an entry's record, and so the title of all its forms, if the rules allow it or a correction's reason is given.
pub(crate) fn revise(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    after: &Record,
    correction: Option<&str>,
) -> Result<()> {
    let before = entry.editable()?;
    if before == after {
        return Ok(());
    }
    if after.title.title.is_empty() && !before.title.title.is_empty() {
        return Err(rules::title_needed());
    }
    if correction.is_none() {
        rules::check_revision(tx, before, after)?;
        if before.title != after.title {
            rules::check_other_forms(tx, entry, &after.title)?;
        }
        if before.check_eligible(entry.id.scheme()).is_ok() {
            rules::check_eligible(after, entry.id.scheme())?;
        }
    }
    store::replace(tx, actor, entry, after, correction)
}
