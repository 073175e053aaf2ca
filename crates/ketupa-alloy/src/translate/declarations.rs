//! Fields.

use ketupa_dag::relation::TermId;

use super::{Relation, Translator, Value};
use crate::error::Result;
use crate::typed::{Field, FieldId, NodeId};

impl Translator<'_> {
    pub(super) fn declare_fields(&mut self) -> Result<()> {
        for (at, field) in self.typed.fields.iter().enumerate() {
            self.out.fields[at] = Some(self.scoped(|this| this.declare_field(field))?);
        }
        Ok(())
    }

    pub(super) fn field(&self, field: FieldId, node: NodeId) -> Result<Relation> {
        let cause = "a field that is defined by `=` cannot depend on itself or on a later one";
        let relation = self.out.fields[field.index()].clone();
        relation.ok_or_else(|| self.typed.node(node).span.error(cause))
    }

    fn declare_field(&mut self, field: &Field) -> Result<Relation> {
        let owner = self.sig(field.sig);
        let is_one = self.out.atoms(owner.term).is_some();
        let variables = self.variables("this", usize::from(!is_one));
        let this = if is_one { owner.clone() } else { self.out.single(&variables, &owner.covers) };
        self.locals.insert(field.this, Value::Relation(this.clone()));
        let bound = self.relation(field.bound)?;
        let depends = !self.out.terms.free_variables(bound.term).is_empty();
        let values = if depends { self.out.covered(&bound.covers) } else { bound.clone() };

        let limit = if is_one { values } else { self.out.product(&owner, &values) };
        let sort = self.out.relation_sort(limit.arity());
        let name = format!("{}.{}", self.typed.sig(field.sig).name, field.name);
        let constant = Relation { term: self.out.terms.constant(&name, sort), ..limit.clone() };
        let typing = self.out.confine(constant.term, limit.term);
        self.axiom(&[constant.term], typing);
        let whole = if is_one { self.out.product(&owner, &constant) } else { constant.clone() };

        let own = self.out.join(&this, &whole);
        let mut parts = Vec::new();
        if field.defined {
            parts.push(self.out.equal(&own, &bound));
        } else {
            parts.push(if depends { self.out.subset(&own, &bound) } else { TermId::TRUE });
            parts.push(self.declared_sizes(&own, field.bound)?);
        }
        if field.disjoint_values {
            let others = self.out.difference(&owner, &this);
            let theirs = self.out.join(&others, &whole);
            parts.push(self.out.disjoint(&own, &theirs));
        }
        let guard = self.out.subset(&this, &owner);
        for part in parts {
            let each = self.out.forall(&variables, guard, part);
            self.axiom(&[constant.term], each);
        }
        for &earlier in &field.disjoint_from {
            let earlier = self.field(earlier, field.bound)?;
            let disjoint = self.out.disjoint(&earlier, &whole);
            self.axiom(&[earlier.term, whole.term], disjoint);
        }
        Ok(whole)
    }
}
