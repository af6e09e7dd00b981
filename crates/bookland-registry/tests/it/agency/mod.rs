//! An agency's registry to test on.

mod applications;
mod cases;
mod documents;
mod fees;
mod grants;
mod intake;
mod international;
mod marks;
mod moving;
mod office;
mod privacy;
mod restoring;
mod serials;
mod signing_in;
mod transfers;
mod year;

use bookland_formats::input::Input;
use bookland_id::{Block, Scheme};
use bookland_record::{Form, Product, Title};
use bookland_registry::accounts::NewUser;
use bookland_registry::agency::{
    Application, ApplicationForm, ApplicationId, Approval, Contact, Details, Grant, NewRange,
    Receipt, TableFormat, Verdict, Wanted,
};
use bookland_registry::mail::{Notice, NoticeKind};
use bookland_registry::testing::Scratch;
use bookland_registry::{
    Actor, Assignment, Profile, RegistrantId, Registry, RegistryKind, Result, Role, all_pages,
};

struct Office {
    registry: Registry,
    staff: Actor,
    scratch: Scratch,
}

impl Office {
    fn with_ranges(ranges: &[&str]) -> Self {
        let scratch = Scratch::new().unwrap();
        let office = Self { registry: scratch.open().unwrap(), staff: Actor::operator(), scratch };
        let (kind, name) = (RegistryKind::Agency, "Example Agency".to_owned());
        let profile = Profile { kind, name, country: "FI".parse().unwrap() };
        office.registry.set_up(&office.staff, &profile).unwrap();
        for range in ranges {
            office.registry.add_range(&office.staff, &NewRange::new(block(range))).unwrap();
        }
        office
    }

    /// With a shared block, ISSNs and a public address.
    fn stocked() -> Self {
        let office = Self::with_ranges(&["978-9979", "2990-000X..2990-9996"]);
        office.granted(&Grant { shared: true, size: Some(1000), ..Grant::default() }).unwrap();
        office
            .registry
            .set_public_address(&office.staff, Some("https://isbn.example.org"))
            .unwrap();
        office
    }

    fn last_notice(&self, kind: NoticeKind) -> Notice {
        self.notices().into_iter().rfind(|it| it.kind == kind).unwrap()
    }

    fn registrant(&self, name: &str) -> RegistrantId {
        self.registry.add_registrant(&self.staff, &details(name), false).unwrap().id
    }

    fn grant(&self, to: RegistrantId, size: u64) -> Result<String> {
        self.granted(&Grant { to: Some(to), size: Some(size), ..Grant::default() })
    }

    fn granted(&self, grant: &Grant) -> Result<String> {
        Ok(self.registry.grant_block(&self.staff, grant, None)?.block.prefix)
    }

    fn owner_of(&self, registrant: RegistrantId) -> Actor {
        let mut new = NewUser::new(&format!("owner{registrant}@example.org"), "Owner", Role::Owner);
        new.registrant = Some(registrant);
        let link = self.registry.invite(&self.staff, &new).unwrap();
        let session = self.registry.use_link(&link.secret, "a long enough passphrase").unwrap();
        self.registry.session_holder(&session).unwrap().unwrap().0
    }

    fn apply(&self, actor: &Actor, applicant: Details, wanted: Wanted) -> Result<Receipt> {
        let form = ApplicationForm::new(applicant, wanted);
        self.registry.apply(actor, &form, None)
    }

    fn approve(&self, id: ApplicationId, approval: Approval) -> Result<Application> {
        self.registry.decide(&self.staff, id, &Verdict::Approve(approval).into())
    }

    fn assign(&self, to: RegistrantId, mut assignment: Assignment) -> Result<Vec<String>> {
        assignment.registrant = Some(to);
        let assigned = self.registry.assign(&self.staff, &assignment)?;
        Ok(assigned.entries.into_iter().map(|entry| entry.display).collect())
    }

    /// Oldest first.
    fn notices(&self) -> Vec<Notice> {
        let notices = all_pages(|paging| self.registry.outbox(&self.staff, None, paging));
        let mut notices: Vec<_> = notices.map(Result::unwrap).collect();
        notices.reverse();
        notices
    }

    fn global_register(&self, scheme: Scheme) -> String {
        let mut out = Vec::new();
        self.registry
            .write_global_register(&self.staff, scheme, TableFormat::Csv, &mut out)
            .unwrap();
        String::from_utf8(out).unwrap()
    }

    #[track_caller]
    fn assert_whole(&self) {
        let mut faults = Vec::new();
        self.registry.verify(&self.staff, |fault| faults.push(fault)).unwrap();
        assert!(faults.is_empty(), "{faults:?}");
    }
}

fn block(text: &str) -> Block {
    text.parse().unwrap()
}

fn details(name: &str) -> Details {
    let email = Some(format!("{}@example.org", name.replace(' ', "").to_lowercase()));
    Details { contacts: vec![Contact { email, ..Contact::default() }], ..Details::named(name) }
}

fn a_block(per_year: u64) -> Wanted {
    Wanted::Block { scheme: Scheme::Isbn, per_year: Some(per_year), material: None }
}

fn file(name: &str, text: &str) -> Input {
    Input::from_bytes(name, text.as_bytes().to_vec()).unwrap()
}

/// The status, type, prefix and name of each row of a Global Register file.
fn holders(register: &str) -> Vec<String> {
    let start = |row: &str| row.split(',').take(4).collect::<Vec<_>>().join(" ");
    register.lines().skip(1).map(start).collect()
}

fn read<T: serde::de::DeserializeOwned>(value: serde_json::Value) -> T {
    serde_json::from_value(value).unwrap()
}

#[track_caller]
fn refused<T>(result: Result<T>) -> String {
    result.map(drop).unwrap_err().refusal().unwrap().message.code().to_owned()
}

fn a_book(title: &str, forms: &[Form]) -> Wanted {
    let title = Title {
        title: title.to_owned(),
        languages: vec!["eng".parse().unwrap()],
        ..Title::default()
    };
    let products =
        forms.iter().map(|&it| Product { date: "2999".parse().ok(), ..Product::in_form(it) });
    Wanted::Numbers {
        scheme: Scheme::Isbn,
        title: title.into(),
        products: products.collect(),
        embargoed: false,
    }
}
