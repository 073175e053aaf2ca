//! The limits that hold for the whole process: Ctrl-C and memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, io, thread};

use ketupa_dag::{Budget, Stop};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Status, note};

const POLL: Duration = Duration::from_millis(10);

/// Starts a thread that stops `budget` on a signal or at the memory limit. A second signal ends the
/// process at once.
pub fn watch(budget: &Budget, mut memory_limit: Option<u64>) -> io::Result<()> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        let status = Status::Undecided as i32;
        signal_hook::flag::register_conditional_shutdown(signal, status, Arc::clone(&interrupted))?;
        signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
    }
    if memory_limit.is_some() && memory("VmRSS:").is_none() {
        note("warning: --memory-limit has no effect, as this system does not report memory use");
        memory_limit = None;
    }
    let budget = budget.clone();
    thread::Builder::new().name("limits".to_owned()).spawn(move || {
        while budget.check().is_ok() {
            if interrupted.load(Ordering::Relaxed) {
                budget.stop(Stop::Interrupted);
            } else if memory_limit.is_some_and(|limit| memory("VmRSS:") > Some(limit)) {
                budget.stop(Stop::Memory);
            }
            thread::sleep(POLL);
        }
    })?;
    Ok(())
}

/// The most memory that the process has held, in bytes.
pub fn peak_memory() -> Option<u64> {
    memory("VmHWM:")
}

fn memory(field: &str) -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(value.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}
