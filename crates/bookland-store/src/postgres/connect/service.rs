//! Service files, which give a name to a group of settings.

use std::path::PathBuf;

use super::settings::Environment;
use crate::location::address::{Address, Origin};
use crate::{Error, Result};

/// libpq has one of these built in, depending on who packaged it.
const SYSTEM_FOLDERS: [&str; 3] = ["/etc/postgresql-common", "/etc/sysconfig/pgsql", "/etc"];

pub(super) fn find(name: &str, environment: &Environment) -> Result<Address> {
    let own = match environment.get("PGSERVICEFILE") {
        Some(path) => Some(PathBuf::from(path)),
        None => environment.in_home(".pg_service.conf").filter(|path| path.exists()),
    };
    let folders = match environment.get("PGSYSCONFDIR") {
        Some(folder) => vec![PathBuf::from(folder)],
        None if cfg!(unix) => SYSTEM_FOLDERS.map(PathBuf::from).to_vec(),
        None => Vec::new(),
    };
    let system = folders.iter().map(|folder| folder.join("pg_service.conf")).find(|it| it.exists());
    for path in own.into_iter().chain(system) {
        let read = std::fs::read(&path).map_err(Error::failed);
        let found = read.and_then(|bytes| section(&String::from_utf8_lossy(&bytes), name));
        let named = |cause| Error::failed(format!("service file {}: {cause}", path.display()));
        if let Some(address) = found.map_err(named)? {
            return Ok(address);
        }
    }
    Err(Error::failed("no service file defines the service that service or PGSERVICE names"))
}

fn section(text: &str, name: &str) -> Result<Option<Address>> {
    let heading = format!("[{name}]");
    let mut lines = text.lines().map(str::trim_ascii).zip(1..);
    if !lines.any(|(line, _)| line.starts_with(&heading)) {
        return Ok(None);
    }
    let mut address = Address::default();
    for (line, number) in lines.take_while(|(line, _)| !line.starts_with('[')) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let mut one = Address::default();
        match line.split_once('=') {
            Some((word, value)) if word != "service" => {
                one.set(word, value.into(), Origin::Service)
            }
            _ => Err(Error::failed("it is not a setting that a service can have")),
        }
        .map_err(|cause| Error::failed(format!("line {number}: {cause}")))?;
        // Here the first value counts, though in an address the last does.
        address.fill(one);
    }
    Ok(Some(address))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "[a]\nnonsense\n[books]\n# note\n host=db \nhost=late\n\n[c]\nport=1\n";

    #[test]
    fn only_the_named_section_is_read() {
        let books = section(FILE, "books").unwrap().unwrap();
        assert_eq!((books.get("host"), books.get("port")), (Some("db"), None));
        assert!(section(FILE, "book").unwrap().is_none());
        assert!(section(FILE, "a").err().unwrap().to_string().starts_with("line 2"));
    }
}
