//! Quantifiers, comprehensions and sums.

use ketupa_dag::relation::{Op, TermId};

use super::{Position, Relation, Translator, Value};
use crate::error::Result;
use crate::syntax::tree::{Binder, Multiplicity};
use crate::typed::{Binding, NodeId};
use crate::types::MAX_ARITY;

/// It leaves room for the variables of multiplicities below the limit of a term.
const MAX_DEPTH: usize = 700;

/// How the values of a variable are run through.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// They are counted, or both truth values of the quantifier matter.
    Enumerated,
    Universal,
    Existential,
    /// It is existential, and the command needs its value.
    Witness,
}

/// A variable in scope.
struct Declared {
    /// Those to bind. There are none if the value is a constant.
    variables: Vec<TermId>,
    value: Relation,
    guard: TermId,
}

impl Translator<'_> {
    pub(super) fn binder(
        &mut self,
        binder: Binder,
        bindings: &[Binding],
        body: NodeId,
        at: Position,
    ) -> Result<Value> {
        let counted = match binder {
            Binder::All | Binder::No | Binder::Some => {
                return self.scoped(|this| this.quantifier(binder, bindings, body, at));
            }
            Binder::Sum => return self.scoped(|this| this.sum_over(bindings, body)),
            Binder::Lone => Some(Multiplicity::Lone),
            Binder::One => Some(Multiplicity::One),
            Binder::Comprehension => None,
        };
        let relation = self.scoped(|this| this.comprehension(bindings, body))?;
        Ok(match counted {
            Some(multiplicity) => Value::Formula(self.counted(multiplicity, &relation)),
            None => Value::Relation(relation),
        })
    }

    fn quantifier(
        &mut self,
        binder: Binder,
        bindings: &[Binding],
        body: NodeId,
        at: Position,
    ) -> Result<Value> {
        let at = if binder == Binder::No { at.negated() } else { at };
        let role = match at.polarity.map(|truth| truth != (binder == Binder::All)) {
            None => Role::Enumerated,
            Some(false) => Role::Universal,
            Some(true) if at.forced => Role::Witness,
            Some(true) => Role::Existential,
        };
        let declared = self.declare_all(bindings, role)?;
        let body = self.formula(body, if role == Role::Witness { at } else { at.optional() })?;
        // One quantifier for each variable lets each guard cut the search short.
        let whole = declared.iter().rev().fold(body, |body, one| match binder {
            Binder::All => self.out.forall(&one.variables, one.guard, body),
            _ => self.out.exists(&one.variables, one.guard, body),
        });
        Ok(Value::Formula(if binder == Binder::No { self.out.not(whole) } else { whole }))
    }

    fn comprehension(&mut self, bindings: &[Binding], body: NodeId) -> Result<Relation> {
        let (mut variables, mut covers, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for one in self.declare_all(bindings, Role::Enumerated)? {
            variables.extend(one.variables);
            covers.extend(one.value.covers);
            conditions.push(one.guard);
        }
        if variables.len() > MAX_ARITY {
            let cause = format!("`one` and `lone` bind at most {MAX_ARITY} variables");
            return Err(self.typed.node(body).span.unsupported(cause));
        }
        conditions.push(self.formula(body, Position::EITHER)?);
        let rest = [self.out.and(&conditions), self.out.make(Op::Tuple, &variables)];
        let term = self.out.make(Op::Comprehension, &[&variables[..], &rest].concat());
        Ok(Relation { term, covers })
    }

    fn sum_over(&mut self, bindings: &[Binding], body: NodeId) -> Result<Value> {
        let declared = self.declare_all(bindings, Role::Enumerated)?;
        let summand = self.integer(body)?;
        let add_up = |summand, one: &Declared| self.sum(one.variables[0], one.guard, summand);
        Ok(Value::Integer(declared.iter().rev().fold(summand, add_up)))
    }

    fn declare_all(&mut self, bindings: &[Binding], role: Role) -> Result<Vec<Declared>> {
        let mut declared: Vec<Declared> = Vec::new();
        for binding in bindings {
            let mut one = self.declare(binding, role)?;
            let mut guards = vec![one.guard];
            for earlier in &declared[declared.len() - binding.disjoint_from..] {
                self.step(binding.bound)?;
                guards.push(self.out.disjoint(&earlier.value, &one.value));
            }
            one.guard = self.out.and(&guards);
            self.locals.insert(binding.local, Value::Relation(one.value.clone()));
            declared.push(one);
        }
        Ok(declared)
    }

    fn declare(&mut self, binding: &Binding, role: Role) -> Result<Declared> {
        let (bound, span) = (self.relation(binding.bound)?, self.typed.node(binding.bound).span);
        let name = &self.typed.locals[binding.local.index()].name;
        if self.depth + bound.arity() > MAX_DEPTH {
            return Err(span.unsupported(format!("more than {MAX_DEPTH} variables are in scope")));
        }
        let mut variables = Vec::new();
        let value = if self.declared_multiplicity(binding.bound) != Multiplicity::One {
            if matches!(role, Role::Enumerated | Role::Universal) {
                return Err(span.unsupported(format!(
                    "`{name}` ranges over relations, which is supported only where it is existential"
                )));
            }
            if self.universals.len() + bound.arity() > MAX_ARITY {
                return Err(span.unsupported(format!("`{name}` depends on too many variables")));
            }
            self.skolem_relation(name, &bound)
        } else if role != Role::Enumerated && self.out.atoms(bound.term).is_some() {
            bound.clone()
        } else if role == Role::Witness {
            self.skolems += 1;
            let atoms = (0..bound.arity()).map(|_| self.out.terms.constant(name, self.out.atom));
            let atoms: Vec<_> = atoms.collect();
            self.out.single(&atoms, &bound.covers)
        } else {
            variables = self.variables(name, bound.arity());
            if role == Role::Universal {
                let atoms = variables.chunks(1).zip(bound.covers.chunks(1));
                self.universals.extend(atoms.map(|(atom, cover)| self.out.single(atom, cover)));
            }
            self.out.single(&variables, &bound.covers)
        };
        if role == Role::Witness {
            self.out.witnesses.push((name.clone(), value.clone()));
        }
        let guards =
            [self.out.confine(value.term, bound.term), self.declared_sizes(&value, binding.bound)?];
        Ok(Declared { variables, value, guard: self.out.and(&guards) })
    }

    /// A relation that depends on the universal variables in scope: a constant with a column for each.
    fn skolem_relation(&mut self, name: &str, bound: &Relation) -> Relation {
        self.skolems += 1;
        let relations = self.universals.iter().chain([bound]);
        let covers: Vec<_> = relations.flat_map(|relation| relation.covers.clone()).collect();
        let (limit, sort) = (self.out.covered(&covers), self.out.relation_sort(covers.len()));
        let constant = Relation { term: self.out.terms.constant(name, sort), covers };
        let typing = self.out.confine(constant.term, limit.term);
        self.axiom(&[constant.term], typing);
        self.universals.iter().fold(constant, |wider, atom| self.out.join(atom, &wider))
    }
}
