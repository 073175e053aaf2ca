//! The result of normalisation.

use hashbrown::HashMap;
use ketupa_dag::{AxiomId, ConceptId, DataRangeId, Individual, Lit, LiteralId, Var};
use smallvec::SmallVec;

use super::{RoleId, Roles};

ketupa_dag::dense_id! {
    /// A position in [`NormalForm::individuals`].
    pub IndividualId
}

/// A bound on the number of `role`-neighbours in `filler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Restriction<Filler> {
    /// The bound.
    pub count: u64,
    /// The role or data property.
    pub role: RoleId,
    /// Which neighbours count.
    pub filler: Filler,
}

/// A set of data values as the ontology writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataSet {
    /// A data range.
    Range(DataRangeId),
    /// The value of one literal.
    Value(LiteralId),
}

/// A set of data values or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataFiller {
    /// The values in the set.
    In(DataSet),
    /// All other values.
    Outside(DataSet),
}

/// What it takes, beyond the clauses, for an atom to hold at an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Nothing.
    Auxiliary,
    /// Nothing; the atom stands for this named class.
    Class(ConceptId),
    /// The element is this individual. The converse holds too.
    Nominal(IndividualId),
    /// The element is its own neighbour by this role. The converse holds too.
    Loop(RoleId),
    /// At least so many neighbours, and at least one.
    AtLeast(Restriction<Lit>),
    /// At most so many neighbours, where the bound is not zero.
    AtMost(Restriction<Lit>),
    /// At least so many data values, and at least one.
    DataAtLeast(Restriction<DataFiller>),
    /// At most so many data values.
    DataAtMost(Restriction<DataFiller>),
}

/// Where all of `body` hold, one of `head` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clause {
    /// Never empty: a clause without conditions has [`NormalForm::TOP`].
    pub body: SmallVec<[Var; 4]>,
    /// The alternatives, the least committing first.
    pub head: SmallVec<[Var; 4]>,
    /// The axiom that states it. Other clauses define auxiliary atoms, given the role axioms.
    pub axiom: Option<AxiomId>,
}

/// A statement about individuals.
#[derive(Clone, Debug)]
pub enum Assertion {
    /// The literal holds at the individual.
    Holds(IndividualId, Lit),
    /// The role leads from the first to the second.
    Edge(RoleId, IndividualId, IndividualId),
    /// The two are one element.
    Same(IndividualId, IndividualId),
    /// No two of these are one element.
    Different(Box<[IndividualId]>),
}

/// Named individuals with `class` that agree on a value of each part are one element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Key {
    /// Holds at each named individual in the key's class.
    pub class: Var,
    /// For each role, one atom a named individual, which holds wherever the role leads to it.
    pub roles: Vec<Vec<Var>>,
    /// The data properties.
    pub properties: Vec<RoleId>,
    /// The axiom that states it.
    pub axiom: AxiomId,
}

/// An ontology as clauses and obligations. It has a model exactly if the ontology has one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForm {
    /// The meaning of each atom, by [`Var::index`].
    pub atoms: Vec<Meaning>,
    /// What holds at every element.
    pub clauses: Vec<Clause>,
    /// Where the atom holds, the literal holds at each neighbour by the role or a sub-role.
    pub universals: Vec<(Var, RoleId, Lit)>,
    /// The role hierarchy, without chains.
    pub roles: Roles,
    /// The atom holds at each element with a neighbour by the role or a sub-role. The clauses say
    /// so only for neighbours that an at-least atom asks for.
    pub domains: Vec<(RoleId, Var)>,
    /// No neighbour or data value is reached by both roles.
    pub disjoint_roles: Vec<(RoleId, RoleId)>,
    /// The individuals. One without a name is auxiliary.
    pub individuals: Vec<Option<Individual>>,
    /// What holds of the individuals.
    pub assertions: Vec<(Assertion, AxiomId)>,
    /// The keys.
    pub keys: Vec<Key>,
    /// For each named class and query, a literal that implies it and one that implies its complement.
    pub literals: HashMap<ConceptId, [Lit; 2]>,
    /// The axioms that shaped `roles`, `disjoint_roles` and the automata.
    pub role_axioms: Vec<AxiomId>,
    /// Whether any clause is conditional on [`Self::CLASSIFIED`].
    pub has_unfolded_definitions: bool,
}

impl NormalForm {
    /// The atom that holds everywhere.
    pub const TOP: Var = Var::new(0);
    /// May be assumed of any element, and makes its atoms agree with all of its named classes.
    pub const CLASSIFIED: Var = Var::new(1);
}
