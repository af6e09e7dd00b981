use std::io::{Cursor, Write};

use bookland_formats::text::{self, Section, Unread};

use crate::input;

fn sections(file: impl AsRef<[u8]>) -> (Vec<(Section, String)>, Unread) {
    let mut all: Vec<(Section, String)> = Vec::new();
    let unread = text::read(input(file), &mut |section, piece| {
        match all.last_mut() {
            Some((last, text)) if last == section => text.push_str(piece),
            _ => all.push((section.clone(), piece.into())),
        }
        Ok(())
    });
    (all, unread.unwrap())
}

/// The lines, with every run of spaces and tabs as one space.
fn lines(text: &str) -> Vec<String> {
    text.split('\n').map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A PDF with a page for each content stream. It has no table of offsets, as damaged files do not.
fn pdf(contents: &[&str]) -> String {
    let stream = |keys: &str, data: &str| {
        format!("<<{keys}/Length {}>>stream\n{data}\nendstream", data.len())
    };
    let kids: String = (0..contents.len()).map(|page| format!("{} 0 R ", 5 + 2 * page)).collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!(
            "<</Type/Pages/Kids[{kids}]/MediaBox[0 0 600 800]/Resources<</XObject<</X 4 0 R>>/Font<<\
             /A<</Subtype/Type1/BaseFont/Courier>>\
             /B<</Subtype/Type1/Encoding<</Differences[65/oneoldstyle/two.tf/endash/eacute]>>>>\
             /C<</Subtype/Type0/DescendantFonts[<</W[1[500]2 3 500]>>]/ToUnicode 3 0 R>>\
             /T<</Subtype/Type1/BaseFont/Times-Roman>>\
             /D<</Subtype/Type0/DescendantFonts[<<>>]>>>>>>>>"
        ),
        stream("", "begincmap 1 beginbfrange <0001> <0003> <0037> endbfrange endcmap"),
        stream("/Subtype/Form", "BT /A 10 Tf (form) Tj ET"),
    ];
    for content in contents {
        objects.push(format!("<</Type/Page/Parent 2 0 R/Contents {} 0 R>>", objects.len() + 2));
        objects.push(stream("", content));
    }
    let body: String =
        (1..).zip(objects).map(|(n, each)| format!("{n} 0 obj\n{each}\nendobj\n")).collect();
    format!("%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF")
}

#[test]
fn a_page_keeps_its_lines_and_its_metadata_and_loses_its_code() {
    let page = "<html><meta name='citation_isbn'\n content='1'>\n<script>if (a<b) x('2')\n</SCRIPT>\
                <script type='application/ld+json'>{\"isbn\":3}</script><!-- 4\n -->\
                <td>5</td><td>6<b>7</b>&ndash;8</td>";
    let expected = ["ISBN 1", "", "", "{\"isbn\":3}", "5 67–8"];
    assert_eq!(lines(&sections(page).0[0].1), expected);
}

#[test]
fn long_texts_lose_nothing_between_pieces() {
    let line = "é&eacute;\r\n".repeat(70_000);
    for file in [line.clone(), format!("<html>{line}")] {
        assert!(sections(file).0[0].1.trim_start() == "éé\n".repeat(70_000));
    }
}

#[test]
fn an_epub_is_read_in_its_own_order_and_says_what_it_could_not_read() {
    let package = b"<package><item id='1' href='z.xhtml'/><item id='2' href='a.xhtml'/>\
                    <itemref idref='1'/><itemref idref='2'/></package>";
    let (all, unread) = sections(zipped(&[
        ("mimetype", b"application/epub+zip"),
        ("b/a.xhtml", b"<p>last</p>"),
        ("b/locked.xhtml", &[1; 64]),
        ("b/z.xhtml", b"<p>first</p>"),
        ("b/book.opf", package),
    ]));
    let names = ["b/book.opf", "b/z.xhtml", "b/a.xhtml"].map(|name| Section::Part(name.into()));
    assert_eq!(all.iter().map(|(section, _)| section.clone()).collect::<Vec<_>>(), names);
    assert_eq!(all[1].1.trim(), "first");
    assert_eq!(unread.parts, ["b/locked.xhtml"]);
}

#[test]
fn a_word_document_has_a_line_for_each_paragraph() {
    let body = b"<w:document>\n<w:p><w:r><w:t>97</w:t></w:r><w:r><w:t>8</w:t><w:noBreakHyphen/>\
                 </w:r></w:p><w:p><w:t>two</w:t></w:p></w:document>";
    let file = zipped(&[("[Content_Types].xml", b"<Types/>"), ("word/document.xml", body)]);
    assert_eq!(sections(file).0, [(Section::Whole, "978-\ntwo\n".into())]);
}

#[test]
fn a_notes_mark_and_deleted_digits_do_not_join_a_number() {
    let odt = b"<text:p>0571089895<text:note><text:note-citation>1</text:note-citation>\
                <text:note-body><text:p>note</text:p></text:note-body></text:note></text:p>\
                <text:p>0306406152<office:annotation><dc:date>2026</dc:date></office:annotation></text:p>";
    let file =
        zipped(&[("mimetype", b"application/vnd.oasis.opendocument.text"), ("content.xml", odt)]);
    assert_eq!(lines(&sections(file).0[0].1), ["0571089895 1 note", "0306406152 2026", ""]);

    let docx =
        b"<w:p><w:t>057108989</w:t><w:del><w:delText>4</w:delText></w:del><w:t>5</w:t></w:p>";
    let file = zipped(&[("[Content_Types].xml", b"<Types/>"), ("word/document.xml", docx)]);
    assert_eq!(sections(file).0[0].1, "0571089895\n");
}

