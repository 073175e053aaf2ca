//! The normal form, indexed for the search and shared by all workers.

use ketupa_dag::{AxiomId, Lit, Var};
use ketupa_normalize::dl::{Assertion, IndividualId, Meaning, NormalForm, RoleId};

use crate::data::DataSets;

/// Lists by dense index, in one allocation.
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Lists<T> {
    fn new(count: usize, entries: impl Iterator<Item = (usize, T)>) -> Self {
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| entry.0);
        let mut starts = vec![0; count + 1];
        entries.iter().for_each(|entry| starts[entry.0 + 1] += 1);
        (0..count).for_each(|at| starts[at + 1] += starts[at]);
        Self { starts, items: entries.into_iter().map(|entry| entry.1).collect() }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[T] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// What an edge of a role brings with it, through the role or its super-roles.
#[derive(Clone, Default)]
pub(crate) struct RoleFacts {
    /// The atoms that hold where the edge starts.
    pub(crate) domains: Vec<Var>,
    /// The atoms that hold if the edge is a loop.
    pub(crate) loops: Vec<Var>,
    /// The atom that says that there is a loop by this very role.
    pub(crate) own_loop: Option<Var>,
    /// The roles that the same edge cannot have.
    pub(crate) excluded: Vec<RoleId>,
    /// Whether it matters, at either end, if two such edges are one.
    pub(crate) is_counted: bool,
    /// Edges can be merged only within a family. A role with none is never merged.
    pub(crate) family: Option<RoleId>,
}

pub(crate) struct Program {
    pub(crate) form: NormalForm,
    pub(crate) data: DataSets,
    /// By atom, what it asks of each neighbour by a role.
    pub(crate) universals: Lists<(RoleId, Lit)>,
    /// By atom, the clauses that have it in their body. Only individuals need them.
    pub(crate) occurrences: Lists<u32>,
    /// By individual, the positions of the assertions that list it as different from others.
    pub(crate) different: Lists<u32>,
    /// By individual, the atom of its nominal.
    pub(crate) nominals: Vec<Option<Var>>,
    roles: Vec<RoleFacts>,
    /// If axioms are traced, those that clauses and assertions cite, in ascending order.
    pub(crate) traced: Option<Vec<AxiomId>>,
    /// The axioms that take effect without being cited.
    pub(crate) untraced: Vec<AxiomId>,
}

impl Program {
    pub(crate) fn new(form: NormalForm, data: DataSets, is_traced: bool) -> Self {
        let atoms = form.atoms.len();
        let universals = form.universals.iter().map(|&(atom, role, to)| (atom.index(), (role, to)));
        let clauses = if form.individuals.is_empty() { &[] } else { &form.clauses[..] };
        let occurrences = (0..)
            .zip(clauses)
            .flat_map(|(at, clause)| clause.body.iter().map(move |atom| (atom.index(), at)));
        let different = (0..).zip(&form.assertions).flat_map(|(at, (assertion, _))| {
            let members = if let Assertion::Different(all) = assertion { &all[..] } else { &[] };
            members.iter().map(move |member| (member.index(), at))
        });
        let mut nominals = vec![None; form.individuals.len()];
        for (atom, meaning) in form.atoms.iter().enumerate() {
            if let Meaning::Nominal(individual) = meaning {
                nominals[individual.index()] = Some(Var::new(atom));
            }
        }
        Self {
            universals: Lists::new(atoms, universals),
            occurrences: Lists::new(atoms, occurrences),
            different: Lists::new(form.individuals.len(), different),
            nominals,
            roles: role_facts(&form),
            traced: is_traced.then(|| cited_axioms(&form)),
            untraced: [&form.role_axioms[..], data.definitions()].concat(),
            form,
            data,
        }
    }

    #[inline]
    pub(crate) fn role(&self, role: RoleId) -> &RoleFacts {
        &self.roles[role.index()]
    }

    #[inline]
    pub(crate) fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        self.form.roles.is_below(sub, sup)
    }

    /// Whether no edge or data value can have both roles.
    pub(crate) fn are_disjoint(&self, one: RoleId, other: RoleId) -> bool {
        self.role(one).excluded.iter().any(|&excluded| self.is_below(other, excluded))
    }

    pub(crate) fn nominal(&self, individual: IndividualId) -> Option<Var> {
        self.nominals.get(individual.index()).copied().flatten()
    }
}

fn cited_axioms(form: &NormalForm) -> Vec<AxiomId> {
    let mut axioms: Vec<_> = form.clauses.iter().filter_map(|clause| clause.axiom).collect();
    axioms.extend(form.assertions.iter().map(|assertion| assertion.1));
    axioms.extend(form.keys.iter().map(|key| key.axiom));
    axioms.sort_unstable();
    axioms.dedup();
    axioms
}

fn role_facts(form: &NormalForm) -> Vec<RoleFacts> {
    let mut own = vec![RoleFacts::default(); form.roles.all().len()];
    let mut is_limited = vec![false; own.len()];
    for &(role, atom) in &form.domains {
        own[role.index()].domains.push(atom);
    }
    for &(one, other) in &form.disjoint_roles {
        for (one, other) in [(one, other), (other, one)] {
            own[one.index()].excluded.push(other);
            own[one.inverse().index()].excluded.push(other.inverse());
        }
    }
    for (atom, meaning) in form.atoms.iter().enumerate() {
        let both_ways = |role: RoleId| [role.index(), role.inverse().index()];
        match *meaning {
            Meaning::Loop(role) => both_ways(role).map(|r| own[r].own_loop = Some(Var::new(atom))),
            Meaning::AtLeast(need) if need.count > 1 => {
                both_ways(need.role).map(|r| own[r].is_counted = true)
            }
            Meaning::AtMost(limit) => both_ways(limit.role).map(|r| is_limited[r] = true),
            Meaning::DataAtMost(limit) => both_ways(limit.role).map(|r| is_limited[r] = true),
            _ => continue,
        };
    }
    let mut families = Families(form.roles.all().collect());
    let mut all = Vec::new();
    for role in form.roles.all() {
        let mut facts = RoleFacts { own_loop: own[role.index()].own_loop, ..RoleFacts::default() };
        for &sup in form.roles.supers(role) {
            let inherited = &own[sup.index()];
            facts.domains.extend(&inherited.domains);
            facts.loops.extend(inherited.own_loop);
            facts.excluded.extend(&inherited.excluded);
            facts.is_counted |= inherited.is_counted;
            if is_limited[sup.index()] || !inherited.excluded.is_empty() {
                facts.is_counted = true;
                facts.family = Some(role);
                families.join(role, sup);
            }
        }
        facts.excluded.iter().for_each(|&other| families.join(role, other));
        all.push(facts);
    }
    all.iter_mut().for_each(|facts| facts.family = facts.family.map(|role| families.find(role)));
    all
}

/// A union-find over roles.
struct Families(Vec<RoleId>);

impl Families {
    fn find(&mut self, mut role: RoleId) -> RoleId {
        while self.0[role.index()] != role {
            self.0[role.index()] = self.0[self.0[role.index()].index()];
            role = self.0[role.index()];
        }
        role
    }

    fn join(&mut self, one: RoleId, other: RoleId) {
        let (one, other) = (self.find(one), self.find(other));
        self.0[one.index()] = other;
    }
}
