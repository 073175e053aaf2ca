//! The role hierarchy, and which links compose.

use std::ops::Range;

use ketupa_dag::Groups;
use ketupa_normalize::el::{Meaning, NodeId, RoleId, Rule, Rules};

ketupa_dag::dense_id! {
    /// Where a link comes from: a rule for a role, or a chain. The first kinds are the roles.
    pub(crate) Kind
}

impl Kind {
    pub(crate) fn told(role: RoleId) -> Self {
        Self::new(role.index())
    }
}

/// A set of roles, as the stretch of a bit vector between its least and greatest members.
#[derive(Clone, Debug)]
pub(crate) struct RoleSet {
    first_word: usize,
    /// These end with an empty word, which stands for all that are outside the stretch.
    words: Box<[u64]>,
}

impl RoleSet {
    fn new(roles: &[RoleId]) -> Self {
        let word = |role: &RoleId| role.index() / 64;
        let first_word = roles.iter().map(word).min().unwrap_or(0);
        let mut words = vec![0; roles.iter().map(word).max().unwrap_or(0) + 2 - first_word];
        roles.iter().for_each(|role| words[word(role) - first_word] |= 1 << (role.index() % 64));
        Self { first_word, words: words.into() }
    }

    #[inline]
    pub(crate) fn contains(&self, role: RoleId) -> bool {
        let at = (role.index() / 64).wrapping_sub(self.first_word).min(self.words.len() - 1);
        self.words[at] >> (role.index() % 64) & 1 == 1
    }
}

/// Some of the roles that chains imply, as bits. The last bit stands for all that have none of their own.
pub(crate) type Implied = u64;

const OTHERS: Implied = 1 << 63;

/// What a link of one role gives when a link of each kind follows it.
#[derive(Debug)]
pub(crate) struct Row {
    kinds: Range<usize>,
    results: Groups<Kind>,
    /// The roles of the results for each kind, and then none.
    implied: Vec<Implied>,
}

