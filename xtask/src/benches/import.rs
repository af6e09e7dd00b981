//! Importing 100,000 ONIX products, beside checking the same file and inserting as many bare rows.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::measure::{self, Cost, MEGABYTE, Targets, show};
use crate::workspace::{self, Profile};

const PRODUCTS: usize = 100_000;
const RUNS: usize = 3;

/// A real feed whose products are repeated.
struct Feed {
    file: &'static str,
    /// About the size of what is stored for one of its products.
    row_bytes: &'static str,
    most_beside_floor: f64,
}

const PLAIN: Feed =
    Feed { file: "corpus/onix/yob__jul.xml", row_bytes: "500", most_beside_floor: 8.0 };
const RICH: Feed = Feed {
    file: "corpus/onix-trade/macmillan-au__2018-06-21.xml",
    row_bytes: "12000",
    most_beside_floor: 10.0,
};

/// With `rich`, the products are ONIX 3 with blurbs, rights and prices, and are kept whole.
pub fn run(args: &[String]) -> Result<()> {
    let real = if args.iter().any(|it| it == "rich") { RICH } else { PLAIN };
    let bookland = workspace::bookland(Profile::Release)?;
    let inserter = measure::example("bookland-registry", "insert_floor")?;
    let folder = tempfile::tempdir()?;
    let (feed, registry) = (folder.path().join("feed.xml"), folder.path().join("bookland.db"));
    let on_registry = |args: &[&str]| {
        workspace::output(Command::new(&bookland).arg("--registry").arg(&registry).args(args), &[0])
    };
    let measured = |args: &[&OsStr]| {
        measure::once(&bookland, &[&["--registry".as_ref(), registry.as_ref()], args].concat())
    };
    let import = |products| {
        write_feed(real.file, &feed, products)?;
        let cost = fastest(&registry, || {
            on_registry(&["init", "--publisher", "Example Press", "--country", "GB"])?;
            on_registry(&["block", "add", "978-0-00"])?;
            measured(&["import".as_ref(), feed.as_ref()])
        })?;
        let entered = on_registry(&["list"])?.lines().count();
        ensure!(entered == products, "{entered} of {products} products went in");
        show(&format!("import, {products} products"), &feed, cost)
    };

    let (third, whole) = (import(PRODUCTS / 3)?, import(PRODUCTS)?);
    show("import again", &feed, measured(&["import".as_ref(), feed.as_ref()])?)?;
    let out = folder.path().join("out.xml");
    let export =
        measured(&["export".as_ref(), "--format=onix3.0".as_ref(), "-o".as_ref(), out.as_ref()])?;
    show("export", &out, export)?;
    let check = measure::best(&bookland, &["check".as_ref(), "-q".as_ref(), feed.as_ref()])?;
    show("check", &feed, check)?;
    let (bare, rows) = (folder.path().join("bare.db"), PRODUCTS.to_string());
    let insert = fastest(&bare, || {
        measure::once(&inserter, &[bare.as_ref(), rows.as_ref(), real.row_bytes.as_ref()])
    })?;
    show("bare inserts", &bare, insert)?;

    let mut targets = Targets::default();
    targets.at_most(
        "time beside the floor",
        whole.seconds / (check.seconds + insert.seconds),
        real.most_beside_floor,
    );
    if real.file == PLAIN.file {
        targets.at_most("MB for import", whole.peak_bytes / MEGABYTE, 64.0);
    }
    targets.at_most(
        "memory for three times the products",
        whole.peak_bytes / third.peak_bytes,
        1.2,
    );
    targets.finish()
}

/// The fastest of a few runs, each of which starts without the database.
fn fastest(database: &Path, run: impl Fn() -> Result<Cost>) -> Result<Cost> {
    let mut costs = Vec::new();
    for _ in 0..RUNS {
        if database.exists() {
            fs::remove_file(database)?;
        }
        costs.push(run()?);
    }
    costs.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds)).context("no runs")
}

/// A real feed's products over and over, each time with a number and a title of its own.
fn write_feed(file: &str, path: &Path, count: usize) -> Result<()> {
    let real = fs::read_to_string(workspace::shared(file)?)?;
    let mut products = real.split("<Product>");
    let mut out = BufWriter::new(File::create(path)?);
    out.write_all(products.next().context("no header")?.as_bytes())?;
    for (index, product) in products.cycle().take(count).enumerate() {
        // In ONIX 3 a related product has identifiers too.
        let described = match product.find("<DescriptiveDetail>") {
            Some(start) => &product[start..],
            None => product.rsplit_once("</ProductIdentifier>").context("no identifier")?.1,
        };
        let (described, _) = described.split_once("</Product>").context("no end of product")?;
        // A step that shares no factor with the block's size scatters the numbers over it.
        let isbn = measure::isbn(978_000_000_000 + index as u64 * 7_919 % 1_000_000);
        write!(
            out,
            "<Product><RecordReference>{isbn}</RecordReference><NotificationType>03</NotificationType>"
        )?;
        for kind in ["03", "15"] {
            write!(
                out,
                "<ProductIdentifier><ProductIDType>{kind}</ProductIDType><IDValue>{isbn}</IDValue></ProductIdentifier>"
            )?;
        }
        let own = ["</TitleText>", "</TitleWithoutPrefix>"]
            .iter()
            .fold(described.to_owned(), |text, end| text.replace(end, &format!(" {index}{end}")));
        writeln!(out, "{own}</Product>")?;
    }
    writeln!(out, "</ONIXMessage>")?;
    Ok(out.flush()?)
}
