//! A backup taken beside live servers, and its restoring into the other database.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::lists::Imports;
use super::receipts::{Receipts, Wanted, ledger, require_within};
use super::rig::{BLOCK, RANGE, Rig};
use crate::workspace::output;

const FILE: &str = "live.backup";

pub struct Backup {
    /// The numbers that had been acknowledged when it began.
    acknowledged: BTreeMap<String, String>,
}

impl Backup {
    pub fn take(rig: &Rig, receipts: &Receipts) -> Result<Self> {
        let acknowledged = receipts.given(Wanted::Number)?;
        rig.run(&format!("backup -o {FILE}"))?;
        Ok(Self { acknowledged })
    }

    /// The copy must be whole, issue nothing until it is resumed, and then repeat nothing that the
    /// original went on to issue. Gives how many numbers it held.
    pub fn restore(
        &self,
        original: &Rig,
        copy: &Rig,
        receipts: &Receipts,
        imports: &Imports,
    ) -> Result<usize> {
        std::fs::copy(original.path(FILE), copy.path(FILE))?;
        copy.run(&format!("restore {FILE}"))?;
        copy.run("verify")?;
        let (held, issued) = (ledger(copy)?, receipts.given(Wanted::Number)?);
        require_within(&self.acknowledged, &held).context("the backup lacks a number")?;
        require_within(&held, &issued).context("the backup has a number that was never issued")?;
        ensure!(held.len() < issued.len(), "nothing was issued after the backup");
        for (wanted, prefix) in [(Wanted::Number, BLOCK), (Wanted::Block, RANGE)] {
            let ask = wanted.command("after-restore");
            output(&mut copy.command(&ask), &[1]).context("the copy did not wait to be resumed")?;
            let highest = match wanted {
                Wanted::Number => imports.highest(receipts)?.map(|it| it.to_string()),
                Wanted::Block => receipts.given(wanted)?.into_keys().next_back(),
            };
            let highest = highest.context("nothing was given")?;
            // The range has larger blocks too, and none of those was granted.
            let rest = if wanted == Wanted::Block { "--unchanged" } else { "" };
            copy.run(&format!("resume {prefix} --used-through {highest} {rest}"))?;
            copy.run(&format!("block release {BLOCK} --reason Unused"))?;
            let next = copy.text(&ask, if wanted == Wanted::Number { "id" } else { "prefix" })?;
            ensure!(
                next > highest,
                "the copy gave {next} after the original had reached {highest}"
            );
        }
        copy.run("verify")?;
        Ok(held.len())
    }
}
