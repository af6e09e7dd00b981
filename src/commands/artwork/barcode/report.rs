//! What `barcode` tells its user: each result as JSON, and notes and refusals on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use bookland_barcode::{Artwork, Note, Symbol};
use bookland_id::{Finding, Ranges, Status};
use serde::Serialize;
use serde_json::{Value, json};

use crate::outcome::Outcome;
use crate::output::{counted, json_line, tell, unless_closed};

/// A cell of a batch.
#[derive(Serialize)]
pub struct Place<'a> {
    pub file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<&'a str>,
    pub record: u64,
    pub field: &'a str,
}

impl Display for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sheet = self.sheet.map(|sheet| format!("[{sheet}]")).unwrap_or_default();
        write!(f, "{}{sheet}:{}: {}", self.file, self.record, self.field)
    }
}

pub struct Report {
    /// Not locked, since the artwork may be what goes to standard output.
    json: Option<BufWriter<io::Stdout>>,
    ranges: Ranges<'static>,
    /// A batch repeats the same few notes, so each is told once, at the end.
    notes: Vec<Note>,
    summaries: Vec<String>,
    refusals: usize,
    suspect: bool,
}

impl Report {
    pub fn new(json: bool, ranges: Ranges<'static>) -> Self {
        let json = json.then(|| BufWriter::new(io::stdout()));
        Self { json, ranges, notes: Vec::new(), summaries: Vec::new(), refusals: 0, suspect: false }
    }

    /// Warns of a number that is drawn although something about it is doubtful.
    pub fn weigh(&mut self, finding: &Finding<'_>, place: Option<&Place<'_>>) {
        if finding.status() == Status::Suspect {
            self.suspect = true;
            let place = place.map(|place| format!("{place}: ")).unwrap_or_default();
            tell(&format!("{place}drawn, but {}", finding.rejection()));
        }
    }

    /// A cell for which nothing is drawn.
    pub fn refuse(&mut self, place: &Place<'_>, text: &str, why: impl Display) -> io::Result<()> {
        self.refusals += 1;
        tell(&format!("{place}: {why}"));
        self.line(|| {
            let mut line = json!(place);
            line["text"] = json!(text);
            line["error"] = json!(why.to_string());
            line
        })
    }

    /// A number that is well written, and still not drawn.
    pub fn refuse_number(&mut self, symbol: &Symbol, why: impl Display) -> io::Result<()> {
        self.refusals += 1;
        tell(&why.to_string());
        self.line(|| json!({"text": symbol.gtin(), "error": why.to_string()}))
    }

    pub fn refusals(&self) -> usize {
        self.refusals
    }

    /// `name` is that of the file within the folder or zip `output`.
    pub fn drawn(
        &mut self,
        symbol: &Symbol,
        artwork: &Artwork,
        output: &Path,
        name: Option<&str>,
    ) -> io::Result<()> {
        self.result(symbol, &artwork.notes, output, |line| {
            let rounded = |value: f64| json!((value * 1000.0).round() / 1000.0);
            line["width_mm"] = rounded(artwork.width_mm);
            line["height_mm"] = rounded(artwork.height_mm);
            line["scale"] = rounded(artwork.scale);
            if let Some(name) = name {
                line["name"] = json!(name);
            }
        })
    }

    pub fn labelled(
        &mut self,
        symbol: &Symbol,
        copies: u32,
        notes: &[Note],
        output: &Path,
    ) -> io::Result<()> {
        self.result(symbol, notes, output, |line| line["copies"] = json!(copies))
    }

    pub fn describe(&self, symbol: &Symbol) -> String {
        let mut number = symbol.caption(self.ranges).unwrap_or_else(|| symbol.gtin().to_string());
        if let Some((_, variant @ 1..)) = symbol.gtin().issn() {
            number += &format!(", variant {variant:02}");
        }
        symbol.addon().map(|addon| format!("{number} with add-on {addon}")).unwrap_or(number)
    }

    pub fn summary(&mut self, text: String) {
        self.summaries.push(text);
    }

    pub fn finish(self) -> anyhow::Result<Outcome> {
        self.json.map(|mut out| unless_closed(out.flush())).transpose()?;
        self.summaries.iter().for_each(|summary| tell(summary));
        if self.refusals > 0 {
            tell(&format!("{} refused", counted(self.refusals, "value")));
        }
        self.notes.iter().for_each(|note| tell(&format!("note: {note}")));
        Ok(Outcome::from_problems(self.suspect || self.refusals > 0))
    }

    fn result(
        &mut self,
        symbol: &Symbol,
        notes: &[Note],
        output: &Path,
        add: impl FnOnce(&mut Value),
    ) -> io::Result<()> {
        for note in notes {
            if !self.notes.contains(note) {
                self.notes.push(*note);
            }
        }
        let ranges = self.ranges;
        self.line(|| {
            let (gtin, number) = (symbol.gtin(), symbol.gtin().number());
            let note = |note: &Note| json!({"code": note.code(), "message": note.to_string()});
            let mut line = json!({
                "id": number.map_or(gtin.compact(), |number| number.compact()),
                "display": number.map_or(gtin.compact(), |number| number.hyphenated_with(ranges)),
                "ean": gtin,
                "output": output.to_string_lossy(),
                "notes": notes.iter().map(note).collect::<Vec<_>>(),
            });
            if let Some(addon) = symbol.addon() {
                line["addon"] = json!(addon.to_string());
            }
            add(&mut line);
            line
        })
    }

    fn line(&mut self, make: impl FnOnce() -> Value) -> io::Result<()> {
        self.json.as_mut().map_or(Ok(()), |out| unless_closed(json_line(out, &make())))
    }
}
