//! The obligations towards the known neighbours.

use ketupa_dag::Lit;
use ketupa_normalize::dl::{IndividualId, Meaning, NormalForm, Restriction, RoleId};

use super::{Check, Neighbour};

use crate::fact::{Claim, Fact, Site, Who};

fn edge(role: RoleId, who: Who) -> Claim {
    Fact::Edge(role, who).is(true)
}

impl Check<'_, '_> {
    /// How the site refers to an individual that represents its equals.
    fn who(&self, individual: IndividualId) -> Who {
        if self.site == Site::Individual(individual) {
            Who::This
        } else {
            Who::Individual(individual)
        }
    }

    pub(super) fn gather_neighbours(&mut self) {
        let mut edges: Vec<(Who, RoleId)> = Vec::new();
        match self.site {
            Site::Individual(who) => {
                let ground = &self.engine.ground;
                let current =
                    ground.edges(who).iter().filter(|edge| ground.representative(edge.1) == edge.1);
                edges.extend(current.map(|&(role, to)| (self.who(to), role)));
            }
            Site::Node(node) => {
                let Some(label) = self.label else { return };
                for &(role, who) in &label.edges {
                    match who {
                        Who::This => edges.extend([(who, role), (who, role.inverse())]),
                        Who::Parent => edges.push((who, role)),
                        Who::Individual(to) => {
                            self.engine.graph.note_reader(to, node);
                            let (stand_in, claims) = self.identify(to);
                            if self.engine.ground.atoms(to).is_empty() {
                                self.refute([
                                    edge(role, who),
                                    Fact::At(who, NormalForm::TOP).is(false),
                                ]);
                            } else if stand_in == who {
                                edges.push((who, role));
                            } else if !label.edges.contains(&(role, stand_in)) {
                                self.refute(
                                    claims
                                        .into_iter()
                                        .chain([edge(role, who), !edge(role, stand_in)]),
                                );
                            }
                        }
                    }
                }
                label
                    .parent_names
                    .iter()
                    .for_each(|&name| self.engine.graph.note_reader(name, node));
            }
        }
        edges.sort_unstable();
        let neighbour = |run: &[(Who, RoleId)]| Neighbour {
            who: run[0].0,
            roles: run.iter().map(|e| e.1).collect(),
        };
        self.neighbours = edges.chunk_by(|a, b| a.0 == b.0).map(neighbour).collect();
    }

    /// The one neighbour that stands for an individual at the site, and the claims that make it so.
    pub(super) fn identify(&self, individual: IndividualId) -> (Who, Vec<Claim>) {
        let ground = &self.engine.ground;
        let least = ground.representative(individual);
        let is_least = |other| Fact::Same(Who::Individual(other), Who::Individual(least)).is(true);
        let mut claims = Vec::from_iter((least != individual).then(|| is_least(individual)));
        let names = self.label.map_or(&[][..], |label| &label.parent_names);
        match names.iter().find(|&&name| ground.representative(name) == least) {
            Some(&name) => {
                claims.extend([
                    is_least(name),
                    Fact::Same(Who::Parent, Who::Individual(name)).is(true),
                ]);
                (Who::Parent, claims)
            }
            None => (self.who(least), claims),
        }
    }

    /// Applies domains, disjoint roles and universal restrictions to each edge.
    pub(super) fn check_edges(&mut self) {
        let program = self.program;
        let neighbours = std::mem::take(&mut self.neighbours);
        for &Neighbour { who, ref roles } in &neighbours {
            for &role in roles {
                let facts = program.role(role);
                let loops = if who == Who::This { &facts.loops[..] } else { &[] };
                for &atom in facts.domains.iter().chain(loops) {
                    if !self.holds_here(atom.positive()) {
                        self.refute([edge(role, who), !Claim::here(atom)]);
                    }
                }
                if !facts.excluded.is_empty()
                    && let Some(&other) =
                        roles.iter().find(|&&other| program.are_disjoint(role, other))
                {
                    self.refute([edge(role, who), edge(other, who)]);
                }
                // What the parent must satisfy is in the label's demands, for the parent to check.
                if who != Who::Parent {
                    self.check_universals(role, who);
                }
                if let (Site::Node(_), Who::Individual(to)) = (self.site, who) {
                    self.check_way_back(role, to);
                }
            }
        }
        self.neighbours = neighbours;
    }

