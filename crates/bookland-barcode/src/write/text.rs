//! Text with many decimals in it. Formatting floats the general way would be most of a batch's work.

pub(super) struct Text(Vec<u8>);

impl Text {
    pub(super) fn new() -> Self {
        Self(Vec::with_capacity(16 * 1024))
    }

    pub(super) fn put(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// Four decimals, which is finer than any press.
    pub(super) fn number(&mut self, value: f64) -> &mut Self {
        self.decimal(value, 4)
    }

    /// Each value followed by a space.
    pub(super) fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        values.into_iter().fold(self, |text, value| text.number(value).put(" "))
    }

    /// Rounded to `places`, without trailing zeros.
    pub(super) fn decimal(&mut self, value: f64, places: u32) -> &mut Self {
        let mut rest = (value.abs() * f64::from(10u32.pow(places)) + 0.5) as u64;
        if value < 0.0 && rest > 0 {
            self.0.push(b'-');
        }
        let start = self.0.len();
        for _ in 0..places {
            if !rest.is_multiple_of(10) || self.0.len() > start {
                self.0.push(b'0' + (rest % 10) as u8);
            }
            rest /= 10;
        }
        if self.0.len() > start {
            self.0.push(b'.');
        }
        loop {
            self.0.push(b'0' + (rest % 10) as u8);
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        self.0[start..].reverse();
        self
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_and_trimmed() {
        let mut text = Text::new();
        text.numbers([0.0, -0.00001, 37.29, 100.0, -0.05, 0.99999, 10.00106]);
        assert_eq!(text.finish(), b"0 0 37.29 100 -0.05 1 10.0011 ");
    }
}
