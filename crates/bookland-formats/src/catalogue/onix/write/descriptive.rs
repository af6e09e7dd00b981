//! Block 1: what the product is.

use bookland_record::{
    Constraint, Feature, FormDetail, Limit, Measure, Part, ProductForm, Series, Title,
};

use super::people;
use super::revise::{Identifier, Revision, product_identifier};
use crate::catalogue::markup::Node;
use crate::catalogue::notes::Notes;
use crate::catalogue::onix::{form, own, title};
use crate::onix::Release;
use crate::xml::Element;

pub(super) fn revise(block: &mut Node<'_>, revision: &Revision<'_>) {
    shape(block, revision);
    wording(block, revision);
    if let Some(all) = revision.changed(|it| &it.title.series) {
        set_series(block, all, revision);
    }
    people::revise(block, revision);
    edition(block, revision);
    if revision.changed(|it| (&it.title.languages, &it.title.original_languages)).is_some() {
        let Title { languages, original_languages, .. } = &revision.now.title;
        let all = languages
            .iter()
            .map(|it| (false, *it))
            .chain(original_languages.iter().map(|it| (true, *it)));
        block.revise_list(&all.collect::<Vec<_>>(), title::language, |(is_original, language)| {
            let role = if *is_original { "02" } else { "01" };
            Node::new("Language")
                .with_code("LanguageRole", role)
                .with_code("LanguageCode", language.code())
        });
    }
    if let Some(pages) = revision.changed(|it| it.product.pages) {
        set_pages(block, pages.filter(|pages| *pages > 0));
    }
    let material =
        revision.changed(|it| it.title.material.map(|it| it.word())).map(|it| (own::MATERIAL, it));
    let music =
        revision.changed(|it| it.product.music.map(|it| it.word())).map(|it| (own::MUSIC, it));
    for (scheme, word) in material.into_iter().chain(music) {
        block.remove_if("Subject", |it| it.value("SubjectSchemeName") == scheme);
        let subject = Node::new("Subject")
            .with_code("SubjectSchemeIdentifier", "24")
            .with_code("SubjectSchemeName", scheme);
        block.put_all(word.map(|word| subject.with_code("SubjectCode", word)));
    }
}

/// A reader for only the children with this name.
fn only<'a, T>(
    name: &'static str,
    read: fn(Element<'a>, &mut Notes<'_>) -> Option<T>,
) -> impl Fn(Element<'a>, &mut Notes<'_>) -> Option<T> {
    move |element, notes| element.is(name).then(|| read(element, notes))?
}

fn shape(block: &mut Node<'_>, revision: &Revision<'_>) {
    let now = &revision.now.product;
    let is_new = |name| !block.has(name);
    let (lacks_composition, lacks_form) = (is_new("ProductComposition"), is_new("ProductForm"));
    if lacks_composition || revision.changed(|it| it.product.implied_composition()).is_some() {
        block.set(Node::code("ProductComposition", now.implied_composition().code()));
    }
    // A sender's code may be one of 2.1, or none at all.
    let code = now.form.unwrap_or(ProductForm::UNDEFINED).code();
    if lacks_form
        || block.value("ProductForm") != code
        || revision.changed(|it| &it.product.details).is_some()
    {
        set_form(block, now.form, &now.details);
    }
    if let Some(features) = revision.changed(|it| &it.product.features) {
        block.revise_list(features, only("ProductFormFeature", form::feature), feature);
    }
    if let Some(words) = revision.changed(|it| &it.product.description) {
        block.set_text("ProductFormDescription", words);
    }
    if let Some(measures) = revision.changed(|it| &it.product.measures) {
        let known: Vec<_> = measures.iter().copied().filter(|it| !it.value.is_zero()).collect();
        block.revise_list(&known, only("Measure", form::measure), measure);
    }
    if let Some(drm) = revision.changed(|it| &it.product.drm) {
        block.set_codes("EpubTechnicalProtection", drm.iter().map(|it| it.code()));
    }
    if let Some(constraints) = revision.changed(|it| &it.product.constraints) {
        block.revise_list(constraints, only("EpubUsageConstraint", form::constraint), constraint);
    }
    if let Some(parts) = revision.changed(|it| &it.product.parts) {
        block.revise_list(
            parts,
            only("ProductPart", |it, notes| Some(form::part(it, notes))),
            part,
        );
    }
}

