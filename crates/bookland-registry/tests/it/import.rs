use bookland_formats::input::Input;
use bookland_registry::{Actor, Import, Reservation};

use crate::feed::{described, identifier, message, ours, paperback, product, published, verdicts};
use crate::press::{Press, book, dated, number, refusal};

fn press() -> Press {
    Press::with_blocks(&["978-0-571"])
}

fn next(press: &Press) -> bookland_id::Number {
    number(&press.next("The Next Book"))
}

fn pages(count: u32) -> String {
    format!(
        "<Extent><ExtentType>00</ExtentType><ExtentValue>{count}</ExtentValue><ExtentUnit>03</ExtentUnit></Extent>"
    )
}

fn author(name: &str) -> String {
    format!(
        "<Contributor><ContributorRole>A01</ContributorRole><PersonName>{name}</PersonName></Contributor>"
    )
}

fn assigning() -> Import {
    let mut import = Import::default();
    import.assign = true;
    import
}

#[test]
fn good_records_go_in_and_each_bad_one_is_reported() {
    let press = press();
    let outside = product("03", Some(number("9789514596933")), &described("Bought In", "BB", ""));
    let mistyped = paperback(1, "Mistyped").replace(&ours(1).to_string(), "9780571089890");
    let unnumbered = product("03", None, &described("Unnumbered", "BC", ""));
    let feed = [paperback(7, "Seven"), mistyped, outside, paperback(8, ""), unnumbered];
    let lines = press.import_with(message(&feed), &Import::default());
    assert_eq!(
        verdicts(&lines),
        ["added", "unreadable", "added", "no-title-given", "no-number-given"]
    );
    assert_eq!(lines.iter().map(|line| line.record).collect::<Vec<_>>(), [1, 2, 3, 4, 5]);
    assert_eq!((lines[0].outside, lines[2].outside), (false, true));
    assert_eq!(press.search(""), ["Seven", "Bought In"]);
}

#[test]
fn a_number_seen_anywhere_keeps_assignment_above_it() {
    let high = identifier(ours(50));
    let related = format!(
        "<RelatedMaterial><RelatedProduct><ProductRelationCode>06</ProductRelationCode>{high}</RelatedProduct></RelatedMaterial>"
    );
    let work = format!(
        "<RelatedMaterial><RelatedWork><WorkIdentifier><WorkIDType>15</WorkIDType><IDValue>{}</IDValue></WorkIdentifier></RelatedWork></RelatedMaterial>",
        ours(50)
    );
    let feeds = [
        product("03", Some(ours(1)), &(described("Related", "BC", "") + &related)),
        product("03", Some(ours(1)), &(described("Of a Work", "BC", "") + &work)),
        product(
            "03",
            Some(ours(1)),
            &described("Set", "SA", &format!("<ProductPart>{high}</ProductPart>")),
        ),
        product("03", None, &(described("Rejected", "BC", "") + &related)),
        paperback(50, ""),
        product("04", Some(ours(50)), "<ProductSupply/>"),
        product("05", Some(ours(50)), ""),
        product("89", Some(ours(50)), ""),
        format!("<Product>{high}"),
    ];
    for feed in feeds {
        for block_comes_first in [true, false] {
            let press = Press::with_blocks(if block_comes_first { &["978-0-571"] } else { &[] });
            press.import(std::slice::from_ref(&feed));
            if !block_comes_first {
                press.add_block("978-0-571").unwrap();
            }
            assert_eq!(next(&press), ours(51), "{feed}");
        }
    }
}

#[test]
fn a_deletion_frees_nothing() {
    let press = press();
    press.import(&[paperback(3, "Gone")]);
    let deletion = [product("05", Some(ours(3)), "")];
    assert_eq!(press.import(&deletion), ["withdrawn"]);
    assert_eq!(press.import(&deletion), ["unchanged"]);
    assert_eq!(press.import(&[paperback(3, "Something Else")]), ["different-book"]);
    assert!(press.registry.entry(&press.actor, ours(3)).unwrap().withdrawn);
    assert_eq!(next(&press), ours(4));
    assert_eq!(press.import(&[paperback(3, "Gone")]), ["updated"]);
    assert!(!press.registry.entry(&press.actor, ours(3)).unwrap().withdrawn);
}

