//! Values and errors, to and from the driver.

use tokio_postgres::error::SqlState;
use tokio_postgres::types::private::BytesMut;
use tokio_postgres::types::{FromSql, IsNull, ToSql, Type, to_sql_checked};

use crate::{Error, Value};

type Failure = Box<dyn std::error::Error + Sync + Send>;

impl ToSql for Value {
    fn to_sql(&self, wanted: &Type, out: &mut BytesMut) -> Result<IsNull, Failure> {
        match (self, wanted) {
            (Self::Null, _) => Ok(IsNull::Yes),
            (Self::Integer(integer), &Type::BOOL) => (*integer != 0).to_sql(wanted, out),
            (Self::Integer(integer), &Type::INT4) => i32::try_from(*integer)?.to_sql(wanted, out),
            (Self::Integer(integer), _) => integer.to_sql_checked(wanted, out),
            (Self::Text(text), _) => text.to_sql_checked(wanted, out),
            (Self::Bytes(bytes), _) => bytes.to_sql_checked(wanted, out),
        }
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    to_sql_checked!();
}

impl FromSql<'_> for Value {
    fn from_sql(stored: &Type, raw: &[u8]) -> Result<Self, Failure> {
        Ok(match *stored {
            Type::BOOL => Self::Integer(bool::from_sql(stored, raw)?.into()),
            Type::INT4 => Self::Integer(i32::from_sql(stored, raw)?.into()),
            Type::INT8 => Self::Integer(i64::from_sql(stored, raw)?),
            Type::BYTEA => Self::Bytes(raw.to_vec()),
            _ => Self::Text(String::from_sql(stored, raw)?),
        })
    }

    fn from_sql_null(_: &Type) -> Result<Self, Failure> {
        Ok(Self::Null)
    }

    fn accepts(stored: &Type) -> bool {
        matches!(*stored, Type::BOOL | Type::INT4 | Type::INT8 | Type::BYTEA)
            || <String as FromSql>::accepts(stored)
    }
}

impl From<tokio_postgres::Error> for Error {
    fn from(error: tokio_postgres::Error) -> Self {
        let text = match std::error::Error::source(&error) {
            Some(cause) => format!("{error}: {cause}"),
            None => error.to_string(),
        };
        match error.code() {
            Some(&SqlState::LOCK_NOT_AVAILABLE) => Self::Busy,
            None if error.is_closed() => Self::Unreachable(text),
            _ => Self::Failed(text),
        }
    }
}
