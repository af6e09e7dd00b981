//! PostgreSQL's text formats: the lines of a COPY, and arrays.

use std::borrow::Cow;

/// The line that ends the rows.
pub(super) const END: &str = "\\.";

/// The character that this one stands for after a backslash, here and in MySQL's strings.
pub(super) fn escaped(letter: char) -> char {
    match letter {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0c',
        'v' => '\x0b',
        '0' => '\0',
        'Z' => '\x1a',
        other => other,
    }
}

/// The values of one line. NULL is empty.
pub(super) fn values(line: &str) -> impl Iterator<Item = Cow<'_, str>> {
    line.split('\t').map(|value| match value {
        "\\N" => "".into(),
        _ if !value.contains('\\') => value.into(),
        _ => unescaped(value).into(),
    })
}

/// The items of an array such as `{0306406152,"978 0 571 08989 5"}`.
pub(super) fn array_of_numbers(value: &str) -> Option<impl Iterator<Item = &str>> {
    let items = value.strip_prefix('{')?.strip_suffix('}')?;
    let is_plain = items.bytes().all(|byte| b"0123456789Xx- ,\"".contains(&byte));
    is_plain.then(|| items.split(',').map(|item| item.trim_matches('"')))
}

fn unescaped(value: &str) -> String {
    let (mut text, mut rest) = (String::new(), value.chars());
    while let Some(character) = rest.next() {
        text.push(if character == '\\' { rest.next().map_or('\\', escaped) } else { character });
    }
    text
}
