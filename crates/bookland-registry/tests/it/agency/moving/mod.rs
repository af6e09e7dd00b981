mod blocks;
mod filling;
mod holders;
mod unread;

use bookland_id::Scheme;
use bookland_registry::agency::{
    Column, MoveIn, MovedIn, Registrant, RegistrantFilter, RowRemark, TableFormat,
};
use bookland_registry::{NewBlock, RegistrantId, all_pages};

use super::{Office, file, holders};
use crate::press::{book, number, refusal};

const PUBLISHERS: &str = "ID;Publisher;Former name;E-mail;Status
7;Harbour Press;Quay Press;office@example.org;active
8;Lantern Books;;none yet;active
9;Example Writer;;;
";
const BLOCKS: &str = "Publisher,Prefix,Type,Granted
7,951-8901,,2019-05-02
Lantern Books,978-951-8903,,
,978-951-8900,shared,
";
const NUMBERS: &str = "ISBN,Publisher ID,Title,Format
978-951-8901-04-7,,Tides,paperback
9789518900002,9,My Island,epub
";

fn move_in(office: &Office, numbers: &str, dry_run: bool) -> MovedIn {
    let files = vec![file("n.csv", numbers), file("b.csv", BLOCKS), file("p.csv", PUBLISHERS)];
    office.registry.move_in(&office.staff, files, &MoveIn { dry_run, ..MoveIn::default() }).unwrap()
}

fn moved_from(texts: &[&str], options: &MoveIn) -> (Office, MovedIn) {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    let files = texts.iter().map(|text| file("list.csv", text)).collect();
    let moved = office.registry.move_in(&office.staff, files, options).unwrap();
    assert_eq!(moved.faults, []);
    office.assert_whole();
    (office, moved)
}

fn agency() -> Office {
    Office::with_ranges(&["978-951-8900..978-951-9499"])
}

impl Office {
    /// The files are called 1.csv, 2.csv and so on.
    fn move_with(&self, texts: &[&str], options: &MoveIn) -> MovedIn {
        let files = (1..).zip(texts).map(|(at, text)| file(&format!("{at}.csv"), text));
        let moved = self.registry.move_in(&self.staff, files.collect(), options).unwrap();
        assert_eq!(moved.stored, moved.faults.is_empty());
        self.assert_whole();
        moved
    }

    fn tried(&self, texts: &[&str]) -> MovedIn {
        self.move_with(texts, &MoveIn::default())
    }

    /// Moves in without a fault, and checks that a second run changes nothing.
    #[track_caller]
    fn moved(&self, texts: &[&str]) -> MovedIn {
        let latest =
            || self.registry.events(&self.staff, None, Default::default()).unwrap().items[0].id;
        let (moved, event) = (self.tried(texts), latest());
        assert_eq!(moved.faults, []);
        let again = self.tried(texts);
        assert_eq!((&again.faults[..], filled(&again), latest()), (&[][..], [0; 3], event));
        moved
    }

    /// In the order of their names.
    fn all_registrants(&self) -> Vec<Registrant> {
        let everyone = RegistrantFilter::default();
        let all = all_pages(|paging| self.registry.registrants(&self.staff, &everyone, paging));
        all.map(Result::unwrap).collect()
    }
}

fn filled(moved: &MovedIn) -> [u64; 3] {
    [moved.filled_registrants, moved.filled_blocks, moved.filled_numbers]
}

fn codes(remarks: &[RowRemark]) -> Vec<&str> {
    remarks.iter().map(|it| it.message.code()).collect()
}

#[track_caller]
fn assert_one(remarks: &[RowRemark], parts: &[&str]) {
    let said: Vec<_> = remarks.iter().map(ToString::to_string).collect();
    assert!(said.len() == 1 && parts.iter().all(|part| said[0].contains(part)), "{said:#?}");
}

fn holder_of(office: &Office, text: &str) -> RegistrantId {
    office.registry.entry(&office.staff, number(text)).unwrap().registrant.unwrap()
}

#[test]
fn an_agency_moves_in_whole_or_not_at_all() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    let rehearsed = move_in(&office, NUMBERS, true);
    assert_eq!(rehearsed.faults, []);
    assert_eq!((rehearsed.registrants, rehearsed.blocks, rehearsed.numbers), (3, 3, 2));
    assert!(rehearsed.warnings[0].to_string().starts_with("p.csv, row 3, E-mail: “none yet”"));
    let faulty =
        move_in(&office, &format!("{NUMBERS}9789518900003,9,,\n9789518900002,8,,\n"), false);
    assert_eq!(faulty.faults.iter().map(|it| it.record.unwrap()).collect::<Vec<_>>(), [4, 5]);
    assert_eq!(holders(&office.global_register(Scheme::Isbn)), [""; 0]);

    assert!(move_in(&office, NUMBERS, false).stored);
    let again = move_in(&office, NUMBERS, false);
    assert_eq!((again.stored, again.registrants, again.blocks, again.numbers), (true, 0, 0, 0));
    assert_eq!(office.notices(), []);
    let holder = |prefix: &str| {
        office.registry.block_history(&office.staff, super::block(prefix)).unwrap()[0]
            .registrant
            .unwrap()
    };
    let (harbour, lantern) = (holder("978-951-8901"), holder("978-951-8903"));
    assert!(
        office.assign(harbour, book("Next", &["pdf"])).unwrap()[0].starts_with("978-951-8901-05")
    );
    assert_eq!(refusal(office.assign(lantern, book("Next", &["pdf"]))), "blocks-closed");
    assert_eq!(office.grant(lantern, 100).unwrap(), "978-951-8904");
    office.assert_whole();

    let (register, heir) = (office.global_register(Scheme::Isbn), Office::with_ranges(&[]));
    heir.registry.move_in(&heir.staff, vec![file("r.csv", &register)], &MoveIn::default()).unwrap();
    assert!(holders(&register).contains(&"I P 978-951-8901 Quay Press".to_owned()));
    assert_eq!(holders(&heir.global_register(Scheme::Isbn)), holders(&register));
    heir.assert_whole();
}

