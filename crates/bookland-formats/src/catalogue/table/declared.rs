//! The cell of a field that is written as it is typed, and as JSON where that would not read back.

use bookland_record::{Field, Layout, Owner, Record, Typing};
use serde_json::{Value, json};

use super::cells::{self, Cause};
use super::writer::is_value;

fn half(field: &Field) -> &'static str {
    match field.owner {
        Owner::Title => "title",
        Owner::Product => "product",
    }
}

pub(super) fn read(field: &Field, text: &str, record: &mut Record) -> Result<(), Cause> {
    let Some(input) = field.inputs.first() else { return Ok(()) };
    let is_list = input.layout.separator().is_some();
    let exact = cells::exact::<Value>(text).and_then(|mut items| {
        let value = if is_list || items.len() != 1 { items.into() } else { items.pop()? };
        serde_json::from_value(json!({half(field): {field.name: value}})).ok()
    });
    if let Some(exact) = exact {
        field.copy(record, &exact);
        return Ok(());
    }
    let prose = matches!(input.layout, Layout::Prose).then(|| cells::prose(text).to_string());
    let values: Vec<_> = match is_list {
        true => text.split([';', '\n']).map(str::trim).filter(|it| !it.is_empty()).collect(),
        false => vec![prose.as_deref().unwrap_or(text)],
    };
    input.set(record, &values, Typing::Over).map_err(|why| cells::cause(text, why))
}

pub(super) fn write(field: &Field, record: &Record) -> String {
    let Some(input) = field.inputs.first().filter(|_| !field.is_blank(record)) else {
        return String::new();
    };
    let (text, mut again) = (input.values(record).join("; "), Record::default());
    if is_value(&text)
        && read(field, text.trim(), &mut again).is_ok()
        && field.is_same(record, &again)
    {
        return text;
    }
    match json!(record)[half(field)][field.name].take() {
        list @ Value::Array(_) => list.to_string(),
        single => json!([single]).to_string(),
    }
}
