//! Second factors, providers, and one account for several registrants.

use bookland_registry::accounts::{Hurdle, Identity, NewToken, NewUser, Secret};
use bookland_registry::mail::NoticeKind;
use bookland_registry::{Actor, Role, Scope};

use super::{Office, a_block, details, refused};

const PASSWORD: &str = "a long enough passphrase";
const EMAIL: &str = "staff@example.org";

fn with_staff() -> Office {
    let office = Office::stocked();
    let link =
        office.registry.invite(&office.staff, &NewUser::new(EMAIL, "Staff", Role::Staff)).unwrap();
    office.registry.use_link(&link.secret, PASSWORD).unwrap();
    office
}

fn code(key: &str, seconds_on: u64) -> String {
    let app = totp_rs::Builder::new()
        .with_secret(totp_rs::Secret::try_from_base32(key).unwrap())
        .build()
        .unwrap();
    app.generate(jiff::Timestamp::now().as_second().unsigned_abs() + seconds_on).to_string()
}

#[test]
fn a_required_second_factor_stands_before_every_way_in_and_each_code_works_once() {
    let office = with_staff();
    let registry = &office.registry;
    let is_in = |session: &Secret| registry.session_holder(session).unwrap().is_some();
    let sign_in = || registry.sign_in(EMAIL, PASSWORD, "here").unwrap();
    let earlier = sign_in();
    registry.require_second_factor(&office.staff, true).unwrap();
    assert!(!is_in(&earlier) && registry.hurdle(&earlier).unwrap() == Some(Hurdle::Enrolment));
    let key = registry.enrolment(&earlier).unwrap().key;
    let first = code(&key, 0);
    let (enrolled, recovery) = registry.enrol(&earlier, &first).unwrap();
    assert!(is_in(&enrolled));

    let session = sign_in();
    assert_eq!(refused(registry.enrolment(&session)), "second-factor-set");
    assert_eq!(refused(registry.pass_second_factor(&session, &first)), "wrong-code");
    assert!(!is_in(&session));
    registry.pass_second_factor(&session, &code(&key, 30)).unwrap();
    assert!(is_in(&session));

    let user = registry.user_with_email(&office.staff, EMAIL).unwrap().id;
    let reset = registry
        .use_link(&registry.renew_link(&office.staff, user).unwrap().secret, PASSWORD)
        .unwrap();
    let vouched = registry
        .sign_in_as(&Identity {
            issuer: "i".into(),
            subject: "s".into(),
            email: Some(EMAIL.into()),
        })
        .unwrap();
    assert!(!is_in(&reset) && !is_in(&vouched));
    registry.pass_second_factor(&reset, &recovery[0].to_uppercase()).unwrap();
    let guesses: Vec<_> =
        (0..20).map(|_| refused(registry.pass_second_factor(&vouched, &recovery[0]))).collect();
    assert!(guesses[0] == "wrong-code" && guesses[19] != "wrong-code", "{guesses:?}");
}

#[test]
fn an_account_is_bound_to_the_first_identity_that_has_its_address() {
    let office = with_staff();
    let sign_in = |subject: &str, email: Option<&str>| {
        office.registry.sign_in_as(&Identity {
            issuer: "i".into(),
            subject: subject.into(),
            email: email.map(Into::into),
        })
    };
    assert_eq!(refused(sign_in("a", None)), "identity-unknown");
    assert_eq!(refused(sign_in("a", Some("nobody@example.org"))), "identity-unknown");
    sign_in("a", Some("Staff@example.org")).unwrap();
    sign_in("a", None).unwrap();
    assert_eq!(refused(sign_in("b", Some(EMAIL))), "identity-unknown");
}

#[test]
fn a_second_approval_for_one_address_invites_its_account_to_work_for_both() {
    let office = Office::stocked();
    let (registry, staff) = (&office.registry, &office.staff);
    let [alder, birch] = ["Alder", "Birch"].map(|name| {
        let applicant =
            bookland_registry::agency::Details { name: name.to_owned(), ..details("Agent") };
        let id = office.apply(&Actor::visitor(), applicant, a_block(1)).unwrap().application.id;
        office.approve(id, Default::default()).unwrap().registrant.unwrap()
    });
    assert!(office.last_notice(NoticeKind::MembershipOffered).subject.contains("Birch"));
    let user = registry.user_with_email(staff, "agent@example.org").unwrap().id;
    let session =
        registry.use_link(&registry.renew_link(staff, user).unwrap().secret, PASSWORD).unwrap();
    let actor = || registry.session_holder(&session).unwrap().unwrap().0;
    assert!(registry.act_for(&actor(), &session, birch).is_err());

    let mut again = NewUser::new("agent@example.org", "Agent", Role::Editor);
    again.registrant = Some(birch);
    let offer = registry.invite(staff, &again).unwrap();
    assert_eq!(
        refused(registry.accept_membership(&office.owner_of(birch), &session, &offer.secret)),
        "offer-for-another"
    );
    let email = Some(again.email.clone());
    registry.sign_in_as(&Identity { issuer: "i".into(), subject: "s".into(), email }).unwrap();
    registry.accept_membership(&actor(), &session, &offer.secret).unwrap();
    assert_eq!(refused(registry.sign_in(&again.email, PASSWORD, "here")), "wrong-credentials");
    registry.act_for(&actor(), &session, birch).unwrap();
    assert_eq!((actor().registrant(), actor().role()), (Some(birch), Some(Role::Editor)));
    assert_eq!(refused(registry.registrant(&actor(), alder)), "forbidden");
    assert_eq!(refused(registry.renew_link(&office.owner_of(alder), user)), "forbidden");

    let token = registry.add_token(&actor(), user, &NewToken::new("Shop", Scope::Read)).unwrap().1;
    registry.set_membership(staff, user, birch, None).unwrap();
    assert!(registry.token_holder(&token).unwrap().is_none());
    assert_eq!(actor().registrant(), Some(alder));
}
