//! One value of an INSERT, which may be wrapped in a cast or a function.

use super::lexer::{Lexer, Token};
use crate::Result;
use crate::table::row::{Shape, check_row};

/// What the first word of an expression does to the strings in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    /// SQLite writes line ends as `replace('a\nb','\n',char(10))`,
    Replace,
    /// or as `unistr('a\u000ab')`.
    Unistr,
    /// `X'3937'`.
    Hex,
    Other,
}

/// Reads up to the comma or bracket after a value, and puts its text in `text`. NULL is empty.
/// For a lone string without escapes, it gives the text's place too.
pub(super) fn read(lexer: &mut Lexer, text: &mut String) -> Result<(Shape, Option<u64>)> {
    let mut at = None;
    text.clear();
    let functions =
        [("replace", Function::Replace), ("unistr", Function::Unistr), ("x", Function::Hex)];
    let function =
        functions.iter().find(|(name, _)| lexer.is(name)).map_or(Function::Other, |it| it.1);
    let (mut depth, mut strings, mut is_negative) = (0_usize, 0, false);
    let (mut shape, mut is_joined, mut is_cast) = (Shape::Text, false, false);
    while !lexer.ends_statement() {
        match lexer.token {
            Token::Sign(b',' | b')') if depth == 0 => break,
            Token::Sign(b'(' | b'[') => depth += 1,
            Token::Sign(b')' | b']') => depth = depth.saturating_sub(1),
            Token::Sign(b'-') => is_negative = true,
            Token::Sign(b'|') => is_joined = true,
            Token::Sign(b':') => is_cast = true,
            Token::Name if is_cast => {}
            Token::String | Token::Name => {
                match (function, strings) {
                    (Function::Hex, 0) => *text = from_hex(&lexer.text),
                    (Function::Unistr, 0) => {
                        *text = lexer.text.replace("\\u000a", "\n").replace("\\u000d", "\r");
                    }
                    (_, 0) => text.clone_from(&lexer.text),
                    (Function::Replace, 1 | 2) if lexer.text.starts_with('\\') => {
                        *text = text.replace(&lexer.text, "\n");
                    }
                    (Function::Replace, _) => {}
                    _ => text.extend([if is_joined { "" } else { "; " }, &lexer.text]),
                }
                at = lexer.verbatim.filter(|_| strings == 0 && function == Function::Other);
                (shape, strings) = (Shape::Text, strings + 1);
                check_row(text.len())?;
            }
            Token::Word if strings > 0 || !text.is_empty() || is_cast => {}
            Token::Word if let Some(hex) = lexer.text.strip_prefix("0x") => *text = from_hex(hex),
            Token::Word if lexer.text.starts_with(|first: char| first.is_ascii_digit()) => {
                shape = Shape::Number;
                text.extend([if is_negative { "-" } else { "" }, &lexer.text]);
            }
            Token::Word if lexer.is_any("true false") => {
                (shape, *text) = (Shape::Bool, lexer.text.to_ascii_lowercase());
            }
            _ => {}
        }
        lexer.advance()?;
    }
    Ok((shape, at))
}

/// The text in a binary value, or nothing if it holds a picture or the like.
fn from_hex(hex: &str) -> String {
    let byte =
        |at: usize| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok().filter(|it| *it >= b' ');
    let bytes: Option<Vec<_>> = (0..hex.len()).step_by(2).map(byte).collect();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default()
}
