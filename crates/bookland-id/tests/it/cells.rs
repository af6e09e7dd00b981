use bookland_id::{Diagnoser, Kind, NoteCode, Status, isbn};

fn column(kind: Kind) -> Diagnoser<'static> {
    Diagnoser::default().expecting(kind).in_table(true)
}

#[test]
fn zeros_are_put_back_only_where_a_spreadsheet_could_have_taken_them() {
    for (kind, text, id) in [
        (Kind::Isbn, "439023483", Some("9780439023481")),
        (Kind::Isbn, " 61120081.0", Some("9780061120084")),
        (Kind::Isbn, "7442912", Some("9780007442911")),
        (Kind::Issn, "3178471", Some("03178471")),
        (Kind::Gtin, "36000291452", Some("036000291452")),
        (Kind::Isbn, "['439023483']", Some("9780439023481")),
        (Kind::Isbn, "ISBN 439023483", Some("9780439023481")),
        (Kind::Isbn, "(OCoLC)439023483", None),
        (Kind::Isbn, "LCCN 61120081", None),
        (Kind::Isbn, "439023483 (pbk.)", Some("9780439023481")),
        (Kind::Isbn, "4.39023483E+08", Some("9780439023481")),
        (Kind::Isbn, "439023483 (OCLC)", None),
        (Kind::Isbn, "61120081 EUR", None),
        (Kind::Isbn, "61120081 €", None),
        (Kind::Isbn, "ISBN unknown, OCLC 439023483", None),
        (Kind::Isbn, "goodreads:439023483", None),
        (Kind::Isbn, "$61120081", None),
        (Kind::Isbn, "12/439023483", None),
        (Kind::Isbn, "439023484", None),
        (Kind::Isbn, "061120081", None),
        (Kind::Isbn, "80442957X", None),
        (Kind::Isbn, "439-02348-3", None),
    ] {
        let finding = column(kind).diagnose(text);
        assert_eq!(finding.id().map(|id| id.to_string()).as_deref(), id, "{text}");
        assert_eq!(
            finding.status(),
            if id.is_some() { Status::Repairable } else { Status::Invalid }
        );
    }
}

#[test]
fn a_word_anywhere_in_a_cell_keeps_its_short_numbers_from_being_mended() {
    for (cell, status) in [
        ("9780306406157 OCLC 439023483", Status::Invalid),
        ("9780306406157 (OCoLC)439023483", Status::Invalid),
        ("9780306406157; 61120081 EUR", Status::Invalid),
        ("OCLC 123456780; 439023483", Status::Invalid),
        ("9780306406157; 439023483", Status::Repairable),
        ("080442957X (hbk) and ISBN 439023483 (pbk)", Status::Repairable),
    ] {
        let last = column(Kind::Isbn).split(cell).last().unwrap();
        assert!(last.offset() > 0 && last.has(NoteCode::LostZeros), "{cell}: {last:?}");
        assert_eq!(last.status(), status, "{cell}");
    }
}

#[test]
fn another_kind_in_a_column_of_isbns_is_suspect() {
    for text in ["9790041811529", "4006381333931", "0317-8471", "9770317847001", "B0034OQ5GM"] {
        let finding = column(Kind::Isbn).diagnose(text);
        assert!(finding.status() == Status::Suspect && finding.has(NoteCode::WrongKind), "{text}");
    }
    assert_eq!(column(Kind::Gtin).diagnose("9770317847001").status(), Status::Valid);
}

#[test]
fn only_the_row_mends_a_rounded_number() {
    let mut finding = column(Kind::Isbn).diagnose("9.78006112008e+12");
    assert_eq!((finding.id(), finding.surviving_digits()), (None, Some(12)));
    assert!(!finding.confirm(isbn!("9780061120091")));
    assert!(finding.confirm(isbn!("0061120081")));
    assert_eq!(
        (finding.status(), finding.isbn()),
        (Status::Repairable, Some(isbn!("9780061120084")))
    );

    let mut rounded_up = column(Kind::Isbn).diagnose("9.78030640616E+12");
    assert!(rounded_up.confirm(isbn!("9780306406157")));
}

#[test]
fn a_row_that_disagrees_withdraws_a_repair() {
    let [mut sound, mut mended] =
        ["9780306406157", "439023483"].map(|text| column(Kind::Isbn).diagnose(text));
    sound.mark_duplicate(None, 2);
    assert_eq!(sound.status(), Status::Valid);
    for finding in [&mut sound, &mut mended] {
        finding.mark_row_mismatch(isbn!("080442957X"));
    }
    assert_eq!(
        (sound.status(), mended.status(), mended.id()),
        (Status::Suspect, Status::Invalid, None)
    );
}

