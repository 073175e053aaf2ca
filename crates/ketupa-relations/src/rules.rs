//! Turns axioms into rules.
//!
//! A rule says that if all of its premises hold, then one of its cases does. A case is a conjunction
//! of literals about some witnesses. Atoms are false unless something makes them true, so a rule is
//! cheap to match when each of its variables is in a positive premise, which then guards it.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::relation::SortId;
use ketupa_dag::{Budget, Stop};

use crate::logic::{ExprId, Formula, Head, Logic, Shape};
use crate::lower::{MAX_SIZE, Tier};

/// A quantifier gets a rule of its own rather than take a rule past this many variables.
const MAX_VARIABLES: usize = 12;

/// A conjunction is named rather than have more premises than this repeated for each conjunct.
const MAX_REPEATED: usize = 8;

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) premises: Vec<Formula>,
    pub(crate) cases: Vec<Case>,
    pub(crate) tier: Tier,
}

#[derive(Debug, Default)]
pub(crate) struct Case {
    pub(crate) witnesses: Vec<ExprId>,
    pub(crate) literals: Vec<Formula>,
}

/// The axiom that some literals imply a formula.
struct Pending {
    premises: Vec<Formula>,
    formula: Formula,
    /// Whether this is where the formula is written out, so that it must not be named again.
    is_definition: bool,
    tier: Tier,
}

struct Builder<'a> {
    logic: &'a mut Logic,
    pending: Vec<Pending>,
    /// For a formula, a literal that implies it, and that is true or false by default.
    names: HashMap<(Formula, bool, Tier), Formula>,
    /// The variables of the rule at hand.
    used: HashSet<ExprId>,
    tier: Tier,
}

pub(crate) fn from_axioms(
    logic: &mut Logic,
    axioms: &[(Formula, Tier)],
    budget: &Budget,
) -> Result<Vec<Rule>, Stop> {
    let mut seen = HashSet::new();
    let start = |&(formula, tier)| Pending { premises: vec![], formula, is_definition: true, tier };
    let pending = axioms.iter().rev().filter(|axiom| seen.insert(**axiom)).map(start).collect();
    let (names, used) = Default::default();
    let mut builder = Builder { logic, pending, names, used, tier: Tier::Needed };
    let mut rules = Vec::new();
    while let Some(next) = builder.pending.pop() {
        budget.check()?;
        if rules.len().max(builder.logic.size()) > MAX_SIZE {
            return Err(Stop::Size);
        }
        rules.extend(builder.build(next));
    }
    Ok(rules)
}

