//! What a command has at hand while it runs.

use std::io::{self, Write};

use ketupa_dag::Budget;
use serde_json::json;

use crate::failure::{Failure, Status, note};
use crate::options::Options;
use crate::output::Output;
use crate::{limits, log};

#[derive(Debug)]
pub struct Run {
    pub options: Options,
    pub out: Output,
    /// Ends on Ctrl-C and at the memory limit.
    process: Budget,
}

impl Run {
    pub fn start(options: Options) -> Result<Self, Failure> {
        let out = Output::open(options.output.as_deref()).map_err(|error| {
            let path = options.output.clone().unwrap_or_default();
            Failure::input(format_args!("cannot write {}: {}", path.display(), error.kind()))
        })?;
        if let Some(threads) = options.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(1024));
            pool.build_global().map_err(Failure::input)?;
        }
        let process = Budget::unlimited();
        limits::watch(&process, options.memory_limit).map_err(Failure::undecided)?;
        Ok(Self { options, out, process })
    }

    /// The budget for one query, formula or command. Its clock starts now.
    pub fn budget(&self) -> Budget {
        match self.options.timeout {
            Some(timeout) => self.process.with_timeout(timeout),
            None => self.process.child(),
        }
    }

    /// The budget for work that all queries share, to which `--timeout` does not apply.
    pub fn shared_budget(&self) -> Budget {
        self.process.child()
    }

    /// Prints the first line of an answer, such as `consistent`.
    pub fn verdict(&mut self, word: &str) -> io::Result<()> {
        if self.options.json {
            writeln!(self.out, "{}", json!({ "result": word }))?;
        } else {
            writeln!(self.out, "{word}")?;
        }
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
        match &self.out {
            Output::Pending(_, target) if status == Status::Undecided && target.exists() => {
                note(format_args!(
                    "the result is incomplete, so {} is unchanged",
                    target.display()
                ));
            }
            _ => self.out.commit()?,
        }
        Ok(status)
    }
}
