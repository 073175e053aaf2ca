//! The Direct Semantics over a domain of a fixed size, written out for a SAT solver.

use std::collections::HashMap;

use ketupa_dag::{
    Axiom, Bound, Budget, Characteristic, Concept, ConceptId, Dag, DataRangeId, EntityKind,
    Individual, Lit, Literal, LiteralId, NameId, Role, vocabulary,
};
use ketupa_datatypes::{DatatypeMap, Value};
use ketupa_sat::{Outcome, Phase, Solver};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atom {
    Concept(ConceptId, usize),
    Edge(NameId, usize, usize),
    Value(NameId, usize, usize),
    Denotes(Individual, usize),
}

pub struct SmallModels<'a> {
    dag: &'a Dag,
    size: usize,
    /// Enough values of each kind that the generator's data ranges tell apart.
    values: Vec<Value>,
    named: Vec<Individual>,
    solver: Solver,
    truth: Lit,
    atoms: HashMap<Atom, Lit>,
}

fn pairs<T: Copy>(all: &[T]) -> Vec<(T, T)> {
    (0..all.len()).flat_map(|at| all[..at].iter().map(move |&earlier| (earlier, all[at]))).collect()
}

impl<'a> SmallModels<'a> {
    pub fn new(dag: &'a Dag, axioms: &[&Axiom], size: usize) -> Self {
        let mut types = Dag::new();
        let [integer, boolean] =
            ["integer", "boolean"].map(|t| types.name(&format!("{}{t}", vocabulary::XSD)));
        let literals = (1..10).map(|n| Literal::typed(&n.to_string(), integer));
        let literals = literals.chain(["true", "false"].map(|text| Literal::typed(text, boolean)));
        let literals = literals.chain(["a", "b", "c", "d", "e", "f"].map(Literal::string));
        let mut solver = Solver::new(Phase::False);
        let truth = solver.new_var().positive();
        solver.add_clause([truth]);
        let named = dag
            .signature(axioms.iter().copied())
            .into_iter()
            .filter(|e| e.0 == EntityKind::Individual);
        let mut search = Self {
            values: literals.map(|literal| Value::new(&types, &literal).unwrap()).collect(),
            named: named.map(|entity| Individual::Named(entity.1)).collect(),
            atoms: HashMap::new(),
            dag,
            size,
            solver,
            truth,
        };
        axioms.iter().for_each(|axiom| search.require(axiom));
        search
    }

    /// Whether some model of this size has an element in all of `holds` and none of `fails`.
    pub fn has(&mut self, holds: &[ConceptId], fails: &[ConceptId]) -> bool {
        let mut assumptions: Vec<Lit> =
            holds.iter().map(|&concept| self.concept(concept, 0)).collect();
        assumptions.extend(fails.iter().map(|&concept| !self.concept(concept, 0)));
        self.solver.solve(&assumptions, &Budget::unlimited()).unwrap() == Outcome::Sat
    }

    fn atom(&mut self, atom: Atom) -> Lit {
        *self.atoms.entry(atom).or_insert_with(|| self.solver.new_var().positive())
    }

    fn and(&mut self, all: &[Lit]) -> Lit {
        let result = self.solver.new_var().positive();
        all.iter().for_each(|&part| self.solver.add_clause([!result, part]));
        self.solver.add_clause(all.iter().map(|&part| !part).chain([result]));
        result
    }

    fn or(&mut self, all: &[Lit]) -> Lit {
        !self.and(&all.iter().map(|&part| !part).collect::<Vec<_>>())
    }

    fn at_least(&mut self, count: u64, all: &[Lit]) -> Lit {
        let mut reached = vec![!self.truth; count as usize + 1];
        reached[0] = self.truth;
        for &next in all {
            for at in (1..reached.len()).rev() {
                let newly = self.and(&[reached[at - 1], next]);
                reached[at] = self.or(&[reached[at], newly]);
            }
        }
        reached[count as usize]
    }

    fn bounded(&mut self, bound: Bound, count: u64, all: &[Lit]) -> Lit {
        let lower = if bound == Bound::Max { self.truth } else { self.at_least(count, all) };
        let upper = if bound == Bound::Min { self.truth } else { !self.at_least(count + 1, all) };
        self.and(&[lower, upper])
    }

    fn edge(&mut self, role: Role, from: usize, to: usize) -> Lit {
        match role.name() {
            vocabulary::TOP_ROLE => self.truth,
            name if role.is_inverse() => self.atom(Atom::Edge(name, to, from)),
            name => self.atom(Atom::Edge(name, from, to)),
        }
    }

    fn denotes(&mut self, who: Individual, element: usize) -> Lit {
        if !self.atoms.contains_key(&Atom::Denotes(who, 0)) {
            let options: Vec<Lit> =
                (0..self.size).map(|x| self.atom(Atom::Denotes(who, x))).collect();
            let one = self.bounded(Bound::Exact, 1, &options);
            self.solver.add_clause([one]);
        }
        self.atom(Atom::Denotes(who, element))
    }

