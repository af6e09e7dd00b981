//! Reading an input as text.

use std::io::{self, BufRead, Read};

use super::{BUFFER_BYTES, Encoding, Input};

/// A text whose ASCII characters are single bytes, so that it can be scanned without decoding.
///
/// The byte-order mark is gone, and UTF-16 and UTF-32 have become UTF-8; any other encoding is
/// left as it is. `Encoding::decode` turns a piece into a string, and [`Encoding::writer`]
/// turns the whole back into the file's own bytes.
pub struct Text {
    input: Input,
    undecoded: Vec<u8>,
    narrow: Vec<u8>,
    used: usize,
}

impl Text {
    pub(super) fn new(mut input: Input) -> Self {
        input.consume(input.encoding.bom.len());
        Self { input, undecoded: Vec::new(), narrow: Vec::new(), used: 0 }
    }

    /// The path or name of the input.
    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// The encoding of the file.
    pub fn encoding(&self) -> Encoding {
        self.input.encoding
    }

    /// The same text as sound UTF-8, for callers that will not write it back.
    pub fn decoded(self) -> Decoded {
        Decoded { text: self, undecoded: Vec::new(), decoded: Vec::new(), used: 0 }
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let Some(wide) = self.input.encoding.wide else { return self.input.fill_buf() };
        while self.used == self.narrow.len() {
            let last = take_more(&mut self.input, &mut self.undecoded)?;
            self.narrow.clear();
            self.used = 0;
            let taken = wide.narrow(&self.undecoded, last, &mut self.narrow);
            self.undecoded.drain(..taken);
            if last {
                break;
            }
        }
        Ok(&self.narrow[self.used..])
    }

    fn consume(&mut self, amount: usize) {
        match self.input.encoding.wide {
            Some(_) => self.used += amount,
            None => self.input.consume(amount),
        }
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.input.encoding.wide {
            Some(_) => read_buffered(self, buffer),
            None => self.input.read(buffer),
        }
    }
}

/// A text as sound UTF-8. Each buffer that it fills ends on a whole character.
pub struct Decoded {
    text: Text,
    undecoded: Vec<u8>,
    decoded: Vec<u8>,
    used: usize,
}

impl BufRead for Decoded {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.decoded.len() {
            let last = take_more(&mut self.text, &mut self.undecoded)?;
            let end = if last { self.undecoded.len() } else { whole_characters(&self.undecoded) };
            self.decoded = self.text.encoding().decode(&self.undecoded[..end]).into_owned().into();
            self.used = 0;
            self.undecoded.drain(..end);
            if last {
                break;
            }
        }
        Ok(&self.decoded[self.used..])
    }

    fn consume(&mut self, amount: usize) {
        self.used += amount;
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}

/// No encoding uses a byte below the digits inside a character.
fn whole_characters(bytes: &[u8]) -> usize {
    match bytes.iter().rposition(|&byte| byte < b'0') {
        Some(last) => last + 1,
        None if bytes.len() < BUFFER_BYTES => 0,
        None => {
            let start = bytes.iter().rposition(|byte| !(0x80..0xc0).contains(byte));
            start.filter(|&start| start > 0).unwrap_or(bytes.len())
        }
    }
}

/// Moves one buffer from `source` to `into`, and says whether the source has ended.
fn take_more(source: &mut impl BufRead, into: &mut Vec<u8>) -> io::Result<bool> {
    let more = source.fill_buf()?;
    let count = more.len();
    into.extend_from_slice(more);
    source.consume(count);
    Ok(count == 0)
}

fn read_buffered(source: &mut impl BufRead, buffer: &mut [u8]) -> io::Result<usize> {
    let count = source.fill_buf()?.read(buffer)?;
    source.consume(count);
    Ok(count)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn utf16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[test]
    fn any_bytes_come_back_as_they_were() {
        let mut broken = utf16("\u{feff}a😀é");
        broken.extend([0x00, 0xd8, b'b', 0, 0x41]);
        let long = utf16(&"x😀".repeat(60_000));
        let utf32 = b"\xff\xfe\0\0a\0\0\0\x01\x02\x03\x04".to_vec();
        for bytes in [broken, long, utf32, b"\xef\xbb\xbfa\xff".to_vec(), b"caf\xe9".to_vec()] {
            let mut text = Input::from_bytes("t", bytes.clone()).unwrap().into_text();
            let mut copy = Vec::new();
            io::copy(
                &mut text,
                &mut Input::from_bytes("t", bytes.clone())
                    .unwrap()
                    .encoding()
                    .writer(&mut copy)
                    .unwrap(),
            )
            .unwrap();
            assert!(copy == bytes);
        }
    }

    #[test]
    fn gzipped_utf16_is_decoded() {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(&utf16("\u{feff}título\tisbn")).unwrap();
        let input = Input::from_bytes("t", packed.finish().unwrap()).unwrap();
        assert!(input.is_gzipped());
        assert_eq!(io::read_to_string(input.into_text().decoded()).unwrap(), "título\tisbn");
    }
}
