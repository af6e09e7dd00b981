//! The privacy notice, export, erasure and expiry.

use std::fs;
use std::io::Read;

use bookland_record::Form;
use bookland_registry::agency::{
    Amendment, ApplicationForm, Approval, Details, Packing, Pass, Payment, Privacy, Receipt,
    Response, Verdict,
};
use bookland_registry::{Actor, Location, Paging, RegistrantId, all_pages};
use serde_json::{Value, json};

use super::{Office, a_book, details, documents, fees, read, refused};

/// Each stands for one thing that an erasure must remove.
const TRACES: [&str; 10] = [
    "hush.mail@",
    "hush.later@",
    "555 0199",
    "Hushlane 7",
    "Hushton",
    "Hush Contact",
    "hush-passport",
    "hush remark",
    "HUSH-TAX-1",
    "Hush Diary",
];

fn applied(office: &Office, title: &str) -> Receipt {
    let applicant: Details = read(json!({
        "name": "Ann Writer", "kind": "self-publisher", "business_id": "HUSH-TAX-1",
        "contacts": [{"name": "Hush Contact", "email": "hush.mail@example.org", "phone": "555 0199"}],
        "address": {"street": ["Hushlane 7"], "city": "Hushton"},
    }));
    let mut form = ApplicationForm::new(applicant, a_book(title, &[Form::EPUB]));
    (form.message, form.accepts_privacy) = (Some("A hush remark".into()), Some(1));
    let receipt = office.registry.apply(&Actor::visitor(), &form, None).unwrap();
    let scan = format!("%PDF-1.4 {}", "hush-passport ".repeat(3000));
    office
        .registry
        .attach(
            Pass::Link(&receipt.secret),
            &"identity".parse().unwrap(),
            "hush-passport.pdf",
            scan.as_bytes(),
        )
        .unwrap();
    receipt
}

/// Someone who was rejected once, then paid for a number, moved, was merged and reported a fault.
fn with_a_past() -> (Office, RegistrantId) {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    documents::ask_for_papers(&office);
    fees::name_prices(&office, false);
    registry.set_privacy(staff, &read(json!({"notice": {"text": "We keep it."}}))).unwrap();
    let rejected = applied(&office, "Hush Diary").application.id;
    registry
        .decide(staff, rejected, &Verdict::Reject { reason: "Call 555 0199".into() }.into())
        .unwrap();
    let granted =
        office.approve(applied(&office, "Open Tides").application.id, Approval::default()).unwrap();
    let (first, number) = (granted.registrant.unwrap(), granted.award.unwrap().numbers[0]);
    registry
        .pay_invoice(staff, granted.fee.unwrap().invoice.unwrap(), &Payment::default())
        .unwrap();

    let user = registry.user_with_email(staff, "hush.mail@example.org").unwrap();
    let session = registry
        .use_link(&registry.renew_link(staff, user.id).unwrap().secret, "a long enough passphrase")
        .unwrap();
    let own = registry.session_holder(&session).unwrap().unwrap().0;
    let moved =
        read(json!({"name": "Ann Writer", "contacts": [{"email": "hush.later@example.org"}]}));
    registry.edit_registrant(&own, first, &moved, None).unwrap();
    registry.open_case(&own, &read(json!({"number": number, "kind": "error", "description": "Write to HUSH.LATER@example.org."}))).unwrap();
    let id = registry.add_registrant(staff, &Details::named("A. Writer"), true).unwrap().id;
    registry.merge_registrant(staff, first, id, false).unwrap();
    let other = office.apply(staff, details("Bystander"), a_book("Other", &[Form::EPUB])).unwrap();
    registry
        .respond_by_link(
            &other.secret,
            &Response::Remark { message: "My neighbour lives at Hushlane 7.".into() },
        )
        .unwrap();
    (office, id)
}

