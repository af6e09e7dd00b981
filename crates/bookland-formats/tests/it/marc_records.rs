use bookland_formats::marc::{Fault, Field, Flavour, Leader, Reader, Record, WriteError, Writer};

use crate::input;

/// An ISO 2709 record from raw fields, in which `$` stands for the delimiter.
pub fn raw(fields: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut directory, mut body) = (String::new(), Vec::new());
    for (tag, content) in fields {
        directory += &format!("{tag}{:04}{:05}", content.len() + 1, body.len() % 100_000);
        body.extend(content.iter().map(|&byte| if byte == b'$' { 0x1F } else { byte }));
        body.push(0x1E);
    }
    let base = 25 + directory.len();
    let length = (base + body.len() + 1) % 100_000;
    [format!("{length:05}nam  22{base:05}   4500{directory}\x1e").as_bytes(), &body, b"\x1d"]
        .concat()
}

fn titled(title: &[u8]) -> Vec<u8> {
    raw(&[("001", b"id"), ("020", b"  $a0571089895"), ("245", &[b"10$a", title].concat())])
}

fn read(file: impl AsRef<[u8]>) -> Vec<Result<Record, Fault>> {
    Reader::new(input(file)).unwrap().map(|entry| entry.unwrap().record).collect()
}

fn titles(file: impl AsRef<[u8]>) -> Vec<String> {
    let title = |record: Record| record.subfield(b"245", 'a').unwrap_or("none").to_owned();
    read(file)
        .into_iter()
        .map(|read| read.map_or_else(|fault| format!("{fault:?}"), title))
        .collect()
}

#[test]
fn the_encoding_is_judged_by_the_bytes() {
    let russian = encoding_rs::WINDOWS_1251.encode("Война и мир, том первый").0;
    for (written, meant) in [
        (&b"Pr\xe2ejug\xe2es \xa1\xe2od\xe2z"[..], "Préjugés Łódź"),
        (b"Vi\xf2\xe3et", "Việt"),
        (b"\x1b(NwOJNA\x1b(B 2 H\x1bb2\x1bsO", "Война 2 H₂O"),
        (b"&#x2603; \xb91", "☃ £1"),
        ("Préjugés".as_bytes(), "Préjugés"),
        ("PrÃ©jugÃ©s".as_bytes(), "Préjugés"),
        (b"Pr\xc2ejug\xc2es", "Préjugés"),
        (b"Orgueil et pr\xe9jug\xe9 \xe0 Gen\xe8ve", "Orgueil et préjugé à Genève"),
        (b"Die gro\xdfe Verf\xfchrung", "Die große Verführung"),
        (&russian, "Война и мир, том первый"),
    ] {
        for claim in [b' ', b'a'] {
            let mut record = titled(written);
            record[9] = claim;
            assert_eq!(titles(record), [meant]);
        }
    }
    let mut chinese = titled(b"\x1b%1\x21\x30\x34\x1b(B");
    let at = chinese.iter().position(|&byte| byte == b'%').unwrap();
    chinese[at] = b'$';
    assert_eq!(titles(chinese), ["中"]);
}

#[test]
fn a_record_that_could_be_either_follows_the_rest_of_its_file() {
    let doubtful = titled(b"M\xe9sto");
    let after = |first: &[u8]| titles([titled(first), doubtful.clone()].concat()).remove(1);
    assert_eq!(after(b"pr\xe9jug\xe9 \xe0 Gen\xe8ve, d\xe9j\xe0 \xe9t\xe9"), "Mésto");
    assert_eq!(after(b"pr\xe2ejug\xe2e"), "Mšto");
}

#[test]
fn one_damaged_record_costs_no_other() {
    let (a, b, c) = (titled(b"a"), titled(b"b"), titled(b"c"));
    let with = |at: usize, bytes: &[u8]| [&b[..at], bytes, &b[at + bytes.len()..]].concat();
    for (middle, expected) in [
        (with(0, b"00010"), "b"),
        (with(0, b"99999"), "b"),
        (with(0, b"?????"), "b"),
        (with(0, b"     "), "b"),
        (with(12, b"00000"), "b"),
        (with(39, b"0002"), "b"),
        (with(43, b"99999"), "b"),
        ([&b[..22], &b[23..]].concat(), "b"),
        ([b"\r\n", &b[..], b"\r\n\0\0"].concat(), "b"),
        (b[..b.len() - 1].to_vec(), "b"),
        (with(b.len() - 1, b"\n"), "b"),
        (titled(b"b\x1db"), "bb"),
        (with(24, b"garbage garbage"), "Directory"),
        (b[..70].to_vec(), "CutOff"),
        (b[..30].to_vec(), "CutOff"),
        (b"no record\x1d".to_vec(), "NotARecord"),
    ] {
        let file = [&a[..], &middle, &c].concat();
        assert_eq!(titles(file), ["a", expected, "c"], "{}", middle.escape_ascii());
    }
    assert_eq!(titles([&a[..], &b[..70]].concat()), ["a", "CutOff"]);
    assert_eq!(titles([&a[..], b"\n\x1a"].concat()), ["a"]);
}

