use bookland_id::Number;
use bookland_registry::{self as registry, Holding, Page, RegistrantId, Released, read_block};
use serde::Deserialize;
use utoipa::ToSchema;

use super::shared::Whose;
use crate::kit::Access::{Owner, SignedIn};
use crate::kit::{Result, Routes, Visit};

const NAMED: &str = "`block` is its prefix, or any number in it.";

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/blocks", SignedIn, "listBlocks", "List blocks, with used and left")
        .query::<Whose>()
        .lists(list);
    routes
        .api("POST /api/v1/blocks", Owner, "addBlock", "Enter a block that is already held")
        .created()
        .takes(add);
    routes
        .api("GET /api/v1/blocks/{block}", SignedIn, "getBlock", "Show a block")
        .describe(NAMED)
        .gives(|visit| Ok(visit.registry().block(&visit.actor, visit.path("block")?)?));
    routes
        .api("PATCH /api/v1/blocks/{block}", Owner, "changeBlock", "Change or close a block")
        .describe(NAMED)
        .takes(change);
    routes
        .api("DELETE /api/v1/blocks/{block}", Owner, "removeBlock", "Take back an unused block")
        .describe("Only in a publisher's own registry.")
        .does(|visit| {
            Ok(visit.registry().remove_block(&visit.actor, visit.path("block")?).map(drop)?)
        });
    routes
        .api(
            "GET /api/v1/blocks/{block}/held",
            SignedIn,
            "listWithheld",
            "List a block's doubts, and its held and listed numbers",
        )
        .describe(NAMED)
        .lists(|visit| {
            Ok(visit.registry().withheld(&visit.actor, visit.path("block")?, visit.paging()?)?)
        });
    routes
        .api("POST /api/v1/blocks/{block}/release", Owner, "releaseNumbers", "Vouch that listed numbers and gaps were never used")
        .describe("`block` is the block, `FIRST..LAST` within it, or one number, and no more than that is released. A held number is released only when it is named alone.")
        .takes(release);
}

#[derive(Deserialize, ToSchema)]
struct Release {
    /// How you know. It is needed unless this is a dry run, and goes in the history.
    #[serde(default)]
    reason: String,
    #[serde(default)]
    dry_run: bool,
    /// The `fingerprint` of a dry run. If the numbers have changed since, none is released.
    seen: Option<String>,
}

fn release(visit: &Visit, asked: Release) -> Result<Released> {
    let mut release = registry::Release::new(visit.path("block")?, &asked.reason);
    (release.dry_run, release.seen) = (asked.dry_run, asked.seen);
    Ok(visit.registry().release(&visit.actor, &release)?)
}

fn list(visit: &Visit) -> Result<Page<Holding>> {
    let Whose { registrant } = visit.parameters()?;
    Ok(visit.registry().blocks(&visit.actor, registrant, visit.paging()?)?)
}

#[derive(Deserialize, ToSchema)]
struct NewBlock {
    /// A prefix, `FIRST..LAST` or one number.
    prefix: String,
    /// The highest number used so far.
    used_through: Option<Number>,
    /// Keeps the block for one imprint.
    imprint: Option<String>,
    /// In an agency's registry, who holds it.
    registrant: Option<RegistrantId>,
}

fn add(visit: &Visit, asked: NewBlock) -> Result<Holding> {
    let mut new = registry::NewBlock::new(read_block(&asked.prefix, visit.ranges())?);
    (new.used_through, new.imprint) = (asked.used_through, asked.imprint);
    new.registrant = asked.registrant;
    Ok(visit.registry().add_block(&visit.actor, &new)?)
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
struct BlockChange {
    /// It can only rise.
    used_through: Option<Number>,
    /// An empty name frees the block for every imprint.
    imprint: Option<String>,
    closed: Option<bool>,
}

fn change(visit: &Visit, asked: BlockChange) -> Result<Holding> {
    let mut change = registry::BlockChange::default();
    (change.used_through, change.imprint) = (asked.used_through, asked.imprint);
    change.closed = asked.closed;
    Ok(visit.registry().change_block(&visit.actor, visit.path("block")?, &change)?)
}
