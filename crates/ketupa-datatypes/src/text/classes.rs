//! The named character classes of XML Schema.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

type Ranges = &'static [(char, char)];

/// The `Char` production of XML 1.0.
const CHARACTERS: Ranges = &[
    ('\t', '\n'),
    ('\r', '\r'),
    (' ', '\u{d7ff}'),
    ('\u{e000}', '\u{fffd}'),
    ('\u{10000}', '\u{10ffff}'),
];

const NAME_START: Ranges = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{c0}', '\u{d6}'),
    ('\u{d8}', '\u{f6}'),
    ('\u{f8}', '\u{2ff}'),
    ('\u{370}', '\u{37d}'),
    ('\u{37f}', '\u{1fff}'),
    ('\u{200c}', '\u{200d}'),
    ('\u{2070}', '\u{218f}'),
    ('\u{2c00}', '\u{2fef}'),
    ('\u{3001}', '\u{d7ff}'),
    ('\u{f900}', '\u{fdcf}'),
    ('\u{fdf0}', '\u{fffd}'),
    ('\u{10000}', '\u{effff}'),
];

const NAME_REST: Ranges = &[
    ('-', '.'),
    ('0', '9'),
    ('\u{b7}', '\u{b7}'),
    ('\u{300}', '\u{36f}'),
    ('\u{203f}', '\u{2040}'),
];

const BLOCKS: [(&str, char, char); 12] = [
    ("BasicLatin", '\0', '\u{7f}'),
    ("Latin-1Supplement", '\u{80}', '\u{ff}'),
    ("LatinExtended-A", '\u{100}', '\u{17f}'),
    ("LatinExtended-B", '\u{180}', '\u{24f}'),
    ("Greek", '\u{370}', '\u{3ff}'),
    ("GreekandCoptic", '\u{370}', '\u{3ff}'),
    ("Cyrillic", '\u{400}', '\u{4ff}'),
    ("Hebrew", '\u{590}', '\u{5ff}'),
    ("Arabic", '\u{600}', '\u{6ff}'),
    ("Hiragana", '\u{3040}', '\u{309f}'),
    ("Katakana", '\u{30a0}', '\u{30ff}'),
    ("CJKUnifiedIdeographs", '\u{4e00}', '\u{9fff}'),
];

pub(super) fn of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

pub(super) fn complement(class: &ClassUnicode) -> ClassUnicode {
    let mut rest = of(CHARACTERS);
    rest.difference(class);
    rest
}

/// The ranges of a class that are XML characters.
pub(super) fn symbols(mut class: ClassUnicode) -> Vec<(u32, u32)> {
    class.intersect(&of(CHARACTERS));
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

/// The class of an escape such as `\d`, by its letter in lower case.
pub(super) fn escape(letter: char) -> Option<ClassUnicode> {
    match letter {
        's' => Some(of(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')])),
        'i' => Some(of(NAME_START)),
        'c' => Some(of(&[NAME_START, NAME_REST].concat())),
        'd' => category("Nd"),
        'w' => unicode(r"[\p{P}\p{Z}\p{C}]").map(|class| complement(&class)),
        _ => None,
    }
}

pub(super) fn block(name: &str) -> Option<ClassUnicode> {
    BLOCKS.iter().find(|block| block.0 == name).map(|block| of(&[(block.1, block.2)]))
}

pub(super) fn category(name: &str) -> Option<ClassUnicode> {
    let is_short = matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z']);
    // The added character keeps a category of one character from being parsed as a literal.
    is_short.then(|| unicode(&format!(r"[\p{{gc={name}}}\x00]")))?
}

fn unicode(expression: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(expression).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    }
}
