//! Relational operators, in the smallest terms that state them.

use ketupa_dag::relation::{Op, SortId, TermId};

use super::Translation;
use crate::typed::SigId;

/// Signatures whose union includes a column, in ascending order.
pub(crate) type Cover = Vec<TermId>;

/// A relation, and a cover of each of its columns.
///
/// Covers bound the constants that stand for fields and witnesses, and take the place of `univ`,
/// which would bring every signature into every proof.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Relation {
    pub term: TermId,
    pub covers: Vec<Cover>,
}

impl Relation {
    pub(crate) fn arity(&self) -> usize {
        self.covers.len()
    }

    /// A signature, which is its own cover.
    pub(crate) fn sig(term: TermId) -> Self {
        Self { term, covers: vec![vec![term]] }
    }
}

fn unite(a: &Relation, b: &Relation) -> Vec<Cover> {
    let column = |(a, b): (&Cover, &Cover)| {
        let mut cover = [&a[..], b].concat();
        cover.sort();
        cover.dedup();
        cover
    };
    a.covers.iter().zip(&b.covers).map(column).collect()
}

impl Translation {
    pub(crate) fn relation_sort(&mut self, arity: usize) -> SortId {
        self.terms.relation_sort(&vec![self.atom; arity]).expect("arities are limited")
    }

    pub(crate) fn univ(&self) -> TermId {
        self.sigs[SigId::UNIV.index()].term
    }

    pub(crate) fn empty(&mut self, arity: usize) -> Relation {
        let sort = self.relation_sort(arity);
        Relation { term: self.make(Op::Empty(sort), &[]), covers: vec![Vec::new(); arity] }
    }

    fn is_empty(&self, relation: &Relation) -> bool {
        matches!(self.terms.op(relation.term), Op::Empty(_))
    }

    /// The relation of one tuple.
    pub(crate) fn single(&mut self, atoms: &[TermId], covers: &[Cover]) -> Relation {
        let tuple = self.make(Op::Tuple, atoms);
        Relation { term: self.make(Op::Singleton, &[tuple]), covers: covers.to_vec() }
    }

    /// The atoms of a relation that is written as one tuple.
    pub(crate) fn atoms(&self, relation: TermId) -> Option<&[TermId]> {
        let tuple = self.operands_of(Op::Singleton, relation)?;
        Some(self.terms.operands(tuple[0]))
    }

    fn operands_of(&self, op: Op, term: TermId) -> Option<&[TermId]> {
        (self.terms.op(term) == op).then(|| self.terms.operands(term))
    }

