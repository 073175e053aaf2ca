//! One line on a terminal that says what a long run is doing.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tracing::Subscriber;
use tracing::span::{Attributes, Id};
use tracing_subscriber::Layer;
use tracing_subscriber::layer::Context;

use crate::limits;

/// How long a run is silent before the line appears.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);
const ERASE: &str = "\r\x1b[K";

static LINE: Mutex<Line> = Mutex::new(Line { is_drawn: false, silent_since: None });
/// The phases under way, oldest first.
static PHASES: Mutex<Vec<(Id, &'static str)>> = Mutex::new(Vec::new());

static HAS_OUTPUT: AtomicBool = AtomicBool::new(false);

struct Line {
    is_drawn: bool,
    /// `None` while drawing would garble something else.
    silent_since: Option<Instant>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether standard error is a terminal that takes escape sequences.
pub fn is_possible() -> bool {
    io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Follows the phases.
pub struct Progress;

impl Progress {
    pub fn start() -> Option<Self> {
        let start = Instant::now();
        lock(&LINE).silent_since = Some(start);
        let redraw = move || loop {
            thread::sleep(REDRAW);
            draw(start);
        };
        thread::Builder::new().name("progress".to_owned()).spawn(redraw).ok().map(|_| Self)
    }
}

impl<S: Subscriber> Layer<S> for Progress {
    fn on_new_span(&self, span: &Attributes<'_>, id: &Id, _: Context<'_, S>) {
        lock(&PHASES).push((id.clone(), span.metadata().name()));
    }

    fn on_close(&self, id: Id, _: Context<'_, S>) {
        lock(&PHASES).retain(|phase| phase.0 != id);
    }
}

fn draw(start: Instant) {
    let mut line = lock(&LINE);
    if line.silent_since.is_none_or(|since| since.elapsed() < PATIENCE) {
        return;
    }
    let phase = lock(&PHASES).last().map_or("work", |phase| phase.1).replace('_', " ");
    let memory = limits::memory_in_use().map_or(String::new(), |it| format!(", {} MiB", it >> 20));
    let text = format!("{ERASE}{phase}: {} s{memory}", start.elapsed().as_secs());
    line.is_drawn = io::stderr().write_all(text.as_bytes()).is_ok();
}

impl Line {
    fn erase(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            _ = io::stderr().write_all(ERASE.as_bytes());
        }
    }
}

/// Makes way for a line on standard error.
pub fn before_note() {
    let mut line = lock(&LINE);
    line.erase();
    line.silent_since = line.silent_since.map(|_| Instant::now());
}

/// Erases the line for good, or until a result resumes it.
pub fn hide() {
    let mut line = lock(&LINE);
    line.erase();
    line.silent_since = None;
}

/// Standard output, which may end up on the same screen as the line.
#[derive(Debug)]
pub enum SharedStdout {
    /// The line can be drawn between whole lines of the result.
    Terminal,
    /// A pager may take the screen over once it has input, so the line stays away from then on.
    Pipe,
    File,
}

impl SharedStdout {
    /// Whether nothing has been written yet.
    pub fn is_empty() -> bool {
        !HAS_OUTPUT.load(Ordering::Relaxed)
    }

    pub fn new() -> Self {
        if io::stdout().is_terminal() {
            Self::Terminal
        } else if fs::metadata("/dev/stdout").is_ok_and(|metadata| metadata.is_file()) {
            Self::File
        } else {
            Self::Pipe
        }
    }
}

impl Write for SharedStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !matches!(self, Self::File) {
            hide();
        }
        let mut out = io::stdout().lock();
        HAS_OUTPUT.store(true, Ordering::Relaxed);
        out.write_all(bytes)?;
        if matches!(self, Self::Terminal) && bytes.ends_with(b"\n") {
            lock(&LINE).silent_since = Some(Instant::now());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
