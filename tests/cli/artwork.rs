use std::fs;

use crate::desk::Desk;

const ISBN: &str = "978-0-571-24232-0";

fn run(desk: &Desk, words: &str) -> crate::desk::Run {
    desk.run(&words.split(' ').collect::<Vec<_>>())
}

fn names(desk: &Desk, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(desk.path(folder)).expect("a folder").flatten();
    let mut names: Vec<_> =
        entries.map(|it| it.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    names
}

#[test]
fn a_priced_barcode_is_drawn_and_read_back() {
    let desk = Desk::new();
    let drawn =
        run(&desk, "barcode 0571242324 --price 19.95USD --dpi 300 -o c.png --json").exits(0);
    assert_eq!(drawn.json()[0]["addon"], "51995");
    assert!(drawn.stderr.contains("US and Canada"));
    let found = &run(&desk, "scan c.png --json").exits(0).json()[0];
    assert_eq!(
        [&found["file"], &found["status"], &found["display"], &found["addon"]],
        ["c.png", "valid", ISBN, "51995"]
    );
}

#[test]
fn the_same_request_gives_the_same_bytes() {
    let desk = Desk::new();
    desk.write("list.txt", ISBN);
    for (what, extension) in
        [(ISBN, "pdf"), (ISBN, "eps"), (ISBN, "svg"), (ISBN, "png"), ("--batch list.txt", "zip")]
    {
        let [first, second] = ["a", "b"].map(|name| {
            run(&desk, &format!("barcode {what} -o {name}.{extension}")).exits(0);
            fs::read(desk.path(&format!("{name}.{extension}"))).unwrap()
        });
        assert_eq!(first, second);
    }
}

#[test]
fn a_refusal_says_why_and_writes_nothing() {
    let desk = Desk::new();
    for (words, status, reason) in [
        ("978-951-45-9999-5 -o c.pdf", 1, "978-951-45-9999-6"),
        ("0571242324 --price 19.95EUR -o c.pdf", 1, "90000"),
        ("0571242324 --addon 123 -o c.pdf", 1, "two or five"),
        ("0571242324 --scale 79 -o c.pdf", 1, "80 to 200"),
        ("0571242324 -o c.jpg", 2, ".png"),
        ("0571242324 --labels a4 -o c.jpg", 2, ".pdf"),
        ("0571242324 --format svg -o c.pdf", 2, "--format"),
    ] {
        assert!(
            run(&desk, &format!("barcode {words}")).exits(status).stderr.contains(reason),
            "{words}"
        );
    }
    assert!(names(&desk, "").is_empty());
}

#[test]
fn a_number_in_an_unassigned_range_is_drawn_with_a_warning() {
    let desk = Desk::new();
    assert!(run(&desk, "barcode 9795000000006 -o c.svg").exits(1).stderr.contains("suspect"));
    assert!(desk.read("c.svg").contains("ISBN 9795000000006"));
}

#[test]
fn a_batch_draws_the_good_rows_and_places_the_bad_one() {
    let desk = Desk::new();
    desk.write(
        "list.csv",
        "Title;ISBN;Price\nA;0571242324;19,95\nB;9780306406158;5\nC;9780306406157;\nD;;\nA;9780571242320;19,95\n",
    );
    let words = "barcode --batch list.csv --price-column price --currency usd --format eps -o out";
    for _fresh_then_existing in 0..2 {
        let said = run(&desk, words).exits(1).stderr;
        assert!(
            said.contains("list.csv:3: ISBN")
                && said.contains("1 row without")
                && said.contains("1 repeat")
        );
        assert_eq!(names(&desk, "out"), ["9780306406157.eps", "9780571242320-51995.eps"]);
    }
    assert_eq!(names(&desk, ""), ["list.csv", "out"]);
}

#[test]
fn a_long_batch_loses_no_file() {
    let desk = Desk::new();
    let values: Vec<_> = (0..100).map(|addon| format!("9780571242320+{addon:02}")).collect();
    desk.write("list.txt", values.join("\n"));
    run(&desk, "barcode --batch list.txt --format svg -o out").exits(0);
    for addon in 0..100 {
        let svg = desk.read(&format!("out/9780571242320-{addon:02}.svg"));
        assert!(svg.contains(&format!("{ISBN} {addon:02}</title>")));
    }
}

#[test]
fn a_batch_asks_which_of_two_different_columns_is_meant() {
    let desk = Desk::new();
    desk.write("list.csv", "ISBN,eISBN\n9780571242320,9780306406157\n");
    assert!(run(&desk, "barcode --batch list.csv -o out").exits(2).stderr.contains("--column"));
    run(&desk, "barcode --batch list.csv --column eisbn -o out.zip").exits(0);
    let archive = zip::ZipArchive::new(fs::File::open(desk.path("out.zip")).unwrap()).unwrap();
    assert!(archive.index_for_name("9780306406157.pdf").is_some() && archive.len() == 1);
}

#[test]
fn a_batch_names_a_row_whose_number_is_in_another_column() {
    let desk = Desk::new();
    desk.write("list.csv", "Title,ISBN,eISBN\nA,9780571242320,\nB,,9780306406157\nC,,\n");
    let said = run(&desk, "barcode --batch list.csv -o out").exits(1).stderr;
    assert!(said.contains("list.csv:3: ISBN: it is empty, but the column \"eISBN\""), "{said}");
    assert!(said.contains("1 row without a number"), "{said}");
    assert_eq!(names(&desk, "out"), ["9780571242320.pdf"]);
    run(&desk, "barcode --batch list.csv --column ISBN -o out").exits(0);
}

#[test]
fn one_number_is_read_from_standard_input() {
    let (desk, words) = (Desk::new(), ["barcode", "-", "--variant", "3", "-o", "c.svg"]);
    let said = desk.pipe(&words, "1670-620X\r\n\n").exits(0).stderr;
    assert!(said.starts_with("c.svg: ISSN 1670-620X, variant 03,"), "{said}");
    assert!(desk.pipe(&words, "1670-620X\n0018-7984\n").exits(2).stderr.contains("--batch -"));
}

#[test]
fn labels_are_counted_from_a_column() {
    let desk = Desk::new();
    desk.write("stock.csv", "isbn,stock\n9780571242320,20\n9780306406157,2\n");
    let words = "barcode --batch stock.csv --labels a4 --copies-column stock -o labels.pdf";
    assert!(run(&desk, words).exits(0).stderr.contains("22 labels on 2 sheets"));
    desk.write("stock.csv", "isbn,stock\n9780571242320,0\n");
    assert!(run(&desk, words).exits(1).stderr.contains("no label to print"));
}

#[test]
fn expect_compares_the_number_and_any_addon_given() {
    let desk = Desk::new();
    run(&desk, "barcode 0018-7984 --frequency daily --issue 2026-06-15 --dpi 220 -o c.png")
        .exits(0);
    for (expected, status) in [
        ("0018-7984", 0),
        ("9770018798015+25", 0),
        ("9770018798015+26", 1),
        ("9770018798008", 1),
        (ISBN, 1),
        ("123", 2),
    ] {
        run(&desk, &format!("scan c.png --expect {expected}")).exits(status);
    }
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let desk = Desk::new();
    run(&desk, "barcode 0571242324 --dpi 220 -o c.png").exits(0);
    desk.write("c.pdf", "%PDF-1.4");
    let said = run(&desk, "scan c.pdf c.png").exits(2);
    assert!(said.stderr.contains("c.pdf: this is a PDF"));
    assert_eq!(said.stdout, format!("c.png: valid ISBN {ISBN}\n"));
}

#[test]
fn a_batch_finds_its_column_as_check_does() {
    for table in [
        "Previous ISBN,ISBN,ISBN status\n9780306406157,9780571242320,current\n",
        "Phone,Code\n0306406152,978-0-571-24232-0\n",
        "Title,Code\nA,9780571242320\n",
        "Title,Ref\nA,0571242324\n",
        "Title,Set ISBN\nA,9780571242320\n",
    ] {
        let desk = Desk::new();
        desk.write("list.csv", table);
        run(&desk, "barcode --batch list.csv -o found").exits(0);
        run(&desk, "barcode --batch list.csv --column 2 -o named").exits(0);
        for folder in ["found", "named"] {
            assert_eq!(names(&desk, folder), ["9780571242320.pdf"], "{table}");
        }
    }
}

#[test]
fn a_number_that_the_registry_has_made_void_is_not_drawn() {
    let desk = Desk::new();
    run(&desk, "init --publisher Press --country GB").exits(0);
    run(&desk, "block add 978-0-571").exits(0);
    run(&desk, &format!("void {ISBN} --reason misprinted")).exits(0);
    let refused = run(&desk, &format!("barcode {ISBN} -o c.pdf")).exits(1);
    assert!(refused.stderr.contains("is void"), "{}", refused.stderr);
    assert!(!desk.path("c.pdf").exists());
    run(&desk, "barcode 978-0-571-08989-5 -o c.pdf").exits(0);
}
