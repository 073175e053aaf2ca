//! What one individual needs.

use std::collections::BTreeMap;

use ketupa_dag::{Lit, Role, Var};

use super::{Fired, Pending, Symbol};
use crate::alcq::{NormalForm, RestrictionId};

ketupa_dag::dense_id! {
    /// A shape of an [`Unfolding`](super::Unfolding). Those of its successors have smaller ids.
    pub ShapeId
}

/// What an individual needs, given what its parent may demand of it.
///
/// Its local variables are ⊤, then its atoms, then the restrictions of each group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// The atoms that are in play, sorted. Any other that the parent asks about is false.
    pub atoms: Box<[Var]>,
    /// The clauses that apply, over the local variables.
    pub clauses: Box<[Box<[Lit]>]>,
    /// The restrictions in those clauses, sorted by role.
    pub groups: Box<[Group]>,
}

/// The restrictions on one role at one individual. At least one is an at-least restriction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The role.
    pub role: Role,
    /// Whether an at-most restriction may force one successor to serve several fillers. If so, all
    /// of `fillers` have one shape.
    pub is_shared: bool,
    /// The filler of each at-least restriction, the most successors that any asks for with that
    /// filler, and their shape. Sorted.
    pub fillers: Box<[(Lit, u64, ShapeId)]>,
    /// What may be demanded of a successor, whichever filler it is meant for.
    pub(super) common: Box<[Lit]>,
    restrictions: Box<[RestrictionId]>,
    first_variable: usize,
}

impl Shape {
    pub(super) fn new(form: &NormalForm, Pending { fired, groups, .. }: Pending) -> Self {
        let atoms = fired.causes.keys().filter_map(|symbol| match symbol {
            Symbol::Atom(atom) => Some(*atom),
            Symbol::Role(_) => None,
        });
        let mut shape = Self { atoms: atoms.collect(), clauses: [].into(), groups: groups.into() };
        shape.atoms.sort_unstable();
        let mut next = 1 + shape.atoms.len();
        for group in &mut shape.groups {
            group.first_variable = next;
            next += group.restrictions.len();
        }
        let restriction = |id: &RestrictionId| {
            let role = form[*id].role;
            let group = &shape.groups[shape.groups.partition_point(|group| group.role < role)];
            let position = group.restrictions.partition_point(|other| other < id);
            Var::new(group.first_variable + position).positive()
        };
        let mut clauses: Vec<_> = fired.clauses.iter().map(|fired| fired.0).collect();
        clauses.sort_unstable();
        let clauses = clauses.into_iter().map(|at| &form.clauses()[at]).map(|clause| {
            let literals = clause.literals.iter().map(|literal| shape.local(*literal));
            literals.chain(clause.restrictions.iter().map(restriction)).collect()
        });
        shape.clauses = clauses.collect();
        shape
    }

    /// The number of local variables.
    pub fn variable_count(&self) -> usize {
        let last = self.groups.last();
        last.map_or(1 + self.atoms.len(), |group| group.first_variable + group.restrictions.len())
    }

    /// The local literal for an atom or its negation. A constant is [`NormalForm::TOP`] or its negation.
    pub fn local(&self, literal: Lit) -> Lit {
        let atom = match self.atoms.binary_search(&literal.var()) {
            Ok(position) => Var::new(1 + position).positive(),
            Err(_) if literal.var() == NormalForm::TOP.var() => NormalForm::TOP,
            Err(_) => !NormalForm::TOP,
        };
        if literal.is_positive() { atom } else { !atom }
    }
}

impl Group {
    /// The groups of some clauses. The shapes of their fillers are still to be filled in.
    pub(super) fn all(form: &NormalForm, fired: &Fired) -> Vec<Self> {
        let clauses = fired.clauses.iter().map(|(clause, _)| &form.clauses()[*clause]);
        let mut all: Vec<_> = clauses.flat_map(|clause| &clause.restrictions).copied().collect();
        all.sort_unstable_by_key(|id| (form[*id].role, *id));
        all.dedup();
        all.chunk_by(|a, b| form[*a].role == form[*b].role)
            .map(|ids| Self::new(form, ids))
            .collect()
    }

    fn new(form: &NormalForm, restrictions: &[RestrictionId]) -> Self {
        let (mut most, mut is_shared) = (BTreeMap::new(), false);
        for restriction in restrictions.iter().map(|id| form[*id]) {
            if restriction.is_at_least {
                let most = most.entry(restriction.filler).or_insert(0);
                *most = restriction.number.max(*most);
            } else {
                is_shared |= !restriction.is_universal();
            }
        }
        let all = restrictions.iter().map(|id| form[*id]);
        Self {
            common: all.filter(|it| is_shared || !it.is_at_least).map(|it| it.demand()).collect(),
            role: form[restrictions[0]].role,
            is_shared,
            fillers: most
                .into_iter()
                .map(|(filler, most)| (filler, most, ShapeId::new(0)))
                .collect(),
            restrictions: restrictions.into(),
            first_variable: 0,
        }
    }

    /// The restriction that a local variable stands for, if it is of this group.
    pub fn restriction(&self, local: Var) -> Option<RestrictionId> {
        self.restrictions.get(local.index().checked_sub(self.first_variable)?).copied()
    }

    /// The restrictions, each with its local literal.
    pub fn restrictions(&self) -> impl Iterator<Item = (RestrictionId, Lit)> + Clone {
        let literals = (self.first_variable..).map(|variable| Var::new(variable).positive());
        self.restrictions.iter().copied().zip(literals)
    }
}
