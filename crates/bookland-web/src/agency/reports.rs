//! Statistics with their charts.

use std::collections::{BTreeMap, BTreeSet};

use bookland_id::Scheme;
use bookland_record::{Form, Language};
use bookland_registry::State;
use bookland_registry::agency::{Measure, Period, Statistic, StatisticsQuery, TableFormat};
use maud::{Markup, html};

use super::shown::{self, word};
use crate::kit::{Access, Choice, Failure, Result, Routes, Visit, address, t, ui};

const MOST_COLUMNS: usize = 12;
const MOST_BARS: usize = 8;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/reports", Access::Staff, show).heavy();
}

fn show(visit: &Visit) -> Result {
    // A period that cannot be used is shown beside its field, above the figures for all time.
    let count = |query| visit.registry().statistics(&visit.actor, query).map_err(Failure::from);
    let all = count(visit.parameters().unwrap_or_default()).or_else(|failure| {
        visit.note(&failure);
        count(StatisticsQuery::default())
    })?;
    let (void, all): (Vec<_>, Vec<_>) = all
        .into_iter()
        .partition(|it| it.measure == Measure::NumbersByState && it.value == State::Void.as_str());
    let scheme = visit.optional("scheme")?.unwrap_or(Scheme::Isbn);
    let of = |measure| -> Vec<_> {
        all.iter().filter(|it| it.scheme == scheme && it.measure == measure).collect()
    };
    let total = |measure| of(measure).iter().map(|it| it.count).sum::<u64>();
    let form = visit.query_form("/reports");
    let schemes = Scheme::ALL.iter().map(|it| Choice::new(it, it.label())).collect();
    let file = |format: &str| {
        let kept = ["period", "from", "to"].map(|name| (name, visit.value(name)));
        address("/reports/statistics", &[&kept[..], &[("format", format)]].concat())
    };
    let downloads = html! {
        (shown::quiet_button(visit, &file("xlsx"), "download-xlsx"))
        (shown::quiet_button(visit, &file("csv"), "download-csv"))
    };
    let breakdowns = [
        Measure::NumbersByForm,
        Measure::NumbersByLanguage,
        Measure::BlocksBySize,
        Measure::ApplicationsByState,
    ];
    let totals = [
        ("statistics-numbers", total(Measure::NumbersByState)),
        ("statistics-void", void.iter().filter(|it| it.scheme == scheme).map(|it| it.count).sum()),
        ("statistics-blocks", total(Measure::BlocksBySize)),
        ("applications", total(Measure::ApplicationsByState)),
    ];
    visit.page(t!(visit, "reports")).actions(downloads).show(html! {
        (form.wrap(html! { div.row.filters {
            (form.select("scheme", "scheme", schemes))
            (form.select("period", "statistics-by", shown::choices(visit, "statistics", Period::ALL)))
            (form.date("from", "statistics-from").unmarked())
            (form.date("to", "statistics-to").unmarked())
            button.quiet { (t!(visit, "statistics-show")) }
        } }))
        (ui::stats(visit, &totals))
        @if totals[0].1 > 0 { (shown::card(visit, "statistics-over-time", columns(visit, &of(Measure::NumbersByState)))) }
        div.split.even { @for measure in breakdowns.into_iter().filter(|it| total(*it) > 0) {
            (shown::card(visit, &format!("statistics-{measure}"), bars(visit, measure, &of(measure))))
        } }
        (global_register_form(visit))
    })
}

fn sums<'a>(figures: &[&'a Statistic], key: fn(&Statistic) -> &str) -> BTreeMap<&'a str, u64> {
    let mut sums = BTreeMap::new();
    for &figure in figures {
        *sums.entry(key(figure)).or_default() += figure.count;
    }
    sums
}

/// Every period of the same length as these from their first to their last, with the empty ones.
fn span(periods: &BTreeSet<&str>) -> Vec<String> {
    let (Some(&first), Some(&last)) = (periods.first(), periods.last()) else { return Vec::new() };
    let year =
        |period: &str| period.split('-').next().and_then(|it| it.parse::<u16>().ok()).unwrap_or(0);
    let parts: Vec<String> = match first.split_once('-') {
        None => vec![String::new()],
        Some((_, part)) if part.starts_with('Q') => (1..=4).map(|it| format!("-Q{it}")).collect(),
        Some(_) => (1..=12).map(|it| format!("-{it:02}")).collect(),
    };
    let all = (year(first)..=year(last))
        .flat_map(|year| parts.iter().map(move |part| format!("{year}{part}")));
    all.filter(|period| (first..=last).contains(&period.as_str())).collect()
}

