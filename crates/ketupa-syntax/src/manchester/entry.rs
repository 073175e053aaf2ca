//! Where each axiom stands in a document, and the pieces that spell it.

use ketupa_dag::{
    AnnotationValue, Axiom, Dag, EntityKind, Individual, NameId, Part, Rule, RuleAtom, RuleTerm,
};

use super::characteristic_keyword;

/// How tightly an expression binds, or how tightly it must to stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Or,
    And,
    Not,
    Restriction,
    Atom,
}

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Number(u64),
    Name(NameId),
    /// A name that may have no frame. The OWL API then reads only its full IRI.
    Iri(NameId),
    Variable(NameId),
    Part(Part, Binding),
}

impl From<Part> for Piece {
    fn from(part: Part) -> Self {
        Self::Part(part, Binding::Or)
    }
}

impl From<AnnotationValue> for Piece {
    fn from(value: AnnotationValue) -> Self {
        match value {
            AnnotationValue::Iri(name) => Self::Iri(name),
            AnnotationValue::Anonymous(label) => {
                Part::Individual(Individual::Anonymous(label)).into()
            }
            AnnotationValue::Literal(literal) => Part::Literal(literal).into(),
        }
    }
}

pub(super) fn joined(
    items: impl IntoIterator<Item = impl Into<Piece>>,
    between: &'static str,
) -> Vec<Piece> {
    items.into_iter().flat_map(|item| [Piece::Text(between), item.into()]).skip(1).collect()
}

/// An axiom as a section of a frame.
pub(super) struct Entry {
    /// What the frame is about. An axiom that stands outside frames has no subject.
    pub(super) subject: Option<Piece>,
    /// The keyword, without its colon. It is empty for a declaration.
    pub(super) section: &'static str,
    pub(super) pieces: Vec<Piece>,
}

impl Entry {
    pub(super) fn of(dag: &Dag, axiom: &Axiom) -> Self {
        use Axiom::*;
        let mut parts = Vec::new();
        axiom.parts(&mut parts);
        let entry =
            |subject: Piece, section, pieces| Self { subject: Some(subject), section, pieces };
        let first =
            |section| entry(parts[0].into(), section, joined(parts[1..].iter().copied(), ", "));
        let is_named = |part: Part| match part {
            Part::Concept(concept) => dag.class_name(concept).is_some(),
            Part::Role(role) => !role.is_inverse(),
            _ => true,
        };
        // Only a pair fits a frame, and one with a name reads better with the name first.
        let pair = |section, frameless| match parts[..] {
            [one, _] if is_named(one) => first(section),
            [one, other] if is_named(other) => entry(other.into(), section, vec![one.into()]),
            _ => Self { subject: None, section: frameless, pieces: joined(parts.clone(), ", ") },
        };
        let fact = |sign| {
            let pieces =
                vec![Piece::Text(sign), parts[0].into(), Piece::Text(" "), parts[2].into()];
            entry(parts[1].into(), "Facts", pieces)
        };
        let is = |keyword| entry(parts[0].into(), "Characteristics", vec![Piece::Text(keyword)]);
        match axiom {
            Declaration(..) => first(""),
            SubClassOf(..) => first("SubClassOf"),
            EquivalentClasses(_) => pair("EquivalentTo", "EquivalentClasses"),
            DisjointClasses(_) => pair("DisjointWith", "DisjointClasses"),
            DisjointUnion(..) => first("DisjointUnionOf"),
            SubRoleOf(..) | SubDataPropertyOf(..) | SubAnnotationPropertyOf(..) => {
                first("SubPropertyOf")
            }
            SubChainOf(chain, sup) => {
                let chain = joined(chain.iter().copied().map(Part::Role), " o ");
                entry(Part::Role(*sup).into(), "SubPropertyChain", chain)
            }
            EquivalentRoles(_) | EquivalentDataProperties(_) => {
                pair("EquivalentTo", "EquivalentProperties")
            }
            DisjointRoles(_) | DisjointDataProperties(_) => {
                pair("DisjointWith", "DisjointProperties")
            }
            InverseRoles(..) => first("InverseOf"),
            RoleDomain(..) | DataPropertyDomain(..) => first("Domain"),
            RoleRange(..) | DataPropertyRange(..) => first("Range"),
            RoleIs(characteristic, _) => is(characteristic_keyword(*characteristic)),
            FunctionalDataProperty(_) => is("Functional"),
            DatatypeDefinition(..) => first("EquivalentTo"),
            HasKey(..) => first("HasKey"),
            SameIndividual(_) => pair("SameAs", "SameIndividual"),
            DifferentIndividuals(_) => pair("DifferentFrom", "DifferentIndividuals"),
            ClassAssertion(..) => entry(parts[1].into(), "Types", vec![parts[0].into()]),
            RoleAssertion(..) | DataAssertion(..) => fact(""),
            NegativeRoleAssertion(..) | NegativeDataAssertion(..) => fact("not "),
            Rule(rule) => Self { subject: None, section: "Rule", pieces: rule_pieces(rule) },
            AnnotationAssertion(property, subject, value) => {
                let pieces = vec![Piece::Name(*property), Piece::Text(" "), (*value).into()];
                let subject = match *subject {
                    AnnotationValue::Iri(name) => Piece::Name(name),
                    other => other.into(),
                };
                entry(subject, "Annotations", pieces)
            }
            AnnotationPropertyDomain(_, iri) => {
                entry(parts[0].into(), "Domain", vec![Piece::Iri(*iri)])
            }
            AnnotationPropertyRange(_, iri) => {
                entry(parts[0].into(), "Range", vec![Piece::Iri(*iri)])
            }
        }
    }

