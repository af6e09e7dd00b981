//! What the agency charges, and its invoices.

mod accounts;
pub(super) mod invoices;

use bookland_id::Scheme;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use invoices::{Bill, Invoice, InvoiceFilter, InvoiceNumber, InvoiceState};

use super::details::at_most;
use super::{Money, TaxRate, Wanted, policy};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::require_agency;
use crate::settings::{self, Setting};
use crate::{Actor, Registry, Result, Texts, text, version};

const MOST_PRICES: usize = 100;
const HIGHEST_FIRST_INVOICE: u64 = 999_999_999_999;

/// Invoices are made once it has a price.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PriceList {
    pub prices: Vec<Tariff>,
    pub tax_rate: TaxRate,
    /// Whether the prices have the tax in them.
    pub tax_included: bool,
    /// What an invoice says under the agency's name, such as its address and tax number.
    pub seller: String,
    /// How to pay.
    pub instructions: Texts,
    pub days_to_pay: u8,
    /// Whether numbers are given only once their invoice is paid.
    pub pay_first: bool,
    /// Where the invoices' numbers start, or jump to.
    pub first_invoice: u64,
    pub version: u64,
}

/// The price of a block of one size, or with a quantity of 1 that of each single number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Tariff {
    pub scheme: Scheme,
    pub quantity: u64,
    pub amount: Money,
}

impl Default for PriceList {
    fn default() -> Self {
        Self {
            prices: Vec::new(),
            tax_rate: TaxRate::default(),
            tax_included: false,
            seller: String::new(),
            instructions: Texts::default(),
            days_to_pay: 14,
            pay_first: false,
            first_invoice: 1,
            version: 0,
        }
    }
}

impl Setting for PriceList {
    const NAME: &str = "price-list";
}

impl PriceList {
    pub fn is_in_use(&self) -> bool {
        !self.prices.is_empty()
    }

    /// What is to be paid for something at this price, with its tax.
    pub fn total(&self, price: &Money) -> Money {
        let [_, _, total] = price.taxed(self.tax_rate, self.tax_included);
        total
    }

    fn checked(&self) -> Result<Self> {
        at_most("prices", self.prices.len(), MOST_PRICES)?;
        let mut prices = self.prices.clone();
        prices.sort_by_key(|it| (it.scheme, it.quantity));
        let is_repeated = prices
            .windows(2)
            .any(|two| (two[0].scheme, two[0].quantity) == (two[1].scheme, two[1].quantity));
        if is_repeated || prices.iter().any(|it| it.quantity == 0) {
            return Err(refusal!(
                Invalid,
                "price-repeated",
                "give each scheme one price for each quantity, from 1 up"
            )
            .at("prices"));
        }
        if self.pay_first && !self.is_in_use() {
            return Err(refusal!(
                Invalid,
                "prices-needed",
                "payment can come first only once there is a price"
            )
            .at("pay_first"));
        }
        if !(1..=HIGHEST_FIRST_INVOICE).contains(&self.first_invoice) {
            return Err(refusal!(
                Invalid,
                "bad-invoice-number",
                "an invoice's number has 1 to 12 digits, and is not 0"
            )
            .at("first_invoice"));
        }
        Ok(Self {
            prices,
            seller: text::optional_note("seller", Some(&self.seller))?.unwrap_or_default(),
            instructions: self
                .instructions
                .checked(|it| text::optional_note("instructions", Some(it)))?,
            version: self.version + 1,
            ..*self
        })
    }
}

pub(super) fn load(tx: &Tx) -> Result<PriceList> {
    Ok(settings::get(tx)?.unwrap_or_default())
}

/// The listed price, or else the policy's flat fee. A scheme that has prices gives nothing for
/// free by an oversight, so a quantity that has neither is refused.
pub(super) fn price(tx: &Tx, wanted: &Wanted, quantity: u64) -> Result<Option<Money>> {
    let (mut prices, policy, scheme) = (load(tx)?.prices, policy::load(tx)?, wanted.scheme());
    prices.retain(|it| it.scheme == scheme);
    let listed =
        |quantity| prices.iter().find(|it| it.quantity == quantity).map(|it| it.amount.clone());
    let each = || listed(1).map(|it| it.times(quantity));
    let price = listed(quantity).or_else(|| match wanted {
        Wanted::Block { .. } => policy.block_fee,
        Wanted::Numbers { .. } => each().or(policy.single_number_fee),
        Wanted::Issn(_) => each().or(policy.issn_fee),
    });
    if price.is_some() || prices.is_empty() {
        return Ok(price);
    }
    let refusal = refusal!(
        Conflict,
        "no-price",
        "the price list has no price for {quantity} × {scheme}; add one, or give this application's fee",
        quantity = quantity,
        scheme = scheme.label()
    );
    Err(refusal.at("fee"))
}

impl Registry {
    /// Anyone may know it.
    pub fn price_list(&self) -> Result<PriceList> {
        self.db.read(|tx| require_agency(tx).and_then(|_| load(tx)))
    }

    /// Replaces it, if its `version` is still the current one. Invoices that exist do not change.
    pub fn set_price_list(&self, actor: &Actor, list: &PriceList) -> Result<PriceList> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            version::require(load(tx)?.version, Some(list.version))?;
            let list = list.checked()?;
            settings::put(tx, actor, &list).map(|()| list)
        })
    }
}
