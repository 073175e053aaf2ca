//! Lowers terms over sets and tuples to first-order axioms.
//!
//! A declared set becomes a predicate, and membership in a compound set becomes the formula that
//! defines it. In positive positions that formula yields the downward rules of the calculus, and in
//! negative positions the upward ones.

mod closure;
mod counting;
mod finite;
mod formulas;
mod goals;
mod scalars;
mod sets;
mod venn;

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::relation::{Op, Sort, SortId, SymbolId, TermId, Terms};
use ketupa_dag::{Budget, Stop};

pub(crate) use self::closure::Closure;
use self::goals::{Goal, Outcome};
use crate::logic::{ExprId, Formula, FunctionId, Logic, PredicateId};

/// The most formulas and expressions that a problem may be lowered to.
pub(crate) const MAX_SIZE: usize = 1 << 24;

/// Whether an axiom is part of the problem, or follows from it and only shortens refutations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tier {
    Needed,
    /// Its witnesses have this cost.
    Helpful(u32),
}

/// How a symbol of the input is represented.
#[derive(Clone, Debug)]
pub(crate) enum Encoding {
    /// A formula holds of its arguments; a set, of its arguments followed by each member.
    Predicate(PredicateId),
    /// One for each scalar of the result.
    Functions(Vec<FunctionId>),
}

/// What the predicates and functions stand for.
#[derive(Debug, Default)]
pub(crate) struct Signature {
    pub(crate) symbols: BTreeMap<SymbolId, Encoding>,
    pub(crate) universes: BTreeMap<SortId, PredicateId>,
    /// For each set sort whose sets are used as values: a set followed by each of its members.
    pub(crate) memberships: BTreeMap<SortId, PredicateId>,
    /// True and false, if formulas are used as values.
    pub(crate) truth_values: Option<[ExprId; 2]>,
    pub(crate) closures: Vec<Closure>,
}

/// Axioms whose free variables are universal.
pub(crate) struct Lowered {
    pub(crate) logic: Logic,
    pub(crate) signature: Signature,
    pub(crate) axioms: Vec<(Formula, Tier)>,
}

/// A term, with the scalars of each of its free variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Scoped {
    term: TermId,
    scope: Vec<(TermId, ExprId)>,
}

/// Which of the rows of variables that belong to a term is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Purpose {
    Bound(usize),
    Middle,
    Member(usize),
}

struct Lowering<'a> {
    terms: Cow<'a, Terms>,
    budget: &'a Budget,
    logic: Logic,
    signature: Signature,
    axioms: Vec<(Formula, Tier)>,
    done: HashMap<Goal, Outcome>,
    missing: Vec<Goal>,
    /// Variables belong to the term that binds them. No term holds itself, so none is captured.
    variables: HashMap<(TermId, Purpose), Vec<ExprId>>,
    closures: closure::Closures,
    quotients: HashMap<[ExprId; 2], ExprId>,
}

pub(crate) fn lower(
    terms: &Terms,
    assertions: &[TermId],
    finite_sets: bool,
    budget: &Budget,
) -> Result<Lowered, Stop> {
    let mut lowering = Lowering {
        terms: Cow::Borrowed(terms),
        budget,
        logic: Logic::new(),
        signature: Signature::default(),
        axioms: Vec::new(),
        done: HashMap::new(),
        missing: Vec::new(),
        variables: HashMap::new(),
        closures: closure::Closures::default(),
        quotients: HashMap::new(),
    };
    let used = terms.subterms(assertions);
    lowering.relate_cardinalities(&used)?;
    lowering.assert_all(assertions)?;
    lowering.offer_sets_as_values(&used)?;
    lowering.define_closures()?;
    lowering.fill_universes();
    lowering.add_induction();
    if finite_sets {
        lowering.add_finiteness();
    }
    let Lowering { logic, signature, axioms, .. } = lowering;
    Ok(Lowered { logic, signature, axioms })
}