/// The traces in a backup and, on SQLite, in any byte of the database's files.
fn traces(office: &Office) -> Vec<&'static str> {
    let (mut backup, mut bytes) = (Vec::new(), Vec::new());
    office.registry.backup(&office.staff, &mut backup).unwrap();
    flate2::read::GzDecoder::new(&backup[..]).read_to_end(&mut bytes).unwrap();
    if let Location::File(path) = office.registry.location() {
        fs::read_dir(path.parent().unwrap())
            .unwrap()
            .for_each(|file| bytes.extend(fs::read(file.unwrap().path()).unwrap()));
    }
    let text = String::from_utf8_lossy(&bytes).to_lowercase();
    TRACES.into_iter().filter(|trace| text.contains(&trace.to_lowercase())).collect()
}

#[test]
fn an_erasure_leaves_no_trace_and_keeps_the_numbers_and_every_event() {
    let (office, id) = with_a_past();
    let (registry, staff) = (&office.registry, &office.staff);
    let events = || {
        all_pages(|paging| registry.events(staff, None, paging))
            .map(|it| it.map(|it| (it.id, it.at, it.action, it.subject)).unwrap())
            .collect::<Vec<_>>()
    };
    let before = events();
    let preview = registry.erase_registrant(staff, id, "", false).unwrap();
    assert_eq!((preview.applications, preview.documents, preview.accounts), (2, 2, 1));
    assert_eq!(traces(&office), TRACES);

    registry.erase_registrant(staff, id, "Asked by hush.mail@example.org", true).unwrap();
    assert_eq!(traces(&office), [""; 0]);
    assert_eq!(events()[1..], before);
    assert_eq!(
        registry.public_entries("open tides", Some(id), Paging::default()).unwrap().items.len(),
        1
    );
    assert!(office.notices().iter().any(|it| it.to.as_deref() == Some("bystander@example.org")));
    office.assert_whole();
    assert!(office.scratch.tamper("UPDATE events SET actor = 'nobody'").is_err());
}

#[test]
fn an_export_has_all_of_it_and_nothing_of_others() {
    let (office, id) = with_a_past();
    let mut out = Vec::new();
    office.registry.export_registrant(&office.staff, id, Packing::Json, &mut out).unwrap();
    let (all, text): (Value, _) =
        (serde_json::from_slice(&out).unwrap(), String::from_utf8(out).unwrap());
    assert_eq!(TRACES.iter().find(|it| !text.contains(*it)), None);
    assert!(!text.contains("Bystander"));
    let lists = [
        "applications",
        "documents",
        "invoices",
        "accounts",
        "cases",
        "numbers",
        "merged_entries",
        "privacy_notices",
    ];
    assert_eq!(lists.map(|name| all[name].as_array().unwrap().len()), [2, 2, 1, 1, 1, 1, 1, 1]);

    let mut zipped = Vec::new();
    office.registry.export_registrant(&office.staff, id, Packing::Zip, &mut zipped).unwrap();
    let (mut archive, mut scan) =
        (zip::ZipArchive::new(std::io::Cursor::new(zipped)).unwrap(), String::new());
    archive.by_name("documents/1-hush-passport.pdf").unwrap().read_to_string(&mut scan).unwrap();
    assert!(scan.starts_with("%PDF-1.4 hush"));
}

#[test]
fn an_address_that_another_registrant_has_too_stays_with_that_one() {
    let office = Office::stocked();
    let agent = |name| {
        office
            .registry
            .add_registrant(&office.staff, &Details { name, ..details("Agent") }, true)
            .unwrap()
            .id
    };
    let [leaving, staying] = ["Alder", "Birch"].map(|name| agent(name.to_owned()));
    office.grant(staying, 10).unwrap();
    office.registry.erase_registrant(&office.staff, leaving, "Asked", true).unwrap();
    let email = |id| {
        office.registry.registrant(&office.staff, id).unwrap().details.email().map(str::to_owned)
    };
    assert_eq!(
        [email(leaving), email(staying), office.notices().pop().unwrap().to].map(|it| it.is_some()),
        [false, true, true]
    );
}

