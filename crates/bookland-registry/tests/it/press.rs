//! A publisher's registry to test on.

use bookland_id::Number;
use bookland_record::{Product, Title};
use bookland_registry::testing::Scratch;
use bookland_registry::{
    Actor, Assignment, Filter, Holding, NewBlock, Paging, Profile, Registry, RegistryKind, Result,
};

pub struct Press {
    pub registry: Registry,
    pub actor: Actor,
    pub scratch: Scratch,
}

impl Press {
    pub fn with_blocks(prefixes: &[&str]) -> Self {
        let scratch = Scratch::new().unwrap();
        let press = Self { registry: scratch.open().unwrap(), actor: Actor::operator(), scratch };
        let (kind, name) = (RegistryKind::Publisher, "Example Press".to_owned());
        let profile = Profile { kind, name, country: "GB".parse().unwrap() };
        press.registry.set_up(&press.actor, &profile).unwrap();
        for prefix in prefixes {
            press.add_block(prefix).unwrap();
        }
        press
    }

    pub fn add_block(&self, prefix: &str) -> Result<Holding> {
        let block = bookland_registry::read_block(prefix, self.registry.ranges())?;
        self.registry.add_block(&self.actor, &NewBlock::new(block))
    }

    pub fn holdings(&self) -> Vec<Holding> {
        self.registry.blocks(&self.actor, None, Paging::default()).unwrap().items
    }

    /// The numbers given, as people write them.
    pub fn assign(&self, assignment: &Assignment) -> Result<Vec<String>> {
        let assigned = self.registry.assign(&self.actor, assignment)?;
        Ok(assigned.entries.into_iter().map(|entry| entry.display).collect())
    }

    pub fn next(&self, title: &str) -> String {
        self.assign(&book(title, &["paperback"])).unwrap().remove(0)
    }

    pub fn search(&self, query: &str) -> Vec<String> {
        let mut filter = Filter::default();
        filter.query = query.to_owned();
        let page = self.registry.list(&self.actor, &filter, Paging::default()).unwrap();
        page.items.into_iter().map(|entry| entry.title.unwrap_or_default()).collect()
    }
}

/// A book that is not published yet.
pub fn book(title: &str, forms: &[&str]) -> Assignment {
    dated(title, forms, "2199-03-01")
}

pub fn dated(title: &str, forms: &[&str], date: &str) -> Assignment {
    let languages = vec!["eng".parse().unwrap()];
    let product = |form: &&str| Product {
        date: Some(date.parse().unwrap()),
        ..Product::in_form(form.parse().unwrap())
    };
    let title = Title { title: title.to_owned(), languages, ..Title::default() };
    Assignment::new(title, forms.iter().map(product).collect())
}

pub fn numbered(title: &str, text: &str) -> Assignment {
    let mut assignment = book(title, &["paperback"]);
    assignment.numbers = vec![number(text)];
    assignment
}

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// The code of the refusal that `result` must be.
#[track_caller]
pub fn refusal<T: std::fmt::Debug>(result: Result<T>) -> String {
    let error = result.unwrap_err();
    assert!(error.refusal().is_some(), "not a refusal: {error}");
    error.refusal().unwrap().message.code().to_owned()
}
