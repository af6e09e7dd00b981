//! Prices, invoices and payment.

use bookland_record::Form;
use bookland_registry::agency::{
    Application, ApplicationState, Approval, InvoiceFilter, InvoiceNumber, InvoiceState, Payment,
    RegistrantFilter, Response, TableFormat, Wanted,
};
use bookland_registry::mail::NoticeKind;
use bookland_registry::{Actor, Paging, Result};
use serde_json::json;

use super::{Office, a_block, a_book, details, read, refused};

pub(super) fn name_prices(office: &Office, pay_first: bool) {
    let price =
        |quantity, amount| json!({"scheme": "isbn", "quantity": quantity, "amount": amount});
    let list = json!({
        "prices": [price(1, "45 EUR"), price(10, "95 EUR")], "tax_rate": "21", "first_invoice": 500, "pay_first": pay_first,
        "instructions": {"text": "By transfer", "translations": {"fi": "Tilisiirtona"}},
    });
    office.registry.set_price_list(&office.staff, &read(list)).unwrap();
}

fn approved(office: &Office, name: &str, wanted: Wanted) -> Result<Application> {
    let id = office.apply(&Actor::visitor(), details(name), wanted)?.application.id;
    office.approve(id, Approval::default())
}

fn number(application: &Application) -> InvoiceNumber {
    application.fee.as_ref().unwrap().invoice.unwrap()
}

#[test]
fn invoices_are_priced_by_quantity_and_numbered_without_gaps() {
    let office = Office::stocked();
    name_prices(&office, false);
    let block = approved(&office, "Alder", a_block(1)).unwrap();
    assert_eq!(refused(approved(&office, "Birch", a_block(15))), "no-price");
    let books =
        approved(&office, "=Cedar", a_book("Tides", &[Form::EPUB, Form::HARDBACK])).unwrap();
    assert_eq!(books.state, ApplicationState::Approved);
    let payment = Payment { paid_on: "2020-02-02".parse().ok(), reference: Some("77".into()) };
    for _ in 0..2 {
        assert_eq!(
            office.registry.pay_invoice(&office.staff, number(&books), &payment).unwrap().receipt,
            Some(1)
        );
    }
    assert_eq!(office.notices().iter().filter(|it| it.kind == NoticeKind::Receipt).count(), 1);
    assert_eq!(
        refused(office.registry.pay_invoice(&office.staff, number(&books), &Payment::default())),
        "invoice-not-due"
    );
    assert_eq!(
        refused(office.registry.set_fee_paid(&office.staff, block.id, "2999-01-01".parse().ok())),
        "paid-in-future"
    );

    let mut table = Vec::new();
    office
        .registry
        .write_invoices(&office.staff, InvoiceFilter::default(), TableFormat::Csv, &mut table)
        .unwrap();
    let table = String::from_utf8(table).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert!(
        rows[0].starts_with("500,") && rows[0].ends_with("ISBN,10,EUR,95,21,19.95,114.95"),
        "{table}"
    );
    assert!(
        rows[1].starts_with("501,") && rows[1].ends_with("ISBN,2,EUR,90,21,18.9,108.9"),
        "{table}"
    );
    assert!(rows[1].contains(",paid,2020-02-02,1,77,'=Cedar,"), "{table}");
}

#[test]
fn with_payment_first_nothing_is_given_until_it_comes_and_then_only_once() {
    let office = Office::stocked();
    name_prices(&office, true);
    let mut applicant = details("Alder");
    applicant.language = "fi".parse().ok();
    let id = office.apply(&Actor::visitor(), applicant, a_block(1)).unwrap().application.id;
    let waiting = office.approve(id, Approval::default()).unwrap();
    assert_eq!((waiting.state, &waiting.award), (ApplicationState::AwaitingPayment, &None));
    assert_eq!(
        office
            .registry
            .registrants(&office.staff, &RegistrantFilter::default(), Paging::default())
            .unwrap()
            .items,
        []
    );
    let invoice = office.last_notice(NoticeKind::Invoice);
    assert!(invoice.subject.starts_with("Lasku") && invoice.body.unwrap().contains("Tilisiirtona"));
    assert_eq!(refused(office.approve(id, Approval::default())), "awaits-payment");

    let pay = || {
        office.registry.pay_invoice(&office.staff, number(&waiting), &Payment::default()).unwrap()
    };
    let holder = pay().registrant;
    office.registry.set_fee_paid(&office.staff, id, None).unwrap();
    assert_eq!(pay().receipt, Some(1));
    assert_eq!(
        office.registry.blocks(&office.staff, holder, Paging::default()).unwrap().items.len(),
        1
    );
    office.assert_whole();
}

#[test]
fn an_invoice_that_is_no_longer_wanted_is_cancelled_and_keeps_its_number() {
    let office = Office::stocked();
    name_prices(&office, true);
    let [left, waived] =
        ["Alder", "Birch"].map(|name| approved(&office, name, a_block(1)).unwrap());
    office.registry.respond(&office.staff, left.id, &Response::Withdraw { message: None }).unwrap();
    assert_eq!(
        office.registry.invoice(&office.staff, number(&left)).unwrap().state,
        InvoiceState::Cancelled
    );
    assert_eq!(
        refused(office.registry.pay_invoice(&office.staff, number(&left), &Payment::default())),
        "invoice-not-due"
    );
    office.registry.cancel_invoice(&office.staff, number(&waived), "A school").unwrap();
    let states = [NoticeKind::Invoice, NoticeKind::InvoiceCancelled]
        .map(|kind| office.last_notice(kind).state.as_str());
    assert_eq!(states, ["cancelled", "waiting"]);
    let free = office
        .approve(waived.id, Approval { fee: "0 EUR".parse().ok(), ..Approval::default() })
        .unwrap();
    assert!(free.award.is_some() && free.fee.is_none());
    assert_eq!(number(&approved(&office, "Cedar", a_block(1)).unwrap()).to_string(), "502");
}
