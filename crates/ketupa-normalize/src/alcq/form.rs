//! Clauses over atoms and restrictions.

use std::ops::Index;

use ketupa_dag::{
    Axiom, AxiomId, Budget, Characteristic, Concept, ConceptId, Dag, Lit, MAX_CARDINALITY, NameId,
    Part, Role, Var, vocabulary,
};

use super::Error;
use super::clausify::Clausifier;
use super::definitions::Definitions;

ketupa_dag::dense_id! {
    /// A restriction of a [`NormalForm`].
    pub RestrictionId
}

/// What a variable of the normal form stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    /// ⊤.
    Top,
    /// A named class that has no definition.
    Class(NameId),
    /// A fresh name that implies a class expression, or one half of an exact cardinality.
    Implies(ConceptId),
    /// A fresh name that implies the complement of a class expression.
    Excludes(ConceptId),
}

/// `≥ number role.filler` or `≤ number role.filler`. `∀r.C` is `≤ 0 r.¬C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Restriction {
    /// Whether it is at-least, in which case the number is not 0.
    pub is_at_least: bool,
    /// The cardinality.
    pub number: u64,
    /// A named role.
    pub role: Role,
    /// An atom or its negation, never ⊥.
    pub filler: Lit,
}

impl Restriction {
    /// What it asks of successors: of `number` of them, or of all but `number`. It never hurts a
    /// restriction that one more successor meets its demand.
    pub fn demand(&self) -> Lit {
        if self.is_at_least { self.filler } else { !self.filler }
    }

    /// Whether it is `∀role.demand`.
    pub fn is_universal(&self) -> bool {
        !self.is_at_least && self.number == 0
    }
}

/// A disjunction that holds of every individual.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clause {
    /// Atoms and negated atoms, sorted, and neither ⊤ nor ⊥.
    pub literals: Box<[Lit]>,
    /// Restrictions, sorted. None is ever negated.
    pub restrictions: Box<[RestrictionId]>,
    /// The first axiom that gave rise to it, or `None` for a query.
    pub axiom: Option<AxiomId>,
}

/// A TBox and some queries, as clauses. A query is satisfiable exactly when its literal is.
#[derive(Clone, Debug)]
pub struct NormalForm {
    pub(super) atoms: Vec<Atom>,
    pub(super) restrictions: Vec<Restriction>,
    pub(super) clauses: Vec<Clause>,
    pub(super) queries: Vec<Lit>,
    pub(super) definitions: Definitions,
}

impl NormalForm {
    /// The literal for ⊤. Its negation is ⊥.
    pub const TOP: Lit = Var::new(0).positive();

    /// Normalises some axioms and queries.
    pub fn new<'a>(
        dag: &Dag,
        axioms: impl IntoIterator<Item = (AxiomId, &'a Axiom)>,
        queries: &[ConceptId],
        budget: &Budget,
    ) -> Result<Self, Error> {
        let _phase = tracing::info_span!("normalize").entered();
        let axioms: Vec<_> = axioms.into_iter().filter(|(_, axiom)| axiom.is_logical()).collect();
        for (id, axiom) in &axioms {
            budget.check()?;
            if let Some(construct) = unsupported(dag, axiom) {
                return Err(Error::Unsupported(Some(*id), construct));
            }
        }
        if let Some(construct) =
            beyond_alcq(dag, queries.iter().copied().map(Part::Concept).collect())
        {
            return Err(Error::Unsupported(None, construct));
        }
        let mut clausifier = Clausifier::new(dag, Definitions::find(dag, &axioms), budget);
        axioms.iter().try_for_each(|(id, axiom)| clausifier.add_axiom(*id, axiom))?;
        queries.iter().try_for_each(|query| clausifier.add_query(*query))?;
        Ok(clausifier.finish())
    }

    /// The clauses.
    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    /// The literal of each query, in their order.
    pub fn queries(&self) -> &[Lit] {
        &self.queries
    }

    /// What a variable stands for.
    pub fn atom(&self, var: Var) -> Atom {
        self.atoms[var.index()]
    }
}

impl Index<RestrictionId> for NormalForm {
    type Output = Restriction;

    fn index(&self, id: RestrictionId) -> &Restriction {
        &self.restrictions[id.index()]
    }
}

/// A construct of the axiom that ALCQ cannot express, if there is one.
pub fn unsupported(dag: &Dag, axiom: &Axiom) -> Option<&'static str> {
    match axiom {
        Axiom::SubClassOf(..)
        | Axiom::EquivalentClasses(_)
        | Axiom::DisjointClasses(_)
        | Axiom::DisjointUnion(..)
        | Axiom::RoleDomain(..)
        | Axiom::RoleRange(..)
        | Axiom::RoleIs(Characteristic::Functional, _) => {
            let mut parts = Vec::new();
            axiom.parts(&mut parts);
            beyond_alcq(dag, parts)
        }
        _ => axiom.is_logical().then(|| axiom.keyword()),
    }
}

fn beyond_alcq(dag: &Dag, parts: Vec<Part>) -> Option<&'static str> {
    let mut found = None;
    dag.walk(parts, |part| {
        found = found.or(match part {
            Part::Role(role) if role.is_inverse() => Some("ObjectInverseOf"),
            Part::Role(role) if role.name() == vocabulary::TOP_ROLE => {
                Some("owl:topObjectProperty")
            }
            Part::Role(role) if role.name() == vocabulary::BOTTOM_ROLE => {
                Some("owl:bottomObjectProperty")
            }
            Part::Concept(concept) => match dag[concept] {
                Concept::OneOf(_) => Some("ObjectOneOf"),
                Concept::HasValue(..) => Some("ObjectHasValue"),
                Concept::HasSelf(_) => Some("ObjectHasSelf"),
                Concept::Cardinality(_, number, ..) if number > MAX_CARDINALITY => {
                    Some("a cardinality above 2^63 − 1")
                }
                Concept::DataSome(..)
                | Concept::DataAll(..)
                | Concept::DataHasValue(..)
                | Concept::DataCardinality(..) => Some("a data restriction"),
                _ => None,
            },
            _ => None,
        });
    });
    found
}
