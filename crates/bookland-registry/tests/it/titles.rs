//! A title is one thing, however its forms came in.

use bookland_formats::catalogue::ExportFormat;
use bookland_formats::input::Input;
use bookland_id::Number;
use bookland_record::{Form, Product, RelationKind};
use bookland_registry::{Assigned, Edit, Entry, Export, Import, Imported, Join, Result, Twins};

use crate::feed::{ours, verdicts};
use crate::press::{Press, book, dated, refusal};

fn press() -> Press {
    Press::with_blocks(&["978-0-571"])
}

impl Press {
    /// Each row starts with the publication element of its number.
    fn rows(&self, headings: &str, rows: &[&str]) -> Vec<Imported> {
        let row = |row: &&str| {
            let (element, rest) = row.split_once(',').unwrap();
            format!("{},{rest}\n", ours(element.parse().unwrap()))
        };
        let sheet = format!("ISBN,{headings}\n{}", rows.iter().map(row).collect::<String>());
        self.import_with(Input::from_bytes("list.csv", sheet).unwrap(), &Import::default())
    }

    fn entry(&self, element: u64) -> Entry {
        self.registry.entry(&self.actor, ours(element)).unwrap()
    }

    /// The publication elements of the forms of its title.
    fn forms_of(&self, element: u64) -> Vec<u64> {
        let forms = self.registry.forms(&self.actor, ours(element)).unwrap();
        forms.iter().map(|form| form.id.body() - ours(0).body()).collect()
    }

    fn change(&self, element: u64, change: impl FnOnce(&mut Edit)) -> Result<Assigned> {
        let mut edit = self.entry(element).edit()?;
        change(&mut edit);
        self.registry.edit(&self.actor, ours(element), &edit)
    }

    fn join(&self, elements: &[u64], choose: impl FnOnce(&mut Join)) -> Result<Assigned> {
        let mut join = Join::default();
        join.numbers = elements.iter().copied().map(ours).collect();
        choose(&mut join);
        self.registry.join_titles(&self.actor, &join)
    }

    fn exported(&self, format: ExportFormat) -> Vec<u8> {
        let mut file = Vec::new();
        self.registry.export(&self.actor, &Export::new(format), &mut file, drop).unwrap();
        file
    }

    fn assert_whole(&self) {
        self.registry.verify(&self.actor, &mut |fault| panic!("{fault:?}")).unwrap();
    }
}

fn product(form: &str, date: &str) -> Product {
    Product { date: Some(date.parse().unwrap()), ..Product::in_form(form.parse().unwrap()) }
}

#[test]
fn a_new_format_joins_its_title_and_completes_it() {
    let press = press();
    press.rows("Title,Form,Date", &["0,Tides,hardback,2020", "1,Tides,paperback,2020"]);
    let mut request = press.entry(0).new_format().unwrap();
    request.title.languages = vec!["eng".parse().unwrap()];
    (request.products, request.twins) = (vec![product("paperback", "2021")], Twins::Warn);
    press.assign(&request).unwrap();
    assert_eq!(press.forms_of(2), [0, 1, 2]);
    assert_eq!(press.entry(0).missing, []);
    assert_eq!(press.registry.copyright_lines(&press.actor, ours(2)).unwrap().len(), 3);

    let corrected = press.change(2, |edit| {
        (edit.title.title, edit.correction) = ("Tide".into(), Some("a slip".into()));
    });
    assert_eq!(corrected.unwrap().entries.len(), 3);
    assert_eq!(press.search("tide"), ["Tide"; 3]);
    press.assert_whole();
}

#[test]
fn a_new_format_that_contradicts_its_title_stands_apart_and_says_so() {
    let press = press();
    press.next("Tides");
    let mut request = press.entry(0).new_format().unwrap();
    request.title.languages = vec!["fin".parse().unwrap()];
    request.products = vec![product("epub", "2199")];
    let warnings = press.registry.assign(&press.actor, &request).unwrap().warnings;
    assert!(warnings[0].to_string().contains("differs in Language"), "{warnings:?}");
    assert_eq!(press.forms_of(0), [0]);
}

