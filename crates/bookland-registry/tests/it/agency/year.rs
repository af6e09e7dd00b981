use bookland_formats::marc;
use bookland_id::Scheme;
use bookland_record::Series;
use bookland_registry::agency::{
    ApplicationKind, Approval, CaseKind, CaseState, Details, FeedKind, Grant, Measure, NewCase,
    NewSerial, RegistrantKind, Resolution, SerialDetails, SerialRelation, StatisticsQuery,
    TakeOver, Wanted,
};
use bookland_registry::{Actor, Paging, RegistrantId, RegistrantStatus};

use super::{Office, a_block, block, details, holders};
use crate::press::{book, number, refusal};

#[test]
fn an_agency_goes_through_a_year() {
    let ranges = ["978-951-8900..978-951-9499", "978-951-95000..978-951-95099"];
    let office = Office::with_ranges(
        &[&ranges[..], &["979-0-9001000..979-0-9001099", "1670-4312..1670-4398"]].concat(),
    );
    let shared = Grant { shared: true, size: Some(100), ..Grant::default() };
    assert_eq!(office.granted(&shared).unwrap(), "978-951-8900");

    let harbour = a_publisher_outgrows_its_first_block(&office);
    a_self_publisher_gets_single_numbers(&office);
    let lantern = office.registrant("Lantern Books");
    it_is_taken_over(&office, harbour, lantern);
    an_error_is_struck_off(&office);
    a_serial_appears_in_two_media(&office, lantern);
    a_score_appears_with_its_parts(&office, lantern);

    let notices = office.notices();
    let count = |kind: &str| notices.iter().filter(|it| it.kind.as_str() == kind).count();
    let kinds =
        ["application-received", "application-approved", "block-transferred", "case-closed"];
    assert_eq!(kinds.map(count), [3, 3, 2, 2]);
    assert_eq!(["block-granted", "numbers-assigned"].map(count), [1, 14]);
    let approved = notices.iter().find(|it| it.kind.as_str() == "application-approved").unwrap();
    assert_eq!(approved.to.as_deref(), Some("harbourpress@example.org"));
    assert!(approved.body.as_ref().unwrap().contains("ISBN 978-951-95000 (10 numbers)"));

    let expected = [
        "A T 978-951-8900 Example Agency",
        "A A 978-951-8900-00-2 Example Writer",
        "A A 978-951-8900-01-9 Example Writer",
        "A P 978-951-8901 Lantern Books",
        "I P 978-951-8901 Harbour Press",
        "A P 978-951-95000 Lantern Books",
        "I P 978-951-95000 Harbour Press",
    ];
    assert_eq!(holders(&office.global_register(Scheme::Isbn)), expected);
    let music = office.global_register(Scheme::Ismn);
    assert!(music.contains("Registrant_Prefix_Or_ISMN"));
    assert_eq!(holders(&music), ["A P 979-0-9001000 Lantern Books"]);

    let statistics = office.registry.statistics(&office.staff, StatisticsQuery::default()).unwrap();
    let total = |measure, value: &str| -> u64 {
        let rows =
            statistics.iter().filter(|it| it.scheme == Scheme::Isbn && it.measure == measure);
        rows.filter(|it| it.value == value).map(|it| it.count).sum()
    };
    assert_eq!(total(Measure::BlocksBySize, "100"), 2);
    assert_eq!(total(Measure::NumbersByState, "void"), 1);
    assert_eq!(total(Measure::NumbersByForm, "epub"), 1);
    assert_eq!(total(Measure::NumbersByLanguage, "eng"), 13);
    office.assert_whole();
}

fn a_publisher_outgrows_its_first_block(office: &Office) -> RegistrantId {
    let receipt = office.apply(&Actor::visitor(), details("Harbour Press"), a_block(2)).unwrap();
    office.approve(receipt.application.id, Approval::default()).unwrap();
    let harbour = office.registry.follow_application(&receipt.secret).unwrap().registrant.unwrap();
    let owner = office.owner_of(harbour);
    let further = office.apply(&owner, Details::default(), a_block(20)).unwrap().application;
    assert_eq!(further.kind, ApplicationKind::FurtherBlock);
    assert_eq!(refusal(office.approve(further.id, Approval::default())), "against-policy");
    for volume in 0..10 {
        office.registry.assign(&owner, &book(&format!("Tides {volume}"), &["paperback"])).unwrap();
    }
    assert_eq!(refusal(office.assign(harbour, book("More", &["paperback"]))), "block-empty");
    let dossier = office.registry.dossier(&office.staff, further.id).unwrap();
    assert_eq!((dossier.suggested_size, dossier.objections.len()), (Some(100), 0));
    let award = office.approve(further.id, Approval::default()).unwrap().award.unwrap();
    assert_eq!(award.block, Some(block("978-951-8901")));
    harbour
}

fn a_self_publisher_gets_single_numbers(office: &Office) {
    let writer = Details { kind: RegistrantKind::SelfPublisher, ..details("Example Writer") };
    let book = book("My Island", &["paperback", "epub"]);
    let wanted = Wanted::Numbers {
        embargoed: false,
        scheme: Scheme::Isbn,
        title: book.title.into(),
        products: book.products,
    };
    let id = office.apply(&Actor::visitor(), writer, wanted).unwrap().application.id;
    let award = office.approve(id, Approval::default()).unwrap().award.unwrap();
    assert_eq!(
        award.lines,
        ["ISBN 978-951-8900-00-2 (Paperback)", "ISBN 978-951-8900-01-9 (EPUB)"]
    );
}

