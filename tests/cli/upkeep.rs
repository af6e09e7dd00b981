use crate::catalogue::press;

const NEXT: [&str; 6] = ["assign", "--title", "Next", "--form", "pdf", "--json"];

#[test]
fn a_restored_registry_waits_until_it_is_resumed() {
    let desk = press();
    desk.run(&["backup", "-o", "monday.backup"]).exits(0);
    let lost = desk.run(&NEXT).exits(0).json().remove(0);
    assert!(desk.run(&["restore", "monday.backup"]).exits(1).stderr.contains("--replace"));

    let copy = |args: &[&str]| desk.run(&[args, &["--registry", "copy.db"]].concat());
    copy(&["restore", "monday.backup"]).exits(0);
    assert!(copy(&NEXT).exits(1).stderr.contains("bookland resume"));
    assert!(copy(&["resume"]).exits(1).stdout.contains("978-0-571"));
    copy(&["resume", "978-0-571", "--used-through", lost["display"].as_str().unwrap()]).exits(0);
    assert_eq!(copy(&NEXT).exits(0).json()[0]["display"], "978-0-571-24233-7");
    assert!(copy(&["verify"]).exits(0).stderr.contains("whole"));
}

#[test]
fn a_replaced_registry_is_kept_as_a_backup() {
    let desk = press();
    desk.run(&["backup", "-o", "monday.backup"]).exits(0);
    desk.run(&NEXT).exits(0);
    let told = desk.run(&["restore", "monday.backup", "--replace"]).exits(0).stderr;
    let kept = told.split_whitespace().find(|word| word.contains(".replaced-")).unwrap();
    desk.run(&["restore", kept.trim_end_matches('.'), "--registry", "old.db"]).exits(0);
    assert!(desk.run(&["list", "--registry", "old.db"]).exits(0).stdout.contains("Next"));
}

#[test]
fn no_output_is_written_over_a_registry() {
    let desk = press();
    desk.run(&["backup", "-o", "bookland.db"]).exits(2);
    desk.run(&["barcode", "9780571242320", "--format", "svg", "-o", "bookland.db"]).exits(2);
    desk.run(&["verify"]).exits(0);
}

#[test]
fn verify_reports_a_damaged_file() {
    let desk = press();
    desk.run(&NEXT).exits(0);
    let mut file = std::fs::read(desk.path("bookland.db")).unwrap();
    let at = file.windows(6).position(|bytes| bytes == b"\"Next\"").unwrap();
    file[at + 1] = b'T';
    desk.write("bookland.db", file);
    assert_eq!(desk.run(&["verify", "--json"]).exits(1).json()[0]["code"], "record-differs");
}

#[test]
fn an_address_in_the_wrong_place_keeps_its_password() {
    let desk = press();
    for address in ["postgres://ann:s3cret@localhost/books", "host=localhost password=s3cret"] {
        for command in ["restore", "verify"] {
            let told = desk.run(&[command, address]).exits(2).stderr;
            assert!(told.contains("postgres://localhost") && !told.contains("s3cret"), "{told}");
        }
    }
}