    /// The kind of frame, unless the axiom leaves it open.
    pub(super) fn kind(&self) -> Option<EntityKind> {
        match self.subject? {
            Piece::Part(Part::Concept(_), _) => Some(EntityKind::Class),
            Piece::Part(Part::Role(_), _) => Some(EntityKind::Role),
            Piece::Part(Part::Individual(_), _) => Some(EntityKind::Individual),
            Piece::Part(Part::Entity(kind, _), _) => Some(kind),
            _ => None,
        }
    }
}

fn rule_pieces(rule: &Rule) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (before, atoms) in [("", rule.body()), (" -> ", rule.head())] {
        pieces.push(Piece::Text(before));
        for (at, atom) in atoms.iter().enumerate() {
            let (predicate, terms): (_, &[RuleTerm]) = match atom {
                RuleAtom::Class(class, x) => {
                    (Piece::Part(Part::Concept(*class), Binding::Atom), &[*x])
                }
                RuleAtom::DataRange(range, x) => {
                    (Piece::Part(Part::DataRange(*range), Binding::Atom), &[*x])
                }
                RuleAtom::Role(role, x, y) => (Part::Role(*role).into(), &[*x, *y]),
                RuleAtom::DataProperty(name, x, y) => (Piece::Name(*name), &[*x, *y]),
                RuleAtom::BuiltIn(name, terms) => (Piece::Iri(*name), terms),
                RuleAtom::Same(x, y) => (Piece::Text("SameAs"), &[*x, *y]),
                RuleAtom::Different(x, y) => (Piece::Text("DifferentFrom"), &[*x, *y]),
            };
            let terms = terms.iter().map(|term| match *term {
                RuleTerm::Variable(name) => Piece::Variable(name),
                RuleTerm::Individual(individual) => Part::Individual(individual).into(),
                RuleTerm::Literal(literal) => Part::Literal(literal).into(),
            });
            pieces.extend([
                Piece::Text(if at == 0 { "" } else { ", " }),
                predicate,
                Piece::Text("("),
            ]);
            pieces.extend(joined(terms, ", "));
            pieces.push(Piece::Text(")"));
        }
    }
    pieces
}
