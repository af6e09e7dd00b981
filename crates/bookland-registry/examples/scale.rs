//! The inside of the scale benchmark. `fill REGISTRY TITLES` makes an agency's registry of
//! invented titles, and `commits REGISTRY WRITERS SECONDS` prints its rate of bare commits.

use std::error::Error;
use std::time::Duration;

use bookland_id::{Number, Ranges};
use bookland_record::{Contributor, Form, Organisation, Product, Record, Title};
use bookland_registry::agency::{Details, Grant, NewRange};
use bookland_registry::testing::{bare_commits, enter_in_bulk};
use bookland_registry::{Actor, Holding, Profile, RegistrantId, Registry, RegistryKind};
use fastrand::Rng;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Registrant 1 has half of the titles, in large blocks. The others have a small block each.
const LARGE_BLOCK: u64 = 1_000_000;
const SMALL_BLOCK: u64 = 1000;
const BATCH: usize = 50_000;
const VOCABULARY: f64 = 500_000.0;
/// Words that the benchmark looks for, and one in how many titles has each.
const PLANTED: [(&str, u32); 4] =
    [("The", 3), ("History", 10), ("Harbour", 200), ("Lantern", 5000)];

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let open = |location: &str| -> Result<_> {
        Ok(Registry::open_or_create(&location.parse()?, Ranges::BUNDLED)?)
    };
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["fill", location, titles] => fill(&open(location)?, titles.parse()?),
        ["commits", location, writers, seconds] => {
            let time = Duration::from_secs(seconds.parse()?);
            println!("{}", bare_commits(&open(location)?, writers.parse()?, time)?);
            Ok(())
        }
        _ => Err("say fill REGISTRY TITLES, or commits REGISTRY WRITERS SECONDS".into()),
    }
}

fn fill(registry: &Registry, titles: u64) -> Result<()> {
    let (actor, mut rng) = (Actor::operator(), Rng::with_seed(2108));
    let (kind, name) = (RegistryKind::Agency, "Example Agency".to_owned());
    registry.set_up(&actor, &Profile { kind, name, country: "GB".parse()? })?;
    for group in ["978-0", "978-1"] {
        registry.add_range(&actor, &NewRange::new(group.parse()?))?;
    }
    let register = |name: &str| registry.add_registrant(&actor, &Details::named(name), true);
    let grant = |to: RegistrantId, size| -> Result<Holding> {
        let grant = Grant { to: Some(to), size: Some(size), ..Grant::default() };
        Ok(registry.grant_block(&actor, &grant, None)?.block)
    };
    let large = register("Large Press")?.id;
    // The last block is left for the benchmark to assign from.
    let blocks = (0..=(titles / 2).div_ceil(LARGE_BLOCK)).map(|_| grant(large, LARGE_BLOCK));
    let blocks = blocks.collect::<Result<Vec<_>>>()?;
    let mut batch = Vec::new();
    for done in (0..titles / 2).step_by(SMALL_BLOCK as usize) {
        let name = format!("{} Books", word(done + 1));
        let small = grant(register(&name)?.id, SMALL_BLOCK)?;
        let own =
            (blocks[(done / LARGE_BLOCK) as usize].clone(), done % LARGE_BLOCK, "Large Press");
        for (holding, skipped, publisher) in [own, (small, 0, &name)] {
            let first = holding.first.body() + skipped;
            let bodies = first..first + SMALL_BLOCK.min(titles / 2 - done);
            let holder = holding.registrant.ok_or("a block has no holder")?;
            for body in bodies {
                let number = Number::from_body(holding.scheme, body);
                batch.push((holder, record(&mut rng, number, publisher)?));
            }
        }
        if batch.len() >= BATCH {
            enter_in_bulk(registry, &std::mem::take(&mut batch))?;
        }
    }
    Ok(enter_in_bulk(registry, &batch)?)
}

fn record(rng: &mut Rng, number: Option<Number>, publisher: &str) -> Result<Record> {
    // As in real titles, a word is as rare as its rank is high.
    let any_word = |rng: &mut Rng| word(VOCABULARY.powf(rng.f64()) as u64);
    let planted = PLANTED.iter().filter(|(_, one_in)| rng.u32(..*one_in) == 0);
    let mut words: Vec<_> = planted.map(|(word, _)| (*word).to_owned()).collect();
    words.extend((0..rng.u32(1..5)).map(|_| any_word(rng)));
    let title = Title {
        title: words.join(" "),
        contributors: vec![Contributor::author(format!("{} {}", any_word(rng), any_word(rng)))],
        languages: vec!["eng".parse()?],
        imprint: Organisation::named(publisher),
        publisher: Organisation::named(publisher),
        country: Some("GB".parse()?),
        ..Title::default()
    };
    let date = Some(rng.u32(1970..2026).to_string().parse()?);
    Ok(Record { number, title, product: Product { date, ..Product::in_form(Form::PAPERBACK) } })
}

/// A word of no language, longer the higher its rank.
fn word(rank: u64) -> String {
    let (consonants, vowels) = (b"bcdfgjkmnprstvwz", b"aeiou");
    let (mut rest, mut word) = (rank as usize, String::new());
    while rest > 0 || word.len() < 4 {
        word.extend([consonants[rest % 16], vowels[rest / 16 % 5]].map(char::from));
        rest /= 80;
    }
    word
}
