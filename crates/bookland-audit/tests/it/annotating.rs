//! The verdict beside each row.

use bookland_audit::{Options, TableFormat, Vouch};
use bookland_formats::About;
use bookland_id::Number;

use crate::support::{cells, check, input, workbook};

const ADDED: &str = "Bookland number,Bookland status,Bookland note,Bookland likely,Bookland group";

fn annotated(content: impl AsRef<[u8]>, format: TableFormat, vouch: Option<Vouch<'_>>) -> Vec<u8> {
    let mut out = Vec::new();
    bookland_audit::annotate(
        input(content),
        &Options::default(),
        (format, &mut out),
        vouch,
        &mut |_| Ok(()),
    )
    .expect("a table");
    out
}

#[test]
fn text_keeps_its_bytes_and_short_rows_are_filled_out() {
    let before = b"Our list\r\n\r\nISBN;Title;Price\r\n0306406152;\"Caf\xe9; two\";-1\r\n\r\n9787302589785;B\r\n;C;3";
    let after = [
        &b"Our list\r\n\r\nISBN;Title;Price;"[..],
        &ADDED.replace(',', ";").into_bytes(),
        b"\r\n0306406152;\"Caf\xe9; two\";-1;978-0-306-40615-7;valid;;;English language\r\n\r\n",
        b"9787302589785;B;;978-7-302-58978-5;valid;;;China, People's Republic\r\n;C;3;;;;;",
    ];
    assert_eq!(
        annotated(before, TableFormat::Csv, None).escape_ascii().to_string(),
        after.concat().escape_ascii().to_string()
    );
}

#[test]
fn a_list_gets_a_header_and_what_was_added_is_not_checked_again() {
    let once = annotated("0306406152\n978O571089895\n", TableFormat::Csv, None);
    let rows = cells(&once);
    assert_eq!(rows[0].join(","), format!(",{ADDED}"));
    assert_eq!([&rows[2][2], &rows[2][4]], ["invalid", "978-0-571-08989-5"]);
    assert_eq!(check(once).all("text"), ["0306406152", "978O571089895"]);
}

#[test]
fn a_workbook_keeps_its_cells_and_has_a_set_for_each_column() {
    let book = workbook(&[(
        "A",
        &[&["ISBN", "eISBN", "Sum"], &["0-306-40615-2", "", "=1+1→2"], &["", "0306406153"]],
    )]);
    for format in [TableFormat::Xlsx, TableFormat::Csv] {
        let rows = cells(annotated(&book, format, None));
        assert_eq!(
            [&rows[0][3], &rows[0][9]],
            ["Bookland number (ISBN)", "Bookland status (eISBN)"]
        );
        assert_eq!(rows[1][..5], ["0-306-40615-2", "", "2", "978-0-306-40615-7", "valid"]);
        assert_eq!([&rows[2][4], &rows[2][9]], ["", "invalid"]);
    }
}

#[test]
fn json_in_a_cell_stays_one_cell() {
    let line = "/type/edition\t{\"title\": \"A\", \"isbn_10\": [\"0306406152\"]}";
    let text = String::from_utf8(annotated(format!("{line}\n"), TableFormat::Csv, None)).unwrap();
    assert_eq!(
        text,
        format!(
            "\t\t{}\n{line}\t978-0-306-40615-7\tvalid\t\t\tEnglish language\n",
            ADDED.replace(',', "\t")
        )
    );
}

#[test]
fn a_reading_that_is_vouched_for_is_likely() {
    let mut vouch = |readings: &[Number], row: &About| {
        assert_eq!((&*row.title, &*row.authors), ("Tides", "Ann Example"));
        Ok(readings.iter().copied().find(|it| it.to_string() == "9780306406157"))
    };
    let rows = cells(annotated(
        "title,author,isbn\nTides,Ann Example,9780306406175\n",
        TableFormat::Csv,
        Some(&mut vouch),
    ));
    assert_eq!([&rows[1][3], &rows[1][4], &rows[1][6]], ["", "invalid", "978-0-306-40615-7"]);
    assert!(rows[1][5].ends_with("under the likely number."));
}

#[test]
fn annotating_again_replaces_the_old_verdicts() {
    let table = "title,isbn\nA,9787302589784\nB,0306406152\n";
    let mended =
        |text: &[u8]| String::from_utf8_lossy(text).replacen("9787302589784", "9787302589785", 1);
    let (old, new) = (annotated(table, TableFormat::Csv, None), mended(table.as_bytes()));
    assert_eq!(check(&old).summary.remarks, [""; 0]);
    for format in [TableFormat::Csv, TableFormat::Xlsx] {
        assert_eq!(
            cells(annotated(mended(&old), format, None)),
            cells(annotated(&new, format, None))
        );
        let once = annotated(table, format, None);
        assert_eq!(cells(annotated(&once, format, None)), cells(&once));
    }
}
