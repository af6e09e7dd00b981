//! MARC records as catalogue records, and back.

use bookland_formats::catalogue::{Content, ExportFormat};
use bookland_record::{Record, Role};
use serde_json::json;

use crate::exchange::{EVERY_ELEMENT, entries, fault, record, records, seen, written};

const BOOK: &str = r"=LDR  00000cam\a2200000\a\4500
=008  980101s1998\\\\nyu\\\\\\\\\\\000\1\eng\\
=020  \\$a0571089895 (cloth : alk. paper) :$c$20.00
=020  \\$a9780571089895
=020  \\$a9789514596933$qv. 2$qpbk.
=020  \\$a0571089890
=020  \\$z9789514596940
=041  1\$aeng$hfinswe
=100  1\$aExample, Ann B.,$d1950-
=245  14$aThe lakes :$ba journey /$cAnn B. Example.
=250  \\$a2nd rev. ed.
=260  \\$a[New York] :$bExample Press,$cc1998.
=300  \\$axii, 245 p. :$bill. ;$c24 cm.
=490  1\$aNorthern classics,$x1670-4312 ;$v12
=700  1\$aSample, Tom,$etr.
=700  12$aOther, Author.$tAnother work.
=776  08$z9789514596957
";

#[test]
fn each_isbn_of_a_record_is_a_product() {
    let entries = entries(BOOK);
    assert_eq!(entries.iter().map(|entry| entry.position).collect::<Vec<_>>(), [1, 1, 1]);
    let (first, second) = (record(&entries[0]), record(&entries[1]));
    assert_eq!(
        json!([first.number, first.product.form_word()]),
        json!(["9780571089895", "hardback"])
    );
    assert_eq!([second.product.form_word(), &second.title.volume], ["paperback", "2"]);
    assert!(fault(&entries[2]).starts_with("020$a \"0571089890\""));
    for cancelled_or_related in ["9789514596940", "9789514596957"] {
        assert!(seen(&entries[0]).contains(&cancelled_or_related.to_owned()));
    }
}

#[test]
fn a_description_loses_its_punctuation() {
    let Record { title, product, .. } = record(&entries(BOOK)[0]);
    assert_eq!([title.title, title.subtitle, title.city], ["The lakes", "a journey", "New York"]);
    let people: Vec<_> = title.contributors.iter().map(|it| (it.role, &*it.name)).collect();
    assert_eq!(people, [(Role::AUTHOR, "Ann B. Example"), (Role::TRANSLATOR, "Tom Sample")]);
    assert_eq!(
        json!(title.series),
        json!([{"title": "Northern classics", "number": "12", "issn": "16704312"}])
    );
    assert_eq!(
        json!([title.languages, title.original_languages]),
        json!([["eng"], ["fin", "swe"]])
    );
    assert_eq!(
        json!([title.publisher.name, title.country, product.date]),
        json!(["Example Press", "US", "1998"])
    );
    assert_eq!((title.edition.number, product.pages), (Some(2), Some(245)));
    assert_eq!(product.measures[0].millimetres(), Some(240.0));
}

#[test]
fn unimarc_has_its_own_fields() {
    let source = "=LDR  00000nam0\\2200000\\\\\\450\\\n=010  \\\\$a0-571-08989-5$bbr.\n=101  1\\$afre$ceng\n\
        =102  \\\\$aFR\n=200  1\\$a<<Les >>lacs$eun voyage\n=210  \\\\$aParis$cExemple$dDL 1993\n\
        =700  \\1$aExemple$bAnne\n=702  \\1$aSample$bTom$4730\n";
    let Record { number, title, product } = records(source).remove(0);
    assert_eq!(
        json!([number, product.form_word(), product.date]),
        json!(["9780571089895", "paperback", "1993"])
    );
    assert_eq!(
        json!([title.full_title(), title.byline(), title.country]),
        json!(["Les lacs: un voyage", "Anne Exemple", "FR"])
    );
    assert_eq!((title.contributors[1].role, &*title.publisher.name), (Role::TRANSLATOR, "Exemple"));
}

