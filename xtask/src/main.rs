//! `cargo xtask bench SUITE` and `cargo xtask corpus`: builds the release binaries, and hands the
//! arguments to `ketupa-bench`.

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.toml");
    let cargo = |verb: &str| {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args([verb, "--release", "--manifest-path"]).arg(&manifest);
        command.args(["--package", "ketupa-benchmarks"]);
        command
    };
    let mut build = cargo("build");
    build.args(["--package", "ketupa-cli"]);
    let mut run = cargo("run");
    run.args(["--quiet", "--"]).args(env::args_os().skip(1));
    for mut step in [build, run] {
        match step.status() {
            Ok(status) if status.success() => {}
            Ok(status) => return ExitCode::from(status.code().unwrap_or(1) as u8),
            Err(error) => {
                eprintln!("error: cannot run cargo: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
