//! UTF-16 and UTF-32, to UTF-8 and back without losing a byte.
//!
//! A lone surrogate travels as its three-byte form. Any other byte that is no character
//! travels behind [`RAW`], which UTF-8 never uses.

use std::io::{self, Write};

const RAW: u8 = 0xff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Wide {
    width: usize,
    big_endian: bool,
}

impl Wide {
    pub const UTF16LE: Self = Self { width: 2, big_endian: false };
    pub const UTF16BE: Self = Self { width: 2, big_endian: true };
    const UTF32LE: Self = Self { width: 4, big_endian: false };
    const UTF32BE: Self = Self { width: 4, big_endian: true };
    const MARKS: [(Self, &[u8]); 4] = [
        (Self::UTF32LE, b"\xff\xfe\0\0"),
        (Self::UTF32BE, b"\0\0\xfe\xff"),
        (Self::UTF16LE, b"\xff\xfe"),
        (Self::UTF16BE, b"\xfe\xff"),
    ];

    /// The form and its byte-order mark. Without a mark, a good share of ASCII gives it away.
    pub fn detect(head: &[u8]) -> Option<(Self, &'static [u8])> {
        let marked = Self::MARKS.into_iter().find(|(_, mark)| head.starts_with(mark));
        marked.or_else(|| {
            let sample = &head[..head.len().min(4096)];
            let fits = |wide: &Self| {
                let units = || sample.chunks_exact(wide.width).map(|unit| wide.unit(unit));
                let ascii = units().filter(|unit| matches!(unit, 9 | 10 | 13 | 32..127)).count();
                ascii >= 2 && ascii * 3 > units().count() && units().all(|unit| unit != 0)
            };
            let wide = Self::MARKS.into_iter().map(|(wide, _)| wide).find(fits)?;
            (!has_narrow_number(sample)).then_some((wide, &b""[..]))
        })
    }

    pub fn name(self) -> &'static str {
        match (self.width, self.big_endian) {
            (2, false) => "UTF-16LE",
            (2, true) => "UTF-16BE",
            (_, false) => "UTF-32LE",
            (_, true) => "UTF-32BE",
        }
    }

    fn unit(self, bytes: &[u8]) -> u32 {
        let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    }

    /// Appends the UTF-8 for `bytes`, and says how many it used: all of them if they are the `last`.
    pub fn narrow(self, bytes: &[u8], last: bool, out: &mut Vec<u8>) -> usize {
        let unit_at = |at: usize| bytes.get(at..at + self.width).map(|unit| self.unit(unit));
        let raw = |bytes: &[u8], out: &mut Vec<u8>| {
            out.extend(bytes.iter().flat_map(|byte| [RAW, 0x80 | byte >> 4, 0x80 | byte & 15]));
        };
        let mut at = 0;
        while let Some(mut code) = unit_at(at) {
            if self.width == 2 && (0xd800..0xdc00).contains(&code) {
                match unit_at(at + 2) {
                    Some(low @ 0xdc00..0xe000) => {
                        code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                        at += 2;
                    }
                    None if !last => return at,
                    _ => {}
                }
            }
            match char::from_u32(code) {
                Some(c) if c.is_ascii() => out.push(code as u8),
                Some(c) => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
                None if code < 0x10000 => {
                    out.extend([0xed, 0x80 | (code >> 6 & 63) as u8, 0x80 | (code & 63) as u8]);
                }
                None => raw(&bytes[at..at + self.width], out),
            }
            at += self.width;
        }
        if last {
            raw(&bytes[at..], out);
            return bytes.len();
        }
        at
    }

    /// The reverse of [`narrow`](Self::narrow). Leaves an unfinished sequence unused.
    fn widen(self, bytes: &[u8], out: &mut Vec<u8>) -> usize {
        let mut at = 0;
        while let Some(&lead) = bytes.get(at) {
            let (length, bits) = match lead {
                RAW => (3, 0),
                0xf0.. => (4, lead & 7),
                0xe0.. => (3, lead & 15),
                0xc0.. => (2, lead & 31),
                _ => (1, lead),
            };
            let Some(tail) = bytes.get(at + 1..at + length) else { break };
            let code = tail.iter().fold(u32::from(bits), |code, b| code << 6 | u32::from(b & 63));
            if lead == RAW {
                out.push(tail[0] << 4 | tail[1] & 15);
            } else if self.width == 2 && code >= 0x10000 {
                self.push(0xd800 + ((code - 0x10000) >> 10), out);
                self.push(0xdc00 + (code & 0x3ff), out);
            } else {
                self.push(code, out);
            }
            at += length;
        }
        at
    }

    fn push(self, unit: u32, out: &mut Vec<u8>) {
        if self.big_endian {
            out.extend_from_slice(&unit.to_be_bytes()[4 - self.width..]);
        } else {
            out.extend_from_slice(&unit.to_le_bytes()[..self.width]);
        }
    }
}

/// A number in single bytes, such as an ISBN or a MARC directory, would be lost if read as wide.
fn has_narrow_number(sample: &[u8]) -> bool {
    let digits = |run: &[u8]| run.iter().filter(|byte| byte.is_ascii_digit()).count();
    // In UTF-16, every second byte of Tifinagh is a hyphen.
    let is_number = |run: &[u8]| digits(run) >= 9 && digits(run) * 3 > run.len() * 2;
    sample.split(|byte| !byte.is_ascii_digit() && *byte != b'-').any(is_number)
}

/// Turns the bytes that [`Text`](super::Text) gave back into those of the file.
pub struct EncodedWriter<W> {
    out: W,
    wide: Option<Wide>,
    pending: Vec<u8>,
    widened: Vec<u8>,
}

impl<W> EncodedWriter<W> {
    pub(super) fn new(out: W, wide: Option<Wide>) -> Self {
        Self { out, wide, pending: Vec::new(), widened: Vec::new() }
    }
}

impl<W: Write> Write for EncodedWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(wide) = self.wide else { return self.out.write(bytes) };
        self.pending.extend_from_slice(bytes);
        self.widened.clear();
        let used = wide.widen(&self.pending, &mut self.widened);
        self.pending.drain(..used);
        self.out.write_all(&self.widened)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
