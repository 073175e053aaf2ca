//! Lowers transitive closures, and adds induction over their paths.

use hashbrown::HashMap;
use ketupa_dag::Stop;
use ketupa_dag::relation::{Op, SortId, TermId};

use super::scalars::scalars_in_scope;
use super::{Encoding, Lowering, Scoped, Tier};
use crate::logic::{ExprId, Formula, PredicateId};

/// The most induction axioms of each kind.
const MAX_INDUCTIONS: usize = 2000;

/// A family of closures. A row of `edge` or `path` is the parameters, a source and a target.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    pub(crate) edge: PredicateId,
    pub(crate) path: PredicateId,
    pub(crate) parameters: Vec<SortId>,
    /// The sorts of the scalars of a source or a target.
    pub(crate) vertex: Vec<SortId>,
    /// Holds of the parameters at which the problem speaks of the closure.
    wanted: PredicateId,
    /// The closure, with the standard variables as its parameters.
    pub(super) term: TermId,
}

#[derive(Debug, Default)]
pub(super) struct Closures {
    /// The position of each closure term in the signature.
    positions: HashMap<TermId, usize>,
    /// The standard variable for each position and sort.
    standard: HashMap<(usize, SortId), TermId>,
}

impl Lowering<'_> {
    pub(super) fn in_closure(&mut self, set: &Scoped, pair: &[ExprId]) -> Formula {
        let position = self.closure_position(set.term);
        let Closure { path, wanted, .. } = self.signature.closures[position];
        let parameters = scalars_in_scope(set);
        let is_wanted = self.logic.holds(wanted, &[&parameters]);
        self.require(is_wanted);
        self.logic.holds(path, &[&parameters, pair])
    }

    /// Closures that differ only in the names of their free variables share their predicates.
    fn closure_position(&mut self, written: TermId) -> usize {
        if let Some(&known) = self.closures.positions.get(&written) {
            return known;
        }
        let mut renaming = Vec::new();
        for (index, old) in self.terms.free_variables(written).to_vec().into_iter().enumerate() {
            let sort = self.terms.sort_of(old);
            let new = self.closures.standard.entry((index, sort));
            renaming.push((old, *new.or_insert_with(|| self.terms.to_mut().variable("p", sort))));
        }
        // Scalars are passed in the order of the variables, so a renaming has to keep that order.
        let term = if !renaming.is_empty() && renaming.is_sorted_by_key(|entry| entry.1) {
            self.terms.to_mut().substitute(written, &renaming).unwrap_or(written)
        } else {
            written
        };
        let position = self.closures.positions.get(&term).copied();
        let position = position.unwrap_or_else(|| self.declare_closure(term));
        self.closures.positions.extend([(written, position), (term, position)]);
        position
    }

    fn declare_closure(&mut self, term: TermId) -> usize {
        let free = self.terms.free_variables(term).to_vec().into_iter();
        let parameters: Vec<_> =
            free.flat_map(|v| self.scalar_sorts(self.terms.sort_of(v))).collect();
        let vertex = self.scalar_sorts(self.columns(term)[0]);
        let columns = [&parameters[..], &vertex, &vertex].concat();
        let [edge, path] = [(); 2].map(|()| self.logic.add_predicate(columns.clone()));
        let wanted = self.logic.add_predicate(parameters.clone());
        self.signature.closures.push(Closure { edge, path, parameters, vertex, wanted, term });
        self.signature.closures.len() - 1
    }

    pub(super) fn define_closures(&mut self) -> Result<(), Stop> {
        // A definition may meet further closures.
        let mut position = 0;
        while let Some(closure) = self.signature.closures.get(position).cloned() {
            self.define_closure(&closure)?;
            position += 1;
        }
        Ok(())
    }

    /// ```text
    /// ⟨x,y⟩ ∈ R     ⟨x,z⟩, ⟨z,y⟩ ∈ R⁺                   ⟨x,y⟩ ∈ R⁺
    /// ──────────    ─────────────────    ──────────────────────────────────────────
    /// ⟨x,y⟩ ∈ R⁺       ⟨x,y⟩ ∈ R⁺        ⟨x,y⟩ ∈ R  ∥  ⟨x,z⟩ ∈ R, ⟨z,y⟩ ∈ R⁺, z ≠ x
    /// ```
    ///
    /// The last rule takes the first step of a shortest path, and a twin of it takes the last.
    fn define_closure(&mut self, closure: &Closure) -> Result<(), Stop> {
        let at = self.logic.variables(&closure.parameters);
        let [x, y, z] = self.vertices(closure);
        let (mut scope, mut scalars) = (Vec::new(), at.iter());
        for &variable in self.terms.free_variables(closure.term) {
            let own = scalars.by_ref().take(self.width(self.terms.sort_of(variable)));
            scope.extend(own.map(|&scalar| (variable, scalar)));
        }
        let relation = self.operands(&Scoped { term: closure.term, scope }).swap_remove(0);
        let related = self.run(|this| this.contains(&relation, &[&x[..], &y].concat()))?;

        let wanted = self.logic.holds(closure.wanted, &[&at]);
        let mut atoms = |predicate| {
            [(&x, &y), (&x, &z), (&z, &y)].map(|(a, b)| self.logic.holds(predicate, &[&at, a, b]))
        };
        let ([edge, first, last], [path, before, after]) =
            (atoms(closure.edge), atoms(closure.path));
        self.imply(&[wanted, related], edge, Tier::Needed);
        self.imply(&[edge], related, Tier::Needed);
        self.imply(&[edge], path, Tier::Needed);
        self.imply(&[first, after], path, Tier::Needed);
        self.imply(&[before, after], path, Tier::Helpful(0));
        let moves = [!self.logic.equal(&x, &z), !self.logic.equal(&z, &y)];
        for (step, rest, tier) in [(first, after, Tier::Needed), (last, before, Tier::Helpful(1))] {
            let longer = self.logic.exists_all(&z, &[step, rest, moves[0], moves[1]]);
            self.imply(&[path, !edge], longer, tier);
        }
        Ok(())
    }

    pub(super) fn vertices<const N: usize>(&mut self, closure: &Closure) -> [Vec<ExprId>; N] {
        [(); N].map(|()| self.logic.variables(&closure.vertex))
    }

    pub(super) fn add_induction(&mut self) {
        let closures = self.signature.closures.clone();
        let declared = self.signature.symbols.values().filter_map(|encoding| match encoding {
            Encoding::Predicate(predicate) => Some(*predicate),
            Encoding::Functions(_) => None,
        });
        let mut invariants: Vec<_> =
            declared.chain(self.signature.universes.values().copied()).collect();
        invariants.sort_by_key(|&predicate| self.logic.columns(predicate).len());
        let mut slices = Vec::new();
        for (&predicate, closure) in
            invariants.iter().flat_map(|p| closures.iter().map(move |c| (p, c)))
        {
            let columns = self.logic.columns(predicate);
            let starts = (0..columns.len()).filter(|&i| columns[i..].starts_with(&closure.vertex));
            slices.extend(starts.map(|start| (closure, predicate, start)));
            if slices.len() >= MAX_INDUCTIONS {
                break;
            }
        }
        for (closure, predicate, start) in slices {
            self.add_crossing(closure, predicate, start);
        }
        let pairs = closures.iter().flat_map(|a| closures.iter().map(move |b| (a, b)));
        for (own, other) in pairs.take(MAX_INDUCTIONS) {
            if own.vertex == other.vertex && (own.path != other.path || !own.parameters.is_empty())
            {
                self.add_comparison(own, other, true);
                self.add_comparison(own, other, false);
            }
        }
    }

    /// A path that enters or leaves a set has an edge that does. The set is one column of a declared
    /// relation, with the other columns fixed.
    fn add_crossing(&mut self, closure: &Closure, predicate: PredicateId, start: usize) {
        let at = self.logic.variables(&closure.parameters);
        let row = self.row_for(predicate);
        let (before, after) = (&row[..start], &row[start + closure.vertex.len()..]);
        let [x, y, u, v] = self.vertices(closure);
        let path = self.logic.holds(closure.path, &[&at, &x, &y]);
        let edge = self.logic.holds(closure.edge, &[&at, &u, &v]);
        let inside = [&x, &y, &u, &v].map(|end| self.logic.holds(predicate, &[before, end, after]));
        // There are more sets to try the more columns are fixed, so those wait longer.
        let tier = Tier::Helpful(1 + (before.len() + after.len()) as u32);
        for leaves in [true, false] {
            let [x, y, from, to] = inside.map(|atom| atom.when(leaves));
            let crossing = self.logic.exists_all(&[&u[..], &v].concat(), &[from, edge, !to]);
            self.imply(&[path, x, !y], crossing, tier);
        }
    }

    /// If x reaches more by its `own` edges than by the `other` ones, then one of its own edges
    /// starts at what it reaches by both, and ends where the others do not lead. The other edges
    /// may be followed in either direction.
    fn add_comparison(&mut self, own: &Closure, other: &Closure, is_forward: bool) {
        let [here, there] = [own, other].map(|closure| self.logic.variables(&closure.parameters));
        let [x, y, u, v] = self.vertices(own);
        let logic = &mut self.logic;
        let next = logic.variables(&own.vertex);
        let others = [(other.path, &y), (other.path, &u), (other.path, &v), (other.edge, &next)];
        let [to_y, to_u, to_v, has_edge] = others.map(|(predicate, end)| {
            let (from, to) = if is_forward { (&x, end) } else { (end, &x) };
            logic.holds(predicate, &[&there, from, to])
        });
        let [own_y, own_u] = [&y, &u].map(|end| logic.holds(own.path, &[&here, &x, end]));
        let [at_once, later] = [&x, &u].map(|from| logic.holds(own.edge, &[&here, from, &v]));
        let cases = [
            logic.exists_all(&v, &[at_once, !to_v]),
            logic.exists_all(&[&u[..], &v].concat(), &[own_u, to_u, later, !to_v]),
        ];
        let conclusion = logic.or(cases);
        // The edge finds the other parameters. Without one, the first step of the path will do.
        let premises = [own_y, !to_y, if there.is_empty() { Formula::TRUE } else { has_edge }];
        self.imply(&premises, conclusion, Tier::Helpful(if is_forward { 1 } else { 2 }));
    }

    /// Whether a closure is sure to be finite when the declared sets are.
    pub(super) fn is_finite(&self, closure: &Closure) -> bool {
        let subterms = self.terms.subterms(&[closure.term]);
        subterms.into_iter().all(|term| self.terms.op(term) != Op::Comprehension)
    }
}
