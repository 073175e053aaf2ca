//! Finds the clauses that apply at an individual.
//!
//! Left alone, an atom is false and a role has no successors. That satisfies any clause with a
//! negated atom or an at-most restriction, so a clause applies only once all of these, its
//! triggers, are in play. It then brings its other atoms and roles into play.
//!
//! Clauses with no trigger, and those that they set off, are the background. It applies at the
//! root. Elsewhere, a connected part of it applies only if something touches one of its symbols;
//! if nothing does, the individual copies those symbols from the root.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use ketupa_dag::{Lit, Role, Var};

use crate::alcq::{Clause, NormalForm};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::alcq) enum Symbol {
    Atom(Var),
    Role(Role),
}

/// What brought a symbol into play.
#[derive(Clone, Copy)]
pub(in crate::alcq) enum Cause {
    Demand(Lit),
    /// A position in [`Fired::clauses`].
    Clause(usize),
}

#[derive(Default)]
pub(in crate::alcq) struct Fired {
    pub(in crate::alcq) causes: HashMap<Symbol, Cause>,
    /// Each clause that applies, with the symbol that set it off.
    pub(in crate::alcq) clauses: Vec<(usize, Option<Symbol>)>,
}

pub(in crate::alcq) struct Triggers<'a> {
    form: &'a NormalForm,
    /// The clauses that wait for a symbol, and how many symbols each waits for.
    watchers: HashMap<Symbol, Vec<usize>>,
    awaited: Vec<usize>,
    /// The clauses of the background. Any of its symbols sets one off, so a part fires as a whole.
    seeds: Vec<usize>,
    background: HashMap<Symbol, Cause>,
}

/// The symbols of a clause, each with whether it is a trigger.
fn symbols(form: &NormalForm, clause: &Clause) -> impl Iterator<Item = (Symbol, bool)> {
    let atoms = clause.literals.iter().map(|lit| (Symbol::Atom(lit.var()), !lit.is_positive()));
    let restrictions = clause.restrictions.iter().map(|id| form[*id]);
    atoms.chain(restrictions.map(|it| (Symbol::Role(it.role), !it.is_at_least)))
}

impl<'a> Triggers<'a> {
    pub(in crate::alcq) fn new(form: &'a NormalForm) -> Self {
        let (watchers, awaited, seeds, background) = Default::default();
        let mut triggers = Self { form, watchers, awaited, seeds, background };
        triggers.watch();
        triggers.seeds =
            (0..form.clauses().len()).filter(|at| triggers.awaited[*at] == 0).collect();
        let fired = triggers.fire(&[], true);
        triggers.seeds = fired.clauses.iter().map(|fired| fired.0).collect();
        triggers.background = fired.causes;
        triggers.watch();
        triggers
    }

    /// A symbol of the background may be true anywhere, so no other clause waits for one.
    fn watch(&mut self) {
        (self.watchers, self.awaited) = Default::default();
        let mut is_seed = vec![false; self.form.clauses().len()];
        self.seeds.iter().for_each(|seed| is_seed[*seed] = true);
        for (at, clause) in self.form.clauses().iter().enumerate() {
            let mut watched: Vec<_> = symbols(self.form, clause)
                .filter(|(symbol, is_trigger)| {
                    is_seed[at] || *is_trigger && !self.background.contains_key(symbol)
                })
                .map(|(symbol, _)| symbol)
                .collect();
            watched.sort_unstable();
            watched.dedup();
            self.awaited.push(if is_seed[at] { 1 } else { watched.len() });
            watched
                .into_iter()
                .for_each(|symbol| self.watchers.entry(symbol).or_default().push(at));
        }
    }

    pub(in crate::alcq) fn background(self) -> Vec<Symbol> {
        let mut symbols: Vec<_> = self.background.into_keys().collect();
        symbols.sort_unstable();
        symbols
    }

    pub(in crate::alcq) fn fire(&self, demands: &[Lit], is_root: bool) -> Fired {
        let (mut fired, mut seen) = (Fired::default(), HashMap::new());
        if is_root {
            fired.clauses.extend(self.seeds.iter().map(|seed| (*seed, None)));
            seen.extend(self.seeds.iter().map(|seed| (*seed, self.awaited[*seed])));
        }
        let mut play = |fired: &mut Fired, symbol, cause| {
            let Entry::Vacant(entry) = fired.causes.entry(symbol) else { return };
            entry.insert(cause);
            for &clause in self.watchers.get(&symbol).into_iter().flatten() {
                let seen = seen.entry(clause).or_insert(0);
                *seen += 1;
                if *seen == self.awaited[clause] {
                    fired.clauses.push((clause, Some(symbol)));
                }
            }
        };
        for &demand in demands {
            let symbol = Symbol::Atom(demand.var());
            if demand.is_positive() || self.background.contains_key(&symbol) {
                play(&mut fired, symbol, Cause::Demand(demand));
            }
        }
        let mut next = 0;
        while let Some(&(clause, _)) = fired.clauses.get(next) {
            for (symbol, _) in symbols(self.form, &self.form.clauses()[clause]) {
                play(&mut fired, symbol, Cause::Clause(next));
            }
            next += 1;
        }
        fired
    }
}
