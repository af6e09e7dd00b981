//! The advisor's search, on questions that a model wrote and labelled from the manual.

use bookland_record::advisor::{Basis, search};

/// The questions of a file, a line each with the entries that would do, whose answer is none of those.
fn missed(file: &str) -> Vec<String> {
    let miss = |line: &str| {
        let (question, right) = line.split_once('\t').expect("a question and its labels");
        let name = |basis| match basis {
            Basis::Material { material, .. } => material.word(),
            Basis::Change { change, .. } => change.word(),
            Basis::Situation { situation } => situation.word(),
        };
        let given: Vec<_> = search(question).answers.iter().map(|it| name(it.basis)).collect();
        let is_right = given.iter().any(|it| right.split(' ').any(|right| right == *it));
        (!is_right).then(|| format!("{question}: {given:?}, not {right}"))
    };
    file.lines().filter_map(miss).collect()
}

#[test]
fn everyday_questions_get_their_answers() {
    let file = include_str!("questions.tsv");
    let (missed, all) = (missed(file), file.lines().count());
    println!("{} of {all} are right", all - missed.len());
    assert!(missed.len() * 10 <= all, "{missed:#?}");
}

#[test]
fn yes_and_no_follow_the_question_and_its_kind_of_number() {
    for (question, start) in [
        ("Can I use the same ISBN for the paperback and the ebook?", "No. It needs a new ISBN"),
        ("I added two new chapters. Can I keep my ISBN?", "No. It needs a new ISBN"),
        ("Can I keep the ISBN if I change the price?", "Yes. Keep the ISBN"),
        ("Can I reuse an ISSN from a closed journal?", "No. It stays with its title"),
        ("Can I sell my spare ISMNs?", "No. It stays with the item"),
        ("Does an ISSN cost money?", "Yes. Each centre"),
    ] {
        let summary = &search(question).answers[0].summary;
        assert!(summary.starts_with(start), "{question}: {summary}");
    }
}
