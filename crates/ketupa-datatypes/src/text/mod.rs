//! Strings and binary data, as regular languages.
//!
//! A word is the characters of a text, followed by those of its language tag moved up by [`TAG`].
//! Lengths are kept outside the automata, so a large one costs no states.

mod automaton;
mod census;
mod classes;
mod compile;
mod pattern;

use std::sync::{Arc, LazyLock};

use self::automaton::Automaton;
use self::pattern::Regex;
use crate::Error;
use crate::count::Size;
use crate::error::quoted;
use crate::steps::Cut;

/// The first symbol that is no character.
const TAG: u32 = 0x11_0000;

/// A Boolean operation that gives `false` for two `false`s.
pub(crate) type Operation = fn(bool, bool) -> bool;

pub(crate) fn word(text: &str, tag: &str) -> Box<[u32]> {
    text.chars().map(u32::from).chain(tag.chars().map(|c| TAG + u32::from(c))).collect()
}

/// The length of a word without its tag.
pub(crate) fn length(word: &[u32]) -> usize {
    word.partition_point(|&symbol| symbol < TAG)
}

/// The disjoint value spaces whose values are sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Alphabet {
    Text,
    Uri,
    Hex,
    Base64,
}

impl Alphabet {
    pub(crate) const ALL: [Self; 4] = [Self::Text, Self::Uri, Self::Hex, Self::Base64];

    pub(crate) fn whole(self) -> Language {
        static TAGGED: LazyLock<Language> =
            LazyLock::new(|| built_in(Language::of_pattern(ANY_TEXT)));
        static BYTES: LazyLock<Language> = LazyLock::new(|| {
            built_in(Language::of(&Regex::Repeat(Box::new(Regex::Class(vec![(0, 255)])), 0, None)))
        });
        match self {
            Self::Text => TAGGED.clone(),
            Self::Uri => StringType::String.language(),
            Self::Hex | Self::Base64 => BYTES.clone(),
        }
    }
}

/// `xsd:string` and its subtypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringType {
    String,
    Normalized,
    Token,
    Language,
    Name,
    NcName,
    NmToken,
}

impl StringType {
    pub(crate) fn language(self) -> Language {
        static LANGUAGES: LazyLock<[Language; 7]> = LazyLock::new(|| {
            [
                ANY_TEXT,
                r"[^\t\n\r]*",
                r"(\S+( \S+)*)?",
                "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
                r"\i\c*",
                r"[\i-[:]][\c-[:]]*",
                r"\c+",
            ]
            .map(|text| built_in(pattern::parse(text).and_then(|regex| Language::of(&regex))))
        });
        LANGUAGES[self as usize].clone()
    }
}

const ANY_TEXT: &str = r"[\s\S]*";

fn built_in(language: Result<Language, Error>) -> Language {
    language.expect("the built-in patterns are valid and small")
}

/// A set of words. The default is empty. Equality is that of the shared automaton.
#[derive(Clone, Debug, Default)]
pub(crate) struct Language(Option<Arc<Automaton>>);

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

impl Language {
    fn of(regex: &Regex) -> Result<Self, Error> {
        Ok(Self(compile::automaton(regex)?.trimmed().map(Arc::new)))
    }

    fn of_text_and_tag(text: &str, tag: &str) -> Result<Self, Error> {
        Self::of(&Regex::Sequence(vec![pattern::parse(text)?, pattern::parse(tag)?.moved_up(TAG)]))
    }

    /// The texts that match a pattern, with any tag or none.
    pub(crate) fn of_pattern(pattern: &str) -> Result<Self, Error> {
        Self::of_text_and_tag(pattern, "([a-z]+(-[a-z0-9]+)*)?")
    }

    /// The texts whose tag passes the extended filtering of RFC 4647, which may skip any subtag
    /// of more than one character.
    pub(crate) fn of_language_range(range: &str) -> Result<Self, Error> {
        let mut tag = String::new();
        for (at, subtag) in range.to_ascii_lowercase().split('-').enumerate() {
            let fits = |byte: u8| byte.is_ascii_lowercase() || at > 0 && byte.is_ascii_digit();
            match (at, subtag) {
                (0, "*") => tag.push_str("[a-z]+"),
                (_, "*") => {}
                _ if !(1..=8).contains(&subtag.len()) || !subtag.bytes().all(fits) => {
                    return Err(Error::Facet(format!("{} is not a language range", quoted(range))));
                }
                (0, _) => tag.push_str(subtag),
                _ => tag.extend(["(-[a-z0-9]{2,})*-", subtag]),
            }
        }
        Self::of_text_and_tag(ANY_TEXT, &(tag + "(-[a-z0-9]+)*"))
    }

    pub(crate) fn accepts(&self, word: &[u32]) -> bool {
        self.0.as_ref().is_some_and(|automaton| automaton.accepts(word))
    }

    pub(crate) fn combine(&self, other: &Self, operation: Operation) -> Result<Self, Error> {
        let kept_if = |is_kept: bool, it: &Self| if is_kept { it.clone() } else { Self::default() };
        Ok(match (&self.0, &other.0) {
            (_, None) => kept_if(operation(true, false), self),
            (None, _) => kept_if(operation(false, true), other),
            _ if self == other => kept_if(operation(true, true), self),
            (Some(one), Some(other)) => {
                Self(one.product(other, operation)?.trimmed().map(Arc::new))
            }
        })
    }

    /// The number of words with a length between two cuts, exact up to `ceiling`.
    pub(crate) fn size(
        &self,
        low: Option<&Cut>,
        high: Option<&Cut>,
        ceiling: u128,
    ) -> Result<Size, Error> {
        self.0
            .as_ref()
            .map_or(Ok(Size::ZERO), |automaton| census::size(automaton, low, high, ceiling))
    }
}
