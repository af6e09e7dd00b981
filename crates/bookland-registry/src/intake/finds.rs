//! What the sweep found, kept on disk and read back in the order of the numbers.

use bookland_formats::input::Input;
use bookland_formats::sweep::{Clue, Find, Passage, Sweep};
use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Number, Ranges, Scheme};
use rusqlite::{Connection, OptionalExtension, params};

use crate::db::Tx;
use crate::withheld::Source;
use crate::withheld::doubts::Doubt;
use crate::{Error, RegistrantId, Result, text};

/// How sure a file is of a number. The surest word on it counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sureness {
    /// Plainly named where no reader looked, so that no record will follow.
    NamedUnread,
    Named,
    Listed,
    Unsure,
}

const SURENESSES: [Sureness; 4] =
    [Sureness::NamedUnread, Sureness::Named, Sureness::Listed, Sureness::Unsure];

pub(super) struct Found {
    pub number: Number,
    pub sureness: Sureness,
    place: Place,
}

struct Place {
    /// Among [`Finds::sheets`].
    sheet: u32,
    record: Option<i64>,
    field: Option<String>,
    text: Option<String>,
}

pub(crate) struct Finds {
    /// With no file name, SQLite uses a temporary file that even a killed process leaves no trace of.
    db: Connection,
    /// Each file and sheet, with no row.
    sheets: Vec<Source>,
    groups: Vec<GroupPrefix>,
    /// A number under the sender's prefix.
    own: Option<Number>,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::storage(format_args!("cannot keep the file's numbers in a temporary file: {cause}"))
}

/// No two schemes share a body.
fn number(body: i64) -> Option<Number> {
    let body = u64::try_from(body).ok()?;
    Scheme::ALL.iter().find_map(|scheme| Number::from_body(*scheme, body))
}

fn body(number: Number) -> i64 {
    number.body().cast_signed()
}

fn place(row: &rusqlite::Row<'_>) -> rusqlite::Result<Place> {
    let (sheet, record) = (row.get("sheet")?, row.get("record")?);
    Ok(Place { sheet, record, field: row.get("field")?, text: row.get("text")? })
}

impl Finds {
    /// An agency's files may leave out the groups that it has ranges in, and a registrant's its prefix.
    pub(crate) fn new(tx: &Tx, sender: Option<RegistrantId>) -> Result<Self> {
        let group = |range: Block| {
            let prefix = tx.ranges().registrant(range.first())?.to_string();
            prefix.rsplit_once('-')?.0.parse().ok()
        };
        let mut groups: Vec<GroupPrefix> =
            crate::blocks::agency_ranges(tx)?.into_iter().filter_map(group).collect();
        groups.sort_unstable();
        groups.dedup();
        let oldest = "SELECT first_body FROM blocks WHERE registrant_id = $1 AND scheme = 'isbn'
            ORDER BY id LIMIT 1";
        let own = tx.column(oldest, &[&sender])?.pop().and_then(number);
        let db = Connection::open("").map_err(failed)?;
        db.execute_batch(
            "PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE; PRAGMA cache_size = -512;
             CREATE TABLE numbers (body, sureness, row_key, sheet, record, field, text);
             CREATE TABLE runs (is_prefix, first, last, row_key, sheet, record, field, text);
             BEGIN",
        )
        .map_err(failed)?;
        Ok(Self { db, sheets: Vec::new(), groups, own })
    }

