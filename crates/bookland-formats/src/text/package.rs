//! Documents that are zip archives of XML: EPUB, DOCX and ODT.

use std::collections::HashSet;
use std::io::Read;

use super::markup::{self, Dialect};
use super::{Each, Section, Unread};
use crate::input::{Archive, Format, Input};
use crate::limits::{MIB, WHOLE_FILE_BYTES};
use crate::{Error, ErrorKind, Result, xml};

/// A file of the archive; `None` if there is none by that name, or it cannot be unpacked.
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
        Ok(_) => Input::from_bytes(name, bytes).map(Some),
        Err(_) => Ok(None),
    }
}

/// Reads the package document, then the chapters in reading order, then any other pages.
pub(super) fn epub(input: Input, each: Each<'_>) -> Result<Unread> {
    let mut archive = input.into_archive()?;
    let names: Vec<String> = (0..archive.len())
        .filter_map(|index| Some(archive.by_index_raw(index).ok()?.name().ok()?.into_owned()))
        .filter(|name| !name.starts_with("__MACOSX/"))
        .collect();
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
        match part(&mut archive, &name)?.filter(|input| input.format() != Format::Binary) {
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

/// Reads the body of a DOCX or ODT document, then its notes.
pub(super) fn document(input: Input, each: Each<'_>) -> Result<Unread> {
    let refusal = input.refuse("");
    let mut archive = match input.into_archive() {
        Err(error) if error.kind() != ErrorKind::Limit => return Err(refusal),
        other => other?,
    };
    let mut read_any = false;
    for name in ["word/document.xml", "content.xml", "word/footnotes.xml", "word/endnotes.xml"] {
        if let Some(input) = part(&mut archive, name)? {
            let section = if read_any { Section::Part(name.into()) } else { Section::Whole };
            markup::read(input, Dialect::WordProcessor, &section, each)?;
            read_any = true;
        }
    }
    if read_any { Ok(Unread::default()) } else { Err(refusal) }
}
