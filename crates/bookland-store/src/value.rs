use std::borrow::Cow;

use serde::{Deserialize, Serialize};

/// What a column can hold, the same on both databases.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    Null,
    Integer(i64),
    Text(String),
    Bytes(Vec<u8>),
}

/// A `SELECT` and its parameters.
pub struct Query {
    pub sql: Cow<'static, str>,
    pub params: Vec<Value>,
}

pub(crate) type Row = Vec<Value>;
