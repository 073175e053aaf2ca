//! The syntax tree of one file. Expressions lie in a table, so that dropping them needs no stack.

use crate::error::Span;

ketupa_dag::dense_id! {
    /// An expression of a file.
    pub ExprId
}

/// A name, which may be qualified, as in `so/first`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Multiplicity {
    Set,
    Lone,
    One,
    Some,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    No,
    /// A test of size in a formula, and a multiplicity at the head of a declaration.
    Counted(Multiplicity),
    Seq,
    Cardinality,
    /// `int e` or `sum e`: the sum of a set of integers.
    Sum,
    Transpose,
    Closure,
    ReflexiveClosure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRightSigned,
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Or,
    Iff,
    Implies,
    And,
    In,
    Equal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Arithmetic(Arithmetic),
    Union,
    Difference,
    Override,
    Intersection,
    Arrow(Multiplicity, Multiplicity),
    Domain,
    Range,
    Join,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    All,
    No,
    Some,
    Lone,
    One,
    Sum,
    Comprehension,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    None,
    Iden,
    Number(i64),
    /// `fun/min`, `fun/max` and `fun/next`, which depend on the bit width.
    Least,
    Greatest,
    Successor,
    /// `seq/Int`.
    Indices,
}

/// `disj a, b: disj bound`, or `a = value` for a defined field.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub names: Vec<Name>,
    pub bound: ExprId,
    pub private: bool,
    pub disjoint_names: bool,
    pub disjoint_values: bool,
    pub defined: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Name(String),
    /// `@f`: a field that is not joined to `this`.
    WholeField(String),
    Constant(Constant),
    Text(String),
    Unary(Unary, ExprId),
    /// Box joins are read as dots: `f[a, b]` is `b.(a.f)`.
    Binary(Binary, ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    Block(Vec<ExprId>),
    Let(Name, ExprId, ExprId),
    Bind(Binder, Vec<Declaration>, ExprId),
    Disjoint(Vec<ExprId>),
    TotalOrder(Vec<ExprId>),
}

#[derive(Clone, Debug)]
pub(crate) enum Parents {
    None,
    Extends(Name),
    In(Vec<Name>),
    Equals(Vec<Name>),
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub name: Name,
    pub parents: Parents,
    pub multiplicity: Multiplicity,
    pub is_abstract: bool,
    pub is_enum: bool,
    pub private: bool,
    pub fields: Vec<Declaration>,
    pub fact: Option<ExprId>,
}

/// A function, or a predicate if it has no result.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: Name,
    pub private: bool,
    pub parameters: Vec<Declaration>,
    pub result: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Debug)]
pub(crate) struct Macro {
    pub name: Name,
    pub private: bool,
    pub parameters: Vec<Name>,
    pub body: ExprId,
}

#[derive(Debug)]
pub(crate) struct Open {
    pub path: Name,
    pub arguments: Vec<Name>,
    pub alias: Option<Name>,
    pub private: bool,
}

#[derive(Debug)]
pub(crate) struct TypeScope {
    pub target: Name,
    pub count: usize,
    pub exact: bool,
}

#[derive(Debug)]
pub(crate) enum Goal {
    Named(Name),
    Block(ExprId),
}

#[derive(Debug)]
pub(crate) struct Command {
    pub span: Span,
    pub label: Option<Name>,
    pub is_check: bool,
    pub goal: Goal,
    pub overall: Option<usize>,
    pub scopes: Vec<TypeScope>,
    pub expects: Option<bool>,
}

#[derive(Debug, Default)]
pub(crate) struct File {
    pub module: Option<Name>,
    /// Each parameter, and whether it is marked `exactly`.
    pub parameters: Vec<(Name, bool)>,
    pub opens: Vec<Open>,
    pub signatures: Vec<Signature>,
    pub facts: Vec<ExprId>,
    pub assertions: Vec<(Name, ExprId)>,
    pub functions: Vec<Function>,
    pub macros: Vec<Macro>,
    pub commands: Vec<Command>,
    pub expressions: Vec<(Expr, Span)>,
}