#[test]
fn a_later_file_adds_a_title_or_a_void_to_a_number_that_came_bare() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    assert!(
        move_in(&office, "ISBN,Publisher ID\n9789518901047,7\n9789518900002,9\n", false).stored
    );
    let later = "ISBN,Publisher ID,Title,Void reason\n9789518901047,7,Tides,\n9789518900002,9,,misprinted\n";
    for _ in 0..2 {
        assert_eq!(move_in(&office, later, false).faults, []);
        let entry = |text| office.registry.entry(&office.staff, number(text)).unwrap();
        assert_eq!(entry("9789518901047").title.as_deref(), Some("Tides"));
        assert_eq!(entry("9789518900002").void_reason.as_deref(), Some("misprinted"));
    }
    office.assert_whole();
}

#[test]
fn an_issn_from_elsewhere_leaves_the_registry_whole_and_stays_its_holders() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    assert_eq!(move_in(&office, "ISSN,Publisher ID\n0018-7984,7\n", false).numbers, 1);
    let mut new = NewBlock::new(super::block("0018-7984"));
    new.registrant = Some(office.registrant("Another Press"));
    assert_eq!(refusal(office.registry.add_block(&office.staff, &new)), "block-has-others");
    office.assert_whole();
}

#[test]
fn a_number_that_came_bare_takes_a_title_only_as_backlist() {
    let bare = "Publisher,Prefix,ISBN\nHarbour,978-951-8901,9789518901047\n";
    let (office, _) = moved_from(&[bare], &MoveIn::default());
    let (to, mut titled) = (holder_of(&office, "9789518901047"), book("Tides", &["pdf"]));
    titled.numbers = vec![number("9789518901047")];
    assert_eq!(refusal(office.assign(to, titled.clone())), "number-used-outside");
    titled.backlist = true;
    assert_eq!(office.assign(to, titled).unwrap(), ["978-951-8901-04-7"]);
    office.assert_whole();
}

#[test]
fn a_name_beside_a_shared_block_holds_the_rows_number() {
    let rows = "Publisher,Prefix,Type,ISBN\nA Writer,978-951-8900,shared,9789518900002\n";
    let (office, moved) = moved_from(&[rows], &MoveIn::default());
    assert_eq!(moved.warnings, []);
    assert_eq!(
        holders(&office.global_register(Scheme::Isbn)),
        ["A T 978-951-8900 Example Agency", "A A 978-951-8900-00-2 A Writer"]
    );
}

#[test]
fn a_mapped_heading_comes_before_a_recognised_one() {
    let options =
        MoveIn { mapping: vec![(Column::Name, "Kustantaja".into())], ..MoveIn::default() };
    let (office, _) =
        moved_from(&["Name,Kustantaja,Prefix\nAnna,Harbour,978-951-8901\n"], &options);
    assert_eq!(holders(&office.global_register(Scheme::Isbn)), ["A P 978-951-8901 Harbour"]);
}

#[test]
fn a_registrant_is_not_taken_for_one_that_once_had_its_name() {
    let list = "Name,Former name\nHarbour,Quay Press\nQuay Press,\n";
    let blocks = "Publisher,Prefix\nQuay Press,978-951-8901\n";
    let (office, _) = moved_from(&[list, blocks], &MoveIn::default());
    assert_eq!(holders(&office.global_register(Scheme::Isbn)), ["A P 978-951-8901 Quay Press"]);
}

#[test]
fn no_row_is_passed_over_in_silence() {
    let list = "Name,Email\nHarbour,one@example.org\nHarbour,two@example.org\n";
    let numbers = "Publisher,Prefix,ISBN,Title,Format
Harbour,978-951-8901,9789518901047,Tides,paperback
Harbour,978-951-8901,9789518901047,Tides,epub
Harbour,978-951-8901,,Nets,epub
";
    let (_, moved) = moved_from(&[list, numbers], &MoveIn::default());
    let rows: Vec<_> = moved.warnings.iter().map(|it| (it.record, it.field.as_deref())).collect();
    assert_eq!(rows, [(Some(3), Some("Name")), (Some(3), Some("ISBN")), (Some(4), Some("Title"))]);
}

#[test]
fn the_list_of_a_block_of_unknown_use_calls_no_number_free() {
    let (office, _) = moved_from(&["Publisher,Prefix\nHarbour,978-951-8901\n"], &MoveIn::default());
    let (block, mut out) = (super::block("978-951-8901"), Vec::new());
    office.registry.write_block_list(&office.staff, block, TableFormat::Csv, &mut out).unwrap();
    assert_eq!(String::from_utf8(out).unwrap().lines().nth(1), Some("978-951-8901-00-9,closed,,"));
}

#[test]
fn another_publications_number_counts_as_used_and_does_not_take_the_rows_title() {
    let rows = "Publisher,Prefix,ISBN,Title,Parent ISBN
Harbour,978-951-8901,9789518901009,Tides,9789518901047
";
    let (office, moved) = moved_from(&[rows], &MoveIn::default());
    assert_eq!(moved.numbers, 1);
    let next = office.assign(holder_of(&office, "9789518901009"), book("Nets", &["pdf"]));
    assert_eq!(next.unwrap(), ["978-951-8901-05-4"]);
}
