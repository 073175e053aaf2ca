//! Terminals, pipes, signals, and the limits on time and memory.
#![cfg(target_os = "linux")]

#[path = "manners/folder.rs"]
mod folder;

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command};

use folder::{Ending, Folder, ontology};

/// An ontology whose text is larger than any pipe's buffer.
fn large() -> String {
    ontology(&(0..20_000).map(|at| format!("SubClassOf(:Class{at} :Top)\n")).collect::<String>())
}

/// Starts a command, and returns once it is reading a standard input that never ends.
fn blocked(folder: &Folder, arguments: &str) -> Child {
    let mut child = folder.command(arguments).spawn().unwrap();
    // The command may have reached its limit already.
    _ = child.stdin.as_mut().unwrap().write_all(&[b' '; 1 << 18]);
    child
}

fn signal(child: &Child, name: &str) {
    let script = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

/// Waits without closing standard input.
fn ending(mut child: Child) -> Ending {
    let _open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

fn undecided(out: &str, reason: &str) -> Ending {
    Ending { status: 3, out: out.to_owned(), notes: format!("undecided: {reason}\n") }
}

#[test]
fn a_signal_ends_a_blocked_read_and_leaves_the_output_alone() {
    let folder = Folder::with("b.ofn", "old");
    for (name, command) in [("INT", "reason"), ("TERM", "convert"), ("INT", "modal")] {
        let child = blocked(&folder, &format!("{command} - -o b.ofn"));
        signal(&child, name);
        assert_eq!(ending(child), undecided("", "interrupted"));
        assert_eq!((folder.names().len(), folder.read("b.ofn").as_str()), (1, "old"));
    }
}

#[test]
fn the_time_limit_covers_reading() {
    let folder = Folder::with("a", "");
    for (arguments, out) in [
        ("classify - -o b.tsv", ""),
        ("check -", "unknown\n"),
        ("sat - A --json", "{\"result\":\"unknown\"}\n"),
    ] {
        let child = blocked(&folder, &format!("{arguments} --timeout 0.1"));
        assert_eq!(ending(child), undecided(out, "the time limit was reached"));
        assert_eq!(folder.names(), ["a"]);
    }
}

#[test]
fn the_memory_limit_covers_reading() {
    let mut child = blocked(&Folder::with("a", ""), "check - --memory-limit 32M");
    _ = child.stdin.as_mut().unwrap().write_all(&vec![b' '; 64 << 20]);
    assert_eq!(ending(child), undecided("unknown\n", "the memory limit was reached"));
}

#[test]
fn a_signal_ends_a_blocked_write() {
    let folder = Folder::with("a.ofn", large());
    let mut child = folder.command("convert a.ofn").spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal(&child, "INT");
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with("a.ofn", large());
    for arguments in ["convert a.ofn", "reason a.ofn -f owl", "classify a.ofn", "completions zsh"] {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(ending(child), Ending { status: 0, out: String::new(), notes: String::new() });
    }
}

#[test]
fn a_failed_write_is_an_error_and_changes_nothing() {
    let input = ontology("AnnotationAssertion(rdfs:label :A \"\u{1}\")");
    let folder = Folder::with("a.owl", &input);
    assert_eq!(folder.run("convert a.owl -o a.owl").status, 2);
    assert_eq!((folder.names().len(), folder.read("a.owl")), (1, input));
}

#[test]
fn a_file_can_replace_itself_through_a_link() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B)"));
    std::os::unix::fs::symlink("a.ofn", folder.path("link.ofn")).unwrap();
    assert_eq!(folder.run("reason -i link.ofn -o link.ofn").status, 0);
    assert!(folder.read("a.ofn").contains("SubClassOf(:B owl:Thing)"));
    assert!(fs::symlink_metadata(folder.path("link.ofn")).unwrap().is_symlink());
}

#[test]
fn help_has_examples_and_each_command_completes() {
    let folder = Folder::with("a", "");
    let help = folder.run("--help").out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands =
        listed.map_while(|line| line.split_whitespace().next()).filter(|it| *it != "help");
    let scripts = ["bash", "zsh", "fish"].map(|it| folder.run(&format!("completions {it}")).out);
    let mut count = 0;
    for command in commands {
        count += 1;
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
        let help = folder.run(&format!("{command} --help")).out;
        let examples = help.split_once("\nExample").map_or("", |parts| parts.1);
        assert!(examples.contains(&format!("ketupa {command} ")), "{command}");
    }
    assert!(count > 10);
    assert!(help.contains("Examples:"));
    assert!(folder.run("explain --help").out.contains("<FILE> <AXIOM|"));
}

