//! Passes over terms, none of which recurses.

use hashbrown::{HashMap, HashSet};

use super::{Op, SortError, TermId, Terms};

impl Terms {
    /// The roots and all their subterms, once each, operands before the terms that use them.
    pub fn subterms(&self, roots: &[TermId]) -> Vec<TermId> {
        let mut seen = HashSet::new();
        let mut found: Vec<TermId> = roots.iter().copied().filter(|&r| seen.insert(r)).collect();
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            found.extend(self.operands(term).iter().filter(|&&operand| seen.insert(operand)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// Puts terms in place of free variables, all at once. No binder captures a variable of theirs.
    pub fn substitute(
        &mut self,
        root: TermId,
        replacements: &[(TermId, TermId)],
    ) -> Result<TermId, SortError> {
        // A binder that hides or would capture a variable opens a scope with other replacements.
        let mut scopes = vec![replacements.iter().copied().collect::<HashMap<_, _>>()];
        let mut done: HashMap<(TermId, usize), TermId> = HashMap::new();
        let mut stack = vec![(root, 0, None)];
        while let Some((term, scope, inner)) = stack.pop() {
            let result = if let Some(inner) = inner {
                let operands: Vec<_> =
                    self.operands(term).iter().map(|&operand| done[&(operand, inner)]).collect();
                self.make(self.op(term), &operands)?
            } else if done.contains_key(&(term, scope)) {
                continue;
            } else if let Some(&replacement) = scopes[scope].get(&term) {
                replacement
            } else if self.free_variables(term).iter().any(|v| scopes[scope].contains_key(v)) {
                let inner = self.scope_inside(term, &scopes[scope]).map_or(scope, |inner| {
                    scopes.push(inner);
                    scopes.len() - 1
                });
                stack.push((term, scope, Some(inner)));
                stack.extend(self.operands(term).iter().map(|&operand| (operand, inner, None)));
                continue;
            } else {
                term
            };
            done.insert((term, scope), result);
        }
        Ok(done[&(root, 0)])
    }

    /// The replacements that hold inside a binder, if they differ from those outside.
    fn scope_inside(
        &mut self,
        term: TermId,
        outside: &HashMap<TermId, TermId>,
    ) -> Option<HashMap<TermId, TermId>> {
        let mut inside = None;
        for variable in self.split_binder(term).0.to_vec() {
            let Op::Variable(id) = self.op(variable) else { continue };
            if outside.values().any(|&new| self.free_variables(new).contains(&variable)) {
                let (name, sort) = self.variables[id.index()].clone();
                let renamed = self.variable(&name, sort);
                inside.get_or_insert_with(|| outside.clone()).insert(variable, renamed);
            } else if outside.contains_key(&variable) {
                inside.get_or_insert_with(|| outside.clone()).remove(&variable);
            }
        }
        inside
    }
}

#[cfg(test)]
mod tests {
    use super::super::SortId;
    use super::*;

    #[test]
    fn substitution_respects_binders() {
        let mut terms = Terms::new();
        let [x, y] = ["x", "y"].map(|name| terms.variable(name, SortId::INT));
        let less = terms.make(Op::Less, &[x, y]).unwrap();
        let some = terms.make(Op::Exists, &[y, less]).unwrap();
        let both = terms.make(Op::And, &[less, some]).unwrap();

        let one = terms.integer(1);
        let hidden = terms.substitute(both, &[(y, one)]).unwrap();
        assert_eq!(terms.operands(hidden)[1], some);
        assert_eq!(terms.free_variables(hidden), [x]);

        let renamed = terms.substitute(some, &[(x, y)]).unwrap();
        assert_eq!(terms.free_variables(renamed), [y]);
    }
}
