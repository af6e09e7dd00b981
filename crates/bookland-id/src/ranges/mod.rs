//! The International ISBN Agency's range data, which says where an ISBN's hyphens go.
//!
//! [`Ranges::BUNDLED`] is the copy that this version was released with. The agency changes the
//! data about weekly, so a long-lived program should load a newer one.

#[cfg(feature = "alloc")]
mod compile;
mod layout;
#[cfg(feature = "alloc")]
mod message;
mod rule;
#[cfg(feature = "alloc")]
mod xml;

use core::fmt;

#[cfg(feature = "alloc")]
pub use compile::RangeTable;
use layout::{GROUP_BYTES, RULE_BYTES, Section};
#[cfg(feature = "alloc")]
pub use message::{RangeError, RangeMessage, RuleSet};
pub use rule::{GroupPrefix, Rule};

use crate::{Block, Isbn, Number, Registrant};

/// A view of one edition of the range data.
///
/// ```
/// use bookland_id::{Ranges, isbn};
/// let group = Ranges::BUNDLED.group_of(isbn!("9789514596933")).unwrap();
/// assert_eq!((group.prefix().to_string().as_str(), group.agency()), ("978-951", "Finland"));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ranges<'a> {
    table: &'a [u8],
}

impl Ranges<'static> {
    /// The data that this version was released with.
    pub const BUNDLED: Self = Self { table: &BUNDLED_TABLE };
}

static BUNDLED_TABLE: [u8; include_bytes!("bundled.table").len()] =
    *include_bytes!("bundled.table");

impl Default for Ranges<'_> {
    fn default() -> Self {
        Ranges::BUNDLED
    }
}

impl fmt::Debug for Ranges<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ranges({:?})", self.date())
    }
}

impl<'a> Ranges<'a> {
    /// The lengths of the group and registrant elements, with 0 where none is assigned.
    #[inline]
    pub(crate) fn lengths(self, packed_body: u64) -> (usize, usize) {
        layout::lengths(self.table, packed_body)
    }

    /// Who published the data.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// assert_eq!(Ranges::BUNDLED.source(), "International ISBN Agency");
    /// ```
    pub fn source(self) -> &'a str {
        layout::text(self.table, Section::Source)
    }

    /// The serial number of the download. It differs each time, even if no rule does.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// println!("download {}", Ranges::BUNDLED.serial());
    /// ```
    pub fn serial(self) -> &'a str {
        layout::text(self.table, Section::Serial)
    }

    /// When the data was made, as its source wrote it: `Mon, 2 Nov 2026 07:03:51 UTC`.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// assert!(Ranges::BUNDLED.date().contains(Ranges::BUNDLED.day()));
    /// ```
    pub fn date(self) -> &'a str {
        layout::text(self.table, Section::Date)
    }

    /// The [`date`](Self::date) without weekday and time: `2 Nov 2026`.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// println!("hyphens as of {}", Ranges::BUNDLED.day());
    /// ```
    pub fn day(self) -> &'a str {
        let date = self.date().split_once(", ").map_or(self.date(), |(_, rest)| rest);
        let time = date.find(':').and_then(|colon| date[..colon].rfind(' '));
        time.map_or(date, |space| &date[..space])
    }

    fn entries(self) -> impl Iterator<Item = Group<'a>> + Clone {
        let (entries, _) = layout::section(self.table, Section::Groups).as_chunks::<GROUP_BYTES>();
        entries.iter().map(move |entry| layout::read_group(self.table, entry))
    }

    /// 978 and 979, whose rules give the lengths of group elements.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// assert_eq!(Ranges::BUNDLED.prefixes().count(), 2);
    /// ```
    pub fn prefixes(self) -> impl Iterator<Item = Group<'a>> + Clone {
        self.entries().filter(|entry| entry.prefix.group_len() == 0)
    }

    /// The registration groups, whose rules give the lengths of registrant elements.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// assert!(Ranges::BUNDLED.groups().any(|group| group.agency() == "Iceland"));
    /// ```
    pub fn groups(self) -> impl Iterator<Item = Group<'a>> + Clone {
        self.entries().filter(|entry| entry.prefix.group_len() > 0)
    }

    /// The group, or the bare 978 or 979, with this prefix.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// assert_eq!(Ranges::BUNDLED.group("978-951".parse()?).unwrap().agency(), "Finland");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn group(self, prefix: GroupPrefix) -> Option<Group<'a>> {
        self.entries().find(|entry| entry.prefix == prefix)
    }

    /// The registration group that the ISBN lies in, if the data has it.
    ///
    /// ```
    /// # use bookland_id::{Ranges, isbn};
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(Ranges::BUNDLED.group_of(book).unwrap().agency(), "English language");
    /// ```
    pub fn group_of(self, isbn: Isbn) -> Option<Group<'a>> {
        let (len, _) = self.lengths(isbn.packed_body());
        self.group(GroupPrefix::of(isbn.body(), len)).filter(|_| len > 0)
    }

    /// Whether the ISBN lies in a range that is open for use.
    ///
    /// ```
    /// # use bookland_id::{Ranges, isbn};
    /// let book = isbn!("978-0-306-40615-7");
    /// assert!(Ranges::BUNDLED.is_assigned(book));
    /// ```
    #[inline]
    pub fn is_assigned(self, isbn: Isbn) -> bool {
        self.lengths(isbn.packed_body()).1 > 0
    }

    /// The publisher's prefix that an ISBN or ISMN comes from. An ISSN has none, and neither has
    /// an ISBN in a range that is not assigned.
    ///
    /// ```
    /// # use bookland_id::{Ranges, isbn};
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(Ranges::BUNDLED.registrant(book.into()).unwrap().to_string(), "978-0-306");
    /// ```
    pub fn registrant(self, number: Number) -> Option<Registrant> {
        let (group, registrant) = number.lengths(self);
        (registrant > 0).then(|| Registrant::around(number, group, registrant))
    }
}

