//! What must hold for a search of running text in any format.

use std::io;

use bookland_audit::Options;
use bookland_formats::input::{Format, Input};
use bookland_id::{Diagnoser, Status};

/// Searches the file, if it is recognised as a format that is `wanted`.
pub fn exercise(file: &[u8], wanted: fn(Format) -> bool) {
    let input = Input::from_bytes("fuzz", file.to_vec());
    let Some(input) = input.ok().filter(|input| wanted(input.format())) else { return };
    let (mut count, mut last) = (0, (None, 0));
    let searched = bookland_audit::find(input, &Options::default(), &mut |found| {
        count += 1;
        let place = (found.part.map(str::to_owned), found.record);
        assert!(place.1 > 0 && (place.0 != last.0 || place.1 >= last.1), "a find is out of order");
        last = place;
        serde_json::to_writer(io::sink(), found).expect("a finding has a JSON form");
        let finding = found.finding;
        if finding.status() == Status::Valid {
            let again = Diagnoser::default().expecting(finding.kind()).diagnose(finding.text());
            assert_eq!(again.id(), finding.id(), "a find reads back as another identifier");
        }
        Ok(())
    });
    match searched {
        Ok(summary) => assert_eq!(summary.counts.values(), count, "the summary miscounts"),
        Err(error) => {
            assert!(error.to_string().contains("fuzz"), "an error does not name the file: {error}");
        }
    }
}
