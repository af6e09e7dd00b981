//! Finding the title that a new product belongs to.
//!
//! It joins a title only if nothing that the two say is contradictory, so joining loses nothing.
//! Then either it names one of that title's forms, or the two are named alike and the title has
//! room for it. If that is true of several titles, it joins none.

use std::borrow::Cow;
use std::collections::HashMap;

use bookland_id::{Number, Scheme};
use bookland_record::{Product, Record, Title};

use super::{edition_hash, stored};
use crate::catalogue::arrivals::{Arrival, Kin};
use crate::catalogue::entry::{find_all, of_title};
use crate::catalogue::sources::By;
use crate::catalogue::{Entry, store};
use crate::db::{Json, Query, Row, ToValue, Tx, query};
use crate::{Actor, RegistrantId, Result, State, TitleId};

/// Where more titles than this have one name, only those that say the very same are looked at.
const MOST_NAMESAKES: usize = 32;

/// What titles of one name have in common.
type Name = (i64, Option<RegistrantId>);

/// A title that an arrival may belong to.
pub(in crate::catalogue) struct Filed<'a> {
    pub id: TitleId,
    pub title: Cow<'a, Title>,
    pub embargoed: bool,
    /// Its assigned forms, once they are needed.
    forms: Option<Vec<(Number, Cow<'a, Product>)>>,
    name: Name,
    origin: Origin,
    /// What it said, if it was there before and has gained something from an arrival.
    incomplete: Option<Title>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    New,
    Stored { is_embargoed: bool },
}

pub(in crate::catalogue) struct Filing<'a> {
    titles: Vec<Filed<'a>>,
    /// These map to places in `titles`.
    by_id: HashMap<TitleId, usize>,
    by_name: HashMap<Name, Vec<usize>>,
    by_number: HashMap<Number, usize>,
    /// For each arrival.
    places: Vec<usize>,
}

/// `and` narrows it further, with `$3`.
fn namesakes((hash, holder): Name, and: &str, more: Option<&dyn ToValue>) -> Query {
    // PostgreSQL uses no index for IS NOT DISTINCT FROM.
    let whose = if holder.is_some() { "= $2" } else { "IS NULL AND CAST($2 AS BIGINT) IS NULL" };
    let sql = format!(
        "SELECT id, document, embargoed FROM titles
         WHERE edition_hash = $1 AND registrant_id {whose} {and} LIMIT {}",
        MOST_NAMESAKES + 1
    );
    query(sql, &[&hash as &dyn ToValue, &holder].into_iter().chain(more).collect::<Vec<_>>())
}

fn named_forms<'a>(arrival: &Arrival<'a>) -> impl Iterator<Item = Number> + use<'a> {
    let stated = if let Kin::FormOf(number) = arrival.kin { Some(number) } else { None };
    stated.into_iter().chain(arrival.record.product.named_as_forms().take(MOST_NAMESAKES))
}

fn is_serial(number: Number) -> bool {
    number.scheme() == Scheme::Issn
}

impl Filed<'_> {
    pub fn has_form(&self, number: Number) -> bool {
        self.forms.iter().flatten().any(|(own, _)| *own == number)
    }

    /// The labels of the fields that arrivals have added to it, if it was there before.
    pub fn gains(&self) -> Vec<&'static str> {
        let Some(before) = self.incomplete.clone().map(Record::from) else { return Vec::new() };
        before.changes_to(&Title::clone(&self.title).into()).iter().map(|it| it.label).collect()
    }
}

impl<'a> Filing<'a> {
    /// Decides on every arrival's title, and writes nothing.
    pub fn of(tx: &Tx, arrivals: &[Arrival<'a>]) -> Result<Self> {
        let (titles, by_id, by_name, by_number, places) = Default::default();
        let mut filing = Self { titles, by_id, by_name, by_number, places };
        let groups: Vec<_> = arrivals.chunk_by(|_, next| next.kin == Kin::AsPrevious).collect();
        let name = |it: &Arrival<'_>| (edition_hash(&it.record.title), it.registrant);
        let names: Vec<_> = groups.iter().map(|group| name(&group[0])).collect();
        filing.read_ahead(tx, &names, arrivals)?;
        for (group, name) in groups.into_iter().zip(names) {
            let found = match filing.stated(tx, &group[0])? {
                None => filing.inferred(tx, group, name)?,
                stated => stated,
            };
            let place = match found {
                Some((place, united)) => filing.complete(place, united),
                None => filing.add_new(tx, &group[0].record.title, name)?,
            };
            group.iter().for_each(|arrival| filing.enter(place, arrival));
        }
        Ok(filing)
    }

    /// Each arrival's title.
    pub fn titles(&self) -> impl Iterator<Item = &Filed<'a>> {
        self.places.iter().map(|&place| &self.titles[place])
    }