    fn neighbours(
        &mut self,
        role: Role,
        x: usize,
        mut filler: impl FnMut(&mut Self, usize) -> Lit,
    ) -> Vec<Lit> {
        let size = self.size;
        let counts = |y| {
            let parts = [self.edge(role, x, y), filler(self, y)];
            self.and(&parts)
        };
        (0..size).map(counts).collect()
    }

    fn values_in(
        &mut self,
        property: NameId,
        x: usize,
        range: DataRangeId,
        is_inside: bool,
    ) -> Vec<Lit> {
        let set = DatatypeMap::default().values(self.dag, range).unwrap();
        let chosen: Vec<_> = (0..self.values.len())
            .filter(|&v| set.contains(&self.values[v]) == is_inside)
            .collect();
        chosen.into_iter().map(|value| self.atom(Atom::Value(property, x, value))).collect()
    }

    fn has_value(&mut self, property: NameId, x: usize, literal: LiteralId) -> Lit {
        let value = Value::new(self.dag, &self.dag[literal]).unwrap();
        self.atom(Atom::Value(
            property,
            x,
            self.values.iter().position(|known| *known == value).unwrap(),
        ))
    }

    fn concept(&mut self, concept: ConceptId, x: usize) -> Lit {
        if let Some(&known) = self.atoms.get(&Atom::Concept(concept, x)) {
            return known;
        }
        let dag = self.dag;
        let (bound, count, counted): (_, _, Vec<Lit>) = match dag[concept] {
            Concept::Top => return self.truth,
            Concept::Bottom => return !self.truth,
            Concept::Class(_) => return self.atom(Atom::Concept(concept, x)),
            Concept::Not(operand) => return !self.concept(operand, x),
            Concept::HasSelf(role) => return self.edge(role, x, x),
            Concept::DataHasValue(property, literal) => {
                return self.has_value(property, x, literal);
            }
            Concept::And(ref all) => {
                (Bound::Max, 0, all.iter().map(|&c| !self.concept(c, x)).collect())
            }
            Concept::Or(ref all) => {
                (Bound::Min, 1, all.iter().map(|&c| self.concept(c, x)).collect())
            }
            Concept::OneOf(ref all) => {
                (Bound::Min, 1, all.iter().map(|&a| self.denotes(a, x)).collect())
            }
            Concept::Some(r, c) => (Bound::Min, 1, self.neighbours(r, x, |s, y| s.concept(c, y))),
            Concept::All(r, c) => (Bound::Max, 0, self.neighbours(r, x, |s, y| !s.concept(c, y))),
            Concept::HasValue(r, a) => {
                (Bound::Min, 1, self.neighbours(r, x, |s, y| s.denotes(a, y)))
            }
            Concept::Cardinality(bound, n, r, c) => {
                (bound, n, self.neighbours(r, x, |s, y| s.concept(c, y)))
            }
            Concept::DataSome(p, range) => (Bound::Min, 1, self.values_in(p, x, range, true)),
            Concept::DataAll(p, range) => (Bound::Max, 0, self.values_in(p, x, range, false)),
            Concept::DataCardinality(bound, n, p, range) => {
                (bound, n, self.values_in(p, x, range, true))
            }
        };
        let result = self.bounded(bound, count, &counted);
        self.atoms.insert(Atom::Concept(concept, x), result);
        result
    }

    fn require(&mut self, axiom: &Axiom) {
        for x in 0..self.size {
            let mut clauses = self.of_one(axiom, x);
            (0..self.size).for_each(|y| clauses.extend(self.of_two(axiom, x, y)));
            clauses.into_iter().for_each(|clause| self.solver.add_clause(clause));
        }
    }

