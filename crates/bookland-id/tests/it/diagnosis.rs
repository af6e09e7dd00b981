use bookland_id::NoteCode::*;
use bookland_id::Status::*;
use bookland_id::{Kind, diagnose};

const BOOK: &str = "9780306406157";

#[track_caller]
fn is_valid(text: &str, kind: Kind, id: &str) {
    let finding = diagnose(text);
    assert_eq!((finding.status(), finding.kind()), (Valid, Some(kind)), "{finding:?}");
    assert_eq!(finding.id().map(|id| id.to_string()).as_deref(), Some(id), "{text}");
}

#[test]
fn labels_marks_wrappers_and_number_formats_change_nothing() {
    #[rustfmt::skip]
    let spellings = [
        "isbn-13: 978-0-306-40615-7", "ISBN 13 978 0 306 40615 7", "ISBN139780306406157",
        "ISBN-10:0306406152", "ISBN0306406152", "I.S.B.N. 0-306-40615-2", "ISBN no. 0306406152",
        "eISBN 9780306406157", "书号：9780306406157", "ＩＳＢＮ９７８－０－３０６－４０６１５－７",
        "ISBN-13 \u{200f} : \u{200e} 978-0306406157", "978\u{2013}0\u{2212}306\u{2011}40615\u{ad}7",
        "٩٧٨٠٣٠٦٤٠٦١٥٧", "९७८०३०६४०६१५७", "\u{feff}978\u{a0}0306406157", "978â€“0â€“306â€“40615â€“7",
        "978?0?306?40615?7", "978/0/306/40615/7", "978.0.306.40615.7", "978--0--306--40615--7",
        "978 - 0 - 306 - 40615 - 7", "9 780306 406157 >", "978-0-306-\n40615-7", "(9780306406157)",
        "=\"0306406152\"", "'9780306406157", "9780306406157.", "9780306406157 :", "]E09780306406157",
        "9780306406157.0", "9780306406157,00", "9,780,306,406,157", "9.780.306.406.157",
        "9 780 306 406 157,00", "9.780306406157E12", "9,780306406157E+12", "9.7803064061570e+012",
        "<URN:ISBN:0-306-40615-2>", "10.978.0306/406157", "https://doi.org/10.978.0306/406157",
        "10.9780306/406157", "https://example.com/a-book/dp/0306406152/ref=1", "EAN 9780306406157",
        "https://example.org/find?isbn=0306406152&page=2", "09780306406157", "(01)09780306406157",
        "https://id.gs1.org/01/09780306406157", "SBN 306 40615 2", "ASIN: 0306406152",
        "ISBN 0306406152 ISBN 9780306406157",
    ];
    for text in spellings {
        is_valid(text, Kind::Isbn, BOOK);
        let finding = diagnose(text);
        assert_eq!((finding.qualifier(), finding.has_notes()), (None, false), "{finding:?}");
    }
    is_valid(&format!("{:>900}", BOOK), Kind::Isbn, BOOK);
}

#[test]
fn any_letter_that_looks_like_x_is_x() {
    for x in ["x", "Х", "χ", "×", "Ⅹ", "ｘ", " X", "X(pbk)", "Xpbk"] {
        is_valid(&format!("080442957{x}"), Kind::Isbn, "9780804429573");
    }
}

#[test]
fn the_words_beside_a_number_are_its_qualifier() {
    for (text, qualifier) in [
        ("0306406152 (v. 2)", Some("v. 2")),
        ("0306406152(v1)", Some("v1")),
        ("0306406152v1", Some("v1")),
        ("0306406152 (pbk.) : $12.95", Some("pbk.")),
        ("0306406152 : $12.95", None),
        ("0306406152 2nd ed.", Some("2nd ed.")),
        ("0306406152 24 cm", Some("24 cm")),
        ("0306406152 1990-1995", Some("1990-1995")),
        ("0306406152 (v. 1) (pbk.)", Some("(v. 1) (pbk.)")),
        ("9780306406157 / hardcover", Some("hardcover")),
        ("Hardback: 0306406152", Some("Hardback")),
        ("ISBN (v. 1) 0306406152", Some("v. 1")),
    ] {
        is_valid(text, Kind::Isbn, BOOK);
        assert_eq!(
            (diagnose(text).qualifier(), diagnose(text).addon()),
            (qualifier, None),
            "{text}"
        );
    }
}

#[test]
fn an_addon_is_kept_apart() {
    for (text, addon) in [
        ("978030640615751995", "51995"),
        ("9780306406157+51995", "51995"),
        ("978-0-306-40615-7-90000", "90000"),
        ("9 780306 406157 00001", "00001"),
        ("977 0317 847 03 2 05", "05"),
    ] {
        assert_eq!(
            (diagnose(text).status(), diagnose(text).addon().unwrap().as_str()),
            (Valid, addon)
        );
    }
    assert_eq!(diagnose("977031784703205").gtin().unwrap().compact(), "9770317847032");
}

