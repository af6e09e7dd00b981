//! MARC 21 and UNIMARC records as catalogue records, and catalogue records as MARC 21.

mod codes;
mod isbd;
mod marc21;
mod shared;
mod unimarc;
mod write;

use std::fmt::Display;
use std::ops::ControlFlow;

use bookland_id::{Diagnoser, Number, Scheme};
use bookland_record::{Form, Product, Record};

pub(super) use self::write::Writer;
pub use self::write::marc_record;
use super::entry::add_finds;
use super::notes::Notes;
use super::{Content, Entry, ReadOptions, Remark, Scope};
use crate::Result;
use crate::input::Input;
use crate::marc::{self, Field, Flavour, Reader};
use crate::sweep::{Clue, Sweep};

/// More than binary MARC can hold in a record, unless most are empty.
const MOST_SUBFIELDS: usize = 30_000;
const MOST_NUMBERS: usize = 1000;

/// A number that a record gives for the thing it describes.
struct Claim<'a> {
    field: &'static str,
    scheme: Scheme,
    text: &'a str,
    /// Words that tell it from the record's other numbers, such as `pbk.` or `v. 2`.
    qualifiers: Vec<&'a str>,
}

impl<'a> Claim<'a> {
    fn all_in(
        field: &'a Field,
        name: &'static str,
        scheme: Scheme,
        qualifier: char,
    ) -> impl Iterator<Item = Self> {
        let diagnoser = Diagnoser::default().expecting(scheme.kind());
        field.all('a').flat_map(move |value| diagnoser.split(value.trim())).map(move |finding| {
            let (text, span) = (finding.text(), finding.span());
            let beside = [text.get(span.end..), text.get(..span.start)].into_iter().flatten();
            let qualifiers = beside.chain(field.all(qualifier)).collect();
            Self { field: name, scheme, text, qualifiers }
        })
    }
}

pub(super) fn read(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    each: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    let (mut reader, mut bytes) = (Reader::new(input)?, Vec::new());
    while let Some(entry) = reader.next_with(|passed| keep_or_sweep(&mut bytes, passed, sweep)) {
        let marc::Entry { number: position, record, unread, .. } = entry?;
        sweep.marc(position, record.as_ref().ok(), &std::mem::take(&mut bytes));
        let mut notes = Notes::new(options.ranges);
        if !unread.is_empty() {
            let tags: Vec<_> = unread.iter().map(ToString::to_string).collect();
            notes.leave_out(&tags.join(", "), "", "the record's directory misplaces this");
        }
        let mut entries = match record {
            Ok(record) => entries(&record, position, notes),
            Err(fault) => {
                let fault = Content::Fault { number: None, cause: Remark::new(fault) };
                vec![notes.into_entry(position, fault)]
            }
        };
        let read = add_finds(&mut entries, sweep.passage(), |_| false);
        sweep.confirm(&read, Clue::Named);
        if entries.into_iter().try_for_each(&mut *each).is_break() {
            break;
        }
    }
    sweep.stray_bytes(&bytes);
    Ok(Vec::new())
}

/// What a record says of all its numbers alike.
pub(crate) fn described(source: &marc::Record, flavour: Flavour) -> Record {
    let mut record = match flavour {
        Flavour::Unimarc => unimarc::describe(source, &mut Notes::unwanted()),
        _ => marc21::describe(source, &mut Notes::unwanted()),
    };
    record.tidy();
    record
}

/// Keeps the latest bytes, which may be a record's. Those before them were none.
fn keep_or_sweep(kept: &mut Vec<u8>, latest: &[u8], sweep: &mut Sweep<'_>) {
    sweep.stray_bytes(&std::mem::replace(kept, latest.to_vec()));
}

/// An entry for each of the record's numbers, since each names a product of its own.
fn entries(source: &marc::Record, position: u64, mut notes: Notes<'_>) -> Vec<Entry> {
    // Holdings and authority records come in the same files, and some have an ISBN's field.
    if matches!(source.leader.at(6), 'u'..='z') {
        let cause =
            Remark::new("it is a holdings or authority record, not a description; take it out");
        return vec![notes.into_entry(position, Content::Fault { number: None, cause })];
    }
    let subfields: usize = source.fields.iter().map(|field| field.subfields().len()).sum();
    if subfields > MOST_SUBFIELDS {
        return too_large(position, notes, format_args!("{MOST_SUBFIELDS} subfields"));
    }
    let (mut common, mut claims) = match source.flavour() {
        Flavour::Unimarc => (unimarc::describe(source, &mut notes), unimarc::claims(source)),
        _ => (marc21::describe(source, &mut notes), marc21::claims(source)),
    };
    common.tidy();
    if claims.len() > MOST_NUMBERS {
        return too_large(position, notes, format_args!("{MOST_NUMBERS} numbers"));
    }
    // Checked here so that an oversized description is not copied for each of its numbers.
    if let Err(invalid) = common.validate() {
        let fault = Content::Fault { number: None, cause: Remark::new(invalid) };
        return vec![notes.into_entry(position, fault)];
    }
    // A book's record may carry the ISSN of its series, and a serial's the ISBNs of its volumes.
    let is_serial = matches!(source.leader.at(7), 's' | 'i');
    let by_issn = is_serial && claims.iter().any(|claim| claim.scheme == Scheme::Issn);
    claims.retain(|claim| (claim.scheme == Scheme::Issn) == by_issn);

    let mut entries: Vec<Entry> = Vec::new();
    for claim in &claims {
        // What concerns the whole record is told once.
        let mut notes = notes.take();
        let content = match notes.own_number(claim.field, claim.text, claim.scheme) {
            Ok(number) if entries.iter().any(|it| it.number() == Some(number)) => continue,
            Ok(number) if source.leader.at(5) == 'd' => {
                Content::Deletion { number: Some(number), reason: None }
            }
            Ok(number) => Content::Record(Box::new(qualified(&common, number, claim)), Scope::Gaps),
            Err(cause) => Content::Fault { number: None, cause },
        };
        let mut entry = notes.into_entry(position, content);
        entry.name_fault(&common.title.title);
        entries.push(entry);
    }
    if claims.is_empty() {
        let content = match source.leader.at(5) {
            'd' => Content::Fault {
                number: None,
                cause: Remark::new("the deletion names no ISBN, ISMN or ISSN; add one"),
            },
            _ => Content::Record(Box::new(common), Scope::Gaps),
        };
        entries.push(notes.into_entry(position, content));
    }
    entries
}

fn too_large(position: u64, notes: Notes<'_>, limit: impl Display) -> Vec<Entry> {
    let cause = Remark::new(format_args!("it has over {limit}, which is the limit; divide it"));
    vec![notes.into_entry(position, Content::Fault { number: None, cause })]
}

fn qualified(common: &Record, number: Number, claim: &Claim<'_>) -> Record {
    let mut record = Record { number: Some(number), ..common.clone() };
    let phrases = || claim.qualifiers.iter().flat_map(|text| isbd::phrases(text));
    if let Some(volume) = phrases().find_map(isbd::volume) {
        volume.clone_into(&mut record.title.volume);
    }
    // In "set : pbk." the binding is the form.
    let forms = phrases().filter_map(isbd::form);
    if let Some(form) = forms.min_by_key(|form: &Form| form.product_form().is_multiple()) {
        let Product { composition, form, details, features, music, .. } = Product::in_form(form);
        record.product = Product { composition, form, details, features, music, ..record.product };
    }
    record.tidy();
    record
}
