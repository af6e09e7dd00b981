use bookland_registry::Import;
use bookland_registry::agency::TakeOver;

use super::{Office, block, file};
use crate::press::refusal;

#[test]
fn an_import_stops_when_its_block_is_taken_over() {
    let office = Office::with_ranges(&["978-951-20..978-951-54"]);
    let (from, to) = (office.registrant("Alpha"), office.registrant("Omega"));
    let prefix = block(&office.grant(from, 10_000).unwrap());
    // More than one batch.
    let rows: Vec<_> = prefix.into_iter().take(2001).map(|it| format!("{it},Book {it}")).collect();
    let input = file("books.csv", &format!("isbn,title\n{}", rows.join("\n")));
    let mut import = Import::default();
    import.registrant = Some(from);
    let mut sale = Some(TakeOver { from, to, blocks: vec![prefix], reason: "sold".to_owned() });
    let imported = office.registry.import(&office.staff, input, &import, |_| {
        if let Some(sale) = sale.take() {
            office.registry.take_over(&office.staff, &sale).unwrap();
        }
    });
    assert_eq!(refusal(imported), "block-passed-on");
    office.assert_whole();
}
