//! A file that came with a request. It waits on disk, and is deleted with the visit.

use std::fs::File;
use std::io::{self, Seek};

use bookland_formats::input::Input;
use bookland_registry::accounts::Secret;

use super::{Result, Visit, t};

const MAX_NAME_CHARS: usize = 200;
/// The most files that a route which takes several may be sent at once.
pub(crate) const MAX_FILES: usize = 20;

/// How many files a route takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Files {
    One,
    /// The limit on an upload's size is for their sum.
    Several,
    /// One file for an application, which has a limit of its own.
    Document,
}

pub(crate) struct Upload {
    /// What the sender called it, without its folders.
    pub name: String,
    /// The name of its field in a form.
    pub part: String,
    file: File,
}

impl Upload {
    pub(crate) fn new(name: &str, file: File) -> Self {
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name: String = name.chars().filter(|c| !c.is_control()).take(MAX_NAME_CHARS).collect();
        Self {
            name: if name.is_empty() { "upload".to_owned() } else { name },
            part: "file".into(),
            file,
        }
    }

    /// The bytes from their start. Finish with one reader before asking for another.
    pub(crate) fn open(&self) -> io::Result<File> {
        let mut file = self.file.try_clone()?;
        file.rewind()?;
        Ok(file)
    }

    /// The file, unpacked and recognised.
    pub(crate) fn input(&self) -> Result<Input> {
        Ok(Input::from_reader(&self.name, self.open()?)?)
    }
}

impl Visit {
    /// The largest file that this visitor may send, in bytes.
    pub(crate) fn max_upload(&self) -> u64 {
        let options = &self.app.options;
        if self.user.is_some() { options.max_upload } else { options.max_public_upload }
    }

    pub(crate) fn upload(&self) -> Result<&Upload> {
        Ok(&self.uploads()?[0])
    }

    /// The file in the form's field of this name, on a route that takes several.
    pub(crate) fn upload_named(&self, part: &str) -> Option<&Upload> {
        self.sent.uploads.iter().find(|upload| upload.part == part)
    }

    /// Never empty.
    pub(crate) fn uploads(&self) -> Result<&[Upload]> {
        match &self.sent.uploads[..] {
            [] => Err(self.refuse("file", t!(self, "field-file-needed"))),
            uploads => Ok(uploads),
        }
    }

    /// Keeps an upload for its user's next request, and gives the ticket to put in that form.
    pub(crate) fn keep(&self, upload: &Upload) -> Result<String> {
        self.keep_all(std::slice::from_ref(upload))
    }

    /// Keeps several under one ticket.
    pub(crate) fn keep_all(&self, uploads: &[Upload]) -> Result<String> {
        let files = uploads.iter().map(|it| Ok((it.name.as_str(), it.open()?)));
        let ticket =
            self.registry().keep_uploads(&self.actor, files.collect::<io::Result<_>>()?)?;
        Ok(ticket.reveal().to_owned())
    }

    pub(crate) fn all_kept(&self, ticket: &str) -> Result<Vec<Upload>> {
        let ticket = Secret::from(ticket);
        let files = self.registry().fetch_uploads(&self.actor, &ticket, tempfile::tempfile)?;
        Ok(files.into_iter().map(|(name, file)| Upload::new(&name, file)).collect())
    }

    pub(crate) fn kept(&self, ticket: &str) -> Result<Upload> {
        let mut file = tempfile::tempfile()?;
        let name = self.registry().fetch_upload(&self.actor, &Secret::from(ticket), &mut file)?;
        Ok(Upload::new(&name, file))
    }
}
