//! What a workbook, a page or JSON holds outside its cells.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};

use quick_xml::Reader;
use quick_xml::events::Event;

use super::{Clue, Sweep};
use crate::input::{Archive, Format, Kept};
use crate::limits::{CELL_BYTES, MIB};
use crate::table::{attribute, part_index, place, sheet_part};
use crate::{Error, Result};

/// For each row, the cells that have a comment, and what it says.
type Comments = BTreeMap<u64, Vec<(String, String)>>;

/// What an XLSX sheet has besides its cells. The comments of other formats are among the leftovers.
#[derive(Default)]
pub(super) struct Asides {
    pub comments: Comments,
    /// For each row, the columns in which a merged cell starts, and the row that it ends in.
    pub merged_down: BTreeMap<u64, Vec<(usize, u64)>>,
}

pub(super) fn of_sheet(whole: &Kept, sheet: Option<&str>) -> Asides {
    let mut asides = Asides::default();
    if let (Format::Xlsx, Some(sheet), Some(mut archive)) = (whole.format(), sheet, whole.archive())
    {
        for part in comment_parts(&mut archive, sheet).unwrap_or_default() {
            let Ok(part) = archive.by_index(part) else { continue };
            read_comments(BufReader::new(part.take(64 * MIB as u64)), &mut asides.comments);
        }
        let part = sheet_part(&mut archive, sheet).ok().and_then(|it| archive.by_index(it).ok());
        for ((row, column), (last, _)) in part.map(merged_cells).unwrap_or_default() {
            asides.merged_down.entry(row).or_default().push((column, last));
        }
    }
    asides
}

/// The corners of each merged cell that spans rows.
fn merged_cells(part: impl Read) -> Vec<((u64, usize), (u64, usize))> {
    const MOST: usize = 100_000;
    let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(part)), Vec::new());
    let mut all = Vec::new();
    while let Ok(event) = reader.read_event_into(&mut buffer) {
        match event {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "mergeCell" => {
                let corners = attribute(&tag, "ref").unwrap_or_default();
                let corners =
                    corners.split_once(':').and_then(|(one, other)| place(one).zip(place(other)));
                all.extend(corners.filter(|(one, other)| one.0 < other.0 && all.len() < MOST));
            }
            Event::Eof => break,
            _ => {}
        }
        buffer.clear();
    }
    all
}

fn comment_parts(archive: &mut Archive, sheet: &str) -> Option<Vec<usize>> {
    let index = sheet_part(archive, sheet).ok()?;
    let name = archive.by_index_raw(index).ok()?.name().ok()?.replace('\\', "/");
    let (folder, file) = name.rsplit_once('/')?;
    let links = part_index(archive, &format!("{folder}/_rels/{file}.rels")).ok()?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_index(links).ok()?));
    let (mut buffer, mut targets) = (Vec::new(), Vec::new());
    while let Ok(event) = reader.read_event_into(&mut buffer) {
        match event {
            Event::Start(tag) | Event::Empty(tag) => {
                let kind = attribute(&tag, "Type").unwrap_or_default().to_lowercase();
                let is_comments = kind.ends_with("/comments") || kind.ends_with("/threadedcomment");
                targets.extend(attribute(&tag, "Target").filter(|_| is_comments));
            }
            Event::Eof => break,
            _ => {}
        }
        buffer.clear();
    }
    drop(reader);
    let path = |target: &String| target.replace("../", "xl/").trim_start_matches('/').to_owned();
    Some(targets.iter().filter_map(|target| part_index(archive, &path(target)).ok()).collect())
}

fn read_comments(part: impl BufRead, comments: &mut Comments) {
    let (mut reader, mut buffer) = (Reader::from_reader(part), Vec::new());
    let mut open: Option<&mut String> = None;
    while let Ok(event) = reader.read_event_into(&mut buffer) {
        match (event, &mut open) {
            (Event::Start(tag), _) => {
                let Some(cell) = attribute(&tag, "ref") else { continue };
                let row = place(&cell).map_or(1, |(row, _)| row);
                let of_row = comments.entry(row).or_default();
                of_row.push((cell, String::new()));
                open = of_row.last_mut().map(|(_, text)| text);
            }
            (Event::Text(piece), Some(text)) if text.len() < CELL_BYTES => text.push_str(&piece),
            (Event::GeneralRef(name), Some(text)) if text.len() < CELL_BYTES => {
                text.extend(["&", &name, ";"]);
            }
            (Event::Eof, _) => break,
            _ => {}
        }
        buffer.clear();
    }
}

impl Sweep<'_> {
    /// Looks over all of a file's bytes for whole numbers that no cell had: in a comment, a link,
    /// a text box, a formula, a key, or the text around a page's tables.
    pub(super) fn leftovers(&mut self, whole: &Kept) -> Result<()> {
        (self.passage.sheet, self.passage.is_passed_over) = (None, true);
        let Some(mut archive) = whole.archive() else { return self.leftovers_in(whole.bytes()) };
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(Error::malformed)?;
            let name = part.name().map(|name| name.to_lowercase()).unwrap_or_default();
            // Shared strings are the cells' own text, and may keep that of cells since deleted.
            let is_text = [".xml", ".rels", ".vml", ".bin"].iter().any(|it| name.ends_with(it));
            if is_text && !name.contains("sharedstrings") {
                self.leftovers_in(part)?;
            }
        }
        Ok(())
    }

    fn leftovers_in(&mut self, mut source: impl Read) -> Result<()> {
        /// More than a number and its label take, so that none is lost where a piece ends.
        const OVERLAP: usize = 128;
        let (mut piece, mut read) = (Vec::new(), Vec::new());
        loop {
            read.clear();
            let is_last = source.by_ref().take(MIB as u64).read_to_end(&mut read)? < MIB;
            // Without its zero bytes, the ASCII of UTF-16 is ASCII.
            piece.extend(read.iter().filter(|byte| **byte != 0));
            self.start(None);
            self.look_at_bytes(&piece);
            let placed = self.placed.as_ref();
            self.passage.finds.retain(|find| {
                let is_in_a_cell = |number| placed.is_some_and(|placed| placed.contains(&number));
                matches!(find.clue, Clue::Named(number) if !is_in_a_cell(number))
            });
            self.finish();
            if is_last {
                return Ok(());
            }
            piece.drain(..piece.len().saturating_sub(OVERLAP));
        }
    }
}
