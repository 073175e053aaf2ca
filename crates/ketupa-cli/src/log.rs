//! `tracing` output, and the phase times and counters of `--stats`.
//!
//! A phase is a span at level `INFO`. A counter is a `u64` field of an event at that level.

use std::fmt::Debug;
use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use tracing::field::{Field, Visit};
use tracing::span::{Attributes, Id};
use tracing::{Event, Subscriber};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::Context;
use tracing_subscriber::prelude::*;
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::{Layer, fmt};

use crate::failure::note;
use crate::limits;
use crate::options::Options;
use crate::progress::{self, Progress};

/// Sums by name, in order of first appearance.
struct Totals(Mutex<Vec<(&'static str, u64)>>);

static PHASE_MICROSECONDS: Totals = Totals(Mutex::new(Vec::new()));
static COUNTERS: Totals = Totals(Mutex::new(Vec::new()));

impl Totals {
    fn add(&self, name: &'static str, amount: u64) {
        let mut totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match totals.iter_mut().find(|total| total.0 == name) {
            Some(total) => total.1 = total.1.saturating_add(amount),
            None => totals.push((name, amount)),
        }
    }

    fn read(&self) -> Vec<(&'static str, u64)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

struct Stats;

impl Visit for Stats {
    fn record_u64(&mut self, field: &Field, value: u64) {
        COUNTERS.add(field.name(), value);
    }

    fn record_debug(&mut self, _: &Field, _: &dyn Debug) {}
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Stats {
    fn on_new_span(&self, _: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        if let Some(span) = context.span(id) {
            span.extensions_mut().insert(Instant::now());
        }
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        event.record(&mut Stats);
    }

    fn on_close(&self, id: Id, context: Context<'_, S>) {
        if let Some(span) = context.span(&id)
            && let Some(start) = span.extensions().get::<Instant>()
        {
            PHASE_MICROSECONDS.add(span.name(), start.elapsed().as_micros() as u64);
        }
    }
}

pub fn install(options: &Options) {
    let targets = match options.verbose {
        0 => std::env::var("RUST_LOG").ok().and_then(|filter| filter.parse().ok()),
        1 => Some(Targets::new().with_default(LevelFilter::INFO)),
        _ => Some(Targets::new().with_default(LevelFilter::DEBUG)),
    };
    // A log says more than the progress line does, and would run through it.
    let progress = (targets.is_none() && progress::is_possible()).then(Progress::start).flatten();
    if targets.is_none() && progress.is_none() && !options.stats {
        return;
    }
    let log = targets.map(|targets| {
        let layer = fmt::layer().with_writer(io::stderr).with_timer(fmt::time::uptime());
        let layer = layer.with_target(!io::stderr().is_terminal()).log_internal_errors(false);
        layer.with_span_events(FmtSpan::CLOSE).with_filter(targets)
    });
    let stats = options.stats.then(|| Stats.with_filter(LevelFilter::INFO));
    let progress = progress.map(|layer| layer.with_filter(LevelFilter::INFO));
    tracing_subscriber::registry().with(log).with(stats).with(progress).init();
}

/// Prints the totals. The time of a phase that ran on several threads at once is their sum.
pub fn print_stats() {
    for (phase, microseconds) in PHASE_MICROSECONDS.read() {
        note(format_args!("{phase:<24}{:>12.3} s", microseconds as f64 / 1e6));
    }
    for (counter, total) in COUNTERS.read() {
        note(format_args!("{counter:<24}{total:>12}"));
    }
    if let Some(bytes) = limits::peak_memory() {
        note(format_args!("{:<24}{:>12} MiB", "peak_memory", bytes >> 20));
    }
}