    fn check_universals(&mut self, role: RoleId, who: Who) {
        for sup in self.program.form.roles.supers(role) {
            for at in 0..self.engine.scratch.universals[sup.index()].len() {
                let (atom, target) = self.engine.scratch.universals[sup.index()][at];
                if !self.holds_at(who, target) {
                    self.refute([Claim::here(atom), edge(role, who), !Claim::at(who, target)]);
                }
            }
        }
    }

    /// An individual does not see the nodes that point to it, so they check its side of the edge.
    fn check_way_back(&mut self, role: RoleId, individual: IndividualId) {
        let (program, who, back) = (self.program, Who::Individual(individual), role.inverse());
        for &domain in &program.role(back).domains {
            if !self.holds_at(who, domain.positive()) {
                self.refute([edge(role, who), Fact::At(who, domain).is(false)]);
            }
        }
        for at in 0..self.engine.ground.atoms(individual).len() {
            let atom = self.engine.ground.atoms(individual)[at];
            for &(sup, target) in program.universals.get(atom.index()) {
                if program.is_below(back, sup) && !self.holds_here(target) {
                    self.refute([
                        Fact::At(who, atom).is(true),
                        edge(role, who),
                        !Claim::at(Who::This, target),
                    ]);
                }
            }
            // A node stands for any number of elements, so one that an individual counts needs a name,
            // unless that individual is its parent and counts it as a successor.
            if let Meaning::AtMost(limit) = program.form.atoms[atom.index()]
                && program.is_below(back, limit.role)
                && self.holds_here(limit.filler)
            {
                let naming = self.engine.ground.naming(individual, atom);
                if self.engine.ground.holds(naming) {
                    self.refute([
                        edge(role, who),
                        Claim::at(Who::This, limit.filler),
                        Fact::At(who, atom).is(true),
                        Fact::Ground(naming.var()).is(true),
                        Fact::Same(Who::Parent, who).is(false),
                        Fact::CountedBy(individual, atom).is(false),
                    ]);
                } else {
                    self.engine.needs_census = true;
                }
            }
        }
    }

    /// The role by which a restriction counts a known neighbour, if it does.
    pub(super) fn counting_role(
        &self,
        neighbour: &Neighbour,
        restriction: Restriction<Lit>,
    ) -> Option<RoleId> {
        let role =
            neighbour.roles.iter().find(|&&role| self.program.is_below(role, restriction.role))?;
        self.holds_at(neighbour.who, restriction.filler).then_some(*role)
    }

    pub(super) fn counted_neighbours(
        &self,
        restriction: Restriction<Lit>,
    ) -> impl Iterator<Item = (Who, RoleId)> {
        self.neighbours
            .iter()
            .filter_map(move |n| Some((n.who, self.counting_role(n, restriction)?)))
    }

    /// Finds what each restriction leaves to the successors.
    pub(super) fn count_neighbours(&mut self) {
        if self.neighbours.is_empty() {
            return;
        }
        for at in 0..self.needs.len() {
            let need = self.needs[at].restriction;
            let enough = usize::try_from(need.count).unwrap_or(usize::MAX);
            self.needs[at].left -= self.counted_neighbours(need).take(enough).count() as u64;
        }
        self.needs.retain(|need| need.left > 0);
        for at in 0..self.limits.len() {
            let limit = self.limits[at];
            let counted: Vec<_> = self.counted_neighbours(limit.restriction).collect();
            if let Some(left) = limit.left.checked_sub(counted.len() as u64) {
                self.limits[at].left = left;
                continue;
            }
            // One merger is chosen at a time, unless the limit is one and there is no choice.
            let (allowed, surplus) = counted.split_at(limit.left as usize);
            for extra in surplus.iter().take(if allowed.len() == 1 { usize::MAX } else { 1 }) {
                let mut claims = vec![Claim::here(limit.atom)];
                distinct_and_counted(
                    &[allowed, &[*extra]].concat(),
                    limit.restriction,
                    &mut claims,
                );
                self.refute(claims);
            }
        }
    }
}

/// Appends the claims that make a restriction count each of these neighbours, and count it once.
pub(super) fn distinct_and_counted(
    counted: &[(Who, RoleId)],
    restriction: Restriction<Lit>,
    claims: &mut Vec<Claim>,
) {
    for (at, &(who, role)) in counted.iter().enumerate() {
        claims.extend([edge(role, who), Claim::at(who, restriction.filler)]);
        claims.extend(counted[..at].iter().map(|other| Fact::Same(other.0, who).is(false)));
    }
}
