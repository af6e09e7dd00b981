//! Encapsulated PostScript in black ink only.

use super::text::Text;
use crate::drawing::{Drawing, POINTS_PER_MM};
use crate::font::Step;

pub(crate) fn eps(drawing: &Drawing) -> Vec<u8> {
    let [width, height] = [drawing.width, drawing.height].map(|mm| mm * POINTS_PER_MM);
    let whole = |points: f64| (points - 1e-6).ceil();
    let on_page = |[x, y]: [f64; 2]| [x * POINTS_PER_MM, height - y * POINTS_PER_MM];
    let mut out = Text::new();
    out.put("%!PS-Adobe-3.0 EPSF-3.0\n");
    out.put("%%BoundingBox: 0 0 ").number(whole(width)).put(" ").number(whole(height));
    out.put("\n%%HiResBoundingBox: 0 0 ").number(width).put(" ").number(height);
    out.put("\n%%Title: ").put(&drawing.title);
    out.put("\n%%Creator: Bookland\n%%LanguageLevel: 2\n%%DocumentProcessColors: Black\n");
    out.put("%%Pages: 1\n%%EndComments\n%%Page: 1 1\ngsave\nfalse setoverprint\n");
    // The white reaches the whole-point box, which is the one that some programs place.
    out.put("0 0 0 0 setcmykcolor\n").numbers([0.0, 0.0, whole(width), whole(height)]);
    out.put("rectfill\n0 0 0 1 setcmykcolor\n");
    for bar in &drawing.bars {
        let size = [bar.right - bar.left, bar.bottom - bar.top].map(|mm| mm * POINTS_PER_MM);
        out.numbers(on_page([bar.left, bar.bottom])).numbers(size).put("rectfill\n");
    }
    for letter in &drawing.letters {
        let place = |point| on_page(letter.place(point));
        for step in &letter.glyph.steps {
            match *step {
                Step::Move(to) => out.numbers(place(to)).put("moveto\n"),
                Step::Line(to) => out.numbers(place(to)).put("lineto\n"),
                Step::Curve(via) => out.numbers(via.into_iter().flat_map(place)).put("curveto\n"),
                Step::Close => out.put("closepath\n"),
            };
        }
        out.put("fill\n");
    }
    out.put("grestore\nshowpage\n%%EOF\n");
    out.finish()
}
