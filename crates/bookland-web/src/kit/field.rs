//! One field of a form: its label, hint, problem and control.

use std::fmt::Display;

use maud::{Markup, Render, html};

use super::{Form, t};

/// An option of a list, or one of a group of radio buttons or boxes.
pub(crate) struct Choice {
    value: String,
    label: String,
    hint: Option<String>,
}

impl Choice {
    /// `label` is ready to show: translate it first.
    pub(crate) fn new(value: impl Display, label: impl Into<String>) -> Self {
        Self { value: value.to_string(), label: label.into(), hint: None }
    }

    pub(crate) fn hint(self, hint: String) -> Self {
        Self { hint: Some(hint), ..self }
    }
}

pub(super) enum Control {
    Input(&'static str),
    Textarea(u8),
    Select(Vec<Choice>),
    Group(&'static str, Vec<Choice>),
    Checkbox,
}

pub(crate) struct Field<'a> {
    form: &'a Form<'a>,
    name: String,
    label: String,
    control: Control,
    hint: Option<String>,
    values: Vec<String>,
    autocomplete: Option<&'static str>,
    presence: Presence,
    is_short: bool,
    is_tracked: bool,
    is_multiple: bool,
    is_focused: bool,
}

#[derive(PartialEq)]
enum Presence {
    Required,
    Optional,
    Unmarked,
}

impl<'a> Field<'a> {
    pub(super) fn new(form: &'a Form<'a>, name: &str, label: &str, control: Control) -> Self {
        Self {
            form,
            name: name.to_owned(),
            label: t!(form.visit, label),
            control,
            hint: None,
            values: Vec::new(),
            autocomplete: None,
            presence: Presence::Required,
            is_short: false,
            is_tracked: false,
            is_multiple: false,
            is_focused: false,
        }
    }

    /// A label that is ready to show, in place of the catalogue's.
    pub(crate) fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Has the page open at this field.
    pub(crate) fn focused(self, is_focused: bool) -> Self {
        Self { is_focused, ..self }
    }

    /// What the field holds until something else is sent. Repeat it to tick several boxes.
    pub(crate) fn value(mut self, value: impl Display) -> Self {
        self.values.push(value.to_string());
        self
    }

    /// A line of help, by its message's id.
    pub(crate) fn hint(self, id: &str) -> Self {
        let text = t!(self.form.visit, id);
        self.hint_text(text)
    }

    pub(crate) fn hint_text(self, text: String) -> Self {
        Self { hint: Some(text), ..self }
    }

    pub(crate) fn optional(self) -> Self {
        Self { presence: Presence::Optional, ..self }
    }

    /// Optional without saying so, as a filter is.
    pub(crate) fn unmarked(self) -> Self {
        Self { presence: Presence::Unmarked, ..self }
    }

    /// A narrow box, or a group laid out in columns.
    pub(crate) fn short(self) -> Self {
        Self { is_short: true, ..self }
    }

    /// Sends along what the field first held, for [`Visit::changed`](super::Visit::changed).
    pub(crate) fn tracked(self) -> Self {
        Self { is_tracked: true, ..self }
    }

    pub(super) fn multiple(self) -> Self {
        Self { is_multiple: true, ..self }
    }

    pub(crate) fn autocomplete(self, purpose: &'static str) -> Self {
        Self { autocomplete: Some(purpose), ..self }
    }

