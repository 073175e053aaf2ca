//! Translates an ontology into the theory of relations.
//!
//! Individuals are constants of one sort, `Atom`. A class is a unary relation over it and a role a
//! binary one. `Univ` holds every atom, and stands for ⊤. Data properties and rules have no
//! translation.
//!
//! The translation has the same models as the ontology, if sets may be infinite. A solver that takes
//! sets to be finite shows by `unsat` only that there is no finite model.

mod axioms;
mod classes;

use std::collections::BTreeMap;

use hashbrown::HashMap;
use ketupa_dag::relation::{Op, SortId, SymbolId, TermId, Terms};
use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag, EntityKind, Individual, NameId};

/// The parts of a problem that have no translation, because they speak of data or are rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the relational translation has no data properties, datatypes or rules")]
#[non_exhaustive]
pub struct Untranslatable {
    /// The axioms concerned. There are none if it is only the class that has no translation.
    pub axioms: Vec<AxiomId>,
}

/// Where an assertion comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It defines `Univ`.
    Universe,
    /// It is an axiom, or a part of one.
    Axiom(AxiomId),
    /// It says that the class has a member.
    Class,
}

/// Assertions that have a model just when an ontology has one in which a class is not empty.
#[derive(Debug)]
pub struct Translation {
    terms: Terms,
    atom: SortId,
    assertions: Vec<(Origin, TermId)>,
    symbols: BTreeMap<(EntityKind, NameId), SymbolId>,
    member: Option<SymbolId>,
}

impl Translation {
    /// Translates some axioms, and the claim that `class` has a member if there is one.
    pub fn new<'a>(
        dag: &Dag,
        axioms: impl IntoIterator<Item = (AxiomId, &'a Axiom)>,
        class: Option<ConceptId>,
    ) -> Result<Self, Untranslatable> {
        let mut translator = Translator::new(dag);
        let x = translator.variable("x");
        let is_in_universe = translator.member(&[x], translator.universe);
        let mut assertions =
            vec![(Origin::Universe, translator.make(Op::Forall, &[x, is_in_universe]))];
        let class = class.map(|class| translator.class(class));

        // A key speaks of all named individuals, so keys wait until those are known.
        let (keys, others): (Vec<_>, Vec<_>) =
            axioms.into_iter().partition(|entry| matches!(entry.1, Axiom::HasKey(..)));
        for (_, key) in &keys {
            if let Axiom::HasKey(class, ..) = key {
                translator.class(*class);
            }
        }
        let mut refused = Vec::new();
        for (id, axiom) in others.into_iter().chain(keys) {
            match translator.axiom(axiom) {
                Some(parts) => {
                    assertions.extend(parts.into_iter().map(|part| (Origin::Axiom(id), part)))
                }
                None => refused.push(id),
            }
        }
        if !refused.is_empty() || class == Some(None) {
            refused.sort_unstable();
            return Err(Untranslatable { axioms: refused });
        }
        let member = class.flatten().map(|class| {
            let symbol = translator.terms.declare("member", &[], translator.atom);
            let constant = translator.make(Op::Apply(symbol), &[]);
            assertions.push((Origin::Class, translator.member(&[constant], class)));
            symbol
        });
        let Translator { terms, atom, symbols, .. } = translator;
        Ok(Self { terms, atom, assertions, symbols, member })
    }

    /// The table that holds the assertions.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The assertions, each with its origin.
    pub fn assertions(&self) -> &[(Origin, TermId)] {
        &self.assertions
    }

    /// The sort of individuals.
    pub fn atom(&self) -> SortId {
        self.atom
    }

    /// The symbol of each class, role and individual that the assertions use.
    pub fn symbols(&self) -> impl Iterator<Item = (EntityKind, NameId, SymbolId)> {
        self.symbols.iter().map(|(&(kind, name), &symbol)| (kind, name, symbol))
    }

    /// The constant that is a member of the class, if there is a class.
    pub fn member(&self) -> Option<SymbolId> {
        self.member
    }
}

struct Translator<'a> {
    dag: &'a Dag,
    terms: Terms,
    atom: SortId,
    unary: SortId,
    binary: SortId,
    universe: TermId,
    symbols: BTreeMap<(EntityKind, NameId), SymbolId>,
    named: Vec<TermId>,
    /// Each class so far, with `None` if it has no translation.
    classes: HashMap<ConceptId, Option<TermId>>,
    /// Every formula here is closed before it is nested in another, so variables can be used again.
    variables: HashMap<String, TermId>,
}

impl<'a> Translator<'a> {
    fn new(dag: &'a Dag) -> Self {
        let mut terms = Terms::new();
        let atom = terms.declare_sort("Atom");
        let [unary, binary] = [1, 2]
            .map(|arity| terms.relation_sort(&[atom; 2][..arity]).expect("the sort is small"));
        let universe = terms.constant("Univ", unary);
        let (symbols, named, classes, variables) = Default::default();
        Self { dag, terms, atom, unary, binary, universe, symbols, named, classes, variables }
    }

    fn make(&mut self, op: Op, operands: &[TermId]) -> TermId {
        self.terms.make(op, operands).expect("the translation is well sorted")
    }

    /// Combines sets in a balanced tree, or gives `None` if there are none.
    fn fold(&mut self, op: Op, mut sets: Vec<TermId>) -> Option<TermId> {
        while sets.len() > 1 {
            sets = sets
                .chunks(2)
                .map(|pair| if pair.len() == 2 { self.make(op, pair) } else { pair[0] })
                .collect();
        }
        sets.pop()
    }

    fn variable(&mut self, name: &str) -> TermId {
        *self.variables.entry_ref(name).or_insert_with(|| self.terms.variable(name, self.atom))
    }

    fn member(&mut self, atoms: &[TermId], relation: TermId) -> TermId {
        let tuple = self.make(Op::Tuple, atoms);
        self.make(Op::Member, &[tuple, relation])
    }

    /// `[⟨a₁⟩, …, ⟨aₙ⟩]`.
    fn listing(&mut self, atoms: &[TermId]) -> TermId {
        let singleton = |&atom: &TermId| {
            let tuple = self.make(Op::Tuple, &[atom]);
            self.make(Op::Singleton, &[tuple])
        };
        let singletons = atoms.iter().map(singleton).collect();
        self.fold(Op::Union, singletons).unwrap_or_else(|| self.make(Op::Empty(self.unary), &[]))
    }

    /// The constant for an entity, which is called by the last part of its IRI.
    fn constant(&mut self, kind: EntityKind, name: NameId, sort: SortId) -> TermId {
        let short =
            self.dag[name].rsplit(['#', '/']).find(|part| !part.is_empty()).unwrap_or_default();
        let symbol = *self
            .symbols
            .entry((kind, name))
            .or_insert_with(|| self.terms.declare(short, &[], sort));
        self.make(Op::Apply(symbol), &[])
    }

    fn individual(&mut self, individual: Individual) -> TermId {
        let is_new = !self.symbols.contains_key(&(EntityKind::Individual, individual.name()));
        let constant = self.constant(EntityKind::Individual, individual.name(), self.atom);
        if is_new && matches!(individual, Individual::Named(_)) {
            self.named.push(constant);
        }
        constant
    }
}
