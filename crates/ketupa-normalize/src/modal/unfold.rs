//! Unfolding of an acyclic TBox, which turns a question about a class into one modal formula.

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, Concept, ConceptId, Dag, Ontology};

/// An axiom that keeps a TBox from being unfolded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct NotUnfoldable {
    axiom: AxiomId,
    cause: &'static str,
}

impl NotUnfoldable {
    /// The axiom at fault.
    pub fn axiom(&self) -> AxiomId {
        self.axiom
    }
}

/// `A ≡ C`, or all the axioms `A ⊑ C` of one class.
struct Definition {
    axiom: AxiomId,
    is_exact: bool,
    bodies: Vec<ConceptId>,
}

type Definitions = HashMap<ConceptId, Definition>;

/// An expression that is satisfiable on its own exactly if `class` is satisfiable in the ontology.
///
/// Every logical axiom has to define a named class, without cycles. `A ≡ C` replaces A by C, and
/// `A ⊑ C` replaces it by `A ⊓ C`.
pub fn unfold(ontology: &mut Ontology, class: ConceptId) -> Result<ConceptId, NotUnfoldable> {
    let definitions = definitions(ontology)?;
    // A cycle such as `A ≡ ¬A` can leave no model at all, so it matters even out of reach.
    let mut roots: Vec<ConceptId> = definitions.keys().copied().collect();
    roots.sort_unstable();
    roots.push(class);

    let dag = ontology.dag_mut();
    let mut images: Vec<Option<ConceptId>> = vec![None; dag.concept_count()];
    let mut is_open = vec![false; images.len()];
    let mut stack: Vec<_> = roots.into_iter().map(|root| (root, false)).collect();
    let mut open_axioms = Vec::new();
    while let Some((concept, is_ready)) = stack.pop() {
        let definition = definitions.get(&concept);
        let parts = definition.map_or(dag[concept].operands(), |definition| &definition.bodies);
        if is_ready {
            let parts = parts.iter().filter_map(|part| images[part.index()]).collect();
            images[concept.index()] = Some(rebuild(dag, concept, definition, parts));
            open_axioms.truncate(open_axioms.len() - usize::from(definition.is_some()));
        } else if images[concept.index()].is_none() {
            if let (true, Some(&axiom)) = (is_open[concept.index()], open_axioms.last()) {
                return Err(NotUnfoldable { axiom, cause: "it is part of a cycle of definitions" });
            }
            is_open[concept.index()] = true;
            open_axioms.extend(definition.map(|definition| definition.axiom));
            stack.push((concept, true));
            stack.extend(parts.iter().map(|&part| (part, false)));
        }
    }
    Ok(images[class.index()].unwrap_or(class))
}

fn definitions(ontology: &Ontology) -> Result<Definitions, NotUnfoldable> {
    let is_named = |class: &ConceptId| matches!(ontology.dag()[*class], Concept::Class(_));
    let mut definitions = Definitions::new();
    // Inclusions first, so that an equivalence of two names defines the one that has none.
    for (axiom, content) in ontology.logical_axioms() {
        match *content {
            Axiom::SubClassOf(_, ConceptId::TOP) | Axiom::SubClassOf(ConceptId::BOTTOM, _) => {}
            Axiom::SubClassOf(sub, sup) if is_named(&sub) => {
                let empty = Definition { axiom, is_exact: false, bodies: Vec::new() };
                definitions.entry(sub).or_insert(empty).bodies.push(sup);
            }
            Axiom::EquivalentClasses(_) => {}
            _ => return Err(NotUnfoldable { axiom, cause: "it does not define a named class" }),
        }
    }
    let mut equivalences: Vec<_> = (ontology.logical_axioms())
        .filter_map(|(axiom, content)| match content {
            Axiom::EquivalentClasses(members) => Some((axiom, members)),
            _ => None,
        })
        .collect();
    equivalences.sort_by_key(|(_, members)| members.iter().all(is_named));
    for (axiom, members) in equivalences {
        let is_free = |class: &&ConceptId| is_named(class) && !definitions.contains_key(*class);
        let Some(&body) = members.iter().find(|member| !is_free(member)).or(members.last()) else {
            continue;
        };
        if let Some(other) = members.iter().find(|member| **member != body && !is_free(member)) {
            let cause = if is_named(other) || is_named(&body) {
                "it gives a class a second definition"
            } else {
                "it does not define a named class"
            };
            return Err(NotUnfoldable { axiom, cause });
        }
        for &member in members.iter().filter(|member| **member != body) {
            definitions.insert(member, Definition { axiom, is_exact: true, bodies: vec![body] });
        }
    }
    Ok(definitions)
}

fn rebuild(
    dag: &mut Dag,
    concept: ConceptId,
    definition: Option<&Definition>,
    parts: Vec<ConceptId>,
) -> ConceptId {
    let rebuilt = match (definition, &dag[concept]) {
        (Some(definition), _) if definition.is_exact => return parts[0],
        (Some(_), _) => Concept::And([concept].into_iter().chain(parts).collect()),
        (None, Concept::Not(_)) => Concept::Not(parts[0]),
        (None, Concept::And(_)) => Concept::And(parts.into()),
        (None, Concept::Or(_)) => Concept::Or(parts.into()),
        (None, &Concept::Some(role, _)) => Concept::Some(role, parts[0]),
        (None, &Concept::All(role, _)) => Concept::All(role, parts[0]),
        (None, &Concept::Cardinality(bound, count, role, _)) => {
            Concept::Cardinality(bound, count, role, parts[0])
        }
        (None, _) => return concept,
    };
    dag.concept(rebuilt)
}