/// A registration group in [`Ranges`], or one of the prefixes 978 and 979.
///
/// ```
/// let iceland = bookland_id::Ranges::BUNDLED.group("978-9979".parse()?).unwrap();
/// let (rule, numbers) = iceland.blocks().next().unwrap();
/// assert_eq!((rule.length(), numbers.size()), (1, 50_000));
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    prefix: GroupPrefix,
    agency: &'a [u8],
    rules: &'a [[u8; RULE_BYTES]],
}

impl<'a> Group<'a> {
    /// The digits that all its numbers start with.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// let iceland = Ranges::BUNDLED.group("978-9979".parse()?).unwrap();
    /// assert_eq!(iceland.prefix().to_string(), "978-9979");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefix(self) -> GroupPrefix {
        self.prefix
    }

    /// The country, region or language area.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// let iceland = Ranges::BUNDLED.group("978-9979".parse()?).unwrap();
    /// assert_eq!(iceland.agency(), "Iceland");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn agency(self) -> &'a str {
        core::str::from_utf8(self.agency).unwrap_or_default()
    }

    /// Its rules, in order. They may leave gaps, which are not assigned.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// let iceland = Ranges::BUNDLED.group("978-9979".parse()?).unwrap();
    /// assert_eq!(iceland.rules().next().unwrap().to_string(), "0000000-4999999");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rules(self) -> impl Iterator<Item = Rule> + Clone + use<'a> {
        self.rules.iter().filter_map(layout::read_rule)
    }

    /// Each rule with the numbers that it governs.
    ///
    /// ```
    /// # use bookland_id::Ranges;
    /// let iceland = Ranges::BUNDLED.group("978-9979".parse()?).unwrap();
    /// assert_eq!(iceland.blocks().map(|(_, block)| block.size()).sum::<u64>(), 100_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn blocks(self) -> impl Iterator<Item = (Rule, Block)> + Clone + use<'a> {
        self.rules().filter_map(move |rule| Some((rule, self.prefix.block_of(rule)?)))
    }
}
