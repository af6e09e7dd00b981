//! The blocks and numbers that a row names.

use bookland_id::{Number, Ranges, Scheme};
use bookland_record::{Contributor, PartialDate, Product, Record, Title, fold};
use jiff::Timestamp;
use jiff::tz::Offset;

use super::{Mover, people};
use crate::agency::sheets::{self, Column, Line};
use crate::agency::{grants, serials};
use crate::blocks::{self, BlockChange, NewBlock};
use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::{self, draw, rules, void::void_in};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::{RegistrantId, Result, State, ledger, read_block, registrants};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PrefixType {
    Own,
    Shared,
    Single,
}

pub(super) fn prefix_type(line: &Line) -> Result<Option<PrefixType>> {
    let read = |text: &str| match fold(text).as_str() {
        "p" | "publisher" | "registrant" | "intermediary" => Ok(PrefixType::Own),
        "t" | "shared" => Ok(PrefixType::Shared),
        "a" | "single" => Ok(PrefixType::Single),
        _ => Err(refusal!(
            Invalid,
            "bad-prefix-type",
            "“{text}” is not one of publisher (P), shared (T) and single (A)",
            text = text
        )
        .at("prefix_type")),
    };
    let is_shared = line.get(Column::Kind).is_some_and(|kind| fold(kind) == "shared");
    Ok(line
        .get(Column::PrefixType)
        .map(read)
        .transpose()?
        .or(is_shared.then_some(PrefixType::Shared)))
}

fn is_single(line: &Line) -> bool {
    matches!(prefix_type(line), Ok(Some(PrefixType::Single)))
}

pub(super) fn is_shared(line: &Line) -> bool {
    matches!(prefix_type(line), Ok(Some(PrefixType::Shared)))
}

pub(super) fn is_of_numbers(line: &Line) -> bool {
    line.get(Column::Number).is_some() || is_single(line)
}

fn issn(line: &Line, column: Column) -> Option<Number> {
    let number = sheets::number("", line.get(column)?, Ranges::BUNDLED).ok();
    number.filter(|number| number.scheme() == Scheme::Issn)
}

pub(super) fn follows_another(line: &Line) -> bool {
    issn(line, Column::IssnL).is_some_and(|link| Some(link) != issn(line, Column::Number))
}

/// Whether two records of one title are still those of two publications.
fn are_distinct(one: &Record, other: &Record) -> bool {
    let marks = |Record { title, product, .. }: &Record| {
        let form = product.named_form().map(|form| form.word()).unwrap_or_default();
        [form.to_owned(), fold(&title.subtitle)]
    };
    let mut pairs = marks(one).into_iter().zip(marks(other));
    pairs.any(|(one, other)| !one.is_empty() && !other.is_empty() && one != other)
}

fn void_reason(line: &Line) -> Option<&str> {
    let says = |text: &str, words: &[&str]| words.contains(&fold(text).as_str());
    let by_status =
        line.get(Column::Status).filter(|it| says(it, &["void", "cancelled", "canceled"]));
    let reason = line.get(Column::VoidReason).filter(|it| !says(it, &["no", "n", "false", "0"]));
    let is_bare = |text: &str| says(text, &["yes", "y", "true", "1", "x"]);
    let bare = reason.or(by_status).map(|_| "void in the earlier register");
    reason.filter(|reason| !is_bare(reason)).or(bare)
}

impl Mover<'_, '_> {
    fn date(&mut self, line: &Line, column: Column) -> Option<PartialDate> {
        let order = self.options.date_order;
        self.detail(line, column, |text| PartialDate::parse_typed(text, order))
    }

    fn given(&mut self, line: &Line) -> Option<Timestamp> {
        let day = self.date(line, Column::Given)?.first_day();
        Offset::UTC.to_timestamp(day.into()).ok()
    }

