//! The schemas that several of the API's areas share. Here are those of words, numbers and codes.

mod catalogue;
mod record;

use std::collections::BTreeMap;

use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Gtin, Isni, Issn, Number, Scheme, Status};
use bookland_record::{Country, Form, Lack, Language, Material, PartialDate};
use bookland_registry::accounts::{TokenId, UserState};
use bookland_registry::agency::{
    ApplicationId, ApplicationKind, ApplicationState, CaseId, CaseKind, CaseState, ClaimKind,
    FeedKind, Frequency, LengthRule, Likeness, Marks, Measure, Money, Party, RangeId,
    RegistrantKind, San, SegmentState, SerialId, SerialRelation,
};
use bookland_registry::mail::{NoticeId, NoticeKind, NoticeState};
use bookland_registry::{
    Action, BlockId, BlockKind, BlockState, Cursor, EventId, NumberState, RegistrantId,
    RegistrantStatus, RegistryKind, Role, Scope, State, TitleId, UserId, WithheldState,
};
use utoipa::openapi::schema::SchemaType;
use utoipa::openapi::{ObjectBuilder, RefOr, Schema, Type};

pub(crate) use catalogue::Numbers;

use crate::kit::shape::{Known, Shape, formatted, plain, words};

macro_rules! described {
    ($($($type:ty),+ => $schema:expr;)*) => {$($(
        impl Shape for $type {
            fn describe(_: &mut Known) -> RefOr<Schema> {
                $schema.into()
            }
        }
    )+)*};
}

const NOT_NULL: [Type; 5] = [Type::Object, Type::Array, Type::String, Type::Number, Type::Boolean];

fn text(about: &str) -> RefOr<Schema> {
    plain(Type::String).description(Some(about)).into()
}

described! {
    bool => plain(Type::Boolean);
    u8 => plain(Type::Integer).minimum(Some(0)).maximum(Some(u8::MAX));
    u16, u32, u64, usize => plain(Type::Integer).minimum(Some(0));
    String, &'static str, Action, Cursor, Isni, San, Gtin, Issn => plain(Type::String);
    RegistrantId, ApplicationId, CaseId, RangeId, SerialId, NoticeId => plain(Type::String);
    BlockId, EventId, TitleId, TokenId, UserId => plain(Type::String);
    serde_json::Value => ObjectBuilder::new().schema_type(SchemaType::from_iter(NOT_NULL));
    BTreeMap<String, String> => plain(Type::Object).additional_properties(Some(plain(Type::String)));
    jiff::Timestamp => formatted("date-time");
    jiff::civil::Date => formatted("date");
    Number => text("An ISBN, ISMN or ISSN.");
    Block => text("A prefix, `FIRST..LAST` or one number.");
    GroupPrefix => text("Such as 978-951; or 978 or 979 itself.");
    LengthRule => text("Elements such as `200-699`; or `2000000-6999999:3`, as in the range data.");
    Marks => text("A prefix, or one for each block size with commas between them.");
    Money => text("Such as `25 EUR`.");
    Country => text("A code of ISO 3166-1.");
    Language => text("A code of ISO 639-2/B.");
    Form => text("A word such as `paperback`, `epub` or, for a serial, `print`.");
    PartialDate => text("YYYY, YYYY-MM or YYYY-MM-DD.");
}

macro_rules! worded {
    ($($type:ty),*) => { described! { $($type => words(&<$type>::ALL[..]);)* } };
}

worded! {
    Scheme, Material, State, BlockState, RegistrantStatus, RegistrantKind, Likeness, ApplicationKind,
    ApplicationState, Party, CaseKind, CaseState, FeedKind, SegmentState, Frequency, SerialRelation, Measure,
    ClaimKind, NoticeKind, NoticeState, BlockKind, Lack, Role, Scope, UserState, RegistryKind, Status,
    NumberState, WithheldState
}
