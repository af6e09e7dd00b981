//! The sessions shown in the docs are run, and must print what they show.

use std::fs;
use std::path::Path;

use crate::desk::Desk;

/// Runs a page's `console` blocks in order, in one folder that has the examples.
fn follow(page: &str) {
    let (root, desk) = (Path::new(env!("CARGO_MANIFEST_DIR")), Desk::new());
    fs::create_dir(desk.path("examples")).expect("a writable folder");
    fs::copy(root.join("examples/catalogue.csv"), desk.path("examples/catalogue.csv"))
        .expect("the sample");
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
fn the_programmers_guide_works() {
    follow("docs/programmers.md");
}
