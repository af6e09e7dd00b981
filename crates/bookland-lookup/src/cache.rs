//! Earlier answers, a file for each, so that a run that was stopped does not ask again.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bookland_id::Number;
use sha2::{Digest, Sha256};

use crate::{Answer, Status};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

pub(crate) struct Cache {
    folder: PathBuf,
}

impl Cache {
    /// `question` is all that the answers depend on, besides the number.
    pub fn new(root: &Path, question: &str) -> Self {
        let name: String =
            Sha256::digest(question)[..8].iter().map(|it| format!("{it:02x}")).collect();
        Self { folder: root.join(name) }
    }

    fn path(&self, number: Number) -> PathBuf {
        self.folder.join(format!("{}.json", number.compact()))
    }

    pub fn get(&self, number: Number) -> Option<Answer> {
        let path = self.path(number);
        let answer: Answer = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
        let age = path.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
        // A new book may be catalogued any day.
        let days = if answer.status == Status::Found { 30 } else { 7 };
        (age < DAY * days && answer.id == Some(number)).then_some(answer)
    }

    pub fn put(&self, number: Number, answer: &Answer) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(&self.folder)?;
        draft.write_all(&serde_json::to_vec(answer)?)?;
        Ok(draft.persist(self.path(number)).map(drop)?)
    }
}

/// The user's folder for answers, which the command and the Python package share.
pub fn usual_cache() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("bookland").join("lookups"))
}
