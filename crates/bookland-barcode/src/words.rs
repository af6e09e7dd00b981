//! How the choices are named and read.

macro_rules! word_methods {
    ($name:ident, $what:literal) => {
        impl $name {
            /// The name that [`str::parse`] reads, in either case.
            pub const fn name(self) -> &'static str {
                <Self as bookland_id::words::Worded>::WORDS[self as usize]
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                use bookland_id::words::Worded;
                Self::named(text.trim()).ok_or_else(|| $crate::Error::Choice {
                    text: text.to_owned(),
                    what: $what,
                    choices: Self::WORDS.join(", "),
                })
            }
        }
    };
}
pub(crate) use word_methods;
