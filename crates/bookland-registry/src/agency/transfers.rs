//! Take-overs: whole blocks pass to another registrant, with their numbers and history.

use bookland_id::{Block, Number, Scheme};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{applications, grants, notify, parties};
use crate::actor::Need;
use crate::blocks::{self, Holding};
use crate::catalogue::list::list_in;
use crate::catalogue::search::{self, Indexed};
use crate::catalogue::titles;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{self, Action, Change};
use crate::mail::NoticeKind;
use crate::profile::require_agency;
use crate::registrants::particulars;
use crate::{
    Actor, Event, Filter, MAX_PAGE_SIZE, Paging, RegistrantId, RegistrantStatus, Registry, Result,
    registrants, text,
};

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct TakeOver {
    pub from: RegistrantId,
    pub to: RegistrantId,
    /// The blocks of an imprint or division that changes hands. With none named, everything
    /// passes, single numbers and serials too, the seller is marked as ceased, and its
    /// open applications are withdrawn.
    #[serde(default)]
    pub blocks: Vec<Block>,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct TakenOver {
    pub from: RegistrantId,
    pub to: RegistrantId,
    pub blocks: Vec<Holding>,
    /// Numbers out of shared blocks that passed too.
    pub singles: Vec<Number>,
}

fn whole_block(tx: &Tx, seller: RegistrantId, block: Block) -> Result<Holding> {
    let holding = blocks::named(tx, block)?;
    if !block.covers(holding.block) {
        return Err(refusal!(
            Conflict,
            "block-split",
            "{part} is only a part of the block {block}, and a block is never split",
            part = block.hyphenated_with(tx.ranges()),
            block = holding.prefix
        ));
    }
    if holding.registrant != Some(seller) {
        return Err(refusal!(
            Conflict,
            "not-the-holder",
            "{name} does not hold {block}",
            name = registrants::holder(tx, seller)?.name,
            block = holding.prefix
        ));
    }
    Ok(holding)
}

/// Gives the numbers in `span`, with their titles and cases, to another registrant.
fn move_numbers(tx: &Tx, span: Block, to: RegistrantId) -> Result<()> {
    const MOVED: &str =
        "SELECT product_id FROM numbers WHERE scheme = $1 AND body BETWEEN $2 AND $3";
    let (scheme, first, last) = (span.scheme(), span.first().body(), span.last().body());
    let titles = format!(
        "SELECT id, EXISTS (SELECT 1 FROM products p JOIN numbers n ON n.product_id = p.id
             WHERE p.title_id = titles.id AND n.body NOT BETWEEN $2 AND $3)
         FROM titles WHERE id IN (SELECT title_id FROM products WHERE id IN ({MOVED}))"
    );
    for mut row in tx.rows(&titles, &[&scheme, &first, &last])? {
        let (old, has_form_behind): (crate::TitleId, bool) = (row.take()?, row.take()?);
        if !has_form_behind {
            tx.post("UPDATE titles SET registrant_id = $2 WHERE id = $1", &[&old, &to])?;
            continue;
        }
        let new = titles::copy(tx, old, Some(to))?;
        tx.execute(
            "UPDATE products SET title_id = $5 WHERE title_id = $4 AND EXISTS (SELECT 1 FROM numbers
                 WHERE product_id = products.id AND scheme = $1 AND body BETWEEN $2 AND $3)",
            &[&scheme, &first, &last, &old, &new],
        )?;
    }
    tx.execute(
        "UPDATE numbers SET registrant_id = $4, changed_at = $5
         WHERE scheme = $1 AND body BETWEEN $2 AND $3",
        &[&scheme, &first, &last, &to, &tx.now()],
    )?;
    tx.execute(
        "UPDATE cases SET registrant_id = $4 WHERE scheme = $1 AND body BETWEEN $2 AND $3",
        &[&scheme, &first, &last, &to],
    )?;
    let moved = Filter { block: Some(span), ..Filter::default() };
    let mut paging = Paging { after: None, size: MAX_PAGE_SIZE };
    loop {
        let page = list_in(tx, &moved, paging)?;
        search::replace(tx, &Indexed::of(&page.items))?;
        let Some(next) = page.next else { return Ok(()) };
        paging.after = Some(next);
    }
}

/// Moves what a registrant still has once its blocks have gone.
pub(super) fn move_singles(tx: &Tx, from: RegistrantId, to: RegistrantId) -> Result<Vec<Number>> {
    let mut singles = Vec::new();
    let rest = "SELECT scheme, body FROM numbers WHERE registrant_id = $1 ORDER BY scheme, body";
    for mut row in tx.rows(rest, &[&from])? {
        singles.extend(Number::from_body(row.take()?, row.take()?));
    }
    singles.iter().try_for_each(|number| move_numbers(tx, (*number).into(), to))?;
    Ok(singles)
}

