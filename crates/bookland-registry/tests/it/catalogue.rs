use bookland_record::{Contributor, Lack, Material};
use bookland_registry::{Action, Filter, Paging, Twins};

use crate::press::{Press, book, dated, number, refusal};

#[test]
fn all_forms_are_numbered_or_none() {
    let press = Press::with_blocks(&["978-0-571"]);
    assert_eq!(refusal(press.assign(&book("Year", &["paperback", "calendar"]))), "ineligible");
    assert_eq!(press.holdings()[0].used, 0);
    assert!(press.search("year").is_empty());
}

#[test]
fn ineligible_material_is_told_its_identifier() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut request = book("Quarterly", &["paperback"]);
    request.title.material = Some(Material::Journal);
    assert!(press.assign(&request).unwrap_err().to_string().contains("ISSN"));
    request.title.material = Some(Material::NotatedMusic);
    assert!(press.assign(&request).unwrap_err().to_string().contains("ISMN"));
    press.add_block("979-0-2306").unwrap();
    assert!(press.assign(&request).unwrap()[0].starts_with("979-0-2306-0000-"));
}

#[test]
fn a_product_with_a_number_is_pointed_out_first() {
    let press = Press::with_blocks(&["978-0-571"]);
    let first = press.next("The Salt Road");
    let mut again = book("the salt road", &["paperback"]);
    assert!(press.assign(&again).unwrap_err().to_string().contains(&first));
    again.twins = Twins::Warn;
    let assigned = press.registry.assign(&press.actor, &again).unwrap();
    assert_eq!(assigned.warnings[0].code(), "already-numbered");
    press.assign(&book("The Salt Road", &["epub"])).unwrap();
}

#[test]
fn one_form_asked_for_twice_is_a_twin_of_itself() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut twice = book("Example", &["paperback", "epub", "paperback"]);
    assert_eq!(refusal(press.assign(&twice)), "already-numbered");
    assert_eq!(press.holdings()[0].used, 0);
    twice.twins = Twins::Warn;
    let assigned = press.registry.assign(&press.actor, &twice).unwrap();
    let [warning] = &assigned.warnings[..] else { panic!("{:?}", assigned.warnings) };
    assert!(warning.to_string().contains(&assigned.entries[0].display), "{warning}");
}

#[test]
fn an_answer_shows_what_was_stored() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut request = book(" An  untidy title", &["paperback", "epub"]);
    (request.embargoed, request.title.languages) = (true, Vec::new());
    let mut ahead = bookland_registry::Reservation::default();
    ahead.count = 2;
    let assigned = press.registry.assign(&press.actor, &request).unwrap().entries;
    let reserved = press.registry.reserve(&press.actor, &ahead).unwrap().entries;
    assert_eq!((assigned.len(), reserved.len()), (2, 2));
    for entry in assigned.into_iter().chain(reserved) {
        assert_eq!(entry, press.registry.entry(&press.actor, entry.id).unwrap());
    }
}

#[test]
fn an_unpublished_title_is_edited_freely_in_all_its_forms() {
    let press = Press::with_blocks(&["978-0-571"]);
    let first = number(&press.assign(&book("Draft", &["paperback", "epub"])).unwrap()[0]);
    let mut edit = press.registry.entry(&press.actor, first).unwrap().edit().unwrap();
    edit.title.title = "Final".to_owned();
    assert_eq!(press.registry.edit(&press.actor, first, &edit).unwrap().entries.len(), 2);
    assert_eq!(press.search("final"), ["Final", "Final"]);
    assert!(press.search("draft").is_empty());
    assert_eq!(press.registry.forms(&press.actor, first).unwrap().len(), 2);
    assert_eq!(refusal(press.registry.edit(&press.actor, first, &edit)), "record-changed");
}

#[test]
fn a_published_record_changes_only_as_a_correction() {
    let press = Press::with_blocks(&["978-0-571"]);
    let first = number(&press.assign(&dated("Out Now", &["hardback"], "2020")).unwrap()[0]);
    let entry = press.registry.entry(&press.actor, first).unwrap();
    let mut edit = entry.edit().unwrap();
    edit.product.set_form("paperback".parse().unwrap());
    assert_eq!(refusal(press.registry.edit(&press.actor, first, &edit)), "needs-new-format");
    edit.title.title = "Something Else".to_owned();
    assert_eq!(refusal(press.registry.edit(&press.actor, first, &edit)), "needs-new-edition");
    edit.correction = Some("entered from the wrong row".to_owned());
    press.registry.edit(&press.actor, first, &edit).unwrap();
    let event = press.registry.history(&press.actor, first).unwrap().pop().unwrap();
    assert_eq!((event.action, event.reason), (Action::CORRECTED, edit.correction));
    assert_eq!(event.before.unwrap()["title"]["title"], "Out Now");
}

