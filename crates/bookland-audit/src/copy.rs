//! What the copy that `fix` writes may be called and may hold, for the command and Python alike.

use std::io::{BufWriter, IntoInnerError, Write};
use std::path::Path;

use bookland_formats::input::{Format, Input};
use bookland_formats::{Error, Result};
use bookland_id::Form;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{Observer, Options, Summary, fix, mends};

/// The forms that a file's values can be put in. An SGTIN needs a serial, which a catalogue lacks,
/// and nine bare digits do not read back.
pub fn forms_for_files() -> impl Iterator<Item = Form> {
    Form::ALL.iter().copied().filter(|it| !it.as_str().starts_with("sgtin") && *it != Form::Sbn)
}

/// Refuses a name for the copy of `source` whose ending promises another format.
pub fn refuse_misnamed(source: &Path, format: Format, copy: &Path) -> Result<()> {
    let [old, new] = [source, copy]
        .map(|it| it.extension().unwrap_or_default().to_string_lossy().to_lowercase());
    let is_workbook = format == Format::Xlsx;
    let misleads = match new.as_str() {
        _ if new == old && new != "zip" => false,
        "csv" | "tsv" | "txt" => is_workbook,
        "xlsx" => !is_workbook && mends(format),
        "xls" | "ods" | "zip" => mends(format),
        _ => false,
    };
    if misleads {
        return Err(Error::unsupported(format_args!(
            "{} is {} and is written back as one, so {} would be misnamed; change its ending",
            source.display(),
            format.described(),
            copy.display()
        )));
    }
    Ok(())
}

/// As [`fix`], but what it writes is gzipped.
pub fn fix_gzipped(
    input: Input,
    options: &Options<'_>,
    out: &mut dyn Write,
    observer: Observer<'_>,
) -> Result<Summary> {
    let mut packed = BufWriter::new(GzEncoder::new(out, Compression::default()));
    let summary = fix(input, options, &mut packed, observer)?;
    packed.into_inner().map_err(IntoInnerError::into_error)?.finish()?;
    Ok(summary)
}
