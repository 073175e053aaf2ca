//! Families of sets that answer "is one of you a subset of this?".

use crate::graph::Item;

const NONE: u32 = 0;
/// In place of a child: a set ends here, so no longer one matters.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    item: Item,
    child: u32,
    sibling: u32,
}

/// A trie of sorted sets for each family. A search enters only the branches whose items the query has.
pub(crate) struct Subsets {
    /// A placeholder for `NONE`, the root of each family, then the other nodes.
    nodes: Vec<Node>,
    in_query: Vec<bool>,
    stack: Vec<u32>,
}

impl Subsets {
    pub(crate) fn new(families: usize, items: usize) -> Self {
        let root = Node { item: 0, child: NONE, sibling: NONE };
        Self { nodes: vec![root; families + 1], in_query: vec![false; items], stack: Vec::new() }
    }

    pub(crate) fn insert(&mut self, family: Item, set: &[Item]) {
        let mut parent = family as usize + 1;
        for &item in set {
            let first = self.nodes[parent].child;
            if first == END {
                return;
            }
            let mut node = first;
            while node != NONE && self.nodes[node as usize].item != item {
                node = self.nodes[node as usize].sibling;
            }
            if node == NONE {
                node = self.nodes.len() as u32;
                self.nodes.push(Node { item, child: NONE, sibling: first });
                self.nodes[parent].child = node;
            }
            parent = node as usize;
        }
        self.nodes[parent].child = END;
    }

    pub(crate) fn has_subset_of(&mut self, family: Item, set: &[Item]) -> bool {
        set.iter().for_each(|&item| self.in_query[item as usize] = true);
        self.stack.clear();
        self.stack.push(self.nodes[family as usize + 1].child);
        let mut found = false;
        while let Some(mut node) = self.stack.pop() {
            if node == END {
                found = true;
                break;
            }
            while node != NONE {
                let Node { item, child, sibling } = self.nodes[node as usize];
                if self.in_query[item as usize] {
                    self.stack.push(child);
                }
                node = sibling;
            }
        }
        set.iter().for_each(|&item| self.in_query[item as usize] = false);
        found
    }
}
