//! The plain part of the XHTML that ONIX allows in its texts.

use crate::xml::{Markup, Step, attributes, escape, next_markup, resolve_entities};

const INLINE: &str = "a abbr b big br cite code dfn em i q small span strong sub sup tt";
const BLOCKS: &str = "p div ul ol dl blockquote h1 h2 h3 h4 h5 h6 hr";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

/// Whether `parent` may hold `child`, or text if that is empty.
fn holds(parent: &str, child: &str) -> bool {
    match parent {
        "br" | "hr" => false,
        "ul" | "ol" => child == "li",
        "dl" => is_among("dt dd", child),
        "blockquote" => is_among(BLOCKS, child),
        "" | "div" | "li" | "dd" if is_among(BLOCKS, child) => true,
        _ => child.is_empty() || is_among(INLINE, child) && (parent, child) != ("a", "a"),
    }
}

fn push_text(text: &str, parent: &str, out: &mut String) -> Option<()> {
    (text.trim().is_empty() || holds(parent, "")).then(|| out.push_str(&escape(text)))
}

/// The markup as well-formed XML, unless it has something that the schema might refuse.
pub(super) fn sound(markup: &str) -> Option<String> {
    let (mut out, mut open, mut from) = (String::new(), Vec::new(), 0);
    while let Step::Found(span, found) = next_markup(markup.as_bytes(), from) {
        let parent = open.last().copied().unwrap_or("");
        push_text(&resolve_entities(&markup[from..span.start]), parent, &mut out)?;
        match found {
            Markup::Start { name, empty } => {
                let (tag, rest) = (&markup[name.clone()], &markup[name.end..span.end]);
                let is_list = is_among("ul ol dl", tag);
                if !holds(parent, tag)
                    || is_list && (empty || markup[span.end..].trim_start().starts_with("</"))
                {
                    return None;
                }
                out.extend(["<", tag]);
                for (name, value) in attributes(rest.as_bytes()) {
                    let (name, value) = (str::from_utf8(name).ok()?, str::from_utf8(value).ok()?);
                    match name {
                        "xmlns" => continue,
                        "title" | "style" => {}
                        "class"
                            if value
                                .chars()
                                .all(|c| c.is_ascii_alphanumeric() || "-_ ".contains(c)) => {}
                        "href" if tag == "a" && !value.contains(' ') => {}
                        _ => return None,
                    }
                    out.extend([" ", name, "=\"", &escape(&resolve_entities(value)), "\""]);
                }
                out.push_str(if empty { "/>" } else { ">" });
                open.extend((!empty).then_some(tag));
            }
            Markup::End { name } => {
                let tag = open.pop().filter(|tag| *tag == &markup[name])?;
                out.extend(["</", tag, ">"]);
            }
            Markup::Literal(text) => push_text(&markup[text], parent, &mut out)?,
            Markup::Aside => {}
        }
        from = span.end;
    }
    push_text(&resolve_entities(&markup[from..]), "", &mut out)?;
    open.is_empty().then_some(out)
}

#[cfg(test)]
mod tests {
    use super::sound;

    #[test]
    fn only_what_the_schema_takes_is_sound() {
        let good = sound("<p>A&nbsp;<a href='x?a&b'>link</a><br /></p><ul><li>1 < 2</li></ul>");
        let xml = "<p>A\u{a0}<a href=\"x?a&amp;b\">link</a><br/></p><ul><li>1 &lt; 2</li></ul>";
        assert_eq!(good.as_deref(), Some(xml));
        for bad in ["<p>open", "<P>loud</P>", "<p><p>x</p></p>", "<ul>x</ul>", "<p align='left'/>"]
        {
            assert_eq!(sound(bad), None, "{bad}");
        }
    }
}
