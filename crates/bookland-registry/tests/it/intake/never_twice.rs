//! Printed numbers go into lists of many shapes, spellings and kinds of damage. None is given again.

use bookland_id::{Block, Number, Scheme};
use bookland_registry::Import;
use fastrand::Rng;

use crate::press::Press;
use crate::upkeep::faults;

const PREFIXES: [&str; 5] =
    ["978-0-9500000", "978-951-8900", "978-1-910000", "979-10-95000", "979-0-706500"];

/// Where a row has its number.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Own,
    UnderAForm,
    Note,
    Cells,
}

const HEADINGS: [&str; 9] =
    ["Title", "ISBN", "Hardback", "Published", "Prefix", "No", "Check", "Notes", "Price"];

fn pick<T: Copy>(rng: &mut Rng, among: &[T]) -> T {
    among[rng.usize(..among.len())]
}

/// The elements of a number, in its present length or in the one from before 2007.
fn elements(rng: &mut Rng, number: Number) -> Vec<String> {
    let mut elements: Vec<_> = number.hyphenated().split('-').map(str::to_owned).collect();
    if elements[0] == "978" && rng.u8(..3) == 0 {
        let weighted = number.compact().bytes().skip(3).take(9).zip(1..).collect::<Vec<_>>();
        let sum: usize = weighted.iter().map(|(digit, at)| usize::from(digit - b'0') * at).sum();
        elements[4] = char::from(b"0123456789X"[sum % 11]).into();
        elements.remove(0);
    }
    elements
}

fn spelt(rng: &mut Rng, number: Number) -> String {
    elements(rng, number).join(pick(rng, &["", "", "-", "-", " ", "\u{2013}", "\u{a0}"]))
}

/// The number with one slip, unless that slip happens to spell another number, which nothing can tell.
fn damaged(rng: &mut Rng, number: Number) -> String {
    let mut text: Vec<_> = elements(rng, number).join(pick(rng, &["", "-"])).into_bytes();
    let digits: Vec<_> = (0..text.len()).filter(|at| text[*at] != b'-').collect();
    let at = rng.usize(..digits.len() - 1);
    let (here, next, last) = (digits[at], digits[at + 1], text.len() - 1);
    match rng.u8(..16) {
        0 | 1 => text[last] = rng.u8(b'0'..=b'9'),
        2 | 3 => text.truncate(digits[digits.len() - 2] + 1),
        4 | 5 => text.swap(here, next),
        6 | 7 => text[here] = rng.u8(b'0'..=b'9'),
        8 | 9 => drop(text.remove(here)),
        10 | 11 => text.insert(here, text[here]),
        12 | 13 => text.iter_mut().filter(|it| **it == b'0').take(at + 1).for_each(|it| *it = b'O'),
        14 => {
            let whole: f64 = number.compact().parse().unwrap();
            let rounded = format!("{whole:.*E}", rng.usize(5..12));
            text = pick(rng, &[&rounded.replace('E', "E+"), &rounded]).clone().into_bytes();
        }
        _ => {
            let (whole, unit) = (number.compact().parse::<u64>().unwrap(), 10_u64.pow(7));
            text = ((whole + unit / 2) / unit * unit).to_string().into_bytes();
        }
    }
    let text = String::from_utf8(text).unwrap();
    match Number::parse(&text.replace('O', "0")) {
        Ok(other) if other != number => damaged(rng, number),
        _ => text,
    }
}

fn in_a_note(rng: &mut Rng, number: Number) -> String {
    let (digits, words) = (number.compact(), spelt(rng, number));
    let elements: Vec<_> = number.hyphenated().split('-').map(str::to_owned).collect();
    match rng.u8(..6) {
        0 => format!("First issued in 1998 as ISBN {words}, 320 pages"),
        1 => format!("covers/{digits}_v2.jpg"),
        2 => format!("https://example.org/books/{}?page=12", number.hyphenated()),
        3 => format!("doi:10.5555/{digits}.004"),
        4 => format!("10.{}.{}/{}", elements[0], elements[1..3].concat(), elements[3..].concat()),
        _ => format!("{} {}", &digits[..3], &digits[3..]),
    }
}

fn row(rng: &mut Rng, number: Number, is_damaged: bool) -> [String; 9] {
    let mut row = <[String; 9]>::default();
    row[0] = format!("Book {}", char::from(rng.u8(b'A'..=b'Z')));
    row[3] = format!("{}-{:02}-{:02}", rng.u16(1990..2025), rng.u8(1..13), rng.u8(1..29));
    row[8] = format!("{}.99", rng.u8(5..60));
    let value = if is_damaged { damaged(rng, number) } else { spelt(rng, number) };
    match pick(rng, &[Place::Own, Place::Own, Place::UnderAForm, Place::Note, Place::Cells]) {
        Place::UnderAForm => row[2] = value,
        Place::Note if is_damaged => row[7] = format!("Was ISBN {value}"),
        Place::Note => row[7] = in_a_note(rng, number),
        Place::Cells if !is_damaged => {
            let mut elements: Vec<_> = number.hyphenated().split('-').map(str::to_owned).collect();
            row[6] = elements.remove(4);
            row[5] = elements.remove(3);
            row[4] = elements.join("-");
        }
        Place::Own | Place::Cells => row[1] = value,
    }
    row
}

