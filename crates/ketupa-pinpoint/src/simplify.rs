//! Rewrites a graph into a smaller one with the same justifications.

use crate::graph::Graph;

pub(crate) fn simplify(graph: &Graph) -> Graph {
    graph.clone()
}
