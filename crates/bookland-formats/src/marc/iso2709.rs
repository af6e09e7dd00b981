//! Finds the records in an ISO 2709 file without trusting their leaders.

use std::cell::OnceCell;
use std::ops::Range;

use memchr::{memchr, memchr_iter};

use super::charset::{self, Charset, Habit};
use super::directory::{Directory, LONGEST_RECORD, number};
use super::reader::{Reading, Wanted};
use super::{DELIMITER, END_OF_FIELD, END_OF_RECORD, Fault, Field, Flavour, LEADER_LENGTH, Leader};
use crate::Result;
use crate::input::Input;
use crate::window::Window;

pub(crate) struct Iso2709 {
    window: Window,
    /// The last record's place in the window. Only padding comes before it.
    pub(super) record: Range<usize>,
    pub(super) directory: Directory,
    charset: OnceCell<Charset>,
    habit: Habit,
    judged: (Leader, Flavour),
}

/// Line ends, block padding, a DOS end-of-file mark and byte-order marks turn up between records.
pub(super) fn padding(bytes: &[u8]) -> usize {
    let pads = |byte: &&u8| **byte <= b' ' || matches!(byte, 0xEF | 0xBB | 0xBF);
    let length = bytes.iter().take_while(pads).count();
    // Unless the spaces stand for a length that was never filled in.
    match length.checked_sub(5) {
        Some(blank) if &bytes[blank..length] == b"     " && is_leader(&bytes[blank..]) => blank,
        _ => length,
    }
}

/// Whether a leader and the start of a directory are here.
fn is_leader(bytes: &[u8]) -> bool {
    bytes.len() > LEADER_LENGTH + 11
        && bytes[5..7].iter().any(u8::is_ascii_alphabetic)
        && number(&bytes[..5]).is_some()
        && number(&bytes[12..17]).is_some()
        && bytes[LEADER_LENGTH + 3..LEADER_LENGTH + 11].iter().all(u8::is_ascii_digit)
}

impl Iso2709 {
    pub(super) fn new(input: Input) -> Self {
        let (habit, window) = (Habit::of(&input), Window::new(input));
        let judged = (Leader::new(""), Flavour::Marc21);
        let (directory, charset) = Default::default();
        Self { window, habit, record: 0..0, directory, charset, judged }
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        self.window.consume(std::mem::take(&mut self.record).end);
        self.charset.take();
        let Some((record, whole)) = self.frame()? else {
            self.record = 0..self.window.bytes().len();
            return Ok(None);
        };
        self.record = record.clone();
        let bytes = &self.window.bytes()[record];
        if !whole {
            let fault = if is_leader(bytes) || bytes.iter().take(5).all(u8::is_ascii_digit) {
                Fault::CutOff
            } else {
                Fault::NotARecord
            };
            return Ok(Some(Reading::broken(fault)));
        }
        if let Err(fault) = self.directory.read(bytes) {
            return Ok(Some(Reading::broken(fault)));
        }
        let leader = Leader::new(bytes);
        let flavour = Flavour::judge(&leader, self.directory.slots.iter().map(|slot| slot.tag));
        self.judged = (leader, flavour);
        Ok(Some(self.fields(wanted)))
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.record.end]
    }

    /// The next record's place, and whether all of it is there.
    fn frame(&mut self) -> Result<Option<(Range<usize>, bool)>> {
        loop {
            let (bytes, ended) = (self.window.bytes(), self.window.ended());
            let start = padding(bytes);
            let rest = &bytes[start..];
            let declared = rest.get(..5).and_then(number).unwrap_or(0);
            let terminator = memchr(END_OF_RECORD, &rest[..rest.len().min(LONGEST_RECORD)]);
            if terminator.map(|at| at + 1) == Some(declared) {
                return Ok(Some((start..start + declared, true)));
            }
            if ended && rest.is_empty() {
                return Ok(None);
            }
            if (ended || rest.len() > 2 * LONGEST_RECORD)
                && let Some((length, whole)) = frame_irregular(rest, declared, ended)
            {
                return Ok(Some((start..start + length, whole)));
            }
            self.window.fill()?;
        }
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        if charset::is_plain(bytes) {
            return String::from_utf8_lossy(bytes).into_owned();
        }
        let record = &self.window.bytes()[self.record.clone()];
        let (leader, flavour) = &self.judged;
        let judge = || Charset::judge(record, leader, *flavour, self.habit);
        self.charset.get_or_init(judge).decode(bytes)
    }

    fn fields(&self, wanted: Wanted) -> Reading {
        let bytes = self.window.bytes();
        let (leader, flavour) = self.judged;
        let mut reading = Reading::new(leader, flavour);
        for slot in &self.directory.slots {
            let has_any = |codes: &[u8]| {
                let content = &bytes[self.record.start..][slot.span.clone().unwrap_or_default()];
                let is_one = |at: usize| content.get(at + 1).is_some_and(|it| codes.contains(it));
                memchr::memchr_iter(DELIMITER, content).any(is_one)
            };
            if !wanted(flavour, slot.tag, &has_any) {
                continue;
            }
            let Some(span) = &slot.span else {
                reading.unread.push(slot.tag);
                continue;
            };
            let start = self.record.start + span.start;
            let content = &bytes[start..start + span.len()];
            let may_be_control = slot.tag.is_control() || !slot.tag.0[0].is_ascii_digit();
            if may_be_control && !content.contains(&DELIMITER) {
                reading.push(Field::control(&slot.tag.0, self.decode(content)));
            } else {
                reading.push_delimited(slot.tag, (start, content), DELIMITER, |it| self.decode(it));
            }
        }
        reading
    }
}

/// The length of a record whose leader and terminator disagree, and whether it is whole.
fn frame_irregular(bytes: &[u8], declared: usize, ended: bool) -> Option<(usize, bool)> {
    let terminated =
        |within: usize| memchr(END_OF_RECORD, &bytes[..within.min(bytes.len())]).map(|at| at + 1);
    let another_starts = |at: usize| {
        bytes.get(at..).is_some_and(|rest| {
            let rest = &rest[padding(rest)..];
            is_leader(rest) || rest.is_empty() && ended
        })
    };
    if declared > LEADER_LENGTH {
        // The terminator was left out, or something else was put in its place.
        if terminated(declared).is_none()
            && bytes.get(declared - 2) == Some(&END_OF_FIELD)
            && another_starts(declared - 1)
        {
            return Some((declared - 1, true));
        }
        // A terminator strayed into the text.
        if terminated(declared - 1).is_some_and(|end| !another_starts(end))
            && bytes.get(declared - 1) == Some(&END_OF_RECORD)
        {
            return Some((declared, true));
        }
    }
    let Some(end) = terminated(bytes.len()) else { return ended.then_some((bytes.len(), false)) };
    // A record that was cut short runs into the next, whose length leads to the same terminator.
    let own_length = |at: &usize| number(&bytes[*at..*at + 5]) == Some(end - at);
    let mut starts = memchr_iter(b'4', &bytes[..end]).filter_map(|at| at.checked_sub(20));
    let next = starts.find(|&at| at > 0 && is_leader(&bytes[at..end]) && own_length(&at));
    Some(next.map_or((end, true), |at| (at, false)))
}
