//! Reads the modules that a model opens, and binds their parameters.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Module, Modules, Opened};
use crate::error::{Result, Source, Span};
use crate::syntax::tree::{File, Multiplicity, Name, Open, Signature};
use crate::typed::{ModuleId, Place, Sig, SigId, Typed};
use crate::{library, syntax, with_stack};

/// Parameters let a few files stand for exponentially many modules.
const MAX_MODULES: usize = 2000;

/// Reads a file, or fails with [`io::ErrorKind::NotFound`].
pub(crate) type Reader<'a> = &'a mut dyn FnMut(&Path) -> io::Result<String>;

struct Loader<'a> {
    sources: &'a mut Vec<Source>,
    read: Reader<'a>,
    typed: &'a mut Typed,
    /// The tree of each source, and whether it is built in.
    files: Vec<(Rc<File>, bool)>,
    modules: Modules,
    /// The sources that are being opened, outermost first.
    opening: Vec<usize>,
}

/// Loads the main module, which is the first source, and declares every signature. Their places in
/// the hierarchy are left to the type checker.
pub(crate) fn load(sources: &mut Vec<Source>, read: Reader, typed: &mut Typed) -> Result<Modules> {
    let main = Rc::new(syntax::parse(0, &sources[0].text)?);
    let files = vec![(Rc::clone(&main), false)];
    let mut loader =
        Loader { sources, read, typed, files, modules: Modules::default(), opening: Vec::new() };
    for text in ["univ", "Int", "String"] {
        let name = Name { text: text.to_owned(), span: Span::default() };
        loader.declare(&Signature::plain(name, false), "");
    }
    // Nothing binds the parameters of the main module, so they are signatures of their own.
    let parameters = main.parameters.iter().map(|(name, _)| Signature::plain(name.clone(), false));
    let arguments = parameters.map(|parameter| loader.declare(&parameter, "")).collect();
    loader.instantiate(0, arguments, "")?;
    Ok(loader.modules)
}

