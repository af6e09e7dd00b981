use bookland_id::{Diagnoser, Status, diagnose};

fn suggested(text: &str) -> Vec<String> {
    diagnose(text).suggestions().iter().map(ToString::to_string).collect()
}

#[test]
fn the_likeliest_slip_comes_first() {
    for (text, meant) in [
        ("9780306406175", "9780306406157"),
        ("978-O-3O6-4O6l5-7", "9780306406157"),
        ("978030640615", "9780306406157"),
        ("97803064061577", "9780306406157"),
        ("9780306406152", "9780306406157"),
        ("0306406157", "9780306406157"),
        ("306406152", "9780306406157"),
        ("9789780306406157", "9780306406157"),
        ("9.78030640616e+12", "9780306406157"),
        ("9781090636071", "9791090636071"),
        ("317-8471", "03178471"),
        ("M-2306-7118-8", "9790230671187"),
    ] {
        assert_eq!(suggested(text).first().map(String::as_str), Some(meant), "{text}");
    }
}

#[test]
fn the_written_hyphens_say_where_a_digit_is_missing_or_extra() {
    for (text, start) in [
        ("978-0-571-0889-5", "9780571"),
        ("978-0-571-089989-5", "9780571"),
        ("0-571-0989-5", "9780571"),
    ] {
        let first = &suggested(text)[0];
        assert!(first.starts_with(start) && first.len() == 13, "{text}: {first}");
    }
    assert_eq!(suggested("978-0-57-08989-5")[0][7..], *"089895");
    assert_eq!(suggested("978-0-571-0889-5")[0][12..], *"5");
}

#[test]
fn eight_digits_that_could_be_an_issn_or_an_isbn_say_so() {
    let finding = diagnose("28657241");
    assert_eq!(finding.status(), Status::Valid);
    assert!(finding.notes()[0].message.contains("could as well be the ISBN 978-0-02-865724-0"));
    assert!(!diagnose("2865-7241").has_notes() && !diagnose("ISSN 28657241").has_notes());
}

#[test]
fn numbers_run_together_are_both_suggested() {
    assert_eq!(suggested("0306406152080442957X"), ["9780306406157", "9780804429573"]);
    assert_eq!(suggested("03064061529789295055124"), ["9780306406157", "9789295055124"]);
}

#[test]
fn nothing_is_suggested_without_grounds() {
    for text in ["9.78E+12", "9999999999999", "hello", "9780306406157", "ISRC US-SKG-19-1234"] {
        assert_eq!(suggested(text), [""; 0], "{text}");
    }
}

#[test]
fn a_note_says_where() {
    let message = |text| diagnose(text).notes().remove(0).message;
    assert_eq!(message("ISBN 978-O-306-40615-7"), "Character 10 is \"O\", where a digit belongs.");
    assert!(
        message("978-951-45-9999-5")
            .starts_with("The check digit is 5, but the digits before it call for 6.")
    );
    assert!(message("9786400042628").contains(bookland_id::Ranges::BUNDLED.day()));
}

#[test]
fn a_typed_number_is_never_a_repair() {
    let diagnoser = Diagnoser::default().in_table(true);
    for (text, status) in [
        ("439023483", Status::Repairable),
        ("9780306406158", Status::Invalid),
        ("4006381333931", Status::Valid),
    ] {
        assert_eq!(diagnoser.number_or_suspect(text).unwrap_err().status(), status);
    }
    assert!(diagnoser.number("9786400042628").is_err());
    assert!(diagnoser.number_or_suspect("9786400042628").is_ok());
}
