//! Axioms as triples, as in "OWL 2 Mapping to RDF Graphs", section 2.

use ketupa_dag::{Axiom, Dag, Individual, Role, Rule, RuleAtom, RuleTerm};

use super::node::{Leaf, Node, Properties, cells, list, property, typed};
use crate::rdf::Word;

pub(super) enum Statement {
    /// It is annotated by quoting it.
    Triple(Node, Leaf, Node),
    /// An axiom with a blank node of its own, which carries its annotations.
    Node(Properties),
}

fn triple(subject: impl Into<Node>, verb: Word, object: impl Into<Node>) -> Statement {
    Statement::Triple(subject.into(), Leaf::Word(verb), object.into())
}

/// A triple that means the same both ways round, with a name as its subject if it has one.
fn symmetric(dag: &Dag, first: impl Into<Node>, verb: Word, second: impl Into<Node>) -> Statement {
    let (first, second) = (first.into(), second.into());
    if first.leaf(dag).is_none() && second.leaf(dag).is_some() {
        triple(second, verb, first)
    } else {
        triple(first, verb, second)
    }
}

/// RDF has no form for three or more equivalents, so each is paired with the next.
fn equivalent<T: Copy + Into<Node>>(dag: &Dag, all: &[T], verb: Word) -> Vec<Statement> {
    match *all {
        [only] => vec![triple(only, verb, only)],
        _ => all.windows(2).map(|pair| symmetric(dag, pair[0], verb, pair[1])).collect(),
    }
}

fn distinct<T: Copy + Into<Node>>(dag: &Dag, all: &[T], verb: Word, class: Word) -> Statement {
    match *all {
        [first, second] => symmetric(dag, first, verb, second),
        _ => Statement::Node(typed(class, [property(Word::Members, list(all.iter().copied()))])),
    }
}

fn negative(on: impl Into<Node>, source: Individual, target: (Leaf, Node)) -> Statement {
    let parts =
        [property(Word::SourceIndividual, source), property(Word::AssertionProperty, on), target];
    Statement::Node(typed(Word::NegativePropertyAssertion, parts))
}

fn assertion(role: Role, from: Individual, to: Individual) -> Statement {
    let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
    Statement::Triple(from.into(), Leaf::Name(role.name()), to.into())
}

pub(super) fn statements(dag: &Dag, axiom: &Axiom) -> Vec<Statement> {
    vec![match *axiom {
        Axiom::EquivalentClasses(ref all) => return equivalent(dag, all, Word::EquivalentClass),
        Axiom::EquivalentRoles(ref all) => return equivalent(dag, all, Word::EquivalentProperty),
        Axiom::EquivalentDataProperties(ref all) => {
            return equivalent(dag, all, Word::EquivalentProperty);
        }
        Axiom::SameIndividual(ref all) => return equivalent(dag, all, Word::SameAs),
        Axiom::DisjointClasses(ref all) => {
            distinct(dag, all, Word::DisjointWith, Word::AllDisjointClasses)
        }
        Axiom::DisjointRoles(ref all) => {
            distinct(dag, all, Word::PropertyDisjointWith, Word::AllDisjointProperties)
        }
        Axiom::DisjointDataProperties(ref all) => {
            distinct(dag, all, Word::PropertyDisjointWith, Word::AllDisjointProperties)
        }
        Axiom::DifferentIndividuals(ref all) => {
            distinct(dag, all, Word::DifferentFrom, Word::AllDifferent)
        }
        Axiom::Declaration(kind, name) => triple(name, Word::Type, Word::declaring(kind)),
        Axiom::SubClassOf(sub, sup) => triple(sub, Word::SubClassOf, sup),
        Axiom::DisjointUnion(whole, ref all) => {
            triple(whole, Word::DisjointUnionOf, list(all.iter().copied()))
        }
        Axiom::SubRoleOf(sub, sup) => triple(sub, Word::SubPropertyOf, sup),
        Axiom::SubChainOf(ref chain, sup) => {
            triple(sup, Word::PropertyChainAxiom, list(chain.iter().copied()))
        }
        Axiom::InverseRoles(first, second) => symmetric(dag, first, Word::InverseOf, second),
        Axiom::RoleDomain(role, class) => triple(role, Word::Domain, class),
        Axiom::RoleRange(role, class) => triple(role, Word::Range, class),
        Axiom::RoleIs(characteristic, role) => {
            triple(role, Word::Type, Word::having(characteristic))
        }
        Axiom::SubDataPropertyOf(sub, sup) | Axiom::SubAnnotationPropertyOf(sub, sup) => {
            triple(sub, Word::SubPropertyOf, sup)
        }
        Axiom::DataPropertyDomain(on, class) => triple(on, Word::Domain, class),
        Axiom::DataPropertyRange(on, range) => triple(on, Word::Range, range),
        Axiom::FunctionalDataProperty(on) => triple(on, Word::Type, Word::FunctionalProperty),
        Axiom::DatatypeDefinition(name, range) => triple(name, Word::EquivalentClass, range),
        Axiom::HasKey(class, ref roles, ref data) => {
            let keys = roles
                .iter()
                .map(|&role| Node::from(role))
                .chain(data.iter().map(|&key| key.into()));
            triple(class, Word::HasKey, list(keys))
        }
        Axiom::ClassAssertion(class, individual) => triple(individual, Word::Type, class),
        Axiom::RoleAssertion(role, from, to) => assertion(role, from, to),
        Axiom::NegativeRoleAssertion(role, from, to) => {
            negative(role, from, property(Word::TargetIndividual, to))
        }
        Axiom::DataAssertion(on, subject, value) => {
            Statement::Triple(subject.into(), Leaf::Name(on), value.into())
        }
        Axiom::NegativeDataAssertion(on, subject, value) => {
            negative(on, subject, property(Word::TargetValue, value))
        }
        Axiom::Rule(ref it) => rule(it),
        Axiom::AnnotationAssertion(on, subject, value) => {
            Statement::Triple(subject.into(), Leaf::Name(on), value.into())
        }
        Axiom::AnnotationPropertyDomain(on, iri) => triple(on, Word::Domain, iri),
        Axiom::AnnotationPropertyRange(on, iri) => triple(on, Word::Range, iri),
    }]
}

