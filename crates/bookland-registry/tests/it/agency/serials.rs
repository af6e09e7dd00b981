use bookland_id::Issn;
use bookland_record::Series;
use bookland_registry::agency::{
    Frequency, MoveIn, NewSerial, RangeChange, Serial, SerialDetails, SerialLink, SerialRelation,
    TakeOver,
};
use bookland_registry::{BlockChange, NewBlock, Paging, RegistrantId, Result};

use super::{Office, block, file};
use crate::press::{book, number, refusal};

const SEQUENCE: &str = "1670-4312..1670-4398";

fn serial(title: &str, media: &[&str]) -> NewSerial {
    let details = SerialDetails { title: title.into(), ..SerialDetails::default() };
    let media = media.iter().map(|medium| medium.parse().unwrap()).collect();
    NewSerial { details, media, ..NewSerial::default() }
}

fn add(office: &Office, to: RegistrantId, new: &NewSerial) -> Result<Serial> {
    office.registry.add_serial(&office.staff, to, new, None)
}

#[test]
fn a_serial_keeps_its_issns_until_its_title_changes_and_a_supplement_has_its_own() {
    let office = Office::with_ranges(&[SEQUENCE]);
    let (registry, staff, to) = (&office.registry, &office.staff, office.registrant("Harbour"));
    let main = add(&office, to, &serial("Tides", &["print"])).unwrap();
    let mut edit = main.edit();
    edit.details.publisher = "Lantern Books".into();
    edit.details.frequency = Some(Frequency::Monthly);
    let edited = registry.edit_serial(staff, main.issn_l, &edit).unwrap();
    assert_eq!((&edited.media, &*edited.details.publisher), (&main.media, "Lantern Books"));
    let mut edit = edited.edit();
    edit.details.title = "Currents".into();
    assert_eq!(refusal(registry.edit_serial(staff, main.issn_l, &edit)), "needs-new-issn");

    let link =
        SerialLink { relation: SerialRelation::SupplementTo, issn: main.issn_l, title: None };
    let extra = NewSerial { links: vec![link], ..serial("Tide Tables", &["print"]) };
    assert_eq!(add(&office, to, &extra).unwrap().media[0].display, "1670-4320");
    let backlinks = registry.serial(staff, main.issn_l).unwrap().backlinks;
    assert_eq!(backlinks[0].relation, SerialRelation::HasSupplement);
}

#[test]
fn an_issn_that_staff_link_to_is_never_issued() {
    let office = Office::with_ranges(&[SEQUENCE]);
    let to = office.registrant("Harbour");
    let link = |issn: &str| {
        let (relation, issn) = (SerialRelation::Continues, issn.parse().unwrap());
        vec![SerialLink { relation, issn, title: None }]
    };
    let new = NewSerial { links: link("1670-4312"), ..serial("Tides", &["print"]) };
    let tides = add(&office, to, &new).unwrap();
    assert_eq!(tides.media[0].display, "1670-4320");
    let mut edit = tides.edit();
    edit.links = link("1670-4339");
    office.registry.edit_serial(&office.staff, tides.issn_l, &edit).unwrap();
    assert_eq!(
        add(&office, to, &serial("Nets", &["print"])).unwrap().media[0].display,
        "1670-4347"
    );
}

#[test]
fn volumes_are_those_that_name_any_of_its_issns_page_by_page() {
    let office = Office::with_ranges(&[SEQUENCE, "978-951-8900"]);
    let to = office.registrant("Harbour");
    office.grant(to, 100).unwrap();
    let series = add(&office, to, &serial("Studies", &["print", "online"])).unwrap();
    let volume = |title: &str, issn: Option<Issn>| {
        let mut volume = book(title, &["hardback"]);
        volume.title.series = vec![Series { title: "Studies".into(), issn, ..Series::default() }];
        number(&office.assign(to, volume).unwrap()[0])
    };
    let [print, online] = [0, 1].map(|at| Some(series.media[at].issn));
    let expected = [volume("Nets", online), volume("Boats", print), volume("Ropes", online)];
    volume(&bookland_record::series_word(series.issn_l), None);
    let void = volume("Knots", print);
    office.registry.void(&office.staff, void, "in error").unwrap();

    let page = |after| {
        office.registry.volumes(&office.staff, series.issn_l, Paging { after, size: 2 }).unwrap()
    };
    let first = page(None);
    let second = page(first.next);
    let found: Vec<_> = first.items.iter().chain(&second.items).map(|entry| entry.id).collect();
    assert_eq!((&found[..], second.next), (&expected[..], None));
}

