use crate::desk::{Desk, Run};

/// Sets up an agency, and gives a way to run a line of words in it.
fn agency(desk: &Desk) -> impl Fn(&str) -> Run {
    let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
    run("init --agency Example --country FI").exits(0);
    run
}

#[test]
fn an_agency_grants_a_block_and_reports_it() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-8900..978-951-9499").exits(0);
    assert_eq!(run("registrant add Harbour --json").exits(0).json()[0]["id"], "1");
    assert!(run("registrant add harbour").exits(1).stderr.contains("--distinct"));
    let block = run("block grant --to 1 --size 100 --json").exits(0).json().remove(0);
    assert_eq!((&block["prefix"], &block["size"]), (&"978-951-8900".into(), &100.into()));
    assert!(run("block grant --to 1 --size 10").exits(1).stderr.contains("free are 100"));
    let register = run("export --format global-register").exits(0).stdout;
    assert!(register.contains("\nA,P,978-951-8900,Harbour,FI,"), "{register}");
}

#[test]
fn one_refused_id_does_not_stop_the_others() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-8900..978-951-9499").exits(0);
    run("registrant add Harbour --email office@example.org").exits(0);
    run("block grant --to 1 --size 100").exits(0);
    run("reserve 1 --registrant 1").exits(0);
    let reminded = run("registrant remind 99 1 --json").exits(1);
    assert!(reminded.stderr.contains("no registrant 99"));
    assert_eq!(reminded.json()[0]["name"], "Harbour");
    assert_eq!(run("outbox cancel 1 99 2 --json").exits(1).json().len(), 2);
}

#[test]
fn a_set_of_music_comes_back_from_its_export_unchanged() {
    let desk = Desk::new();
    let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
    run("init --publisher Example --country FI").exits(0);
    run("block add 979-0-706500").exits(0);
    run("assign --title Duo --form score,score-and-parts --instrument violin").exits(0);
    run("export --format onix3.0 -o music.xml").exits(0);
    assert!(run("import music.xml").exits(0).stderr.contains("3 products, 3 unchanged"));
}

#[test]
fn a_serial_cannot_take_an_issn_out_of_anothers_block() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("registrant add Harbour").exits(0);
    run("registrant add Lantern").exits(0);
    run("block add 0018-7984 --registrant 1").exits(0);
    let serial = "serial add --title Studies --medium print --issn 0018-7984 --registrant";
    assert!(run(&format!("{serial} 2")).exits(1).stderr.contains("another registrant's block"));
    run(&format!("{serial} 1")).exits(0);
    run("verify").exits(0);
}

#[test]
fn a_refusal_names_the_flag_that_answers_it() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("registrant add Harbour").exits(0);
    assert!(run("block grant --to 1").exits(1).stderr.contains("bookland range add"));
    run("range add 978-9979-50..899 --used-through 978-9979-57 --used-through 978-9979-812")
        .exits(0);
    assert!(run("block grant --to 1 --size 1000").exits(0).stdout.starts_with("978-9979-58 "));
    assert!(run("assign --title Tides --form pdf").exits(1).stderr.contains("--registrant ID"));
    run("application submit block --registrant 1").exits(0);
    assert!(run("application approve 1").exits(1).stderr.contains("--waiver REASON"));

    run("backup -o copy").exits(0);
    run("restore copy --registry copy.db").exits(0);
    let resume = "resume 978-9979-50..899 --used-through 978-9979-60 --registry copy.db";
    assert!(run(resume).exits(1).stderr.contains("--unchanged"));
    run(&format!("{resume} --unchanged")).exits(0);
    let granted = run("block grant --to 1 --size 1000 --registry copy.db").exits(0);
    assert!(granted.stdout.starts_with("978-9979-61 "));
}

#[test]
fn a_case_about_an_unreported_number_can_be_closed() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("registrant add Harbour").exits(0);
    run("block add 978-951-8900 --registrant 1").exits(0);
    run("case open 978-951-8900-00-2 error Misprinted").exits(0);
    assert_eq!(
        run("case correct 1 --reason Stickered --json").exits(0).json()[0]["state"],
        "corrected"
    );
}

#[test]
fn a_serials_city_is_told_from_its_applicants() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 1670-4312..1670-4398").exits(0);
    run("application submit issn --name Harbour --city Turku --title Tides --medium print --serial-city Oulu")
        .exits(0);
    run("application approve 1").exits(0);
    assert_eq!(run("registrant show 1 --json").json()[0]["address"]["city"], "Turku");
    assert_eq!(run("serial show 1670-4312 --json").json()[0]["details"]["city"], "Oulu");
    assert_eq!(
        run("serial edit 1670-4312 --city Pori --json").json()[0]["details"]["city"],
        "Pori"
    );
    let media = run("serial medium 1670-4312 online --issn 0018-7984 --json").exits(0).json();
    assert_eq!(media[0]["media"][1]["issn"], "00187984");
}

#[test]
fn an_intermediary_gets_a_block_of_its_own_kind() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-8900..9499").exits(0);
    run("registrant add Converter --kind intermediary").exits(0);
    assert_eq!(run("block grant --to 1 --json").exits(0).json()[0]["kind"], "intermediary");
    run("assign --registrant 1 --title Tides --form epub --publisher Harbour --intermediary Converter").exits(0);
    assert!(
        run("export --format onix3.0").exits(0).stdout.contains("<RecordSourceName>Converter<")
    );
}

#[test]
fn a_fee_is_due_until_it_is_paid_and_owed_metadata_stops_a_further_block() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-95000..95099").exits(0);
    run("policy set --block-fee 25EUR").exits(0);
    run("application submit block --name Harbour").exits(0);
    assert!(run("application approve 1").exits(0).stdout.contains("25 EUR due"));
    assert_eq!(run("application list --fee-due --json").json().len(), 1);
    run("application paid 1").exits(0);
    assert_eq!(run("application list --fee-due --json").json().len(), 0);
    run("reserve 10 --registrant 1").exits(0);
    run("application submit block --registrant 1").exits(0);
    assert!(run("application approve 2").exits(1).stderr.contains("lack their metadata"));
}

#[test]
fn a_ceased_registrant_gets_nothing_and_is_reported_as_inactive() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-8900..9499").exits(0);
    run("registrant add Harbour").exits(0);
    run("block grant --to 1").exits(0);
    run("registrant status 1 ceased --reason Dissolved").exits(0);
    run("block grant --to 1").exits(1);
    run("assign --registrant 1 --title Tides --form epub").exits(1);
    assert!(run("export --format global-register").stdout.contains("\nI,P,978-951-8900,Harbour,"));
}

#[test]
fn moving_in_takes_a_group_and_counts_what_a_later_file_fills_in() {
    let desk = Desk::new();
    let run = agency(&desk);
    run("range add 978-951-8900..978-951-9499").exits(0);
    desk.write("a.csv", "name,prefix\nHarbour,8901\n");
    assert!(run("move-in a.csv").exits(1).stdout.contains("--group"));
    run("move-in a.csv --group 978-951").exits(0);
    desk.write("b.csv", "name,prefix,city\nHarbour,978-951-8901,Exampleton\n");
    let said = run("move-in b.csv --complete").exits(0).stderr;
    assert!(said.contains("1 registrant, 0 blocks and 0 numbers filled in"), "{said}");
    assert!(said.contains("1 block opened"), "{said}");
}
