//! What the bars carry: numbers, prices and issues.

use bookland_barcode::{Currency, Error, Frequency, Issue, Price, Symbol};
use bookland_id::Ranges;

fn symbol(text: &str) -> Symbol {
    text.parse().expect("a sound number")
}

#[test]
fn each_kind_of_number_gets_its_digits_and_caption() {
    for (text, digits, caption) in [
        ("0-571-24232-4", "9780571242320", Some("ISBN 978-0-571-24232-0")),
        ("ISBN 978-05-7124-232-0", "9780571242320", Some("ISBN 978-0-571-24232-0")),
        ("M-2306-7118-7", "9790230671187", Some("ISMN 979-0-2306-7118-7")),
        ("0018-7984", "9770018798008", Some("ISSN 0018-7984")),
        ("2434-561X", "9772434561006", Some("ISSN 2434-561X")),
        ("9770317847032", "9770317847032", Some("ISSN 0317-8471")),
        ("4006381333931", "4006381333931", None),
    ] {
        assert_eq!(symbol(text).gtin().to_string(), digits);
        assert_eq!(symbol(text).caption(Ranges::BUNDLED).as_deref(), caption);
    }
}

#[test]
fn a_bad_number_is_refused_even_when_it_could_be_mended() {
    for text in
        ["978-951-45-9999-5", "978-9979-70-148-X", "978057124232", "036000291452", "", "10.1000/1"]
    {
        assert!(text.parse::<Symbol>().is_err(), "{text}");
    }
}

#[test]
fn an_addon_written_with_the_number_is_kept_and_cannot_be_replaced() {
    let priced = symbol("9780571242320+51995");
    assert_eq!(priced.addon().unwrap().to_string(), "51995");
    assert!(matches!(priced.with_addon("90000".parse().unwrap()), Err(Error::TwoAddons { .. })));
}

#[test]
fn prices_have_their_addons() {
    for (text, digits) in [
        ("19.95USD", "51995"),
        ("usd 0.01", "50001"),
        ("US$99.98", "59998"),
        ("100USD", "10000"),
        ("499.99USD", "49999"),
        ("24,9 CAD", "62490"),
        ("£7.99", "00799"),
        ("99.99GBP", "09999"),
        ("none", "90000"),
    ] {
        assert_eq!(text.parse::<Price>().unwrap().addon().to_string(), digits, "{text}");
    }
    assert_eq!(Price::parse_in("$5", Currency::Cad).unwrap().addon().to_string(), "60500");
}

#[test]
fn impossible_and_ambiguous_prices_are_refused() {
    for text in [
        "19.95",
        "$19.95",
        "19.95EUR",
        "99.99USD",
        "500USD",
        "100CAD",
        "100GBP",
        "0USD",
        "-5USD",
        "19.955USD",
        "1,995USD",
        "1e1USD",
        "USD",
        ".USD",
        "99999999999999999999USD",
        "٥USD",
    ] {
        assert!(matches!(text.parse::<Price>(), Err(Error::Price { .. })), "{text}");
    }
    assert!(Price::parse_in("$5", Currency::Gbp).is_err());
    let price = "5USD".parse().unwrap();
    assert_eq!(symbol("0018-7984").with_price(price).unwrap_err(), Error::PriceOnSerial);
}

#[test]
fn issues_have_their_variant_digits_and_addons() {
    use Frequency::{Annual, Daily, Fortnightly, Monthly, Other, Quarterly, Seasonal, Weekly};
    for (frequency, date, variant, addon) in [
        (Daily, "2026-06-15", 1, "25"),
        (Daily, "2027-01-03", 7, "53"),
        (Weekly, "2025-12-29", 0, "01"),
        (Fortnightly, "2026-02-02", 0, "06"),
        (Monthly, "2026-12-01", 0, "12"),
        (Quarterly, "2026-06", 0, "06"),
        (Seasonal, "2026-spring", 0, "61"),
        (Seasonal, "2029 Fall", 0, "93"),
        (Seasonal, "2030-12", 0, "04"),
        (Annual, "2026", 0, "65"),
        (Other, "7", 0, "07"),
    ] {
        let issue = symbol("0018-7984").with_issue(Issue::new(frequency, date).unwrap()).unwrap();
        assert_eq!(issue.gtin().issn().unwrap().1, variant, "{frequency} {date}");
        assert_eq!(issue.addon().unwrap().to_string(), addon, "{frequency} {date}");
    }
    for (frequency, date) in [
        (Weekly, "2026-06"),
        (Daily, "2026-02-30"),
        (Monthly, "2026-13"),
        (Annual, "26"),
        (Other, "100"),
    ] {
        assert!(Issue::new(frequency, date).is_err(), "{frequency} {date}");
    }
}

#[test]
fn variant_digits_belong_to_serials_and_are_set_once() {
    let monday = Issue::new(Frequency::Daily, "2026-06-15").unwrap();
    let daily = symbol("0018-7984").with_issue(monday).unwrap();
    assert_eq!(daily.with_variant(2).unwrap_err(), Error::TwoVariants { first: 1, second: 2 });
    assert_eq!(symbol("0571242324").with_issue(monday).unwrap_err(), Error::NotASerial);
    assert!(symbol("0018-7984").with_variant(100).is_err());
}
