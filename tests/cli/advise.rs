use serde_json::json;

use crate::desk::Desk;

#[test]
fn a_material_gets_its_identifier_with_the_reason_and_the_section() {
    let run = Desk::new().run(&["advise", "--material", "Sheet music"]).exits(0);
    assert!(run.stdout.contains("It needs an ISMN."), "{}", run.stdout);
    assert!(run.stdout.contains("section 16.6"));
    let run = Desk::new().run(&["advise", "yearbook", "--json"]).exits(0);
    assert_eq!(run.json()[0]["identifiers"], json!(["issn", "isbn"]));
}

#[test]
fn what_depends_gives_the_question_and_then_takes_the_answer() {
    let advise = |more: &[&str]| {
        let args = [&["advise", "--json", "--change", "subtitle"], more].concat();
        Desk::new().run(&args).exits(0).json().remove(0)
    };
    let open = advise(&[]);
    assert_eq!(open["new_isbn"], "depends");
    assert!(open["question"].as_str().is_some_and(|question| question.ends_with('?')));
    assert_eq!(advise(&["--answer", "yes"])["new_isbn"], "required");
    assert_eq!(advise(&["--answer", "no"])["new_isbn"], "no");
    Desk::new().run(&["advise", "--change", "price", "--answer", "yes"]).exits(2);
}

#[test]
fn the_strongest_of_several_changes_decides() {
    let run = Desk::new().run(&["advise", "--change", "price,language,cover"]).exits(0);
    assert!(run.stdout.ends_with("All told: It needs a new ISBN.\n"), "{}", run.stdout);
}

#[test]
fn questions_take_numbers_and_words_and_can_go_back() {
    let run = Desk::new().pipe(&["advise"], "1\nb\n2\nformat-version\ny\n").exits(0);
    assert!(run.stderr.contains("on offer at once"));
    assert!(run.stdout.contains("It needs a new ISBN, as a new format."), "{}", run.stdout);
    assert!(Desk::new().run(&["advise"]).exits(2).stderr.contains("--material"));
    assert!(Desk::new().pipe(&["advise"], "99\n").exits(2).stderr.contains("from 1 to 10"));
}

#[test]
fn an_unknown_word_gets_the_nearest() {
    let run = Desk::new().run(&["advise", "--material", "calender"]).exits(2);
    assert!(run.stderr.contains("did you mean calendar?"), "{}", run.stderr);
}

#[test]
fn two_records_are_compared_whatever_their_formats() {
    let desk = Desk::new();
    desk.write("old.json", r#"{"title":{"title":"Tides"},"product":{"form":"hardback"}}"#);
    desk.write("new.csv", "Title,Binding\nTIDES,Paperback\n");
    let run = desk.run(&["advise", "--compare", "old.json", "new.csv", "--json"]).exits(0);
    let verdict = &run.json()[0];
    assert_eq!((&verdict["new_isbn"], &verdict["makes"]), (&json!("required"), &json!("format")));
    assert_eq!(verdict["differences"].as_array().map(Vec::len), Some(1));
    assert_eq!(verdict["differences"][0]["after"], "paperback");

    let same = desk.run(&["advise", "--compare", "old.json", "old.json"]).exits(0);
    assert!(same.stdout.contains("Keep the ISBN."));
    desk.write("two.csv", "Title,Binding\nTides,Paperback\nSands,Hardback\n");
    let run = desk.run(&["advise", "--compare", "old.json", "two.csv"]).exits(2);
    assert!(run.stderr.contains("two.csv: it holds several records"));
}

#[test]
fn everyday_words_lead_to_advice_or_to_the_near_entries() {
    let desk = Desk::new();
    let advise = |topic| desk.run(&["advise", topic, "--json"]).exits(0).json();
    let paperback = advise("paperback");
    assert_eq!(paperback[0]["identifiers"], json!(["isbn"]));
    assert_eq!(paperback[1]["change"], "form");
    assert_eq!(advise("a new cover")[0]["new_isbn"], "optional");
    assert_eq!(advise("PDF to EPUB")[0]["change"], "form-detail");
    assert_eq!(advise("Can I keep the number if I make it cheaper?")[0]["change"], "price");
    let run = desk.run(&["advise", "tomorrow's weather"]).exits(2);
    assert!(run.stderr.contains("there is no advice on"), "{}", run.stderr);
}

#[test]
fn a_change_is_answered_in_the_materials_own_scheme() {
    let desk = Desk::new();
    let advise = |material, change| {
        desk.run(&["advise", "--material", material, "--change", change]).exits(0).stdout
    };
    for (material, change, answer) in [
        ("journal", "title", "Yes. It needs a new ISSN."),
        ("journal", "publisher", "No. Keep the ISSN."),
        ("score", "title", "Yes. It needs a new ISMN"),
        ("calendar", "title", "No. It gets no ISBN."),
    ] {
        let said = advise(material, change);
        assert!(said.contains(answer) && !said.contains("new ISBN"), "{said}");
    }
    let yearbook = advise("yearbook", "publisher");
    assert!(yearbook.contains("It needs a new ISBN") && yearbook.contains("Keep the ISSN"));
}
