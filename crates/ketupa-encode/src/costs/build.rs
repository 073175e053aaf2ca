//! Writes the clauses, one individual at a time. Numbers in brackets are those of the paper.

use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::HashMap;
use ketupa_dag::cost::{CostFormula, CostId};
use ketupa_dag::{Budget, Lit, Stop};
use ketupa_normalize::alcq::{Group, NormalForm, ShapeId, Unfolding};

use super::partition::Run;
use super::{CostAtom, Encoding, Individual, Partition};

const TOP: Lit = NormalForm::TOP;

/// Keeps variable numbers within the 31 bits of a literal, whatever limit the caller sets.
const MAX_VARIABLES: usize = 1 << 30;

struct Builder<'a> {
    unfolding: &'a Unfolding,
    orders_proxies: bool,
    max_clauses: usize,
    budget: &'a Budget,
    encoding: Encoding,
}

/// The ways in which the cost for one filler is bounded.
#[derive(Clone, Copy, Default)]
struct Bounded {
    below: bool,
    above: bool,
}

pub(super) fn encode(
    unfolding: &Unfolding,
    partition: &Partition,
    max_clauses: usize,
    budget: &Budget,
) -> Result<Encoding, Stop> {
    let runs = plan(unfolding, partition, max_clauses, budget)?;
    let (queries, individuals, atoms) = Default::default();
    let encoding = Encoding { formula: CostFormula::new(), queries, individuals, atoms };
    let mut builder =
        Builder { unfolding, orders_proxies: partition.is_smart, max_clauses, budget, encoding };
    let shape = unfolding.root();
    let root = Individual { parent: None, offset: 0, weight: 1, shape, first_variable: 0 };
    builder.add_individual(root)?;
    builder.encoding.formula.add_clause([root.literal(TOP)]);
    let queries = unfolding.form().queries().iter();
    builder.encoding.queries =
        queries.map(|query| root.literal(unfolding[shape].local(*query))).collect();
    let mut next = 0;
    while let Some(&individual) = builder.encoding.individuals.get(next) {
        let shape = &unfolding[individual.shape];
        // (6)
        for clause in &shape.clauses {
            builder.add_clause(clause.iter().map(|local| individual.literal(*local)))?;
        }
        for (group, runs) in shape.groups.iter().zip(&runs[individual.shape.index()]) {
            builder.add_group(next, group, runs)?;
        }
        next += 1;
    }
    Ok(builder.encoding)
}

