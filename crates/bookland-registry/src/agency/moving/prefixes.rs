//! Reading a row's prefixes, which may be bare registrant codes of a group that is given apart.

use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Ranges};

use crate::agency::sheets::{Column, Line, RowRemark};
use crate::error::refusal;
use crate::message::message;
use crate::{Error, Result, read_block};

const LONGEST_CODE: usize = 7;
/// Ten digits may be a whole ISBN.
const LONGEST_MISTYPED_CODE: usize = 9;
const BODY_DIGITS: usize = 12;
const ISMN_GROUP: &str = "979-0";

fn is_known(group: GroupPrefix, ranges: Ranges) -> bool {
    group.group_len() > 0 && (ranges.group(group).is_some() || group.to_string() == ISMN_GROUP)
}

fn unknown(group: &str) -> Error {
    let refusal = refusal!(
        Invalid,
        "unknown-group",
        "“{group}” is not a group in the range data; write one such as 978-951, or 979-0 for ISMNs",
        group = group
    );
    refusal.at("group")
}

pub(super) fn require_known(group: GroupPrefix, ranges: Ranges) -> Result<()> {
    if is_known(group, ranges) { Ok(()) } else { Err(unknown(&group.to_string())) }
}

/// The row's own group, which old lists write without its 978.
fn group_of(line: &Line, ranges: Ranges) -> Result<Option<GroupPrefix>> {
    let Some(text) = line.get(Column::Group) else { return Ok(None) };
    let readings = [text.parse().ok(), format!("978-{text}").parse().ok()];
    let group = readings.into_iter().flatten().find(|group| is_known(*group, ranges));
    group.map(Some).ok_or_else(|| unknown(text))
}

/// The block that `text` spells, if that is exactly one registrant's.
fn exact(text: &str, ranges: Ranges) -> Option<Block> {
    let block = Block::parse(text).ok()?;
    (ranges.registrant(block.first())?.block() == block).then_some(block)
}

fn in_group(group: GroupPrefix, code: &str, ranges: Ranges) -> Option<Block> {
    exact(&format!("{group}-{code}"), ranges).filter(|_| code.len() <= LONGEST_CODE)
}

/// The prefix that `code` would be with the zeros that a spreadsheet drops.
fn with_zeros(group: GroupPrefix, code: &str, ranges: Ranges) -> Option<String> {
    let padded = (code.len() + 1..=LONGEST_CODE).map(|width| format!("{code:0>width$}"));
    let found = padded.filter_map(|code| in_group(group, &code, ranges));
    let found: Vec<_> = found.map(|block| block.hyphenated_with(ranges).to_string()).collect();
    (!found.is_empty()).then(|| found.join(" or "))
}

fn not_a_code(group: GroupPrefix, code: &str, ranges: Ranges) -> Error {
    let start: String =
        format!("{group}{code}").replace('-', "").chars().take(BODY_DIGITS).collect();
    let start = Block::parse(&start).ok();
    let refusal =
        match (with_zeros(group, code, ranges), start.and_then(|it| ranges.registrant(it.first())))
        {
            (Some(padded), _) => refusal!(
                Invalid,
                "code-without-zeros",
                "{code} is not a registrant code in {group}; a spreadsheet may have dropped its \
             leading zeros, so if it is {padded}, write it in full",
                code = code,
                group = group,
                padded = padded
            ),
            (None, Some(registrant)) => refusal!(
                Invalid,
                "code-of-wrong-length",
                "{code} is not a registrant code in {group}, where a prefix that starts so is as \
             long as {registrant}; check the code and the group",
                code = code,
                group = group,
                registrant = registrant
            ),
            (None, None) => refusal!(
                Invalid,
                "code-unassigned",
                "{code} is in no range of {group} that the range data assigns; check the code and \
             the group, or update the range data",
                code = code,
                group = group
            ),
        };
    refusal.at("prefix")
}

fn without_group(code: &str, ranges: Ranges) -> Result<Block> {
    if let Some(block) = exact(code, ranges) {
        return Ok(block);
    }
    let cause = message!(
        "group-needed",
        "if it is a registrant's code, give its group, such as 978-951, in a column headed \
         “group” or for all the files (--group)"
    );
    let refusal = refusal!(
        Invalid,
        "not-a-block",
        "“{text}” is not a block: {cause}",
        text = code,
        cause = cause
    );
    Err(refusal.at("prefix"))
}

/// The blocks in a row's prefix columns. `usual` is the group of a row that gives none.
pub(super) fn read(
    line: &Line,
    usual: Option<GroupPrefix>,
    ranges: Ranges,
    warnings: &mut Vec<RowRemark>,
) -> Result<Vec<Block>> {
    let read_one = |text: &str| {
        let has_prefix = text.starts_with("978") || text.starts_with("979");
        let longest = if has_prefix { LONGEST_CODE } else { LONGEST_MISTYPED_CODE };
        if !(1..=longest).contains(&text.len()) || !text.bytes().all(|it| it.is_ascii_digit()) {
            return read_block(text, ranges);
        }
        let group = match group_of(line, ranges)?.or(usual) {
            Some(group) => group,
            None if text.len() <= LONGEST_CODE => return without_group(text, ranges),
            None => return read_block(text, ranges),
        };
        let Some(block) = in_group(group, text, ranges) else {
            let has_group = text.starts_with(&group.to_string().replace('-', ""));
            let whole = exact(text, ranges).filter(|_| has_group);
            return whole.ok_or_else(|| not_a_code(group, text, ranges));
        };
        if let Some(padded) = with_zeros(group, text, ranges).filter(|_| !text.starts_with('0')) {
            let warning = message!(
                "code-may-lack-zeros",
                "{code} is read as {block}; if a spreadsheet dropped its leading zeros, it is \
                 {padded}",
                code = text,
                block = block.hyphenated_with(ranges),
                padded = padded
            );
            warnings.push(line.remark(Some(Column::Prefix), warning));
        }
        Ok(block)
    };
    line.items(Column::Prefix)
        .flat_map(|item| item.split(','))
        .map(str::trim)
        .map(read_one)
        .collect()
}
