//! The report as one page, with no script and nothing fetched.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::{Digest, Group, Item, Summary, grouped};

const STYLE: &str = include_str!("report.css");
/// A longer list starts folded, so that the causes after it stay in sight.
const OPEN_ITEMS: usize = 50;

pub(super) fn page(summaries: &[Summary], digest: &Digest<'_>) -> Markup {
    let groups = digest.groups();
    let files: Vec<_> = summaries.iter().map(|summary| summary.file.as_str()).collect();
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Identifier check: " (files.join(", ")) }
                style { (PreEscaped(STYLE)) }
            }
            body { main {
                h1 { "Identifier check" }
                @for summary in summaries { (overview(summary)) }
                @if groups.is_empty() {
                    p { "Nothing is wrong." }
                } @else {
                    h2 { "Causes" }
                    (chart(&groups))
                    p.note {
                        "A repairable value has one answer, and " code { "bookland fix" }
                        " writes it. A suspect or invalid value needs the book in hand: "
                        "suggestions are never applied, and a likely reading only if you accept it."
                    }
                    @for group in &groups { (listing(group, summaries)) }
                }
            } }
        }
    }
}

fn overview(summary: &Summary) -> Markup {
    let counts = &summary.counts;
    let tiles = [
        ("valid", counts.valid),
        ("repairable", counts.repairable),
        ("suspect", counts.suspect),
        ("invalid", counts.invalid),
    ];
    html! {
        section {
            h2 { bdi { (summary.file) } }
            p.note { (summary.scope()) ". " (counts) "." }
            @for remark in &summary.remarks { p.note { (remark) } }
            dl.tiles {
                @for (status, count) in tiles {
                    div class=(status) { dt { (status) } dd { (grouped(count)) } }
                }
            }
        }
    }
}

fn anchor(group: &Group) -> String {
    format!("{}-{}", group.cause.status(), group.cause.code())
}

fn chart(groups: &[&Group]) -> Markup {
    let most = groups.iter().map(|group| group.count).max().unwrap_or(1) as f64;
    html! {
        table.chart aria-label="Chart of causes" {
            @for group in groups {
                @let share = (group.count as f64 * 100.0 / most).max(0.5);
                tr class=(group.cause.status()) {
                    th scope="row" { a href={ "#" (anchor(group)) } { (group.cause.title()) } }
                    td.status { (group.cause.status()) }
                    td.number { (grouped(group.count)) }
                    td.bar {
                        svg width="100%" height="16" aria-hidden="true" {
                            rect width=(format!("{share:.1}%")) height="16" rx="2" {}
                        }
                    }
                }
            }
        }
    }
}

fn listing(group: &Group, summaries: &[Summary]) -> Markup {
    let several_files = summaries.len() > 1;
    let has_sheets = group.items.iter().any(|item| item.place.sheet.is_some());
    let has_titles = group.items.iter().any(|it| !it.title.is_empty() || !it.record_id.is_empty());
    let unit = if let [only] = summaries { only.unit } else { "record" };
    let left_out = group.count - group.items.len() as u64;
    html! {
        details id=(anchor(group)) class=(group.cause.status()) open[group.items.len() <= OPEN_ITEMS] {
            summary {
                (group.cause.title()) " "
                span.status { (grouped(group.count)) " " (group.cause.status()) }
            }
            div.scroll tabindex="0" { table.items {
                thead { tr {
                    @if several_files { th { "file" } }
                    @if has_sheets { th { "sheet" } }
                    th.number { (unit) } @if has_titles { th { "title" } }
                    th { "field" } th { "value" } th { "why" } th { "answer" }
                } }
                tbody {
                    @for item in &group.items {
                        tr {
                            @if several_files { td { (item.place.file) } }
                            @if has_sheets { td { (item.place.sheet.as_deref().unwrap_or("")) } }
                            td.number { (item.place.record) }
                            @if has_titles { td { bdi { (item.title) } div.maybe { (item.record_id) } } }
                            td { (item.place.field) }
                            td.value { (item.text) }
                            td { (item.explanation) }
                            td { (answer(item)) }
                        }
                    }
                }
            } }
            @if left_out > 0 {
                p.note { (grouped(left_out)) " more are not shown. A CSV or XLSX report lists all." }
            }
        }
    }
}

fn answer(item: &Item) -> Markup {
    html! {
        @if let Some(identifier) = &item.identifier { code { (identifier) } }
        @if let Some(likely) = &item.likely { div { "likely " code { (likely) } } }
        @for suggestion in item.suggestions.iter().skip(item.likely.is_some().into()) {
            div.maybe { code { (suggestion) } "?" }
        }
    }
}