    /// What an axiom says of each element.
    fn of_one(&mut self, axiom: &Axiom, x: usize) -> Vec<Vec<Lit>> {
        let values =
            |search: &mut Self, property| search.values_in(property, x, DataRangeId::TOP, true);
        match *axiom {
            Axiom::SubClassOf(sub, sup) => vec![vec![!self.concept(sub, x), self.concept(sup, x)]],
            Axiom::EquivalentClasses(ref all) => {
                let all: Vec<Lit> = all.iter().map(|&class| self.concept(class, x)).collect();
                pairs(&all).into_iter().flat_map(|(a, b)| [vec![!a, b], vec![a, !b]]).collect()
            }
            Axiom::DisjointClasses(ref all) => pairs(all)
                .into_iter()
                .map(|(a, b)| vec![!self.concept(a, x), !self.concept(b, x)])
                .collect(),
            Axiom::RoleIs(Characteristic::Functional, role) => {
                let all = self.neighbours(role, x, |search, _| search.truth);
                vec![vec![!self.at_least(2, &all)]]
            }
            Axiom::RoleIs(Characteristic::Reflexive, role) => vec![vec![self.edge(role, x, x)]],
            Axiom::RoleIs(Characteristic::Irreflexive, role) => vec![vec![!self.edge(role, x, x)]],
            Axiom::SubDataPropertyOf(sub, sup) => values(self, sub)
                .into_iter()
                .zip(values(self, sup))
                .map(|(a, b)| vec![!a, b])
                .collect(),
            Axiom::DisjointDataProperties(ref all) => values(self, all[0])
                .into_iter()
                .zip(values(self, all[1]))
                .map(|(a, b)| vec![!a, !b])
                .collect(),
            Axiom::DataPropertyDomain(p, class) => values(self, p)
                .into_iter()
                .map(|value| vec![!value, self.concept(class, x)])
                .collect(),
            Axiom::DataPropertyRange(p, range) => {
                self.values_in(p, x, range, false).into_iter().map(|v| vec![!v]).collect()
            }
            Axiom::FunctionalDataProperty(p) => {
                pairs(&values(self, p)).into_iter().map(|(a, b)| vec![!a, !b]).collect()
            }
            Axiom::SameIndividual(ref all) => pairs(all)
                .into_iter()
                .map(|(a, b)| vec![!self.denotes(a, x), self.denotes(b, x)])
                .collect(),
            Axiom::DifferentIndividuals(ref all) => pairs(all)
                .into_iter()
                .map(|(a, b)| vec![!self.denotes(a, x), !self.denotes(b, x)])
                .collect(),
            Axiom::ClassAssertion(class, a) => {
                vec![vec![!self.denotes(a, x), self.concept(class, x)]]
            }
            Axiom::DataAssertion(p, a, value) => {
                vec![vec![!self.denotes(a, x), self.has_value(p, x, value)]]
            }
            Axiom::NegativeDataAssertion(p, a, value) => {
                vec![vec![!self.denotes(a, x), !self.has_value(p, x, value)]]
            }
            _ => Vec::new(),
        }
    }

    /// What an axiom says of each pair of elements.
    fn of_two(&mut self, axiom: &Axiom, x: usize, y: usize) -> Option<Vec<Lit>> {
        let path = |search: &mut Self, first: Role, second: Role| {
            let ways = search.neighbours(first, x, |search, z| search.edge(second, z, y));
            search.or(&ways)
        };
        Some(match *axiom {
            Axiom::SubRoleOf(sub, sup) => vec![!self.edge(sub, x, y), self.edge(sup, x, y)],
            Axiom::SubChainOf(ref chain, sup) => {
                vec![!path(self, chain[0], chain[1]), self.edge(sup, x, y)]
            }
            Axiom::DisjointRoles(ref all) => {
                vec![!self.edge(all[0], x, y), !self.edge(all[1], x, y)]
            }
            Axiom::RoleDomain(r, class) => vec![!self.edge(r, x, y), self.concept(class, x)],
            Axiom::RoleRange(r, class) => vec![!self.edge(r, x, y), self.concept(class, y)],
            Axiom::RoleIs(Characteristic::Symmetric, r) => {
                vec![!self.edge(r, x, y), self.edge(r, y, x)]
            }
            Axiom::RoleIs(Characteristic::Asymmetric, r) => {
                vec![!self.edge(r, x, y), !self.edge(r, y, x)]
            }
            Axiom::RoleIs(Characteristic::Transitive, r) => {
                vec![!path(self, r, r), self.edge(r, x, y)]
            }
            Axiom::RoleAssertion(r, a, b) => {
                vec![!self.denotes(a, x), !self.denotes(b, y), self.edge(r, x, y)]
            }
            Axiom::NegativeRoleAssertion(r, a, b) => {
                vec![!self.denotes(a, x), !self.denotes(b, y), !self.edge(r, x, y)]
            }
            Axiom::HasKey(class, ref roles, ref properties) if x != y => {
                let mut clause = vec![
                    !self.concept(class, x),
                    !self.concept(class, y),
                    !self.is_named(x),
                    !self.is_named(y),
                ];
                for &role in roles {
                    let shared = self.neighbours(role, x, |search, z| {
                        let parts = [search.edge(role, y, z), search.is_named(z)];
                        search.and(&parts)
                    });
                    clause.push(!self.or(&shared));
                }
                for &property in properties {
                    let [mine, theirs] =
                        [x, y].map(|who| self.values_in(property, who, DataRangeId::TOP, true));
                    let shared: Vec<Lit> =
                        mine.into_iter().zip(theirs).map(|(a, b)| self.and(&[a, b])).collect();
                    clause.push(!self.or(&shared));
                }
                clause
            }
            _ => return None,
        })
    }

    fn is_named(&mut self, x: usize) -> Lit {
        let names: Vec<Lit> =
            self.named.clone().into_iter().map(|name| self.denotes(name, x)).collect();
        self.or(&names)
    }
}
