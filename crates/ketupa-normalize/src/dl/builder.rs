//! Assembles the normal form from the axioms, the built-in roles and the queries.

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, ConceptId, Lit, Var, vocabulary};

use super::absorb::Absorber;
use super::definitions::{ANY_VALUE, Horn};
use super::expression::{Expression, Node};
use super::translate::Input;
use super::{Assertion, Definitions, IndividualId, Key, Meaning, NormalForm, RoleId, Violation};

/// The normal form, while axioms are added to it.
pub(super) struct Builder {
    pub(super) absorber: Absorber,
    pub(super) assertions: Vec<(Assertion, AxiomId)>,
    pub(super) keys: Vec<Key>,
    pub(super) has_unfolded_definitions: bool,
}

pub(super) fn normalize(
    mut input: Input,
    axioms: &[(AxiomId, &Axiom)],
    queries: &[ConceptId],
    definitions: Definitions,
) -> Result<NormalForm, Violation> {
    let horn = match definitions {
        Definitions::Unfold => Horn::unfolding(&mut input, axioms),
        Definitions::Keep => Horn::default(),
    };
    let mut builder = Builder {
        absorber: Absorber::new(input, horn),
        assertions: Vec::new(),
        keys: Vec::new(),
        has_unfolded_definitions: false,
    };
    axioms.iter().for_each(|&(id, axiom)| builder.axiom(id, axiom));
    builder.built_in_roles();
    let literals = builder.literals(queries);
    builder.absorber.finish()?;
    builder.domains_of_restrictions();
    let Absorber { input, atoms, mut clauses, universals, domains, .. } = builder.absorber;
    for clause in &mut clauses {
        // Fewer named classes and neighbours make a smaller model.
        clause.head.sort_by_key(|atom| match atoms[atom.index()] {
            Meaning::AtMost(_) | Meaning::DataAtMost(_) => 0,
            Meaning::Auxiliary => 1,
            Meaning::AtLeast(_) | Meaning::DataAtLeast(_) | Meaning::Loop(_) => 2,
            Meaning::Class(_) => 3,
            Meaning::Nominal(_) => 4,
        });
    }
    Ok(NormalForm {
        atoms,
        clauses,
        universals,
        roles: input.rbox.roles,
        domains,
        disjoint_roles: input.rbox.disjoint,
        individuals: input.individuals,
        assertions: builder.assertions,
        keys: builder.keys,
        literals,
        role_axioms: input.rbox.axioms,
        has_unfolded_definitions: builder.has_unfolded_definitions,
    })
}

impl Builder {
    pub(super) fn input(&mut self) -> &mut Input {
        &mut self.absorber.input
    }

    fn built_in_roles(&mut self) {
        let Input { rbox, expressions, individuals, .. } = self.input();
        let mut forbidden = Vec::new();
        if let Some(to_hub) = rbox.to_hub {
            let hub = expressions.node(Node::Nominal(IndividualId::new(individuals.len())));
            individuals.push(None);
            forbidden.push(!expressions.some(to_hub, hub));
        }
        if let Some(empty) = rbox.find(vocabulary::BOTTOM_ROLE, false) {
            forbidden.push(expressions.some(empty, Expression::TOP));
        }
        if let Some(empty) = rbox.find(vocabulary::BOTTOM_DATA_PROPERTY, true) {
            forbidden.push(expressions.data_at_least(1, empty, ANY_VALUE));
        }
        forbidden.into_iter().for_each(|class| self.absorber.require(&[], &[class], None));
    }

    fn literals(&mut self, queries: &[ConceptId]) -> HashMap<ConceptId, [Lit; 2]> {
        let input = &self.absorber.input;
        let is_named = |&concept: &ConceptId| {
            matches!(input.expressions[input.get(concept)], Node::Top | Node::Class(_))
        };
        let named: Vec<ConceptId> = input.concepts.iter().copied().filter(is_named).collect();
        let both = |&concept: &ConceptId| {
            let expression = self.absorber.input.get(concept);
            (concept, [expression, !expression].map(|side| self.absorber.implying(side)))
        };
        named.iter().chain(queries).map(both).collect()
    }

    fn domains_of_restrictions(&mut self) {
        let absorber = &mut self.absorber;
        let domains: HashMap<RoleId, Var> = absorber.domains.iter().copied().collect();
        for atom in (0..absorber.atoms.len()).map(Var::new) {
            let role = match absorber.atoms[atom.index()] {
                Meaning::AtLeast(restriction) => restriction.role,
                Meaning::DataAtLeast(restriction) => restriction.role,
                _ => continue,
            };
            let supers = absorber.input.rbox.roles.supers(role).iter();
            for domain in supers.filter_map(|sup| domains.get(sup)).collect::<Vec<_>>() {
                absorber.clause(&[atom.negative(), domain.positive()], None);
            }
        }
    }
}
