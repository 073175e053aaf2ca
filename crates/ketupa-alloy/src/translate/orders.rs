//! Total orders.

use ketupa_dag::relation::{Op, TermId};

use super::{Mode, Relation, Translator};
use crate::syntax::tree::Multiplicity;
use crate::typed::{OrderPart, SigId};

/// The order that `util/ordering` puts on a signature.
#[derive(Clone, Debug)]
pub(crate) struct Order {
    pub sig: SigId,
    pub first: Relation,
    pub last: Relation,
    pub next: Relation,
    /// The transitive closure of `next`.
    pub less: TermId,
}

impl Translator<'_> {
    pub(super) fn order(&self, sig: SigId, part: OrderPart) -> Relation {
        let order = self.out.orders.iter().find(|order| order.sig == sig);
        let order = order.expect("the argument of `util/ordering` is marked as ordered");
        match part {
            OrderPart::First => order.first.clone(),
            OrderPart::Last => order.last.clone(),
            OrderPart::Next => order.next.clone(),
        }
    }

    pub(super) fn declare_orders(&mut self) {
        let typed = self.typed;
        for (id, sig) in typed.declared_sigs().filter(|(_, sig)| sig.ordered) {
            let is_one = |&child: &SigId| typed.sig(child).multiplicity == Multiplicity::One;
            let order = if sig.is_enum && sig.children.iter().all(is_one) {
                self.enumeration(id)
            } else {
                self.unknown_order(id)
            };
            self.out.orders.push(order);
        }
    }

    /// The members of an enum are in the order of their declaration.
    fn enumeration(&mut self, sig: SigId) -> Order {
        let members: Vec<_> = self.typed.sig(sig).children.iter().map(|&id| self.sig(id)).collect();
        let steps = members.windows(2).map(|pair| self.out.product(&pair[0], &pair[1]).term);
        let steps: Vec<_> = steps.collect();
        let covers = vec![vec![self.sig(sig).term]; 2];
        let next = Relation { term: self.out.union_of(&steps, 2), covers };
        let less = self.out.make(Op::Closure, &[next.term]);
        Order {
            sig,
            first: members[0].clone(),
            last: members[members.len() - 1].clone(),
            next,
            less,
        }
    }

    fn unknown_order(&mut self, sig: SigId) -> Order {
        let (set, name) = (self.sig(sig), &self.typed.sig(sig).name);
        let (out, mut constants) = (&mut self.out, Vec::new());
        let (pairs, binary) = (out.product(&set, &set), out.relation_sort(2));
        for (part, sort) in [("first", out.atom), ("last", out.atom), ("next", binary)] {
            constants.push(out.terms.constant(&format!("{name}.{part}"), sort));
        }
        let [first, last] = [0, 1].map(|at| out.single(&constants[at..=at], &set.covers));
        let next = Relation { term: constants[2], ..pairs.clone() };
        let less = match self.mode {
            Mode::Bounded => out.make(Op::Closure, &[next.term]),
            Mode::Unbounded => out.terms.constant(&format!("{name}.less"), binary),
        };
        for (part, whole) in [(&first, &set), (&last, &set), (&next, &pairs)] {
            let within = self.out.confine(part.term, whole.term);
            self.axiom(&[if part.arity() == 1 { set.term } else { part.term }], within);
        }
        let order = Order { sig, first, last, next, less };
        if self.mode == Mode::Bounded {
            let chain = self.total_order(&set, &order.first, &order.next);
            let after = self.out.join(&order.last, &order.next);
            let parts = [chain, self.out.none(&after)];
            parts.into_iter().for_each(|part| self.axiom(&[set.term], part));
        } else {
            self.scoped(|this| this.order_axioms(&order, &pairs, [constants[0], constants[1]]));
        }
        order
    }

    /// First-order axioms, which spare the prover the induction that a closure would take. In a
    /// finite model they make `less` the closure of `next`. Those on `next` alone follow from the
    /// rest, but are all that most proofs need.
    fn order_axioms(&mut self, order: &Order, pairs: &Relation, [first, last]: [TermId; 2]) {
        let (set, less, next) = (self.sig(order.sig).term, order.less, order.next.term);
        let [x, y, z] = ["x", "y", "z"].map(|name| self.variable(name));
        let out = &mut self.out;
        let [in_x, in_y] = [x, y].map(|atom| out.member(&[atom], set));
        let [xx, xy, yx, yz, xz, zy, first_x, x_last] =
            [[x, x], [x, y], [y, x], [y, z], [x, z], [z, y], [first, x], [x, last]]
                .map(|pair| out.member(&pair, less));
        let [x_is_y, x_is_first, x_is_last] = [y, first, last].map(|other| out.same(x, other));
        let [x_to_y, y_to_x, x_to_z, y_to_z, z_to_x, z_to_y, x_to_first, last_to_x] =
            [[x, y], [y, x], [x, z], [y, z], [z, x], [z, y], [x, first], [last, x]]
                .map(|pair| out.member(&pair, next));
        let [has_next, has_previous] =
            [x_to_y, y_to_x].map(|step| out.exists(&[y], TermId::TRUE, step));
        let inclusions = [[less, pairs.term], [next, less]].map(|[a, b]| (less, out.confine(a, b)));
        let mut clause = |variables: &[TermId], premises: &[TermId], conclusions: &[TermId]| {
            let (premises, conclusions) = (out.and(premises), out.or(conclusions));
            out.forall(variables, premises, conclusions)
        };
        let clauses = [
            (next, clause(&[x, y, z], &[z_to_x, z_to_y], &[x_is_y])),
            (next, clause(&[x, y, z], &[x_to_z, y_to_z], &[x_is_y])),
            (next, clause(&[x], &[x_to_first], &[])),
            (next, clause(&[x], &[last_to_x], &[])),
            (next, clause(&[x], &[in_x], &[x_is_last, has_next])),
            (next, clause(&[x], &[in_x], &[x_is_first, has_previous])),
            (less, clause(&[x], &[xx], &[])),
            (less, clause(&[x, y, z], &[xy, yz], &[xz])),
            (less, clause(&[x, y], &[in_x, in_y], &[x_is_y, xy, yx])),
            (less, clause(&[x], &[in_x], &[x_is_first, first_x])),
            (less, clause(&[x], &[in_x], &[x_is_last, x_last])),
            (less, clause(&[x, y, z], &[x_to_y, xz, zy], &[])),
        ];
        clauses
            .into_iter()
            .chain(inclusions)
            .for_each(|(about, axiom)| self.axiom(&[about], axiom));
    }

    /// That `next` leads from `first` through all of `set`, and then ends.
    pub(super) fn total_order(
        &mut self,
        set: &Relation,
        first: &Relation,
        next: &Relation,
    ) -> TermId {
        let later = self.out.closure(next);
        let reached = self.out.join(first, &later);
        let (reached, pairs) = (self.out.union(first, &reached), self.out.product(set, set));
        let continuing = self.out.join(next, set);
        let ends = self.out.difference(set, &continuing);
        let functional = self.scoped(|this| {
            let x = [this.variable("x")];
            let (atom, guard) = (this.out.single(&x, &set.covers), this.out.member(&x, set.term));
            let following = this.out.join(&atom, next);
            let lone = this.counted(Multiplicity::Lone, &following);
            this.out.forall(&x, guard, lone)
        });
        let parts = [
            self.counted(Multiplicity::One, first),
            self.out.subset(next, &pairs),
            self.out.equal(set, &reached),
            self.at_least(&ends, 1),
            functional,
        ];
        self.out.and(&parts)
    }
}