impl Builder<'_> {
    fn build(&mut self, pending: Pending) -> Option<Rule> {
        let Pending { mut premises, formula, is_definition, tier } = pending;
        self.tier = tier;
        self.used.clear();
        self.used.extend(self.logic.free_in(&premises));
        self.used.extend(self.logic.free(formula));
        let may_open = |this: &Self, part| {
            is_definition && part == formula || !this.logic.is_costly_to_repeat(part)
        };

        let mut compound = Vec::new();
        let mut stack = vec![formula];
        while let Some(part) = stack.pop() {
            match self.logic.shape(part).clone() {
                Shape::Atom(..) => premises.push(!part),
                _ if part.is_positive() || !may_open(self, part) => compound.push(part),
                Shape::And(parts) => stack.extend(parts.iter().rev().map(|&part| !part)),
                // A closed formula would be matched again for each value of the other variables.
                Shape::Exists(variables, body)
                    if (self.used.is_empty() || !self.logic.free(part).is_empty())
                        && self.take(&variables, part == formula) =>
                {
                    stack.push(!body);
                }
                Shape::Exists(..) => compound.push(part),
            }
        }
        if compound.contains(&Formula::TRUE) {
            return None;
        }
        if let [only] = compound[..]
            && let Shape::And(parts) = self.logic.shape(only)
            && only.is_positive()
            && may_open(self, only)
            && premises.len() <= MAX_REPEATED
        {
            self.pending.extend(parts.iter().rev().map(|&formula| Pending {
                premises: premises.clone(),
                formula,
                is_definition: false,
                tier,
            }));
            return None;
        }

        let mut guarded = guarded(self.logic, &premises);
        let mut cases = Vec::new();
        for part in compound {
            let is_guarded =
                self.logic.free(part).iter().all(|variable| guarded.contains(variable));
            let is_witnessed =
                part.is_positive() && matches!(self.logic.shape(part), Shape::Exists(..));
            if !is_guarded && !is_witnessed && self.logic.holds_by_default(part) {
                // The formula fails only where atoms hold, and a name for that failure is a guard.
                premises.push(!self.name(part, true));
                guarded.extend(self.logic.free(part));
            } else if part.is_positive() && may_open(self, part) {
                cases.push(self.case(part, part == formula));
            } else {
                premises.push(!self.name(part, false));
            }
        }
        self.simplify(Rule { premises, cases, tier })
    }

    /// Makes a quantifier's variables the rule's own, unless it has them already or has too many.
    fn take(&mut self, variables: &[ExprId], is_outermost: bool) -> bool {
        let fits = is_outermost || self.used.len() + variables.len() <= MAX_VARIABLES;
        let is_taken = fits && !variables.iter().any(|variable| self.used.contains(variable));
        if is_taken {
            self.used.extend(variables);
        }
        is_taken
    }

    fn case(&mut self, formula: Formula, is_outermost: bool) -> Case {
        let mut case = Case::default();
        let mut stack = vec![formula];
        while let Some(part) = stack.pop() {
            let may_open = part == formula || !self.logic.is_costly_to_repeat(part);
            match self.logic.shape(part).clone() {
                Shape::Atom(..) => case.literals.push(part),
                Shape::And(parts) if part.is_positive() && may_open => {
                    stack.extend(parts.iter().rev())
                }
                Shape::Exists(variables, body)
                    if part.is_positive()
                        && may_open
                        && self.take(&variables, is_outermost && part == formula) =>
                {
                    case.witnesses.extend(variables.iter());
                    stack.push(body);
                }
                _ => case.literals.push(self.name(part, false)),
            }
        }
        case
    }

    /// A literal over the free variables of a formula that implies it.
    fn name(&mut self, formula: Formula, holds_by_default: bool) -> Formula {
        let tier = self.tier;
        *self.names.entry((formula, holds_by_default, tier)).or_insert_with(|| {
            let variables = self.logic.free(formula).to_vec();
            let predicate = self.logic.predicate_for(&variables);
            let name = self.logic.holds(predicate, &[&variables]).when(!holds_by_default);
            self.pending.push(Pending { premises: vec![name], formula, is_definition: true, tier });
            name
        })
    }

    /// Removes the variables that an equation solves, and gives `None` for a rule that always holds.
    fn simplify(&mut self, mut rule: Rule) -> Option<Rule> {
        while let Some((variable, value)) = self.solved(&rule.premises, |_| true) {
            let cases = rule.cases.iter_mut().flat_map(|case| &mut case.literals);
            for literal in rule.premises.iter_mut().chain(cases) {
                *literal = self.logic.substitute(*literal, variable, value);
            }
        }
        for case in &mut rule.cases {
            while let Some((variable, value)) =
                self.solved(&case.literals, |variable| case.witnesses.contains(&variable))
            {
                for literal in &mut case.literals {
                    *literal = self.logic.substitute(*literal, variable, value);
                }
            }
            tidy(&mut case.literals);
            let free = self.logic.free_in(&case.literals);
            case.witnesses.retain(|witness| free.contains(witness));
        }
        rule.cases.retain(|case| !is_contradictory(&case.literals));
        tidy(&mut rule.premises);
        if is_contradictory(&rule.premises)
            || rule.cases.iter().any(|case| case.literals.is_empty())
        {
            return None;
        }
        self.offer_neighbours(&rule.premises);
        Some(rule)
    }

    /// A variable that one of the literals equates with something that may take its place.
    fn solved(
        &self,
        literals: &[Formula],
        may_go: impl Fn(ExprId) -> bool,
    ) -> Option<(ExprId, ExprId)> {
        let logic = &*self.logic;
        let equations = literals.iter().filter(|literal| literal.is_positive());
        let mut sides = equations.flat_map(|&literal| match logic.atom_of(literal) {
            Some((Head::Equal, &[a, b])) => vec![(a, b), (b, a)],
            _ => Vec::new(),
        });
        sides.find(|&(variable, value)| {
            logic.is_variable(variable)
                && may_go(variable)
                && !logic.variables_in(value).contains(&variable)
                && (is_plain(logic, value) || !guarded(logic, literals).contains(&variable))
        })
    }

    /// An integer variable with no guard is tried at the terms that exist, so this adds those on
    /// either side of what it is compared with.
    fn offer_neighbours(&mut self, premises: &[Formula]) {
        let guarded = guarded(self.logic, premises);
        for &premise in premises {
            let Some((Head::Equal | Head::AtMost, &[a, b])) = self.logic.atom_of(premise) else {
                continue;
            };
            for (variable, bound) in [(a, b), (b, a)] {
                if self.logic.sort_of(variable) == SortId::INT
                    && self.logic.is_variable(variable)
                    && !guarded.contains(&variable)
                    && self.logic.variables_in(bound).is_empty()
                {
                    self.logic.offset(bound, 1);
                    self.logic.offset(bound, -1);
                }
            }
        }
    }
}

fn tidy(literals: &mut Vec<Formula>) {
    literals.retain(|&literal| literal != Formula::TRUE);
    literals.sort_unstable();
    literals.dedup();
}

fn is_contradictory(tidy: &[Formula]) -> bool {
    tidy.contains(&Formula::FALSE) || tidy.windows(2).any(|pair| pair[0] == !pair[1])
}

fn is_plain(logic: &Logic, expr: ExprId) -> bool {
    logic.is_variable(expr) || logic.variables_in(expr).is_empty()
}

/// Whether the true atoms of a predicate list every way to make a literal true.
pub(crate) fn is_guard(logic: &Logic, literal: Formula) -> bool {
    literal.is_positive()
        && matches!(logic.atom_of(literal), Some((Head::Holds(_), arguments))
            if arguments.iter().all(|&argument| is_plain(logic, argument)))
}

fn guarded(logic: &Logic, literals: &[Formula]) -> HashSet<ExprId> {
    let guards = literals.iter().filter(|&&literal| is_guard(logic, literal));
    guards.flat_map(|&guard| logic.free(guard)).copied().collect()
}
