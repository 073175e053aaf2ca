//! The reference reasoner: builds the least model of Horn axioms, one element at a time.

use std::collections::BTreeMap;

use ketupa_dag::{Axiom, Characteristic, Concept, ConceptId, Dag, Individual, Role};

/// A set of at most 32 elements.
type Set = u32;
const MOST: usize = 32;

#[derive(Clone, Default, PartialEq)]
struct Model {
    size: usize,
    classes: BTreeMap<ConceptId, Set>,
    roles: BTreeMap<Role, [Set; MOST]>,
    individuals: BTreeMap<Individual, usize>,
    is_contradictory: bool,
    is_too_large: bool,
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..MOST).filter(move |element| set >> element & 1 == 1)
}

impl Model {
    fn element(&mut self) -> usize {
        self.is_too_large |= self.size == MOST - 1;
        self.size = (self.size + 1).min(MOST - 1);
        self.size - 1
    }

    fn individual(&mut self, individual: Individual) -> usize {
        let element = self.individuals.get(&individual).copied().unwrap_or_else(|| self.element());
        *self.individuals.entry(individual).or_insert(element)
    }

    fn edges(&mut self, role: Role) -> &mut [Set; MOST] {
        self.roles.entry(role).or_default()
    }

    fn sources(&mut self, role: Role, targets: impl Fn(usize) -> Set) -> Set {
        let edges = *self.edges(role);
        (0..self.size).filter(|&from| edges[from] & targets(from) != 0).map(|from| 1 << from).sum()
    }

    fn extension(&mut self, dag: &Dag, concept: ConceptId) -> Set {
        match dag[concept] {
            Concept::Top => (1 << self.size) - 1,
            Concept::Bottom | Concept::Class(_) => self.classes.get(&concept).copied().unwrap_or(0),
            Concept::And(ref all) => {
                all.iter().fold(!0, |set, &one| set & self.extension(dag, one))
            }
            Concept::Some(role, filler) => {
                let targets = self.extension(dag, filler);
                self.sources(role, |_| targets)
            }
            Concept::HasValue(role, value) => {
                let target = self.individual(value);
                self.sources(role, |_| 1 << target)
            }
            Concept::HasSelf(role) => self.sources(role, |from| 1 << from),
            ref other => panic!("the chase does not know {other:?}"),
        }
    }

    fn insert(&mut self, dag: &Dag, set: Set, concept: ConceptId) {
        for element in members(set & !self.extension(dag, concept)) {
            match dag[concept] {
                Concept::Bottom => self.is_contradictory = true,
                Concept::And(ref all) => {
                    all.iter().for_each(|&one| self.insert(dag, 1 << element, one))
                }
                Concept::Some(role, filler) => {
                    let successor = self.element();
                    self.edges(role)[element] |= 1 << successor;
                    self.insert(dag, 1 << successor, filler);
                }
                Concept::HasValue(role, value) => {
                    let target = self.individual(value);
                    self.edges(role)[element] |= 1 << target;
                }
                Concept::HasSelf(role) => self.edges(role)[element] |= 1 << element,
                _ => *self.classes.entry(concept).or_default() |= 1 << element,
            }
        }
    }

    fn include(&mut self, dag: &Dag, sub: ConceptId, sup: ConceptId) {
        let set = self.extension(dag, sub);
        self.insert(dag, set, sup);
    }

    fn compose(&mut self, chain: &[Role], sup: Role) {
        for from in 0..self.size {
            let step = |set: Set, role: &Role| {
                members(set).fold(0, |next, at| next | self.edges(*role)[at])
            };
            let ends = chain.iter().fold(1 << from, step);
            self.edges(sup)[from] |= ends;
        }
    }

    fn enforce(&mut self, dag: &Dag, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.include(dag, sub, sup),
            Axiom::EquivalentClasses(ref all) => {
                all.iter().for_each(|&sub| all.iter().for_each(|&sup| self.include(dag, sub, sup)));
            }
            Axiom::DisjointClasses(ref all) => {
                let mut taken = 0;
                for &class in all {
                    let set = self.extension(dag, class);
                    self.is_contradictory |= taken & set != 0;
                    taken |= set;
                }
            }
            Axiom::SubRoleOf(sub, sup) => self.compose(&[sub], sup),
            Axiom::SubChainOf(ref chain, sup) => self.compose(chain, sup),
            Axiom::RoleIs(Characteristic::Transitive, role) => self.compose(&[role, role], role),
            Axiom::RoleIs(Characteristic::Reflexive, role) => self.compose(&[], role),
            Axiom::RoleDomain(role, class) => {
                let sources = self.sources(role, |_| !0);
                self.insert(dag, sources, class);
            }
            Axiom::RoleRange(role, class) => {
                let targets = self.edges(role).iter().fold(0, |all, targets| all | targets);
                self.insert(dag, targets, class);
            }
            Axiom::ClassAssertion(class, individual) => {
                let element = self.individual(individual);
                self.insert(dag, 1 << element, class);
            }
            Axiom::RoleAssertion(role, from, to) => {
                let (from, to) = (self.individual(from), self.individual(to));
                self.edges(role)[from] |= 1 << to;
            }
            ref other => panic!("the chase does not know {other:?}"),
        }
    }
}

/// Whether the axioms entail `sub ⊑ sup`, or `None` if their least model is too large to tell.
pub fn entails(dag: &Dag, axioms: &[&Axiom], sub: ConceptId, sup: ConceptId) -> Option<bool> {
    let mut model = Model::default();
    let root = 1 << model.element();
    model.insert(dag, root, sub);
    while !model.is_too_large {
        let before = model.clone();
        if model.is_contradictory || model.extension(dag, sup) & root != 0 {
            return Some(true);
        }
        axioms.iter().for_each(|axiom| model.enforce(dag, axiom));
        if model == before {
            return Some(false);
        }
    }
    None
}
