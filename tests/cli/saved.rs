//! One small table, saved in the ways that people save it. `check`, `fix` and `import` each give
//! the clean file's result, or a message that names the cause.

use std::fs;
use std::io::Write;

use serde_json::Value;

use crate::desk::Desk;

const CLEAN: &str = "ISBN\tTitle\tAuthor\tForm\tLanguage\tPublication date\n\
    978-0-571-23000-6\tCafé, thé et rêves\tZoé Müller\tpaperback\tfre\t2024-03-27\n\
    571230032\tThe Salt Road\tAnn Example\thardback\teng\t2025-11-13\n\
    080442957X\tRepères\tBo Sample\tepub\teng\t2023-01-30\n";

fn csv(separator: &str, quoted: fn(&str) -> bool) -> String {
    let cell = |text: &str| if quoted(text) { format!("\"{text}\"") } else { text.to_owned() };
    let row = |line: &str| line.split('\t').map(cell).collect::<Vec<_>>().join(separator) + "\n";
    CLEAN.lines().map(row).collect()
}

fn markdown(rule: &str, left: &str, right: &str) -> String {
    let mut lines: Vec<_> =
        CLEAN.lines().map(|line| format!("{left}{}{right}", line.replace('\t', " | "))).collect();
    lines.insert(1, rule.to_owned());
    format!("```markdown\n{}\n```\n", lines.join("\n"))
}

fn dated(dates: [&str; 3]) -> String {
    let written = ["2024-03-27", "2025-11-13", "2023-01-30"].into_iter().zip(dates);
    written.fold(CLEAN.to_owned(), |table, (iso, other)| table.replace(iso, other))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).and_then(|()| packed.finish()).expect("memory to write to")
}

fn encodings() -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{CLEAN}");
    vec![
        ("UTF-16LE with its mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE without", utf16(CLEAN, u16::to_be_bytes)),
        ("windows-1252", CLEAN.chars().map(|letter| letter as u8).collect()),
        ("gzipped", gzipped(CLEAN)),
        ("UTF-8 with a mark", marked.into()),
    ]
}

fn layouts() -> Vec<(&'static str, String)> {
    let (header, rows) = CLEAN.split_once('\n').expect("a header");
    vec![
        ("commas", csv(",", |text| text.contains(','))),
        ("semicolons, all quoted", csv(";", |_| true)),
        ("bars with spaces", csv(" | ", |_| false)),
        ("Markdown", markdown("|:--|--:|---|---|---|---|", "| ", " |")),
        ("Markdown with open sides", markdown("--- | --- | --- | --- | --- | ---", "", "")),
        ("Excel's sep line", format!("sep=;\n{}", csv(";", |_| false))),
        ("Windows line ends", CLEAN.replace('\n', "\r\n")),
        ("Macintosh line ends", CLEAN.replace('\n', "\r")),
        ("no last line end", CLEAN.trim_end().to_owned()),
        ("empty rows and columns", CLEAN.replace('\n', "\t\t\n\t\t\t\t\t\t\t\n")),
        ("title rows", format!("Our backlist\nPrinted 2026-03-01\t\t\n\n{CLEAN}")),
        ("a repeated header", CLEAN.replace("\n0804", &format!("\n{header}\n0804"))),
        ("a total", format!("{CLEAN}Total\t\t\t\t\t\n")),
        ("capital headings", format!("{}\n{rows}", header.to_uppercase())),
        ("German headings", format!("ISBN-Nr.\tTitel\tAutor\tEinband\tSprache\tDatum\n{rows}")),
    ]
}

fn spellings() -> Vec<(&'static str, String)> {
    vec![
        ("letter case", CLEAN.replace("7X", "7x").replace("epub", "EPUB").replace("eng", "Eng")),
        ("en dashes", CLEAN.replace("978-0-571-23000-6", "978–0–571–23000–6")),
        ("a text formula", CLEAN.replace("080442957X", "=\"080442957X\"")),
        ("a decimal point", CLEAN.replace("571230032", "571230032.0")),
        ("no-break spaces", CLEAN.replace('\t', "\u{a0}\t")),
        ("a terminal's colours", CLEAN.replace("Salt", "\u{1b}[1;31mSalt\u{1b}[0m")),
        ("day first", dated(["27.3.2024", "13.11.2025", "30.01.2023"])),
        ("month first", dated(["3/27/2024", "11/13/2025", "1/30/2023"])),
        ("months in words", dated(["27 March 2024", "Nov 13, 2025", "30-Jan-2023"])),
        ("with a time", dated(["2024-03-27 00:00:00", "2025-11-13T00:00:00", "20230130"])),
    ]
}