#[test]
fn importing_twice_changes_nothing_even_if_a_number_repeats() {
    let press = press();
    let version = |count| product("03", Some(ours(1)), &described("Twice", "BC", &pages(count)));
    let feed =
        [version(100), paperback(2, "Deleted"), version(104), product("05", Some(ours(2)), "")];
    assert_eq!(press.import(&feed), ["added", "updated", "added", "withdrawn"]);
    assert_eq!(press.record(ours(1)).product.pages, Some(104));
    let before = press.last_event();
    assert_eq!(press.import(&feed), ["unchanged"; 4]);
    assert_eq!(press.last_event(), before);
}

#[test]
fn one_number_on_two_books_or_two_forms_is_a_conflict() {
    let press = press();
    let by = |name| product("03", Some(ours(2)), &described("Poems", "BC", &author(name)));
    let hardback = product("03", Some(ours(3)), &described("Bound", "BB", ""));
    let feed = [
        paperback(1, "Maths 1"),
        paperback(1, "Maths 2"),
        by("Ann Example"),
        by("Tom Sample"),
        paperback(3, "Bound"),
        hardback.clone(),
    ];
    let lines = press.import_with(message(&feed), &Import::default());
    assert_eq!(
        verdicts(&lines),
        ["added", "different-book", "added", "different-book", "added", "different-product"]
    );
    let problem = lines[1].problem.as_ref().unwrap().to_string();
    assert!(["record 1", "Maths 1", "Maths 2"].iter().all(|it| problem.contains(it)), "{problem}");

    let before = press.last_event();
    assert_eq!(press.import(&[hardback]), ["different-product"]);
    let mut correcting = Import::default();
    correcting.correction = Some("ours was wrong".into());
    assert_eq!(
        verdicts(&press.import_with(message(&[paperback(1, "Maths 2")]), &correcting)),
        ["different-book"]
    );
    assert_eq!(press.last_event(), before);
}

#[test]
fn a_block_update_replaces_its_blocks_and_no_others() {
    let press = press();
    let whole = described("Working Title", "BC", &(author("Ann Example") + &pages(90)))
        + &published("One", "21990301");
    press.import(&[product("02", Some(ours(1)), &whole)]);
    assert_eq!(press.import(&[product("04", Some(ours(1)), "<ProductSupply/>")]), ["unchanged"]);
    assert_eq!(
        press.import(&[product("04", Some(ours(1)), &published("Two", "21990401"))]),
        ["updated"]
    );
    assert_eq!(press.record(ours(1)).product.pages, Some(90));

    let retitled =
        |name| [product("04", Some(ours(1)), &described("Final Title", "BC", &author(name)))];
    assert_eq!(press.import(&retitled("Tom Sample")), ["different-book"]);
    assert_eq!(press.import(&retitled("Ann Example")), ["updated"]);
    let record = press.record(ours(1));
    assert_eq!(
        (&*record.title.title, &*record.title.imprint.name, record.product.pages),
        ("Final Title", "Two", None)
    );
    assert_eq!(
        press.import(&[product("04", Some(ours(9)), &published("Two", "2020"))]),
        ["nothing-to-update"]
    );
}

#[test]
fn a_published_record_changes_only_as_the_rules_allow() {
    let press = press();
    press.assign(&dated("Out Now", &["paperback"], "2020-01-01")).unwrap();
    let under = |imprint| {
        [product(
            "03",
            Some(ours(0)),
            &(described("Out Now", "BC", &pages(90)) + &published(imprint, "20200101")),
        )]
    };
    assert_eq!(press.import(&under("Example Press")), ["updated"]);
    assert_eq!(
        press.record(ours(0)).title.languages.len(),
        1,
        "the feed's silence removes nothing"
    );
    assert_eq!(press.import(&under("Example Press")), ["unchanged"]);
    assert_eq!(press.import(&under("Another")), ["needs-new-edition"]);

    let mut correcting = Import::default();
    correcting.correction = Some("wrong imprint".into());
    assert_eq!(verdicts(&press.import_with(message(&under("Another")), &correcting)), ["updated"]);
    let history = press.registry.history(&press.actor, ours(0)).unwrap();
    assert_eq!(history.last().unwrap().reason.as_deref(), Some("wrong imprint"));
}

#[test]
fn a_number_taken_ahead_gets_its_title_and_a_void_one_does_not() {
    let press = press();
    let mut reservation = Reservation::default();
    reservation.count = 2;
    press.registry.reserve(&press.actor, &reservation).unwrap();
    press.registry.void(&press.actor, ours(1), "misprinted").unwrap();
    assert_eq!(
        press.import(&[paperback(0, "Kept"), paperback(1, "Void")]),
        ["added", "number-void"]
    );
    assert_eq!(press.record(ours(0)).title.title, "Kept");
}

