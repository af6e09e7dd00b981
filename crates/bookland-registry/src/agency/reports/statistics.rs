//! Counts of blocks, numbers and applications, by period.

use bookland_id::word_enum;
use std::collections::BTreeMap;
use std::io::Write;

use bookland_formats::table::Cell;
use bookland_id::Scheme;
use bookland_record::{Language, Product};
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::TableFormat;
use crate::actor::Need;
use crate::agency::Wanted;
use crate::db::{Json, Tx, stored_block};
use crate::profile::require_agency;
use crate::{Actor, Registry, Result, State};

const ROWS_AT_A_TIME: usize = 5000;
const UNSTATED: &str = "unstated";

word_enum! {
    #[derive(Default)]
    pub enum Period {
        #[default]
        Year = "year",
        Quarter = "quarter",
        Month = "month",
    }
}

word_enum! {
    #[non_exhaustive]
    pub enum Measure {
        /// Blocks granted, for each size.
        BlocksBySize = "blocks-by-size",
        /// Numbers that entered the ledger, for each state that they are in now.
        NumbersByState = "numbers-by-state",
        /// The same without the void ones, for each form.
        NumbersByForm = "numbers-by-form",
        /// The same for each first language.
        NumbersByLanguage = "numbers-by-language",
        /// Applications submitted, for each state that they are in now.
        ApplicationsByState = "applications-by-state",
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, IntoParams)]
#[serde(default)]
pub struct StatisticsQuery {
    /// A year if not given.
    #[param(inline)]
    pub period: Period,
    /// The first day to count, in UTC.
    pub from: Option<Date>,
    /// The last day to count.
    pub to: Option<Date>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Statistic {
    /// Such as `2027`, `2027-Q1` or `2027-03`; `undated` for what moved in without a date.
    pub period: String,
    pub scheme: Scheme,
    pub measure: Measure,
    /// The size, state, form or language.
    pub value: String,
    pub count: u64,
}

struct Tally {
    query: StatisticsQuery,
    counts: BTreeMap<(String, Scheme, Measure, String), u64>,
}

impl Tally {
    fn period(&self, at: Option<Timestamp>) -> Option<String> {
        let StatisticsQuery { period, from, to } = self.query;
        let Some(day) = at.map(|at| Offset::UTC.to_datetime(at).date()) else {
            return from.or(to).is_none().then(|| "undated".to_owned());
        };
        let within = from.is_none_or(|from| from <= day) && to.is_none_or(|to| day <= to);
        within.then(|| match period {
            Period::Year => day.year().to_string(),
            Period::Quarter => format!("{}-Q{}", day.year(), (day.month() + 2) / 3),
            Period::Month => format!("{}-{:02}", day.year(), day.month()),
        })
    }

    fn add(&mut self, at: Option<Timestamp>, scheme: Scheme, measure: Measure, value: &str) {
        if let Some(period) = self.period(at) {
            *self.counts.entry((period, scheme, measure, value.to_owned())).or_default() += 1;
        }
    }

    fn count_blocks(&mut self, tx: &Tx) -> Result<()> {
        let sql = "SELECT g.granted_at, g.block_id IS NOT NULL, b.scheme, b.first_body, b.last_body
            FROM blocks b LEFT JOIN grants g ON g.block_id = b.id
            JOIN agency_ranges r ON r.scheme = b.scheme AND b.first_body >= r.first_body AND b.last_body <= r.last_body";
        for mut row in tx.rows(sql, &[])? {
            let (at, is_noted): (_, bool) = (row.take()?, row.take()?);
            let block = stored_block(row.take()?, row.take()?, row.take()?)?;
            if is_noted
                || tx.ranges().registrant(block.first()).is_some_and(|it| it.block() == block)
            {
                self.add(at, block.scheme(), Measure::BlocksBySize, &block.size().to_string());
            }
        }
        Ok(())
    }