    pub(super) fn blocks(&mut self, line: &Line, holder: Option<RegistrantId>) -> Result<()> {
        let (tx, ranges) = (self.tx, self.tx.ranges());
        if is_single(line) {
            return Ok(());
        }
        // Whoever stands beside a shared block holds only the row's number.
        let holder = holder.filter(|_| !is_shared(line));
        let read = |text| sheets::number("used_through", text, ranges);
        let marks = line.items(Column::UsedThrough).map(read).collect::<Result<Vec<_>>>()?;
        let prefixes = line.items(Column::Prefix).flat_map(|item| item.split(','));
        let listed =
            prefixes.map(|it| read_block(it.trim(), ranges)).collect::<Result<Vec<_>>>()?;
        if let Some(mark) = marks.iter().find(|mark| !listed.iter().any(|it| it.contains(**mark))) {
            let refusal = match listed.first() {
                Some(block) => blocks::not_in_block(tx, *mark, *block),
                None => refusal!(
                    Invalid,
                    "mark-without-prefix",
                    "the row says how far a block is used, but not which; give its prefix"
                ),
            };
            return Err(refusal.at("used_through"));
        }
        for block in listed {
            if holder.is_none() && !is_shared(line) {
                let refusal = refusal!(
                    Invalid,
                    "block-unowned",
                    "{block} has no registrant; name one, or give its type as shared",
                    block = block.hyphenated_with(ranges)
                );
                return Err(refusal.at("prefix"));
            }
            let used_through = marks.iter().copied().filter(|mark| block.contains(*mark)).max();
            let held = blocks::overlapping(tx, block)?;
            if let Some(held) = held.filter(|held| held.block == block && held.registrant == holder)
            {
                // A later file may know of more use than an earlier one did.
                let used_through = used_through.max(held.used_through);
                let raise = BlockChange { used_through, ..BlockChange::default() };
                blocks::manage::update(tx, self.actor, &held, &raise, None)?;
                continue;
            }
            let new = NewBlock { registrant: holder, used_through, ..NewBlock::new(block) };
            let (kind, action) = (grants::kind_for(tx, holder)?, Action::new("block-added"));
            let id = blocks::manage::insert(tx, self.actor, &new, kind, action)?.id;
            let is_whole = ranges.registrant(block.first()).is_some_and(|it| it.block() == block);
            if is_whole && self.ranges.iter().any(|range| range.block.covers(block)) {
                let given = if is_of_numbers(line) { None } else { self.given(line) };
                grants::note_date(tx, id, given)?;
            }
            self.added.push(id);
            self.report.blocks += 1;
        }
        Ok(())
    }

    /// Assigning from the start of a block that has been in use would issue its numbers twice.
    pub(super) fn close_unheard_of(&mut self) -> Result<()> {
        for id in self.added.iter().filter(|_| !self.options.complete) {
            let before = blocks::by_id(self.tx, *id)?;
            if before.used == 0 {
                let close = BlockChange { closed: Some(true), ..BlockChange::default() };
                let reason = Some("it is not known how far the block has been used");
                blocks::manage::update(self.tx, self.actor, &before, &close, reason)?;
                self.report.closed_blocks += 1;
            }
        }
        Ok(())
    }

