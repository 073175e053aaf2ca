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

/// The functions that the reader spells out with other operators.
const DERIVED: [&str; 19] = [
    "rel.project",
    "tuple.project",
    "true",
    "false",
    "xor",
    ">",
    ">=",
    "abs",
    "tuple.unit",
    "set.insert",
    "set.complement",
    "set.is_empty",
    "set.is_singleton",
    "set.choose",
    "set.filter",
    "set.map",
    "set.all",
    "set.some",
    "rel.join_image",
];

pub(crate) fn operator(name: &str) -> Option<Op> {
    OPERATORS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub(crate) fn is_built_in(name: &str) -> bool {
    operator(name).is_some() || DERIVED.contains(&name)
}

/// What a sort or function belongs to, in the plural, if it is of a theory that is not supported.
pub(crate) fn missing_theory(name: &str) -> Option<&'static str> {
    let family = name.split_once('.').map(|parts| parts.0);
    Some(match (name, family) {
        ("Real" | "/" | "to_real" | "to_int" | "is_int" | "sqrt" | "sin" | "cos" | "exp", _)
        | (_, Some("real")) => "real numbers",
        ("Array" | "select" | "store" | "const", _) => "arrays",
        ("BitVec" | "concat" | "extract" | "int2bv", _) => "bit-vectors",
        _ if name.starts_with("bv") => "bit-vectors",
        (
            "FloatingPoint" | "Float16" | "Float32" | "Float64" | "Float128" | "RoundingMode"
            | "fp",
            _,
        )
        | (_, Some("fp")) => "floating-point numbers",
        ("RegLan" | "Seq", _) | (_, Some("str" | "re" | "seq")) => {
            "operations on strings and sequences"
        }
        ("Bag" | "Table" | "bag", _) | (_, Some("bag" | "table")) => "bags and tables",
        ("match" | "is" | "update", _) => "datatypes",
        ("->" | "lambda" | "set.fold" | "rel.aggr", _) => "functions as values",
        ("rel.group" | "rel.table_join" | "tuple.update", _) => "such operations on tables",
        _ => return None,
    })
}

pub(crate) fn integer(value: i128) -> String {
    if value < 0 { format!("(- {})", value.unsigned_abs()) } else { value.to_string() }
}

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
