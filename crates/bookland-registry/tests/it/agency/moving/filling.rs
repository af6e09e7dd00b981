//! A corrected file fills in what was missing, or says that it did not.

use bookland_id::Scheme;

use super::{agency, assert_one, codes, filled};
use crate::press::number;

const BLOCK: &str = "name,prefix\nHarbour,978-951-8901\n";

#[test]
fn a_registrants_blanks_are_filled_and_the_rest_stays() {
    let office = agency();
    office.moved(&["name,contact,email,street\nHarbour,Anna,none yet,1 Quay\n"]);
    let moved =
        office.moved(&["name,contact,email,address1,address2,city,country,business-id,imprint
Harbour,Anna,anna@example.org;office@example.org,1 Quay,Back door,Exampleton,SE,111,Gull
"]);
    assert_eq!((moved.registrants, filled(&moved), moved.warnings), (0, [1, 0, 0], vec![]));
    let details = office.all_registrants().remove(0).details;
    let contacts = details.contacts.iter().map(|it| (it.name.as_deref(), it.email.as_deref()));
    assert_eq!(
        contacts.collect::<Vec<_>>(),
        [(Some("Anna"), Some("anna@example.org")), (None, Some("office@example.org"))]
    );
    assert_eq!(details.address.lines(), ["1 Quay", "Back door", "Exampleton"]);
    assert_eq!((details.country, details.business_id.as_deref()), ("SE".parse().ok(), Some("111")));
    assert_eq!(details.imprints, ["Gull"]);

    let other =
        office.moved(&["name,email,status,kind\nHarbour,bo@example.org,ceased,intermediary\n"]);
    let fields: Vec<_> = other.warnings.iter().map(|it| it.field.as_deref().unwrap()).collect();
    assert_eq!((fields, filled(&other)), (vec!["email", "status", "kind"], [0; 3]));
    assert_eq!(office.all_registrants()[0].details, details);
}

#[test]
fn an_agencys_own_global_register_file_conflicts_with_nothing() {
    let office = agency();
    office.moved(&["name,former name,prefix,street,postcode,city,email
Harbour,Quay Press,978-951-8901,1 Quay,00100,Exampleton,a@example.org
"]);
    let address = office.all_registrants().remove(0).details.address;
    let moved = office.moved(&[&office.global_register(Scheme::Isbn)]);
    assert_eq!((moved.registrants, moved.warnings), (0, vec![]));
    assert_eq!(office.all_registrants()[0].details.address, address);
}

#[test]
fn a_block_gets_its_date_and_a_higher_mark() {
    let office = agency();
    office.moved(&[BLOCK]);
    let with = |rest: &str| {
        office.moved(&[&format!("name,prefix,given,used-through\nHarbour,978-951-8901,{rest}\n")])
    };
    assert_eq!(filled(&with("2019-05-02,")), [0, 1, 0]);
    assert_eq!(filled(&with(",9789518901047")), [0, 1, 0]);
    assert_eq!(with("2019,9789518901047").warnings, []);
    assert_one(&with("2020,").warnings, &["has “2019-05-02”, which was not changed to “2020”"]);
    assert_one(&with(",9789518901009").warnings, &["has “978-951-8901-04-7”, which was not"]);
}

#[test]
fn a_records_blanks_are_filled_and_the_rest_stays() {
    let office = agency();
    office.moved(&[BLOCK, "isbn,title\n9789518901047,Tides\n"]);
    let with = |rest: &str| {
        let heading = "isbn,subtitle,author,form,language,published,given";
        office.moved(&[&format!("{heading}\n9789518901047,{rest}\n")])
    };
    let record = || office.registry.entry(&office.staff, number("9789518901047")).unwrap().record;
    let moved = with("A Study,A. Writer,paperback,eng,2019-05,2019-01-02");
    assert_eq!((filled(&moved), moved.warnings), ([0, 0, 1], vec![]));
    let stored = record().unwrap();
    let (title, product) = (&stored.title, &stored.product);
    assert_eq!(
        [&title.subtitle, &title.byline(), product.form_word()],
        ["A Study", "A. Writer", "paperback"]
    );
    assert_eq!(
        (&title.languages[..], product.date),
        (&["eng".parse().unwrap()][..], "2019-05".parse().ok())
    );
    let history = office.registry.history(&office.staff, number("9789518901047")).unwrap();
    assert_eq!(
        history.iter().map(|it| it.action.as_str()).collect::<Vec<_>>(),
        ["entered", "edited"]
    );

    assert_eq!(with(",a writer,,,2019,2019").warnings, []);
    let other = with(",B. Writer,epub,fin,2020,2018");
    assert_eq!(codes(&other.warnings), [&["number-repeated"][..], &["not-changed"; 4]].concat());
    assert_eq!(record(), Some(stored));
}

#[test]
fn what_a_number_cannot_take_is_told() {
    let office = agency();
    office.moved(&[
        BLOCK,
        "isbn,title,void\n9789518901009,,yes\n9789518901016,Nets,yes\n9789518901047,,\n",
    ]);
    let moved = office.moved(&["isbn,title,author
9789518901009,Tides,
9789518901016,Nets,A. Writer
9789518901047,,A. Writer
"]);
    assert_eq!(
        (codes(&moved.warnings), filled(&moved)),
        (vec!["left-out", "not-filled-in", "left-out"], [0; 3])
    );
}

#[test]
fn another_issn_l_is_told() {
    let office = agency();
    office.moved(&["name,issn,title\nHarbour,0018-7984,Tides\n"]);
    let moved = office.moved(&["name,issn,issn-l\nHarbour,0018-7984,1670-4312\n"]);
    assert_one(&moved.warnings, &["“0018-7984”, which was not changed to “1670-4312”"]);
}
