//! Long lists, a page at a time.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub const MAX_PAGE_SIZE: usize = 1000;

/// Where a page ended. Its text means nothing to a caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Cursor(pub(crate) i64);
bookland_id::text_schema!(Cursor);

impl fmt::Display for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Cursor {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse().map(Self).map_err(|_| "this is not a cursor that a page gave".to_owned())
    }
}

impl TryFrom<String> for Cursor {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Cursor> for String {
    fn from(cursor: Cursor) -> Self {
        cursor.to_string()
    }
}

/// Which page is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Paging {
    pub after: Option<Cursor>,
    /// Brought within 1 and [`MAX_PAGE_SIZE`].
    pub size: usize,
}

impl Default for Paging {
    fn default() -> Self {
        Self { after: None, size: 50 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Page<T> {
    pub items: Vec<T>,
    /// `None` on the last page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<Cursor>,
}

impl Paging {
    /// The key to go on from in a rising list.
    pub(crate) fn above(self) -> i64 {
        self.after.map_or(-1, |cursor| cursor.0)
    }

    /// The key to go on from in a falling list.
    pub(crate) fn below(self) -> i64 {
        self.after.map_or(i64::MAX, |cursor| cursor.0)
    }

    /// The query's `LIMIT`: one row more than the page shows that there is a next.
    pub(crate) fn limit(self) -> usize {
        self.size.clamp(1, MAX_PAGE_SIZE) + 1
    }

    /// This page of a list that is read whole. Its cursors are places in the list.
    pub fn cut<T>(self, items: Vec<T>) -> Page<T> {
        self.placed(items.into_iter().enumerate(), |place| place > self.above())
    }

    /// The same from the list's end, so that a list that grows there repeats nothing.
    pub fn cut_backwards<T>(self, items: Vec<T>) -> Page<T> {
        self.placed(items.into_iter().enumerate().rev(), |place| place < self.below())
    }

    fn placed<T>(
        self,
        items: impl Iterator<Item = (usize, T)>,
        is_to_come: impl Fn(i64) -> bool,
    ) -> Page<T> {
        let items = items.map(|(place, item)| ((place as u64).cast_signed(), item));
        let items = items.filter(|(place, _)| is_to_come(*place)).take(self.limit()).collect();
        let page = self.page(items, |(place, _)| *place);
        Page { items: page.items.into_iter().map(|(_, item)| item).collect(), next: page.next }
    }

    pub(crate) fn page<T>(self, mut items: Vec<T>, key: impl Fn(&T) -> i64) -> Page<T> {
        let more = items.len() >= self.limit();
        items.truncate(self.limit() - 1);
        Page { next: items.last().filter(|_| more).map(|last| Cursor(key(last))), items }
    }
}

/// Every item of a list, fetched a page at a time so that memory stays flat.
pub fn all_pages<T>(
    mut fetch: impl FnMut(Paging) -> crate::Result<Page<T>>,
) -> impl Iterator<Item = crate::Result<T>> {
    let mut wanted = Some(Paging { after: None, size: MAX_PAGE_SIZE });
    let mut items = Vec::new().into_iter();
    std::iter::from_fn(move || {
        loop {
            if let Some(item) = items.next() {
                return Some(Ok(item));
            }
            let paging = wanted.take()?;
            match fetch(paging) {
                Ok(page) => {
                    wanted = page.next.map(|cursor| Paging { after: Some(cursor), ..paging });
                    items = page.items.into_iter();
                }
                Err(error) => return Some(Err(error)),
            }
        }
    })
}
