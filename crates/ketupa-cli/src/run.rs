//! What a command has at hand while it runs.

use std::io::{self, Write};
use std::sync::Arc;

use ketupa_dag::{Budget, Stop};
use serde_json::json;

use crate::failure::{Failure, Status, note};
use crate::limits::Watch;
use crate::log;
use crate::options::Options;
use crate::output::Output;

/// What a command answers, which decides what `--timeout` covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answers {
    /// One result. The time limit covers the whole command, reading and writing included.
    Document,
    /// The same, with a first line that is `unknown` if a limit is reached.
    Verdict,
    /// One for each query, formula or command of the input, each with a time limit of its own.
    Several,
}

#[derive(Debug)]
pub struct Run {
    pub options: Options,
    pub out: Output,
    /// Ends on Ctrl-C, at the memory limit, and at a time limit for the whole command.
    process: Budget,
    watch: Arc<Watch>,
}

impl Run {
    pub fn start(options: Options, answers: Answers) -> Result<Self, Failure> {
        let out = Output::open(options.output.as_deref())?;
        if let Some(threads) = options.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(1024));
            pool.build_global().map_err(Failure::input)?;
        }
        let process = match options.timeout {
            Some(timeout) if answers != Answers::Several => {
                Budget::unlimited().with_timeout(timeout)
            }
            _ => Budget::unlimited(),
        };
        let no_answer = (answers == Answers::Verdict && out.is_standard())
            .then(|| verdict_line(&options, "unknown"));
        let watch =
            Watch::start(&process, options.memory_limit, no_answer).map_err(Failure::undecided)?;
        Ok(Self { options, out, process, watch })
    }

    /// The budget for one query, formula or command. The clock of one of several starts now.
    pub fn budget(&self) -> Budget {
        self.watch.note_engine();
        match self.options.timeout {
            Some(timeout) => self.process.with_timeout(timeout),
            None => self.process.child(),
        }
    }

    /// The budget for work that all queries share, to which `--timeout` does not apply.
    pub fn shared_budget(&self) -> Budget {
        self.watch.note_engine();
        self.process.child()
    }

    /// Prints the first line of an answer, such as `consistent`.
    pub fn verdict(&mut self, word: &str) -> io::Result<()> {
        writeln!(self.out, "{}", verdict_line(&self.options, word))?;
        self.out.flush()
    }

    /// Passes a failure on, after the verdict `unknown` if it leaves the question open.
    pub fn unknown<T>(&mut self, failure: Failure) -> Result<T, Failure> {
        if failure.status() == Status::Undecided {
            self.verdict("unknown")?;
        }
        Err(failure)
    }

    /// Under `--verify`, says that an answer has nothing to check.
    pub fn note_unverified(&self, answer: &str) {
        if self.options.verify {
            note(format_args!("not verified: {answer} comes with no model or proof to check"));
        }
    }

    /// Delivers the result. A run that was cut short leaves an existing output file as it was.
    pub fn finish(self, status: Status) -> Result<Status, Failure> {
        if self.options.stats {
            log::print_stats();
        }
        if let Some(target) = self.out.target() {
            self.watch.note_done();
            if status == Status::Undecided && target.exists() {
                note(format_args!(
                    "the result is incomplete, so {} is unchanged",
                    target.display()
                ));
                return Ok(status);
            }
            if status != Status::Undecided && self.watch.is_interrupted() {
                return Err(Stop::Interrupted.into());
            }
        }
        self.out.commit()?;
        Ok(status)
    }
}

fn verdict_line(options: &Options, word: &str) -> String {
    if options.json { json!({ "result": word }).to_string() } else { word.to_owned() }
}
