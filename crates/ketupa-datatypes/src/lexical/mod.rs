//! From lexical forms to values. Each parser gives `None` for a form that is ill-formed.

mod binary;
mod numbers;
mod time;
mod xml;

use dashu_ratio::RBig;
use ketupa_dag::Literal;

use crate::datatype::Datatype;
use crate::line::Line;
use crate::text::{Alphabet, word};
use crate::value::Kind;

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

pub(crate) fn parse(datatype: Datatype, literal: &Literal) -> Option<Kind> {
    let (text, trimmed) = (literal.text(), literal.text().trim_matches(is_space));
    let number = |number: RBig| Kind::Point(Line::of_number(&number), number, 0);
    let rank = |line, rank: i128| Kind::Point(line, rank.into(), 0);
    let checked = |alphabet, language: crate::text::Language, word: Box<[u32]>| {
        language.accepts(&word).then_some(Kind::Word(alphabet, word))
    };
    match datatype {
        Datatype::Literal | Datatype::Real => None,
        Datatype::Rational => numbers::rational(trimmed).map(number),
        Datatype::Decimal => numbers::decimal(trimmed).map(number),
        Datatype::Integer(low, high) => numbers::integer(trimmed)
            .filter(|it| {
                low.is_none_or(|low| *it >= low.into())
                    && high.is_none_or(|high| *it <= high.into())
            })
            .map(|integer| number(integer.into())),
        Datatype::Float => numbers::float(Line::Float, trimmed).map(|it| rank(Line::Float, it)),
        Datatype::Double => numbers::float(Line::Double, trimmed).map(|it| rank(Line::Double, it)),
        Datatype::Boolean => match trimmed {
            "false" | "0" => Some(rank(Line::Boolean, 0)),
            "true" | "1" => Some(rank(Line::Boolean, 1)),
            _ => None,
        },
        Datatype::DateTime => time::date_time(trimmed),
        Datatype::DateTimeStamp => {
            time::date_time(trimmed).filter(|time| matches!(time, Kind::Point(Line::Zoned, ..)))
        }
        Datatype::PlainLiteral => {
            checked(Alphabet::Text, Alphabet::Text.whole(), word(text, literal.language()?))
        }
        Datatype::String(kind) => checked(Alphabet::Text, kind.language(), word(text, "")),
        Datatype::Uri => checked(Alphabet::Uri, Alphabet::Uri.whole(), word(text, "")),
        Datatype::Hex => binary::hex(trimmed).map(|bytes| Kind::Word(Alphabet::Hex, bytes)),
        Datatype::Base64 => {
            binary::base64(trimmed).map(|bytes| Kind::Word(Alphabet::Base64, bytes))
        }
        Datatype::Xml => xml::canonical(text).map(|xml| Kind::Xml(xml.into())),
    }
}
