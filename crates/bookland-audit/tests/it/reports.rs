//! Reports, in which a file's text stays text.

use bookland_audit::{Options, Report, ReportFormat};
use bookland_formats::table;

use crate::support::input;

const TABLE: &str = "ISBN <b>,n\n=cmd|' /C calc'!A0,1\n<script>x</script>,2\n439023483,3\n\
                     9780306406157,4\n9780571089896,5\n";

fn report(format: ReportFormat) -> Vec<u8> {
    let options = Options::default();
    let mut report = Report::new(format, options.ranges, Vec::new()).expect("a report");
    let summary = bookland_audit::check(input(TABLE), &options, &mut |event| report.add(&event));
    report.finish(&[summary.expect("a check")]).expect("a report")
}

#[test]
fn the_page_charts_causes_and_holds_no_markup_from_the_file() {
    let page = String::from_utf8(report(ReportFormat::Html)).unwrap();
    assert!(page.contains("&lt;script&gt;x") && page.contains("ISBN &lt;b&gt;"));
    assert!(!page.contains("<script") && !page.contains("<b>") && !page.contains("http:"));
    assert_eq!(page.matches("<rect").count(), 3);
    assert!(page.contains("Leading zeros lost") && page.contains("978-0-439-02348-1"));
}

#[test]
fn spreadsheet_reports_list_each_problem_as_written_and_run_nothing() {
    for format in [ReportFormat::Csv, ReportFormat::Xlsx] {
        let mut values = Vec::new();
        table::read(input(report(format)), &table::Options::default(), |sheet| {
            while let Some(row) = sheet.next_row()? {
                assert!(!row.is_formula(4));
                assert!(format == ReportFormat::Xlsx || !row.written(4).starts_with('='));
                values.push(row.text(4).into_owned());
            }
            Ok(())
        })
        .unwrap();
        let expected = ["=cmd|' /C calc'!A0", "<script>x</script>", "439023483", "9780571089896"];
        assert_eq!(values, expected);
    }
}
