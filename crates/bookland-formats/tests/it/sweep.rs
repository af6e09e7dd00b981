//! What the sweep makes of values, wherever and however they are written.

use bookland_formats::sweep::{Clue, MOST_READINGS, Passage, Sweep};
use bookland_id::Number;

use crate::input;

const OURS: &str = "978-0-571-00002-9";

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn passages(file: &str) -> Vec<Passage> {
    let mut all = Vec::new();
    let mut keep = |passage: &Passage| all.push(passage.clone());
    let mut sweep = Sweep::new(Default::default(), &mut keep);
    sweep.table(input(file), &Default::default(), |_| Ok(())).unwrap();
    all
}

fn clues(file: &str) -> Vec<Clue> {
    passages(file).into_iter().flat_map(|it| it.finds).map(|find| find.clue).collect()
}

fn under(heading: &str, value: &str) -> Vec<Clue> {
    clues(&format!("Title,Author,{heading}\nTides,Ann Example,\"{value}\"\n"))
}

fn may_mean(clues: &[Clue], meant: Number) -> bool {
    clues.iter().any(|clue| match clue {
        Clue::Unsure(readings) => readings.contains(&meant),
        Clue::Vague(run) => run.contains(meant),
        _ => false,
    })
}

#[test]
fn a_whole_number_is_named_in_any_spelling() {
    for note in [
        "ISBN 0 571 00002 9",
        "978 0571000029",
        "was 0-571-00002-9",
        "978.0.571.00002.9",
        "978–0–571–00002–9",
        "９７８０５７１００００２９",
        "٩٧٨٠٥٧١٠٠٠٠٢٩",
        "cover_9780571000029_v2.jpg",
        "https://example.org/b?id=978%2D0%2D571%2D00002%2D9&p=3",
        "https://doi.org/10.5555/9780571000029.003",
        "10.978.0571/000029",
        "urn:isbn:0571000029",
        "978057100002951299",
        "09780571000029",
        "9780571000029.0",
        "9.780571000029E+12",
        "in 2019 9780571000029 320 pages",
    ] {
        assert_eq!(under("Notes", note), [Clue::Named(number(OURS))], "{note}");
    }
    let prose = "Ein längerer Satz über nichts. ".repeat(9);
    let long = format!("{prose}In 1998 {prose}ISBN: 0571000029 {prose}");
    assert_eq!(under("Notes", &long), [Clue::Named(number(OURS))]);
    assert_eq!(under("Hardback", "0571000029"), [Clue::Named(number(OURS))]);
    assert_eq!(under("Notes", "ISMN M-2600-0043-8"), [Clue::Named(number("9790260000438"))]);
    assert_eq!(under("Notes", "ISSN 1670-4320"), [Clue::Named(number("1670-4320"))]);
}

#[test]
fn a_run_names_the_numbers_between_its_ends() {
    let run = ["9780571000029", "9780571000036", "9780571000043"].map(|it| Clue::Named(number(it)));
    for joint in ["-", " - ", "..", " to ", "–"] {
        assert_eq!(under("Notes", &format!("9780571000029{joint}9780571000043")), run, "{joint}");
    }
    assert_eq!(under("Notes", "9780571000029, 9780571000043").len(), 2);
    assert!(may_mean(&under("Notes", "978-0-571-00002-9 to 00004-3"), number("9780571000036")));
}

#[test]
fn a_damaged_number_may_mean_what_it_was() {
    for damaged in [
        "978-0-571-00002-8",
        "978-0-571-00002",
        "978-0-571-00020-9",
        "978-0-571-OOOO2-9",
        "978-0-571-0002-9",
        "978-0-571-000022-9",
        "978-0-571-2-9",
        "978-0-571-0000?-9",
        "9870571000029",
        "780571000029",
        "0-571-00002-8",
        "571000029",
        "9780571000030",
        "9780571000000",
        "9.78057E+12",
        "9,78057E+12",
    ] {
        let clues = under("ISBN", damaged);
        assert!(may_mean(&clues, number(OURS)), "{damaged}: {clues:?}");
        assert!(clues.iter().all(|clue| clue.number().is_none()), "{damaged}: {clues:?}");
    }
    for (damaged, meant) in [
        ("978-0-95000000-8-4", "9780950000084"),
        ("O95OOOOOOO", "9780950000008"),
        ("95189009X9", "9789518900996"),
    ] {
        assert!(may_mean(&under("ISBN", damaged), number(meant)), "{damaged}");
    }
    assert_eq!(under("Notes", "0571000029"), [Clue::Unsure(vec![number(OURS)])]);
}

#[test]
fn a_damaged_spelling_of_the_rows_own_number_means_nothing_more() {
    let file = "Title,ISBN,EAN,ISBN-10\nTides,9780571000029,9.78057E+12,571000029\n";
    assert_eq!(clues(file), [Clue::Named(number(OURS))]);
    let two_forms = "Title,Paperback ISBN,Hardback ISBN\nTides,9780571000029,9.78057E+12\n";
    assert!(may_mean(&clues(two_forms), number("9780571000036")));
}

#[test]
fn ordinary_figures_are_no_numbers() {
    for value in [
        "2019-03-25",
        "25/03/2019 10:15:00",
        "20190325",
        "1999-2003",
        "12.99",
        "216 x 138 x 20 mm",
        "pp. 1-12",
        "+44 20 7946 0958",
        "0000-0002-1825-0097",
        "5012345678900",
        "1.5E+3",
    ] {
        assert_eq!(under("Notes", value), [], "{value}");
    }
    assert_eq!(under("Phone", "0571000029"), []);
}

