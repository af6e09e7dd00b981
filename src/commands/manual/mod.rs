//! Commands that describe the command itself to a shell and to `man`.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Context as _;
use clap::{CommandFactory, Subcommand};

use crate::cli::Cli;
use crate::outcome::Outcome;
use crate::output;

#[derive(Subcommand)]
pub enum Command {
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Examples:
  bookland completions bash > ~/.local/share/bash-completion/completions/bookland")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page, or write one for every command
    #[command(after_help = "Examples:
  bookland man | man -l -
  bookland man -o ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages
        #[arg(short, long, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(self) -> anyhow::Result<Outcome> {
        // The generators panic on a failed write, so they write to memory.
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut Cli::command(), "bookland", &mut text);
            }
            Self::Man { output: None } => {
                clap_mangen::Man::new(Cli::command()).render(&mut text)?
            }
            Self::Man { output: Some(folder) } => fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
                .with_context(|| format!("cannot write to {}", folder.display()))?,
        }
        let mut out = output::stdout();
        out.write_all(&text).and_then(|()| out.flush())?;
        Ok(Outcome::Clean)
    }
}
