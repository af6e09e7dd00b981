//! Where every format hands its values to be judged, counted and mended.

use std::fmt::Display;

use bookland_formats::Result;
pub(crate) use bookland_formats::cited::Role;
use bookland_formats::cited::Width;
use bookland_formats::input::Input;
use bookland_formats::table::plan::Wishes;
use bookland_id::{Finding, Form, Status};

use crate::duplicates::Seen;
use crate::{Accept, Broken, Earlier, Event, Located, Observer, Options, Summary, mend};

/// Where a diagnosed value stands, and whether it may be changed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot<'a> {
    pub record: u64,
    pub field: &'a str,
    pub role: Role,
    pub writable: bool,
    /// The only form of ISBN that belongs here.
    pub width: Option<Width>,
    /// The form for a good value: the one asked for, or the nearest that the field can hold.
    pub form: Option<Form>,
}

pub(crate) struct Sink<'a> {
    pub options: &'a Options<'a>,
    pub wishes: Wishes<'a>,
    pub summary: Summary,
    fixing: bool,
    sheet: Option<String>,
    seen: Seen,
    observer: Observer<'a>,
}

impl<'a> Sink<'a> {
    pub fn new(
        input: &Input,
        options: &'a Options<'a>,
        fixing: bool,
        observer: Observer<'a>,
    ) -> Self {
        let summary = Summary::new(input);
        let mut wishes = Wishes::new(options.ranges);
        (wishes.columns, wishes.kind) = (options.columns.clone(), options.kind);
        Self { options, wishes, summary, fixing, sheet: None, seen: Seen::new(), observer }
    }

    pub fn start_sheet(&mut self, name: Option<&str>) {
        self.sheet = name.map(str::to_owned);
        self.seen.start_sheet(name);
    }

    /// Counts and reports one value. When fixing, gives any text to put in its place.
    pub fn report(&mut self, spot: Spot<'_>, finding: &Finding<'_>) -> Result<Option<String>> {
        let Spot { record, field, role, writable, width, form } = spot;
        let counts = &mut self.summary.counts;
        let own = finding.number().filter(|_| role == Role::Own);
        let first_seen = own.and_then(|number| self.seen.earlier(number, record));
        let is_wrong_form = width.is_some_and(|width| finding.lacks_length(width.characters()));
        let mut noted;
        let finding = if first_seen.is_some() || is_wrong_form {
            noted = *finding;
            if let Some(Earlier { sheet, record }) = first_seen {
                counts.duplicates += 1;
                noted.mark_duplicate(sheet, record);
            }
            if is_wrong_form {
                noted.mark_wrong_form();
            }
            &noted
        } else {
            finding
        };
        let marked_bad = role == Role::MarkedBad;
        counts.add(finding.status(), marked_bad);
        let likely = finding.likely().filter(|_| !marked_bad);
        counts.likely += u64::from(likely.is_some());
        let mut replacement = None;
        if self.fixing && writable && !marked_bad {
            let changed;
            (replacement, changed) = match likely.filter(|_| self.options.accept == Accept::Likely)
            {
                Some(id) => (
                    mend::accepted(finding, id, form, width, self.options.ranges),
                    &mut counts.accepted,
                ),
                None if finding.status() == Status::Repairable => {
                    (mend::replacement(finding, form, width), &mut counts.mended)
                }
                None => (mend::replacement(finding, form, width), &mut counts.rewritten),
            };
            *changed += u64::from(replacement.is_some());
        }
        (self.observer)(Event::Value(&Located {
            file: &self.summary.file,
            sheet: self.sheet.as_deref(),
            part: None,
            record,
            field,
            finding,
            first_seen,
            marked_bad,
            replacement: replacement.as_deref(),
        }))?;
        Ok(replacement)
    }

    /// Counts a record that was read.
    pub fn end_record(&mut self) {
        self.summary.records += 1;
    }

    /// Reports a record that could not be read.
    pub fn broken(&mut self, record: u64, cause: impl Display) -> Result<()> {
        self.summary.counts.broken += 1;
        let cause = &cause.to_string();
        (self.observer)(Event::Broken(&Broken { file: &self.summary.file, record, cause }))
    }

    pub fn finish(self, scanned: Result<()>) -> Result<Summary> {
        scanned.map_err(|error| error.in_file(&self.summary.file))?;
        Ok(self.summary)
    }
}
