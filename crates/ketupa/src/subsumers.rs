//! All the named subsumers of some classes, paying for the tableau only where it is needed.
//!
//! Saturation gives every class its known subsumers, and most classes their complete set. For each
//! of the others one model bounds what is possible, and the tableau tests what lies between.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, Stop};
use ketupa_el::{Purpose, Saturation, Verdict};
use ketupa_normalize::el::NodeId;
use ketupa_tableau::{Answer, Classes, Options, Tableau, Unknown, Worker};
use rayon::prelude::*;
use tracing::{info, info_span};

use crate::support::unknown;
use crate::{Reasoner, Undecided};

/// The positions of all the classes that subsume a class, or `None` if it is unsatisfiable.
pub(crate) type Subsumers = Option<Vec<u32>>;

/// The position of ⊥. That of ⊤ is 0.
const BOTTOM: u32 = 1;

/// What saturation knows of one class.
pub(crate) struct Bounds {
    pub(crate) known: Subsumers,
    pub(crate) is_open: bool,
}

/// Some named classes, ⊤ and ⊥ first, and the position of each.
pub(crate) struct Named<'a> {
    pub(crate) classes: &'a [ConceptId],
    positions: Vec<Option<u32>>,
}

impl<'a> Named<'a> {
    pub(crate) fn new(classes: &'a [ConceptId]) -> Self {
        let mut positions = vec![None; classes.iter().max().map_or(0, |last| last.index() + 1)];
        classes
            .iter()
            .zip(0..)
            .for_each(|(class, position)| positions[class.index()] = Some(position));
        Self { classes, positions }
    }

    pub(crate) fn positions(&self, classes: &[ConceptId]) -> Vec<u32> {
        classes.iter().filter_map(|class| *self.positions.get(class.index())?).collect()
    }
}

impl Reasoner {
    /// For each of the named classes, which of them subsume it, given some further axioms.
    pub(crate) fn subsumers(
        &self,
        named: &Named<'_>,
        helpers: &[(AxiomId, Axiom)],
        budget: &Budget,
    ) -> Result<Vec<Subsumers>, Undecided> {
        let (bounds, inconsistency) = self.bounds(named, named.classes, helpers, budget)?;
        let mut open: Vec<usize> = (0..bounds.len()).filter(|&at| bounds[at].is_open).collect();
        info!(open_classes = open.len() as u64);
        let settled: Vec<OnceLock<Subsumers>> = bounds.iter().map(|_| OnceLock::new()).collect();
        if inconsistency == Verdict::Open || inconsistency == Verdict::Fails && !open.is_empty() {
            let queries: Vec<ConceptId> = open.iter().map(|&at| named.classes[at]).collect();
            let tableau = self.tableau(&queries, helpers, Options::default())?;
            // General classes go first, so that those below can start from their results.
            open.sort_by_key(|&at| bounds[at].known.as_ref().map_or(0, Vec::len));
            let search = Search { named, bounds: &bounds, settled: &settled };
            let is_consistent =
                in_parallel(&tableau, open.len(), budget, |worker, task, budget| {
                    _ = settled[open[task]].set(search.settle(worker, open[task], budget)?);
                    Ok(())
                })?;
            if !is_consistent {
                return Ok(vec![None; bounds.len()]);
            }
        }
        let best =
            |(bounds, settled): (Bounds, OnceLock<_>)| settled.into_inner().unwrap_or(bounds.known);
        Ok(bounds.into_iter().zip(settled).map(best).collect())
    }

    /// What saturation knows of the named subsumers of some expressions, and of inconsistency.
    pub(crate) fn bounds(
        &self,
        named: &Named<'_>,
        subjects: &[ConceptId],
        helpers: &[(AxiomId, Axiom)],
        budget: &Budget,
    ) -> Result<(Vec<Bounds>, Verdict), Stop> {
        let axioms = self.axioms().chain(helpers.iter().map(|(id, axiom)| (*id, axiom)));
        let (rules, (nodes, roots)) = self.normalize(axioms, |normalizer| {
            let nodes: Vec<NodeId> =
                named.classes.iter().map(|&class| normalizer.class(class)).collect();
            let roots: Vec<NodeId> = subjects
                .iter()
                .map(|&subject| normalizer.test(subject, ConceptId::TOP).sub())
                .collect();
            (nodes, roots)
        });
        let mut positions = vec![None; rules.node_count()];
        nodes
            .iter()
            .zip(0u32..)
            .for_each(|(node, position)| positions[node.index()] = Some(position));
        let saturation = Saturation::new(rules, roots.iter().copied(), Purpose::Decide, budget)?;
        let inconsistency = saturation.inconsistency();
        let bounds = |&root: &NodeId| {
            let nodes = saturation.subsumers(root);
            let mut known = Vec::with_capacity(nodes.len());
            known.extend(nodes.iter().filter_map(|node| positions[node.index()]));
            if inconsistency == Verdict::Holds || known.contains(&BOTTOM) {
                return Bounds { known: None, is_open: false };
            }
            let has_named =
                |nodes: &[NodeId]| nodes.iter().any(|node| positions[node.index()].is_some());
            Bounds {
                known: Some(known),
                is_open: saturation.candidates(root).is_none_or(has_named),
            }
        };
        let all = roots.par_iter().map(bounds).collect();
        rayon::spawn(move || drop(saturation));
        Ok((all, inconsistency))
    }
}

