//! The shapes of the individuals in a tree model.

mod shape;
mod trigger;

use std::ops::Index;

use hashbrown::HashMap;
use ketupa_dag::{Budget, Lit, Stop};
pub use shape::{Group, Shape, ShapeId};
pub(super) use trigger::{Cause, Fired, Symbol, Triggers};

use super::{Error, NormalForm, cycle};

/// A normal form, and the shapes of all individuals that a model of its queries may need.
#[derive(Clone, Debug)]
pub struct Unfolding {
    form: NormalForm,
    shapes: Vec<Shape>,
    pub(super) background: Vec<Symbol>,
}

/// A shape whose successors are being unfolded.
pub(super) struct Pending {
    pub(super) demands: Vec<Lit>,
    pub(super) fired: Fired,
    pub(super) groups: Vec<Group>,
    /// The group, and the filler in it, whose shape comes next.
    pub(super) next: (usize, usize),
}

enum Known {
    /// At this depth of the path from the root.
    Open(usize),
    Closed(ShapeId),
}

impl Unfolding {
    /// Unfolds from a root that may be in any of the queries. It stops when the shapes hold more
    /// than `max_clauses` clauses between them.
    pub fn new(form: NormalForm, max_clauses: usize, budget: &Budget) -> Result<Self, Error> {
        let _phase = tracing::info_span!("unfold").entered();
        let triggers = Triggers::new(&form);
        let open = |demands: Vec<Lit>, is_root| {
            let fired = triggers.fire(&demands, is_root);
            Pending { groups: Group::all(&form, &fired), demands, fired, next: (0, 0) }
        };
        let mut path = vec![open(proper(form.queries().iter().copied()), true)];
        let (mut shapes, mut known, mut size) = (Vec::new(), HashMap::new(), 0);
        while let Some(pending) = path.last_mut() {
            budget.check()?;
            let Some(group) = pending.groups.get_mut(pending.next.0) else {
                let mut done = path.pop().expect("the path is not empty");
                known.insert(
                    std::mem::take(&mut done.demands),
                    Known::Closed(ShapeId::new(shapes.len())),
                );
                shapes.push(Shape::new(&form, done));
                continue;
            };
            let at = pending.next.1;
            let demands = proper(group.common.iter().copied().chain([group.fillers[at].0]));
            match known.get(&demands) {
                Some(&Known::Open(depth)) => {
                    return Err(Error::Cyclic(cycle::trace(&form, &path[depth..])));
                }
                Some(&Known::Closed(shape)) => {
                    let end = if group.is_shared { group.fillers.len() } else { at + 1 };
                    group.fillers[at..end].iter_mut().for_each(|filler| filler.2 = shape);
                    let is_last = end == group.fillers.len();
                    pending.next =
                        if is_last { (pending.next.0 + 1, 0) } else { (pending.next.0, end) };
                }
                None => {
                    known.insert(demands.clone(), Known::Open(path.len()));
                    let child = open(demands, false);
                    size += 1 + child.demands.len() + child.fired.clauses.len();
                    if size > max_clauses {
                        return Err(Stop::Size.into());
                    }
                    path.push(child);
                }
            }
        }
        tracing::info!(shapes = shapes.len() as u64);
        let background = triggers.background();
        Ok(Self { form, shapes, background })
    }

    /// The normal form.
    pub fn form(&self) -> &NormalForm {
        &self.form
    }

    /// Every shape, in the order of their ids.
    #[doc(hidden)]
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The shape of the root, which is the last.
    #[doc(hidden)]
    pub fn root(&self) -> ShapeId {
        ShapeId::new(self.shapes.len() - 1)
    }
}

impl Index<ShapeId> for Unfolding {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }
}

fn proper(demands: impl Iterator<Item = Lit>) -> Vec<Lit> {
    let mut demands: Vec<_> = demands.filter(|lit| lit.var() != NormalForm::TOP.var()).collect();
    demands.sort_unstable();
    demands.dedup();
    demands
}
