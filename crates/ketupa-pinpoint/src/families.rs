//! Families of sets as zero-suppressed decision diagrams, after Minato.
//!
//! No set of a family contains another. The operations recurse once for each variable, so callers
//! bound the number of variables.

use ketupa_dag::{Budget, Stop};

/// The most nodes, which with their tables take about 350 MiB.
const MAX_NODES: usize = 1 << 24;

/// A larger cache saves little work, and no longer fits the processor's.
const MAX_CACHE: usize = 1 << 18;

/// A family of sets of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Family(u32);

impl Family {
    /// No set at all.
    pub(crate) const NONE: Self = Self(0);
    /// The empty set alone.
    pub(crate) const UNIT: Self = Self(1);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The sets without the least variable, and what the sets with it have besides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) variable: u32,
    pub(crate) without: Family,
    pub(crate) with: Family,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    Uncovered,
    Product,
}

type Key = (Operation, Family, Family);

/// Every operation ends with [`Stop::Size`] when there is no room for another node.
pub(crate) struct Families {
    nodes: Vec<Node>,
    /// Finds a node by its contents, with linear probing.
    table: Vec<Family>,
    /// Recent results. A new one replaces whatever had its slot.
    cache: Vec<(Key, Family)>,
    budget: Budget,
    work: u64,
}

impl Families {
    pub(crate) fn new(budget: &Budget) -> Self {
        let end = Node { variable: u32::MAX, without: Family::NONE, with: Family::NONE };
        let mut this = Self {
            nodes: vec![end; 2],
            table: Vec::new(),
            cache: Vec::new(),
            budget: budget.clone(),
            work: 0,
        };
        this.resize(1 << 12);
        this
    }

    /// The number of recursive calls so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Every node, each after those that it leads to.
    pub(crate) fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The family whose one set has just this variable.
    pub(crate) fn single(&mut self, variable: u32) -> Result<Family, Stop> {
        self.node(Node { variable, without: Family::NONE, with: Family::UNIT })
    }

    /// The minimal sets of two families together.
    pub(crate) fn either(&mut self, first: Family, second: Family) -> Result<Family, Stop> {
        let second = self.uncovered(second, first)?;
        self.extended(first, second)
    }

    /// The same, where no new set contains an old one.
    pub(crate) fn extended(&mut self, old: Family, new: Family) -> Result<Family, Stop> {
        let old = self.uncovered(old, new)?;
        self.union(old, new)
    }

    /// The minimal unions of a set from each family.
    ///
    /// A set that contains one of the other family is such a union already. Most are, when one
    /// premise of a step nearly implies another, so only the rest are multiplied.
    pub(crate) fn both(&mut self, first: Family, second: Family) -> Result<Family, Stop> {
        if first.min(second) <= Family::UNIT {
            return self.product(first, second);
        }
        let first_rest = self.uncovered(first, second)?;
        if first_rest == Family::NONE {
            return Ok(first);
        }
        let second_rest = self.uncovered(second, first)?;
        let parts = [self.uncovered(first, first_rest)?, self.uncovered(second, second_rest)?];
        let (whole, product) =
            (self.union(parts[0], parts[1])?, self.product(first_rest, second_rest)?);
        self.either(whole, product)
    }

    /// The sets of a family that contain no set of another.
    pub(crate) fn uncovered(&mut self, sets: Family, mut by: Family) -> Result<Family, Stop> {
        if sets == Family::NONE {
            return Ok(sets);
        }
        let Node { variable, without, with } = self.nodes[sets.index()];
        while self.nodes[by.index()].variable < variable {
            by = self.nodes[by.index()].without;
        }
        if by == Family::NONE {
            return Ok(sets);
        }
        if by == Family::UNIT || by == sets {
            return Ok(Family::NONE);
        }
        self.cached((Operation::Uncovered, sets, by), |this| {
            let by = this.split(by, variable);
            let rest = this.uncovered(with, by.with)?;
            let node = Node {
                variable,
                with: this.uncovered(rest, by.without)?,
                without: this.uncovered(without, by.without)?,
            };
            if (node.without, node.with) == (without, with) { Ok(sets) } else { this.node(node) }
        })
    }

