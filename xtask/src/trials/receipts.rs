//! What clients were told, kept outside the registry so that the two can be compared.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::http::Answer;
use super::rig::{Rig, text};

/// What a command asks for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    /// For registrant 1, under a title that is the request's key.
    Number,
    /// For registrant 2.
    Block,
}

impl Wanted {
    pub fn command(self, key: &str) -> String {
        match self {
            Self::Number => format!(
                "assign --registrant 1 --title {key} --form epub --language eng --date 2030 --key {key}"
            ),
            Self::Block => format!("block grant --to 2 --size 10 --key {key}"),
        }
    }
}

/// The number or prefix that each request's key was answered with.
#[derive(Default)]
pub struct Receipts(Mutex<BTreeMap<(Wanted, String), String>>);

impl Receipts {
    fn all(&self) -> MutexGuard<'_, BTreeMap<(Wanted, String), String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes what a command printed. A key must get the same answer every time.
    pub fn note(&self, wanted: Wanted, key: &str, printed: &Value) -> Result<()> {
        let given = text(printed, if wanted == Wanted::Number { "id" } else { "prefix" })?;
        let earlier = self.all().insert((wanted, key.to_owned()), given.clone());
        ensure!(
            earlier.as_ref().is_none_or(|it| *it == given),
            "{key} got {earlier:?} and {given}"
        );
        Ok(())
    }

    pub fn note_answer(&self, key: &str, answer: Answer) -> Result<()> {
        self.note(Wanted::Number, key, &answer.expect(201)?.json()?["items"][0])
    }

    pub fn ask(&self, rig: &Rig, wanted: Wanted, key: &str) -> Result<()> {
        self.note(wanted, key, rig.run(&wanted.command(key))?.first().context("no answer")?)
    }

    /// Everything given, with the key that it was given to. Nothing may have gone to two.
    pub fn given(&self, wanted: Wanted) -> Result<BTreeMap<String, String>> {
        let mut given = BTreeMap::new();
        for ((_, key), thing) in self.all().iter().filter(|((kind, _), _)| *kind == wanted) {
            let other = given.insert(thing.clone(), key.clone());
            ensure!(other.is_none(), "{thing} was given to both {key} and {other:?}");
        }
        Ok(given)
    }

    /// Once every request has had its answer, the registry must hold just what they were told.
    pub fn compare(&self, rig: &Rig) -> Result<String> {
        rig.run("verify")?;
        let (told, held) = (self.given(Wanted::Number)?, ledger(rig)?);
        require_within(&told, &held).context("an acknowledged number is not in the ledger")?;
        require_within(&held, &told).context("a number was used that nobody was told of")?;
        let granted: BTreeSet<_> = self.given(Wanted::Block)?.into_keys().collect();
        let blocks = rig.run("block list --registrant 2")?;
        let blocks: BTreeSet<_> =
            blocks.iter().map(|it| text(it, "prefix")).collect::<Result<_>>()?;
        let odd: Vec<_> = granted.symmetric_difference(&blocks).collect();
        ensure!(
            odd.is_empty(),
            "these blocks were acknowledged or are held, but not both: {odd:?}"
        );
        Ok(format!("{} numbers and {} blocks, each given once", told.len(), granted.len()))
    }
}

/// Registrant 1's numbers, with their titles.
pub fn ledger(rig: &Rig) -> Result<BTreeMap<String, String>> {
    let printed = crate::workspace::output(&mut rig.command("list --registrant 1"), &[0])?;
    let entries = printed.lines().map(|line| {
        let entry = serde_json::from_str(line)?;
        Ok((text(&entry, "id")?, text(&entry, "title")?))
    });
    entries.collect()
}

pub fn require_within(
    part: &BTreeMap<String, String>,
    whole: &BTreeMap<String, String>,
) -> Result<()> {
    let stray = part.iter().find(|(number, key)| whole.get(*number) != Some(key));
    ensure!(stray.is_none(), "{stray:?}");
    Ok(())
}
