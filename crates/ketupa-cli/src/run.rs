//! What a command has at hand while it runs.

use ketupa_dag::Budget;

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
