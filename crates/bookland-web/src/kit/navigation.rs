//! The links that each role sees.

use maud::{Markup, html};

use super::{Access, Visit, t};

/// An address, its label's message id, and who sees it.
pub(crate) type Link = (&'static str, &'static str, Access);

/// A heading's message id, and its links.
pub(crate) type Section = (Option<&'static str>, Vec<Link>);

fn groups(visit: &Visit) -> Vec<Section> {
    let mut groups = (visit.app.navigation)(visit);
    for (_, links) in &mut groups {
        links.retain(|(_, _, access)| visit.can(*access));
    }
    groups.retain(|(_, links)| !links.is_empty());
    groups
}

/// The link to the part of the site that `path` is in is marked as current.
pub(super) fn links(visit: &Visit, path: &str) -> Markup {
    let groups = groups(visit);
    let is_under = |address: &&str| {
        path.strip_prefix(address).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let addresses = groups.iter().flat_map(|(_, links)| links).map(|link| link.0);
    let current = addresses.filter(is_under).max_by_key(|address| address.len());
    html! {
        @for (heading, links) in &groups {
            @if let Some(heading) = heading { p { (t!(visit, heading)) } }
            ul { @for (address, label, _) in links { li {
                a href=(address) aria-current=[(current == Some(address)).then_some("page")] {
                    (t!(visit, label))
                }
            } } }
        }
    }
}
