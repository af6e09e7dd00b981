use bookland_id::Number;
use bookland_registry::{self as registry, RegistrantId, read_block};
use serde::Deserialize;
use utoipa::ToSchema;

use super::shapes::Block;
use crate::kit::Access::{Owner, SignedIn};
use crate::kit::{Listing, Result, Routes, Visit};

const NAMED: &str = "`block` is its prefix, or any number in it.";

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/blocks", SignedIn, "listBlocks", "List blocks, with used and left")
        .query("registrant", "Only this registrant's.")
        .lists(list);
    routes
        .api("POST /api/v1/blocks", Owner, "addBlock", "Enter a block that is already held")
        .created()
        .takes(add);
    routes
        .api("GET /api/v1/blocks/{block}", SignedIn, "getBlock", "Show a block")
        .describe(NAMED)
        .gives(|visit| {
            Ok(Block::from(visit.registry().block(&visit.actor, visit.path("block")?)?))
        });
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
}

fn list(visit: &Visit) -> Result<Listing<Block>> {
    Ok(visit
        .registry()
        .blocks(&visit.actor, visit.optional("registrant")?, visit.paging()?)?
        .into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewBlock {
    /// A prefix, `FIRST..LAST` or one number.
    #[schema(example = "978-0-571")]
    prefix: String,
    /// The highest number used so far.
    #[schema(value_type = Option<String>)]
    used_through: Option<Number>,
    /// Keeps the block for one imprint.
    imprint: Option<String>,
    /// In an agency's registry, who holds it.
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
}

fn add(visit: &Visit, asked: NewBlock) -> Result<Block> {
    let mut new = registry::NewBlock::new(read_block(&asked.prefix, visit.ranges())?);
    (new.used_through, new.imprint) = (asked.used_through, asked.imprint);
    new.registrant = asked.registrant;
    Ok(visit.registry().add_block(&visit.actor, &new)?.into())
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct BlockChange {
    /// It can only rise.
    #[schema(value_type = Option<String>)]
    used_through: Option<Number>,
    /// An empty name frees the block for every imprint.
    imprint: Option<String>,
    closed: Option<bool>,
}

fn change(visit: &Visit, asked: BlockChange) -> Result<Block> {
    let mut change = registry::BlockChange::default();
    (change.used_through, change.imprint) = (asked.used_through, asked.imprint);
    change.closed = asked.closed;
    Ok(visit.registry().change_block(&visit.actor, visit.path("block")?, &change)?.into())
}
