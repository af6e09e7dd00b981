use crate::desk::Desk;

const BOOK: [&str; 7] =
    ["assign", "--title", "A New Book", "--language", "eng", "--form", "paperback"];

pub fn press() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk.run(&["block", "add", "978-0-571", "--used-through", "0-571-24231-6"]).exits(0);
    desk
}

fn assign(desk: &Desk, more: &[&str]) -> crate::desk::Run {
    desk.run(&[&BOOK, more].concat())
}

#[test]
fn without_a_registry_nothing_runs_and_nothing_is_made() {
    let desk = Desk::new();
    assert!(desk.run(&["list"]).exits(2).stderr.contains("bookland init"));
    assert!(!desk.path("bookland.db").exists());
    desk.write("notes.txt", "not a database, though long enough to be taken for one");
    desk.run(&["init", "--agency", "A", "--country", "FI", "--registry", "notes.txt"]).exits(2);
    assert!(desk.read("notes.txt").starts_with("not a database"));
}

#[test]
fn a_registry_is_set_up_once() {
    let again = press().run(&["init", "--publisher", "Other", "--country", "FI"]).exits(1);
    assert!(again.stderr.contains("Example Press"));
}

#[test]
fn assign_void_and_list_print_one_object_per_number() {
    let desk = press();
    let more = ["--form", "EPUB", "--date", "2027-03-01", "--key", "k1", "--json"];
    let assigned = assign(&desk, &more).exits(0);
    let epub = &assigned.json()[1];
    assert_eq!(epub["id"], "9780571242337");
    assert_eq!(epub["display"], "978-0-571-24233-7");
    assert_eq!([&epub["state"], &epub["title"], &epub["form"]], ["assigned", "A New Book", "epub"]);
    assert_eq!(assign(&desk, &more).exits(0).stdout, assigned.stdout);

    let voided = desk.run(&["--json", "void", "ISBN 978 0 571 24233 7", "--reason", "in error"]);
    assert_eq!(voided.exits(0).json()[0]["state"], "void");
    desk.run(&["void", "978-0-571-24232-1", "--reason", "wrong check digit"]).exits(1);
    let listed = desk.run(&["list", "new", "book", "--json"]).exits(0).json();
    assert_eq!(listed.iter().map(|it| &it["state"]).collect::<Vec<_>>(), ["assigned", "void"]);
    assert!(desk.run(&["history", "9780571242337"]).exits(0).stdout.contains("in error"));
}

#[test]
fn a_script_is_warned_of_a_second_number_and_of_missing_metadata() {
    let desk = press();
    assert!(assign(&desk, &[]).exits(0).stderr.contains("lacks date"));
    assert!(assign(&desk, &[]).exits(0).stderr.contains("978-0-571-24232-0"));
    assert!(desk.run(&["list", "--incomplete"]).exits(0).stdout.contains("[lacks date]"));
}

#[test]
fn an_ambiguous_date_uses_no_number() {
    let desk = press();
    assign(&desk, &["--date", "01/02/2027"]).exits(2);
    assert!(desk.run(&["list", "--json"]).exits(0).stdout.is_empty());
}

#[test]
fn a_refused_edit_offers_the_new_format() {
    let desk = press();
    assign(&desk, &["--date", "2020"]).exits(0);
    let refused = desk.run(&["edit", "9780571242320", "--form", "pdf"]).exits(1);
    assert!(refused.stderr.contains("assign --new-format-of 9780571242320"));
    desk.run(&["assign", "--new-format-of", "9780571242320", "--form", "pdf"]).exits(0);
    let lines = desk.run(&["copyright", "9780571242320"]).exits(0).stdout;
    assert_eq!(lines, "ISBN 978-0-571-24232-0 (paperback)\nISBN 978-0-571-24233-7 (PDF)\n");
}

#[test]
fn a_listed_record_can_be_edited_as_json() {
    let desk = press();
    let mut record = assign(&desk, &["--json"]).exits(0).json().remove(0)["record"].take();
    record["title"]["subtitle"] = "A Memoir".into();
    desk.pipe(&["edit", "9780571242320", "--record", "-"], record.to_string()).exits(0);
    assert!(desk.run(&["list", "memoir"]).exits(0).stdout.contains("A New Book: A Memoir"));
    assert!(desk.run(&["history", "9780571242320"]).exits(0).stdout.contains("A Memoir"));
}

#[test]
fn json_that_is_no_record_empties_nothing() {
    let desk = press();
    let line = assign(&desk, &["--json"]).exits(0).stdout;
    for json in ["{}", r#"{"titel": {"title": "A"}}"#, r#"{"number": "9780571242320"}"#] {
        desk.pipe(&["edit", "9780571242320", "--record", "-"], json).exits(2);
    }
    let edited = desk.pipe(&["edit", "9780571242320", "--record", "-"], line).exits(0);
    assert!(edited.stdout.contains("A New Book"));
}