    /// The union of some relations, as a balanced tree.
    pub(crate) fn union_of(&mut self, parts: &[TermId], arity: usize) -> TermId {
        match parts {
            [] => self.empty(arity).term,
            &[only] => only,
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                let halves = [self.union_of(left, arity), self.union_of(right, arity)];
                self.make(Op::Union, &halves)
            }
        }
    }

    /// The product of some covers, of which there is at least one.
    pub(crate) fn covered(&mut self, covers: &[Cover]) -> Relation {
        let column = |out: &mut Self, cover: &Cover| Relation {
            term: out.union_of(cover, 1),
            covers: vec![cover.clone()],
        };
        covers[1..].iter().fold(column(self, &covers[0]), |front, cover| {
            let last = column(self, cover);
            self.product(&front, &last)
        })
    }

    pub(crate) fn union(&mut self, a: &Relation, b: &Relation) -> Relation {
        if self.is_empty(a) || self.is_empty(b) || a.term == b.term {
            return if self.is_empty(a) { b } else { a }.clone();
        }
        Relation { term: self.make(Op::Union, &[a.term, b.term]), covers: unite(a, b) }
    }

    pub(crate) fn choose(&mut self, condition: TermId, a: &Relation, b: &Relation) -> Relation {
        Relation { term: self.ite(condition, a.term, b.term), covers: unite(a, b) }
    }

    pub(crate) fn intersection(&mut self, a: &Relation, b: &Relation) -> Relation {
        let univ = self.univ();
        let (a, b) = if a.term == univ || self.is_iden(a.term) { (b, a) } else { (a, b) };
        if b.term == univ {
            return a.clone();
        }
        let other = self.iden_near(b.term, &a.covers[0]);
        let narrower = |(a, b): (&Cover, &Cover)| if a.contains(&univ) { b } else { a }.clone();
        let covers = a.covers.iter().zip(&b.covers).map(narrower).collect();
        Relation { term: self.make(Op::Intersection, &[a.term, other]), covers }
    }

    pub(crate) fn difference(&mut self, a: &Relation, b: &Relation) -> Relation {
        if self.is_empty(b) {
            return a.clone();
        }
        let other = self.iden_near(b.term, &a.covers[0]);
        Relation { term: self.make(Op::Difference, &[a.term, other]), covers: a.covers.clone() }
    }

    pub(crate) fn product(&mut self, a: &Relation, b: &Relation) -> Relation {
        let covers = [&a.covers[..], &b.covers].concat();
        match (self.atoms(a.term), self.atoms(b.term)) {
            (Some(front), Some(back)) => self.single(&[front, back].concat(), &covers),
            _ => Relation { term: self.make(Op::Product, &[a.term, b.term]), covers },
        }
    }

    pub(crate) fn transpose(&mut self, a: &Relation) -> Relation {
        let term = match self.operands_of(Op::Transpose, a.term) {
            Some(inner) => inner[0],
            None => self.make(Op::Transpose, &[a.term]),
        };
        Relation { term, covers: a.covers.iter().rev().cloned().collect() }
    }

    pub(crate) fn closure(&mut self, a: &Relation) -> Relation {
        let reversed = self.operands_of(Op::Transpose, a.term).map(|inner| inner[0]);
        let order = self.orders.iter().find(|order| order.next.term == reversed.unwrap_or(a.term));
        let term = match order.map(|order| order.less) {
            Some(less) if reversed.is_some() => self.make(Op::Transpose, &[less]),
            Some(less) => less,
            None => self.make(Op::Closure, &[a.term]),
        };
        Relation { term, covers: a.covers.clone() }
    }

    pub(crate) fn identity(&mut self, set: &Relation) -> Relation {
        let covers = vec![set.covers[0].clone(); 2];
        Relation { term: self.make(Op::Identity, &[set.term]), covers }
    }

    fn is_iden(&self, term: TermId) -> bool {
        self.operands_of(Op::Identity, term) == Some(&[self.univ()])
    }

    /// The `r` of `r + iden`, which is how `*` is written.
    fn without_iden(&self, term: TermId) -> Option<TermId> {
        self.operands_of(Op::Union, term)
            .filter(|sides| self.is_iden(sides[1]))
            .map(|sides| sides[0])
    }

    /// A relation that agrees with `term` on the tuples that start in a cover, and spares `univ`.
    fn iden_near(&mut self, term: TermId, cover: &Cover) -> TermId {
        if !self.is_iden(term) {
            return term;
        }
        let set = self.union_of(cover, 1);
        self.make(Op::Identity, &[set])
    }

    pub(crate) fn join(&mut self, a: &Relation, b: &Relation) -> Relation {
        let (last, front) = a.covers.split_last().expect("a relation has a column");
        let covers = [front, &b.covers[1..]].concat();
        if self.is_empty(a) || self.is_empty(b) {
            return self.empty(covers.len());
        }
        // The field of a `one` signature is the product of its atom and a shorter relation.
        if let Some(&[owner, values]) = self.operands_of(Op::Product, b.term)
            && owner == a.term
            && self.atoms(owner).is_some_and(|atoms| atoms.len() == 1)
        {
            return Relation { term: values, covers };
        }
        let (mut left, mut right) = (a.term, b.term);
        let mut reflexive = None;
        if let Some(proper) = self.without_iden(right) {
            (right, reflexive) = (proper, Some(a));
        } else if let Some(proper) = self.without_iden(left) {
            (left, reflexive) = (proper, Some(b));
        } else if right == self.univ() {
            right = self.union_of(last, 1);
        } else if left == self.univ() {
            left = self.union_of(&b.covers[0], 1);
        }
        let joined = Relation { term: self.make(Op::Join, &[left, right]), covers };
        let Some(itself) = reflexive else { return joined };
        self.union(itself, &joined)
    }

    /// `set <: relation`.
    pub(crate) fn with_domain(&mut self, set: &Relation, relation: &Relation) -> Relation {
        if self.is_iden(relation.term) {
            return self.identity(set);
        }
        if relation.covers[0] == [set.term] {
            return relation.clone();
        }
        let rows = self.rows(set, relation);
        self.intersection(relation, &rows)
    }

    /// `relation :> set`.
    pub(crate) fn with_range(&mut self, relation: &Relation, set: &Relation) -> Relation {
        match &relation.covers[..] {
            _ if self.is_iden(relation.term) => self.identity(set),
            [front @ .., _] if !front.is_empty() => {
                let front = self.covered(front);
                let columns = self.product(&front, set);
                self.intersection(relation, &columns)
            }
            _ => self.intersection(relation, set),
        }
    }

    /// A relation that has every tuple of `relation` that starts in `set`, and none that does not.
    fn rows(&mut self, set: &Relation, relation: &Relation) -> Relation {
        if relation.arity() == 1 {
            return set.clone();
        }
        let rest = self.covered(&relation.covers[1..]);
        self.product(set, &rest)
    }

    /// The first column of a relation.
    pub(crate) fn domain(&mut self, relation: &Relation) -> Relation {
        if let Some(&[first, ..]) = self.atoms(relation.term) {
            return self.single(&[first], &relation.covers[..1]);
        }
        let univ = Relation::sig(self.univ());
        (1..relation.arity()).fold(relation.clone(), |wider, _| self.join(&wider, &univ))
    }

    /// `a ++ b`.
    pub(crate) fn overridden(&mut self, a: &Relation, b: &Relation) -> Relation {
        let keys = self.domain(b);
        let replaced = self.rows(&keys, a);
        let kept = self.difference(a, &replaced);
        self.union(&kept, b)
    }

    pub(crate) fn member(&mut self, atoms: &[TermId], relation: TermId) -> TermId {
        if let Some(others) = self.atoms(relation).map(<[_]>::to_vec) {
            let each: Vec<_> = atoms.iter().zip(others).map(|(&a, b)| self.same(a, b)).collect();
            return self.and(&each);
        }
        let tuple = self.make(Op::Tuple, atoms);
        self.make(Op::Member, &[tuple, relation])
    }

    pub(crate) fn subset(&mut self, a: &Relation, b: &Relation) -> TermId {
        if a.term == b.term || self.is_empty(a) || b.term == self.univ() {
            return TermId::TRUE;
        }
        let other = self.iden_near(b.term, &a.covers[0]);
        self.confine(a.term, other)
    }

    /// The inclusion that declares a variable or constant. [`Self::subset`] will not do, as it takes
    /// for granted that a relation lies within its covers.
    pub(crate) fn confine(&mut self, declared: TermId, bound: TermId) -> TermId {
        match self.atoms(declared).map(<[_]>::to_vec) {
            Some(atoms) => self.member(&atoms, bound),
            None => self.make(Op::Subset, &[declared, bound]),
        }
    }

    pub(crate) fn equal(&mut self, a: &Relation, b: &Relation) -> TermId {
        match (self.atoms(a.term), self.atoms(b.term)) {
            (Some(_), Some(_)) => self.subset(a, b),
            _ => self.same(a.term, b.term),
        }
    }

    pub(crate) fn none(&mut self, relation: &Relation) -> TermId {
        if self.atoms(relation.term).is_some() {
            return TermId::FALSE;
        }
        let empty = self.empty(relation.arity());
        self.same(relation.term, empty.term)
    }

    pub(crate) fn disjoint(&mut self, a: &Relation, b: &Relation) -> TermId {
        let (a, b) = if self.atoms(a.term).is_some() { (a, b) } else { (b, a) };
        if self.atoms(a.term).is_some() {
            let member = self.subset(a, b);
            return self.not(member);
        }
        let common = self.intersection(b, a);
        self.none(&common)
    }
}
