//! Runs the built command in a folder of its own.

#![allow(dead_code, reason = "each test file uses some of it")]

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const MUNU: &str = env!("CARGO_BIN_EXE_munu");

/// A temporary folder with a copy of `models/`.
pub struct Folder(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        std::fs::create_dir(folder.path().join("models")).unwrap();
        for entry in std::fs::read_dir("models").unwrap().flatten() {
            std::fs::copy(entry.path(), folder.path().join(entry.path())).unwrap();
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path().join(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn run(&self, command: &mut Command, input: &str) -> Outcome {
        let piped = command
            .current_dir(self.path())
            .env_remove("CLICOLOR_FORCE")
            .stdin(Stdio::piped());
        let mut child = piped
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome {
            status: output.status.code().expect("munu ends by itself"),
            stdout,
            stderr,
        }
    }

    /// `line` holds munu's arguments, quoted as in a shell.
    pub fn munu(&self, line: &str) -> Outcome {
        self.run(Command::new(MUNU).args(shlex::split(line).unwrap()), "")
    }

    /// Each line with all that it printed, and its exit status. What follows ` <<< ` is its input.
    pub fn transcript(&self, lines: &[&str]) -> String {
        let show = |whole: &&str| {
            let (line, input) = whole.split_once(" <<< ").unwrap_or((whole, ""));
            let Outcome {
                status,
                stdout,
                stderr,
            } = self.run(Command::new(MUNU).args(shlex::split(line).unwrap()), input);
            format!("$ munu {whole}\n{stderr}{stdout}[{status}]\n\n")
        };
        lines.iter().map(show).collect()
    }
}
