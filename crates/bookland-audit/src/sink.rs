//! Where every format hands its values to be judged, counted and mended.

use std::collections::HashSet;
use std::fmt::Display;

pub(crate) use bookland_formats::cited::Role;
use bookland_formats::cited::Width;
use bookland_formats::input::Input;
use bookland_formats::table::plan::{Plan, Wishes};
use bookland_formats::table::{Row, Sheet};
use bookland_formats::{About, Result};
use bookland_id::{Diagnoser, Finding, Form, Number, Status};

use crate::choices::Choice;
use crate::duplicates::Seen;
use crate::{Accept, Broken, Earlier, Event, Located, Options, Summary, Tidied, mend};

/// Where a diagnosed value stands, and whether it may be changed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot<'a> {
    pub record: u64,
    pub field: &'a str,
    /// Its column in a table.
    pub column: usize,
    pub role: Role,
    pub writable: bool,
    /// The only form of ISBN that belongs here.
    pub width: Option<Width>,
    /// The form for a good value: the one asked for, or the nearest that the field can hold.
    pub form: Option<Form>,
}

/// A row or a record whose values have all been heard.
pub(crate) struct Ended<'a> {
    pub sheet: Option<&'a str>,
    pub record: u64,
    pub about: &'a About,
    /// A table's row, and its headings so far.
    pub row: Option<(Row<'a>, &'a [String])>,
}

/// What a listener needs beyond the values.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub duplicates: bool,
    pub about: bool,
    pub whole_rows: bool,
}

/// Hears a file as it is read.
pub(crate) trait Listener {
    fn hear(&mut self, event: Event<'_>) -> Result<()>;

    fn needs(&self) -> Needs {
        Needs { duplicates: true, about: false, whole_rows: false }
    }

    /// What evidence from outside the file says that an invalid value is.
    fn favour(&mut self, _finding: &Finding<'_>, _about: &About) -> Result<Option<Number>> {
        Ok(None)
    }

    fn start_sheet(&mut self, _sheet: &mut Sheet<'_>, _plan: &Plan<'_>) {}

    /// Gives the row's cells in any columns that it has added.
    fn end(&mut self, _ended: Ended<'_>) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}

impl<F: FnMut(Event<'_>) -> Result<()>> Listener for F {
    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        self(event)
    }
}

pub(crate) struct Sink<'a> {
    pub options: &'a Options<'a>,
    pub wishes: Wishes<'a>,
    pub summary: Summary,
    pub needs: Needs,
    /// Of the current record, if that is needed.
    pub about: About,
    pub listener: &'a mut dyn Listener,
    fixing: bool,
    sheet: Option<String>,
    seen: Seen,
    /// The rows of the report whose choices have been followed.
    chosen: HashSet<u64>,
}

impl<'a> Sink<'a> {
    pub fn new(
        input: &Input,
        options: &'a Options<'a>,
        fixing: bool,
        listener: &'a mut dyn Listener,
    ) -> Self {
        let summary = Summary::new(input);
        let mut wishes = Wishes::new(options.ranges);
        (wishes.columns, wishes.kind) = (options.columns.clone(), options.kind);
        let mut needs = listener.needs();
        needs.about |= options.describes;
        let (about, sheet, chosen) = Default::default();
        Self {
            options,
            wishes,
            summary,
            needs,
            about,
            listener,
            fixing,
            sheet,
            seen: Seen::new(),
            chosen,
        }
    }

    pub fn start_sheet(&mut self, name: Option<&str>) {
        self.sheet = name.map(str::to_owned);
        self.seen.start_sheet(name);
    }

