use bookland_formats::Result;
use bookland_formats::cited::{Scanner, Width};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::marc_records::raw;
use crate::{input, utf16};

fn listed(file: impl AsRef<[u8]>) -> Vec<String> {
    let mut scanner = Scanner::read_only(input(file)).unwrap();
    let mut all = Vec::new();
    while let Some(cited) = scanner.next_record().unwrap() {
        for each in cited.citations {
            all.push(format!("{} {} {:?} {:?}", each.field, each.text, each.expected, each.role));
        }
    }
    all
}

/// The file with `old` replaced inside every identifier that has it.
fn rewritten(file: &[u8], old: &str, new: &str) -> Result<Vec<u8>> {
    let input = input(file);
    let mut copy = Vec::new();
    let mut out = input.encoding().writer(&mut copy)?;
    let mut scanner = Scanner::new(input)?;
    while let Some(cited) = scanner.next_record()? {
        let having = cited.citations.iter().enumerate().filter(|(_, each)| each.text.contains(old));
        let changes: Vec<_> = having.map(|(at, each)| (at, each.text.replace(old, new))).collect();
        scanner.copy(&cited, &changes, &mut out)?;
    }
    scanner.copy_rest(&mut out)?;
    drop(out);
    Ok(copy)
}

fn onix(value: &str) -> String {
    format!(
        "<?xml version='1.0'?>\r\n<ONIXMessage><Header>é</Header>\r\n<Product><ProductIdentifier>\
         <ProductIDType>15</ProductIDType><IDValue>{value}</IDValue></ProductIdentifier>\
         <Text>x\x0b&nbsp;</Text></Product></ONIXMessage><!-- end -->\n"
    )
}

#[test]
fn marc_21_and_unimarc_keep_identifiers_in_different_fields() {
    let fields: &[(&str, &[u8])] = &[
        ("010", b"  $a1$z2"),
        ("011", b"  $a3$f4$y5"),
        ("013", b"  $a6"),
        ("016", b"  $a17"),
        ("020", b"  $a 7 (pbk.) $qpaper$c9$z8$z"),
        ("022", b"  $a9$l10$y11"),
        ("024", b"2 $a12"),
        ("024", b"7 $a13$2doi"),
        ("024", b"8 $a14"),
        ("072", b" 0$a18"),
        ("073", b" 1$a19$z20"),
        ("776", b"08$z15$w16"),
    ];
    let with = |tag| raw(&[fields, &[(tag, b"1 $aTitle")]].concat());
    let marc21 = "020$a 7 (pbk.) Isbn Own|020$z 8 Isbn MarkedBad|022$a 9 Issn Own|\
                  022$l 10 Issn Related|022$y 11 Issn MarkedBad|024$a 12 Ismn Own|\
                  024$a 13 Doi Own|776$z 15 Isbn Related";
    assert_eq!(listed(with("245")).join("|"), marc21);
    let unimarc = "010$a 1 Isbn Own|010$z 2 Isbn MarkedBad|011$a 3 Issn Own|\
                   011$f 4 Issn Related|011$y 5 Issn MarkedBad|013$a 6 Ismn Own|\
                   016$a 17 Isrc Own|072$a 18 Gtin Own|073$a 19 Gtin Own|073$z 20 Gtin MarkedBad";
    assert_eq!(listed(with("200")).join("|"), unimarc);
}

#[test]
fn series_notes_and_links_cite_other_publications() {
    let marc21 = raw(&[
        ("023", b"0 $a1$y2$z3"),
        ("245", b"00$aTitle"),
        ("490", b"1 $aSeries,$x4 ;$v9"),
        ("490", b"1 $aSeries,$x;"),
        ("534", b"  $x5$z6"),
        ("581", b"  $z7"),
        ("650", b" 0$x19th century$z9"),
        ("700", b"1 $x8"),
        ("773", b"0 $x10$y9$z11"),
        ("830", b" 0$x12"),
        ("856", b"40$x9$z9"),
    ]);
    let expected = "023$a 1 Issn Related|023$y 2 Issn MarkedBad|023$z 3 Issn MarkedBad|\
                    490$x 4 ; Issn Related|534$x 5 Issn Related|534$z 6 Isbn Related|\
                    581$z 7 Isbn Related|700$x 8 Issn Related|773$x 10 Issn Related|\
                    773$z 11 Isbn Related|830$x 12 Issn Related";
    assert_eq!(listed(marc21).join("|"), expected);

    let unimarc = raw(&[
        ("200", b"1 $aTitle"),
        ("225", b"2 $x1"),
        ("410", b" 0$x2$y3$yM4$z9"),
        ("461", b" 1$10019$1010  $a5$z6$12001 $a9$1606  $x9$1011  $a7"),
    ]);
    let expected = "225$x 1 Issn Related|410$x 2 Issn Related|410$y 3 Isbn Related|\
                    410$y M4 Ismn Related|461/010$a 5 Isbn Related|461/010$z 6 Isbn MarkedBad|\
                    461/011$a 7 Issn Related";
    assert_eq!(listed(unimarc).join("|"), expected);
    assert!(listed("=LDR  00000nz\n=008  x\n=410  2\\$aA$x20th century\n").is_empty());
}

