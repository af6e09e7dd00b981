//! Finding all that belongs to a registrant, or to an applicant who never became one.

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::accounts::{self, User};
use crate::agency::{Application, ApplicationId, Case, Details, Registrant, applications, cases};
use crate::db::{Tx, like};
use crate::registrants::{likeness, particulars};
use crate::{RegistrantId, Result, history};

/// Anything shorter would be found in other people's words by chance.
const SHORTEST_TRACE: usize = 6;

#[derive(Default)]
pub(super) struct Person {
    /// The registrant, and the entries that were merged into it.
    pub entries: Vec<Registrant>,
    pub applications: Vec<Application>,
    /// Applications from one of its addresses, under another name.
    pub neighbours: Vec<ApplicationId>,
    /// The accounts that work for nobody else.
    pub accounts: Vec<User>,
    pub shared_accounts: Vec<User>,
    /// The reports that it has made.
    pub cases: Vec<Case>,
    /// Every address that it has ever had and that nobody else has, in lower case.
    pub emails: BTreeSet<String>,
    /// The same for telephone numbers, streets and business ids.
    pub traces: BTreeSet<String>,
}

/// Ids for `IN (…)`. They are whole numbers, so they can stand in a statement.
pub(super) fn listed(ids: impl IntoIterator<Item = i64>) -> String {
    ids.into_iter().fold("-1".to_owned(), |list, id| format!("{list}, {id}"))
}

impl Person {
    pub(super) fn registrant(tx: &Tx, id: RegistrantId) -> Result<Self> {
        let registrant = particulars::load(tx, id)?;
        registrant.require_unmerged()?;
        let mut person = Self { entries: vec![registrant], ..Self::default() };
        for row in
            tx.rows(&format!("{} WHERE merged_into = $1 ORDER BY id", particulars::SELECT), &[&id])?
        {
            person.entries.push(Registrant::from_row(row)?);
        }
        person.applications =
            applications::select(tx, "WHERE registrant_id = $1 ORDER BY id", &[&id])?;
        (person.shared_accounts, person.accounts) =
            accounts::of_registrant(tx, id)?.into_iter().partition(|it| it.shared);
        person.adopt_applications(tx)?;
        person.gather(tx).map(|()| person)
    }

    /// Finds what it applied for before it was a registrant, or without signing in. An address
    /// alone does not show that, since agents and families share one.
    fn adopt_applications(&mut self, tx: &Tx) -> Result<()> {
        let (known, emails) = self.known(tx)?;
        let names = known.iter().flat_map(|it| [&it.name].into_iter().chain(&it.former_names));
        let names: BTreeSet<_> = names.map(|name| likeness::squeezed(name)).collect();
        for email in emails {
            let rest = "WHERE registrant_id IS NULL AND LOWER(document) LIKE $1 ESCAPE '!'";
            for found in applications::select(tx, rest, &[&like(&email)])? {
                match found.applicant.email().is_some_and(|own| own.to_lowercase() == email) {
                    true if names.contains(&likeness::squeezed(&found.applicant.name)) => {
                        self.applications.push(found)
                    }
                    true => self.neighbours.push(found.id),
                    false => {}
                }
            }
        }
        self.applications.sort_by_key(|it| it.id);
        Ok(())
    }

    pub(super) fn applicant(tx: &Tx, application: Application) -> Result<Self> {
        let mut person = Self { applications: vec![application], ..Self::default() };
        person.gather(tx).map(|()| person)
    }

    pub(super) fn registrant_ids(&self) -> String {
        listed(self.entries.iter().map(|it| it.id.0))
    }

    pub(super) fn application_ids(&self) -> String {
        listed(self.applications.iter().map(|it| it.id.0))
    }

    pub(super) fn account_ids(&self) -> String {
        listed(self.accounts.iter().map(|it| it.id.0))
    }

    /// What the history says of its entries and accounts, before and after each change.
    fn past(&self, tx: &Tx) -> Result<Vec<serde_json::Value>> {
        let subjects = self
            .entries
            .iter()
            .map(|it| it.id.into())
            .chain(self.accounts.iter().map(|it| it.id.into()));
        let mut past = Vec::new();
        for subject in subjects {
            past.extend(
                history::of_subject(tx, &subject)?
                    .into_iter()
                    .flat_map(|it| [it.before, it.after])
                    .flatten(),
            );
        }
        Ok(past)
    }

    /// Every state that its details have had, and all its email addresses.
    fn known(&self, tx: &Tx) -> Result<(Vec<Details>, BTreeSet<String>)> {
        let past = self.past(tx)?;
        let mut known: Vec<Details> =
            past.iter().filter_map(|it| Details::deserialize(it).ok()).collect();
        known.extend(self.entries.iter().map(|it| it.details.clone()));
        known.extend(
            self.applications
                .iter()
                .flat_map(|it| it.earlier_details.iter().chain([&it.applicant]))
                .cloned(),
        );
        let emails = known.iter().flat_map(|it| &it.contacts).filter_map(|it| it.email.as_deref());
        let emails = emails
            .chain(past.iter().filter_map(|it| it["email"].as_str()))
            .chain(self.accounts.iter().map(|it| &*it.email));
        let emails = emails.map(str::to_lowercase).collect();
        Ok((known, emails))
    }

    fn gather(&mut self, tx: &Tx) -> Result<()> {
        let (known, emails) = self.known(tx)?;
        let contacts = || known.iter().flat_map(|it| &it.contacts);
        let traces = contacts()
            .flat_map(|it| [&it.phone, &it.fax])
            .chain(known.iter().map(|it| &it.business_id))
            .flatten();
        let traces = traces
            .chain(known.iter().flat_map(|it| &it.address.street))
            .filter(|it| it.len() >= SHORTEST_TRACE);
        (self.emails, self.traces) =
            (self.own(tx, emails)?, self.own(tx, traces.cloned().collect())?);
        for email in &self.emails {
            let rest = "WHERE LOWER(email) = $1 OR LOWER(reporter) LIKE $2 ESCAPE '!'";
            self.cases.extend(cases::select(tx, rest, &[email, &like(&format!("<{email}>"))])?);
        }
        self.cases.sort_by_key(|it| it.id);
        self.cases.dedup();
        Ok(())
    }

    /// Leaves out what another registrant, account or applicant has too, such as an agent's address.
    fn own(&self, tx: &Tx, details: BTreeSet<String>) -> Result<BTreeSet<String>> {
        let sql = format!(
            "SELECT 1 FROM registrants WHERE id NOT IN ({}) AND LOWER(document) LIKE LOWER($1) ESCAPE '!'
             UNION ALL SELECT 1 FROM users WHERE id NOT IN ({}) AND folded_email = $2
             UNION ALL SELECT 1 FROM applications WHERE id NOT IN ({})
                 AND registrant_id IS NULL AND LOWER(document) LIKE LOWER($1) ESCAPE '!' LIMIT 1",
            self.registrant_ids(),
            self.account_ids(),
            self.application_ids()
        );
        let mut own = BTreeSet::new();
        for detail in details {
            let whole = serde_json::Value::from(&*detail).to_string();
            if tx.row(&sql, &[&like(&whole), &detail])?.is_none() {
                own.insert(detail);
            }
        }
        Ok(own)
    }
}
