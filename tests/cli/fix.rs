use crate::desk::Desk;

const BROKEN: &str = "isbn,isbn13\n439023483,9780439023481\n";
const MENDED: &str = "isbn,isbn13\n0439023483,9780439023481\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a.csv", BROKEN);
    desk
}

#[test]
fn each_change_is_printed() {
    let desk = desk();
    let run = desk.run(&["fix", "a.csv", "-o", "b.csv"]).exits(0);
    assert_eq!(run.stdout, "a.csv:2: isbn 439023483 -> 0439023483 (lost-zeros)\n");
    assert_eq!((desk.read("a.csv"), desk.read("b.csv")), (BROKEN.into(), MENDED.into()));
    let changes = desk.run(&["fix", "a.csv", "-o", "b.csv", "--json"]).exits(0).json();
    assert_eq!(changes[0]["replacement"], "0439023483");
}

#[test]
fn the_input_is_replaced_only_when_told() {
    let desk = desk();
    assert!(desk.run(&["fix", "a.csv", "-o", "./a.csv"]).exits(2).stderr.contains("--in-place"));
    assert_eq!(desk.read("a.csv"), BROKEN);
    desk.run(&["fix", "a.csv", "--in-place"]).exits(0);
    assert_eq!(desk.read("a.csv"), MENDED);
}

#[test]
fn in_a_pipe_the_file_has_standard_output_to_itself() {
    let run = Desk::new().pipe(&["fix", "-", "-o", "-"], format!("{BROKEN}123,\n")).exits(1);
    assert_eq!(run.stdout, format!("{MENDED}123,\n"));
    assert!(run.stderr.contains("-> 0439023483") && run.stderr.contains("1 problem remains"));
}

#[test]
fn a_name_that_ends_in_gz_is_gzipped() {
    let desk = desk();
    desk.run(&["fix", "a.csv", "-o", "b.csv.gz"]).exits(0);
    assert!(std::fs::read(desk.path("b.csv.gz")).unwrap().starts_with(b"\x1f\x8b"));
    assert_eq!(desk.run(&["fix", "b.csv.gz", "-o", "-"]).exits(0).stdout, MENDED);
}

#[test]
fn a_refusal_writes_nothing() {
    let desk = desk();
    desk.write("a.html", "<table><tr><td>isbn<tr><td>439023483</table>");
    for (from, to) in [("a.html", "b.html"), ("a.csv", "b.xlsx")] {
        desk.run(&["fix", from, "-o", to]).exits(2);
        assert!(!desk.path(to).exists());
    }
}

#[test]
fn a_likely_reading_is_written_only_when_accepted() {
    let (desk, lone) = (Desk::new(), "isbn,title\n439023483,A\n");
    let left = desk.pipe(&["fix", "-", "-o", "-"], lone).exits(1);
    assert!(left.stdout == lone && left.stderr.contains("With --accept likely, 1 more"));
    let taken = desk.pipe(&["fix", "-", "-o", "-", "--accept", "likely"], lone).exits(0);
    assert_eq!(taken.stdout, "isbn,title\n0439023483,A\n");
    assert!(taken.stderr.contains("-> 0439023483 (lost-zeros, likely)"));
}
