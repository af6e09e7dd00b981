//! An empty folder in which to run `bookland`.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

pub struct Desk(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).expect("a writable folder");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("a file of UTF-8 text")
    }

    /// The command, cut off from the user's own settings and stored range data.
    pub fn command(&self) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_bookland"));
        command
            .current_dir(self.0.path())
            .env_remove("BOOKLAND_REGISTRY")
            .env_remove("BOOKLAND_RANGES")
            .env("HOME", self.0.path())
            .env("XDG_DATA_HOME", self.path("data"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.pipe(args, "")
    }

    pub fn pipe(&self, args: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let output = assert_cmd::Command::from_std(self.command())
            .args(args)
            .write_stdin(input)
            .output()
            .expect("bookland starts");
        Run {
            status: output.status.code().expect("bookland ends by itself"),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.stdout, self.stderr);
        self
    }

    pub fn json(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).expect("a line of JSON");
        self.stdout.lines().map(parse).collect()
    }
}