#[test]
fn a_number_in_adjacent_cells_is_one() {
    for (headings, cells) in [
        ("Prefix,No,Check", "978-0-571,00002,9"),
        ("Prefix,No,Check", "9780571,2,9"),
        ("A,B,C,D,E", "978,0,571,00002,9"),
    ] {
        let clues = clues(&format!("Title,{headings}\nTides,{cells}\n"));
        assert_eq!(clues, [Clue::Named(number(OURS))], "{cells}");
    }
}

#[test]
fn a_number_with_nothing_beside_it_is_only_listed() {
    let last = |row: &str| {
        let file = format!("ISBN,Title,Status,Publisher\n9780571000012,Tides,Out,Example\n{row}\n");
        clues(&file).pop().unwrap()
    };
    for row in ["9780571000029,,,", "9780571000029,,unassigned,Example", "9780571000029,-,n/a,"] {
        assert_eq!(last(row), Clue::Listed(number(OURS)), "{row}");
    }
    for row in ["9780571000029,Spare,,", "9780571000029,,used,", "9780571000029 (pbk),,,"] {
        assert_eq!(last(row), Clue::Named(number(OURS)), "{row}");
    }
}

#[test]
fn text_outside_a_pages_tables_and_in_a_key_is_swept() {
    let page = "<html><p>Also ISBN 978-0-571-00002-9</p><table><tr><th>Title<tr><td>Tides</table>";
    let json = r#"[{"title": "Tides", "links": {"9780571000029": true}}]"#;
    for file in [page, json] {
        assert_eq!(clues(file), [Clue::Named(number(OURS))], "{file}");
    }
}

#[test]
fn a_row_has_no_more_readings_than_the_limit_and_the_rest_is_a_doubt() {
    let meant = |item: u64| Number::from_body(number(OURS).scheme(), 978_057_100_000 + item * 97);
    let meant: Vec<_> = (1..300).filter_map(meant).collect();
    let cut: Vec<_> = meant.iter().map(|it| format!("ISBN {}", &it.compact()[..12])).collect();
    let clues = under("Notes", &cut.join("; "));
    let readings = |clue: &Clue| if let Clue::Unsure(all) = clue { all.len() } else { 0 };
    assert!((1..=MOST_READINGS).contains(&clues.iter().map(readings).sum()));
    assert!(meant.iter().all(|number| may_mean(&clues, *number)));
}

#[test]
fn the_end_of_a_number_is_read_with_the_prefix_before_it() {
    for file in [
        "ISBN,Title\n\"978-0-571-00001-2 (pb), -00002-9 (hb)\",Tides\n",
        "ISBN,Title\n978-0-571-00001-2 / 00002-9,Tides\n",
        "ISBN,Title,Notes\n978-0-571-00001-2,Tides,hardback is 571-00002-9\n",
        "ISBN,Title\n978-0-571-00001-2,Tides\n-00002-9,Salt\n",
        "ISBN,Title\n978-0-571-00001-2,Tides\n29,Salt\n",
        "Our prefix is 978-0-571,,\nTitle,No,Check digit\nTides,00001,2\nSalt,00002,9\n",
    ] {
        assert!(may_mean(&clues(file), number(OURS)), "{file}: {:?}", clues(file));
    }
    let once = clues("Title,Prefix,No,Check\nTides,978-0-571,00001,2\nSalt,,00002,9\n");
    assert_eq!(once.last(), Some(&Clue::Named(number(OURS))));
    assert_eq!(clues("ISBN,Title,Code\n978-0-9500000-1-5,Tides,00000\n").len(), 1);
    assert_eq!(clues("ISBN,Title,Pages\n978-0-571-00001-2 (29 pages),Tides,29\n").len(), 1);
}

/// How many of twenty numbers are only listed, when the first twelve have `first` beside them.
fn listed_beside(heading: &str, first: &str, rest: &str) -> usize {
    let row = |at: u64| {
        let number = Number::from_body(number(OURS).scheme(), 978_057_100_100 + at).unwrap();
        format!("{number},{}\n", if at < 12 { first } else { rest })
    };
    let file = format!("ISBN,{heading}\n{}", (0..20).map(row).collect::<String>());
    clues(&file).iter().filter(|clue| matches!(clue, Clue::Listed(_))).count()
}

#[test]
fn a_value_on_many_rows_is_about_the_list_unless_other_rows_do_without_it() {
    assert_eq!(listed_beside("Currency", "GBP", "GBP"), 20);
    assert_eq!(listed_beside("Notes", "printed 2009", ""), 8);
    assert_eq!(listed_beside("Job", "501", ""), 8);
    assert_eq!(listed_beside("Used?", "1", "0"), 8);
    assert_eq!(listed_beside("EAN", "9.78057E+12", "9.78057E+12"), 20);
    for spare in
        ["not yet used", "To be assigned", "nicht vergeben", "non attribué", "Assign Title"]
    {
        assert_eq!(listed_beside("Title", "Tides", spare), 8, "{spare}");
        assert_eq!(listed_beside("Notes", "", spare), 20, "{spare}");
    }
    assert_eq!(listed_beside("Status", "not free", ""), 8);
}
