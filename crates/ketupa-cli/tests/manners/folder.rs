//! A folder in which to run the command as a user would.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Ending {
    pub status: i32,
    pub out: String,
    pub notes: String,
}

impl From<Output> for Ending {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let (out, notes) = (text(output.stdout), text(output.stderr));
        Self { status: output.status.code().expect("no signal ends it"), out, notes }
    }
}

/// A document in functional syntax, whose axioms start on line 2.
pub fn ontology(axioms: &str) -> String {
    format!("Prefix(:=<http://x/>) Ontology(\n{axioms})\n")
}

impl Folder {
    /// A folder with one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces, and a `+` in one stands for a space.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
        command.args(arguments.split_whitespace().map(|word| word.replace('+', " ")));
        command.current_dir(self.0.path()).env_remove("RUST_LOG");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Ending {
        self.command(arguments).output().unwrap().into()
    }
}