impl Row {
    fn new(pairs: &[(Kind, Kind)], bit: impl Fn(Kind) -> Implied) -> Self {
        let rights = || pairs.iter().map(|pair| pair.0.index());
        let kinds = rights().min().unwrap_or(0)..rights().max().map_or(0, |last| last + 1);
        let pairs = pairs.iter().map(|pair| (pair.0.index() - kinds.start, pair.1));
        let mut implied = vec![0; kinds.len() + 1];
        pairs.clone().for_each(|(at, result)| implied[at] |= bit(result));
        Self { results: Groups::new(kinds.len(), pairs), implied, kinds }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The roles of [`after`](Self::after), found without a branch.
    #[inline]
    pub(crate) fn implied(&self, right: Kind) -> Implied {
        self.implied[right.index().wrapping_sub(self.kinds.start).min(self.implied.len() - 1)]
    }

    #[inline]
    pub(crate) fn after(&self, right: Kind) -> &[Kind] {
        if self.kinds.contains(&right.index()) {
            &self.results[right.index() - self.kinds.start]
        } else {
            &[]
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Chain {
    left: RoleId,
    right: RoleId,
    sup: RoleId,
}

#[derive(Debug)]
pub(crate) struct Roles {
    /// For each role, itself and all its super-roles.
    supers: Vec<Vec<RoleId>>,
    super_sets: Vec<RoleSet>,
    /// Whether a link of the role can lead to a subsumer other than ⊥ and doubt.
    useful: Vec<bool>,
    role_of_kind: Vec<RoleId>,
    /// For a kind that is a chain, the range that its links bring and their last steps may lack.
    range_of_kind: Vec<Option<NodeId>>,
    /// For each kind, the implied roles that its own is below.
    covers: Vec<Implied>,
    compositions: Vec<Row>,
    ends_chain: Vec<bool>,
}

impl Roles {
    pub(crate) fn new(rules: &Rules, keep_every_link: bool) -> Self {
        let count = rules.role_count();
        let (mut inclusions, mut chains, mut tested) = (Vec::new(), Vec::new(), Vec::new());
        for &(rule, _) in rules.all() {
            match rule {
                Rule::SubRole(sub, sup) => inclusions.push((sub.index(), sup)),
                Rule::Chain(left, right, sup) => chains.push(Chain { left, right, sup }),
                Rule::Exists(role, ..) => tested.push(role),
                _ => {}
            }
        }
        let supers = closure(count, &Groups::new(count, inclusions.into_iter()));
        let above = supers.iter().enumerate();
        let pairs =
            above.flat_map(|(sub, all)| all.iter().map(move |sup| (sup.index(), RoleId::new(sub))));
        let subs = Groups::new(count, pairs);

        let range = |chain: &Chain| {
            rules.node(Meaning::Range(chain.sup)).filter(|_| chain.right != chain.sup)
        };
        tested.extend(chains.iter().filter(|chain| range(chain).is_some()).map(|chain| chain.sup));
        let mut useful = vec![keep_every_link; count];
        let by_sup = Groups::new(count, chains.iter().map(|chain| (chain.sup.index(), *chain)));
        while let Some(role) = tested.pop() {
            for sub in &subs[role.index()] {
                if !std::mem::replace(&mut useful[sub.index()], true) {
                    tested.extend(
                        by_sup[sub.index()].iter().flat_map(|chain| [chain.left, chain.right]),
                    );
                }
            }
        }
        chains.retain(|chain| useful[chain.sup.index()]);

        let mut this = Self {
            super_sets: supers.iter().map(|roles| RoleSet::new(roles)).collect(),
            supers,
            useful,
            role_of_kind: (0..count)
                .map(RoleId::new)
                .chain(chains.iter().map(|chain| chain.sup))
                .collect(),
            range_of_kind: (0..count).map(|_| None).chain(chains.iter().map(range)).collect(),
            covers: Vec::new(),
            compositions: Vec::new(),
            ends_chain: vec![false; count + chains.len()],
        };
        let mut bits: Vec<Implied> = vec![0; count];
        let mut next: Implied = 1;
        for chain in &chains {
            if bits[chain.sup.index()] == 0 {
                bits[chain.sup.index()] = next;
                next = if next == OTHERS { next } else { next << 1 };
            }
        }
        let above =
            |role: &RoleId| this.supers(*role).iter().fold(0, |all, sup| all | bits[sup.index()]);
        this.covers = this.role_of_kind.iter().map(|role| above(role) & !OTHERS).collect();
        let bit_of_kind: Vec<_> = this.role_of_kind.iter().map(|role| bits[role.index()]).collect();
        this.add_compositions(&chains, &subs, &bit_of_kind);
        this
    }

    /// Fills the table of compositions: first with told links on the right, then with composed ones.
    fn add_compositions(&mut self, chains: &[Chain], subs: &Groups<RoleId>, bits: &[Implied]) {
        let count = self.supers.len();
        let by_sup = by_sup_kinds(count, chains);
        let row = |pairs: &Vec<(Kind, Kind)>| Row::new(pairs, |kind| bits[kind.index()]);
        let numbered =
            || chains.iter().enumerate().map(|(at, chain)| (Kind::new(count + at), chain));
        let mut rows = vec![Vec::new(); count];
        let add = |rows: &mut [Vec<(Kind, Kind)>], chain: &Chain, pair: (Kind, Kind)| {
            subs[chain.left.index()].iter().for_each(|left| rows[left.index()].push(pair));
        };
        for (kind, chain) in numbered() {
            for &right in &subs[chain.right.index()] {
                add(&mut rows, chain, (Kind::told(right), kind));
            }
        }
        self.compositions = rows.iter().map(row).collect();
        for (kind, chain) in numbered() {
            for &inner in subs[chain.right.index()].iter().flat_map(|right| &by_sup[right.index()])
            {
                if !self.reassociates(chain, &chains[inner.index() - count]) {
                    add(&mut rows, chain, (inner, kind));
                }
            }
        }
        self.compositions = rows.iter().map(row).collect();
        rows.iter().flatten().for_each(|pair| self.ends_chain[pair.0.index()] = true);
    }

    /// Whether `outer.left ∘ (inner.left ∘ inner.right)` is also found by composing from the left.
    /// Then links of `inner` need not follow others, which makes transitive closure quadratic
    /// instead of cubic.
    fn reassociates(&self, outer: &Chain, inner: &Chain) -> bool {
        self.compositions(outer.left).after(Kind::told(inner.left)).iter().any(|&start| {
            let results = self.compositions(self.role(start)).after(Kind::told(inner.right));
            results.iter().any(|&result| self.is_below(self.role(result), outer.sup))
        })
    }

    #[inline]
    pub(crate) fn compositions(&self, left: RoleId) -> &Row {
        &self.compositions[left.index()]
    }

    #[inline]
    pub(crate) fn role(&self, kind: Kind) -> RoleId {
        self.role_of_kind[kind.index()]
    }

    #[inline]
    pub(crate) fn covers(&self, kind: Kind) -> Implied {
        self.covers[kind.index()]
    }

    pub(crate) fn count(&self) -> usize {
        self.supers.len()
    }

    pub(crate) fn has_chain_ranges(&self) -> bool {
        self.range_of_kind.iter().any(Option::is_some)
    }

    pub(crate) fn chain_range(&self, kind: Kind) -> Option<NodeId> {
        self.range_of_kind[kind.index()]
    }

    #[inline]
    pub(crate) fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        self.super_sets[sub.index()].contains(sup)
    }

    pub(crate) fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.supers[role.index()]
    }

    pub(crate) fn super_set(&self, role: RoleId) -> &RoleSet {
        &self.super_sets[role.index()]
    }

    pub(crate) fn is_useful(&self, role: RoleId) -> bool {
        self.useful[role.index()]
    }

    pub(crate) fn ends_chain(&self, kind: Kind) -> bool {
        self.ends_chain[kind.index()]
    }
}

fn by_sup_kinds(roles: usize, chains: &[Chain]) -> Groups<Kind> {
    let kinds =
        chains.iter().enumerate().map(|(at, chain)| (chain.sup.index(), Kind::new(roles + at)));
    Groups::new(roles, kinds)
}

/// The reflexive and transitive closure of `direct`.
fn closure(count: usize, direct: &Groups<RoleId>) -> Vec<Vec<RoleId>> {
    let mut seen_from = vec![usize::MAX; count];
    let reach = |start: usize| {
        let mut reached = vec![RoleId::new(start)];
        seen_from[start] = start;
        let mut next = 0;
        while let Some(role) = reached.get(next) {
            let is_new =
                |sup: &&RoleId| std::mem::replace(&mut seen_from[sup.index()], start) != start;
            reached.extend(direct[role.index()].iter().filter(is_new));
            next += 1;
        }
        reached
    };
    (0..count).map(reach).collect()
}
