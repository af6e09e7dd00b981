//! What an agency asks of applicants, and correcting an application.

use bookland_record::Form;
use bookland_registry::agency::{
    Amendment, ApplicationForm, ApplicationState, Approval, Decision, MAX_DOCUMENT_BYTES, Party,
    Pass, Response, Verdict, Wanted,
};
use bookland_registry::mail::NoticeKind;
use bookland_registry::testing::Scratch;
use bookland_registry::{Actor, Paging};
use serde_json::json;

use super::{Office, a_block, a_book, details, read, refused};
use crate::upkeep::{backup, replace};

const PDF: &[u8] = b"%PDF-1.7 a passport";

pub(super) fn ask_for_papers(office: &Office) {
    let items = json!([
        {"name": "identity", "kind": "document", "label": {"text": "Your passport", "translations": {"es": "Su pasaporte"}}},
        {"name": "sales", "kind": "question", "label": {"text": "Where is it sold?"}, "applications": ["first-block"]},
    ]);
    office.registry.set_requirements(&office.staff, &read(json!({"items": items}))).unwrap();
}

#[test]
fn a_file_is_judged_by_its_content_and_size_and_survives_a_backup() {
    let office = Office::stocked();
    ask_for_papers(&office);
    let receipt =
        office.apply(&Actor::visitor(), details("Ann"), a_book("Tides", &[Form::EPUB])).unwrap();
    let (pass, identity) = (Pass::Link(&receipt.secret), "identity".parse().unwrap());
    let attach = |name, content: &[u8]| office.registry.attach(pass, &identity, name, content);
    assert_eq!(refused(attach("a.pdf", b"<html>%PDF-1.7")), "document-format");
    assert_eq!(refused(attach("a.png", b"")), "document-format");
    let mut largest = PDF.to_vec();
    largest.resize(MAX_DOCUMENT_BYTES + 1, 0xff);
    assert_eq!(refused(attach("a.pdf", &largest)), "document-too-large");
    largest.pop();
    let document = attach("../scan.html", &largest).unwrap();
    assert_eq!(document.name, "scan.html.pdf");
    assert_eq!(attach("again.pdf", &largest).unwrap(), document);
    assert_eq!(attach("face.JPG", b"\xff\xd8\xff\xe0").unwrap().name, "face.JPG");

    let copy = Scratch::new().unwrap();
    replace(&copy, &backup(&office.registry));
    assert!(copy.open().unwrap().document(pass, document.id).unwrap().1 == largest);
}

#[test]
fn what_is_missing_is_told_and_takes_a_waiver() {
    let office = Office::stocked();
    ask_for_papers(&office);
    let mut form = ApplicationForm::new(details("Ann"), a_block(1));
    form.applicant.language = "es".parse().ok();
    assert_eq!(refused(office.registry.apply(&Actor::visitor(), &form, None)), "answer-needed");
    form.answers = read(json!({"sale": "Online"}));
    assert_eq!(refused(office.registry.apply(&Actor::visitor(), &form, None)), "not-asked");
    form.answers = read(json!({"sales": "Online"}));
    let receipt = office.registry.apply(&Actor::visitor(), &form, None).unwrap();
    let (id, pass) = (receipt.application.id, Pass::Link(&receipt.secret));
    assert!(
        office.last_notice(NoticeKind::ApplicationReceived).body.unwrap().contains("Su pasaporte")
    );
    assert_eq!(refused(office.approve(id, Approval::default())), "against-policy");

    let asked = office
        .registry
        .decide(&office.staff, id, &Verdict::Ask { question: "The passport?".into() }.into())
        .unwrap();
    let document =
        office.registry.attach(pass, &"identity".parse().unwrap(), "a.pdf", PDF).unwrap();
    assert_eq!(
        office.registry.application(&office.staff, id).unwrap().state,
        ApplicationState::Submitted
    );
    let unseen =
        Decision { version: Some(asked.version), ..Verdict::Approve(Approval::default()).into() };
    assert_eq!(refused(office.registry.decide(&office.staff, id, &unseen)), "changed-meanwhile");
    office.approve(id, Approval::default()).unwrap();
    assert_eq!(refused(office.registry.remove_document(pass, document.id)), "application-closed");
}

#[test]
fn a_hardback_and_an_embargo_can_be_added_until_the_decision() {
    let office = Office::stocked();
    let id = office
        .apply(&Actor::visitor(), details("Ann"), a_book("Tides", &[Form::EPUB]))
        .unwrap()
        .application
        .id;
    let mut wanted = a_book("Tides", &[Form::EPUB, Form::HARDBACK]);
    if let Wanted::Numbers { embargoed, .. } = &mut wanted {
        *embargoed = true;
    }
    let amend = Response::Amend(Amendment { wanted: Some(wanted), ..Amendment::default() }.into());
    let step = office.registry.respond(&office.staff, id, &amend).unwrap().steps.pop().unwrap();
    assert_eq!((step.by, step.amended), (Party::Agency, true));
    assert_eq!(office.last_notice(NoticeKind::ApplicationAmended).to.unwrap(), "ann@example.org");
    assert_eq!(office.approve(id, Approval::default()).unwrap().award.unwrap().numbers.len(), 2);
    assert_eq!(office.registry.public_entries("tides", None, Paging::default()).unwrap().items, []);
    assert_eq!(refused(office.registry.respond(&office.staff, id, &amend)), "application-closed");
}

#[test]
fn a_registrant_is_told_who_applied_in_its_name_and_does_not_see_their_papers() {
    let office = Office::stocked();
    ask_for_papers(&office);
    let harbour = office.registrant("Harbour");
    let receipt = office
        .apply(&Actor::visitor(), details("Stranger"), a_book("Tides", &[Form::EPUB]))
        .unwrap();
    let id = receipt.application.id;
    let document = office
        .registry
        .attach(Pass::Link(&receipt.secret), &"identity".parse().unwrap(), "a.pdf", PDF)
        .unwrap();
    let approved =
        office.approve(id, Approval { registrant: Some(harbour), ..Approval::default() }).unwrap();
    assert!(approved.from_outside && approved.applicant.name == "Stranger");
    let notice = office.last_notice(NoticeKind::GrantedOnApplication);
    assert_eq!(notice.to.unwrap(), "harbour@example.org");
    assert!(notice.body.unwrap().contains("Stranger <stranger@example.org>"));
    assert_eq!(
        refused(
            office.registry.document(Pass::Account(&office.owner_of(harbour), id), document.id)
        ),
        "no-document"
    );
}
