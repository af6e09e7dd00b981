//! Which encoding a text is in, and decoding its values.

use std::borrow::Cow;
use std::io::{self, Write};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::wide::{EncodedWriter, Wide};
use crate::{Error, Result};

const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";

/// How a text is stored: enough to decode its values, and to write it back as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub(super) wide: Option<Wide>,
    pub(super) bom: &'static [u8],
    /// The encoding of the bytes that [`Text`](super::Text) gives.
    bytes: &'static encoding_rs::Encoding,
    /// The content or the user has settled it, so a declaration changes nothing.
    settled: bool,
}

impl Encoding {
    /// UTF-8 with no byte-order mark.
    pub(crate) const UTF8: Self = Self { wide: None, bom: b"", bytes: UTF_8, settled: false };

    /// Judges from a byte-order mark, then from the bytes themselves.
    pub(crate) fn detect(head: &[u8]) -> Self {
        if let Some((wide, bom)) = Wide::detect(head) {
            return Self { wide: Some(wide), bom, bytes: UTF_8, settled: true };
        }
        let bom = if head.starts_with(UTF8_BOM) { UTF8_BOM } else { b"" };
        let body = &head[bom.len()..];
        let (mut sound, mut stray) = (0, 0);
        for chunk in body.utf8_chunks() {
            if !chunk.valid().is_ascii() {
                sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
            }
            stray += usize::from(!chunk.invalid().is_empty());
        }
        // Legacy East Asian text forms a UTF-8 sequence by chance, but seldom as often as not.
        if sound >= stray {
            return Self { wide: None, bom, bytes: UTF_8, settled: sound > 0 || !bom.is_empty() };
        }
        Self { wide: None, bom, bytes: guess_legacy(body), settled: false }
    }

    /// Takes note of what the file says of itself, unless its bytes prove otherwise.
    #[must_use]
    pub(crate) fn declared(self, label: &str) -> Self {
        match encoding_rs::Encoding::for_label(label.as_bytes()) {
            Some(bytes) if !self.settled && bytes != UTF_8 && bytes.is_ascii_compatible() => {
                Self { bytes, ..self }
            }
            _ => self,
        }
    }

    pub(super) fn named(self, label: &str) -> Result<Self> {
        // Python writes `euc_kr`, `latin-1`, `utf-16-le` and `utf-8-sig`.
        let dashed = label.to_ascii_lowercase().replace('_', "-").replace("-sig", "");
        let joined = dashed.rsplit_once('-').map(|(start, end)| [start, end].concat());
        let spellings = [label, &dashed, &joined.unwrap_or_default()];
        let known = spellings.iter().find_map(|it| encoding_rs::Encoding::for_label(it.as_bytes()));
        let (wide, bytes) = match known {
            Some(named) if named == UTF_16LE => (self.wide.or(Some(Wide::UTF16LE)), UTF_8),
            Some(named) if named == UTF_16BE => (self.wide.or(Some(Wide::UTF16BE)), UTF_8),
            Some(named) if named.is_ascii_compatible() => (None, named),
            _ => {
                return Err(Error::unsupported(format_args!(
                    "{label:?} is not a known encoding; try utf-8, utf-16, windows-1252, \
                     windows-1251, iso-8859-2, macintosh, shift_jis or gbk"
                )));
            }
        };
        Ok(Self { wide, bom: self.bom, bytes, settled: true })
    }

    /// The usual name, such as `UTF-16LE` or `windows-1252`.
    pub fn name(self) -> &'static str {
        self.wide.map_or(self.bytes.name(), Wide::name)
    }

    /// Whether this is a legacy code page that only the look of the text points to.
    pub fn is_guessed(self) -> bool {
        !self.settled && self.bytes != UTF_8
    }

    /// Decodes a piece of what [`Text`](super::Text) gave. A stray byte in UTF-8 is read as
    /// windows-1252, where it most often comes from.
    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        if self.bytes != UTF_8 {
            return self.bytes.decode_without_bom_handling(bytes).0;
        }
        if let Ok(text) = str::from_utf8(bytes) {
            return Cow::Borrowed(text);
        }
        let mut text = String::with_capacity(bytes.len() + 8);
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
        Cow::Owned(text)
    }

    /// The bytes that stand for `text` among those that [`Text`](super::Text) gives.
    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        self.bytes.encode(text).0
    }

    /// Writes the byte-order mark, if there was one, and then turns the bytes that
    /// [`Text`](super::Text) gave back into those of the file.
    pub fn writer<W: Write>(self, mut out: W) -> io::Result<EncodedWriter<W>> {
        out.write_all(self.bom)?;
        Ok(EncodedWriter::new(out, self.wide))
    }

    /// The start of a file as [`Text`](super::Text) would give it.
    pub(crate) fn narrow(self, head: &[u8]) -> Cow<'_, [u8]> {
        let body = &head[self.bom.len()..];
        let Some(wide) = self.wide else { return Cow::Borrowed(body) };
        let mut narrow = Vec::new();
        wide.narrow(body, false, &mut narrow);
        Cow::Owned(narrow)
    }
}

/// Only lines with a high byte hold evidence, and the detector is slow, so it gets only those.
fn guess_legacy(text: &[u8]) -> &'static encoding_rs::Encoding {
    // From a byte or two the detector picks Big5 or Baltic as readily as the commonest code page.
    if text.iter().filter(|byte| !byte.is_ascii()).nth(2).is_none() {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut budget = 32 * 1024_usize;
    for line in
        text.split_inclusive(|byte| b"\n<\x1e".contains(byte)).filter(|line| !line.is_ascii())
    {
        detector.feed(line, false);
        budget = budget.saturating_sub(line.len());
        if budget == 0 {
            break;
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legacy_code_pages_are_told_apart() {
        for (encoding, text) in [
            (WINDOWS_1252, "Título;Edición\nPersépolis;Un pequeño asesinato\n"),
            (WINDOWS_1252, "Melo,Patr¡cia"),
            (encoding_rs::WINDOWS_1251, "Название;Автор\nВойна и мир;Толстой\n"),
            (encoding_rs::SHIFT_JIS, "書名,著者\n吾輩は猫である,夏目漱石\n"),
        ] {
            let bytes = encoding.encode(text).0;
            assert_eq!(Encoding::detect(&bytes).decode(&bytes), text);
        }
    }

    #[test]
    fn pythons_names_are_known() {
        let names = ["latin-1", "utf-8-sig", "euc_kr", "utf_16_be", "cp1251"];
        let known = names.map(|it| Encoding::UTF8.named(it).expect(it).name());
        assert_eq!(known, ["windows-1252", "UTF-8", "EUC-KR", "UTF-16BE", "windows-1251"]);
    }

    #[test]
    fn utf8_outweighs_a_declaration_and_a_stray_byte() {
        let bytes = b"caf\xc3\xa9 na\xc3\xafve \xe9t";
        assert_eq!(Encoding::detect(bytes).declared("iso-8859-1").decode(bytes), "café naïve ét");
        assert_eq!(Encoding::detect(b"plain").declared("iso-8859-2").decode(b"\xb3"), "ł");
    }
}
