//! How an enum with words is read. The database holds the same word as JSON does.

macro_rules! word_methods {
    ($name:ident) => {
        impl $name {
            /// The variant's one spelling.
            pub const fn as_str(self) -> &'static str {
                <Self as bookland_id::words::Worded>::WORDS[self as usize]
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> std::result::Result<Self, String> {
                use bookland_id::words::Worded;
                let unknown = || format!("{text:?} is not one of {}", Self::WORDS.join(", "));
                Self::named(text.trim()).ok_or_else(unknown)
            }
        }

        impl $crate::db::ToValue for $name {
            fn to_value(&self) -> $crate::db::Value {
                $crate::db::Value::Text(self.as_str().to_owned())
            }
        }

        impl $crate::db::FromValue for $name {
            fn from_value(value: $crate::db::Value) -> $crate::Result<Self> {
                let text = <String as $crate::db::FromValue>::from_value(value)?;
                text.parse().map_err($crate::Error::storage)
            }
        }
    };
}
pub(crate) use word_methods;
