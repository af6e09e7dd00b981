//! Reading a request's values. Each fault is also noted on the visit, so a handler that reads
//! all its fields before using `?` has all their problems shown at once.

use std::fmt::Display;
use std::str::FromStr;

use axum::http::StatusCode;
use bookland_id::{Diagnoser, Number};
use bookland_registry::RequestKey;

use super::{Failure, Params, Result, Visit, t};

/// Something to change, and the field that shows it once one has.
pub(super) struct Complaint {
    pub field: Option<String>,
    pub text: String,
    /// The id and the label of the field.
    pub anchor: Option<(String, String)>,
}

impl Visit {
    /// A `{name}` of the route's path. One that does not parse is a page that does not exist.
    pub(crate) fn path<T: FromStr>(&self, name: &str) -> Result<T> {
        self.segments.get(name).and_then(|text| text.parse().ok()).ok_or_else(Failure::not_found)
    }

    pub(super) fn sent_values(&self) -> &Params {
        if self.is_post() { &self.sent.fields } else { &self.query }
    }

    /// A field of the form, or else of the query, exactly as it was sent.
    pub(crate) fn raw(&self, name: &str) -> &str {
        self.sent.fields.get(name).or_else(|| self.query.get(name)).unwrap_or_default()
    }

    /// A field without the spaces around it; empty if it was not sent.
    pub(crate) fn value(&self, name: &str) -> &str {
        self.raw(name).trim()
    }

    /// Every value of a field that repeats, such as a group of boxes.
    pub(crate) fn values(&self, name: &str) -> Vec<&str> {
        let mut values = self.sent.fields.all(name);
        values.extend(self.query.all(name));
        values
    }

    pub(crate) fn flag(&self, name: &str) -> bool {
        self.value(name).eq_ignore_ascii_case("true")
    }

