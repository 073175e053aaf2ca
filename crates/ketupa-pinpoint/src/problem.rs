//! The public face: a problem, and the sets that answer it.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Budget, FactId, Inferences, Stop};

use crate::all_smt::AllSmt;
use crate::graph::Graph;
use crate::horn::Horn;
use crate::oracle::{Asked, Oracle};
use crate::race::Race;
use crate::repair::Repairs;
use crate::resolution::Resolution;
use crate::theory::{Member, Theory};

/// How all justifications are enumerated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that applies. Over inferences it gives the smallest first.
    #[default]
    Auto,
    /// A SAT solver proposes sets of axioms, in no order of size.
    AllSmt,
    /// Resolution over the inferences, smallest first. An oracle has none, and gets `AllSmt`.
    Resolution,
}

/// A goal, and the axioms that may be blamed for it.
pub struct Problem<'a> {
    axioms: Vec<AxiomId>,
    theory: Box<dyn Theory + 'a>,
    graph: Option<Graph>,
    known: HashSet<Vec<AxiomId>>,
}

impl<'a> Problem<'a> {
    /// The problem of deriving `goal`. Trusted axioms may be used, and are never blamed.
    pub fn from_inferences(
        inferences: &Inferences,
        goal: FactId,
        is_trusted: impl Fn(AxiomId) -> bool,
    ) -> Self {
        let graph = Graph::new(inferences, goal, &is_trusted);
        Self {
            axioms: graph.axioms.clone(),
            theory: Box::new(Horn::new(&graph)),
            graph: Some(graph),
            known: HashSet::new(),
        }
    }

    /// The problem of satisfying an oracle with some of the candidates. The earlier ones are preferred.
    pub fn from_oracle(candidates: Vec<AxiomId>, oracle: impl Oracle + 'a) -> Self {
        let mut seen = HashSet::new();
        let axioms: Vec<AxiomId> =
            candidates.into_iter().filter(|&axiom| seen.insert(axiom)).collect();
        Self {
            theory: Box::new(Asked::new(Box::new(oracle), axioms.clone())),
            axioms,
            graph: None,
            known: HashSet::new(),
        }
    }

    /// Has [`justifications`](Self::justifications) leave out some that are known already, each sorted.
    #[must_use]
    pub fn besides(mut self, known: impl IntoIterator<Item = Vec<AxiomId>>) -> Self {
        self.known.extend(known);
        self
    }

    /// One justification, by conflict analysis and minimisation, if the goal follows. This takes
    /// polynomial time, where the smallest may not.
    pub fn one_justification(self, budget: &Budget) -> Sets<'a> {
        self.search(Search::One(None), budget)
    }

    /// Every minimal set of axioms that entails the goal.
    pub fn justifications(mut self, method: Method, budget: &Budget) -> Sets<'a> {
        let search = match (self.graph.take(), method) {
            (Some(graph), Method::Auto) => Search::Race(Box::new(Race::new(graph))),
            (Some(graph), Method::Resolution) => {
                Search::Resolution(Box::new(Resolution::new(graph)))
            }
            _ => {
                let members: HashMap<AxiomId, Member> =
                    self.axioms.iter().copied().zip(0..).collect();
                let numbered = |set: &Vec<AxiomId>| {
                    set.iter().map(|axiom| members.get(axiom).copied()).collect()
                };
                let mut known: Vec<Vec<Member>> = self.known.iter().filter_map(numbered).collect();
                known.sort_unstable();
                Search::AllSmt(AllSmt::new(self.axioms.len(), &known))
            }
        };
        self.search(search, budget)
    }

    /// Every minimal set of axioms whose removal ends the entailment, smallest first. If the goal
    /// does not follow, that is the empty set.
    pub fn repairs(self, budget: &Budget) -> Sets<'a> {
        self.search(Search::Repairs(Repairs::new()), budget)
    }

    fn search(self, search: Search, budget: &Budget) -> Sets<'a> {
        Sets { problem: self, search, budget: budget.clone() }
    }

    fn name(&self, members: Vec<Member>) -> Vec<AxiomId> {
        let mut axioms: Vec<AxiomId> =
            members.into_iter().map(|member| self.axioms[member as usize]).collect();
        axioms.sort_unstable();
        axioms
    }
}

enum Search {
    /// The justification, once it has been found.
    One(Option<Vec<Member>>),
    AllSmt(AllSmt),
    Resolution(Box<Resolution>),
    Race(Box<Race>),
    Repairs(Repairs),
    Ended(Result<(), Stop>),
}

/// Sorted sets of axioms, each found as it is asked for. If the budget ends first, the last item says why.
pub struct Sets<'a> {
    problem: Problem<'a>,
    search: Search,
    budget: Budget,
}

impl Sets<'_> {
    /// Whether the sets given so far are all that exist. A search that was stopped gives its reason.
    pub fn is_exhausted(mut self) -> Result<bool, Stop> {
        self.budget.check()?;
        let found = match &self.search {
            Search::One(Some(found)) => found,
            Search::Ended(ending) => return ending.map(|()| true),
            _ => return Ok(self.next().transpose()?.is_none()),
        };
        // Any other justification lacks one of this one's axioms.
        for &needed in found {
            let others: Vec<Member> = (0..self.problem.axioms.len() as Member)
                .filter(|&member| member != needed)
                .collect();
            if self.problem.theory.core(&others, &self.budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Iterator for Sets<'_> {
    type Item = Result<Vec<AxiomId>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.search_on()? {
                Ok(set)
                    if matches!(self.search, Search::Resolution(_) | Search::Race(_))
                        && self.problem.known.contains(&set) => {}
                next => return Some(next),
            }
        }
    }
}

impl Sets<'_> {
    fn search_on(&mut self) -> Option<Result<Vec<AxiomId>, Stop>> {
        let theory = &mut *self.problem.theory;
        let next = match &mut self.search {
            Search::One(Some(_)) | Search::Ended(_) => return None,
            Search::One(found) => {
                let all: Vec<Member> = (0..theory.size() as Member).collect();
                theory
                    .justification(&all, &self.budget)
                    .inspect(|members| found.clone_from(members))
            }
            Search::AllSmt(search) => search.next(theory, &self.budget),
            Search::Resolution(search) => search.next(&self.budget),
            Search::Race(search) => search.next(&self.budget),
            Search::Repairs(search) => search.next(theory, &self.budget),
        };
        match next {
            Ok(Some(_)) => {}
            Ok(None) => self.search = Search::Ended(Ok(())),
            Err(stop) => self.search = Search::Ended(Err(stop)),
        }
        next.transpose().map(|found| found.map(|members| self.problem.name(members)))
    }
}
