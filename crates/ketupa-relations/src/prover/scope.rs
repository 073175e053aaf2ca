//! Confines a search to models of a given size.

use std::collections::BTreeMap;

use ketupa_dag::relation::SortId;

use super::ground::{Ground, Node};
use crate::logic::Meaning;

pub(super) struct Scope {
    /// For each sort that is confined, terms that between them name all of its elements. Of the
    /// integers, only witnesses are confined.
    elements: BTreeMap<SortId, Vec<Node>>,
    /// The number of terms that have been confined.
    done: usize,
    /// For each sort, the number of its constants that have been.
    constants: BTreeMap<SortId, usize>,
}

impl Scope {
    /// It is made before any other term, so that its terms lead their classes.
    pub(super) fn new(ground: &mut Ground, sorts: &[SortId], size: usize) -> Self {
        let mut elements = BTreeMap::new();
        let is_alone = sorts.len() == 1;
        for &sort in sorts {
            let own: Vec<Node> = (0..size).map(|_| ground.fresh(sort, 0)).collect();
            for later in (1..size).filter(|_| sort != SortId::INT) {
                // A sort may be smaller than another. Its spare terms come last and equal its first.
                let is_spare = ground.equal(own[0], own[later]);
                let next_is_spare = ground.equal(own[0], own[(later + 1) % size]);
                ground.add([!is_spare, if is_alone { !ground.truth } else { next_is_spare }]);
                for earlier in 1..later {
                    let repeats = ground.equal(own[earlier], own[later]);
                    ground.add([!repeats, is_spare]);
                }
            }
            elements.insert(sort, own);
        }
        Self { elements, done: ground.terms.len(), constants: BTreeMap::new() }
    }

    /// Makes each new term equal to one of the elements.
    pub(super) fn confine(&mut self, ground: &mut Ground) {
        for node in ground.nodes().skip(self.done) {
            let (sort, term) = (ground.term(node).sort, ground.term(node));
            let Some(mut choices) = self.elements.get(&sort).map(Vec::as_slice) else { continue };
            if sort == SortId::INT && ground.meaning(node) != Meaning::Witness {
                continue;
            }
            if sort != SortId::INT && term.function.is_some() && term.arguments.is_empty() {
                // Elements can be renamed, so the nth constant may as well be among the first n.
                let count = self.constants.entry(sort).or_default();
                *count += 1;
                choices = &choices[..choices.len().min(*count)];
            }
            let lemma: Vec<_> =
                choices.iter().map(|&element| ground.equal(element, node)).collect();
            ground.add(lemma);
        }
        self.done = ground.terms.len();
    }
}
