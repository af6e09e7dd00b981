//! Identifiers that a program took for quantities.

use super::run::Run;
use crate::check::pow10;

const MOST_DIGITS: usize = 18;

/// A number whose last digits are gone: the true one is within half a `unit` of `value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rounded {
    pub value: u64,
    pub unit: u64,
}

impl Rounded {
    /// A number of thirteen digits as if rounding had left the zeros at its end, if it has any.
    pub fn by_its_zeros(value: u64) -> Option<Self> {
        let unit = (1..13).map(pow10).take_while(|unit| value.is_multiple_of(*unit)).last()?;
        Some(Self { value, unit })
    }

    /// Programs differ over which way a half goes, so both ends count.
    #[inline]
    pub fn admits(self, number: u64) -> bool {
        number.abs_diff(self.value) <= self.unit / 2
    }

    #[inline]
    pub fn digits(self) -> usize {
        self.value.max(1).ilog10() as usize + 1
    }

    #[inline]
    pub fn surviving_digits(self) -> usize {
        self.digits() - self.unit.ilog10() as usize
    }
}

/// A whole number written as `9.78E+12`, `9780306406157.0` or `9,780,306,406,157`.
#[derive(Clone, Copy)]
pub(super) struct Quantity {
    /// The unit is 1 if no digit is lost.
    pub number: Rounded,
    /// How many bytes it takes.
    pub len: usize,
}

impl Quantity {
    #[inline]
    pub fn read(text: &[u8]) -> Option<Self> {
        if !matches!(text.first(), Some(b'1'..=b'9')) {
            return None;
        }
        let mut cursor = Cursor { text, at: 0, value: 0, digits: 0 };
        let whole = cursor.digits();
        let thousands = whole <= 3 && cursor.thousands();
        let before = cursor.digits;
        if thousands && text[whole] == b'.' && cursor.is_at_check_character() {
            return None;
        }
        let point = matches!(cursor.rest(), [b'.' | b',', b'0'..=b'9', ..]);
        cursor.at += usize::from(point);
        let fraction = if point { cursor.digits() } else { 0 };
        let exponent = cursor.exponent(point);
        let goes_on = matches!(cursor.rest(), [b'.' | b'-', b'0'..=b'9', ..])
            || cursor.rest().first().is_some_and(u8::is_ascii_alphanumeric);
        let total = before + exponent.unwrap_or(0);
        if goes_on
            || !(thousands || point || exponent.is_some())
            || !(5..=MOST_DIGITS).contains(&total)
        {
            return None;
        }
        let kept = (before + fraction).min(MOST_DIGITS);
        let number = if kept <= total {
            let unit = pow10(total - kept);
            Rounded { value: cursor.value * unit, unit }
        } else {
            let spare = pow10(kept - total);
            Rounded {
                value: cursor.value.is_multiple_of(spare).then_some(cursor.value / spare)?,
                unit: 1,
            }
        };
        Some(Self { number, len: cursor.at })
    }

    pub fn as_run(self) -> Run {
        let mut run = Run::EMPTY;
        for place in (0..self.number.digits()).rev() {
            run.push(b'0' + (self.number.value / pow10(place) % 10) as u8, self.len);
        }
        run
    }
}

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
    value: u64,
    digits: usize,
}

impl Cursor<'_> {
    #[inline]
    fn rest(&self) -> &[u8] {
        self.text.get(self.at..).unwrap_or_default()
    }

    #[inline]
    fn digits(&mut self) -> usize {
        let start = self.at;
        while let Some(digit @ b'0'..=b'9') = self.text.get(self.at) {
            if self.digits < MOST_DIGITS {
                self.value = self.value * 10 + u64::from(digit - b'0');
            }
            self.digits += 1;
            self.at += 1;
        }
        self.at - start
    }

    /// Two groups at least, since one cannot be told from a fraction.
    #[inline]
    fn thousands(&mut self) -> bool {
        let [mark @ (b',' | b'.' | b'\''), _, _, _, again, ..] = *self.rest() else { return false };
        let at_group = |rest: &[u8]| {
            rest.first() == Some(&mark)
                && rest[1..].iter().take(4).take_while(|byte| byte.is_ascii_digit()).count() == 3
        };
        if again != mark || !at_group(self.rest()) {
            return false;
        }
        while at_group(self.rest()) {
            self.at += 1;
            self.digits();
        }
        true
    }

    /// `972.662.057.0` is an ISBN with full stops for hyphens, though it starts as thousands do.
    fn is_at_check_character(&self) -> bool {
        match self.rest() {
            [b'.', b'0'..=b'9' | b'X' | b'x', ..] => true,
            [b'-' | b' ', b'0'..=b'9' | b'X' | b'x', ..] => matches!(self.digits, 9 | 12),
            _ => false,
        }
    }

    /// Without a point or a sign, an E among digits is more likely a slip or hexadecimal.
    #[inline]
    fn exponent(&mut self, after_point: bool) -> Option<usize> {
        let mark = match self.rest() {
            [b'e' | b'E', b'+', ..] => 2,
            [b'e' | b'E', ..] if after_point => 1,
            _ => return None,
        };
        let digits = self.rest()[mark..].iter().take(3).take_while(|byte| byte.is_ascii_digit());
        let (count, value) = digits.fold((0, 0), |(count, value), digit| {
            (count + 1, value * 10 + usize::from(digit - b'0'))
        });
        (count > 0).then(|| {
            self.at += mark + count;
            value
        })
    }
}
