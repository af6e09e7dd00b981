//! The sessions shown in the docs are run, and must print what they show.

use std::fs;
use std::path::Path;

use crate::desk::Desk;

/// Runs a page's `console` blocks in order, in one folder that has the examples.
fn follow(page: &str) {
    let (root, desk) = (Path::new(env!("CARGO_MANIFEST_DIR")), Desk::new());
    fs::create_dir(desk.path("examples")).expect("a writable folder");
    for example in ["examples/catalogue.csv", "examples/owned.csv"] {
        fs::copy(root.join(example), desk.path(example)).expect("an example");
    }
    let text = fs::read_to_string(root.join(page)).expect("the page").replace("\\\n", " ");
    let blocks = text.split("```").filter_map(|block| block.strip_prefix("console"));
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ bookland ").skip(1)).collect();
    assert!(!steps.is_empty(), "{page} shows no session");
    for step in steps {
        let (call, shown) = step.split_once('\n').unwrap_or((step, ""));
        let words = shlex::split(call).expect("balanced quotes");
        let run = desk.run(&words.iter().map(String::as_str).collect::<Vec<_>>());
        let printed = format!("{}{}", run.stdout, run.stderr);
        let went_as_shown = run.status == 0 || run.status == 1 && !shown.trim().is_empty();
        assert!(went_as_shown, "{page}: {call} failed:\n{printed}");
        for piece in shown.lines().flat_map(|line| line.split('…')) {
            assert!(printed.contains(piece.trim()), "{page}: {call} lacks {piece:?}:\n{printed}");
        }
    }
}

#[test]
fn the_readme_works() {
    follow("README.md");
}

#[test]
fn the_publishers_guide_works() {
    follow("docs/publishers.md");
}

#[test]
fn the_advisors_page_works() {
    follow("docs/advice.md");
}

#[test]
fn the_programmers_guide_works() {
    follow("docs/programmers.md");
}

#[test]
fn the_programmers_rust_example_works() {
    use bookland_id::{Isbn, Status, diagnose, isbn};

    // `parse` is strict and fast, and `isbn!` checks a literal when it is compiled.
    let isbn: Isbn = "0-571-08989-5".parse().unwrap();
    assert_eq!(isbn, isbn!("9780571089895"));
    assert_eq!(isbn.hyphenated(), "978-0-571-08989-5");

    // `diagnose` reads what people write, and never passes a guess off as a repair.
    let finding = diagnose("ISBN 0385133553 (v. 2)");
    assert_eq!(finding.status(), Status::Valid);
    assert_eq!(finding.qualifier(), Some("v. 2"));
    assert_eq!(diagnose("978-951-45-9999-5").isbn(), None);
}

#[test]
fn the_programmers_guide_shows_the_rust_that_is_tested_here() {
    let unindented = |code: &str| code.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let page = include_str!("../../docs/programmers.md");
    let shown: Vec<_> = page.split("```").filter_map(|block| block.strip_prefix("rust")).collect();
    assert!(!shown.is_empty());
    for code in shown {
        assert!(unindented(include_str!("docs.rs")).contains(&unindented(code)), "{code}");
    }
}
