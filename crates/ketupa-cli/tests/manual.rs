//! The terminal transcripts of the manual show what the commands print.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Each command of a page's `console` blocks, with the output shown for it.
fn transcripts(page: &str) -> Vec<(&str, String)> {
    let mut found: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => found.push((command, String::new())),
                None => found.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    found
}

#[test]
fn each_transcript_is_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_ketupa")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let mut compared = 0;
    for page in fs::read_dir(root.join("docs")).unwrap() {
        for (command, shown) in transcripts(&fs::read_to_string(page.unwrap().path()).unwrap()) {
            if let Some(file) = command.strip_prefix("cat ") {
                fs::write(folder.path().join(file), shown).unwrap();
                continue;
            }
            let mut shell = Command::new("sh");
            shell.arg("-c").arg(format!("{command} 2>&1")).env("PATH", &path);
            let printed = shell.current_dir(&folder).output().unwrap().stdout;
            assert_eq!(String::from_utf8(printed).unwrap().trim(), shown.trim(), "{command}");
            compared += 1;
        }
    }
    assert!(compared > 10, "only {compared} transcripts were found");
}
