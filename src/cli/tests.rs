//! The help and the docs are held against the command line itself.

use std::fs;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::Cli;

/// Every command, with the words that call it.
fn commands(path: String, command: &clap::Command) -> Vec<(String, clap::Command)> {
    let below = command.get_subcommands().filter(|below| below.get_name() != "help");
    let below = below.flat_map(|below| commands(format!("{path} {}", below.get_name()), below));
    [(path.clone(), command.clone())].into_iter().chain(below).collect()
}

/// What is wrong with the lines of `text` that call `bookland`.
fn faults(text: &str) -> Vec<String> {
    let text = text.replace("\\\n", " ");
    let calls = text.lines().flat_map(|line| line.trim().trim_start_matches("$ ").split(" | "));
    let fault = |call: &str| {
        let words = shlex::split(call).unwrap_or_default();
        let words = words.iter().take_while(|word| ![">", "<", "&", "&&"].contains(&word.as_str()));
        let error =
            Cli::try_parse_from(words).err().filter(|it| it.kind() != ErrorKind::DisplayHelp)?;
        Some(format!("{call}\n{error}"))
    };
    calls.filter(|call| call.starts_with("bookland ")).filter_map(fault).collect()
}

#[test]
fn every_command_has_examples_that_parse() {
    Cli::command().debug_assert();
    let mut all = Vec::new();
    for (path, command) in commands("bookland".to_owned(), &Cli::command()) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        match help.split_once("Example").filter(|(_, examples)| examples.contains(&path)) {
            Some((_, examples)) => all.extend(faults(examples)),
            None => all.push(format!("{path} has no example")),
        }
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn every_command_in_the_docs_parses_and_every_command_is_listed() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|page| page.unwrap().path());
    let pages = pages.filter(|page| page.is_file()).chain([root.join("README.md")]);
    let mut all = Vec::new();
    for text in pages.map(|page| fs::read_to_string(page).unwrap()) {
        let blocks = text.split("```").skip(1).step_by(2);
        let shell = blocks.filter(|block| block.starts_with("sh") || block.starts_with("console"));
        all.extend(shell.flat_map(faults));
    }
    let listed = fs::read_to_string(root.join("docs/commands.md")).unwrap();
    let cli = Cli::command();
    let unlisted =
        cli.get_subcommands().filter(|it| !listed.contains(&format!("`{}", it.get_name())));
    all.extend(unlisted.map(|command| format!("{} is not in commands.md", command.get_name())));
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn every_test_that_the_table_of_rules_names_exists() {
    fn sources(folder: &Path) -> String {
        let read = |path: std::path::PathBuf| match path.extension() {
            Some(extension) if extension == "rs" => fs::read_to_string(path).unwrap(),
            _ if path.is_dir() => sources(&path),
            _ => String::new(),
        };
        fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (page, sources) = (
        fs::read_to_string(root.join("docs/rules.md")).unwrap(),
        sources(&root.join("crates")) + &sources(&root.join("tests")),
    );
    let named: Vec<_> = page.split('`').skip(1).step_by(2).filter(|it| it.contains('_')).collect();
    let gone: Vec<_> =
        named.iter().filter(|name| !sources.contains(&format!("fn {name}("))).collect();
    assert!(named.len() > 20 && gone.is_empty(), "{gone:?}");
}
