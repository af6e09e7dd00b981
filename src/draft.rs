//! A file that has no name until it is whole, so that an interrupted command leaves nothing behind.

use std::fs::{File, Permissions};
use std::io::{self, Seek};
use std::path::Path;

/// Gives `draft`, which was made with [`tempfile::tempfile_in`], the name `target` in its `folder`.
/// Without `permissions` it gets those of any new file.
pub fn publish(
    mut draft: File,
    permissions: Option<Permissions>,
    folder: &Path,
    target: &Path,
) -> io::Result<()> {
    let mut names = tempfile::Builder::new();
    names.prefix(".bookland-");
    let permissions = match permissions {
        Some(permissions) => permissions,
        None => names
            .make_in(folder, |name| File::create_new(name))?
            .as_file()
            .metadata()?
            .permissions(),
    };
    let finish = |file: &File| {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(permissions.clone());
        file.sync_all()
    };
    finish(&draft)?;
    let named = match names.make_in(folder, |name| link(&draft, name)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            let mut copy = names.tempfile_in(folder)?;
            draft.rewind()?;
            io::copy(&mut draft, copy.as_file_mut())?;
            finish(copy.as_file())?;
            copy.into_temp_path()
        }
    };
    named.persist(target)?;
    // This makes the new name durable. Not every system can open a folder, and that is no failure.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};
    let own = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Permissions that let only the owner read a file, where the system has such.
pub fn private() -> Option<Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(0o600));
    #[cfg(not(unix))]
    None
}