#[test]
fn each_kind_is_told_from_the_others() {
    for (text, kind, id) in [
        ("9793062797", Kind::Isbn, "9789793062792"),
        ("9790041811529", Kind::Ismn, "9790041811529"),
        ("M 2306 7118 7", Kind::Ismn, "9790230671187"),
        ("ISSN-L: 0264-2875", Kind::Issn, "02642875"),
        ("urn:ISSN:0259-000x", Kind::Issn, "0259000X"),
        ("96385074", Kind::Gtin, "96385074"),
        ("0 36000 29145 2", Kind::Gtin, "036000291452"),
        ("19780306406154", Kind::Gtin, "19780306406154"),
        ("DOI: 10.1000/ABC.", Kind::Doi, "10.1000/abc"),
        ("(doi:10.1000/a(1))", Kind::Doi, "10.1000/a(1)"),
        ("https://doi.org/urn:doi:10.123:456", Kind::Doi, "10.123/456"),
        ("0000-0000-D07A-0090-Q-0000-0000-X", Kind::Isan, "00000000D07A0090Q00000000X"),
        ("ISAN B159-D8FA-0124-0000", Kind::Isan, "B159D8FA01240000K"),
        ("000000-012345678900001-6", Kind::Isli, "0000000123456789000016"),
        ("orcid.org/0000-0002-1694-233X", Kind::Isni, "000000021694233X"),
        ("1422 4586 3573 0476", Kind::Isni, "1422458635730476"),
        ("ISRC NO-ABC-19-12345", Kind::Isrc, "NOABC1912345"),
        ("A02-2009-000004BE-A", Kind::Istc, "A022009000004BEA"),
        ("T-123.456.789-4", Kind::Iswc, "T1234567894"),
        ("]C10109780306406157216789", Kind::Sgtin, "0109780306406157216789"),
        ("303654F14827A9C000001A85", Kind::Sgtin, "0109780306406157216789"),
        ("B0034OQ5GM", Kind::Asin, "B0034OQ5GM"),
    ] {
        is_valid(text, kind, id);
    }
}

#[test]
fn each_fault_has_its_status_and_code() {
    for (text, status, code) in [
        ("978-2-488-11500-1", Valid, MisplacedHyphens),
        ("031-78471", Valid, MisplacedHyphens),
        ("978-9979-70-148-X", Repairable, StaleCheckDigit),
        ("9786400042628", Suspect, UnassignedRange),
        ("1111111111", Suspect, Placeholder),
        ("9781234567897", Suspect, Placeholder),
        ("0000-0000", Suspect, Placeholder),
        ("ISBN 4006381333931", Suspect, WrongKind),
        ("ISBN M230671187", Suspect, WrongKind),
        ("ISSN 9780306406157", Suspect, WrongKind),
        ("116063-4520086293791473426443001-8", Suspect, CheckDigit),
        ("9780306406158", Invalid, CheckDigit),
        ("9780306406152", Invalid, StaleCheckDigit),
        ("10.978.12345/99990", Invalid, CheckDigit),
        ("1881-66C7-3420-6541-9-9F3A-0245-U", Invalid, CheckDigit),
        ("T-034.524.680-2", Invalid, CheckDigit),
        ("https://id.gs1.org/01/09780306406158", Invalid, CheckDigit),
        ("9780306406157X", Invalid, Character),
        ("978O306406157", Invalid, Character),
        ("0-397-47189-17 (v. 1) :", Invalid, Length),
        ("9789780306406157", Invalid, Length),
        ("ISRC US-SKG-19-1234", Invalid, Length),
        ("306406152", Invalid, LostZeros),
        ("9,78044E+12", Invalid, Rounded),
        ("9.78030640615E+12", Invalid, Rounded),
        ("9780440000000", Invalid, Rounded),
        ("10.1000/", Invalid, Syntax),
        ("0306406152, 080442957X", Invalid, Several),
        ("Fax 0306406152", Invalid, Unrecognised),
        ("ocn123456789", Invalid, Unrecognised),
        ("", Invalid, Unrecognised),
    ] {
        let finding = diagnose(text);
        assert!(finding.status() == status && finding.has(code), "{finding:?}");
        assert_eq!(finding.id().is_none(), status == Invalid, "{text}");
    }
}

#[test]
fn a_doi_too_long_to_read_whole_is_not_cut_short() {
    assert_eq!(diagnose(&format!("10.1000/{}", "a".repeat(5000))).status(), Invalid);
}

#[test]
fn a_choice_of_labels_admits_each_of_its_kinds() {
    for (text, kind, id) in [
        ("ISBN/ISSN: 0306406152", Kind::Isbn, BOOK),
        ("ISBN or ISSN 978-0-306-40615-7", Kind::Isbn, BOOK),
        ("ISBN/EAN: 9780306406157", Kind::Isbn, BOOK),
        ("ISSN/ISBN: 0317-8471", Kind::Issn, "03178471"),
        ("ISBN / ISSN / ISMN 0317-8471", Kind::Issn, "03178471"),
    ] {
        is_valid(text, kind, id);
        assert_eq!(diagnose(text).qualifier(), None, "{text}");
    }
    assert_eq!(diagnose("ISBN/ISSN 9790060115615").status(), Suspect);
}
