//! What gets which identifier (manual, sections 4, 6.4, 6.6, 9 to 12 and 16).

use std::collections::BTreeSet;

use bookland_id::Scheme;
use bookland_record::Identifier::{self, Gtin, Isan, Isbn, Ismn, Isrc, Issn, Istc, Iswc};
use bookland_record::advisor::{Basis, Step, walk};
use bookland_record::{Change, Material, Situation};
use serde_json::json;

use crate::{book, made};

const ANSWERS: &[(&[Identifier], &[Identifier], &str)] = &[
    (
        &[Isbn],
        &[],
        "book, pamphlet, Braille, audiobook, e-book, enhanced e-book, e-book app, digitised copy, \
        microform, map, atlas, art book, mixed media, educational software, educational film, \
        educational transparencies, chapter, article, single issue, loose-leaf, print on demand, course pack, book about music",
    ),
    (&[Issn], &[], "newspaper, journal, blog, updating loose-leaf, database, website"),
    (&[Issn, Isbn], &[], "yearbook, monograph series"),
    (&[Ismn], &[], "notated music, score, parts"),
    (&[Ismn], &[Isbn], "songbook"),
    (&[Isrc], &[], "music recording"),
    (&[Isan], &[], "film"),
    (&[Gtin], &[], "music CD, DVD"),
    (&[Iswc], &[], "musical work"),
    (&[Istc], &[], "textual work"),
    (&[Gtin], &[], "game, greeting card, calendar, diary, toy, software, art print, other pack"),
    (
        &[],
        &[],
        "advertising, personal document, email, bulletin board, search engine, licence voucher, \
        customised book, personalised book, offprint, master file, archive scan, private",
    ),
    (&[], &[Isbn], "single platform"),
];

#[test]
fn every_material_gets_the_manuals_answer() {
    let mut asked = BTreeSet::new();
    for &(identifiers, optional, materials) in ANSWERS {
        for word in materials.split(", ") {
            let material: Material = word.parse().unwrap();
            let answer = material.eligibility();
            assert_eq!((answer.identifiers, answer.optional), (identifiers, optional), "{word}");
            asked.insert(material);
        }
    }
    assert_eq!(asked.len(), Material::ALL.len());
}

#[test]
fn a_refusal_names_the_right_identifier() {
    let refusal = |record: bookland_record::Record| {
        record.check_eligible(Scheme::Isbn).unwrap_err().to_string()
    };
    assert!(refusal(book(json!({"title": {"material": "journal"}}))).contains("It needs an ISSN."));
    assert!(refusal(made(json!({"form": "sheet-music"}))).contains("It needs an ISMN."));
    let calendar = json!({"title": {"material": "book"}, "product": {"form": "calendar"}});
    assert!(refusal(book(calendar)).contains("It needs a GTIN."));
    assert!(refusal(made(json!({"form": "dvd"}))).contains("educational-film"));
}

#[test]
fn a_stated_material_can_qualify_an_unlikely_form() {
    let lesson =
        book(json!({"title": {"material": "educational-film"}, "product": {"form": "dvd"}}));
    assert_eq!(lesson.check_eligible(Scheme::Isbn), Ok(()));
    let songs = book(json!({"title": {"material": "songbook"}, "product": {"music": "score"}}));
    assert_eq!(songs.check_eligible(Scheme::Isbn), Ok(()));
    assert_eq!(songs.check_eligible(Scheme::Ismn), Ok(()));
    assert!(songs.check_eligible(Scheme::Issn).is_err());
}

#[test]
fn the_questions_reach_every_answer() {
    let (mut materials, mut changes, mut situations) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let mut paths: Vec<Vec<&str>> = vec![Vec::new()];
    while let Some(path) = paths.pop() {
        match walk(&path).unwrap() {
            Step::Ask(question) => {
                paths.extend(question.choices.iter().map(|it| [&path[..], &[it.word]].concat()))
            }
            Step::Advise(advice) => match advice.basis {
                Basis::Material { material, .. } => assert!(materials.insert(material)),
                Basis::Situation { situation } => assert!(situations.insert(situation)),
                Basis::Change { change, question, .. } => {
                    assert_eq!(question, None, "{change} is left undecided");
                    changes.insert(change);
                }
            },
        }
    }
    assert_eq!(materials.len(), Material::ALL.len());
    assert_eq!(situations.len(), Situation::ALL.len());
    assert_eq!(changes.len(), Change::ALL.len() - 1);
    assert!(walk(&["material", "price"]).is_err());
    assert!(walk(&["change", "price", "yes"]).is_err());
}
