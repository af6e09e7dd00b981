//! First inputs for the targets that search running text and PDF.

pub(super) const TEXTS: &[&str] = &[
    "ISBN 978-951-45-9694-0 (paperback), 0-8044-2957-X and ISSN 0317-8471. Fax +1 213 413 0950",
    "ISBN 978-92-\n95055-12-4\r\nISMN M-2306-7118-7; ISNI 0000 0001 2281 955X; ISRC US-SKG-19-12345",
    "[1] https://doi.org/10.5555/abc-2020-\n0042-x\n[2] doi:10.5555/JOURN.\n2019.123456.\nNext",
    "@book{a, isbn = {978--0--571--08989--5}, doi = {10.1007/978-0-571-08989-5\\_1}}",
    "TY  - BOOK\nSN  - 0571089895\nDO  - 10.1002/(SICI)1097-4571(199806)49:8<693::AID>3.0.CO;2-O",
    "<html><meta name='citation_isbn' content='0306406152'><script type='application/ld+json'>\
     {\"isbn\":\"080442957X\"}</script><!-- a --><td>ISBN&nbsp;0-571-<wbr>08989-5<br>SBN 340 01381 8",
    "<?xml version='1.0'?><mods><identifier type=\"isbn\"><![CDATA[0571089895]]></identifier></mods>",
];

/// The keys of a font, the stream that it may refer to as object 5, and a page that uses it.
const PAGES: &[[&str; 3]] = &[
    [
        "/Subtype/Type1/BaseFont/Times-Roman",
        "",
        "q 1 0 0 1 9 9 cm BT /F 10 Tf 1 Tc 2 Tw 90 Tz 12 TL 1 Ts [(IS) 20 (BN) -400 (0-571-)] TJ \
         T* (08989-5) Tj 1 0 0 1 0 50 Tm (doi:10.5555/a-) ' 1 2 (42) \" ET Q",
    ],
    [
        "/Subtype/TrueType/FirstChar 65/Widths[500 600]/FontDescriptor<</MissingWidth 400>>\
         /Encoding<</BaseEncoding/MacRomanEncoding/Differences[65/one/two.tf/uni0033/endash]>>",
        "",
        "BT /F 9 Tf 5 5 TD (ABCD\\351) Tj ET /Span<</ActualText(ISBN)>>BDC EMC 0 0 m 1 1 l f",
    ],
    [
        "/Subtype/Type0/Encoding/Identity-H/DescendantFonts[<</DW 600/W[1[500]2 3 500]>>]\
         /ToUnicode 5 0 R",
        "begincmap 1 begincodespacerange <0000> <FFFF> endcodespacerange 1 beginbfchar <0004> \
         <002D> endbfchar 1 beginbfrange <0001> <0003> <0037> endbfrange endcmap",
        "BT /F 10 Tf <000300010004> Tj ET",
    ],
    [
        "/Subtype/Type3/FontMatrix[0.01 0 0 0.01 0 0]/FirstChar 48/Widths[50 50]",
        "BT /F 10 Tf (ISBN 0306406152) Tj ET",
        "/X Do BI /W 1/H 1/BPC 8/CS/G ID x EI",
    ],
];

/// One page each. They have no table of offsets, which any change would put out of step.
pub(super) fn pdfs() -> Vec<Vec<u8>> {
    let stream = |keys: &str, data: &str| {
        format!("<<{keys}/Length {}>>stream\n{data}\nendstream", data.len())
    };
    let pdf = |[font, extra, page]: &[&str; 3], is_encoded: bool| {
        let hex: String = page.bytes().map(|byte| format!("{byte:02x}")).collect();
        let objects = [
            "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
            "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 600 800]>>".to_owned(),
            format!(
                "<</Type/Page/Parent 2 0 R/Contents 4 0 R/Annots[<</Subtype/Widget/Rect[0 0 9 9]\
                 /AP<</N 5 0 R>>>>]/Resources<</XObject<</X 5 0 R>>/Font<</F<<{font}>>>>>>>>"
            ),
            if is_encoded { stream("/Filter/ASCIIHexDecode", &hex) } else { stream("", page) },
            stream("/Subtype/Form/Matrix[1 0 0 1 0 0]/BBox[0 0 9 9]", extra),
        ];
        let body: String =
            (1..).zip(objects).map(|(n, each)| format!("{n} 0 obj\n{each}\nendobj\n")).collect();
        format!("%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF").into_bytes()
    };
    PAGES.iter().flat_map(|page| [pdf(page, false), pdf(page, true)]).collect()
}

/// The words around each label in a plain text.
pub(super) fn passages(file: &[u8]) -> Vec<Vec<u8>> {
    let text = str::from_utf8(file).unwrap_or_default().as_bytes();
    let is_label = |&at: &usize| {
        ["isbn", "issn", "doi"].iter().any(|label| {
            text.get(at..at + label.len())
                .is_some_and(|it| it.eq_ignore_ascii_case(label.as_bytes()))
        })
    };
    let around = |at: usize| text[at.saturating_sub(40)..text.len().min(at + 120)].to_vec();
    (0..text.len()).filter(is_label).map(around).collect()
}
