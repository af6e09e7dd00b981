//! Copying a workbook with some of its cells changed to text, or added.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};
use quick_xml::{Reader, Writer};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::column_letters;
use super::workbook::damaged;
use crate::input::Archive;
use crate::limits::MIB;
use crate::{Error, Result};

/// The new text of cells, by row number and column.
pub(super) type SheetChanges = BTreeMap<(u64, usize), String>;
/// The changes to each sheet, by its name.
pub(super) type Changes = BTreeMap<String, SheetChanges>;

pub(super) fn write(mut archive: Archive, changes: &Changes, out: &mut dyn Write) -> Result<()> {
    if changes.values().all(SheetChanges::is_empty) {
        io::copy(&mut archive.into_inner().rewound(), out)?;
        return Ok(());
    }
    let mut by_part = BTreeMap::new();
    for (sheet, changes) in changes.iter().filter(|(_, changes)| !changes.is_empty()) {
        by_part.insert(sheet_part(&mut archive, sheet)?, changes);
    }
    // Some spreadsheets refuse the trailing sizes of a zip written as a stream.
    let mut draft = ZipWriter::new(tempfile::spooled_tempfile(16 * MIB));
    for index in 0..archive.len() {
        let Some(changes) = by_part.get(&index) else {
            draft.raw_copy_file(archive.by_index_raw(index).map_err(damaged)?).map_err(damaged)?;
            continue;
        };
        let part = archive.by_index(index).map_err(damaged)?;
        let options =
            SimpleFileOptions::default().large_file(part.size() > u64::from(u32::MAX / 2));
        draft.start_file(part.name().map_err(damaged)?, options).map_err(damaged)?;
        let mut sheet = BufWriter::new(&mut draft);
        copy_sheet(BufReader::new(part), changes, &mut sheet)?;
        sheet.flush()?;
    }
    let mut whole = draft.finish().map_err(damaged)?;
    whole.rewind()?;
    io::copy(&mut whole, out)?;
    Ok(())
}

pub(crate) fn part_index(archive: &Archive, wanted: &str) -> Result<usize> {
    let is_wanted = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(wanted);
    let found = archive.file_names().position(|name| name.as_deref().is_ok_and(is_wanted));
    found.ok_or_else(|| damaged(format_args!("it has no part {wanted}")))
}

/// The index of the part that holds a sheet's cells.
pub(crate) fn sheet_part(archive: &mut Archive, sheet: &str) -> Result<usize> {
    let id = look_up(archive, "xl/workbook.xml", ("name", sheet), "id")?;
    let target = look_up(archive, "xl/_rels/workbook.xml.rels", ("Id", &id), "Target")?;
    match target.strip_prefix('/') {
        Some(absolute) => part_index(archive, absolute),
        None => part_index(archive, &format!("xl/{target}")).or(part_index(archive, &target)),
    }
}

/// The `wanted` attribute of the first element that also has the attribute `key`.
fn look_up(archive: &mut Archive, part: &str, key: (&str, &str), wanted: &str) -> Result<String> {
    let index = part_index(archive, part)?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_index(index).map_err(damaged)?));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                if attribute(&tag, key.0).as_deref() == Some(key.1)
                    && let Some(value) = attribute(&tag, wanted)
                {
                    return Ok(value);
                }
            }
            Event::Eof => return Err(damaged(format_args!("{part} does not list {:?}", key.1))),
            _ => {}
        }
    }
}

pub(crate) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.html_attributes().flatten();
    let found = attributes.find(|a| a.key.local_name().as_ref().eq_ignore_ascii_case(name))?;
    quick_xml::escape::unescape(&found.value).ok().map(Into::into)
}

