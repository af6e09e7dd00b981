//! Sorting more entries than memory holds: sorted runs in a temporary file, and a merge of those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use crate::packed::{read_block, write_block};

/// Small enough to be sorted within the processor's cache.
const RUN_BYTES: usize = if cfg!(test) { 100 } else { 8 << 20 };
const BUFFER_BYTES: usize = 64 << 10;

#[derive(Default)]
struct Run {
    /// Each entry's key, and where its bytes start and end.
    index: Vec<(u64, u32, u32)>,
    bytes: Vec<u8>,
}

type Runs = (File, Vec<Range<u64>>);

/// Takes entries, while another thread sorts and writes the earlier ones.
pub(super) struct Sorter {
    run: Run,
    full: SyncSender<Run>,
    writer: JoinHandle<io::Result<Runs>>,
}

fn write_runs(file: File, runs: impl Iterator<Item = Run>) -> io::Result<Runs> {
    let (mut out, mut places) = (BufWriter::with_capacity(BUFFER_BYTES, file), Vec::new());
    for Run { mut index, bytes } in runs {
        index.sort_unstable();
        let first = out.stream_position()?;
        for (key, start, end) in index {
            out.write_all(&key.to_le_bytes())?;
            write_block(&mut out, &bytes[start as usize..end as usize])?;
        }
        places.push(first..out.stream_position()?);
    }
    Ok((out.into_inner()?, places))
}

impl Sorter {
    pub fn new() -> io::Result<Self> {
        let (file, (full, runs)) = (tempfile::tempfile()?, mpsc::sync_channel(1));
        let writer = thread::Builder::new().spawn(move || write_runs(file, runs.into_iter()))?;
        Ok(Self { run: Run::default(), full, writer })
    }

    /// Adds the entry that `write` appends.
    pub fn push(&mut self, key: u64, write: impl FnOnce(&mut Vec<u8>)) {
        let Run { index, bytes } = &mut self.run;
        let start = bytes.len() as u32;
        write(bytes);
        index.push((key, start, bytes.len() as u32));
        if bytes.len() >= RUN_BYTES {
            let next = Run {
                index: Vec::with_capacity(index.len()),
                bytes: Vec::with_capacity(RUN_BYTES * 9 / 8),
            };
            // A writer that has stopped says why when it is joined.
            _ = self.full.send(std::mem::replace(&mut self.run, next));
        }
    }

    /// The entries by their keys. Those with one key come in the order that they were added.
    pub fn finish(self) -> io::Result<Sorted> {
        _ = self.full.send(self.run);
        drop(self.full);
        let (file, places) =
            self.writer.join().map_err(|_| io::Error::other("sorting failed"))??;
        let file = Arc::new(file);
        let reader = |left| {
            BufReader::with_capacity(BUFFER_BYTES, Stretch { file: Arc::clone(&file), left })
        };
        let mut sorted =
            Sorted { runs: places.into_iter().map(reader).collect(), next: BinaryHeap::new() };
        for (at, run) in sorted.runs.iter_mut().enumerate() {
            sorted.next.extend(next_key(run)?.map(|key| Reverse((key, at))));
        }
        Ok(sorted)
    }
}

struct Stretch {
    file: Arc<File>,
    left: Range<u64>,
}

impl Read for Stretch {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.left.start))?;
        let count = (&*self.file).take(self.left.end - self.left.start).read(buffer)?;
        self.left.start += count as u64;
        Ok(count)
    }
}

fn next_key(run: &mut BufReader<Stretch>) -> io::Result<Option<u64>> {
    let mut key = [0; 8];
    match run.read_exact(&mut key) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
        read => read.map(|()| Some(u64::from_le_bytes(key))),
    }
}

pub(super) struct Sorted {
    runs: Vec<BufReader<Stretch>>,
    next: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Sorted {
    /// The next entry's key.
    pub fn key(&self) -> Option<u64> {
        self.next.peek().map(|Reverse((key, _))| *key)
    }

    /// Puts the next entry in `into`.
    pub fn take(&mut self, into: &mut Vec<u8>) -> io::Result<()> {
        let Some(mut first) = self.next.peek_mut() else { return Ok(()) };
        let run = &mut self.runs[first.0.1];
        read_block(run, into)?;
        match next_key(run)? {
            Some(key) => first.0.0 = key,
            None => drop(PeekMut::pop(first)),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_of_many_runs_come_by_key_and_then_in_order() {
        let mut entries: Vec<_> =
            (0..1000_u64).map(|at| (at * 7919 % 97, at.to_string().into_bytes())).collect();
        let mut sorter = Sorter::new().unwrap();
        entries.iter().for_each(|(key, bytes)| sorter.push(*key, |out| out.extend(bytes)));
        let (mut sorted, mut bytes) = (sorter.finish().unwrap(), Vec::new());
        assert!(sorted.runs.len() > 20);
        entries.sort_by_key(|(key, _)| *key);
        for entry in entries {
            assert_eq!(sorted.key(), Some(entry.0));
            sorted.take(&mut bytes).unwrap();
            assert_eq!(bytes, entry.1);
        }
        assert_eq!(sorted.key(), None);
    }
}
