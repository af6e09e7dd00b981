//! An ISBN or ISMN taken apart.

use crate::Formatted;

/// The five elements of an ISBN or ISMN. They are text, because leading zeros count.
///
/// ```
/// let parts = bookland_id::isbn!("9789295055124").parts().unwrap();
/// assert_eq!([parts.group(), parts.registrant(), parts.publication()], ["92", "95055", "12"]);
/// assert_eq!(parts.isbn_a(), "10.978.9295055/124");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parts {
    digits: Formatted,
    group_end: usize,
    registrant_end: usize,
}

impl Parts {
    pub(crate) fn new(digits: Formatted, group: usize, registrant: usize) -> Self {
        Self { digits, group_end: 3 + group, registrant_end: 3 + group + registrant }
    }

    /// `978` or `979`.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.prefix(), "978");
    /// ```
    pub fn prefix(&self) -> &str {
        &self.digits[..3]
    }

    /// The registration group element; `0` in every ISMN.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.group(), "0");
    /// ```
    pub fn group(&self) -> &str {
        &self.digits[3..self.group_end]
    }

    /// The registrant element.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.registrant(), "306");
    /// ```
    pub fn registrant(&self) -> &str {
        &self.digits[self.group_end..self.registrant_end]
    }

    /// The publication element, which the ISMN calls the item.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.publication(), "40615");
    /// ```
    pub fn publication(&self) -> &str {
        &self.digits[self.registrant_end..12]
    }

    /// The check digit.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.check_digit(), "7");
    /// ```
    pub fn check_digit(&self) -> &str {
        &self.digits[12..]
    }

    /// The DOI made from these parts. It resolves only if someone has registered it.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let parts = isbn!("978-0-306-40615-7").parts().unwrap();
    /// assert_eq!(parts.isbn_a(), "10.978.0306/406157");
    /// ```
    pub fn isbn_a(&self) -> Formatted {
        let (owner, item) = self.digits[3..].split_at(self.registrant_end - 3);
        Formatted::EMPTY
            .text("10.")
            .text(self.prefix())
            .byte(b'.')
            .text(owner)
            .byte(b'/')
            .text(item)
    }
}
