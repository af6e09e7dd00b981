//! A finding as a line of JSON, written directly. A large file has millions, and serde, which
//! searches even the keys for what to escape, takes longer over them than the check does.

use std::fmt::Display;
use std::io::{self, Write};

use bookland_id::{Identifier, Kind};

use crate::Located;

impl Located<'_> {
    /// Writes what [`Serialize`](serde::Serialize) gives, and a line end.
    pub fn write_json_line(&self, out: &mut impl Write) -> io::Result<()> {
        let finding = self.finding;
        text(out, "{\"file\":", self.file)?;
        self.sheet.map_or(Ok(()), |it| text(out, ",\"sheet\":", it))?;
        self.part.map_or(Ok(()), |it| text(out, ",\"part\":", it))?;
        number(out, ",\"record\":", self.record)?;
        text(out, ",\"field\":", self.field)?;
        text(out, ",\"text\":", finding.text())?;
        plain(out, ",\"status\":", finding.status().as_str())?;
        match finding.kind().map(Kind::as_str) {
            Some(kind) => plain(out, ",\"kind\":", kind)?,
            None => out.write_all(b",\"kind\":null")?,
        }
        match finding.id().zip(finding.display()) {
            Some((id, display)) => {
                identifier(out, ",\"id\":", id)?;
                shown(out, ",\"display\":", id, display)?;
            }
            None => out.write_all(b",\"id\":null,\"display\":null")?,
        }
        finding.likely().map_or(Ok(()), |it| identifier(out, ",\"likely\":", it))?;
        finding.addon().map_or(Ok(()), |it| plain(out, ",\"addon\":", &it))?;
        finding.qualifier().map_or(Ok(()), |it| text(out, ",\"qualifier\":", it))?;
        out.write_all(b",\"notes\":[")?;
        for (at, note) in finding.notes().iter().enumerate() {
            plain(out, if at == 0 { "{\"code\":" } else { ",{\"code\":" }, note.code.as_str())?;
            text(out, ",\"message\":", &note.message)?;
            out.write_all(b"}")?;
        }
        out.write_all(b"],\"suggestions\":[")?;
        for (at, id) in finding.suggestions().into_iter().enumerate() {
            identifier(out, if at == 0 { "" } else { "," }, id)?;
        }
        out.write_all(b"]")?;
        if let Some(earlier) = self.first_seen {
            out.write_all(b",\"first_seen\":{")?;
            earlier
                .sheet
                .map_or(Ok(()), |it| text(out, "\"sheet\":", it).and(out.write_all(b",")))?;
            number(out, "\"record\":", earlier.record)?;
            out.write_all(b"}")?;
        }
        if self.marked_bad {
            out.write_all(b",\"marked_bad\":true")?;
        }
        self.replacement.map_or(Ok(()), |it| text(out, ",\"replacement\":", it))?;
        if !self.tidied.is_empty() {
            out.write_all(b",\"tidied\":")?;
            serde_json::to_writer(&mut *out, self.tidied)?;
        }
        out.write_all(b"}\n")
    }
}

/// `value` has nothing to escape.
#[inline]
fn plain(out: &mut impl Write, key: &str, value: &str) -> io::Result<()> {
    [key, "\"", value, "\""].iter().try_for_each(|piece| out.write_all(piece.as_bytes()))
}

#[inline]
fn text(out: &mut impl Write, key: &str, value: &str) -> io::Result<()> {
    let is_special = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    if !value.bytes().fold(false, |any, byte| any | is_special(byte)) {
        return plain(out, key, value);
    }
    out.write_all(key.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}

#[inline]
fn number(out: &mut impl Write, key: &str, value: u64) -> io::Result<()> {
    out.write_all(key.as_bytes())?;
    Ok(serde_json::to_writer(out, &value)?)
}

fn identifier(out: &mut impl Write, key: &str, id: Identifier<'_>) -> io::Result<()> {
    match id.number() {
        Some(number) => plain(out, key, &number.compact()),
        None => text(out, key, &id.to_string()),
    }
}

fn shown(
    out: &mut impl Write,
    key: &str,
    id: Identifier<'_>,
    display: impl Display,
) -> io::Result<()> {
    match id.number() {
        Some(_) => out.write_all(key.as_bytes()).and(write!(out, "\"{display}\"")),
        None => text(out, key, &display.to_string()),
    }
}
