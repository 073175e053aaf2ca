//! Finds the equivalences that only abbreviate.
//!
//! Read as two inclusions, `A ≡ ∀r.B` gives `⊤ ⊑ A ⊔ ∃r.¬B`, which asks every individual for a
//! successor. Read as an abbreviation, it costs nothing until A is used.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Axiom, AxiomId, Concept, ConceptId, Dag};

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    of_class: HashMap<ConceptId, (ConceptId, AxiomId)>,
    /// The defined classes and all that they are made of, parts first.
    order: Vec<ConceptId>,
}

impl Definitions {
    /// Takes the first definition of each class, unless it leads to a cycle of definitions.
    pub(super) fn find(dag: &Dag, axioms: &[(AxiomId, &Axiom)]) -> Self {
        let (mut found, mut defined) = (Self::default(), Vec::new());
        for &(id, axiom) in axioms {
            let Axiom::EquivalentClasses(members) = axiom else { continue };
            let is_free = |class: &ConceptId| {
                matches!(dag[*class], Concept::Class(_)) && !found.of_class.contains_key(class)
            };
            let Some(&body) = members.iter().find(|member| !is_free(member)).or(members.last())
            else {
                continue;
            };
            let first = defined.len();
            defined
                .extend(members.iter().copied().filter(|class| *class != body && is_free(class)));
            found.of_class.extend(defined[first..].iter().map(|class| (*class, (body, id))));
        }
        found.order = found.sort(dag, defined);
        let sorted: HashSet<_> = found.order.iter().copied().collect();
        found.of_class.retain(|class, _| sorted.contains(class));
        found
    }

    /// Kahn's algorithm, which never reaches what depends on a cycle.
    fn sort(&self, dag: &Dag, mut unseen: Vec<ConceptId>) -> Vec<ConceptId> {
        let mut missing = HashMap::new();
        let mut users: HashMap<ConceptId, Vec<ConceptId>> = HashMap::new();
        let mut order = Vec::new();
        while let Some(concept) = unseen.pop() {
            let body = self.of_class.get(&concept).map(|entry| std::slice::from_ref(&entry.0));
            let parts = body.unwrap_or(dag[concept].operands());
            if missing.insert(concept, parts.len()).is_none() {
                order.extend(parts.is_empty().then_some(concept));
                parts.iter().for_each(|part| users.entry(*part).or_default().push(concept));
                unseen.extend(parts);
            }
        }
        let mut next = 0;
        while let Some(done) = order.get(next) {
            for user in users.remove(done).into_iter().flatten() {
                let missing = missing.entry(user).or_default();
                *missing -= 1;
                order.extend((*missing == 0).then_some(user));
            }
            next += 1;
        }
        order
    }

    /// What a class abbreviates, and the axiom that says so.
    pub(super) fn get(&self, class: ConceptId) -> Option<(ConceptId, AxiomId)> {
        self.of_class.get(&class).copied()
    }

    pub(super) fn order(&self) -> &[ConceptId] {
        &self.order
    }
}
