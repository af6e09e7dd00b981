//! The desk's work: deciding and reminding in bulk, merging, and what follows a case or a sale.

use bookland_id::Scheme;
use bookland_record::{Form, Product, Title};
use bookland_registry::agency::{
    ApplicationState, Approval, CaseState, Details, Grant, Measure, NewRange, Policy, Resolution,
    StatisticsQuery, TakeOver, Verdict,
};
use bookland_registry::mail::NoticeKind;
use bookland_registry::{Actor, Assignment, NewBlock, Paging, RegistrantId};
use serde_json::json;

use super::{Office, a_block, block, details, holders, read, refused};

fn titled(title: &str, forms: &[Form]) -> Assignment {
    Assignment::new(
        Title { title: title.to_owned(), ..Title::default() },
        forms.iter().copied().map(Product::in_form).collect(),
    )
}

/// A registrant with a block and one number, whose record is incomplete.
fn publisher(office: &Office, details: &Details) -> (RegistrantId, String) {
    let id = office.registry.add_registrant(&office.staff, details, true).unwrap().id;
    office.grant(id, 10).unwrap();
    (id, office.assign(id, titled(&details.name, &[Form::EPUB])).unwrap().remove(0))
}

#[test]
fn one_application_that_is_refused_does_not_stop_the_others() {
    let office = Office::stocked();
    let ids = ["Alder", "Alder", "Birch"].map(|name| {
        (
            office.apply(&Actor::visitor(), details(name), a_block(1)).unwrap().application.id,
            Some(1),
        )
    });
    let tally = office
        .registry
        .decide_each(&office.staff, &ids, &Verdict::Approve(Approval::default()))
        .unwrap();
    assert_eq!(tally.done, ["1", "3"]);
    assert_eq!(tally.not_done[0].cause.code(), "likely-duplicate");
}

