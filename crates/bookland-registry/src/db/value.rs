//! How Rust values are stored: as integers or text, the same on both databases.

use bookland_id::Scheme;
use jiff::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Value;
use crate::{Error, Result};

fn unexpected(value: &Value, wanted: &str) -> Error {
    Error::storage(format!("the registry holds {value:?} where {wanted} belongs"))
}

/// A row, read from left to right.
#[derive(Clone)]
pub(crate) struct Row(std::vec::IntoIter<Value>);

impl Row {
    pub(super) fn new(values: Vec<Value>) -> Self {
        Self(values.into_iter())
    }

    /// The columns that have not been taken.
    pub(crate) fn rest(&self) -> &[Value] {
        self.0.as_slice()
    }

    /// The next column.
    pub(crate) fn take<T: FromValue>(&mut self) -> Result<T> {
        T::from_value(self.0.next().ok_or_else(|| Error::storage("a row has too few columns"))?)
    }
}

pub(crate) trait ToValue {
    fn to_value(&self) -> Value;
}

pub(crate) trait FromValue: Sized {
    fn from_value(value: Value) -> Result<Self>;
}

impl ToValue for Value {
    fn to_value(&self) -> Value {
        self.clone()
    }
}

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self> {
        Ok(value)
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Value {
        (**self).to_value()
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Result<Self> {
        match value {
            Value::Null => Ok(None),
            value => T::from_value(value).map(Some),
        }
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl ToValue for $integer {
            fn to_value(&self) -> Value {
                Value::Integer(i64::try_from(*self).unwrap_or(i64::MAX))
            }
        }

        impl FromValue for $integer {
            fn from_value(value: Value) -> Result<Self> {
                let fitting = match value {
                    Value::Integer(integer) => Self::try_from(integer).ok(),
                    _ => None,
                };
                fitting.ok_or_else(|| unexpected(&value, "an integer"))
            }
        }
    )*};
}
integers!(i64, u64, u32, usize);

impl ToValue for bool {
    fn to_value(&self) -> Value {
        Value::Integer(i64::from(*self))
    }
}

impl FromValue for bool {
    fn from_value(value: Value) -> Result<Self> {
        Ok(i64::from_value(value)? != 0)
    }
}

impl ToValue for str {
    fn to_value(&self) -> Value {
        // PostgreSQL cannot store NUL; replacing it everywhere keeps the two databases alike.
        Value::Text(self.replace('\0', "\u{fffd}"))
    }
}

impl ToValue for String {
    fn to_value(&self) -> Value {
        self.as_str().to_value()
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Result<Self> {
        match value {
            Value::Text(text) => Ok(text),
            other => Err(unexpected(&other, "text")),
        }
    }
}

impl ToValue for [u8] {
    fn to_value(&self) -> Value {
        Value::Bytes(self.to_vec())
    }
}

impl FromValue for Vec<u8> {
    fn from_value(value: Value) -> Result<Self> {
        match value {
            Value::Bytes(bytes) => Ok(bytes),
            other => Err(unexpected(&other, "binary data")),
        }
    }
}

impl ToValue for Timestamp {
    fn to_value(&self) -> Value {
        Value::Integer(self.as_microsecond())
    }
}

impl FromValue for Timestamp {
    fn from_value(value: Value) -> Result<Self> {
        Self::from_microsecond(i64::from_value(value)?).map_err(Error::storage)
    }
}

impl ToValue for Scheme {
    fn to_value(&self) -> Value {
        self.as_str().to_value()
    }
}

impl FromValue for Scheme {
    fn from_value(value: Value) -> Result<Self> {
        let text = String::from_value(value)?;
        text.parse().map_err(|_| unexpected(&Value::Text(text), "a scheme"))
    }
}

/// A value stored as JSON text.
pub(crate) struct Json<T>(pub T);

impl<T: Serialize> ToValue for Json<T> {
    fn to_value(&self) -> Value {
        // Only a map with non-text keys fails; NULL then breaks the column's constraint.
        serde_json::to_string(&self.0).map_or(Value::Null, Value::Text)
    }
}

impl<T: DeserializeOwned> FromValue for Json<T> {
    fn from_value(value: Value) -> Result<Self> {
        serde_json::from_str(&String::from_value(value)?)
            .map(Json)
            .map_err(|cause| Error::storage(format!("a stored document is damaged: {cause}")))
    }
}

/// Declares the type of one table's ids. In JSON an id is a string.
macro_rules! row_id {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(into = "String", try_from = "String")]
        $visibility struct $name(pub(crate) i64);
        bookland_id::text_schema!($name);

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> std::result::Result<Self, String> {
                let id = text.trim().parse().map(Self);
                id.map_err(|_| format!("{text:?} is not an id, which is a whole number"))
            }
        }

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> std::result::Result<Self, String> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(id: $name) -> Self {
                id.to_string()
            }
        }

        impl $crate::db::ToValue for $name {
            fn to_value(&self) -> $crate::db::Value {
                $crate::db::Value::Integer(self.0)
            }
        }

        impl $crate::db::FromValue for $name {
            fn from_value(value: $crate::db::Value) -> $crate::Result<Self> {
                <i64 as $crate::db::FromValue>::from_value(value).map(Self)
            }
        }
    };
}
pub(crate) use row_id;
