use std::path::PathBuf;

use bookland_registry::agency::{Invoice, InvoiceFilter, InvoiceNumber, InvoiceState, Payment};
use bookland_registry::{Actor, RegistrantId, all_pages};
use jiff::civil::Date;

use super::report::table;
use super::sheet::{Sheet, list, paged};
use crate::context::Context;
use crate::outcome::Outcome;

/// Invoices and their payment
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  bookland invoice list --state due\n  bookland invoice paid 41"
)]
pub enum Command {
    /// List invoices, oldest first, or write them for the accounts
    #[command(after_help = "Examples:
  bookland invoice list --state due
  bookland invoice list --from 2027-01-01 --to 2027-03-31 -o invoices.xlsx")]
    List {
        /// due, paid or cancelled
        #[arg(long)]
        state: Option<InvoiceState>,
        /// Only this registrant's
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
        /// The first day of issue
        #[arg(long, value_name = "DATE")]
        from: Option<Date>,
        /// The last day of issue
        #[arg(long, value_name = "DATE")]
        to: Option<Date>,
        /// A .csv or .xlsx file
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Show an invoice
    #[command(after_help = "Examples:\n  bookland invoice show 41")]
    Show {
        /// The invoice's number
        number: InvoiceNumber,
    },
    /// Record that an invoice is paid in full, and make its receipt
    #[command(
        after_help = "Examples:\n  bookland invoice paid 41 --on 2027-03-01 --reference 88123"
    )]
    Paid {
        /// The invoice's number
        number: InvoiceNumber,
        /// The day, if not today
        #[arg(long, value_name = "DATE")]
        on: Option<Date>,
        /// What the bank or the till calls the payment
        #[arg(long, value_name = "TEXT")]
        reference: Option<String>,
    },
    /// Cancel an invoice that is due
    #[command(
        after_help = "Examples:\n  bookland invoice cancel 41 --reason \"The fee is waived\""
    )]
    Cancel {
        /// The invoice's number
        number: InvoiceNumber,
        /// Why; an applicant who waits for numbers can read it
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::List { state, registrant, from, to, output } => {
                let filter = InvoiceFilter { state, registrant, from, to };
                match output {
                    Some(path) => table(&path, |format, out| {
                        registry.write_invoices(&actor, filter, format, out)
                    }),
                    None => paged(
                        context,
                        all_pages(|paging| registry.invoices(&actor, filter, paging)),
                        line,
                    ),
                }
            }
            Self::Show { number } => show(context, &registry.invoice(&actor, number)?),
            Self::Paid { number, on, reference } => {
                let invoice =
                    registry.pay_invoice(&actor, number, &Payment { paid_on: on, reference })?;
                let given = registry
                    .application(&actor, invoice.application)?
                    .award
                    .unwrap_or_default()
                    .lines
                    .join(", ");
                list(context, [invoice], |it| format!("{}; {given}", line(it)))
            }
            Self::Cancel { number, reason } => {
                list(context, [registry.cancel_invoice(&actor, number, &reason)?], line)
            }
        }
    }
}

fn line(Invoice { number, state, receipt, bill, .. }: &Invoice) -> String {
    let remark = match (state, receipt.zip(bill.paid_on)) {
        (_, Some((receipt, day))) => format!("; paid on {day}, receipt {receipt}"),
        (InvoiceState::Due, None) => format!("; due on {}", bill.due_on),
        _ => String::new(),
    };
    format!(
        "{number}  {}  {state:<9}  {}  {}{remark}",
        bill.issued_on,
        bill.total.in_full(),
        bill.customer
    )
}

fn show(context: &Context, invoice: &Invoice) -> anyhow::Result<Outcome> {
    let bill = &invoice.bill;
    Sheet::default()
        .line("invoice", format_args!("{}, {}", invoice.number, invoice.state))
        .line("application", invoice.application)
        .lines("from", &bill.seller)
        .lines("to", [&bill.customer].into_iter().chain(&bill.address).chain(&bill.business_id))
        .line("date", bill.issued_on)
        .line("due on", bill.due_on)
        .line("for", format_args!("{} × {}", bill.quantity, bill.scheme.label()))
        .line("before tax", bill.net.in_full())
        .line(format_args!("tax at {}%", bill.tax_rate), bill.tax.in_full())
        .line("total", bill.total.in_full())
        .line("how to pay", &bill.instructions)
        .lines("paid on", bill.paid_on)
        .lines("receipt", bill.paid_on.and(invoice.receipt))
        .lines("reference", &bill.payment_reference)
        .print(context, invoice)
}