#[test]
fn a_reminder_has_a_link_leaves_a_new_block_alone_and_counts_only_with_an_address() {
    let office = Office::stocked();
    let [(alder, number), (birch, _)] =
        [details("Alder"), Details::named("Birch")].map(|it| publisher(&office, &it));
    let fresh = office.grant(alder, 100).unwrap();
    let tally = office.registry.remind_each(&office.staff, &[birch, alder]).unwrap();
    assert_eq!(
        (tally.done, tally.not_done[0].cause.code()),
        (vec![alder.to_string()], "no-address")
    );
    let body = office.last_notice(NoticeKind::MetadataOwed).body.unwrap();
    assert!(
        body.contains(&number)
            && body.contains("https://isbn.example.org/")
            && !body.contains(&fresh),
        "{body}"
    );
    let owing = office.registry.metadata_owed(&office.staff, Paging::default()).unwrap().items;
    assert_eq!(owing.iter().map(|it| it.reminded_at.is_some()).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_merge_moves_everything_tells_the_trade_nothing_and_publishes_no_home_address() {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    let home =
        read(json!({"name": "Ann", "kind": "self-publisher", "address": {"city": "Hometown"}}));
    let [(gone, _), (kept, _)] = [home, details("Ann Books")].map(|it| publisher(&office, &it));
    let owner = office.owner_of(gone).user().unwrap();
    assert_eq!(
        registry.merge_registrant(staff, gone, kept, true).unwrap(),
        registry.merge_registrant(staff, gone, kept, false).unwrap()
    );
    let public = registry.publisher(gone).unwrap();
    assert_eq!((public.id, public.prefixes.len(), public.address.city), (kept, 2, None));
    assert_eq!(registry.user(staff, owner).unwrap().registrant, Some(kept));
    assert_eq!(registry.changes(Paging::default()).unwrap().items, []);
    assert_eq!(refused(registry.merge_registrant(staff, kept, gone, false)), "registrant-merged");
    office.assert_whole();
}

#[test]
fn a_sold_prefix_keeps_its_seller_and_gets_none_of_the_buyers_earlier_names() {
    let office = Office::with_ranges(&["978-9979"]);
    let (registry, staff) = (&office.registry, &office.staff);
    let [(from, _), (to, _)] = ["Seller", "Early"].map(|name| publisher(&office, &details(name)));
    let rename = |name: &str| {
        registry
            .edit_registrant(
                staff,
                to,
                &Details { name: name.into(), ..registry.registrant(staff, to).unwrap().details },
                None,
            )
            .unwrap()
    };
    rename("Buyer");
    let open = office
        .apply(&office.owner_of(from), Details::default(), a_block(1))
        .unwrap()
        .application
        .id;
    registry
        .take_over(staff, &TakeOver { from, to, blocks: Vec::new(), reason: "Sold".into() })
        .unwrap();
    rename("Late");
    let sold = &registry.publisher(from).unwrap().taken_over_by[0];
    let rows = holders(&office.global_register(Scheme::Isbn))
        .into_iter()
        .filter(|it| it.contains(&sold.prefixes[0]));
    assert_eq!(
        rows.map(|it| it.replace(&sold.prefixes[0], "X")).collect::<Vec<_>>(),
        ["A P X Late", "I P X Buyer", "I P X Seller"]
    );
    assert_eq!(sold.id, to);
    assert_eq!(registry.application(staff, open).unwrap().state, ApplicationState::Withdrawn);
}

#[test]
fn a_number_that_stays_is_not_said_to_be_replaced() {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    let (alder, number) = publisher(&office, &details("Alder"));
    let other = office.assign(alder, titled("Other", &[Form::EPUB])).unwrap().remove(0);
    let serial = registry
        .add_serial(
            staff,
            alder,
            &read(json!({"details": {"title": "Tides"}, "media": ["print"]})),
            None,
        )
        .unwrap();
    let mut reservation = bookland_registry::Reservation::default();
    (reservation.count, reservation.registrant) = (1, Some(alder));
    let bare = registry.reserve(staff, &reservation).unwrap().entries[0].id;
    let case = registry
        .open_case(
            staff,
            &read(json!({"number": number, "kind": "duplicate", "description": "Two"})),
        )
        .unwrap()
        .id;
    let close = |replacement| {
        registry.close_case(
            staff,
            case,
            &Resolution { replacement, ..Resolution::new(CaseState::Corrected, "Done") },
            None,
        )
    };
    assert_eq!(
        [refused(close(Some(serial.issn_l.into()))), refused(close(Some(bare)))],
        ["bad-replacement"; 2]
    );
    close(other.parse().ok()).unwrap();
    let body = office.last_notice(NoticeKind::CaseClosed).body.unwrap();
    assert!(body.contains(&other) && !body.contains("instead"), "{body}");
    let change = registry.changes(Paging::default()).unwrap().items.remove(0);
    assert_eq!((change.replacement, change.other), (None, other.parse().ok()));
}

#[test]
fn serials_are_found_and_a_second_change_of_title_is_warned_of() {
    let office = Office::stocked();
    let (registry, staff, alder) = (&office.registry, &office.staff, office.registrant("Alder"));
    let issn = registry
        .add_serial(
            staff,
            alder,
            &read(json!({"details": {"title": "Tide Tables"}, "media": ["print", "online"]})),
            None,
        )
        .unwrap()
        .issn_l;
    let warnings = ["Currents", "Waves"].map(|title| {
        registry.continue_serial(staff, issn, title, None, None).unwrap().warnings.len()
    });
    assert_eq!(warnings, [0, 1]);
    let found =
        |query| registry.serials(staff, None, query, Paging::default()).unwrap().items.len();
    assert_eq!(["", "tide", &issn.hyphenated(), "alder", "nothing"].map(found), [3, 1, 1, 3, 0]);
}

#[test]
fn a_score_and_its_pdf_get_ismns_from_a_holder_of_both_kinds_of_block() {
    let office = Office::with_ranges(&["978-9979", "979-0-9001"]);
    let (alder, _) = publisher(&office, &details("Alder"));
    office
        .granted(&Grant {
            to: Some(alder),
            scheme: Some(Scheme::Ismn),
            size: Some(10),
            ..Grant::default()
        })
        .unwrap();
    for (title, forms) in
        [("Air", [Form::MUSIC[0], Form::PDF]), ("Jig", [Form::PDF, Form::MUSIC[0]])]
    {
        assert!(
            office
                .assign(alder, titled(title, &forms))
                .unwrap()
                .iter()
                .all(|it| it.starts_with("979-0-"))
        );
    }
}

#[test]
fn senseless_settings_and_periods_are_refused_and_an_early_block_is_counted() {
    let office = Office::with_ranges(&[]);
    let (registry, staff) = (&office.registry, &office.staff);
    assert_eq!(
        refused(
            registry.set_policy(staff, &Policy { first_block_size: 10_000, ..Policy::default() })
        ),
        "first-block-too-large"
    );
    assert_eq!(
        refused(
            registry.statistics(staff, read(json!({"from": "2027-02-01", "to": "2027-01-01"})))
        ),
        "period-reversed"
    );
    let mut early = NewBlock::new(block("978-9979-55"));
    early.registrant = Some(office.registrant("Alder"));
    registry.add_block(staff, &early).unwrap();
    let blocks = || {
        registry
            .statistics(staff, StatisticsQuery::default())
            .unwrap()
            .iter()
            .filter(|it| it.measure == Measure::BlocksBySize)
            .count()
    };
    assert_eq!(blocks(), 0);
    registry.add_range(staff, &NewRange::new(block("978-9979"))).unwrap();
    assert_eq!(blocks(), 1);
}
