//! Telling a file's name from a connection string, even a mistyped one.

use super::keywords;

#[derive(Debug, PartialEq)]
pub(super) enum Guess {
    File,
    Keywords,
    Mistyped,
}

pub(super) fn guess(text: &str) -> Guess {
    let is_drive = text.get(1..3).is_some_and(|rest| rest == ":\\" || rest == ":/");
    if ["/", "./", "../", "\\", ".\\", "..\\"].iter().any(|start| text.starts_with(start))
        || is_drive
    {
        // A socket's directory begins as a file's path does.
        let has_password = text.starts_with('/') && keywords::sets_password(text);
        return if has_password || text.contains("://") { Guess::Mistyped } else { Guess::File };
    }
    let lower = text.trim().to_ascii_lowercase();
    // The word before each `=`.
    let names: Vec<_> = (lower.rsplit('=').skip(1))
        .filter_map(|before| before.trim_end().rsplit([' ', '\t', '\n', ';', '&', '?', ',']).next())
        .map(|name| name.trim_start_matches(['"', '\'']))
        .collect();
    let has_password = keywords::sets_password(text);
    let names_server = |name: &&str| ["host", "hostaddr", "dbname"].contains(name);
    let is_named_as_sqlite = [".db", ".sqlite", ".sqlite3"].iter().any(|end| lower.ends_with(end))
        && !has_password
        && !names.iter().any(names_server);
    let first = text.split_once('=').map(|(word, _)| word.trim_ascii());
    if first.and_then(keywords::find).is_some() && !(is_named_as_sqlite && names.len() == 1) {
        return Guess::Keywords;
    }
    let is_setting = |name: &&str| {
        keywords::find(name).is_some()
            || ["server", "database", "username", "pass"].contains(name)
            || ["ssl", "pasw", "passw"].iter().any(|start| name.starts_with(start))
    };
    let has_settings = has_password
        || names.iter().any(is_setting)
        || names.len() > 1 && text.contains([' ', ';', '&']);
    let has_credentials = text.rsplit_once('@').is_some_and(|(before, _)| before.contains(':'));
    let has_scheme = ["postgres:", "postgresql:", "postgres//", "postgresql//"]
        .iter()
        .any(|start| lower.starts_with(start));
    if has_settings && !is_named_as_sqlite || has_credentials || has_scheme || text.contains("://")
    {
        Guess::Mistyped
    } else {
        Guess::File
    }
}
