//! Lowers membership in a set.

use ketupa_dag::relation::{Op, SortId, SymbolId, TermId};

use super::{Encoding, Lowering, Purpose, Scoped, Tier, closed};
use crate::logic::{ExprId, Formula, Meaning, PredicateId};

impl Lowering<'_> {
    pub(super) fn lower_membership(&mut self, set: &Scoped, member: &[ExprId]) -> Option<Formula> {
        let op = self.terms.op(set.term);
        let parts = self.operands(set);
        let in_each =
            |this: &mut Self, sets| this.each(sets, |this, set| this.contains(set, member));
        Some(match op {
            Op::Empty(_) => Formula::FALSE,
            Op::Singleton => {
                let only = self.scalars(&parts[0])?;
                self.logic.equal(member, &only)
            }
            Op::Union | Op::Intersection | Op::Difference => {
                let inside = in_each(self, &parts)?;
                match op {
                    Op::Union => self.logic.or(inside),
                    _ => self.logic.and([inside[0], inside[1].when(op == Op::Intersection)]),
                }
            }
            Op::Ite => {
                let (condition, inside) = (self.holds(&parts[0]), in_each(self, &parts[1..])?);
                self.logic.ite(condition?, inside[0], inside[1])
            }
            Op::Apply(symbol) => {
                let arguments = self.each(&parts, Self::scalars)?.concat();
                let predicate = self.predicate_of(symbol);
                self.logic.holds(predicate, &[&arguments, member])
            }
            Op::Universe(sort) => {
                let columns = self.scalar_sorts(self.member_sort(set.term));
                let universe = self.signature.universes.entry(sort);
                let universe = *universe.or_insert_with(|| self.logic.add_predicate(columns));
                self.logic.holds(universe, &[member])
            }
            Op::Comprehension => self.in_comprehension(set, member)?,
            Op::Transpose => self.contains(&parts[0], &self.reversed(set.term, member))?,
            Op::Product => {
                let (left, right) = member.split_at(self.width(self.member_sort(parts[0].term)));
                let inside = [self.contains(&parts[0], left), self.contains(&parts[1], right)];
                self.logic.and([inside[0]?, inside[1]?])
            }
            Op::Join => self.in_join(set.term, &parts, member)?,
            Op::Closure => self.in_closure(set, member),
            Op::Identity => {
                let (first, second) = member.split_at(member.len() / 2);
                let both = [self.contains(&parts[0], first)?, self.logic.equal(first, second)];
                self.logic.and(both)
            }
            Op::JoinImage(least) => self.in_join_image(set.term, &parts[0], member, least)?,
            // A variable, or a component of a tuple.
            _ => {
                let value = self.scalars(set)?;
                let membership = self.membership(self.terms.sort_of(set.term));
                self.logic.holds(membership, &[&value, member])
            }
        })
    }

    /// JOIN DOWN, and denied, JOIN UP. A join with a singleton needs no variable for the middle.
    fn in_join(&mut self, join: TermId, sides: &[Scoped], member: &[ExprId]) -> Option<Formula> {
        let pinned = self.each(sides, Self::pinned)?;
        let variables = self.variables_for(join, Purpose::Middle, self.columns(sides[1].term)[0]);
        let (start, end) = member.split_at(pinned[0].len() - variables.len());
        let choose = |(index, &variable): (usize, &ExprId)| {
            pinned[0][start.len() + index].or(pinned[1][index]).unwrap_or(variable)
        };
        let middle: Vec<ExprId> = variables.iter().enumerate().map(choose).collect();
        let left = self.contains(&sides[0], &[start, &middle].concat());
        let right = self.contains(&sides[1], &[&middle, end].concat());
        Some(self.logic.exists_all(&variables, &[left?, right?]))
    }

    /// Solves the element for the variables where it can, since a quantifier over the integers is
    /// the hardest thing to instantiate.
    fn in_comprehension(&mut self, set: &Scoped, member: &[ExprId]) -> Option<Formula> {
        let (variables, body) = self.terms.split_binder(set.term);
        let (variables, element) = (variables.to_vec(), body[1]);
        // Members of a set are found by matching, and solving for them would hide them from it.
        let mut conjuncts = vec![body[0]];
        if self.terms.op(body[0]) == Op::And {
            conjuncts = self.terms.operands(body[0]).to_vec();
        }
        let is_listed = conjuncts.iter().any(|&conjunct| self.terms.op(conjunct) == Op::Member);
        let components = match self.terms.op(element) {
            Op::Tuple => self.terms.operands(element).to_vec(),
            _ => vec![element],
        };
        let (mut inside, mut rest) = (set.clone(), member);
        for component in components {
            let scalars = rest.split_off(..self.width(self.terms.sort_of(component)))?;
            let (core, solved) = if is_listed {
                (component, scalars.to_vec())
            } else {
                self.invert(component, scalars.to_vec())
            };
            if variables.contains(&core) && inside.scope.iter().all(|entry| entry.0 != core) {
                inside.scope.extend(solved.into_iter().map(|scalar| (core, scalar)));
            }
        }
        let (inside, unsolved) = self.enter(inside);
        let (condition, element) = (self.body(&inside, 0), self.body(&inside, 1));
        let (condition, element) = (self.holds(&condition), self.scalars(&element)?);
        let is_member = self.logic.equal(member, &element);
        Some(self.logic.exists_all(&unsolved, &[condition?, is_member]))
    }

    /// Strips constant summands and factors from a term, and gives the one value of what is left for
    /// which the term can equal `value`.
    fn invert(&mut self, mut term: TermId, mut value: Vec<ExprId>) -> (TermId, Vec<ExprId>) {
        while let &[a, b] = self.terms.operands(term) {
            let (constant, rest) = match (self.terms.op(a), self.terms.op(b)) {
                (Op::Integer(constant), _) => (constant, b),
                (_, Op::Integer(constant)) => (constant, a),
                _ => break,
            };
            let numeral = self.logic.numeral(constant);
            value[0] = match self.terms.op(term) {
                Op::Add => {
                    let negated = self.logic.compute(Meaning::Scale(-1), &[numeral]);
                    self.logic.compute(Meaning::Add, &[value[0], negated])
                }
                Op::Multiply if constant != 0 => self.quotient(value[0], numeral),
                _ => break,
            };
            term = rest;
        }
        (term, value)
    }

    pub(super) fn find_pinned(&mut self, set: &Scoped) -> Option<Vec<Option<ExprId>>> {
        let parts = self.operands(set);
        Some(match self.terms.op(set.term) {
            Op::Singleton => self.scalars(&parts[0])?.iter().copied().map(Some).collect(),
            Op::Difference => self.pinned(&parts[0])?.to_vec(),
            Op::Product => self.each(&parts, Self::pinned)?.concat(),
            Op::Intersection => {
                let sides = self.each(&parts, Self::pinned)?;
                sides[0].iter().zip(&*sides[1]).map(|(left, right)| left.or(*right)).collect()
            }
            Op::Transpose => {
                let pinned = self.pinned(&parts[0])?;
                self.reversed(parts[0].term, &pinned)
            }
            Op::Join => {
                let sides = self.each(&parts, Self::pinned)?;
                let middle = self.width(self.columns(parts[1].term)[0]);
                [&sides[0][..sides[0].len() - middle], &sides[1][middle..]].concat()
            }
            _ => vec![None; self.width(self.member_sort(set.term))],
        })
    }

    /// A member of a relation with its columns in reverse order.
    fn reversed<T: Copy>(&self, relation: TermId, mut member: &[T]) -> Vec<T> {
        let columns = self.columns(relation).into_iter();
        let parts: Vec<_> =
            columns.filter_map(|sort| member.split_off(..self.width(sort))).collect();
        parts.into_iter().rev().flatten().copied().collect()
    }

    /// The predicate of a symbol whose values are truth values or sets.
    pub(super) fn predicate_of(&mut self, symbol: SymbolId) -> PredicateId {
        if let Some(Encoding::Predicate(known)) = self.signature.symbols.get(&symbol) {
            return *known;
        }
        let declared = self.terms.symbol(symbol).clone();
        let sorts =
            declared.parameters.iter().copied().chain(self.terms.member_sort(declared.result));
        let columns = sorts.flat_map(|sort| self.scalar_sorts(sort)).collect();
        let predicate = self.logic.add_predicate(columns);
        self.signature.symbols.insert(symbol, Encoding::Predicate(predicate));
        predicate
    }

    /// The predicate that relates sets that are used as values to their members.
    pub(super) fn membership(&mut self, sort: SortId) -> PredicateId {
        if let Some(&known) = self.signature.memberships.get(&sort) {
            return known;
        }
        let columns = self.scalar_sorts(self.terms.member_sort(sort).expect("it is a set sort"));
        let predicate = self.logic.add_predicate([&[sort], &columns[..]].concat());
        self.signature.memberships.insert(sort, predicate);

        // Extensionality: of two different sets, one has a member that the other lacks.
        let [a, b] = [sort; 2].map(|sort| [self.logic.variable(sort)]);
        let cases = [(a, b), (b, a)].map(|(larger, smaller)| {
            let member = self.logic.variables(&columns);
            let inside = [larger, smaller].map(|set| self.logic.holds(predicate, &[&set, &member]));
            self.logic.exists_all(&member, &[inside[0], !inside[1]])
        });
        let (same, differ) = (self.logic.equal(&a, &b), self.logic.or(cases));
        self.imply(&[!same], differ, Tier::Needed);
        predicate
    }

    /// Gives a variable that ranges over sets the closed sets of the problem to be tried at.
    pub(super) fn offer_sets_as_values(&mut self, used: &[TermId]) -> Result<(), ketupa_dag::Stop> {
        let variables = used.iter().filter(|&&term| matches!(self.terms.op(term), Op::Variable(_)));
        let mut sorts: Vec<SortId> = variables.map(|&term| self.terms.sort_of(term)).collect();
        sorts.retain(|&sort| self.terms.member_sort(sort).is_some());
        for &term in used {
            let is_leaf =
                matches!(self.terms.op(term), Op::Apply(_) | Op::Empty(_) | Op::Singleton);
            if is_leaf
                && self.terms.free_variables(term).is_empty()
                && sorts.contains(&self.terms.sort_of(term))
            {
                self.run(|this| this.scalars(&closed(term)))?;
            }
        }
        Ok(())
    }

    /// Each universe includes every constant of its sort.
    pub(super) fn fill_universes(&mut self) {
        for (symbol, encoding) in self.signature.symbols.clone() {
            let declared = self.terms.symbol(symbol);
            if let Encoding::Predicate(constant) = encoding
                && let Some(&universe) = self.signature.universes.get(&declared.result)
                && declared.parameters.is_empty()
            {
                let member = self.row_for(constant);
                let [inside, covered] =
                    [constant, universe].map(|p| self.logic.holds(p, &[&member]));
                self.imply(&[inside], covered, Tier::Needed);
            }
        }
    }

    /// A new variable for each column of a predicate.
    pub(super) fn row_for(&mut self, predicate: PredicateId) -> Vec<ExprId> {
        let columns = self.logic.columns(predicate).to_vec();
        self.logic.variables(&columns)
    }
}
