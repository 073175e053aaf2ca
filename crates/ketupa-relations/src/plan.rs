//! Plans how each rule is matched.

use ketupa_dag::relation::SortId;
use smallvec::SmallVec;

use crate::logic::{
    Expr, ExprId, Formula, Function, FunctionId, Head, Logic, Meaning, PredicateId,
};
use crate::lower::Tier;
use crate::rules::{Rule, is_guard};

/// Positions in a plan's slots.
pub(crate) type Slots = SmallVec<[u32; 4]>;

/// An expression of a rule. Its arguments are in earlier slots.
#[derive(Debug)]
pub(crate) enum Slot {
    Ground(ExprId),
    Variable,
    Apply(FunctionId, Slots),
    /// A variable of a case, and the function of the rule's variables that gives a new value for it.
    Witness(FunctionId, Slots),
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub(crate) head: Head,
    pub(crate) arguments: Slots,
    pub(crate) is_positive: bool,
}

/// What a scan does with one column of a row.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Column {
    /// It compares it with a slot that was filled before the scan.
    Known(u32),
    Fill(u32),
    /// It compares it with a slot that an earlier column filled.
    Repeat(u32),
}

#[derive(Debug)]
pub(crate) enum Step {
    Scan(PredicateId, Vec<Column>),
    Enumerate(u32, SortId),
    Compute(u32),
    Check(Literal),
}

/// Literals, and the steps that find the values at which all of them hold.
#[derive(Debug)]
pub(crate) struct Query {
    pub(crate) literals: Vec<Literal>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) slots: Vec<Slot>,
    /// The slots from here on depend on witnesses.
    pub(crate) first_witness: usize,
    pub(crate) premises: Query,
    pub(crate) cases: Vec<Query>,
    pub(crate) tier: Tier,
}

impl Plan {
    /// Whether the rule has one instance, which is added before the search starts.
    pub(crate) fn is_immediate(&self) -> bool {
        self.tier == Tier::Needed && !self.slots.iter().any(|slot| matches!(slot, Slot::Variable))
    }

    pub(crate) fn new(logic: &mut Logic, rule: &Rule) -> Self {
        let literals = rule.cases.iter().flat_map(|case| &case.literals).chain(&rule.premises);
        let arguments =
            literals.filter_map(|&literal| logic.atom_of(literal)).flat_map(|atom| atom.1);
        let witnesses: Vec<ExprId> =
            rule.cases.iter().flat_map(|c| &c.witnesses).copied().collect();
        let (mut exprs, dependent): (Vec<_>, Vec<_>) = logic
            .open_subexprs(arguments.copied())
            .into_iter()
            .partition(|&expr| !logic.variables_in(expr).iter().any(|v| witnesses.contains(v)));
        let first_witness = exprs.len();
        exprs.extend(dependent);
        let layout = Layout { exprs, first_witness };

        let cost = if let Tier::Helpful(cost) = rule.tier { cost.max(1) } else { 1 };
        let mut slots = Vec::new();
        for &expr in &layout.exprs {
            let case = rule.cases.iter().find(|case| case.witnesses.contains(&expr));
            slots.push(match (logic.expr(expr), case) {
                _ if logic.variables_in(expr).is_empty() => Slot::Ground(expr),
                (Expr::Apply(function, arguments), _) => {
                    Slot::Apply(*function, layout.slots(arguments))
                }
                (Expr::Variable(_), None) => Slot::Variable,
                (&Expr::Variable(sort), Some(case)) => {
                    let mut around = logic.free_in(&case.literals);
                    around.retain(|variable| !case.witnesses.contains(variable));
                    let function = Function { sort, meaning: Meaning::Witness, cost, marker: None };
                    Slot::Witness(logic.add_function(function), layout.slots(&around))
                }
            });
        }

        let universal = &layout.exprs[..first_witness];
        let premises = layout.query(logic, &rule.premises, universal);
        let cases = rule.cases.iter().map(|case| {
            let own = |expr: &&ExprId| {
                logic.variables_in(**expr).iter().any(|v| case.witnesses.contains(v))
            };
            let unknown: Vec<_> =
                layout.exprs[first_witness..].iter().filter(own).copied().collect();
            layout.query(logic, &case.literals, &unknown)
        });
        Self { slots, first_witness, premises, cases: cases.collect(), tier: rule.tier }
    }
}

/// The expression in each slot. Both those before and those from `first_witness` are ascending.
struct Layout {
    exprs: Vec<ExprId>,
    first_witness: usize,
}

impl Layout {
    fn slot(&self, expr: ExprId) -> u32 {
        let (universal, dependent) = self.exprs.split_at(self.first_witness);
        let later = |_| dependent.binary_search(&expr).map(|index| index + universal.len());
        universal.binary_search(&expr).or_else(later).expect("each expression has a slot") as u32
    }

    fn slots(&self, exprs: &[ExprId]) -> Slots {
        exprs.iter().map(|&expr| self.slot(expr)).collect()
    }

    fn literal(&self, logic: &Logic, literal: Formula) -> Literal {
        let (head, arguments) = logic.atom_of(literal).expect("a rule holds only literals");
        Literal { head, arguments: self.slots(arguments), is_positive: literal.is_positive() }
    }

    /// Fills the slots of the `unknown` expressions, and checks each literal as early as it can.
    fn query(&self, logic: &Logic, literals: &[Formula], unknown: &[ExprId]) -> Query {
        let open = unknown.iter().copied().filter(|&expr| !logic.variables_in(expr).is_empty());
        let (mut unbound, mut uncomputed): (Vec<_>, Vec<_>) =
            open.partition(|&e| logic.is_variable(e));
        let mut unchecked = literals.to_vec();
        let mut steps = Vec::new();
        loop {
            let is_ready = |free: &[ExprId]| free.iter().all(|v| unbound.binary_search(v).is_err());
            let ready = uncomputed.extract_if(.., |expr| is_ready(logic.variables_in(*expr)));
            steps.extend(ready.map(|expr| Step::Compute(self.slot(expr))));
            let ready = unchecked.extract_if(.., |literal| is_ready(logic.free(*literal)));
            steps.extend(ready.map(|literal| Step::Check(self.literal(logic, literal))));
            let Some(&first) = unbound.first() else { break };

            // A guard that shares variables with what is known avoids a cross product.
            let promise = |&index: &usize| {
                let arguments = logic.atom_of(unchecked[index]).map_or(&[][..], |atom| atom.1);
                let known = arguments.iter().filter(|a| unbound.binary_search(a).is_err());
                let linked = known.clone().filter(|&&argument| logic.is_variable(argument)).count();
                (linked, known.count(), arguments.len())
            };
            let guards = (0..unchecked.len()).filter(|&index| is_guard(logic, unchecked[index]));
            let best = guards.max_by_key(promise).map(|index| unchecked.remove(index));
            let Some((Head::Holds(predicate), arguments)) = best.and_then(|b| logic.atom_of(b))
            else {
                steps.push(Step::Enumerate(self.slot(first), logic.sort_of(first)));
                unbound.remove(0);
                continue;
            };
            let column = |(index, argument): (usize, &ExprId)| match self.slot(*argument) {
                slot if !unbound.contains(argument) => Column::Known(slot),
                slot if arguments[..index].contains(argument) => Column::Repeat(slot),
                slot => Column::Fill(slot),
            };
            steps.push(Step::Scan(predicate, arguments.iter().enumerate().map(column).collect()));
            unbound.retain(|variable| !arguments.contains(variable));
        }
        Query { literals: literals.iter().map(|&l| self.literal(logic, l)).collect(), steps }
    }
}
