use bookland_id::Scheme;
use bookland_record::Material;
use bookland_registry::accounts::{NewToken, NewUser};
use bookland_registry::agency::{
    ApplicationFilter, ApplicationState, Approval, Decision, Details, Policy, Response, Verdict,
    Wanted,
};
use bookland_registry::mail::{NoticeKind, TemplateText};
use bookland_registry::{Actor, Paging, Role, Scope};

use super::{Office, a_block, details};
use crate::press::{book, refusal};

#[test]
fn an_applicant_answers_and_appeals_through_the_link() {
    let office = Office::with_ranges(&["978-951"]);
    let (registry, staff) = (&office.registry, &office.staff);
    registry.set_public_address(staff, Some("https://isbn.example.org/")).unwrap();
    let fee = Some("25 EUR".parse().unwrap());
    registry.set_policy(staff, &Policy { block_fee: fee, ..Policy::default() }).unwrap();
    let receipt = office.apply(&Actor::visitor(), details("Harbour Press"), a_block(1)).unwrap();
    let (id, say) =
        (receipt.application.id, |said| registry.respond_by_link(&receipt.secret, &said));
    let asked =
        registry.decide(staff, id, &Verdict::Ask { question: "Where?".into() }.into()).unwrap();
    say(Response::Answer { message: "Here".into(), wanted: None }).unwrap();
    let reject: Decision = Verdict::Reject { reason: "Not public".into() }.into();
    let stale = Decision { version: Some(asked.version), ..reject.clone() };
    assert_eq!(refusal(registry.decide(staff, id, &stale)), "changed-meanwhile");
    registry.decide(staff, id, &reject).unwrap();
    let appeal = || say(Response::Appeal { message: "It is".into() });
    assert_eq!(appeal().unwrap().state, ApplicationState::Appealed);
    assert_eq!(refusal(appeal()), "no-appeal");
    office.approve(id, Approval::default()).unwrap();
    assert_eq!(refusal(office.approve(id, Approval::default())), "application-closed");
    assert_eq!(refusal(registry.follow_application("")), "no-application");

    let notices = office.notices();
    let body = notices[4].body.as_ref().unwrap();
    assert!(
        body.contains("25 EUR")
            && body.contains(&format!("https://isbn.example.org{}", receipt.path))
    );
    assert_eq!((notices[5].kind, &notices[5].body), (NoticeKind::Invitation, &None));
    assert_eq!(
        refusal(registry.resend_notice(staff, notices[5].id, Some("x@example.org"))),
        "notice-secret"
    );
    let filter = ApplicationFilter { fee_due: true, ..ApplicationFilter::default() };
    let due = || registry.applications(staff, &filter, Paging::default()).unwrap().items.len();
    assert_eq!(due(), 1);
    registry.set_fee_paid(staff, id, Some("2025-03-01".parse().unwrap())).unwrap();
    assert_eq!(due(), 0);
}

#[test]
fn what_cannot_be_granted_is_refused_and_leaves_nothing() {
    let office = Office::with_ranges(&[]);
    let apply = |applicant, wanted| office.apply(&Actor::visitor(), applicant, wanted);
    let abroad = Details { country: "SE".parse().ok(), ..details("Harbour Press") };
    assert_eq!(refusal(apply(abroad, a_block(1))), "based-elsewhere");
    let calendars =
        Wanted::Block { scheme: Scheme::Isbn, per_year: None, material: Some(Material::Calendar) };
    assert_eq!(refusal(apply(details("Harbour Press"), calendars)), "ineligible");
    let id = apply(details("Harbour Press"), a_block(1)).unwrap().application.id;
    assert_eq!(refusal(office.approve(id, Approval::default())), "no-free-blocks");
    let dossier = office.registry.dossier(&office.staff, id).unwrap();
    assert_eq!(
        (dossier.duplicates.len(), dossier.obstacles.len(), office.notices().len()),
        (0, 1, 1)
    );
    let stranger = office.owner_of(office.registrant("Lantern Books"));
    assert_eq!(refusal(office.registry.application(&stranger, id)), "no-application");
}

#[test]
fn a_registrant_that_owes_metadata_is_listed_and_reminded_in_the_agency_s_words() {
    let office = Office::with_ranges(&["978-951"]);
    let (registry, staff) = (&office.registry, &office.staff);
    let to = office.registrant("Harbour Press");
    office.grant(to, 10).unwrap();
    assert_eq!(refusal(registry.remind(staff, to)), "nothing-owed");
    let mut bare = book("Tides", &["paperback"]);
    bare.title.languages.clear();
    let isbn = office.assign(to, bare).unwrap().remove(0);
    assert_eq!(registry.metadata_owed(staff, Paging::default()).unwrap().items[0].incomplete, 1);
    let reword = |body: &str| {
        let text = TemplateText { subject: "Tiedot".into(), body: body.into() };
        registry.set_template(staff, NoticeKind::MetadataOwed, None, Some(&text), None)
    };
    assert_eq!(refusal(reword("{nimi}")), "unknown-placeholder");
    reword("{name}: {numbers}").unwrap();
    registry.remind(staff, to).unwrap();
    assert_eq!(office.notices().pop().unwrap().body, Some(format!("Harbour Press: ISBN {isbn}\n")));
}

#[test]
fn a_token_that_only_reads_does_not_get_an_applications_link() {
    let office = Office::with_ranges(&["978-951"]);
    let (registry, staff) = (&office.registry, &office.staff);
    office.apply(&Actor::visitor(), details("Harbour Press"), a_block(1)).unwrap();
    let notice = office.notices().remove(0);
    assert!(notice.body.is_some());
    let link = registry.invite(staff, &NewUser::new("clerk@example.org", "Clerk", Role::Staff));
    let session = registry.use_link(&link.unwrap().secret, "a long enough passphrase").unwrap();
    let (clerk, user) = registry.session_holder(&session).unwrap().unwrap();
    let token = NewToken::new("reports", Scope::Read);
    let (_, secret) = registry.add_token(&clerk, user.id, &token).unwrap();
    let (reader, _) = registry.token_holder(&secret).unwrap().unwrap();
    assert_eq!(registry.notice(&reader, notice.id).unwrap().body, None);
    let listed = registry.outbox(&reader, None, Paging::default()).unwrap().items;
    assert!(listed.iter().all(|notice| notice.body.is_none()));
}
