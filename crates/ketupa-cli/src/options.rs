//! The options that every command takes.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgAction, Args};

#[derive(Debug, Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Write the result to FILE, whole or not at all; gzipped if the name ends in .gz
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Give up on each query, formula or command after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up when the process holds this much memory, such as 512M or 4GiB
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub memory_limit: Option<u64>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    pub threads: Option<NonZeroUsize>,
    /// Print JSON Lines
    #[arg(long, global = true)]
    pub json: bool,
    /// Print phase times and counters on standard error
    #[arg(long, global = true)]
    pub stats: bool,
    /// Check each model or proof before printing the answer
    #[arg(long, global = true)]
    pub verify: bool,
    /// Log phases on standard error; twice for more detail
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub verbose: u8,
}

impl Options {
    /// The extension of the output before any `.gz`, in lower case. It is empty if there is none.
    pub fn extension(&self) -> String {
        let name = self.output.as_deref().and_then(Path::file_name).unwrap_or_default();
        let name = name.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        name.rsplit_once('.').map_or("", |parts| parts.1).to_owned()
    }
}

pub fn count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, 1 or more")
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}

/// Reads a size in bytes. `K`, `M`, `G` and `T` are powers of 1024, with or without `B` or `iB`.
fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(1),
        "m" | "mb" | "mib" => Some(2),
        "g" | "gb" | "gib" => Some(3),
        "t" | "tb" | "tib" => Some(4),
        _ => None,
    };
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power)) as u64),
        _ => Err("expected a size such as 512M or 4GiB".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_sizes() {
        assert_eq!(size("4GiB"), Ok(4 << 30));
        assert_eq!(size("1.5 m"), Ok(3 << 19));
        assert_eq!(size("100"), Ok(100));
        assert!(size("-1G").is_err() && size("G").is_err() && size("3 furlongs").is_err());
    }
}
