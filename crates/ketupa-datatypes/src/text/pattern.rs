//! Reads the regular expressions of XML Schema, which match a whole string and have no anchors.

use regex_syntax::hir::ClassUnicode;

use super::classes;
use crate::Error;
use crate::error::quoted;

/// Patterns are read and compiled by recursion, which this bounds.
const MAX_DEPTH: usize = 100;
/// A pattern of this many bytes can name enough large classes to fill 100 MB.
const MAX_LENGTH: usize = 1 << 15;

pub(super) enum Regex {
    /// Any one symbol of some closed ranges.
    Class(Vec<(u32, u32)>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    /// With the least and the most repetitions.
    Repeat(Box<Regex>, u64, Option<u64>),
}

impl Regex {
    pub(super) fn moved_up(self, by: u32) -> Self {
        let each = |all: Vec<Self>| all.into_iter().map(|regex| regex.moved_up(by)).collect();
        match self {
            Self::Class(ranges) => {
                Self::Class(ranges.iter().map(|it| (it.0 + by, it.1 + by)).collect())
            }
            Self::Sequence(all) => Self::Sequence(each(all)),
            Self::Choice(all) => Self::Choice(each(all)),
            Self::Repeat(body, least, most) => {
                Self::Repeat(Box::new(body.moved_up(by)), least, most)
            }
        }
    }
}

pub(super) fn parse(pattern: &str) -> Result<Regex, Error> {
    let mut parser = Parser { pattern, rest: pattern };
    if pattern.len() > MAX_LENGTH {
        return Err(parser.undecided(&format!("is longer than {MAX_LENGTH} bytes")));
    }
    let regex = parser.choice(0)?;
    if parser.rest.is_empty() { Ok(regex) } else { Err(parser.invalid("a ')' closes nothing")) }
}

struct Parser<'a> {
    pattern: &'a str,
    rest: &'a str,
}

/// One character can end a range, and a class cannot.
enum Item {
    Character(char),
    Class(ClassUnicode),
}

impl Item {
    fn class(self) -> ClassUnicode {
        match self {
            Self::Character(character) => classes::of(&[(character, character)]),
            Self::Class(class) => class,
        }
    }
}

impl<'a> Parser<'a> {
    fn invalid(&self, cause: &str) -> Error {
        Error::Facet(format!("{} is not an XML Schema pattern: {cause}", quoted(self.pattern)))
    }

    fn undecided(&self, cause: &str) -> Error {
        Error::Undecided(format!("the pattern {} {cause}", quoted(self.pattern)))
    }

    fn deeper(&self, depth: usize) -> Result<usize, Error> {
        let too_deep = || self.undecided(&format!("nests deeper than {MAX_DEPTH} levels"));
        (depth < MAX_DEPTH).then_some(depth + 1).ok_or_else(too_deep)
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: &str) -> Result<(), Error> {
        self.eat(mark).then_some(()).ok_or_else(|| self.invalid(&format!("a '{mark}' is missing")))
    }

    fn next(&mut self) -> Result<char, Error> {
        let next = self.rest.chars().next().ok_or_else(|| self.invalid("it ends too early"))?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    /// What stands between `{` and `}`.
    fn braced(&mut self) -> Result<&'a str, Error> {
        self.expect("{")?;
        let inside;
        (inside, self.rest) =
            self.rest.split_once('}').ok_or_else(|| self.invalid("a '}' is missing"))?;
        Ok(inside)
    }

    fn choice(&mut self, depth: usize) -> Result<Regex, Error> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat("|") {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(match self.quantifier()? {
                    Some((least, most)) => Regex::Repeat(Box::new(atom), least, most),
                    None => atom,
                });
            }
            branches.push(Regex::Sequence(pieces));
        }
        Ok(Regex::Choice(branches))
    }

    fn quantifier(&mut self) -> Result<Option<(u64, Option<u64>)>, Error> {
        if !self.rest.starts_with('{') {
            let marks = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
            return Ok(marks.into_iter().find(|mark| self.eat(mark.0)).map(|mark| mark.1));
        }
        let inside = self.braced()?;
        let number = |text: &str| {
            let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| text.parse().unwrap_or(u64::MAX))
        };
        let bounds = match inside.split_once(',').unwrap_or((inside, inside)) {
            (least, "") => number(least).map(|least| (least, None)),
            (least, most) => number(least)
                .zip(number(most))
                .filter(|it| it.0 <= it.1)
                .map(|it| (it.0, Some(it.1))),
        };
        bounds
            .map(Some)
            .ok_or_else(|| self.invalid("a repetition is not {n}, {n,} or {n,m} with n ≤ m"))
    }

    fn atom(&mut self, depth: usize) -> Result<Regex, Error> {
        let class = if self.eat("(") {
            let inner = self.choice(self.deeper(depth)?)?;
            return self.expect(")").map(|()| inner);
        } else if self.eat("[") {
            self.group(depth)?
        } else if self.eat(".") {
            classes::complement(&classes::of(&[('\n', '\n'), ('\r', '\r')]))
        } else if self.rest.starts_with(['?', '*', '+', '{']) {
            return Err(self.invalid("a quantifier has nothing to repeat"));
        } else {
            self.item()?.class()
        };
        Ok(Regex::Class(classes::symbols(class)))
    }

    /// The rest of `[a-z]`, `[^a]` or `[a-z-[aeiou]]`.
    fn group(&mut self, depth: usize) -> Result<ClassUnicode, Error> {
        let is_negated = self.eat("^");
        let mut class = self.range()?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            class.union(&self.range()?);
        }
        if is_negated {
            class = classes::complement(&class);
        }
        if self.eat("-[") {
            class.difference(&self.group(self.deeper(depth)?)?);
        }
        self.expect("]").map(|()| class)
    }

    fn range(&mut self) -> Result<ClassUnicode, Error> {
        let item = self.item()?;
        let Item::Character(first) = item else { return Ok(item.class()) };
        if ["-]", "-[", "--["].iter().any(|end| self.rest.starts_with(end)) || !self.eat("-") {
            return Ok(item.class());
        }
        match self.item()? {
            Item::Character(last) if first <= last => Ok(classes::of(&[(first, last)])),
            _ => Err(self.invalid("a range does not run from a character up to another")),
        }
    }

    fn item(&mut self) -> Result<Item, Error> {
        let letter = match self.next()? {
            '\\' => self.next()?,
            '[' | ']' => return Err(self.invalid("a bracket needs a backslash")),
            character => return Ok(Item::Character(character)),
        };
        let class = match letter {
            'n' => return Ok(Item::Character('\n')),
            'r' => return Ok(Item::Character('\r')),
            't' => return Ok(Item::Character('\t')),
            _ if letter.is_ascii_punctuation() => return Ok(Item::Character(letter)),
            'p' | 'P' => match self.braced()? {
                name if name.starts_with("Is") => {
                    let block = classes::block(&name[2..]);
                    Some(
                        block
                            .ok_or_else(|| self.undecided("names an unsupported Unicode block"))?,
                    )
                }
                name => classes::category(name),
            },
            _ => classes::escape(letter.to_ascii_lowercase()),
        };
        let class = class.ok_or_else(|| self.invalid("an escape is unknown"))?;
        Ok(Item::Class(if letter.is_uppercase() { classes::complement(&class) } else { class }))
    }
}
