//! Decides an ontology through its translation into relations.

use std::fmt;
use std::io::{self, Write};

use ketupa_dag::relation::{Model, Value};
use ketupa_dag::{Budget, ConceptId, EntityKind, NameId};
use ketupa_encode::relational::{Origin, Translation};
use ketupa_relations::{Answer, Options, Reason, check_with};
use ketupa_smtlib::Writer;
use ketupa_syntax::functional;
use tracing::info_span;

use crate::{Obstacle, Reasoner, Undecided};

/// The effort of the first attempt. Each later one has four times as much as the last.
const FIRST_EFFORT: u64 = 20_000_000;

/// Whether an ontology has a model, or one in which a class has a member.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It has this one, which has been checked against the translation.
    Satisfiable(FiniteModel),
    /// It has none, finite or infinite.
    Unsatisfiable,
    /// It has no finite one. Under OWL's semantics that leaves the question open.
    NoFiniteModel,
}

/// A model whose elements are numbered from 0. It prints as a line for each element and each edge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FiniteModel {
    size: usize,
    member: Option<usize>,
    /// Each class, role and individual with its short name, and the rows that it holds.
    entities: Vec<(EntityKind, NameId, String, Vec<Vec<usize>>)>,
}

/// Decides whether the ontology is consistent.
///
/// It may not return without a deadline, since an ontology can have only infinite models.
pub fn consistency(reasoner: &Reasoner, budget: &Budget) -> Result<Verdict, Undecided> {
    Encoding::new(reasoner, None)?.decide(budget)
}

/// Decides whether a class can have a member. Like [`consistency`], it may not return.
pub fn satisfiability(
    reasoner: &Reasoner,
    class: ConceptId,
    budget: &Budget,
) -> Result<Verdict, Undecided> {
    Encoding::new(reasoner, Some(class))?.decide(budget)
}

/// An ontology in the theory of relations.
#[derive(Debug)]
pub struct Encoding<'a> {
    reasoner: &'a Reasoner,
    translation: Translation,
}

impl<'a> Encoding<'a> {
    /// Translates the ontology, and the claim that `class` has a member if there is one.
    pub fn new(reasoner: &'a Reasoner, class: Option<ConceptId>) -> Result<Self, Undecided> {
        let _span = info_span!("translate").entered();
        let dag = reasoner.ontology().dag();
        let translation = Translation::new(dag, reasoner.axioms(), class).map_err(|refusal| {
            if refusal.axioms.is_empty() {
                return Undecided::unsupported(format!("{refusal}, which the class needs"));
            }
            let obstacle =
                |&axiom| Obstacle { axiom, causes: Vec::new(), reason: refusal.to_string() };
            Undecided::Obstructed(refusal.axioms.iter().map(obstacle).collect())
        })?;
        Ok(Self { reasoner, translation })
    }