#[test]
fn a_020_may_repeat_its_isbn_in_9_or_keep_a_local_code_there() {
    let roles = |field: &str| {
        let all = listed(format!("=LDR  00000nam\n=020  \\\\{field}\n"));
        all.iter().filter_map(|it| it.strip_prefix("020$9")?.rsplit(' ').next()).collect::<String>()
    };
    assert_eq!(roles("$a0306406152$90-306-40615-2"), "Own");
    assert_eq!(roles("$9978-0-306-40615-8"), "Own");
    assert_eq!(roles("$z0306406153$90-306-40615-3"), "MarkedBad");
    for local in ["17", "1234567890", "2020-01-02", "MAIN", "31234000123456", "é"] {
        assert_eq!(roles(&format!("$a0306406152$9{local}")), "");
    }
}

#[test]
fn cited_and_embedded_numbers_are_patched_in_place() {
    let record = |isbn: &str| {
        let link = format!(" 1$1010  $a{isbn}$12001 $aSet");
        raw(&[
            ("200", b"1 $aT"),
            ("410", format!(" 0$y{isbn} ;").as_bytes()),
            ("461", link.as_bytes()),
        ])
    };
    let mended = rewritten(&record("0306406152"), "0306406152", "978-0-306-40615-7").unwrap();
    assert_eq!(mended, record("978-0-306-40615-7"));
}

#[test]
fn onix_identifiers_go_by_their_type_and_place() {
    let feed = "<ONIXmessage><product><b004>1</b004>\
        <productidentifier><b221>01</b221><b244>2</b244></productidentifier>\
        <productidentifier><b244>3</b244><b221> 3 </b221></productidentifier>\
        <series><seriesidentifier><b273>02</b273><b244>4</b244></seriesidentifier></series>\
        <relatedproduct><productidentifier><b221>15</b221><b244>5</b244></productidentifier>\
        </relatedproduct></product></ONIXmessage>";
    let expected = [
        "ISBN 1 Isbn Own",
        "ProductIdentifier/IDValue 3 Gtin Own",
        "Series/SeriesIdentifier/IDValue 4 Issn Related",
        "RelatedProduct/ProductIdentifier/IDValue 5 Isbn Related",
    ];
    assert_eq!(listed(feed), expected);
}

#[test]
fn the_older_form_of_an_ismn_has_a_type_of_its_own() {
    let width = |code| {
        let feed = onix("M230671187").replace(">15<", code);
        Scanner::read_only(input(feed)).unwrap().next_record().unwrap().unwrap().citations[0].width
    };
    assert_eq!((width(">05<"), width(">25<")), (Some(Width::Ten), None));
}

#[test]
fn only_the_changed_bytes_of_a_feed_change() {
    for (before, after) in [
        ("\n 12X ", "\n 127 "),
        ("<![CDATA[12X]]>", "<![CDATA[127]]>"),
        ("1&#50;&#88; &amp; é<!-- c -->", "1&#50;7 &amp; é<!-- c -->"),
    ] {
        let encodings: [fn(&str) -> Vec<u8>; 3] = [
            |text| format!("\u{feff}{text}").into(),
            utf16,
            |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        ];
        for encode in encodings {
            assert!(rewritten(&encode(&onix(before)), "X", "7").unwrap() == encode(&onix(after)));
        }
    }
}

