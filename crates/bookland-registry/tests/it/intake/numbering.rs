use bookland_registry::Import;

use super::{item, mistyped, press};
use crate::feed::verdicts;

fn assigning() -> Import {
    let mut import = Import::default();
    import.assign = true;
    import
}

#[test]
fn many_products_of_one_title_are_numbered_once() {
    let press = press();
    let maps = (1..=300).map(|sheet| format!("Survey Map,Sheet {sheet},map\n"));
    let list = format!("Title,Subtitle,Format\n{}", maps.collect::<String>());
    assert_eq!(press.take_in_with(&list, &assigning()).1.assigned, 300);
    assert_eq!(press.take_in_with(&list, &assigning()).1.assigned, 0);
    assert_eq!(press.holding().left, 700);
}

#[test]
fn a_row_whose_number_stands_in_an_unread_column_gets_no_other() {
    let press = press();
    let list = format!(
        "Title,Format,Shelf\nTides,paperback,{}\nSalt,paperback,{}\nFog,paperback,B12\n",
        item(0),
        mistyped(1)
    );
    let (lines, _) = press.take_in_with(&list, &assigning());
    assert_eq!(verdicts(&lines), ["number-unread", "number-unread", "assigned"]);
    assert_eq!(lines[2].id, Some(item(2)));

    let mut ignoring = assigning();
    ignoring.choices.map = vec!["ignore=Shelf".parse().unwrap()];
    assert_eq!(press.take_in_with(&list, &ignoring).1.assigned, 2);
    assert!(press.strip().starts_with("used 1, held 1, recorded "), "{}", press.strip());
}
