//! The textbook tableau for K(m), KT and S4, with no normal form, learning or cache.

use std::collections::BTreeSet;

use ketupa::modal::Logic;
use ketupa_dag::{Concept, ConceptId, Dag};

/// Formulas, each with the value that it has to take.
type Signed = BTreeSet<(ConceptId, bool)>;

pub struct Tableau<'d> {
    dag: &'d Dag,
    logic: Logic,
    /// What each world of the present branch started with.
    ancestors: Vec<Signed>,
    steps: u32,
}

impl<'d> Tableau<'d> {
    /// Whether a formula is satisfiable, or `None` if that takes too long to find out.
    pub fn decide(dag: &'d Dag, formula: ConceptId, logic: Logic) -> Option<bool> {
        Self { dag, logic, ancestors: Vec::new(), steps: 20_000 }
            .world(Signed::from([(formula, true)]))
    }

    fn world(&mut self, start: Signed) -> Option<bool> {
        if self.logic == Logic::S4 && self.ancestors.contains(&start) {
            return Some(true);
        }
        self.ancestors.push(start.clone());
        let is_satisfiable = self.saturate(start.into_iter().collect(), Signed::new());
        self.ancestors.pop();
        is_satisfiable
    }

    fn saturate(&mut self, mut todo: Vec<(ConceptId, bool)>, mut done: Signed) -> Option<bool> {
        self.steps = self.steps.checked_sub(1)?;
        while let Some((formula, value)) = todo.pop() {
            if done.contains(&(formula, !value)) {
                return Some(false);
            }
            if !done.insert((formula, value)) {
                continue;
            }
            match (&self.dag[formula], value) {
                (Concept::Top, false) | (Concept::Bottom, true) => return Some(false),
                (Concept::Not(operand), _) => todo.push((*operand, !value)),
                (Concept::And(all), true) | (Concept::Or(all), false) => {
                    todo.extend(all.iter().map(|&operand| (operand, value)));
                }
                (Concept::And(any), false) | (Concept::Or(any), true) => {
                    for &operand in any {
                        if self.saturate([&todo[..], &[(operand, value)]].concat(), done.clone())? {
                            return Some(true);
                        }
                    }
                    return Some(false);
                }
                (Concept::All(_, operand), true) | (Concept::Some(_, operand), false)
                    if self.logic != Logic::K =>
                {
                    todo.push((*operand, value));
                }
                _ => {}
            }
        }
        self.successors(&done)
    }

    fn successors(&mut self, world: &Signed) -> Option<bool> {
        for &(diamond, value) in world {
            let ((Concept::Some(role, operand), true) | (Concept::All(role, operand), false)) =
                (&self.dag[diamond], value)
            else {
                continue;
            };
            let mut start = Signed::from([(*operand, value)]);
            for &(other, value) in world {
                if let (Concept::All(own, operand), true) | (Concept::Some(own, operand), false) =
                    (&self.dag[other], value)
                    && own == role
                {
                    start.insert((if self.logic == Logic::S4 { other } else { *operand }, value));
                }
            }
            if !self.world(start)? {
                return Some(false);
            }
        }
        Some(true)
    }
}
