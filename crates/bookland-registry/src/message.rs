//! Sentences for people that a program can also tell apart and translate.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A refusal's reason or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    code: std::borrow::Cow<'static, str>,
    message: String,
    #[serde(skip)]
    arguments: Vec<(&'static str, String)>,
}

impl Message {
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
        let [$($name),*]: [String; _] = [$($value.to_string()),*];
        let text = format!(concat!($text) $(, $name = $name)*);
        $crate::Message::new($code, text, vec![$((stringify!($name), $name)),*])
    }};
}
pub(crate) use message;