/// A serial follows its ISSNs, which must all have gone or all have stayed.
pub(super) fn move_serials(tx: &Tx, from: RegistrantId, to: RegistrantId) -> Result<()> {
    const HELD: &str = "EXISTS (SELECT 1 FROM serial_media m
        JOIN numbers n ON n.scheme = 'issn' AND n.body = m.body
        WHERE m.serial_id = serials.id AND n.registrant_id";
    let moved = format!("WHERE registrant_id = $1 AND {HELD} = $2)");
    let split = format!("SELECT issn_l FROM serials {moved} AND {HELD} = $1) LIMIT 1");
    let split: Option<u64> = tx.value(&split, &[&from, &to])?;
    if let Some(issn) = split.and_then(|body| Number::from_body(Scheme::Issn, body)) {
        let refusal = refusal!(
            Conflict,
            "serial-split",
            "the serial {issn} also has an ISSN outside these blocks, and a serial has one registrant",
            issn = issn.hyphenated_with(tx.ranges())
        );
        return Err(refusal.at("blocks"));
    }
    let hand_over = format!("UPDATE serials SET registrant_id = $2, version = version + 1 {moved}");
    tx.execute(&hand_over, &[&from, &to]).map(drop)
}

pub(super) fn move_blocks(
    tx: &Tx,
    actor: &Actor,
    moving: Vec<Holding>,
    to: RegistrantId,
    action: &'static str,
    reason: &str,
) -> Result<Vec<Holding>> {
    let kind = grants::kind_for(tx, Some(to))?;
    let mut moved = Vec::new();
    for before in moving {
        move_numbers(tx, before.block, to)?;
        crate::withheld::doubts::hand_over(tx, before.id, before.block, to)?;
        let hand_over = "UPDATE blocks SET registrant_id = $2, kind = $3 WHERE id = $1";
        tx.execute(hand_over, &[&before.id, &to, &kind])?;
        let after = blocks::by_id(tx, before.id)?;
        let change = Change::new(Action::new(action), after.id).of(to).because(Some(reason));
        change.before(&before).after(&after).record(tx, actor)?;
        moved.push(after);
    }
    Ok(moved)
}

fn take_over(tx: &Tx, actor: &Actor, request: &TakeOver, reason: &str) -> Result<TakenOver> {
    let (from, to) = (request.from, request.to);
    let seller = particulars::load(tx, from).map_err(|error| error.at("from"))?;
    let buyer = registrants::active_holder(tx, to).map_err(|error| error.at("to"))?;
    if from == to {
        return Err(refusal!(Invalid, "same-registrant", "name two different registrants").at("to"));
    }
    let everything = request.blocks.is_empty();
    let named = request.blocks.iter().map(|block| whole_block(tx, from, *block));
    let mut moving = match everything {
        true => blocks::held_by(tx, from)?,
        false => named.collect::<Result<_>>().map_err(|error| error.at("blocks"))?,
    };
    moving.sort_by_key(|holding| holding.id);
    moving.dedup();
    let moved = move_blocks(tx, actor, moving, to, "block-transferred", reason)?;
    let singles = if everything { move_singles(tx, from, to)? } else { Vec::new() };
    move_serials(tx, from, to)?;
    if moved.is_empty() && singles.is_empty() {
        let name = &seller.details.name;
        return Err(refusal!(Conflict, "nothing-held", "{name} holds no numbers", name = name));
    }
    let taken = TakenOver { from, to, blocks: moved, singles };
    let change = Change::new(Action::new("taken-over"), from).of(from).because(Some(reason));
    change.after(&taken).record(tx, actor)?;
    if everything && seller.status != RegistrantStatus::Ceased {
        parties::set_status(tx, actor, &seller, RegistrantStatus::Ceased, reason)?;
    }
    if everything {
        applications::withdraw_all(tx, actor, from, reason)?;
    }
    let prefixes = taken.blocks.iter().map(|holding| holding.prefix.clone());
    let lines = prefixes.chain(taken.singles.iter().map(|number| super::labelled(tx, *number)));
    let values = vec![
        ("seller", seller.details.name),
        ("buyer", buyer.name),
        ("blocks", lines.collect::<Vec<_>>().join("\n")),
        ("reason", reason.to_owned()),
    ];
    notify(tx, from, NoticeKind::BlockTransferred, values.clone())?;
    notify(tx, to, NoticeKind::BlockTransferred, values)?;
    Ok(taken)
}

impl Registry {
    /// Records that one registrant has taken over another, or a part of it. Only the agency can,
    /// since a block may not be sold.
    pub fn take_over(&self, actor: &Actor, request: &TakeOver) -> Result<TakenOver> {
        actor.require(Need::Decide)?;
        let reason = text::note("reason", &request.reason)?;
        self.db.write(|tx| require_agency(tx).and_then(|_| take_over(tx, actor, request, &reason)))
    }

    /// Everything that happened to a block, oldest first, whoever held it at the time.
    pub fn block_history(&self, actor: &Actor, block: Block) -> Result<Vec<Event>> {
        self.db.read(|tx| {
            history::of_subject(tx, &blocks::manage::visible(tx, actor, block)?.id.into())
        })
    }
}
