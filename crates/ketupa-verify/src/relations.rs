//! Evaluates relational terms in a finite model.
//!
//! ```
//! use ketupa_dag::Budget;
//! use ketupa_dag::relation::{Model, Op, SortId, Terms, Value};
//! use ketupa_verify::relations::{Fault, check};
//!
//! let mut terms = Terms::new();
//! let x = terms.declare("x", &[], SortId::INT);
//! let operands = [terms.integer(3), terms.make(Op::Apply(x), &[])?];
//! let large = terms.make(Op::Less, &operands)?;
//! let mut model = Model::new();
//! assert_eq!(check(&terms, &[large], &model, &Budget::unlimited()), Err(Fault::False(0)));
//! model.set(x, Vec::new(), Value::Integer(4));
//! assert_eq!(check(&terms, &[large], &model, &Budget::unlimited()), Ok(()));
//! # Ok::<(), ketupa_dag::relation::SortError>(())
//! ```

mod machine;
mod operators;
mod range;

use ketupa_dag::relation::{Model, Sort, SortId, TermId, Terms, Value};
use ketupa_dag::{Budget, Stop};

use self::machine::Machine;

/// Why a model was not confirmed, or a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The assertion at this position does not hold.
    #[error("assertion {} is false in the model", .0 + 1)]
    False(usize),
    /// The model gives a symbol a value outside its sort.
    #[error("the model holds a value of the wrong sort")]
    IllSorted,
    /// A variable is bound by nothing.
    #[error("a term has a free variable")]
    FreeVariable,
    /// A variable has too many values to try, and its binder does not narrow them down.
    #[error("a variable ranges over too many values to check")]
    Unbounded,
    /// An integer does not fit in 128 bits.
    #[error("an integer does not fit in 128 bits")]
    Overflow,
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Confirms that a model is well sorted and makes every assertion true.
pub fn check(
    terms: &Terms,
    assertions: &[TermId],
    model: &Model,
    budget: &Budget,
) -> Result<(), Fault> {
    check_sorts(terms, model)?;
    let mut machine = Machine::new(terms, assertions, model, budget);
    for (position, &assertion) in assertions.iter().enumerate() {
        if *machine.evaluate(assertion)? != Value::Bool(true) {
            return Err(Fault::False(position));
        }
    }
    Ok(())
}

/// The value of a term with no free variables.
pub fn evaluate(
    terms: &Terms,
    term: TermId,
    model: &Model,
    budget: &Budget,
) -> Result<Value, Fault> {
    check_sorts(terms, model)?;
    Machine::new(terms, &[term], model, budget).evaluate(term).map(std::rc::Rc::unwrap_or_clone)
}

fn check_sorts(terms: &Terms, model: &Model) -> Result<(), Fault> {
    let fits = |value: &Value, sort| has_sort(terms, model, value, sort);
    let symbols = terms.symbols().all(|symbol| {
        let result = terms.symbol(symbol).result;
        model.interpretation(symbol).values().all(|value| fits(value, result))
    });
    let sorts = terms.sorts().all(|sort| {
        let is_set = terms.member_sort(sort).is_some();
        model.hints(sort).all(|hint| fits(hint, sort))
            && (!is_set || fits(&Value::Set(model.universe(terms, sort)), sort))
    });
    if symbols && sorts { Ok(()) } else { Err(Fault::IllSorted) }
}

fn has_sort(terms: &Terms, model: &Model, value: &Value, sort: SortId) -> bool {
    match (value, terms.sort(sort)) {
        (Value::Bool(_), Sort::Bool) | (Value::Integer(_), Sort::Int) => true,
        (Value::Element(index), Sort::Uninterpreted(_)) => *index < model.size(sort),
        (Value::Tuple(parts), Sort::Tuple(sorts)) => {
            parts.len() == sorts.len()
                && parts.iter().zip(sorts).all(|(part, &sort)| has_sort(terms, model, part, sort))
        }
        (Value::Set(members), Sort::Set(sort)) => {
            members.iter().all(|member| has_sort(terms, model, member, *sort))
        }
        _ => false,
    }
}
