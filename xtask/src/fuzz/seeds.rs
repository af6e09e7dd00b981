//! First inputs for each target: small pieces of the shared files, and forms that those lack.

use std::fs;

use anyhow::{Context, Result};
use bookland_formats::input::Input;
use bookland_formats::{marc, xml};

use super::{Target, documents, pictures};
use crate::workspace;

const PIECES_OF_A_FILE: usize = 12;

const IDENTIFIERS: &[&str] = &[
    "978-0-571",
    "978-0-571..978-0-573",
    "M-2306",
    "0317-8471..0317-848X",
    "9780306406157 (pbk); ISBN-10: 0-8044-2957-X",
    "(01)09780306406157(21)6789",
    "urn:epc:id:sgtin:9780306.040615.6789",
    "303654F14827A9C000001A85",
];

const TABLES: &[&str] = &[
    "439023483\n9780571089895\n978-9979-70-148-X\n",
    "isbn10;isbn13;title\r\n439023483;9,78043902348E+12;\"A \"\"B\"\"\"\r\n=\"0306406152\";;C\r\n",
    "isbn,title,subtitle,author,form,date,language,pages,series,volume,edition,publisher,country\n\
     9780306406157,A,B,\"Doe, J.; Roe, R.\",paperback,3 May 2020,eng,120,S,2,2nd,P,GB\n",
    "{\"isbn\":439023483,\"title\":\"A\"}\n{\"isbn\":[\"9780306406157\"],\"a\":{\"b\":null}}\n",
    "[{\"isbn\":\"0306406152\",\"title\":\"\\u00e9\"},{\"isbn\":9.78043902348e12}]",
    r#"{"n":2,"tags":["a"],"hits":{"hits":[{"isbn":"0306406152"},{"isbn":439023483}]},"next":null}"#,
    r#"{"ISBN:0306406152":{"t":"A","by":{"17":{"n":"B"}}},"ISBN:9780306406157":{"t":"C"}}"#,
    r#"{"books":{"tides":{"isbn":"0306406152","t":"A"},"roads":{"isbn":"080442957X","t":"B"}}}"#,
    r#"{"values":[["isbn","title"],["0306406152","A"],[439023483,null]],"ids":[9780306406157]}"#,
    "[\"0306406152\",\n 439023483]",
    "/type/edition\t1\t{\"t\": \"\\u00e9\", \"isbn_10\": [\"439023483\", \"0306406152\"]}\n\
     /type/edition\t2\t{\"isbn_13\": [9780306406157], \"isbn_10\": [\"080442957X\"]}\n",
    "id,data\n1,\"{\"\"isbn\"\":\"\"439023483\"\"}\"\n2,\"{\"\"isbn\"\":\"\"0306406152\"\"}\"\n",
    "-- MySQL dump\n/*!40101 SET NAMES utf8 */;\nCREATE TABLE `b` (`id` int, `isbn` char(13), KEY (`id`));\n\
     INSERT INTO `b` VALUES (1,'0306406152'),(2,_utf8'O\\'B'),(-3,NULL);\n",
    "SET x = 'y';\nCREATE FUNCTION f() AS $a$ ; $a$;\nCOPY public.b (id, \"isbn\") FROM stdin;\n\
     1\t0306406152\n2\t\\N\n3\ta\\tb\\101\n\\.\n",
    "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nINSERT INTO b(isbn,t) \
     VALUES(439023483,replace('A\\nB''s','\\n',char(10)));\nINSERT INTO c VALUES(X'00');\nCOMMIT;\n",
    "<html><table><tr><th>isbn<th>title<tr><td colspan=\"2\">439023483<td>A &amp; B</table>",
    "<Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\"><Worksheet ss:Name=\"A\">\
     <Table><Row><Cell><Data ss:Type=\"String\">isbn</Data></Cell></Row><Row ss:Index=\"3\">\
     <Cell ss:Index=\"1\" ss:MergeAcross=\"1\"><Data ss:Type=\"Number\">439023483</Data></Cell>\
     </Row></Table></Worksheet></Workbook>",
    "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"inlineStr\"><is><t>isbn</t></is></c></row>\
     <row r=\"2\"><c r=\"A2\" s=\"0\"><v>439023483</v></c><c><f>A2</f><v>1</v></c></row>\
     <row><c t=\"str\"><v>978-9979-70-148-X</v></c></row></sheetData></worksheet>",
];

