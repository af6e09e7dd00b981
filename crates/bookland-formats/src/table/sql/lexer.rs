//! The words, names, strings and signs of SQL, without its comments.

use super::dialect::Dialect;
use crate::input::Input;
use crate::limits::{MIB, RECORD_BYTES};
use crate::table::ahead::Ahead;
use crate::{Error, Result};

/// Enough to tell what sort of token comes next.
const OPENING_BYTES: usize = 256;
/// SQL that was copied from a web page has these among its spaces.
const NO_BREAK_SPACE: &str = "\u{a0}";
const SEARCHED_FOR_DIALECT: usize = 64 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A keyword, a bare name or a number.
    Word,
    /// A name in quotes or brackets.
    Name,
    String,
    Sign(u8),
    /// The text stops inside a string or a comment.
    Unclosed,
    End,
}

pub(super) struct Lexer {
    pub source: Ahead,
    pub dialect: Dialect,
    pub token: Token,
    /// The current token's text, without its quotes and escapes.
    pub text: String,
    /// Where the last string's text stands in the dump, if it has no escapes there.
    pub verbatim: Option<u64>,
}

/// What a backslash means in a string.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslash {
    Escape,
    Text,
    Either,
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

impl Lexer {
    pub fn new(input: Input) -> Result<Self> {
        let mut source = Ahead::new(input);
        source.hold(SEARCHED_FOR_DIALECT)?;
        let head = source.held();
        let dialect = Dialect::of(&head[..head.floor_char_boundary(SEARCHED_FOR_DIALECT)]);
        Ok(Self { source, dialect, token: Token::Sign(b';'), text: String::new(), verbatim: None })
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.token == Token::Word && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_any(&self, keywords: &str) -> bool {
        keywords.split(' ').any(|keyword| self.is(keyword))
    }

    pub fn ends_statement(&self) -> bool {
        matches!(self.token, Token::Sign(b';') | Token::Unclosed | Token::End)
    }

    /// Moves on if the current token is this sign, and says whether it was.
    pub fn take(&mut self, sign: u8) -> Result<bool> {
        let is_it = self.token == Token::Sign(sign);
        if is_it { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub fn advance(&mut self) -> Result<()> {
        self.text.clear();
        self.token = loop {
            if let Some(token) = self.read()? {
                break token;
            }
        };
        Ok(())
    }

    /// Consumes a token, or a comment.
    fn read(&mut self) -> Result<Option<Token>> {
        self.source.skip(|byte| byte.is_ascii_whitespace())?;
        self.source.hold(OPENING_BYTES)?;
        let held = self.source.held();
        let opening = &held[..held.floor_char_boundary(OPENING_BYTES)];
        let backslash = match self.dialect {
            Dialect::MySql => Backslash::Escape,
            Dialect::Standard | Dialect::Sqlite => Backslash::Text,
            Dialect::Unknown => Backslash::Either,
        };
        Ok(Some(match opening.as_bytes() {
            [] => Token::End,
            _ if opening.starts_with(NO_BREAK_SPACE) => {
                self.source.consume(NO_BREAK_SPACE.len());
                return Ok(None);
            }
            [b'-', b'-', ..] | [b'\\', ..] => return self.comment(1, "\n").map(|_| None),
            [b'#', ..] if backslash != Backslash::Text => {
                return self.comment(1, "\n").map(|_| None);
            }
            [b'/', b'*', ..] => return Ok((!self.comment(2, "*/")?).then_some(Token::Unclosed)),
            [b'\'', ..] => self.quoted(0, backslash, Token::String)?,
            [b'e' | b'E', b'\'', ..] => self.quoted(1, Backslash::Escape, Token::String)?,
            [b'"', ..] => self.quoted(0, backslash, Token::Name)?,
            [b'`', ..] => self.quoted(0, Backslash::Text, Token::Name)?,
            [b'[', first, ..]
                if first.is_ascii_alphabetic()
                    && let Some(end) = opening.find([']', '\'', ',', '\n'])
                    && opening[end..].starts_with(']') =>
            {
                self.text.push_str(&opening[1..end]);
                self.source.consume(end + 1);
                Token::Name
            }
            [b'$', ..]
                if let Some(tag) =
                    dollar_tag(opening).filter(|_| backslash != Backslash::Escape) =>
            {
                self.dollar_quoted(tag.to_owned())?
            }
            [first, ..] if is_in_word(*first) => self.word(first.is_ascii_digit())?,
            &[sign, ..] => {
                self.source.consume(1);
                Token::Sign(sign)
            }
        }))
    }

    /// Consumes a comment of any length, and says whether it had its end.
    fn comment(&mut self, opening: usize, end: &str) -> Result<bool> {
        self.source.consume(opening);
        loop {
            self.source.hold(OPENING_BYTES)?;
            let held = self.source.held();
            if let Some(at) = held.find(end) {
                self.source.consume(at + end.len());
                return Ok(true);
            } else if self.source.ended() {
                self.source.consume(held.len());
                return Ok(false);
            }
            self.source.consume(held.floor_char_boundary(held.len() - end.len()));
        }
    }

    /// Where a token ends, unless the text does first.
    fn end(&mut self, find: impl Fn(&str) -> Option<usize>) -> Result<Option<usize>> {
        let end = self.source.seek(RECORD_BYTES, find)?;
        if end.is_none() && self.source.held().len() >= RECORD_BYTES {
            let cause = format_args!(
                "the value here does not end within {} MiB, which is the limit; \
                 look for a stray quote, or dump the table without its longest column",
                RECORD_BYTES / MIB
            );
            return Err(Error::limit(cause).at(format_args!("line {}", self.source.line())));
        }
        Ok(end)
    }

    fn word(&mut self, is_number: bool) -> Result<Token> {
        let end = self.end(|held| {
            let bytes = held.as_bytes();
            let in_number = |at: usize| match bytes[at] {
                b'+' | b'-' => bytes[at - 1].eq_ignore_ascii_case(&b'e'),
                other => other == b'.',
            };
            let is_space = |at: usize| bytes[at..].starts_with(NO_BREAK_SPACE.as_bytes());
            let goes_on = |at: usize| is_in_word(bytes[at]) || is_number && in_number(at);
            (1..bytes.len()).find(|&at| !goes_on(at) || is_space(at))
        })?;
        let held = self.source.held();
        self.text.push_str(&held[..end.unwrap_or(held.len())]);
        self.source.consume(self.text.len());
        Ok(Token::Word)
    }

    fn unclosed(&mut self) -> Token {
        self.source.consume(self.source.held().len());
        Token::Unclosed
    }

    fn dollar_quoted(&mut self, tag: String) -> Result<Token> {
        self.source.consume(tag.len());
        let Some(end) = self.end(|held| held.find(&tag))? else { return Ok(self.unclosed()) };
        self.text.push_str(&self.source.held()[..end]);
        self.verbatim = Some(self.source.position());
        self.source.consume(end + tag.len());
        Ok(Token::String)
    }

    fn quoted(&mut self, prefix: usize, backslash: Backslash, token: Token) -> Result<Token> {
        self.source.consume(prefix);
        let close = |is_all| move |held: &str| closing_quote(held.as_bytes(), backslash, is_all);
        let close = self.end(close(false))?.or_else(|| close(true)(self.source.held()));
        let Some(close) = close else { return Ok(self.unclosed()) };
        let held = self.source.held();
        let quote = char::from(held.as_bytes()[0]);
        let mut rest = &held[1..close];
        while let Some(at) = memchr::memchr2(quote as u8, b'\\', rest.as_bytes()) {
            self.text.push_str(&rest[..at]);
            let mut after = rest[at + 1..].chars();
            match (rest[at..].starts_with(quote), after.clone().next()) {
                (true, _) => self.text.extend(after.next()),
                (false, Some(next)) if backslash != Backslash::Text => {
                    after.next();
                    self.text.push(super::copy::escaped(next));
                }
                (false, _) => self.text.push('\\'),
            }
            rest = after.as_str();
        }
        self.text.push_str(rest);
        self.verbatim = (self.text == held[1..close]).then(|| self.source.position() + 1);
        self.source.consume(close + 1);
        Ok(token)
    }
}

/// PostgreSQL's `$$` or `$body$`.
fn dollar_tag(text: &str) -> Option<&str> {
    let name = text[1..].bytes().take_while(|&byte| byte != b'$' && is_in_word(byte)).count();
    text[1 + name..].starts_with('$').then(|| &text[..name + 2])
}

/// The quote that closes the one at the start. Unless `is_all`, more may follow `bytes`.
fn closing_quote(bytes: &[u8], backslash: Backslash, is_all: bool) -> Option<usize> {
    /// Enough to see whether another value follows a quote.
    const CONTEXT: usize = 8;
    let (quote, mut at) = (*bytes.first()?, 1);
    loop {
        at += memchr::memchr2(quote, b'\\', bytes.get(at..)?)?;
        let after = &bytes[at + 1..];
        if after.len() < CONTEXT && !is_all {
            return None;
        }
        let is_pair = match (bytes[at] == quote, backslash) {
            (true, _) if after.first() != Some(&quote) => return Some(at),
            (true, _) | (_, Backslash::Escape) => true,
            (_, Backslash::Text) => false,
            (_, Backslash::Either) => !after.strip_prefix(&[quote]).is_some_and(ends_value),
        };
        at += 1 + usize::from(is_pair);
    }
}

/// Whether this follows a value in a row, as it does `'C:\'` and does not `'O\'Brien'`.
fn ends_value(after: &[u8]) -> bool {
    match after {
        [b',', next @ ..] => {
            matches!(next.trim_ascii_start(), [b'\'' | b'0'..=b'9', ..] | [b'N', b'U', b'L', ..])
        }
        [b')', next @ ..] => matches!(next, [] | [b',' | b';' | b'\r' | b'\n', ..]),
        _ => false,
    }
}
