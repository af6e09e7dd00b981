//! Registries and backups that released versions wrote. Every later version must open them whole.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use bookland_id::Ranges;
use bookland_registry::{Location, Registry};
use serde_json::Value;

use crate::desk::Desk;

/// Each sample's transcript. Its other files lie beside it.
fn samples() -> Vec<PathBuf> {
    let within = |folder: &Path| {
        let entries = fs::read_dir(folder).expect("a folder of samples");
        entries.map(|entry| entry.expect("a readable folder").path()).collect::<Vec<_>>()
    };
    let versions = within(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"));
    let mut files: Vec<_> = versions.iter().flat_map(|version| within(version)).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "jsonl"));
    assert!(files.len() >= 2, "the samples are missing");
    files
}

/// A later version may add members to an object, and nothing else.
fn says_as_much(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(_), Value::Object(then)) => {
            then.iter().all(|(name, then)| now.get(name).is_some_and(|now| says_as_much(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len()
                && now.iter().zip(then).all(|(now, then)| says_as_much(now, then))
        }
        _ => now == then,
    }
}

fn is_whole(desk: &Desk, sample: &Path, was_restored: bool) {
    for line in fs::read_to_string(sample).expect("a transcript").lines() {
        let then: Value = serde_json::from_str(line).expect("a line of JSON");
        let words = then["command"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let words: Vec<_> = words.chain(["--json"]).collect();
        let mut now = desk.run(&words).exits(0).json();
        if was_restored && words[0] == "history" {
            let told = then["prints"].as_array().expect("a list of events");
            now.retain(|event| told.iter().any(|told| told["id"] == event["id"]));
        }
        let now = Value::from(now);
        assert!(
            says_as_much(&now, &then["prints"]),
            "{}: {words:?} prints {now}",
            sample.display()
        );
    }
    let assign = ["assign", "--title=Later", "--form=pdf", "--language=eng", "--date=2030"];
    desk.run(&[&assign[..], &["--registrant=1"]].concat()).exits(0);
    desk.run(&["verify"]).exits(0);
    let registry = Registry::open(&Location::File(desk.path("bookland.db")), Ranges::BUNDLED);
    let registry = registry.expect("a registry");
    registry.sign_in("owner@example.org", "correct-horse-battery", "test").expect("its password");
}

fn unpacked(sample: &Path) -> Desk {
    let (desk, mut bytes) = (Desk::new(), Vec::new());
    let packed = File::open(sample.with_extension("db.gz")).expect("a packed registry");
    flate2::read::GzDecoder::new(packed).read_to_end(&mut bytes).expect("gzip");
    desk.write("bookland.db", bytes);
    desk
}

#[test]
fn every_released_registry_opens_whole() {
    for sample in samples() {
        is_whole(&unpacked(&sample), &sample, false);
    }
}

#[test]
fn a_record_that_the_first_release_imported_is_said_not_to_be_whole() {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1.0/publisher");
    let warnings = |desk: &Desk| desk.run(&["export", "--format=onix3.0"]).exits(0).stderr;
    assert!(!warnings(&unpacked(&sample)).contains("whole"));

    let desk = unpacked(&sample);
    let imported = "INSERT INTO events (happened_at, actor, action, subject_kind, subject_id)
        SELECT assigned_at, 'test', 'entered', scheme, body FROM numbers
        WHERE state = 'assigned' AND product_id IS NOT NULL LIMIT 1";
    rusqlite::Connection::open(desk.path("bookland.db")).unwrap().execute(imported, []).unwrap();
    assert!(warnings(&desk).contains("may not be whole: 1,"));
}

#[test]
fn every_released_backup_restores_whole() {
    for sample in samples() {
        let desk = Desk::new();
        desk.run(&["restore", sample.with_extension("backup").to_str().unwrap()]).exits(0);
        desk.run(&["resume", "--unchanged"]).exits(0);
        is_whole(&desk, &sample, true);
    }
}
