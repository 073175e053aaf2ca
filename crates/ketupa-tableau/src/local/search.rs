//! Finds the label of one node.

use ketupa_dag::{Budget, Lit, Stop, Var};

use super::{Local, Symbol};
use crate::fact::{Fact, Who};
use crate::ground::Ground;
use crate::label::Label;
use crate::solver::Core;

impl Local<'_> {
    /// Finds a label for a key, with the choices of an `earlier` one where they still work.
    pub(crate) fn solve(
        &mut self,
        key: &[Lit],
        earlier: &[Var],
        ground: &mut Ground,
        budget: &Budget,
    ) -> Result<Result<Label, Core>, Stop> {
        if ground.take_mirrors_changed() {
            self.refresh(ground);
        }
        earlier.iter().for_each(|&choice| self.solver.prefer(choice, true));
        let outcome = self.search(key, earlier, budget);
        earlier.iter().for_each(|&choice| self.solver.prefer(choice, false));
        outcome
    }

    fn search(
        &mut self,
        key: &[Lit],
        earlier: &[Var],
        budget: &Budget,
    ) -> Result<Result<Label, Core>, Stop> {
        self.solver.backtrack(1);
        // A need that individuals serve gets one more of them in each round, so none is let go.
        let is_edge = |choice: &Var| {
            matches!(
                self.meaning(*choice),
                Some(Symbol::Both(..) | Symbol::Fact(Fact::Edge(_, Who::Individual(_))))
            )
        };
        let mut kept = earlier.iter().copied().filter(is_edge).collect::<Vec<_>>().into_iter();
        for step in 1_u64.. {
            if let Err(core) = self.solver.settle(&[&self.surroundings, key], None) {
                return Ok(Err(core));
            }
            if step % 256 == 0 {
                budget.check()?;
            }
            if kept.any(|choice| self.solver.try_choice(choice.positive())) || self.solver.decide()
            {
                continue;
            }
            let mut summary = std::mem::take(&mut self.summary);
            let label = summary.read(self, key);
            self.summary = summary;
            match label {
                Ok(label) => return Ok(Ok(label)),
                Err(missing) => missing.iter().for_each(|clause| self.add(clause)),
            }
        }
        Err(Stop::Timeout)
    }
}
