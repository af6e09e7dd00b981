//! How a file is to be read, as the form and the API's query say it.

use std::fmt::Display;
use std::io::Read;
use std::str::FromStr;

use bookland_formats::catalogue::{Choices, MappingError};
use bookland_id::Block;
use bookland_record::DateOrder;
use bookland_registry::{Import, RegistrantId};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::kit::{Choice, Form, Result, Upload, Visit, t, ui};

const LONGEST_PROFILE: u64 = 1 << 20;

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(in crate::catalogue) struct ImportQuery {
    /// Give a number to each row that has none.
    assign: bool,
    /// Fill a blank publisher, imprint or country with the registrant's.
    fill_publisher: bool,
    /// Whose file it is.
    #[param(inline)]
    registrant: Option<RegistrantId>,
    /// The block to take numbers from.
    #[param(inline)]
    block: Option<Block>,
    /// How to read a date such as 03/04/2027.
    #[param(inline)]
    date_order: Option<DateOrder>,
    /// The sheet of a workbook.
    sheet: Option<String>,
    /// `FIELD=HEADING`, for a heading that is not recognised.
    map: Vec<String>,
    /// `FIELD:FROM=TO`, for one of the list's own words.
    value: Vec<String>,
    /// `FIELD=VALUE`, for the rows that say nothing of a field.
    default: Vec<String>,
    /// Why published records that the file changes were wrong.
    correction: Option<String>,
}

fn lines<T: FromStr<Err = MappingError>>(
    visit: &Visit,
    name: &str,
    texts: &[impl AsRef<str>],
) -> Result<Vec<T>> {
    let read = |line: &str| {
        line.parse().map_err(|error| match error {
            MappingError::Syntax => visit.refuse(name, t!(visit, "import-map-hint")),
            other => visit.refuse(name, other),
        })
    };
    let lines = texts.iter().flat_map(|it| it.as_ref().lines());
    lines.filter(|line| !line.trim().is_empty()).map(read).collect()
}

/// What was picked beside a preview's columns and its unknown words.
fn picked(visit: &Visit) -> Result<Choices> {
    let words = visit.values("word").into_iter().zip(visit.values("means"));
    let words = words.filter(|(_, means)| !means.trim().is_empty());
    let words: Vec<_> = words.map(|(word, means)| format!("{word}={means}")).collect();
    let (map, value) =
        (lines(visit, "map", &visit.values("column"))?, lines(visit, "value", &words)?);
    Ok(Choices { map, value, ..Choices::default() })
}

fn saved(visit: &Visit, profile: &Upload) -> Result<Choices> {
    let mut json = Vec::new();
    profile.open()?.take(LONGEST_PROFILE).read_to_end(&mut json)?;
    Choices::from_profile(&json)
        .map_err(|cause| visit.refuse("file", format!("{}: {cause}", profile.name)))
}

/// The options of an import, as the form and the API's query both name them. A second file is a profile.
pub(in crate::catalogue) fn options(visit: &Visit, profile: Option<&Upload>) -> Result<Import> {
    let mut import = Import::default();
    let asked: ImportQuery = visit.parameters()?;
    let typed = Choices {
        map: lines(visit, "map", &asked.map)?,
        value: lines(visit, "value", &asked.value)?,
        default: lines(visit, "default", &asked.default)?,
        date_order: asked.date_order,
    };
    let saved = profile.map(|it| saved(visit, it)).transpose()?.unwrap_or_default();
    import.choices = saved.then(typed).then(picked(visit)?);
    (import.registrant, import.block) = (asked.registrant, asked.block);
    import.sheet = asked.sheet;
    (import.assign, import.fill_publisher) = (asked.assign, asked.fill_publisher);
    import.correction = asked.correction;
    Ok(import)
}

fn one_to_a_line(items: &[impl Display]) -> String {
    ui::joined(items, "\n")
}

pub(super) fn option_fields(visit: &Visit, form: &Form, choices: &Choices) -> Markup {
    let order = |it: &DateOrder| Choice::new(it.word(), visit.label(*it));
    let unstated = Choice::new("", t!(visit, "import-date-order-unstated"));
    let orders = [unstated].into_iter().chain(DateOrder::ALL.iter().map(order)).collect();
    let names = ["date_order", "sheet", "map", "value", "default", "correction"];
    let is_used = *choices != Choices::default()
        || names.iter().any(|it| !visit.value(it).is_empty() || visit.has_problem(it));
    html! {
        (form.checkbox("assign", "import-assign", visit.flag("assign")))
        (form.checkbox("fill_publisher", "import-fill", !visit.is_post() || visit.flag("fill_publisher")))
        details open[is_used] {
            summary { (t!(visit, "import-more")) }
            (form.select("date_order", "import-date-order", orders).unmarked().value(ui::blank_or(choices.date_order.map(DateOrder::word))))
            (form.text("sheet", "import-sheet").unmarked().value(visit.value("sheet")))
            (form.textarea("map", "import-map", 3).hint("import-map-hint").unmarked().value(one_to_a_line(&choices.map)))
            (form.textarea("value", "import-value", 3).hint("import-value-hint").unmarked().value(one_to_a_line(&choices.value)))
            (form.textarea("default", "import-default", 3).hint("import-default-hint").unmarked().value(one_to_a_line(&choices.default)))
            (form.text("correction", "import-correction").hint("import-correction-hint").unmarked()
                .value(visit.value("correction")))
        }
    }
}
