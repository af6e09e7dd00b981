//! The file of answers that a long run adds to, and that a later run goes on from.

use std::collections::HashMap;
use std::fs::{File, OpenOptions};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use anyhow::{Context as _, bail};
use bookland_lookup::Status;
use serde::Deserialize;

use crate::output;

#[derive(Deserialize)]
struct Line {
    text: String,
    status: Status,
}

pub struct Journal {
    file: File,
    answered: HashMap<String, Status>,
}

impl Journal {
    /// Drops the failures, which are to be asked again, and a last line that was cut short.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let mut answered = HashMap::new();
        output::write_whole(path, |out| {
            if !path.is_file() {
                return Ok(());
            }
            let (mut earlier, mut line) = (BufReader::new(File::open(path)?), Vec::new());
            while earlier.read_until(b'\n', &mut line)? > 0 {
                match serde_json::from_slice::<Line>(&line) {
                    Ok(Line { status: Status::Failed, .. }) => {}
                    Ok(Line { text, status }) => {
                        answered.insert(text, status);
                        out.write_all(&[line.trim_ascii_end(), b"\n"].concat())?;
                    }
                    Err(cause)
                        if cause.is_eof()
                            && line.starts_with(b"{\"text\"")
                            && !line.ends_with(b"\n") => {}
                    Err(_) => bail!(
                        "{} holds something other than answers; give another name",
                        path.display()
                    ),
                }
                line.clear();
            }
            Ok(())
        })?;
        let file = OpenOptions::new().append(true).open(path);
        Ok(Self {
            file: file.with_context(|| format!("cannot write {}", path.display()))?,
            answered,
        })
    }

    pub fn status_of(&self, text: &str) -> Option<Status> {
        self.answered.get(text).copied()
    }

    pub fn add(&mut self, text: &str, status: Status, line: &[u8]) -> anyhow::Result<()> {
        self.answered.insert(text.to_owned(), status);
        Ok(self.file.write_all(line)?)
    }
}