    pub(super) fn numbers(&mut self, line: &Line, holder: Option<RegistrantId>) -> Result<()> {
        let column = if is_single(line) && line.get(Column::Number).is_none() {
            Column::Prefix
        } else {
            Column::Number
        };
        let read = |text| sheets::number(column.as_str(), text, self.tx.ranges());
        let mut numbers = line.items(column).map(read).collect::<Result<Vec<_>>>()?;
        if let Some(title) = line.get(Column::Title).filter(|_| numbers.is_empty()) {
            self.leave_out(line, Column::Title, title, "the row has no number");
        }
        // A book's row may give its series' ISSN, and its ISBN in both lengths.
        let is_book = numbers.iter().any(|number| number.scheme() != Scheme::Issn);
        let series = numbers.extract_if(.., |number| is_book && number.scheme() == Scheme::Issn);
        let others = line.mentions.iter().filter_map(|text| read(text).ok());
        // These are in use, whether or not they have a row of their own.
        for mentioned in series.chain(issn(line, Column::IssnL)).chain(others) {
            ledger::sight(self.tx, mentioned)?;
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers
            .into_iter()
            .try_for_each(|it| self.number(line, it, holder).map_err(|e| e.at(column.as_str())))
    }

    /// The registrant of a number: the one named, who must hold its block unless that is shared.
    fn owner(&self, number: Number, named: Option<RegistrantId>) -> Result<Option<RegistrantId>> {
        let shown = number.hyphenated_with(self.tx.ranges());
        match (blocks::containing(self.tx, number)?.map(|held| held.registrant), named) {
            (Some(Some(holder)), Some(named)) if holder != named => Err(refusal!(
                Conflict,
                "not-their-number",
                "{number} lies in a block of {holder}, and not of {named}",
                number = shown,
                holder = registrants::holder(self.tx, holder)?.name,
                named = registrants::holder(self.tx, named)?.name
            )),
            (None, _) if number.scheme() != Scheme::Issn => Err(refusal!(
                Conflict,
                "number-without-block",
                "{number} lies in no block; list its prefix too, as shared if that is what it is",
                number = shown
            )),
            (holder, named) => Ok(named.or(holder.flatten())),
        }
    }

    fn record(&mut self, line: &Line, number: Number) -> Option<Record> {
        let title = Title {
            title: line.owned(Column::Title)?,
            subtitle: line.owned(Column::Subtitle).unwrap_or_default(),
            contributors: line.items(Column::Author).map(Contributor::author).collect(),
            languages: self.detail(line, Column::Language, str::parse).into_iter().collect(),
            ..Title::default()
        };
        let product = self.detail(line, Column::Form, str::parse).map(Product::in_form);
        let date = self.date(line, Column::Published);
        Some(Record {
            number: Some(number),
            title,
            product: Product { date, ..product.unwrap_or_default() },
        })
    }

    fn number(&mut self, line: &Line, number: Number, named: Option<RegistrantId>) -> Result<()> {
        let (tx, actor) = (self.tx, self.actor);
        let registrant = self.owner(number, named)?;
        let record = self.record(line, number);
        let record = record.map(|record| rules::checked(record, &mut Vec::new())).transpose()?;
        let held = catalogue::find(tx, number)?;
        if let Some(entry) = &held {
            let title = record.as_ref().map(|it| fold(&it.title.title));
            let titles = title.zip(entry.title.as_deref().map(fold));
            if entry.registrant != registrant || titles.is_some_and(|(new, old)| new != old) {
                return Err(draw::already_used(entry));
            }
        }
        match (record, &held) {
            (Some(record), None) => self.describe(line, record, registrant, Action::ENTERED)?,
            // An earlier file, or row, gave the bare number.
            (Some(record), Some(entry)) if entry.is_reserved() => {
                self.describe(line, record, registrant, Action::TITLED)?;
            }
            (None, None) => {
                // Only a block's numbers can be taken ahead; an ISSN may come from elsewhere.
                let is_ours = blocks::containing(tx, number)?.is_some();
                let action = if is_ours { Action::RESERVED } else { Action::ENTERED };
                // It may be in print, so it takes a title only as backlist.
                ledger::sight(tx, number)?;
                ledger::insert(tx, number, registrant)?;
                Change::new(action, number).of(registrant).record(tx, actor)?;
            }
            (Some(record), Some(entry))
                if entry.record.as_ref().is_some_and(|held| are_distinct(held, &record)) =>
            {
                let warning = message!(
                    "number-repeated",
                    "{number} is already on another form or subtitle of this title, which stays; \
                     if it is on both, open a case",
                    number = entry.display
                );
                self.report.warnings.push(line.remark(Some(Column::Number), warning));
            }
            (_, Some(_)) => {}
        }
        if held.is_none() {
            let moved = "INSERT INTO moved_numbers (scheme, body, assigned_at) VALUES ($1, $2, $3)";
            tx.execute(moved, &[&number.scheme(), &number.body(), &self.given(line)])?;
            self.report.numbers += 1;
        }
        match void_reason(line) {
            _ if held.as_ref().is_some_and(|entry| entry.state == State::Void) => Ok(()),
            Some(reason) => void_in(tx, actor, number, reason).map(drop),
            None if held.is_none() && people::is_inactive(line) => {
                let warning = message!(
                    "inactive-single",
                    "“inactive” may mean a void number or a publisher that has ceased, so neither \
                     is recorded"
                );
                self.report.warnings.push(line.remark(Some(Column::Status), warning));
                Ok(())
            }
            None => Ok(()),
        }
    }

    fn describe(
        &mut self,
        line: &Line,
        mut record: Record,
        registrant: Option<RegistrantId>,
        action: Action,
    ) -> Result<()> {
        let (tx, actor) = (self.tx, self.actor);
        if let Some(id) = registrant {
            record.title = rules::completed_title(&record.title, &registrants::holder(tx, id)?)?;
        }
        arrivals::insert(
            tx,
            actor,
            Arrival { record: &record, registrant, embargoed: false, action },
        )?;
        if let (Some(Number::Issn(issn)), Some(to)) = (record.number, registrant) {
            let link = self.detail(line, Column::IssnL, str::parse);
            serials::adopt(tx, actor, to, issn, link)?;
        }
        Ok(())
    }
}
