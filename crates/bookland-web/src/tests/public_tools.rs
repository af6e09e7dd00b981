//! Checking, mending, barcodes and advice.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bookland_registry::RegistryKind;

use super::{Call, Site};
use crate::Options;

const STOCK: &str = "title,isbn\nA,571089887\nB,978-0-571-08989-5\nC,<b>9780571089894\n";
const MENDED: &str = "title,isbn\nA,0571089887\nB,978-0-571-08989-5\nC,<b>9780571089894\n";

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
fn a_pasted_list_is_read_a_line_at_a_time() {
    let site = Site::publisher();
    let list = "ISBN\r\n439554934\r\n9.78043955493e+12\r\n\r\n9780306406157; 0028-0836\r\n\"<b>\r\n0571089896";
    let page = site.visitor().send(Call::new("GET /check").query("value", list)).is(200);
    let rows: Vec<_> = page.text.split("<tr>").skip(2).collect();
    let expected = [
        ("Line 1", "No value"),
        ("Line 2", "Invalid"),
        ("Line 3", "rounded"),
        ("Line 5", "978-0-306-40615-7"),
        ("Line 5", "0028-0836"),
        ("Line 6", "&lt;b&gt;"),
        ("Line 7", "Invalid"),
    ];
    assert_eq!(rows.len(), expected.len());
    for (row, (line, said)) in rows.iter().zip(expected) {
        assert!(row.contains(line) && row.contains(said), "{row}");
    }
    let table = "Title\tISBN\tISBN13\n1984\t439554934\t9.78043955493e+12";
    let page = site.visitor().send(Call::new("GET /check").query("value", table));
    assert_eq!(page.text.matches(">Repairable</span>").count(), 2);
    page.lacks(">Invalid</span>");
    let joined = Call::new("GET /check").query("value", "439554934 9.78043955493e+12");
    site.visitor().send(joined).lacks("<h2>ISBN 978-4-395-54934-4");
}

#[test]
fn a_short_value_gets_an_address_and_a_long_list_is_answered_at_once() {
    let site = Site::publisher();
    let send = |value: &str| site.visitor().post("/check", &[("value", value)]);
    assert_eq!(send("0306406152").header("location"), "/check?value=0306406152");
    send(&"0306406152\n".repeat(1200)).is(200).has("Line 1000").has("Only the first 1000");
}

#[test]
fn likely_readings_are_counted_and_one_tick_writes_them() {
    let site = Site::publisher();
    let send = |line| site.visitor().send(Call::new(line).file("a.csv", "isbn\n439023483\n"));
    send("POST /check/file")
        .has("One of the invalid values has a likely reading")
        .lacks("a-mended.csv");
    send("POST /check/file?accept=likely").has("One likely reading is written").has("a-mended.csv");
    let fixed = send("POST /api/v1/fix?accept=likely");
    assert_eq!(
        (fixed.text.as_str(), fixed.header("bookland-problems")),
        ("isbn\n0439023483\n", "0")
    );
    assert_eq!(send("POST /api/v1/fix").header("bookland-likely"), "1");
    send("POST /api/v1/fix?accept=all").is(422);
}

#[test]
fn a_page_names_no_flag_or_command() {
    let site = Site::publisher();
    for content in
        ["name,phone\nA,0306406152\n", "%PDF-1.4\n", "{{cite book}}\n", "<html><p>Hello</html>"]
    {
        let page = site.visitor().send(Call::new("POST /check/file").file("a", content)).is(422);
        page.lacks("--column").lacks("`bookland");
    }
}

#[test]
fn a_zipped_file_comes_back_with_its_own_ending() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("lists/stock.tsv", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut zip, STOCK.as_bytes()).unwrap();
    let upload = Call::new("POST /check/file?output=mended")
        .file("Stock.ZIP", zip.finish().unwrap().into_inner());
    let answer = Site::publisher().visitor().send(upload);
    assert!(answer.header("content-disposition").contains("Stock-mended.tsv"));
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
    assert_eq!(step["advice"]["summary"], "No. Keep the ISBN.");
    site.visitor().get("/api/v1/advice?answers=nonsense").is(422);
}

#[test]
fn the_advisor_answers_a_whole_question_and_links_to_where_one_applies() {
    let ask = "q=We+are+renaming+our+magazine";
    let page = Site::agency().visitor().get(&format!("/advisor?{ask}"));
    page.has("Yes. It needs a new ISSN.").has("Standard Serial Number").has("href=\"/apply/issn\"");
    let site = Site::publisher();
    site.visitor().get(&format!("/advisor?{ask}")).has("https://www.issn.org/").lacks("/apply/");
    site.visitor().get("/advisor?q=calendar").has("No. It gets no ISBN.").has("Trade Item Number");
    site.visitor().get("/advisor?q=tomorrow%27s+weather").is(200).has("There is no answer");
    let found = site.visitor().get(&format!("/api/v1/advice/search?{ask}")).json();
    assert_eq!(found["answers"][0]["new_number"], "required");
}

#[test]
fn the_barcode_page_gives_the_commands_warnings_and_only_links_that_work() {
    let site = Site::publisher();
    let page = |query: &str| site.visitor().get(&format!("/barcode?value={query}")).is(200);
    page("9780000000002").has("It is drawn, but").has("Download PDF");
    page("9780571242320").lacks("It is drawn, but").has("Download PNG");
    page("0018-7984").has("add-on");
    let tight = "9780571242320&price=19.95USD&preset=ingramspark&dpi=300";
    page(tight).has("Download PDF").has("PNG: ").lacks("Download PNG");
}

#[test]
fn files_are_matched_annotated_and_tidied_on_the_page_and_in_the_api() {
    let site = Site::publisher();
    let send = |call: Call| site.visitor().send(call);
    let both = |line| {
        Call::new(line).part("right", "b.txt", "9780306406157\n0571089895\n").part(
            "left",
            "a.csv",
            "title,isbn\n<b>,0306406152\n",
        )
    };
    send(both("POST /check/match"))
        .has("Only right (1)")
        .has("978-0-571-08989-5")
        .has("&lt;b&gt;")
        .has("match.xlsx");
    let lines = send(both("POST /api/v1/match?only=right"));
    assert!(lines.header("bookland-both") == "1" && lines.text.lines().count() == 1);
    send(Call::new("POST /check/match").part("left", "a.csv", STOCK)).is(422);
    send(Call::new("POST /api/v1/annotate").file("a.csv", STOCK)).has("Bookland status");
    let marc = "=LDR  00000nam\n=020  \\\\$a0306406153\n";
    send(Call::new("POST /api/v1/fix?tidy=move-invalid").file("a.mrk", marc)).has("$z0306406153");
    let report = "Record,Field,Value,Accept\n1,020$a,0306406153,0-306-40615-2\n";
    send(
        Call::new("POST /check/file?output=mended")
            .part("report", "r.csv", report)
            .file("a.mrk", marc),
    )
    .has("$a0306406152");
}
