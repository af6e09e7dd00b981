//! What records still lack for each recipient.

use bookland_id::Number;
use bookland_record::{Recipient, Record, Want};
use serde::Serialize;
use utoipa::ToSchema;

use super::outbound::live_forms;
use crate::actor::{Need, registrant_listed};
use crate::catalogue::terms::Known;
use crate::catalogue::{entry_for, list};
use crate::{Actor, Filter, Page, Paging, Registry, Result};

/// How one record stands with one recipient.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Readiness {
    pub id: Number,
    pub display: String,
    pub title: String,
    pub form: Option<&'static str>,
    #[schema(value_type = String)]
    pub recipient: Recipient,
    pub ready: bool,
    /// What the recipient asks for, and the record lacks.
    #[schema(value_type = Vec<String>)]
    pub missing: Vec<Want>,
}

/// For each recipient, the forms of a title that it takes.
pub type Checklist = Vec<(Recipient, Vec<Readiness>)>;

impl Registry {
    /// The records that `filter` picks and `recipient` takes. A page may be short without being the last.
    pub fn ready(
        &self,
        actor: &Actor,
        recipient: Recipient,
        filter: &Filter,
        paging: Paging,
    ) -> Result<Page<Readiness>> {
        let filter =
            Filter { registrant: registrant_listed(actor, filter.registrant)?, ..filter.clone() };
        self.db.read(|tx| {
            let (page, mut terms) = (list::list_in(tx, &filter, paging)?, Known::default());
            let mut items = Vec::new();
            for entry in page.items.iter().filter(|it| it.record.is_some()) {
                let forms = live_forms(tx, entry, &mut terms)?;
                let own = forms.iter().find(|form| form.number == Some(entry.id));
                items.extend(own.and_then(|record| self.readiness(recipient, record, &forms)));
            }
            Ok(Page { items, next: page.next })
        })
    }

    /// How the title of `number` stands with every recipient.
    pub fn checklist(&self, actor: &Actor, number: Number) -> Result<Checklist> {
        let forms = self.db.read(|tx| {
            live_forms(tx, &entry_for(tx, actor, number, Need::Read)?, &mut Known::default())
        })?;
        let taken = |to| forms.iter().filter_map(|form| self.readiness(to, form, &forms)).collect();
        Ok(Recipient::ALL.iter().map(|&recipient| (recipient, taken(recipient))).collect())
    }

    fn readiness(
        &self,
        recipient: Recipient,
        record: &Record,
        forms: &[Record],
    ) -> Option<Readiness> {
        let id = record.number.filter(|_| recipient.concerns(record, forms))?;
        let missing = recipient.misses(record);
        Some(Readiness {
            id,
            display: id.hyphenated_with(self.ranges()).into(),
            title: record.title.title.clone(),
            form: record.product.named_form().map(|form| form.word()),
            recipient,
            ready: missing.is_empty(),
            missing,
        })
    }
}
