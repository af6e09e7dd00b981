use bookland_formats::catalogue::ExportFormat;
use bookland_formats::input::Input;
use bookland_record::Lack;
use bookland_registry::{Actor, Export, Import, Reservation, Shortfall};

use crate::feed::{described, ours, paperback, product, published, verdicts};
use crate::press::{Press, book, number, refusal};

fn export(press: &Press, export: &Export) -> (Input, Vec<Shortfall>) {
    let (mut out, mut shortfalls) = (Vec::new(), Vec::new());
    press.registry.export(&press.actor, export, &mut out, |it| shortfalls.push(it)).unwrap();
    (Input::from_bytes("export", out).unwrap(), shortfalls)
}

/// The titles that an empty registry has after importing the export.
fn titles(press: &Press, filter: impl FnOnce(&mut Export)) -> Vec<String> {
    let (mut request, other) = (Export::new(ExportFormat::Onix30), Press::with_blocks(&[]));
    filter(&mut request);
    other.import_with(export(press, &request).0, &Import::default());
    other.search("")
}

#[test]
fn importing_any_export_of_a_register_changes_nothing_in_it() {
    let press = Press::with_blocks(&["978-0-571"]);
    press.assign(&book("Both Forms", &["hardback", "epub"])).unwrap();
    press.import(&[paperback(5, "Sparse")]);
    for &format in ExportFormat::ALL.iter().filter(|it| it.recipient().is_none()) {
        let lines = press.import_with(export(&press, &Export::new(format)).0, &Import::default());
        // The registration message has only a part of what a feed said, and replaces that.
        let fed = if format == ExportFormat::Registration { "updated" } else { "unchanged" };
        assert_eq!(verdicts(&lines), ["unchanged", "unchanged", fed], "{format}");
    }
}

#[test]
fn filters_pick_by_block_imprint_and_time_of_change() {
    let press = Press::with_blocks(&["978-0-571"]);
    let poems = described("Poems", "BC", "") + &published("Éditions Verte", "2020");
    let outside = product("03", Some(number("9789514596933")), &described("Bought In", "BB", ""));
    press.import(&[product("03", Some(ours(1)), &poems), outside]);
    press.import(&[paperback(2, "Later")]);
    let since = press.registry.entry(&press.actor, ours(2)).unwrap().changed_at;
    assert_eq!(titles(&press, |_| ()), ["Poems", "Later", "Bought In"]);
    assert_eq!(titles(&press, |it| it.block = "978-951-45".parse().ok()), ["Bought In"]);
    assert_eq!(titles(&press, |it| it.imprint = Some("editions verte".into())), ["Poems"]);
    assert_eq!(titles(&press, |it| it.changed_since = Some(since)), ["Later"]);
}

#[test]
fn a_void_number_is_left_out_of_a_full_export_and_deleted_in_a_delta() {
    for format in [ExportFormat::Onix31, ExportFormat::Marc21] {
        let (press, recipient) = (Press::with_blocks(&["978-0-571"]), Press::with_blocks(&[]));
        for each in [&press, &recipient] {
            each.import(&[paperback(1, "Kept"), paperback(2, "Struck Off")]);
        }
        press.registry.void(&press.actor, ours(2), "assigned in error").unwrap();
        assert_eq!(titles(&press, |_| ()), ["Kept"]);
        let mut delta = Export::new(format);
        delta.changed_since = Some(press.registry.entry(&press.actor, ours(2)).unwrap().changed_at);
        let lines = recipient.import_with(export(&press, &delta).0, &Import::default());
        assert_eq!(verdicts(&lines), ["withdrawn"]);
    }
}

#[test]
fn the_registration_profile_lists_what_falls_short() {
    let press = Press::with_blocks(&["978-0-571"]);
    press.next("Complete");
    press.import(&[product(
        "03",
        Some(ours(1)),
        &(described("Sparse", "BC", "") + &published("One", "2020")),
    )]);
    let mut reservation = Reservation::default();
    reservation.count = 1;
    press.registry.reserve(&press.actor, &reservation).unwrap();
    let (_, short) = export(&press, &Export::new(ExportFormat::Registration));
    assert_eq!(
        short.iter().map(|it| (it.id, it.left_out.is_some())).collect::<Vec<_>>(),
        [(ours(1), false), (ours(2), true)]
    );
    assert_eq!(short[0].missing, [Lack::Language, Lack::Publisher, Lack::Country]);
    assert_eq!(export(&press, &Export::new(ExportFormat::Onix30)).1, []);
}

#[test]
fn a_record_too_long_for_binary_marc_is_reported_and_the_rest_written() {
    let press = Press::with_blocks(&["978-0-571"]);
    let long = format!("<ProductFormDescription>{}</ProductFormDescription>", "ä".repeat(6000));
    press.import(&[
        product("03", Some(ours(1)), &described("Long", "BC", &long)),
        paperback(2, "Short"),
    ]);
    let (file, short) = export(&press, &Export::new(ExportFormat::Marc21));
    assert!(short[0].left_out.as_ref().unwrap().contains("9,999"));
    assert_eq!(press.import_with(file, &Import::default())[0].id, Some(ours(2)));
}

#[test]
fn a_visitor_gets_no_byte() {
    let (press, mut out) = (Press::with_blocks(&[]), Vec::new());
    let request = Export::new(ExportFormat::Csv);
    assert_eq!(
        refusal(press.registry.export(&Actor::visitor(), &request, &mut out, drop)),
        "sign-in-needed"
    );
    assert!(out.is_empty());
}
