//! The trade's fields, terms and files, and feeds that are kept whole.

use serde_json::{Value, json};

use crate::desk::Desk;

const FIRST: &str = "9780571000005";

fn press() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk.run(&["block", "add", "978-0-571"]).exits(0);
    desk
}

fn assign(desk: &Desk, more: &[&str]) {
    let book =
        ["assign", "--title=Tides", "--author=Example, Bo", "--language=eng", "--date=2020-03-01"];
    desk.run(&[&book, more].concat()).exits(0);
}

fn record(desk: &Desk) -> Value {
    desk.run(&["list", FIRST, "--json"]).exits(0).json()[0]["record"].take()
}

/// The export without its layout.
fn onix(desk: &Desk, more: &[&str]) -> String {
    let text = desk.run(&[&["export", "--format=onix3.0"], more].concat()).exits(0).stdout;
    text.lines().map(str::trim).collect()
}

fn feed(notification: &str, blocks: &str) -> String {
    format!(
        "<ONIXMessage release=\"3.0\"><Product><RecordReference>ours.1</RecordReference>\
         <NotificationType>{notification}</NotificationType><ProductIdentifier><ProductIDType>15</ProductIDType>\
         <IDValue>{FIRST}</IDValue></ProductIdentifier>{blocks}</Product></ONIXMessage>"
    )
}

const DESCRIBED: &str = "<DescriptiveDetail><ProductComposition>00</ProductComposition><ProductForm>BC</ProductForm>\
    <TitleDetail><TitleType>01</TitleType><TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>Tides</TitleText>\
    </TitleElement></TitleDetail><Illustrated>02</Illustrated></DescriptiveDetail>";
const PRIZE: &str =
    "<CollateralDetail><Prize><PrizeName>The Lantern</PrizeName></Prize></CollateralDetail>";

fn supply(amount: &str) -> String {
    format!(
        "<ProductSupply><SupplyDetail><Supplier><SupplierRole>01</SupplierRole><SupplierName>Depot</SupplierName></Supplier>\
         <ProductAvailability>21</ProductAvailability><PackQuantity>24</PackQuantity><Price><PriceType>02</PriceType>\
         <Discount><DiscountPercent>45</DiscountPercent></Discount><PriceAmount>{amount}</PriceAmount><CurrencyCode>GBP</CurrencyCode>\
         <Territory><CountriesIncluded>GB</CountriesIncluded></Territory></Price></SupplyDetail></ProductSupply>"
    )
}

#[test]
fn a_feed_keeps_what_no_field_holds_through_an_edit_and_a_block_update() {
    let desk = press();
    desk.pipe(&["import", "-"], feed("03", &format!("{DESCRIBED}{PRIZE}{}", supply("9.99"))))
        .exits(0);
    desk.run(&["trade", "--currency=GBP"]).exits(0);
    desk.run(&["edit", FIRST, "--price=12.50", "--subtitle=A Life"]).exits(0);
    let sent = onix(&desk, &[]);
    for part in
        ["<RecordReference>ours.1<", "<Illustrated>02<", PRIZE, &supply("12.50"), ">A Life<"]
    {
        assert!(sent.contains(part), "{part} is not in {sent}");
    }

    desk.pipe(&["import", "-"], feed("04", &supply("14.00").replace(">24<", ">36<"))).exits(0);
    let sent = onix(&desk, &[]);
    for part in [PRIZE, ">A Life<", "<PackQuantity>36<", "<PriceAmount>14.00<"] {
        assert!(sent.contains(part), "{part} is not in {sent}");
    }
}

#[test]
fn a_senders_slip_costs_only_itself_and_is_named() {
    let desk = press();
    let sloppy = DESCRIBED.replace("<TitleType>01</TitleType>", "<Mood>calm</Mood>");
    desk.pipe(&["import", "-"], feed("03", &sloppy)).exits(0);
    let run = desk.run(&["export", "--format=onix3.0"]).exits(0);
    assert!(run.stderr.contains("left out: Mood]"), "{}", run.stderr);
    assert!(run.stdout.contains(">Tides<") && run.stdout.contains("<Illustrated>02<"));
}

