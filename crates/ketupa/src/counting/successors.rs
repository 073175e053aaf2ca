//! Decides whether the restrictions on one role can have successors, from what is known of the
//! successors' shapes, or says what has to be found out next.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use ketupa_cost::integer::{self, ConstraintId, IBig, Relation, System};
use ketupa_cost::theory::{Outcome, Solver};
use ketupa_dag::{Budget, Lit, Stop};
use ketupa_normalize::alcq::{Group, Restriction, ShapeId, Witness};

/// A restriction that is to hold, with its local literal.
pub(super) type Chosen = (Restriction, Lit);

pub(super) enum Verdict {
    /// Positions of witnesses, and the number of copies of each.
    Feasible(Vec<(usize, u64)>),
    /// The literals of restrictions that cannot hold together.
    Infeasible(Vec<Lit>),
    /// It depends on whether an individual of the shape can meet these demands.
    Ask(ShapeId, Vec<Lit>),
}

#[derive(Debug, Default)]
pub(super) struct Knowledge {
    witnesses: Vec<Witness>,
    of_shape: HashMap<ShapeId, Vec<usize>>,
    /// Demands that no individual of the shape meets together.
    cores: HashMap<ShapeId, Vec<Vec<Lit>>>,
}

impl Knowledge {
    pub(super) fn witnesses(&self) -> &[Witness] {
        &self.witnesses
    }

    pub(super) fn add_witness(&mut self, witness: Witness) -> usize {
        self.of_shape.entry(witness.shape()).or_default().push(self.witnesses.len());
        self.witnesses.push(witness);
        self.witnesses.len() - 1
    }

    pub(super) fn add_core(&mut self, shape: ShapeId, demands: Vec<Lit>) {
        self.cores.entry(shape).or_default().push(demands);
    }

    /// The witnesses that meet every demand.
    fn meeting(&self, shape: ShapeId, demands: &[Lit]) -> impl Iterator<Item = usize> {
        let known = self.of_shape.get(&shape).into_iter().flatten().copied();
        known.filter(|at| demands.iter().all(|demand| self.witnesses[*at].meets(*demand)))
    }

    fn cores(
        &self,
        shape: ShapeId,
        is_asked: impl Fn(&Lit) -> bool,
    ) -> impl Iterator<Item = &Vec<Lit>> {
        self.cores.get(&shape).into_iter().flatten().filter(move |core| core.iter().all(&is_asked))
    }

    pub(super) fn judge(
        &self,
        group: &Group,
        chosen: &[Chosen],
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let (universal, counting): (Vec<Chosen>, Vec<Chosen>) =
            chosen.iter().partition(|it| it.0.is_universal());
        let always: Vec<_> = universal.iter().map(|it| it.0.demand()).collect();
        let mut separate = Vec::new();
        for &(restriction, literal) in counting.iter().filter(|it| it.0.is_at_least) {
            let filler = group.fillers.partition_point(|filler| filler.0 < restriction.filler);
            let (shape, demands) =
                (group.fillers[filler].2, [&always[..], &[restriction.filler]].concat());
            let witness = self.meeting(shape, &demands).next();
            let core = self.cores(shape, |demand| demands.contains(demand)).next();
            match (witness, core) {
                (Some(witness), _) => separate.push((witness, restriction.number)),
                (None, Some(core)) => {
                    let blamed = universal.iter().filter(|it| core.contains(&it.0.demand()));
                    return Ok(Verdict::Infeasible(
                        blamed.map(|it| it.1).chain([literal]).collect(),
                    ));
                }
                (None, None) => return Ok(Verdict::Ask(shape, demands)),
            }
        }
        if !group.is_shared || separate.is_empty() {
            return Ok(Verdict::Feasible(separate));
        }
        Ok(match self.share(group.fillers[0].2, &always, &counting, budget)? {
            Verdict::Infeasible(mut core) => {
                core.extend(universal.iter().map(|it| it.1));
                Verdict::Infeasible(core)
            }
            verdict => verdict,
        })
    }

