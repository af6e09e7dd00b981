//! Parsing and hyphenation beside the crate `isbn`, on a million ISBNs drawn at random from the
//! files under a folder. Run it with `cargo xtask bench isbn`.
//!
//! A second argument names a file to write the million to, for the packages' benchmark.

use std::collections::BTreeSet;
use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;
use std::{env, fs};

use bookland_id::{Diagnoser, Isbn, Kind, Status, diagnose};

const VALUES: usize = 1_000_000;
/// The machine may be busy, so the quickest round of each short stretch counts.
const ROUNDS: usize = 9;
const STRETCH: usize = 20_000;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let Some(folder) = arguments.next() else {
        println!("name a folder of files that hold ISBNs");
        return Ok(());
    };
    let mut found = BTreeSet::new();
    collect(Path::new(&folder), &mut found)?;
    let found = Vec::from_iter(found);
    let mut random = fastrand::Rng::with_seed(2108);
    let drawn: Vec<Isbn> = (0..VALUES).filter_map(|_| random.choice(&found).copied()).collect();
    let write =
        |form: fn(&Isbn) -> Option<String>| drawn.iter().filter_map(form).collect::<Vec<_>>();
    let plain = write(|isbn| Some(isbn.to_string()));
    if let Some(list) = arguments.next() {
        // The packages convert no placeholder, and the corpus has a few.
        let plain = write(|isbn| {
            Some(isbn.to_string()).filter(|it| diagnose(it).status() == Status::Valid)
        });
        let each = time(&plain, |text| _ = black_box(&diagnose(text)));
        println!("Rust diagnose\t{each:.1}");
        return Ok(fs::write(list, plain.join("\n"))?);
    }
    let hyphenated = write(|isbn| Some(isbn.hyphenated().to_string()));
    let tens = write(|isbn| Some(isbn.isbn10()?.to_string()));
    for (plain, ours) in plain.iter().zip(&hyphenated) {
        let theirs = plain.parse::<isbn::Isbn13>().and_then(|isbn| isbn.hyphenate());
        assert_eq!(theirs.as_deref().ok(), Some(ours.as_str()));
    }

    println!("{} values from {} different ISBNs; nanoseconds each", drawn.len(), found.len());
    println!("{:22}{:>9}{:>9}{:>8}{:>8}", "", "bookland", "isbn", "ratio", "target");
    let parse = |text: &str| _ = black_box(Isbn::parse(text));
    let peer_parse = |text: &str| _ = black_box(text.parse::<isbn::Isbn13>());
    let peer_parse_ten = |text: &str| _ = black_box(text.parse::<isbn::Isbn10>());
    let hyphenate = |text: &str| {
        if let Ok(isbn) = Isbn::parse(text) {
            black_box(isbn.hyphenated().as_str());
        }
    };
    let peer_hyphenate = |text: &str| {
        if let Ok(Ok(hyphenated)) = text.parse::<isbn::Isbn13>().map(|isbn| isbn.hyphenate()) {
            black_box(hyphenated.as_str());
        }
    };
    println!(
        "{:22}{:9.1}",
        "read one byte (floor)",
        time(&plain, |text| _ = black_box(text.bytes().next()))
    );
    let met = [
        compare("parse", Some(5.0), race(&plain, parse, peer_parse)),
        compare("parse with hyphens", Some(2.5), race(&hyphenated, parse, peer_parse)),
        compare("parse and hyphenate", Some(4.0), race(&plain, hyphenate, peer_hyphenate)),
        compare("parse ISBN-10", None, race(&tens, parse, peer_parse_ten)),
    ];

    let column = Diagnoser::default().expecting(Kind::Isbn).in_table(true);
    let stripped = write(|isbn| {
        Some(isbn.isbn10()?.compact().strip_prefix('0')?.parse::<u64>().ok()?.to_string())
    });
    let rounded = write(|isbn| Some(format!("{:.11}e+12", isbn.to_u64() as f64 / 1e12)));
    let qualified = write(|isbn| Some(format!("{} (pbk.) :", isbn.isbn10()?)));
    for (name, values) in
        [("plain", plain), ("lost zeros", stripped), ("rounded", rounded), ("qualified", qualified)]
    {
        let each = time(&values, |text| {
            black_box(&column.diagnose(text));
        });
        println!("{:22}{each:9.1}", format!("diagnose {name}"));
    }
    if met.contains(&false) { Err("a target was missed".into()) } else { Ok(()) }
}

fn collect(path: &Path, found: &mut BTreeSet<Isbn>) -> std::io::Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_for_each(|entry| collect(&entry?.path(), found));
    }
    let bytes = fs::read(path)?;
    let words =
        bytes.split(|byte| !byte.is_ascii_digit() && *byte != b'-').filter(|word| word.len() >= 13);
    let isbns = words
        .filter(|word| word.starts_with(b"97"))
        .filter_map(|word| Isbn::parse_ascii(word).ok());
    found.extend(isbns.filter(|isbn| isbn.parts().is_some()));
    Ok(())
}

fn time(values: &[String], work: impl Fn(&str)) -> f64 {
    let mut best = Best::default();
    (0..ROUNDS).for_each(|_| best.round(values, &work));
    best.each(values)
}

/// The two take turns, so that a change in the machine's load falls on both.
fn race(values: &[String], ours: impl Fn(&str), theirs: impl Fn(&str)) -> (f64, f64) {
    let (mut our_best, mut their_best) = (Best::default(), Best::default());
    for _ in 0..ROUNDS {
        our_best.round(values, &ours);
        their_best.round(values, &theirs);
    }
    (our_best.each(values), their_best.each(values))
}

/// The least time, in seconds, that each stretch has taken.
#[derive(Default)]
struct Best(Vec<f64>);

impl Best {
    fn round(&mut self, values: &[String], work: impl Fn(&str)) {
        self.0.resize(values.len().div_ceil(STRETCH), f64::MAX);
        for (stretch, best) in values.chunks(STRETCH).zip(&mut self.0) {
            let start = Instant::now();
            stretch.iter().for_each(|value| work(black_box(value)));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }

    fn each(&self, values: &[String]) -> f64 {
        self.0.iter().sum::<f64>() * 1e9 / values.len() as f64
    }
}

/// Prints one row, and says whether the target is met.
fn compare(name: &str, target: Option<f64>, (ours, theirs): (f64, f64)) -> bool {
    let ratio = theirs / ours;
    let wanted = target.map(|target| format!("{target:.1}x")).unwrap_or_default();
    println!("{name:22}{ours:9.1}{theirs:9.1}{ratio:7.1}x{wanted:>8}");
    target.is_none_or(|target| ratio >= target)
}
