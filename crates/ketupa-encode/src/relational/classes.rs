//! Translates classes and roles.

use ketupa_dag::relation::{Op, TermId};
use ketupa_dag::vocabulary::{BOTTOM_ROLE, TOP_ROLE};
use ketupa_dag::{Bound, Concept, ConceptId, EntityKind, Role};

use super::Translator;

/// Up to this number, a restriction names its fillers. Beyond it, it is a join image.
const MAX_NAMED_FILLERS: u64 = 3;

impl Translator<'_> {
    pub(super) fn role(&mut self, role: Role) -> TermId {
        let named = match role.name() {
            TOP_ROLE => self.make(Op::Product, &[self.universe; 2]),
            BOTTOM_ROLE => self.make(Op::Empty(self.binary), &[]),
            name => self.constant(EntityKind::Role, name, self.binary),
        };
        if role.is_inverse() { self.make(Op::Transpose, &[named]) } else { named }
    }

    /// The unary relation for a class, unless the class speaks of data.
    pub(super) fn class(&mut self, root: ConceptId) -> Option<TermId> {
        let mut stack = vec![root];
        while let Some(&class) = stack.last() {
            let waiting = stack.len();
            if !self.classes.contains_key(&class) {
                let operands = self.dag[class].operands().iter().rev();
                stack.extend(operands.filter(|&operand| !self.classes.contains_key(operand)));
                if stack.len() > waiting {
                    continue;
                }
                let term = self.combine(class);
                self.classes.insert(class, term);
            }
            stack.pop();
        }
        self.classes[&root]
    }

    /// Translates a class whose operands have been translated.
    fn combine(&mut self, class: ConceptId) -> Option<TermId> {
        let concept = &self.dag[class];
        let parts: Vec<TermId> =
            concept.operands().iter().map(|part| self.classes[part]).collect::<Option<_>>()?;
        Some(match *concept {
            Concept::Top | Concept::And(_) => {
                self.fold(Op::Intersection, parts).unwrap_or(self.universe)
            }
            Concept::Bottom | Concept::Or(_) => {
                self.fold(Op::Union, parts).unwrap_or_else(|| self.listing(&[]))
            }
            Concept::Class(name) => self.constant(EntityKind::Class, name, self.unary),
            Concept::Not(_) => self.complement(parts[0]),
            Concept::OneOf(ref individuals) => {
                let atoms: Vec<_> = individuals.iter().map(|&one| self.individual(one)).collect();
                self.listing(&atoms)
            }
            Concept::Some(role, _) => self.at_least(1, role, parts[0]),
            Concept::HasValue(role, individual) => {
                let atom = self.individual(individual);
                let only = self.listing(&[atom]);
                self.at_least(1, role, only)
            }
            Concept::All(role, _) => {
                let successors = self.successors(role);
                let condition = self.make(Op::Subset, &[successors, parts[0]]);
                self.atoms_where(condition)
            }
            // The paper has a binary relation here, which cannot stand for a class.
            Concept::HasSelf(role) => {
                let (x, role) = (self.variable("x"), self.role(role));
                let condition = self.member(&[x, x], role);
                self.atoms_where(condition)
            }
            Concept::Cardinality(Bound::Min, count, role, _) => {
                self.at_least(count, role, parts[0])
            }
            // The paper names fillers that must be in the class, which fails when that is empty.
            Concept::Cardinality(bound, count, role, _) => {
                let enough =
                    self.at_least(if bound == Bound::Exact { count } else { 0 }, role, parts[0]);
                let too_many = self.at_least(count.checked_add(1)?, role, parts[0]);
                self.make(Op::Difference, &[enough, too_many])
            }
            Concept::DataSome(..)
            | Concept::DataAll(..)
            | Concept::DataHasValue(..)
            | Concept::DataCardinality(..) => return None,
        })
    }

    fn complement(&mut self, set: TermId) -> TermId {
        self.make(Op::Difference, &[self.universe, set])
    }

    /// `[⟨x⟩] ⋈ R`.
    fn successors(&mut self, role: Role) -> TermId {
        let x = self.variable("x");
        let sides = [self.listing(&[x]), self.role(role)];
        self.make(Op::Join, &sides)
    }

    /// `[x | ⟨x⟩ ∈ Univ ∧ condition]`.
    fn atoms_where(&mut self, condition: TermId) -> TermId {
        let x = self.variable("x");
        let both = [self.member(&[x], self.universe), condition];
        let operands = [x, self.make(Op::And, &both), self.make(Op::Tuple, &[x])];
        self.make(Op::Comprehension, &operands)
    }

    fn at_least(&mut self, count: u64, role: Role, filler: TermId) -> TermId {
        let relation = self.role(role);
        match count {
            0 => self.universe,
            1 => self.make(Op::Join, &[relation, filler]),
            2..=MAX_NAMED_FILLERS => {
                let named: Vec<_> =
                    (1..=count).map(|index| self.variable(&format!("a{index}"))).collect();
                let sides = [self.successors(role), filler];
                let inclusion = [self.listing(&named), self.make(Op::Intersection, &sides)];
                let both = [self.make(Op::Subset, &inclusion), self.make(Op::Distinct, &named)];
                let body = self.make(Op::And, &both);
                let condition = self.make(Op::Exists, &[&named[..], &[body]].concat());
                self.atoms_where(condition)
            }
            _ => {
                let into_filler = self.make(Op::Product, &[self.universe, filler]);
                let restricted = self.make(Op::Intersection, &[relation, into_filler]);
                self.make(Op::JoinImage(count), &[restricted])
            }
        }
    }
}
