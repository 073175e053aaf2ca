//! Runs a whole process, and measures its time and memory.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::Result;

/// What one run of a process did.
#[derive(Clone, Debug)]
pub struct Measured {
    /// Wall time in seconds.
    pub seconds: f64,
    /// Peak resident memory in MiB, sampled every millisecond; 0 where the system does not tell.
    pub peak_mib: f64,
    /// The exit status, or `None` if the process was killed, at a limit or otherwise.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

/// Runs a command, and kills it at a time limit or a memory limit.
pub fn measure(command: &mut Command, timeout: Duration, memory_mib: f64) -> Result<Measured> {
    let mut captures = [tempfile::tempfile()?, tempfile::tempfile()?];
    command.stdin(Stdio::null()).stdout(captures[0].try_clone()?).stderr(captures[1].try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("{command:?}: {error}"))?;
    let mut peak_mib = 0f64;
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status.code();
        }
        peak_mib = peak_mib.max(peak_so_far(child.id()).unwrap_or(0.0));
        if start.elapsed() > timeout || peak_mib > memory_mib {
            child.kill()?;
            child.wait()?;
            break None;
        }
        // Short runs are polled more often, so that the wait adds little to their time.
        thread::sleep(
            (start.elapsed() / 50).clamp(Duration::from_micros(100), Duration::from_millis(1)),
        );
    };
    let seconds = start.elapsed().as_secs_f64();
    let mut texts = [String::new(), String::new()];
    for (file, text) in captures.iter_mut().zip(&mut texts) {
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        *text = String::from_utf8_lossy(&bytes).into_owned();
    }
    let [stdout, stderr] = texts;
    Ok(Measured { seconds, peak_mib, status, stdout, stderr })
}

fn peak_so_far(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(value.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
