//! Records as ONIX 3 products.
//!
//! A product starts as the tree that its feed sent, or as an empty one. That tree is read as a
//! record, and only where the two records differ is it revised. So all that Bookland does not model
//! stays in its place. Then `implied` adds what ONIX demands, `mend` puts a sender's slips right,
//! `tailor` suits it to a recipient, and `conform` drops what the release's schema cannot hold.
//! If that drops anything, the record is said once more, so that a slip costs none of its fields.

mod conform;
mod descriptive;
mod heading;
mod implied;
mod kept;
mod mend;
mod people;
mod publishing;
mod revise;
mod supply;
mod tailor;
mod trade;
mod xhtml;

use std::io::Write;

use bookland_id::Number;
use bookland_record::{Field, Owner, Record, RelationKind};

use self::conform::Dropped;
use self::revise::Revision;
use super::{Defaults, Source};
use crate::Result;
use crate::catalogue::markup::Node;
use crate::catalogue::notes::Notes;
use crate::catalogue::{ExportFormat, Outgoing, WriteOptions};
use crate::onix::{Product, Reader, Release};
use crate::xml::Element;

const LONGEST_CODE: usize = 8;

pub(in crate::catalogue) struct Writer<'a, W> {
    out: W,
    options: WriteOptions<'a>,
    release: Release,
    is_registration: bool,
    is_empty: bool,
}

impl<'a, W: Write> Writer<'a, W> {
    pub(in crate::catalogue) fn new(
        mut out: W,
        format: ExportFormat,
        options: &WriteOptions<'a>,
    ) -> Result<Self> {
        let (release, name) = match format {
            ExportFormat::Onix31 => (Release::V3_1, "3.1"),
            _ => (Release::V3_0, "3.0"),
        };
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<ONIXMessage release="{name}" xmlns="http://ns.editeur.org/onix/{name}/reference">"#
        )?;
        let sender = Node::text("SenderName", &options.sender)
            .unwrap_or(Node::code("SenderName", "Bookland"));
        let mut header = Node::new("Header")
            .with([Node::new("Sender")
                .with([sender])
                .with_text("EmailAddress", options.email.as_deref().unwrap_or_default())])
            .with_code("SentDateTime", options.sent.strftime("%Y%m%dT%H%M%SZ"));
        conform::conform(&mut header, release);
        header.send(1, &mut out)?;
        let is_registration = format == ExportFormat::Registration;
        Ok(Self { out, options: options.clone(), release, is_registration, is_empty: true })
    }

    /// Gives the names of the sender's elements that the schema cannot hold.
    pub(in crate::catalogue) fn write(
        &mut self,
        number: Number,
        sent: &Outgoing<'_>,
    ) -> Result<Vec<String>> {
        let minimum = self.is_registration.then(|| registration_set(sent.record));
        let sent = minimum.as_ref().map_or(*sent, Outgoing::new);
        let (xml, dropped) =
            render(number, &sent, self.release, &self.options, self.is_registration)?;
        self.is_empty = false;
        self.out.write_all(xml.as_bytes())?;
        Ok(dropped)
    }

    pub(in crate::catalogue) fn write_deletion(
        &mut self,
        number: Number,
        source: Option<&Source>,
        reason: &str,
    ) -> Result<()> {
        let mut product = Node::new("Product");
        heading::identify(&mut product, number, source);
        product.set(Node::code("NotificationType", "05"));
        product.set_text("DeletionText", reason);
        self.is_empty = false;
        Ok(product.send(1, &mut self.out)?)
    }

    pub(in crate::catalogue) fn finish(mut self) -> Result<()> {
        if self.is_empty {
            Node::new("NoProduct").send(1, &mut self.out)?;
        }
        writeln!(self.out, "</ONIXMessage>")?;
        Ok(self.out.flush()?)
    }
}

