//! The changes that the book trade must hear of: void numbers, corrections and take-overs.
//!
//! The feed is a view of the history, so nothing can happen to a public number without appearing
//! in it. A number under embargo is left out until it is published.

use bookland_id::Number;
use bookland_id::word_enum;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::cases::{self, CaseId, CaseKind, CaseState};
use crate::blocks::{self, BlockId};
use crate::catalogue::store::day_key;
use crate::db::Tx;
use crate::history::{Action, SELECT_EVENTS};
use crate::profile::require_agency;
use crate::{Cursor, Error, Event, Page, Paging, Registry, Result, registrants};

word_enum! {
    #[non_exhaustive]
    pub enum FeedKind {
        Voided = "voided",
        Corrected = "corrected",
        Transferred = "transferred",
    }
}

/// One public change. It carries nobody's free text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = Change)]
pub struct FeedItem {
    /// Asking for what comes after this gives the later changes, with none missed.
    pub cursor: Cursor,
    pub at: Timestamp,
    pub change: FeedKind,
    /// `None` when a block was transferred.
    pub number: Option<Number>,
    /// The number or the block as people write it.
    pub display: String,
    /// The number to use instead of a void one.
    pub replacement: Option<Number>,
    /// If the number was on two publications and stays with one, the number of the other.
    pub other: Option<Number>,
    pub case: Option<CaseId>,
    pub cause: Option<CaseKind>,
    /// The name of the registrant that a block passed to.
    pub holder: Option<String>,
}

/// The list of actions is that of the index `events_in_feed`. What a case did to its number is
/// told once, by the case.
const FILTER: &str = "WHERE action IN ('voided', 'corrected', 'block-transferred', 'case-settled')
    AND id > $1 AND NOT EXISTS (SELECT 1 FROM cases c WHERE c.scheme = events.subject_kind
        AND c.body = events.subject_id AND c.closed_at = events.happened_at)
    AND NOT EXISTS (SELECT 1 FROM numbers n {EMBARGOED}
        WHERE n.scheme = events.subject_kind AND n.body = events.subject_id)
    AND NOT EXISTS (SELECT 1 FROM cases c JOIN numbers n ON n.scheme = c.scheme AND n.body = c.body {EMBARGOED}
        WHERE events.subject_kind = 'case' AND c.id = events.subject_id)
    ORDER BY id LIMIT $2";
const EMBARGOED: &str = "JOIN products p ON p.id = n.product_id
    JOIN titles t ON t.id = p.title_id AND t.embargoed = 1 AND COALESCE(p.published_on > $3, TRUE)";

fn unless_embargoed(tx: &Tx, number: Option<Number>) -> Result<Option<Number>> {
    let Some(number) = number else { return Ok(None) };
    let sql = format!("SELECT 1 FROM numbers n {EMBARGOED} WHERE n.scheme = $1 AND n.body = $2");
    let row = tx.row(&sql, &[&number.scheme(), &number.body(), &day_key(tx.today())])?;
    Ok(row.is_none().then_some(number))
}

fn item(tx: &Tx, event: &Event) -> Result<FeedItem> {
    let about = |change, number: Option<Number>| FeedItem {
        cursor: Cursor(event.id.0),
        at: event.at,
        change,
        number,
        display: number.map(|it| it.hyphenated_with(tx.ranges()).into()).unwrap_or_default(),
        replacement: None,
        other: None,
        case: None,
        cause: None,
        holder: None,
    };
    let kind = |voided| if voided { FeedKind::Voided } else { FeedKind::Corrected };
    let row = || event.subject.id().parse::<i64>().map_err(Error::storage);
    Ok(match event.subject.kind() {
        "case" => {
            let case = cases::load(tx, CaseId(row()?))?;
            let (named, is_void) =
                (unless_embargoed(tx, case.replacement)?, case.state == CaseState::Voided);
            FeedItem {
                replacement: named.filter(|_| is_void),
                other: named.filter(|_| !is_void),
                case: Some(case.id),
                cause: Some(case.kind),
                ..about(kind(is_void), Some(case.number))
            }
        }
        "block" => {
            let holder = event.registrant.map(|id| registrants::holder(tx, id)).transpose()?;
            FeedItem {
                display: blocks::by_id(tx, BlockId(row()?))?.prefix,
                holder: holder.map(|holder| holder.name),
                ..about(FeedKind::Transferred, None)
            }
        }
        _ => about(kind(event.action == Action::VOIDED), event.subject.number()),
    })
}

impl Registry {
    /// An agency's public changes, oldest first. Anyone may read them.
    pub fn changes(&self, paging: Paging) -> Result<Page<FeedItem>> {
        let items = self.db.read(|tx| {
            require_agency(tx)?;
            let sql = format!("{SELECT_EVENTS} {}", FILTER.replace("{EMBARGOED}", EMBARGOED));
            let rows = tx.rows(&sql, &[&paging.above(), &paging.limit(), &day_key(tx.today())])?;
            rows.into_iter().map(|row| item(tx, &Event::from_row(row)?)).collect()
        })?;
        Ok(paging.page(items, |item: &FeedItem| item.cursor.0))
    }
}