fn set_form(node: &mut Node<'_>, form: Option<ProductForm>, details: &[FormDetail]) {
    node.set(Node::code("ProductForm", form.unwrap_or(ProductForm::UNDEFINED).code()));
    node.set_codes("ProductFormDetail", details.iter().map(|it| it.code()));
}

fn feature<'a>(feature: &Feature) -> Node<'a> {
    Node::new("ProductFormFeature")
        .with_code("ProductFormFeatureType", feature.kind.code())
        .with_text("ProductFormFeatureValue", &feature.value)
        .with_text("ProductFormFeatureDescription", &feature.description)
}

fn measure<'a>(measure: &Measure) -> Node<'a> {
    Node::new("Measure")
        .with_code("MeasureType", measure.kind.code())
        .with_code("Measurement", measure.value)
        .with_code("MeasureUnitCode", measure.unit.code())
}

fn constraint<'a>(constraint: &Constraint) -> Node<'a> {
    let limit = |Limit { quantity, unit }: &Limit| {
        // A time is written as HHHMMSS, perhaps with hundredths.
        let figures = quantity.to_string();
        let width = match unit.code() {
            "16" | "17" if figures.len() > 7 => 9,
            "16" | "17" => 7,
            _ => 0,
        };
        Node::new("EpubUsageLimit")
            .with_code("Quantity", format!("{figures:0>width$}"))
            .with_code("EpubUsageUnit", unit.code())
    };
    Node::new("EpubUsageConstraint")
        .with_code("EpubUsageType", constraint.usage.code())
        .with_code("EpubUsageStatus", constraint.permission.code())
        .with(constraint.limits.iter().map(limit))
}

pub(super) fn part<'a>(part: &Part) -> Node<'a> {
    let mut node = Node::new("ProductPart")
        .with(part.primary.then(|| Node::new("PrimaryPart")))
        .with(part.number.map(product_identifier));
    set_form(&mut node, part.form, &part.details);
    let count = if part.number.is_some() { "NumberOfCopies" } else { "NumberOfItemsOfThisForm" };
    node.with_text("ProductFormDescription", &part.description)
        .with_code(count, part.count.unwrap_or(1).max(1))
}

fn title_detail<'a>(elements: impl IntoIterator<Item = Node<'a>>) -> Node<'a> {
    Node::new("TitleDetail").with_code("TitleType", "01").with(elements)
}

fn title_element<'a>(level: &str) -> Node<'a> {
    Node::new("TitleElement").with_code("TitleElementLevel", level)
}

/// Release 3.1 deprecates a title that does not say whether it starts with an article.
fn words<'a>(title: &Title, release: Release) -> Vec<Node<'a>> {
    let parts = match title.article_and_rest() {
        _ if release == Release::V3_0 && title.article.is_none() => {
            [None, Node::text("TitleText", &title.title)]
        }
        Some((article, rest)) => {
            [Node::text("TitlePrefix", article), Node::text("TitleWithoutPrefix", rest)]
        }
        None => [Some(Node::new("NoPrefix")), Node::text("TitleWithoutPrefix", &title.title)],
    };
    parts.into_iter().flatten().collect()
}

fn wording(block: &mut Node<'_>, revision: &Revision<'_>) {
    let now = &revision.now.title;
    let Some((worded, _)) =
        block.origin.and_then(title::worded).filter(|(it, _)| it.is("TitleElement"))
    else {
        let element = title_element("01")
            .with_text("PartNumber", &now.volume)
            .with(words(now, revision.release));
        return block.set(title_detail([element.with_text("Subtitle", &now.subtitle)]));
    };
    let Some(detail) = worded.parent().and_then(|it| block.at(it)) else { return };
    let subtitle = revision.changed(|it| &it.title.subtitle);
    let volume = revision.changed(|it| &it.title.volume);
    let is_reworded = revision.changed(|it| (&it.title.title, &it.title.article)).is_some();
    if is_reworded || subtitle.or(volume).is_some() {
        detail.remove(&["TitleStatement"]);
    }
    for element in detail.all_mut("TitleElement") {
        let is_worded = element.origin == Some(worded);
        let is_own = is_worded || element.value("TitleElementLevel") == "01";
        for (name, text) in [("Subtitle", subtitle), ("PartNumber", volume)] {
            if let Some(text) = text.filter(|_| is_own) {
                element.set_text(name, if is_worded { text } else { "" });
            }
        }
        if is_worded && is_reworded {
            element.remove(&["TitleText", "TitlePrefix", "NoPrefix", "TitleWithoutPrefix"]);
            element.put_all(words(now, revision.release));
        }
    }
    series_in_title(detail, worded, revision);
}

