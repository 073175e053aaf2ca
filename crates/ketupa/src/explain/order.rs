//! Puts the axioms of a justification in the order in which a reader would follow them.

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, Dag, EntityKind, NameId, Ontology, Part, vocabulary};

/// The names of an axiom, numbered densely.
#[derive(Debug)]
struct Shape {
    /// The axiom applies once all the names of any one of these are in play.
    triggers: Vec<Vec<usize>>,
    names: Vec<usize>,
}

/// Starts from the names on the left of the query, and each time takes the axiom whose left side
/// came into play last. So a line of reasoning is followed to its end before the next begins.
#[derive(Debug)]
pub(crate) struct Order<'a> {
    ontology: &'a Ontology,
    numbers: HashMap<NameId, usize>,
    positions: HashMap<AxiomId, usize>,
    shapes: Vec<Shape>,
    start: Vec<usize>,
    /// For each name, the turn on which it came into play, or 0.
    turns: Vec<usize>,
}

impl<'a> Order<'a> {
    pub(crate) fn new(ontology: &'a Ontology, query: &Axiom) -> Self {
        let (numbers, positions) = (HashMap::new(), HashMap::new());
        let mut this = Self {
            ontology,
            numbers,
            positions,
            shapes: Vec::new(),
            start: Vec::new(),
            turns: Vec::new(),
        };
        this.start = this.shape(query).triggers.into_iter().next().unwrap_or_default();
        this
    }

    pub(crate) fn arrange(&mut self, axioms: &mut [AxiomId]) {
        let mut rest: Vec<(AxiomId, usize)> =
            axioms.iter().map(|&axiom| (axiom, self.position(axiom))).collect();
        self.turns.clear();
        self.turns.resize(self.numbers.len(), 0);
        self.start.iter().for_each(|&name| self.turns[name] = 1);
        for (turn, slot) in axioms.iter_mut().enumerate() {
            let mut best = (0, 0);
            // Only so many are looked at, which keeps a justification of any length cheap.
            for (at, entry) in rest.iter().enumerate().take(256) {
                let triggers = self.shapes[entry.1].triggers.iter();
                let since = triggers.map(|names| self.in_play_since(names)).max().unwrap_or(0);
                if since > best.1 {
                    best = (at, since);
                }
            }
            let (axiom, position) = rest.remove(best.0);
            *slot = axiom;
            for &name in &self.shapes[position].names {
                if self.turns[name] == 0 {
                    self.turns[name] = turn + 2;
                }
            }
        }
    }

    /// The turn on which the last of the names came into play, or 0 if one has not.
    fn in_play_since(&self, names: &[usize]) -> usize {
        let latest = |latest: usize, &name: &usize| {
            (self.turns[name] > 0).then(|| latest.max(self.turns[name]))
        };
        names.iter().try_fold(1, latest).unwrap_or(0)
    }

    fn position(&mut self, axiom: AxiomId) -> usize {
        if let Some(&position) = self.positions.get(&axiom) {
            return position;
        }
        let shape = self.shape(&self.ontology[axiom]);
        self.shapes.push(shape);
        self.positions.insert(axiom, self.shapes.len() - 1);
        self.shapes.len() - 1
    }

    fn shape(&mut self, axiom: &Axiom) -> Shape {
        let mut parts = Vec::new();
        axiom.parts(&mut parts);
        let each = || parts.iter().map(|&part| vec![part]).collect();
        let triggers: Vec<Vec<Part>> = match axiom {
            Axiom::EquivalentClasses(_)
            | Axiom::DisjointUnion(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::InverseRoles(..)
            | Axiom::SameIndividual(_) => each(),
            Axiom::DisjointClasses(all) if all.len() > 2 => each(),
            Axiom::DisjointClasses(_) => vec![parts.clone()],
            Axiom::SubChainOf(chain, _) => vec![parts[..chain.len()].to_vec()],
            Axiom::ClassAssertion(..) | Axiom::RoleAssertion(..) | Axiom::DataAssertion(..) => {
                vec![vec![parts[1]]]
            }
            _ => vec![parts.iter().copied().take(1).collect()],
        };
        let dag = self.ontology.dag();
        let triggers = triggers.into_iter().map(|parts| self.names(dag, parts)).collect();
        Shape { triggers, names: self.names(dag, parts) }
    }

    fn names(&mut self, dag: &Dag, parts: Vec<Part>) -> Vec<usize> {
        let mut names = Vec::new();
        dag.walk(parts, |part| match part {
            Part::Entity(EntityKind::Datatype, _) | Part::Entity(_, vocabulary::THING) => {}
            Part::Entity(_, name) => {
                let next = self.numbers.len();
                names.push(*self.numbers.entry(name).or_insert(next));
            }
            _ => {}
        });
        names
    }
}
