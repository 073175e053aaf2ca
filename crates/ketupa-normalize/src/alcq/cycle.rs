//! Names the cycle that makes an unfolding infinite.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Role};

use super::unfold::{Cause, Pending, Symbol};
use super::{Atom, NormalForm, RestrictionId};

/// One step of a [`Cycle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// An atom of the individual, on which the next step depends.
    Atom(Atom),
    /// A move to a successor.
    Role(Role),
}

/// A chain of dependencies that leads, through at least one role, back to its start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    links: Vec<Link>,
    axioms: Vec<AxiomId>,
}

impl Cycle {
    /// The steps in their order. The last is a role, which leads to the first.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The axioms that the steps come from, in their order and each once.
    pub fn axioms(&self) -> &[AxiomId] {
        &self.axioms
    }
}

/// `ring` holds shapes of which each is a successor of the one before, and the first of the last.
///
/// Each restriction there goes back to a demand of the parent, and that to a restriction of the
/// parent. Following these upwards round the ring must meet one of them twice.
pub(super) fn trace(form: &NormalForm, ring: &[Pending]) -> Cycle {
    let restrictions = |at: usize| {
        let Pending { groups, next, .. } = &ring[at];
        let (group, filler) = (&groups[next.0], groups[next.0].fillers[next.1].0);
        let reaches = move |id: &RestrictionId| {
            group.is_shared || !form[*id].is_at_least || form[*id].filler == filler
        };
        group.restrictions().map(|(id, _)| id).filter(reaches)
    };
    let (mut links, mut axioms, mut visited) = (Vec::new(), Vec::new(), HashMap::new());
    let mut at = ring.len() - 1;
    let mut restriction: RestrictionId = restrictions(at).next().expect("a group is not empty");
    let (first_link, first_axiom) = loop {
        if let Some(start) = visited.insert((at, restriction), (links.len(), axioms.len())) {
            break start;
        }
        links.push(Link::Role(form[restriction].role));
        let fired = &ring[at].fired;
        let holds_it =
            |entry: &(usize, _)| form.clauses()[entry.0].restrictions.contains(&restriction);
        let mut position = fired.clauses.iter().position(holds_it).expect("it has a clause");
        let demand = loop {
            let (clause, symbol) = fired.clauses[position];
            let symbol = symbol.expect("only at the root does a clause apply without a cause");
            axioms.extend(form.clauses()[clause].axiom);
            if let Symbol::Atom(atom) = symbol {
                links.push(Link::Atom(form.atom(atom)));
            }
            match fired.causes[&symbol] {
                Cause::Clause(earlier) => position = earlier,
                Cause::Demand(demand) => break demand,
            }
        };
        at = at.checked_sub(1).unwrap_or(ring.len() - 1);
        restriction =
            restrictions(at).find(|id| form[*id].demand() == demand).expect("it was asked");
    };
    let mut listed = HashSet::new();
    Cycle {
        links: links.drain(first_link..).rev().collect(),
        axioms: axioms.drain(first_axiom..).rev().filter(|axiom| listed.insert(*axiom)).collect(),
    }
}
