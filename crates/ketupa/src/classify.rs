//! The hierarchies of classes and of properties.

use ketupa_dag::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_ROLE, TOP_DATA_PROPERTY, TOP_ROLE};
use ketupa_dag::{Axiom, Budget, Concept, ConceptId, DataRangeId, EntityKind, NameId, Role};

use crate::subsumers::{Named, Subsumers};
use crate::{Reasoner, Taxonomy, Undecided};

impl Reasoner {
    /// The class hierarchy.
    ///
    /// Chains that make the role hierarchy irregular are an obstacle, unless it can be shown that
    /// they change no subsumption.
    pub fn classify(&self, budget: &Budget) -> Result<Taxonomy, Undecided> {
        let (dag, classes) = (self.ontology.dag(), self.classes_with_bounds());
        let named = Named::new(&classes);
        let subsumers = match self.subsumers(&named, &[], budget) {
            Err(Undecided::Obstructed(obstacles)) => {
                self.subsumers_despite(&named, budget)?.ok_or(Undecided::Obstructed(obstacles))?
            }
            subsumers => subsumers?,
        };
        let names: Vec<NameId> =
            classes.iter().filter_map(|&class| dag.class_name(class)).collect();
        Ok(Taxonomy::new(dag, EntityKind::Class, &names, &subsumers))
    }

    pub(crate) fn classes_with_bounds(&self) -> Vec<ConceptId> {
        [&[ConceptId::TOP, ConceptId::BOTTOM], &self.classes[..]].concat()
    }

    /// The hierarchy of the named object properties.
    ///
    /// With a fresh class `F`, `r ⊑ s` holds exactly if `∃r.F ⊑ ∃s.F` does.
    pub fn classify_roles(&mut self, budget: &Budget) -> Result<Taxonomy, Undecided> {
        let names = self.properties(EntityKind::Role, [TOP_ROLE, BOTTOM_ROLE]);
        let mark = self.fresh_class();
        let mut subsumers =
            self.compare(&names, |role| Concept::Some(Role::named(role), mark), budget)?;
        // The top role is left out above, as it would send everything to the tableau.
        let is_universal =
            |&role: &NameId| Axiom::SubRoleOf(Role::named(TOP_ROLE), Role::named(role));
        let queries = names[2..]
            .iter()
            .map(|role| self.query(is_universal(role)))
            .collect::<Result<Vec<_>, _>>()?;
        let holds = self.entails_each(&queries, budget)?;
        let universal: Vec<u32> =
            (2..).zip(holds).filter(|entry| entry.1).map(|entry| entry.0).collect();
        for all in subsumers.iter_mut().flatten() {
            all.extend(&universal);
            all.sort_unstable();
            all.dedup();
        }
        Ok(Taxonomy::new(self.ontology.dag(), EntityKind::Role, &names, &subsumers))
    }

    /// The hierarchy of the data properties.
    ///
    /// `d ⊑ e` can hold only if whatever has a value for `d` has one for `e`. Those pairs are tested.
    pub fn classify_data_properties(&mut self, budget: &Budget) -> Result<Taxonomy, Undecided> {
        let names =
            self.properties(EntityKind::DataProperty, [TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY]);
        let mut subsumers =
            self.compare(&names, |name| Concept::DataSome(name, DataRangeId::TOP), budget)?;
        let mut pairs = Vec::new();
        for (all, sub) in
            subsumers.iter_mut().zip(0..).filter_map(|(all, sub)| Some((all.as_mut()?, sub)))
        {
            let others = all.extract_if(.., |sup| *sup != 0 && *sup as usize != sub);
            pairs.extend(others.map(|sup| (sub, sup)).filter(|pair| pair.0 != 0));
        }
        let axiom =
            |&(sub, sup): &(usize, u32)| Axiom::SubDataPropertyOf(names[sub], names[sup as usize]);
        let queries =
            pairs.iter().map(|pair| self.query(axiom(pair))).collect::<Result<Vec<_>, _>>()?;
        for ((sub, sup), holds) in pairs.into_iter().zip(self.entails_each(&queries, budget)?) {
            subsumers[sub].iter_mut().for_each(|all| all.extend(holds.then_some(sup)));
        }
        Ok(Taxonomy::new(self.ontology.dag(), EntityKind::DataProperty, &names, &subsumers))
    }

    fn properties(&self, kind: EntityKind, bounds: [NameId; 2]) -> Vec<NameId> {
        let all = self.entities(kind, self.ontology.axioms().map(|entry| entry.1));
        bounds.into_iter().chain(all.into_iter().filter(|name| !bounds.contains(name))).collect()
    }

    /// Classifies the expressions that stand for some properties, after the top and bottom ones.
    fn compare(
        &mut self,
        names: &[NameId],
        stand_in: impl Fn(NameId) -> Concept,
        budget: &Budget,
    ) -> Result<Vec<Subsumers>, Undecided> {
        let (mut classes, mut helpers) = (vec![ConceptId::TOP, ConceptId::BOTTOM], Vec::new());
        for &name in &names[2..] {
            let pair = [self.fresh_class(), self.ontology.dag_mut().concept(stand_in(name))];
            classes.push(pair[0]);
            helpers.push((self.fresh_axiom_id(), Axiom::EquivalentClasses(pair.into())));
        }
        self.subsumers(&Named::new(&classes), &helpers, budget)
    }
}
