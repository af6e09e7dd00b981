use bookland_id::{Number, Ranges, isbn};

#[test]
fn both_ends_of_every_rule_split_as_the_rule_says() {
    let mut rules = 0;
    for group in Ranges::BUNDLED.groups() {
        for (rule, block) in group.blocks() {
            rules += 1;
            for end in [block.first(), block.last()] {
                let Number::Isbn(isbn) = end else { panic!("{end} is no ISBN") };
                assert_eq!(Ranges::BUNDLED.group_of(isbn).unwrap().prefix(), group.prefix());
                let Some(parts) = isbn.parts() else {
                    assert_eq!((rule.length(), isbn.hyphenated()), (0, isbn.compact()));
                    continue;
                };
                assert_eq!(parts.registrant().len(), usize::from(rule.length()), "{isbn}");
                let tail = [parts.registrant(), parts.publication(), parts.check_digit()].join("-");
                assert_eq!(isbn.hyphenated().as_str(), format!("{}-{tail}", group.prefix()));
            }
        }
    }
    assert!(rules > 1800);
}

#[test]
fn gaps_and_groups_without_rules_are_not_assigned() {
    for isbn in [isbn!("9786400042628"), isbn!("9789680000005"), isbn!("9799999999990")] {
        assert!(!Ranges::BUNDLED.is_assigned(isbn), "{isbn}");
    }
}
