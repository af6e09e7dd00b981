//! The pages for import and export.

use bookland_registry::Scope;

use super::Call;
use super::catalogue::press;

#[test]
fn an_import_is_previewed_before_anything_changes() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    let sheet = "ISBN,Title\n978-0-571-24231-3,Kept\n978-0-571-24231-4,Mistyped\n";
    let preview =
        browser.send(Call::new("POST /import").file("old.csv", sheet)).is(200).has("Rejected");
    browser.get("/numbers").lacks("Kept");
    let ticket = preview.between("name=\"ticket\" value=\"", "\"");
    browser.post("/import/confirm", &[("ticket", ticket), ("step", "report")]).has(",3,rejected,");
    browser.post("/import/confirm", &[("ticket", ticket), ("step", "import")]).is(200);
    browser.get("/numbers?view=incomplete").has("Kept").lacks("Mistyped");
    let export = [("format", "onix3.0"), ("anyway", "true")];
    browser.post("/export", &export).has("<IDValue>9780571242313</IDValue>");
}

#[test]
fn a_preview_counts_outside_numbers_and_survives_a_refused_option() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    let sheet = "isbn,title\n9780571089895,Ours\n9780140449136,Theirs\n";
    let preview = browser.send(Call::new("POST /import").file("a.csv", sheet));
    let preview = preview.has("One number is from none of the blocks");
    let ticket = preview.between("name=\"ticket\" value=\"", "\"");
    let again = browser.post("/import/confirm", &[("ticket", ticket), ("map", "nonsense")]);
    again.is(422).has(ticket).has("nonsense</textarea>");
}

#[test]
fn an_export_that_is_empty_or_falls_short_says_so_first() {
    let (site, person) = press();
    let (browser, program) = (site.signed_in(&person), site.with_token(&person, Scope::Write));
    let export = || browser.post("/export", &[("format", "registration")]).is(200);
    export().has("has no records").lacks("<ONIXMessage");
    let sheet = "ISBN,Title\n978-0-571-24231-3,Bare\n";
    program.send(Call::new("POST /api/v1/imports").file("a.csv", sheet)).is(200);
    export().has("under the minimum").has("Bare").has("Download anyway").lacks("<ONIXMessage");
    let file = program.get("/api/v1/exports?format=registration");
    assert!(file.header("bookland-summary").contains("\"incomplete\":1"));
}

#[test]
fn a_late_rows_warning_is_shown_and_the_report_outlasts_the_import() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    let row = |n| format!("Book {n},paperback,{}\n", if n == 70 { "thick" } else { "100" });
    let sheet = format!("Title,Form,Pages\n{}", (1..=70).map(row).collect::<String>());
    let assign = ("assign", "true");
    let preview = browser.send(Call::new("POST /import").form(&[assign]).file("a.csv", sheet));
    let preview = preview.has("thick");
    let step = |page: &super::Answer, step| {
        let ticket = page.between("name=\"ticket\" value=\"", "\"");
        browser.post("/import/confirm", &[("ticket", ticket), ("step", step), assign])
    };
    let done = step(&preview, "import").has("thick");
    assert_eq!(step(&done, "kept-report").text.matches(",assigned,").count(), 70);
}