fn every_way() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    let texts = layouts().into_iter().chain(spellings());
    texts.map(|(way, text)| (way, text.into_bytes())).chain(encodings())
}

fn verdicts(findings: Vec<Value>) -> Vec<String> {
    let text = |finding: &Value, key| finding[key].as_str().unwrap_or("-").to_owned();
    findings.iter().map(|finding| text(finding, "id") + " " + &text(finding, "status")).collect()
}

#[test]
fn check_gives_the_clean_files_findings() {
    let expected = ["9780571230006 valid", "9780571230037 repairable", "9780804429573 valid"];
    let desk = Desk::new();
    for (way, file) in every_way() {
        assert_eq!(verdicts(desk.pipe(&["check", "--json", "-"], file).json()), expected, "{way}");
    }
}

#[test]
fn fix_mends_the_one_value_and_keeps_every_other_byte() {
    let desk = Desk::new();
    let fix = |file: &[u8]| {
        desk.pipe(&["fix", "-", "-o", "mended"], file).exits(0);
        fs::read(desk.path("mended")).unwrap()
    };
    for (way, text) in layouts().into_iter().chain(spellings()) {
        let expected = text.replace("571230032.0", "571230032").replace("571230032", "0571230032");
        assert_eq!(String::from_utf8(fix(text.as_bytes())).unwrap(), expected, "{way}");
    }
    for (way, file) in encodings() {
        let found = verdicts(desk.pipe(&["check", "--json", "-"], fix(&file)).exits(0).json());
        assert_eq!((found.len(), &*found[1]), (3, "9780571230037 valid"), "{way}");
    }
}

fn press() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk
}

#[test]
fn import_gives_the_clean_files_records() {
    let empty = fs::read(press().path("bookland.db")).unwrap();
    let register = |way: &str, file: Vec<u8>| {
        let desk = Desk::new();
        desk.write("bookland.db", &empty);
        let run = desk.pipe(&["import", "-"], file);
        assert_eq!(run.status, 0, "{way}: {}{}", run.stdout, run.stderr);
        desk.run(&["export", "--format", "csv", "-o", "-"]).exits(0).stdout
    };
    let clean = register("clean", CLEAN.into());
    for value in ["978-0-571-23003-7", "Café, thé et rêves", "Zoé Müller", "2023-01-30", "epub"]
    {
        assert!(clean.contains(value), "{clean}");
    }
    for (way, file) in every_way() {
        assert_eq!(register(way, file), clean, "{way}");
    }
}

#[test]
fn what_cannot_be_read_is_named_by_all_three() {
    let desk = press();
    for (file, cause) in [
        (&b""[..], "empty"),
        (&gzipped(CLEAN)[..40], "cut off"),
        (b"BZh91AY&SY", "unpack it first"),
        (b"{{cite book |isbn=9780306406157}}\n", "wikitext"),
        (b"00714cam a2200205 a 4500\n001 12\n020    $a 0306406152\n", "MARC in line form"),
        (b"LDR 00714cam a2200205 a 4500\n020 0306406152\n", "MARC in line form"),
        (b"020\t__ |a 0306406152\n245\t10 |a \"Tides\"\n", "MARC in line form"),
    ] {
        for call in [&["check", "-"][..], &["fix", "-", "-o", "mended"], &["import", "-"]] {
            let message = desk.pipe(call, file).exits(2).stderr;
            assert!(message.contains(cause), "{call:?}: {message}");
        }
    }
    assert!(!desk.path("mended").exists());
}

#[test]
fn import_names_what_it_would_have_to_guess() {
    let desk = press();
    for (file, cause) in [
        (dated(["03/04/2024", "2025-11-13", "2023-01-30"]), "date order"),
        (CLEAN.replace("978-0-571-23000-6", "9.78057E+12"), "rounded"),
        (CLEAN.replace("The Salt Road", "〃"), "another row"),
    ] {
        let listing = desk.pipe(&["import", "-", "--dry-run"], file).exits(1).stdout;
        assert!(listing.contains(cause), "{listing}");
    }
}
