//! Turns axioms into clauses, naming each subexpression in the polarity in which it occurs.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Axiom, AxiomId, Bound, Budget, Concept, ConceptId, Dag, Lit, Role, Stop, Var};

use super::definitions::Definitions;
use super::{Atom, Clause, NormalForm, Restriction, RestrictionId};

const TOP: Lit = NormalForm::TOP;

/// A conjunction is multiplied out only in a clause with at most so many other disjuncts.
const MAX_COPIED: usize = 4;

/// A class expression or its complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Signed {
    concept: ConceptId,
    positive: bool,
    /// Picks one half of an exact cardinality.
    half: Option<Bound>,
}

fn signed(concept: ConceptId, positive: bool) -> Signed {
    Signed { concept, positive, half: None }
}

/// The outermost constructor, in negation normal form.
enum View {
    Literal(Lit),
    Defined(Signed, AxiomId),
    And(Vec<Signed>),
    Or(Vec<Signed>),
    /// At least so many successors are in the class.
    AtLeast(u64, Role, Signed),
    /// All but so many successors are in the class.
    AllBut(u64, Role, Signed),
}

/// The finished disjuncts of a clause.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Disjuncts {
    literals: Vec<Lit>,
    restrictions: Vec<RestrictionId>,
}

/// A clause in the making.
struct Job {
    done: Disjuncts,
    todo: Vec<Signed>,
    axiom: Option<AxiomId>,
    /// Whether it states an axiom, rather than what a fresh name implies.
    is_axiom: bool,
}

pub(super) struct Clausifier<'a> {
    dag: &'a Dag,
    budget: &'a Budget,
    form: NormalForm,
    names: HashMap<Signed, Lit>,
    restrictions: HashMap<Restriction, RestrictionId>,
    jobs: Vec<Job>,
    multiplied: HashSet<(Disjuncts, Signed)>,
}

impl<'a> Clausifier<'a> {
    pub(super) fn new(dag: &'a Dag, definitions: Definitions, budget: &'a Budget) -> Self {
        let (restrictions, clauses, queries) = Default::default();
        let form =
            NormalForm { atoms: vec![Atom::Top], restrictions, clauses, queries, definitions };
        let (names, restrictions, jobs, multiplied) = Default::default();
        Self { dag, budget, form, names, restrictions, jobs, multiplied }
    }

    pub(super) fn finish(self) -> NormalForm {
        self.form
    }

    pub(super) fn add_query(&mut self, query: ConceptId) -> Result<(), Stop> {
        let literal = self.name(signed(query, true), None);
        self.form.queries.push(literal);
        self.run()
    }

    pub(super) fn add_axiom(&mut self, id: AxiomId, axiom: &Axiom) -> Result<(), Stop> {
        let (yes, no) = (|class| signed(class, true), |class| signed(class, false));
        let mut all_but = |number, role, filler: ConceptId, rest: &[Signed]| {
            let mut done = Disjuncts::default();
            let demand = self.name(yes(filler), Some(id));
            self.restrict(false, number, role, demand, &mut done);
            self.state(id, done, rest.to_vec())
        };
        match axiom {
            Axiom::RoleDomain(role, class) => all_but(0, *role, ConceptId::BOTTOM, &[yes(*class)]),
            Axiom::RoleRange(role, class) => all_but(0, *role, *class, &[]),
            Axiom::RoleIs(_, functional) => all_but(1, *functional, ConceptId::BOTTOM, &[]),
            Axiom::SubClassOf(sub, sup) => self.one_of(id, vec![no(*sub), yes(*sup)]),
            Axiom::EquivalentClasses(members) => {
                let definitions = &self.form.definitions;
                let is_defined_here = |class| definitions.get(class).is_some_and(|by| by.1 == id);
                let rest: Vec<_> =
                    members.iter().filter(|class| !is_defined_here(**class)).collect();
                let mut ring = rest.iter().zip(rest.iter().cycle().skip(1)).filter(|(a, b)| a != b);
                ring.try_for_each(|(sub, sup)| self.one_of(id, vec![no(**sub), yes(**sup)]))
            }
            Axiom::DisjointClasses(members) => self.disjoint(id, members),
            Axiom::DisjointUnion(whole, parts) => {
                self.one_of(
                    id,
                    [no(*whole)].into_iter().chain(parts.iter().copied().map(yes)).collect(),
                )?;
                parts.iter().try_for_each(|part| self.one_of(id, vec![no(*part), yes(*whole)]))?;
                self.disjoint(id, parts)
            }
            _ => unreachable!("axioms beyond ALCQ have been refused"),
        }
    }

    fn disjoint(&mut self, id: AxiomId, members: &[ConceptId]) -> Result<(), Stop> {
        for (at, first) in members.iter().enumerate() {
            for second in &members[at + 1..] {
                self.one_of(id, vec![signed(*first, false), signed(*second, false)])?;
            }
        }
        Ok(())
    }

    fn one_of(&mut self, id: AxiomId, disjuncts: Vec<Signed>) -> Result<(), Stop> {
        self.state(id, Disjuncts::default(), disjuncts)
    }

    fn state(&mut self, id: AxiomId, done: Disjuncts, todo: Vec<Signed>) -> Result<(), Stop> {
        self.jobs.push(Job { done, todo, axiom: Some(id), is_axiom: true });
        self.run()
    }

    fn run(&mut self) -> Result<(), Stop> {
        while let Some(job) = self.jobs.pop() {
            self.budget.check()?;
            self.work(job);
        }
        Ok(())
    }

