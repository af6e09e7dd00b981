//! Reading and writing tables, and the limits on them.

use std::io::{Cursor, Write};

use bookland_formats::input::Input;
use bookland_formats::limits::{CELL_BYTES, COLUMNS, NESTING, RECORD_BYTES};
use bookland_formats::table::{self, Cell, Options, Writer};
use bookland_formats::{ErrorKind, Result};
use jiff::civil::date;

use crate::input;

/// The headings and then each row, as `number:cell|cell`.
fn try_rows(content: impl AsRef<[u8]>) -> Result<Vec<String>> {
    let mut rows = Vec::new();
    let input = Input::from_bytes("sample", content.as_ref().to_vec())?;
    table::read(input, &Options::default(), |sheet| {
        rows.push(sheet.headings().join("|"));
        while let Some(row) = sheet.next_row()? {
            let cells: Vec<_> = (0..row.width()).map(|column| row.text(column)).collect();
            rows.push(format!("{}:{}", row.number(), cells.join("|")));
        }
        Ok(())
    })?;
    Ok(rows)
}

fn rows(content: impl AsRef<[u8]>) -> Vec<String> {
    try_rows(content).unwrap()
}

#[test]
fn the_header_is_found_under_titles_and_notes() {
    for above in [
        "Stock list\n\n",
        "ISBN report,,\n,,\n",
        "Exported 2026-03-01 10:15:00,by A\nTel. 020 7946 0000\n",
        "Customer,123456789012\nList,ISBN\n",
        "Our books\nLast used,978-0-571-08989-5,\n",
        "Our books\nSee https://example.org/isbn/9780571089895,\n",
        "ISBN list\nLast used 978-0-571-08989-5\n",
        "Report,ISBN list\nAccount,123456789012\n",
        "First ISBN,9780571000005\nLast ISBN,9780571999996\n",
    ] {
        let table = format!("{above}Title,Year,ISBN\nA,2020,0306406152\nB,2021,0571089895\n");
        assert_eq!(rows(table)[..2], ["Title|Year|ISBN", "4:A|2020|0306406152"], "{above}");
    }
}

#[test]
fn a_row_of_data_is_not_taken_for_the_header() {
    assert_eq!(rows("Type,Value\nISBN,\nISBN,0306406152\n")[0], "Type|Value");
    assert_eq!(rows("A,0306406152\nB,none\n"), ["|", "1:A|0306406152", "2:B|none"]);
    assert_eq!(rows("Title,Author\nA,B\nC,D\n")[0], "Title|Author");
}

#[test]
fn a_later_header_hides_no_rows_above_it() {
    let table = "Title,ISBN\nA,9780306406157\n\nName,Year,ISBN\nB,2020,9780571089895\n";
    assert_eq!(rows(table)[..2], ["Title|ISBN|", "2:A|9780306406157"]);
    let wider = format!("{table}C,2021,0439023483\nD,2022,080442957X\n");
    for isbn in [
        "9780306406157",
        "urn:isbn:9780306406157",
        "https://id.gs1.org/01/09780306406157",
        "9780306406157 (paperback)",
        "306406152",
    ] {
        let rows = rows(wider.replace("9780306406157", isbn));
        assert_eq!(rows[..2], ["Title|ISBN|", &format!("2:A|{isbn}")]);
    }
    let list = wider.replace("Title,ISBN\nA,", "ISBN\nurn:isbn:");
    assert_eq!(rows(list)[..2], ["ISBN||", "2:urn:isbn:9780306406157"]);
}

#[test]
fn a_header_on_two_rows_is_joined() {
    let table = "Title,ISBN,\n,Print,eBook\nA,0306406152,0571089895\n";
    assert_eq!(rows(table), ["Title|ISBN Print|ISBN eBook", "3:A|0306406152|0571089895"]);
}

#[test]
fn a_page_saved_as_a_workbook_is_a_table() {
    let page = "<html><style>td{}</style><TABLE><tr><th>Title<th>By<th>ISBN\
                <tr><td rowspan=2>A &amp; B<td><b>C&eacute;</b><td>0306406152&nbsp;\
                <tr><td>1 < 2</td><td>x<br>y</td></table>";
    assert_eq!(rows(page), ["Title|By|ISBN", "2:A & B|Cé|0306406152", "3:|1 < 2|x\ny"]);
}

#[test]
fn excels_xml_is_a_workbook() {
    let book = r#"<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
        <Worksheet ss:Name="Books"><Table><Row><Cell ss:Index="2"><Data ss:Type="String">ISBN</Data></Cell></Row>
        <Row ss:Index="5"><Cell/><Cell><Data ss:Type="Number">9780306406157</Data>
        <Comment><ss:Data>check</ss:Data></Comment></Cell></Row></Table></Worksheet></Workbook>"#;
    assert_eq!(rows(book), ["|ISBN", "5:|9780306406157"]);
}

#[test]
fn a_json_array_is_read_object_by_object() {
    let json = "[\n {\n \"t\": \"a}\\\"\", \"n\": 1\n },\n {\"n\": [2, 3]}\n]";
    assert_eq!(rows(json), ["t|n", "1:a}\"|1", "2:|2; 3"]);
}

#[test]
fn the_only_file_of_a_zip_is_read() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["__MACOSX/._a.csv", "a.csv"] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(b"isbn\n0306406152\n").unwrap();
    }
    assert_eq!(rows(zip.finish().unwrap().into_inner()), ["isbn", "2:0306406152"]);
}

