//! The stream of justifications or repairs.

use std::collections::BTreeSet;

use ketupa_dag::{Axiom, AxiomId, Budget, EntityKind, Stop};
use ketupa_el::Verdict;
use ketupa_pinpoint::{Method, Sets};

use super::judge::Judge;
use super::order::Order;
use crate::Undecided;

/// Nobody reads more justifications than this, and arranging one takes longer than finding it.
const MAX_ARRANGED: u64 = 100_000;

pub(super) enum Source<'a> {
    /// The sets are right as they come.
    Ready(Sets<'a>),
    /// One justification: within the proposal if there is one, and else within the module.
    One {
        proposal: Option<Vec<AxiomId>>,
        found: Option<Vec<AxiomId>>,
    },
    /// Saturation proposes sets. Each may fail to entail the query, or to be minimal.
    Proposed {
        proposals: Sets<'a>,
        found: BTreeSet<Vec<AxiomId>>,
        /// Whether every justification is still sure to be proposed.
        covers_all: bool,
    },
    Ended,
}

/// Justifications or repairs, each found as it is asked for. If the search cannot be finished, the
/// last item says why.
pub struct AxiomSets<'a> {
    source: Source<'a>,
    judge: Judge<'a>,
    order: Option<Order<'a>>,
    given: u64,
    budget: Budget,
}

impl<'a> AxiomSets<'a> {
    pub(super) fn new(source: Source<'a>, judge: Judge<'a>, budget: &Budget) -> Self {
        Self { source, judge, order: None, given: 0, budget: budget.clone() }
    }

    pub(super) fn in_reading_order(source: Source<'a>, judge: Judge<'a>, budget: &Budget) -> Self {
        let order = Some(Order::new(judge.reasoner.ontology(), judge.query.axiom()));
        Self { order, ..Self::new(source, judge, budget) }
    }

    /// Whether it can be shown, at small cost, that the sets given so far are all that exist.
    pub fn is_exhausted(self) -> bool {
        /// The most axioms on which the tableau looks for a set that nobody asked for.
        const SMALL_MODULE: usize = 200;
        let found = match self.source {
            Source::Ready(sets) => return sets.is_exhausted() == Ok(true),
            Source::One { found: Some(found), .. } => vec![found],
            Source::Proposed { found, .. } => found.into_iter().collect(),
            Source::One { .. } | Source::Ended => return false,
        };
        self.judge.module().len() <= SMALL_MODULE
            && self
                .judge
                .problem(None)
                .besides(found)
                .justifications(Method::AllSmt, &self.budget)
                .next()
                .is_none()
    }

    fn next_set(&mut self) -> Result<Option<Vec<AxiomId>>, Stop> {
        let (judge, budget) = (&self.judge, &self.budget);
        let minimize = |among| judge.problem(among).one_justification(budget).next().transpose();
        match &mut self.source {
            Source::Ready(sets) => sets.next().transpose(),
            Source::One { proposal, found: found @ None } => {
                *found = minimize(proposal.take())?;
                Ok(found.clone())
            }
            Source::Proposed { proposals, found, covers_all } => {
                for proposal in proposals {
                    let proposal = proposal?;
                    // No smaller set derives the goal, so if only EL bears on it, none entails it.
                    let judged = match judge.by_saturation(&proposal, budget)? {
                        (Verdict::Holds, true) => Some(proposal),
                        _ => minimize(Some(proposal))?,
                    };
                    *covers_all &= judged.is_some();
                    if let Some(justification) = judged.filter(|set| found.insert(set.clone())) {
                        return Ok(Some(justification));
                    }
                }
                if *covers_all {
                    return Ok(None);
                }
                let rest = judge.problem(None).besides(std::mem::take(found));
                self.source = Source::Ready(rest.justifications(Method::AllSmt, budget));
                self.next_set()
            }
            Source::One { .. } | Source::Ended => Ok(None),
        }
    }

    /// Adds the definitions of the datatypes that a justification or its query uses.
    fn add_definitions(&self, axioms: &mut Vec<AxiomId>) {
        let reasoner = self.judge.reasoner;
        let mut unused: Vec<AxiomId> = reasoner.definitions.clone();
        unused.retain(|axiom| !reasoner.trusted.contains(axiom));
        let mut is_growing = !unused.is_empty();
        while is_growing {
            let stated = axioms
                .iter()
                .map(|&axiom| &reasoner.ontology[axiom])
                .chain([self.judge.query.axiom()]);
            let datatypes = reasoner.entities(EntityKind::Datatype, stated);
            let before = axioms.len();
            axioms.extend(unused.extract_if(.., |&mut axiom| {
                matches!(&reasoner.ontology[axiom], Axiom::DatatypeDefinition(name, _) if datatypes.contains(name))
            }));
            is_growing = axioms.len() > before;
        }
    }
}

impl Iterator for AxiomSets<'_> {
    type Item = Result<Vec<AxiomId>, Undecided>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut axioms = match self.next_set().transpose()? {
            Ok(axioms) => axioms,
            Err(stop) => {
                self.source = Source::Ended;
                return Some(Err(self.judge.reason(stop)));
            }
        };
        if self.order.is_some() {
            self.add_definitions(&mut axioms);
        }
        self.given += 1;
        if let Some(order) = self.order.as_mut().filter(|_| self.given <= MAX_ARRANGED) {
            order.arrange(&mut axioms);
        }
        Some(Ok(axioms))
    }
}
