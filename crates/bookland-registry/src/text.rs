//! Short texts that people type, and the limits on them.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use crate::Result;
use crate::error::refusal;

/// The longest name, key or other one-line field, in characters.
pub const MAX_LINE_CHARS: usize = 500;
/// The longest reason, note or message, in characters.
pub const MAX_NOTE_CHARS: usize = 10_000;

/// One line that may not be blank, with its spacing tidied.
pub(crate) fn line(field: &'static str, text: &str) -> Result<String> {
    required(field, optional_line(field, Some(text))?)
}

pub(crate) fn optional_line(field: &'static str, text: Option<&str>) -> Result<Option<String>> {
    let text = within(field, text.unwrap_or_default(), MAX_LINE_CHARS)?;
    Ok(Some(bookland_record::tidy(text)).filter(|text| !text.is_empty()))
}

/// Any number of lines that may not be blank.
pub(crate) fn note(field: &'static str, text: &str) -> Result<String> {
    required(field, optional_note(field, Some(text))?)
}

pub(crate) fn optional_note(field: &'static str, text: Option<&str>) -> Result<Option<String>> {
    let text = within(field, text.unwrap_or_default(), MAX_NOTE_CHARS)?.trim();
    Ok((!text.is_empty()).then(|| text.replace("\r\n", "\n")))
}

/// The address of a web page. One typed without its scheme gets `https://`.
pub(crate) fn web_address(field: &'static str, text: Option<&str>) -> Result<Option<String>> {
    let Some(text) = optional_line(field, text)? else { return Ok(None) };
    let (scheme, rest) = text.split_once("://").unwrap_or(("https", &text));
    let scheme = scheme.to_ascii_lowercase();
    let host = rest.split(['/', '?', '#']).next().unwrap_or_default();
    let fits = |c: char| c.is_alphanumeric() || ".-_:[]".contains(c);
    let plain = !host.is_empty() && host.chars().all(fits) && !rest.contains([' ', '"', '<', '>']);
    if plain && matches!(&*scheme, "http" | "https") && (text.contains("://") || host.contains('.'))
    {
        return Ok(Some(format!("{scheme}://{rest}")));
    }
    let refusal = refusal!(
        Invalid,
        "bad-web-address",
        "“{text}” is not a web address; write one such as https://example.org",
        text = text
    );
    Err(refusal.at(field))
}

/// A field's name as a sentence has it.
pub(crate) fn in_words(field: &str) -> String {
    field.replace('_', " ")
}

fn required(field: &'static str, text: Option<String>) -> Result<String> {
    text.ok_or_else(|| {
        refusal!(Invalid, "blank", "the {field} is needed", field = in_words(field)).at(field)
    })
}

fn within<'a>(field: &'static str, text: &'a str, most: usize) -> Result<&'a str> {
    if text.chars().nth(most).is_none() {
        return Ok(text);
    }
    let refusal = refusal!(
        Invalid,
        "too-long",
        "the {field} may have at most {most} characters",
        field = in_words(field),
        most = most
    );
    Err(refusal.at(field))
}

/// A hash that stays the same in every release, for finding equal texts by an index.
pub(crate) fn stable_hash(text: &str) -> i64 {
    use sha2::Digest;
    let digest = sha2::Sha256::digest(text);
    i64::from_be_bytes(std::array::from_fn(|index| digest[index]))
}

/// Reads a day or a time. One with no offset is local.
pub fn read_moment(text: &str) -> Result<Timestamp, &'static str> {
    let local = || TimeZone::system().to_timestamp(text.parse::<DateTime>().ok()?).ok();
    let moment = text.parse().ok().or_else(local);
    moment.ok_or("write a day as 2027-03-01, or a time as 2027-03-01T09:30Z")
}

/// Lets serde keep a type as the text that it shows and reads.
macro_rules! text_in_json {
    ($name:ident $(, $about:literal)?) => {
        bookland_id::text_schema!($name $(, $about)?);

        impl TryFrom<String> for $name {
            type Error = <Self as std::str::FromStr>::Err;

            fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.to_string()
            }
        }
    };
}
pub(crate) use text_in_json;
