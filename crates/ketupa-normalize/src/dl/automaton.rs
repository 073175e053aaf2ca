//! For each role, an automaton that accepts the paths that imply it.

use std::rc::Rc;

use hashbrown::HashMap;

use super::roles::{Recursion, RoleBox, reachable};
use super::{RoleId, Roles};

/// Nested chains can double an automaton at each level. No real hierarchy comes near this.
const MAX_STATES: usize = 100_000;

/// An edge takes every transition whose role includes the edge's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) accepts: bool,
    pub(super) transitions: Vec<(RoleId, usize)>,
}

/// State 0 is the start.
pub(super) type Automaton = Rc<[State]>;

/// The automata of a regular role hierarchy, built on demand.
pub(super) struct Automata {
    dependencies: Vec<Vec<RoleId>>,
    built: HashMap<RoleId, Automaton>,
}

impl Automata {
    pub(super) fn new(rbox: &RoleBox) -> Self {
        Self { dependencies: rbox.dependencies(), built: HashMap::new() }
    }

    /// The automaton of a role, unless it is too large.
    pub(super) fn get(&mut self, rbox: &RoleBox, role: RoleId) -> Option<Automaton> {
        let role = rbox.roles.representative(role);
        let mut stack = vec![role];
        while let Some(&next) = stack.last() {
            let needed = &self.dependencies[next.index()];
            if self.built.contains_key(&next) {
                stack.pop();
            } else if let Some(&missing) = needed.iter().find(|r| !self.built.contains_key(*r)) {
                stack.push(missing);
            } else {
                let automaton = self.build(rbox, next)?;
                self.built.insert(next, automaton);
            }
        }
        self.built.get(&role).cloned()
    }

    fn build(&self, rbox: &RoleBox, role: RoleId) -> Option<Automaton> {
        let roles = &rbox.roles;
        let mut draft = Draft::default();
        let (start, end) = (draft.state(), draft.state());
        draft.states[start].transitions.push((role, end));
        draft.states[end].accepts = true;
        for sub in self.dependencies[role.index()].iter().filter(|&&sub| roles.is_below(sub, role))
        {
            draft.embed(start, &self.built[sub], end)?;
        }
        for chain in rbox.chains.iter().filter(|chain| roles.representative(chain.sup) == role) {
            let (recursion, parts) = rbox.shape(chain);
            let (mut from, to) = match recursion {
                Recursion::None => (start, end),
                Recursion::First => (end, end),
                Recursion::Last => (start, start),
                Recursion::Both => (end, start),
            };
            for &part in parts {
                let (part, next) = (roles.representative(part), draft.state());
                match self.built.get(&part) {
                    Some(automaton) => draft.embed(from, automaton, next)?,
                    None => draft.states[from].transitions.push((part, next)),
                }
                from = next;
            }
            draft.silent[from].push(to);
        }
        let plain = draft.without_silent_moves();
        let mut states = merge_equivalent(determinize(&plain, roles).unwrap_or(plain));
        for state in &mut states {
            let all = state.transitions.clone();
            state.transitions.retain(|&(role, to)| {
                !all.iter()
                    .any(|&(sup, same)| same == to && sup != role && roles.is_below(role, sup))
            });
        }
        Some(states.into())
    }
}

/// An automaton that may also move without reading an edge.
#[derive(Default)]
struct Draft {
    states: Vec<State>,
    silent: Vec<Vec<usize>>,
}

impl Draft {
    fn state(&mut self) -> usize {
        self.states.push(State::default());
        self.silent.push(Vec::new());
        self.states.len() - 1
    }

    fn embed(&mut self, from: usize, automaton: &[State], to: usize) -> Option<()> {
        let offset = self.states.len();
        self.silent[from].push(offset);
        for state in automaton {
            let transitions =
                state.transitions.iter().map(|&(r, next)| (r, offset + next)).collect();
            self.states.push(State { accepts: false, transitions });
            self.silent.push(if state.accepts { vec![to] } else { Vec::new() });
        }
        (self.states.len() <= MAX_STATES).then_some(())
    }

    fn without_silent_moves(&self) -> Vec<State> {
        let closed = |state| {
            let reached = reachable(state, |from| &self.silent[from]);
            union(reached.iter().map(|&at| &self.states[at]))
        };
        (0..self.states.len()).map(closed).collect()
    }
}

fn union<'a>(states: impl Iterator<Item = &'a State>) -> State {
    let mut all = State::default();
    for state in states {
        all.accepts |= state.accepts;
        all.transitions.extend(&state.transitions);
    }
    all.transitions.sort_unstable();
    all.transitions.dedup();
    all
}

/// The subset construction, unless it makes the automaton much larger.
fn determinize(states: &[State], roles: &Roles) -> Option<Vec<State>> {
    let mut letters: Vec<RoleId> = union(states.iter()).transitions.iter().map(|t| t.0).collect();
    letters.dedup();
    let mut subsets = vec![vec![0]];
    let mut numbers: HashMap<_, _> = HashMap::from([(vec![0], 0)]);
    let mut result = Vec::new();
    while let Some(subset) = subsets.get(result.len()) {
        let merged = union(subset.iter().map(|&at| &states[at]));
        let mut transitions = Vec::new();
        for &letter in &letters {
            let taken = merged.transitions.iter().filter(|(role, _)| roles.is_below(letter, *role));
            let mut target: Vec<usize> = taken.map(|transition| transition.1).collect();
            target.sort_unstable();
            target.dedup();
            if !target.is_empty() {
                let number = numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                });
                transitions.push((letter, *number));
            }
        }
        result.push(State { accepts: merged.accepts, transitions });
        if subsets.len() > 16 * states.len() + 256 {
            return None;
        }
    }
    Some(result)
}

/// Merges bisimilar states, which makes a deterministic automaton minimal.
fn merge_equivalent(states: Vec<State>) -> Vec<State> {
    let (mut blocks, mut count) = (vec![0; states.len()], 0);
    loop {
        let mut numbers = HashMap::new();
        let mut merged = Vec::new();
        let refine = |(state, block): (&State, &usize)| {
            let transitions = state.transitions.iter().map(|&(r, to)| (r, blocks[to])).collect();
            let outline = union([&State { accepts: state.accepts, transitions }].into_iter());
            *numbers.entry((*block, outline)).or_insert_with_key(|key| {
                merged.push(key.1.clone());
                merged.len() - 1
            })
        };
        let refined: Vec<usize> = states.iter().zip(&blocks).map(refine).collect();
        // Blocks are numbered by their first state, so a round that splits none renumbers none.
        if merged.len() == count {
            return merged;
        }
        (blocks, count) = (refined, merged.len());
    }
}