#[test]
fn iso_2709_lengths_follow_the_change() {
    let record = |number: &str| {
        let value = [b"  $a", number.as_bytes(), b" (reli\xe2e)$z", number.as_bytes()].concat();
        let one = raw(&[("001", b"id"), ("020", &value), ("020", &value), ("245", b"10$a\xa1")]);
        let unterminated = &one[..one.len() - 1];
        [&one[..], b"\r\n", unterminated, &one, b"\x1a"].concat()
    };
    let (short, long) = ("0571089895", "978-0-571-08989-5");
    assert_eq!(rewritten(&record(short), short, long).unwrap(), record(long));
    assert_eq!(rewritten(&record(long), long, short).unwrap(), record(short));
}

#[test]
fn a_field_that_the_directory_lists_twice_is_changed_once() {
    let record = |number: &str| {
        let entry = format!("020{:04}00000", number.len() + 5);
        let length = number.len() + 55;
        format!("{length:05}nam a2200049   4500{entry}{entry}\x1e  \x1fa{number}\x1e\x1d")
    };
    for (old, new) in [("439023483", "0439023483"), ("0571089895", "9780571089895")] {
        assert_eq!(rewritten(record(old).as_bytes(), old, new).unwrap(), record(new).as_bytes());
    }
}

#[test]
fn a_field_found_in_spite_of_its_length_is_found_again_once_mended() {
    let entries = "001000300000020001200003245000900015";
    let file = format!("00083nam a2200061   4500{entries}\x1eid\x1e  \x1fa057108·9895\x1e\x1d");
    let mended = rewritten(file.as_bytes(), "057108·9895", "0571089895").unwrap();
    assert_eq!(listed(mended), ["020$a 0571089895 Isbn Own"]);
}

#[test]
fn a_stray_character_in_a_leader_is_not_cut_in_two() {
    let record = |number: &str| {
        let fields = raw(&[("020", format!("  $a{number}").as_bytes())]);
        utf16(&format!("0004é{}", std::str::from_utf8(&fields[6..]).unwrap()))
    };
    let (old, new) = ("439023483", "0439023483");
    assert_eq!(rewritten(&record(old), old, new).unwrap(), record(new));
}

#[test]
fn a_directory_that_repeats_a_field_over_and_over_is_a_fault() {
    let (entries, text) = ("020050500000".repeat(10), "1".repeat(500));
    let file = format!("00651nam a2200145   4500{entries}\x1e  \x1fa{text}\x1e\x1d");
    let cited = Scanner::read_only(input(file)).unwrap().next_record().unwrap().unwrap();
    assert!(cited.fault.unwrap().contains("directory does not match"));
}

#[test]
fn a_record_is_not_grown_past_what_iso_2709_can_say() {
    let full = raw(&[("020", &[b"  $a1$q", &[b'x'; 9_990][..]].concat())]);
    let error = rewritten(&full, "1", "1234").unwrap_err().to_string();
    assert!(error.starts_with("sample: record 1, 020$a: the change would make"), "{error}");
}

fn samples() -> Vec<Vec<u8>> {
    let record = raw(&[("001", b"id"), ("020", b"  $a12X (\xe2e)"), ("245", b"10$aT")]);
    let xml = "<collection><record><leader>x</leader><datafield tag='020'>\
               <subfield code='a'>12X</subfield></datafield></record></collection>";
    let text = "=LDR  x\r\n=020  \\\\$a12X {acute}e\r\n\r\n=LDR  y\r\n=020  \\\\$z12X\r\n";
    vec![record.repeat(3), xml.into(), text.into(), onix("12X").into()]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), cases: 400, failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_damaged_file_is_copied_exactly_and_never_panics(
        mut file in prop::sample::select(samples()),
        damage in prop::collection::vec(
            (any::<prop::sample::Index>(), 0..4_usize, "[<>/=$&'!09 \n\x1b\x1d\x1e\x1fé]{0,2}"),
            0..4,
        ),
    ) {
        for (at, length, bytes) in damage {
            let at = at.index(file.len());
            file.splice(at..(at + length).min(file.len()), bytes.bytes());
        }
        if let Ok(records) = bookland_formats::marc::Reader::new(input(&file)) {
            prop_assert!(records.count() < 20);
        }
        if let Ok(copy) = rewritten(&file, "absent", "") {
            prop_assert_eq!(&copy, &file);
            if let Ok(grown) = rewritten(&file, "12X", "12345") {
                prop_assert!(!listed(grown).concat().contains("12X"));
            }
        }
    }
}