#[test]
fn a_record_from_onix_2_is_not_whole_until_its_onix_3_comes() {
    let desk = press();
    let old = "<ONIXMessage><Product><ISBN>0571000002</ISBN><DistinctiveTitle>Tides</DistinctiveTitle>\
        <Prize><PrizeName>The Lantern</PrizeName></Prize></Product></ONIXMessage>";
    assert!(desk.pipe(&["import", "-"], old).exits(0).stderr.contains("left out: Prize (1)"));
    let warnings = || desk.run(&["export", "--format=onix3.0"]).exits(0).stderr;
    assert!(warnings().contains("may not be whole: 1, such as 978-0-571-00000-5"));
    desk.pipe(&["import", "-"], feed("03", DESCRIBED)).exits(0);
    assert!(!warnings().contains("whole"));
}

#[test]
fn usual_terms_stand_in_until_a_record_has_its_own() {
    let desk = press();
    let bare = ["assign", "--title=Tides", "--form=paperback", "--price=9.99"];
    assert!(desk.run(&bare).exits(1).stderr.contains("has no currency"));
    desk.run(&["trade", "--supplier=Depot", "--territory=GB IE", "--currency=GBP"]).exits(0);
    desk.run(&bare).exits(0);
    assert_eq!(record(&desk)["product"]["prices"], json!([{"amount": "9.99", "currency": "GBP"}]));
    let sent = onix(&desk, &[]);
    assert!(sent.contains("<SupplierName>Depot<") && sent.contains("<CountriesIncluded>GB IE<"));

    // Its own export must not fix the terms in the record.
    desk.pipe(&["import", "-"], sent).exits(0);
    desk.run(&["trade", "--supplier=Another Depot"]).exits(0);
    assert!(onix(&desk, &[]).contains("<SupplierName>Another Depot<"));
    desk.run(&["edit", FIRST, "--supplier=The Author"]).exits(0);
    assert!(onix(&desk, &[]).contains("<SupplierName>The Author<"));
}

#[test]
fn a_published_book_takes_trade_data_until_it_is_ready() {
    let desk = press();
    assign(&desk, &["--form=paperback,pdf"]);
    let ready = |status| desk.run(&["ready", "--for=oapen", "--json"]).exits(status).json();
    let [pdf] = &ready(1)[..] else { panic!("only the PDF is for OAPEN") };
    assert_eq!(pdf["missing"], json!(["thema", "licence", "file-url"]));
    let number = pdf["id"].as_str().unwrap();
    let wanted =
        ["--subject=thema:NHTM", "--licence=CC BY 4.0", "--file-url=https://example.org/t.pdf"];
    desk.run(&[&["edit", number][..], &wanted].concat()).exits(0);
    assert_eq!(ready(0)[0]["ready"], true);
    assert_eq!(onix(&desk, &["--for=oapen"]).matches("<Product>").count(), 1);
    assert!(desk.run(&["edit", number, "--subject=bisac:HIS27"]).exits(2).stderr.contains("HIS27"));
    assert!(
        desk.run(&["export", "--for=oapen", "--format=csv"]).exits(1).stderr.contains("takes ONIX")
    );
}

#[test]
fn crossref_and_kbart_have_one_entry_for_a_title() {
    let desk = press();
    assign(&desk, &["--form=hardback,pdf,epub"]);
    assert!(
        desk.run(&["export", "--format=crossref"])
            .exits(1)
            .stderr
            .contains("1 left out with no DOI")
    );
    desk.run(&["edit", FIRST, "--doi=https://doi.org/10.5555/t", "--url=https://example.org/t"])
        .exits(0);
    let deposit = desk.run(&["export", "--format=crossref"]).exits(0).stdout;
    assert_eq!((deposit.matches("<book ").count(), deposit.matches("<isbn ").count()), (1, 3));
    assert!(deposit.contains("<surname>Example<") && deposit.contains("<doi>10.5555/t<"));
    let list = desk.run(&["export", "--format=kbart"]).exits(0).stdout;
    let rows: Vec<Vec<_>> = list.lines().map(|row| row.split('\t').collect()).collect();
    assert_eq!((rows.len(), rows[1].len()), (2, 25));
    assert_eq!(rows[1][..3], ["Tides", FIRST, "9780571000012"]);
}

