//! A report's Accept column, filled in and read back.

use bookland_audit::{Choices, Options, Report, ReportFormat};
use bookland_formats::Result;
use bookland_formats::table::Writer;

use crate::support::{cells, input};

const STOCK: &str = "id,title,isbn\nb1,Tides,978O306406157\nb2,Salt,0-571-08989-4\nb3,Roads,978-9979-70-148-X\nb4,Reeds,978O804429573\n";

fn fixed(file: &str, accepts: [&str; 4]) -> Result<String> {
    let mut options = Options::default();
    options.describes = true;
    let mut report = Report::new(ReportFormat::Csv, options.ranges, Vec::new())?;
    let summary = bookland_audit::check(input(STOCK), &options, &mut |event| report.add(&event))?;
    let rows = cells(report.finish(&[summary])?);
    assert_eq!(rows[1][11..], ["", "Tides", "b1"]);
    // A person may sort the rows, and save them as a workbook.
    let mut edited = Writer::xlsx(Vec::new(), &rows[0])?;
    for (row, accept) in rows[1..].iter().zip(accepts).rev() {
        edited.row(
            row.iter()
                .enumerate()
                .map(|(at, cell)| if rows[0][at] == "Accept" { accept } else { cell }),
        )?;
    }
    options.choices = Choices::read(input(edited.finish()?), "renamed.csv", options.ranges)?;
    let mut out = Vec::new();
    bookland_audit::fix(input(file), &options, &mut out, &mut |_| Ok(()))?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}

#[test]
fn yes_a_number_no_and_a_blank_each_mean_what_they_say() {
    let after = STOCK.replace("978O306", "9780306").replace("08989-4", "08989-5");
    assert_eq!(fixed(STOCK, ["Yes", "978-0-571-08989-5", "no", ""]).unwrap(), after);
    assert_eq!(fixed(STOCK, [""; 4]).unwrap(), STOCK.replace("148-X", "148-4"));
}

#[test]
fn a_choice_in_doubt_or_out_of_date_stops_everything() {
    for (file, accepts, cause) in [
        (
            STOCK,
            ["", "yes", "", ""],
            "row 4: Accept says \"yes\", but the row has no likely reading",
        ),
        (STOCK, ["", "9.78057E+12", "", ""], "row 4: Accept says \"9.78057E+12\""),
        (STOCK, ["maybe", "", "", ""], "row 5: Accept says \"maybe\""),
        (
            &STOCK.replace("b1,", "b0,New,0306406152\nb1,"),
            ["yes", "", "", ""],
            "row 5: the file has no \"978O306406157\"",
        ),
    ] {
        let error = fixed(file, accepts).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
