//! Prints expressions, for people or for a document.

use std::fmt::Write;

use hashbrown::HashMap;
use ketupa_dag::vocabulary::{self, XSD};
use ketupa_dag::{
    Axiom, Bound, Concept, ConceptId, DataRange, DataRangeId, Individual, LiteralId, NameId,
    Ontology, Part,
};

use super::entry::{Binding, Entry, Piece, joined};
use super::rules::VARIABLES;
use super::values::bare_literal;
use super::{FACETS, LONE_AND, LONE_OR, frame_keyword, names};
use crate::spelling::{Prefixes, is_plain, push_blank, push_iri, push_visible};

/// An axiom on one line for people to read, with names as [`name`](super::name) gives them.
///
/// Of two names that would look alike, the second is shown as its IRI.
pub fn axiom(ontology: &Ontology, axiom: &Axiom) -> String {
    use Piece::Text;
    let entry = Entry::of(ontology.dag(), axiom);
    let object = &entry.pieces[..];
    let sentence: &[&[Piece]] = match (entry.subject, entry.section) {
        (None, section) => &[&[Text(section), Text(": ")], object],
        (Some(it), "") => &[&[Text(entry.kind().map_or("", frame_keyword)), Text(": "), it]],
        (Some(it), "Characteristics") => &[object, &[Text(": "), it]],
        (Some(it), "SubPropertyChain") => &[object, &[Text(" SubPropertyOf "), it]],
        (Some(it), "Facts" | "Annotations") => &[&[it, Text(" ")], object],
        (Some(it), "Types") => &[&[it, Text(" Type ")], object],
        (Some(it), section) => &[&[it, Text(" "), Text(section), Text(" ")], object],
    };
    Printer::new(ontology, Audience::People(HashMap::new())).text(&sentence.concat())
}

/// A class expression on one line for people to read, with as few parentheses as it needs.
pub fn concept(ontology: &Ontology, concept: ConceptId) -> String {
    Printer::new(ontology, Audience::People(HashMap::new())).text(&[Part::Concept(concept).into()])
}

pub(super) enum Audience<'a> {
    /// With the name that each spelling was first used for.
    People(HashMap<String, NameId>),
    Document(Prefixes<'a>),
}

