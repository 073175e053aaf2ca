//! Runs jobs in parallel, and prints their output in order, as it comes.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ketupa::{Budget, Stop};

/// The output is flushed this often. Flushing each result would cost more than finding it.
const DELAY: Duration = Duration::from_millis(20);

/// Past so many bytes held for jobs whose turn has not come, no further job starts. A job
/// that holds as much by itself starts again in its turn, since waiting would use up its time limit.
const MOST_HELD: usize = if cfg!(test) { 1 << 10 } else { 256 << 20 };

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
        written
    }

    /// Drops what is held for a job if it is too much, and says whether it was.
    fn drop_excess(&self, job: usize) -> bool {
        let shared = &mut *self.lock();
        let is_excess = shared.held[job].0.len() > MOST_HELD;
        if is_excess {
            shared.held_bytes -= std::mem::take(&mut shared.held[job].0).len();
        }
        is_excess
    }

    /// Flushes until `end` is cut off. A job cannot do so itself, as it may be deep in a search.
    fn keep_flushing(&self, end: &Receiver<()>) -> io::Result<()> {
        while end.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
            self.lock().out.flush()?;
        }
        Ok(())
    }
}

struct JobOutput<'a, 'b> {
    sequence: &'a Sequence<'b>,
    job: usize,
    buffer: Vec<u8>,
    was_dropped: bool,
}

impl Write for JobOutput<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    /// Marks the end of a whole result, which may be passed on.
    fn flush(&mut self) -> io::Result<()> {
        self.was_dropped |= self.sequence.drop_excess(self.job);
        if self.was_dropped {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let sent = self.sequence.send(self.job, &self.buffer, false);
        self.buffer.clear();
        sent
    }
}

/// Runs `work` on each number below `count`. A failed write stops `budget`, and so the other jobs.
pub fn in_order<R: Send>(
    count: usize,
    out: &mut (dyn Write + Send),
    budget: &Budget,
    work: impl Fn(usize, &mut dyn Write) -> io::Result<R> + Sync,
) -> io::Result<Vec<R>> {
    let shared = Shared { out, turn: 0, held: vec![(Vec::new(), false); count], held_bytes: 0 };
    let sequence = &Sequence { shared: Mutex::new(shared), moved_on: Condvar::new() };
    let next = AtomicUsize::new(0);
    let stop = |_: &io::Error| budget.stop(Stop::Interrupted);
    let worker = || {
        let mut results = Vec::new();
        loop {
            drop(
                sequence
                    .moved_on
                    .wait_while(sequence.lock(), |shared| shared.held_bytes > MOST_HELD),
            );
            let job = next.fetch_add(1, Ordering::Relaxed);
            if job >= count {
                return Ok(results);
            }
            let fresh = || JobOutput { sequence, job, buffer: Vec::new(), was_dropped: false };
            let mut output = fresh();
            let mut result = work(job, &mut output);
            if output.was_dropped {
                drop(sequence.moved_on.wait_while(sequence.lock(), |shared| shared.turn != job));
                output = fresh();
                result = work(job, &mut output);
            }
            let sent = sequence.send(job, &output.buffer, true);
            results.push(sent.and(result).inspect_err(stop)?);
        }
    };
    let threads = rayon::current_num_threads().min(count);
    std::thread::scope(|scope| {
        let (running, end) = mpsc::channel();
        let flusher = scope.spawn(move || sequence.keep_flushing(&end).inspect_err(stop));
        let handles: Vec<_> = (0..threads).map(|_| scope.spawn(worker)).collect();
        let results: Vec<io::Result<Vec<R>>> = handles.into_iter().map(join).collect();
        drop(running);
        join(flusher)?;
        Ok(results.into_iter().collect::<io::Result<Vec<_>>>()?.into_iter().flatten().collect())
    })
}

fn join<T>(handle: std::thread::ScopedJoinHandle<'_, T>) -> T {
    handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, BufWriter};

    use super::*;

    /// The job goes on only once the reader has both results, as if its search never ended.
    #[test]
    fn results_arrive_while_the_job_still_runs() {
        let (reader, writer) = io::pipe().unwrap();
        let (arrived, arrival) = mpsc::channel();
        let arrival = Mutex::new(arrival);
        std::thread::spawn(move || arrived.send(BufReader::new(reader).lines().take(2).count()));
        let seen = in_order(1, &mut BufWriter::new(writer), &Budget::unlimited(), |_, out| {
            (0..2).try_for_each(|_| writeln!(out, "result").and_then(|()| out.flush()))?;
            Ok(arrival.lock().unwrap().recv_timeout(Duration::from_secs(30)))
        });
        assert_eq!(seen.unwrap(), [Ok(2)]);
    }

    /// The first job ends only once the second has been cut off.
    #[test]
    fn a_job_that_is_far_ahead_starts_again_in_its_turn() {
        let (cut_off, signal) = mpsc::channel();
        let (signal, mut text) = (Mutex::new(signal), Vec::new());
        let work = |job: usize, out: &mut dyn Write| {
            if job == 0 {
                signal.lock().unwrap().recv_timeout(Duration::from_secs(30)).unwrap();
            }
            let line = |_| write!(out, "{job}").and_then(|()| out.flush());
            (0..3 * MOST_HELD).try_for_each(line).inspect_err(|_| cut_off.send(()).unwrap())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        pool.install(|| in_order(2, &mut text, &Budget::unlimited(), work)).unwrap();
        assert_eq!(text, [[b'0'; 3 * MOST_HELD], [b'1'; 3 * MOST_HELD]].concat());
    }
}
