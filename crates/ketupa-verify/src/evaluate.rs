//! The truth of a class at a world, found on demand, remembered, and without recursion.

use hashbrown::HashMap;
use ketupa_dag::{Bound, Budget, Concept, ConceptId, Dag, Model, Role, WorldId};

use crate::Rejection;
use crate::edges::{Edges, Link};
use crate::roles::{Roles, require_forward};

/// A class, or its complement if the flag is false.
type Signed = (ConceptId, bool);

/// A question about a world.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Holds(ConceptId),
    /// Some path of one or more edges of the role ends in the class.
    Reaches(Role, Signed),
}

#[derive(Clone, Copy)]
enum Status {
    Known(bool),
    /// A `Reaches` goal that waits at this position of [`Evaluator::waiting`].
    Waiting(u32),
}

/// A goal in progress. It counts the parts that hold, one part a step.
struct Frame {
    goal: Goal,
    world: WorldId,
    step: usize,
    count: u128,
    /// For `Reaches`, the earliest waiting goal that its search has led back to.
    low: u32,
}

enum Step {
    /// Adds the weight to the count if the goal has this value at this world.
    Count(Goal, WorldId, bool, u64),
    Skip,
    Done(bool),
}

pub(crate) struct Evaluator<'a> {
    dag: &'a Dag,
    model: &'a Model,
    edges: &'a Edges<'a>,
    roles: &'a Roles,
    budget: &'a Budget,
    statuses: HashMap<(Goal, WorldId), Status>,
    /// The stack of Tarjan's algorithm: worlds whose search for a path is not settled.
    waiting: Vec<WorldId>,
    steps: u32,
}

/// The successors of a world, with their numbers, leaving out what transitivity adds.
pub(crate) fn successors(
    edges: &Edges,
    roles: &Roles,
    role: Role,
    world: WorldId,
) -> impl Iterator<Item = (WorldId, u64)> {
    let stated = edges.along(role, world).iter();
    let own = roles.is_reflexive(role).then_some((world, 1));
    stated.map(|(_, edge)| (edge.target(), edge.count())).chain(own)
}

