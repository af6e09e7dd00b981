//! Barcodes: a form with a live preview, and the files.

use std::fmt::Display;

use axum::http::StatusCode;
use bookland_barcode::{Addon, Price};
use bookland_barcode::{Artwork, Format, Frequency, Issue, Note, Options, Preset, Symbol, render};
use bookland_id::{Diagnoser, Number, Status};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::void;
use crate::kit::some_parsed;
use crate::kit::text::sentence;
use crate::kit::{Access, Choice, Failure, Reply, Result, Routes, Tone, Visit, address, t, ui};

const FORMATS: [Format; 4] = [Format::Pdf, Format::Eps, Format::Svg, Format::Png];
/// The fields that stay folded away until one of them is used.
const RARE_FIELDS: [&str; 7] =
    ["addon", "frequency", "issue", "preset", "scale", "dpi", "bar_reduction"];

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/barcode", Access::Public, page);
    routes.get("/barcode/file", Access::Public, file);
    routes
        .api("GET /api/v1/barcode", Access::Public, "drawBarcode", "Draw a number's barcode")
        .query::<Drawing>()
        .sends(&FORMATS.map(Format::media_type), file);
}

#[derive(Deserialize, IntoParams)]
struct Drawing {
    /// An ISBN, ISMN or ISSN.
    value: String,
    /// SVG unless another is named.
    #[param(inline)]
    format: Option<Format>,
    /// A price for the add-on, such as `19.95USD`.
    #[serde(default, deserialize_with = "some_parsed")]
    #[param(value_type = Option<String>)]
    price: Option<Price>,
    /// Two or five digits, instead of a price.
    #[serde(default, deserialize_with = "some_parsed")]
    #[param(value_type = Option<String>)]
    addon: Option<Addon>,
    /// How often a serial appears, such as `monthly`.
    #[param(value_type = Option<String>)]
    frequency: Option<Frequency>,
    /// A serial's issue: its date or its number.
    issue: Option<String>,
    /// A printer whose rules to follow.
    #[param(value_type = Option<String>)]
    preset: Option<Preset>,
    /// The size, from 80 to 200 per cent.
    scale: Option<f64>,
    /// The resolution, in dots per inch.
    dpi: Option<u32>,
    /// Microns to take off each bar, against ink spread.
    bar_reduction: Option<f64>,
}

fn at<E: Display>(field: &str) -> impl Fn(E) -> Failure {
    move |cause| Failure::invalid(cause).at(field)
}

fn symbol(visit: &Visit, asked: &Drawing) -> Result<Symbol> {
    let finding = Diagnoser::new(visit.ranges()).diagnose(&asked.value);
    let mut symbol = Symbol::try_from(&finding).map_err(at("value"))?;
    require_not_void(visit, &symbol)?;
    if let Some(addon) = asked.addon {
        symbol = symbol.with_addon(addon).map_err(at("addon"))?;
    }
    if let Some(price) = asked.price {
        symbol = symbol.with_price(price).map_err(at("price"))?;
    }
    if let Some(frequency) = asked.frequency {
        let missing = || at("issue")(t!(visit, "field-required"));
        let issue = Issue::new(frequency, asked.issue.as_ref().ok_or_else(missing)?);
        symbol = issue.and_then(|issue| symbol.with_issue(issue)).map_err(at("issue"))?;
    } else if asked.issue.is_some() {
        return Err(at("frequency")(t!(visit, "field-required")));
    }
    Ok(symbol)
}

fn require_not_void(visit: &Visit, symbol: &Symbol) -> Result<()> {
    let Some(number) = symbol.gtin().number() else { return Ok(()) };
    let Some(voided) = void::look_up(visit, number)? else { return Ok(()) };
    let text = visit.say(&voided.refusal(number, visit.ranges()));
    Err(Failure::worded(StatusCode::UNPROCESSABLE_ENTITY, "number-void", text).at("value"))
}

fn options(visit: &Visit, asked: &Drawing) -> Options {
    let mut options = Options::default();
    options.ranges = visit.ranges();
    (options.preset, options.scale, options.dpi) = (asked.preset, asked.scale, asked.dpi);
    options.bar_reduction = asked.bar_reduction.unwrap_or_default();
    options
}

fn draw(symbol: &Symbol, format: Format, options: &Options) -> Result<Artwork> {
    render(symbol, format, options).map_err(Failure::invalid)
}

fn file(visit: &Visit) -> Result {
    let asked: Drawing = visit.parameters()?;
    let (symbol, format) = (symbol(visit, &asked)?, asked.format.unwrap_or(Format::Svg));
    let artwork = draw(&symbol, format, &options(visit, &asked))?;
    Ok(Reply::bytes(format.media_type(), artwork.bytes).download(&symbol.file_name(format)))
}

/// A number's plain barcode, with its downloads and a link to the other options.
pub(crate) fn of_number(visit: &Visit, number: Number) -> Result<Markup> {
    let mut options = Options::default();
    options.ranges = visit.ranges();
    let value = number.hyphenated_with(visit.ranges());
    let query = [("value", &*value)];
    Ok(html! {
        (preview(visit, &number.into(), &options, &query)?)
        p { a href=(address("/barcode", &query)) { (t!(visit, "barcode-options")) } }
    })
}

