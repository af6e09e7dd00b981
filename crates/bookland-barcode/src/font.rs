//! The OCR-B glyphs that a barcode needs, as outlines. `font/README.md` has their credit.

use std::sync::LazyLock;

/// Font units to the em.
pub(crate) const EM: f64 = 1000.0;
// Measures of the font, in ems.
pub(crate) const ADVANCE: f64 = 0.723;
/// From a glyph's origin to the middle of its ink.
pub(crate) const CENTRE: f64 = 0.363;
pub(crate) const INK_WIDTH: f64 = 0.5;
pub(crate) const ASCENT: f64 = 0.773;
pub(crate) const DESCENT: f64 = 0.014;

/// In font units, with y pointing up.
pub(crate) type Point = [i32; 2];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Move(Point),
    Line(Point),
    Curve([Point; 3]),
    Close,
}

#[derive(Debug)]
pub(crate) struct Glyph {
    character: char,
    pub(crate) steps: Vec<Step>,
    /// The same steps as SVG path data, worked out once for a whole batch.
    pub(crate) svg_path: String,
}

static GLYPHS: LazyLock<Vec<Glyph>> =
    LazyLock::new(|| include_str!("../font/ocr-b.txt").lines().filter_map(parse_glyph).collect());

/// `None` for a character without ink, such as the space.
pub(crate) fn glyph(character: char) -> Option<&'static Glyph> {
    GLYPHS.iter().find(|glyph| glyph.character == character)
}

fn parse_glyph(line: &str) -> Option<Glyph> {
    let (character, steps) = line.split_once(':')?;
    let steps: Vec<_> = steps.split(',').map(parse_step).collect::<Option<_>>()?;
    Some(Glyph { character: character.parse().ok()?, svg_path: svg_path(&steps), steps })
}

fn parse_step(text: &str) -> Option<Step> {
    let mut words = text.split(' ');
    let letter = words.next()?;
    let mut point = || Some([words.next()?.parse().ok()?, words.next()?.parse().ok()?]);
    match letter {
        "M" => Some(Step::Move(point()?)),
        "L" => Some(Step::Line(point()?)),
        "C" => Some(Step::Curve([point()?, point()?, point()?])),
        "Z" => Some(Step::Close),
        _ => None,
    }
}

/// Relative to the glyph's origin, so that the same text serves wherever the glyph stands.
fn svg_path(steps: &[Step]) -> String {
    let mut path = String::new();
    let (mut start, mut pen) = ([0, 0], [0, 0]);
    for step in steps {
        let (letter, points) = match step {
            Step::Move(to) => ('m', std::slice::from_ref(to)),
            Step::Line(to) => ('l', std::slice::from_ref(to)),
            Step::Curve(points) => ('c', &points[..]),
            Step::Close => ('z', &[][..]),
        };
        path.push(letter);
        for offset in points.iter().flat_map(|[x, y]| [x - pen[0], y - pen[1]]) {
            if offset >= 0 && path.ends_with(|c: char| c.is_ascii_digit()) {
                path.push(' ');
            }
            path.push_str(&offset.to_string());
        }
        pen = points.last().copied().unwrap_or(start);
        if let Step::Move(to) = step {
            start = *to;
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_of_a_caption_has_a_closed_outline() {
        for character in "0123456789ISBNMX->".chars() {
            assert!(matches!(glyph(character).unwrap().steps.last(), Some(Step::Close)));
        }
    }

    #[test]
    fn the_hyphen_becomes_a_relative_path() {
        assert!(glyph('-').unwrap().svg_path.starts_with("m113 366c0-28 22-50 50-50l400 0c28 0"));
    }
}