#[test]
fn pdf_gaps_become_spaces_and_lines_and_fonts_are_decoded() {
    let (all, unread) = sections(pdf(&[
        "BT /A 10 Tf [(IS) 20 (BN) -400 (9)] TJ (7) Tj 0 -12 Td (next) Tj 200 0 Td (far) Tj ET",
        "BT /B 10 Tf (ABCD) Tj /C 10 Tf <00030001> Tj 32 0 Td <0002> Tj ET 1 0 0 1 0 90 cm /X Do",
        "BT /D 10 Tf <00030001> Tj ET",
    ]));
    assert_eq!(all[0], (Section::Page(1), "ISBN 97\nnext\tfar".into()));
    assert_eq!(all[1], (Section::Page(2), "12–é978\nform".into()));
    assert_eq!(unread.pages, [3]);
}

#[test]
fn a_pdf_with_nothing_left_is_refused() {
    let error = text::read(input("%PDF-1.7\n1 0 obj"), &mut |_, _| Ok(())).unwrap_err();
    assert_eq!(error.to_string(), "sample: the PDF is damaged or cut off; get it again");
}

fn pages(contents: &[&str]) -> Vec<String> {
    sections(pdf(contents)).0.into_iter().map(|(_, text)| text).collect()
}

#[test]
fn pdf_spacing_is_judged_glyph_by_glyph() {
    let spaced = |text: &str| text.chars().map(|c| format!("({c}) -250 ")).collect::<String>();
    let cases = [
        (format!("/A 10 Tf [{} -400 {}] TJ", spaced("ISBN"), spaced("978-0")), "ISBN 978-0"),
        (format!("/A 10 Tf [{}] TJ", spaced("54321")), "5 4 3 2 1"),
        ("/A 10 Tf 3 Tc (ISBN 978) Tj".into(), "ISBN 978"),
        ("/A 10 Tf (97) Tj 40 Tc (81) Tj".into(), "978\t1"),
        ("/T 10 Tf (0-571-08989-5) Tj 63 0 Td (2004) Tj".into(), "0-571-08989-5 2004"),
        ("/A 10 Tf (9) Tj .2 0 Td (9) Tj 5.8 0 Td (9) Tj".into(), "99"),
        ("/D 10 Tf /Span<</ActualText<FEFF0039>>>BDC <00010002> Tj EMC".into(), "9"),
    ];
    for (content, expected) in cases {
        assert_eq!(pages(&[&format!("BT {content} ET")]), [expected]);
    }
}

#[test]
fn what_is_typed_over_a_pdf_page_is_read() {
    let file = pdf(&[""]).replace("/Parent", "/Annots[<</Rect[0 0 9 9]/AP<</N 4 0 R>>>>]/Parent");
    assert_eq!(sections(file).0[0].1, "form");
}

#[test]
fn a_pdf_says_what_it_could_not_read() {
    let unknown = format!("BT /A 9 Tf (All rights reserved) Tj /D 9 Tf <{}> Tj", "0001".repeat(10));
    let file = pdf(&["", "0 0 m 1 1 2 2 3 0 c f", &unknown, &"1 ".repeat(99), "BT (read) Tj ET"]);
    let unread = sections(&file).1;
    assert_eq!((unread.pages, unread.parts), (vec![2, 3, 4], vec![]));

    let file = pdf(&["BT (one) Tj ET", "BT (two) Tj ET"]).replace("/Contents 8", "/Contents 80");
    let unread = sections(file.trim_end_matches("%%EOF")).1;
    assert_eq!((unread.pages, unread.parts), (vec![2], vec!["the end of the file".into()]));
}

#[test]
fn a_word_document_gives_only_what_it_shows() {
    let body = b"<w:p/><w:p><w:instrText>HYPERLINK</w:instrText><w:t>5</w:t>\
        <mc:Choice><wp:posOffset>914</wp:posOffset><w:txbxContent><w:p>box</w:p></w:txbxContent>\
        </mc:Choice><mc:Fallback><w:p>box</w:p></mc:Fallback>\
        <w:moveFrom><w:moveFromRangeEnd></w:moveFromRangeEnd>moved</w:moveFrom>\
        <w:t>7</w:t><w:vertAlign w:val='superscript'/><w:t>1</w:t></w:p>";
    let all = sections(zipped(&[("word/document.xml", body), ("word/footer2.xml", b"foot")])).0;
    assert_eq!(lines(&all[0].1), ["", "5 box", "7 1", ""]);
    assert_eq!(all[1], (Section::Part("word/footer2.xml".into()), "foot".into()));
}

#[test]
fn an_odt_is_read_with_its_footer_and_refused_if_it_is_locked() {
    let odt = |content: &[u8]| {
        let label = ("mimetype", &b"application/vnd.oasis.opendocument.text"[..]);
        zipped(&[label, ("content.xml", content), ("styles.xml", b"<text:p>foot</text:p>")])
    };
    let content = b"<text:tracked-changes><text:p>gone</text:p></text:tracked-changes>\
                    <text:p/><text:p>ISBN<text:s/>9</text:p>";
    let texts: Vec<_> = sections(odt(content)).0.into_iter().map(|(_, text)| text).collect();
    assert_eq!(texts, ["\nISBN 9\n", "foot\n"]);
    let error = text::read(input(odt(&[1; 64])), &mut |_, _| Ok(())).unwrap_err();
    assert!(error.to_string().contains("password"), "{error}");
}

#[test]
fn outside_a_web_page_a_style_element_holds_text() {
    let export = "<?xml version='1.0'?><xml><isbn><style face='normal'>9</style></isbn></xml>";
    assert_eq!(lines(&sections(export).0[0].1), ["ISBN 9"]);
}
