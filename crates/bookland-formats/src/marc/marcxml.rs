//! MARCXML and MarcXchange, alone or inside an OAI-PMH or SRU response.

use super::reader::{Reading, Wanted};
use super::{Fault, Field, Flavour, Leader, Tag};
use crate::Result;
use crate::input::Input;
use crate::xml::{self, Element};

pub(crate) struct MarcXml {
    pub(super) xml: xml::Reader,
    last_was_broken: bool,
}

fn is_field(element: &Element<'_>) -> bool {
    matches!(element.name_bytes(), b"controlfield" | b"datafield")
}

fn tag(field: Element<'_>) -> Option<Tag> {
    match *field.attribute_bytes("tag")?.trim_ascii() {
        // A tag that has been through a number loses its zeros.
        [digit] => Tag::parse(&[b'0', b'0', digit]),
        [tens, digit] => Tag::parse(&[b'0', tens, digit]),
        ref tag => Tag::parse(tag),
    }
}

fn character(element: Element<'_>, attribute: &str) -> char {
    element.attribute(attribute).and_then(|value| value.chars().next()).unwrap_or(' ')
}

impl MarcXml {
    pub(super) fn new(input: Input) -> Self {
        Self { xml: xml::Reader::over(input, "record", |_| None), last_was_broken: false }
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        if !self.xml.advance(|name| name == b"record")? {
            let unreported = self.xml.is_cut_off() && !self.last_was_broken;
            self.last_was_broken = true;
            return Ok(unreported.then(|| Reading::broken(Fault::CutOff)));
        }
        let tree = self.xml.tree();
        let fields = tree.root().descendants().filter(is_field);
        let leader = tree.root().child("leader");
        self.last_was_broken = false;
        if leader.is_none() && fields.clone().next().is_none() {
            return Ok(Some(Reading::wrapper()));
        }
        if !tree.is_closed() {
            self.last_was_broken = true;
            return Ok(Some(Reading::broken(Fault::CutOff)));
        }
        let leader = leader.map(Element::untrimmed_text).unwrap_or_default();
        let leader = Leader::from_text(leader.as_bytes());
        let mut tagged = Vec::with_capacity(64);
        tagged.extend(fields.filter_map(|field| Some((tag(field)?, field))));
        let flavour = Flavour::judge(&leader, tagged.iter().map(|(tag, _)| *tag));
        let mut reading = Reading::new(leader, flavour);
        for (tag, field) in tagged.into_iter().filter(|(tag, _)| wanted(flavour, *tag, &|_| true)) {
            if field.is("controlfield") {
                reading.push(Field::control(&tag.0, field.untrimmed_text()));
                continue;
            }
            reading.push(Field::data(&tag.0, ["ind1", "ind2"].map(|name| character(field, name))));
            for subfield in field.descendants().filter(|inner| inner.is("subfield")) {
                let text = subfield.untrimmed_text().into_owned();
                reading.push_subfield(character(subfield, "code"), text, subfield.content());
            }
        }
        Ok(Some(reading))
    }
}