#[test]
fn rows_join_where_they_agree_in_all_that_both_say() {
    let headings = "Title,Author,Form,Date,Series,Language,Narrator,Edition,Subtitle";
    let first = "0,Tides,Ann Lee,hardback,2020,,eng,,,";
    for (second, is_joined) in [
        ("1,Tides,Ann Lee,epub,2021,Seas,,,,", true),
        ("1,Tides,Ann Lee,mp3,2021,,eng,Bo Day,,", true),
        ("1,Tides,Ann Lee,hardback,2025,,eng,,,", true),
        ("1,Tides,Ann Lee,hardback,2020,,eng,,,", false),
        ("1,Tides,Ann Lee,epub,2020,,fin,,,", false),
        ("1,Tides,Ann Lee,epub,2020,,eng,,2,", false),
        ("1,Tides,Ann Lee,epub,2020,,eng,,,A Guide", false),
        ("1,Tides,Bo Day,epub,2020,,eng,,,", false),
        ("1,Tides,,epub,2020,,eng,,,", false),
    ] {
        for files in [vec![vec![first, second]], vec![vec![first], vec![second]]] {
            let press = press();
            files.iter().for_each(|rows| drop(press.rows(headings, rows)));
            assert_eq!(press.forms_of(0).len() == 2, is_joined, "{second}");
            let last = press.last_event();
            assert_eq!(verdicts(&press.rows(headings, &[first, second])), ["unchanged"; 2]);
            assert_eq!(press.last_event(), last, "{second}");
            press.assert_whole();
        }
    }
}

