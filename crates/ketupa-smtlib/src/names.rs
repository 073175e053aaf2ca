//! How symbols are spelled.

use std::borrow::Cow;

use ketupa_dag::relation::Op;

/// The operators that are written as one word before their operands.
const OPERATORS: [(&str, Op); 27] = [
    ("not", Op::Not),
    ("and", Op::And),
    ("or", Op::Or),
    ("=>", Op::Implies),
    ("=", Op::Equal),
    ("distinct", Op::Distinct),
    ("ite", Op::Ite),
    ("+", Op::Add),
    ("-", Op::Negate),
    ("*", Op::Multiply),
    ("div", Op::Divide),
    ("mod", Op::Modulo),
    ("<", Op::Less),
    ("<=", Op::LessEqual),
    ("tuple", Op::Tuple),
    ("set.singleton", Op::Singleton),
    ("set.union", Op::Union),
    ("set.inter", Op::Intersection),
    ("set.minus", Op::Difference),
    ("set.member", Op::Member),
    ("set.subset", Op::Subset),
    ("set.card", Op::Cardinality),
    ("rel.transpose", Op::Transpose),
    ("rel.product", Op::Product),
    ("rel.join", Op::Join),
    ("rel.tclosure", Op::Closure),
    ("rel.iden", Op::Identity),
];

/// The words of the language and of its usual theories that have no dot in them.
const RESERVED: &str = "! _ * + - / < <= = => > >= @ ^ abs and arccos arccot arccsc arcsec arcsin \
    arctan Array as assert bag Bag BINARY BitVec Bool bv2nat char check-sat concat const cos cot csc \
    DECIMAL declare-const declare-fun declare-sort define-fun define-sort distinct div divisible \
    echo emp eqrange exists exit exp extract false Float16 Float32 Float64 Float128 FloatingPoint \
    forall fp HEXADECIMAL iand Int int2bv is is_int ite lambda let match mod not NUMERAL or par pop \
    pto push Real RegLan Relation repeat reset RNA RNE RoundingMode RTN RTP RTZ sec select sep Seq \
    Set sin sqrt store String STRING Table tan to_int to_real true tuple Tuple UnitTuple update wand \
    xor";

/// The families of theory symbols.
const PREFIXES: [&str; 12] = [
    "set.", "rel.", "tuple.", "str.", "seq.", "re.", "bag.", "table.", "fp.", "int.", "real.", "bv",
];

pub(crate) fn operator_name(op: Op) -> Option<&'static str> {
    OPERATORS.iter().find(|entry| entry.1 == op).map(|entry| entry.0)
}

pub(crate) fn is_symbol_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte)
}

/// Whether a solver may know a name already.
pub(crate) fn is_taken(name: &str) -> bool {
    name.starts_with(['@', '.'])
        || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || RESERVED.split(' ').any(|word| word == name)
}

/// A name as a symbol, between bars if it needs them. The name holds no bar or backslash.
pub(crate) fn quote(name: &str) -> Cow<'_, str> {
    let is_simple = name.bytes().all(is_symbol_byte)
        && name.bytes().next().is_some_and(|first| !first.is_ascii_digit());
    if is_simple { name.into() } else { format!("|{name}|").into() }
}
