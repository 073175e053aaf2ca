//! Makes sure that each member of a closure has a real path.
//!
//! The rule for a closure is content with paths that support each other in a circle.

use hashbrown::HashSet;

use super::Round;
use super::ground::{Node, Row};
use crate::lower::Closure;

impl Round<'_, '_> {
    /// Adds a lemma for each source that claims a target which its edges do not lead to.
    pub(super) fn demand_paths(&mut self, closure: &Closure, weight: u32) {
        let (edges, paths) =
            (self.candidate.table(closure.edge), self.candidate.table(closure.path));
        let (fixed, start) =
            (closure.parameters.len(), closure.parameters.len() + closure.vertex.len());
        for claims in paths.rows.chunk_by(|a, b| a.0[..start] == b.0[..start]) {
            let (at, source) = claims[0].0[..start].split_at(fixed);
            let (mut visited, mut reached) = (vec![source], HashSet::new());
            let mut next = 0;
            while let Some(&vertex) = visited.get(next) {
                let targets =
                    edges.starting_with(&[at, vertex].concat()).iter().map(|e| &e.0[start..]);
                visited
                    .extend(targets.filter(|&target| reached.insert(target) && target != source));
                next += 1;
            }
            if let Some(claim) = claims.iter().find(|claim| !reached.contains(&claim.0[start..])) {
                self.leave(closure, &claim.0, &visited, weight);
            }
        }
    }

    /// A path from inside a set of vertices has an edge from there to its target, or an edge out of
    /// the set and a path on from that.
    fn leave(&mut self, closure: &Closure, claim: &Row, inside: &[&[Node]], weight: u32) {
        let at = &claim[..closure.parameters.len()];
        let target = &claim[claim.len() - closure.vertex.len()..];
        let mut lemma = vec![!self.true_atom(closure.path, claim.clone())];
        let ground = &mut *self.ground;
        let exit: Row = closure.vertex.iter().map(|&sort| ground.fresh(sort, weight)).collect();
        let leaves = ground.new_lit();
        let goes_on = ground.holds(closure.path, [at, &exit, target].concat().into());
        ground.add([!leaves, goes_on]);
        let mut edges_out = vec![!leaves];
        for &vertex in inside {
            lemma.push(ground.holds(closure.edge, [at, vertex, target].concat().into()));
            edges_out.push(ground.holds(closure.edge, [at, vertex, &exit].concat().into()));
            let differs: Vec<_> =
                exit.iter().zip(vertex).map(|(&a, &b)| !ground.equal(a, b)).collect();
            ground.add(differs.into_iter().chain([!leaves]));
        }
        ground.add(edges_out);
        ground.add(lemma.into_iter().chain([leaves]));
    }
}
