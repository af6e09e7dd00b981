//! Several agencies' Global Register files as one directory. It changes only by loading a file,
//! and keeps no contact persons and no street addresses.

use bookland_id::word_enum;
use std::collections::BTreeMap;

use bookland_formats::input::Input;
use bookland_id::{Block, Number, Ranges};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::actor::Need;
use crate::agency::sheets::{self, Column, Line, RowRemark};
use crate::blocks::stored_block;
use crate::db::{Json, Row, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::profile::require_agency;
use crate::{Actor, Registry, Result, text};

const LARGEST_BLOCK: u64 = 1_000_000;

word_enum! {
    #[non_exhaustive]
    pub enum ClaimKind {
        Publisher = "publisher",
        Shared = "shared",
        Single = "single",
    }
}

/// What one agency's file says of one prefix or single number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Claim {
    #[serde(skip)]
    pub block: Block,
    pub prefix: String,
    /// The name under which the agency's file was loaded.
    pub source: String,
    pub kind: ClaimKind,
    pub name: String,
    pub active: bool,
    pub former_names: Vec<String>,
    pub country: Option<String>,
    pub website: Option<String>,
    /// The registrant's id at its agency.
    pub reference: Option<String>,
}

/// The part of a claim that is stored as one document.
#[derive(Serialize, Deserialize)]
struct Holder {
    kind: ClaimKind,
    name: String,
    active: bool,
    former_names: Vec<String>,
    country: Option<String>,
    website: Option<String>,
    reference: Option<String>,
}

/// Two claims that share a number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct DoubleClaim {
    pub first: Claim,
    pub second: Claim,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct DirectorySource {
    pub source: String,
    pub claims: u64,
    pub loaded_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct DirectoryLoad {
    pub source: String,
    pub claims: u64,
    /// The rows that were left out.
    pub faults: Vec<RowRemark>,
}

const SELECT: &str = "SELECT scheme, first_body, last_body, source, document FROM directory";

impl Claim {
    fn from_row(mut row: Row, ranges: Ranges) -> Result<Self> {
        let block = stored_block(row.take()?, row.take()?, row.take()?)?;
        let (prefix, source) = (block.hyphenated_with(ranges).into(), row.take()?);
        let Json(Holder { kind, name, active, former_names, country, website, reference }) =
            row.take()?;
        Ok(Self {
            block,
            prefix,
            source,
            kind,
            name,
            active,
            former_names,
            country,
            website,
            reference,
        })
    }

    /// Within one file, a single number lies in its shared block, and an inactive holder of the
    /// same prefix is an earlier one.
    fn clashes_with(&self, other: &Self) -> bool {
        let kinds = [self.kind, other.kind];
        let nested = kinds.contains(&ClaimKind::Shared) && kinds.contains(&ClaimKind::Single);
        let succeeded = self.block == other.block && self.active != other.active;
        self.block.overlaps(other.block) && (self.source != other.source || !(nested || succeeded))
    }
}

fn read_line(line: &Line, ranges: Ranges) -> Result<(Block, Holder)> {
    let text = text::line("prefix", line.get(Column::Prefix).unwrap_or_default())?;
    // A prefix that the range data would split otherwise is a claim all the same.
    let block =
        crate::read_block(&text, ranges).or_else(|error| Block::parse(&text).or(Err(error)))?;
    if block.size() > LARGEST_BLOCK {
        let refusal = refusal!(Invalid, "claim-too-wide", "{text} is no one's prefix", text = text);
        return Err(refusal.at("prefix"));
    }
    let is = |column, code: &str| line.get(column).is_some_and(|it| it.eq_ignore_ascii_case(code));
    let kind = match block.size() {
        1 => ClaimKind::Single,
        _ if is(Column::PrefixType, "T") => ClaimKind::Shared,
        _ => ClaimKind::Publisher,
    };
    let holder = Holder {
        kind,
        name: text::line("name", line.get(Column::Name).unwrap_or_default())?,
        active: !is(Column::Status, "I"),
        former_names: Vec::new(),
        country: text::optional_line("country", line.get(Column::Country))?,
        website: text::web_address("website", line.get(Column::Website)).unwrap_or_default(),
        reference: text::optional_line("reference", line.get(Column::Reference))?,
    };
    Ok((block, holder))
}

/// Folds a prefix's rows for former names into the row of the same registrant.
fn merged(mut rows: Vec<Holder>) -> Vec<Holder> {
    rows.sort_by_key(|row| !row.active);
    let mut holders: Vec<Holder> = Vec::new();
    for row in rows {
        let same = |it: &&mut Holder| {
            it.reference == row.reference && (!row.active || it.name == row.name)
        };
        match holders.iter_mut().find(same) {
            Some(holder) if holder.name == row.name || holder.former_names.contains(&row.name) => {}
            // A single number is usually a person's, whose former name is not for the public.
            Some(holder) if holder.kind == ClaimKind::Single => {}
            Some(holder) => holder.former_names.push(row.name),
            None => holders.push(row),
        }
    }
    holders
}

fn replace(
    tx: &Tx,
    actor: &Actor,
    source: &str,
    claims: BTreeMap<Block, Vec<Holder>>,
) -> Result<u64> {
    require_agency(tx)?;
    let (before, mut after) =
        (tx.execute("DELETE FROM directory WHERE source = $1", &[&source])?, 0);
    for (block, rows) in claims {
        let (scheme, first, last) = (block.scheme(), block.first().body(), block.last().body());
        for holder in merged(rows) {
            after += tx.execute(
                "INSERT INTO directory (source, scheme, first_body, last_body, document, loaded_at)
                 VALUES ($1, $2, $3, $4, $5, $6)",
                &[&source, &scheme, &first, &last, &Json(holder), &tx.now()],
            )?;
        }
    }
    let change = Change::new(Action::new("directory-loaded"), Subject::row("directory", 0));
    change.because(Some(source)).before(&before).after(&after).record(tx, actor)?;
    Ok(after)
}

fn double_claims(tx: &Tx) -> Result<Vec<DoubleClaim>> {
    let (mut found, mut reaching) = (Vec::new(), Vec::<Claim>::new());
    // Only the claims that touch another are read in full.
    let sql = format!(
        "{SELECT} WHERE id IN (SELECT id FROM (
             SELECT id, first_body, last_body,
                 LEAD(first_body) OVER rising AS next_first,
                 MAX(last_body) OVER (rising ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS reach
             FROM directory WINDOW rising AS (PARTITION BY scheme ORDER BY first_body, id)
         ) placed WHERE next_first <= last_body OR reach >= first_body)
         ORDER BY scheme, first_body, id"
    );
    for row in tx.rows(&sql, &[])? {
        let claim = Claim::from_row(row, tx.ranges())?;
        reaching.retain(|earlier| earlier.block.overlaps(claim.block));
        let clashing = reaching.iter().filter(|earlier| earlier.clashes_with(&claim));
        found.extend(clashing.map(|it| DoubleClaim { first: it.clone(), second: claim.clone() }));
        reaching.push(claim);
    }
    Ok(found)
}

