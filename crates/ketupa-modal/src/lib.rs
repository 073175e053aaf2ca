#![doc = include_str!("../README.md")]

mod bdd;
mod cache;
mod context;
mod frame;
mod index;
mod problem;
mod reuse;
mod search;
mod sparse;
mod worlds;

use ketupa_dag::{Budget, Model, Stop};
use ketupa_normalize::modal::{Formula, Logic};

use crate::cache::Goal;
use crate::problem::Problem;
use crate::search::Search;

/// Whether a formula is satisfiable.
pub fn solve(formula: &Formula, logic: Logic, budget: &Budget) -> Result<bool, Stop> {
    Search::new(&Problem::new(formula, logic), Goal::Answer, budget).run()
}

/// A model of a formula, if it has one. It can be exponentially larger than the formula, and so take
/// far longer than [`solve`].
pub fn find_model(formula: &Formula, logic: Logic, budget: &Budget) -> Result<Option<Model>, Stop> {
    let problem = Problem::new(formula, logic);
    let mut search = Search::new(&problem, Goal::Model, budget);
    if search.run()? { search.into_model().map(Some) } else { Ok(None) }
}
