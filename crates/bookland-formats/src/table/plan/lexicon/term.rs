//! The headings of a list of publishers, their prefixes and their numbers.

use bookland_record::Role;

use super::{Field, Heading, Meaning};

/// What a column holds in such a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is its column's usual heading")]
pub enum Term {
    Reference,
    Name,
    FormerNames,
    Imprints,
    Status,
    Kind,
    Country,
    Street,
    Postcode,
    City,
    Region,
    Contact,
    Email,
    Phone,
    Fax,
    OtherRole,
    OtherContact,
    OtherEmail,
    OtherPhone,
    OtherFax,
    Website,
    Isni,
    San,
    Gln,
    BusinessId,
    Prefix,
    PrefixType,
    UsedThrough,
    Given,
    Number,
    IssnL,
    Title,
    Subtitle,
    Author,
    Form,
    Language,
    Published,
    VoidReason,
    Group,
}

/// The headings without their spaces. Those of a book's own fields are the catalogue's.
#[rustfmt::skip]
const HEADINGS: &[(Term, &str)] = &[
    (Term::Reference, "reference registrantid publisherid customerid customernumber publishercode"),
    (Term::Name, "name registrantname publishername publisher registrant holder organisation organization company officialname"),
    (Term::FormerNames, "formernames formername previousnames previousname"),
    (Term::Imprints, "imprints imprint"),
    (Term::Status, "status registrantstatuscode registrantstatus publisherstatus"),
    (Term::Kind, "kind type publishertype registranttype category"),
    (Term::Country, "country isocountrycode countrycode"),
    (Term::Street, "street address streetaddress address1 address2 address3 addressline1 addressline2 addressline3 addressline4"),
    (Term::Postcode, "postcode postalcode zip zipcode pincode"),
    (Term::City, "city town"),
    (Term::Region, "region province county"),
    (Term::Contact, "contact contactname contactperson admincontactname"),
    (Term::Email, "email emailaddress mail contactemail adminemail"),
    (Term::Phone, "phone telephone tel phonenumber mobile adminphone"),
    (Term::Fax, "fax adminfax"),
    (Term::OtherRole, "otherrole alternatecontacttype"),
    (Term::OtherContact, "othercontact alternatecontactname"),
    (Term::OtherEmail, "otheremail alternateemail"),
    (Term::OtherPhone, "otherphone alternatephone"),
    (Term::OtherFax, "otherfax alternatefax"),
    (Term::Website, "website websiteurl url www web homepage"),
    (Term::Isni, "isni"),
    (Term::San, "san"),
    (Term::Gln, "gln"),
    (Term::BusinessId, "businessid companynumber vatnumber taxid"),
    (Term::Prefix,
        "prefix prefixes block blocks isbnprefix ismnprefix publisherprefix registrantprefix publisheridentifier \
         registrantprefixorisbn registrantprefixorismn registrantcode registrantelement"),
    (Term::PrefixType, "prefixtype registrantprefixtype blocktype"),
    (Term::UsedThrough, "usedthrough lastused lastusedisbn lastisbn highestused"),
    (Term::Given, "given granted assigned issued allocated dategranted dateassigned dateissued dateallocated grantedon assignedon"),
    (Term::Number, "number"),
    (Term::IssnL, "issnl"),
    (Term::VoidReason, "voidreason void cancelled"),
    (Term::Group, "group isbngroup registrationgroup groupprefix groupidentifier"),
];

impl Term {
    pub(super) fn of(heading: &Heading) -> Option<Self> {
        let whole: String = heading.words().collect();
        let is_its = |(_, all): &&(Self, &str)| all.split_ascii_whitespace().any(|it| it == whole);
        HEADINGS.iter().find(is_its).map(|(term, _)| *term)
    }

    pub(in crate::table::plan) fn of_field(meaning: Meaning, heading: &Heading) -> Option<Self> {
        // That may as well be the day on which the number was given.
        let is_any_date =
            ["date", "datum", "data", "fecha"].iter().any(|it| heading.words().eq([*it]));
        Some(match meaning.field {
            _ if meaning.is_doubtful || meaning.form.is_some() || is_any_date => return None,
            Field::Title => Self::Title,
            Field::Subtitle => Self::Subtitle,
            Field::Names(Role::AUTHOR) => Self::Author,
            Field::Form => Self::Form,
            Field::Language => Self::Language,
            Field::Date | Field::Year => Self::Published,
            _ => return None,
        })
    }
}
