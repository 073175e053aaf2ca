//! The modules of a model, and the names that each can see.

mod load;

use std::rc::Rc;

use hashbrown::HashMap;

pub(crate) use self::load::load;
use crate::error::Result;
use crate::syntax::tree::{File, Name};
use crate::typed::{ModuleId, SigId, Typed};

pub(crate) const MAIN: ModuleId = ModuleId::new(0);

#[derive(Debug)]
pub(crate) struct Opened {
    pub alias: String,
    pub module: ModuleId,
    pub private: bool,
}

#[derive(Debug)]
pub(crate) struct Module {
    pub file: Rc<File>,
    source: usize,
    pub arguments: Vec<SigId>,
    /// One for each signature of the file.
    pub sigs: Vec<SigId>,
    sig_names: HashMap<String, SigId>,
    pub opens: Vec<Opened>,
    /// It is the built-in `util/ordering`.
    pub is_ordering: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Modules(pub Vec<Module>);

impl Modules {
    pub(crate) fn get(&self, module: ModuleId) -> &Module {
        &self.0[module.index()]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.0.len()).map(ModuleId::new)
    }

    /// A module, and those whose names it sees: all that it opens, and what they open in public.
    fn visible(&self, from: ModuleId) -> Vec<ModuleId> {
        let (mut found, mut next) = (vec![from], 0);
        while let Some(&module) = found.get(next) {
            for open in &self.get(module).opens {
                if (next == 0 || !open.private) && !found.contains(&open.module) {
                    found.push(open.module);
                }
            }
            next += 1;
        }
        found
    }

    /// What a name may mean in a module. `declared` lists what one module declares under a plain
    /// name, and which of those are private.
    pub(crate) fn find<T>(
        &self,
        from: ModuleId,
        name: &str,
        declared: impl Fn(ModuleId, &str) -> Vec<(T, bool)>,
    ) -> Vec<T> {
        let public = |module: ModuleId, plain: &str| {
            let all = declared(module, plain).into_iter();
            all.filter(move |(_, private)| !private || module == from).map(|(item, _)| item)
        };
        let mut rest = name.strip_prefix("this/").unwrap_or(name);
        let mut module = from;
        while rest.contains('/') {
            let opens =
                self.get(module).opens.iter().filter(|open| !open.private || module == from);
            let mut inner = opens.filter_map(|open| {
                Some((open.module, rest.strip_prefix(&open.alias)?.strip_prefix('/')?))
            });
            let Some(step) = inner.next() else { return Vec::new() };
            (module, rest) = step;
        }
        let own: Vec<T> = public(module, rest).collect();
        if rest != name && !own.is_empty() {
            return own;
        }
        self.visible(module).into_iter().flat_map(|module| public(module, rest)).collect()
    }

    pub(crate) fn find_sigs(&self, typed: &Typed, from: ModuleId, name: &str) -> Vec<SigId> {
        let built_in = [SigId::UNIV, SigId::INT, SigId::STRING];
        if let Some(sig) = built_in.into_iter().find(|&sig| typed.sig(sig).name == name) {
            return vec![sig];
        }
        let Module { file, arguments, .. } = self.get(from);
        let plain = name.strip_prefix("this/").unwrap_or(name);
        if let Some(at) = file.parameters.iter().position(|(known, _)| known.text == plain) {
            return vec![arguments[at]];
        }
        self.find(from, name, |module, plain| {
            let sig = self.get(module).sig_names.get(plain);
            sig.map(|&sig| (sig, typed.sig(sig).private)).into_iter().collect()
        })
    }

    pub(crate) fn sig(&self, typed: &Typed, from: ModuleId, name: &Name) -> Result<SigId> {
        match self.find_sigs(typed, from, &name.text)[..] {
            [sig] => Ok(sig),
            [] => Err(name.span.error(format!("no signature is named `{}`", name.text))),
            [first, ..] if self.get(from).sigs.contains(&first) => Ok(first),
            _ => Err(name.span.error(format!("several modules declare `{}`", name.text))),
        }
    }
}
