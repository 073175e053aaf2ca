//! Signatures: their hierarchy, disjointness and multiplicities.

use ketupa_dag::relation::{Op, TermId};

use super::{Mode, Relation, Translator};
use crate::error::Result;
use crate::syntax::tree::Multiplicity;
use crate::typed::{Place, SigId};

impl Translator<'_> {
    pub(super) fn declare_signatures(&mut self) -> Result<()> {
        let (typed, set) = (self.typed, self.out.relation_sort(1));
        for sig in &typed.sigs {
            let term = if sig.multiplicity == Multiplicity::One {
                let atom = self.out.terms.constant(&sig.name, self.out.atom);
                self.out.single(&[atom], &[]).term
            } else {
                self.out.terms.constant(&sig.name, set)
            };
            self.out.sigs.push(Relation::sig(term));
        }
        let top = [&[SigId::INT, SigId::STRING], &typed.sig(SigId::UNIV).children[..]].concat();
        let (univ, all) = (self.out.univ(), self.union_of_sigs(&top));
        let definition = self.out.same(univ, all.term);
        self.axiom(&[univ], definition);
        self.separate(&top, &[])?;

        for (id, sig) in typed.declared_sigs() {
            let own = self.sig(id);
            let (parents, equal) = match &sig.place {
                Place::Extends(parent) => (self.sig(*parent), false),
                Place::Within { parents, equal } => (self.union_of_sigs(parents), *equal),
            };
            let mut parts = vec![self.counted(sig.multiplicity, &own)];
            if !sig.is_top_level() {
                parts.insert(0, self.out.confine(own.term, parents.term));
            }
            if equal {
                parts.push(self.out.subset(&parents, &own));
            }
            if sig.is_abstract && !sig.children.is_empty() {
                let children = self.union_of_sigs(&sig.children);
                parts.push(self.out.subset(&own, &children));
            }
            parts.into_iter().for_each(|part| self.axiom(&[own.term], part));
            self.separate(&sig.children, &[own.term])?;
        }
        Ok(())
    }

    fn union_of_sigs(&mut self, sigs: &[SigId]) -> Relation {
        let mut cover: Vec<_> = sigs.iter().map(|&sig| self.sig(sig).term).collect();
        cover.sort();
        self.out.covered(&[cover])
    }

    /// States that siblings are disjoint.
    fn separate(&mut self, siblings: &[SigId], parent: &[TermId]) -> Result<()> {
        // A scope gives top-level signatures atoms of their own, and `one` signatures too.
        let bounded = self.mode == Mode::Bounded;
        if bounded && parent.is_empty() {
            return Ok(());
        }
        let is_one = |sig: &SigId| self.typed.sig(*sig).multiplicity == Multiplicity::One;
        let (ones, sets): (Vec<SigId>, Vec<SigId>) = siblings.iter().copied().partition(is_one);
        for (at, &set) in sets.iter().enumerate() {
            if self.budget.check().is_err() {
                return Err(self.typed.sig(set).span.unsupported("the budget has ended"));
            }
            for &other in sets[..at].iter().chain(&ones) {
                let (a, b) = (self.sig(other), self.sig(set));
                let disjoint = self.out.disjoint(&a, &b);
                self.axiom(&[a.term, b.term], disjoint);
            }
        }
        let atoms = ones.iter().filter_map(|&one| self.out.atoms(self.sig(one).term));
        let atoms: Vec<_> = atoms.map(|atoms| atoms[0]).collect();
        if atoms.len() > 1 && !bounded {
            let distinct = self.out.make(Op::Distinct, &atoms);
            self.axiom(parent, distinct);
        }
        Ok(())
    }

    pub(super) fn string(&mut self, text: &str) -> Relation {
        let Self { out, .. } = self;
        let known = out.strings.iter().find(|known| known.0 == text).map(|known| known.1);
        let atom = known.unwrap_or_else(|| {
            let atom = out.terms.constant(text, out.atom);
            out.strings.push((text.to_owned(), atom));
            atom
        });
        self.out.single(&[atom], &self.sig(SigId::STRING).covers)
    }

    pub(super) fn declare_strings(&mut self) {
        let atoms: Vec<_> = self.out.strings.iter().map(|string| string.1).collect();
        for &atom in &atoms {
            let member = self.out.member(&[atom], self.sig(SigId::STRING).term);
            self.axiom(&[atom], member);
        }
        if atoms.len() > 1 && self.mode == Mode::Unbounded {
            let distinct = self.out.make(Op::Distinct, &atoms);
            self.axiom(&[], distinct);
        }
    }
}