pub(super) struct Printer<'a> {
    ontology: &'a Ontology,
    audience: Audience<'a>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(ontology: &'a Ontology, audience: Audience<'a>) -> Self {
        Self { ontology, audience }
    }

    fn is_document(&self) -> bool {
        matches!(self.audience, Audience::Document(_))
    }

    pub(super) fn text(&mut self, pieces: &[Piece]) -> String {
        let (dag, mut out) = (self.ontology.dag(), String::new());
        let mut stack: Vec<Piece> = pieces.iter().rev().copied().collect();
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Number(number) => _ = write!(out, "{number}"),
                Piece::Variable(name) => self.variable(&mut out, name),
                Piece::Iri(name) if self.is_document() => push_iri(&mut out, &dag[name]),
                Piece::Name(name)
                | Piece::Iri(name)
                | Piece::Part(
                    Part::Entity(_, name) | Part::Individual(Individual::Named(name)),
                    _,
                ) => {
                    self.name(&mut out, name);
                }
                Piece::Part(Part::Individual(Individual::Anonymous(label)), _) => {
                    push_blank(&mut out, dag, label);
                }
                Piece::Part(Part::Literal(literal), _) => self.literal(&mut out, literal),
                Piece::Part(Part::Role(role), _) if role.is_inverse() => {
                    let (open, close) =
                        if self.is_document() { ("inverse (", ")") } else { ("inverse ", "") };
                    stack.extend([Piece::Text(close), Piece::Name(role.name()), Piece::Text(open)]);
                }
                Piece::Part(Part::Role(role), _) => self.name(&mut out, role.name()),
                Piece::Part(Part::Concept(concept), needed) => {
                    push_enclosed(&mut stack, self.concept(concept, needed), needed);
                }
                Piece::Part(Part::DataRange(range), needed) => {
                    push_enclosed(&mut stack, self.range(range, needed), needed);
                }
            }
        }
        out
    }

    fn name(&mut self, out: &mut String, name: NameId) {
        let iri = &self.ontology.dag()[name];
        match &mut self.audience {
            Audience::Document(prefixes) => prefixes.push_name(out, iri),
            Audience::People(used) => {
                let shown = names::name(self.ontology, name);
                let is_taken = *used.entry_ref(shown.as_str()).or_insert(name) != name;
                out.push_str(&if is_taken { names::full(iri) } else { shown });
            }
        }
    }

    fn variable(&self, out: &mut String, name: NameId) {
        let iri = &self.ontology.dag()[name];
        out.push('?');
        match iri.strip_prefix(VARIABLES).filter(|word| is_plain(word)) {
            _ if self.is_document() => push_iri(out, iri),
            Some(word) => out.push_str(word),
            None => out.push_str(&names::full(iri)),
        }
    }

    fn literal(&mut self, out: &mut String, id: LiteralId) {
        let dag = self.ontology.dag();
        if let Audience::Document(prefixes) = &self.audience {
            return prefixes.push_literal(out, dag, id);
        }
        let (text, datatype) = (dag[id].text(), dag[dag[id].datatype()].strip_prefix(XSD));
        if datatype.is_some_and(|datatype| bare_literal(text) == Some((text, datatype))) {
            return out.push_str(text);
        }
        let mut spelled = String::new();
        Prefixes::of(self.ontology.files()).push_literal(&mut spelled, dag, id);
        push_visible(out, &spelled);
    }

    /// The OWL API wants parentheses that the grammar does not, so a document has them.
    fn operand(&self, part: Part, needed: Binding) -> Piece {
        Piece::Part(part, if self.is_document() { Binding::Atom } else { needed })
    }

    fn negation(&self, operand: Part) -> Spelled {
        (Binding::Not, vec![Piece::Text("not "), self.operand(operand, Binding::Restriction)])
    }

    /// An intersection or union with at least one operand, in a place that needs some binding.
    fn junction(&self, own: Binding, operands: Vec<Part>, needed: Binding) -> Spelled {
        let (between, remark, inner) = match own {
            Binding::And => (" and ", LONE_AND, Binding::Not),
            _ => (" or ", LONE_OR, Binding::And),
        };
        match operands[..] {
            [lone] if self.is_document() => {
                let after = [" ", remark, "\n        )"].map(Piece::Text);
                (
                    Binding::Atom,
                    [&[Piece::Text("("), self.operand(lone, inner)], &after[..]].concat(),
                )
            }
            [lone] => (Binding::Atom, vec![Piece::Part(lone, needed)]),
            _ => (own, joined(operands.into_iter().map(|it| self.operand(it, inner)), between)),
        }
    }

    fn concept(&self, concept: ConceptId, needed: Binding) -> Spelled {
        let dag = self.ontology.dag();
        let named = |name| (Binding::Atom, vec![Piece::Name(name)]);
        let mut parts = Vec::new();
        dag.parts(Part::Concept(concept), &mut parts);
        let keyword = match &dag[concept] {
            Concept::Class(name) => return named(*name),
            Concept::Top => return named(vocabulary::THING),
            Concept::And(_) if parts.is_empty() => return named(vocabulary::THING),
            Concept::Bottom => return named(vocabulary::NOTHING),
            Concept::Or(_) | Concept::OneOf(_) if parts.is_empty() => {
                return named(vocabulary::NOTHING);
            }
            Concept::Not(_) => return self.negation(parts[0]),
            Concept::And(_) => return self.junction(Binding::And, parts, needed),
            Concept::Or(_) => return self.junction(Binding::Or, parts, needed),
            Concept::OneOf(_) => return enumeration(parts),
            Concept::Some(..) | Concept::DataSome(..) => " some",
            Concept::All(..) | Concept::DataAll(..) => " only",
            Concept::HasValue(..) | Concept::DataHasValue(..) => " value",
            Concept::HasSelf(_) => " Self",
            Concept::Cardinality(bound, ..) | Concept::DataCardinality(bound, ..) => match bound {
                Bound::Min => " min ",
                Bound::Max => " max ",
                Bound::Exact => " exactly ",
            },
        };
        let mut pieces = vec![parts[0].into(), Piece::Text(keyword)];
        if let Concept::Cardinality(_, count, ..) | Concept::DataCardinality(_, count, ..) =
            dag[concept]
        {
            pieces.push(Piece::Number(count));
            // In a document the filler stays, since it tells a data property from a role.
            let is_top = |it: &mut Part| {
                matches!(*it, Part::Concept(ConceptId::TOP) | Part::DataRange(DataRangeId::TOP))
            };
            parts.pop_if(|filler| is_top(filler) && !self.is_document());
        }
        if let Some(&filler) = parts.get(1) {
            pieces.extend([Piece::Text(" "), self.operand(filler, Binding::Not)]);
        }
        (Binding::Restriction, pieces)
    }

    fn range(&self, range: DataRangeId, needed: Binding) -> Spelled {
        let dag = self.ontology.dag();
        let named = |name| (Binding::Atom, vec![Piece::Name(name)]);
        let mut parts = Vec::new();
        dag.parts(Part::DataRange(range), &mut parts);
        match &dag[range] {
            DataRange::Datatype(name) => named(*name),
            DataRange::And(_) if parts.is_empty() => named(vocabulary::LITERAL),
            _ if parts.is_empty() => self.negation(Part::DataRange(DataRangeId::TOP)),
            DataRange::Not(_) => self.negation(parts[0]),
            DataRange::And(_) => self.junction(Binding::And, parts, needed),
            DataRange::Or(_) => self.junction(Binding::Or, parts, needed),
            DataRange::OneOf(_) => enumeration(parts),
            DataRange::Restriction(name, facets) if facets.is_empty() => named(*name),
            DataRange::Restriction(name, facets) => {
                let mut pieces = vec![Piece::Name(*name)];
                for (at, &(facet, value)) in facets.iter().enumerate() {
                    let short =
                        FACETS.iter().find(|it| dag[facet].strip_prefix(it.1) == Some(it.2));
                    let facet = short.map_or(Piece::Name(facet), |it| Piece::Text(it.0));
                    let before = Piece::Text(if at == 0 { "[" } else { ", " });
                    pieces.extend([before, facet, Piece::Text(" "), Part::Literal(value).into()]);
                }
                pieces.push(Piece::Text("]"));
                (Binding::Atom, pieces)
            }
        }
    }
}

/// One level of an expression, and how tightly it binds.
type Spelled = (Binding, Vec<Piece>);

fn enumeration(members: Vec<Part>) -> Spelled {
    (
        Binding::Atom,
        [vec![Piece::Text("{")], joined(members, ", "), vec![Piece::Text("}")]].concat(),
    )
}

fn push_enclosed(stack: &mut Vec<Piece>, (own, pieces): Spelled, needed: Binding) {
    let mark = |text| (own < needed).then_some(Piece::Text(text));
    stack.extend(mark(")").into_iter().chain(pieces.into_iter().rev()).chain(mark("(")));
}
