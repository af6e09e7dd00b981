//! Long lists, a page at a time.

use bookland_registry::{Cursor, MAX_PAGE_SIZE, Page, Paging};
use maud::{Markup, html};
use serde::Serialize;

use super::{Result, Visit, address, t};

/// One page of an API list.
#[derive(Serialize)]
pub(crate) struct Listing<T> {
    items: Vec<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Cursor>,
}

impl<T: From<U>, U> From<Page<U>> for Listing<T> {
    fn from(page: Page<U>) -> Self {
        Self { items: page.items.into_iter().map(T::from).collect(), next: page.next }
    }
}

impl Visit {
    /// The page that `cursor` and `limit` ask for.
    pub(crate) fn paging(&self) -> Result<Paging> {
        let size = self.count("limit")?.unwrap_or(Paging::default().size);
        if !(1..=MAX_PAGE_SIZE).contains(&size) {
            return Err(self.refuse("limit", t!(self, "api-bad-limit", most = MAX_PAGE_SIZE)));
        }
        Ok(Paging { after: self.optional("cursor")?, size })
    }

    /// Links to the first and the next page, which keep the rest of the query.
    pub(crate) fn pager(&self, next: Option<Cursor>) -> Markup {
        let link = |cursor: &str| {
            let others = self.query.iter().filter(|(name, _)| *name != "cursor");
            address(self.uri.path(), &others.chain([("cursor", cursor)]).collect::<Vec<_>>())
        };
        let is_first = self.value("cursor").is_empty();
        html! {
            @if !self.is_post() && (next.is_some() || !is_first) {
                nav.actions aria-label=(t!(self, "nav-pages")) {
                    @if !is_first { a.button.quiet href=(link("")) { (t!(self, "page-first")) } }
                    @if let Some(next) = next {
                        a.button.quiet rel="next" href=(link(&next.to_string())) {
                            (t!(self, "page-next"))
                        }
                    }
                }
            }
        }
    }
}
