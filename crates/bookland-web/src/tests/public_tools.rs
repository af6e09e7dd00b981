//! Checking, mending, barcodes and advice.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bookland_registry::RegistryKind;

use super::{Call, Site};
use crate::Options;

const STOCK: &str = "title,isbn\nA,439023483\nB,978-0-571-08989-5\nC,<b>9780571089894\n";
const MENDED: &str = "title,isbn\nA,0439023483\nB,978-0-571-08989-5\nC,<b>9780571089894\n";

#[test]
fn a_number_is_explained() {
    let site = Site::publisher();
    let check = |value| site.visitor().send(Call::new("GET /check").query("value", value)).is(200);
    check("0-571-08989-5").has("ISBN 978-0-571-08989-5").has("Valid").has("English language");
    check("978-0-571-08989-4").has("Invalid").has("Perhaps you meant");
    check("1670-4312; 979-0-2306-7118-7").has("ISSN 1670-4312").has("ISMN 979-0-2306-7118-7");
    check("<script>").has("&lt;script&gt;");
}

#[test]
fn the_apis_finding_is_the_commands() {
    let site = Site::publisher();
    for value in ["0-571-08989-5 (pbk)", "978-0-571-08989-4", "9780571089895 90000", "nonsense"] {
        let answer =
            site.visitor().send(Call::new("GET /api/v1/check").query("value", value)).json();
        let finding = serde_json::json!(bookland_id::diagnose(value));
        assert!(finding.as_object().unwrap().iter().all(|(name, member)| answer[name] == *member));
    }
    let answer = site.visitor().get("/api/v1/check?value=9780571089895").json();
    assert_eq!(answer["parts"]["registrant"], "571");
    assert_eq!(answer["forms"]["isbn10"], "0571089895");
}

#[test]
fn a_file_gives_its_report_and_comes_back_mended() {
    let site = Site::publisher();
    let send = |line| site.visitor().send(Call::new(line).file("C:\\x\\stock.csv", STOCK)).is(200);
    let report = send("POST /check/file").has("Leading zeros lost").has("Row 4").lacks("<b>");
    let linked = report.between("download=\"stock-mended.csv\" href=\"", "\"");
    assert_eq!(STANDARD.decode(linked.split_once(',').unwrap().1).unwrap(), MENDED.as_bytes());
    assert_eq!(send("POST /check/file?output=mended").text, MENDED);
    assert!(send("POST /check/file?output=report").bytes.starts_with(b"PK"));
    let fixed = send("POST /api/v1/fix");
    assert_eq!((fixed.text.as_str(), fixed.header("bookland-problems")), (MENDED, "1"));
    assert_eq!(send("POST /api/v1/check").has("\"repairable\"").text.lines().count(), 3);
}

#[test]
fn a_bad_upload_is_refused_beside_its_field() {
    let options = Options { max_public_upload: 1_000_000, ..Options::default() };
    let site = Site::new(RegistryKind::Publisher, options);
    let send = |name, content: &[u8]| {
        site.visitor().send(Call::new("POST /check/file").file(name, content))
    };
    send("", b"").is(422).faults("file", "Choose a file");
    send("a.xlsx", b"PK\x03\x04 cut short").is(422).faults("file", "a.xlsx");
    send("a.csv", &[b'1'; 1_000_001]).is(413).faults("file", "larger than 1 MB");
    send("a.csv", &[b'1'; 6_000_000]).is(413).faults("file", "larger than 1 MB");
}

#[test]
fn a_visitors_uploads_are_limited() {
    let site = Site::publisher();
    let send = || site.visitor().send(Call::new("POST /api/v1/fix").file("a.csv", STOCK));
    let served = (0..40).take_while(|_| send().status == 200).count();
    assert_eq!(served, 30);
    assert_eq!(send().is(429).header("retry-after"), "900");
}

#[test]
fn a_barcode_that_cannot_be_drawn_says_why() {
    let site = Site::publisher();
    let page = |query| site.visitor().get(&format!("/barcode?value=9780571089895&{query}"));
    page("price=19.95USD").has("price=19.95USD&amp;format=pdf");
    page("addon=123").faults("addon", "").lacks("format=pdf");
    page("scale=large").faults("scale", "Write a number");
    site.visitor().get("/api/v1/barcode?value=9780571089894").is(422).has("\"field\":\"value\"");
}

#[test]
fn the_advisor_asks_until_it_can_advise() {
    let site = Site::publisher();
    site.visitor().get("/advisor?answers=change,subtitle").has("change%2Csubtitle%2Cno");
    site.visitor().get("/advisor?answers=change,subtitle,no").has("Keep the ISBN");
    let step = site.visitor().get("/api/v1/advice?answers=change,subtitle,no").json();
    assert_eq!(step["advice"]["summary"], "Keep the ISBN.");
    site.visitor().get("/api/v1/advice?answers=nonsense").is(422);
}
