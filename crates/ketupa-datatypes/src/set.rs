//! Sets of data values.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use ketupa_dag::NameId;

use crate::count::Size;
use crate::line::Line;
use crate::steps::Steps;
use crate::text::{Alphabet, Language, Operation, length};
use crate::value::Kind;
use crate::{Count, Error, Value};

/// A set of data values. The default is empty.
///
/// Its operations fail only with [`Error::Undecided`], and only on patterns.
#[derive(Clone, Debug, Default)]
pub struct ValueSet {
    lines: [Steps<bool>; Line::ALL.len()],
    /// For each length, a language whose words of that length are in the set.
    words: [Steps<Language>; Alphabet::ALL.len()],
    has_xml: bool,
    /// For each opaque datatype that was mentioned, whether its values are in the set.
    opaque: BTreeMap<NameId, bool>,
    /// Whether the rest of the data domain is in the set.
    has_rest: bool,
    /// The values of which the fields above say the opposite of the truth. Keeping enumerations
    /// here spares the automata from spelling them out.
    exceptions: BTreeSet<Value>,
}

impl FromIterator<Value> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let exceptions = BTreeSet::from_iter(values);
        let opaque = exceptions.iter().filter_map(|value| Some((value.opaque()?, false))).collect();
        Self { exceptions, opaque, ..Self::default() }
    }
}

impl ValueSet {
    /// The whole data domain, `rdfs:Literal`.
    pub fn everything() -> Self {
        Self {
            lines: Line::ALL.map(Line::whole),
            words: Alphabet::ALL.map(|alphabet| Steps::constant(alphabet.whole())),
            has_xml: true,
            has_rest: true,
            ..Self::default()
        }
    }

    pub(crate) fn of_lines(lines: &[Line], part: impl Fn(Line) -> Steps<bool>) -> Self {
        let mut set = Self::default();
        lines.iter().for_each(|&line| set.lines[line as usize] = part(line));
        set
    }

    pub(crate) fn of_words(alphabet: Alphabet, words: Steps<Language>) -> Self {
        let mut set = Self::default();
        set.words[alphabet as usize] = words;
        set
    }

    pub(crate) fn of_xml() -> Self {
        Self { has_xml: true, ..Self::default() }
    }

    pub(crate) fn of_opaque(datatype: NameId) -> Self {
        Self { opaque: [(datatype, true)].into(), ..Self::default() }
    }

    /// The datatypes outside the map that this set was built from. If there are any, what the set
    /// says rests on giving each an infinite value space of its own.
    pub fn opaque(&self) -> impl Iterator<Item = NameId> {
        self.opaque.keys().copied()
    }

    /// Whether the set has this value.
    pub fn contains(&self, value: &Value) -> bool {
        self.covers(value) != self.exceptions.contains(value)
    }

    /// Membership, but for the exceptions.
    fn covers(&self, value: &Value) -> bool {
        match &value.0 {
            Kind::Point(line, at, _) => *self.lines[*line as usize].get(at),
            Kind::Word(alphabet, word) => {
                self.words[*alphabet as usize].get(&RBig::from(length(word))).accepts(word)
            }
            Kind::Xml(_) => self.has_xml,
            Kind::Opaque(datatype, _) => self.covers_opaque(*datatype),
        }
    }

    fn covers_opaque(&self, datatype: NameId) -> bool {
        self.opaque.get(&datatype).copied().unwrap_or(self.has_rest)
    }

    /// The values in both sets.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |one, other| one && other)
    }

    /// The values in either set.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |one, other| one || other)
    }

    /// The values in this set and not in the other.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |one, other| one && !other)
    }

    /// The rest of the data domain.
    pub fn complement(&self) -> Result<Self, Error> {
        Self::everything().difference(self)
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, Error> {
        let opaque = |name| (name, operation(self.covers_opaque(name), other.covers_opaque(name)));
        let mut result = Self {
            has_xml: operation(self.has_xml, other.has_xml),
            has_rest: operation(self.has_rest, other.has_rest),
            opaque: self.opaque().chain(other.opaque()).map(opaque).collect(),
            ..Self::default()
        };
        for (at, line) in result.lines.iter_mut().enumerate() {
            *line = self.lines[at]
                .combine(&other.lines[at], |&a, &b| Ok::<_, Error>(operation(a, b)))?;
        }
        for (at, words) in result.words.iter_mut().enumerate() {
            *words = self.words[at].combine(&other.words[at], |a, b| a.combine(b, operation))?;
        }
        let is_exception = |value: &&Value| {
            operation(self.contains(value), other.contains(value)) != result.covers(value)
        };
        result.exceptions =
            self.exceptions.union(&other.exceptions).filter(is_exception).cloned().collect();
        Ok(result)
    }

    /// Whether the set has no value.
    pub fn is_empty(&self) -> Result<bool, Error> {
        Ok(self.count(1)? == Count::Finite(0))
    }

    /// The number of values. A finite number above `cap` is given as `cap`.
    pub fn count(&self, cap: u64) -> Result<Count, Error> {
        if self.has_xml || self.has_rest || self.opaque.values().any(|&is_in| is_in) {
            return Ok(Count::Infinite);
        }
        let removed = self.exceptions.iter().filter(|value| self.covers(value)).count() as u128;
        let mut size = Size::Finite(self.exceptions.len() as u128 - removed);
        for (line, set) in Line::ALL.into_iter().zip(&self.lines) {
            size = size + line.size(set);
        }
        for (low, high, language) in self.words.iter().flat_map(Steps::stretches) {
            if size != Size::Infinite {
                size = size + language.size(low, high, u128::from(cap) + removed)?;
            }
        }
        Ok(match size {
            Size::Finite(size) => Count::Finite((size - removed).min(cap.into()) as u64),
            Size::Infinite => Count::Infinite,
        })
    }
}
