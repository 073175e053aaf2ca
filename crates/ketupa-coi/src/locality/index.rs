//! Module extraction as one run of a circuit.
//!
//! A name in the signature makes axioms non-local, and a non-local axiom puts its names in the
//! signature. Both directions are wires, so the module is the set of axioms that fire.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Concept, ConceptId, EntityKind, NameId, Ontology, Part};

use super::circuit::{Circuit, Node};
use super::rules::{Outside, Rules};

#[derive(Debug)]
pub(super) struct Index {
    circuit: Circuit,
    symbols: HashMap<NameId, Node>,
    /// The axioms' nodes are consecutive from this one.
    first_axiom: usize,
    axioms: Vec<AxiomId>,
}

impl Index {
    pub(super) fn new(ontology: &Ontology, axioms: &[AxiomId], outside: Outside) -> Self {
        let (dag, mut parts) = (ontology.dag(), Vec::new());
        let mut wiring = Wiring { rules: Rules::new(outside), mentions: HashMap::new() };
        let nodes: Vec<Node> = axioms.iter().map(|_| wiring.rules.circuit.node()).collect();
        for id in concepts_in(ontology, axioms) {
            parts.clear();
            dag.parts(Part::Concept(id), &mut parts);
            wiring.rules.add_concept(id, &dag[id], &parts);
            let mention = match dag[id] {
                Concept::Class(name) => wiring.rules.symbol(name),
                _ => {
                    let node = wiring.rules.circuit.node();
                    wiring.mention(node, &parts);
                    node
                }
            };
            wiring.mentions.insert(id, mention);
        }
        for (&axiom, &node) in axioms.iter().zip(&nodes) {
            parts.clear();
            ontology[axiom].parts(&mut parts);
            let is_not_local = wiring.rules.axiom(&ontology[axiom], &parts);
            wiring.rules.circuit.link(is_not_local, node);
            wiring.mention(node, &parts);
        }
        Self {
            circuit: wiring.rules.circuit.finish(),
            symbols: wiring.rules.symbols,
            first_axiom: nodes.first().map_or(0, |node| node.index()),
            axioms: axioms.to_vec(),
        }
    }

    pub(super) fn module(&self, signature: &[NameId]) -> Vec<AxiomId> {
        let mut module = Vec::new();
        let inputs = signature.iter().filter_map(|name| self.symbols.get(name).copied());
        self.circuit.run(inputs, |node| {
            module.extend(
                node.index().checked_sub(self.first_axiom).and_then(|at| self.axioms.get(at)),
            );
        });
        module.sort_unstable();
        module
    }
}

struct Wiring {
    rules: Rules,
    /// The node that puts all names of a class expression in the signature.
    mentions: HashMap<ConceptId, Node>,
}

impl Wiring {
    /// Makes `node` put the classes and properties of these parts in the signature.
    fn mention(&mut self, node: Node, parts: &[Part]) {
        for &part in parts {
            let target = match part {
                Part::Concept(concept) => self.mentions[&concept],
                Part::Role(role) => self.rules.symbol(role.name()),
                Part::Entity(EntityKind::DataProperty, name) => self.rules.symbol(name),
                _ => continue,
            };
            self.rules.circuit.link(node, target);
        }
    }
}

/// The class expressions in some axioms, operands first.
fn concepts_in(ontology: &Ontology, axioms: &[AxiomId]) -> Vec<ConceptId> {
    let (mut seen, mut concepts, mut parts) = (HashSet::new(), Vec::new(), Vec::new());
    for &axiom in axioms {
        ontology[axiom].parts(&mut parts);
        while let Some(part) = parts.pop() {
            if let Part::Concept(concept) = part
                && seen.insert(concept)
            {
                concepts.push(concept);
                parts.extend(ontology.dag()[concept].operands().iter().copied().map(Part::Concept));
            }
        }
    }
    concepts.sort_unstable();
    concepts
}