#[test]
fn a_reserved_number_on_a_rejected_row_is_given_to_no_other_title() {
    let press = press();
    let mut reservation = Reservation::default();
    reservation.count = 2;
    press.registry.reserve(&press.actor, &reservation).unwrap();
    let rows = |date| format!("ISBN,Title,Date\n{},Tides,{date}\n{},,\n", ours(0), ours(1));
    let file = |date| Input::from_bytes("titles.csv", rows(date)).unwrap();
    let import = |date| verdicts(&press.import_with(file(date), &Import::default()));
    let assign = |place| {
        let mut another = book("Another", &["paperback"]);
        another.numbers = vec![ours(place)];
        press.registry.assign(&press.actor, &another)
    };
    assert_eq!(import("2027-02-31")[0], "unreadable");
    assert_eq!(refusal(assign(0)), "number-used-outside");
    assert_eq!(assign(1).unwrap().entries[0].id, ours(1));
    assert_eq!(import("2027-02-28")[0], "added");
}

#[test]
fn a_dry_run_says_the_same_and_changes_nothing() {
    let press = press();
    let unnumbered = product("03", None, &described("New", "BC", ""));
    let feed = [unnumbered.clone(), paperback(5, "One"), paperback(5, "Another"), unnumbered];
    let (before, mut import) = (press.last_event(), assigning());
    import.dry_run = true;
    let rehearsed = press.import_with(message(&feed), &import);
    assert_eq!((press.last_event(), press.holdings()[0].used), (before, 0));
    assert_eq!(verdicts(&rehearsed), ["added", "different-book", "assigned", "unchanged"]);
    assert_eq!(verdicts(&press.import_with(message(&feed), &assigning())), verdicts(&rehearsed));
}

#[test]
fn a_record_with_no_number_gets_one_above_the_files_own_and_only_once() {
    let press = press();
    let unnumbered = |form, more| product("03", None, &described("New", form, more));
    let feed =
        [unnumbered("BC", ""), unnumbered("BB", ""), paperback(0, "First"), paperback(9, "")];
    let lines = press.import_with(message(&feed), &assigning());
    assert_eq!(verdicts(&lines), ["added", "no-title-given", "assigned", "assigned"]);
    assert_eq!((lines[2].id, lines[3].id), (Some(ours(10)), Some(ours(11))));

    let mut edit = press.registry.entry(&press.actor, ours(10)).unwrap().edit().unwrap();
    let edited_row = press.import_with(message(&[unnumbered("BB", &pages(50))]), &assigning());
    assert_eq!(
        (verdicts(&edited_row), edited_row[0].id),
        (vec!["unchanged".to_owned()], Some(ours(11)))
    );
    edit.title.title = "Retitled Since".into();
    press.registry.edit(&press.actor, ours(10), &edit).unwrap();
    assert_eq!(verdicts(&press.import_with(message(&feed[..2]), &assigning())), ["unchanged"; 2]);
    assert_eq!(next(&press), ours(12));
}

#[test]
fn ineligible_material_gets_no_number() {
    let press = press();
    let calendar = product("03", None, &described("Cats 2199", "PC", ""));
    assert_eq!(verdicts(&press.import_with(message(&[calendar]), &assigning())), ["ineligible"]);
    assert_eq!(next(&press), ours(0));
}

#[test]
fn between_batches_others_can_assign_but_not_the_files_numbers() {
    let (press, mut assigned) = (press(), None);
    // A faulty record costs next to nothing, and still takes its place in a batch.
    let mut feed = vec![product("05", None, ""); 2000];
    feed.push(paperback(0, "In the Last Batch"));
    let summary = press.registry.import(&press.actor, message(&feed), &Import::default(), |_| {
        assigned.get_or_insert_with(|| press.assign(&book("Meanwhile", &["epub"])).unwrap());
    });
    assert_eq!(summary.unwrap().added, 1);
    assert_eq!(number(&assigned.unwrap()[0]), ours(1));
}

#[test]
fn a_spreadsheet_adds_to_a_record_and_takes_nothing_away() {
    let press = press();
    press.import(&[product(
        "03",
        Some(ours(1)),
        &described("Poems", "BC", &author("Ann Example")),
    )]);
    let sheet = || {
        Input::from_bytes("list.csv", format!("ISBN,Title,Author,Pages\n{},Poems,,64\n", ours(1)))
            .unwrap()
    };
    let mut import = Import::default();
    import.fill_publisher = true;
    assert_eq!(verdicts(&press.import_with(sheet(), &import)), ["updated"]);
    let record = press.record(ours(1));
    assert_eq!((&*record.title.byline(), record.product.pages), ("Ann Example", Some(64)));
    assert_eq!(record.title.publisher.name, "Example Press");
    assert_eq!(verdicts(&press.import_with(sheet(), &import)), ["unchanged"]);
}

