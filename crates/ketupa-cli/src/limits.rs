//! The limits that hold for the whole process: Ctrl-C, memory, and the time of a whole command.
//!
//! A limit stops the budget, and an engine then hands back what it has. Readers, writers and
//! blocked reads take no budget, so if nothing responds in time the process is ended from here.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use ketupa_dag::{Budget, Stop};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, Status, note};
use crate::output;
use crate::progress::{self, SharedStdout};

const POLL: Duration = Duration::from_millis(10);
/// How long an engine has to hand back its partial result.
const GRACE: Duration = Duration::from_secs(2);
/// The same before any engine has started, when there is nothing to hand back.
const GRACE_WHILE_READING: Duration = Duration::from_millis(100);
/// How long the last message may be held up by a full pipe.
const GRACE_FOR_MESSAGE: Duration = Duration::from_millis(500);

/// What a command shares with the thread that watches it.
#[derive(Debug, Default)]
pub struct Watch {
    has_engine: AtomicBool,
    /// The thread holds the lock while it ends the process.
    is_done: Mutex<bool>,
    is_interrupted: Arc<AtomicBool>,
    /// Set by each signal, and cleared by the thread.
    has_new_signal: Arc<AtomicBool>,
    /// What standard output gets if the process is ended before any answer.
    no_answer: Option<String>,
}

impl Watch {
    /// Starts a thread that stops `budget` on a signal or at the memory limit. A second signal ends
    /// the process at once.
    pub fn start(
        budget: &Budget,
        mut memory_limit: Option<u64>,
        no_answer: Option<String>,
    ) -> io::Result<Arc<Self>> {
        let watch = Arc::new(Self { no_answer, ..Self::default() });
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&watch.is_interrupted))?;
            signal_hook::flag::register(signal, Arc::clone(&watch.has_new_signal))?;
        }
        if memory_limit.is_some() && memory_in_use().is_none() {
            note(
                "warning: --memory-limit has no effect, as this system does not report memory use",
            );
            memory_limit = None;
        }
        let (shared, budget) = (Arc::clone(&watch), budget.clone());
        let thread = thread::Builder::new().name("limits".to_owned());
        thread.spawn(move || shared.enforce(&budget, memory_limit))?;
        Ok(watch)
    }

    pub fn note_engine(&self) {
        self.has_engine.store(true, Ordering::Relaxed);
    }

    /// From here on the process is left to end by itself.
    pub fn note_done(&self) {
        *self.is_done.lock().unwrap_or_else(PoisonError::into_inner) = true;
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    fn enforce(&self, budget: &Budget, memory_limit: Option<u64>) {
        let is_above = |limit: Option<u64>| limit.is_some_and(|it| memory_in_use() > Some(it));
        let take_signal = || self.has_new_signal.swap(false, Ordering::Relaxed);
        let reason = loop {
            if take_signal() {
                budget.stop(Stop::Interrupted);
            } else if is_above(memory_limit) {
                budget.stop(Stop::Memory);
            }
            match budget.check() {
                Ok(()) => thread::sleep(POLL),
                Err(reason) => break reason,
            }
        };
        let ceiling = memory_limit.map(|limit| limit.saturating_add((limit / 8).max(16 << 20)));
        let grace =
            || if self.has_engine.load(Ordering::Relaxed) { GRACE } else { GRACE_WHILE_READING };
        let start = Instant::now();
        while start.elapsed() < grace() && !take_signal() && !is_above(ceiling) {
            thread::sleep(POLL);
        }
        let is_done = self.is_done.lock().unwrap_or_else(PoisonError::into_inner);
        if !*is_done {
            end(reason, self.no_answer.clone());
        }
    }
}

fn end(reason: Stop, no_answer: Option<String>) -> ! {
    let _held = output::abandon_all();
    let (said, wait) = mpsc::channel();
    _ = thread::Builder::new().spawn(move || {
        progress::hide();
        Failure::from(reason).report();
        let mut out = io::stdout().lock();
        if let Some(line) = no_answer.filter(|_| SharedStdout::is_empty()) {
            _ = writeln!(out, "{line}");
        }
        // The lock is never given back, so that no answer can follow.
        std::mem::forget(out);
        _ = said.send(());
    });
    _ = wait.recv_timeout(GRACE_FOR_MESSAGE);
    signal_hook::low_level::exit(Status::Undecided as i32)
}

/// The memory that the process holds, in bytes.
pub fn memory_in_use() -> Option<u64> {
    memory("VmRSS:")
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