impl Lowering<'_> {
    /// Splits the assertions into conjuncts, with a constant for each outermost existential.
    fn assert_all(&mut self, assertions: &[TermId]) -> Result<(), Stop> {
        let mut stack: Vec<_> = assertions.iter().rev().map(|&term| (closed(term), true)).collect();
        let mut seen = HashSet::new();
        while let Some((at, holds)) = stack.pop() {
            if !seen.insert((at.clone(), holds)) {
                continue;
            }
            let parts = self.operands(&at);
            match (self.terms.op(at.term), holds) {
                (Op::Not, _) => stack.push((parts[0].clone(), !holds)),
                (Op::And, true) | (Op::Or, false) => {
                    stack.extend(parts.into_iter().rev().map(|part| (part, holds)));
                }
                (Op::Implies, false) => stack.extend(parts.into_iter().zip([true, false]).rev()),
                (Op::Exists, true) | (Op::Forall, false) => {
                    let mut inside = at.clone();
                    for variable in self.terms.split_binder(at.term).0.to_vec() {
                        for sort in self.scalar_sorts(self.terms.sort_of(variable)) {
                            inside.scope.push((variable, self.logic.constant(sort)));
                        }
                    }
                    stack.push((self.body(&inside, 0), holds));
                }
                (Op::Distinct, true) if parts.len() > 16 => {
                    self.run(|this| this.assert_distinct(&parts))?;
                }
                _ => {
                    let formula = self.run(|this| this.holds(&at))?;
                    self.require(formula.when(holds));
                }
            }
        }
        Ok(())
    }

    /// Numbers the terms, which takes one atom for each instead of one for each pair.
    fn assert_distinct(&mut self, parts: &[Scoped]) -> Option<()> {
        let rows = self.each(parts, Self::scalars)?;
        let position = self.logic.free_function(SortId::INT);
        for (index, row) in rows.iter().enumerate() {
            let (left, right) =
                (self.logic.apply(position, row), self.logic.numeral(index as i128));
            let numbered = self.logic.equal(&[left], &[right]);
            self.require(numbered);
        }
        Some(())
    }

    fn within(&self, outer: &Scoped, term: TermId) -> Scoped {
        let free = self.terms.free_variables(term);
        let scope = outer.scope.iter().filter(|entry| free.binary_search(&entry.0).is_ok());
        let mut scope: Vec<_> = scope.copied().collect();
        scope.sort_by_key(|entry| entry.0);
        Scoped { term, scope }
    }

    fn operands(&self, at: &Scoped) -> Vec<Scoped> {
        self.terms.operands(at.term).iter().map(|&operand| self.within(at, operand)).collect()
    }

    /// An operand after the variables of a binder, which `inside` has in its scope.
    fn body(&self, inside: &Scoped, index: usize) -> Scoped {
        self.within(inside, self.terms.split_binder(inside.term).1[index])
    }

    fn require(&mut self, axiom: Formula) {
        self.axioms.push((axiom, Tier::Needed));
    }

    /// Adds the axiom that the premises imply the conclusion.
    fn imply(&mut self, premises: &[Formula], conclusion: Formula, tier: Tier) {
        let axiom = self.logic.or(premises.iter().map(|&premise| !premise).chain([conclusion]));
        self.axioms.push((axiom, tier));
    }

    /// The variables that a term has for some purpose, one for each scalar of a sort.
    fn variables_for(&mut self, term: TermId, purpose: Purpose, sort: SortId) -> Vec<ExprId> {
        if let Some(known) = self.variables.get(&(term, purpose)) {
            return known.clone();
        }
        let sorts = self.scalar_sorts(sort);
        let row = self.logic.variables(&sorts);
        self.variables.insert((term, purpose), row.clone());
        row
    }

    /// The sorts of the scalars that stand for a value. It adds the axioms that those sorts need.
    fn scalar_sorts(&mut self, sort: SortId) -> Vec<SortId> {
        match self.terms.sort(sort).clone() {
            Sort::Tuple(parts) => {
                return parts.iter().flat_map(|&p| self.scalar_sorts(p)).collect();
            }
            Sort::Bool => _ = self.truth_values(),
            Sort::Set(_) => _ = self.membership(sort),
            Sort::Int | Sort::Uninterpreted(_) => {}
        }
        vec![sort]
    }

    fn member_sort(&self, set: TermId) -> SortId {
        self.terms.member_sort(self.terms.sort_of(set)).expect("the term is a set")
    }

    fn columns(&self, relation: TermId) -> Vec<SortId> {
        self.terms.columns(self.terms.sort_of(relation)).expect("the term is a relation").to_vec()
    }

    fn width(&self, sort: SortId) -> usize {
        width(&self.terms, sort)
    }
}

/// The number of scalars that stand for a value.
pub(crate) fn width(terms: &Terms, sort: SortId) -> usize {
    match terms.sort(sort) {
        Sort::Tuple(parts) => parts.iter().map(|&part| width(terms, part)).sum(),
        _ => 1,
    }
}

fn closed(term: TermId) -> Scoped {
    Scoped { term, scope: Vec::new() }
}
