//! Every command that reads a table takes the same column for the book's own number.

use std::collections::BTreeSet;

use crate::desk::Desk;

const OWN: [&str; 2] = ["9780571230013", "9780571230037"];

/// Each has the numbers in [`OWN`] in the column that is named first, and others beside it.
#[rustfmt::skip]
const TABLES: &[(&str, &str)] = &[
    ("Product code", "Title,Cancelled ISBN,Product code\nA,9780571230006,9780571230013\nB,9780571230020,9780571230037\n"),
    ("Ref", "Title,Previous ISBN,Ref\nA,9780571230006,978-0-571-23001-3\nB,9780571230020,978-0-571-23003-7\n"),
    ("ISBN", "Nr,Title,ISBN\n812300009,A,9780571230013\n812300130,B,9780571230037\n"),
    ("ISBN", "Title,ISBN (US),ISBN,Set ISBN\nA,9780571230006,0571230016,9780571230044\nB,9780571230020,0571230032,9780571230044\n"),
    ("EAN", "Title,OCLC,Old ISBN,EAN\nA,1015000088,9780571230006,9780571230013\nB,0306406152,9780571230020,9780571230037\n"),
    ("书号", "书名,索书号,书号\nA,0306406152,9780571230013\nB,0571089895,9780571230037\n"),
];

fn numbers(lines: &[serde_json::Value], key: &str) -> BTreeSet<String> {
    lines.iter().filter_map(|line| line[key].as_str()).map(str::to_owned).collect()
}

#[test]
fn check_fix_import_move_in_and_the_batch_agree() {
    let own = BTreeSet::from(OWN.map(str::to_owned));
    for (heading, table) in TABLES {
        let desk = Desk::new();
        let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
        desk.write("a.csv", table);

        let mut plan = run("check a.csv --explain --json").exits(0).json();
        let read = plan.iter().filter(|column| column["read"] == true).cloned().collect::<Vec<_>>();
        plan.retain(|column| column["role"] == "own");
        assert_eq!(numbers(&plan, "heading"), BTreeSet::from([heading.to_string()]), "{table}");
        let findings = run("check a.csv --json").json();
        assert_eq!(numbers(&findings, "field"), numbers(&read, "heading"), "{table}");

        let mut changes = run("fix a.csv -o b.csv --to urn --json").json();
        assert!(numbers(&changes, "field").is_subset(&numbers(&read, "heading")), "{table}");
        changes.retain(|change| change["field"] == *heading);
        assert_eq!(numbers(&changes, "id"), own, "{table}");

        run("barcode --batch a.csv -o drawn").exits(0);
        let drawn = std::fs::read_dir(desk.path("drawn")).unwrap().flatten();
        let drawn = drawn.map(|file| file.file_name().to_string_lossy().replace(".pdf", ""));
        assert_eq!(drawn.collect::<BTreeSet<_>>(), own, "{table}");

        run("--registry p.db init --publisher Example --country GB").exits(0);
        run("--registry p.db import a.csv").exits(0);
        assert_eq!(numbers(&run("--registry p.db list --json").json(), "id"), own, "{table}");

        desk.write("holders.csv", "Name,Prefix\nExample,978-0-571\n");
        run("--registry a.db init --agency Example --country GB").exits(0);
        run("--registry a.db move-in holders.csv a.csv").exits(0);
        assert_eq!(numbers(&run("--registry a.db list --json").json(), "id"), own, "{table}");
    }
}
