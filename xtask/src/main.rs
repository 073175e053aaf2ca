//! `cargo xtask bench SUITE` and `cargo xtask corpus`: builds the release binaries, and hands the
//! arguments to `ketupa-bench`.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, io};

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: cannot build and start ketupa-bench: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> io::Result<ExitCode> {
    let mut build = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    build.args(["build", "--release", "--package", "ketupa-benchmarks", "--package", "ketupa-cli"]);
    build.arg("--manifest-path").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.toml"));

    // `cargo run` takes one package, whose features alone would differ and cause a second build.
    let mut binary = env::current_exe()?;
    binary.pop();
    binary.set_file_name("release");
    binary.push(format!("ketupa-bench{}", env::consts::EXE_SUFFIX));
    let mut bench = Command::new(binary);
    bench.args(env::args_os().skip(1));

    for mut step in [build, bench] {
        let status = step.status()?;
        if !status.success() {
            return Ok(ExitCode::from(status.code().unwrap_or(1) as u8));
        }
    }
    Ok(ExitCode::SUCCESS)
}