#[test]
fn an_option_that_cannot_work_is_refused() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B)"));
    for (arguments, message) in [
        ("convert a.ofn --json", "writes no JSON"),
        ("classify a.ofn --json --format ttl", "different output"),
        ("classify missing -o b.obo", "read but not written"),
        ("module missing --method bot --term A -o b.obo", "read but not written"),
        ("classify a.ofn -o missing/b.tsv", "its folder does not exist"),
        ("explain a.ofn --inconsistent --max 0", "1 or more"),
        ("sat a.ofn A --no-partition", "needs --engine smt"),
        ("encode a.ofn A --to smtlib --valid", "need --encoding km"),
        ("encode a.ofn A --to dimacs --no-partition", "needs --encoding costs"),
        ("encode a.ofn --to smtlib --formula all", "needs --encoding horn"),
        ("encode a.ofn --to dimacs --command 0", "needs an Alloy model"),
    ] {
        let ending = folder.run(arguments);
        assert!(ending.status == 2 && ending.notes.contains(message), "{arguments}: {ending:?}");
    }
}

#[test]
fn a_hierarchy_is_written_as_the_flag_or_the_extension_says() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B)"));
    for (file, flag) in [("b.json", "--json"), ("b.omn", "--format omn"), ("b.nt", "--format nt")] {
        assert_eq!(folder.run(&format!("classify a.ofn -o {file}")).status, 0);
        assert_eq!(folder.read(file), folder.run(&format!("classify a.ofn {flag}")).out);
    }
}

#[test]
fn the_extension_before_gz_chooses_the_format() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B)"));
    assert_eq!(folder.run("explain a.ofn A+SubClassOf+B -o b.MD.gz").status, 0);
    let (file, mut text) = (fs::File::open(folder.path("b.MD.gz")).unwrap(), String::new());
    flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    assert!(text.starts_with("## [A]"), "{text}");
}

#[test]
fn a_mistyped_word_gets_a_suggestion() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:Kitten :Cat)"));
    for (arguments, meant) in [
        ("clasify a.ofn", "classify"),
        ("check a.ofn --timeot 1", "--timeout"),
        ("sat a.ofn Kiten", "Kitten"),
    ] {
        let ending = folder.run(arguments);
        assert!(ending.status == 2 && ending.notes.contains(meant), "{ending:?}");
    }
}

/// What a terminal shows of a shell line in which `$K` is the command, by util-linux's `script`.
fn on_terminal(folder: &Folder, line: &str) -> Option<String> {
    let mut script = Command::new("script");
    script.args(["-qec", line, "/dev/null"]).current_dir(folder.path("."));
    script.env("K", env!("CARGO_BIN_EXE_ketupa")).env("TERM", "xterm").env("SHELL", "/bin/sh");
    let output = script.env_remove("NO_COLOR").env_remove("RUST_LOG").output().ok()?;
    Some(String::from_utf8(output.stdout).unwrap())
}

#[test]
fn colour_and_progress_are_for_terminals() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B)"));
    assert_eq!(folder.run("check b.ofn").notes, "error: b.ofn: no such file\n");
    let Some(coloured) = on_terminal(&folder, "$K check b.ofn") else {
        return eprintln!("`script` is not installed, so no terminal is tried");
    };
    assert!(coloured.ends_with("\x1b[1;31merror:\x1b[0m b.ofn: no such file\r\n"), "{coloured:?}");
    let plain = on_terminal(&folder, "NO_COLOR=1 $K check b.ofn").unwrap();
    assert!(plain.ends_with("error: b.ofn: no such file\r\n"), "{plain:?}");

    let explain = "$K explain a.ofn 'A SubClassOf B'";
    let has_colour = |line: &str| on_terminal(&folder, line).unwrap().contains("\x1b[0m");
    assert!(has_colour(explain));
    for line in ["NO_COLOR=1 {}", "TERM=dumb {}", "{} | cat", "{} -o b.txt; cat b.txt", "{} --json"]
    {
        assert!(!has_colour(&line.replace("{}", explain)), "{line}");
    }
    assert!(on_terminal(&folder, "$K classify a.ofn").unwrap().contains("owl:Thing\r\n  B\r\n"));

    let slow = "(sleep 3; cat a.ofn) | $K check -";
    let shown = on_terminal(&folder, slow).unwrap();
    assert!(
        shown.contains("\r\x1b[Kload: ") && shown.ends_with("\r\x1b[Kconsistent\r\n"),
        "{shown:?}"
    );
    assert_eq!(on_terminal(&folder, &format!("{slow} 2>log")).unwrap(), "consistent\r\n");
    assert_eq!(folder.read("log"), "");
}
