//! An agency that asks for documents, charges and erases, at the command line.

use crate::desk::Desk;

#[test]
fn an_application_goes_from_its_documents_through_an_invoice_to_erasure() {
    let desk = Desk::new();
    let run = |line: &str, status| {
        let words = shlex::split(line).unwrap();
        let run = desk.run(&words.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(run.status, status, "{line}: {}", run.stderr);
        run.stdout + &run.stderr
    };
    desk.write("scan.pdf", "%PDF-1.4 a passport");
    desk.write("notice.txt", b"Se guardar\xe1 lo que env\xede.\r\n");
    for line in [
        "init --agency Example --country ES",
        "range add 978-84",
        "block grant --shared --size 1000",
        "requirement add identity --document Passport",
        "fees price isbn 1 '45 EUR'",
        "fees set --tax 21 --pay-first yes",
        "application submit numbers --name Ann --email ann@example.org --notices-in Spanish --title Tides --form epub --language spa --date 2027",
        "application submit block --name Bo",
        "application amend 1 --add-form hardback --embargo yes",
    ] {
        run(line, 0);
    }
    assert!(run("privacy set --notice notice.txt", 0).contains("guardará"));
    assert!(run("application amend 2 --add-form hardback", 2).contains("is for a block"));
    run("application attach 1 identity notice.txt", 1);
    run("application attach 1 identity scan.pdf", 0);
    run("application document 1 1 -o copy.pdf", 0);
    assert_eq!(desk.read("copy.pdf"), desk.read("scan.pdf"));
    let said = run("application approve 2 1", 1);
    assert!(said.contains("--waiver") && said.contains("108.90 EUR due (invoice 1)"), "{said}");
    assert!(run("outbox list", 0).contains("Factura 1"));
    assert!(run("invoice paid 1", 0).contains("(Hardback)"));

    let export = || {
        run("registrant export 1 -o all.json", 0);
        desk.read("all.json")
    };
    assert!(run("registrant erase 1 --reason Asked", 1).contains("would be erased"));
    assert!(export().contains("ann@example.org"));
    assert!(run("registrant erase 1 --reason Asked --yes", 0).contains("backups"));
    assert!(!export().contains("ann@example.org") && export().contains("Tides"));
    run("verify", 0);
}
