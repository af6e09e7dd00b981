//! Short text on the stack.

use core::fmt;
use core::ops::Deref;

const CAPACITY: usize = 48;

/// One text form of an identifier, held without allocation. Use it as a `&str`.
///
/// ```
/// let text = bookland_id::isbn!("9780306406157").hyphenated();
/// assert_eq!(text, "978-0-306-40615-7");
/// assert!(text.starts_with("978-"));
/// ```
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Formatted {
    /// ASCII up to `len`.
    bytes: [u8; CAPACITY],
    len: u8,
}

impl Formatted {
    pub(crate) const EMPTY: Self = Self { bytes: [0; CAPACITY], len: 0 };

    #[inline]
    pub(crate) fn from_words(words: [u64; 3], len: u8) -> Self {
        let mut bytes = [0; CAPACITY];
        for (place, word) in bytes.as_chunks_mut().0.iter_mut().zip(words) {
            *place = word.to_be_bytes();
        }
        Self { bytes, len }
    }

    pub(crate) const fn byte(mut self, byte: u8) -> Self {
        self.bytes[self.len as usize] = byte;
        self.len += 1;
        self
    }

    pub(crate) fn text(mut self, text: &str) -> Self {
        self.bytes[usize::from(self.len)..][..text.len()].copy_from_slice(text.as_bytes());
        self.len += text.len() as u8;
        self
    }

    /// Appends the last `width` decimal digits of `value`, with leading zeros.
    pub(crate) const fn decimal(self, value: u64, width: usize) -> Self {
        self.number::<10>(value, width)
    }

    pub(crate) const fn number<const RADIX: u64>(mut self, mut value: u64, width: usize) -> Self {
        let mut at = self.len as usize + width;
        while at > self.len as usize {
            at -= 1;
            self.bytes[at] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[(value % RADIX) as usize];
            value /= RADIX;
        }
        self.len += width as u8;
        self
    }

    /// The same characters with `separator` before each of the given places that they reach.
    pub(crate) fn separated(self, separator: u8, places: &[usize]) -> Self {
        let mut out = Self::EMPTY;
        for (index, &byte) in self.as_bytes().iter().enumerate() {
            if places.contains(&index) {
                out = out.byte(separator);
            }
            out = out.byte(byte);
        }
        out
    }

    /// The text.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.compact().as_str(), "9780306406157");
    /// ```
    #[inline]
    #[allow(unsafe_code)]
    pub fn as_str(&self) -> &str {
        debug_assert!(self.as_bytes().is_ascii());
        // SAFETY: only this crate fills the buffer, and only with digits, literals and characters
        // that a parser has found to be ASCII. Checking again would cost as much as hyphenating.
        unsafe { core::str::from_utf8_unchecked(self.as_bytes()) }
    }

    /// The text as ASCII bytes.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.compact().as_bytes(), b"9780306406157");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }
}

impl Deref for Formatted {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Formatted {
    fn as_ref(&self) -> &str {
        self
    }
}

impl fmt::Display for Formatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Formatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl PartialEq for Formatted {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Formatted {}

impl PartialEq<str> for Formatted {
    fn eq(&self, other: &str) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl PartialEq<&str> for Formatted {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

#[cfg(feature = "alloc")]
impl From<Formatted> for alloc::string::String {
    fn from(text: Formatted) -> Self {
        text.as_str().into()
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Formatted {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self)
    }
}
