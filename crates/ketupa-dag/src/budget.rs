//! Limits on a computation.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Why a computation ended before its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The deadline passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The process reached its memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// The user or the caller asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// An encoding grew past its size limit.
    #[error("the encoding passed its size limit")]
    Size,
}

/// A deadline and a stop signal, which every engine polls. Clones share the signal.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    /// The signals of this budget's ancestors, and last its own.
    signals: Vec<Arc<OnceLock<Stop>>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::unlimited()
    }
}

impl Budget {
    /// A budget that ends only when it is [stopped](Self::stop).
    pub fn unlimited() -> Self {
        Self { deadline: None, signals: vec![Arc::default()] }
    }

    /// A budget that ends with this one, and can also be stopped alone.
    #[must_use]
    pub fn child(&self) -> Self {
        let mut child = self.clone();
        child.signals.push(Arc::default());
        child
    }

    /// A [child](Self::child) that ends after `timeout` from now at the latest.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(timeout)).min();
        Self { deadline, ..self.child() }
    }

    /// Ends this budget, its clones and its children, from any thread. The first reason stands.
    pub fn stop(&self, reason: Stop) {
        if let Some(own) = self.signals.last() {
            own.get_or_init(|| reason);
        }
    }

    /// Fails once the budget has ended. It reads the clock, so hot loops call it every few hundred steps.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(reason) = self.signals.iter().find_map(|signal| signal.get()) {
            return Err(*reason);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Stop::Timeout),
            _ => Ok(()),
        }
    }
}