const MARC: &[&str] = &[
    "00080nam a2200049   4500020002400000245000600024\x1e  \x1fa978997970148X (pbk)\x1e\
     10\x1faA\x1e\x1d",
    "000000001 LDR   L ^^^^^nam\n000000001 020   L $$a978997970148X (pbk)$$c$5\n",
    r#"[{"leader":"00000nam","fields":[{"020":{"subfields":[{"a":"978997970148X"}]}}]}]"#,
    "TY  - BOOK\nSN  - 978997970148X; 0028-0836\nER  - \n",
    "@book{a, title = \"{A}\", isbn = {978997970148X}, issn = 00280836}\n",
    "003@ $01\n004A $0978997970148X$f$$5\n",
    "UNH+1'LIN+1++978997970148X:EN'PIA+5+997970148X:IB'UNT+3+1'",
    "<mods><identifier type=\"isbn\">978997970148X</identifier></mods>",
    "<dc><identifier>urn:isbn:978997970148X</identifier></dc>",
    "=LDR  00000nam\n=020  \\\\$a0306406152\n=022  \\\\$a0317-8471\n=024  2\\$aM230671187\n",
    "=LDR  00000nam a2200000   4500\n=020  \\\\$a978997970148X$qpbk$z1\n=245  10$aA{dollar}\n",
    "=LDR  00000nam\n=020  \\\\$a978316148410X$9978-3-16-148410-X\n=490  1\\$aS,$x0028-0836 ;$v1\n",
    "=LDR  00000nam\n=200  1\\$aA\n=461  \\1$1010  $a978997970148X$12001 $aB\n=410  \\0$x0317-8471\n",
    "<record><leader>00000nam a2200000   4500</leader><datafield tag=\"020\" ind1=\" \" \
     ind2=\" \"><subfield code=\"a\">978997970148X</subfield></datafield></record>",
];

const ONIX: &[&str] = &[
    "<ONIXMessage release=\"3.0\"><Product><ProductIdentifier><ProductIDType>15</ProductIDType>\
     <IDValue>978997970148X</IDValue></ProductIdentifier></Product></ONIXMessage>",
    "<ONIXMessage><Product><ISBN>0439023483</ISBN><EAN13><![CDATA[9.78043902348e+12]]></EAN13>\
     <DistinctiveTitle>A &amp; B</DistinctiveTitle></Product></ONIXMessage>",
];

pub(super) fn of(target: Target) -> Result<Vec<Vec<u8>>> {
    let (mut seeds, written) = match target {
        Target::Identifiers => return identifiers(),
        Target::Ranges => (pieces("ranges", range_messages)?, &[][..]),
        Target::Tables => (pieces("tables", rows)?, TABLES),
        Target::Marc => (pieces("marc", marc_records)?, MARC),
        Target::Onix => (pieces("onix", products)?, ONIX),
        Target::Text => (pieces("text", documents::passages)?, documents::TEXTS),
        Target::Pdf => (documents::pdfs(), &[][..]),
        Target::Pictures => (pictures::seeds(), &[][..]),
    };
    for text in written {
        seeds.push(text.as_bytes().to_vec());
        seeds.push(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    }
    seeds.iter_mut().for_each(|seed| seed.truncate(target.longest_input()));
    Ok(seeds)
}

/// Each value follows a byte that stands for "in a table, of no expected kind".
fn identifiers() -> Result<Vec<Vec<u8>>> {
    let seed = |text: &str| [b"?", text.as_bytes()].concat();
    let mut seeds: Vec<_> = IDENTIFIERS.iter().copied().map(seed).collect();
    for line in fs::read_to_string(workspace::shared("cases/values.jsonl")?)?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        seeds.push(seed(case["text"].as_str().context("a case has no text")?));
    }
    Ok(seeds)
}

