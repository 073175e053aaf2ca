//! Translates axioms.

use ketupa_dag::relation::{Op, TermId};
use ketupa_dag::{Axiom, Characteristic, ConceptId, Individual, Role};

use super::Translator;

impl Translator<'_> {
    /// The formulas that an axiom amounts to, unless it speaks of data or is a rule.
    pub(super) fn axiom(&mut self, axiom: &Axiom) -> Option<Vec<TermId>> {
        let formula = match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let sides = self.classes_of(&[*sub, *sup])?;
                self.make(Op::Subset, &sides)
            }
            Axiom::EquivalentClasses(all) => {
                return self.classes_of(all).map(|all| self.equal(&all));
            }
            Axiom::DisjointClasses(all) => {
                return self.classes_of(all).map(|all| self.disjoint(&all));
            }
            Axiom::DisjointUnion(whole, parts) => {
                let (whole, parts) = (self.class(*whole)?, self.classes_of(parts)?);
                let union =
                    self.fold(Op::Union, parts.clone()).unwrap_or_else(|| self.listing(&[]));
                return Some([self.equal(&[whole, union]), self.disjoint(&parts)].concat());
            }
            Axiom::SubRoleOf(sub, sup) => self.chain(&[*sub], *sup),
            Axiom::SubChainOf(chain, sup) => self.chain(chain, *sup),
            Axiom::EquivalentRoles(all) => {
                let all = self.roles_of(all);
                return Some(self.equal(&all));
            }
            Axiom::DisjointRoles(all) => {
                let all = self.roles_of(all);
                return Some(self.disjoint(&all));
            }
            Axiom::InverseRoles(role, other) => {
                let sides = self.roles_of(&[*role, other.inverse()]);
                self.make(Op::Equal, &sides)
            }
            Axiom::RoleDomain(role, class) => self.domain(*role, *class)?,
            Axiom::RoleRange(role, class) => self.domain(role.inverse(), *class)?,
            Axiom::RoleIs(characteristic, role) => self.characteristic(*characteristic, *role),
            Axiom::HasKey(class, roles, properties) if properties.is_empty() => {
                self.key(*class, roles)?
            }
            Axiom::SameIndividual(all) => {
                let all = self.individuals_of(all);
                return Some(self.equal(&all));
            }
            Axiom::DifferentIndividuals(all) if all.len() < 2 => return Some(Vec::new()),
            Axiom::DifferentIndividuals(all) => {
                let all = self.individuals_of(all);
                self.make(Op::Distinct, &all)
            }
            Axiom::ClassAssertion(class, individual) => {
                let (class, atom) = (self.class(*class)?, self.individual(*individual));
                self.member(&[atom], class)
            }
            Axiom::RoleAssertion(role, source, target) => self.related(*role, [*source, *target]),
            Axiom::NegativeRoleAssertion(role, source, target) => {
                let related = self.related(*role, [*source, *target]);
                self.make(Op::Not, &[related])
            }
            _ if axiom.is_logical() => return None,
            _ => return Some(Vec::new()),
        };
        Some(vec![formula])
    }

    fn classes_of(&mut self, classes: &[ConceptId]) -> Option<Vec<TermId>> {
        classes.iter().map(|&class| self.class(class)).collect()
    }

    fn roles_of(&mut self, roles: &[Role]) -> Vec<TermId> {
        roles.iter().map(|&role| self.role(role)).collect()
    }

    fn individuals_of(&mut self, individuals: &[Individual]) -> Vec<TermId> {
        individuals.iter().map(|&individual| self.individual(individual)).collect()
    }

    fn equal(&mut self, all: &[TermId]) -> Vec<TermId> {
        all.windows(2).map(|pair| self.make(Op::Equal, pair)).collect()
    }

    /// Each set misses the union of those before it, which takes one formula a set and not a pair.
    fn disjoint(&mut self, sets: &[TermId]) -> Vec<TermId> {
        let Some((&(mut earlier), rest)) = sets.split_first() else { return Vec::new() };
        let empty = self.make(Op::Empty(self.terms.sort_of(earlier)), &[]);
        let misses = |&set: &TermId| {
            let common = self.make(Op::Intersection, &[earlier, set]);
            earlier = self.make(Op::Union, &[earlier, set]);
            self.make(Op::Equal, &[common, empty])
        };
        rest.iter().map(misses).collect()
    }

    fn related(&mut self, role: Role, ends: [Individual; 2]) -> TermId {
        let (role, ends) = (self.role(role), self.individuals_of(&ends));
        self.member(&ends, role)
    }

    /// An empty chain is the identity.
    fn chain(&mut self, chain: &[Role], sup: Role) -> TermId {
        let links = self.roles_of(chain);
        let joined = self.fold(Op::Join, links).unwrap_or_else(|| self.identity());
        let sup = self.role(sup);
        self.make(Op::Subset, &[joined, sup])
    }

    fn identity(&mut self) -> TermId {
        self.make(Op::Identity, &[self.universe])
    }

    fn domain(&mut self, role: Role, class: ConceptId) -> Option<TermId> {
        let (role, class) = (self.role(role), self.class(class)?);
        let sources = self.make(Op::Join, &[role, self.universe]);
        Some(self.make(Op::Subset, &[sources, class]))
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) -> TermId {
        let (forward, backward, identity) =
            (self.role(role), self.role(role.inverse()), self.identity());
        let mut within_identity = |sides: [TermId; 2]| {
            let joined = self.make(Op::Join, &sides);
            self.make(Op::Subset, &[joined, identity])
        };
        match characteristic {
            Characteristic::Functional => within_identity([backward, forward]),
            Characteristic::InverseFunctional => within_identity([forward, backward]),
            Characteristic::Reflexive => self.chain(&[], role),
            Characteristic::Irreflexive => self.disjoint(&[forward, identity])[0],
            Characteristic::Symmetric => self.chain(&[role.inverse()], role),
            Characteristic::Asymmetric => self.disjoint(&[forward, backward])[0],
            Characteristic::Transitive => self.chain(&[role, role], role),
        }
    }

    /// Named members of the class are equal if each role gives them a named filler in common.
    fn key(&mut self, class: ConceptId, roles: &[Role]) -> Option<TermId> {
        let (class, named) = (self.class(class)?, self.listing(&self.named.clone()));
        let members = self.make(Op::Intersection, &[class, named]);
        let mut alike = vec![self.make(Op::Product, &[members, members])];
        for &role in roles {
            let into_named = [self.role(role), self.make(Op::Identity, &[named])];
            let there_and_back = [self.make(Op::Join, &into_named), self.role(role.inverse())];
            alike.push(self.make(Op::Join, &there_and_back));
        }
        let sides = [self.fold(Op::Intersection, alike)?, self.identity()];
        Some(self.make(Op::Subset, &sides))
    }
}
