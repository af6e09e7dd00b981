//! Reading lists of registrants, prefixes and numbers, whatever their columns are called.

use std::fmt;
use std::rc::Rc;

use bookland_formats::input::Input;
use bookland_formats::table::{self, Heading, Label, Sheet};
use bookland_id::{Diagnoser, Number, Ranges};
use serde::Serialize;

use crate::db::text_enum;
use crate::error::refusal;
use crate::message::message;
use crate::{Error, Message, Result};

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

    fn named(heading: &Heading) -> Option<Self> {
        let words: String = heading.words().collect();
        let own = |column: &Self| column.as_str().replace('-', "") == words;
        let other = |column: &Self| column.headings().split_whitespace().any(|it| it == words);
        let named = Self::ALL.iter().copied().find(|column| own(column) || other(column));
        let numbers = matches!(heading.label(), Some(Label::Isbn | Label::Ismn | Label::Issn));
        named.or(numbers.then_some(Self::Number))
    }
}

/// Whether a column of numbers is about other publications than its rows', as "Original ISBN" is.
fn is_of_others(heading: &Heading) -> bool {
    const WORDS: [&str; 6] = ["original", "parent", "previous", "related", "replaces", "set"];
    Column::named(heading) == Some(Column::Number) && heading.words().any(|it| WORDS.contains(&it))
}

/// Something to say about a row, or with no row about a sheet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RowRemark {
    pub file: String,
    pub sheet: Option<String>,
    pub record: Option<u64>,
    /// The column's heading.
    pub field: Option<String>,
    #[serde(flatten)]
    pub message: Message,
}

impl fmt::Display for RowRemark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {sheet}"))?;
        self.record.iter().try_for_each(|row| write!(f, ", row {row}"))?;
        self.field.iter().try_for_each(|field| write!(f, ", {field}"))?;
        write!(f, ": {}", self.message)
    }
}

/// Where a sheet is, and which columns it has.
pub(super) struct Layout {
    file: String,
    sheet: Option<String>,
    columns: Vec<(usize, Column, String)>,
    /// The columns that hold other publications' numbers.
    of_others: Vec<usize>,
}

/// The cells of one row that have something in them.
pub(super) struct Line {
    pub layout: Rc<Layout>,
    row: u64,
    cells: Vec<(Column, String)>,
    /// Other publications' numbers, as they are written.
    pub mentions: Vec<String>,
}

/// Where a row is, for a remark on another row to name.
#[derive(Clone)]
pub(super) struct Place {
    layout: Rc<Layout>,
    row: u64,
}

impl Place {
    pub(super) fn remark(&self, message: Message) -> RowRemark {
        RowRemark { record: Some(self.row), ..self.layout.remark(message) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.layout.file)?;
        self.layout.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {sheet}"))?;
        write!(f, ", row {}", self.row)
    }
}

impl Layout {
    pub(super) fn has(&self, wanted: Column) -> bool {
        self.columns.iter().any(|(_, column, _)| *column == wanted)
    }

    fn remark(&self, message: Message) -> RowRemark {
        let (file, sheet) = (self.file.clone(), self.sheet.clone());
        RowRemark { file, sheet, record: None, field: None, message }
    }

    /// Gives the layout, and the headings that it makes nothing of.
    fn of(file: &str, sheet: &Sheet, mapping: &[(Column, String)]) -> (Self, Vec<String>) {
        let (file, name) = (file.to_owned(), sheet.name().map(str::to_owned));
        let (mut layout, mut unread) =
            (Self { file, sheet: name, columns: Vec::new(), of_others: Vec::new() }, Vec::new());
        let mapped_to = |text: &String| {
            let pair =
                mapping.iter().find(|(_, theirs)| Heading::new(theirs) == Heading::new(text));
            pair.map(|(column, _)| *column)
        };
        let mapped: Vec<_> = sheet.headings().iter().map(mapped_to).collect();
        for (index, (text, chosen)) in sheet.headings().iter().zip(&mapped).enumerate() {
            let heading = Heading::new(text);
            if chosen.is_none() && is_of_others(&heading) {
                layout.of_others.push(index);
                continue;
            }
            let is_taken = |column: &Column| {
                let may_repeat = matches!(column, Column::Street | Column::Prefix | Column::Number);
                (layout.has(*column) || mapped.contains(&Some(*column))) && !may_repeat
            };
            match chosen.or(Column::named(&heading).filter(|it| !is_taken(it))) {
                Some(column) => layout.columns.push((index, column, text.clone())),
                None => unread.push((index, text.clone())),
            }
        }
        // Beside prefixes or numbers, a bare "id" may as well be theirs.
        let others = [Column::Reference, Column::Prefix, Column::Number];
        let is_id = |(_, text): &(usize, String)| Heading::new(text).words().eq(["id"]);
        if let Some(at) = unread.iter().position(is_id)
            && !others.iter().any(|column| layout.has(*column))
        {
            let (index, text) = unread.remove(at);
            layout.columns.push((index, Column::Reference, text));
        }
        (layout, unread.into_iter().map(|(_, text)| text).filter(|it| !it.is_empty()).collect())
    }
}

fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '|', '\n']).map(str::trim).filter(|item| !item.is_empty())
}

impl Line {
    pub(super) fn all(&self, wanted: Column) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .filter(move |(column, _)| *column == wanted)
            .map(|(_, text)| text.as_str())
    }

    pub(super) fn get(&self, wanted: Column) -> Option<&str> {
        self.all(wanted).next()
    }

    pub(super) fn owned(&self, wanted: Column) -> Option<String> {
        self.get(wanted).map(str::to_owned)
    }

    /// The items of cells that may hold several.
    pub(super) fn items(&self, wanted: Column) -> impl Iterator<Item = &str> {
        self.all(wanted).flat_map(items)
    }

    pub(super) fn place(&self) -> Place {
        Place { layout: Rc::clone(&self.layout), row: self.row }
    }

    pub(super) fn remark(&self, column: Option<Column>, message: Message) -> RowRemark {
        let heading = self.layout.columns.iter().find(|(_, known, _)| Some(*known) == column);
        let field = heading.map(|(_, _, heading)| heading.clone());
        RowRemark { field, ..self.place().remark(message) }
    }

    /// A refusal as a remark on this row. Any other error stays one.
    pub(super) fn fault(&self, error: Error) -> Result<RowRemark> {
        let Some(refusal) = error.refusal() else { return Err(error) };
        let column = refusal.field.and_then(|field| field.replace('_', "-").parse().ok());
        Ok(self.remark(column, refusal.message.clone()))
    }
}

/// Every row of every sheet that has one of the `needed` columns. What is passed over goes into
/// `remarks`, and a file with no such sheet is refused.
pub(super) fn read(
    input: Input,
    mapping: &[(Column, String)],
    needed: &[Column],
    remarks: &mut Vec<RowRemark>,
) -> Result<Vec<Line>> {
    let (file, mut lines, mut is_read) = (input.name().to_owned(), Vec::new(), false);
    table::read(input, &table::Options::default(), |sheet| {
        let (layout, unread) = Layout::of(&file, sheet, mapping);
        if !needed.iter().any(|column| layout.has(*column)) {
            remarks.push(layout.remark(message!("sheet-unread", "the sheet was not read")));
            return Ok(());
        }
        if !unread.is_empty() {
            let unread = unread.join(", ");
            let remark = message!("columns-unread", "columns not read: {unread}", unread = unread);
            remarks.push(layout.remark(remark));
        }
        let layout = Rc::new(layout);
        is_read = true;
        while let Some(row) = sheet.next_row()? {
            let cells = layout.columns.iter().map(|(at, column, _)| (*column, row.text(*at)));
            // NA is Namibia, and may be a name or a title.
            let is_text =
                |it: &Column| matches!(it, Column::Country | Column::Name | Column::Title);
            let said = cells.filter(|(column, text)| {
                !text.is_empty() && (is_text(column) || !table::is_missing(text))
            });
            let cells: Vec<_> = said.map(|(column, text)| (column, text.into_owned())).collect();
            let mut mentions = Vec::new();
            for at in &layout.of_others {
                mentions.extend(items(&row.text(*at)).map(str::to_owned));
            }
            if !cells.is_empty() || !mentions.is_empty() {
                lines.push(Line { layout: Rc::clone(&layout), row: row.number(), cells, mentions });
            }
        }
        Ok(())
    })?;
    if is_read {
        return Ok(lines);
    }
    let needed: Vec<_> = needed.iter().map(|column| column.as_str()).collect();
    Err(refusal!(
        Invalid,
        "no-known-columns",
        "{file} has no column headed {needed}; rename its headings, or map them",
        file = file,
        needed = needed.join(" or ")
    ))
}

/// A number whose digits are right as they stand.
pub(super) fn number(field: &'static str, text: &str, ranges: Ranges) -> Result<Number> {
    let read = Diagnoser::new(ranges).in_table(true).number_or_suspect(text);
    read.map(|(number, _)| number)
        .map_err(|cause| refusal!(Invalid, "bad-number", "{cause}", cause = cause).at(field))
}
