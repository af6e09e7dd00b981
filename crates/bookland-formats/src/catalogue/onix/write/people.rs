//! A product's contributors.

use bookland_record::{Contributor, fold};

use super::revise::{Identifier, Revision};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::title;

const NAMES: [&str; 12] = [
    "PersonName",
    "PersonNameInverted",
    "TitlesBeforeNames",
    "NamesBeforeKey",
    "PrefixToKey",
    "KeyNames",
    "NamesAfterKey",
    "SuffixToKey",
    "LettersAfterNames",
    "TitlesAfterNames",
    "CorporateName",
    "CorporateNameInverted",
];

/// Someone's node, and what it says of them in each of their roles.
type Credit<'a> = (Node<'a>, Vec<Contributor>);

pub(super) fn revise(block: &mut Node<'_>, revision: &Revision<'_>) {
    let Some(all) = revision.changed(|it| &it.title.contributors) else { return };
    let nodes = block.children.extract_if(.., |it| it.name == "Contributor");
    let credit = |node: Node<'_>| {
        node.read(|it, notes| Some(title::contributor(it, notes))).unwrap_or_default()
    };
    let mut credits: Vec<Credit<'_>> = nodes.map(|node| (node.clone(), credit(node))).collect();
    let is_same_person = |one: &Contributor, next: &Contributor| {
        *one == Contributor { role: one.role, ..next.clone() }
    };
    let is_named = |it: &Contributor| {
        Node::text("PersonName", &it.name).is_some() || it.isni.or(it.orcid).is_some()
    };
    let mut nodes = Vec::new();
    for roles in all.chunk_by(is_same_person).filter(|roles| is_named(&roles[0])) {
        let known = find(&credits, &roles[0], all).map(|at| credits.remove(at));
        let (mut node, said) = known.unwrap_or((Node::new("Contributor"), Vec::new()));
        describe(&mut node, &said, roles);
        nodes.push(node);
    }
    // Such as "anonymous" and "et al.".
    nodes.extend(credits.into_iter().filter(|(_, said)| said.is_empty()).map(|(node, _)| node));
    for (place, node) in nodes.iter_mut().enumerate() {
        node.set(Node::code("SequenceNumber", place + 1));
    }
    let byline = |it: &bookland_record::Record| {
        Vec::from_iter(it.title.contributors.iter().map(|it| (it.role, it.name.clone())))
    };
    if revision.changed(byline).is_some() {
        block.remove(&["ContributorStatement", "NoContributor"]);
    }
    block.put_all(nodes);
}

/// The credit with this name, or else one that has gone and whose name is only spelt otherwise.
fn find(credits: &[Credit<'_>], person: &Contributor, staying: &[Contributor]) -> Option<usize> {
    let names = || credits.iter().map(|(_, said)| said.first().map(|it| &it.name));
    let is_respelt = |name: &String| {
        staying.iter().all(|it| it.name != *name)
            && strsim::osa_distance(&fold(name), &fold(&person.name)) <= 2
    };
    names()
        .position(|name| name == Some(&person.name))
        .or_else(|| names().position(|name| name.is_some_and(is_respelt)))
}

fn describe(node: &mut Node<'_>, said: &[Contributor], roles: &[Contributor]) {
    let blank = Contributor::default();
    let (before, now) = (said.first().unwrap_or(&blank), roles[0].clone().in_natural_order());
    if !said.iter().map(|it| it.role).eq(roles.iter().map(|it| it.role)) {
        node.set_codes("ContributorRole", roles.iter().map(|it| it.role.code()));
    }
    if (before.isni, before.orcid) != (now.isni, now.orcid) {
        Identifier::NAME.set_isni(node, now.isni, now.orcid);
    }
    if (&before.name, &before.inverted_name, before.corporate)
        != (&now.name, &now.inverted_name, now.corporate)
    {
        node.remove(&NAMES);
        node.set_text(if now.corporate { "CorporateName" } else { "PersonName" }, &now.name);
        node.set_text("PersonNameInverted", if now.corporate { "" } else { &now.inverted_name });
    }
    if before.affiliation != now.affiliation {
        let named = Node::text("Affiliation", &now.affiliation);
        node.set_all(
            "ProfessionalAffiliation",
            named.map(|it| Node::new("ProfessionalAffiliation").with([it])),
        );
    }
    if before.biography != now.biography {
        node.set_all("BiographicalNote", Node::prose("BiographicalNote", &now.biography));
    }
}
