//! What the indexes behind lists and searches must not lose.

use bookland_id::Number;
use bookland_record::Record;
use bookland_registry::testing::enter_in_bulk;
use bookland_registry::{Filter, Paging, Reservation, State, all_pages};

use crate::press::{Press, book, number, numbered};

fn listed(press: &Press, size: usize, narrow: impl Fn(&mut Filter)) -> Vec<Number> {
    let mut filter = Filter::default();
    narrow(&mut filter);
    let page = |paging| press.registry.list(&press.actor, &filter, Paging { size, ..paging });
    all_pages(page).map(|entry| entry.unwrap().id).collect()
}

#[test]
fn pages_of_a_search_run_on_across_the_tiers_of_its_index() {
    let press = Press::with_blocks(&["978-0-571"]);
    let holding = press.holdings().remove(0);
    let numbers: Vec<_> = holding.block.iter().take(600).collect();
    let records = numbers.iter().enumerate().map(|(index, &number)| {
        let mut asked = book(["The Harbour", "Theory of Tides"][index % 2], &["pdf"]);
        asked.title.volume = index.to_string();
        Record { number: Some(number), title: asked.title, product: asked.products.remove(0) }
    });
    let records: Vec<_> = records.map(|record| (holding.registrant.unwrap(), record)).collect();
    enter_in_bulk(&press.registry, &records).unwrap();
    assert_eq!(press.registry.verify(&press.actor, drop).unwrap().faults, 0);

    let found = |query: &str, size| listed(&press, size, |filter| filter.query = query.to_owned());
    let harbours: Vec<_> = numbers.iter().copied().step_by(2).collect();
    for size in [100, 255, 256, 1000] {
        assert_eq!(found("harb", size), harbours, "in pages of {size}");
    }
    assert_eq!(found("the", 1000), numbers);
    assert_eq!(found("tides the", 1000).len(), 300);
    assert!(found("the tides", 1000).is_empty());
    assert_eq!(found("599", 50), [numbers[599]]);
    assert_eq!(found("978-0-571", 250), numbers);
}

#[test]
fn a_number_is_incomplete_until_it_has_a_full_record_or_is_void() {
    let press = Press::with_blocks(&["978-0-571"]);
    let (registry, actor) = (&press.registry, &press.actor);
    let incomplete = || listed(&press, 1, |filter| filter.incomplete = true);
    let mut three = Reservation::default();
    three.count = 3;
    let taken: Vec<_> = registry.reserve(actor, &three).unwrap().entries;
    let [first, second, third] = [0, 1, 2].map(|index| taken[index].id);
    assert_eq!(incomplete(), [first, second, third]);

    let mut titled = numbered("Tides", &first.to_string());
    titled.title.contributors = vec![bookland_record::Contributor::author("Ann Other")];
    assert_eq!(number(&press.assign(&titled).unwrap()[0]), first);
    registry.void(actor, second, "Not needed").unwrap();
    assert_eq!(incomplete(), [third]);
    assert_eq!(listed(&press, 1, |filter| filter.state = Some(State::Void)), [second]);

    let mut edit = registry.entry(actor, first).unwrap().edit().unwrap();
    edit.title.languages.clear();
    registry.edit(actor, first, &edit).unwrap();
    assert_eq!(incomplete(), [first, third]);
}