    /// Writes an SMT-LIB script.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_with(out, |_| None)
    }

    /// Writes an SMT-LIB script with a comment before each assertion that says where it comes from.
    pub fn write_labelled(&self, out: &mut dyn Write) -> io::Result<()> {
        let ontology = self.reasoner.ontology();
        self.write_with(out, |origin| match origin {
            Origin::Universe => Some("Univ holds every atom".into()),
            Origin::Axiom(axiom) => Some(functional::axiom(ontology.dag(), &ontology[axiom])),
            Origin::Class => Some("the class has a member".into()),
            other => Some(format!("{other:?}")),
        })
    }

    fn write_with(
        &self,
        out: &mut dyn Write,
        label: impl Fn(Origin) -> Option<String>,
    ) -> io::Result<()> {
        let mut writer = Writer::new(self.translation.terms());
        for parts in self.translation.assertions().chunk_by(|a, b| a.0 == b.0) {
            label(parts[0].0).into_iter().for_each(|text| _ = writer.comment(&text));
            parts.iter().for_each(|part| _ = writer.assert(part.1));
        }
        writer.write(out)
    }

    /// Tries OWL's semantics and the finite one in turns. Only the first can give a verdict of
    /// unsatisfiable, so it gets one more turn after the second has ruled out finite models.
    fn decide(&self, budget: &Budget) -> Result<Verdict, Undecided> {
        let formulas: Vec<_> = self.translation.assertions().iter().map(|entry| entry.1).collect();
        let attempt = |options| check_with(self.translation.terms(), &formulas, options, budget);
        let (mut effort, mut may_be_finite) = (FIRST_EFFORT, true);
        loop {
            let options = Options::new().allow_infinite_sets().with_effort(effort);
            match attempt(if may_be_finite { options } else { options.without_model_finding() }) {
                Answer::Sat(model) => return Ok(Verdict::Satisfiable(self.read(&model))),
                Answer::Unsat => return Ok(Verdict::Unsatisfiable),
                Answer::Unknown(_) if !may_be_finite => return Ok(Verdict::NoFiniteModel),
                Answer::Unknown(Reason::Effort) => {}
                Answer::Unknown(Reason::Stopped(stop)) => return Err(stop.into()),
                Answer::Unknown(reason) => return Err(Undecided::unsupported(reason.to_string())),
            }
            let finite = Options::new().without_model_finding().with_effort(effort / 4);
            may_be_finite = attempt(finite) != Answer::Unsat;
            effort = effort.saturating_mul(4);
        }
    }

    fn read(&self, model: &Model) -> FiniteModel {
        let terms = self.translation.terms();
        let rows = |symbol| match model.value(terms, symbol, &[]) {
            Value::Set(members) => members.iter().map(elements).collect(),
            element => vec![elements(&element)],
        };
        let entity = |(kind, name, symbol)| {
            (kind, name, terms.symbol(symbol).name.to_string(), rows(symbol))
        };
        FiniteModel {
            size: model.size(self.translation.atom()),
            member: self.translation.member().map(|symbol| rows(symbol)[0][0]),
            entities: self.translation.symbols().map(entity).collect(),
        }
    }
}

fn elements(value: &Value) -> Vec<usize> {
    match value {
        Value::Element(index) => vec![*index],
        Value::Tuple(parts) => parts.iter().flat_map(elements).collect(),
        _ => Vec::new(),
    }
}

impl FiniteModel {
    /// The number of elements.
    pub fn size(&self) -> usize {
        self.size
    }

    /// An element of the class that was asked about.
    pub fn member(&self) -> Option<usize> {
        self.member
    }

    /// Each named class with each of its members.
    pub fn members(&self) -> impl Iterator<Item = (NameId, usize)> {
        self.rows(EntityKind::Class).map(|(name, row)| (name, row[0]))
    }

    /// Each role with the source and target of each of its edges.
    pub fn edges(&self) -> impl Iterator<Item = (NameId, usize, usize)> {
        self.rows(EntityKind::Role).map(|(name, row)| (name, row[0], row[1]))
    }

    /// Each individual with the element that it names.
    pub fn individuals(&self) -> impl Iterator<Item = (NameId, usize)> {
        self.rows(EntityKind::Individual).map(|(name, row)| (name, row[0]))
    }

    fn rows(&self, kind: EntityKind) -> impl Iterator<Item = (NameId, &[usize])> {
        let entities = self.entities.iter().filter(move |entity| entity.0 == kind);
        entities.flat_map(|entity| entity.3.iter().map(|row| (entity.1, row.as_slice())))
    }
}

impl fmt::Display for FiniteModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = vec![(Vec::new(), String::new()); self.size];
        for (kind, _, name, rows) in &self.entities {
            for row in rows {
                let (labels, edges) = &mut lines[row[0]];
                match kind {
                    EntityKind::Role => *edges += &format!("  {name} -> element {}\n", row[1]),
                    EntityKind::Individual => labels.push(format!(" {{{name}}}")),
                    _ => labels.push(format!(" {name}")),
                }
            }
        }
        for (index, (labels, edges)) in lines.iter().enumerate() {
            let root = if self.member == Some(index) { " (root)" } else { "" };
            write!(out, "element {index}{root}:{}\n{edges}", labels.join(","))?;
        }
        Ok(())
    }
}
