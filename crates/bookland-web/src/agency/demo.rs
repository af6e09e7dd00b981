//! An agency full of invented publishers and titles, for trying the pages out.

use std::fmt::Write;

use bookland_formats::input::Input;
use bookland_id::{Block, Number};
use bookland_registry::accounts::{NewUser, Secret};
use bookland_registry::agency::{Decision, MoveIn, Policy, RegistrantFilter};
use bookland_registry::{Actor, Paging, RegistrantId, Registry, Role};
use jiff::ToSpan;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Error;
use crate::kit::ui::today;

type Result<T = ()> = std::result::Result<T, Error>;

/// Name, prefix, the months since it was granted, and how many numbers it has used.
const PUBLISHERS: &[(&str, &str, i32, u64)] = &[
    ("Example Press", "978-9979-50", 70, 96),
    ("Placeholder & Daughters", "978-9979-0", 66, 58),
    ("Lorem Ipsum Books", "978-9979-51", 50, 44),
    ("Specimen University Press", "978-9979-52", 40, 36),
    ("Make-Believe Children’s Books", "978-9979-650", 30, 28),
    ("Notional Maps", "978-9979-651", 20, 12),
    ("Hypothetical Poetry", "978-9979-652", 8, 6),
    ("Imaginary Editions", "978-9979-9000", 28, 9),
    ("Sample Cookery", "978-9979-9001", 18, 4),
    ("Fictional History Society", "978-9979-9002", 16, 0),
    ("Pretend Pamphlets", "978-9979-9003", 5, 2),
];
const SUBJECTS: &[&str] = &[
    "Lighthouses",
    "Puffins",
    "Fog",
    "Glaciers",
    "Herring",
    "Moss",
    "Harbours",
    "Wool",
    "Volcanoes",
    "Ravens",
    "Tides",
    "Turf",
    "Geysers",
    "Rye Bread",
    "Ferries",
    "Lichen",
    "Snow",
];
const PHRASES: &[&str] = &[
    "An Invented History of",
    "Imaginary",
    "A Made-Up Guide to",
    "Unwritten Poems about",
    "Supposed",
    "No Such Book of",
    "Pretend",
];
const AUTHORS: &[&str] = &["A. N. Author", "Ima Ginary", "Anne Onymous", "Sue Donym", "Phil Erin"];
const FORMS: &[&str] = &[
    "paperback",
    "hardback",
    "paperback",
    "epub",
    "paperback",
    "hardback",
    "pdf",
    "epub",
    "paperback",
];
const LANGUAGES: &[&str] =
    &["ice", "ice", "eng", "ice", "ice", "pol", "ice", "eng", "ice", "dan", "ice"];

/// How to sign in to a demonstration.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Demo {
    /// The email address of the agency's administrator.
    pub staff: String,
    /// The email address of a publisher's owner.
    pub publisher: String,
    /// Both accounts' password, which is new each time.
    pub password: String,
}

fn read<T: DeserializeOwned>(value: Value) -> Result<T> {
    Ok(serde_json::from_value(value).map_err(std::io::Error::other)?)
}

fn mailbox(name: &str) -> String {
    format!("{}@example.org", name.split([' ', '-']).next().unwrap_or(name).to_lowercase())
}

/// Fills a registry that is not yet set up.
pub(crate) fn fill(registry: &Registry) -> Result<Demo> {
    let operator = Actor::operator();
    registry.set_up(
        &operator,
        &read(json!({"kind": "agency", "name": "Demo ISBN Agency", "country": "IS"}))?,
    )?;
    let password = Secret::new().reveal()[..16].to_owned();
    let account = |email: &str, name, role, registrant| -> Result<Actor> {
        let mut new = NewUser::new(email, name, role);
        new.registrant = registrant;
        let session = registry.use_link(&registry.invite(&operator, &new)?.secret, &password)?;
        Ok(registry.session_holder(&session)?.map_or_else(Actor::visitor, |(actor, _)| actor))
    };
    let (staff, publisher) = ("staff@example.org".to_owned(), "publisher@example.org".to_owned());
    let agency = Agency {
        registry,
        staff: account(&staff, "Demo Administrator", Role::Administrator, None)?,
    };
    agency.stock()?;
    agency.move_in()?;
    account(&publisher, "Demo Publisher", Role::Owner, Some(agency.id("Example Press")?))?;
    agency.cases()?;
    agency.decided_applications()?;
    agency.open_applications()?;
    Ok(Demo { staff, publisher, password })
}

