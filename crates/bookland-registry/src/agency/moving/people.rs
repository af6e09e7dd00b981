//! Whose row it is: a registrant that is known, or a new one.

use bookland_record::fold;

use super::reconcile::By;
use super::rows::{self, PrefixType};
use super::{Mover, prefixes};
use crate::agency::sheets::{Column, Line};
use crate::agency::{Details, duplicates, parties};
use crate::error::refusal;
use crate::message::message;
use crate::registrants::particulars;
use crate::{Error, RegistrantId, RegistrantStatus, Result, blocks, registrants, text};

fn unknown_reference(reference: &str) -> Error {
    refusal!(
        NotFound,
        "unknown-reference",
        "no registrant has the reference “{reference}”",
        reference = reference
    )
}

/// `like` is the name of the registrant that may be meant.
fn unknown_name(details: &Details, like: Option<String>) -> Error {
    let advice = match like {
        Some(like) => message!(
            "did-you-mean",
            "did you mean “{like}”? If it really is another, add it to a list of registrants: a \
             file with names and no prefixes or numbers",
            like = like
        ),
        None => message!("add-to-list", "correct the name, or add it there"),
    };
    let refusal = refusal!(
        NotFound,
        "unknown-name",
        "“{name}” is not on the list of registrants; {advice}",
        name = with_reference(details),
        advice = advice
    );
    refusal.at("name")
}

/// What people write where they have no name to give, or under a list.
fn is_placeholder(folded: &str) -> bool {
    const WORDS: &str = "|ditto|same|same as above|as above|unknown|not known|none|n a|null|tbd|tbc|\
        free|spare|unused|unassigned|not assigned|vacant|available|reserved|total|grand total";
    let words = folded.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    WORDS.split('|').any(|it| it == folded || it == words && it.ends_with("total"))
}

fn with_reference(details: &Details) -> String {
    match &details.reference {
        Some(reference) => format!("{} ({reference})", details.name),
        None => details.name.clone(),
    }
}

