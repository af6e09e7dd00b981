//! MARC's subfields and fields, tidied on request in every syntax.

use bookland_audit::Options;
use bookland_formats::marc::{Field, Leader, Reader, Record, Writer};

use crate::support::{check, fix_with, input};

pub const BEFORE: [&str; 8] = [
    "020 $a0306406152 (pbk. : alk. papér) :$c£5",
    "020 $a0571089887$qhardback",
    "020 $a057108989X(v. 2)",
    "020 $a080442957X : 5.95",
    "020 $a9780804429573",
    "020 $z0439023483 (ebook)",
    "022 $a0028-0837",
    "245 $aSalt roads",
];
const AFTER: [&str; 10] = [
    "020 $a9780306406157$q(pbk. : alk. papér)",
    "020 $a0306406152$q(pbk. : alk. papér) :$c£5",
    "020 $a9780571089888$qhardback",
    "020 $a0571089887$qhardback",
    "020 $z057108989X$q(v. 2)",
    "020 $a080442957X : 5.95",
    "020 $a9780804429573",
    "020 $z0439023483$q(ebook)",
    "022 $y0028-0837",
    "245 $aSalt roads",
];

fn record(lines: &[&str]) -> Record {
    let mut record = Record::new(Leader::new("00000nam a2200000 i 4500"));
    for line in lines {
        let field = Field::data(line.as_bytes().first_chunk().expect("a tag"), [' ', ' ']);
        let subfields = line.split('$').skip(1).map(|it| (char::from(it.as_bytes()[0]), &it[1..]));
        record.fields.push(subfields.fold(field, |field, (code, value)| field.with(code, value)));
    }
    record
}

/// Two copies of a record, in each syntax.
pub fn syntaxes(lines: &[&str]) -> [Vec<u8>; 5] {
    let written = |mut writer: Writer<Vec<u8>>| {
        (0..2).for_each(|_| writer.write(&record(lines)).expect("a short record"));
        writer.finish().expect("memory takes it")
    };
    let each = |write: &dyn Fn(&str, &str) -> String| {
        lines.iter().map(|it| write(&it[..3], &it[4..])).collect::<String>()
    };
    let mrk = format!(
        "=LDR  00000nam a2200000 i 4500\r\n{}\r\n",
        each(&|tag, rest| format!("={tag}  \\\\{rest}\r\n"))
    );
    let aleph =
        |id| each(&|tag, rest| format!("00000000{id} {tag}   L {}\n", rest.replace('$', "$$")));
    let json = each(&|tag, rest| {
        let subfields: Vec<_> = rest
            .split('$')
            .skip(1)
            .map(|it| format!(r#"{{"{}":"{}"}}"#, &it[..1], &it[1..]))
            .collect();
        format!(r#"{{"{tag}":{{"ind1":" ","ind2":" ","subfields":[{}]}}}},"#, subfields.join(","))
    });
    let json = format!("{{\"leader\":\"00000nam\",\"fields\":[{}]}}\n", json.trim_end_matches(','));
    [
        written(Writer::iso2709(Vec::new())),
        written(Writer::xml(Vec::new())),
        mrk.repeat(2).into(),
        (aleph(1) + &aleph(2)).into(),
        json.repeat(2).into(),
    ]
}

fn tidying(steps: [bool; 3]) -> Options<'static> {
    let mut options = Options::default();
    [options.tidy.move_invalid, options.tidy.split_qualifiers, options.tidy.add_isbn13] = steps;
    options
}

#[test]
fn the_result_is_the_file_that_would_have_been_written_so() {
    for (before, after) in syntaxes(&BEFORE).into_iter().zip(syntaxes(&AFTER)) {
        assert!(fix_with(&before, &Options::default()) == before);
        let tidied = fix_with(&before, &tidying([true; 3]));
        assert_eq!(String::from_utf8_lossy(&tidied), String::from_utf8_lossy(&after));
        assert_eq!(check(tidied).summary.counts.problems(), 0);
    }
}

#[test]
fn each_step_is_taken_alone() {
    let before = ["020 $a0306406152 (pbk.)", "020 $a0306406153", "245 $aA"];
    let cases: [(_, &[_]); 3] = [
        ([true, false, false], &[before[0], "020 $z0306406153", before[2]]),
        ([false, true, false], &["020 $a0306406152$q(pbk.)", before[1], before[2]]),
        ([false, false, true], &["020 $a9780306406157 (pbk.)", before[0], before[1], before[2]]),
    ];
    for (steps, after) in cases {
        assert!(
            fix_with(&syntaxes(&before)[0], &tidying(steps)) == syntaxes(after)[0],
            "{steps:?}"
        );
    }
}

#[test]
fn unimarc_has_its_own_subfields_and_a_mended_number_is_tidied_too() {
    let before =
        syntaxes(&["010 $a2-07-054127-4 (br.)", "010 $a978-9979-70-148-X (rel.)", "200 $aA"]);
    let tidied = Reader::new(input(fix_with(&before[0], &tidying([true; 3]))))
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    let after = [
        "010 $a978-2-07-054127-0$b(br.)",
        "010 $a2-07-054127-4$b(br.)",
        "010 $a978-9979-70-148-4$b(rel.)",
        "200 $aA",
    ];
    assert_eq!(tidied.record.unwrap().fields, record(&after).fields);
}

#[test]
fn a_field_with_several_numbers_gets_a_twin_for_each_with_its_own_qualifier() {
    let before = ["020 $a0306406152$qv. 1$a0571089887$qv. 2", "245 $aA"];
    let after = ["020 $a9780306406157$qv. 1", "020 $a9780571089888$qv. 2", before[0], before[1]];
    for (before, after) in syntaxes(&before).into_iter().zip(syntaxes(&after)) {
        assert!(fix_with(before, &tidying([true; 3])) == after);
    }
}

#[test]
fn a_twin_has_the_qualifier_without_the_price_and_a_moved_number_leaves_no_problem() {
    let before = ["020 $a0306406152 (pbk.) : 5.95", "020 $a3608963767$93-608-96376-7", "245 $aA"];
    let after =
        ["020 $a9780306406157$q(pbk.)", before[0], "020 $z3608963767$93-608-96376-7", before[2]];
    let mut out = Vec::new();
    let summary = bookland_audit::fix(
        input(&syntaxes(&before)[0]),
        &tidying([true; 3]),
        &mut out,
        &mut |_| Ok(()),
    );
    assert!(out == syntaxes(&after)[0] && summary.unwrap().counts.problems() == 0);
}
