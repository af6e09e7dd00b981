//! Sentences for people that a program can also tell apart and translate.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A refusal's reason or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Message {
    /// A stable name, such as `block-low`.
    code: std::borrow::Cow<'static, str>,
    /// The same for people.
    message: String,
    #[serde(skip)]
    arguments: Vec<(&'static str, String)>,
}

/// A code and its English text. [`message!`] enters each in one list when the program starts.
pub(crate) struct Pattern(pub &'static str, pub &'static str);

inventory::collect!(Pattern);

impl Message {
    /// Every code, with its text as `format!` takes it, in no order. It is for translators.
    pub fn patterns() -> impl Iterator<Item = (&'static str, &'static str)> {
        inventory::iter::<Pattern>.into_iter().map(|pattern| (pattern.0, pattern.1))
    }

    pub(crate) fn new(
        code: &'static str,
        message: String,
        arguments: Vec<(&'static str, String)>,
    ) -> Self {
        Self { code: code.into(), message, arguments }
    }

    /// A stable name, such as `number-used`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The values that the sentence mentions, by name.
    pub fn arguments(&self) -> &[(&'static str, String)] {
        &self.arguments
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// `message!("block-low", "{left} numbers are left", left = 3)`. Name every argument, so that a
/// translation can use it.
macro_rules! message {
    ($code:literal, $text:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        inventory::submit!($crate::message::Pattern($code, $text));
        let [$($name),*]: [String; _] = [$($value.to_string()),*];
        let text = format!(concat!($text) $(, $name = $name)*);
        $crate::Message::new($code, text, vec![$((stringify!($name), $name)),*])
    }};
}
pub(crate) use message;
