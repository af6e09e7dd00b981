use bookland_record::{DateOrder, PartialDate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn read(text: &str, order: Option<DateOrder>) -> String {
    match PartialDate::parse_typed(text, order) {
        Ok(date) => date.to_string(),
        Err(error) if error.is_ambiguous() => "ambiguous".to_owned(),
        Err(_) => "bad".to_owned(),
    }
}

#[test]
fn dates_are_read_as_people_type_them() {
    let cases = [
        (
            "2027-03-25",
            "2027-03-25|20270325|2027/3/25|25.3.2027|3/25/2027|25 March 2027|March 25th, 2027|25-Mar-2027|\
            Thursday, 25 March 2027|25. maaliskuuta 2027|25 de marzo de 2027|2027年3月25日|2027-03-25T10:00:00Z|3/25/2027 12:00:00 AM",
        ),
        ("2027-03", "2027-03|202703|03/2027|2027/03|Mar 2027|März 2027|maaliskuu 2027|2027-03-00"),
        (
            "2027",
            "2027| 2027 |2027.0|©2027|[2027]|Spring 2027|Q1 2027|Frühjahr 2027|ca. 2027|２０２７",
        ),
        ("2027-04-04", "4/4/2027|4º de abril de 2027"),
        ("2027-11", "marraskuu 2027|Nov. 2027"),
        ("ambiguous", "03/04/2027|3.4.2027|25/03/27|Mar-27|201203|2010/11"),
        (
            "bad",
            "|soon|2027-02-30|31/04/2027|13/13/2027|46000|0999|-1750|2026-2027|jui 2027|Q5 2027",
        ),
        ("bad", "1900-01-00"),
    ];
    for (expected, texts) in cases {
        for text in texts.split('|') {
            assert_eq!(read(text, None), expected, "{text}");
        }
    }
}

#[test]
fn an_order_settles_figures_and_is_never_overruled() {
    assert_eq!(read("03/04/2027", Some(DateOrder::DayFirst)), "2027-04-03");
    assert_eq!(read("03/04/2027", Some(DateOrder::MonthFirst)), "2027-03-04");
    assert_eq!(read("25/03/2027", Some(DateOrder::MonthFirst)), "bad");
    assert_eq!(read("2027-03-04", Some(DateOrder::DayFirst)), "2027-03-04");
    let error = "03/04/2027".parse::<PartialDate>().unwrap_err().to_string();
    assert_eq!(error, "\"03/04/2027\" could be 3 April or 4 March; write 2027-04-03 or 2027-03-04");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2108), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_date_reads_back_from_both_its_forms(year in 1000..3000i16, month in 0..13i8, day in 0..29i8) {
        let month = Some(month).filter(|&month| month > 0);
        let date = PartialDate::new(year, month, month.and(Some(day)).filter(|&day| day > 0)).expect("a real date");
        prop_assert_eq!(date.to_string().parse(), Ok(date));
        prop_assert_eq!(PartialDate::parse_iso(&date.compact()), Ok(date));
    }

    #[test]
    fn whatever_is_read_from_any_text_is_in_the_calendar(text in "[0-9./:Tä年 -]{0,12}") {
        if let Ok(date) = text.parse::<PartialDate>() {
            prop_assert!(date.first_day() <= date.last_day());
        }
    }
}
