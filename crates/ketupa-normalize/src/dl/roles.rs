//! The hierarchy of roles and data properties.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Axiom, AxiomId, Characteristic, NameId, Role, vocabulary};

ketupa_dag::dense_id! {
    /// A role, an inverse role or a data property, numbered densely.
    pub RoleId
}

impl RoleId {
    /// The same role, read backwards.
    #[inline]
    #[must_use]
    pub const fn inverse(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    /// This role or its inverse, whichever is the named one.
    #[inline]
    #[must_use]
    pub const fn forwards(self) -> Self {
        Self::new(self.index() & !1)
    }
}

/// The closure of the inclusions between single roles.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    names: Vec<Option<NameId>>,
    supers: Vec<Box<[RoleId]>>,
}

impl Roles {
    /// Every role, inverses included.
    pub fn all(&self) -> impl ExactSizeIterator<Item = RoleId> + use<> {
        (0..2 * self.names.len()).map(RoleId::new)
    }

    /// The role as the ontology writes it, unless it is auxiliary.
    pub fn written(&self, role: RoleId) -> Option<Role> {
        let named = Role::named(self.names[role.index() / 2]?);
        Some(if role == role.forwards() { named } else { named.inverse() })
    }

    /// The role and all that include it, in ascending order.
    #[inline]
    pub fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.supers[role.index()]
    }

    /// Whether `sub` is `sup` or is included in it.
    #[inline]
    pub fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.supers(sub).binary_search(&sup).is_ok()
    }

    /// The least role that is equivalent to this one.
    pub(super) fn representative(&self, role: RoleId) -> RoleId {
        self.supers(role).iter().copied().find(|&sup| self.is_below(sup, role)).unwrap_or(role)
    }
}

/// `parts[0] ∘ parts[1] ∘ … ⊑ sup`, with at least two parts.
pub(super) struct Chain {
    pub(super) parts: Vec<RoleId>,
    pub(super) sup: RoleId,
    /// `None` for the chain that makes the top role universal.
    pub(super) axiom: Option<AxiomId>,
}

/// The role axioms. Each inclusion and chain is also held in its inverse form.
#[derive(Default)]
pub(super) struct RoleBox {
    pub(super) roles: Roles,
    /// By name, and whether it is a data property, since a name may be punned.
    ids: HashMap<(NameId, bool), RoleId>,
    pub(super) inclusions: Vec<(RoleId, RoleId)>,
    pub(super) chains: Vec<Chain>,
    pub(super) disjoint: Vec<(RoleId, RoleId)>,
    pub(super) axioms: Vec<AxiomId>,
    /// If the top role is used: a role that leads from every element to one hub, so that `u ∘ u⁻`
    /// is universal.
    pub(super) to_hub: Option<RoleId>,
    /// For each role that is not simple, a chain that implies it.
    pub(super) composite: HashMap<RoleId, usize>,
}

impl RoleBox {
    fn fresh(&mut self, name: Option<NameId>) -> RoleId {
        self.roles.names.push(name);
        RoleId::new(2 * (self.roles.names.len() - 1))
    }

    fn intern(&mut self, name: NameId, is_data: bool) -> RoleId {
        self.find(name, is_data).unwrap_or_else(|| {
            let id = self.fresh(Some(name));
            self.ids.insert((name, is_data), id);
            id
        })
    }

    pub(super) fn find(&self, name: NameId, is_data: bool) -> Option<RoleId> {
        self.ids.get(&(name, is_data)).copied()
    }

    pub(super) fn role(&mut self, role: Role) -> RoleId {
        let id = self.intern(role.name(), false);
        if role.is_inverse() && role.name() != vocabulary::TOP_ROLE { id.inverse() } else { id }
    }

    pub(super) fn property(&mut self, name: NameId) -> RoleId {
        self.intern(name, true)
    }

    fn include(&mut self, sub: RoleId, sup: RoleId) {
        self.inclusions.extend([(sub, sup), (sub.inverse(), sup.inverse())]);
    }

    fn include_chain(&mut self, parts: Vec<RoleId>, sup: RoleId, axiom: Option<AxiomId>) {
        let reversed = parts.iter().rev().map(|part| part.inverse()).collect();
        self.chains.push(Chain { parts, sup, axiom });
        self.chains.push(Chain { parts: reversed, sup: sup.inverse(), axiom });
    }

    fn state(&mut self, parts: &[Role], sup: Role, axiom: AxiomId) {
        if sup.name() == vocabulary::TOP_ROLE {
            return;
        }
        let (parts, sup): (Vec<_>, _) =
            (parts.iter().map(|&r| self.role(r)).collect(), self.role(sup));
        match parts[..] {
            [] => {}
            [sub] => self.include(sub, sup),
            _ => self.include_chain(parts, sup, Some(axiom)),
        }
    }

    fn state_data(&mut self, sub: NameId, sup: NameId) {
        if sup != vocabulary::TOP_DATA_PROPERTY {
            let (sub, sup) = (self.property(sub), self.property(sup));
            self.include(sub, sup);
        }
    }

