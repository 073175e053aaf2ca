//! The global restrictions of OWL 2 DL, and the axioms that have no normal form.

use std::fmt;

use hashbrown::HashMap;
use ketupa_dag::{
    Axiom, AxiomId, Characteristic, Concept, ConceptId, Dag, EntityKind, MAX_CARDINALITY, Part,
    Role, vocabulary,
};

use super::RoleId;
use super::roles::{RoleBox, reachable};
use super::translate::Input;

/// The kind of a [`Violation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The axiom is meaningful, but not handled.
    Unsupported,
    /// The axiom breaks a restriction that keeps OWL 2 DL decidable.
    OutsideDl,
}

/// Why an axiom or query cannot be used. It displays as a phrase about that axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    axiom: Option<AxiomId>,
    causes: Vec<AxiomId>,
    fault: Fault,
    reason: String,
}

impl Violation {
    /// A violation by an axiom or, with `None`, by a query.
    #[doc(hidden)]
    pub fn new(axiom: Option<AxiomId>, fault: Fault, reason: String) -> Self {
        Self { axiom, causes: Vec::new(), fault, reason }
    }

    /// The axiom at fault, or `None` if it is a query.
    pub fn axiom(&self) -> Option<AxiomId> {
        self.axiom
    }

    /// Other axioms that take part, such as the one that makes a role transitive.
    pub fn causes(&self) -> &[AxiomId] {
        &self.causes
    }

    /// The kind of fault.
    pub fn fault(&self) -> Fault {
        self.fault
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fault {
            Fault::Unsupported => write!(out, "unsupported: {}", self.reason),
            Fault::OutsideDl => write!(out, "outside OWL 2 DL: {}", self.reason),
        }
    }
}

impl std::error::Error for Violation {}

struct Checker<'a> {
    dag: &'a Dag,
    rbox: &'a RoleBox,
    /// For each faulty expression, the innermost one at fault.
    culprits: HashMap<ConceptId, ConceptId>,
}

/// At most one violation for each axiom, in the order given, and then those of the queries.
pub(super) fn check(
    dag: &Dag,
    axioms: &[(AxiomId, &Axiom)],
    queries: &[ConceptId],
    input: &Input,
) -> Vec<Violation> {
    let mut checker = Checker { dag, rbox: &input.rbox, culprits: HashMap::new() };
    for &concept in &input.concepts {
        let inherited =
            dag[concept].operands().iter().find_map(|c| checker.culprits.get(c)).copied();
        if let Some(culprit) = inherited.or_else(|| checker.constructor(concept).map(|_| concept)) {
            checker.culprits.insert(concept, culprit);
        }
    }
    let mut irregular = checker.irregular_chains();
    let mut parts = Vec::new();
    let mut found = Vec::new();
    for &(id, axiom) in axioms.iter().filter(|(_, axiom)| axiom.is_logical()) {
        let violation = irregular.remove(&id).or_else(|| checker.axiom(axiom, &mut parts));
        found.extend(violation.map(|violation| Violation { axiom: Some(id), ..violation }));
    }
    found.extend(queries.iter().filter_map(|&query| checker.part(Part::Concept(query))));
    found
}

