//! PDF in black ink only, with no fonts, transparency or dates.

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, TextStr};

use crate::drawing::{Drawing, POINTS_PER_MM};
use crate::font::Step;

const CATALOG: Ref = Ref::new(1);
const INFO: Ref = Ref::new(2);
const PAGE_TREE: Ref = Ref::new(3);
const FIRST_FREE: i32 = 4;

/// One drawing on a sheet.
pub(crate) struct Placement {
    pub(crate) drawing: usize,
    /// In millimetres from the top left of the page.
    pub(crate) corner: [f64; 2],
}

/// A page of the drawing's own size.
pub(crate) fn pdf(drawing: &Drawing) -> Vec<u8> {
    let mut pdf = document(&drawing.title, 1);
    add_page(&mut pdf, 0, [drawing.width, drawing.height], &paint(drawing), &[]);
    pdf.finish()
}

/// Pages on which drawings recur. Each drawing is stored once.
pub(crate) fn pdf_sheets(
    size: [f64; 2],
    drawings: &[Drawing],
    pages: &[Vec<Placement>],
) -> Vec<u8> {
    let mut pdf = document("Barcode labels", pages.len());
    let form = |drawing: usize| Ref::new(page_ref(pages.len()).get() + drawing as i32);
    for (index, drawing) in drawings.iter().enumerate() {
        pdf.form_xobject(form(index), &paint(drawing)).bbox(area([drawing.width, drawing.height]));
    }
    for (index, placements) in pages.iter().enumerate() {
        let mut content = Content::new();
        let mut forms = Vec::new();
        for &Placement { drawing, corner: [left, top] } in placements {
            let name = format!("B{drawing}");
            let bottom = size[1] - top - drawings[drawing].height;
            content.save_state().transform([1.0, 0.0, 0.0, 1.0, points(left), points(bottom)]);
            content.x_object(Name(name.as_bytes())).restore_state();
            forms.push((name, form(drawing)));
        }
        forms.dedup();
        add_page(&mut pdf, index, size, &content.finish(), &forms);
    }
    pdf.finish()
}

/// Each page is followed by its content.
fn page_ref(index: usize) -> Ref {
    Ref::new(FIRST_FREE + 2 * index as i32)
}

fn document(title: &str, pages: usize) -> Pdf {
    let mut pdf = Pdf::new();
    pdf.set_version(1, 4);
    // Without this, print dialogues shrink a page to fit and the labels miss their places.
    pdf.catalog(CATALOG)
        .pages(PAGE_TREE)
        .viewer_preferences()
        .pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.document_info(INFO).title(TextStr(title)).producer(TextStr("Bookland"));
    pdf.pages(PAGE_TREE).kids((0..pages).map(page_ref)).count(pages as i32);
    pdf
}

fn add_page(pdf: &mut Pdf, index: usize, size: [f64; 2], content: &[u8], forms: &[(String, Ref)]) {
    let content_ref = Ref::new(page_ref(index).get() + 1);
    let mut page = pdf.page(page_ref(index));
    page.parent(PAGE_TREE).media_box(area(size)).trim_box(area(size)).contents(content_ref);
    let named = forms.iter().map(|(name, form)| (Name(name.as_bytes()), *form));
    page.resources().x_objects().pairs(named);
    page.finish();
    pdf.stream(content_ref, content);
}

fn points(mm: f64) -> f32 {
    ((mm * POINTS_PER_MM * 1e4).round() / 1e4) as f32
}

fn area([width, height]: [f64; 2]) -> Rect {
    Rect::new(0.0, 0.0, points(width), points(height))
}

fn paint(drawing: &Drawing) -> Vec<u8> {
    let mut content = Content::new();
    content.set_fill_cmyk(0.0, 0.0, 0.0, 0.0);
    content.rect(0.0, 0.0, points(drawing.width), points(drawing.height)).fill_nonzero();
    content.set_fill_cmyk(0.0, 0.0, 0.0, 1.0);
    for bar in &drawing.bars {
        let [left, bottom, width, height] =
            [bar.left, drawing.height - bar.bottom, bar.right - bar.left, bar.bottom - bar.top]
                .map(points);
        content.rect(left, bottom, width, height);
    }
    content.fill_nonzero();
    for letter in &drawing.letters {
        let scale = (letter.scale() * POINTS_PER_MM) as f32;
        let origin = [letter.left, drawing.height - letter.baseline].map(points);
        content.save_state().transform([scale, 0.0, 0.0, scale, origin[0], origin[1]]);
        for step in &letter.glyph.steps {
            match *step {
                Step::Move([x, y]) => content.move_to(x as f32, y as f32),
                Step::Line([x, y]) => content.line_to(x as f32, y as f32),
                Step::Curve(via) => {
                    let [a, b, c] = via.map(|point| point.map(|units| units as f32));
                    content.cubic_to(a[0], a[1], b[0], b[1], c[0], c[1])
                }
                Step::Close => content.close_path(),
            };
        }
        content.fill_nonzero().restore_state();
    }
    content.finish().into_vec()
}