fn it_is_taken_over(office: &Office, from: RegistrantId, to: RegistrantId) {
    let (registry, staff) = (&office.registry, &office.staff);
    let whole = TakeOver { from, to, blocks: Vec::new(), reason: "Bought".into() };
    let half = TakeOver { blocks: vec![block("978-951-8901-5")], ..whole.clone() };
    assert_eq!(refusal(registry.take_over(staff, &half)), "block-split");
    let buyer = office.owner_of(to);
    assert_eq!(refusal(registry.take_over(&buyer, &whole)), "forbidden");
    let found_by = |actor: &Actor| {
        let mut filter = bookland_registry::Filter::default();
        filter.query =
            registry.entry(staff, block("978-951-95000").first()).unwrap().title.unwrap();
        registry.list(actor, &filter, Default::default()).unwrap().items.len()
    };
    assert_eq!(found_by(&buyer), 0);
    assert_eq!(registry.take_over(staff, &whole).unwrap().blocks.len(), 2);
    assert!(found_by(&buyer) > 0);
    assert_eq!(registry.registrant(staff, from).unwrap().status, RegistrantStatus::Ceased);
    let first = block("978-951-95000").first();
    assert_eq!(registry.history(&buyer, first).unwrap()[0].registrant, Some(from));
    assert_eq!(registry.block_history(&buyer, block("978-951-8901")).unwrap().len(), 2);
}

fn an_error_is_struck_off(office: &Office) {
    let wrong = block("978-951-95000").first();
    let (description, email) = ("It is on two books".into(), Some("shop@example.org".into()));
    let report =
        NewCase { number: wrong, kind: CaseKind::Duplicate, description, reporter: None, email };
    let id = office.registry.open_case(&Actor::visitor(), &report).unwrap().id;
    let void = Resolution { renumber: true, ..Resolution::new(CaseState::Voided, "So it is") };
    let key = "settle".parse().unwrap();
    let settle = || office.registry.close_case(&office.staff, id, &void, Some(&key)).unwrap();
    let replacement = settle().replacement;
    assert_eq!(settle().replacement, replacement);
    assert_eq!(replacement, Some(block("978-951-8901").first()));
    assert_eq!(refusal(office.registry.close_case(&office.staff, id, &void, None)), "case-closed");
    let feed = office.registry.changes(Paging::default()).unwrap().items;
    let changes: Vec<_> = feed.iter().map(|item| item.change).collect();
    assert_eq!(changes, [FeedKind::Transferred, FeedKind::Transferred, FeedKind::Voided]);
    assert_eq!((feed[2].number, feed[2].replacement), (Some(wrong), replacement));
}

fn a_serial_appears_in_two_media(office: &Office, to: RegistrantId) {
    let (registry, staff) = (&office.registry, &office.staff);
    let details = SerialDetails { title: "Harbour Studies".into(), ..SerialDetails::default() };
    let media = ["print", "online"].map(|it| it.parse().unwrap()).to_vec();
    let new = NewSerial { details, media, ..NewSerial::default() };
    let serial = registry.add_serial(staff, to, &new, None).unwrap();
    let issns: Vec<_> = serial.media.iter().map(|medium| medium.display.as_str()).collect();
    assert_eq!((issns, serial.issn_l), (vec!["1670-4312", "1670-4320"], serial.media[0].issn));

    let mut volume = book("Nets", &["hardback"]);
    volume.title.series = vec![Series {
        title: "Harbour Studies".into(),
        number: "1".into(),
        issn: Some(serial.issn_l),
    }];
    let isbn = office.assign(to, volume).unwrap().remove(0);
    let volumes = registry.volumes(staff, serial.media[1].issn, Paging::default()).unwrap().items;
    assert_eq!(volumes.iter().map(|it| it.id).collect::<Vec<_>>(), [number(&isbn)]);

    let mut edit = serial.edit();
    edit.details.title = "Port Studies".into();
    assert_eq!(refusal(registry.edit_serial(staff, serial.issn_l, &edit)), "needs-new-issn");
    let key = "retitle".parse().unwrap();
    let retitle =
        || registry.continue_serial(staff, serial.issn_l, "Port Studies", None, Some(&key));
    let later = retitle().unwrap();
    assert_eq!(retitle().unwrap().issn_l, later.issn_l);
    let link = &registry.serial(staff, serial.issn_l).unwrap().backlinks[0];
    assert_eq!((link.relation, link.issn), (SerialRelation::ContinuedBy, later.issn_l));

    let mut out = Vec::new();
    assert_eq!(registry.write_serials(staff, None, marc::Writer::xml(&mut out)).unwrap(), 4);
    let records = String::from_utf8(out).unwrap();
    assert_eq!(records.matches("<subfield code=\"l\">1670-4312<").count(), 2);
}

fn a_score_appears_with_its_parts(office: &Office, to: RegistrantId) {
    let grant = Grant { to: Some(to), scheme: Some(Scheme::Ismn), ..Grant::default() };
    assert_eq!(office.granted(&grant).unwrap(), "979-0-9001000");
    let mut duo = book("Duo", &["score", "part", "part", "score-and-parts"]);
    duo.products[1].description = "violin".into();
    duo.products[2].description = "cello".into();
    let ismns: Vec<_> = office.assign(to, duo).unwrap().iter().map(|it| number(it)).collect();
    let product = |it| office.registry.entry(&office.staff, it).unwrap().record.unwrap().product;
    assert_eq!(product(ismns[3]).other_numbers().collect::<Vec<_>>(), ismns[..3]);
    assert_eq!(product(ismns[2]).parent(), Some(ismns[3]));
}
