//! SVG whose user unit is the millimetre. It has no ids, so several can share one web page.

use super::text::Text;
use crate::drawing::Drawing;

pub(crate) fn svg(drawing: &Drawing) -> Vec<u8> {
    let Drawing { width, height, .. } = *drawing;
    let mut out = Text::new();
    out.put(r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width=""#).number(width);
    out.put(r#"mm" height=""#).number(height);
    out.put(r#"mm" viewBox="0 0 "#).number(width).put(" ").number(height).put("\">\n");
    out.put("<title>").put(&drawing.title).put("</title>\n");
    out.put(r#"<rect width=""#).number(width).put(r#"" height=""#).number(height);
    out.put("\" fill=\"#fff\"/>\n<g fill=\"#000\">\n");
    for bar in &drawing.bars {
        out.put(r#"<rect x=""#).number(bar.left).put(r#"" y=""#).number(bar.top);
        out.put(r#"" width=""#).number(bar.right - bar.left);
        out.put(r#"" height=""#).number(bar.bottom - bar.top).put("\"/>\n");
    }
    for letters in drawing.letters.chunk_by(|a, b| a.em == b.em) {
        let scale = letters[0].scale();
        out.put(r#"<path transform="scale("#).decimal(scale, 8).put(" ").decimal(-scale, 8);
        out.put(r#")" d=""#);
        for letter in letters {
            out.put("M").decimal(letter.left / scale, 0).put(" ");
            out.decimal(-letter.baseline / scale, 0).put(&letter.glyph.svg_path);
        }
        out.put("\"/>\n");
    }
    out.put("</g>\n</svg>\n");
    out.finish()
}