#[test]
fn a_void_issn_never_joins_a_serial() {
    let office = Office::with_ranges(&[SEQUENCE]);
    let to = office.registrant("Harbour");
    let mut bare = book("Tides", &["print"]);
    bare.block = Some(block(SEQUENCE));
    let issn = office.assign(to, bare).unwrap().remove(0);
    office.registry.void(&office.staff, number(&issn), "in error").unwrap();
    let known = NewSerial { issns: vec![issn.parse().unwrap()], ..serial("Tides", &["print"]) };
    assert_eq!(refusal(add(&office, to, &known)), "number-void");
}

#[test]
fn a_note_on_a_range_does_not_open_its_closed_sequence() {
    let office = Office::with_ranges(&[SEQUENCE]);
    let (registry, staff, to) = (&office.registry, &office.staff, office.registrant("Harbour"));
    let mut close = BlockChange::default();
    close.closed = Some(true);
    registry.change_block(staff, block(SEQUENCE), &close).unwrap();
    let note = RangeChange { note: Some("Ask first".into()), ..RangeChange::default() };
    registry.change_range(staff, block(SEQUENCE), &note).unwrap();
    assert_eq!(refusal(add(&office, to, &serial("Tides", &["print"]))), "no-issns");

    let used_through = "1670-4320".parse().ok();
    let reopen = RangeChange { used_through, closed: Some(false), note: None };
    registry.change_range(staff, block(SEQUENCE), &reopen).unwrap();
    assert_eq!(
        add(&office, to, &serial("Tides", &["print"])).unwrap().media[0].display,
        "1670-4339"
    );
    office.assert_whole();
}

#[test]
fn removing_an_unused_issn_range_leaves_the_registry_whole() {
    let office = Office::with_ranges(&["1670-0007..1670-9993"]);
    office.registry.remove_range(&office.staff, block("1670-0007")).unwrap();
    assert_eq!(office.registry.shared_blocks(&office.staff).unwrap(), []);
    office.assert_whole();
}

#[test]
fn a_serial_follows_the_blocks_of_its_issns_whole() {
    let office = Office::with_ranges(&[]);
    let (registry, staff) = (&office.registry, &office.staff);
    let (from, to) = (office.registrant("Alpha"), office.registrant("Omega"));
    let issns = ["1670-4312", "1670-4320"];
    let blocks = issns.map(block);
    for block in blocks {
        let mut new = NewBlock::new(block);
        new.registrant = Some(from);
        registry.add_block(staff, &new).unwrap();
    }
    let new = NewSerial {
        issns: issns.map(|it| it.parse().unwrap()).into(),
        ..serial("Tides", &["print", "online"])
    };
    let issn = registry.add_serial(staff, from, &new, None).unwrap().issn_l;
    let sell = |blocks: &[_]| {
        let reason = "sold".to_owned();
        registry.take_over(staff, &TakeOver { from, to, blocks: blocks.to_vec(), reason })
    };
    assert_eq!(refusal(sell(&blocks[..1])), "serial-split");
    sell(&blocks).unwrap();
    assert_eq!(registry.serial(staff, issn).unwrap().registrant, to);
    office.assert_whole();
}

fn moved_in(rows: &str) -> (Office, RegistrantId) {
    let office = Office::with_ranges(&[SEQUENCE]);
    let (to, files) = (office.registrant("Harbour"), vec![file("list.csv", rows)]);
    assert!(office.registry.move_in(&office.staff, files, &MoveIn::default()).unwrap().stored);
    (office, to)
}

#[test]
fn the_issn_of_a_moved_books_series_is_not_issued() {
    let (office, to) =
        moved_in("Publisher,Prefix,ISBN,ISSN\nHarbour,978-951-8901,9789518901047,1670-4312\n");
    let next = add(&office, to, &serial("Nets", &["print"])).unwrap();
    assert_eq!(next.media[0].display, "1670-4320");
}

#[test]
fn an_issn_l_without_a_row_of_its_own_stays_its_serials() {
    let (office, to) =
        moved_in("Publisher,ISSN,ISSN-L,Title,Format\nHarbour,1670-4312,1670-4320,Tides,online\n");
    let (link, online) = ("1670-4320".parse().unwrap(), "1670-4312".parse().unwrap());
    let next = add(&office, to, &serial("Nets", &["print"])).unwrap();
    assert_eq!(next.media[0].display, "1670-4339");
    let other = NewSerial { issns: vec![link], ..serial("Ropes", &["print"]) };
    assert_eq!(refusal(add(&office, to, &other)), "issn-links-another");
    let print = "print".parse().unwrap();
    let whole = office.registry.add_medium(&office.staff, online, print, Some(link), None).unwrap();
    assert_eq!((whole.issn_l, whole.media[1].issn), (link, link));
    office.assert_whole();
}