fn copy_sheet(part: impl BufRead, changes: &SheetChanges, out: impl Write) -> Result<()> {
    let (mut reader, mut writer) = (Reader::from_reader(part), Writer::new(out));
    let (mut buffer, mut skipped) = (Vec::new(), Vec::new());
    let (mut row, mut next_column, mut made) = (0, 0, 0);
    let mut has_grown = false;
    let last_column = changes.keys().map(|(_, column)| *column).max().unwrap_or(0);
    loop {
        buffer.clear();
        let mut event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        // Writes the cells of this row that the sheet lacks, up to a column.
        let mut add = |writer: &mut Writer<_>, (row, from), to, prefix: &str| {
            for ((row, column), text) in changes.range((row, from)..(row, usize::max(from, to))) {
                let mut cell = BytesStart::new(format!("{prefix}c"));
                cell.push_attribute(("r", &*format!("{}{row}", column_letters(*column))));
                write_text_cell(writer, &cell, text)?;
                made += 1;
            }
            io::Result::Ok(())
        };
        match &mut event {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "dimension" => {
                // Some readers look no further than it says.
                if let Some(wider) = attribute(tag, "ref").and_then(|it| widened(&it, last_column))
                {
                    tag.clear_attributes().push_attribute(("ref", &*wider));
                    has_grown = true;
                }
            }
            // Sorting by a filter that left the new cells out would part them from their rows.
            Event::Start(tag) | Event::Empty(tag)
                if has_grown && tag.local_name().as_ref() == "autoFilter" =>
            {
                if let Some(wider) = attribute(tag, "ref").and_then(|it| widened(&it, last_column))
                {
                    tag.clear_attributes().push_attribute(("ref", &*wider));
                }
            }
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "row" => {
                row = attribute(tag, "r").and_then(|r| r.parse().ok()).unwrap_or(row + 1);
                next_column = 0;
            }
            Event::End(tag) if tag.local_name().as_ref() == "row" => {
                let name = tag.name();
                add(
                    &mut writer,
                    (row, next_column),
                    usize::MAX,
                    name.as_ref().trim_end_matches("row"),
                )?;
            }
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "c" => {
                let (tag, name) = (tag.clone(), tag.name().as_ref().to_owned());
                let place = attribute(&tag, "r").and_then(|r| place(&r));
                let place = place.unwrap_or((row, next_column));
                add(&mut writer, (row, next_column), place.1, name.trim_end_matches('c'))?;
                next_column = place.1 + 1;
                if let Some(text) = changes.get(&place) {
                    if let Event::Start(_) = event {
                        skipped.clear();
                        reader.read_to_end_into(tag.name(), &mut skipped).map_err(damaged)?;
                    }
                    write_text_cell(&mut writer, &tag, text)?;
                    made += 1;
                    continue;
                }
            }
            Event::Eof if made == changes.len() => return Ok(()),
            Event::Eof => {
                return Err(Error::malformed(
                    "its cells are not where it says; open it in a spreadsheet and save it again",
                ));
            }
            _ => {}
        }
        writer.write_event(event)?;
    }
}

/// A range such as `A1:C9` that reaches a column, unless it does already.
fn widened(range: &str, column: usize) -> Option<String> {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    let (row, _) = place(last).filter(|(_, reached)| *reached < column)?;
    Some(format!("{first}:{}{row}", column_letters(column)))
}

/// The row number and column of a reference such as `AB12`.
pub(crate) fn place(reference: &str) -> Option<(u64, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().try_fold(0_usize, |column, letter| {
        column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)? as usize)
    })?;
    Some((digits.parse().ok()?, column.checked_sub(1)?))
}

/// An inline string needs no change to the strings that other cells share.
fn write_text_cell(
    writer: &mut Writer<impl Write>,
    old: &BytesStart<'_>,
    text: &str,
) -> io::Result<()> {
    let old_name = old.name();
    let prefix = old_name.as_ref().strip_suffix('c').unwrap_or_default();
    let names = ["c", "is", "t"].map(|name| format!("{prefix}{name}"));
    let [mut cell, string, mut run] = names.clone().map(BytesStart::new);
    cell.extend_attributes(old.attributes().flatten().filter(|a| a.key.as_ref() != "t"));
    cell.push_attribute(("t", "inlineStr"));
    run.push_attribute(("xml:space", "preserve"));
    for tag in [cell, string, run] {
        writer.write_event(Event::Start(tag))?;
    }
    let mut escaped = String::new();
    for c in text.replace("_x", "_x005F_x").chars() {
        match c {
            '\t' | '\n' | ' '.. => escaped.push(c),
            control => escaped.push_str(&format!("_x{:04X}_", u32::from(control))),
        }
    }
    writer.write_event(Event::Text(BytesText::new(&escaped)))?;
    names.iter().rev().try_for_each(|name| writer.write_event(Event::End(BytesEnd::new(name))))
}
