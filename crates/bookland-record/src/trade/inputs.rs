//! The trade's inputs that do more than replace a list.

use crate::field::{Place, Typed, Typing, Unreadable};
use crate::{Contributor, Currency, Price, Product, Prose, Record, fold, tidy};

pub(crate) const KEYWORDS: Place = Place {
    get: |record| record.title.keywords.clone(),
    set: |record, values, _| {
        let words = values.iter().flat_map(|it| it.split([';', ',', '；', '，', '、'])).map(tidy);
        record.title.keywords = words.filter(|word| !word.is_empty()).collect();
        Ok(())
    },
};

/// A flag changes the prices in its currency and territory, and they keep what it does not say.
pub(crate) const PRICES: Place = Place {
    get: |record| record.product.prices.typed(),
    set: |record, values, typing| {
        let (given, prices): (Vec<Price>, _) = (Vec::read(values)?, &mut record.product.prices);
        if typing == Typing::Over || given.is_empty() || given.iter().any(Price::is_free) {
            *prices = given;
            return Ok(());
        }
        change_prices(prices, given);
        Ok(())
    },
};

fn change_prices(prices: &mut Vec<Price>, given: Vec<Price>) {
    prices.retain(|price| !price.is_free());
    let mut unchanged = vec![true; prices.len()];
    for new in given {
        let mut is_placed = false;
        for (old, is_unchanged) in prices.iter_mut().zip(&mut unchanged).filter(|it| *it.1) {
            if old.currency == new.currency
                && (new.territory.is_none() || new.territory == old.territory)
            {
                (old.amount, old.kind) = (new.amount, new.kind.or(old.kind));
                old.tax = new.tax.or(old.tax.filter(|_| old.implied_kind().includes_tax()));
                (*is_unchanged, is_placed) = (false, true);
            }
        }
        prices.extend((!is_placed).then_some(new));
    }
}

impl Product {
    /// Takes a list's prices. Bare sums change those held in their currency, which keep their terms.
    /// Sums that state terms replace them. Other currencies stay.
    pub fn take_listed_prices(&mut self, given: Vec<Price>) {
        if given.iter().any(Price::is_free) {
            self.prices = given;
            return;
        }
        let states_terms = |it: &&Price| it.kind.is_some() || it.tax.is_some();
        let stated: Vec<_> = given.iter().filter(states_terms).map(|it| it.currency).collect();
        let (mut unplaced, mut bare): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|it| stated.contains(&it.currency));
        // A list with one column for a currency repeats one of its prices, and is silent on the rest.
        bare.retain(|new| {
            !self.prices.iter().any(|old| {
                (old.currency, old.amount) == (new.currency, new.amount)
                    && (new.territory.is_none() || new.territory == old.territory)
            })
        });
        for old in std::mem::take(&mut self.prices) {
            match stated.contains(&old.currency) {
                true => self
                    .prices
                    .extend(unplaced.extract_if(.., |it| it.currency == old.currency).take(1)),
                false => self.prices.push(old),
            }
        }
        if !bare.is_empty() || !stated.is_empty() {
            change_prices(&mut self.prices, bare);
        }
        self.prices.append(&mut unplaced);
    }

    /// Takes the prices that a flag gave without a currency as changes to those in `usual`.
    pub fn change_prices_in(&mut self, usual: Currency) {
        let bare = self.prices.extract_if(.., |it| it.lacks_currency());
        let given: Vec<_> = bare.map(|it| Price { currency: Some(usual), ..it }).collect();
        if !given.is_empty() {
            change_prices(&mut self.prices, given);
        }
    }
}

fn lines(record: &Record, value: fn(&Contributor) -> String) -> Vec<String> {
    let said = record.title.contributors.iter().map(|it| (it, value(it)));
    let mut lines: Vec<_> = said
        .filter(|it| !it.1.is_empty())
        .map(|(it, value)| format!("{}: {value}", it.name))
        .collect();
    lines.dedup();
    lines
}

/// Reads lines of `NAME: VALUE`. A title with one contributor needs no name.
fn set_each(
    record: &mut Record,
    lines: &[&str],
    typing: Typing,
    set: fn(&mut Contributor, &str) -> Result<(), Unreadable>,
) -> Result<(), Unreadable> {
    let mut people = record.title.contributors.clone();
    let names: Vec<_> = people.iter().map(|it| [fold(&it.name), fold(&it.inverted_name)]).collect();
    let mut values = vec![(typing == Typing::Over || lines.is_empty()).then_some(""); people.len()];
    for line in lines {
        let named = line.split_once(':').map(|(name, value)| (fold(name), value));
        let known =
            named.filter(|(name, _)| !name.is_empty() && names.iter().any(|it| it.contains(name)));
        let (name, value) = match (known, names.first()) {
            (Some(known), _) => known,
            (None, Some([only, _])) if names.iter().all(|it| it[0] == *only) => {
                (only.clone(), *line)
            }
            _ => {
                return Err(format!(
                    "{:?} does not start with the name of one of its contributors; write NAME: and then the rest",
                    line.chars().take(60).collect::<String>()
                ));
            }
        };
        for (slot, _) in values.iter_mut().zip(&names).filter(|(_, it)| it.contains(&name)) {
            *slot = Some(value.trim());
        }
    }
    for (person, value) in people.iter_mut().zip(values) {
        value.map_or(Ok(()), |value| set(person, value))?;
    }
    record.title.contributors = people;
    Ok(())
}

pub(crate) const BIOGRAPHIES: Place = Place {
    get: |record| lines(record, |it| it.biography.on_one_line()),
    set: |record, lines, typing| {
        set_each(record, lines, typing, |person, text| {
            // The box shows no paragraphs, so one that is untouched keeps them.
            if text != person.biography.on_one_line() {
                person.biography = Prose::new(text);
            }
            Ok(())
        })
    },
};

pub(crate) const AFFILIATIONS: Place = Place {
    get: |record| lines(record, |it| it.affiliation.clone()),
    set: |record, lines, typing| {
        set_each(record, lines, typing, |person, text| {
            person.affiliation = tidy(text);
            Ok(())
        })
    },
};

pub(crate) const ORCIDS: Place = Place {
    get: |record| {
        lines(record, |it| it.orcid.map(|id| id.hyphenated().to_string()).unwrap_or_default())
    },
    set: |record, lines, typing| {
        set_each(record, lines, typing, |person, text| {
            let orcid = (!text.is_empty()).then(|| Contributor::parse_orcid(text));
            person.orcid = orcid.transpose().map_err(|cause| cause.to_string())?;
            Ok(())
        })
    },
};
