//! Recognising a dump, and the program that wrote it.

/// The words that a dump's first statement may start with.
const OPENINGS: &str = "alter begin copy create delete drop insert lock pragma replace select set \
                        start truncate use";
/// A statement's table is named within this many bytes.
const STATEMENT_HEAD: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// A backslash in a string starts an escape.
    MySql,
    /// A backslash is text, as the standard says.
    Standard,
    /// The same, and generated columns are not dumped.
    Sqlite,
    /// Each backslash is judged by what follows it.
    Unknown,
}

impl Dialect {
    /// Judged by what stands before the first values, which could say anything.
    pub fn of(head: &str) -> Self {
        let head = head.to_ascii_lowercase();
        let values = head.find("insert ").and_then(|at| Some(at + head[at..].find("values")?));
        let has = |marks: &[&str]| {
            marks.iter().any(|mark| head[..values.unwrap_or(head.len())].contains(mark))
        };
        if has(&["mysql dump", "mariadb dump", "phpmyadmin"]) {
            Self::MySql
        } else if has(&["pragma foreign_keys", "sqlite_sequence", "sqlitestudio"]) {
            Self::Sqlite
        } else if has(&["standard_conforming_strings = off"]) {
            Self::Unknown
        } else if has(&["postgresql", "standard_conforming", "begin transaction", "[dbo]"]) {
            Self::Standard
        } else if has(&["mysql", "mariadb", "/*!", "engine=", "`"]) {
            Self::MySql
        } else {
            Self::Unknown
        }
    }
}

/// Whether a text starts as SQL does, and makes or fills a table.
pub(crate) fn is_dump(head: &[u8]) -> bool {
    let statements = past_comments(head);
    let comments = String::from_utf8_lossy(&head[..head.len() - statements.len()]);
    let length = statements.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let opens = |word: &str| word.as_bytes().eq_ignore_ascii_case(&statements[..length]);
    if !OPENINGS.split(' ').any(opens) {
        return false;
    }
    let starts = memchr::memchr2_iter(b'\n', b';', statements).map(|at| at + 1);
    ["MySQL dump", "MariaDB dump", "database dump"].iter().any(|it| comments.contains(it))
        || [0].into_iter().chain(starts).any(|at| is_about_table(&statements[at..]))
}

fn past_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let end: &[u8] = match text {
            [b'-', b'-', ..] | [b'#' | b'\\', ..] => b"\n",
            [b'/', b'*', ..] => b"*/",
            [b';', ..] => b";",
            _ => return text,
        };
        text = memchr::memmem::find(text, end).map_or(&[], |at| &text[at + end.len()..]);
    }
}

/// A book called "Create Table Settings" must not pass.
fn is_about_table(statement: &[u8]) -> bool {
    let head = statement[..statement.len().min(STATEMENT_HEAD)].trim_ascii_start();
    if !head.first().is_some_and(|first| b"cir".contains(&first.to_ascii_lowercase())) {
        return false;
    }
    let head = String::from_utf8_lossy(head).to_ascii_lowercase().replace('(', " ( ");
    // A quoted name may have spaces in it.
    let parts = head.split(['`', '"', '[', ']']).enumerate();
    let head: String = parts.map(|(at, part)| if at % 2 == 0 { part } else { "name" }).collect();
    let is_filler =
        |word: &&str| "if not exists ignore or unlogged".split(' ').any(|it| it == *word);
    let words: Vec<_> = head.split_whitespace().filter(|word| !is_filler(word)).collect();
    match words[..] {
        ["create", "table", _, "(", _, _, ..] => true,
        ["insert", "replace", "into", _, ref rest @ ..]
        | ["insert" | "replace", "into", _, ref rest @ ..]
        | ["insert", _, ref rest @ ..] => match rest {
            ["values" | "value", "(", ..] => true,
            ["set", ..] => head.contains('='),
            ["(", ..] => {
                rest.iter().any(|word| word.ends_with("values"))
                    || words[1] == "into" && rest.len() > 12
            }
            _ => false,
        },
        ["copy", _, "(" | "from", ..] => head.contains("from stdin"),
        _ => false,
    }
}