fn file(rng: &mut Rng, rows: &[[String; 9]]) -> String {
    let each = |write: &dyn Fn(&[String; 9]) -> String| rows.iter().map(write).collect::<String>();
    let filled = |row: &[String; 9], columns: &[usize], joint: &str| {
        let cells = columns.iter().map(|at| row[*at].as_str()).filter(|cell| !cell.is_empty());
        cells.collect::<Vec<_>>().join(joint)
    };
    let (own, note) =
        (|row: &_| filled(row, &[1, 2], ""), |row: &_| filled(row, &[4, 5, 6, 7], " "));
    match rng.u8(..7) {
        shape @ 0..3 => {
            let separator = [",", ";", "\t"][usize::from(shape)];
            let line =
                |row: &[String; 9]| format!("\"{}\"\r\n", row.join(&format!("\"{separator}\"")));
            format!("{}\r\n{}", HEADINGS.join(separator), each(&line))
        }
        3 => {
            let line = |row: &[String; 9]| format!("<tr><td>{}</td></tr>", row.join("</td><td>"));
            format!(
                "<table><tr><th>{}</th></tr>{}</table>",
                HEADINGS.join("</th><th>"),
                each(&line)
            )
        }
        4 => each(&|row| {
            let pairs = HEADINGS.iter().zip(row).map(|(key, cell)| format!("{key:?}:\"{cell}\""));
            format!("{{{}}}\n", pairs.collect::<Vec<_>>().join(","))
        }),
        5 => {
            let products = each(&|row| {
                format!(
                    "<Product><NotificationType>03</NotificationType><ProductIdentifier>\
                     <ProductIDType>15</ProductIDType><IDValue>{}</IDValue></ProductIdentifier>{}\
                     <CollateralDetail><TextContent><Text>{}</Text></TextContent></CollateralDetail></Product>",
                    own(row),
                    crate::feed::described(&row[0], "BC", ""),
                    note(row)
                )
            });
            format!("<ONIXMessage release='3.0'>{products}</ONIXMessage>")
        }
        _ => {
            let field = |tag: &str, text: &str| {
                format!(
                    "<datafield tag='{tag}' ind1=' ' ind2=' '><subfield code='a'>{text}</subfield></datafield>"
                )
            };
            let records = each(&|row| {
                let fields =
                    field("020", &own(row)) + &field("245", &row[0]) + &field("590", &note(row));
                format!("<record><leader>00000nam a2200000 a 4500</leader>{fields}</record>")
            });
            format!("<collection xmlns='http://www.loc.gov/MARC21/slim'>{records}</collection>")
        }
    }
}

/// Imports a list, and gives the registry, the list and the numbers that are in print.
fn imported(seed: u64, has_damage: bool) -> (Press, String, Vec<Number>) {
    let rng = &mut Rng::with_seed(seed);
    let prefix = pick(rng, &PREFIXES);
    let (press, block) = (Press::with_blocks(&[prefix]), prefix.parse::<Block>().unwrap());
    let count = rng.usize(1..8);
    let printed = rng.choose_multiple(block.iter(), count);
    let mut written = |number: &Number| {
        let is_damaged = has_damage && rng.bool();
        row(rng, *number, is_damaged)
    };
    let rows: Vec<_> = printed.iter().map(&mut written).collect();
    let list = file(rng, &rows);
    let mut import = Import::default();
    import.assign = block.scheme() == Scheme::Isbn && rng.bool();
    let (lines, _) = press.take_in_with(&list, &import);
    let given = lines.iter().filter(|line| line.status.to_string() == "assigned");
    assert_eq!(given.count(), 0, "seed {seed}: every row has a number already\n{list}");
    (press, list, printed)
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("BOOKLAND_SEEDS").map_or(40, |count| count.parse().unwrap())
}

#[test]
fn no_printed_number_is_given_again_even_after_a_release() {
    let mut given = 0;
    for seed in seeds() {
        let (press, list, printed) = imported(seed, true);
        let mut drawn = press.draw_dry();
        press.release(press.holding().block).unwrap();
        drawn.extend(press.draw_dry());
        let again: Vec<_> = drawn.iter().filter(|number| printed.contains(number)).collect();
        assert!(again.is_empty(), "seed {seed} gave {again:?} again after\n{list}");
        assert_eq!(faults(&press.registry), [""; 0], "seed {seed}");
        given += u64::from(!drawn.is_empty());
    }
    assert!(given > seeds().end / 2, "a registry that gives nothing proves nothing");
}

#[test]
fn an_undamaged_list_holds_nothing_and_costs_no_number() {
    for seed in seeds() {
        let (press, list, printed) = imported(seed, false);
        let holding = press.holding();
        assert_eq!((holding.held, holding.in_doubt), (0, 0), "seed {seed}\n{list}");
        press.release(holding.block).unwrap();
        let unused: Vec<_> = holding.block.iter().filter(|it| !printed.contains(it)).collect();
        assert_eq!(press.draw_dry(), unused, "seed {seed}\n{list}");
    }
}
