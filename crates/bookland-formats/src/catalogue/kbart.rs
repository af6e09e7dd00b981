//! Titles as a KBART phase II list, by which libraries learn what a publisher has online.

use std::io::Write;

use bookland_record::{Contributor, Fits, Price, Record, Role};

use super::Outgoing;
use crate::{Error, Result};

const HEADINGS: &str = "publication_title print_identifier online_identifier date_first_issue_online \
    num_first_vol_online num_first_issue_online date_last_issue_online num_last_vol_online \
    num_last_issue_online title_url first_author title_id embargo_info coverage_depth notes \
    publisher_name publication_type date_monograph_published_print date_monograph_published_online \
    monograph_volume monograph_edition first_editor parent_publication_title_id \
    preceding_publication_title_id access_type";

/// Holds its rows, since they go out in the order of their titles.
pub(super) struct Writer<W> {
    out: W,
    rows: Vec<(String, String)>,
}

impl<W: Write> Writer<W> {
    pub(super) fn new(out: W) -> Self {
        Self { out, rows: Vec::new() }
    }

    pub(super) fn write(&mut self, sent: &Outgoing<'_>) -> Result<()> {
        let cells =
            cells(sent).ok_or_else(|| Error::limit("a KBART row needs a landing page or a DOI"))?;
        let cell = |heading| {
            cells.iter().find(|(own, _)| *own == heading).map_or(String::new(), |(_, it)| inert(it))
        };
        let row = HEADINGS.split(' ').map(cell).collect::<Vec<_>>().join("\t");
        self.rows.push((bookland_record::fold(&sent.record.title.full_title()), row));
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<()> {
        writeln!(self.out, "{}", HEADINGS.replace(' ', "\t"))?;
        self.rows.sort();
        self.rows.iter().try_for_each(|(_, row)| writeln!(self.out, "{row}"))?;
        Ok(self.out.flush()?)
    }
}

/// KBART has no quoting, and librarians open it in spreadsheets.
fn inert(text: &str) -> String {
    let text = bookland_record::tidy(text);
    if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

fn cells(sent: &Outgoing<'_>) -> Option<Vec<(&'static str, String)>> {
    let title = &sent.record.title;
    let is_online = |it: &&Record| it.product.form.is_some_and(|form| form.is_ebook());
    let is_printed = |it: &&Record| {
        it.product.named_form().is_some_and(|it| Fits::Physical.suits(it) && Fits::Paged.suits(it))
    };
    let online =
        sent.forms.iter().filter(is_online).min_by_key(|it| it.product.form_word() != "pdf");
    let printed =
        sent.forms.iter().filter(is_printed).min_by_key(|it| it.product.form_word() != "hardback");
    let number = |form: Option<&Record>| {
        form.and_then(|it| it.number).map(|it| it.compact().to_string()).unwrap_or_default()
    };
    let date = |form: Option<&Record>| {
        form.and_then(|it| it.product.date).map(|it| it.to_string()).unwrap_or_default()
    };
    let first = |roles: &[Role]| {
        let first = title.contributors.iter().find(|it| roles.contains(&it.role));
        first.map(Contributor::given_and_surname).unwrap_or_default().1
    };
    let page = title.url.clone().or_else(|| Some(title.doi.as_ref()?.link()))?;
    let id = title
        .doi
        .as_ref()
        .map_or_else(|| number(online.or(Some(sent.record))), ToString::to_string);
    let is_free = title.licence.is_some()
        || online.is_some_and(|it| it.product.prices.iter().any(Price::is_free));
    let series = title.series.first();
    let volume = Some(&title.volume).filter(|it| !it.is_empty()).or(series.map(|it| &it.number));
    Some(vec![
        ("publication_title", title.full_title()),
        ("print_identifier", number(printed)),
        ("online_identifier", number(online)),
        ("title_url", page.to_string()),
        ("first_author", first(&[Role::AUTHOR, Role::COMPOSER])),
        ("title_id", id),
        ("coverage_depth", "fulltext".to_owned()),
        ("publisher_name", title.publisher.name.clone()),
        ("publication_type", "monograph".to_owned()),
        ("date_monograph_published_print", date(printed)),
        ("date_monograph_published_online", date(online)),
        ("monograph_volume", volume.cloned().unwrap_or_default()),
        ("monograph_edition", title.edition.number.map(|it| it.to_string()).unwrap_or_default()),
        ("first_editor", first(&[Role::EDITOR, Role::CHIEF_EDITOR, Role::VOLUME_EDITOR])),
        (
            "parent_publication_title_id",
            series.and_then(|it| it.issn).map(|it| it.hyphenated().to_string()).unwrap_or_default(),
        ),
        ("access_type", if is_free { "F" } else { "P" }.to_owned()),
    ])
}