/// A few pieces from all over each file in a folder of the corpus.
fn pieces(folder: &str, cut: fn(&[u8]) -> Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>> {
    let entries = fs::read_dir(workspace::shared("corpus")?.join(folder))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut seeds = Vec::new();
    for path in paths {
        let all = cut(&fs::read(path)?);
        let step = all.len().div_ceil(PIECES_OF_A_FILE).max(1);
        seeds.extend(all.into_iter().step_by(step));
    }
    Ok(seeds)
}

/// The first line, with two others.
fn rows(file: &[u8]) -> Vec<Vec<u8>> {
    let lines: Vec<_> = file.split_inclusive(|byte| *byte == b'\n').collect();
    let Some((header, rest)) = lines.split_first() else { return Vec::new() };
    rest.chunks(2).map(|rows| [header, &rows.concat()[..]].concat()).collect()
}

/// Records with a few fields each, and short ones in their own encoding.
fn marc_records(file: &[u8]) -> Vec<Vec<u8>> {
    let is_short = |record: &&[u8]| record.len() <= Target::Marc.longest_input();
    let raw = file.split_inclusive(|byte| *byte == 0x1d).filter(is_short).take(4);
    let mut seeds: Vec<_> = raw.map(Vec::from).collect();
    let reader = Input::from_bytes("seed", file.to_vec()).and_then(marc::Reader::new);
    for record in reader.into_iter().flatten().take(20).filter_map(|it| it.ok()?.record.ok()) {
        for fields in record.fields.chunks(4) {
            let mut part = marc::Record::new(record.leader);
            part.fields = fields.to_vec();
            let mut seed = Vec::new();
            let mut writer = marc::Writer::iso2709(&mut seed);
            if writer.write(&part).is_ok() && writer.finish().is_ok() {
                seeds.push(seed);
            }
        }
    }
    seeds
}

/// A whole product around each short element in the top two levels of the first product.
fn products(file: &[u8]) -> Vec<Vec<u8>> {
    let Ok(input) = Input::from_bytes("seed", file.to_vec()) else { return Vec::new() };
    let mut reader = xml::Reader::new(input);
    let Ok(Some(tree)) = reader.next_tree(|name| name.eq_ignore_ascii_case(b"product")) else {
        return Vec::new();
    };
    let inside =
        |element: xml::Element<'_>, content: &str| format!("<{0}>{content}</{0}>", element.name());
    let written =
        |element: xml::Element<'_>| inside(element, &unindented(element.markup().as_bytes()));
    let product = tree.root();
    let is_identifier = |it: &xml::Element<'_>| it.name().eq_ignore_ascii_case("productidentifier");
    let identifier = product.children().find(is_identifier).map(written).unwrap_or_default();
    let mut parts = Vec::new();
    for child in product.children() {
        match written(child) {
            whole if whole.len() < 600 => parts.push(whole),
            _ => parts.extend(child.children().map(|inner| inside(child, &written(inner)))),
        }
    }
    let message = |part: String| {
        format!("<ONIXMessage>{}</ONIXMessage>", inside(product, &(identifier.clone() + &part)))
    };
    let messages = parts.into_iter().map(message);
    messages.filter(|it| it.len() <= Target::Onix.longest_input()).map(Vec::from).collect()
}

/// A whole message for each group, with only the rule of the prefix that leads to it.
fn range_messages(file: &[u8]) -> Vec<Vec<u8>> {
    let text = unindented(file);
    let message = |group: &str| {
        let group = &group[group.find("<Group>")?..];
        let (prefix, element) =
            group.split_once("<Prefix>")?.1.split_once('<')?.0.split_once('-')?;
        let length = element.len();
        Some(format!(
            "<ISBNRangeMessage><MessageDate>Mon, 2 Nov 2026 07:03:51 UTC</MessageDate>\
             <EAN.UCCPrefixes><EAN.UCC><Prefix>{prefix}</Prefix><Agency>A</Agency><Rules><Rule>\
             <Range>{element:0<7}-9999999</Range><Length>{length}</Length></Rule></Rules>\
             </EAN.UCC></EAN.UCCPrefixes><RegistrationGroups>{group}</RegistrationGroups>\
             </ISBNRangeMessage>"
        ))
    };
    text.split_inclusive("</Group>").filter_map(message).map(Vec::from).collect()
}

fn unindented(file: &[u8]) -> String {
    String::from_utf8_lossy(file).lines().map(str::trim).collect::<Vec<_>>().join("\n")
}
