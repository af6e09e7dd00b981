//! The settings of a PostgreSQL connection, read from either of libpq's two notations.
//!
//! A slip in quoting can put a password anywhere, so no error here repeats a value.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

use super::keywords;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Url,
    Keywords,
    Service,
    Environment,
}

/// It has no `Debug`, since it holds the password.
#[derive(Default)]
pub(crate) struct Address(BTreeMap<&'static str, (Vec<u8>, Origin)>);

pub(super) fn after_scheme(text: &str) -> Option<&str> {
    text.strip_prefix("postgres://").or_else(|| text.strip_prefix("postgresql://"))
}

impl Address {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut address = Self::default();
        match after_scheme(text) {
            Some(rest) => address.read_url(rest)?,
            None => address.read_keywords(text)?,
        }
        Ok(address)
    }

    /// An empty value asks for the built-in default, and so is `None`.
    pub(crate) fn bytes(&self, keyword: &str) -> Option<&[u8]> {
        self.0.get(keyword).map(|(value, _)| value.as_slice()).filter(|value| !value.is_empty())
    }

    pub(crate) fn get(&self, keyword: &str) -> Option<&str> {
        str::from_utf8(self.bytes(keyword)?).ok()
    }

    pub(crate) fn list(&self, keyword: &str) -> Vec<&str> {
        self.get(keyword).map_or_else(Vec::new, |list| list.split(',').map(str::trim).collect())
    }

    pub(crate) fn origin(&self, keyword: &str) -> Option<Origin> {
        self.0.get(keyword).map(|(_, origin)| *origin)
    }

    /// Takes from `defaults` what is not set here.
    pub(crate) fn fill(&mut self, defaults: Self) {
        for (keyword, value) in defaults.0 {
            self.0.entry(keyword).or_insert(value);
        }
    }

    pub(crate) fn set(&mut self, word: &str, value: Vec<u8>, origin: Origin) -> Result<()> {
        let Some(keyword) = keywords::find(word) else { return Err(self.unknown(word)) };
        if keyword != "password" {
            let text = str::from_utf8(&value)
                .map_err(|_| Error::failed(format!("the value of {keyword} is not UTF-8")))?;
            // The server, or a message about a file, would repeat it.
            if !keywords::is_secret(keyword) && keywords::sets_password(text) {
                return Err(Error::failed(format!(
                    "a password seems to have run into {keyword}; check what separates them"
                )));
            }
        }
        if keyword == "requiressl" {
            let mode = if value.starts_with(b"1") { "require" } else { "prefer" };
            return self.set("sslmode", mode.into(), Origin::Keywords);
        }
        self.0.insert(keyword, (value, origin));
        Ok(())
    }

    fn unknown(&self, word: &str) -> Error {
        let may_be_secret = self.0.keys().any(|keyword| keywords::is_secret(keyword))
            || !word.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '_');
        Error::failed(if may_be_secret {
            "a setting is not one of PostgreSQL's; check the spelling, and the password's quoting"
                .to_owned()
        } else {
            format!("{word} is not one of PostgreSQL's connection settings")
        })
    }

    fn read_keywords(&mut self, text: &str) -> Result<()> {
        let mut rest = text.trim_ascii_start();
        while !rest.is_empty() {
            let (word, after) = rest.split_once('=').ok_or_else(|| {
                Error::failed("a setting lacks its =; a value with spaces needs 'single quotes'")
            })?;
            let (value, after) = take_value(after.trim_ascii_start())?;
            self.set(word.trim_ascii_end(), value.into(), Origin::Keywords)?;
            rest = after.trim_ascii_start();
        }
        Ok(())
    }

    fn read_url(&mut self, rest: &str) -> Result<()> {
        let (credentials, rest) = split_credentials(rest);
        let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (servers, dbname) = rest.split_once('/').unwrap_or((rest, ""));
        let (hosts, ports): (Vec<_>, Vec<_>) =
            servers.split(',').map(split_port).collect::<Result<_>>()?;
        let (host, port) = (hosts.join(","), ports.join(","));
        let parts = [user, password, &host, &port, dbname];
        for (keyword, part) in ["user", "password", "host", "port", "dbname"].iter().zip(parts) {
            if !part.is_empty() {
                self.set(keyword, percent_decode_str(part).collect(), Origin::Url)?;
            }
        }
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let (word, value) = pair.split_once('=').ok_or_else(|| {
                Error::failed("a parameter of the URL lacks its =; write & in a value as %26")
            })?;
            match (&*percent_decode_str(word).decode_utf8_lossy(), value) {
                ("ssl", "true") => self.set("requiressl", "1".into(), Origin::Url)?,
                (word, _) => self.set(word, percent_decode_str(value).collect(), Origin::Url)?,
            }
        }
        Ok(())
    }

    /// The servers and the database, unless a piece of the password may have slipped into them.
    pub(crate) fn shown(&self) -> Option<String> {
        let hosts = self.list(if self.get("host").is_some() { "host" } else { "hostaddr" });
        let (ports, dbname) = (self.list("port"), self.get("dbname"));
        let is_plain = |name: &&str| !name.contains(['@', '=']);
        let is_port = |port: &&str| port.is_empty() || port.parse::<u16>().is_ok();
        if !hosts.iter().chain(&dbname).all(is_plain) || !ports.iter().all(is_port) {
            return None;
        }
        let server = |index: usize| {
            let host = hosts.get(index).copied().unwrap_or_default().replace('/', "%2F");
            let host = if host.contains(':') { format!("[{host}]") } else { host };
            match ports.get(index).or(ports.first()) {
                Some(port) if !port.is_empty() => format!("{host}:{port}"),
                _ => host,
            }
        };
        let servers: Vec<_> = (0..hosts.len().max(1)).map(server).collect();
        let path = dbname.map(|name| format!("/{name}")).unwrap_or_default();
        Some(servers.join(",") + &path)
    }
}