#[test]
fn no_file_is_written_under_a_misleading_name_or_over_the_registry() {
    let desk = press();
    for line in [
        "export --format csv -o out.xlsx",
        "export --format xlsx -o out.csv",
        "block numbers 978-0-571 -o out.pdf",
        "export --format csv -o bookland.db",
        "serial marc -o bookland.db",
    ] {
        desk.run(&line.split(' ').collect::<Vec<_>>()).exits(2);
    }
    assert!(["out.xlsx", "out.csv", "out.pdf"].iter().all(|name| !desk.path(name).exists()));
    desk.run(&["verify"]).exits(0);
}

#[test]
fn a_volume_shows_the_set_that_lists_it() {
    let desk = press();
    for volume in ["1", "2"] {
        assert!(
            assign(&desk, &["--volume", volume]).stdout.contains(&format!(", volume {volume}"))
        );
    }
    assign(&desk, &["--subtitle", "Companion"]).exits(0);
    let parts = ["--part=9780571242320", "--part=9780571242337", "--part=9780571242344"];
    desk.run(&[&["assign", "--title=A New Book", "--form=set"], &parts[..]].concat()).exits(0);
    let lines = desk.run(&["copyright", "9780571242337"]).exits(0).stdout;
    assert!(lines.starts_with("ISBN 978-0-571-24235-1 (set)\n"), "{lines}");
    assert!(lines.contains("24232-0 (volume 1, paperback)") && lines.contains("24233-7 (volume 2"));
    assert!(!desk.run(&["copyright", "9780571242344"]).stdout.contains("(set)"));
    desk.run(&["verify"]).exits(0);

    desk.run(&["export", "--format=marc21", "-o", "set.mrc"]).exits(0);
    let again = desk.run(&["import", "set.mrc"]).exits(0);
    assert!(again.stderr.contains("4 products, 4 unchanged"), "{}", again.stdout);
}

#[test]
fn a_bought_in_title_changes_its_publisher_with_its_number() {
    let desk = press();
    assign(&desk, &["--number=0-306-40615-2", "--backlist", "--publisher=Other Press"]).exits(0);
    let reprint = desk.run(&["assign", "--new-format-of=0306406152", "--form=paperback", "--json"]);
    let title = &reprint.exits(0).json()[0]["record"]["title"];
    assert_eq!([&title["publisher"]["name"], &title["imprint"]["name"]], ["Example Press"; 2]);
}

#[test]
fn a_co_publisher_is_told_whose_number_goes_in_the_barcode() {
    let told = assign(&press(), &["--co-edition=0-306-40615-2, barcoded: Other Press"]).exits(0);
    assert!(told.stderr.contains("the barcode takes 978-0-306-40615-7"));
}

#[test]
fn music_that_had_an_isbn_is_reissued_with_an_ismn() {
    let desk = press();
    desk.run(&["block", "add", "979-0-706500"]).exits(0);
    desk.write("old.csv", "ISBN,Title,Form,Year\n9780571089895,Duo,score,1985\n");
    desk.run(&["import", "old.csv"]).exits(0);
    let reissue = desk.run(&["assign", "--new-edition-of", "9780571089895"]).exits(0);
    assert!(reissue.stdout.starts_with("979-0-706500-00-"), "{}", reissue.stdout);
}

#[test]
fn each_form_gets_the_flags_that_fit_it() {
    let more = ["--form=audio-download", "--measure=weight 200 g", "--drm=watermark", "--json"];
    let assigned = assign(&press(), &more).exits(0).json();
    let has = |at: usize, field| !assigned[at]["record"]["product"][field].is_null();
    assert_eq!([has(0, "measures"), has(0, "drm")], [true, false]);
    assert_eq!([has(1, "measures"), has(1, "drm")], [false, true]);
}

#[test]
fn titles_are_joined_and_split_and_the_history_says_what_changed() {
    let desk = press();
    assign(&desk, &[]).exits(0);
    desk.run(&["assign", "--title=A New Bok", "--form=epub", "--series=Seas"]).exits(0);
    let (first, second) = ("9780571242320", "9780571242337");
    let is_one = || {
        let listed = desk.run(&["list", "--json"]).json();
        listed[0]["title_id"].as_str().unwrap() == listed[1]["title_id"]
    };
    let preview = desk.run(&["title", "join", first, second, "--dry-run"]).exits(0);
    assert!(preview.stderr.contains("from “A New Bok” to “A New Book”") && !is_one());
    desk.run(&["title", "join", first, second]).exits(0);
    assert!(is_one());
    assert!(desk.run(&["history", first]).stdout.contains("Series: (none) -> “Seas”"));
    desk.run(&["title", "split", second]).exits(0);
    assert!(!is_one());
    desk.run(&["verify"]).exits(0);
}