#[test]
fn marc_has_the_blurb_the_link_and_the_filing_of_title_and_name() {
    let desk = press();
    let book = [
        "assign",
        "--title=Den gamla staden",
        "--article=Den",
        "--author=Example, Bo",
        "--form=large-print",
    ];
    desk.run(&[&book[..], &["--blurb=A town.", "--url=https://example.org/t"]].concat()).exits(0);
    let marc: String =
        desk.run(&["export", "--format=marcxml"]).exits(0).stdout.lines().map(str::trim).collect();
    for part in [
        r#"tag="245" ind1="1" ind2="4""#,
        r#"tag="100" ind1="1" ind2=" "><subfield code="a">Example, Bo<"#,
        r#"tag="040" ind1=" " ind2=" "><subfield code="a">Example Press<"#,
        r#"tag="520" ind1=" " ind2=" "><subfield code="a">A town.<"#,
        r#"code="u">https://example.org/t<"#,
        r#"code="n">large print<"#,
    ] {
        assert!(marc.contains(part), "{part} is not in {marc}");
    }
}

#[test]
fn a_barcode_takes_the_records_price_only_if_there_is_one_to_take() {
    let desk = press();
    assign(
        &desk,
        &["--form=paperback", "--price=19.95 USD", "--price=14.99 GBP", "--price=18 EUR"],
    );
    let draw = |more: &[&str]| {
        desk.run(&[&["barcode", FIRST, "--price=record", "-o=x.svg"], more].concat())
    };
    assert!(draw(&[]).exits(1).stderr.contains("several prices (19.95USD, 14.99GBP)"));
    assert!(draw(&["--currency=USD"]).exits(0).stderr.contains("add-on 51995"));
    assert!(draw(&["--currency=CAD"]).exits(1).stderr.contains("no retail price in CAD"));
}

#[test]
fn choices_for_a_list_are_saved_and_used_again() {
    let desk = press();
    desk.write(
        "list.csv",
        format!("Code,Called,Format,Out,Cost\n{FIRST},Tides,Softie,45378,9.5\n,Total,,,9.5\n"),
    );
    let choices = [
        "--map=title=Called",
        "--map=date=Out",
        "--map=price=Cost",
        "--value=form:softie=paperback",
    ];
    let defaults =
        ["--default=language=Finnish", "--default=currency=EUR", "--save-profile=ours.json"];
    let preview = desk
        .run(&[&["import", "list.csv", "--dry-run"][..], &choices, &defaults].concat())
        .exits(0);
    assert!(preview.stderr.contains("column B, \"Called\": Title"), "{}", preview.stderr);
    desk.run(&["import", "list.csv", "--profile=ours.json", "--default=language=swe"]).exits(0);
    let record = record(&desk);
    assert_eq!(record["title"], json!({"title": "Tides", "languages": ["swe"]}));
    let prices = json!([{"amount": "9.50", "currency": "EUR"}]);
    assert_eq!(
        record["product"],
        json!({"form": "paperback", "date": "2024-03-27", "prices": prices})
    );
}

fn prices(desk: &Desk) -> Vec<String> {
    let text = |it: &Value| {
        serde_json::from_value::<bookland_record::Price>(it.clone()).expect("a price").to_string()
    };
    record(desk)["product"]["prices"].as_array().into_iter().flatten().map(text).collect()
}

#[test]
fn a_list_changes_a_sum_and_leaves_its_terms() {
    let desk = press();
    let held =
        ["--price=10.70 EUR in DE, fixed, tax 7%", "--price=11 EUR in AT, fixed", "--price=9 GBP"];
    assign(&desk, &[&["--form=paperback"], &held[..]].concat());
    let import = |headings: &str, cells: &str| {
        desk.pipe(&["import", "-"], format!("ISBN;Title;{headings}\n{FIRST};Tides;{cells}\n"))
            .exits(0)
            .stderr
    };
    assert!(import("Price (EUR)", "10,70").contains("1 unchanged"));
    import("Preis (D);Preis (A)", "12,00;12,40");
    assert_eq!(
        prices(&desk),
        ["12.00 EUR in DE, fixed, tax 7%", "12.40 EUR in AT, fixed", "9 GBP"]
    );
    assert!(import("Price;Currency", "£8;USD").contains("says that it is in USD"));
    assert!(import("UK List;Price (GBP)", "9;8").contains("has the price 9 GBP already"));
    assert_eq!(prices(&desk)[2], "9 GBP");
}

#[test]
fn the_usual_currency_is_not_given_to_a_column_that_shows_another() {
    let desk = press();
    desk.run(&["trade", "--currency=GBP"]).exits(0);
    let list = format!("ISBN;Title;Price\n{FIRST};Tides;9,99\n9780571000012;Sands;24,00 €\n");
    assert!(desk.pipe(&["import", "-"], list).exits(0).stderr.contains("it has no currency"));
    assert_eq!(prices(&desk), [""; 0]);
}