impl Checker<'_> {
    fn name(&self, role: RoleId) -> String {
        match self.rbox.roles.written(role) {
            Some(role) if role.is_inverse() => {
                format!("the inverse of <{}>", &self.dag[role.name()])
            }
            Some(role) => format!("<{}>", &self.dag[role.name()]),
            None => "an auxiliary role".to_owned(),
        }
    }

    fn require_simple(&self, role: Role, place: &str) -> Option<Violation> {
        let role = self.rbox.find(role.name(), false)?;
        let chain = &self.rbox.chains[*self.rbox.composite.get(&role)?];
        let what = match chain.axiom {
            None => "is the top role",
            Some(_) if chain.parts == [chain.sup; 2] => "is transitive",
            Some(_) => "is implied by a role chain",
        };
        let why = if chain.sup.forwards() == role {
            format!("it {what}")
        } else {
            format!("it includes {}, which {what}", self.name(chain.sup))
        };
        let reason =
            format!("{place} needs a simple role, and {} is not simple: {why}", self.name(role));
        let causes = chain.axiom.into_iter().collect();
        Some(Violation { causes, ..Violation::new(None, Fault::OutsideDl, reason) })
    }

    fn part(&self, part: Part) -> Option<Violation> {
        match part {
            Part::Concept(concept) => self.constructor(*self.culprits.get(&concept)?),
            Part::Entity(EntityKind::DataProperty, vocabulary::TOP_DATA_PROPERTY) => {
                let reason = "owl:topDataProperty may be used only as a super-property";
                Some(Violation::new(None, Fault::OutsideDl, reason.to_owned()))
            }
            _ => None,
        }
    }

    fn constructor(&self, concept: ConceptId) -> Option<Violation> {
        match self.dag[concept] {
            Concept::Cardinality(_, count, ..) | Concept::DataCardinality(_, count, ..)
                if count > MAX_CARDINALITY =>
            {
                let reason = format!("the cardinality {count} is above {MAX_CARDINALITY}");
                Some(Violation::new(None, Fault::Unsupported, reason))
            }
            Concept::Cardinality(_, _, role, _) => self.require_simple(role, "a cardinality"),
            Concept::HasSelf(role) => self.require_simple(role, "ObjectHasSelf"),
            Concept::DataSome(property, _)
            | Concept::DataAll(property, _)
            | Concept::DataHasValue(property, _)
            | Concept::DataCardinality(_, _, property, _) => {
                self.part(Part::Entity(EntityKind::DataProperty, property))
            }
            _ => None,
        }
    }

    fn axiom(&self, axiom: &Axiom, parts: &mut Vec<Part>) -> Option<Violation> {
        use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive};
        match axiom {
            Axiom::Rule(_) => {
                Some(Violation::new(None, Fault::Unsupported, "a SWRL rule".to_owned()))
            }
            Axiom::SubChainOf(chain, _) if chain.is_empty() => {
                Some(Violation::new(None, Fault::OutsideDl, "a role chain is empty".to_owned()))
            }
            Axiom::RoleIs(Functional | InverseFunctional | Irreflexive | Asymmetric, role) => {
                self.require_simple(*role, axiom.keyword())
            }
            Axiom::DisjointRoles(all) => {
                all.iter().find_map(|&role| self.require_simple(role, axiom.keyword()))
            }
            Axiom::SubDataPropertyOf(_, vocabulary::TOP_DATA_PROPERTY) => None,
            _ => {
                parts.clear();
                axiom.parts(parts);
                parts.iter().find_map(|&part| self.part(part))
            }
        }
    }

    /// The chains through which a role depends on itself in a way that no automaton can follow.
    fn irregular_chains(&self) -> HashMap<AxiomId, Violation> {
        let (rbox, roles) = (self.rbox, &self.rbox.roles);
        let dependencies = rbox.dependencies();
        let mut closures: HashMap<RoleId, Vec<RoleId>> = HashMap::new();
        let mut depends = |role: RoleId, on: RoleId| {
            let closure = closures.entry(role).or_insert_with(|| {
                reachable(roles.representative(role), |from| &dependencies[from.index()])
            });
            closure.binary_search(&roles.representative(on)).is_ok()
        };
        let mut cyclic = Vec::new();
        for chain in &rbox.chains {
            let part = rbox.shape(chain).1.iter().find(|&&part| depends(part, chain.sup));
            cyclic.extend(chain.axiom.zip(part).map(|(axiom, &part)| (axiom, chain.sup, part)));
        }
        let mut found = HashMap::new();
        for &(axiom, sup, part) in &cyclic {
            let peers =
                cyclic.iter().filter(|other| depends(sup, other.1) && depends(other.1, sup));
            let mut causes: Vec<_> = peers.map(|other| other.0).filter(|&id| id != axiom).collect();
            causes.dedup();
            let (sup, part) = (self.name(sup), self.name(part));
            let reason = format!(
                "the role hierarchy is not regular: this chain for {sup} has the part {part}, \
                 which depends on {sup} in turn"
            );
            found
                .entry(axiom)
                .or_insert(Violation { causes, ..Violation::new(None, Fault::OutsideDl, reason) });
        }
        found
    }
}
