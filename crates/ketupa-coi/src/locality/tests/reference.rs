//! Locality by substitution and simplification, and modules by trying every axiom again.

use ketupa_dag::{
    Axiom, AxiomId, Bound, Characteristic, Concept, ConceptId, Dag, DataRangeId, NameId, Ontology,
    Part, RuleAtom, vocabulary,
};

use crate::locality::Method;

/// Everything, nothing, or with `None` not known to be either.
type Truth = Option<bool>;

fn not(truth: Truth) -> Truth {
    truth.map(|truth| !truth)
}

fn and(all: &[Truth]) -> Truth {
    if all.contains(&Some(false)) { Some(false) } else { (!all.contains(&None)).then_some(true) }
}

fn or(all: &[Truth]) -> Truth {
    if all.contains(&Some(true)) { Some(true) } else { (!all.contains(&None)).then_some(false) }
}

struct Substitution<'a> {
    dag: &'a Dag,
    names: Vec<NameId>,
    outside: bool,
}

impl Substitution<'_> {
    fn name(&self, name: NameId) -> Truth {
        match name {
            vocabulary::THING | vocabulary::TOP_ROLE | vocabulary::TOP_DATA_PROPERTY => Some(true),
            vocabulary::NOTHING | vocabulary::BOTTOM_ROLE | vocabulary::BOTTOM_DATA_PROPERTY => {
                Some(false)
            }
            _ => (!self.names.contains(&name)).then_some(self.outside),
        }
    }

    fn each(&self, parts: Vec<Part>) -> Vec<Truth> {
        let truth = |part| match part {
            Part::Concept(concept) => self.class(concept),
            Part::Role(role) => self.name(role.name()),
            Part::Entity(_, name) => self.name(name),
            _ => (part == Part::DataRange(DataRangeId::TOP)).then_some(true),
        };
        parts.into_iter().map(truth).collect()
    }

    fn class(&self, concept: ConceptId) -> Truth {
        let mut parts = Vec::new();
        self.dag.parts(Part::Concept(concept), &mut parts);
        let parts = self.each(parts);
        let is_data = matches!(self.dag[concept], Concept::DataCardinality(..));
        let at_least = |count| match count {
            0 => Some(true),
            _ => and(&parts).filter(|&is_everything| !is_everything || count == 1 || is_data),
        };
        match self.dag[concept] {
            Concept::Not(_) => not(parts[0]),
            Concept::And(_) | Concept::Some(..) | Concept::DataSome(..) => and(&parts),
            Concept::Or(_) => or(&parts),
            Concept::All(..) | Concept::DataAll(..) => not(and(&[parts[0], not(parts[1])])),
            Concept::Cardinality(bound, n, ..) | Concept::DataCardinality(bound, n, ..) => {
                match bound {
                    Bound::Min => at_least(n),
                    Bound::Max => not(at_least(n + 1)),
                    Bound::Exact => and(&[at_least(n), not(at_least(n + 1))]),
                }
            }
            _ => parts[0],
        }
    }

    fn is_local(&self, axiom: &Axiom) -> bool {
        use Axiom::*;
        let mut parts = Vec::new();
        axiom.parts(&mut parts);
        let parts = self.each(parts);
        let (first, last) = (parts[0], parts[parts.len() - 1]);
        let same =
            |all: &[Truth]| all.windows(2).all(|pair| pair[0].is_some() && pair[0] == pair[1]);
        let apart = |all: &[Truth]| all.iter().filter(|&&it| it != Some(false)).count() < 2;
        match axiom {
            EquivalentClasses(_)
            | EquivalentRoles(_)
            | EquivalentDataProperties(_)
            | InverseRoles(..) => same(&parts),
            DisjointClasses(_) | DisjointRoles(_) | DisjointDataProperties(_) => apart(&parts),
            DisjointUnion(..) => same(&[first, or(&parts[1..])]) && apart(&parts[1..]),
            RoleIs(Characteristic::Symmetric | Characteristic::Transitive, _) => first.is_some(),
            RoleIs(Characteristic::Reflexive, _) => first == Some(true),
            ClassAssertion(..) | RoleAssertion(..) | DataAssertion(..) => first == Some(true),
            RoleIs(..) | FunctionalDataProperty(_) | HasKey(..) => parts.contains(&Some(false)),
            NegativeRoleAssertion(..) | NegativeDataAssertion(..) => first == Some(false),
            SameIndividual(all) | DifferentIndividuals(all) => all.len() < 2,
            DatatypeDefinition(..) => false,
            Rule(rule) => matches!(rule.body(), [RuleAtom::Class(..)]) && first == Some(false),
            _ => parts[..parts.len() - 1].contains(&Some(false)) || last == Some(true),
        }
    }
}

pub(super) fn names(ontology: &Ontology, axioms: &[AxiomId], signature: &[NameId]) -> Vec<NameId> {
    let used = ontology.dag().signature(axioms.iter().map(|&id| &ontology[id]));
    used.into_iter().map(|(_, name)| name).chain(signature.iter().copied()).collect()
}

pub(super) fn module(
    ontology: &Ontology,
    axioms: &[AxiomId],
    method: Method,
    signature: &[NameId],
) -> Vec<AxiomId> {
    let mut held = if method == Method::Star { axioms.to_vec() } else { Vec::new() };
    loop {
        let next = if method == Method::Star {
            let bottom = module(ontology, &held, Method::Bottom, signature);
            module(ontology, &bottom, Method::Top, signature)
        } else {
            let (dag, names) = (ontology.dag(), names(ontology, &held, signature));
            let substitution = Substitution { dag, names, outside: method == Method::Top };
            axioms.iter().copied().filter(|&id| !substitution.is_local(&ontology[id])).collect()
        };
        if next == held {
            return held;
        }
        held = next;
    }
}
