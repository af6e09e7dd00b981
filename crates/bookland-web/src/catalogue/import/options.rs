//! How a file is to be read, as the form and the API's query say it.

use bookland_formats::catalogue::MappingError;
use bookland_id::Block;
use bookland_record::DateOrder;
use bookland_registry::{Import, RegistrantId};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::kit::{Choice, Form, Result, Visit, t};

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
    /// Why published records that the file changes were wrong.
    correction: Option<String>,
}

/// The options of an import, as the form and the API's query both name them.
pub(in crate::catalogue) fn options(visit: &Visit) -> Result<Import> {
    let mut import = Import::default();
    let mapping = |line: &str| {
        line.parse().map_err(|error| match error {
            MappingError::Syntax => visit.refuse("map", t!(visit, "import-map-hint")),
            unknown => visit.refuse("map", unknown),
        })
    };
    let asked: ImportQuery = visit.parameters()?;
    let lines = asked.map.iter().flat_map(|it| it.lines());
    import.mapping =
        lines.filter(|line| !line.trim().is_empty()).map(mapping).collect::<Result<_>>()?;
    (import.registrant, import.block) = (asked.registrant, asked.block);
    (import.date_order, import.sheet) = (asked.date_order, asked.sheet);
    (import.assign, import.fill_publisher) = (asked.assign, asked.fill_publisher);
    import.correction = asked.correction;
    Ok(import)
}

pub(super) fn option_fields(visit: &Visit, form: &Form) -> Markup {
    let order = |it: &DateOrder| Choice::new(it.word(), visit.label(*it));
    let unstated = Choice::new("", t!(visit, "import-date-order-unstated"));
    let orders = [unstated].into_iter().chain(DateOrder::ALL.iter().map(order)).collect();
    let is_used =
        ["date_order", "sheet", "map", "correction"].iter().any(|it| !visit.value(it).is_empty());
    html! {
        (form.checkbox("assign", "import-assign", visit.flag("assign")))
        (form.checkbox("fill_publisher", "import-fill", !visit.is_post() || visit.flag("fill_publisher")))
        details open[is_used] {
            summary { (t!(visit, "import-more")) }
            (form.select("date_order", "import-date-order", orders).unmarked().value(visit.value("date_order")))
            (form.text("sheet", "import-sheet").unmarked().value(visit.value("sheet")))
            (form.textarea("map", "import-map", 3).hint("import-map-hint").unmarked().value(visit.value("map")))
            (form.text("correction", "import-correction").hint("import-correction-hint").unmarked()
                .value(visit.value("correction")))
        }
    }
}
