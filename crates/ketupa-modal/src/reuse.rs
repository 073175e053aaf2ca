//! Serves a request with a known world that was built for another, or with a variant of it.
//!
//! The request is evaluated in the world, as a model checker would. Atoms that differ between
//! cousins and are carried down from a parent are *parameters*: they stay symbolic, so the result is
//! the set of all variants in which the request holds. A subtree that only hands some atoms down is
//! then built once, and not once for each of their values.

use hashbrown::HashMap;
use ketupa_dag::WorldId;
use ketupa_normalize::modal::{Node, Term};

use crate::bdd::{Bdd, Bdds};
use crate::context::Request;
use crate::problem::Problem;
use crate::worlds::Worlds;

/// It bounds the recursion in diagrams.
const MOST_PARAMETERS: usize = 1024;
/// The pages of values and the diagram nodes at which all are dropped.
const MOST_REMEMBERED: usize = 1 << 22;
const PAGE: usize = 16;

/// A node whose value in an original is being computed.
struct Task {
    world: WorldId,
    node: Term,
    /// The next operand or edge, and the conjunction of those before it.
    next: usize,
    value: Bdd,
}

/// The values of nodes in originals. Nodes that were made together tend to be asked for together, so
/// they are kept in pages, which saves most cache misses.
#[derive(Default)]
struct Values {
    places: HashMap<(WorldId, u32), u32>,
    pages: Vec<[Option<Bdd>; PAGE]>,
}

impl Values {
    #[inline]
    fn get(&self, world: WorldId, node: Term) -> Option<Bdd> {
        let &page = self.places.get(&(world, (node.node() / PAGE) as u32))?;
        self.pages[page as usize][node.node() % PAGE]
    }

    fn set(&mut self, world: WorldId, node: Term, value: Bdd) {
        let page = self.places.entry((world, (node.node() / PAGE) as u32)).or_insert_with(|| {
            self.pages.push([None; PAGE]);
            self.pages.len() as u32 - 1
        });
        self.pages[*page as usize][node.node() % PAGE] = Some(value);
    }
}

pub(crate) struct Reuse<'p> {
    problem: &'p Problem<'p>,
    parameters: Vec<Term>,
    variables: HashMap<Term, u32>,
    bdds: Bdds,
    values: Values,
    tasks: Vec<Task>,
    parts: Vec<Bdd>,
}

impl<'p> Reuse<'p> {
    pub(crate) fn new(problem: &'p Problem<'p>) -> Self {
        Self {
            problem,
            parameters: Vec::new(),
            variables: HashMap::new(),
            bdds: Bdds::default(),
            values: Values::default(),
            tasks: Vec::new(),
            parts: Vec::new(),
        }
    }

    pub(crate) fn parameter_count(&self) -> usize {
        self.parameters.len()
    }

    /// Makes a literal's atom a parameter.
    pub(crate) fn vary(&mut self, literal: Term) {
        let atom = literal.signed(literal.is_positive());
        if self.parameters.len() < MOST_PARAMETERS && !self.variables.contains_key(&atom) {
            self.variables.insert(atom, self.parameters.len() as u32);
            self.parameters.push(atom);
            self.values = Values::default();
        }
    }

    /// The changes that make a founded original satisfy the request, if `steps` suffice to find some.
    pub(crate) fn adapt(
        &mut self,
        worlds: &Worlds,
        world: WorldId,
        request: Request,
        steps: &mut u64,
    ) -> Option<Vec<Term>> {
        if self.values.pages.len() + self.bdds.size() > MOST_REMEMBERED {
            (self.values, self.bdds) = Default::default();
        }
        self.bdds.steps = *steps;
        let variants = self.variants(worlds, world, request);
        *steps = self.bdds.steps;

        let mut variants = variants.filter(|&variants| variants != Bdd::FALSE)?;
        let mut changes = Vec::new();
        while let Some((variable, low, high)) = self.bdds.split(variants) {
            let atom = self.parameters[variable as usize];
            let value = low == Bdd::FALSE || (high != Bdd::FALSE && worlds.needs(world, atom));
            changes.push(atom.signed(value));
            variants = if value { high } else { low };
        }
        Some(changes)
    }

    fn variants(&mut self, worlds: &Worlds, world: WorldId, request: Request) -> Option<Bdd> {
        // Cubes go first: each fixes parameters, and so keeps the later conjunctions small.
        let mut variants = Bdd::TRUE;
        self.parts.clear();
        for term in request.terms() {
            self.bdds.spend()?;
            let value = self.evaluate(worlds, world, term)?;
            if !self.bdds.is_cube(value) {
                self.parts.push(value);
                continue;
            }
            variants = self.bdds.and(variants, value)?;
            if variants == Bdd::FALSE {
                return None;
            }
        }
        self.parts.iter().try_fold(variants, |variants, &part| self.bdds.and(variants, part))
    }

    /// The variants of an original in which a term holds.
    fn evaluate(&mut self, worlds: &Worlds, world: WorldId, term: Term) -> Option<Bdd> {
        self.tasks.clear();
        loop {
            if let Some(value) = self.known(worlds, world, term) {
                return Some(value);
            }
            while let Some(mut task) = self.tasks.pop() {
                let depth = self.tasks.len();
                if self.advance(worlds, &mut task)? {
                    self.values.set(task.world, task.node, task.value);
                } else {
                    self.tasks.insert(depth, task);
                }
            }
        }
    }

    /// The value of a term if it is at hand. Otherwise a task for it is pushed.
    #[inline]
    fn known(&mut self, worlds: &Worlds, world: WorldId, term: Term) -> Option<Bdd> {
        let node = term.signed(term.is_positive());
        let value = match self.problem.formula.node(node) {
            Node::Atom(_) => Some(match self.variables.get(&node) {
                Some(&variable) => self.bdds.variable(variable),
                None => Bdd::constant(worlds.needs(world, node)),
            }),
            _ => self.values.get(world, node),
        };
        if value.is_none() {
            self.tasks.push(Task { world, node, next: 0, value: Bdd::TRUE });
        }
        Some(value?.signed(term.is_positive()))
    }

    /// Goes on with a task until it is done, or waits for a task that this call pushed.
    fn advance(&mut self, worlds: &Worlds, task: &mut Task) -> Option<bool> {
        let Problem { formula, logic, .. } = *self.problem;
        let (world, node) = (task.world, formula.node(task.node));
        let (here, edges) = match node {
            Node::Box(..) if !logic.is_reflexive() => (&[][..], worlds.edges(world)),
            Node::Box(..) => (formula.operands(task.node), worlds.edges(world)),
            _ => (formula.operands(task.node), &[][..]),
        };
        while task.next < here.len() + edges.len() && task.value != Bdd::FALSE {
            self.bdds.spend()?;
            let part = if let Some(&operand) = here.get(task.next) {
                let Some(part) = self.known(worlds, world, operand) else { return Some(false) };
                part
            } else {
                let (role, target) = edges[task.next - here.len()];
                let asked = self.problem.request(task.node).filter(|request| request.0 == role);
                let asked = asked.map_or(Term::TRUE, |request| request.1);
                let Some(there) = self.known(worlds, worlds.original(target), asked) else {
                    return Some(false);
                };
                let fixed =
                    |variable| worlds.fixed(world, target, self.parameters[variable as usize]);
                self.bdds.restrict(there, fixed)?
            };
            task.value = self.bdds.and(task.value, part)?;
            task.next += 1;
        }
        Some(true)
    }
}