#[test]
fn a_cell_is_split_between_its_identifiers() {
    let cells: [(&str, &[&str]); 9] = [
        (
            "9780306406157;9789295055124; 9780804429573",
            &["9780306406157", "9789295055124", "9780804429573"],
        ),
        ("0306406152 080442957X", &["0306406152", "080442957X"]),
        ("9793062797/9780306406157", &["9793062797", "9780306406157"]),
        ("0306406152 (v. 1; pbk), ISBN 080442957X", &["0306406152 (v. 1; pbk)", "ISBN 080442957X"]),
        ("9780306406157 51995\n9789295055124", &["9780306406157 51995", "9789295055124"]),
        ("123; 9780306406158 | 9789295055124", &["123", "9780306406158", "9789295055124"]),
        ("0264-2875 1750-0095", &["0264-2875", "1750-0095"]),
        ("10.1000/a;2-1,10.1000/b", &["10.1000/a;2-1", "10.1000/b"]),
        (" \u{a0}", &[]),
    ];
    for (cell, texts) in cells {
        let found: Vec<_> =
            Diagnoser::default().split(cell).map(|finding| finding.text()).collect();
        assert_eq!(found, texts);
    }
}

#[test]
fn an_overlong_number_is_one_value() {
    let digits = "1".repeat(100_000);
    assert_eq!(Diagnoser::default().split(&digits).count(), 1);
}

#[test]
fn a_later_label_may_have_marks_after_it() {
    let cell = "0306406152;SBN-13 \u{200f} : \u{200e} 978-0593422984";
    assert_eq!(Diagnoser::default().split(cell).filter_map(|found| found.isbn()).count(), 2);
}

#[test]
fn the_span_is_the_identifier_alone() {
    let cell =
        "=\"439023483\"; ISBN-10: 0‑306‑40615‑2 (pbk); 978030640615751995; 9.780306406157E12";
    let findings: Vec<_> = column(Kind::Isbn).split(cell).collect();
    let spans: Vec<_> = findings.iter().map(|finding| &finding.text()[finding.span()]).collect();
    assert_eq!(spans, ["439023483", "0‑306‑40615‑2", "9780306406157", "9.780306406157E12"]);
    assert_eq!(&findings[1].text()[findings[1].label_span().unwrap()], "ISBN-10");
}

#[test]
fn an_element_string_ends_before_a_qualifier_or_another_value() {
    for (own, sequel, qualifier, values) in [
        ("(01)09780306406157", " (alk. paper)", Some("alk. paper"), 1),
        ("(01)09780306406157", "(pbk)", Some("pbk"), 1),
        ("(01) 0 9780306 40615 7", " (1995)", Some("1995"), 1),
        ("(01)09780306406157 (17) 270101 (21) a(b;c", " pbk", Some("pbk"), 1),
        ("(01)09780306406157", "; (01)09780571089895", None, 2),
        ("(01)09780306406157(21)7", ",(01)09780571089895(21)8", None, 2),
    ] {
        let cell = format!("{own}{sequel}");
        let found: Vec<_> = Diagnoser::default().split(&cell).collect();
        assert_eq!((&cell[found[0].span()], found[0].qualifier()), (own, qualifier));
        assert_eq!(found.iter().filter(|one| one.id().is_some()).count(), values, "{cell}");
    }
}

#[test]
fn a_date_is_no_identifier_though_its_check_digit_holds() {
    assert_eq!(column(Kind::Issn).diagnose("2020-0102").status(), Status::Valid);
    for date in ["2020-01-02", "2020-01-02 10:00:00", "2020.01.02", "02-01-2020"] {
        let finding = column(Kind::Issn).diagnose(date);
        assert_eq!((finding.status(), finding.kind()), (Status::Invalid, None), "{date}");
    }
    assert_eq!(column(Kind::Isbn).diagnose("2020-01-02-X").kind(), Some(Kind::Isbn));
    assert_eq!(bookland_id::diagnose("978-0-306").kind(), Some(Kind::Isbn));
}

#[test]
fn full_stops_for_hyphens_are_not_marks_of_thousands() {
    // The first nine digits of the short ones would pass as an ISBN-10 that lost its zero.
    for (text, id) in [
        ("972.662.057.0", "9789726620570"),
        ("972.662.057 0", "9789726620570"),
        ("972.662.049.X", "9789726620495"),
        ("972.662.049-X", "9789726620495"),
        ("978.972.662.903.0", "9789726629030"),
    ] {
        let finding = column(Kind::Isbn).split(text).next().unwrap();
        assert_eq!(finding.status(), Status::Valid, "{text}");
        assert_eq!(finding.id().unwrap().to_string(), id);
    }
}

#[test]
fn the_slash_between_two_labels_does_not_part_values() {
    let cell = "ISBN/ISSN: 0306406152; ISBN/ISSN: 080442957X";
    let found: Vec<_> = column(Kind::Isbn).split(cell).map(|it| (it.text(), it.status())).collect();
    assert_eq!(
        found,
        [("ISBN/ISSN: 0306406152", Status::Valid), ("ISBN/ISSN: 080442957X", Status::Valid)]
    );
}