/// The proxies of each group of each shape. A lower bound on the size refuses a hopeless tree
/// before any of it is built.
fn plan(
    unfolding: &Unfolding,
    partition: &Partition,
    max_clauses: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Vec<Run>>>, Stop> {
    let (mut plans, mut sizes) = (Vec::new(), Vec::<u64>::new());
    for (at, shape) in unfolding.shapes().iter().enumerate() {
        let (mut plan, mut size) = (Vec::new(), shape.clauses.len() as u64);
        for group in &shape.groups {
            budget.check()?;
            let runs = partition.runs(unfolding.form(), ShapeId::new(at), group);
            let incurred = if group.is_shared { group.fillers.len() as u64 } else { 1 };
            for run in &runs {
                let each = sizes[group.fillers[run.filler].2.index()].saturating_add(incurred);
                size = size.saturating_add(each.saturating_mul(run.copies));
            }
            plan.push(runs);
        }
        if size > max_clauses.min(MAX_VARIABLES) as u64 {
            return Err(Stop::Size);
        }
        plans.push(plan);
        sizes.push(size);
    }
    Ok(plans)
}

impl Builder<'_> {
    fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<(), Stop> {
        self.encoding.formula.add_clause(clause);
        match self.encoding.formula.cnf().clause_count() {
            count if count > self.max_clauses => Err(Stop::Size),
            count if count % 1024 == 0 => self.check(),
            _ => Ok(()),
        }
    }

    fn check(&self) -> Result<(), Stop> {
        if self.encoding.formula.cnf().var_count() > MAX_VARIABLES {
            return Err(Stop::Size);
        }
        self.budget.check()
    }

    fn add_individual(&mut self, individual: Individual) -> Result<(), Stop> {
        let Encoding { formula, individuals, .. } = &mut self.encoding;
        individuals.push(Individual { first_variable: formula.cnf().var_count(), ..individual });
        (0..self.unfolding[individual.shape].variable_count()).for_each(|_| _ = formula.new_var());
        self.check()
    }

    fn add_group(&mut self, at: usize, group: &Group, runs: &[Run]) -> Result<(), Stop> {
        let (form, parent) = (self.unfolding.form(), self.encoding.individuals[at]);
        let first = self.encoding.individuals.len();
        let (mut offset, mut own) = (0, Vec::new());
        for &Run { weight, copies, filler } in runs {
            let (start, shape) = (self.encoding.individuals.len(), group.fillers[filler].2);
            for _ in 0..copies {
                let parent = Some((at, group.role));
                self.add_individual(Individual {
                    parent,
                    offset,
                    weight,
                    shape,
                    first_variable: 0,
                })?;
                offset += u128::from(weight);
            }
            own.push(start..self.encoding.individuals.len());
        }
        let successors = first..self.encoding.individuals.len();

        let mut fillers: BTreeMap<Lit, Bounded> = BTreeMap::new();
        for restriction in
            group.restrictions().map(|(id, _)| form[id]).filter(|it| !it.is_universal())
        {
            let bounded = fillers.entry(restriction.filler).or_default();
            *(if restriction.is_at_least { &mut bounded.below } else { &mut bounded.above }) = true;
        }
        let mut costs = BTreeMap::new();
        for (position, (filler, bounded)) in fillers.into_iter().enumerate() {
            let counted = if group.is_shared { &successors } else { &own[position] };
            costs.insert(filler, self.add_cost(counted.clone(), filler, bounded)?);
        }

        if group.is_shared && self.orders_proxies {
            self.order(
                successors.clone(),
                &Vec::from_iter(group.fillers.iter().map(|it| costs[&it.0])),
            )?;
        }

        for (id, local) in group.restrictions() {
            let (restriction, absent) = (form[id], !parent.literal(local));
            if restriction.is_universal() {
                // (16)
                for successor in successors.clone() {
                    self.require(successor, restriction.demand(), absent)?;
                }
                continue;
            }
            // (9) and (14)
            let (role, filler) = (group.role, restriction.filler);
            let limit = restriction.number - u64::from(restriction.is_at_least);
            let bound = self.encoding.formula.at_most(costs[&filler], limit);
            self.encoding
                .atoms
                .push((bound, CostAtom::Bound { individual: at, role, filler, limit }));
            let bound = if restriction.is_at_least { !bound } else { bound };
            self.add_clause([absent, !parent.literal(TOP), bound])?;
        }
        Ok(())
    }

    /// Shared proxies of one weight are interchangeable, and a refutation would have to try each
    /// permutation. This sorts them by the costs that they incur, each of which has a term for each.
    fn order(&mut self, proxies: Range<usize>, costs: &[CostId]) -> Result<(), Stop> {
        let mut last_of_weight = HashMap::new();
        for (position, individual) in proxies.enumerate() {
            let weight = self.encoding.individuals[individual].weight;
            let Some(earlier) = last_of_weight.insert(weight, position) else { continue };
            let mut differ = None;
            for (compared, cost) in (1..).zip(costs) {
                let terms = &self.encoding.formula.costs()[cost.index()];
                let (greater, lesser) = (terms[earlier].0, terms[position].0);
                self.add_clause(differ.into_iter().chain([greater, !lesser]))?;
                if compared < costs.len() {
                    let tie = self.encoding.formula.new_var().positive();
                    self.encoding.atoms.push((tie, CostAtom::Tie { individual, compared }));
                    self.add_clause(differ.into_iter().chain([greater, tie]))?;
                    self.add_clause(differ.into_iter().chain([!lesser, tie]))?;
                    differ = Some(!tie);
                }
            }
        }
        Ok(())
    }

    /// Says that the individual, if it exists, is in `class`, or else `otherwise` is true.
    fn require(&mut self, at: usize, class: Lit, otherwise: Lit) -> Result<(), Stop> {
        let individual = self.encoding.individuals[at];
        let local = self.unfolding[individual.shape].local(class);
        if local == TOP {
            return Ok(());
        }
        let member = (local != !TOP).then(|| individual.literal(local));
        self.add_clause([otherwise, !individual.literal(TOP)].into_iter().chain(member))
    }

    fn add_cost(
        &mut self,
        successors: Range<usize>,
        filler: Lit,
        bounded: Bounded,
    ) -> Result<CostId, Stop> {
        let mut terms = Vec::new();
        for at in successors {
            let individual = self.encoding.individuals[at];
            let local = self.unfolding[individual.shape].local(filler);
            if local == !TOP {
                continue;
            }
            // Solvers try true first, so true is made the value that helps the bounds.
            let variable = self.encoding.formula.new_var();
            let incur = if bounded.below { variable.positive() } else { variable.negative() };
            self.encoding.atoms.push((incur, CostAtom::Incur { individual: at, filler }));
            terms.push((incur, individual.weight));
            if bounded.below {
                // (7) and (11), then (8) and (12)
                if local != TOP {
                    self.add_clause([!incur, individual.literal(local)])?;
                }
                self.add_clause([!incur, individual.literal(TOP)])?;
            }
            if bounded.above {
                // (13)
                self.require(at, !filler, incur)?;
            }
        }
        Ok(self.encoding.formula.new_cost(terms))
    }
}
