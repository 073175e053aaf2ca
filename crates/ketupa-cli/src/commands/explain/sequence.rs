//! Runs jobs in parallel, and prints their output in order, as it comes.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ketupa::{Budget, Stop};

/// A job passes its output on in pieces of this size, or after this long.
const PIECE: usize = 1 << 16;
const DELAY: Duration = Duration::from_millis(20);

/// Past so many bytes held for jobs whose turn has not come, no further job starts.
const MOST_HELD: usize = 256 << 20;

struct Shared<'a> {
    out: &'a mut (dyn Write + Send),
    /// The job whose output goes straight out.
    turn: usize,
    /// For each later job, its output so far and whether it has ended.
    held: Vec<(Vec<u8>, bool)>,
    held_bytes: usize,
}

struct Sequence<'a> {
    shared: Mutex<Shared<'a>>,
    moved_on: Condvar,
}

impl<'a> Sequence<'a> {
    fn lock(&self) -> MutexGuard<'_, Shared<'a>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, job: usize, bytes: &[u8], has_ended: bool) -> io::Result<()> {
        let shared = &mut *self.lock();
        shared.held[job].1 = has_ended;
        if job != shared.turn {
            shared.held[job].0.extend_from_slice(bytes);
            shared.held_bytes += bytes.len();
            return Ok(());
        }
        let mut written = shared.out.write_all(bytes);
        while shared.held.get(shared.turn).is_some_and(|entry| entry.1) {
            shared.turn += 1;
            let bytes = shared
                .held
                .get_mut(shared.turn)
                .map_or(Vec::new(), |entry| std::mem::take(&mut entry.0));
            shared.held_bytes -= bytes.len();
            written = written.and_then(|()| shared.out.write_all(&bytes));
            self.moved_on.notify_all();
        }
        written.and_then(|()| shared.out.flush())
    }
}

struct JobOutput<'a, 'b> {
    sequence: &'a Sequence<'b>,
    job: usize,
    buffer: Vec<u8>,
    last_sent: Option<Instant>,
}

impl Write for JobOutput<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    /// Marks the end of a whole result, which may be passed on.
    fn flush(&mut self) -> io::Result<()> {
        if self.buffer.len() >= PIECE || self.last_sent.is_none_or(|sent| sent.elapsed() >= DELAY) {
            self.sequence.send(self.job, &self.buffer, false)?;
            self.buffer.clear();
            self.last_sent = Some(Instant::now());
        }
        Ok(())
    }
}

/// Runs `work` on each item. A failed write stops `budget`, and so the other jobs.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    out: &mut (dyn Write + Send),
    budget: &Budget,
    work: impl Fn(&T, &mut dyn Write) -> io::Result<R> + Sync,
) -> io::Result<Vec<R>> {
    let shared =
        Shared { out, turn: 0, held: vec![(Vec::new(), false); items.len()], held_bytes: 0 };
    let sequence = Sequence { shared: Mutex::new(shared), moved_on: Condvar::new() };
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut results = Vec::new();
        loop {
            drop(
                sequence
                    .moved_on
                    .wait_while(sequence.lock(), |shared| shared.held_bytes > MOST_HELD),
            );
            let job = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(job) else { return Ok(results) };
            let mut output =
                JobOutput { sequence: &sequence, job, buffer: Vec::new(), last_sent: None };
            let result = work(item, &mut output);
            let sent = sequence.send(job, &output.buffer, true);
            results.push(sent.and(result).inspect_err(|_| budget.stop(Stop::Interrupted))?);
        }
    };
    let threads = rayon::current_num_threads().min(items.len());
    std::thread::scope(|scope| {
        let handles: Vec<_> = (0..threads).map(|_| scope.spawn(worker)).collect();
        let join = |handle: std::thread::ScopedJoinHandle<'_, io::Result<Vec<R>>>| {
            handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        let results: io::Result<Vec<Vec<R>>> = handles.into_iter().map(join).collect();
        Ok(results?.into_iter().flatten().collect())
    })
}