    /// Keeps all that the sweep finds while `read` takes a file through it.
    pub(crate) fn sweep<T>(
        &mut self,
        input: Input,
        ranges: Ranges<'_>,
        read: impl FnOnce(Input, &mut Sweep<'_>) -> Result<T>,
    ) -> Result<T> {
        let has_records = !bookland_formats::table::reads(input.format());
        let (file, mut kept) = (Source { has_records, ..Source::file(input.name()) }, Ok(()));
        let (groups, own) = (self.groups.clone(), self.own);
        let mut keep = |passage: &Passage| {
            if kept.is_ok() {
                kept = self.keep(&file, passage);
            }
        };
        let value = read(input, &mut Sweep::new(ranges, &mut keep).in_groups(&groups).after(own))?;
        kept.map(|()| value).map_err(failed)
    }

    fn keep(&mut self, file: &Source, passage: &Passage) -> rusqlite::Result<()> {
        if self
            .sheets
            .last()
            .is_none_or(|last| last.file != file.file || last.sheet != passage.sheet)
        {
            self.sheets.push(Source { sheet: passage.sheet.clone(), ..file.clone() });
        }
        let (sheet, record) = (self.sheets.len() as u32 - 1, passage.record.map(u64::cast_signed));
        // A row with no words can only be known by its place.
        let row_key = text::stable_hash(&match passage.words.is_empty() {
            true => format!("{} {:?} {record:?}", file.file, passage.sheet),
            false => bookland_record::fold(&passage.words),
        });
        let mut insert =
            self.db.prepare_cached("INSERT INTO numbers VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        let mut previous = None;
        for Find { clue, field, text, .. } in &passage.finds {
            let field = Some(field).filter(|field| !field.is_empty());
            let mut add = |number: Number, sureness: Sureness, field, text: Option<&String>| {
                let values = params![
                    body(number),
                    sureness as u8,
                    row_key,
                    sheet,
                    record,
                    field as Option<&String>,
                    text
                ];
                insert.execute(values).map(drop)
            };
            match clue {
                // A record often gives its number several times over.
                _ if previous.replace(clue) == Some(clue) && clue.number().is_some() => {}
                Clue::Named(it) if passage.is_passed_over => {
                    add(*it, Sureness::NamedUnread, None, None)?
                }
                Clue::Named(it) => add(*it, Sureness::Named, None, None)?,
                Clue::Listed(it) => add(*it, Sureness::Listed, None, None)?,
                Clue::Unsure(all) => {
                    all.iter().try_for_each(|it| add(*it, Sureness::Unsure, field, Some(text)))?;
                }
                Clue::Vague(run) | Clue::Prefix(run) => {
                    let (is_prefix, [first, last]) =
                        (matches!(clue, Clue::Prefix(_)), [run.first(), run.last()].map(body));
                    let values =
                        params![is_prefix, first, last, row_key, sheet, record, field, text];
                    self.db
                        .prepare_cached("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?
                        .execute(values)?;
                }
            }
        }
        Ok(())
    }

    /// Call it once every file is swept.
    pub(crate) fn close(&self) -> Result<()> {
        let sql = "CREATE INDEX in_order ON numbers (body, sureness); COMMIT";
        self.db.execute_batch(sql).map_err(failed)
    }

    /// The names of the files that had any find.
    pub(super) fn files(&self) -> String {
        let mut names: Vec<_> = self.sheets.iter().map(|sheet| sheet.file.as_str()).collect();
        names.dedup();
        names.join(", ")
    }

    fn source_at(&self, place: &Place) -> Source {
        let (record, field, text) =
            (place.record.map(i64::cast_unsigned), place.field.clone(), place.text.clone());
        Source { record, field, text, ..self.sheets[place.sheet as usize].clone() }
    }

    pub(super) fn source(&self, found: &Found) -> Source {
        self.source_at(&found.place)
    }

    /// The lowest number whose body is `from` or more.
    pub(super) fn first_from(&self, from: u64) -> Result<Option<Number>> {
        let sql = "SELECT body FROM numbers WHERE body >= ? ORDER BY body LIMIT 1";
        let mut query = self.db.prepare_cached(sql).map_err(failed)?;
        let first = query.query_row([from.cast_signed()], |row| row.get(0)).optional();
        Ok(first.map_err(failed)?.and_then(number))
    }

    /// About `limit` numbers of `span`, lowest first, each with the first row that is surest of it.
    /// One that is both listed and unsure comes twice.
    pub(super) fn within(&self, span: Block, limit: usize) -> Result<Vec<Found>> {
        let sql = "SELECT * FROM numbers WHERE body BETWEEN ? AND ? ORDER BY body, sureness, rowid";
        let mut query = self.db.prepare_cached(sql).map_err(failed)?;
        let mut rows = query.query([span.first(), span.last()].map(body)).map_err(failed)?;
        let mut found: Vec<Found> = Vec::new();
        while let Some(row) = rows.next().map_err(failed)? {
            let Some(number) = number(row.get(0).map_err(failed)?) else { continue };
            let sureness = SURENESSES[usize::from(row.get::<_, u8>(1).map_err(failed)?)];
            match found.last().filter(|last| last.number == number).map(|last| last.sureness) {
                None if found.len() >= limit => break,
                Some(surer) if surer < Sureness::Listed || surer == sureness => {}
                _ => found.push(Found { number, sureness, place: place(row).map_err(failed)? }),
            }
        }
        Ok(found)
    }

    /// Each run with its row's key, how many rows with that key give it, and the first of them.
    fn runs(&self, is_prefix: bool) -> Result<Vec<(Block, i64, u64, Source)>> {
        let distinct = if is_prefix { "first, last" } else { "first, last, row_key" };
        let sql = format!(
            "SELECT *, MIN(rowid) AS at, COUNT(DISTINCT sheet || ' ' || record) AS places
             FROM runs WHERE is_prefix = ? GROUP BY {distinct} ORDER BY at"
        );
        let mut query = self.db.prepare(&sql).map_err(failed)?;
        let read = |row: &rusqlite::Row<'_>| {
            let ends = number(row.get("first")?).zip(number(row.get("last")?));
            let (row_key, source) = (row.get("row_key")?, self.source_at(&place(row)?));
            let places = row.get::<_, u32>("places")?.into();
            Ok(ends.and_then(|(first, last)| {
                Some((Block::new(first, last)?, row_key, places, source))
            }))
        };
        let runs = query.query_map([is_prefix], read).map_err(failed)?;
        runs.filter_map(Result::transpose).collect::<Result<_, _>>().map_err(failed)
    }

    pub(super) fn prefixes(&self) -> Result<Vec<(Block, Source)>> {
        Ok(self.runs(true)?.into_iter().map(|(run, .., source)| (run, source)).collect())
    }

    pub(super) fn doubts(&self) -> Result<Vec<Doubt>> {
        let doubt = |(run, row_key, places, source): (_, _, u64, _)| {
            let alike = self.count_alike(row_key, run)? + places.saturating_sub(1);
            Ok(Doubt { run, row_key, alike, source })
        };
        self.runs(false)?.into_iter().map(doubt).collect()
    }

    /// How many whole numbers of `run` stand in rows with this key.
    pub(super) fn count_alike(&self, row_key: i64, run: Block) -> Result<u64> {
        let count = || {
            self.db
                .prepare_cached("CREATE INDEX IF NOT EXISTS by_row ON numbers (row_key)")?
                .execute([])?;
            let sql = "SELECT COUNT(DISTINCT body) FROM numbers INDEXED BY by_row
                WHERE row_key = ? AND body BETWEEN ? AND ? AND sureness < ?";
            let values = (row_key, body(run.first()), body(run.last()), Sureness::Unsure as u8);
            self.db.prepare_cached(sql)?.query_row(values, |row| row.get(0))
        };
        count().map(i64::cast_unsigned).map_err(failed)
    }
}