fn follow((_, edge): Link, goal: Goal, value: bool) -> Step {
    Step::Count(goal, edge.target(), value, edge.count())
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        dag: &'a Dag,
        model: &'a Model,
        edges: &'a Edges<'a>,
        roles: &'a Roles,
        budget: &'a Budget,
    ) -> Self {
        Self {
            dag,
            model,
            edges,
            roles,
            budget,
            statuses: HashMap::new(),
            waiting: Vec::new(),
            steps: 0,
        }
    }

    pub(crate) fn holds(&mut self, class: ConceptId, world: WorldId) -> Result<bool, Rejection> {
        let goal = Goal::Holds(class);
        if let Some(Status::Known(value)) = self.status(goal, world) {
            return Ok(value);
        }
        let (mut frame, mut callers) = (self.open(goal, world), Vec::new());
        loop {
            self.steps = self.steps.wrapping_add(1);
            if self.steps.is_multiple_of(4096) {
                self.budget.check()?;
            }
            match self.next_step(&frame)? {
                Step::Skip => frame.step += 1,
                Step::Count(goal, world, wanted, weight) => match self.status(goal, world) {
                    None => callers.push(std::mem::replace(&mut frame, self.open(goal, world))),
                    Some(status) => {
                        match status {
                            Status::Known(value) if value == wanted => {
                                frame.count += u128::from(weight);
                            }
                            Status::Known(_) => {}
                            Status::Waiting(position) => frame.low = frame.low.min(position),
                        }
                        frame.step += 1;
                    }
                },
                Step::Done(value) => {
                    self.close(&frame, value);
                    let Some(caller) = callers.pop() else { return Ok(value) };
                    let low = if caller.goal == frame.goal { frame.low } else { u32::MAX };
                    frame = Frame { low: caller.low.min(low), ..caller };
                }
            }
        }
    }

    fn status(&self, goal: Goal, world: WorldId) -> Option<Status> {
        if let Goal::Holds(class) = goal {
            match &self.dag[class] {
                Concept::Top => return Some(Status::Known(true)),
                Concept::Bottom => return Some(Status::Known(false)),
                Concept::Class(name) => {
                    return Some(Status::Known(
                        self.model.classes(world).binary_search(name).is_ok(),
                    ));
                }
                _ => {}
            }
        }
        self.statuses.get(&(goal, world)).copied()
    }

    fn open(&mut self, goal: Goal, world: WorldId) -> Frame {
        let low = self.waiting.len() as u32;
        if let Goal::Reaches(..) = goal {
            self.statuses.insert((goal, world), Status::Waiting(low));
            self.waiting.push(world);
        }
        Frame { goal, world, step: 0, count: 0, low }
    }

    /// A world that waits above this one has a path back to a search in progress. So it succeeds
    /// when that does, and fails when its whole component has. Each world is searched once.
    fn close(&mut self, frame: &Frame, value: bool) {
        let before = match frame.goal {
            Goal::Holds(_) => self.statuses.insert((frame.goal, frame.world), Status::Known(value)),
            Goal::Reaches(..) => self.status(frame.goal, frame.world),
        };
        if let Some(Status::Waiting(position)) = before
            && (value || frame.low == position)
        {
            for world in self.waiting.drain(position as usize..) {
                self.statuses.insert((frame.goal, world), Status::Known(value));
            }
        }
    }

    fn next_step(&self, frame: &Frame) -> Result<Step, Rejection> {
        let class = match frame.goal {
            Goal::Holds(class) => class,
            Goal::Reaches(role, filler) => return Ok(self.search(frame, role, filler)),
        };
        // Looks for an operand with this value, and answers `found` if there is one.
        let any = |operands: &[ConceptId], value, found: bool| match operands.get(frame.step) {
            _ if frame.count > 0 => Step::Done(found),
            Some(&operand) => Step::Count(Goal::Holds(operand), frame.world, value, 1),
            None => Step::Done(!found),
        };
        match self.dag[class] {
            Concept::Not(operand) => Ok(any(&[operand], false, true)),
            Concept::And(ref operands) => Ok(any(operands, false, false)),
            Concept::Or(ref operands) => Ok(any(operands, true, true)),
            Concept::Some(role, filler) => self.count(frame, Bound::Min, 1, role, (filler, true)),
            Concept::All(role, filler) => self.count(frame, Bound::Max, 0, role, (filler, false)),
            Concept::Cardinality(bound, number, role, filler) => {
                self.count(frame, bound, number, role, (filler, true))
            }
            Concept::OneOf(_) => Err(Rejection::Unsupported("ObjectOneOf")),
            Concept::HasValue(..) => Err(Rejection::Unsupported("ObjectHasValue")),
            Concept::HasSelf(_) => Err(Rejection::Unsupported("ObjectHasSelf")),
            _ => Err(Rejection::Unsupported("a data restriction")),
        }
    }

    /// Counts fillers: at the ends of edges, then the world itself, then along transitive roles.
    fn count(
        &self,
        frame: &Frame,
        bound: Bound,
        number: u64,
        role: Role,
        filler: Signed,
    ) -> Result<Step, Rejection> {
        let number = u128::from(number);
        let decisive = if bound == Bound::Min { number } else { number + 1 };
        if frame.step == 0 {
            require_forward(role)?;
            if decisive > 1 {
                self.require_simple(role)?;
            }
        }
        if frame.count >= decisive {
            return Ok(Step::Done(bound == Bound::Min));
        }
        let (edges, holds) = (self.edges.along(role, frame.world), Goal::Holds(filler.0));
        Ok(match frame.step.checked_sub(edges.len()) {
            None => follow(edges[frame.step], holds, filler.1),
            Some(0) if self.roles.is_reflexive(role) => {
                Step::Count(holds, frame.world, filler.1, 1)
            }
            Some(0) => Step::Skip,
            Some(later) => match self.roles.transitive_below(role).get(later - 1) {
                Some(&below) => Step::Count(Goal::Reaches(below, filler), frame.world, true, 1),
                None => Step::Done(bound == Bound::Max || frame.count == number),
            },
        })
    }

    /// Tries every successor before it goes deeper, since that is where engines put witnesses.
    fn search(&self, frame: &Frame, role: Role, (class, value): Signed) -> Step {
        let edges = self.edges.along(role, frame.world);
        if frame.count > 0 {
            Step::Done(true)
        } else if let Some(&link) = edges.get(frame.step) {
            follow(link, Goal::Holds(class), value)
        } else if let Some(&link) = edges.get(frame.step - edges.len()) {
            follow(link, frame.goal, true)
        } else {
            Step::Done(false)
        }
    }

    /// Fails for a role that OWL 2 DL does not allow to be counted.
    pub(crate) fn require_simple(&self, role: Role) -> Result<(), Rejection> {
        match self.roles.transitive_below(role) {
            [] => Ok(()),
            _ => Err(Rejection::Unsupported("a cardinality on a role with a transitive sub-role")),
        }
    }
}