#[test]
fn a_yearbooks_years_are_separate_titles() {
    for title in ["Harbour Facts,", "Harbour Yearbook,Ann Lee", "Harbour Facts,Ann Lee"] {
        let press = press();
        let rows = ["paperback,2020", "paperback,2021", "pdf,2020", "pdf,2021", "paperback,2022"];
        let rows: Vec<_> =
            rows.iter().zip(0..).map(|(it, at)| format!("{at},{title},{it}")).collect();
        press.rows("Title,Author,Form,Date", &rows.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(
            [0, 1, 4].map(|it| press.forms_of(it)),
            [vec![0, 2], vec![1, 3], vec![4]],
            "{title}"
        );
    }
}

#[test]
fn a_stated_link_joins_what_names_alone_would_not() {
    let press = press();
    let linked = format!("1,Tides,,epub,other-format: {}", ours(0));
    press.rows("Title,Subtitle,Form,Related products", &["0,Tides,A Life,hardback,", &linked]);
    assert_eq!(press.record(ours(1)).title.subtitle, "A Life");
}

#[test]
fn one_row_changes_every_form_and_a_row_that_disagrees_is_told() {
    let (press, headings) = (press(), "Title,Form,Series,Pages");
    press.rows(headings, &["0,Tides,hardback,,", "1,Tides,epub,,"]);
    let lines = press.rows(headings, &["1,Tides,epub,Seas,"]);
    let change = &lines[0].changes[0];
    assert_eq!((change.label, &*change.before, &*change.after), ("Series", "", "Seas"));
    assert_eq!(press.record(ours(0)).title.series[0].title, "Seas");

    for verdict in ["updated", "unchanged"] {
        let lines = press.rows(headings, &["0,Tides,hardback,Oceans,", "1,Tides,epub,Seas,9"]);
        assert_eq!(verdicts(&lines), [verdict; 2]);
        assert!(lines[1].warnings[0].to_string().contains("keeps Series “Oceans”, not “Seas”"));
        let epub = press.record(ours(1));
        assert_eq!((&*epub.title.series[0].title, epub.product.pages), ("Oceans", Some(9)));
    }
    press.assert_whole();
}

#[test]
fn a_title_cannot_be_changed_through_a_form_that_is_not_yet_published() {
    let press = press();
    press.rows("Title,Form,Date,Imprint", &["0,Tides,hardback,2020,Elm", "1,Tides,epub,2199,Elm"]);
    assert!(
        refusal(press.change(1, |edit| edit.title.title = "Roads".into())).starts_with("needs-")
    );
    let lines = press.rows("Title,Imprint", &["1,Tides,Oak"]);
    assert!(verdicts(&lines)[0].starts_with("needs-"), "{lines:?}");
}

#[test]
fn an_embargo_covers_every_form_and_those_to_come() {
    let press = press();
    press.registry.open_register(&press.actor, true).unwrap();
    let public =
        || press.registry.public_entries("secret", None, Default::default()).unwrap().items;
    press.assign(&book("Secret", &["hardback", "epub"])).unwrap();
    assert_eq!(press.change(0, |edit| edit.embargoed = Some(true)).unwrap().entries.len(), 2);
    press.assign(&book("Secret", &["pdf"])).unwrap();
    assert_eq!(public(), []);
    press.change(2, |edit| edit.embargoed = Some(false)).unwrap();
    assert_eq!(public().len(), 3);
}

#[test]
fn each_form_of_a_new_edition_replaces_its_own_and_exports_link_them() {
    let press = press();
    press.assign(&dated("Tides", &["hardback", "paperback"], "2020")).unwrap();
    let mut request = press.entry(0).new_edition().unwrap();
    let forms = [Form::PAPERBACK, Form::HARDBACK, Form::EPUB];
    request.products = bookland_registry::in_forms(&request.products[0], &forms).unwrap();
    press.assign(&request).unwrap();
    let replaces = |it| press.record(ours(it)).product.related(RelationKind::REPLACES).collect();
    assert_eq!([2, 3, 4].map::<_, Vec<Number>>(replaces), [vec![ours(1)], vec![ours(0)], vec![]]);
    let editions = |it| press.registry.editions(&press.actor, ours(it)).unwrap();
    assert_eq!((editions(0).later[0].id, editions(0).later.len()), (ours(3), 1));
    assert_eq!(editions(4).earlier[0].title_id, press.entry(0).title_id);

    let onix = String::from_utf8(press.exported(ExportFormat::Onix30)).unwrap();
    let count = |code| onix.matches(&format!("<ProductRelationCode>{code}<")).count();
    assert_eq!(["06", "03", "05"].map(count), [2 + 6, 2, 2]);
    let marc = String::from_utf8(press.exported(ExportFormat::MarcXml)).unwrap();
    assert_eq!(
        ["776", "780", "785"].map(|it| marc.matches(&format!("tag=\"{it}\"")).count()),
        [8, 2, 2]
    );

    let feed = || Input::from_bytes("feed.xml", onix.clone()).unwrap();
    assert_eq!(verdicts(&press.import_with(feed(), &Import::default())), ["unchanged"; 5]);
    let other = self::press();
    other.import_with(feed(), &Import::default());
    assert!((0..5).all(|it| other.record(ours(it)) == press.record(ours(it))));
    assert_eq!(other.forms_of(4), [2, 3, 4]);
}

#[test]
fn a_narrator_is_exported_only_with_the_recording() {
    let press = press();
    press.rows(
        "Title,Author,Form,Narrator",
        &["0,Tides,Ann Lee,hardback,", "1,Tides,Ann Lee,mp3,Bo Day"],
    );
    let onix = String::from_utf8(press.exported(ExportFormat::Onix30)).unwrap();
    assert_eq!(onix.matches("<ContributorRole>E03<").count(), 1);
}

#[test]
fn an_edit_that_makes_a_twin_is_questioned_once() {
    let press = press();
    press.assign(&book("Tides", &["paperback", "epub"])).unwrap();
    let to_paperback = |twins| {
        move |edit: &mut Edit| {
            edit.product.set_form(Form::PAPERBACK);
            edit.twins = twins;
        }
    };
    assert_eq!(refusal(press.change(1, to_paperback(Twins::Refuse))), "already-numbered");
    assert_eq!(press.entry(1).form, Some("epub"));
    assert_eq!(press.change(1, to_paperback(Twins::Warn)).unwrap().warnings.len(), 1);
    let later = press
        .change(1, |edit| (edit.title.subtitle, edit.twins) = ("A Life".into(), Twins::Refuse));
    assert_eq!(later.unwrap().warnings, []);
}

#[test]
fn titles_are_joined_and_split_on_purpose() {
    let press = press();
    let rows = ["0,Tides,hardback,2020,", "1,The Tides,epub,2020,Seas", "2,The Tides,pdf,2020,"];
    press.rows("Title,Form,Date,Series", &rows);
    assert_eq!(refusal(press.join(&[0, 1], |_| {})), "needs-new-edition");
    let correct = |join: &mut Join| join.correction = Some("one book".into());
    let preview = press.join(&[0, 1], |join| (_, join.dry_run) = (correct(join), true)).unwrap();
    assert_eq!((preview.entries.len(), press.forms_of(0)), (3, vec![0]));
    assert_eq!(
        preview.warnings.iter().map(|it| it.code()).collect::<Vec<_>>(),
        ["title-gains", "title-changes"]
    );

    let retired = press.entry(1).title_id;
    assert_eq!(press.join(&[0, 1], correct).unwrap().warnings, preview.warnings);
    assert_eq!(
        (press.forms_of(0), press.search("seas")),
        (vec![0, 1, 2], vec!["Tides".to_owned(); 3])
    );

    let apart = press.registry.split_title(&press.actor, ours(2)).unwrap();
    assert!(apart.title_id != retired && apart.title_id != press.entry(0).title_id);
    press.change(2, |edit| edit.title.city = "Leeds".into()).unwrap();
    press.rows("Title,Form", &["2,Tides,pdf"]);
    assert_eq!((press.forms_of(0), &*press.record(ours(0)).title.city), (vec![0, 1], ""));
    press.assert_whole();
}

#[test]
fn a_row_changes_only_the_roles_and_measures_that_it_gives() {
    let press = press();
    press.rows(
        "Title,Author,Translator,Illustrator,Height",
        &["0,Tides,Ann Lee,Bo Day,Cy Orr,198 mm"],
    );
    press.rows("Title,Translator,Editor,Weight", &["0,Tides,Di Fox,Ed Poe,200 g"]);
    let record = press.record(ours(0));
    let names: Vec<_> = record.title.contributors.iter().map(|it| &*it.name).collect();
    assert_eq!(names, ["Ann Lee", "Di Fox", "Cy Orr", "Ed Poe"]);
    assert_eq!(record.product.measures.len(), 2);
}

#[test]
fn what_may_be_a_translation_is_not_joined_to_its_original() {
    for (language, forms) in [("", 1), ("nor", 2)] {
        let (press, row) = (press(), format!("1,Lofoten,Ann Lee,paperback,{language},Bo Day"));
        press.rows(
            "Title,Author,Form,Language,Translator",
            &["0,Lofoten,Ann Lee,hardback,nor,", &row],
        );
        assert_eq!(press.forms_of(0).len(), forms);
    }
}

#[test]
fn a_new_format_says_what_the_other_forms_gain() {
    let press = press();
    press.rows("Title,Form,Date", &["0,Tides,hardback,2015"]);
    let mut new = press.entry(0).new_format().unwrap();
    new.title.subtitle = "A Life".to_owned();
    new.products = crate::press::book("Tides", &["epub"]).products;
    let warnings = press.registry.assign(&press.actor, &new).unwrap().warnings;
    let warning = warnings.iter().find(|it| it.code() == "title-completed").unwrap();
    assert!(warning.to_string().contains("Subtitle"), "{warning}");
}
