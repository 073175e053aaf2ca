//! Tokens.

use crate::error::{Result, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// A keyword or a symbol.
    Reserved,
    Number,
    /// A string literal, with its quotes.
    Text,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// A symbol comes before its prefixes.
const SYMBOLS: &str = "<=> >>> => -> <: :> ++ && || << >> <= =< >= .. \
                       { } [ ] ( ) , : . | @ # & + - = < > ! ~ ^ * /";

const KEYWORDS: &str = "abstract all and as assert but check disj else enum exactly expect extends \
                        fact for fun iden iff implies in int let lone module no none not one open \
                        or pred private run seq set sig some sum this";

const TEMPORAL: &str = "after always before eventually historically once releases since steps \
                        triggered until var";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '"' | '$')
}

/// What is left after white space and comments, or the start of a comment that never ends.
fn skip_blank(mut rest: &str) -> Result<&str, &str> {
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if rest.starts_with("//") || rest.starts_with("--") {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r');
        } else if let Some(inside) = rest.strip_prefix("/*") {
            rest = inside.split_once("*/").ok_or(rest)?.1;
        } else {
            return Ok(rest);
        }
    }
}

/// Whether the first word is one that begins an Alloy paragraph, and something fitting follows it.
pub(crate) fn starts_like_a_model(text: &str) -> bool {
    const FIRST: &str = "module open sig abstract one lone some var private enum fact pred fun \
                         assert let run check";
    let Ok(text) = skip_blank(text) else { return false };
    let (word, rest) = text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()));
    is_among(FIRST, word)
        && skip_blank(rest)
            .is_ok_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || "{\"_".contains(c)))
}

/// The length of the string literal at the start of `rest`.
fn text_length(rest: &str) -> Option<usize> {
    let mut characters = rest.char_indices().skip(1);
    loop {
        match characters.next()? {
            (at, '"') => return Some(at + 1),
            (_, '\n' | '\r') => return None,
            (_, '\\') => _ = characters.next(),
            _ => {}
        }
    }
}

/// The tokens of a file. The last one is [`Kind::End`].
pub(crate) fn tokens(file: u32, text: &str) -> Result<Vec<Token<'_>>> {
    if u32::try_from(text.len()).is_err() {
        return Err(Span { file, start: 0, end: 0 }.error("the file is larger than 4 GiB"));
    }
    let span = |rest: &str, length: usize| {
        let start = text.len() - rest.len();
        Span { file, start: start as u32, end: (start + length) as u32 }
    };
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = text;
    loop {
        rest = skip_blank(rest).map_err(|open| span(open, 2).error("this comment never ends"))?;
        let Some(first) = rest.chars().next() else {
            let end = tokens.last().map_or(0, |token| token.span.end);
            tokens.push(Token { kind: Kind::End, text: "", span: Span { file, start: end, end } });
            return Ok(tokens);
        };
        let here = span(rest, first.len_utf8());
        let (kind, length) = if first == '"' {
            (Kind::Text, text_length(rest).ok_or_else(|| here.error("this string never ends"))?)
        } else if continues_name(first) {
            let word = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
            if is_among(TEMPORAL, word) {
                return Err(span(rest, word.len()).unsupported(temporal(word)));
            }
            let kind = match first {
                '0'..='9' => Kind::Number,
                _ if is_among(KEYWORDS, word) => Kind::Reserved,
                _ => Kind::Name,
            };
            (kind, word.len())
        } else if let Some(symbol) = SYMBOLS.split(' ').find(|symbol| rest.starts_with(symbol)) {
            (Kind::Reserved, symbol.len())
        } else {
            return Err(match first {
                ';' => here.unsupported(temporal(";")),
                '\'' | '‘' | '’' => here.unsupported(
                    temporal("'") + "; if it is part of a name, as before Alloy 6, write `\"`",
                ),
                _ => here.error(format!("unexpected character {first:?}")),
            });
        };
        tokens.push(Token { kind, text: &rest[..length], span: span(rest, length) });
        rest = &rest[length..];
    }
}

fn temporal(word: &str) -> String {
    format!("`{word}` is temporal, and only static Alloy is supported")
}
