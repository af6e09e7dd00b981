//! Long lists, a page at a time.

use bookland_registry::{Cursor, MAX_PAGE_SIZE, Page, Paging};
use maud::{Markup, html};

use super::{Result, Visit, address, t};

pub(crate) const LARGEST_PAGE: Paging = Paging { after: None, size: MAX_PAGE_SIZE };

impl Visit {
    /// The page that `cursor` and `limit` ask for.
    pub(crate) fn paging(&self) -> Result<Paging> {
        let size = self.count("limit")?.unwrap_or(Paging::default().size);
        if !(1..=MAX_PAGE_SIZE).contains(&size) {
            return Err(self.refuse("limit", t!(self, "api-bad-limit", most = MAX_PAGE_SIZE)));
        }
        Ok(Paging { after: self.optional("cursor")?, size })
    }

    /// That page of a list that the registry gives whole.
    pub(crate) fn cut<T>(&self, items: Vec<T>) -> Result<Page<T>> {
        Ok(self.paging()?.cut(items))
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
