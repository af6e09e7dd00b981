//! A file as a catalogue. It is read once, and its answers wait in a temporary file.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;

use bookland_formats::Result;
use bookland_formats::input::Input;
use bookland_id::Number;

use crate::{Answer, Nearness, records};

/// Of the records with one number, so many are looked at.
const MOST_RECORDS: usize = 20;
const MOST_NUMBERS: usize = 200;

pub(crate) struct Index {
    file: File,
    /// Where each answer for a number starts, as a line of JSON.
    places: HashMap<Number, Vec<u64>>,
}

impl Index {
    /// With `wanted`, only those numbers can be found.
    pub fn of(path: &Path, wanted: Option<&HashSet<Number>>) -> Result<Self> {
        let (mut out, mut written) = (BufWriter::new(tempfile::tempfile()?), 0);
        let mut places = HashMap::<_, Vec<_>>::new();
        records::read(Input::open(path)?, |record| {
            let mut numbers: Vec<_> = record
                .numbers()
                .filter(|it| wanted.is_none_or(|all| all.contains(it)))
                .take(MOST_NUMBERS)
                .collect();
            numbers.sort_unstable();
            numbers.dedup();
            for (number, answer) in
                numbers.into_iter().filter_map(|it| Some((it, record.answer(it)?)))
            {
                let known = places.entry(number).or_default();
                // The many parts that link to a set must not crowd out its own record.
                let is_link = answer.near.as_ref().is_some_and(|it| it.why == Nearness::Linked);
                if known.len() < if is_link { 1 } else { MOST_RECORDS } {
                    let line = serde_json::to_string(&answer).map_err(io::Error::from)?;
                    known.push(written);
                    writeln!(out, "{line}")?;
                    written += line.len() as u64 + 1;
                }
            }
            Ok(())
        })?;
        Ok(Self { file: out.into_inner().map_err(io::IntoInnerError::into_error)?, places })
    }

    pub fn find(&mut self, number: Number) -> io::Result<Answer> {
        let mut answer = Answer::not_found(number);
        for place in self.places.get(&number).into_iter().flatten() {
            let mut line = String::new();
            self.file.seek(SeekFrom::Start(*place))?;
            BufReader::new(&self.file).read_line(&mut line)?;
            answer.add(serde_json::from_str(&line)?);
        }
        Ok(answer)
    }
}
