//! What the engines cannot take, and why.

use ketupa_dag::{Axiom, AxiomId, Concept, EntityKind, Literal, NameId};
use ketupa_datatypes::Value;
use ketupa_normalize::el::Profile;
use ketupa_tableau::{Refusal, Unknown, Violation};

use crate::{Obstacle, Reasoner, Undecided};

impl Reasoner {
    /// The axioms that no engine handles: rules, ill-formed literals, and those that break the
    /// global restrictions of OWL 2 DL.
    ///
    /// An ontology in EL needs no regular role hierarchy, so there its chains are not listed.
    pub fn unsupported(&self) -> Vec<Obstacle> {
        let dag = self.ontology.dag();
        let mut profile = Profile::new(dag);
        let is_el = self.axioms().all(|(_, axiom)| profile.allows(axiom));
        if is_el && !self.has_data() {
            return Vec::new();
        }
        let counts = |axiom: &Axiom| !is_el || !matches!(axiom, Axiom::SubChainOf(..));
        let violations =
            ketupa_tableau::violations(dag, self.axioms().filter(|entry| counts(entry.1)));
        violations.iter().filter_map(|violation| self.obstacle(violation)).collect()
    }

    /// The datatypes outside the OWL 2 map that the axioms use without defining them. Each is
    /// taken to have infinitely many values of its own, one for each spelling.
    pub fn opaque_datatypes(&self) -> Vec<NameId> {
        if !self.has_data() {
            return Vec::new();
        }
        let dag = self.ontology.dag();
        let is_opaque = |&name: &NameId| {
            Value::new(dag, &Literal::typed("", name)).is_ok_and(|value| value.opaque().is_some())
                && !self.axioms().any(
                    |entry| matches!(entry.1, Axiom::DatatypeDefinition(own, _) if *own == name),
                )
        };
        self.entities(EntityKind::Datatype, self.axioms().map(|entry| entry.1))
            .into_iter()
            .filter(is_opaque)
            .collect()
    }

    pub(crate) fn entities<'a>(
        &self,
        kind: EntityKind,
        axioms: impl Iterator<Item = &'a Axiom>,
    ) -> Vec<NameId> {
        let signature = self.ontology.dag().signature(axioms).into_iter();
        signature.filter(|entity| entity.0 == kind).map(|entity| entity.1).collect()
    }

    fn has_data(&self) -> bool {
        let dag = self.ontology.dag();
        dag.data_range_count() > 1
            || dag.concepts().any(|entry| matches!(entry.1, Concept::DataHasValue(..)))
            || self.axioms().any(|entry| {
                matches!(entry.1, Axiom::DataAssertion(..) | Axiom::NegativeDataAssertion(..))
            })
    }

    fn is_stated(&self, axiom: &AxiomId) -> bool {
        axiom.index() < self.ontology.axiom_count()
    }

    fn obstacle(&self, violation: &Violation) -> Option<Obstacle> {
        Some(Obstacle {
            axiom: violation.axiom().filter(|axiom| self.is_stated(axiom))?,
            causes: violation
                .causes()
                .iter()
                .copied()
                .filter(|axiom| self.is_stated(axiom))
                .collect(),
            reason: violation.to_string(),
        })
    }

    pub(crate) fn refused(&self, refusal: &Refusal) -> Undecided {
        let obstacles: Vec<_> =
            refusal.violations().iter().filter_map(|violation| self.obstacle(violation)).collect();
        if obstacles.is_empty() {
            return Undecided::unsupported(format!("the query is {refusal}"));
        }
        Undecided::Obstructed(obstacles)
    }
}

/// The tableau's reason for giving no answer.
pub(crate) fn unknown(unknown: Unknown) -> Undecided {
    match unknown {
        Unknown::Stopped(stop) => stop.into(),
        _ => Undecided::unsupported(unknown.to_string()),
    }
}
