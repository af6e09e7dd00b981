//! What a registrant says once for all of its products.

use std::collections::HashMap;

use bookland_record::{Currency, Product, Record, Right};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::actor::Need;
use crate::db::{Json, Tx};
use crate::history::{Action, Change, Subject};
use crate::registrants::{self, registrant_meant};
use crate::{Actor, Entry, RegistrantId, Registry, Result, mail, text};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = TradeTerms)]
#[non_exhaustive]
pub struct Terms {
    /// Whom the trade orders from, where a record names nobody.
    pub supplier: Option<String>,
    /// Where a product may be sold, where its record does not say.
    pub territory: Option<Right>,
    /// The currency of a price that is typed without one.
    pub currency: Option<Currency>,
    /// Where recipients can write back. Crossref sends its report there.
    pub email: Option<String>,
    /// Whether the public register shows prices, sales rights and supply.
    pub public: bool,
}

impl Terms {
    /// Adds the usual supplier and territory where the product has none.
    pub(crate) fn complete(&self, product: &mut Product) {
        if product.supplier.is_empty() {
            product.supplier = self.supplier.clone().unwrap_or_default();
        }
        if product.rights.is_empty() {
            product.rights.extend(self.territory.clone());
        }
    }

    /// Takes out of `incoming` what an export only added to `held`, so that it goes on following these terms.
    pub(crate) fn strip(&self, incoming: &mut Product, held: &Product) {
        if held.supplier.is_empty() && self.supplier.as_ref() == Some(&incoming.supplier) {
            incoming.supplier.clear();
        }
        if held.rights.is_empty() && incoming.rights == self.territory.as_slice() {
            incoming.rights.clear();
        }
    }
}

pub(crate) fn of(tx: &Tx, registrant: Option<RegistrantId>) -> Result<Terms> {
    let sql = "SELECT document FROM trade_terms WHERE registrant_id = $1";
    Ok(tx.value::<Option<_>>(sql, &[&registrant])?.map(|Json(terms)| terms).unwrap_or_default())
}

/// Gives the usual currency to the prices that have none.
pub(crate) fn settle_prices(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    product: &mut Product,
) -> Result<()> {
    let mut bare = product.prices.iter_mut().filter(|it| it.lacks_currency()).peekable();
    if bare.peek().is_some() {
        let usual = of(tx, registrant)?.currency;
        bare.for_each(|price| price.currency = usual);
    }
    Ok(())
}

/// The terms of each registrant that is met, read once.
#[derive(Default)]
pub(crate) struct Known(HashMap<Option<RegistrantId>, Terms>);

impl Known {
    pub(crate) fn of(&mut self, tx: &Tx, registrant: Option<RegistrantId>) -> Result<&Terms> {
        use std::collections::hash_map::Entry::{Occupied, Vacant};
        Ok(match self.0.entry(registrant) {
            Occupied(known) => known.into_mut(),
            Vacant(place) => place.insert(of(tx, registrant)?),
        })
    }

    /// The entry's record with its registrant's terms. Another publisher's title is sold on its own.
    pub(crate) fn complete<'e>(
        &mut self,
        tx: &Tx,
        entry: &'e mut Entry,
    ) -> Result<Option<&'e mut Record>> {
        let Some(record) = &mut entry.record else { return Ok(None) };
        if !entry.outside {
            self.of(tx, entry.registrant)?.complete(&mut record.product);
        }
        Ok(Some(record))
    }
}

impl Registry {
    pub fn terms(&self, actor: &Actor, registrant: Option<RegistrantId>) -> Result<Terms> {
        self.db.read(|tx| {
            let registrant = registrant_meant(tx, actor, registrant)?;
            actor.require(Need::Read(Some(registrant)))?;
            of(tx, Some(registrants::holder(tx, registrant)?.id))
        })
    }

    /// Replaces the terms, and gives them as they are stored.
    pub fn set_terms(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
        terms: &Terms,
    ) -> Result<Terms> {
        let supplier = text::optional_line("supplier", terms.supplier.as_deref())?;
        let email = text::optional_line("email", terms.email.as_deref())?;
        let email = email.map(|address| mail::email("email", &address)).transpose()?;
        let after = Terms { supplier, email, ..terms.clone() };
        self.db.write(|tx| {
            let registrant = registrant_meant(tx, actor, registrant)?;
            actor.require(Need::Manage(Some(registrant)))?;
            let before = of(tx, Some(registrants::holder(tx, registrant)?.id))?;
            if before == after {
                return Ok(before);
            }
            tx.execute(
                "INSERT INTO trade_terms (registrant_id, document) VALUES ($1, $2)
                 ON CONFLICT (registrant_id) DO UPDATE SET document = excluded.document",
                &[&registrant, &Json(&after)],
            )?;
            let sent = |it: &Terms| (it.supplier.clone(), it.territory.clone());
            // An export of what has changed must carry these records again.
            if sent(&before) != sent(&after) {
                tx.execute(
                    "UPDATE numbers SET changed_at = $2
                     WHERE registrant_id = $1 AND state = 'assigned' AND product_id IS NOT NULL",
                    &[&registrant, &tx.now()],
                )?;
            }
            Change::new(Action::new("terms-changed"), Subject::row("registrant", registrant.0))
                .of(registrant)
                .before(&before)
                .after(&after)
                .record(tx, actor)?;
            Ok(after.clone())
        })
    }
}
