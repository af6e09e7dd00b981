//! The columns of an agency's lists, and the headings that they go by.

use bookland_formats::sweep::Holds;
use bookland_formats::table::{Heading, Label};

use crate::db::text_enum;

text_enum! {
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
    /// Its headings besides its own name, without their spaces.
    const fn headings(self) -> &'static str {
        match self {
            Self::Reference => "registrantid publisherid customerid customernumber publishercode",
            Self::Name => {
                "registrantname publishername publisher registrant holder organisation \
                           organization company officialname"
            }
            Self::FormerNames => "formername previousnames previousname",
            Self::Imprints => "imprint",
            Self::Status => "registrantstatuscode registrantstatus publisherstatus",
            Self::Kind => "type publishertype registranttype category",
            Self::Country => "isocountrycode countrycode",
            Self::Street => {
                "address streetaddress address1 address2 address3 addressline1 \
                             addressline2 addressline3 addressline4"
            }
            Self::Postcode => "postalcode zip zipcode pincode",
            Self::City => "town",
            Self::Region => "province county",
            Self::Contact => "contactname contactperson admincontactname",
            Self::Email => "emailaddress mail contactemail adminemail",
            Self::Phone => "telephone tel phonenumber mobile adminphone",
            Self::Fax => "adminfax",
            Self::OtherRole => "alternatecontacttype",
            Self::OtherContact => "alternatecontactname",
            Self::OtherEmail => "alternateemail",
            Self::OtherPhone => "alternatephone",
            Self::OtherFax => "alternatefax",
            Self::Website => "websiteurl url www web homepage",
            Self::BusinessId => "companynumber vatnumber taxid",
            Self::Prefix => {
                "prefixes block blocks isbnprefix ismnprefix publisherprefix \
                             registrantprefix publisheridentifier registrantprefixorisbn \
                             registrantprefixorismn registrantcode registrantelement"
            }
            Self::Group => "isbngroup registrationgroup groupprefix groupidentifier",
            Self::PrefixType => "registrantprefixtype blocktype",
            Self::UsedThrough => "lastused lastusedisbn lastisbn highestused",
            Self::Given => {
                "granted assigned issued allocated dategranted dateassigned dateissued \
                            dateallocated grantedon assignedon"
            }
            Self::Author => "authors",
            Self::Form => "format binding medium productform",
            Self::Published => "publicationdate publicationyear pubdate year",
            Self::VoidReason => "void cancelled",
            _ => "",
        }
    }

    pub(super) fn named(heading: &Heading) -> Option<Self> {
        let words: String = heading.words().collect();
        let own = |column: &Self| column.as_str().replace('-', "") == words;
        let other = |column: &Self| column.headings().split_whitespace().any(|it| it == words);
        let named = Self::ALL.iter().copied().find(|column| own(column) || other(column));
        let numbers = matches!(heading.label(), Some(Label::Isbn | Label::Ismn | Label::Issn));
        named.or(numbers.then_some(Self::Number))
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

fn has_any(heading: &Heading, words: &str) -> bool {
    heading.words().any(|word| words.split(' ').any(|it| it == word))
}

/// Whether it gives the first number of a block.
pub(super) fn is_of_starts(heading: &Heading) -> bool {
    Column::named(heading) == Some(Column::Number) && has_any(heading, "first from start starts")
}

/// Whether it may give a block's last number as well as the last that was used.
pub(super) fn may_be_of_ends(heading: &Heading) -> bool {
    Column::named(heading) == Some(Column::UsedThrough) && !has_any(heading, "used")
}

/// Whether a column of numbers gives none that its row has taken, as "Original ISBN" and "ISBN to" do.
pub(super) fn is_of_others(heading: &Heading) -> bool {
    const WORDS: &str =
        "original parent previous related replaces set to end ends final next range";
    Column::named(heading) == Some(Column::Number) && has_any(heading, WORDS)
        || is_of_starts(heading)
}
