//! Forms that keep what was typed when they are refused.

use std::cell::Cell;
use std::fmt::Display;

use bookland_record::{Country, fold};
use bookland_registry::accounts::Secret;
use maud::{Markup, html};

use super::field::{Choice, Control, Field};
use super::{Visit, t};

/// One form on a page. Labels are the ids of catalogue messages.
pub(crate) struct Form<'a> {
    pub(super) visit: &'a Visit,
    /// Tells this form's fields from those of the same name elsewhere on the page.
    pub(super) index: usize,
    /// Whether this request carries this form's values.
    pub(super) was_sent: bool,
    /// Whether it edits one version of something, which makes all its fields tracked.
    pub(super) is_versioned: Cell<bool>,
    action: String,
    is_query: bool,
    has_file: Cell<bool>,
    live: Option<&'a str>,
}

impl Visit {
    /// A form that is posted to `action`.
    pub(crate) fn form(&self, action: &str) -> Form<'_> {
        let path = action.split(['?', '#']).next().unwrap_or_default();
        self.start_form(action, false, self.is_post() && path == self.uri.path())
    }

    /// A form that is posted to this page's own address.
    pub(crate) fn own_form(&self) -> Form<'_> {
        self.form(&self.here())
    }

    /// A form that changes nothing, such as a search. Its values travel in the address.
    pub(crate) fn query_form(&self, action: &str) -> Form<'_> {
        let was_sent = !self.is_post() && self.query.iter().next().is_some();
        self.start_form(action, true, was_sent && action == self.uri.path())
    }

    fn start_form(&self, action: &str, is_query: bool, was_sent: bool) -> Form<'_> {
        let index = self.forms.replace(self.forms.get() + 1);
        let (action, has_file) = (action.to_owned(), Cell::new(false));
        let is_versioned = Cell::new(false);
        Form { visit: self, index, was_sent, is_versioned, action, is_query, has_file, live: None }
    }
}

impl<'a> Form<'a> {
    /// With scripts on, a query form refreshes the element with this id as it is typed in.
    pub(crate) fn live(self, id: &'a str) -> Self {
        Self { live: Some(id), ..self }
    }

    /// Its fields show the values that they are given, even where others were just sent.
    pub(crate) fn afresh(self) -> Self {
        Self { was_sent: false, ..self }
    }

    /// The `<form>` around `fields`. A posted one carries the CSRF token, and a key for
    /// [`Visit::once`].
    pub(crate) fn wrap(&self, fields: Markup) -> Markup {
        if self.is_query {
            return html! { form action=(self.action) data-live=[self.live] novalidate { (fields) } };
        }
        let encoding = self.has_file.get().then_some("multipart/form-data");
        html! {
            form method="post" action=(self.action) enctype=[encoding] novalidate {
                (self.hidden("_token", self.visit.form_token()))
                (self.hidden("_key", Secret::new().reveal()))
                (fields)
            }
        }
    }

    /// A whole form that is one button, of class `quiet`, `danger` or none.
    pub(crate) fn button(&self, label: &str, class: &str) -> Markup {
        self.wrap(html! { button class=(class) { (t!(self.visit, label)) } })
    }

    pub(crate) fn submit(&self, label: &str) -> Markup {
        html! { div.actions { button { (t!(self.visit, label)) } } }
    }

    pub(crate) fn hidden(&self, name: &str, value: impl Display) -> Markup {
        html! { input type="hidden" name=(name) value=(value); }
    }

    /// The version that is being edited, for [`Visit::version`]. It moves on to `current` only
    /// once the user has been told of the other change, which the untouched fields then hold. It
    /// goes before the fields.
    pub(crate) fn version(&self, current: impl Display) -> Markup {
        self.is_versioned.set(true);
        match self.visit.value("_version") {
            sent if self.was_sent && !self.is_overtaken() => self.hidden("_version", sent),
            _ => self.hidden("_version", current),
        }
    }

    /// Whether it comes back because someone else saved first.
    pub(super) fn is_overtaken(&self) -> bool {
        self.was_sent && self.visit.is_stale.get()
    }

    pub(crate) fn text(&self, name: &str, label: &str) -> Field<'_> {
        Field::new(self, name, label, Control::Input("text"))
    }

    pub(crate) fn search(&self, name: &str, label: &str) -> Field<'_> {
        Field::new(self, name, label, Control::Input("search")).unmarked()
    }

    pub(crate) fn email(&self, name: &str, label: &str) -> Field<'_> {
        Field::new(self, name, label, Control::Input("email"))
    }

    pub(crate) fn date(&self, name: &str, label: &str) -> Field<'_> {
        Field::new(self, name, label, Control::Input("date"))
    }

    /// What was typed here is never sent back.
    pub(crate) fn password(&self, name: &str, label: &str) -> Field<'_> {
        Field::new(self, name, label, Control::Input("password"))
    }

    /// The form's file, named `file`. Its route needs [`Route::upload`](super::Route::upload).
    pub(crate) fn file(&self, label: &str) -> Field<'_> {
        self.file_named("file", label)
    }

    /// One of several files with a field each, for [`Visit::upload_named`].
    pub(crate) fn file_named(&self, name: &str, label: &str) -> Field<'_> {
        self.has_file.set(true);
        Field::new(self, name, label, Control::Input("file"))
    }

    /// As [`file`](Self::file), for a route with [`Route::uploads`](super::Route::uploads).
    pub(crate) fn files(&self, label: &str) -> Field<'_> {
        self.file(label).multiple()
    }

    pub(crate) fn textarea(&self, name: &str, label: &str, rows: u8) -> Field<'_> {
        Field::new(self, name, label, Control::Textarea(rows))
    }

    pub(crate) fn select(&self, name: &str, label: &str, choices: Vec<Choice>) -> Field<'_> {
        Field::new(self, name, label, Control::Select(choices))
    }

    pub(crate) fn country(&self, name: &str) -> Field<'_> {
        let mut countries: Vec<_> =
            Country::all().map(|it| (self.visit.label(it), it.code())).collect();
        countries.sort_by_cached_key(|(label, _)| fold(label));
        let none = Choice::new("", t!(self.visit, "country-choose"));
        let choices = countries.into_iter().map(|(label, code)| Choice::new(code, label));
        self.select(name, "country", [none].into_iter().chain(choices).collect())
    }

    pub(crate) fn radios(&self, name: &str, label: &str, choices: Vec<Choice>) -> Field<'_> {
        Field::new(self, name, label, Control::Group("radio", choices))
    }

    pub(crate) fn checkboxes(&self, name: &str, label: &str, choices: Vec<Choice>) -> Field<'_> {
        Field::new(self, name, label, Control::Group("checkbox", choices))
    }

    /// One box, read with [`Visit::flag`].
    pub(crate) fn checkbox(&self, name: &str, label: &str, checked: bool) -> Field<'_> {
        Field::new(self, name, label, Control::Checkbox).value(checked)
    }
}