impl Loader<'_> {
    fn declare(&mut self, signature: &Signature, prefix: &str) -> SigId {
        self.typed.sigs.push(Sig {
            name: format!("{prefix}{}", signature.name.text),
            span: signature.name.span,
            place: Place::Extends(SigId::UNIV),
            children: Vec::new(),
            multiplicity: signature.multiplicity,
            is_abstract: signature.is_abstract,
            is_enum: signature.is_enum,
            private: signature.private,
            exact: false,
            ordered: false,
        });
        SigId::new(self.typed.sigs.len() - 1)
    }

    fn instantiate(&mut self, source: usize, arguments: Vec<SigId>, prefix: &str) -> Result<()> {
        let (file, built_in) = self.files[source].clone();
        let is_ordering = built_in && self.sources[source].path == file_of(library::ORDERING);
        for (&argument, (_, exact)) in arguments.iter().zip(&file.parameters) {
            let sig = &mut self.typed.sigs[argument.index()];
            sig.exact |= exact;
            sig.ordered |= is_ordering;
        }
        let (mut sigs, mut sig_names) = (Vec::new(), HashMap::new());
        for signature in &file.signatures {
            let (Name { text, span }, sig) = (&signature.name, self.declare(signature, prefix));
            if matches!(&text[..], "univ" | "Int" | "String")
                || file.parameters.iter().any(|(name, _)| name.text == *text)
                || sig_names.insert(text.clone(), sig).is_some()
            {
                return Err(span.error(format!("`{text}` is already the name of a signature")));
            }
            sigs.push(sig);
        }
        let id = ModuleId::new(self.modules.0.len());
        let (tree, opens) = (Rc::clone(&file), Vec::new());
        let module = Module { file: tree, source, arguments, sigs, sig_names, opens, is_ordering };
        self.modules.0.push(module);

        self.opening.push(source);
        // An argument may be a signature of a module that is opened further down.
        let mut waiting: Vec<&Open> = file.opens.iter().collect();
        while !waiting.is_empty() {
            let known = |name: &Name| self.modules.sig(self.typed, id, name).is_ok();
            let ready = waiting.iter().position(|open| open.arguments.iter().all(known));
            let open = waiting.remove(ready.unwrap_or(0));
            with_stack(|| self.open(id, open, prefix))?;
        }
        if !built_in {
            let path = Name { text: library::INTEGER.to_owned(), span: Span::default() };
            self.open(id, &Open { path, arguments: vec![], alias: None, private: false }, "")?;
        }
        self.opening.pop();
        Ok(())
    }

    fn open(&mut self, from: ModuleId, open: &Open, prefix: &str) -> Result<()> {
        let Name { text: path, span } = &open.path;
        let arguments = open.arguments.iter().map(|name| self.modules.sig(self.typed, from, name));
        let arguments: Vec<SigId> = arguments.collect::<Result<_>>()?;
        let source = self.source(from, &open.path)?;
        let parameters = &self.files[source].0.parameters;
        if parameters.len() != arguments.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            return Err(span.error(format!("`{path}` takes {wanted} arguments, not {given}")));
        }
        for ((name, &sig), (_, exact)) in open.arguments.iter().zip(&arguments).zip(parameters) {
            if *exact
                && (sig.is_built_in() || self.typed.sig(sig).multiplicity == Multiplicity::Lone)
            {
                return Err(name.span.error(format!("`{}` cannot have an exact scope", name.text)));
            }
        }
        if self.opening.contains(&source) {
            return Err(span.error(format!("`{path}` opens itself, directly or not")));
        }
        let aliases = match &open.alias {
            Some(alias) => vec![&alias.text[..]],
            None => vec![path.rsplit('/').next().unwrap_or(path), path],
        };
        let same = |known: &Module| known.source == source && known.arguments == arguments;
        let count = self.modules.0.len();
        let module = ModuleId::new(self.modules.0.iter().position(same).unwrap_or(count));
        if module.index() == count {
            if count == MAX_MODULES {
                return Err(span.error(format!("the model opens more than {MAX_MODULES} modules")));
            }
            self.instantiate(source, arguments, &format!("{prefix}{}/", aliases[0]))?;
        }
        let opens = &mut self.modules.0[from.index()].opens;
        if let Some(Name { text, span }) = &open.alias
            && opens.iter().any(|known| known.alias == *text && known.module != module)
        {
            return Err(span.error(format!("`{text}` already stands for another module")));
        }
        let opened = |alias: &str| Opened { alias: alias.into(), module, private: open.private };
        opens.extend(aliases.into_iter().map(opened));
        Ok(())
    }

    /// Finds the file of a module, and parses it the first time.
    fn source(&mut self, from: ModuleId, name: &Name) -> Result<usize> {
        let Module { file, source, .. } = self.modules.get(from);
        let built_in = library::text(&name.text);
        let mut places = match built_in {
            Some(_) => vec![file_of(&name.text)],
            None => places(&self.sources[*source].path, file.module.as_ref(), &name.text),
        };
        places.dedup();
        for path in &places {
            if let Some(known) = self.sources.iter().position(|source| source.path == *path) {
                return Ok(known);
            }
            let text = match built_in.map_or_else(|| (self.read)(path), |text| Ok(text.into())) {
                Ok(text) => text,
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                Err(error) => return Err(name.span.error(format!("cannot read it: {error}"))),
            };
            let source = self.sources.len();
            self.sources.push(Source { path: path.clone(), text });
            let file = syntax::parse(source as u32, &self.sources[source].text)?;
            self.files.push((Rc::new(file), built_in.is_some()));
            return Ok(source);
        }
        let places: Vec<_> = places.iter().map(|path| path.display().to_string()).collect();
        let cause = format!("cannot find the module `{}` at {}", name.text, places.join(" or "));
        Err(name.span.error(cause))
    }
}

/// The name that messages give a built-in module's file.
fn file_of(built_in: &str) -> PathBuf {
    format!("<built-in>/{built_in}.als").into()
}

/// Where the module `wanted` may lie, if the module `own` is at `path`: where the two names say,
/// or else below or beside that file.
fn places(path: &Path, own: Option<&Name>, wanted: &str) -> Vec<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut own: Vec<_> = own.map_or(vec![], |name| name.text.split('/').collect());
    own.pop();
    let wanted: Vec<_> = wanted.split('/').collect();
    let shared = own.iter().zip(&wanted[..wanted.len() - 1]).take_while(|(a, b)| a == b).count();
    let mut base = folder.to_owned();
    for _ in shared..own.len() {
        if base.file_name().is_some() { _ = base.pop() } else { base.push("..") }
    }
    let at = |base: &Path, from: usize| base.join(wanted[from..].join("/") + ".als");
    vec![at(&base, shared), at(folder, 0), at(folder, wanted.len() - 1)]
}