/// The latest periods: columns on a wide screen, and bars on a phone.
fn columns(visit: &Visit, figures: &[&Statistic]) -> Markup {
    let mut sums = sums(figures, |it| &it.period);
    let undated = sums.remove("undated");
    let periods = span(&sums.keys().copied().collect());
    let latest = &periods[periods.len().saturating_sub(MOST_COLUMNS)..];
    let count = |period: &String| sums.get(period.as_str()).copied().unwrap_or(0);
    let most = latest.iter().map(count).max().unwrap_or(0).max(1);
    html! {
        ol.plain.bars.columns { @for period in latest {
            @let height = count(period) * 1000 / most;
            li {
                span { (period) }
                progress value=(count(period)) max=(most) aria-hidden="true" {}
                svg viewBox="0 0 1 1000" preserveAspectRatio="none" aria-hidden="true" {
                    rect y=(1000 - height) width="1" height=(height) {}
                }
                b { (ui::count(visit, count(period))) }
            }
        } }
        @if latest.len() < periods.len() { p.muted { (t!(visit, "statistics-latest", count = latest.len())) } }
        @if let Some(count) = undated { p.muted { (t!(visit, "statistics-undated", count = ui::count(visit, count))) } }
    }
}

fn label(visit: &Visit, measure: Measure, value: &str) -> String {
    let known = match measure {
        Measure::BlocksBySize => value.parse().ok().map(|size| shown::numbers(visit, size)),
        Measure::NumbersByForm => value.parse::<Form>().ok().map(|form| visit.label(form)),
        Measure::NumbersByLanguage => value.parse::<Language>().ok().map(|it| visit.label(it)),
        _ => Some(word(visit, "application", value)),
    };
    known.unwrap_or_else(|| t!(visit, "record-not-stated"))
}

fn bars(visit: &Visit, measure: Measure, figures: &[&Statistic]) -> Markup {
    let mut sums: Vec<_> = sums(figures, |it| &it.value).into_iter().collect();
    match measure {
        Measure::BlocksBySize => sums.sort_by_key(|(size, _)| size.len()),
        _ => sums.sort_by_key(|(_, count)| std::cmp::Reverse(*count)),
    }
    let rest: u64 = sums.iter().skip(MOST_BARS).map(|it| it.1).sum();
    let named =
        sums.iter().take(MOST_BARS).map(|(value, count)| (label(visit, measure, value), *count));
    let bars: Vec<_> =
        named.chain((rest > 0).then(|| (t!(visit, "statistics-others"), rest))).collect();
    let most = bars.iter().map(|it| it.1).max().unwrap_or(1);
    html! { ul.plain.bars { @for (label, count) in bars { li {
        span { (label) } progress value=(count) max=(most) aria-hidden="true" {} b { (ui::count(visit, count)) }
    } } } }
}

fn global_register_form(visit: &Visit) -> Markup {
    let form = visit.query_form("/reports/global-register");
    let formats = shown::choices(visit, "table", &[TableFormat::Xlsx, TableFormat::Csv]);
    shown::card(
        visit,
        "global-register",
        html! {
            p.muted { (t!(visit, "global-register-lead")) }
            (form.wrap(html! { div.row {
                (form.select("scheme", "scheme", shown::scheme_choices()))
                (form.select("format", "export-format", formats))
                button { (t!(visit, "global-register-submit")) }
            } }))
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chart_keeps_the_periods_in_which_nothing_happened() {
        assert_eq!(span(&["2024", "2026"].into()), ["2024", "2025", "2026"]);
        assert_eq!(span(&["2025-Q4", "2026-Q2"].into()), ["2025-Q4", "2026-Q1", "2026-Q2"]);
        assert_eq!(span(&["2025-11", "2026-01"].into()), ["2025-11", "2025-12", "2026-01"]);
        assert!(span(&BTreeSet::new()).is_empty());
    }
}
