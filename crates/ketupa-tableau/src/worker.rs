//! Queries.

use std::fmt;

use ketupa_dag::{Budget, ConceptId, Individual, Lit, Model, Var};
use ketupa_normalize::dl::{IndividualId, Meaning, NormalForm};

use crate::engine::Engine;
use crate::fact::Site;
use crate::graph::State;
use crate::solver::Core;
use crate::{Answer, Classes, Tableau, Unknown, model};

/// Another model of the individuals costs about as much as one test, so it has to promise several.
const MIN_DOUBTS: usize = 3;

/// Answers queries on one thread, and keeps its lemmas, its nodes and its model of the individuals
/// from each query to the next.
pub struct Worker<'a> {
    tableau: &'a Tableau,
    engine: Engine<'a>,
    are_individuals_classified: bool,
}

impl fmt::Debug for Worker<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Worker").finish_non_exhaustive()
    }
}

impl<'a> Worker<'a> {
    pub(crate) fn new(tableau: &'a Tableau) -> Self {
        Self {
            tableau,
            engine: Engine::new(&tableau.program, false),
            are_individuals_classified: false,
        }
    }

    /// Whether the axioms have a model.
    pub fn is_consistent(&mut self, budget: &Budget) -> Result<Answer<()>, Unknown> {
        self.is_satisfiable(&[], &[], budget)
    }

    /// Whether some model has an element in all of `holds` and none of `fails`.
    ///
    /// This is cheaper than [`Self::satisfiable`], which also has to settle every defined class.
    pub fn is_satisfiable(
        &mut self,
        holds: &[ConceptId],
        fails: &[ConceptId],
        budget: &Budget,
    ) -> Result<Answer<()>, Unknown> {
        let key = self.key(holds, fails, false)?;
        let outcome = self.engine.satisfy(&key, budget, |_, _| ())?;
        Ok(answer(&self.engine, outcome))
    }

    /// Looks for an element in all of `holds` and none of `fails`, and gives its named classes.
    pub fn satisfiable(
        &mut self,
        holds: &[ConceptId],
        fails: &[ConceptId],
        budget: &Budget,
    ) -> Result<Answer<Classes>, Unknown> {
        let key = self.key(holds, fails, true)?;
        let outcome = self.engine.satisfy(&key, budget, |engine, site| match site {
            Site::Individual(who) => {
                let is_asked_for =
                    engine.program.nominal(who).is_some_and(|atom| key.contains(&atom.positive()));
                let is_certain = |atom: Var| {
                    key.contains(&atom.positive())
                        || (is_asked_for && engine.ground.is_certain(who, atom))
                };
                classes(engine, engine.ground.atoms(who), is_certain)
            }
            Site::Node(node) => match engine.graph.state(node) {
                State::Labelled(label) => classes(engine, &label.atoms, |atom| {
                    label.uncertain.binary_search(&atom).is_err()
                }),
                State::Failed(_) => unreachable!("the root of a model has a label"),
            },
        })?;
        Ok(answer(&self.engine, outcome))
    }

