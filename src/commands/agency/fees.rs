use bookland_id::Scheme;
use bookland_registry::agency::{Money, Tariff, TaxRate};
use bookland_registry::{Actor, Locale};
use clap::builder::BoolishValueParser;

use super::registrant::OrBlank;
use super::sheet::{Sheet, texts, yes_or_no};
use crate::context::Context;
use crate::outcome::Outcome;

/// The price list, and what invoices say
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  bookland fees price isbn 10 \"95 EUR\"\n  bookland fees set --tax 21"
)]
pub enum Command {
    /// Show the price list
    #[command(after_help = "Examples:\n  bookland fees show")]
    Show,
    /// Set or remove one price; the first turns invoices on
    #[command(
        after_help = "Examples:\n  bookland fees price isbn 1 \"45 EUR\"\n  bookland fees price isbn 100 \"\""
    )]
    Price {
        /// isbn, ismn or issn
        scheme: Scheme,
        /// The size of a block, or 1 for each single number
        quantity: u64,
        /// Such as "95 EUR"; "" removes the price
        amount: OrBlank<Money>,
    },
    /// Change the tax, the terms or the words on invoices
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Examples:
  bookland fees set --tax 21 --pay-first yes --instructions \"Pay by transfer, and name the invoice.\"")]
    Set {
        /// The rate of tax
        #[arg(long, value_name = "PERCENT")]
        tax: Option<TaxRate>,
        /// Whether the prices have the tax in them
        #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
        tax_included: Option<bool>,
        /// A line under the agency's name, such as its address or tax number; repeat it for each
        #[arg(long, value_name = "LINE")]
        seller: Vec<String>,
        /// How to pay
        #[arg(long, value_name = "TEXT")]
        instructions: Option<String>,
        /// The instructions are a translation into this language
        #[arg(long, value_name = "TAG", requires = "instructions")]
        language: Option<Locale>,
        /// How long after its date an invoice is due
        #[arg(long, value_name = "DAYS")]
        days_to_pay: Option<u8>,
        /// Whether numbers are given only once they are paid for
        #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
        pay_first: Option<bool>,
        /// Where the invoices' numbers start, or jump to
        #[arg(long, value_name = "N")]
        first_invoice: Option<u64>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let mut list = registry.price_list()?;
        let is_change = !matches!(self, Self::Show);
        match self {
            Self::Show => {}
            Self::Price { scheme, quantity, amount } => {
                list.prices.retain(|it| (it.scheme, it.quantity) != (scheme, quantity));
                list.prices.extend(amount.0.map(|amount| Tariff { scheme, quantity, amount }));
            }
            Self::Set {
                tax,
                tax_included,
                seller,
                instructions,
                language,
                days_to_pay,
                pay_first,
                first_invoice,
            } => {
                list.tax_rate = tax.unwrap_or(list.tax_rate);
                list.tax_included = tax_included.unwrap_or(list.tax_included);
                list.days_to_pay = days_to_pay.unwrap_or(list.days_to_pay);
                list.pay_first = pay_first.unwrap_or(list.pay_first);
                list.first_invoice = first_invoice.unwrap_or(list.first_invoice);
                if !seller.is_empty() {
                    list.seller = seller.join("\n");
                }
                if let Some(text) = instructions {
                    list.instructions.set(language, text);
                }
            }
        }
        if is_change {
            list = registry.set_price_list(&Actor::operator(), &list)?;
        }
        let price = |it: &Tariff| {
            format!(
                "{} × {}: {}; {} to pay",
                it.quantity,
                it.scheme.label(),
                it.amount,
                list.total(&it.amount)
            )
        };
        let mut sheet = Sheet::default();
        sheet
            .lines("prices", list.prices.iter().map(price))
            .line("tax", format_args!("{}%", list.tax_rate))
            .line("tax-included", yes_or_no(list.tax_included))
            .line("days-to-pay", list.days_to_pay)
            .line("pay-first", yes_or_no(list.pay_first))
            .line("first-invoice", list.first_invoice)
            .line("seller", &list.seller);
        texts(&mut sheet, "instructions", &list.instructions);
        sheet.print(context, &list)
    }
}
