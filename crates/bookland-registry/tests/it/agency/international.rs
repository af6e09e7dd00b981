use bookland_id::Ranges;
use bookland_id::ranges::RangeMessage;
use bookland_registry::agency::GroupChange;

use super::{Office, block, file};
use crate::press::refusal;

#[test]
fn groups_are_kept_rule_for_rule_and_never_overlap() {
    let office = Office::with_ranges(&[]);
    let (registry, bundled) = (&office.registry, RangeMessage::from(Ranges::BUNDLED));
    registry.load_groups(&office.staff, &bundled, false).unwrap();
    assert!(registry.range_message().unwrap() == bundled);
    let set = |prefix: &str, rule: &str| {
        let (prefix, rules) = (prefix.parse().unwrap(), vec![rule.parse().unwrap()]);
        let change = GroupChange {
            prefix,
            agency: Some("Example".into()),
            rules,
            resplit: false,
            version: None,
        };
        registry.change_group(&office.staff, &change)
    };
    assert_eq!(refusal(set("978-9510", "0-1")), "group-overlaps");
    assert_eq!(refusal(set("978-951", "000-199")), "rule-overlaps");
    set("979-55", "00-19").unwrap();
    let table = registry.range_message().unwrap().compile().unwrap();
    assert_eq!(
        table.ranges().registrant(block("979-55-12").last()).unwrap().to_string(),
        "979-55-12"
    );
}

#[test]
fn the_directory_says_whose_a_number_is_and_what_is_claimed_twice() {
    let office = Office::with_ranges(&[]);
    let load = |source, rows: &str| {
        let head = "Registrant_Status_Code,Registrant_Prefix_Type,Registrant_Prefix_Or_ISBN,Registrant_Name";
        let input = file("register.csv", &format!("{head}\n{rows}"));
        office.registry.load_directory(&office.staff, source, input).unwrap()
    };
    let north = "I,P,978-951-8901,Quay\nA,P,978-951-8901,Harbour\nA,T,978-951-8900,Agency\nA,A,9789518900002,Writer\n";
    assert_eq!(load("north", north).claims, 3);
    assert_eq!(load("south", "A,P,978-951-8901,Lantern\nA,P,nonsense,Nobody\n").faults.len(), 1);
    let names =
        |it| office.registry.whose(block(it).first()).unwrap().into_iter().map(|claim| claim.name);
    assert!(names("978-951-8900").eq(["Writer", "Agency"]));
    let doubles = || office.registry.double_claims(&office.staff).unwrap();
    let found: Vec<_> =
        doubles().into_iter().map(|it| (it.first.former_names, it.second.name)).collect();
    assert_eq!(found, [(vec!["Quay".to_owned()], "Lantern".to_owned())]);
    load("south", "A,P,978-951-8902,Lantern\n");
    assert_eq!(doubles(), []);
}

#[test]
fn the_isbn_crate_loads_the_published_range_data() {
    for is_from_scratch in [false, true] {
        let Office { registry, staff, scratch: _scratch } = Office::with_ranges(&[]);
        if !is_from_scratch {
            let mut message = RangeMessage::from(Ranges::BUNDLED);
            message.source = "Books & Serials <international>".into();
            message.groups[0].agency = "Here & \"there\"".into();
            registry.load_groups(&staff, &message, false).unwrap();
        }
        let change = GroupChange {
            prefix: "979-55".parse().unwrap(),
            agency: Some("Isles & \"Skerries\"".into()),
            rules: vec!["00-19".parse().unwrap()],
            resplit: false,
            version: None,
        };
        registry.change_group(&staff, &change).unwrap();
        let mut xml = Vec::new();
        bookland_formats::ranges::write(&registry.range_message().unwrap(), &mut xml).unwrap();

        let loaded = isbn::IsbnRange::from_reader(&xml[..]).unwrap();
        let first = |prefix| block(prefix).first().to_string().parse::<isbn::Isbn13>().unwrap();
        assert!(loaded.hyphenate(&first("979-55-12")).unwrap().starts_with("979-55-12-00000-"));
        let agency = loaded.get_registration_group(&first("979-55-12")).unwrap().to_owned();
        assert_eq!(agency, "Isles and 'Skerries'");
        let old = loaded.hyphenate(&first("978-0-571")).ok().map(|it| it.to_string());
        assert_eq!(old.as_deref(), (!is_from_scratch).then_some("978-0-571-00000-5"));
    }
}

#[test]
fn the_directory_keeps_no_former_name_for_a_single_number() {
    let office = Office::with_ranges(&[]);
    let rows = "Status,Prefix,Name\nA,9789518900002,New Name\nI,9789518900002,Old Name\n";
    office.registry.load_directory(&office.staff, "north", file("register.csv", rows)).unwrap();
    let claims = office.registry.whose(block("978-951-8900").first()).unwrap();
    let names: Vec<_> = claims.into_iter().map(|it| (it.name, it.former_names)).collect();
    assert_eq!(names, [("New Name".to_owned(), vec![])]);
}