/// A value in a keyword string, and what follows it.
fn take_value(text: &str) -> Result<(String, &str)> {
    let quoted = text.strip_prefix('\'');
    let mut letters = quoted.unwrap_or(text).chars();
    let mut value = String::new();
    loop {
        match letters.next() {
            Some('\\') => value.extend(letters.next()),
            Some('\'') if quoted.is_some() => break,
            Some(letter) if quoted.is_some() || !letter.is_ascii_whitespace() => value.push(letter),
            None if quoted.is_some() => return Err(Error::failed("a quoted value is not closed")),
            _ => break,
        }
    }
    Ok((value, letters.as_str()))
}

/// Unlike libpq, this lets a password hold a bare `/` or `@`. Released addresses may have the
/// first, and either would otherwise be taken for part of a host's name and shown.
fn split_credentials(text: &str) -> (&str, &str) {
    let Some((before, after)) = text.split_once('@') else { return ("", text) };
    let is_setting = |query: &str| {
        query
            .split_once('=')
            .is_some_and(|(word, _)| word == "ssl" || keywords::find(word).is_some())
    };
    let in_query = before.split(['?', '&']).skip(1).any(is_setting) && before.contains('?');
    let in_path = before.split_once('/').is_some_and(|(start, _)| !start.contains(':'));
    if in_query || in_path {
        return ("", text);
    }
    let servers = after.split(['/', '?']).next().unwrap_or_default();
    let end = before.len() + servers.rfind('@').map_or(0, |at| at + 1);
    (&text[..end], &text[end + 1..])
}

fn split_port(server: &str) -> Result<(&str, &str)> {
    let Some(bracketed) = server.strip_prefix('[') else {
        return Ok(server.split_once(':').unwrap_or((server, "")));
    };
    let parts = bracketed.split_once(']').filter(|(host, _)| !host.is_empty());
    parts
        .and_then(|(host, rest)| {
            Some((host, if rest.is_empty() { rest } else { rest.strip_prefix(':')? }))
        })
        .ok_or_else(|| Error::failed("an IPv6 address is written as [::1] or [::1]:5432"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(text: &str) -> String {
        let address = Address::parse(text).unwrap();
        let pair = |key: &&str| format!("{key}={}", address.get(key).unwrap_or_default());
        address.0.keys().map(pair).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn urls_are_read_as_libpq_reads_them() {
        for (url, expected) in [
            ("postgresql://", ""),
            ("postgres://a%40b:p%3A@db:1/x%20y", "dbname=x y|host=db|password=p:|port=1|user=a@b"),
            ("postgres://a:1,[::1],[::2]:3", "host=a,::1,::2|port=1,,3"),
            ("postgres://%2Frun%2Fpg/x", "dbname=x|host=/run/pg"),
            ("postgres://:7/x?host=/run", "dbname=x|host=/run|port=7"),
            ("postgres://a:1/x?host=b&port=2&", "dbname=x|host=b|port=2"),
            ("postgres://db:1/x?user=a@b", "dbname=x|host=db|port=1|user=a@b"),
            ("postgres://db/x@y", "dbname=x@y|host=db"),
            ("postgres://?options=-c%20a%3Db+c&ssl=true", "options=-c a=b+c|sslmode=require"),
        ] {
            assert_eq!(settings(url), expected, "{url}");
        }
    }

    #[test]
    fn a_password_in_a_url_may_be_left_unescaped() {
        for password in ["a/b", "1/b", "a?b=c", "100%", "a@b", "a:b#"] {
            let expected = format!("dbname=x|host=db|password={password}|user=ann");
            assert_eq!(settings(&format!("postgres://ann:{password}@db/x")), expected);
        }
        let latin = Address::parse("postgres://ann:%E4@db").unwrap();
        assert_eq!(latin.bytes("password"), Some(&[0xE4][..]));
    }

    #[test]
    fn keyword_strings_are_read_as_libpq_reads_them() {
        for (text, expected) in [
            (" host = a\tport=1 host=b ", "host=b|port=1"),
            (r"password='it\'s \\ ä'user=a\ b", r"password=it's \ ä|user=a b"),
            ("dbname='' requiressl=1 user=", "dbname=|sslmode=require|user="),
        ] {
            assert_eq!(settings(text), expected, "{text}");
        }
    }

    #[test]
    fn a_slip_is_refused_without_the_password() {
        for text in [
            "password=my s3cret",
            "password=my secret=x",
            "password='s3cret",
            "user= password=s3cret",
            "host=db;password=s3cret",
            "postgres://db/x&password=s3cret",
            "postgres://db/x?password=my&secret=x",
            "postgres://ann:s3cret@[::1/x",
        ] {
            let error = Address::parse(text).err().unwrap().to_string();
            assert!(!error.contains("cret"), "{error}");
        }
        assert!(Address::parse("sslmod=x").err().unwrap().to_string().contains("sslmod "));
    }
}
