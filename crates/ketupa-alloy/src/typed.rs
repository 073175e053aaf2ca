//! A model after type checking: every name is resolved, and every macro is expanded.

use std::sync::Arc;

use ketupa_dag::dense_id;

use crate::error::Span;
use crate::syntax::tree::{Binary, Binder, Constant, Multiplicity, Unary};
use crate::types::Type;

dense_id! {
    /// A signature of any module.
    pub SigId
}
dense_id! {
    /// A field of any signature.
    pub FieldId
}
dense_id! {
    /// A function or predicate of any module.
    pub FunctionId
}
dense_id! {
    /// A parameter or a local variable.
    pub LocalId
}
dense_id! {
    /// An expression. Its operands have smaller ids.
    pub NodeId
}
dense_id! {
    /// A file together with arguments for its parameters.
    pub ModuleId
}

impl SigId {
    pub(crate) const UNIV: Self = Self::new(0);
    pub(crate) const INT: Self = Self::new(1);
    pub(crate) const STRING: Self = Self::new(2);

    pub(crate) fn is_built_in(self) -> bool {
        self <= Self::STRING
    }
}

#[derive(Debug)]
pub(crate) enum Place {
    /// A type of its own below a parent, which is `univ` for a top-level signature and for `univ`.
    Extends(SigId),
    /// A subset of the union of these, or all of it.
    Within { parents: Vec<SigId>, equal: bool },
}

#[derive(Debug)]
pub(crate) struct Sig {
    /// Qualified by the module's alias outside the main module.
    pub name: String,
    pub span: Span,
    pub place: Place,
    pub children: Vec<SigId>,
    pub multiplicity: Multiplicity,
    pub is_abstract: bool,
    pub is_enum: bool,
    pub private: bool,
    /// It is the argument of an `exactly` parameter.
    pub exact: bool,
    /// It is the argument of `util/ordering`.
    pub ordered: bool,
}

impl Sig {
    pub(crate) fn parent(&self) -> Option<SigId> {
        match self.place {
            Place::Extends(parent) => Some(parent),
            Place::Within { .. } => None,
        }
    }

    pub(crate) fn is_top_level(&self) -> bool {
        self.parent() == Some(SigId::UNIV)
    }
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    pub span: Span,
    pub sig: SigId,
    pub this: LocalId,
    pub bound: NodeId,
    pub private: bool,
    /// The field equals its bound.
    pub defined: bool,
    /// Different atoms have disjoint values.
    pub disjoint_values: bool,
    /// The earlier fields of a `disj` declaration.
    pub disjoint_from: Vec<FieldId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub name: String,
    pub ty: Type,
}

/// One declared variable.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub local: LocalId,
    pub bound: NodeId,
    /// How many of the variables just before it, in a `disj` declaration, it is disjoint from.
    pub disjoint_from: usize,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub name: String,
    pub parameters: Arc<[Binding]>,
    /// A predicate has none.
    pub result: Option<NodeId>,
    pub body: NodeId,
}

/// What `util/ordering` is built on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum OrderPart {
    First,
    Last,
    Next,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Sig(SigId),
    Field(FieldId),
    Local(LocalId),
    Constant(Constant),
    Text(Arc<str>),
    Order(SigId, OrderPart),
    Unary(Unary),
    /// The multiplicity at the head of a declaration.
    Multiplicity(Multiplicity),
    Binary(Binary),
    Conditional,
    Block,
    /// The operands are the value and the body.
    Let(LocalId),
    /// The operand is the body.
    Bind(Binder, Arc<[Binding]>),
    Disjoint,
    TotalOrder,
    Call(FunctionId),
    /// A call that lacks arguments. It lasts only until overloading is resolved, as do the next two.
    PartialCall(FunctionId),
    /// A macro, by its module and position, that lacks arguments.
    PartialMacro(ModuleId, usize),
    /// The readings of an overloaded name.
    Choice,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    pub operands: Vec<NodeId>,
    pub ty: Type,
    pub span: Span,
    /// Of two readings that both fit, the one with the lower penalty is meant.
    pub penalty: u32,
    /// It has a choice or a partial call inside.
    pub unresolved: bool,
    /// It has multiplicities, and so may stand only in a declaration or after `in`.
    pub constrains: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    pub overall: Option<usize>,
    /// Each signature with its scope, and whether that is exact.
    pub sigs: Vec<(SigId, usize, bool)>,
    pub bit_width: Option<usize>,
    pub sequence_length: Option<usize>,
    pub strings: Option<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Typed {
    /// Parents come before their children only in `sig_order`.
    pub sigs: Vec<Sig>,
    pub sig_order: Vec<SigId>,
    /// A field's bound mentions only earlier fields, unless it calls a function.
    pub fields: Vec<Field>,
    pub functions: Vec<Function>,
    pub locals: Vec<Local>,
    pub nodes: Vec<Node>,
    pub facts: Vec<NodeId>,
}

impl Typed {
    pub(crate) fn sig(&self, sig: SigId) -> &Sig {
        &self.sigs[sig.index()]
    }

    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    /// The signatures that the model declares, parents first.
    pub(crate) fn declared_sigs(&self) -> impl DoubleEndedIterator<Item = (SigId, &Sig)> {
        self.sig_order.iter().map(|&id| (id, self.sig(id)))
    }

    /// Whether `sig` is `ancestor` or extends it, directly or not.
    pub(crate) fn extends(&self, mut sig: SigId, ancestor: SigId) -> bool {
        while sig != ancestor {
            match self.sig(sig).parent() {
                Some(parent) if sig != SigId::UNIV => sig = parent,
                _ => return false,
            }
        }
        true
    }
}
