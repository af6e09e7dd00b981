//! No two holders become one, and a slip does not become a holder.

use super::{agency, assert_one, codes, filled};

#[test]
fn two_rows_of_one_name_that_differ_in_an_identifier_or_address_are_a_fault() {
    let office = agency();
    for (column, one, other) in [
        ("business-id", "111-1", "222-2"),
        ("street", "1 Quay", "2 Quay"),
        ("postcode", "00100", "00200"),
        ("city", "Exampleton", "Sampleby"),
        ("region", "North", "South"),
        ("country", "FI", "SE"),
        ("san", "234-5676", "000-006X"),
    ] {
        let blocks = format!(
            "name,prefix,{column}\nLotus,978-951-8900,\nLotus,978-951-8901,{one}\nLOTUS,978-951-8902,{other}\n"
        );
        let list = format!("name,{column}\nLotus,\nLotus,{one}\nLotus,{other}\n");
        for rows in [blocks, list] {
            let here = format!("1.csv, row 4, {column}:");
            assert_one(
                &office.tried(&[&rows]).faults,
                &[&here, "1.csv, row 3", "give each a reference"],
            );
        }
    }
    assert_eq!(office.all_registrants(), []);
}

#[test]
fn spelling_and_blanks_do_not_part_rows_of_one_name() {
    let office = agency();
    let moved = office.moved(&["name,prefix,business-id,city,country
Lotus,978-951-8900,123-4,,
Lotus,978-951-8901,1234,Åby,SE
Lotus,978-951-8902,,ABY,
"]);
    assert_eq!((moved.registrants, filled(&moved), codes(&moved.warnings)), (1, [0; 3], vec![]));
    let details = &office.all_registrants()[0].details;
    assert_eq!(
        (details.address.city.as_deref(), details.country),
        (Some("Åby"), "SE".parse().ok())
    );
}

#[test]
fn references_part_namesakes_and_join_one_business() {
    let office = agency();
    let heading = "reference,name,prefix,business-id,city\n1,Lotus,978-951-8900,111,Exampleton\n";
    let with = |row: &str| format!("{heading}{row}\n");
    let clash = office.tried(&[&with("1,Lotus,978-951-8901,222,Exampleton")]);
    assert_one(&clash.faults, &["row 3, business-id", "“222” here, but “111” in 1.csv, row 2"]);
    let unsaid = office.tried(&[&with(",Lotus,978-951-8902,,\n2,Lotus,978-951-8901,222,Sampleby")]);
    assert_eq!(codes(&unsaid.faults), ["ambiguous-name"]);
    let moved =
        office.moved(&[&with("1,Lotus,978-951-8901,111,Sampleby\n2,Lotus,978-951-8902,222,")]);
    assert_eq!(
        (moved.registrants, codes(&moved.warnings)),
        (2, vec!["not-changed", "possible-duplicate"])
    );
}

#[test]
fn a_stored_registrant_is_not_taken_for_its_namesake_but_may_have_moved() {
    let office = agency();
    office.moved(&["name,business-id,city\nLotus,111,Exampleton\n"]);
    let row =
        |rest: &str| format!("name,prefix,business-id,city,street\nLotus,978-951-8900,{rest}\n");
    for other in ["222,Exampleton,", ",Sampleby,"] {
        assert_one(&office.tried(&[&row(other)]).faults, &["the register (registrant 1)"]);
    }
    let moved = office.moved(&[&row("111,Sampleby,1 Quay")]);
    assert_one(&moved.warnings, &["“Exampleton”, which was not changed to “1 Quay, Sampleby”"]);
    assert_eq!(office.all_registrants()[0].details.address.lines(), ["Exampleton"]);
}

#[test]
fn a_misspelt_holder_is_a_fault_whether_its_list_comes_with_it_or_came_before() {
    let (office, list) = (agency(), "name\nHarbour Press\n");
    let slip = "name,prefix\nHarbor Press,978-951-8900\n";
    let advice = ["row 2, name", "did you mean “Harbour Press”?", "add it to a list"];
    assert_one(&office.tried(&[slip, list]).faults, &advice);
    office.moved(&[list, "prefix,type\n978-951-8901,shared\n"]);
    assert_one(&office.tried(&[slip]).faults, &advice);
    assert_one(&office.tried(&["name,isbn\nHarbour Press Ltd,9789518901047\n"]).faults, &advice);
    assert_eq!(office.moved(&["name,prefix\nLantern Books,978-951-8902\n"]).warnings, []);
    let another = office.moved(&[slip, "name\nHarbor Press\n"]);
    assert_eq!((another.registrants, codes(&another.warnings)), (1, vec!["possible-duplicate"]));
}

#[test]
fn close_names_in_one_file_are_pointed_out() {
    let rows = "name,prefix\nHarbour Press,978-951-8900\nHabrour Press,978-951-8901\n";
    assert_one(&agency().moved(&[rows]).warnings, &["row 3", "the same as Harbour Press"]);
}

#[test]
fn a_mistyped_reference_is_no_new_holder() {
    let (office, list) = (agency(), "id,name\n7,Harbour\n");
    let slip = office.tried(&[list, "reference,name,prefix\n77,Harbour,978-951-8900\n"]);
    assert_one(&slip.faults, &["“Harbour (77)”", "did you mean “Harbour (7)”"]);
    office.moved(&[list]);
    assert_eq!(
        codes(&office.tried(&["publisher,prefix\n77,978-951-8900\n"]).faults),
        ["unknown-reference"]
    );
}

#[test]
fn a_registrant_without_a_reference_gets_the_one_that_fits() {
    let office = agency();
    office.moved(&["name,prefix\nLotus,978-951-8900\nHarbour,978-951-8901\n"]);
    let doubtful = office.tried(&["reference,name\n1,Lotus\n2,Lotus\n"]);
    assert_eq!(codes(&doubtful.faults), ["ambiguous-reference"; 2]);
    let moved = office.moved(&["reference,name,prefix
1,Lotus,978-951-8902
2,Lotus,978-951-8900
3,Harbour,978-951-8903
"]);
    assert_eq!(codes(&moved.warnings), ["possible-duplicate", "reference-by-name"]);
    let all = office.all_registrants();
    let references: Vec<_> = all.iter().map(|it| it.details.reference.as_deref()).collect();
    assert_eq!((references, filled(&moved)), (vec![Some("3"), Some("2"), Some("1")], [2, 0, 0]));
}

#[test]
fn numbered_names_are_not_slips_of_each_other() {
    let office = crate::agency::Office::with_ranges(&["978-81"]);
    for numbers in [0..300, 300..600] {
        let rows = numbers.map(|at| format!("Press {at},978-81-92{at:04}\n"));
        let moved = office.moved(&[&format!("name,prefix\n{}", rows.collect::<String>())]);
        assert_eq!((moved.registrants, moved.warnings), (300, vec![]));
    }
}

#[test]
fn a_former_name_gives_its_firm_no_further_block() {
    let both = "name,prefix,former names\nNew Books,978-951-8900,Quay\nQuay,978-951-8901,\n";
    assert_one(&agency().tried(&[both]).faults, &["row 3", "former name of New Books"]);
    let with_a_list = ["name,former names\nNew Books,Quay\n", "name,prefix\nQuay,978-951-8901\n"];
    assert_eq!(agency().moved(&with_a_list).registrants, 1);
}

#[test]
fn a_placeholder_is_no_holder() {
    for name in ["ditto", "\"\"\"\"", "Unknown", "n/a", "free", "Total: 5"] {
        let moved =
            agency().tried(&[&format!("name,prefix\nQuay,978-951-8900\n{name},978-951-8901\n")]);
        assert_eq!(super::codes(&moved.faults), ["not-a-name"], "{name}");
    }
    assert_eq!(agency().moved(&["reference,name,prefix\n7,Free,978-951-8900\n"]).registrants, 1);
}