#[test]
fn an_edit_leaves_a_feed_no_contradiction_and_costs_it_no_restriction() {
    let desk = press();
    let restriction =
        "<SalesRestriction><SalesRestrictionType>09</SalesRestrictionType></SalesRestriction>";
    let publishing = format!(
        "<PublishingDetail><PublishingStatus>02</PublishingStatus><SalesRights><SalesRightsType>01</SalesRightsType>\
         <Territory><CountriesIncluded>GB</CountriesIncluded></Territory>{restriction}</SalesRights>\
         <ROWSalesRightsType>03</ROWSalesRightsType></PublishingDetail>"
    );
    let market = "<Market><Territory><CountriesIncluded>GB</CountriesIncluded></Territory></Market><SupplyDetail>";
    let awaited = "10</ProductAvailability><SupplyDate><SupplyDateRole>08</SupplyDateRole><Date>29990101</Date></SupplyDate>";
    let supply = supply("9.99")
        .replace("<SupplyDetail>", market)
        .replace("21</ProductAvailability>", awaited);
    desk.pipe(&["import", "-"], feed("02", &format!("{DESCRIBED}{publishing}{supply}"))).exits(0);

    let warned = desk.run(&["edit", FIRST, "--price=22 CAD in CA"]).exits(0).stderr;
    assert!(warned.contains("a price in CA, where its sales rights"), "{warned}");
    desk.run(&["edit", FIRST, "--territory=GB CA"]).exits(0);
    let sent = onix(&desk, &[]);
    for part in
        [restriction, "<ROWSalesRightsType>03<", "<Market><Territory><CountriesIncluded>CA<"]
    {
        assert!(sent.contains(part), "{part} is not in {sent}");
    }
    desk.run(&["edit", FIRST, "--status=cancelled"]).exits(0);
    let sent = onix(&desk, &[]);
    assert_eq!(
        (sent.matches(">01</ProductAvailability>").count(), sent.contains("<SupplyDate>")),
        (2, false)
    );
}

#[test]
fn a_form_that_its_title_overrules_is_told_so() {
    let desk = press();
    let list = format!(
        "ISBN,Title,Author,Form,Blurb\n{FIRST},Tides,Bo Example,pb,One.\n9780571000012,Tides,Bo Example,epub,Two.\n"
    );
    assert!(
        desk.pipe(&["import", "-"], list)
            .exits(0)
            .stderr
            .contains("row 3: “Tides” has other forms")
    );
    let sent = desk.run(&["export", "--for=jstor"]).exits(1);
    assert!(
        sent.stdout.contains("<NoProduct/>")
            && sent.stderr.contains("no form that the recipient takes")
    );
}

#[test]
fn a_byline_is_parted_into_its_people() {
    for (cell, people) in [
        (
            "Smith, J., Jones, K. & Brown, L. (eds.)",
            "editor J. Smith|editor K. Jones|editor L. Brown",
        ),
        ("Ann Example, translated by Bo Sample", "author Ann Example|translator Bo Sample"),
        ("Edited by Ann Example and Bo Sample", "editor Ann Example|editor Bo Sample"),
        ("Ann Example with Bo Sample", "author Ann Example|author Bo Sample"),
        ("Ann Example et al.", "author Ann Example"),
        ("Ann Example, Bo Sample (eds.)", "editor Ann Example|editor Bo Sample"),
        ("王小明；李小華", "author 王小明|author 李小華"),
    ] {
        let desk = press();
        desk.pipe(&["import", "-"], format!("ISBN,Title,Author\n{FIRST},Tides,\"{cell}\"\n"))
            .exits(0);
        let named = |it: &Value| format!("{} {}", it["role"], it["name"]).replace('"', "");
        let found: Vec<_> =
            record(&desk)["title"]["contributors"].as_array().unwrap().iter().map(named).collect();
        assert_eq!(found.join("|"), people);
    }
    let crowd = format!("ISBN,Title,Author\n{FIRST},Tides,\"Schmidt, Ute, Meier, Kai\"\n");
    assert!(press().pipe(&["import", "-"], crowd).exits(0).stderr.contains("taken as one name"));
}