#[test]
fn a_visitor_may_not_import() {
    let feed = message(&[paperback(1, "One")]);
    assert_eq!(
        refusal(press().registry.import(&Actor::visitor(), feed, &Import::default(), drop)),
        "sign-in-needed"
    );
}

fn sheet(press: &Press, rows: &str, import: &Import) -> Vec<bookland_registry::Imported> {
    press.import_with(Input::from_bytes("titles.csv", rows.as_bytes().to_vec()).unwrap(), import)
}

#[test]
fn a_row_that_differs_only_in_its_year_is_not_taken_for_the_same_book() {
    let rows = "Title,Form,Date\nAlmanac,pb,2024\nAlmanac,pb,2025\nAlmanac,pb,May 2024\n";
    let lines = sheet(&press(), rows, &assigning());
    assert_eq!(verdicts(&lines), ["assigned", "maybe-numbered", "unchanged"]);
}

#[test]
fn a_rejected_record_is_named_by_its_title() {
    let press = press();
    let rows =
        format!("ISBN,Title,Date\n9780571089890,Mistyped,2020\n{},Odd,03/04/2020\n", ours(1));
    let mut lines = sheet(&press, &rows, &Import::default());
    let mistyped = paperback(1, "In a Feed").replace(&ours(1).to_string(), "9780571089890");
    lines.extend(press.import_with(message(&[mistyped]), &Import::default()));
    assert_eq!(verdicts(&lines), ["unreadable"; 3]);
    let titles: Vec<_> = lines.into_iter().filter_map(|line| line.title).collect();
    assert_eq!(titles, ["Mistyped", "Odd", "In a Feed"]);
}

#[test]
fn a_log_is_read_as_its_publisher_keeps_it() {
    let (press, mut import) = (press(), Import::default());
    import.choices.date_order = Some("dmy".parse().unwrap());
    let rows = [
        ("KDP paperback", "1/3/19", "paperback", "2019-03-01"),
        ("Paperback (5.5 x 8.5 in)", "01-Mar-98", "paperback", "1998-03-01"),
        ("B format pb", "Mar-19", "paperback", "2019-03"),
        ("Hardcover w/ dust jacket", "Q3 2020", "hardback", "2020"),
        ("Print (POD)", "forthcoming", "print", ""),
    ];
    for (at, (form, date, word, day)) in (1..).zip(rows) {
        let row = format!("ISBN,Title,Format,Date\n{},Book,{form},{date}\n", ours(at));
        assert_eq!(verdicts(&sheet(&press, &row, &import)), ["added"], "{row}");
        let entry = press.registry.entry(&press.actor, ours(at)).unwrap();
        let date = entry.record.unwrap().product.date.map(|date| date.to_string());
        assert_eq!((entry.form, date.unwrap_or_default().as_str()), (Some(word), day));
    }
    let unclear = format!("ISBN,Title,Format\n{},Book,KDP paperback + Kindle\n", ours(9));
    assert_eq!(verdicts(&sheet(&press, &unclear, &import)), ["unreadable"]);
}

#[test]
fn records_that_arrive_together_are_counted_in_their_own_blocks_and_share_titles() {
    let press = Press::with_blocks(&["978-0-571", "978-1-9160000", "978-951-8900", "979-0-2306"]);
    // In no order: below, in, between and above the blocks, and at their ends.
    let rows = "ISBN,Title,Form\n9781916000094,A,pdf\n9780306406157,B,pdf\n9780571000005,C,pdf\n\
                9791090636071,D,pdf\n9780571999996,E,pdf\n9781402894626,F,pdf\n\
                9781916000001,A,epub\n9780571089895,G,pdf\n";
    assert_eq!(verdicts(&sheet(&press, rows, &Import::default())), ["added"; 8]);
    let recorded: Vec<_> = press.holdings().iter().map(|holding| holding.recorded).collect();
    assert_eq!(recorded, [3, 2, 0, 0]);
    assert_eq!(press.registry.forms(&press.actor, number("9781916000094")).unwrap().len(), 2);
    press.registry.verify(&press.actor, |fault| panic!("{fault:?}")).unwrap();
}
