//! A publisher's own spreadsheet, read as records.

use std::io::{Cursor, Write};
use std::ops::ControlFlow;

use bookland_formats::catalogue::{self, ColumnMapping, Content, Entry, ReadOptions};
use bookland_record::{DateOrder, Record};
use serde_json::{Value, json};

use crate::input;

pub fn read_with(
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions<'_>,
) -> bookland_formats::Result<(Vec<Entry>, String)> {
    let mut entries = Vec::new();
    let remarks = catalogue::read(input(bytes), options, |entry| {
        entries.push(entry);
        ControlFlow::Continue(())
    })?;
    Ok((entries, remarks.iter().map(|remark| format!("{remark}\n")).collect()))
}

fn read(text: &str) -> Vec<Entry> {
    read_with(text, &ReadOptions::default()).unwrap().0
}

#[track_caller]
pub fn record(entry: &Entry) -> &Record {
    match &entry.content {
        Content::Record(record, _) => record,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn fault(entry: &Entry) -> String {
    match &entry.content {
        Content::Fault { cause, .. } => cause.to_string(),
        other => panic!("{other:?}"),
    }
}

fn json(text: &str) -> Vec<Value> {
    read(text).iter().map(|entry| json!(record(entry))).collect()
}

/// Each product as "number form".
fn products(text: &str) -> Vec<String> {
    let line = |record: &Record| {
        format!(
            "{} {}",
            record.number.map_or("-".into(), |it| it.to_string()),
            record.product.form_word()
        )
    };
    read(text).iter().map(record).map(line).collect()
}

#[test]
fn one_number_above_the_header_counts_as_used_and_a_blocks_ends_do_not() {
    let table = |note| format!("{note}\nTitle,Author,ISBN\nA,B,\nC,D,9780306406157\n");
    let last: bookland_id::Number = "9780571089895".parse().unwrap();
    assert_eq!(read(&table("Last used,978-0-571-08989-5"))[0].seen, [last]);
    let ends = table("Our block: 978-0-571-00000-5 to 978-0-571-99999-6");
    let (entries, remarks) = read_with(ends, &ReadOptions::default()).unwrap();
    assert_eq!(entries[0].seen, []);
    assert!(remarks.contains("to 978-0-571-99999-6, are not counted as used"), "{remarks}");
}

#[test]
fn a_formula_without_a_result_is_neither_a_value_nor_a_blank() {
    for row in ["#REF!,9780306406157", "#N/A,9780306406157", "Salt,#VALUE!"] {
        let cause = fault(&read(&format!("Title,ISBN\n{row}\nRoad,9780571089895\n"))[0]);
        assert!(cause.contains("formula has no result"), "{cause}");
    }
    assert_eq!(json("Title,ISBN\n#YOLO!,9780306406157\n")[0]["title"]["title"], "#YOLO!");

    let cells = |second| format!(r#"<row><c t="str"><v>Salt</v></c>{second}</row>"#);
    let rows = [
        r#"<row><c t="str"><v>Title</v></c><c t="str"><v>ISBN</v></c></row>"#.to_owned(),
        cells("<c><f>Z1</f><v/></c>"),
        cells(r#"<c t="str"><f>""</f><v></v></c>"#),
    ];
    let (entries, _) = read_with(workbook(&rows.concat()), &ReadOptions::default()).unwrap();
    assert!(fault(&entries[0]).contains("formula has no result"));
    assert_eq!(record(&entries[1]).number, None);
}

/// A workbook whose one sheet has these rows of XML.
fn workbook(rows: &str) -> Vec<u8> {
    let empty =
        bookland_formats::table::Writer::xlsx(Vec::new(), &["a"]).unwrap().finish().unwrap();
    let mut old = zip::ZipArchive::new(Cursor::new(empty)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let sheet = "xl/worksheets/sheet1.xml";
    for index in 0..old.len() {
        let part = old.by_index_raw(index).unwrap();
        if part.name().unwrap() != sheet {
            new.raw_copy_file(part).unwrap();
        }
    }
    new.start_file(sheet, zip::write::SimpleFileOptions::default()).unwrap();
    write!(new, "<worksheet><sheetData>{rows}</sheetData></worksheet>").unwrap();
    new.finish().unwrap().into_inner()
}

#[test]
fn headings_and_values_are_read_in_several_languages() {
    let expected = [json!({
        "number": "9789514596933",
        "title": {"title": "Tides", "contributors": [{"role": "author", "name": "Ann Example"}], "languages": ["fin"], "publisher": {"name": "Tern"}},
        "product": {"form": "hardback", "date": "2020-03-25"},
    })];
    for sheet in [
        "ISBN-13,Book Title,Author(s),Binding,Lang.,Pub. Date,Publisher Name\n978-951-45-9693-3,Tides,Ann Example,HB,fi,25 March 2020,Tern",
        "Our list\n\nisbn_no,TITLE *,authorName,format,language_code,Publication date (YYYY-MM-DD),publisher\n9514596935,Tides,Ann Example,Hardcover,Finnish,2020-03-25,Tern",
        "ISBN-tunnus;Nimeke;Tekijä;Sidosasu;Kieli;Julkaisupäivä;Kustantaja\n9789514596933;Tides;Ann Example;sid.;suomi;25.3.2020;Tern",
        "EAN\tTitel\tAutor\tEinband\tSprache\tErscheinungsdatum\tVerlag\n9789514596933\tTides\tAnn Example\tgebunden\tFinnisch\t25. März 2020\tTern",
        "Code,Name,Writer,Type,Language,Released,Year,Publisher\n9789514596933,Tides,Ann Example,Hardback,fin,3/25/2020,2020,Tern",
    ] {
        let sheet = sheet.replace(
            "9514596935",
            &"9789514596933".parse::<bookland_id::Isbn>().unwrap().isbn10().unwrap().to_string(),
        );
        assert_eq!(json(&sheet), expected, "{sheet}");
    }
}

#[test]
fn a_row_gives_a_product_for_each_of_its_number_columns() {
    let sheet = "Title,ISBN paperback,E-book ISBN,ISBN (PDF),Date,Ebook date,Height (mm),DRM\n\
                 Tides,9789514596940,9789514596964,n/a,2020,2021,198,watermark\n\
                 Sands,9789514596933,,TBA,,,,";
    assert_eq!(
        products(sheet),
        ["9789514596940 paperback", "9789514596964 ebook", "9789514596933 paperback", "- pdf"]
    );
    let records = json(sheet);
    let height = json!([{"kind": "height", "value": "198", "unit": "mm"}]);
    assert_eq!(
        records[0]["product"],
        json!({"form": "paperback", "date": "2020", "measures": height})
    );
    assert_eq!(
        records[1]["product"],
        json!({"form": "ebook", "date": "2021", "drm": ["watermark"]})
    );

    let both = ["9789514596933 hardback", "9789514596964 ebook"];
    assert_eq!(
        products("Title,Print ISBN,eISBN,Binding\nTides,9789514596933,9789514596964,Hardback"),
        both
    );
    assert_eq!(
        products("Title,ISBN,eISBN,Binding\nTides,9789514596933,9789514596964,Hardback"),
        both
    );
    assert_eq!(products("Title,ISBN\nTides,9789514596933 (hbk); 9789514596964 (ebook)"), both);
    assert_eq!(
        products(
            "Title,ISBN 1,Format 1,ISBN 2,Format 2\nTides,9789514596933,hb,9789514596964,ebook"
        ),
        both
    );
    assert_eq!(
        products("Title,ISBN,Format,ISBN,Format\nTides,9789514596933,hb,9789514596964,ebook"),
        both
    );
    let kbart = "publication_title\tprint_identifier\tonline_identifier\nTides\t9789514596933\t9789514596964";
    assert_eq!(products(kbart), ["9789514596933 print", "9789514596964 online"]);
}

#[test]
fn the_two_lengths_of_an_isbn_are_one_product_and_must_agree() {
    let row = |cells: &str| read(&format!("Title,ISBN-10,ISBN-13\nTides,{cells}")).remove(0);
    for cells in ["0571089895,9780571089895", "571089895,9.7805710899e+12", ",9780571089895"] {
        assert_eq!(row(cells).number(), "9780571089895".parse().ok(), "{cells}");
    }
    assert!(row("571089895,").warnings[0].message.starts_with("read as 978-0-571-08989-5"));
    assert!(fault(&row(",9.7805710899e+12")).starts_with("ISBN-13"));
    let mismatch = row("0571089895,9789514596933");
    assert!(fault(&mismatch).contains("not the same number"));
    assert_eq!(mismatch.seen.len(), 2);
}

#[test]
fn only_a_blank_cell_means_that_there_is_no_number() {
    assert_eq!(
        products("ISBN,Title,Form\n,Tides,hardback; epub\n-,Sands,pdf"),
        ["- hardback", "- epub", "- pdf"]
    );
    assert!(fault(&read("ISBN,Title,Pages\n,=====,900")[0]).contains("not a book"));
    assert_eq!(products("ISBN,Title,Form,Pages\n,Tides,pdf,900\n,Total:,,900"), ["- pdf"]);
    for bad in ["9789514596934", "see Ann", "4006381333931"] {
        assert!(fault(&read(&format!("ISBN,Title\n{bad},Tides"))[0]).contains(bad));
    }
}

#[test]
fn a_bad_row_is_reported_with_its_place_and_the_rest_go_on() {
    let sheet = "ISBN,Title,Date,Form,Pages\n9789514596933,Tides,03/04/2020,pb,\n9789514596940,Sands,2020,scroll,\n9789514596957,Reeds,2020,pdf,many";
    let entries = read(sheet);
    assert_eq!(entries.iter().map(|entry| entry.position).collect::<Vec<_>>(), [2, 3, 4]);
    assert_eq!(
        fault(&entries[0]),
        "Date \"03/04/2020\": it could be 3 April or 4 March; write 2020-04-03 or 2020-03-04, or give the file's date order (dmy or mdy)"
    );
    assert_eq!(record(&entries[1]).product.form, None);
    assert!(entries[1].warnings[0].to_string().starts_with("Form \"scroll\": left out"));
    assert_eq!((record(&entries[2]).product.pages, entries[2].warnings.len()), (None, 1));

    let mut options = ReadOptions::default();
    options.choices.date_order = Some(DateOrder::MonthFirst);
    let (entries, _) = read_with(sheet, &options).unwrap();
    assert_eq!(record(&entries[0]).product.date, "2020-03-04".parse().ok());
}

#[test]
fn numbers_in_notes_and_in_faulty_rows_are_seen() {
    let entries = read(
        "ISBN,Title,Date,Notes\n9789514596933,Tides,soon,Was 978-951-45-9694-0; large print is ISBN 978 951 45 9695 7.",
    );
    let seen: Vec<_> = entries[0].seen.iter().map(ToString::to_string).collect();
    assert_eq!(seen, ["9789514596933", "9789514596940", "9789514596957"]);
}

#[test]
fn a_mapping_overrules_the_headings() {
    let mapped = |sheet: &str, pairs: &[(&str, &str)]| {
        let mut options = ReadOptions::default();
        options.choices.map = pairs
            .iter()
            .map(|&(field, heading)| format!("{field}={heading}").parse().unwrap())
            .collect();
        read_with(sheet, &options)
    };
    let sheet = "Ref,Title,Called,Status,Margin\n9789514596933,Dr,Tides,odd,9.90";
    let (entries, remarks) =
        mapped(sheet, &[("title", "called"), ("isbn-epub", "A"), ("ignore", "Status")]).unwrap();
    assert_eq!(
        (&*record(&entries[0]).title.title, record(&entries[0]).product.form_word()),
        ("Tides", "epub")
    );
    assert_eq!(
        (entries[0].warnings.len(), &*remarks),
        (0, "columns not read: \"Title\", \"Margin\"\n")
    );
    let (entries, _) =
        mapped("9789514596933,Tides\n9789514596940,Sands", &[("title", "B")]).unwrap();
    assert_eq!(record(&entries[1]).title.title, "Sands");
    assert!(
        mapped(sheet, &[("title", "Nome")])
            .unwrap_err()
            .to_string()
            .contains("the headings are \"Ref\"")
    );
    assert!(
        "colour=Ref".parse::<ColumnMapping>().unwrap_err().to_string().contains("publication-date")
    );
    assert!(
        mapped("Item code,Price\nx,1", &[])
            .unwrap_err()
            .to_string()
            .contains("no column holds ISBNs or titles")
    );
}

#[test]
fn names_are_parted_and_turned_only_where_that_is_plain() {
    let cases = [
        ("Example, Ann", "Ann Example"),
        ("Ann Example, Bo Sample", "Ann Example|Bo Sample"),
        ("Ann Example, Bo Sample and Cy Test", "Ann Example|Bo Sample|Cy Test"),
        ("Example, Ann; de la Test, Bo (trans.)", "Ann Example|Bo de la Test:translator"),
        ("Le Sample, Ann K.", "Ann K. Le Sample"),
        ("Ann Example, Jr.", "Ann Example, Jr."),
        ("Ann and Bo Example", "Ann and Bo Example"),
        ("Ministry of Salt and Sand Roads", "Ministry of Salt and Sand Roads"),
    ];
    for (cell, expected) in cases {
        let entries = read(&format!("Title,ISBN,Author\nTides,9789514596933,\"{cell}\""));
        let names = record(&entries[0])
            .title
            .contributors
            .iter()
            .map(|it| format!("{}:{}", it.name, it.role).replace(":author", ""));
        assert_eq!(names.collect::<Vec<_>>().join("|"), expected);
    }
    let filed = json("Title,ISBN,Author\nA,,\"Example, Ann\"\nB,,\"Sample Test, Bo Cy\"");
    assert_eq!(filed[1]["title"]["contributors"][0]["name"], "Bo Cy Sample Test");
    let split = json("Title,ISBN,Surname,First name\nA,,Example,Ann");
    assert_eq!(split[0]["title"]["contributors"][0]["inverted_name"], "Example, Ann");
}

#[test]
fn words_that_look_like_blanks_are_kept_where_they_are_values() {
    let records = json(
        "ISBN,Title,Language,Country,Publisher,Edition\n9789514596933,Missing,no,NO,n/a,2nd revised edition",
    );
    let edition = json!({"number": 2, "statement": "2nd revised edition"});
    assert_eq!(
        records[0]["title"],
        json!({"title": "Missing", "languages": ["nor"], "country": "NO", "edition": edition})
    );
}

#[test]
fn an_issn_is_the_rows_own_only_where_there_are_no_isbns() {
    assert_eq!(
        products("Title,Print ISSN,eISSN\nTides,1670-4312,1670-4320"),
        ["16704312 print", "16704320 online"]
    );
    let exported = ["1670-4312", "1670-4320", "0028-0836", "0036-8075", "0140-6736", "0028-4793"];
    let rows: String = exported.iter().map(|issn| format!("{issn},Tides,\n")).collect();
    assert_eq!(products(&format!("ISBN,Title,Series\n{rows}"))[5], "00284793 ");
    let book = json("Title,ISBN,Series,ISSN\nTides,9789514596933,Roads,1670-4312");
    assert_eq!(book[0]["title"]["series"], json!([{"title": "Roads", "issn": "16704312"}]));
}

#[test]
fn a_column_is_read_by_what_it_holds() {
    let sheet = "ISBN,Title,Type,Edition,Series,Volume,Pages\n9789514596933,Tides,book,2008,Roads,18,\"xii, 244\"";
    let title = json!({"title": "Tides", "material": "book", "edition": {"statement": "2008"}, "series": [{"title": "Roads", "number": "18"}]});
    assert_eq!(
        json(sheet),
        [json!({"number": "9789514596933", "title": title, "product": {"pages": 244}})]
    );
    assert_eq!(products("ISBN,Title,Edition,Format\n9789514596933,Tides,2,A5"), ["9789514596933 "]);
    assert_eq!(
        products("ISBN,Title,Edition\n9789514596933,Tides,Paperback"),
        ["9789514596933 paperback"]
    );
    assert_eq!(products("Paperback ISBN,Title\n,Tides"), ["- paperback"]);
}

#[test]
fn a_ditto_mark_stops_its_row() {
    for mark in ["\"\"\"\"", "〃", "”", "-\"-", "-//-", "Ditto", "do.", "same as above"] {
        for (heading, cells) in [
            ("Title", format!("{mark},Ann Example,epub")),
            ("Author", format!("Tides,{mark},epub")),
            ("Form", format!("Tides,Ann Example,{mark}")),
        ] {
            let entries = read(&format!("ISBN,Title,Author,Form\n9789514596933,{cells}\n"));
            let cause = fault(&entries[0]);
            assert!(cause.starts_with(heading) && cause.contains("another row"), "{cause}");
            assert_eq!(entries[0].seen.len(), 1);
        }
    }
    let entries = read("ISBN,Title\n9789514596933,\"[\"\"Ditto\"\"]\"\n");
    assert_eq!(record(&entries[0]).title.title, "Ditto");
}

#[test]
fn short_digits_become_an_isbn_only_if_nothing_else_explains_them() {
    let number = |sheet: &str| read(sheet)[0].number().map(|number| number.to_string());
    assert_eq!(number("ISBN,Title\n61120081,A\n").as_deref(), Some("9780061120084"));
    assert_eq!(number("ISSN,Title\n14764687,A\n").as_deref(), Some("14764687"));
    assert_eq!(number("ISSN,Title\n3178471,A\n").as_deref(), Some("03178471"));
    assert_eq!(number("ISBN,Title\n14764687,A\n"), None);
    assert_eq!(number("ISBN,Title\n9780306406157 OCLC 439023483,A\n"), None);
    let confirmed = number("ISBN-10,ISBN-13,Title\n28657241,9780028657240,A\n");
    assert_eq!(confirmed.as_deref(), Some("9780028657240"));
}

#[test]
fn a_rounded_number_that_passes_its_check_needs_the_rows_other_isbn() {
    assert!(fault(&read("ISBN,Title\n9780460000000,A\n")[0]).contains("rounds"));
    assert_eq!(products("ISBN-10,ISBN-13,Title\n0460000128,9780460000000,A\n"), ["9780460000123 "]);
    assert_eq!(products("ISBN,Title\n978-0-460-00000-0,A\n"), ["9780460000000 "]);
}

#[test]
fn a_row_that_a_stray_comma_has_shifted_is_refused() {
    let entries = read("Title,Author,ISBN\nSalt, Sand,Ann,0571089895\nTides,Bo,0306406152\n");
    assert!(fault(&entries[0]).contains("more cells"));
    assert_eq!(entries[0].seen, ["9780571089895".parse().unwrap()]);
    assert_eq!(record(&entries[1]).title.title, "Tides");
}

#[test]
fn an_isbn_10_in_a_column_that_is_not_read_counts_as_seen() {
    let entries = read("ISBN,Title,ISBN of first printing\n9780571089895,A,0571230032\n");
    assert!(entries[0].seen.contains(&"9780571230037".parse().unwrap()));
}

#[test]
fn a_second_table_is_not_read_by_the_first_ones_headings() {
    let beside = read("Title,ISBN,,Title,ISBN\nTides,0571089895,,Sands,0306406152\n");
    assert!(fault(&beside[0]).contains("two titles"));
    assert_eq!(beside[0].seen.len(), 2);

    let under = read(
        "Title,Author,ISBN\nTides,Ann,0571089895\nAuthor,Title,ISBN\nBo,Sands,0306406152\n\
         Title,Author,ISBN\nSalt,Cy,0439023483\n",
    );
    assert!(fault(&under[2]).contains("row 3 starts another table"));
    assert_eq!(under[2].seen, ["9780306406157".parse().unwrap()]);
    assert_eq!(record(&under[3]).title.title, "Salt");
}
