//! Changing a product's tree in place, in the order that the schema gives.

use bookland_id::{Gtin, Isni, Number};
use bookland_record::{Prose, Record};

use crate::catalogue::markup::{Node, escaped};
use crate::catalogue::notes::Notes;
use crate::catalogue::onix::own;
use crate::onix::Release;
use crate::onix::grammar::Grammar;
use crate::xml::Element;

/// What a tree says, and what it is to say.
pub(super) struct Revision<'r> {
    pub before: &'r Record,
    pub now: &'r Record,
    pub release: Release,
}

impl<'r> Revision<'r> {
    /// The new value of some part of the record, unless that is what the tree says.
    pub(super) fn changed<T: PartialEq>(&self, part: impl Fn(&'r Record) -> T) -> Option<T> {
        Some(part(self.now)).filter(|now| *now != part(self.before))
    }
}

impl<'a> Node<'a> {
    /// Adds a child after the others of its name.
    pub(super) fn put(&mut self, child: Self) {
        let place = self.place_for(child.name);
        self.children.insert(place, child);
    }

    pub(super) fn put_all(&mut self, children: impl IntoIterator<Item = Self>) {
        children.into_iter().for_each(|child| self.put(child));
    }

    fn place_for(&self, name: &str) -> usize {
        let rank = Grammar::rank(self.name, name);
        let is_earlier = |it: &Self| {
            it.name == name || Grammar::rank(self.name, it.name).is_some_and(|own| Some(own) < rank)
        };
        self.children.iter().rposition(is_earlier).map_or(0, |last| last + 1)
    }

    /// Puts a child in the place of all that have its name.
    pub(super) fn set(&mut self, child: Self) {
        self.remove(&[child.name]);
        self.put(child);
    }

    pub(super) fn set_all(&mut self, name: &str, children: impl IntoIterator<Item = Self>) {
        self.remove(&[name]);
        self.put_all(children);
    }

    pub(super) fn set_text(&mut self, name: &'a str, text: &str) {
        self.set_all(name, Self::text(name, text));
    }

    pub(super) fn set_codes<'c>(
        &mut self,
        name: &'a str,
        codes: impl IntoIterator<Item = &'c str>,
    ) {
        self.set_all(name, codes.into_iter().map(|code| Self::code(name, code)));
    }

    /// The first child with this name, which is made if there is none.
    pub(super) fn block(&mut self, name: &'a str) -> &mut Self {
        self.found_or(|it| it.name == name, || Self::new(name))
    }

    /// The first child that is `wanted`, or else a new one.
    pub(super) fn found_or(
        &mut self,
        wanted: impl Fn(&Self) -> bool,
        new: impl FnOnce() -> Self,
    ) -> &mut Self {
        let place = self.children.iter().position(wanted).unwrap_or_else(|| {
            let child = new();
            let place = self.place_for(child.name);
            self.children.insert(place, child);
            place
        });
        &mut self.children[place]
    }

    /// The node, at any depth, that was read from `element`.
    pub(super) fn at(&mut self, element: Element<'a>) -> Option<&mut Self> {
        match self.origin == Some(element) {
            true => Some(self),
            false => self.children.iter_mut().find_map(|child| child.at(element)),
        }
    }

    /// What the reader made of it.
    pub(super) fn read<T>(
        &self,
        read: impl FnOnce(Element<'a>, &mut Notes<'_>) -> Option<T>,
    ) -> Option<T> {
        read(self.origin?, &mut Notes::unwanted())
    }

    /// Makes the children that `read` understands say `values`. One whose value stays is untouched.
    pub(super) fn revise_list<T: PartialEq>(
        &mut self,
        values: &[T],
        read: impl Fn(Element<'a>, &mut Notes<'_>) -> Option<T>,
        build: impl Fn(&T) -> Self,
    ) {
        let mut is_said = vec![false; values.len()];
        self.children.retain(|child| {
            let Some(value) = child.read(&read) else { return true };
            let place =
                values.iter().zip(&is_said).position(|(it, is_said)| !is_said && *it == value);
            place.map(|at| is_said[at] = true).is_some()
        });
        self.put_all(
            values.iter().zip(is_said).filter(|(_, is_said)| !is_said).map(|(it, _)| build(it)),
        );
    }

    /// Marks a value that the record does not state, so that importing it changes nothing.
    #[must_use]
    pub(super) fn implied(self) -> Self {
        self.attributed("sourcename", own::IMPLIED)
    }

    /// Plain text if that can say it, and otherwise XHTML.
    pub(super) fn prose(name: &'a str, prose: &Prose) -> Option<Self> {
        if prose.paragraphs().count() < 2 && !prose.paragraphs().any(|it| it.contains('<')) {
            return Self::text(name, &prose.on_one_line());
        }
        let content = prose.paragraphs().map(|it| format!("<p>{}</p>", escaped(it))).collect();
        Some(Self { content, ..Self::new(name) }.attributed("textformat", "05"))
    }
}

/// The names of an identifier composite and of its type.
#[derive(Clone, Copy)]
pub(super) struct Identifier(pub &'static str, pub &'static str);

impl Identifier {
    pub(super) const PRODUCT: Self = Self("ProductIdentifier", "ProductIDType");
    pub(super) const NAME: Self = Self("NameIdentifier", "NameIDType");
    pub(super) const IMPRINT: Self = Self("ImprintIdentifier", "ImprintIDType");
    pub(super) const PUBLISHER: Self = Self("PublisherIdentifier", "PublisherIDType");

    pub(super) fn of<'a>(self, kind: &str, value: &str) -> Node<'a> {
        Node::new(self.0).with_code(self.1, kind).with_text("IDValue", value)
    }

    pub(super) fn proprietary<'a>(self, name: &str, value: &str) -> Node<'a> {
        Node::new(self.0)
            .with_code(self.1, "01")
            .with_code("IDTypeName", name)
            .with_text("IDValue", value)
    }

    /// Gives `party` this identifier of one type, or none.
    pub(super) fn set(self, party: &mut Node<'_>, kind: &str, value: Option<&str>) {
        party.remove_if(self.0, |it| it.value(self.1) == kind);
        party.put_all(value.map(|value| self.of(kind, value)));
    }

    pub(super) fn set_isni(self, party: &mut Node<'_>, isni: Option<Isni>, orcid: Option<Isni>) {
        let orcid = orcid.or(isni.filter(|it| it.is_orcid()));
        self.set(party, "16", isni.filter(|it| Some(*it) != orcid).map(Isni::compact).as_deref());
        self.set(party, "21", orcid.map(Isni::compact).as_deref());
    }
}

pub(super) fn product_identifier<'a>(number: Number) -> Node<'a> {
    let kind = match number {
        Number::Isbn(_) => "15",
        Number::Ismn(_) => "25",
        Number::Issn(_) => "34",
    };
    Identifier::PRODUCT.of(kind, &Gtin::from(number).compact())
}