#[test]
fn a_new_edition_names_the_old_and_a_new_format_joins_the_title() {
    let press = Press::with_blocks(&["978-0-571"]);
    let entry = press.registry.entry(&press.actor, number(&press.next("Tides"))).unwrap();
    let edition = press.registry.assign(&press.actor, &entry.new_edition().unwrap()).unwrap();
    let record = edition.entries[0].record.as_ref().unwrap();
    assert_eq!(record.title.edition.number, Some(2));
    assert_eq!(record.product.other_numbers().collect::<Vec<_>>(), [entry.id]);
    assert_eq!(edition.entries[0].missing, [Lack::Date]);

    let mut format = entry.new_format().unwrap();
    format.products = book("", &["epub"]).products;
    let epub = press.assign(&format).unwrap().remove(0);
    let lines = press.registry.copyright_lines(&press.actor, entry.id).unwrap();
    assert_eq!(
        lines,
        [format!("ISBN {} (paperback)", entry.display), format!("ISBN {epub} (EPUB)")]
    );
}

#[test]
fn search_takes_words_in_any_script_and_numbers_in_any_spelling() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut brothers = book("Seitsemän veljestä", &["hardback"]);
    brothers.title.contributors = vec![Contributor::author("Aleksis Kivi")];
    press.assign(&brothers).unwrap();
    press.next("吾輩は猫である");
    press.next("1984");
    for query in ["SEITSEMAN", "kivi velj", "0571000002", "978-0-571-00000-5"] {
        assert_eq!(press.search(query), ["Seitsemän veljestä"], "{query}");
    }
    assert_eq!(press.search("猫"), ["吾輩は猫である"]);
    assert_eq!(press.search("1984"), ["1984"]);
    assert_eq!(press.search("978-0-571").len(), 3);
    for query in ["\" OR *", "'; DROP TABLE numbers; --", "%", "a\0b", "NEAR(x y)"] {
        assert!(press.search(query).is_empty(), "{query}");
    }
}

#[test]
fn pages_cover_the_register_once_across_schemes() {
    let press = Press::with_blocks(&["979-8-8330", "979-0-2306"]);
    press.assign(&book("Words", &["paperback", "epub", "pdf"])).unwrap();
    let mut score = book("Words and Music", &["paperback", "pdf"]);
    score.title.material = Some(Material::NotatedMusic);
    press.assign(&score).unwrap();
    for query in ["", "words"] {
        let mut filter = Filter::default();
        filter.query = query.to_owned();
        let (mut paging, mut seen) = (Paging { after: None, size: 2 }, Vec::new());
        loop {
            let page = press.registry.list(&press.actor, &filter, paging).unwrap();
            seen.extend(page.items.iter().map(|entry| entry.id));
            paging.after = page.next;
            if page.next.is_none() {
                break;
            }
        }
        assert!(seen.len() == 5 && seen.is_sorted_by(|a, b| a < b), "{seen:?}");
    }
}

#[test]
fn an_edit_to_one_yearbook_leaves_the_other_years_alone() {
    let press = Press::with_blocks(&["978-0-571"]);
    let [first, second] = ["2198", "2199"].map(|year| {
        let mut yearbook = dated("Yearbook", &["paperback", "pdf"], year);
        yearbook.twins = Twins::Warn;
        press.assign(&yearbook).unwrap()
    });
    let (registry, actor) = (&press.registry, &press.actor);
    assert_eq!(registry.copyright_lines(actor, number(&first[0])).unwrap().len(), 2);
    let mut edit = registry.entry(actor, number(&second[0])).unwrap().edit().unwrap();
    edit.title.subtitle = "The Last Year".to_owned();
    let edited = registry.edit(actor, number(&second[0]), &edit).unwrap().entries;
    assert!(edited.into_iter().map(|entry| entry.display).eq(second));
}