    /// Stores the new titles, and what the others have gained.
    pub fn write(&self, tx: &Tx, actor: &Actor) -> Result<()> {
        let mut rows = Vec::new();
        for Filed { id, title, embargoed, name: (hash, holder), origin, incomplete, .. } in
            &self.titles
        {
            match *origin {
                Origin::New => {
                    rows.extend(
                        [id as &dyn ToValue, holder, hash, embargoed].map(ToValue::to_value),
                    );
                    rows.extend(stored(title)?);
                }
                Origin::Stored { is_embargoed } => {
                    if incomplete.is_some() {
                        store::retitle(tx, actor, *id, &of_title(tx, *id)?, title, None, By::Feed)?;
                    }
                    if *embargoed && !is_embargoed {
                        store::set_embargoed(tx, actor, *id, true)?;
                    }
                }
            }
        }
        let columns = "id, registrant_id, edition_hash, embargoed, document_hash, document";
        tx.insert_rows("titles", columns, &rows)
    }

    fn read_ahead(&mut self, tx: &Tx, names: &[Name], arrivals: &[Arrival<'a>]) -> Result<()> {
        let mut names = names.to_vec();
        names.sort_unstable();
        names.dedup();
        let queries: Vec<_> = names.iter().map(|&name| namesakes(name, "", None)).collect();
        for (name, rows) in names.into_iter().zip(tx.rows_of_each(&queries)?) {
            rows.into_iter().try_for_each(|row| self.add_row(row, name).map(drop))?;
        }
        let named: Vec<_> = arrivals.iter().flat_map(named_forms).collect();
        for entry in find_all(tx, &named)?.into_iter().flatten() {
            let Entry { id, title_id: Some(title), record: Some(record), .. } = entry else {
                continue;
            };
            let name = (edition_hash(&record.title), entry.registrant);
            let place = self.add_stored(title, record.title, entry.embargoed, name);
            self.by_number.insert(id, place);
        }
        Ok(())
    }

    fn add_row(&mut self, mut row: Row, name: Name) -> Result<usize> {
        let (id, Json(title)) = (row.take()?, row.take()?);
        Ok(self.add_stored(id, title, row.take()?, name))
    }

    fn add_stored(&mut self, id: TitleId, title: Title, embargoed: bool, name: Name) -> usize {
        let origin = Origin::Stored { is_embargoed: embargoed };
        let title = Cow::Owned(title);
        let known = self.by_id.get(&id).copied();
        known.unwrap_or_else(|| {
            self.add(Filed { id, title, embargoed, forms: None, name, origin, incomplete: None })
        })
    }

    fn add_new(&mut self, tx: &Tx, title: &'a Title, name: Name) -> Result<usize> {
        let (id, title) = (TitleId(tx.store.new_ids("titles", 1)?), Cow::Borrowed(title));
        let (forms, origin) = (Some(Vec::new()), Origin::New);
        Ok(self.add(Filed { id, title, embargoed: false, forms, name, origin, incomplete: None }))
    }

    fn add(&mut self, filed: Filed<'a>) -> usize {
        let place = self.titles.len();
        self.by_id.insert(filed.id, place);
        self.by_name.entry(filed.name).or_default().push(place);
        self.titles.push(filed);
        place
    }

    fn read_forms(&mut self, tx: &Tx, place: usize) -> Result<()> {
        let filed = &mut self.titles[place];
        if filed.forms.is_none() {
            let assigned =
                of_title(tx, filed.id)?.into_iter().filter(|it| it.state == State::Assigned);
            let form = |entry: Entry| Some((entry.id, Cow::Owned(entry.record?.product)));
            filed.forms = Some(assigned.filter_map(form).collect());
        }
        Ok(())
    }

    /// The title of a form that the arrival names, with all that the two say.
    fn stated(&mut self, tx: &Tx, arrival: &Arrival<'a>) -> Result<Option<(usize, Title)>> {
        let own = &arrival.record.title;
        let agreeing = named_forms(arrival).find_map(|number| {
            let place = *self.by_number.get(&number)?;
            let Filed { title, name: (_, holder), .. } = &self.titles[place];
            let is_kin = *holder == arrival.registrant
                && arrival.record.number.map(is_serial) == Some(is_serial(number))
                && title.is_edition_like(own);
            Some((place, title.united_with(own).filter(|_| is_kin)?))
        });
        agreeing.iter().try_for_each(|(place, _)| self.read_forms(tx, *place))?;
        Ok(agreeing)
    }

    /// The one title that is named like the group's and has room for it, with all that the two say.
    fn inferred(
        &mut self,
        tx: &Tx,
        group: &[Arrival<'a>],
        name: Name,
    ) -> Result<Option<(usize, Title)>> {
        let (own, product) = (&group[0].record.title, &group[0].record.product);
        let is_crowded = self.by_name.get(&name).is_some_and(|all| all.len() > MOST_NAMESAKES);
        if is_crowded {
            let [hash, _] = stored(own)?;
            let same = namesakes(name, "AND document_hash = $3 ORDER BY id DESC", Some(&hash));
            let mut rows = tx.rows_of_each(&[same])?.into_iter().flatten().rev();
            rows.try_for_each(|row| self.add_row(row, name).map(drop))?;
        }
        let is_alike = |place: &usize| match &*self.titles[*place].title {
            title if is_crowded => title == own,
            title => title.is_named_like(own),
        };
        let newest_first = self.by_name.get(&name).into_iter().flatten().rev().copied();
        let alike: Vec<_> = newest_first.filter(is_alike).take(MOST_NAMESAKES).collect();
        let (mut fitting, mut agreeing) = (Vec::new(), 0);
        for place in alike {
            let Some(united) = self.titles[place].title.united_with(own) else { continue };
            agreeing += 1;
            self.read_forms(tx, place)?;
            if group.iter().all(|arrival| has_room(tx, &self.titles[place], arrival)) {
                fitting.push((place, united));
            }
        }
        // Titles that nothing but their forms tell apart are likely the years of a yearbook.
        if agreeing > 1 {
            let forms = |place: usize| self.titles[place].forms.iter().flatten();
            fitting
                .retain(|(place, _)| forms(*place).any(|(_, form)| form.year() == product.year()));
        }
        Ok(fitting.pop().filter(|_| fitting.is_empty()))
    }

    fn complete(&mut self, place: usize, united: Title) -> usize {
        let filed = &mut self.titles[place];
        if *filed.title != united {
            let before = std::mem::replace(&mut filed.title, Cow::Owned(united));
            if filed.origin != Origin::New {
                filed.incomplete.get_or_insert_with(|| before.into_owned());
            }
        }
        place
    }

    fn enter(&mut self, place: usize, arrival: &Arrival<'a>) {
        let filed = &mut self.titles[place];
        filed.embargoed |= arrival.embargoed;
        if let Some(number) = arrival.record.number {
            filed
                .forms
                .get_or_insert_default()
                .push((number, Cow::Borrowed(&arrival.record.product)));
            self.by_number.insert(number, place);
        }
        self.places.push(place);
    }
}

fn has_room(tx: &Tx, filed: &Filed<'_>, arrival: &Arrival<'_>) -> bool {
    let (Some(number), Some(forms)) = (arrival.record.number, &filed.forms) else { return false };
    let prefix = |number| tx.ranges().registrant(number).map(|prefix| prefix.block());
    // One publisher's name must not get on to another's book.
    let is_one_house = filed.title.publisher.is_blank()
        == arrival.record.title.publisher.is_blank()
        || forms.iter().any(|(other, _)| prefix(*other) == prefix(number));
    let products: Vec<_> = forms.iter().map(|(_, product)| &**product).collect();
    (is_one_house || forms.is_empty())
        && forms.iter().all(|(other, _)| is_serial(*other) == is_serial(number))
        && filed.title.has_room_for(&arrival.record.product, &products)
}
