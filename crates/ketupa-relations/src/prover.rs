//! The calculus as a theory on top of SAT.
//!
//! In each round the SAT solver proposes an assignment to the ground atoms. Congruence closure and
//! arithmetic make a candidate structure of it, the rules are matched against that, and whatever it
//! violates becomes a lemma. Instances are taken in order of weight, and only finitely many have any
//! one weight, so every instance that is needed gets its turn.

mod arithmetic;
mod candidate;
mod congruence;
mod counting;
mod extract;
mod ground;
mod linear;
mod matching;
mod reachability;
mod scope;

use hashbrown::HashSet;
use ketupa_dag::relation::{Model, SortId};
use ketupa_dag::{Budget, Lit, Stop};
use ketupa_sat::Outcome;
use ketupa_verify::relations::{Fault, check};

use self::candidate::Candidate;
use self::congruence::Classes;
use self::extract::Extraction;
use self::ground::{Ground, Node, Row};
use self::matching::Matcher;
use self::scope::Scope;
use crate::Reason;
use crate::logic::{Expr, Head, PredicateId};
use crate::lower::{MAX_SIZE, Tier};
use crate::plan::{Literal, Plan, Slot, Step};
use crate::search::Problem;

/// The most rounds that are spent on products of unknowns.
const MAX_NONLINEAR_ROUNDS: u32 = 300;

/// The work that matching may take in any round.
const LEAST_ALLOWANCE: u64 = 500_000;

/// The work that a conflict in the SAT solver counts as.
pub(crate) const CONFLICT_WORK: u64 = 1000;

/// How a round ended.
pub(crate) enum Progress {
    Open,
    Refuted,
    Model(Model),
}

pub(crate) struct Prover<'a> {
    problem: &'a Problem<'a>,
    ground: Ground<'a>,
    /// The term of each ground expression.
    nodes: Vec<Node>,
    scope: Option<Scope>,
    instances: HashSet<(usize, Row)>,
    members: counting::Members,
    /// The SAT solver hands back control after this many conflicts.
    patience: u32,
    nonlinear_rounds: u32,
    /// Why the last candidate that broke no rule was not a model.
    fault: Option<Fault>,
    /// The greatest weight of an instance so far.
    pub(crate) level: u32,
    /// A measure of the time spent that is the same in every run.
    pub(crate) work: u64,
    pub(crate) rounds: u64,
}

/// What is at hand while lemmas are added against one candidate.
struct Round<'r, 'a> {
    ground: &'r mut Ground<'a>,
    classes: &'r mut Classes,
    candidate: &'r Candidate,
}

impl<'a> Prover<'a> {
    /// A search through all models, or through those with at most `size` elements of each sort.
    pub(crate) fn new(
        problem: &'a Problem,
        size: Option<usize>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let logic = &problem.logic;
        let mut ground = Ground::new(logic);
        let scope = size.map(|size| Scope::new(&mut ground, &problem.open_sorts, size));
        let mut nodes: Vec<Node> = Vec::new();
        for expr in logic.exprs() {
            nodes.push(match logic.expr(expr) {
                Expr::Apply(function, arguments) if logic.variables_in(expr).is_empty() => {
                    budget.check()?;
                    ground.apply(*function, arguments.iter().map(|a| nodes[a.index()]).collect())
                }
                _ => Node::new(0),
            });
        }
        for plan in problem.plans.iter().filter(|plan| plan.is_immediate()) {
            budget.check()?;
            instantiate(&mut ground, &nodes, plan, &[]);
        }
        // No sort is empty.
        let mut inhabited: HashSet<SortId> = ground.terms.iter().map(|term| term.sort).collect();
        for step in problem.plans.iter().flat_map(|plan| &plan.premises.steps) {
            if let Step::Enumerate(_, sort) = *step
                && inhabited.insert(sort)
            {
                ground.fresh(sort, 0);
            }
        }
        ground.terms.iter_mut().for_each(|term| term.weight = 0);
        Ok(Self {
            problem,
            work: 1000 + 10 * (ground.size() + problem.plans.len()) as u64,
            ground,
            nodes,
            scope,
            instances: HashSet::new(),
            members: counting::Members::new(),
            patience: 1000,
            nonlinear_rounds: 0,
            fault: None,
            level: 0,
            rounds: 0,
        })
    }

    pub(crate) fn lemmas(&self) -> u64 {
        self.ground.lemmas
    }

    /// Runs one round. After an error no round can make progress.
    pub(crate) fn step(&mut self, budget: &Budget) -> Result<Progress, Reason> {
        let ground = &mut self.ground;
        if ground.linear.has_overflowed {
            return Err(Reason::Overflow);
        } else if ground.size() > MAX_SIZE {
            return Err(Stop::Size.into());
        }
        self.scope.iter_mut().for_each(|scope| scope.confine(ground));
        self.rounds += 1;
        self.work += 100 + 8 * ground.size() as u64;
        match ground.solve(self.patience, budget)? {
            Some(Outcome::Unsat) => return Ok(Progress::Refuted),
            Some(Outcome::Sat) => {}
            None => {
                self.work += CONFLICT_WORK * u64::from(self.patience);
                self.patience = self.patience.saturating_add(self.patience / 4);
                return Ok(Progress::Open);
            }
        }

        let before = ground.lemmas;
        let mut classes = Classes::new(ground);
        let Some(values) = arithmetic::solve(ground, &mut classes, &mut self.work, budget)? else {
            classes.refute_disequations(ground);
            return Ok(Progress::Open);
        };
        classes.refute_disequations(ground);
        if arithmetic::correct_products(ground, &classes, &values) {
            self.nonlinear_rounds += 1;
            let may_go_on = self.nonlinear_rounds < MAX_NONLINEAR_ROUNDS;
            return if may_go_on { Ok(Progress::Open) } else { Err(Reason::Nonlinear) };
        }
        let candidate = Candidate::new(ground, &classes, values);
        candidate.refute_false_atoms(ground, &mut classes);
        // Matching is cut short once it has taken as long as all earlier rounds, so that one round
        // cannot keep model finding waiting. The next round may then take twice as long.
        let allowance = self.work + LEAST_ALLOWANCE;
        match self.apply_rules(&candidate, &mut classes, before, allowance, budget) {
            Err(Reason::Effort) => {
                self.work += allowance;
                Ok(Progress::Open)
            }
            progress => progress,
        }
    }

