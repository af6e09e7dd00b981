//! What Bookland's crates share for values that are written as one word. It is not for other users,
//! and may change in any release.

#[cfg(feature = "serde")]
pub use serde;
#[cfg(feature = "openapi")]
pub use utoipa;

/// An enum that [`word_enum!`](crate::word_enum) has declared.
pub trait Worded: Copy + 'static {
    /// Its variants, in order.
    const VALUES: &'static [Self];
    /// The word of each.
    const WORDS: &'static [&'static str];

    /// The variant with this word, in either case.
    fn named(text: &str) -> Option<Self> {
        let index = Self::WORDS.iter().position(|word| word.eq_ignore_ascii_case(text))?;
        Some(Self::VALUES[index])
    }
}

/// Declares an enum whose variants each have one word, for people, JSON and the command line.
///
/// A variant is `Name = "word",` or, with a label and other spellings, `Name = "word", "Label",
/// "also|or";`. The crates' errors differ, so each has a `words::word_methods!` that adds `FromStr`
/// and the method that gives the word.
#[doc(hidden)]
#[macro_export]
#[expect(clippy::crate_in_macro_def, reason = "it is the calling crate that is meant")]
macro_rules! word_enum {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident $(as $noun:literal)? {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $name {
            /// Every value, in order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        impl $crate::words::Worded for $name {
            const VALUES: &'static [Self] = Self::ALL;
            const WORDS: &'static [&'static str] = &[$($word),+];
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(<Self as $crate::words::Worded>::WORDS[*self as usize])
            }
        }

        crate::words::word_methods!($name $(, $noun)?);
        $crate::serde_as_word!($name);
        $crate::text_schema!($name, None, Some([$($word),+]));
    };
    ($(#[$meta:meta])* $visibility:vis enum $name:ident as $noun:literal {
        $($variant:ident = $word:literal, $label:literal $(, $also:literal)?;)+
    }) => {
        $crate::word_enum! {
            $(#[$meta])* $visibility enum $name as $noun { $(#[doc = $label] $variant = $word,)+ }
        }

        impl $name {
            /// The name for people.
            pub const fn label(self) -> &'static str {
                [$($label),+][self as usize]
            }

            fn spellings() -> &'static [(Self, &'static str)] {
                &[$((Self::$variant, concat!($word, "|", $label $(, "|", $also)?))),+]
            }
        }
    };
}

macro_rules! word_methods {
    ($name:ident) => {
        impl $name {
            /// The name used in JSON and on the command line.
            pub const fn as_str(self) -> &'static str {
                <Self as $crate::words::Worded>::WORDS[self as usize]
            }
        }

        impl core::str::FromStr for $name {
            type Err = $crate::UnknownName;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                use $crate::words::Worded;
                Self::named(text).ok_or($crate::UnknownName { choices: Self::WORDS })
            }
        }
    };
}
pub(crate) use word_methods;

// A `cfg` inside these macros would ask for the calling crate's features, so each is declared twice.

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_as_word {
    ($name:ident) => {
        const _: () = {
            use ::core::result::Result;
            use $crate::words::{Worded, serde};

            impl serde::Serialize for $name {
                fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                    to.serialize_str(Self::WORDS[*self as usize])
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    from.deserialize_str($crate::words::FromText(str::parse::<Self>))
                }
            }
        };
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_as_word {
    ($name:ident) => {};
}

/// Gives a type that JSON holds as a string its schema. The schema's name is the type's whole path,
/// which has the API's document write it out where it is used.
#[cfg(feature = "openapi")]
#[doc(hidden)]
#[macro_export]
macro_rules! text_schema {
    ($name:ident $(, $about:literal)?) => {
        $crate::text_schema!($name, None$(.or(Some($about)))?, None::<[&str; 0]>);
    };
    ($name:ident, $about:expr, $words:expr) => {
        const _: () = {
            use $crate::words::utoipa::{self, openapi};

            impl utoipa::PartialSchema for $name {
                fn schema() -> openapi::RefOr<openapi::Schema> {
                    let text = openapi::ObjectBuilder::new().schema_type(openapi::Type::String);
                    text.description::<&str>($about).enum_values($words).into()
                }
            }

            impl utoipa::ToSchema for $name {
                fn name() -> ::std::borrow::Cow<'static, str> {
                    ::core::any::type_name::<Self>().into()
                }
            }
        };
    };
}

#[cfg(not(feature = "openapi"))]
#[doc(hidden)]
#[macro_export]
macro_rules! text_schema {
    ($($unused:tt)*) => {};
}

/// Deserialises a string through a function, without copying it.
#[cfg(feature = "serde")]
pub struct FromText<T, E>(pub fn(&str) -> Result<T, E>);

#[cfg(feature = "serde")]
impl<T, E: core::fmt::Display> serde::de::Visitor<'_> for FromText<T, E> {
    type Value = T;

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<D: serde::de::Error>(self, text: &str) -> Result<T, D> {
        (self.0)(text).map_err(D::custom)
    }
}