    fn work(&mut self, Job { mut done, mut todo, axiom, is_axiom }: Job) {
        todo.reverse();
        let (mut seen, mut conjunctions) = (HashSet::new(), Vec::new());
        while let Some(item) = todo.pop() {
            if !seen.insert(item) {
                continue;
            }
            match self.view(item) {
                View::Literal(literal) => done.literals.push(literal),
                // The left side of an axiom is spelt out, to find the atoms that trigger it.
                View::Defined(body, _) if is_axiom && !item.positive => todo.push(body),
                View::Defined(..) => done.literals.push(self.name(item, axiom)),
                View::Or(operands) => todo.extend(operands.into_iter().rev()),
                View::And(operands) => conjunctions.push((item, operands)),
                View::AtLeast(number, role, class) => {
                    let demand = self.name(class, axiom);
                    self.restrict(true, number, role, demand, &mut done);
                }
                View::AllBut(number, role, class) => {
                    let demand = self.name(class, axiom);
                    self.restrict(false, number, role, demand, &mut done);
                }
            }
        }
        let size = done.literals.len() + done.restrictions.len() + conjunctions.len();
        let mut conjunctions = conjunctions.into_iter();
        let multiplied = if size <= MAX_COPIED + 1 { conjunctions.next() } else { None };
        done.literals.extend(conjunctions.map(|(item, _)| self.name(item, axiom)));
        done.literals.retain(|literal| *literal != !TOP);
        done.literals.sort_unstable();
        done.literals.dedup();
        done.restrictions.sort_unstable();
        done.restrictions.dedup();
        if done.literals.contains(&TOP) || done.literals.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return;
        }
        let Some((_, operands)) = multiplied else {
            let (literals, restrictions) = (done.literals.into(), done.restrictions.into());
            return self.form.clauses.push(Clause { literals, restrictions, axiom });
        };
        for operand in operands.into_iter().rev() {
            if self.multiplied.insert((done.clone(), operand)) {
                self.jobs.push(Job { done: done.clone(), todo: vec![operand], axiom, is_axiom });
            }
        }
    }

    fn restrict(
        &mut self,
        is_at_least: bool,
        number: u64,
        role: Role,
        demand: Lit,
        to: &mut Disjuncts,
    ) {
        let filler = if is_at_least { demand } else { !demand };
        if filler == !TOP {
            return to.literals.push(if is_at_least { !TOP } else { TOP });
        }
        let restriction = Restriction { is_at_least, number, role, filler };
        to.restrictions.push(*self.restrictions.entry(restriction).or_insert_with(|| {
            self.form.restrictions.push(restriction);
            RestrictionId::new(self.form.restrictions.len() - 1)
        }));
    }

    fn new_atom(&mut self, atom: Atom) -> Lit {
        self.form.atoms.push(atom);
        Var::new(self.form.atoms.len() - 1).positive()
    }

    /// A literal that implies the expression, and can be true wherever that holds.
    fn name(&mut self, mut item: Signed, mut axiom: Option<AxiomId>) -> Lit {
        while let Concept::Not(operand) = self.dag[item.concept] {
            item = signed(operand, !item.positive);
        }
        if let Some(literal) = self.names.get(&item) {
            return *literal;
        }
        let mut body = item;
        match self.view(item) {
            View::Literal(literal) => return literal,
            View::Defined(definition, by) => (body, axiom) = (definition, Some(by)),
            _ => {}
        }
        let atom = if item.positive { Atom::Implies } else { Atom::Excludes };
        let literal = self.new_atom(atom(item.concept));
        self.names.insert(item, literal);
        let done = Disjuncts { literals: vec![!literal], restrictions: Vec::new() };
        self.jobs.push(Job { done, todo: vec![body], axiom, is_axiom: false });
        literal
    }

    fn view(&mut self, Signed { concept, positive, half }: Signed) -> View {
        let literal = |literal: Lit| View::Literal(if positive { literal } else { !literal });
        let each =
            |all: &[ConceptId]| all.iter().map(|operand| signed(*operand, positive)).collect();
        let (both, either): (fn(_) -> _, fn(_) -> _) =
            if positive { (View::And, View::Or) } else { (View::Or, View::And) };
        let (bound, number, role, filler) = match self.dag[concept] {
            Concept::Top => return literal(TOP),
            Concept::Bottom => return literal(!TOP),
            Concept::Class(name) => {
                if let Some((body, axiom)) = self.form.definitions.get(concept) {
                    return View::Defined(signed(body, positive), axiom);
                }
                let known = self.names.get(&signed(concept, true)).copied();
                let atom = known.unwrap_or_else(|| self.new_atom(Atom::Class(name)));
                self.names.insert(signed(concept, true), atom);
                return literal(atom);
            }
            Concept::Not(operand) => return View::Or(vec![signed(operand, !positive)]),
            Concept::And(ref operands) => return both(each(operands)),
            Concept::Or(ref operands) => return either(each(operands)),
            Concept::Some(role, filler) => (Bound::Min, 1, role, signed(filler, true)),
            Concept::All(role, filler) => (Bound::Max, 0, role, signed(filler, false)),
            Concept::Cardinality(bound, number, role, filler) => {
                (half.unwrap_or(bound), number, role, signed(filler, true))
            }
            _ => unreachable!("expressions beyond ALCQ have been refused"),
        };
        let outside = Signed { positive: !filler.positive, ..filler };
        match (bound, positive) {
            (Bound::Exact, _) => both(
                [Bound::Min, Bound::Max]
                    .map(|half| Signed { concept, positive, half: Some(half) })
                    .into(),
            ),
            (Bound::Min, _) if number == 0 => literal(TOP),
            (Bound::Min, true) => View::AtLeast(number, role, filler),
            (Bound::Min, false) => View::AllBut(number - 1, role, outside),
            (Bound::Max, true) => View::AllBut(number, role, outside),
            (Bound::Max, false) => View::AtLeast(number + 1, role, filler),
        }
    }
}