#[test]
fn what_is_written_is_read_back() {
    let texts =
        ["=1+1", "'=1", "007", "9780306406157", "a,\"b\"\nc", "+358 9", "_x000D_", "11/22/63"];
    for start in [Writer::csv, Writer::xlsx] {
        let mut writer: Writer<Vec<u8>> = start(Vec::new(), &["Text", "Day"]).unwrap();
        for text in texts {
            writer.row([Cell::from(text), date(2026, 3, 1).into()]).unwrap();
        }
        let expected = (2..).zip(texts).map(|(row, text)| format!("{row}:{text}|2026-03-01"));
        assert_eq!(rows(writer.finish().unwrap())[1..], expected.collect::<Vec<_>>());
    }
}

#[test]
fn a_workbooks_cells_keep_their_types() {
    let cells = [Cell::Date(date(1999, 12, 31)), Cell::Number(1.5), Cell::Bool(true), "1".into()];
    let mut writer = Writer::xlsx(Vec::new(), &["a", "b", "c", "d"]).unwrap();
    writer.row(cells.clone()).unwrap();
    let mut read = 0;
    table::read(input(writer.finish().unwrap()), &Options::default(), |sheet| {
        while let Some(row) = sheet.next_row()? {
            assert_eq!([0, 1, 2, 3].map(|column| row.cell(column)), cells);
            read += 1;
        }
        Ok(())
    })
    .unwrap();
    assert_eq!(read, 1);
}

#[test]
fn past_a_limit_the_place_and_the_limit_are_named() {
    let long = "x".repeat(CELL_BYTES);
    assert_eq!(rows(format!("a,b\n1,{long}\n")).len(), 2);
    for (content, words) in [
        (format!("a,b\n1,\"\n{long}\"\n"), "row 2: the cell in column B is longer than 1 MiB"),
        (format!("a,b\n{}", ",".repeat(COLUMNS)), "row 2: it has more than 16384 columns"),
        (format!("{{\"a\":{}", "[".repeat(NESTING)), "line 1: it is nested 128"),
        (format!("{{}}\n{}", " ".repeat(RECORD_BYTES) + "{}"), "row 2: it is longer than 16 MiB"),
    ] {
        let error = try_rows(content).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_ods_may_repeat_empty_cells_but_not_a_million_full_rows() {
    let ods = |value: &str| {
        let content = format!(
            r#"<table:table table:name="S"><table:table-row>
            <table:table-cell office:value-type="float" office:value="7"/></table:table-row>
            <table:table-row table:number-rows-repeated="1000000">
            <table:table-cell table:number-columns-repeated="50" {value}/></table:table-row></table:table>"#
        )
        .replace("\n            ", "");
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let mimetype = "application/vnd.oasis.opendocument.spreadsheet";
        for (name, part) in
            [("mimetype", mimetype), ("META-INF/manifest.xml", ""), ("content.xml", &content)]
        {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(part.as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    assert_eq!(rows(ods("")), ["", "1:7"]);
    let full = ods(r#"office:value-type="float" office:value="1""#);
    assert_eq!(try_rows(full).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_file_that_is_cut_off_says_so() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(b"isbn\n0306406152\n").unwrap();
    let workbook = Writer::xlsx(Vec::new(), &["isbn"]).unwrap().finish().unwrap();
    for whole in [gzip.finish().unwrap(), workbook] {
        let error = try_rows(&whole[..whole.len() / 2]).unwrap_err();
        assert!(error.to_string().contains("cut off"), "{error}");
    }
}

#[test]
fn a_flaw_in_a_page_costs_no_cell() {
    for (cell, text) in [
        (r#"<td title="a>b">A"#, "A"),
        (r#"<td title="a<b">A"#, "A"),
        (r#"<td class="a>A"#, "A"),
        ("<td\x0Cnowrap>A", "A"),
        ("<td>a<b", "a<b"),
        ("<td>A <a@example.org>", "A <a@example.org>"),
        ("<td><![CDATA[<b>&amp;]]>", "<b>&amp;"),
        ("<td><![CDATA[A", "A"),
        ("<td>A<!-- <td> --><![if x]>", "A"),
        ("<td>A<script>'</scripts><td>'</SCRIPT >", "A"),
        ("<td><p>A<o:p></o:p></p><p>B</p>", "A\nB"),
    ] {
        let page = format!("<table><tr><th>Title<th>ISBN<tr>{cell}<td>0306406152</table>");
        assert_eq!(rows(page), ["Title|ISBN", &format!("2:{text}|0306406152")], "{cell}");
    }
}

#[test]
fn a_page_that_is_cut_off_keeps_its_last_cell() {
    for end in ["<td>0306406152<a href='x", "<td>0306406152<!-- a > b", "<td a=it's>0306406152"] {
        assert_eq!(
            rows(format!("<table><tr><th>ISBN<tr>{end}")),
            ["ISBN", "2:0306406152"],
            "{end}"
        );
    }
}

#[test]
fn an_xml_spreadsheet_may_use_any_prefix() {
    let workbook = r#"<s:Workbook xmlns:s="urn:schemas-microsoft-com:office:spreadsheet">
        <s:Worksheet s:Name="Books"><s:Table><s:Row><s:Cell><s:Data>ISBN</s:Data></s:Cell></s:Row>
        <s:Row s:Index="3"><s:Cell><s:Data>0306406152</s:Data><s:Comment>No</s:Comment></s:Cell>
        </s:Row></s:Table></s:Worksheet></s:Workbook>"#;
    assert_eq!(rows(workbook), ["ISBN", "3:0306406152"]);
}
