//! Reads the numbers of a batch, with their prices, add-ons and copies, from a list or a table.

use std::path::Path;

use anyhow::{Context as _, Result, bail, ensure};
use bookland_barcode::Symbol;
use bookland_formats::input::Input;
use bookland_formats::table::plan::{Demand, Found, Judge, Plan, Role, Wishes};
use bookland_formats::table::{self, Row, Sheet};
use bookland_id::{Gtin, Ranges};

use super::Job;
use super::report::{Place, Report};
use super::settings::Content;
use crate::outcome::refused;
use crate::output::counted;

const MOST_BARCODES: usize = 1_000_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Batch")]
pub struct Columns {
    /// The column of numbers, by heading, letter or number [default: the one that has them]
    #[arg(long, value_name = "NAME", requires = "batch", conflicts_with = "value")]
    column: Option<String>,

    /// The sheet of a workbook [default: all that have numbers]
    #[arg(long, value_name = "NAME", requires = "batch", conflicts_with = "value")]
    sheet: Option<String>,

    /// A column of prices; an empty cell gives no add-on
    #[arg(long, value_name = "NAME", requires = "batch", conflicts_with_all = ["value", "price", "addon"])]
    price_column: Option<String>,

    /// A column of add-ons
    #[arg(long, value_name = "NAME", requires = "batch", conflicts_with_all = ["value", "price", "addon"])]
    addon_column: Option<String>,

    /// A column that says how many labels each number gets
    #[arg(long, value_name = "NAME", requires = "labels", conflicts_with = "value")]
    copies_column: Option<String>,
}

impl Columns {
    /// A row that cannot be drawn is reported, and the rest go on.
    pub fn read(
        &self,
        path: &Path,
        content: &Content,
        ranges: Ranges<'_>,
        report: &mut Report,
    ) -> Result<Vec<Job>> {
        content.check().map_err(refused)?;
        let input = Input::open(path)?;
        let file = input.name().to_owned();
        let mut options = table::Options::default();
        options.sheet.clone_from(&self.sheet);
        let mut batch = Batch { file: &file, content, ranges, report, jobs: Vec::new(), blanks: 0 };
        let mut outcome = Ok(());
        table::read(input, &options, |sheet| {
            if outcome.is_ok() {
                outcome = batch.sheet(sheet, self);
            }
            Ok(())
        })?;
        outcome?;
        let Batch { jobs, blanks, .. } = batch;
        if jobs.is_empty() && report.refusals() > 0 {
            return Err(refused(format!("{file}: none of its values can be drawn")));
        }
        match &self.column {
            Some(name) => {
                ensure!(!jobs.is_empty(), "{file}: there is no column {name:?} with numbers")
            }
            None => ensure!(
                !jobs.is_empty(),
                "{file}: found no numbers; name their column with --column"
            ),
        }
        if blanks > 0 {
            report.summary(format!("{file}: {} without a number", counted(blanks, "row")));
        }
        Ok(jobs)
    }
}

/// Where one sheet keeps each thing.
struct Layout {
    number: usize,
    /// Further columns of numbers, which the user has not chosen between.
    others: Vec<usize>,
    price: Option<usize>,
    addon: Option<usize>,
    copies: Option<usize>,
}

struct Batch<'a> {
    file: &'a str,
    content: &'a Content,
    ranges: Ranges<'a>,
    report: &'a mut Report,
    jobs: Vec<Job>,
    blanks: usize,
}

impl<'a> Batch<'a> {
    fn sheet(&mut self, sheet: &mut Sheet<'_>, columns: &Columns) -> Result<()> {
        let plan = self.plan(sheet, columns);
        let Some(layout) = layout(sheet, &plan, columns).with_context(|| self.file.to_owned())?
        else {
            return Ok(());
        };
        let mut judge = Judge::new(plan, sheet, Demand::Witness);
        let (name, field) = (sheet.name().map(str::to_owned), sheet.column_name(layout.number));
        let others: Vec<_> = layout.others.iter().map(|&it| (it, sheet.column_name(it))).collect();
        let file = self.file;
        while let Some(row) = sheet.next_row().map_err(|error| error.in_file(file))? {
            let place = Place { file, sheet: name.as_deref(), record: row.number(), field: &field };
            let cells = judge.cells(row);
            let values = judge.row(row.number(), &cells);
            let of = |column: usize| values.iter().filter(move |value| value.column == column);
            if of(layout.number).next().is_none() {
                match others.iter().find(|(column, _)| of(*column).any(|it| gtin(it).is_some())) {
                    Some((column, other)) => {
                        let why = format!(
                            "it is empty, but the column {other:?} has a number; \
                             draw that column with --column"
                        );
                        self.report.refuse(&place, &row.text(*column), why)?;
                    }
                    None => self.blanks += 1,
                }
            }
            for Found { finding, .. } in of(layout.number) {
                let symbol = Symbol::try_from(finding).map_err(Into::into);
                match symbol.and_then(|symbol| self.job(symbol, row, &layout)) {
                    Ok(job) => {
                        self.report.weigh(finding, Some(&place));
                        self.jobs.push(job);
                    }
                    Err(error) => self.report.refuse(&place, finding.text(), error)?,
                }
            }
            ensure!(
                self.jobs.len() <= MOST_BARCODES,
                "{file}: a batch takes at most {MOST_BARCODES} numbers; split the list"
            );
        }
        Ok(())
    }

