//! A stream that nobody reads costs no file, and does not change how a command ends.

use std::io::{self, PipeWriter};
use std::process::Stdio;

use crate::desk::Desk;

fn closed_pipe() -> PipeWriter {
    io::pipe().expect("a pipe").1
}

fn status(desk: &Desk, words: &str, out: impl Into<Stdio>, err: impl Into<Stdio>) -> Option<i32> {
    let ended = desk.command().args(words.split(' ')).stdout(out).stderr(err).status();
    ended.expect("bookland starts").code()
}

#[test]
fn a_file_is_written_though_its_listing_is_closed() {
    let desk = Desk::new();
    let values: Vec<_> = (0..100).map(|addon| format!("9780571242320+{addon:02}\n")).collect();
    desk.write("list.txt", values.concat() + "9780571242321\n");
    for (words, file) in [
        ("barcode --batch list.txt --format svg --json -o out", "out/9780571242320-99.svg"),
        ("check list.txt --report table.csv", "table.csv"),
        ("check list.txt --all --report lines.csv", "lines.csv"),
        ("check list.txt --json --report json.csv", "json.csv"),
        ("fix list.txt --to hyphenated -o mended.txt", "mended.txt"),
    ] {
        assert_eq!(status(&desk, words, closed_pipe(), Stdio::null()), Some(1), "{words}");
        assert!(desk.path(file).is_file(), "{words}");
    }
}

#[test]
fn a_summary_that_cannot_be_shown_is_no_failure() {
    let desk = Desk::new();
    for words in [
        "init --publisher Example --country GB",
        "export --format csv -o titles.csv",
        "import titles.csv",
        "verify",
        "backup -o copy",
        "restore copy --replace",
        "resume --unchanged",
        "ranges export -o ranges.xml",
        "ranges diff ranges.xml",
        "ranges reset",
    ] {
        assert_eq!(status(&desk, words, Stdio::null(), closed_pipe()), Some(0), "{words}");
    }
}
