//! ONIX for Books 2.1, 3.0 and 3.1, element by element, always under reference names.

pub(crate) mod automaton;
pub(crate) mod grammar;
mod identifiers;
mod tags;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::input::Input;
use crate::xml::{self, Element};

/// A release of ONIX for Books. Older ones read as 2.1, and newer ones as 3.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Release {
    /// ONIX 2.1.
    V2_1,
    /// ONIX 3.0.
    V3_0,
    /// ONIX 3.1.
    V3_1,
}

/// One piece of a message.
#[derive(Debug)]
pub(crate) enum Part<'a> {
    /// The `Header`, which holds the defaults for the products after it.
    Header(Element<'a>),
    /// A whole `Product`.
    Product(Product<'a>),
    /// A product that is not whole, or the place where the file stops short.
    Broken(Broken),
}

/// A `Product` element and its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product<'a> {
    /// Counted from 1.
    pub number: u64,
    /// Judged by the product's own elements, then by what the message declares.
    pub release: Release,
    /// The element itself.
    pub element: Element<'a>,
}

/// A product that cannot be trusted to be complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", match .line {
    Some(line) => format!(
        "the product that starts on line {line} has no end tag, so the file is cut off or \
         damaged there; get it again from its sender"
    ),
    None => "the file stops before the message's end tag, so products may be missing; \
             get it again from its sender".to_owned(),
})]
pub(crate) struct Broken {
    /// The product's number, or the one that would have come next.
    pub number: u64,
    /// The line on which the product starts, if it does.
    pub line: Option<u64>,
}

/// Reads a message, or bare products, holding one product at a time.
pub(crate) struct Reader {
    xml: xml::Reader,
    products: u64,
    last_was_broken: bool,
}

impl Reader {
    /// Reads bytes in any encoding.
    pub(crate) fn new(input: Input) -> Self {
        let xml = xml::Reader::over(input, "Product", tags::reference_name);
        Self { xml, products: 0, last_was_broken: false }
    }

    /// Reads one product that Bookland has kept.
    pub(crate) fn of_kept(xml: &str) -> Result<Self> {
        let mut reader = Self::new(Input::from_bytes("a kept product", xml.to_owned())?);
        match reader.xml.advance(|name| name == b"Product")? {
            true => Ok(reader),
            false => Err(crate::Error::malformed("a product that was kept from a feed is damaged")),
        }
    }

    /// The product of [`of_kept`](Self::of_kept).
    pub(crate) fn kept(&self) -> Element<'_> {
        self.xml.tree().root()
    }

    /// The next header or product.
    pub(crate) fn next_part(&mut self) -> Result<Option<Part<'_>>> {
        let number = self.products + 1;
        if !self.xml.advance(|name| matches!(name, b"Product" | b"Header"))? {
            let unreported = self.xml.is_cut_off() && !self.last_was_broken;
            self.last_was_broken = true;
            return Ok(unreported.then_some(Part::Broken(Broken { number, line: None })));
        }
        let tree = self.xml.tree();
        let (element, line) = (tree.root(), tree.line());
        self.last_was_broken = false;
        if element.is("Header") {
            return Ok(Some(Part::Header(element)));
        }
        self.products = number;
        if !tree.is_closed() {
            self.last_was_broken = true;
            return Ok(Some(Part::Broken(Broken { number, line: Some(line) })));
        }
        let release = release(element, self.declared_release());
        Ok(Some(Part::Product(Product { number, release, element })))
    }

    /// As much as there is of the product just reported as [`Broken`] with a line.
    pub(crate) fn broken_product(&self) -> Element<'_> {
        self.xml.tree().root()
    }

    /// What follows the last product, once there is no other.
    pub(crate) fn rest(&self) -> &[u8] {
        self.xml.held()
    }

    /// The encoding that had to be guessed, if text so far was not in the declared one.
    pub(crate) fn guessed_encoding(&self) -> Option<&'static str> {
        self.xml.guessed_encoding()
    }

    fn declared_release(&self) -> Option<Release> {
        if let Some(release) = self.xml.document_attribute("release") {
            return Some(match release.trim().as_bytes() {
                [b'3'] | [b'3', _, b'0', ..] => Release::V3_0,
                [b'3'..=b'9', ..] => Release::V3_1,
                _ => Release::V2_1,
            });
        }
        let namespace = self.xml.document_attribute("xmlns")?;
        [("/3.1", Release::V3_1), ("/3.0", Release::V3_0), ("/2.1", Release::V2_1)]
            .into_iter()
            .find_map(|(mark, release)| namespace.contains(mark).then_some(release))
    }
}

fn release(product: Element<'_>, declared: Option<Release>) -> Release {
    for child in product.children() {
        match child.name_bytes() {
            b"DescriptiveDetail" | b"CollateralDetail" | b"PublishingDetail"
            | b"RelatedMaterial" | b"ProductSupply" => {
                return declared.unwrap_or(Release::V3_0).max(Release::V3_0);
            }
            b"ProductForm" | b"Title" | b"DistinctiveTitle" | b"SupplyDetail" => {
                return Release::V2_1;
            }
            _ => {}
        }
    }
    declared.unwrap_or(Release::V2_1)
}
