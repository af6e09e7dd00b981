//! Barcodes: a form with a live preview, and the files.

use std::fmt::Display;

use bookland_barcode::{Artwork, Format, Frequency, Issue, Options, Preset, Symbol, render};
use bookland_id::{Diagnoser, Number};
use maud::{Markup, html};
use utoipa::openapi::Type;

use crate::kit::{Access, Choice, Failure, Reply, Result, Routes, Visit, address, t, ui};

const FORMATS: [Format; 4] = [Format::Pdf, Format::Eps, Format::Svg, Format::Png];
/// The fields that stay folded away until one of them is used.
const RARE_FIELDS: [&str; 7] =
    ["addon", "frequency", "issue", "preset", "scale", "dpi", "bar_reduction"];

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/barcode", Access::Public, page);
    routes.get("/barcode/file", Access::Public, file);
    routes
        .api("GET /api/v1/barcode", Access::Public, "drawBarcode", "Draw a number's barcode")
        .needs("value", "An ISBN, ISMN or ISSN.")
        .choice("format", "SVG unless another is named.", &FORMATS.map(Format::name))
        .query("price", "A price for the add-on, such as `19.95USD`.")
        .query("addon", "Two or five digits, instead of a price.")
        .query("frequency", "How often a serial appears, such as `monthly`.")
        .query("issue", "A serial's issue: its date or its number.")
        .query("preset", "A printer whose rules to follow.")
        .typed("scale", "The size, from 80 to 200 per cent.", Type::Number)
        .typed("dpi", "The resolution, in dots per inch.", Type::Integer)
        .typed("bar_reduction", "Microns to take off each bar, against ink spread.", Type::Number)
        .sends(&FORMATS.map(Format::media_type), file);
}

fn at<E: Display>(field: &str) -> impl Fn(E) -> Failure {
    move |cause| Failure::invalid(cause).at(field)
}

fn symbol(visit: &Visit) -> Result<Symbol> {
    let value: String = visit.required("value")?;
    let finding = Diagnoser::new(visit.ranges()).diagnose(&value);
    let mut symbol = Symbol::try_from(&finding).map_err(at("value"))?;
    if let Some(addon) = visit.optional("addon")? {
        symbol = symbol.with_addon(addon).map_err(at("addon"))?;
    }
    if let Some(price) = visit.optional("price")? {
        symbol = symbol.with_price(price).map_err(at("price"))?;
    }
    if let Some(frequency) = visit.optional::<Frequency>("frequency")? {
        let issue = Issue::new(frequency, &visit.required::<String>("issue")?);
        symbol = issue.and_then(|issue| symbol.with_issue(issue)).map_err(at("issue"))?;
    } else if !visit.value("issue").is_empty() {
        return Err(at("frequency")(t!(visit, "field-required")));
    }
    Ok(symbol)
}

fn options(visit: &Visit) -> Result<Options> {
    let figure = |name| match visit.value(name).trim_end_matches('%').trim() {
        "" => Ok(None),
        text => (text.replace(',', ".").parse().map(Some))
            .map_err(|_| at(name)(t!(visit, "barcode-not-a-figure"))),
    };
    let mut options = Options::default();
    options.ranges = visit.ranges();
    options.preset = visit.optional("preset")?;
    options.scale = figure("scale")?;
    options.dpi = visit.count("dpi")?;
    options.bar_reduction = figure("bar_reduction")?.unwrap_or_default();
    Ok(options)
}

fn draw(symbol: &Symbol, format: Format, options: &Options) -> Result<Artwork> {
    render(symbol, format, options).map_err(Failure::invalid)
}

fn file(visit: &Visit) -> Result {
    let (symbol, format) = (symbol(visit)?, visit.optional("format")?.unwrap_or(Format::Svg));
    let artwork = draw(&symbol, format, &options(visit)?)?;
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
    let file =
        |format: Format| address("/barcode/file", &[query, &[("format", format.name())]].concat());
    let (width, height) = (format!("{:.1}", artwork.width_mm), format!("{:.1}", artwork.height_mm));
    let number = query.first().map_or("", |(_, value)| value);
    Ok(html! {
        img.artwork src=(file(Format::Svg)) alt=(t!(visit, "barcode-alt", number = number))
            width=(format!("{:.0}", artwork.width_mm * 8.0))
            height=(format!("{:.0}", artwork.height_mm * 8.0));
        @for note in &artwork.notes {
            p { small { (visit.words_or(
                &format!("barcode-note-{}", note.code()),
                &crate::kit::text::sentence(&note.to_string()),
            )) } }
        }
        p { small { (t!(visit, "barcode-size", width = width, height = height)) } }
        div.actions { @for format in FORMATS {
            @let name = format.name().to_uppercase();
            a.button.quiet[format != Format::Pdf] href=(file(format))
                aria-label=(t!(visit, "barcode-download", format = &name)) {
                @if format == Format::Pdf { (t!(visit, "barcode-download", format = &name)) }
                @else { (name) }
            }
        } }
    })
}

fn requested_preview(visit: &Visit) -> Markup {
    if visit.value("value").is_empty() {
        return ui::empty(&t!(visit, "barcode-waiting"), html! {});
    }
    let names = ["value", "price"].into_iter().chain(RARE_FIELDS);
    let query: Vec<_> = names.map(|name| (name, visit.value(name))).collect();
    let drawn = symbol(visit).and_then(|symbol| preview(visit, &symbol, &options(visit)?, &query));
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
            div.card #preview aria-live="polite" { (preview) }
        }
    })
}