    /// The file is said to have numbers, so a plain list or a column of shop codes will do.
    fn plan(&self, sheet: &Sheet<'_>, columns: &Columns) -> Plan<'a> {
        let mut wishes = Wishes::new(self.ranges);
        wishes.columns.extend(columns.column.clone());
        let plan = Plan::of(sheet, &wishes);
        let is_list = sheet.headings().len() == 1 && sheet.name().is_none();
        if columns.column.is_some()
            || (!is_list && plan.columns().iter().any(|it| it.is_own_number()))
        {
            return plan;
        }
        let unclaimed =
            plan.columns().iter().filter(|it| !matches!(it.role, Role::Cancelled | Role::Other));
        let possible =
            unclaimed.filter(|it| is_list || (it.role != Role::Related && it.holds_identifiers()));
        wishes.columns.extend(possible.map(|it| it.name.clone()));
        Plan::of(sheet, &wishes)
    }

    fn job(&self, mut symbol: Symbol, row: Row<'_>, layout: &Layout) -> Result<Job> {
        let filled = |column: Option<usize>| Some(row.text(column?)).filter(|it| !it.is_empty());
        if let Some(addon) = filled(layout.addon) {
            symbol = symbol.with_addon(addon.parse()?)?;
        }
        if let Some(price) = filled(layout.price) {
            symbol = symbol.with_price(self.content.price(&price)?)?;
        }
        let copies = filled(layout.copies).map(|text| {
            text.parse().ok().with_context(|| format!("{text:?} is not a whole number of copies"))
        });
        Ok(Job { symbol: self.content.apply(symbol)?, copies: copies.transpose()? })
    }
}

fn gtin(value: &Found<'_>) -> Option<Gtin> {
    Some(Symbol::try_from(&value.finding).ok()?.gtin())
}

/// `None` for a sheet without numbers.
fn layout(sheet: &Sheet<'_>, plan: &Plan<'_>, columns: &Columns) -> Result<Option<Layout>> {
    let find = |name: &str| sheet.columns_named(name).first().copied();
    let numbers = match &columns.column {
        Some(name) => Vec::from_iter(find(name)),
        None => number_columns(sheet, plan)?,
    };
    let Some((&number, others)) = numbers.split_first() else { return Ok(None) };
    let named = |name: &Option<String>| {
        let missing = |name| format!("there is no column {name:?} among {:?}", sheet.headings());
        name.as_ref().map(|name| find(name).with_context(|| missing(name))).transpose()
    };
    Ok(Some(Layout {
        number,
        others: others.to_vec(),
        price: named(&columns.price_column)?,
        addon: named(&columns.addon_column)?,
        copies: named(&columns.copies_column)?,
    }))
}

/// The fullest comes first. An ISBN-10 beside its ISBN-13 is no rival, but an e-book's is.
fn number_columns(sheet: &Sheet<'_>, plan: &Plan<'_>) -> Result<Vec<usize>> {
    let own = plan.columns().iter().filter(|it| it.is_own_number());
    let mut candidates: Vec<_> = own.map(|it| (it.index, Vec::new())).collect();
    let mut judge = Judge::new(plan.clone(), sheet, Demand::Witness);
    for row in sheet.sample() {
        let cells = judge.cells(row);
        let values = judge.row(row.number(), &cells);
        for (column, numbers) in &mut candidates {
            numbers.push(values.iter().find(|it| it.column == *column).and_then(gtin));
        }
    }
    let count = |numbers: &[Option<Gtin>]| numbers.iter().flatten().count();
    let Some((best, ours)) = candidates.iter().rev().max_by_key(|(_, it)| count(it)) else {
        return Ok(Vec::new());
    };
    let differs = |(a, b): (&Option<Gtin>, &Option<Gtin>)| b.is_some() && a.is_some() && a != b;
    if let Some((rival, _)) = candidates.iter().find(|(_, it)| ours.iter().zip(it).any(differs)) {
        let [best, rival] = [best, rival].map(|&column| sheet.column_name(column));
        bail!("the columns {best:?} and {rival:?} hold different numbers; choose with --column");
    }
    let others = candidates.iter().map(|(column, _)| *column).filter(|column| column != best);
    Ok(std::iter::once(*best).chain(others).collect())
}