struct Agency<'a> {
    registry: &'a Registry,
    staff: Actor,
}

impl Agency<'_> {
    fn id(&self, name: &str) -> Result<RegistrantId> {
        let filter = RegistrantFilter { query: Some(name.to_owned()), status: None };
        let found = self.registry.registrants(&self.staff, &filter, Paging::default())?;
        Ok(found.items.first().ok_or_else(|| std::io::Error::other(format!("no {name}")))?.id)
    }

    fn stock(&self) -> Result {
        for (range, note) in [
            ("978-9979", "Books"),
            ("979-0-9001000..979-0-9001099", "Printed music"),
            ("2990-000X..2990-9996", "Serials"),
        ] {
            self.registry.add_range(&self.staff, &read(json!({"range": range, "note": note}))?)?;
        }
        let policy = Policy { block_fee: Some(read(json!("40 EUR"))?), ..self.registry.policy()? };
        self.registry.set_policy(&self.staff, &policy)?;
        Ok(())
    }

    /// The past comes as a spreadsheet, since only that can carry dates.
    fn move_in(&self) -> Result {
        let today = today();
        let mut blocks = "name,contact,email,street,city,prefix,given\n".to_owned();
        let mut numbers = "number,title,author,form,language,published,given\n".to_owned();
        let mut serial = 0;
        for &(name, prefix, months, used) in PUBLISHERS {
            let granted = today.saturating_sub(months.months());
            let (contact, email) = (AUTHORS[name.len() % AUTHORS.len()], mailbox(name));
            let _ = writeln!(
                blocks,
                "{name},{contact},{email},{months} Invented Street,Exampleton,{prefix},{granted}"
            );
            for (index, number) in (0..used).zip(read::<Block>(json!(prefix))?) {
                serial += 1;
                let pick = |words: &[&'static str]| words[serial % words.len()];
                let age = u64::from(months.unsigned_abs()) * 29 * (used - index) / used;
                let day = today.saturating_sub(i32::try_from(age).unwrap_or(0).days());
                // Some records lack their language, so that somebody owes metadata.
                let language = if serial % 53 == 0 { "" } else { pick(LANGUAGES) };
                let (title, author, form) =
                    (format!("{} {}", pick(PHRASES), pick(SUBJECTS)), pick(AUTHORS), pick(FORMS));
                let _ =
                    writeln!(numbers, "{number},{title},{author},{form},{language},{day},{day}");
            }
        }
        let files = [("blocks.csv", blocks), ("numbers.csv", numbers)];
        let inputs =
            files.into_iter().map(|(name, text)| Input::from_bytes(name, text.into_bytes()));
        let inputs = inputs
            .collect::<std::result::Result<_, _>>()
            .map_err(bookland_registry::Error::from)?;
        let moved = self.registry.move_in(
            &self.staff,
            inputs,
            &MoveIn { complete: true, ..MoveIn::default() },
        )?;
        if let Some(fault) = moved.faults.first() {
            return Err(std::io::Error::other(fault.to_string()).into());
        }
        for shared in [
            json!({"shared": true, "size": 1000}),
            json!({"shared": true, "scheme": "ismn", "size": 10}),
        ] {
            self.registry.grant_block(&self.staff, &read(shared)?, None)?;
        }
        Ok(())
    }

    fn cases(&self) -> Result {
        let report = |prefix: &str, kind, description| -> Result<_> {
            let number: Number = read::<Block>(json!(prefix))?.first();
            let new = json!({"number": number, "kind": kind, "description": description, "reporter": "Example Library"});
            Ok(self.registry.open_case(&Actor::visitor(), &read(new)?)?.id)
        };
        let settled = report(
            "978-9979-52",
            "duplicate",
            "Two different books on our shelves carry this number.",
        )?;
        let resolution = json!({"outcome": "voided", "note": "It was printed on both. The first has a new number.", "renumber": true});
        self.registry.close_case(&self.staff, settled, &read(resolution)?, None)?;
        report("978-9979-51", "error", "The register says paperback, but our copy is a hardback.")?;
        let (from, to) = (self.id("Pretend Pamphlets")?, self.id("Lorem Ipsum")?);
        self.registry.take_over(
            &self.staff,
            &read(json!({"from": from, "to": to, "reason": "Bought with its whole list."}))?,
        )?;
        Ok(())
    }

    /// Sends an application as a newcomer would, and decides it if there is a verdict.
    fn apply(&self, name: &str, kind: &str, wanted: Value, verdict: Option<Value>) -> Result {
        let applicant = json!({
            "name": name, "kind": kind, "contacts": [{"email": mailbox(name)}],
            "address": {"street": ["1 Invented Street"], "city": "Exampleton"},
        });
        let form = read(json!({"applicant": applicant, "wanted": wanted}))?;
        let id = self.registry.apply(&Actor::visitor(), &form, None)?.application.id;
        if let Some(verdict) = verdict {
            self.registry.decide(
                &self.staff,
                id,
                &Decision { verdict: read(verdict)?, version: None, key: None },
            )?;
        }
        Ok(())
    }

    fn decided_applications(&self) -> Result {
        let approve = || Some(json!({"approve": {"distinct": true}}));
        self.apply(
            "Mock Music",
            "publisher",
            json!({"block": {"scheme": "ismn", "per_year": 2}}),
            approve(),
        )?;
        self.apply("Ima Ginary", "self-publisher", single("My Invented Life"), approve())?;
        self.apply(
            "Society of Unreal Birds",
            "publisher",
            journal("Journal of Unreal Birds"),
            approve(),
        )?;
        let reject = json!({"reject": {"reason": "The booklet is only for guests at a wedding, so it is not open to the public."}});
        self.apply("Phil Erin", "self-publisher", single("Our Pretend Wedding"), Some(reject))?;
        let ask = json!({"ask": {"question": "How many titles will you publish next year, and in which forms?"}});
        self.apply("Dummy Text Publishing", "publisher", block(500), Some(ask))
    }

    fn open_applications(&self) -> Result {
        let further = json!({
            "registrant": self.id("Imaginary Editions")?, "wanted": block(12),
            "message": "We have one number left, and three titles are due in the spring.",
        });
        self.registry.apply(&self.staff, &read(further)?, None)?;
        self.apply("Sue Donym", "self-publisher", single("Letters Never Written"), None)?;
        self.apply("Notional Maps Ltd", "publisher", block(4), None)?;
        self.apply(
            "Institute of Made-Up Weather",
            "publisher",
            journal("Made-Up Weather Review"),
            None,
        )
    }
}

fn block(per_year: u64) -> Value {
    json!({"block": {"scheme": "isbn", "per_year": per_year, "material": "book"}})
}

fn single(title: &str) -> Value {
    let date = today().saturating_add(2.months()).to_string();
    let title = json!({"title": title, "languages": ["eng"], "contributors": [{"role": "author", "name": AUTHORS[0]}]});
    json!({"numbers": {"scheme": "isbn", "title": title, "products": [{"form": "paperback", "date": date}]}})
}

fn journal(title: &str) -> Value {
    let started = today().year().to_string();
    let details = json!({"title": title, "languages": ["eng"], "frequency": "quarterly", "started": started, "city": "Exampleton"});
    json!({"issn": {"details": details, "media": ["print", "online"]}})
}
