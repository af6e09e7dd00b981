//! The words that a finding is made of.

word_enum! {
    /// How far a value can be trusted, from best to worst.
    ///
    /// ```
    /// use bookland_id::{Status, diagnose};
    /// assert_eq!(diagnose("978-951-45-9999-5").status(), Status::Invalid);
    /// ```
    pub enum Status {
        /// The digits as written are right.
        Valid = "valid",
        /// The digits must change, and the evidence leaves one answer.
        Repairable = "repairable",
        /// The check digit holds, but something else does not.
        Suspect = "suspect",
        /// Not an identifier as it stands.
        Invalid = "invalid",
    }
}

word_enum! {
    /// What a note on a finding is about.
    ///
    /// ```
    /// use bookland_id::{NoteCode, diagnose};
    /// assert!(diagnose("978-2-488-11500-1").has(NoteCode::MisplacedHyphens));
    /// ```
    #[non_exhaustive]
    pub enum NoteCode {
        /// No identifier was found in the text.
        Unrecognised = "unrecognised",
        /// The text holds more than one identifier, where one was asked for.
        Several = "several",
        /// A program took the number for a quantity and dropped its last digits.
        Rounded = "rounded",
        /// A character cannot stand where it does.
        Character = "character",
        /// There are too many or too few characters.
        Length = "length",
        /// The parts are not put together as the standard says.
        Syntax = "syntax",
        /// The check digit does not follow from the other digits.
        CheckDigit = "check-digit",
        /// 978 was added or removed, and the old check digit kept.
        StaleCheckDigit = "stale-check-digit",
        /// Zeros at the start are missing.
        LostZeros = "lost-zeros",
        /// One kind of identifier stands where another belongs.
        WrongKind = "wrong-kind",
        /// Digits of the sort that people type when they have no number.
        Placeholder = "placeholder",
        /// The ISBN lies in a range that the range data does not have in use.
        UnassignedRange = "unassigned-range",
        /// The row's ISBN-10 and ISBN-13 are different books.
        RowMismatch = "row-mismatch",
        /// An earlier record has the same identifier.
        Duplicate = "duplicate",
        /// An ISBN-10 stands in a field for the ISBN-13, or the reverse.
        WrongForm = "wrong-form",
        /// A hyphen stands where none belongs.
        MisplacedHyphens = "misplaced-hyphens",
        /// The digits are the start of an ISBN-13, whose end a narrow field has cut off.
        CutShort = "cut-short",
    }
}