#[test]
fn a_number_is_found_wherever_check_finds_it() {
    let numbered = |value: &str| {
        let source = format!("=LDR  00000nam\n=020  \\\\$a{value}\n=245  00$aPoems\n");
        let facts = |it: &Record| json!([it.number, it.product.form_word(), it.title.volume]);
        json!(records(source).iter().map(facts).collect::<Vec<_>>())
    };
    for value in [
        "978\u{2011}0\u{2011}571\u{2011}08989\u{2011}5 (pbk.) :",
        "ISBN-13: 9780571089895 (pbk.)",
        "(pbk.) 0 571 08989 5",
    ] {
        assert_eq!(numbered(value), json!([["9780571089895", "paperback", ""]]), "{value}");
    }
    assert_eq!(numbered("0571089895 2 v."), json!([["9780571089895", "print", ""]]));
    assert_eq!(
        numbered("9789514596933 (v. 1) 9789514596940 (v. 2)"),
        json!([["9789514596933", "print", "1"], ["9789514596940", "print", "2"]])
    );
    let cancelled = entries("=LDR  00000nam\n=020  \\\\$z9789514596933; 9789514596940\n");
    assert_eq!(seen(&cancelled[0]), ["9789514596933", "9789514596940"]);
}

#[test]
fn sorting_marks_and_doubled_stops_stay_out_of_a_title() {
    let source = "<record><leader>00000nam a2200000 c 4500</leader><datafield tag='245'>\
        <subfield code='a'>&#152;Die&#156; Seen der U.S.A.</subfield>\
        <subfield code='p'>Norden</subfield></datafield></record>";
    assert_eq!(records(source)[0].title.title, "Die Seen der U.S.A. Norden");
}

#[test]
fn a_deleted_holdings_record_does_not_withdraw_its_book() {
    let entry = entries("=LDR  00000dx\n=020  \\\\$a0571089895\n").remove(0);
    assert!(fault(&entry).contains("holdings"));
    assert_eq!(seen(&entry), ["9780571089895"]);
}

#[test]
fn a_deleted_record_is_a_deletion() {
    let entry = entries(BOOK.replace("00000cam", "00000dam")).remove(0);
    assert!(matches!(entry.content, Content::Deletion { .. }));
}

#[test]
fn each_scheme_goes_in_its_own_field() {
    let xml = written(&records(EVERY_ELEMENT), ExportFormat::MarcXml);
    let flat: String = xml.lines().map(str::trim).collect();
    for field in [
        r#"tag="020" ind1=" " ind2=" "><subfield code="a">9789514596933<"#,
        r#"tag="024" ind1="2" ind2=" "><subfield code="a">9790230671187<"#,
        r#"tag="022" ind1=" " ind2=" "><subfield code="a">0018-7984<"#,
        r#"tag="245" ind1="1" ind2="4"><subfield code="a">The Heath Shoemakers<"#,
    ] {
        assert!(flat.contains(field), "{field} is not in {xml}");
    }
    let kinds: Vec<_> = flat.split("<leader>").skip(1).map(|leader| &leader[5..8]).collect();
    assert_eq!(kinds, ["nam", "ncm", "nas", "nam"]);
}

#[test]
fn what_marc_can_say_reads_back_the_same() {
    let originals = records(EVERY_ELEMENT);
    for format in [ExportFormat::Marc21, ExportFormat::MarcXml] {
        let read = records(written(&originals, format));
        assert_eq!(read.len(), originals.len());
        for (mut original, read) in originals.clone().into_iter().zip(read) {
            original.title.edition.types.clear();
            original.title.material = None;
            assert_eq!((read.number, &read.title), (original.number, &original.title));
            let facts = |it: &Record| {
                (it.product.form_word(), it.product.date, it.product.pages, it.product.parent())
            };
            assert_eq!(facts(&read), facts(&original));
        }
    }
}
