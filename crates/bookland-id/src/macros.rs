//! The traits that every type with a text form shares, and the literals.

/// `Display`, `FromStr`, `Debug` and serde for a type that has `parse` and `compact`.
macro_rules! compact_traits {
    ($type:ident) => {
        impl core::fmt::Display for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(&self.compact())
            }
        }

        impl core::str::FromStr for $type {
            type Err = $crate::ParseError;

            #[inline]
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::parse(text)
            }
        }

        impl core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}({self})", stringify!($type))
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                from.deserialize_str($crate::macros::FromText(core::marker::PhantomData))
            }
        }
    };
}

/// `?` for const functions.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// An [`Isbn`](crate::Isbn) that is checked at compile time.
///
/// ```
/// const HANDBOOK: bookland_id::Isbn = bookland_id::isbn!("978-0-306-40615-7");
/// assert_eq!(HANDBOOK.to_string(), "9780306406157");
/// ```
///
/// A wrong check digit stops the build:
///
/// ```compile_fail,E0080
/// let wrong = bookland_id::isbn!("978-0-306-40615-8");
/// ```
#[macro_export]
macro_rules! isbn {
    ($text:expr) => {{
        const ISBN: $crate::Isbn = match $crate::Isbn::parse($text) {
            ::core::result::Result::Ok(isbn) => isbn,
            ::core::result::Result::Err(error) => ::core::panic!("{}", error.reason().message()),
        };
        ISBN
    }};
}

#[cfg(feature = "serde")]
pub(crate) struct FromText<T>(pub(crate) core::marker::PhantomData<T>);

#[cfg(feature = "serde")]
impl<T: core::str::FromStr<Err: core::fmt::Display>> serde::de::Visitor<'_> for FromText<T> {
    type Value = T;

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(|error| E::custom(format_args!("{text:?}: {error}")))
    }
}
