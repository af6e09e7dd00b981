use serde_json::json;

use crate::desk::Desk;

const TITLES: &str = "ISBN,Title,Form,Language,Date\n\
    978-0-571-08989-5,The Salt Road,paperback,English,2020-03-01\n\
    978-0-571-08989-0,Mistyped,paperback,English,2020\n\
    978-0-571-08989-5,Another Book,paperback,English,2020\n\
    ,Not Numbered Yet,epub,fi,2199\n";

fn press() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk.run(&["block", "add", "978-0-571"]).exits(0);
    desk.write("titles.csv", TITLES);
    desk
}

#[test]
fn each_bad_row_is_listed_with_its_place_and_cause() {
    let desk = press();
    let run = desk.run(&["import", "titles.csv"]).exits(1);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(lines.len(), 3, "{lines:?}");
    assert!(lines[0].starts_with(
        "titles.csv: row 4: conflict: row 2 has 978-0-571-08989-5 on “The Salt Road”"
    ));
    assert!(lines[1].starts_with("titles.csv: row 3: rejected: ISBN \"978-0-571-08989-0\""));
    assert!(lines[2].starts_with("titles.csv: row 5: rejected: it has no ISBN"));
    assert!(
        run.stderr.contains("4 products, 1 added, 1 in conflict, 2 rejected"),
        "{}",
        run.stderr
    );
    assert_eq!(desk.run(&["list", "--json"]).json().len(), 1);
}

#[test]
fn a_dry_run_from_a_pipe_gives_a_line_for_each_row() {
    let desk = press();
    let lines =
        desk.pipe(&["import", "-", "--dry-run", "--assign", "--json"], TITLES).exits(1).json();
    let told: Vec<_> =
        lines.iter().map(|it| json!([it["record"], it["status"], it["id"]])).collect();
    let id = "9780571089895";
    assert_eq!(
        json!(told),
        json!([
            [2, "added", id],
            [4, "conflict", id],
            [3, "rejected", null],
            [5, "assigned", null]
        ])
    );
    assert_eq!(desk.run(&["list"]).stdout, "");
    let run = desk.run(&["import", "titles.csv", "--assign"]);
    assert!(
        run.stdout.contains("row 5: assigned: 978-0-571-08990-1  Not Numbered Yet  epub"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let desk = press();
    desk.write("page.html", "<!DOCTYPE html><html><body>Not found</body></html>");
    for file in ["missing.xml", "page.html"] {
        assert!(desk.run(&["import", file]).exits(2).stderr.contains(file));
    }
}

#[test]
fn registration_lists_what_falls_short_and_keeps_it_out_of_the_file() {
    let desk = press();
    desk.run(&["import", "titles.csv"]);
    let run = desk.run(&["export", "--format", "registration"]).exits(1);
    assert!(run.stdout.ends_with("</ONIXMessage>\n") && !run.stdout.contains("lacks"));
    assert!(
        run.stderr.contains("The Salt Road  [lacks imprint, publisher, country]"),
        "{}",
        run.stderr
    );
    desk.run(&["import", "titles.csv", "--fill-publisher"]);
    desk.run(&["export", "--format", "registration", "-o", "agency.xml"]).exits(0);
    assert!(desk.read("agency.xml").contains("<PublisherName>Example Press<"));
}

#[test]
fn changed_since_takes_a_day_or_a_time() {
    let desk = press();
    desk.run(&["import", "titles.csv"]);
    let rows = |since| desk.run(&["export", "--format", "csv", "--changed-since", since]);
    assert_eq!(rows("2001-01-01").exits(0).stdout.lines().count(), 2);
    assert_eq!(rows("2999-01-01T09:30Z").exits(0).stdout.lines().count(), 1);
    assert!(rows("1/2/2027").exits(2).stderr.contains("2027-03-01"));
}

#[test]
fn an_export_never_replaces_the_registry() {
    let desk = press();
    desk.run(&["export", "--format", "csv", "-o", "./bookland.db"]).exits(2);
    desk.run(&["block", "list"]).exits(0);
}

#[test]
fn the_template_needs_no_registry_and_can_be_imported() {
    let desk = Desk::new();
    desk.run(&["template", "-o", "titles.ods"]).exits(2);
    desk.run(&["template", "-o", "titles.xlsx"]).exits(0);
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    assert!(desk.run(&["import", "titles.xlsx"]).exits(0).stderr.contains("0 products"));
}

#[test]
fn import_takes_the_separator_that_it_is_given() {
    let (desk, table) = (press(), "ISBN\tTitle\n978-0-571-08989-5\tThe Salt Road\n");
    desk.pipe(&["import", "--separator", ";", "-"], table);
    assert!(desk.run(&["list", "--json"]).json().iter().all(|it| it["title"] != "The Salt Road"));
    desk.pipe(&["import", "--separator", "tab", "-"], table).exits(0);
    assert_eq!(desk.run(&["list", "--json"]).json()[0]["title"], "The Salt Road");
}

#[test]
fn the_summary_counts_each_product_of_a_record() {
    let record = r#"<record xmlns="http://www.loc.gov/MARC21/slim">
<leader>00000nam a2200000 a 4500</leader>
<datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780571242320 (hardback)</subfield></datafield>
<datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780571242337 (paperback)</subfield></datafield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">The Salt Road</subfield></datafield>
</record>"#;
    let said = press().pipe(&["import", "-"], record).exits(0).stderr;
    assert!(said.contains("-: 2 products, 2 added"), "{said}");
}
