use crate::desk::Desk;

#[test]
fn an_agency_grants_a_block_and_reports_it() {
    let desk = Desk::new();
    let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
    run("init --agency Example --country FI").exits(0);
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
    let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
    run("init --agency Example --country FI").exits(0);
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
    assert!(run("import music.xml").exits(0).stderr.contains("3 records, 3 unchanged"));
}

#[test]
fn a_serial_cannot_take_an_issn_out_of_anothers_block() {
    let desk = Desk::new();
    let run = |line: &str| desk.run(&line.split(' ').collect::<Vec<_>>());
    run("init --agency Example --country FI").exits(0);
    run("registrant add Harbour").exits(0);
    run("registrant add Lantern").exits(0);
    run("block add 0018-7984 --registrant 1").exits(0);
    let serial = "serial add --title Studies --medium print --issn 0018-7984 --registrant";
    assert!(run(&format!("{serial} 2")).exits(1).stderr.contains("another registrant's block"));
    run(&format!("{serial} 1")).exits(0);
    run("verify").exits(0);
}
