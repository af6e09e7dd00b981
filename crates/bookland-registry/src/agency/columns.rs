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

/// Whether a column of numbers is about other publications than its rows', as "Original ISBN" is.
pub(super) fn is_of_others(heading: &Heading) -> bool {
    const WORDS: [&str; 6] = ["original", "parent", "previous", "related", "replaces", "set"];
    Column::named(heading) == Some(Column::Number) && heading.words().any(|it| WORDS.contains(&it))
}

/// Whether a column that is not read may give prefixes, as "Prefix 2" and "Old publisher code" do.
pub(super) fn is_of_prefixes(heading: &Heading) -> bool {
    let has = |words: &[&str]| heading.words().any(|it| words.contains(&it));
    let is_code = has(&["code", "codes", "element"]) && has(&["registrant", "publisher"]);
    (is_code || has(&["prefix", "prefixes"])) && !has(&["size", "phone", "telephone", "status"])
}
