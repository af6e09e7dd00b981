//! The small parts of a product as one line of text, for messages, forms and spreadsheet cells.

use std::fmt;
use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;

use crate::{
    Amount, Constraint, Feature, Limit, Measure, MeasureKind, MeasureUnit, ParseError, Part,
    Permission,
};

/// Splits "198 mm" or "20%" after its figures.
fn quantity(text: &str) -> Result<(Amount, &str), ParseError> {
    let text = text.trim();
    let end =
        text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
    let amount = if end == 0 { text.parse() } else { text[..end].parse() };
    Ok((amount?, text[end..].trim()))
}

/// Figures in ASCII, without the marks that can only be between thousands: `1 250,5`, `1,250.5`.
fn ungrouped(text: &str) -> String {
    let text: Vec<char> = text.replace('″', "\"").nfkc().collect();
    let is_digit = |at: usize| text.get(at).is_some_and(char::is_ascii_digit);
    let is_grouping = |at: usize| {
        let is_before_three = at > 0
            && is_digit(at - 1)
            && (1..=3).all(|step| is_digit(at + step))
            && !is_digit(at + 4);
        is_before_three
            && matches!(
                (text[at], text.get(at + 4)),
                (' ' | '\'', _) | (',', Some('.')) | ('.', Some(','))
            )
    };
    (0..text.len()).filter(|&at| !is_grouping(at)).map(|at| text[at]).collect()
}

impl Measure {
    /// Reads a figure with its unit, such as `198 mm` or `7.75"`. `unit` is for a bare figure.
    pub fn parse(
        kind: MeasureKind,
        text: &str,
        unit: Option<MeasureUnit>,
    ) -> Result<Self, ParseError> {
        let plain = ungrouped(text);
        let (value, written) = quantity(&plain)?;
        let unit = match written {
            "" => unit.ok_or_else(|| {
                ParseError::ambiguous(text, "has no unit; add one such as mm, cm, in or g")
            })?,
            "\"" | "”" => MeasureUnit::INCHES,
            _ => written.parse()?,
        };
        let is_small_unit = matches!(unit, MeasureUnit::GRAMS | MeasureUnit::MILLIMETRES);
        let figures = plain.trim().trim_end_matches(written).trim_end().as_bytes();
        if is_small_unit
            && matches!(figures, [b'1'..=b'9', b',', _, _, _] | [b'1'..=b'9', b'.', _, _, b'0'])
        {
            return Err(ParseError::ambiguous(
                text,
                "could be in thousands or have decimals; write it with no separator",
            ));
        }
        Ok(Self { kind, value, unit })
    }

    /// The length in millimetres, if it is a length.
    pub fn millimetres(&self) -> Option<f64> {
        let scale = match self.unit {
            MeasureUnit::MILLIMETRES => 1.0,
            MeasureUnit::CENTIMETRES => 10.0,
            MeasureUnit::INCHES => 25.4,
            _ => return None,
        };
        Some(self.value.to_f64() * scale)
    }
}

/// `height 198 mm`
impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.kind, self.value, self.unit)
    }
}

impl FromStr for Measure {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let unreadable =
            || ParseError::new(text, "is not a measure; write one such as height 198 mm");
        let (kind, rest) = text.trim().split_once([' ', ':']).ok_or_else(unreadable)?;
        Self::parse(kind.parse().map_err(|_| unreadable())?, rest, None)
    }
}

/// `font: Dyslexie`, `accessibility = 11` or `accessibility = 11: Has a table of contents`
impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.kind)?;
        if !self.value.is_empty() {
            write!(f, " = {}", self.value)?;
        }
        if !self.description.is_empty() {
            write!(f, ": {}", self.description)?;
        }
        Ok(())
    }
}

impl FromStr for Feature {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (head, description) = text.split_once(':').unwrap_or((text, ""));
        let (kind, value) = head.split_once('=').unwrap_or((head, ""));
        Ok(Self {
            kind: kind.parse()?,
            value: value.trim().to_owned(),
            description: description.trim().to_owned(),
        })
    }
}

/// `lend: prohibited` or `print: limited, 20 pages, 2 times`
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.usage, self.permission)?;
        self.limits.iter().try_for_each(|limit| write!(f, ", {} {}", limit.quantity, limit.unit))
    }
}

/// Also reads limits alone, as in `rental: 90 days` or `copy: 10%`.
impl FromStr for Constraint {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (usage, terms) = text.split_once(':').ok_or_else(|| {
            ParseError::new(
                text,
                "is not a usage constraint; write one such as lend: no, or print: 20 pages",
            )
        })?;
        let mut constraint =
            Self { usage: usage.parse()?, permission: Permission::LIMITED, limits: Vec::new() };
        for term in terms.split(", ").map(str::trim) {
            if term.starts_with(|c: char| c.is_ascii_digit()) {
                let (quantity, unit) = quantity(term)?;
                let unit = if unit == "%" { "percent" } else { unit };
                constraint.limits.push(Limit { quantity, unit: unit.parse()? });
            } else {
                constraint.permission = term.parse()?;
            }
        }
        Ok(constraint)
    }
}

/// `9780571089895, hardback, jacket, x2, main: volume 1`, with whichever of those it has.
impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<String> = (self.number.iter().map(ToString::to_string))
            .chain(self.form.map(|form| form.to_string()))
            .chain(self.details.iter().map(ToString::to_string))
            .chain(self.count.map(|count| format!("x{count}")))
            .chain(self.primary.then(|| "main".to_owned()))
            .collect();
        f.write_str(&terms.join(", "))?;
        if !self.description.is_empty() {
            write!(f, ": {}", self.description)?;
        }
        Ok(())
    }
}

impl FromStr for Part {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (terms, description) = text.split_once(':').unwrap_or((text, ""));
        let mut part = Self { description: description.trim().to_owned(), ..Self::default() };
        for term in terms.split(',').map(str::trim).filter(|term| !term.is_empty()) {
            if term == "main" {
                part.primary = true;
            } else if let Some(count) =
                term.strip_prefix(['x', '×']).and_then(|it| it.trim().parse().ok())
            {
                part.count = Some(count);
            } else if term.bytes().filter(u8::is_ascii_digit).count() >= 7 {
                let number = term.parse().map_err(|error| {
                    ParseError::new(term, format!("is not a valid number: {error}"))
                });
                part.number = Some(number?);
            } else if let (None, Ok(form)) = (part.form, term.parse()) {
                part.form = Some(form);
            } else {
                part.details.push(term.parse()?);
            }
        }
        Ok(part)
    }
}
