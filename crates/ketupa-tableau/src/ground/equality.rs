//! Equal individuals. The least one of a class represents it and gathers the facts of all.

use hashbrown::HashMap;
use ketupa_dag::Lit;
use ketupa_normalize::dl::{IndividualId, NormalForm};

use super::{Ground, Symbol};

impl Ground<'_> {
    pub(crate) fn representative(&self, who: IndividualId) -> IndividualId {
        self.elements[who.index()].least_equals.last().map_or(who, |&least| least.min(who))
    }

    pub(crate) fn same(&mut self, one: IndividualId, other: IndividualId) -> Lit {
        if one == other {
            return self.at(one, NormalForm::TOP);
        }
        let (same, is_new) = self.symbol(Symbol::Same(one.min(other), one.max(other)));
        if is_new {
            let theirs = self.differences(other);
            if let Some(&at) =
                self.differences(one).iter().find(|at| theirs.binary_search(at).is_ok())
            {
                let selector = self.selector(Some(self.program.form.assertions[at as usize].1));
                if self.solver.is_fixed(selector) {
                    self.solver.fix(!same);
                } else {
                    self.solver.add(&[!selector, !same]);
                }
            }
            for (who, partner) in [(one, other), (other, one)] {
                self.presuppose(same, who);
                self.elements[who.index()].compared.push(partner);
                self.mark_unsettled(who);
            }
        }
        same
    }

    /// The positions of the assertions that list an individual as different from others.
    fn differences(&self, who: IndividualId) -> &[u32] {
        let is_witness = who.index() >= self.program.form.individuals.len();
        if is_witness { &[] } else { self.program.different.get(who.index()) }
    }

    /// Adds the instances of the laws of equality that fail at an individual.
    pub(super) fn share_with_equals(&mut self, who: IndividualId) {
        let least = self.representative(who);
        let equals = self.elements[who.index()].equals.clone();
        if least == who {
            equals.iter().for_each(|&member| self.copy_atoms(who, member));
            self.keep_apart(who, &equals);
            return;
        }
        // Along a chain of equalities, the facts go straight to its end.
        let further = self.representative(least);
        if further != least {
            let (known, copy) = (self.same(least, further), self.same(who, further));
            return self.transfer(least, who, known, copy);
        }
        self.copy_atoms(who, least);
        for (role, neighbour) in self.edges(who).to_vec() {
            let (known, copy) =
                (self.edge(who, role, neighbour), self.edge(least, role, neighbour));
            self.transfer(who, least, known, copy);
        }
        for other in equals {
            let (known, copy) = (self.same(who, other), self.same(least, other));
            self.transfer(who, least, known, copy);
        }
        for other in self.elements[who.index()].compared.clone() {
            if self.representative(other) == least {
                let (known, copy) = (self.same(least, other), self.same(who, other));
                self.transfer(least, who, known, copy);
            }
        }
    }

    fn copy_atoms(&mut self, from: IndividualId, to: IndividualId) {
        for atom in self.atoms(from).to_vec() {
            let (known, copy) = (self.at(from, atom), self.at(to, atom));
            self.transfer(from, to, known, copy);
        }
    }

    fn transfer(&mut self, from: IndividualId, to: IndividualId, known: Lit, copy: Lit) {
        if !self.holds(copy) {
            let same = self.same(from, to);
            self.solver.add(&[!same, !known, copy]);
        }
    }

    /// Makes the equality variable of any two members that are asserted to differ.
    fn keep_apart(&mut self, least: IndividualId, members: &[IndividualId]) {
        let mut listed = HashMap::new();
        for &member in members {
            let earlier =
                self.differences(member).iter().filter_map(|&at| listed.insert(at, member)).last();
            if let Some(other) = earlier {
                let (known, copy) = (self.same(least, other), self.same(member, other));
                self.transfer(least, member, known, copy);
            }
        }
    }
}