    fn separate(&mut self, roles: &[RoleId]) {
        for (at, &role) in roles.iter().enumerate() {
            self.disjoint.extend(roles[..at].iter().map(|&earlier| (earlier, role)));
        }
    }

    /// Takes in an axiom if it relates roles to each other.
    pub(super) fn read(&mut self, id: AxiomId, axiom: &Axiom) {
        match axiom {
            Axiom::SubRoleOf(sub, sup) => self.state(&[*sub], *sup, id),
            Axiom::SubChainOf(parts, sup) => self.state(parts, *sup, id),
            Axiom::EquivalentRoles(all) => {
                for (&sub, &sup) in all.iter().zip(all.iter().cycle().skip(1)) {
                    self.state(&[sub], sup, id);
                }
            }
            Axiom::InverseRoles(r, s) => {
                self.state(&[*r], s.inverse(), id);
                self.state(&[*s], r.inverse(), id);
            }
            Axiom::RoleIs(Characteristic::Symmetric, r) => self.state(&[r.inverse()], *r, id),
            Axiom::RoleIs(Characteristic::Transitive, r) => self.state(&[*r, *r], *r, id),
            Axiom::RoleIs(Characteristic::Asymmetric, r) => {
                let role = self.role(*r);
                self.separate(&[role, role.inverse()]);
            }
            Axiom::DisjointRoles(all) => {
                let roles: Vec<_> = all.iter().map(|&role| self.role(role)).collect();
                self.separate(&roles);
            }
            Axiom::SubDataPropertyOf(sub, sup) => self.state_data(*sub, *sup),
            Axiom::EquivalentDataProperties(all) => {
                for (&sub, &sup) in all.iter().zip(all.iter().cycle().skip(1)) {
                    self.state_data(sub, sup);
                }
            }
            Axiom::DisjointDataProperties(all) => {
                let properties: Vec<_> = all.iter().map(|&name| self.property(name)).collect();
                self.separate(&properties);
            }
            _ => return,
        }
        self.axioms.push(id);
    }

    /// Computes the hierarchy, once every role is known.
    pub(super) fn close(&mut self) {
        if let Some(top) = self.find(vocabulary::TOP_ROLE, false) {
            let to_hub = self.fresh(None);
            self.to_hub = Some(to_hub);
            self.include(top, top.inverse());
            self.include_chain(vec![to_hub, to_hub.inverse()], top, None);
        }
        let mut told = vec![Vec::new(); self.roles.all().len()];
        self.inclusions.iter().for_each(|&(sub, sup)| told[sub.index()].push(sup));
        let reached = |role: RoleId| reachable(role, |from| &told[from.index()]).into();
        self.roles.supers = self.roles.all().map(reached).collect();
        for (at, chain) in self.chains.iter().enumerate() {
            for &sup in self.roles.supers(chain.sup) {
                self.composite.entry(sup).or_insert(at);
            }
        }
    }

    /// How a chain uses the role that it implies, and its other parts.
    pub(super) fn shape<'a>(&self, chain: &'a Chain) -> (Recursion, &'a [RoleId]) {
        let roles = &self.roles;
        let is_own = |role| roles.is_below(role, chain.sup) && roles.is_below(chain.sup, role);
        match &chain.parts[..] {
            [first, last] if is_own(*first) && is_own(*last) => (Recursion::Both, &[]),
            [first, rest @ ..] if is_own(*first) => (Recursion::First, rest),
            [rest @ .., last] if is_own(*last) => (Recursion::Last, rest),
            all => (Recursion::None, all),
        }
    }

    /// For each representative, those of the roles that are not simple and that its automaton embeds.
    pub(super) fn dependencies(&self) -> Vec<Vec<RoleId>> {
        let mut below = vec![Vec::new(); self.roles.all().len()];
        let strict = self.inclusions.iter().filter(|(sub, sup)| !self.roles.is_below(*sup, *sub));
        let chained = self
            .chains
            .iter()
            .flat_map(|chain| self.shape(chain).1.iter().map(|&part| (part, chain.sup)));
        for (sub, sup) in strict.copied().chain(chained) {
            if self.composite.contains_key(&sub) {
                below[self.roles.representative(sup).index()].push(self.roles.representative(sub));
            }
        }
        below
    }
}

/// At which ends a chain has the role that it implies.
#[derive(Clone, Copy)]
pub(super) enum Recursion {
    None,
    First,
    Last,
    Both,
}

/// The start and all that it leads to, in ascending order.
pub(super) fn reachable<'a, T: Copy + Ord + std::hash::Hash + 'a>(
    start: T,
    next: impl Fn(T) -> &'a Vec<T>,
) -> Vec<T> {
    let (mut found, mut seen) = (vec![start], HashSet::new());
    let mut done = 0;
    while let Some(&from) = found.get(done) {
        found.extend(next(from).iter().filter(|&&to| to != start && seen.insert(to)));
        done += 1;
    }
    found.sort_unstable();
    found
}