/// Checks consistency and runs numbered tasks, in order, with one worker for each thread. Returns
/// whether the axioms are consistent; if not, some tasks may not have run.
pub(crate) fn in_parallel(
    tableau: &Tableau,
    tasks: usize,
    budget: &Budget,
    run: impl Fn(&mut Worker<'_>, usize, &Budget) -> Result<(), Unknown> + Sync,
) -> Result<bool, Undecided> {
    let _span = info_span!("tableau").entered();
    let (next, budget, first_ending) = (AtomicUsize::new(0), budget.child(), OnceLock::new());
    let work = |worker: &mut Worker<'_>| {
        if !worker.is_consistent(&budget)?.is_satisfiable() {
            return Ok(false);
        }
        loop {
            let task = next.fetch_add(1, Ordering::Relaxed);
            if task >= tasks {
                return Ok(true);
            }
            run(worker, task, &budget)?;
        }
    };
    (0..rayon::current_num_threads().min(tasks.max(1))).into_par_iter().with_max_len(1).for_each(
        |_| {
            let mut worker = tableau.worker();
            let ending: Result<bool, Unknown> = work(&mut worker);
            worker.report();
            if ending != Ok(true) {
                _ = first_ending.set(ending);
                budget.stop(Stop::Interrupted);
            }
        },
    );
    first_ending.into_inner().unwrap_or(Ok(true)).map_err(unknown)
}

/// The state of a classification by the tableau.
struct Search<'a> {
    named: &'a Named<'a>,
    bounds: &'a [Bounds],
    settled: &'a [OnceLock<Subsumers>],
}

impl Search<'_> {
    fn best(&self, class: u32) -> &Subsumers {
        self.settled[class as usize].get().unwrap_or(&self.bounds[class as usize].known)
    }

    fn settle(
        &self,
        worker: &mut Worker<'_>,
        class: usize,
        budget: &Budget,
    ) -> Result<Subsumers, Unknown> {
        let known = self.bounds[class].known.as_deref().unwrap_or_default();
        if known.iter().any(|&sup| self.best(sup).is_none()) {
            return Ok(None);
        }
        let subject = self.named.classes[class];
        let Answer::Satisfiable(model) = worker.satisfiable(&[subject], &[], budget)? else {
            return Ok(None);
        };
        narrow(worker, subject, known, &model, self.named, |class| self.best(class), budget)
            .map(Some)
    }
}

/// The subsumers of a satisfiable subject, from some that are known and one model.
pub(crate) fn narrow<'a>(
    worker: &mut Worker<'_>,
    subject: ConceptId,
    known: &[u32],
    model: &Classes,
    named: &Named<'_>,
    above: impl Fn(u32) -> &'a Subsumers,
    budget: &Budget,
) -> Result<Vec<u32>, Unknown> {
    let mut found = [known, &named.positions(model.certain())].concat();
    found.sort_unstable();
    found.dedup();
    let mut possible = named.positions(model.all());
    possible.retain(|class| found.binary_search(class).is_err());
    let mut inherited = 0;
    possible.sort_by_key(|&class| std::cmp::Reverse(above(class).as_ref().map_or(0, Vec::len)));
    while !possible.is_empty() {
        while let Some(&class) = found.get(inherited) {
            inherited += 1;
            let supers = above(class).as_deref().unwrap_or_default();
            found.extend(possible.extract_if(.., |class| supers.contains(class)));
        }
        // The most general goes first: a model without it has none of its subclasses either.
        let Some(candidate) = possible.pop() else { break };
        let fails = [named.classes[candidate as usize]];
        if possible.is_empty() {
            found.extend(
                (!worker.is_satisfiable(&[subject], &fails, budget)?.is_satisfiable())
                    .then_some(candidate),
            );
        } else if let Answer::Satisfiable(model) = worker.satisfiable(&[subject], &fails, budget)? {
            possible
                .retain(|&class| model.all().binary_search(&named.classes[class as usize]).is_ok());
        } else {
            found.push(candidate);
        }
    }
    Ok(found)
}