    fn union(&mut self, first: Family, second: Family) -> Result<Family, Stop> {
        let (first, second) = (first.min(second), first.max(second));
        if first == Family::NONE || first == second {
            return Ok(second);
        }
        self.cached((Operation::Union, first, second), |this| {
            let [first, second] = this.align(first, second);
            let without = this.union(first.without, second.without)?;
            let with = this.union(first.with, second.with)?;
            this.node(Node { without, with, ..first })
        })
    }

    fn product(&mut self, first: Family, second: Family) -> Result<Family, Stop> {
        let (first, second) = (first.min(second), first.max(second));
        if first == Family::NONE {
            return Ok(first);
        }
        if first == Family::UNIT || first == second {
            return Ok(second);
        }
        self.cached((Operation::Product, first, second), |this| {
            let [first, second] = this.align(first, second);
            let without = this.product(first.without, second.without)?;
            let mut with = this.product(first.with, second.with)?;
            for pair in [(first.with, second.without), (first.without, second.with)] {
                let more = this.product(pair.0, pair.1)?;
                with = this.either(with, more)?;
            }
            let with = this.uncovered(with, without)?;
            this.node(Node { without, with, ..first })
        })
    }

    /// Splits two families by the least variable of either.
    #[inline]
    fn align(&self, first: Family, second: Family) -> [Node; 2] {
        let least = self.nodes[first.index()].variable.min(self.nodes[second.index()].variable);
        [self.split(first, least), self.split(second, least)]
    }

    #[inline]
    fn split(&self, family: Family, variable: u32) -> Node {
        let node = self.nodes[family.index()];
        if node.variable == variable {
            node
        } else {
            Node { variable, without: family, with: Family::NONE }
        }
    }

    #[inline]
    fn cached(
        &mut self,
        key: Key,
        compute: impl FnOnce(&mut Self) -> Result<Family, Stop>,
    ) -> Result<Family, Stop> {
        self.work += 1;
        if self.work.is_multiple_of(1 << 14) {
            self.budget.check()?;
        }
        let hash = hash(key.0 as u32, key.1, key.2);
        let known = self.cache[hash & (self.cache.len() - 1)];
        if known.0 == key {
            return Ok(known.1);
        }
        let result = compute(self)?;
        let slot = hash & (self.cache.len() - 1);
        self.cache[slot] = (key, result);
        Ok(result)
    }

    fn node(&mut self, node: Node) -> Result<Family, Stop> {
        if node.with == Family::NONE {
            return Ok(node.without);
        }
        if self.nodes.len() == MAX_NODES {
            return Err(Stop::Size);
        }
        if 2 * self.nodes.len() > self.table.len() {
            self.resize((4 * self.table.len()).min(2 * MAX_NODES));
        }
        let slot = self.slot(node);
        if self.table[slot] == Family::NONE {
            self.table[slot] = Family(self.nodes.len() as u32);
            self.nodes.push(node);
        }
        Ok(self.table[slot])
    }

    /// Where a node is in the table, or would go.
    #[inline]
    fn slot(&self, node: Node) -> usize {
        let mask = self.table.len() - 1;
        let mut slot = hash(node.variable, node.without, node.with) & mask;
        while self.table[slot] != Family::NONE && self.nodes[self.table[slot].index()] != node {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn resize(&mut self, slots: usize) {
        self.table = vec![Family::NONE; slots];
        for at in 2..self.nodes.len() {
            let slot = self.slot(self.nodes[at]);
            self.table[slot] = Family(at as u32);
        }
        let unused = ((Operation::Union, Family::NONE, Family::NONE), Family::NONE);
        self.cache.resize(slots.min(MAX_CACHE), unused);
    }
}

#[inline]
fn hash(tag: u32, first: Family, second: Family) -> usize {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (u64::from(first.0) << 32 | u64::from(second.0)).wrapping_mul(ODD);
    ((mixed ^ mixed >> 32).wrapping_add(u64::from(tag)).wrapping_mul(ODD) >> 32) as usize
}
