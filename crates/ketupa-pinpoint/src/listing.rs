//! Lists the sets of a decision diagram, smallest first.

use crate::families::{Family, Node};
use crate::theory::Member;

/// The node of the family with no set, and of that with only the empty set.
const NONE: u32 = 0;
const UNIT: u32 = 1;

#[derive(Clone, Copy)]
struct Branch {
    member: Member,
    without: u32,
    with: u32,
    /// The sizes of the sets from here on, each as a bit at its remainder by 64, and their bounds.
    sizes: u64,
    least: u16,
    most: u16,
}

impl Branch {
    /// This is exact while the sizes span at most 64, and never wrongly false.
    #[inline]
    fn may_have(&self, size: usize) -> bool {
        self.sizes >> (size % 64) & 1 == 1
            && (usize::from(self.least)..=usize::from(self.most)).contains(&size)
    }
}

/// Walks the diagram once for each size.
pub(crate) struct Listing {
    branches: Vec<Branch>,
    root: u32,
    size: usize,
    set: Vec<Member>,
    /// The ways not taken yet, each with the number of members before it.
    forks: Vec<(u32, usize)>,
}

impl Listing {
    /// Copies what the root leads to, and starts at the sets of a size.
    pub(crate) fn new(nodes: &[Node], root: Family, members: &[Member], size: usize) -> Self {
        let mut is_used = vec![false; nodes.len()];
        is_used[root.index()] = true;
        for (at, node) in nodes.iter().enumerate().skip(2).rev() {
            if is_used[at] {
                is_used[node.without.index()] = true;
                is_used[node.with.index()] = true;
            }
        }
        let none =
            Branch { member: 0, without: NONE, with: NONE, sizes: 0, least: u16::MAX, most: 0 };
        let mut branches = vec![none, Branch { sizes: 1, least: 0, ..none }];
        let mut copies = vec![NONE; nodes.len()];
        copies[Family::UNIT.index()] = UNIT;
        for (at, node) in nodes.iter().enumerate().skip(2).filter(|entry| is_used[entry.0]) {
            let (without, with) = (copies[node.without.index()], copies[node.with.index()]);
            let (same, more) = (branches[without as usize], branches[with as usize]);
            copies[at] = branches.len() as u32;
            branches.push(Branch {
                member: members[node.variable as usize],
                without,
                with,
                sizes: same.sizes | more.sizes.rotate_left(1),
                least: same.least.min(more.least + 1),
                most: same.most.max(more.most + 1),
            });
        }
        let root = copies[root.index()];
        Self { branches, root, size, set: Vec::new(), forks: vec![(root, 0)] }
    }

    /// The next set, in no order of its members.
    pub(crate) fn next(&mut self) -> Option<&[Member]> {
        while self.size <= usize::from(self.branches[self.root as usize].most) {
            while let Some((mut at, before)) = self.forks.pop() {
                self.set.truncate(before);
                while let Some(rest) = self.size.checked_sub(self.set.len())
                    && self.branches[at as usize].may_have(rest)
                {
                    if at == UNIT {
                        return Some(&self.set);
                    }
                    let branch = self.branches[at as usize];
                    if self.branches[branch.without as usize].may_have(rest) {
                        self.forks.push((branch.without, self.set.len()));
                    }
                    self.set.push(branch.member);
                    at = branch.with;
                }
            }
            self.size += 1;
            self.forks.push((self.root, 0));
        }
        None
    }
}
