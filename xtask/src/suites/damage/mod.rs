//! `check` on real ISBNs that were damaged on purpose, so that the truth of every value is known.

mod files;

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Result, ensure};
use bookland_audit::{Event, Options, grouped};
use bookland_formats::input::Input;
use bookland_id::{Identifier, Isbn, Status};
use fastrand::Rng;

use crate::workspace;
use files::{File, Harm, KINDS, LAYERED};

const SIZES: [usize; 9] = [5, 10, 20, 50, 100, 300, 1000, 3000, 10_000];
/// How many rows each kind of file has at each size, over as many files as that takes.
const ROWS_PER_SIZE: usize = 1500;
const FEWEST_DAMAGED: u64 = 100_000;
/// Zeros must be restored in files from this size on.
const ENOUGH_ROWS: usize = 50;

#[derive(Default)]
struct Score {
    files: u64,
    damaged: u64,
    repaired: u64,
    wrong: Vec<String>,
    likely: u64,
    likely_right: u64,
    stripped: u64,
    restored: u64,
}

pub fn run() -> Result<()> {
    let seed = std::env::var("BOOKLAND_SEED").map_or(Ok(1), |seed| seed.parse())?;
    let (catalogues, mut rng) = (catalogues()?, Rng::with_seed(seed));
    println!(
        "{:32} {:>6} {:>8} {:>8} {:>5} {:>7} {:>7} {:>9}",
        "", "files", "damaged", "repaired", "wrong", "likely", "right", "restored"
    );
    let mut total = |kinds: &[files::Kind], name: &str| -> Result<Score> {
        let mut total = Score::default();
        for (name, make) in kinds {
            let mut score = Score::default();
            for size in SIZES {
                for _ in 0..ROWS_PER_SIZE.div_ceil(size).min(60) {
                    let books = draw(&catalogues, size, &mut rng);
                    score.add(&make(&books, &mut rng))?;
                }
            }
            score.print(name);
            total.merge(score);
        }
        total.print(name);
        Ok(total)
    };
    let (single, layered) =
        (total(KINDS, "one kind of damage")?, total(LAYERED, "one on top of another")?);
    ensure!(single.damaged >= FEWEST_DAMAGED, "only {} values were damaged", single.damaged);
    ensure!(single.wrong.is_empty(), "wrong repairs: {:#?}", single.wrong);
    ensure!(single.restored * 100 >= single.stripped * 99, "too few zeros were restored");
    ensure!(single.likely_right * 100 >= single.likely * 95, "too many likely readings are wrong");
    // A stray that passes in a column which a spreadsheet has stripped looks like any of its ISBNs.
    ensure!(
        layered.wrong.len() as u64 * 500 <= layered.repaired,
        "wrong repairs: {:#?}",
        layered.wrong
    );
    Ok(())
}

/// The distinct ISBNs of each real table and MARC file, in its order.
fn catalogues() -> Result<Vec<Vec<Isbn>>> {
    let mut catalogues = Vec::new();
    for folder in ["corpus/tables", "corpus/marc"] {
        let mut paths: Vec<_> =
            fs::read_dir(workspace::shared(folder)?)?.flatten().map(|it| it.path()).collect();
        paths.sort();
        for path in paths {
            let (mut isbns, mut seen) = (Vec::new(), std::collections::HashSet::new());
            bookland_audit::check(Input::open(&path)?, &Options::default(), &mut |event| {
                if let Event::Value(value) = event {
                    // Two of the tables have lost their zeros. No verdict decides what goes in here.
                    let (finding, text) = (value.finding, value.finding.text());
                    let padded =
                        Isbn::parse(&format!("{text:0>10}")).ok().filter(|_| value.field == "isbn");
                    let isbn =
                        finding.isbn().filter(|_| finding.status() == Status::Valid).or(padded);
                    isbns.extend(isbn.filter(|it| {
                        it.isbn10().is_some() && it.parts().is_some() && seen.insert(*it)
                    }));
                }
                Ok(())
            })?;
            catalogues.extend((isbns.len() >= 300).then_some(isbns));
        }
    }
    Ok(catalogues)
}

/// A stretch of one catalogue, in its order, shuffled or sorted. Others fill up what it lacks.
fn draw(catalogues: &[Vec<Isbn>], size: usize, rng: &mut Rng) -> Vec<Isbn> {
    let mut order: Vec<_> = catalogues.iter().collect();
    rng.shuffle(&mut order);
    let start = rng.usize(..=order[0].len().saturating_sub(size));
    let mut books: Vec<_> = order.into_iter().flatten().copied().skip(start).take(size).collect();
    match rng.u8(..3) {
        0 => rng.shuffle(&mut books),
        1 => books.sort_unstable_by(|a, b| b.cmp(a)),
        _ => {}
    }
    books
}

impl Score {
    fn add(&mut self, file: &File) -> Result<()> {
        let mut verdicts = BTreeMap::new();
        let checked = bookland_audit::check(
            Input::from_bytes("damaged", file.text())?,
            &Options::default(),
            &mut |event| {
                if let Event::Value(value) = event {
                    let finding = value.finding;
                    let repair = finding.id().filter(|_| finding.status() == Status::Repairable);
                    let shown = |id: Option<Identifier<'_>>| id.map(|id| id.to_string());
                    verdicts.insert(
                        (value.record, value.field.to_owned()),
                        (shown(repair), shown(finding.likely())),
                    );
                }
                Ok(())
            },
        );
        // A file of nothing but other numbers is rightly refused.
        ensure!(
            checked.is_ok() || file.cells().all(|(_, cell)| cell.truth.is_none()),
            "{checked:?}"
        );
        self.files += 1;
        for (place, cell) in file.cells() {
            let (repair, likely) = verdicts.remove(&place).unwrap_or_default();
            let truth = cell.truth.map(|isbn| isbn.to_string());
            self.damaged += u64::from(cell.harm != Harm::None);
            self.repaired += u64::from(repair.is_some());
            self.likely += u64::from(likely.is_some());
            self.likely_right += u64::from(likely.is_some() && likely == truth);
            if cell.harm == Harm::Stripped && file.rows.len() >= ENOUGH_ROWS {
                self.stripped += 1;
                self.restored += u64::from(repair.is_some() && repair == truth);
            }
            if let Some(repair) = repair.filter(|repair| Some(repair) != truth.as_ref()) {
                self.wrong.push(format!(
                    "{} of {} rows: {repair} for {truth:?}",
                    cell.text,
                    file.rows.len()
                ));
            }
        }
        Ok(())
    }

    fn merge(&mut self, other: Self) {
        self.files += other.files;
        self.damaged += other.damaged;
        self.repaired += other.repaired;
        self.wrong.extend(other.wrong);
        self.likely += other.likely;
        self.likely_right += other.likely_right;
        self.stripped += other.stripped;
        self.restored += other.restored;
    }

    fn print(&self, name: &str) {
        let share = |part: u64, whole: u64| match whole {
            0 => String::new(),
            _ => format!("{:.2}%", part as f64 * 100.0 / whole as f64),
        };
        let [files, damaged, repaired, likely] =
            [self.files, self.damaged, self.repaired, self.likely].map(grouped);
        let (right, restored) =
            (share(self.likely_right, self.likely), share(self.restored, self.stripped));
        println!(
            "{name:32} {files:>6} {damaged:>8} {repaired:>8} {:>5} {likely:>7} {right:>7} {restored:>9}",
            self.wrong.len()
        );
    }
}
