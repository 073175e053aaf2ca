//! The values that a facet lets through.

use dashu_ratio::RBig;
use ketupa_dag::vocabulary::{RDF, XSD};
use ketupa_dag::{Dag, Literal, NameId};

use crate::datatype::Datatype;
use crate::error::{enclosed, quoted};
use crate::line::{Line, MAX_OFFSET, closed};
use crate::steps::{Cut, Side, Steps};
use crate::text::{Alphabet, Language, length};
use crate::value::Kind;
use crate::{Error, Value, ValueSet};

#[derive(Clone, Copy)]
struct Bound {
    is_lower: bool,
    is_inclusive: bool,
}

impl Bound {
    fn at(self, limit: RBig) -> Steps<bool> {
        let side = if self.is_lower == self.is_inclusive { Side::Before } else { Side::After };
        let cut = Some(Cut::new(limit, side));
        if self.is_lower {
            Steps::between(cut, None, true)
        } else {
            Steps::between(None, cut, true)
        }
    }

    /// The two zeros compare as equal, and NaN compares with nothing.
    fn on_floats(self, line: Line, rank: i128) -> Steps<bool> {
        let (least, greatest) = if matches!(rank, -1 | 0) { (-1, 0) } else { (rank, rank) };
        let (low, high) = match (self.is_lower, self.is_inclusive) {
            _ if rank == line.nan() => return Steps::default(),
            (true, true) => (least, line.nan() - 1),
            (true, false) => (greatest + 1, line.nan() - 1),
            (false, true) => (-line.nan(), greatest),
            (false, false) => (-line.nan(), least - 1),
        };
        closed(Some(low), Some(high))
    }

    /// A time without a zone compares with a zoned one only if every zone gives the same order.
    fn across_zones(self, instant: &RBig) -> Steps<bool> {
        let margin = RBig::from(i32::from(MAX_OFFSET) * 60);
        let limit = if self.is_lower { instant + margin } else { instant - margin };
        Self { is_inclusive: false, ..self }.at(limit)
    }

    fn values(self, datatype: Datatype, limit: &Value) -> Option<ValueSet> {
        let (Kind::Point(own, at, _), lines) = (&limit.0, datatype.lines()) else { return None };
        Some(match (lines.first()?, own) {
            (Line::Integer, Line::Integer | Line::Decimal | Line::Rational) => {
                ValueSet::of_lines(lines, |_| self.at(at.clone()))
            }
            (Line::Float, Line::Float) | (Line::Double, Line::Double) => {
                let rank = at.floor().try_into().ok()?;
                ValueSet::of_lines(lines, |line| self.on_floats(line, rank))
            }
            (Line::Zoned, Line::Zoned | Line::Local) => ValueSet::of_lines(lines, |line| {
                if line == *own { self.at(at.clone()) } else { self.across_zones(at) }
            }),
            _ => return None,
        })
    }
}

fn lengths(datatype: Datatype, limit: &Value, is_least: bool, is_most: bool) -> Option<ValueSet> {
    let (Kind::Point(Line::Integer, at, _), alphabet) = (&limit.0, datatype.alphabet()?) else {
        return None;
    };
    let cut = |is_present: bool, side| is_present.then(|| Cut::new(at.clone(), side));
    let words =
        Steps::between(cut(is_least, Side::Before), cut(is_most, Side::After), alphabet.whole());
    (*at >= RBig::ZERO).then(|| ValueSet::of_words(alphabet, words))
}

/// A set whose intersection with the datatype is what the facet allows.
pub(crate) fn allowed(
    dag: &Dag,
    (name, datatype): (NameId, Datatype),
    facet: NameId,
    literal: &Literal,
) -> Result<ValueSet, Error> {
    let value = Value::new(dag, literal)?;
    let is_string =
        matches!(&value.0, Kind::Word(Alphabet::Text, word) if length(word) == word.len());
    let bound = |is_lower, is_inclusive| Bound { is_lower, is_inclusive }.values(datatype, &value);
    let matching = |alphabet, language| ValueSet::of_words(alphabet, Steps::constant(language));
    let iri = &dag[facet];
    let set = match (iri.split_at(iri.find('#').map_or(0, |hash| hash + 1)), datatype.alphabet()) {
        ((XSD, "minInclusive"), _) => bound(true, true),
        ((XSD, "minExclusive"), _) => bound(true, false),
        ((XSD, "maxInclusive"), _) => bound(false, true),
        ((XSD, "maxExclusive"), _) => bound(false, false),
        ((XSD, "length"), _) => lengths(datatype, &value, true, true),
        ((XSD, "minLength"), _) => lengths(datatype, &value, true, false),
        ((XSD, "maxLength"), _) => lengths(datatype, &value, false, true),
        ((XSD, "pattern"), Some(alphabet @ (Alphabet::Text | Alphabet::Uri))) if is_string => {
            Some(matching(alphabet, Language::of_pattern(literal.text())?))
        }
        ((RDF, "langRange"), Some(alphabet)) if is_string && datatype == Datatype::PlainLiteral => {
            Some(matching(alphabet, Language::of_language_range(literal.text())?))
        }
        _ => None,
    };
    set.ok_or_else(|| {
        Error::Facet(format!(
            "OWL 2 does not allow the facet {} with the value {}^^{} on {}",
            enclosed(iri),
            quoted(literal.text()),
            enclosed(&dag[literal.datatype()]),
            enclosed(&dag[name]),
        ))
    })
}
