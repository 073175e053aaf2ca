//! From a regular expression to a deterministic automaton, by Thompson's and the subset construction.

use std::collections::BTreeSet;

use super::automaton::{Automaton, Edge, MAX_STATES, common_ranges, too_large};
use super::pattern::Regex;
use crate::Error;

/// Bounds the nodes visited and the edges made, and so both time and memory.
const MAX_WORK: usize = 1 << 23;

#[derive(Default)]
struct Node {
    edges: Vec<Edge>,
    /// The nodes reached without reading a symbol.
    skips: Vec<usize>,
}

/// A nondeterministic automaton, built backwards from node 0, which accepts.
struct Graph {
    nodes: Vec<Node>,
    work: usize,
}

pub(super) fn automaton(regex: &Regex) -> Result<Automaton, Error> {
    let mut graph = Graph { nodes: vec![Node::default()], work: 0 };
    let start = graph.add(regex, 0)?;
    let start = graph.closure(vec![start])?;
    Automaton::explore(start, |nodes: &Vec<usize>| {
        let edges: Vec<Edge> =
            nodes.iter().flat_map(|&node| graph.nodes[node].edges.clone()).collect();
        let ranges = common_ranges(edges.iter());
        let mut targets = vec![Vec::new(); ranges.len()];
        for edge in edges {
            let from = ranges.partition_point(|range| range.0 < edge.first);
            let to = ranges.partition_point(|range| range.0 <= edge.last);
            graph.spend(to - from)?;
            targets[from..to].iter_mut().for_each(|targets| targets.push(edge.target));
        }
        let mut moves = Vec::new();
        for ((first, last), targets) in
            ranges.into_iter().zip(targets).filter(|it| !it.1.is_empty())
        {
            moves.push(Edge { first, last, target: graph.closure(targets)? });
        }
        Ok((nodes.first() == Some(&0), moves))
    })
}

impl Graph {
    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.work += work;
        if self.work > MAX_WORK || self.nodes.len() > 4 * MAX_STATES {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    fn push(&mut self, edges: Vec<Edge>, skips: Vec<usize>) -> usize {
        self.nodes.push(Node { edges, skips });
        self.nodes.len() - 1
    }

    /// A node from which reading `regex` leads to `next`. The parser bounds the depth of this.
    fn add(&mut self, regex: &Regex, next: usize) -> Result<usize, Error> {
        self.spend(1)?;
        Ok(match regex {
            Regex::Class(ranges) => {
                self.spend(ranges.len())?;
                let edges = ranges.iter().map(|&(first, last)| Edge { first, last, target: next });
                self.push(edges.collect(), Vec::new())
            }
            Regex::Sequence(all) => {
                all.iter().try_rfold(next, |next, regex| self.add(regex, next))?
            }
            Regex::Choice(all) => {
                let starts =
                    all.iter().map(|regex| self.add(regex, next)).collect::<Result<_, _>>()?;
                self.push(Vec::new(), starts)
            }
            Regex::Repeat(body, least, most) => {
                let mut start = self.push(Vec::new(), vec![next]);
                if most.is_none() {
                    let again = self.add(body, start)?;
                    self.nodes[start].skips.push(again);
                }
                for _ in *least..most.unwrap_or(0) {
                    let once = self.add(body, start)?;
                    start = self.push(Vec::new(), vec![once, next]);
                }
                (0..*least).try_fold(start, |start, _| self.add(body, start))?
            }
        })
    }

    /// The nodes that read or accept, of those reached by skips, in order.
    fn closure(&mut self, mut stack: Vec<usize>) -> Result<Vec<usize>, Error> {
        let mut seen = BTreeSet::new();
        while let Some(node) = stack.pop() {
            self.spend(1)?;
            if seen.insert(node) {
                stack.extend(&self.nodes[node].skips);
            }
        }
        Ok(seen.into_iter().filter(|&node| self.nodes[node].skips.is_empty()).collect())
    }
}
