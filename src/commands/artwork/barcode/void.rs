//! Keeps back the numbers that the user's registry has made void.

use std::collections::HashMap;

use bookland_id::Number;
use bookland_registry::{Actor, Location, Message};

use super::Job;
use crate::context::Context;
use crate::output::tell;

/// How many numbers are looked up together.
const AT_ONCE: usize = 1000;

/// The void numbers, each with its refusal. Barcodes need no registry, so one that cannot be read
/// costs only a warning.
pub fn refusals(context: &Context, jobs: &[Job]) -> HashMap<Number, Message> {
    if matches!(context.location(), Ok(Location::File(path)) if !path.exists()) {
        return HashMap::new();
    }
    let numbers: Vec<_> = jobs.iter().filter_map(|job| job.symbol.gtin().number()).collect();
    look_up(context, &numbers).unwrap_or_else(|cause| {
        tell(&format!("warning: the registry was not asked which numbers are void: {cause}"));
        HashMap::new()
    })
}

fn look_up(context: &Context, numbers: &[Number]) -> anyhow::Result<HashMap<Number, Message>> {
    let (registry, mut refusals) = (context.open_registry()?, HashMap::new());
    for numbers in numbers.chunks(AT_ONCE) {
        let found = numbers.iter().zip(registry.voided(&Actor::operator(), numbers)?);
        refusals.extend(
            found.filter_map(|(&it, voided)| Some((it, voided?.refusal(it, registry.ranges())))),
        );
    }
    Ok(refusals)
}
