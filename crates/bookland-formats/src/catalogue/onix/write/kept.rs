//! The tree of a product that was kept from a feed.

use super::xhtml;
use crate::catalogue::markup::Node;
use crate::catalogue::onix::own;
use crate::onix::Release;
use crate::onix::grammar::{Grammar, Holds};
use crate::xml::{Element, escape};

/// What an earlier export only inferred is left out, to be inferred afresh.
pub(super) fn tree(element: Element<'_>) -> Node<'_> {
    let mut node = Node { origin: Some(element), ..Node::new(element.name()) };
    element.attributes().for_each(|(name, value)| node.set_attribute(name, value.trim()));
    let rule =
        Grammar::of(Release::V3_1).rule(node.name).or(Grammar::of(Release::V3_0).rule(node.name));
    match rule.map(|rule| &rule.holds) {
        Some(Holds::Prose) if !element.is_leaf() => set_markup(&mut node, &element.markup()),
        Some(Holds::Prose) => node.content = escape(&element.text()).into_owned(),
        Some(Holds::Elements(_)) | None if !element.is_leaf() => {
            let stated = element.children().map(tree);
            node.children
                .extend(stated.filter(|it| it.attribute("sourcename") != Some(own::IMPLIED)));
        }
        _ => {
            let text = element.text();
            node.content =
                escape(&text.lines().map(str::trim).collect::<Vec<_>>().join(" ")).into_owned();
        }
    }
    // Written so, an ampersand before `amp;` is not taken for one that was escaped twice.
    if element.is_leaf() && node.content.contains("&amp;") && element.markup().contains("&#38;") {
        node.content = node.content.replace("&amp;", "&#38;");
    }
    node
}

/// Tags that are not sound XHTML go out as HTML, which ONIX carries as text.
fn set_markup(node: &mut Node<'_>, markup: &str) {
    let (content, format) = match xhtml::sound(markup) {
        Some(xhtml) => (xhtml, "05"),
        None => (escape(markup).into_owned(), "02"),
    };
    node.content = content;
    node.set_attribute("textformat", format);
}