/// Whether an export of `record` is the same from either source, in one release or the other.
pub fn says_the_same(
    record: &Record,
    sources: [Option<&Source>; 2],
    options: &WriteOptions<'_>,
) -> Result<bool> {
    let Some(number) = record.number else { return Ok(false) };
    for release in [Release::V3_0, Release::V3_1] {
        let [one, other] = sources.map(|source| {
            render(number, &Outgoing { source, ..Outgoing::new(record) }, release, options, false)
        });
        if one?.0 == other?.0 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The product as XML, and the names of the sender's elements that are not in it.
fn render(
    number: Number,
    sent: &Outgoing<'_>,
    release: Release,
    options: &WriteOptions<'_>,
    is_registration: bool,
) -> Result<(String, Vec<String>)> {
    let kept = sent.source.and_then(|it| it.product.as_deref());
    let reader = kept.map(Reader::of_kept).transpose()?;
    let element = reader.as_ref().map(Reader::kept);
    let before = element.map(|it| read_back(it, number)).unwrap_or_default();
    let now = as_changed(sent, &before);
    let build = |element, before| {
        let revision = Revision { before, now: &now, release };
        revised(element, number, sent, &revision, options, is_registration)
    };
    let (mut product, mut dropped) = build(element, &before);
    let xml = if conform::conform(&mut product, release).is_empty() {
        product.to_xml(1)
    } else {
        let mut pruned = build(element, &before).0;
        dropped.extend(conform::prune_blocks(&mut pruned, release));
        let reader = Reader::of_kept(&pruned.to_xml(0))?;
        let left = read_back(reader.kept(), number);
        let mut product = build(Some(reader.kept()), &left).0;
        dropped.extend(conform::conform(&mut product, release));
        product.to_xml(1)
    };
    // A text that stands elsewhere is not lost.
    let is_back = |(name, value): &Dropped| {
        xml.contains(&format!(">{value}</{}", if value.len() > LONGEST_CODE { "" } else { name }))
    };
    let mut names: Vec<_> = dropped.into_iter().filter(|it| !is_back(it)).map(|it| it.0).collect();
    names.sort_unstable();
    names.dedup();
    Ok((xml, names))
}

/// The product's tree, and the sender's values that the strict rules have cost.
fn revised<'e>(
    element: Option<Element<'e>>,
    number: Number,
    sent: &Outgoing<'_>,
    revision: &Revision<'_>,
    options: &WriteOptions<'_>,
    is_registration: bool,
) -> (Node<'e>, Vec<Dropped>) {
    let mut product = element.map_or_else(|| Node::new("Product"), kept::tree);
    heading::revise(&mut product, number, sent.source, revision, options.day());
    descriptive::revise(product.block("DescriptiveDetail"), revision);
    publishing::revise(&mut product, revision);
    supply::revise(&mut product, revision);
    trade::revise(&mut product, revision);
    implied::name_publisher(&mut product, number, options.ranges);
    if !is_registration {
        implied::add(&mut product, revision.now, options.day());
    }
    mend::harmlessly(&mut product, revision.release);
    if let Some(recipient) = options.recipient {
        tailor::to(recipient, &mut product, revision.now, sent.forms);
    }
    let is_strict = options.is_strict || options.recipient.is_some();
    let dropped =
        if is_strict { conform::cost_of(&mut product, mend::strictly) } else { Vec::new() };
    (product, dropped)
}

fn read_back(element: Element<'_>, number: Number) -> Record {
    let product = Product { number: 1, release: Release::V3_0, element };
    let mut record = super::described(product, &Defaults::default(), &mut Notes::unwanted());
    record.number = Some(number);
    record.tidy();
    record.shed_excess();
    record
}

/// The record, with what its own product `said` of the title wherever nobody has changed that.
fn as_changed(sent: &Outgoing<'_>, said: &Record) -> Record {
    let (mut record, changed) =
        (sent.record.clone(), sent.source.map_or(&[][..], |it| &it.changed));
    let stands =
        |it: &&Field| it.owner == Owner::Title && !it.is_blank(said) && !changed.contains(it);
    Field::all().filter(stands).for_each(|field| field.copy(&mut record, said));
    record.title.settle_article();
    record
}

/// The record without what the register's metadata does not include (manual, section 8).
fn registration_set(record: &Record) -> Record {
    let orcids = record.title.contributors.iter().map(|it| it.orcid);
    let mut record = record.clone().without_trade();
    let Record { title, product, .. } = &mut record;
    title.contributors.iter_mut().zip(orcids).for_each(|(person, orcid)| person.orcid = orcid);
    (title.material, product.music, product.pages, product.status) = (None, None, None, None);
    title.original_languages.clear();
    title.co_publishers.clear();
    title.city.clear();
    product.description.clear();
    product.co_editions.clear();
    product.relations.retain(|relation| relation.kind == RelationKind::PART_OF);
    record
}
