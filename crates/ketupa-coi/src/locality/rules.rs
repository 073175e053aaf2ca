//! When an axiom is not local, as a circuit over the names in the signature.

use hashbrown::HashMap;
use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, DataRangeId, NameId, Part, RuleAtom,
    vocabulary,
};

use super::circuit::{Builder, Node};

/// What the classes and properties outside the signature are taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outside {
    Empty,
    Full,
}

/// When a class or property may have a member, and when it may lack one. Both only become true
/// as the signature grows.
#[derive(Clone, Copy)]
struct Extent {
    inhabited: Node,
    partial: Node,
}

impl Extent {
    const EMPTY: Self = Self { inhabited: Node::NEVER, partial: Node::ALWAYS };
    const FULL: Self = Self::EMPTY.complement();
    const UNKNOWN: Self = Self { inhabited: Node::ALWAYS, partial: Node::ALWAYS };

    const fn complement(self) -> Self {
        Self { inhabited: self.partial, partial: self.inhabited }
    }

    fn of_range(range: DataRangeId) -> Self {
        if range == DataRangeId::TOP { Self::FULL } else { Self::UNKNOWN }
    }
}

pub(super) struct Rules {
    pub(super) circuit: Builder,
    /// The node that says that a name is in the signature.
    pub(super) symbols: HashMap<NameId, Node>,
    outside: Outside,
    concepts: HashMap<ConceptId, Extent>,
}

impl Rules {
    pub(super) fn new(outside: Outside) -> Self {
        Self { circuit: Builder::new(), symbols: HashMap::new(), outside, concepts: HashMap::new() }
    }

    pub(super) fn symbol(&mut self, name: NameId) -> Node {
        *self.symbols.entry(name).or_insert_with(|| self.circuit.node())
    }

    fn named(&mut self, name: NameId) -> Extent {
        match (name, self.outside) {
            (vocabulary::TOP_ROLE | vocabulary::TOP_DATA_PROPERTY, _) => Extent::FULL,
            (vocabulary::BOTTOM_ROLE | vocabulary::BOTTOM_DATA_PROPERTY, _) => Extent::EMPTY,
            (_, Outside::Empty) => Extent { inhabited: self.symbol(name), partial: Node::ALWAYS },
            (_, Outside::Full) => Extent { inhabited: Node::ALWAYS, partial: self.symbol(name) },
        }
    }

    fn part(&mut self, part: Part) -> Extent {
        match part {
            Part::Concept(concept) => self.concepts[&concept],
            Part::DataRange(range) => Extent::of_range(range),
            Part::Role(role) => self.named(role.name()),
            Part::Entity(_, name) => self.named(name),
            Part::Individual(_) | Part::Literal(_) => Extent::UNKNOWN,
        }
    }

    fn intersection(&mut self, all: &[Extent]) -> Extent {
        Extent {
            inhabited: self.circuit.all(all.iter().map(|it| it.inhabited)),
            partial: self.circuit.any(all.iter().map(|it| it.partial)),
        }
    }

    fn union(&mut self, all: &[Extent]) -> Extent {
        self.intersection(&Vec::from_iter(all.iter().map(|it| it.complement()))).complement()
    }

    /// `≥count property.filler`. Only `supply` values are sure to exist.
    fn at_least(&mut self, count: u64, property: Extent, filler: Extent, supply: u64) -> Extent {
        match count {
            0 => Extent::FULL,
            _ if count <= supply => self.intersection(&[property, filler]),
            _ => self.intersection(&[property, filler, Extent::UNKNOWN]),
        }
    }

    /// Takes in a class expression with its direct parts, after those that it is made of.
    pub(super) fn add_concept(&mut self, id: ConceptId, concept: &Concept, parts: &[Part]) {
        let extent = match concept {
            Concept::Top => Extent::FULL,
            Concept::Bottom => Extent::EMPTY,
            Concept::Class(name) => self.named(*name),
            _ => {
                let parts: Vec<_> = parts.iter().map(|&part| self.part(part)).collect();
                self.compound(concept, &parts)
            }
        };
        self.concepts.insert(id, extent);
    }