    /// Adds lemmas against a candidate, of which there were `before`, or finds it to be a model.
    fn apply_rules(
        &mut self,
        candidate: &Candidate,
        classes: &mut Classes,
        before: u64,
        allowance: u64,
        budget: &Budget,
    ) -> Result<Progress, Reason> {
        let Self { problem, ground, nodes, instances, members, .. } = self;
        let mut round = Round { ground, classes, candidate };
        let mut matcher = Matcher {
            candidate,
            nodes,
            budget,
            level: self.level,
            next_level: None,
            work: 0,
            allowance,
        };
        let mut apply = |round: &mut Round, matcher: &mut Matcher, is_needed: bool| {
            let plans = problem.plans.iter().enumerate().filter(|(_, plan)| !plan.is_immediate());
            for (index, plan) in plans.filter(|(_, plan)| (plan.tier == Tier::Needed) == is_needed)
            {
                for values in matcher.violations(round.ground, plan)? {
                    if instances.insert((index, values.clone())) {
                        round.instantiate(nodes, plan, &values);
                    }
                }
            }
            Ok::<_, Reason>(())
        };

        apply(&mut round, &mut matcher, true)?;
        let is_settled = round.ground.lemmas == before;
        round.correct_counts(members, is_settled)?;
        if round.ground.lemmas == before && matcher.next_level.is_none() {
            for closure in &problem.signature.closures {
                round.demand_paths(closure, self.level + 1);
            }
            if round.ground.lemmas == before {
                let Problem { terms, assertions, signature, .. } = problem;
                let truth =
                    signature.truth_values.map(|[t, _]| candidate.element(nodes[t.index()]));
                let model = Extraction { terms, signature, candidate, truth }.model(round.ground);
                match check(terms, assertions, &model, budget) {
                    Ok(()) => return Ok(Progress::Model(model)),
                    Err(Fault::Stopped(stop)) => return Err(stop.into()),
                    Err(fault) => self.fault = Some(fault),
                }
            }
        }
        // Within a scope the needed rules soon run out, so the others would only be in the way.
        let (helps, so_far) = (self.scope.is_none(), round.ground.lemmas);
        if helps {
            apply(&mut round, &mut matcher, false)?;
        }
        if is_settled
            && round.ground.lemmas == so_far
            && let Some(level) = matcher.next_level
        {
            (self.level, matcher.level) = (level, level);
            apply(&mut round, &mut matcher, true)?;
            if helps {
                apply(&mut round, &mut matcher, false)?;
            }
        }
        self.work += matcher.work + 60 * (round.ground.lemmas - before);
        if round.ground.lemmas == before {
            return Err(Reason::Unconfirmed(self.fault.unwrap_or(Fault::Unbounded)));
        }
        Ok(Progress::Open)
    }
}

impl Round<'_, '_> {
    fn instantiate(&mut self, nodes: &[Node], plan: &Plan, values: &[Node]) {
        let slots = instantiate(self.ground, nodes, plan, values);
        // A premise may hold only by equality. Saying so now saves a round.
        for premise in plan.premises.literals.iter().filter(|literal| literal.is_positive) {
            if let Head::Holds(predicate) = premise.head {
                self.true_atom(predicate, row(premise, &slots));
            }
        }
    }

    /// An atom, with lemmas by which the assignment implies it if it holds in the candidate.
    fn true_atom(&mut self, predicate: PredicateId, arguments: Row) -> Lit {
        let lit = self.ground.holds(predicate, arguments.clone());
        let leaders: Row = arguments.iter().map(|&node| self.classes.leader(node)).collect();
        if !self.ground.value(lit)
            && let Some(source) = self.candidate.table(predicate).source(&leaders)
        {
            self.classes.transfer(self.ground, source, &arguments, lit);
        }
        lit
    }
}

/// Adds the instance of a rule at some values of its variables, and gives the term in each slot.
fn instantiate(ground: &mut Ground, nodes: &[Node], plan: &Plan, values: &[Node]) -> Vec<Node> {
    let mut values = values.iter().copied();
    let mut slots: Vec<Node> = Vec::with_capacity(plan.slots.len());
    for slot in &plan.slots {
        slots.push(match slot {
            Slot::Ground(expr) => nodes[expr.index()],
            Slot::Variable => values.next().expect("each variable has a value"),
            Slot::Apply(function, arguments) | Slot::Witness(function, arguments) => {
                ground.apply(*function, arguments.iter().map(|&at| slots[at as usize]).collect())
            }
        });
    }
    let lit = |ground: &mut Ground, literal: &Literal| {
        let atom = ground.atom(literal.head, row(literal, &slots));
        if literal.is_positive { atom } else { !atom }
    };
    let mut lemma: Vec<Lit> = plan.premises.literals.iter().map(|p| !lit(ground, p)).collect();
    for case in &plan.cases {
        let lits = case.literals.iter().map(|literal| lit(ground, literal)).collect();
        lemma.push(ground.all(lits));
    }
    ground.add(lemma);
    slots
}

fn row(literal: &Literal, slots: &[Node]) -> Row {
    literal.arguments.iter().map(|&slot| slots[slot as usize]).collect()
}
