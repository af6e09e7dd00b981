//! The columns of an agency's lists.

use bookland_formats::sweep::Holds;
use bookland_formats::table::plan::Term;
use bookland_id::word_enum;

word_enum! {
    /// What a column of an agency's list can hold.
    #[non_exhaustive]
    pub enum Column {
        Reference = "reference",
        Name = "name",
        FormerNames = "former-names",
        Imprints = "imprints",
        Status = "status",
        Kind = "kind",
        Country = "country",
        Street = "street",
        Postcode = "postcode",
        City = "city",
        Region = "region",
        Contact = "contact",
        Email = "email",
        Phone = "phone",
        Fax = "fax",
        OtherRole = "other-role",
        OtherContact = "other-contact",
        OtherEmail = "other-email",
        OtherPhone = "other-phone",
        OtherFax = "other-fax",
        Website = "website",
        Isni = "isni",
        San = "san",
        Gln = "gln",
        BusinessId = "business-id",
        Prefix = "prefix",
        PrefixType = "prefix-type",
        UsedThrough = "used-through",
        Given = "given",
        Number = "number",
        IssnL = "issn-l",
        Title = "title",
        Subtitle = "subtitle",
        Author = "author",
        Form = "form",
        Language = "language",
        Published = "published",
        VoidReason = "void-reason",
        Group = "group",
    }
}

impl Column {
    /// The same as the table's plan names it.
    pub(super) fn of(term: Term) -> Self {
        match term {
            Term::Reference => Self::Reference,
            Term::Name => Self::Name,
            Term::FormerNames => Self::FormerNames,
            Term::Imprints => Self::Imprints,
            Term::Status => Self::Status,
            Term::Kind => Self::Kind,
            Term::Country => Self::Country,
            Term::Street => Self::Street,
            Term::Postcode => Self::Postcode,
            Term::City => Self::City,
            Term::Region => Self::Region,
            Term::Contact => Self::Contact,
            Term::Email => Self::Email,
            Term::Phone => Self::Phone,
            Term::Fax => Self::Fax,
            Term::OtherRole => Self::OtherRole,
            Term::OtherContact => Self::OtherContact,
            Term::OtherEmail => Self::OtherEmail,
            Term::OtherPhone => Self::OtherPhone,
            Term::OtherFax => Self::OtherFax,
            Term::Website => Self::Website,
            Term::Isni => Self::Isni,
            Term::San => Self::San,
            Term::Gln => Self::Gln,
            Term::BusinessId => Self::BusinessId,
            Term::Prefix => Self::Prefix,
            Term::PrefixType => Self::PrefixType,
            Term::UsedThrough => Self::UsedThrough,
            Term::Given => Self::Given,
            Term::Number => Self::Number,
            Term::IssnL => Self::IssnL,
            Term::Title => Self::Title,
            Term::Subtitle => Self::Subtitle,
            Term::Author => Self::Author,
            Term::Form => Self::Form,
            Term::Language => Self::Language,
            Term::Published => Self::Published,
            Term::VoidReason => Self::VoidReason,
            Term::Group => Self::Group,
        }
    }

    /// What the sweep need not guess about it.
    pub(super) fn holds(self) -> Option<Holds> {
        use Column::*;
        match self {
            Number | IssnL | UsedThrough => Some(Holds::UsedNumbers),
            Prefix => Some(Holds::Blocks),
            Reference | Postcode | Phone | Fax | OtherPhone | OtherFax | Isni | San | Gln
            | BusinessId | Given | Published => Some(Holds::OtherFigures),
            _ => None,
        }
    }
}