fn preview(
    visit: &Visit,
    symbol: &Symbol,
    options: &Options,
    query: &[(&str, &str)],
) -> Result<Markup> {
    let artwork = draw(symbol, Format::Svg, options)?;
    // A raster has whole pixels, so it may not fit where the other formats do.
    let raster = bookland_barcode::notes(symbol, Format::Png, options);
    let raster_notes = raster.iter().flatten().filter(|it| !artwork.notes.contains(it));
    let is_asked_for =
        options.dpi.is_some() || options.preset.is_some() || options.bar_reduction > 0.0;
    let raster_notes = raster_notes.filter(|_| is_asked_for).map(|note| worded(visit, note));
    let raster_notes: Vec<_> =
        raster_notes.chain(raster.as_ref().err().map(|it| sentence(&it.to_string()))).collect();
    let formats = FORMATS.into_iter().filter(|&it| it != Format::Png || raster.is_ok());
    let file =
        |format: Format| address("/barcode/file", &[query, &[("format", format.name())]].concat());
    let (width, height) = (format!("{:.1}", artwork.width_mm), format!("{:.1}", artwork.height_mm));
    let number = query.first().map_or("", |(_, value)| value);
    Ok(html! {
        img.artwork src=(file(Format::Svg)) alt=(t!(visit, "barcode-alt", number = number))
            width=(format!("{:.0}", artwork.width_mm * 8.0))
            height=(format!("{:.0}", artwork.height_mm * 8.0));
        @for note in &artwork.notes { p { small { (worded(visit, note)) } } }
        @for note in raster_notes { p { small { strong { "PNG: " } (note) } } }
        p { small { (t!(visit, "barcode-size", width = width, height = height)) } }
        div.actions { @for format in formats {
            @let name = format.name().to_uppercase();
            a.button.quiet[format != Format::Pdf] href=(file(format))
                aria-label=(t!(visit, "barcode-download", format = &name)) {
                @if format == Format::Pdf { (t!(visit, "barcode-download", format = &name)) }
                @else { (name) }
            }
        } }
    })
}

fn worded(visit: &Visit, note: &Note) -> String {
    visit.words_or(&format!("barcode-note-{}", note.code()), &sentence(&note.to_string()))
}

/// The warning that the command gives for a number which is drawn although it is doubtful.
fn doubt(visit: &Visit, value: &str) -> Markup {
    let finding = Diagnoser::new(visit.ranges()).diagnose(value);
    html! { @if finding.status() == Status::Suspect {
        (ui::notice(Tone::Warn, t!(visit, "barcode-suspect", cause = finding.rejection().to_string().trim_end_matches('.'))))
    } }
}

fn requested_preview(visit: &Visit) -> Markup {
    if visit.value("value").is_empty() {
        return ui::empty(&t!(visit, "barcode-waiting"), html! {});
    }
    let names = ["value", "price"].into_iter().chain(RARE_FIELDS);
    let query: Vec<_> = names.map(|name| (name, visit.value(name))).collect();
    let drawn = visit.parameters().and_then(|asked: Drawing| {
        let preview = preview(visit, &symbol(visit, &asked)?, &options(visit, &asked), &query)?;
        Ok(html! { (doubt(visit, &asked.value)) (preview) })
    });
    drawn.unwrap_or_else(|failure| {
        visit.note(&failure);
        ui::empty(&failure.text(visit), html! {})
    })
}

fn page(visit: &Visit) -> Result {
    let preview = requested_preview(visit);
    let form = visit.query_form("/barcode").live("preview");
    let choices = |kind: &str, names: Vec<&str>| {
        let none = Choice::new("", t!(visit, &format!("barcode-{kind}-none")));
        let named =
            |name| Choice::new(name, visit.words_or(&format!("barcode-{kind}-{name}"), name));
        [none].into_iter().chain(names.into_iter().map(named)).collect()
    };
    let presets = choices("preset", Preset::ALL.iter().map(|it| it.name()).collect());
    let frequencies = choices("frequency", Frequency::ALL.iter().map(|it| it.name()).collect());
    let fields = html! {
        (form.text("value", "number").hint("barcode-value-hint"))
        (form.text("price", "barcode-price").hint("barcode-price-hint").optional().short())
        details open[RARE_FIELDS.iter().any(|name| !visit.value(name).is_empty())] {
            summary { (t!(visit, "barcode-more")) }
            (form.select("preset", "barcode-preset", presets))
            (form.text("scale", "barcode-scale").hint("barcode-scale-hint").unmarked().short())
            (form.text("dpi", "barcode-dpi").unmarked().short())
            (form.text("bar_reduction", "barcode-bar-reduction")
                .hint("barcode-bar-reduction-hint").unmarked().short())
            (form.text("addon", "barcode-addon").hint("barcode-addon-hint").unmarked().short())
            (form.select("frequency", "barcode-frequency", frequencies))
            (form.text("issue", "barcode-issue").hint("barcode-issue-hint").unmarked().short())
        }
        (form.submit("barcode-show"))
    };
    visit.page(t!(visit, "barcode-make")).lead(t!(visit, "barcode-lead")).show(html! {
        div.split {
            div.card { (form.wrap(fields)) }
            div.card #preview aria-live="polite" data-failed=(t!(visit, "barcode-failed")) { (preview) }
        }
    })
}
