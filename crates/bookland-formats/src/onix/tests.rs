use super::{Part, Reader, Release};
use crate::input::Input;
use crate::{ErrorKind, limits};

fn input(bytes: impl AsRef<[u8]>) -> Input {
    Input::from_bytes("sample", bytes.as_ref().to_vec()).unwrap()
}

/// Each product's title, or `broken N`.
fn titles(feed: impl AsRef<[u8]>) -> Vec<String> {
    let mut reader = Reader::new(input(feed));
    let mut titles = Vec::new();
    while let Some(part) = reader.next_part().unwrap() {
        match part {
            Part::Product(product) => {
                titles.push(product.element.text_of("TitleText").unwrap_or_default().into());
            }
            Part::Broken(broken) => titles.push(format!("broken {}", broken.number)),
            Part::Header(_) => {}
        }
    }
    titles
}

fn feed(prologue: &str, title: &[u8]) -> Vec<u8> {
    let (open, close) =
        ("<ONIXMessage><Product><TitleText>", "</TitleText></Product></ONIXMessage>");
    [prologue.as_bytes(), open.as_bytes(), title, close.as_bytes()].concat()
}

#[test]
fn text_survives_what_a_strict_parser_stops_at() {
    for (written, meant) in [
        (&b"Caf&eacute; &amp; bar&#x21;"[..], "Café & bar!"),
        (b"R & D; x < y, 3<4 & so on", "R & D; x < y, 3<4 & so on"),
        (b"if a <b then c", "if a <b then c"),
        (b"mail <me@example.org>", "mail <me@example.org>"),
        (b"one\x10 two\x0bthree", "one two\nthree"),
        (b"<p>one<p>two<br>three</i>", "onetwothree"),
        (b"<a title='x > y'>link</a>", "link"),
        (b"<![CDATA[<b>&amp;</b>]]> <!-- </Product> -->end", "<b>&amp;</b> end"),
        (b"it&#146;s &own;", "it’s &own;"),
    ] {
        assert_eq!(titles(feed("", written)), [meant]);
    }
}

#[test]
fn html_line_breaks_do_not_nest_in_any_case() {
    let lines = "a<Br><HR><IMG src=x>".repeat(limits::NESTING);
    assert_eq!(titles(feed("", lines.as_bytes())), ["a".repeat(limits::NESTING)]);
}

#[test]
fn the_bytes_outweigh_the_declaration() {
    let declaring = |label| format!("<?xml version='1.0' encoding='{label}'?>");
    for (label, written, meant) in [
        ("ISO-8859-2", &b"\xb3\xf3d\xbc"[..], "łódź"),
        ("ISO-8859-1", "Łódź".as_bytes(), "Łódź"),
        ("UTF-8", b"The caf\xe9 isn\x92t open", "The café isn’t open"),
        ("UTF-16", "Łódź".as_bytes(), "Łódź"),
        ("nonsense", b"plain", "plain"),
    ] {
        assert_eq!(titles(feed(&declaring(label), written)), [meant], "{label}");
    }
    let text = String::from_utf8(feed(&declaring("ISO-8859-1"), "Łódź".as_bytes())).unwrap();
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(titles(utf16), ["Łódź"]);
}

#[test]
fn a_legacy_encoding_may_first_show_far_into_the_file() {
    let product =
        |title: &[u8]| [b"<Product><TitleText>", title, b"</TitleText></Product>"].concat();
    let russian = encoding_rs::WINDOWS_1251.encode("Война и мир, том первый").0;
    let feed = [b"<ONIXMessage>".to_vec(), product(&[b'a'; 600_000]), product(&russian)].concat();
    assert_eq!(titles(feed)[1], "Война и мир, том первый");
}

#[test]
fn declared_entities_are_never_expanded() {
    let doctype = r#"<!DOCTYPE ONIXMessage SYSTEM "missing.dtd" [
        <!-- don't --> <!ENTITY a "<Product>]>"> <!ENTITY b SYSTEM "secret.txt"> ]>"#;
    assert_eq!(titles(feed(doctype, b"&a;&b;")), ["&a;&b;"]);
}

#[test]
fn short_tags_and_prefixes_give_reference_names() {
    let feed = r#"<o:ONIXmessage release="3.1" xmlns:o="x"><o:header/>
        <o:product><o:descriptivedetail><o:b012 o:datestamp="2026">BC</o:b012></o:descriptivedetail>
        </o:product></o:ONIXmessage>"#;
    let mut reader = Reader::new(input(feed));
    assert!(matches!(reader.next_part().unwrap(), Some(Part::Header(_))));
    let Some(Part::Product(product)) = reader.next_part().unwrap() else { panic!() };
    assert_eq!((product.number, product.release), (1, Release::V3_1));
    let form = product.element.child("DescriptiveDetail").unwrap().child("ProductForm").unwrap();
    assert_eq!((&*form.text(), &*form.attribute("datestamp").unwrap()), ("BC", "2026"));
    assert!(reader.next_part().unwrap().is_none());
}

#[test]
fn a_broken_product_costs_no_other() {
    let whole = |title| format!("<Product><TitleText>{title}</TitleText></Product>");
    let (a, b) = (whole("a"), whole("b"));
    for (products, expected) in [
        (format!("{a}<Product><TitleText>x{b}</ONIXMessage>"), ["a", "broken 2", "b"]),
        (format!("{a}{b}<Product><Title"), ["a", "b", "broken 3"]),
        (format!("<Header>{a}{b}{a}</ONIXMessage>"), ["a", "b", "a"]),
        (
            format!(
                "{a}<Product><X><![CDATA[cut</X></Product>{}</ONIXMessage>",
                whole("<![CDATA[c]]>")
            ),
            ["a", "", "c"],
        ),
        (
            format!(
                "{a}<Product><X><![CDATA[cut</X><X><![CDATA[cut</X></Product>{}</ONIXMessage>",
                whole("<![CDATA[[c]]]>")
            ),
            ["a", "", "[c]"],
        ),
        (format!("{a}<Product><X><![CDATA[cut</X></Product>{b}</ONIXMessage>"), ["a", "", "b"]),
        (format!("{a}{b}<Product><X><![CDATA[cut"), ["a", "b", "broken 3"]),
        (format!("{a}{b}"), ["a", "b", "broken 3"]),
        (
            format!("{a}{b}</ONIXMessage><?xml version='1.0'?><ONIXMessage>{a}</ONIXMessage>"),
            ["a", "b", "a"],
        ),
    ] {
        assert_eq!(titles(format!("<ONIXMessage>{products}")), expected, "{products}");
    }
}

#[test]
fn products_are_whole_wherever_the_buffer_ends() {
    let product = "<Product><!--c--><TitleText a='>'><![CDATA[é]]>&amp;</TitleText></Product>";
    for shift in (0..product.len()).step_by(5) {
        let gap = " ".repeat(256 * 1024 - 13 - shift);
        assert_eq!(titles(format!("<ONIXMessage>{gap}{product}</ONIXMessage>")), ["é&"]);
    }
}

#[test]
fn limits_are_refused_with_their_place() {
    let deep = feed("\n", "<b>".repeat(limits::NESTING).as_bytes());
    let long = feed("", &vec![b'a'; limits::RECORD_BYTES]);
    let many = feed("", "<b/>".repeat(limits::ELEMENTS).as_bytes());
    for (feed, place) in [(deep, "line 2"), (long, "byte 0"), (many, "line 1")] {
        let error = Reader::new(input(feed)).next_part().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().starts_with(&format!("sample: {place}: ")), "{error}");
    }
}