#[test]
fn only_the_present_edition_of_the_notice_can_be_accepted() {
    let office = Office::stocked();
    let write = |text, version| {
        office
            .registry
            .set_privacy(
                &office.staff,
                &read(json!({"notice": {"text": text}, "version": version})),
            )
            .unwrap()
            .edition
    };
    assert_eq!([write("One", 0), write("One", 1), write("Two", 2)], [1, 1, 2]);
    let apply = |accepts_privacy| {
        let form = ApplicationForm {
            accepts_privacy,
            ..ApplicationForm::new(details("Ann"), a_book("Tides", &[Form::EPUB]))
        };
        office.registry.apply(&Actor::visitor(), &form, None)
    };
    assert_eq!(
        [refused(apply(None)), refused(apply(Some(1)))],
        ["privacy-not-accepted", "privacy-changed"]
    );
    assert_eq!(apply(Some(2)).unwrap().application.privacy.unwrap().edition, 2);
}

#[test]
fn documents_and_closed_applications_expire_and_open_ones_do_not() {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    documents::ask_for_papers(&office);
    let [closed, open] = ["Hush Diary", "Tides"].map(|title| applied(&office, title));
    registry.respond_by_link(&closed.secret, &Response::Withdraw { message: None }).unwrap();
    let expire = |keep_documents_days, keep_applications_days| {
        registry
            .set_privacy(
                staff,
                &Privacy {
                    keep_documents_days,
                    keep_applications_days,
                    ..registry.privacy().unwrap()
                },
            )
            .unwrap();
        registry.expire(staff).map(|it| (it.documents, it.applications)).unwrap()
    };
    assert_eq!(
        [
            expire(None, None),
            expire(Some(1), Some(1)),
            expire(Some(0), Some(1)),
            expire(None, Some(0)),
            expire(Some(0), Some(0))
        ],
        [(0, 0), (0, 0), (1, 0), (0, 1), (0, 0)]
    );
    assert_eq!(refused(registry.follow_application(&closed.secret)), "no-application");
    assert_eq!(
        registry.application(staff, closed.application.id).unwrap().applicant.name,
        "[erased]"
    );
    assert_eq!(registry.papers(Pass::Link(&open.secret)).unwrap().documents.len(), 1);

    registry.erase_application(staff, open.application.id, "Asked", true).unwrap();
    assert_eq!(traces(&office), [""; 0]);
}

#[test]
fn another_applicant_at_the_same_address_is_left_alone_and_a_corrected_street_is_not() {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    documents::ask_for_papers(&office);
    let own = applied(&office, "Tides").application;
    let moved = Details { address: Default::default(), ..own.applicant.clone() };
    let amendment = Amendment {
        applicant: Some(moved.clone()),
        message: Some("I left Hushlane 7.".into()),
        ..Amendment::default()
    };
    registry.respond(staff, own.id, &Response::Amend(amendment.into())).unwrap();
    let granted = office.approve(own.id, Approval::default()).unwrap();
    let (id, number) = (granted.registrant.unwrap(), granted.award.unwrap().numbers[0]);
    registry
        .open_case(
            staff,
            &read(json!({"number": number, "kind": "error", "description": "Seen at Hushlane 7"})),
        )
        .unwrap();
    let other = office
        .apply(
            staff,
            Details { name: "Her Brother".into(), ..moved },
            a_book("Mine", &[Form::EPUB]),
        )
        .unwrap()
        .application;

    let mut out = Vec::new();
    registry.export_registrant(staff, id, Packing::Json, &mut out).unwrap();
    assert!(!String::from_utf8(out).unwrap().contains("Her Brother"));
    assert_eq!(
        registry.erase_registrant(staff, id, "Asked", true).unwrap().warnings[0].code(),
        "application-stays"
    );
    assert_eq!(registry.application(staff, other.id).unwrap(), other);
    assert!(!traces(&office).contains(&"Hushlane 7"));
}