impl Registry {
    /// Loads an agency's Global Register file in the place of what `source` sent before.
    pub fn load_directory(
        &self,
        actor: &Actor,
        source: &str,
        input: Input,
    ) -> Result<DirectoryLoad> {
        actor.require(Need::Decide)?;
        let (source, file) = (text::line("source", source)?, input.name().to_owned());
        let (mut claims, mut faults) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        let reader =
            sheets::Reader { mapping: &[], needed: &[Column::Prefix], remarks: &mut Vec::new() };
        for line in reader.read(input)? {
            match read_line(&line, self.ranges()) {
                Ok((block, holder)) => claims.entry(block).or_default().push(holder),
                Err(error) => faults.push(line.fault(error)?),
            }
        }
        if claims.is_empty() {
            let first = faults.first().map(|fault| format!(" ({fault})")).unwrap_or_default();
            return Err(refusal!(
                Invalid,
                "no-claims",
                "no row of {file} has both a prefix and a name, so nothing was changed{first}",
                file = file,
                first = first
            ));
        }
        let claims = self.db.write(|tx| replace(tx, actor, &source, claims))?;
        Ok(DirectoryLoad { source, claims, faults })
    }

    /// Takes an agency's file out of the directory.
    pub fn unload_directory(&self, actor: &Actor, source: &str) -> Result<()> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            if !tx.value("SELECT EXISTS (SELECT 1 FROM directory WHERE source = $1)", &[&source])? {
                return Err(refusal!(
                    NotFound,
                    "no-source",
                    "nothing is loaded as {name}",
                    name = source
                ));
            }
            replace(tx, actor, source, BTreeMap::new()).map(drop)
        })
    }

    /// Anyone may know whose files the directory holds.
    pub fn directory_sources(&self) -> Result<Vec<DirectorySource>> {
        let sql =
            "SELECT source, COUNT(*), MAX(loaded_at) FROM directory GROUP BY source ORDER BY 1";
        let rows = self.db.read(|tx| tx.rows(sql, &[]))?.into_iter();
        let read = |mut row: Row| {
            Ok(DirectorySource { source: row.take()?, claims: row.take()?, loaded_at: row.take()? })
        };
        rows.map(read).collect()
    }

    /// Whose number is this? Every claim on it, the narrowest first. Anyone may ask.
    pub fn whose(&self, number: Number) -> Result<Vec<Claim>> {
        let sql = format!(
            "{SELECT} WHERE scheme = $1 AND first_body BETWEEN $3 AND $2 AND last_body >= $2
             ORDER BY last_body - first_body, id"
        );
        let from = number.body().saturating_sub(LARGEST_BLOCK);
        let rows = self.db.read(|tx| tx.rows(&sql, &[&number.scheme(), &number.body(), &from]))?;
        rows.into_iter().map(|row| Claim::from_row(row, self.ranges())).collect()
    }

    /// The prefixes and numbers that are claimed twice, in order.
    pub fn double_claims(&self, actor: &Actor) -> Result<Vec<DoubleClaim>> {
        actor.require(Need::Oversee)?;
        self.db.read(double_claims)
    }
}
