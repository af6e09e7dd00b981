use bookland_registry::agency::{CaseKind, CaseState, NewCase, Resolution, TakeOver};

use super::Office;
use crate::press::{book, number, refusal};

#[test]
fn two_reports_of_one_error_renumber_the_book_once() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    let to = office.registrant("Alpha");
    office.grant(to, 100).unwrap();
    let number = number(&office.assign(to, book("Example", &["paperback"])).unwrap()[0]);
    let (kind, description) = (CaseKind::Duplicate, "It is on two books".to_owned());
    let report = NewCase { number, kind, description, reporter: None, email: None };
    let void = Resolution { renumber: true, ..Resolution::new(CaseState::Voided, "So it is") };
    let settle = || {
        let id = office.registry.open_case(&office.staff, &report)?.id;
        office.registry.close_case(&office.staff, id, &void, None)
    };
    assert!(settle().unwrap().replacement.is_some());
    assert_eq!(refusal(settle()), "already-numbered");
}

#[test]
fn a_case_passes_to_the_buyer_with_its_number() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    let (from, to) = (office.registrant("Alpha"), office.registrant("Omega"));
    let blocks = vec![super::block(&office.grant(from, 100).unwrap())];
    let number = number(&office.assign(from, book("Example", &["paperback"])).unwrap()[0]);
    let (kind, description) = (CaseKind::Error, "The title is wrong".to_owned());
    let report = NewCase { number, kind, description, reporter: None, email: None };
    let id = office.registry.open_case(&office.staff, &report).unwrap().id;
    let sale = TakeOver { from, to, blocks, reason: "sold".to_owned() };
    office.registry.take_over(&office.staff, &sale).unwrap();
    assert_eq!(office.registry.case(&office.owner_of(to), id).unwrap().registrant, Some(to));
    assert_eq!(refusal(office.registry.case(&office.owner_of(from), id)), "no-case");
}