/// A sender may give a series as the title's upper level. It moves to a collection if it changes.
fn series_in_title<'a>(detail: &mut Node<'a>, worded: Element<'a>, revision: &Revision<'_>) {
    if revision.changed(|it| &it.title.series).is_some() {
        detail.remove_if("TitleElement", |it| {
            it.origin != Some(worded) && it.value("TitleElementLevel") == "02"
        });
    }
}

fn set_series(block: &mut Node<'_>, all: &[Series], revision: &Revision<'_>) {
    block.remove_if("NoCollection", |_| !all.is_empty());
    // One that keeps its title keeps its editors and its other identifiers too.
    let mut unplaced: Vec<_> = all.iter().collect();
    block.children.retain_mut(|node| {
        let Some(said) = node.read(only("Collection", title::series)) else { return true };
        let same = unplaced.iter().position(|it| **it == said);
        let Some(at) = same.or_else(|| unplaced.iter().position(|it| it.title == said.title))
        else {
            return false;
        };
        describe_series(node, &said, unplaced.remove(at), revision);
        true
    });
    for series in unplaced {
        let mut node = Node::new("Collection").with_code("CollectionType", "10");
        describe_series(&mut node, &Series::default(), series, revision);
        block.put_all((node.children.len() > 1).then_some(node));
    }
}

fn describe_series(node: &mut Node<'_>, said: &Series, series: &Series, revision: &Revision<'_>) {
    if said.issn != series.issn {
        Identifier("CollectionIdentifier", "CollectionIDType").set(
            node,
            "02",
            series.issn.map(|it| it.compact()).as_deref(),
        );
    }
    if (&said.title, &said.number) != (&series.title, &series.number) {
        let title = Title {
            title: series.title.clone(),
            languages: revision.now.title.languages.clone(),
            ..Title::default()
        };
        let named = (!title.title.is_empty())
            .then(|| title_element("02").with(words(&title, revision.release)));
        let number =
            Node::text("PartNumber", &series.number).map(|it| title_element("01").with([it]));
        node.remove(&["CollectionSequence"]);
        node.set(title_detail(named.into_iter().chain(number)));
    }
}

fn edition(block: &mut Node<'_>, revision: &Revision<'_>) {
    block.remove_if("NoEdition", |_| revision.changed(|it| &it.title.edition).is_some());
    if let Some(types) = revision.changed(|it| &it.title.edition.types) {
        block.set_codes("EditionType", types.iter().map(|it| it.code()));
    }
    if let Some(number) = revision.changed(|it| it.title.edition.number) {
        block.remove(&["EditionNumber", "EditionVersionNumber"]);
        block.put_all(number.map(|number| Node::code("EditionNumber", number)));
    }
    if let Some(statement) = revision.changed(|it| &it.title.edition.statement) {
        block.set_text("EditionStatement", statement);
    }
}

fn set_pages(block: &mut Node<'_>, pages: Option<u32>) {
    let counted = block.origin.and_then(form::page_extent);
    let Some(pages) = pages else {
        return block.remove_if("Extent", |it| counted.is_some() && it.origin == counted);
    };
    let new = || Node::new("Extent").with_code("ExtentType", "00").with_code("ExtentUnit", "03");
    let extent = block.found_or(|it| counted.is_some() && it.origin == counted, new);
    extent.remove(&["ExtentValueRoman"]);
    extent.set(Node::code("ExtentValue", pages));
}