    /// Counts and reports one value. When fixing, gives any text to put in its place, which `tidy`
    /// is told of before it says what else is done.
    pub fn report(
        &mut self,
        spot: Spot<'_>,
        finding: &Finding<'_>,
        tidy: impl FnOnce(Option<&str>) -> Vec<Tidied>,
    ) -> Result<Option<String>> {
        let Spot { record, field, column, role, width, .. } = spot;
        let (marked_bad, mut favoured) = (role == Role::MarkedBad, *finding);
        let is_open = finding.status() == Status::Invalid && !marked_bad;
        if is_open && let Some(number) = self.listener.favour(finding, &self.about)? {
            favoured.favour(number.into());
        }
        let is_changed = self.fixing && spot.writable && !marked_bad;
        let replacement = if is_changed { self.replacement(spot, &favoured) } else { None };
        let tidied = tidy(replacement.as_deref());

        let (counts, mut finding) = (&mut self.summary.counts, favoured);
        let own = finding.number().filter(|_| role == Role::Own && self.needs.duplicates);
        let first_seen = own.and_then(|number| self.seen.earlier(number, record));
        if let Some(Earlier { sheet, record }) = first_seen {
            counts.duplicates += 1;
            finding.mark_duplicate(sheet, record);
        }
        if width.is_some_and(|width| finding.lacks_length(width.characters())) {
            finding.mark_wrong_form();
        }
        counts.add(finding.status(), marked_bad);
        counts.likely += u64::from(finding.likely().is_some() && !marked_bad);
        tidied.iter().for_each(|step| counts.add_tidied(*step));
        self.listener.hear(Event::Value(&Located {
            file: &self.summary.file,
            sheet: self.sheet.as_deref(),
            part: None,
            record,
            field,
            finding: &finding,
            first_seen,
            marked_bad,
            replacement: replacement.as_deref(),
            tidied: &tidied,
            about: self.needs.about.then_some(&self.about),
            is_own: role == Role::Own,
            column,
        }))?;
        Ok(replacement)
    }

    fn replacement(&mut self, spot: Spot<'_>, finding: &Finding<'_>) -> Option<String> {
        let (Spot { form, width, .. }, Options { ranges, choices, accept, .. }) =
            (spot, self.options);
        let choice = choices.of(self.sheet.as_deref(), spot.record, spot.field, finding.text());
        let id = match choice {
            Some((_, Choice::Write(text))) => Diagnoser::new(*ranges).diagnose(text).id(),
            _ => finding.likely().filter(|_| *accept == Accept::Likely),
        };
        let new = match (choice, id.filter(|id| Some(*id) != finding.id())) {
            (Some((_, Choice::Leave)), _) => None,
            (_, Some(id)) => mend::accepted(finding, id, form, width, *ranges),
            (_, None) => mend::replacement(finding, form, width),
        };
        let is_followed = new.is_some() || id.is_none() || id == finding.id();
        self.chosen.extend(choice.filter(|_| is_followed).map(|(row, _)| row));
        let counts = &mut self.summary.counts;
        *match finding.status() {
            Status::Valid => &mut counts.rewritten,
            Status::Repairable => &mut counts.mended,
            _ => &mut counts.accepted,
        } += u64::from(new.is_some());
        new
    }

    pub fn all_choices_made(&self) -> Result<()> {
        self.options.choices.require_made(&self.chosen)
    }

    /// Tells the listener that a record has ended, and gives the cells that it adds.
    #[inline]
    pub fn end(&mut self, record: u64, row: Option<(Row<'_>, &[String])>) -> Result<Vec<String>> {
        self.listener.end(Ended { sheet: self.sheet.as_deref(), record, about: &self.about, row })
    }

    /// Reports a record that could not be read.
    pub fn broken(&mut self, record: u64, cause: impl Display) -> Result<()> {
        self.summary.counts.broken += 1;
        let cause = &cause.to_string();
        self.listener.hear(Event::Broken(&Broken { file: &self.summary.file, record, cause }))
    }

    pub fn finish(self, scanned: Result<()>) -> Result<Summary> {
        scanned.map_err(|error| error.in_file(&self.summary.file))?;
        Ok(self.summary)
    }
}