    fn stored(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    /// What a tracked field held when the user was given it.
    fn first_held(&self) -> Option<&str> {
        let sent = self.form.visit.sent_values().get(&format!("_was_{}", self.name));
        sent.filter(|_| self.form.was_sent)
    }

    /// Says what someone else has saved in a field that the user changed too.
    fn clash(&self) -> Option<String> {
        let (visit, theirs) = (self.form.visit, self.stored());
        let differs = |text: &str| !text.trim().lines().eq(theirs.trim().lines());
        let was = self.first_held().filter(|_| self.form.is_overtaken())?;
        if !(visit.changed(&self.name) && differs(was) && differs(visit.value(&self.name))) {
            return None;
        }
        let label = match &self.control {
            Control::Checkbox => return None,
            Control::Select(choices) | Control::Group(_, choices) => {
                choices.iter().find(|choice| choice.value == theirs).map(|choice| &*choice.label)
            }
            _ => None,
        };
        Some(t!(visit, "field-changed-meanwhile", value = label.unwrap_or(theirs).to_owned()))
    }

    fn current(&self) -> Vec<&str> {
        // What was not touched would undo the other change if it were sent again.
        let is_outdated = self.form.is_overtaken() && !self.form.visit.changed(&self.name);
        if self.form.was_sent && !is_outdated {
            let sent = self.form.visit.sent_values().all(&self.name);
            // A box that is not ticked is not sent; any other field was not in the request at all.
            if !sent.is_empty()
                || matches!(self.control, Control::Checkbox | Control::Group("checkbox", _))
            {
                return sent;
            }
        }
        self.values.iter().map(String::as_str).collect()
    }

    fn markup(&self) -> Markup {
        let (visit, name) = (self.form.visit, &self.name);
        let id = format!("f{}-{name}", self.form.index);
        let problem =
            self.form.was_sent.then(|| visit.claim_problem(name, &id, &self.label)).flatten();
        let problem = problem.or_else(|| self.clash());
        let notes = [self.hint.as_ref().map(|_| "hint"), problem.as_ref().map(|_| "error")];
        let notes: Vec<_> = notes.iter().flatten().map(|note| format!("{id}-{note}")).collect();
        let described = (!notes.is_empty()).then(|| notes.join(" "));
        let invalid = problem.as_ref().map(|_| "true");
        let required = self.presence == Presence::Required;
        let current = self.current();
        let text = current.first().copied().unwrap_or_default();
        let label = html! {
            (self.label)
            @if self.presence == Presence::Optional { " " span.optional { (t!(visit, "optional")) } }
        };
        let error =
            html! { @if let Some(text) = &problem { p.error id={(id) "-error"} { (text) } } };
        let notes = html! {
            @if let Some(hint) = &self.hint { p.hint id={(id) "-hint"} { (hint) } }
            (error)
        };
        let control = match &self.control {
            Control::Input(kind) => html! {
                input id=(id) name=(name) type=(kind) required[required] multiple[self.is_multiple]
                    value=[(!matches!(*kind, "password" | "file")).then_some(text)]
                    autocomplete=[self.autocomplete] autofocus[self.is_focused]
                    aria-describedby=[described] aria-invalid=[invalid];
            },
            // A browser drops the first line break of a textarea.
            Control::Textarea(rows) => html! {
                textarea id=(id) name=(name) rows=(rows) required[required]
                    autocomplete=[self.autocomplete]
                    aria-describedby=[described] aria-invalid=[invalid] { "\n" (text) }
            },
            Control::Select(choices) => html! {
                select id=(id) name=(name) autocomplete=[self.autocomplete] autofocus[self.is_focused]
                    aria-describedby=[described] aria-invalid=[invalid] {
                    @for choice in choices {
                        option value=(choice.value) selected[choice.value == text] { (choice.label) }
                    }
                }
            },
            Control::Group(kind, choices) => {
                return html! {
                    fieldset id=(id) aria-describedby=[described] {
                        legend { (label) }
                        (notes)
                        div.choices.compact[self.is_short] {
                            @for choice in choices {
                                (tick(kind, name, choice, current.contains(&choice.value.as_str())))
                            }
                        }
                    }
                };
            }
            Control::Checkbox => {
                let choice = Choice { hint: self.hint.clone(), ..Choice::new(true, &self.label) };
                let tick = tick("checkbox", name, &choice, text == "true");
                return html! { div.field id=(id) { (error) (tick) } };
            }
        };
        html! { div.field.short[self.is_short] { label for=(id) { (label) } (notes) (control) } }
    }
}

impl Render for Field<'_> {
    fn render(&self) -> Markup {
        if !self.is_tracked && !self.form.is_versioned.get() {
            return self.markup();
        }
        let was = self.first_held().filter(|_| !self.form.is_overtaken()).unwrap_or(self.stored());
        html! { (self.form.hidden(&format!("_was_{}", self.name), was)) (self.markup()) }
    }
}

fn tick(kind: &str, name: &str, choice: &Choice, checked: bool) -> Markup {
    html! {
        label.choice {
            input type=(kind) name=(name) value=(choice.value) checked[checked];
            span { (choice.label) @if let Some(hint) = &choice.hint { " " small { (hint) } } }
        }
    }
}
