//! Schemas for the other crates' enums, which know nothing of OpenAPI.

use serde::Serialize;
use utoipa::openapi::{ObjectBuilder, RefOr, Schema, Type};

/// The schema of a string that is one of `variants`, spelled as in JSON.
pub(crate) fn words<T: Serialize>(variants: &[T]) -> RefOr<Schema> {
    let words = variants.iter().filter_map(|variant| serde_json::to_value(variant).ok());
    ObjectBuilder::new().schema_type(Type::String).enum_values(Some(words)).into()
}

/// `word_schemas! { RoleWord = Role::ALL }` declares a type for
/// `#[schema(value_type = RoleWord, inline)]`.
macro_rules! word_schemas {
    ($($name:ident = $variants:expr),* $(,)?) => {$(
        pub(crate) struct $name;

        impl utoipa::PartialSchema for $name {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                $crate::kit::schema::words(&$variants[..])
            }
        }

        impl utoipa::ToSchema for $name {}
    )*};
}
pub(crate) use word_schemas;
