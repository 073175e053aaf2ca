//! Inferences about object and data properties.

use hashbrown::HashSet;
use ketupa_dag::{Axiom, AxiomId, Characteristic, Concept, ConceptId, EntityKind, NameId, Role};

use super::{Inference, edges, shared_groups};
use crate::{GroupId, Undecided};

impl Inference<'_> {
    pub(super) fn roles(&self) -> Vec<Role> {
        self.names(EntityKind::Role).into_iter().map(Role::named).collect()
    }

    pub(super) fn concept(&mut self, concept: Concept) -> ConceptId {
        self.reasoner.ontology.dag_mut().concept(concept)
    }

    pub(super) fn sub_roles(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let hierarchy = self.reasoner.classify_roles(self.budget)?;
        let edges = edges(&hierarchy, self.options.include_indirect, self.budget)?.into_iter();
        Ok(edges.map(|(sub, sup)| Axiom::SubRoleOf(Role::named(sub), Role::named(sup))).collect())
    }

    pub(super) fn equivalent_roles(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let hierarchy = self.reasoner.classify_roles(self.budget)?;
        let roles = |group: &[NameId]| group.iter().copied().map(Role::named).collect();
        Ok(shared_groups(&hierarchy).map(roles).map(Axiom::EquivalentRoles).collect())
    }

    pub(super) fn sub_data_properties(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let hierarchy = self.reasoner.classify_data_properties(self.budget)?;
        let edges = edges(&hierarchy, false, self.budget)?.into_iter();
        Ok(edges.map(|(sub, sup)| Axiom::SubDataPropertyOf(sub, sup)).collect())
    }

    pub(super) fn equivalent_data_properties(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let hierarchy = self.reasoner.classify_data_properties(self.budget)?;
        Ok(shared_groups(&hierarchy).map(|it| Axiom::EquivalentDataProperties(it.into())).collect())
    }

    pub(super) fn functional_data_properties(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let names = self.names(EntityKind::DataProperty);
        self.entailed(names.into_iter().map(Axiom::FunctionalDataProperty).collect())
    }

    /// With a fresh class `F`, `r ⊑ s⁻` holds exactly if `∃r.F ⊑ ∃s⁻.F` does.
    pub(super) fn inverse_roles(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let (roles, mark) = (self.roles(), self.reasoner.fresh_class());
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for &role in &roles {
            forward.push(self.concept(Concept::Some(role, mark)));
            backward.push(self.concept(Concept::Some(role.inverse(), mark)));
        }
        let above = self.subsuming(&forward, &backward, Vec::new())?;
        let mut found = Vec::new();
        for (at, others) in above.iter().enumerate() {
            let mutual = others.iter().filter(|&&other| at <= other && above[other].contains(&at));
            found.extend(mutual.map(|&other| Axiom::InverseRoles(roles[at], roles[other])));
        }
        Ok(found)
    }

    /// Those that would take the ontology out of OWL 2 DL are left out: a transitive role may well
    /// be irreflexive, but may not be said to be.
    pub(super) fn characteristics(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let of = |role| Characteristic::ALL.map(|it| Axiom::RoleIs(it, role));
        let found = self.entailed(self.roles().into_iter().flat_map(of).collect())?;
        let numbered = |axiom| {
            let stated = self.reasoner.ontology.find(&axiom);
            (stated.unwrap_or_else(|| self.reasoner.fresh_axiom_id()), axiom)
        };
        let mut found: Vec<(AxiomId, Axiom)> = found.into_iter().map(numbered).collect();
        let ontology = &self.reasoner.ontology;
        // A round names only some of what makes a role not simple.
        loop {
            let all = ontology.logical_axioms().chain(found.iter().map(|(id, it)| (*id, it)));
            let is_inferred = |axiom: &AxiomId| axiom.index() >= ontology.axiom_count();
            let violations = ketupa_tableau::violations(ontology.dag(), all);
            // An inferred transitivity gives way first, as it is mostly vacuous.
            let causes = violations.iter().flat_map(|violation| violation.causes());
            let mut breaking: HashSet<AxiomId> = causes.copied().filter(is_inferred).collect();
            if breaking.is_empty() {
                breaking.extend(violations.iter().filter_map(|violation| violation.axiom()));
            }
            if found.extract_if(.., |entry| breaking.contains(&entry.0)).count() == 0 {
                return Ok(found.into_iter().map(|entry| entry.1).collect());
            }
        }
    }

    pub(super) fn domains(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let found = self.direct_domains(&self.roles())?.into_iter();
        Ok(found.map(|(role, class)| Axiom::RoleDomain(role, class)).collect())
    }

    pub(super) fn ranges(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let inverses: Vec<Role> = self.roles().into_iter().map(Role::inverse).collect();
        let found = self.direct_domains(&inverses)?.into_iter();
        Ok(found.map(|(role, class)| Axiom::RoleRange(role.inverse(), class)).collect())
    }

    /// Each role with the most specific classes above `∃role.⊤`, other than ⊤.
    fn direct_domains(&mut self, roles: &[Role]) -> Result<Vec<(Role, ConceptId)>, Undecided> {
        let subjects: Vec<_> =
            roles.iter().map(|&role| self.concept(Concept::Some(role, ConceptId::TOP))).collect();
        let (taxonomy, dag) = (&self.taxonomy, self.reasoner.ontology.dag_mut());
        let leaders: Vec<_> =
            taxonomy.groups().map(|it| dag.class(taxonomy.members(it)[0])).collect();
        let above = self.subsuming(&subjects, &leaders, Vec::new())?;
        let (taxonomy, dag) = (&self.taxonomy, self.reasoner.ontology.dag_mut());
        let mut found = Vec::new();
        for (&role, groups) in roles.iter().zip(above) {
            let groups = groups.into_iter().map(GroupId::new);
            let indirect: HashSet<_> = groups.clone().flat_map(|it| taxonomy.parents(it)).collect();
            let names =
                groups.filter(|it| !indirect.contains(it)).flat_map(|it| taxonomy.members(it));
            let classes = names.map(|&name| dag.class(name)).filter(|&it| it != ConceptId::TOP);
            found.extend(classes.map(|class| (role, class)));
        }
        Ok(found)
    }
}
