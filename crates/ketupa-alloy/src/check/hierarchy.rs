//! The hierarchy of signatures.

use super::Checker;
use crate::error::Result;
use crate::syntax::tree::Parents;
use crate::typed::{Place, SigId};
use crate::types::Type;

/// Tests of ancestry walk up the hierarchy, so its depth is a factor in all type checking.
const MAX_DEPTH: usize = 1000;

impl Checker<'_> {
    pub(super) fn place_signatures(&mut self) -> Result<()> {
        for id in self.modules.ids() {
            let module = self.modules.get(id);
            for (signature, sig) in module.file.signatures.iter().zip(&module.sigs) {
                let find = |name| self.modules.sig(&self.typed, id, name);
                self.typed.sigs[sig.index()].place = match &signature.parents {
                    Parents::None => continue,
                    Parents::Extends(name) => Place::Extends(find(name)?),
                    Parents::In(names) | Parents::Equals(names) => Place::Within {
                        parents: names.iter().map(find).collect::<Result<_>>()?,
                        equal: matches!(signature.parents, Parents::Equals(_)),
                    },
                };
            }
        }
        self.sort_signatures()?;
        let count = self.typed.sigs.len();
        self.sig_types = (0..count).map(|at| Type::of(&[SigId::new(at)])).collect();
        for id in self.typed.sig_order.clone() {
            self.check_place(id)?;
            match &self.typed.sig(id).place {
                &Place::Extends(parent) => self.typed.sigs[parent.index()].children.push(id),
                Place::Within { parents, .. } => {
                    let add =
                        |ty, parent: &SigId| self.typed.merge(&ty, &self.sig_types[parent.index()]);
                    self.sig_types[id.index()] = parents.iter().fold(Type::default(), add);
                }
            }
        }
        Ok(())
    }

    pub(super) fn parents(&self, sig: SigId) -> &[SigId] {
        match &self.typed.sig(sig).place {
            Place::Extends(_) if sig == SigId::UNIV => &[],
            Place::Extends(parent) => std::slice::from_ref(parent),
            Place::Within { parents, .. } => parents,
        }
    }

    /// Lists the signatures in order of declaration, except that parents come first.
    fn sort_signatures(&mut self) -> Result<()> {
        let all = (0..self.typed.sigs.len()).map(SigId::new);
        let mut depths: Vec<_> = all.clone().map(|sig| sig.is_built_in().then_some(0)).collect();
        for start in all {
            let mut path = vec![start];
            while let Some(&sig) = path.last().filter(|_| depths[start.index()].is_none()) {
                let parents = self.parents(sig).iter();
                let depth = parents.clone().filter_map(|parent| depths[parent.index()]).max();
                let span = self.typed.sig(sig).span;
                if path.len() > MAX_DEPTH || depth == Some(MAX_DEPTH) {
                    return Err(span.error(format!("signatures nest more than {MAX_DEPTH} deep")));
                }
                match parents.copied().find(|parent| depths[parent.index()].is_none()) {
                    Some(parent) if path.contains(&parent) => {
                        return Err(span.error("this signature is its own ancestor"));
                    }
                    Some(parent) => path.push(parent),
                    None => {
                        depths[sig.index()] = depth.map(|depth| depth + 1);
                        self.typed.sig_order.extend(path.pop());
                    }
                }
            }
        }
        Ok(())
    }

    fn check_place(&self, id: SigId) -> Result<()> {
        let sig = self.typed.sig(id);
        let cause = match sig.parent() {
            Some(SigId::INT | SigId::STRING) => "`Int` and `String` cannot be extended; use `in`",
            Some(parent) if self.typed.sig(parent).parent().is_none() => {
                "a subset signature cannot be extended"
            }
            None if sig.is_abstract => "a subset signature cannot be abstract",
            None if sig.exact => "a subset signature cannot be ordered or have an exact scope",
            _ => return Ok(()),
        };
        Err(sig.span.error(cause))
    }

    /// Whether a signature has the fields of another.
    pub(super) fn inherits(&self, sig: SigId, from: SigId) -> bool {
        let mut found = vec![sig];
        let mut next = 0;
        while let Some(&sig) = found.get(next) {
            for parent in self.parents(sig) {
                if !found.contains(parent) {
                    found.push(*parent);
                }
            }
            next += 1;
        }
        found.contains(&from)
    }
}