    pub(crate) fn optional<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        match self.value(name) {
            "" => Ok(None),
            text => text.parse().map(Some).map_err(|cause| self.refuse(name, cause)),
        }
    }

    pub(crate) fn required<T: FromStr<Err: Display>>(&self, name: &str) -> Result<T> {
        self.optional(name)?.ok_or_else(|| self.refuse(name, t!(self, "field-required")))
    }

    /// A whole number, refused in plainer words than `optional` would find.
    pub(crate) fn count<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let refuse = |_| self.refuse(name, t!(self, "field-whole-number"));
        let text = Some(self.value(name)).filter(|text| !text.is_empty());
        text.map(|text| text.parse().map_err(refuse)).transpose()
    }

    /// An ISBN, ISMN or ISSN in any spelling. A wrong one is refused with its diagnosis.
    pub(crate) fn number(&self, name: &str) -> Result<Option<Number>> {
        self.given(name).map(|text| self.read_number(name, &text)).transpose()
    }

    /// The same for the `text` of a field that has been read already.
    pub(crate) fn read_number(&self, name: &str, text: &str) -> Result<Number> {
        Diagnoser::new(self.ranges()).number(text).map_err(|cause| self.refuse(name, cause))
    }

    /// A field's text, unless it is empty.
    pub(crate) fn given(&self, name: &str) -> Option<String> {
        Some(self.value(name).to_owned()).filter(|text| !text.is_empty())
    }

    /// The pieces of a field, which `separators` part.
    pub(crate) fn pieces<T: FromStr<Err: Display>>(
        &self,
        name: &str,
        separators: &[char],
    ) -> Result<Vec<T>> {
        let pieces = self.value(name).split(separators).map(str::trim).filter(|it| !it.is_empty());
        pieces.map(|piece| piece.parse().map_err(|cause| self.refuse(name, cause))).collect()
    }

    /// The ticked boxes of a group, of which there must be one.
    pub(crate) fn ticked<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Vec<T>> {
        let values = self.values(name);
        if values.is_empty() {
            return Err(self.refuse(name, t!(self, "field-tick-one")));
        }
        values.iter().map(|value| value.parse().map_err(|cause| self.refuse(name, cause))).collect()
    }

    pub(crate) fn required_number(&self, name: &str) -> Result<Number> {
        self.number(name)?.ok_or_else(|| self.refuse(name, t!(self, "field-required")))
    }

    pub(crate) fn required_count<T: FromStr>(&self, name: &str) -> Result<T> {
        self.count(name)?.ok_or_else(|| self.refuse(name, t!(self, "field-required")))
    }

    /// Whether a tracked field was touched. What has no version saves only such fields, so that a
    /// page that has stood open does not undo another's change.
    pub(crate) fn changed(&self, name: &str) -> bool {
        let Some(was) = self.sent.fields.get(&format!("_was_{name}")) else { return true };
        // A box that is not ticked is not sent.
        let is_unticked = was == "false" && self.values(name).is_empty();
        self.value(name) != was.trim() && !is_unticked
    }

    /// Where the field `next` says to go on to, if that is a page of this site.
    pub(crate) fn next_path(&self) -> &str {
        own_path(self.value("next"))
    }

    /// Notes a problem with a field, and gives the failure to return.
    pub(crate) fn refuse(&self, field: &str, text: impl Display) -> Failure {
        let failure = Failure::invalid(text).at(field);
        self.note(&failure);
        failure
    }

    /// Has the page show a failure: at its top, and beside the field at fault.
    pub(crate) fn note(&self, failure: &Failure) {
        let (field, text) = (failure.field.clone(), failure.text(self));
        if failure.status == StatusCode::PRECONDITION_FAILED {
            self.is_stale.set(true);
        }
        let mut problems = self.problems.borrow_mut();
        if !problems.iter().any(|known| known.field == field && known.text == text) {
            problems.push(Complaint { field, text, anchor: None });
        }
    }

    pub(super) fn claim_problem(&self, field: &str, anchor: &str, label: &str) -> Option<String> {
        let mut problems = self.problems.borrow_mut();
        let problem = problems.iter_mut().find(|known| known.field.as_deref() == Some(field))?;
        problem.anchor = Some((anchor.to_owned(), label.to_owned()));
        Some(problem.text.clone())
    }

    pub(crate) fn has_problem(&self, field: &str) -> bool {
        self.problems.borrow().iter().any(|known| known.field.as_deref() == Some(field))
    }

    pub(crate) fn forget_problems(&self) {
        self.problems.borrow_mut().clear();
    }

    /// The `Idempotency-Key`, which makes a repeat of a request to the API harmless.
    pub(crate) fn key(&self) -> Result<Option<RequestKey>> {
        let Some(key) = self.headers.get("idempotency-key") else { return Ok(None) };
        let key = String::from_utf8_lossy(key.as_bytes()).trim().trim_matches('"').parse();
        key.map(Some).map_err(|cause| self.refuse("Idempotency-Key", cause))
    }

    /// The version that the sender last saw: `If-Match`, or what
    /// [`Form::version`](super::Form::version) put in the form.
    ///
    /// `None` stands for `If-Match: *`, which any version meets.
    pub(crate) fn version<T: FromStr + Ord>(&self) -> Result<Option<T>> {
        let sent = if self.is_api() { self.header("if-match") } else { self.value("_version") };
        if self.header("if-none-match").trim() == "*" {
            return Err(Failure::new(StatusCode::PRECONDITION_FAILED, "exists"));
        } else if sent.trim() == "*" {
            return Ok(None);
        }
        // Versions only rise, so of several only the highest can be the present one.
        match tags(sent).filter_map(|tag| tag.split('.').next()?.parse().ok()).max() {
            Some(version) => Ok(Some(version)),
            None if sent.contains('"') => {
                Err(Failure::new(StatusCode::PRECONDITION_FAILED, "version-needed"))
            }
            None => Err(Failure::new(StatusCode::PRECONDITION_REQUIRED, "version-needed")),
        }
    }

    /// The same for a setting, which carries the version that it replaces.
    pub(crate) fn version_or(
        &self,
        current: impl FnOnce() -> bookland_registry::Result<u64>,
    ) -> Result<u64> {
        Ok(self.version()?.map_or_else(current, Ok)?)
    }

    /// Gives the answer an `ETag`, which a later `If-Match` repeats.
    pub(crate) fn tag(&self, version: impl Display) {
        self.add_header("etag", format!("\"{version}\""));
    }
}

/// The tags in a header such as `If-Match`. A proxy that compresses an answer makes its tag weak,
/// and that is overlooked.
pub(crate) fn tags(header: &str) -> impl Iterator<Item = &str> {
    header.split(',').map(|tag| tag.trim().trim_start_matches("W/").trim_matches('"'))
}

/// `next` if it is a page of this site, and else the first page.
pub(crate) fn own_path(next: &str) -> &str {
    let is_plain = next.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if is_plain && next.starts_with('/') && !next.starts_with("//") { next } else { "/" }
}
