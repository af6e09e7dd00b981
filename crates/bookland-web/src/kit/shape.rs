//! Schemas for any crate's types, so that the API's JSON is the command's.
//!
//! [`shapes!`] lists a type's members, and the compiler supplies each one's type. A test holds
//! real answers against the result.

use serde::Serialize;
use utoipa::openapi::schema::SchemaFormat;
use utoipa::openapi::{
    ArrayBuilder, Object, ObjectBuilder, OneOfBuilder, Ref, RefOr, Schema, Type,
};

/// The named schemas that have been mentioned so far.
pub(crate) type Known = Vec<(String, RefOr<Schema>)>;

pub(crate) trait Shape {
    /// Its name in the document. A shape without one is written out wherever it is used.
    const NAME: &str = "";
    const IS_REQUIRED: bool = true;

    fn describe(known: &mut Known) -> RefOr<Schema>;

    fn mention(known: &mut Known) -> RefOr<Schema> {
        let schema = Self::describe(known);
        if Self::NAME.is_empty() {
            return schema;
        }
        known.push((Self::NAME.to_owned(), schema));
        Ref::from_schema_name(Self::NAME).into()
    }
}

pub(crate) fn plain(kind: Type) -> ObjectBuilder {
    ObjectBuilder::new().schema_type(kind)
}

pub(crate) fn formatted(format: &str) -> RefOr<Schema> {
    plain(Type::String).format(Some(SchemaFormat::Custom(format.to_owned()))).into()
}

/// The schema of a string that is one of `variants`, spelled as in JSON.
pub(crate) fn words<T: Serialize>(variants: &[T]) -> RefOr<Schema> {
    let words = variants.iter().filter_map(|variant| serde_json::to_value(variant).ok());
    plain(Type::String).enum_values(Some(words)).into()
}

impl<T: Shape> Shape for Option<T> {
    const IS_REQUIRED: bool = false;

    fn describe(known: &mut Known) -> RefOr<Schema> {
        Schema::from(OneOfBuilder::new().item(T::mention(known)).item(plain(Type::Null)).build())
            .into()
    }
}

impl<T: Shape> Shape for Vec<T> {
    fn describe(known: &mut Known) -> RefOr<Schema> {
        ArrayBuilder::new().items(T::mention(known)).into()
    }
}

/// An object's schema in the making, and the name of its latest member.
#[derive(Default)]
pub(crate) struct Members(Object, String);

impl Members {
    pub fn about(mut self, about: &[&str]) -> Self {
        self.0.description = prose(about);
        self
    }

    pub fn member<T: Shape>(mut self, known: &mut Known, name: &str, about: &[&str]) -> Self {
        let mut schema = T::mention(known);
        if let Some(about) = prose(about) {
            match &mut schema {
                RefOr::Ref(it) => it.description = about,
                RefOr::T(Schema::Object(it)) => it.description = Some(about),
                RefOr::T(Schema::Array(it)) => it.description = Some(about),
                RefOr::T(Schema::OneOf(it)) => it.description = Some(about),
                RefOr::T(_) => {}
            }
        }
        self.0.properties.insert(name.to_owned(), schema);
        self.0.required.extend(T::IS_REQUIRED.then(|| name.to_owned()));
        name.clone_into(&mut self.1);
        self
    }

    /// A member whose type is that of the field that `_field` picks.
    pub fn field<O, T: Shape>(
        self,
        known: &mut Known,
        name: &str,
        about: &[&str],
        _field: fn(&O) -> &T,
    ) -> Self {
        self.member::<T>(known, name, about)
    }

    /// Takes in the members of a field that serde flattens.
    pub fn flatten<O, T: Shape>(mut self, known: &mut Known, _field: fn(&O) -> &T) -> Self {
        if let RefOr::T(Schema::Object(inner)) = T::describe(known) {
            self.0.properties.extend(inner.properties);
            self.0.required.extend(inner.required);
        }
        self
    }

    /// Lets the member just added be left out.
    pub fn optional(mut self) -> Self {
        self.0.required.pop();
        self
    }

    /// Has the member just added be there, even if as null.
    pub fn required(mut self) -> Self {
        self.0.required.push(std::mem::take(&mut self.1));
        self
    }

    /// Lets every member be left out.
    pub fn defaults(mut self) -> Self {
        self.0.required.clear();
        self
    }

    pub fn finish(self) -> RefOr<Schema> {
        Schema::Object(self.0).into()
    }
}

/// An enum as serde writes it: an object whose one member is named after the variant.
pub(crate) fn variants<const N: usize>(variants: [(&str, RefOr<Schema>); N]) -> RefOr<Schema> {
    let choices = variants.into_iter().fold(OneOfBuilder::new(), |choices, (name, content)| {
        choices.item(ObjectBuilder::new().property(name, content).required(name))
    });
    Schema::from(choices.build()).into()
}

fn prose(lines: &[&str]) -> Option<String> {
    (!lines.is_empty()).then(|| lines.concat().trim().to_owned())
}

/// `Type as "Name" [defaults] { member, member [optional]; flattened }`, with doc comments.
macro_rules! shapes {
    ($(
        $(#[doc = $about:literal])* $type:path as $name:literal $([$whole:ident])? {
            $($(#[doc = $doc:literal])* $member:ident $([$each:ident])?),* $(,)? $(; $flat:ident)?
        }
    )*) => {$(
        impl $crate::kit::shape::Shape for $type {
            const NAME: &str = $name;

            fn describe(known: &mut $crate::kit::shape::Known) -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                $crate::kit::shape::Members::default().about(&[$($about),*])
                    $(.field(known, stringify!($member), &[$($doc),*], |it: &Self| &it.$member) $(.$each())?)*
                    $(.flatten(known, |it: &Self| &it.$flat))?
                    $(.$whole())?
                    .finish()
            }
        }
    )*};
}
pub(crate) use shapes;