#[test]
fn lengths_that_count_characters_are_seen_through() {
    let record = raw(&[("245", b"10$aCaf?"), ("020", b"  $a0571089895")]);
    let record = String::from_utf8(record).unwrap().replace('?', "é");
    let record = read(record).remove(0).unwrap();
    assert_eq!(record.subfield(b"245", 'a'), Some("Café"));
    assert_eq!(record.subfield(b"020", 'a'), Some("0571089895"));
}

#[test]
fn a_record_may_exceed_what_its_leader_can_say() {
    let filler = [b"  $a", &[b'x'; 9000][..]].concat();
    let mut fields = vec![("500", &filler[..]); 40];
    fields.push(("245", b"10$along"));
    assert_eq!(titles([raw(&fields), titled(b"next")].concat()), ["long", "next"]);
}

#[test]
fn mnemonic_text_is_read() {
    let file = "=LDR  00000nam\\\\2200000\r\n=008  ab\\\\c\r\n=245  1\\$a{Lstrok}{acute}od{acute}z \
                {dollar}5 {eacute}{U+4E2D} {what}\r\nwrapped$bé\r\n=LDR  x\r\n\r\n=245  00$atwo";
    let records = read(file);
    let first = records[0].as_ref().unwrap();
    assert_eq!((first.control(b"008"), first.leader.at(8)), (Some("ab  c"), ' '));
    let title = Field::data(b"245", ['1', ' ']).with('a', "Łódź $5 é中 {what} wrapped");
    assert_eq!(first.first(b"245"), Some(&title.with('b', "é")));
    assert_eq!(titles(file)[1..], ["two"]);
}

#[test]
fn a_harvest_gives_only_its_marc_records() {
    let wrapped = |title| {
        format!(
            "<record><header/><metadata><m:record><m:datafield tag='245'>\
             <m:subfield code='a'>{title}</m:subfield></m:datafield></m:record></metadata></record>"
        )
    };
    let deleted = "<record><header status='deleted'/></record>";
    let start = format!("<OAI-PMH>{}{deleted}{}", wrapped("a"), wrapped("b"));
    assert_eq!(titles(format!("{start}</OAI-PMH>")), ["a", "b"]);
    assert_eq!(titles(start), ["a", "b", "CutOff"]);
    let led = wrapped("a").replace("<m:record>", "<m:record><m:leader>x</m:leader>");
    assert_eq!(titles(format!("<OAI-PMH>{}{led}</OAI-PMH>", deleted.repeat(200))), ["a"]);
}

#[test]
fn unimarc_is_told_by_its_tags() {
    let flavour = |tag| read(raw(&[(tag, b"1 $aTitle")])).remove(0).unwrap().flavour();
    assert_eq!((flavour("200"), flavour("245")), (Flavour::Unimarc, Flavour::Marc21));
    let with_local_008 = raw(&[("008", b"Aax3"), ("020", b"  $aFR"), ("200", b"1 $aTitle")]);
    assert_eq!(read(with_local_008).remove(0).unwrap().flavour(), Flavour::Unimarc);
}

#[test]
fn a_leader_in_xml_keeps_its_positions_however_it_is_spaced() {
    for leader in
        ["     cam0 22        450 ", "cam0 22        450", "\n 00000cam a2200000   4500\n"]
    {
        let record = read(format!("<record><leader>{leader}</leader></record>")).remove(0).unwrap();
        assert_eq!(&record.leader.as_str()[5..8], "cam", "{leader}");
    }
}

#[test]
fn what_is_written_reads_back() {
    let mut record = Record::new(Leader::new("00000nam  0000000 i"));
    record.fields.push(Field::control(b"008", "  spaces  "));
    record
        .fields
        .push(Field::data(b"245", ['1', ' ']).with('a', "<Łódź> & \"中\" $5").with('c', ""));
    for mut writer in [Writer::iso2709(Vec::new()), Writer::xml(Vec::new())] {
        writer.write(&record).unwrap();
        writer.write(&record).unwrap();
        let back = read(writer.finish().unwrap());
        assert_eq!(back.len(), 2);
        let second = back[1].as_ref().unwrap();
        assert_eq!((&second.fields, second.leader.at(9)), (&record.fields, 'a'));
    }
    record.fields.push(Field::data(b"520", [' ', ' ']).with('a', "x".repeat(9_999)));
    let refused = Writer::iso2709(Vec::new()).write(&record);
    assert!(matches!(refused, Err(WriteError::FieldTooLong(_))));
}
