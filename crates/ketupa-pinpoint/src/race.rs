//! Resolution and the decision diagram in turns, until one has every justification.
//!
//! Resolution gives the smallest ones at once, and suits a large cone with few. The diagram gives
//! none before it is complete, and suits a small cone with millions. Turns are counted in work, not
//! in time, so the order of the results is the same in every run.

use hashbrown::HashSet;
use ketupa_dag::{Budget, Stop};

use crate::diagram::{Diagram, MAX_AXIOMS};
use crate::graph::Graph;
use crate::listing::Listing;
use crate::resolution::{Progress, Resolution};
use crate::theory::Member;

/// Most searches end within so many resolvents, and are spared the diagram.
const HEAD_START: u64 = 4096;

/// The resolvents of one turn.
const TURN: u64 = 256;

/// The diagram's work, given that of resolution. At first the two take about equal time. The
/// longer resolution runs, the less likely it is to finish.
fn share(resolvents: u64) -> u64 {
    8 * resolvents.saturating_sub(HEAD_START) + 120 * resolvents.saturating_sub(1 << 17)
}

enum Stage {
    /// The diagram has not started.
    Early(Resolution),
    Both(Resolution, Box<Diagram>),
    /// The diagram is too large.
    Alone(Resolution),
    Listing(Listing),
    Ended,
}

pub(crate) struct Race {
    stage: Stage,
    /// The largest justifications that resolution has given, and their size.
    given: HashSet<Vec<Member>>,
    size: usize,
    listed: u64,
}

impl Race {
    pub(crate) fn new(graph: Graph) -> Self {
        let start = if graph.axioms.len() <= MAX_AXIOMS { Stage::Early } else { Stage::Alone };
        Self { stage: start(Resolution::new(graph)), given: HashSet::new(), size: 0, listed: 0 }
    }

    pub(crate) fn next(&mut self, budget: &Budget) -> Result<Option<Vec<Member>>, Stop> {
        loop {
            let resolution = match &mut self.stage {
                Stage::Early(resolution) | Stage::Both(resolution, _) => resolution,
                Stage::Alone(resolution) => return resolution.next(budget),
                Stage::Listing(listing) => {
                    self.listed += 1;
                    if self.listed.is_multiple_of(256) {
                        budget.check()?;
                    }
                    let Some(mut set) = listing.next().map(<[Member]>::to_vec) else {
                        return Ok(None);
                    };
                    if set.len() == self.size {
                        set.sort_unstable();
                        if self.given.contains(&set) {
                            continue;
                        }
                    }
                    return Ok(Some(set));
                }
                Stage::Ended => return Ok(None),
            };
            let end_of_turn = (resolution.taken() + 1).next_multiple_of(TURN);
            match resolution.search(end_of_turn, budget)? {
                Progress::Found(set) => {
                    if std::mem::replace(&mut self.size, set.len()) != set.len() {
                        self.given.clear();
                    }
                    self.given.insert(set.clone());
                    return Ok(Some(set));
                }
                Progress::Exhausted => return Ok(None),
                Progress::Paused => self.stage = self.diagram_turn(budget)?,
            }
        }
    }

    fn diagram_turn(&mut self, budget: &Budget) -> Result<Stage, Stop> {
        Ok(match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Early(resolution) if resolution.taken() > HEAD_START && self.size > 0 => {
                let diagram = Diagram::new(resolution.graph(), budget)?;
                Stage::Both(resolution, Box::new(diagram))
            }
            Stage::Both(resolution, mut diagram) => {
                while diagram.work() < share(resolution.taken()) {
                    match diagram.advance(resolution.graph()) {
                        Err(Stop::Size) => return Ok(Stage::Alone(resolution)),
                        outcome => outcome?,
                    }
                    if diagram.is_complete() {
                        return Ok(Stage::Listing(diagram.list(self.size)));
                    }
                }
                Stage::Both(resolution, diagram)
            }
            other => other,
        })
    }
}