fn rule(rule: &Rule) -> Statement {
    let atoms =
        |atoms: &[RuleAtom]| cells(atoms.iter().map(atom).collect(), 0, Some(Word::AtomList));
    Statement::Node(typed(
        Word::Imp,
        [property(Word::Body, atoms(rule.body())), property(Word::Head, atoms(rule.head()))],
    ))
}

fn argument(term: RuleTerm) -> Node {
    match term {
        RuleTerm::Variable(name) => name.into(),
        RuleTerm::Individual(individual) => individual.into(),
        RuleTerm::Literal(literal) => literal.into(),
    }
}

pub(super) fn arguments(atom: &RuleAtom) -> Vec<RuleTerm> {
    match *atom {
        RuleAtom::Class(_, x) | RuleAtom::DataRange(_, x) => vec![x],
        RuleAtom::Role(_, x, y)
        | RuleAtom::DataProperty(_, x, y)
        | RuleAtom::Same(x, y)
        | RuleAtom::Different(x, y) => vec![x, y],
        RuleAtom::BuiltIn(_, ref terms) => terms.to_vec(),
    }
}

fn atom(atom: &RuleAtom) -> Node {
    let terms = arguments(atom).into_iter().map(argument);
    let (class, predicate) = match *atom {
        RuleAtom::Class(class, _) => (Word::ClassAtom, Some(property(Word::ClassPredicate, class))),
        RuleAtom::DataRange(range, _) => {
            (Word::DataRangeAtom, Some(property(Word::AtomDataRange, range)))
        }
        RuleAtom::Role(role, ..) => {
            (Word::IndividualPropertyAtom, Some(property(Word::PropertyPredicate, role)))
        }
        RuleAtom::DataProperty(on, ..) => {
            (Word::DatavaluedPropertyAtom, Some(property(Word::PropertyPredicate, on)))
        }
        RuleAtom::Same(..) => (Word::SameIndividualAtom, None),
        RuleAtom::Different(..) => (Word::DifferentIndividualsAtom, None),
        RuleAtom::BuiltIn(name, _) => {
            let parts = [property(Word::Builtin, name), property(Word::Arguments, list(terms))];
            return Node::Blank(typed(Word::BuiltinAtom, parts));
        }
    };
    let terms = [Word::Argument1, Word::Argument2]
        .into_iter()
        .zip(terms)
        .map(|(verb, term)| property(verb, term));
    Node::Blank(typed(class, predicate.into_iter().chain(terms)))
}
