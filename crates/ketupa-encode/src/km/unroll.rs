//! The walk over the tree of worlds, and the clauses that lead from a world to its successors.

use ketupa_dag::{Budget, Role, Stop, WorldId};
use ketupa_normalize::modal::{Formula, Logic, Term};

use super::Options;
use super::encoding::{Guard, Origin, Tree, World};
use super::world::{Contradiction, Modal, WorldClauses};

/// A diamond that gets a successor.
struct Successor {
    diamond: Modal,
    /// A ◇⊤ asks nothing of its successor, so it borrows another diamond's.
    borrower: Option<Modal>,
}

/// A world of the present branch.
struct Frame {
    world: WorldId,
    /// Sorted by modality.
    boxes: Vec<Modal>,
    successors: std::vec::IntoIter<Successor>,
    visited: u32,
}

/// Encodes depth first, so that only one branch waits to be expanded.
pub(super) fn unroll(
    formula: &Formula,
    logic: Logic,
    options: Options,
    budget: &Budget,
) -> Result<Tree, Stop> {
    // Solvers number variables with 31 bits, and there are fewer variables than literals in clauses.
    let limit = options.max_clauses.min(1 << 30) as usize;
    let mut clauses = WorldClauses::new(formula, logic, options);
    let (mut tree, mut branch) = (Tree::default(), Vec::<Frame>::new());
    let mut origin = None;
    clauses.require([None; 2], formula.root());
    loop {
        let world = WorldId::new(tree.worlds.len());
        let (first_variable, first_atom) = (tree.terms.len(), tree.atoms.len());
        tree.worlds.push(World { origin, first_variable, first_atom });
        let (mut boxes, diamonds) = match clauses.finish(&mut tree) {
            Ok(modals) => modals,
            Err(Contradiction) => return Ok(Tree::contradiction()),
        };
        if tree.cnf.clause_count().max(world.index()) > limit || tree.terms.len() > 1 << 30 {
            return Err(Stop::Size);
        }
        budget.check()?;
        boxes.sort_by_key(|modal| modal.role);
        branch.push(Frame {
            world,
            boxes,
            successors: successors(diamonds).into_iter(),
            visited: 0,
        });

        origin = None;
        while let (None, Some(frame)) = (origin, branch.last_mut()) {
            match frame.successors.next() {
                Some(successor) => origin = Some(frame.enter(&successor, &mut clauses)),
                None => _ = branch.pop(),
            }
        }
        if origin.is_none() {
            return Ok(tree);
        }
    }
}

fn successors(mut diamonds: Vec<Modal>) -> Vec<Successor> {
    diamonds.sort_by_key(|modal| (modal.role, modal.operand == Term::TRUE));
    let mut successors = Vec::with_capacity(diamonds.len());
    for group in diamonds.chunk_by(|a, b| a.role == b.role) {
        let (own, borrower) = match group {
            [own @ .., last] if last.operand == Term::TRUE && !own.is_empty() => (own, Some(*last)),
            _ => (group, None),
        };
        // A successor that is sure to exist already does all that ◇⊤ could ask.
        let mut borrower = borrower.filter(|_| own.iter().all(|modal| modal.guard.is_some()));
        successors
            .extend(own.iter().map(|&diamond| Successor { diamond, borrower: borrower.take() }));
    }
    successors
}

impl Frame {
    /// Gives a successor the clauses of its diamond and of the boxes.
    fn enter(&mut self, successor: &Successor, clauses: &mut WorldClauses) -> Origin {
        let Successor { diamond, borrower } = *successor;
        clauses.require([diamond.guard, None], diamond.operand);
        for diamond in [diamond].into_iter().chain(borrower) {
            for modal in self.boxes_of(diamond.role) {
                // A box and its own negation never hold together, so their clause is valid.
                if modal.guard.is_none() || modal.guard != diamond.guard.map(|guard| !guard) {
                    clauses.require([modal.guard, diamond.guard], modal.operand);
                }
            }
        }
        self.visited += 1;
        let guards: [Guard; 2] = [diamond.guard, borrower.unwrap_or(diamond).guard];
        Origin { parent: self.world, number: self.visited, role: diamond.role, guards }
    }

    fn boxes_of(&self, role: Role) -> impl Iterator<Item = &Modal> {
        let first = self.boxes.partition_point(|modal| modal.role < role);
        self.boxes[first..].iter().take_while(move |modal| modal.role == role)
    }
}
