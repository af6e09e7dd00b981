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
