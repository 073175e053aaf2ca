//! Multiplicities and sizes.

use ketupa_dag::relation::{Op as TermOp, TermId};

use super::{Mode, Relation, Translator};
use crate::error::Result;
use crate::syntax::tree::{Binary, Multiplicity, Unary};
use crate::typed::{NodeId, Op};
use crate::with_stack;

/// Up to this size, the prover is given the tuples of a relation one by one, and no arithmetic.
const MAX_LISTED: usize = 4;

impl Translator<'_> {
    /// That a relation has at least so many tuples.
    pub(super) fn at_least(&mut self, relation: &Relation, count: usize) -> TermId {
        if count == 0 || self.out.atoms(relation.term).is_some() {
            return self.out.make(TermOp::Bool(count <= 1), &[]);
        }
        if count == 1 {
            let none = self.out.none(relation);
            return self.out.not(none);
        }
        if self.mode == Mode::Bounded || count > MAX_LISTED {
            let size = self.out.make(TermOp::Cardinality, &[relation.term]);
            let count = self.out.terms.integer(count as i128);
            return self.out.make(TermOp::LessEqual, &[count, size]);
        }
        self.scoped(|this| {
            let tuples: Vec<_> =
                (0..count).map(|_| this.variables("x", relation.arity())).collect();
            let out = &mut this.out;
            let members: Vec<_> = tuples.iter().map(|t| out.member(t, relation.term)).collect();
            let mut repeats = Vec::new();
            for (at, tuple) in tuples.iter().enumerate() {
                let single = out.single(tuple, &relation.covers);
                repeats.extend(tuples[..at].iter().map(|other| out.member(other, single.term)));
            }
            let (members, repeat) = (out.and(&members), out.or(&repeats));
            let fewer = out.forall(&tuples.concat(), members, repeat);
            out.not(fewer)
        })
    }

    pub(super) fn counted(&mut self, multiplicity: Multiplicity, relation: &Relation) -> TermId {
        let mut parts = Vec::new();
        if matches!(multiplicity, Multiplicity::Some | Multiplicity::One) {
            parts.push(self.at_least(relation, 1));
        }
        if matches!(multiplicity, Multiplicity::Lone | Multiplicity::One) {
            let two = self.at_least(relation, 2);
            parts.push(self.out.not(two));
        }
        self.out.and(&parts)
    }

    /// The multiplicity of a declaration with this bound. A set with none stated is a scalar.
    pub(super) fn declared_multiplicity(&self, bound: NodeId) -> Multiplicity {
        let bound = self.typed.node(bound);
        match bound.op {
            Op::Multiplicity(multiplicity) => multiplicity,
            _ if bound.ty.has_arity(1) => Multiplicity::One,
            _ => Multiplicity::Set,
        }
    }

    /// That a declared relation keeps to the multiplicities of its bound.
    pub(super) fn declared_sizes(&mut self, relation: &Relation, bound: NodeId) -> Result<TermId> {
        if self.typed.node(bound).constrains {
            return self.sizes(relation, bound);
        }
        Ok(self.counted(self.declared_multiplicity(bound), relation))
    }

    /// That a relation keeps to the multiplicities that are written in a bound.
    pub(super) fn sizes(&mut self, relation: &Relation, bound: NodeId) -> Result<TermId> {
        let node = self.typed.node(bound);
        let parts = match (&node.op, &node.operands[..]) {
            _ if !node.constrains => return Ok(TermId::TRUE),
            (&Op::Multiplicity(multiplicity), &[inner]) => {
                [self.counted(multiplicity, relation), with_stack(|| self.sizes(relation, inner))?]
            }
            (&Op::Binary(Binary::Arrow(before, after)), &[left, right]) => {
                let (starts, ends) = (self.relation(left)?, self.relation(right)?);
                let forward = self.for_each_slice(relation, &starts, Side::Start, after, right)?;
                [forward, self.for_each_slice(relation, &ends, Side::End, before, left)?]
            }
            (Op::Unary(Unary::Seq), &[elements]) => {
                let (indices, lone) = (self.indices(), Multiplicity::Lone);
                let function =
                    self.for_each_slice(relation, &indices, Side::Start, lone, elements)?;
                [function, self.has_no_gaps(relation)]
            }
            _ => return Ok(TermId::TRUE),
        };
        Ok(self.out.and(&parts))
    }

    /// That what a relation pairs with each tuple of `keys` has a multiplicity, and those of `rest`.
    fn for_each_slice(
        &mut self,
        relation: &Relation,
        keys: &Relation,
        side: Side,
        multiplicity: Multiplicity,
        rest: NodeId,
    ) -> Result<TermId> {
        self.scoped(|this| {
            let key = this.variables("k", keys.arity());
            let mut slice = relation.clone();
            for step in 0..key.len() {
                let at = if side == Side::Start { step } else { key.len() - 1 - step };
                let atom = this.out.single(&key[at..=at], &keys.covers[at..=at]);
                slice = match side {
                    Side::Start => this.out.join(&atom, &slice),
                    Side::End => this.out.join(&slice, &atom),
                };
            }
            let parts = [this.counted(multiplicity, &slice), this.sizes(&slice, rest)?];
            let (guard, body) = (this.out.member(&key, keys.term), this.out.and(&parts));
            Ok(this.out.forall(&key, guard, body))
        })
    }

    /// That each index of a sequence but 0 follows another.
    fn has_no_gaps(&mut self, sequence: &Relation) -> TermId {
        let (used, next) = (self.out.domain(sequence), self.successor());
        let zero = self.out.terms.integer(0);
        let (zero, following) = (self.atom_of(zero), self.out.join(&used, &next));
        let allowed = self.out.union(&zero, &following);
        self.out.subset(&used, &allowed)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}
