//! Checking that an element's atoms are true of its neighbours, and explaining why not.
//!
//! The known neighbours of an element are its parent, itself and individuals. What they leave open
//! falls to anonymous successors. A failure becomes a lemma: a clause that is true in every model
//! and false of this element as it stands.

mod blame;
mod counting;
mod neighbours;
mod proxy;
mod successors;

use hashbrown::HashMap;
use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{Meaning, NormalForm, Restriction, RoleId};
use smallvec::SmallVec;

use crate::engine::Engine;
use crate::fact::{Claim, Fact, Site, Who};
use crate::graph::Link;
use crate::label::Label;
use crate::program::Program;
use crate::{Unknown, data};

pub(crate) type Lemma = SmallVec<[Lit; 4]>;

pub(crate) enum Verdict {
    /// With these successors, every obligation is met.
    Met(Vec<Link>),
    /// The element has to change. The lemmas are in the language of its own solver.
    Broken(Vec<Lemma>),
}

/// Tables that each check fills afresh, and what the checks of data have found.
pub(crate) struct Scratch {
    /// By atom, the number of the last check at which it held.
    stamps: Vec<u64>,
    /// By role, each universal restriction at the site as its atom and its target.
    universals: Vec<Vec<(Var, Lit)>>,
    used_roles: Vec<RoleId>,
    data_conflicts: HashMap<Vec<Var>, Option<Vec<Var>>>,
}

impl Scratch {
    pub(crate) fn new(program: &Program) -> Self {
        Self {
            stamps: vec![0; program.form.atoms.len()],
            universals: vec![Vec::new(); program.form.roles.all().len()],
            used_roles: Vec::new(),
            data_conflicts: HashMap::new(),
        }
    }
}

/// A number restriction at the site.
#[derive(Clone, Copy)]
struct Bound {
    atom: Var,
    restriction: Restriction<Lit>,
    /// The number that the known neighbours leave to the successors.
    left: u64,
}

/// A known neighbour, with the roles that lead to it.
struct Neighbour {
    who: Who,
    roles: SmallVec<[RoleId; 2]>,
}

pub(crate) struct Check<'e, 'a> {
    engine: &'e mut Engine<'a>,
    program: &'a Program,
    site: Site,
    label: Option<&'e Label>,
    /// The at-least restrictions.
    needs: Vec<Bound>,
    /// The at-most restrictions.
    limits: Vec<Bound>,
    data: Vec<Var>,
    neighbours: Vec<Neighbour>,
    lemmas: Vec<Lemma>,
}

impl<'e, 'a> Check<'e, 'a> {
    /// Checks a node with its label, or an individual that represents its equals.
    pub(crate) fn run(
        engine: &'e mut Engine<'a>,
        site: Site,
        label: Option<&'e Label>,
    ) -> Result<Verdict, Unknown> {
        engine.checks += 1;
        let mut check = Self {
            program: engine.program,
            engine,
            site,
            label,
            needs: Vec::new(),
            limits: Vec::new(),
            data: Vec::new(),
            neighbours: Vec::new(),
            lemmas: Vec::new(),
        };
        check.load();
        check.check_data()?;
        check.gather_neighbours();
        check.check_edges();
        if check.lemmas.is_empty() {
            check.count_neighbours();
        }
        if check.lemmas.is_empty() {
            let links = check.find_successors()?;
            if check.lemmas.is_empty() {
                return Ok(Verdict::Met(links));
            }
        }
        Ok(Verdict::Broken(check.lemmas))
    }

    fn load(&mut self) {
        let Engine { scratch, ground, checks, .. } = &mut *self.engine;
        let (atoms, restrictions) = match (self.site, self.label) {
            (Site::Individual(who), _) => (ground.atoms(who), ground.atoms(who)),
            (_, label) => {
                label.map_or((&[][..], &[][..]), |label| (&label.atoms, &label.restrictions))
            }
        };
        scratch.used_roles.drain(..).for_each(|role| scratch.universals[role.index()].clear());
        for &atom in atoms {
            scratch.stamps[atom.index()] = *checks;
            for &(role, target) in self.program.universals.get(atom.index()) {
                let universals = &mut scratch.universals[role.index()];
                if universals.is_empty() {
                    scratch.used_roles.push(role);
                }
                universals.push((atom, target));
            }
        }
        for &atom in restrictions {
            let bound = |restriction: Restriction<Lit>| Bound {
                atom,
                restriction,
                left: restriction.count,
            };
            match self.program.form.atoms[atom.index()] {
                Meaning::AtLeast(need) => self.needs.push(bound(need)),
                Meaning::AtMost(limit) => self.limits.push(bound(limit)),
                Meaning::DataAtLeast(_) | Meaning::DataAtMost(_) => self.data.push(atom),
                _ => {}
            }
        }
    }

    fn check_data(&mut self) -> Result<(), Unknown> {
        for group in data::groups(self.program, &self.data) {
            let Engine { scratch, budget, .. } = &mut *self.engine;
            let conflict = match scratch.data_conflicts.get(&group) {
                Some(known) => known.clone(),
                None => {
                    let conflict = data::conflict(self.program, &group, budget)?;
                    scratch.data_conflicts.insert(group, conflict.clone());
                    conflict
                }
            };
            if let Some(atoms) = conflict {
                self.refute(atoms.into_iter().map(Claim::here));
            }
        }
        Ok(())
    }

    #[inline]
    fn holds_here(&self, literal: Lit) -> bool {
        (self.engine.scratch.stamps[literal.var().index()] == self.engine.checks)
            == literal.is_positive()
    }

    /// Of the parent, a node believes what its label says, and the parent confirms it.
    fn holds_at(&self, who: Who, literal: Lit) -> bool {
        match who {
            _ if literal.var() == NormalForm::TOP => literal.is_positive(),
            Who::This => self.holds_here(literal),
            Who::Individual(other) => self.engine.ground.holds_at(other, literal),
            Who::Parent => {
                let atom = literal.var();
                let is_given = self.label.is_some_and(|label| label.parent_atoms.contains(&atom));
                is_given == literal.is_positive()
            }
        }
    }

    fn literal(&mut self, claim: Claim) -> Lit {
        let Engine { local, ground, .. } = &mut *self.engine;
        match self.site {
            Site::Node(_) => local.literal(claim, ground),
            Site::Individual(who) => ground.literal(who, claim),
        }
    }

    /// A literal that says that a restriction counts this neighbour.
    fn counted(&mut self, who: Who, restriction: Restriction<Lit>) -> Lit {
        let edge = self.literal(Fact::Edge(restriction.role, who).is(true));
        let filler = self.literal(Claim::at(who, restriction.filler));
        match self.site {
            Site::Node(_) => self.engine.local.both(edge, filler),
            Site::Individual(_) => self.engine.ground.both(edge, filler),
        }
    }

    /// States that these claims, which hold at present, cannot all hold.
    fn refute(&mut self, claims: impl IntoIterator<Item = Claim>) {
        let lemma = claims.into_iter().map(|claim| self.literal(!claim)).collect();
        self.lemmas.push(lemma);
    }
}
