//! What a row or a record says of its publication, in whichever format.

use bookland_record::{Organisation, PartialDate, Record};

/// Enough to tell a person which record is meant, and to compare two. What is not given is empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct About {
    /// What the file's own system calls the record.
    pub id: String,
    /// Its title.
    pub title: String,
    /// The title of the book, serial or series that it is a part of.
    pub container: String,
    /// Names as written, with semicolons between those that stood apart.
    pub authors: String,
    /// Who published it.
    pub publisher: String,
    /// When, as written.
    pub date: String,
    /// The whole description, where the format is MARC.
    pub record: Option<Box<Record>>,
}

/// One of the texts of an [`About`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    Id,
    Title,
    Container,
    Authors,
    Publisher,
    Date,
}

impl About {
    /// The first text for a fact counts, but authors add up.
    pub(crate) fn add(&mut self, fact: Fact, text: &str) {
        let (known, text) = (self.text_mut(fact), text.trim());
        if known.is_empty() {
            known.push_str(text);
        } else if fact == Fact::Authors && !text.is_empty() {
            known.extend(["; ", text]);
        }
    }

    /// Empties it, and keeps its room.
    pub fn clear(&mut self) {
        let Self { id, title, container, authors, publisher, date, record } = self;
        [id, title, container, authors, publisher, date].into_iter().for_each(String::clear);
        *record = None;
    }

    /// The same as a catalogue's record, without a number. Of a date in doubt, the year is kept.
    pub fn to_record(&self) -> Record {
        if let Some(record) = &self.record {
            return (**record).clone();
        }
        let mut years = self.date.split(|it: char| !it.is_ascii_digit()).filter(|it| it.len() == 4);
        let date = PartialDate::parse_typed(&self.date, None).ok();
        let mut record = Record::default();
        record.title.title.clone_from(&self.title);
        record.title.contributors = crate::catalogue::authors_in(&self.authors);
        record.title.publisher = Organisation::named(&self.publisher);
        record.product.date = date.or_else(|| years.find_map(|it| PartialDate::parse_iso(it).ok()));
        record.tidy();
        record
    }

    fn text_mut(&mut self, fact: Fact) -> &mut String {
        match fact {
            Fact::Id => &mut self.id,
            Fact::Title => &mut self.title,
            Fact::Container => &mut self.container,
            Fact::Authors => &mut self.authors,
            Fact::Publisher => &mut self.publisher,
            Fact::Date => &mut self.date,
        }
    }

    pub(crate) fn of_record(id: &str, record: Record) -> Self {
        let mut about = Self::default();
        about.add(Fact::Id, id);
        about.add(Fact::Title, &record.title.title);
        record.title.contributors.iter().for_each(|it| about.add(Fact::Authors, &it.name));
        about.add(Fact::Publisher, &record.title.publisher.name);
        about.date = record.product.date.map(|date| date.to_string()).unwrap_or_default();
        Self { record: Some(Box::new(record)), ..about }
    }
}
