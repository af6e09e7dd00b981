//! The schemas of the words, numbers and codes that the agency's types are made of.

use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Gtin, Isni, Issn, Number, Scheme};
use bookland_record::{Country, Form, Language, Material, PartialDate, Product, Title};
use bookland_registry::agency::{
    ApplicationId, ApplicationKind, ApplicationState, CaseId, CaseKind, CaseState, ClaimKind,
    FeedKind, Frequency, LengthRule, Likeness, Measure, Money, Party, RangeId, RegistrantKind, San,
    SegmentState, SerialId, SerialRelation,
};
use bookland_registry::mail::{NoticeId, NoticeKind, NoticeState};
use bookland_registry::{
    BlockState, Cursor, Holding, Message, RegistrantId, RegistrantStatus, State,
};
use utoipa::openapi::{RefOr, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

use super::shape::{Known, Shape, formatted, plain};
use crate::catalogue::api::{record, shapes};
use crate::kit::schema::words;

macro_rules! described {
    ($($($type:ty),+ => $schema:expr;)*) => {$($(
        impl Shape for $type {
            fn describe(_: &mut Known) -> RefOr<Schema> {
                $schema.into()
            }
        }
    )+)*};
}

fn text(about: &str) -> RefOr<Schema> {
    plain(Type::String).description(Some(about)).into()
}

described! {
    bool => plain(Type::Boolean);
    u8 => plain(Type::Integer).minimum(Some(0)).maximum(Some(u8::MAX));
    u32, u64, usize => plain(Type::Integer).minimum(Some(0));
    String, Cursor, Isni, San, Gtin, Issn => plain(Type::String);
    RegistrantId, ApplicationId, CaseId, RangeId, SerialId, NoticeId => plain(Type::String);
    jiff::Timestamp => formatted("date-time");
    jiff::civil::Date => formatted("date");
    Number => text("An ISBN, ISMN or ISSN.");
    Block => text("A prefix, `FIRST..LAST` or one number.");
    GroupPrefix => text("Such as 978-951; or 978 or 979 itself.");
    LengthRule => text("Elements such as `200-699`; or `2000000-6999999:3`, as in the range data.");
    Money => text("Such as `25 EUR`.");
    Country => text("A code of ISO 3166-1.");
    Language => text("A code of ISO 639-2/B.");
    Form => text("A word such as `print` or `online`.");
    PartialDate => text("YYYY, YYYY-MM or YYYY-MM-DD.");
}

macro_rules! worded {
    ($($type:ty),*) => { described! { $($type => words(&<$type>::ALL[..]);)* } };
}

worded! {
    Scheme, Material, State, BlockState, RegistrantStatus, RegistrantKind, Likeness, ApplicationKind,
    ApplicationState, Party, CaseKind, CaseState, FeedKind, SegmentState, Frequency, SerialRelation, Measure,
    ClaimKind, NoticeKind, NoticeState
}

/// Types that the catalogue's routes have described already.
macro_rules! borrowed {
    ($($type:ty as $name:literal = $source:ty;)*) => {$(
        impl Shape for $type {
            const NAME: &str = $name;

            fn describe(known: &mut Known) -> RefOr<Schema> {
                <$source>::schemas(known);
                <$source>::schema()
            }
        }
    )*};
}

borrowed! {
    Title as "Title" = record::Title;
    Product as "Product" = record::Product;
    Holding as "Block" = shapes::Block;
    Message as "Warning" = shapes::Warning;
}