    /// The named classes of each named individual, in the order of first mention.
    ///
    /// They are those that it has in each of a few models. Every further model is steered away from
    /// the classes of all individuals at once, which spares many tests of one at a time.
    pub fn individuals(
        &mut self,
        budget: &Budget,
    ) -> Result<Answer<Vec<(Individual, Classes)>>, Unknown> {
        let form = &self.tableau.program.form;
        if form.has_unfolded_definitions && !self.are_individuals_classified {
            self.are_individuals_classified = true;
            self.engine.classify_individuals();
        }
        let anything = [NormalForm::TOP.positive()];
        let is_class = |atom: &Var| matches!(form.atoms[atom.index()], Meaning::Class(_));
        let outcome = self.engine.satisfy(&anything, budget, |engine, _| {
            let describe = |who: IndividualId| {
                let name =
                    form.individuals[who.index()].filter(|i| matches!(i, Individual::Named(_)))?;
                Some((
                    name,
                    who,
                    engine.ground.atoms(who).iter().copied().filter(is_class).collect(),
                ))
            };
            engine.ground.individuals().filter_map(describe).collect()
        })?;
        let mut found: Vec<(Individual, IndividualId, Vec<Var>)> = match outcome {
            Ok(found) => found,
            Err(core) => return Ok(answer(&self.engine, Err(core))),
        };
        let mut doubted_before = usize::MAX;
        loop {
            let facts =
                found.iter().flat_map(|(_, who, atoms)| atoms.iter().map(|&atom| (*who, atom)));
            let doubts = self.engine.ground.uncertain(facts);
            if doubts.len() < MIN_DOUBTS || doubts.len() + MIN_DOUBTS > doubted_before {
                break;
            }
            doubted_before = doubts.len();
            self.engine.doubt(doubts);
            let narrowed = self.engine.satisfy(&anything, budget, |engine, _| {
                for (_, who, atoms) in &mut found {
                    atoms.retain(|atom| engine.ground.holds_at(*who, atom.positive()));
                }
            });
            if narrowed.is_err() {
                // The models so far stand, whatever kept this one from being found.
                self.engine.doubt(Vec::new());
                budget.check()?;
                break;
            }
        }
        let engine = &self.engine;
        let describe = |(name, who, atoms): (_, _, Vec<Var>)| {
            (name, classes(engine, &atoms, |atom| engine.ground.is_certain(who, atom)))
        };
        Ok(Answer::Satisfiable(found.into_iter().map(describe).collect()))
    }

    /// Looks for a model whose root is in all of `holds` and none of `fails`.
    ///
    /// A satisfiable answer always has one for SHQ. It has `None` if the model found is no tree with
    /// counted edges, because of individuals, loops, data values or edges back to a parent.
    pub fn model(
        &mut self,
        holds: &[ConceptId],
        fails: &[ConceptId],
        budget: &Budget,
    ) -> Result<Answer<Option<Model>>, Unknown> {
        let key = self.key(holds, fails, true)?;
        let tableau = self.tableau;
        let mut exact = tableau
            .program
            .form
            .has_unfolded_definitions
            .then(|| Engine::new(&tableau.program, true));
        let engine = exact.as_mut().unwrap_or(&mut self.engine);
        let outcome = engine
            .satisfy(&key, budget, |engine, root| model::extract(tableau, &engine.graph, root))?;
        Ok(answer(engine, outcome))
    }

    /// Emits the counters of the work done so far as a `tracing` event.
    pub fn report(&self) {
        let engine = &self.engine;
        tracing::info!(
            nodes = engine.graph.len() as u64,
            checks = engine.checks,
            lemmas = engine.local.lemma_count() as u64,
            conflicts = engine.local.solver.conflicts + engine.ground.solver.conflicts,
            facts = engine.ground.solver.var_count() as u64,
        );
    }

    fn key(
        &self,
        holds: &[ConceptId],
        fails: &[ConceptId],
        is_classified: bool,
    ) -> Result<Vec<Lit>, Unknown> {
        let form = &self.tableau.program.form;
        let mut key = vec![NormalForm::TOP.positive()];
        key.extend(
            (is_classified && form.has_unfolded_definitions)
                .then_some(NormalForm::CLASSIFIED.positive()),
        );
        for (side, concepts) in [holds, fails].into_iter().enumerate() {
            for concept in concepts {
                key.push(form.literals.get(concept).ok_or(Unknown::Unregistered(*concept))?[side]);
            }
        }
        key.sort_unstable();
        key.dedup();
        Ok(key)
    }
}

fn answer<T>(engine: &Engine, outcome: Result<T, Core>) -> Answer<T> {
    let axioms = |core: Core| {
        let mut axioms = engine.program.untraced.clone();
        axioms.extend(core.into_iter().filter_map(|literal| engine.ground.selected_axiom(literal)));
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    };
    match outcome {
        Ok(found) => Answer::Satisfiable(found),
        Err(core) => Answer::Unsatisfiable(engine.program.traced.is_some().then(|| axioms(core))),
    }
}

fn classes(engine: &Engine, atoms: &[Var], is_certain: impl Fn(Var) -> bool) -> Classes {
    let mut classes = Classes::default();
    for &atom in atoms {
        if let Meaning::Class(class) = engine.program.form.atoms[atom.index()] {
            classes.all.push(class);
            classes.certain.extend(is_certain(atom).then_some(class));
        }
    }
    classes.all.sort_unstable();
    classes.certain.sort_unstable();
    classes
}
