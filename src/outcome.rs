//! How a command ends, and the exit status that says so.

use std::fmt;
use std::io;
use std::process::ExitCode;

use bookland_registry::Refusal;

/// A command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Nothing is wrong: status 0.
    Clean,
    /// There are findings: status 1.
    Findings,
}

impl Outcome {
    pub fn from_problems(any: bool) -> Self {
        if any { Self::Findings } else { Self::Clean }
    }
}

/// An error that means "a rule said no" (status 1), where any other means "could not run".
#[derive(Debug)]
pub struct Refused(String);

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refused {}

pub fn refused(reason: impl fmt::Display) -> anyhow::Error {
    Refused(reason.to_string()).into()
}

pub fn exit_code(result: anyhow::Result<Outcome>) -> ExitCode {
    let error = match result {
        Ok(Outcome::Clean) => return ExitCode::SUCCESS,
        Ok(Outcome::Findings) => return ExitCode::from(1),
        Err(error) => error,
    };
    // A reader such as `head` has seen enough; that needs no message.
    if !error.chain().any(is_broken_pipe) {
        let message = crate::registry::without_passwords(&crate::remedy::explained(&error));
        format!("bookland: {message}").lines().for_each(crate::output::tell);
    }
    ExitCode::from(if error.chain().any(is_refusal) { 1 } else { 2 })
}

fn refusal<'a>(cause: &'a (dyn std::error::Error + 'static)) -> Option<&'a Refusal> {
    cause.downcast_ref::<bookland_registry::Error>()?.refusal()
}

fn is_refusal(cause: &(dyn std::error::Error + 'static)) -> bool {
    refusal(cause).is_some() || cause.is::<Refused>()
}

fn is_broken_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    cause.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
