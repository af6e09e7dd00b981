use bookland_id::Scheme;
use bookland_record::{Product, Title};
use bookland_registry::agency::{Grant, NewRange, RangeChange};
use bookland_registry::{Assignment, RegistrantId, Twins};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::agency::downloads;
use crate::catalogue::Numbers;
use crate::kit::Access::{SignedIn, Staff};
use crate::kit::{Result, Routes, Visit};

const NAMED: &str = "`range` is any prefix or number in it.";

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/ranges",
            Staff,
            "listRanges",
            "List the agency's ranges, as runs of given and free numbers",
        )
        .lists(|visit| visit.cut(visit.registry().range_maps(&visit.actor)?));
    routes
        .api("POST /api/v1/ranges", Staff, "addRange", "Add a range")
        .created()
        .takes(|visit, new: NewRange| Ok(visit.registry().add_range(&visit.actor, &new)?));
    routes
        .api(
            "GET /api/v1/ranges/capacity",
            Staff,
            "listCapacity",
            "Show what is left of each block size",
        )
        .lists(|visit| visit.cut(visit.registry().capacity(&visit.actor)?));
    routes
        .api(
            "GET /api/v1/ranges/conflicts",
            Staff,
            "listRangeConflicts",
            "List the blocks that the range data now splits differently",
        )
        .lists(|visit| visit.cut(visit.registry().range_conflicts(&visit.actor, visit.ranges())?));
    routes
        .api("PATCH /api/v1/ranges/{range}", Staff, "changeRange", "Change or close a range")
        .describe(NAMED)
        .takes(|visit, change: RangeChange| {
            Ok(visit.registry().change_range(&visit.actor, visit.path("range")?, &change)?)
        });
    routes
        .api(
            "DELETE /api/v1/ranges/{range}",
            Staff,
            "removeRange",
            "Take back a range that has given nothing",
        )
        .describe(NAMED)
        .does(|visit| {
            Ok(visit.registry().remove_range(&visit.actor, visit.path("range")?).map(drop)?)
        });
    routes
        .api(
            "POST /api/v1/grants",
            Staff,
            "grantBlock",
            "Grant a block to a registrant, or a shared block to the agency",
        )
        .idempotent()
        .created()
        .takes(|visit, grant: Grant| {
            Ok(visit.registry().grant_block(&visit.actor, &grant, visit.key()?.as_ref())?)
        });
    routes
        .api(
            "POST /api/v1/assignments/single",
            Staff,
            "assignSingleNumbers",
            "Number a title out of a shared block",
        )
        .idempotent()
        .created()
        .takes(assign_single);
    routes
        .api(
            "GET /api/v1/blocks/{block}/list",
            SignedIn,
            "exportBlock",
            "Download every number of a block",
        )
        .query::<downloads::TableQuery>()
        .sends(&downloads::table_types(), downloads::block_list)
        .heavy();
}

#[derive(Deserialize, ToSchema)]
#[schema(as = NewSingleAssignment)]
struct Single {
    registrant: RegistrantId,
    scheme: Option<Scheme>,
    title: Title,
    products: Vec<Product>,
    #[serde(default)]
    embargoed: bool,
    /// Goes on although a product seems to have a number already.
    #[serde(default)]
    again: bool,
}

fn assign_single(visit: &Visit, asked: Single) -> Result<Numbers> {
    let mut new = Assignment::new(asked.title, asked.products);
    (new.registrant, new.scheme) = (Some(asked.registrant), asked.scheme);
    (new.embargoed, new.key) = (asked.embargoed, visit.key()?);
    new.twins = if asked.again { Twins::Warn } else { Twins::Refuse };
    Ok(visit.registry().assign_single(&visit.actor, &new)?.into())
}
