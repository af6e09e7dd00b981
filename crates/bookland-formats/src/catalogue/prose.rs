//! Blurbs and biographies, which come as plain text or as HTML.

use bookland_record::Prose;

use crate::xml::resolve_entities;

/// The tags that start or end a paragraph.
const BREAKS: &str = "p br div li ul ol dl dt dd tr h1 h2 h3 h4 h5 h6 blockquote hr";
const INLINE: &str = "a b i u em strong cite span font sub sup small big q img";

/// The name of the tag that `text` starts with, just after its `<`.
fn tag_name(text: &str) -> Option<&str> {
    let (inside, _) = text.split_once('>')?;
    let name = inside.trim_start_matches('/').split([' ', '/', '\n']).next()?;
    name.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| name.rsplit(':').next())?
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

pub(super) fn is_html(text: &str) -> bool {
    let mut names = text.split('<').skip(1).filter_map(tag_name);
    names.any(|name| is_among(BREAKS, name) || is_among(INLINE, name))
}

/// The paragraphs of some HTML, without its emphasis and links.
pub(super) fn from_html(html: &str) -> Prose {
    let html = html.replace("<![CDATA[", "").replace("]]>", "").replace(['\n', '\r'], " ");
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let name = tag_name(piece).or(piece.starts_with('!').then_some(""));
        match name.zip(piece.split_once('>')) {
            Some((name, (_, rest))) => {
                text.extend([if is_among(BREAKS, name) { "\n" } else { "" }, rest])
            }
            None => text.extend(["<", piece]),
        }
    }
    Prose::new(&resolve_entities(&text))
}

/// The paragraphs of text whose lines may have been wrapped, so that only an empty one parts them.
pub(super) fn from_wrapped(text: &str) -> Prose {
    let lines = text.lines().map(str::trim).map(|line| if line.is_empty() { "\n" } else { line });
    Prose::new(&lines.collect::<Vec<_>>().join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_go_and_paragraphs_stay() {
        let html = "<P class=x>One <i>fine</i>\nday &amp; 1 < 2.<br/>Two</P><!-- note -->";
        assert!(is_html(html) && !is_html("a <name> or 1 < 2 > 0"));
        assert_eq!(from_html(html).to_string(), "One fine day & 1 < 2.\nTwo");
        assert_eq!(from_wrapped("One\n  day.\n\nTwo").to_string(), "One day.\nTwo");
    }
}
