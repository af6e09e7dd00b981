//! An application in words.

use bookland_id::Ranges;
use bookland_registry::agency::{Application, Document, Dossier, Money, Wanted};

use super::registrant::{describe, duplicate_line};
use super::sheet::{Sheet, day};
use crate::commands::catalogue::shown::holding_line;
use crate::output::counted;

fn fee(application: &Application) -> Option<String> {
    let fee = application.fee.as_ref()?;
    let invoice = fee.invoice.map(|number| format!(" (invoice {number})")).unwrap_or_default();
    Some(match fee.paid_on {
        Some(day) => format!("{} paid on {day}{invoice}", fee.amount),
        None => format!("{} due{invoice}", fee.amount),
    })
}

pub fn document_line(it: &Document) -> String {
    format!("{}  {}: {} ({} kB)", it.id, it.requirement, it.name, it.size.div_ceil(1000))
}

pub fn line(application: &Application) -> String {
    let Application { id, state, kind, applicant, .. } = application;
    let registrant = application.registrant.map(|id| format!(" (registrant {id})"));
    let given = application.award.iter().map(|award| award.lines.join(", "));
    let outcome = given.chain(fee(application)).map(|it| format!("; {it}"));
    let rest: String = registrant.into_iter().chain(outcome).collect();
    format!(
        "{id}  {}  {state:<17}  {kind:<13}  {}{rest}",
        day(application.submitted_at),
        applicant.name
    )
}

fn wanted(wanted: &Wanted) -> String {
    let scheme = wanted.scheme().label();
    let text = match wanted {
        Wanted::Block { per_year, material, .. } => {
            let rate = per_year.map(|count| format!(", for {} a year", counted(count, "number")));
            let material = material.map(|material| format!(" ({})", material.word()));
            format!("a block of {scheme}s{}", rate.into_iter().chain(material).collect::<String>())
        }
        Wanted::Numbers { title, products, embargoed, .. } => {
            let embargo = if *embargoed { "; under embargo" } else { "" };
            let forms: Vec<_> = products.iter().map(|product| product.form_word()).collect();
            format!("{scheme}s for “{}”: {}{embargo}", title.full_title(), forms.join(", "))
        }
        Wanted::Issn(serial) => {
            let media: Vec<_> = serial.media.iter().map(|medium| medium.word()).collect();
            format!("{scheme}s for “{}”: {}", serial.details.title, media.join(", "))
        }
    };
    // An erased request has no forms left.
    text.trim_end_matches([':', ' ']).to_owned()
}

pub fn sheet(ranges: Ranges, dossier: &Dossier) -> Sheet {
    let (application, standing, mut sheet) =
        (&dossier.application, &dossier.standing, Sheet::default());
    sheet
        .line("application", format_args!("{}, {}", application.id, application.kind))
        .line("state", application.state)
        .line("asks for", wanted(&application.wanted))
        .lines("registrant", application.registrant);
    describe(&mut sheet, &application.applicant);
    sheet
        .lines(
            "applied",
            application.from_outside.then_some("without signing in, in that registrant's name"),
        )
        .lines(
            "answers",
            application.answers.iter().map(|it| format!("{}: {}", it.name, it.answer)),
        )
        .lines(
            "privacy notice",
            application
                .privacy
                .map(|it| format!("edition {} accepted on {}", it.edition, day(it.at))),
        )
        .lines("erased", application.erased_at.map(day));
    let steps = application.steps.iter().map(|step| {
        let said = step.message.as_ref().map(|words| format!(": {words}")).unwrap_or_default();
        format!(
            "{}  {}, {}{said}",
            day(step.at),
            step.by,
            if step.amended { "corrected" } else { step.state.as_str() }
        )
    });
    let record = (standing.used > 0).then(|| {
        format!(
            "{} in all, {} in the last year; {} unreported, {} incomplete",
            standing.used, standing.used_last_year, standing.unreported, standing.incomplete
        )
    });
    let offers = dossier.offers.iter().map(|offer| {
        let mark = if Some(offer.size) == dossier.suggested_size { ", suggested" } else { "" };
        let price = offer.price.as_ref().map(|price| format!(", {price}")).unwrap_or_default();
        format!("{} ({} numbers{price}{mark})", offer.prefix, offer.size)
    });
    let usual_fee = dossier.fee.as_ref().filter(|_| application.state.is_open());
    sheet
        .lines("steps", steps)
        .lines("resembles", dossier.duplicates.iter().map(duplicate_line))
        .lines("blocks", dossier.blocks.iter().map(|block| holding_line(ranges, block)))
        .lines("has used", record)
        .lines("other applications", dossier.earlier.iter().map(line))
        .lines("against policy", &dossier.objections)
        .lines("cannot be approved", &dossier.obstacles)
        .lines("next free", offers)
        .lines("granted", application.award.iter().flat_map(|award| &award.lines))
        .lines("fee", fee(application).or(usual_fee.map(Money::to_string)));
    sheet
}