    fn compound(&mut self, concept: &Concept, parts: &[Extent]) -> Extent {
        match *concept {
            Concept::Not(_) => parts[0].complement(),
            Concept::Or(_) | Concept::OneOf(_) => self.union(parts),
            Concept::All(..) | Concept::DataAll(..) => {
                self.union(&[parts[0].complement(), parts[1]])
            }
            Concept::Cardinality(bound, count, ..) | Concept::DataCardinality(bound, count, ..) => {
                // There may be just one individual, and there are infinitely many data values.
                let supply = if matches!(concept, Concept::Cardinality(..)) { 1 } else { u64::MAX };
                let least = self.at_least(count, parts[0], parts[1], supply);
                let most =
                    self.at_least(count.saturating_add(1), parts[0], parts[1], supply).complement();
                match bound {
                    Bound::Min => least,
                    Bound::Max => most,
                    Bound::Exact => self.intersection(&[least, most]),
                }
            }
            Concept::And(_) | Concept::Some(..) | Concept::DataSome(..) => self.intersection(parts),
            Concept::HasValue(..) | Concept::DataHasValue(..) | Concept::HasSelf(_) => parts[0],
            Concept::Top | Concept::Bottom | Concept::Class(_) => {
                unreachable!("a name has no parts")
            }
        }
    }

    /// Fires when the last of these may fail to include the others' intersection or composition.
    fn inclusion(&mut self, all: &[Extent]) -> Node {
        let Some((sup, subs)) = all.split_last() else { return Node::NEVER };
        self.circuit.all(subs.iter().map(|sub| sub.inhabited).chain([sup.partial]))
    }

    fn equivalence(&mut self, all: &[Extent]) -> Node {
        let inhabited = self.circuit.any(all.iter().map(|it| it.inhabited));
        let partial = self.circuit.any(all.iter().map(|it| it.partial));
        self.circuit.all([inhabited, partial, Node::when(all.len() > 1)])
    }

    fn disjointness(&mut self, all: &[Extent]) -> Node {
        self.circuit.two(all.iter().map(|it| it.inhabited))
    }

    /// The node that fires when an axiom, with these direct parts, is not local.
    pub(super) fn axiom(&mut self, axiom: &Axiom, parts: &[Part]) -> Node {
        use Axiom::*;
        let parts: &[Extent] = &Vec::from_iter(parts.iter().map(|&part| self.part(part)));
        match axiom {
            SubClassOf(..)
            | SubRoleOf(..)
            | SubChainOf(..)
            | SubDataPropertyOf(..)
            | RoleDomain(..)
            | RoleRange(..)
            | DataPropertyDomain(..)
            | DataPropertyRange(..) => self.inclusion(parts),
            EquivalentClasses(_)
            | EquivalentRoles(_)
            | EquivalentDataProperties(_)
            | InverseRoles(..) => self.equivalence(parts),
            DisjointClasses(_) | DisjointRoles(_) | DisjointDataProperties(_) => {
                self.disjointness(parts)
            }
            DisjointUnion(..) => {
                let union = self.union(&parts[1..]);
                let either = [self.equivalence(&[parts[0], union]), self.disjointness(&parts[1..])];
                self.circuit.any(either)
            }
            RoleIs(Characteristic::Symmetric | Characteristic::Transitive, _) => {
                self.inclusion(&[parts[0]; 2])
            }
            RoleIs(Characteristic::Reflexive, _)
            | ClassAssertion(..)
            | RoleAssertion(..)
            | DataAssertion(..) => parts[0].partial,
            RoleIs(..)
            | FunctionalDataProperty(_)
            | NegativeRoleAssertion(..)
            | NegativeDataAssertion(..) => parts[0].inhabited,
            HasKey(..) => self.intersection(parts).inhabited,
            SameIndividual(all) | DifferentIndividuals(all) => Node::when(all.len() > 1),
            DatatypeDefinition(..) => Node::ALWAYS,
            Rule(rule) => {
                let body: Vec<_> = rule.body().iter().map(|atom| self.atom(atom)).collect();
                self.intersection(&body).inhabited
            }
            Declaration(..)
            | AnnotationAssertion(..)
            | SubAnnotationPropertyOf(..)
            | AnnotationPropertyDomain(..)
            | AnnotationPropertyRange(..) => Node::NEVER,
        }
    }

    fn atom(&mut self, atom: &RuleAtom) -> Extent {
        match *atom {
            RuleAtom::Class(class, _) => self.concepts[&class],
            RuleAtom::Role(role, ..) => self.named(role.name()),
            RuleAtom::DataProperty(name, ..) => self.named(name),
            _ => Extent::UNKNOWN,
        }
    }
}
