//! Sniffing any input, and every kind of table.

#![no_main]

use std::io::{Cursor, Write};

use bookland_formats::table;
use bookland_fuzz::{catalogue, faults};
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    // A changed archive fails its checksum, so a bare sheet is packed after it has been changed.
    match file.starts_with(b"<worksheet") {
        true => catalogue::exercise(&workbook(file).expect("memory takes it"), table::reads),
        false => catalogue::exercise(file, table::reads),
    }
}

fn workbook(sheet: &[u8]) -> ZipResult<Vec<u8>> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="rId1" Type="{KINDS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = format!(
        r#"<workbook xmlns:r="{KINDS}"><sheets><sheet name="Books" sheetId="1" r:id="rId1"/></sheets></workbook>"#
    );
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in [
        ("[Content_Types].xml", &b"<Types/>"[..]),
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml").as_bytes()),
        ("xl/worksheets/sheet1.xml", sheet),
    ] {
        archive.start_file(name, stored)?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}
