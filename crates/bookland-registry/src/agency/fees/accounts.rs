//! The invoices as a table for whoever keeps the books.

use std::io::Write;

use bookland_formats::table::Cell;

use super::{Invoice, InvoiceFilter, InvoiceState};
use crate::actor::Need;
use crate::agency::{Money, TableFormat};
use crate::{Actor, Registry, Result, all_pages};

#[rustfmt::skip]
const HEADINGS: [&str; 19] = [
    "Invoice", "Issued", "Due", "State", "Paid", "Receipt", "Payment reference", "Customer",
    "Business ID", "Country", "Registrant", "Application", "Scheme", "Quantity", "Currency",
    "Net", "Tax rate", "Tax", "Total",
];

fn in_figures(value: impl ToString) -> Cell<'static> {
    value.to_string().parse().map_or(Cell::Empty, Cell::Number)
}

fn row(invoice: Invoice) -> [Cell<'static>; HEADINGS.len()] {
    let Invoice { number, application, registrant, state, receipt, bill } = invoice;
    // A cancelled invoice keeps its place in the series, and adds nothing to a sum.
    let figure = |money: &Money| {
        in_figures(money.times(u64::from(state != InvoiceState::Cancelled)).figure())
    };
    [
        number.0.unsigned_abs().into(),
        bill.issued_on.into(),
        bill.due_on.into(),
        state.as_str().into(),
        bill.paid_on.into(),
        receipt.into(),
        bill.payment_reference.into(),
        bill.customer.into(),
        bill.business_id.into(),
        bill.country.map(|it| it.code().to_owned()).into(),
        registrant.map(|it| it.0.unsigned_abs()).into(),
        application.0.unsigned_abs().into(),
        bill.scheme.label().into(),
        bill.quantity.into(),
        bill.total.currency().to_owned().into(),
        figure(&bill.net),
        in_figures(bill.tax_rate),
        figure(&bill.tax),
        figure(&bill.total),
    ]
}

impl Registry {
    /// Writes a row for each invoice, and gives their count.
    pub fn write_invoices(
        &self,
        actor: &Actor,
        filter: InvoiceFilter,
        format: TableFormat,
        out: impl Write,
    ) -> Result<u64> {
        actor.require(Need::Oversee)?;
        let (mut table, mut count) = (format.writer_for_programs(out, &HEADINGS)?, 0);
        for invoice in all_pages(|paging| self.invoices(actor, filter, paging)) {
            table.row(row(invoice?))?;
            count += 1;
        }
        table.finish()?;
        Ok(count)
    }
}
