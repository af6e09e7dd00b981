//! The password file, `~/.pgpass`.

use super::endpoint::Endpoint;
use super::settings::Settings;
use crate::{Error, Result};

/// An error says why the file was passed over. The server may not ask for a password at all.
pub(super) fn password(settings: &Settings, endpoint: &Endpoint) -> Result<Option<Vec<u8>>> {
    let default = if cfg!(windows) { "pgpass.conf" } else { ".pgpass" };
    let path = settings.path("passfile").or_else(|| settings.environment.in_home(default));
    let Some((metadata, path)) = path.and_then(|path| Some((path.metadata().ok()?, path))) else {
        return Ok(None);
    };
    let ignored = |why: &str| {
        Error::failed(format!("the password file {} is ignored: {why}", path.display()))
    };
    if !metadata.is_file() {
        return Err(ignored("it is not a plain file"));
    }
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o077 != 0 {
        return Err(ignored("others have access to it, which chmod 600 takes away"));
    }
    let text = std::fs::read(&path).map_err(|cause| ignored(&cause.to_string()))?;
    let port = endpoint.port.to_string();
    Ok(find(&text, [endpoint.name_in_passfile(), &port, settings.dbname(), &settings.user]))
}

fn find(text: &[u8], wanted: [&str; 4]) -> Option<Vec<u8>> {
    let mut lines = text.split(|byte| *byte == b'\n').filter(|line| !line.starts_with(b"#"));
    lines.find_map(|line| {
        let mut rest = line.strip_suffix(b"\r").unwrap_or(line);
        for value in wanted {
            let (field, after) = take_field(rest);
            if !rest.starts_with(b"*:") && field != value.as_bytes() {
                return None;
            }
            rest = after?;
        }
        Some(take_field(rest).0)
    })
}

/// A field without its escapes, and what follows its colon.
fn take_field(text: &[u8]) -> (Vec<u8>, Option<&[u8]>) {
    let (mut field, mut bytes) = (Vec::new(), text.iter());
    while let Some(byte) = bytes.next() {
        match byte {
            b':' => return (field, Some(bytes.as_slice())),
            b'\\' => field.push(*bytes.next().unwrap_or(byte)),
            _ => field.push(*byte),
        }
    }
    (field, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_line_that_matches_gives_the_password() {
        let file =
            b"#*:*:*:*:no\n*:*:*:ann\n\\*:*:*:*:no\n\\:\\:1:1:*:ann:a\\:b\\\\:c\r\n*:*:x:*:any\r\n";
        assert_eq!(find(file, ["::1", "1", "x", "ann"]).unwrap(), b"a:b\\");
        assert_eq!(find(file, ["db", "1", "x", "ann"]).unwrap(), b"any");
        assert_eq!(find(file, ["db", "1", "y", "ann"]), None);
    }
}