impl<'a> Mover<'a, '_> {
    /// `None` for a row that names nobody, such as a shared block's.
    pub(super) fn holder(&mut self, line: &'a Line) -> Result<Option<RegistrantId>> {
        if rows::prefix_type(line)? == Some(PrefixType::Shared) && !rows::is_of_numbers(line) {
            return Ok(None);
        }
        let name = line.get(Column::Name);
        let Some(reference) = text::optional_line("reference", line.get(Column::Reference))? else {
            return match name {
                Some(name) => self.by_its_name(line, name).map(Some),
                None if rows::is_list(line) => self.add(line).map(Some),
                None => Ok(None),
            };
        };
        name.map_or(Ok(()), |name| self.match_references(name))?;
        if let Some(id) = self.roll.by_reference.get(&reference).copied() {
            name.map_or(Ok(()), |name| self.confirm(line, id, name))?;
            return self.reconcile(line, id, By::Reference).map(Some);
        }
        if let Some(id) = self.roll.doubtful.get(&reference) {
            let refusal = refusal!(
                Conflict,
                "ambiguous-reference",
                "{name} is known without a reference, and it cannot be told whether “{reference}” \
                 is its; give its prefix, business id or email address on the row that is",
                name = registrants::holder(self.tx, *id)?.name,
                reference = reference
            );
            return Err(refusal.at("reference"));
        }
        if name.is_none() && !rows::is_list(line) {
            return Err(unknown_reference(&reference).at("reference"));
        }
        self.add(line).map(Some)
    }

    /// A reference and a name must agree. The Global Register lists a former name as inactive.
    fn confirm(&mut self, line: &Line, id: RegistrantId, name: &str) -> Result<()> {
        let (indexes, folded) = ([&self.roll.by_name, &self.roll.by_former_name], fold(name));
        if indexes.iter().filter_map(|index| index.get(&folded)).any(|ids| ids.contains(&id)) {
            return Ok(());
        }
        let before = particulars::load_as_stated(self.tx, id)?;
        if !rows::is_inactive(line) || !line.layout.has(Column::PrefixType) {
            let refusal = refusal!(
                Conflict,
                "reference-taken",
                "this row's reference is {holder}'s, and not {name}'s",
                holder = before.details.name,
                name = name
            );
            return Err(refusal.at("reference"));
        }
        let mut details = before.details.clone();
        details.former_names.push(name.to_owned());
        self.revise(&before, particulars::checked_as_stated(self.tx, &details)?)
    }

    fn by_its_name(&mut self, line: &'a Line, name: &str) -> Result<RegistrantId> {
        let (folded, is_list) = (fold(name), rows::is_list(line));
        if !self.roll.by_name.contains_key(&folded) && is_placeholder(&folded) {
            let refusal = refusal!(
                Invalid,
                "not-a-name",
                "“{name}” is not taken for a registrant's name; write the holder's, delete the \
                 row, or give it a reference if that is its name",
                name = name
            );
            return Err(refusal.at("name"));
        }
        let mut ids = self.roll.by_name.get(&folded).cloned().unwrap_or_default();
        if ids.is_empty() {
            // A list's row is a registrant of its own, even if another on it once had its name.
            let former = self.roll.by_former_name.get(&folded).into_iter().flatten();
            ids.extend(former.filter(|id| !is_list || !self.roll.listed.contains(id)));
            ids.first().map_or(Ok(()), |id| self.require_former_holder(line, *id, name))?;
        }
        // A column headed "publisher" may as well hold references.
        let referred = self.roll.by_reference.get(name).copied().filter(|_| !is_list);
        ids.extend(referred);
        let is_code = !name.contains(char::is_alphabetic) && !self.roll.by_reference.is_empty();
        let refusal = match (ids.first(), ids.len()) {
            (Some(id), 1) if referred.is_some() => return self.reconcile(line, *id, By::Reference),
            (Some(id), 1) => return self.reconcile(line, *id, By::Name),
            (None, _) if is_code && !is_list && !self.roll.has_list => unknown_reference(name),
            (None, _) => return self.add(line),
            (_, count) => refusal!(
                Conflict,
                "ambiguous-name",
                "{count} registrants are called “{name}”; give the reference of the one meant",
                count = count,
                name = name
            ),
        };
        Err(refusal.at("name"))
    }

    /// A name that one firm has given up may be another's now. It means the first firm only beside
    /// a list on which it is nobody's, or on a row that gives that firm no further block.
    fn require_former_holder(&self, line: &Line, id: RegistrantId, name: &str) -> Result<()> {
        let mut is_news = false;
        for block in
            prefixes::read(line, self.group, self.tx.ranges(), &mut Vec::new()).unwrap_or_default()
        {
            is_news |=
                blocks::overlapping(self.tx, block)?.is_none_or(|it| it.registrant != Some(id));
        }
        if !rows::is_list(line) && (self.roll.listed.contains(&id) || !is_news) {
            return Ok(());
        }
        let refusal = refusal!(
            Conflict,
            "former-name",
            "“{name}” is a former name of {holder}; write that name if it is the same \
             registrant, and give this one a reference if it is another",
            name = name,
            holder = registrants::holder(self.tx, id)?.name
        );
        Err(refusal.at("name"))
    }

    /// Refuses a newcomer on the row of a block or a number, where it is more likely a slip.
    fn require_newcomer(&self, details: &Details, alike: &[RegistrantId]) -> Result<()> {
        let is_settled = |id: &&RegistrantId| {
            self.roll.listed.contains(id) || !self.tally.registrants.is_added(**id)
        };
        let meant = alike.iter().find(is_settled);
        let is_slip = match details.reference {
            Some(_) => self.roll.has_list && meant.is_some(),
            None => self.roll.has_list || meant.is_some(),
        };
        if !is_slip {
            return Ok(());
        }
        let meant = meant.map(|id| particulars::load(self.tx, *id)).transpose()?;
        let like = meant.map(|it| match details.reference {
            Some(_) => with_reference(&it.details),
            None => it.details.name,
        });
        Err(unknown_name(details, like))
    }

    fn add(&mut self, line: &'a Line) -> Result<RegistrantId> {
        let details = self.details(line, line.get(Column::Name).unwrap_or_default())?;
        let strong = duplicates::find_strong(self.tx, &details)?;
        let mut alike: Vec<_> = strong.iter().map(|it| it.registrant.id).collect();
        alike.extend(self.roll.close.find(&details.name));
        if !rows::is_list(line) {
            self.require_newcomer(&details, &alike)?;
        }
        for other in alike.iter().take(strong.len().max(1)) {
            let warning = message!(
                "possible-duplicate",
                "{name} is added, though it may be the same as {other}",
                name = details.name,
                other = registrants::holder(self.tx, *other)?.name
            );
            self.report.warnings.push(line.remark(Some(Column::Name), warning));
        }
        let id = particulars::insert(self.tx, self.actor, &details)?;
        self.roll.remember(id, &details);
        self.roll.listed.extend(rows::is_list(line).then_some(id));
        self.tally.registrants.added(id);
        self.note_statement(line, id, details);
        // Beside a number, a status is not known to be the registrant's.
        if !rows::is_of_numbers(line)
            && let Some(status) = self.detail(line, Column::Status, rows::status)
            && status != RegistrantStatus::Active
        {
            let added = particulars::load(self.tx, id)?;
            parties::set_status(self.tx, self.actor, &added, status, "as in the earlier register")?;
        }
        Ok(id)
    }
}