    /// Solves the inequations with one unknown for each known kind of successor.
    fn share(
        &self,
        shape: ShapeId,
        always: &[Lit],
        counting: &[Chosen],
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let mut system = System::new();
        let columns: Vec<_> =
            self.meeting(shape, always).map(|at| (at, system.natural())).collect();
        for (restriction, _) in counting {
            let counted =
                columns.iter().filter(|it| self.witnesses[it.0].meets(restriction.filler));
            let relation =
                if restriction.is_at_least { Relation::AtLeast } else { Relation::AtMost };
            system.constrain(counted.map(|column| (1, column.1)), relation, restriction.number);
        }
        let proof = system.refute_relaxation(budget)?;
        let prices = proof.and_then(|proof| prices(&proof, counting));
        let core = match &prices {
            Some((prices, _)) => prices.iter().map(|price| price.0).collect(),
            None => match system.solve(budget)? {
                integer::Outcome::Infeasible(core) => core,
                integer::Outcome::Feasible(values) => {
                    let counts =
                        values.iter().map(|value| u64::try_from(value).unwrap_or(u64::MAX));
                    let edges = columns.iter().map(|column| column.0).zip(counts).collect();
                    return Ok(Verdict::Feasible(self.trim(edges, counting)));
                }
            },
        };
        let core: Vec<Chosen> = core.iter().map(|row| counting[row.index()]).collect();

        // The core stands unless a successor is possible that meets its demands in a new way.
        let mut solver = Solver::new();
        let mut meets = BTreeMap::new();
        for demand in counting.iter().map(|it| it.0.demand()).chain(always.iter().copied()) {
            meets.entry(demand).or_insert_with(|| solver.new_var().positive());
        }
        let met = |it: &Chosen| meets[&it.0.demand()];
        always.iter().for_each(|demand| solver.add_clause([meets[demand]]));
        solver.add_clause(core.iter().filter(|it| it.0.is_at_least).map(met));
        for known in self.cores(shape, |demand| meets.contains_key(demand)) {
            solver.add_clause(known.iter().map(|demand| !meets[demand]));
        }
        if let Some((prices, threshold)) = prices {
            let gains = core.iter().zip(prices).map(|(it, price)| (met(it), price.1));
            let gain = solver.new_cost(Vec::from_iter(gains));
            let too_little = solver.at_most(gain, threshold);
            solver.add_clause([!too_little]);
        } else {
            for &(known, _) in &columns {
                let missed = core.iter().filter(|it| !self.witnesses[known].meets(it.0.demand()));
                solver.add_clause(missed.map(met));
            }
        }
        if solver.solve(&[], budget)? == Outcome::Unsat {
            return Ok(Verdict::Infeasible(core.iter().map(|it| it.1).collect()));
        }
        Ok(Verdict::Ask(
            shape,
            meets.into_iter().filter(|it| solver.value(it.1)).map(|it| it.0).collect(),
        ))
    }

    /// Drops the successors that no at-least restriction needs, so that proxies can stand for the rest.
    fn trim(&self, mut edges: Vec<(usize, u64)>, counting: &[Chosen]) -> Vec<(usize, u64)> {
        edges.retain(|edge| edge.1 > 0);
        for at in 0..edges.len() {
            let lower = counting.iter().map(|it| it.0).filter(|it| it.is_at_least);
            let served = lower.filter(|it| self.witnesses[edges[at].0].meets(it.filler));
            let lacking = |it: Restriction| {
                let others = edges[..at].iter().chain(&edges[at + 1..]);
                let others = others.filter(|edge| self.witnesses[edge.0].meets(it.filler));
                others.fold(it.number, |rest, edge| rest.saturating_sub(edge.1))
            };
            edges[at].1 = served.map(lacking).max().unwrap_or(0);
        }
        edges.retain(|edge| edge.1 > 0);
        edges
    }
}

/// Reads a Farkas proof as a price for meeting the demand of each of its rows. A new kind of
/// successor upsets the proof only if it earns more than all at-most rows are worth together,
/// which is the second result. There are no prices if they do not fit in 64 bits.
fn prices(
    proof: &[(ConstraintId, IBig)],
    rows: &[Chosen],
) -> Option<(Vec<(ConstraintId, u64)>, u64)> {
    let (mut prices, mut threshold) = (Vec::new(), 0u64);
    for (row, multiplier) in proof {
        let is_at_least = rows[row.index()].0.is_at_least;
        let price =
            u64::try_from(if is_at_least { multiplier.clone() } else { -multiplier }).ok()?;
        threshold = threshold.checked_add(if is_at_least { 0 } else { price })?;
        prices.push((*row, price));
    }
    Some((prices, threshold))
}
