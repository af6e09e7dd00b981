//! Documents that are zip archives of XML: EPUB, DOCX and ODT.

use std::collections::HashSet;
use std::io::Read;

use super::markup::{self, Dialect};
use super::{Each, Section, Unread};
use crate::input::{Archive, Format, Input};
use crate::limits::{MIB, WHOLE_FILE_BYTES};
use crate::{Error, Result, xml};

/// A file of the archive; `None` if there is none by that name, or it is damaged or encrypted.
fn part(archive: &mut Archive, name: &str) -> Result<Option<Input>> {
    let Ok(file) = archive.by_name(name) else { return Ok(None) };
    if file.size() > WHOLE_FILE_BYTES {
        let limit = WHOLE_FILE_BYTES / MIB as u64;
        let cause =
            format_args!("it unpacks to more than {limit} MiB, which is the limit; split it");
        return Err(Error::limit(cause).at(name));
    }
    let mut bytes = Vec::new();
    match file.take(WHOLE_FILE_BYTES).read_to_end(&mut bytes) {
        Ok(_) => {
            Ok(Some(Input::from_bytes(name, bytes)?).filter(|it| it.format() != Format::Binary))
        }
        Err(_) => Ok(None),
    }
}

fn file_names(archive: &mut Archive) -> Vec<String> {
    (0..archive.len())
        .filter_map(|index| Some(archive.by_index_raw(index).ok()?.name().ok()?.into_owned()))
        .filter(|name| !name.starts_with("__MACOSX/"))
        .collect()
}

/// Reads the package document, then the chapters in reading order, then any other pages.
pub(super) fn epub(input: Input, each: Each<'_>) -> Result<Unread> {
    let mut archive = input.into_archive()?;
    let names = file_names(&mut archive);
    let ending = |endings: &'static [&str]| {
        let ends =
            |name: &&String| endings.iter().any(|end| name.to_ascii_lowercase().ends_with(end));
        names.iter().filter(ends).cloned()
    };
    let mut order = Vec::new();
    for package in ending(&[".opf"]) {
        let chapters = spine(&mut archive, &package)?;
        order.push(package);
        order.extend(chapters);
    }
    order.extend(ending(&[".xhtml", ".html", ".htm"]));

    let mut waiting: HashSet<_> = names.iter().collect();
    let mut unread = Unread::default();
    for name in order.into_iter().filter(|name| waiting.remove(name)) {
        match part(&mut archive, &name)? {
            Some(input) => markup::read(input, Dialect::Web, &Section::Part(name), each)?,
            None => unread.parts.push(name),
        }
    }
    Ok(unread)
}

fn spine(archive: &mut Archive, package: &str) -> Result<Vec<String>> {
    let Some(input) = part(archive, package)? else { return Ok(Vec::new()) };
    let mut reader = xml::Reader::new(input);
    let Some(tree) = reader.next_tree(|name| name == b"package")? else { return Ok(Vec::new()) };
    let elements = |name| tree.root().descendants().filter(move |element| element.is(name));
    let files: std::collections::HashMap<_, _> = elements("item")
        .filter_map(|item| Some((item.attribute("id")?, item.attribute("href")?)))
        .collect();
    let folder = &package[..package.rfind('/').map_or(0, |slash| slash + 1)];
    let path = |href: &str| format!("{folder}{}", href.replace("%20", " "));
    Ok(elements("itemref").filter_map(|r| Some(path(files.get(&r.attribute("idref")?)?))).collect())
}

/// Reads the body of a DOCX or ODT document, then its notes, headers and footers.
pub(super) fn document(input: Input, each: Each<'_>) -> Result<Unread> {
    const OTHER_PARTS: [&str; 5] =
        ["word/footnotes", "word/endnotes", "word/header", "word/footer", "styles.xml"];
    let mut archive = input.into_archive()?;
    let Some(body) =
        part(&mut archive, "word/document.xml")?.or(part(&mut archive, "content.xml")?)
    else {
        return Err(Error::unsupported(
            "the document is damaged or needs a password; save a copy without one",
        ));
    };
    markup::read(body, Dialect::WordProcessor, &Section::Whole, each)?;
    let (names, mut unread) = (file_names(&mut archive), Unread::default());
    for start in OTHER_PARTS {
        for name in names.iter().filter(|name| name.starts_with(start)).cloned() {
            match part(&mut archive, &name)? {
                Some(input) => {
                    markup::read(input, Dialect::WordProcessor, &Section::Part(name), each)?
                }
                None => unread.parts.push(name),
            }
        }
    }
    Ok(unread)
}
