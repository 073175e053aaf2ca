//! `ketupa explain` and `ketupa repair`.

#[path = "explain/formats.rs"]
mod formats;
#[path = "explain/search.rs"]
mod search;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const OWLS: &str = include_str!("../../../examples/owls.ofn");
const BROKEN: &str = include_str!("../../../examples/owls-broken.ofn");
const PISCIVORE: &str = "FishOwl SubClassOf Piscivore";

/// A folder that holds the ontology `a.ofn`.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    notes: String,
}

impl Folder {
    fn new(document: &str) -> Self {
        Self(TempDir::new().unwrap()).with("a.ofn", document)
    }

    /// The first axiom is on line 2.
    fn of_axioms(axioms: &str) -> Self {
        Self::new(&format!("Prefix(:=<http://x/>) Ontology(\n{axioms})"))
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, name: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
        command.current_dir(self.0.path()).args([name, "a.ofn"]).args(arguments);
        command
    }

    fn run(&self, name: &str, arguments: &[&str]) -> Ran {
        let output = self.command(name, arguments).output().unwrap();
        let [out, notes] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Ran { status: output.status.code().unwrap(), out, notes }
    }

    fn explain(&self, arguments: &[&str]) -> Ran {
        self.run("explain", arguments)
    }

    fn repair(&self, arguments: &[&str]) -> Ran {
        self.run("repair", arguments)
    }
}

impl Ran {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The sorted line numbers of each justification or repair.
    fn sets(&self, noun: &str) -> Vec<Vec<u64>> {
        let lines = |set: &Vec<Value>| {
            let mut lines: Vec<u64> = set.iter().map(|it| it["line"].as_u64().unwrap()).collect();
            lines.sort_unstable();
            lines
        };
        self.json().iter().filter_map(|line| line[noun].as_array().map(lines)).collect()
    }

    fn closing_lines(&self) -> Vec<Value> {
        self.json().into_iter().filter(|line| line.get("count").is_some()).collect()
    }
}

/// An ontology in which `A0 SubClassOf A{length}` has 2^length justifications.
fn ladder(length: usize) -> Folder {
    let rung = |at: usize| {
        let way =
            |by| format!("SubClassOf(:A{at} :{by}{at})\nSubClassOf(:{by}{at} :A{})\n", at + 1);
        way('L') + &way('R')
    };
    Folder::of_axioms(&(0..length).map(rung).collect::<String>())
}
