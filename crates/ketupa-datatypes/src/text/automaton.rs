//! Deterministic automata over ranges of symbols.

use std::collections::HashMap;
use std::hash::Hash;

use super::Operation;
use crate::Error;

pub(super) const MAX_STATES: usize = 1 << 16;
const MAX_EDGES: usize = 1 << 22;

pub(super) fn too_large() -> Error {
    Error::Undecided("the patterns of a data range need too large an automaton".into())
}

/// Reads any symbol from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<T = usize> {
    pub(super) first: u32,
    pub(super) last: u32,
    pub(super) target: T,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub(super) is_final: bool,
    /// Sorted and disjoint.
    pub(super) edges: Vec<Edge>,
}

impl State {
    fn next(&self, symbol: u32) -> Option<usize> {
        let edge = self.edges.get(self.edges.partition_point(|edge| edge.last < symbol))?;
        (edge.first <= symbol).then_some(edge.target)
    }
}

/// State 0 is the start, and every state can be reached from it.
#[derive(Clone, Debug)]
pub(super) struct Automaton {
    pub(super) states: Vec<State>,
}

/// Cuts the symbols into the ranges on which none of these edges starts or ends.
pub(super) fn common_ranges<'a>(edges: impl Iterator<Item = &'a Edge>) -> Vec<(u32, u32)> {
    let mut starts: Vec<u32> = edges.flat_map(|edge| [edge.first, edge.last + 1]).collect();
    starts.sort_unstable();
    starts.dedup();
    starts.windows(2).map(|pair| (pair[0], pair[1] - 1)).collect()
}

impl Automaton {
    /// The automaton whose states are the keys that `expand` reaches from `start`.
    pub(super) fn explore<K: Clone + Eq + Hash>(
        start: K,
        mut expand: impl FnMut(&K) -> Result<(bool, Vec<Edge<K>>), Error>,
    ) -> Result<Self, Error> {
        let (mut keys, mut ids) = (vec![start.clone()], HashMap::from([(start, 0)]));
        let (mut states, mut edge_count) = (Vec::new(), 0);
        while let Some(key) = keys.get(states.len()) {
            let (is_final, moves) = expand(key)?;
            let mut edges: Vec<Edge> = Vec::new();
            for Edge { first, last, target } in moves {
                let target = *ids.entry(target).or_insert_with_key(|key| {
                    keys.push(key.clone());
                    keys.len() - 1
                });
                match edges.last_mut() {
                    Some(edge) if edge.target == target && edge.last + 1 == first => {
                        edge.last = last
                    }
                    _ => edges.push(Edge { first, last, target }),
                }
            }
            edge_count += edges.len();
            if keys.len() > MAX_STATES || edge_count > MAX_EDGES {
                return Err(too_large());
            }
            states.push(State { is_final, edges });
        }
        Ok(Self { states })
    }

    pub(super) fn accepts(&self, word: &[u32]) -> bool {
        let end = word.iter().try_fold(0, |state: usize, &symbol| self.states[state].next(symbol));
        end.is_some_and(|state| self.states[state].is_final)
    }

    /// Runs both automata at once. `None` is the state of one that has stopped.
    pub(super) fn product(&self, other: &Self, operation: Operation) -> Result<Self, Error> {
        Self::explore([Some(0), Some(0)], |&[one, two]: &[Option<usize>; 2]| {
            let pair = [one.map(|at| &self.states[at]), two.map(|at| &other.states[at])];
            let [one, two] = pair.map(|state| state.is_some_and(|state| state.is_final));
            let ranges = common_ranges(pair.iter().flatten().flat_map(|state| &state.edges));
            let edge =
                |(first, last)| Edge { first, last, target: pair.map(|state| state?.next(first)) };
            let edges = ranges.into_iter().map(edge).filter(|edge| edge.target != [None, None]);
            Ok((operation(one, two), edges.collect()))
        })
    }

    /// Keeps only the states that lead to a final one, and gives `None` if the start does not.
    pub(super) fn trimmed(mut self) -> Option<Self> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (at, state) in self.states.iter().enumerate() {
            state.edges.iter().for_each(|edge| sources[edge.target].push(at));
        }
        let mut is_live = vec![false; self.states.len()];
        let mut stack: Vec<usize> =
            (0..is_live.len()).filter(|&at| self.states[at].is_final).collect();
        while let Some(state) = stack.pop() {
            is_live[state] = true;
            stack.append(&mut sources[state]);
        }
        let (mut new_ids, mut kept) = (Vec::new(), 0);
        for &is_live in &is_live {
            new_ids.push(kept);
            kept += usize::from(is_live);
        }
        let mut liveness = is_live.iter();
        self.states.retain(|_| liveness.next() == Some(&true));
        for state in &mut self.states {
            state.edges.retain(|edge| is_live[edge.target]);
            state.edges.iter_mut().for_each(|edge| edge.target = new_ids[edge.target]);
        }
        is_live[0].then_some(self)
    }
}