    fn count_numbers(&mut self, tx: &Tx, scheme: Scheme) -> Result<()> {
        #[derive(Deserialize)]
        struct Languages {
            #[serde(default)]
            languages: Vec<Language>,
        }
        let sql =
            "SELECT n.body, CASE WHEN m.body IS NULL THEN n.assigned_at ELSE m.assigned_at END,
                 n.state, p.document, t.document
             FROM numbers n LEFT JOIN moved_numbers m ON m.scheme = n.scheme AND m.body = n.body
             LEFT JOIN products p ON p.id = n.product_id LEFT JOIN titles t ON t.id = p.title_id
             WHERE n.scheme = $1 AND n.body > $2 ORDER BY n.body LIMIT $3";
        let mut after = -1_i64;
        loop {
            let rows = tx.rows(sql, &[&scheme, &after, &ROWS_AT_A_TIME])?;
            if rows.is_empty() {
                return Ok(());
            }
            for mut row in rows {
                after = row.take()?;
                let (at, state): (_, State) = (row.take()?, row.take()?);
                self.add(at, scheme, Measure::NumbersByState, state.as_str());
                if state == State::Assigned && self.period(at).is_some() {
                    let form =
                        row.take::<Option<Json<Product>>>()?.and_then(|it| it.0.named_form());
                    let title = row.take::<Option<Json<Languages>>>()?;
                    let language = title.and_then(|it| it.0.languages.first().map(|it| it.code()));
                    self.add(
                        at,
                        scheme,
                        Measure::NumbersByForm,
                        form.map_or(UNSTATED, |it| it.word()),
                    );
                    self.add(at, scheme, Measure::NumbersByLanguage, language.unwrap_or(UNSTATED));
                }
            }
        }
    }

    fn count_applications(&mut self, tx: &Tx) -> Result<()> {
        #[derive(Deserialize)]
        struct Asked {
            wanted: Wanted,
        }
        let sql = "SELECT id, submitted_at, document, state FROM applications
                   WHERE id > $1 ORDER BY id LIMIT $2";
        let mut after = 0_i64;
        loop {
            let rows = tx.rows(sql, &[&after, &ROWS_AT_A_TIME])?;
            if rows.is_empty() {
                return Ok(());
            }
            for mut row in rows {
                after = row.take()?;
                let (at, Json(Asked { wanted })) = (row.take()?, row.take()?);
                self.add(at, wanted.scheme(), Measure::ApplicationsByState, &row.take::<String>()?);
            }
        }
    }
}

impl Registry {
    /// Every measure for every period that has anything in it, oldest first.
    pub fn statistics(&self, actor: &Actor, query: StatisticsQuery) -> Result<Vec<Statistic>> {
        actor.require(Need::Oversee)?;
        super::require_forwards(query.from, query.to)?;
        let mut tally = Tally { query, counts: BTreeMap::new() };
        self.db.read(|tx| {
            require_agency(tx)?;
            tally.count_blocks(tx)?;
            Scheme::ALL.iter().try_for_each(|scheme| tally.count_numbers(tx, *scheme))?;
            tally.count_applications(tx)
        })?;
        let rows = tally.counts.into_iter().map(|((period, scheme, measure, value), count)| {
            Statistic { period, scheme, measure, value, count }
        });
        Ok(rows.collect())
    }

    /// Writes the [statistics](Self::statistics) as a table, and gives the count of its rows.
    pub fn write_statistics(
        &self,
        actor: &Actor,
        query: StatisticsQuery,
        format: TableFormat,
        out: impl Write,
    ) -> Result<u64> {
        let rows = self.statistics(actor, query)?;
        let mut table = format.writer(out, &["Period", "Scheme", "Measure", "Value", "Count"])?;
        for row in &rows {
            let [period, value] = [&row.period, &row.value]
                .map(|text| text.parse::<u64>().map_or_else(|_| Cell::from(text), Cell::from));
            let (scheme, measure) = (row.scheme.label().into(), row.measure.as_str().into());
            table.row([period, scheme, measure, value, row.count.into()])?;
        }
        table.finish()?;
        Ok(rows.len() as u64)
    }
}
