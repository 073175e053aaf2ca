//! Finds a known world in which every term of a request is known to hold.

use ketupa_dag::WorldId;
use ketupa_normalize::modal::Term;
use smallvec::SmallVec;

use crate::context::Request;
use crate::sparse::Sparse;

/// How many blocks are searched for a world that has just been found to fit a sibling.
const SIBLING_REACH: usize = 8;

/// Sixty-four consecutive worlds, as bits.
#[derive(Clone, Copy)]
struct Block {
    number: u32,
    worlds: u64,
}

/// For each term, the set of its worlds as a sparse bit vector. A query intersects a few of them.
pub(crate) struct Index {
    /// In a deep formula most terms hold in one world only, and then need no allocation.
    blocks: Sparse<SmallVec<[Block; 1]>>,
    /// The worlds that have not been withdrawn.
    live: Vec<u64>,
    /// For each block, the key of its latest hit, and the worlds that have that request's common terms.
    fitting: Vec<(u64, u64)>,
    /// How many blocks a query reads at most, the latest first.
    reach: usize,
    query: Vec<Term>,
}

impl Index {
    pub(crate) fn new(nodes: usize, reach: usize) -> Self {
        Self {
            blocks: Sparse::new(2 * nodes),
            live: Vec::new(),
            fitting: Vec::new(),
            reach,
            query: Vec::new(),
        }
    }

    /// Adds a world, whose id is the greatest so far.
    pub(crate) fn insert(&mut self, world: WorldId, truths: impl Iterator<Item = Term>) {
        let (number, bit) = ((world.index() / 64) as u32, 1 << (world.index() % 64));
        self.live.resize(number as usize + 1, 0);
        self.fitting.resize(number as usize + 1, (0, 0));
        self.live[number as usize] |= bit;
        for term in truths.chain([Term::TRUE]) {
            let blocks = self.blocks.entry(term.index());
            match blocks.last_mut() {
                Some(block) if block.number == number => block.worlds |= bit,
                _ => blocks.push(Block { number, worlds: bit }),
            }
        }
    }

    pub(crate) fn withdraw(&mut self, world: WorldId) {
        self.live[world.index() / 64] &= !(1 << (world.index() % 64));
    }

    /// A recent world that has all the terms of a request.
    pub(crate) fn find(&mut self, request: Request) -> Option<WorldId> {
        let own = self.blocks.get(request.own.index())?;
        for block in own.iter().rev().take(SIBLING_REACH) {
            let (key, worlds) = self.fitting[block.number as usize];
            let worlds = worlds & block.worlds & self.live[block.number as usize];
            if key == request.key && worlds != 0 {
                return Some(latest(block.number, worlds));
            }
        }
        let mut rarest = own;
        for term in request.common {
            let blocks = self.blocks.get(term.index())?;
            rarest = if blocks.len() < rarest.len() { blocks } else { rarest };
        }
        self.query.clear();
        self.query.extend(request.common);
        for &Block { number, .. } in rarest.iter().rev().take(self.reach) {
            let wanted = bits(own, number) & self.live[number as usize];
            let (mut worlds, mut at) = (u64::MAX, 0);
            while worlds & wanted != 0 {
                let Some(term) = self.query.get(at) else {
                    self.fitting[number as usize] = (request.key, worlds);
                    return Some(latest(number, worlds & wanted));
                };
                let narrowed = worlds & bits(self.blocks.get(term.index())?, number);
                if narrowed & wanted != worlds & wanted {
                    // A term that rules worlds out here is likely to do so in the next block too.
                    self.query.swap(at, at / 2);
                }
                (worlds, at) = (narrowed, at + 1);
            }
        }
        None
    }
}

fn latest(block: u32, worlds: u64) -> WorldId {
    WorldId::new(64 * block as usize + worlds.ilog2() as usize)
}

#[inline]
fn bits(blocks: &[Block], number: u32) -> u64 {
    // Numbers ascend, so the block is no further from the end than its number is from the last.
    let Some(gap) = blocks.last().and_then(|last| last.number.checked_sub(number)) else {
        return 0;
    };
    let tail = &blocks[blocks.len().saturating_sub(gap as usize + 1)..];
    if tail[0].number == number {
        return tail[0].worlds;
    }
    tail.binary_search_by_key(&number, |block| block.number).map_or(0, |at| tail[at].worlds)
}
