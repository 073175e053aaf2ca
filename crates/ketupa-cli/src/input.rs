//! The arguments that say which ontology to read, and how.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::{Args, ValueEnum};
use ketupa::{
    Axiom, ConceptId, Format, Keep, Loader, Obstacle, Ontology, Profile, Reasoner, SyntaxError,
};

use crate::failure::{Failure, note};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum ProfileName {
    /// Every axiom
    Dl,
    /// Leave out the axioms beyond OWL 2 EL, and count them on standard error
    El,
}

#[derive(Debug, Args)]
pub struct Input {
    /// The input, or - for standard input; it may be gzipped
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct Reading {
    /// The format of the input: ofn, owx, rdfxml, ttl, nt, obo, omn or krss [default: by content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// An XML catalog that maps imports to files [default: catalog-v001.xml beside the input]
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,
    /// Go on without the imports that cannot be found
    #[arg(long)]
    ignore_missing_imports: bool,
    /// Which axioms to reason with
    #[arg(long, value_enum, ignore_case = true, default_value = "dl")]
    profile: ProfileName,
    /// Go on without the axioms that no engine handles
    #[arg(long)]
    ignore_unsupported: bool,
}

impl Input {
    /// Reads the ontology, and leaves out the axioms that the arguments say to.
    pub fn reasoner(&self, keep: Keep) -> Result<Reasoner, Failure> {
        self.reading.reasoner(self.reading.load(&self.file, keep)?)
    }

    /// The same for [`Reasoner::classify`], which may get by with chains that are not regular.
    pub fn classifier(&self, keep: Keep) -> Result<Reasoner, Failure> {
        let is_chain = |axiom: &Axiom| matches!(axiom, Axiom::SubChainOf(..));
        self.reading.tolerant_reasoner(self.reading.load(&self.file, keep)?, is_chain)
    }
}

impl Reading {
    /// Reads the main input.
    pub fn load(&self, path: &Path, keep: Keep) -> Result<Ontology, Failure> {
        let loaded = self.main_loader(keep).load(path)?;
        Ok(warned(loaded))
    }

    /// Reads the main input from its text, for a command that had to look at that first.
    pub fn load_text(&self, path: &Path, text: &str, keep: Keep) -> Result<Ontology, Failure> {
        load_known(&self.main_loader(keep), path, text)
    }

    /// Reads the logical axioms of a second ontology from its text. It need not repeat the
    /// declarations of the first, and `--input-format` does not apply to it.
    pub fn other_axioms(
        &self,
        reasoner: &mut Reasoner,
        path: &Path,
        text: &str,
    ) -> Result<Vec<Axiom>, Failure> {
        let other =
            load_known(&self.loader(Keep::Logic).declarations_of(reasoner.ontology()), path, text)?;
        reasoner.translate(&other).map_err(Failure::input)
    }

    fn main_loader(&self, keep: Keep) -> Loader {
        self.input_format.into_iter().fold(self.loader(keep), Loader::format)
    }

    fn loader(&self, keep: Keep) -> Loader {
        let loader = self.catalog.iter().fold(Loader::new().keep(keep), Loader::catalog);
        let loader = if self.ignore_unsupported { loader.ignore_unsupported() } else { loader };
        if self.ignore_missing_imports { loader.ignore_missing_imports() } else { loader }
    }

    pub fn reasoner(&self, ontology: Ontology) -> Result<Reasoner, Failure> {
        self.tolerant_reasoner(ontology, |_| false)
    }

    /// If all the unsupported axioms are tolerated, they are kept, with a warning.
    fn tolerant_reasoner(
        &self,
        ontology: Ontology,
        is_tolerated: fn(&Axiom) -> bool,
    ) -> Result<Reasoner, Failure> {
        let profile = if self.profile == ProfileName::El { Profile::El } else { Profile::Dl };
        let mut reasoner = Reasoner::new(ontology, profile);
        let mut kinds: BTreeMap<&str, usize> = BTreeMap::new();
        for &axiom in reasoner.left_out() {
            *kinds.entry(reasoner.ontology()[axiom].keyword()).or_default() += 1;
        }
        if !kinds.is_empty() {
            let total = text::counted(reasoner.left_out().len(), "axiom");
            note(format_args!("warning: left out {total} beyond OWL 2 EL:"));
            kinds.iter().for_each(|(kind, count)| note(format_args!("{count:>8} {kind}")));
        }
        let unsupported = reasoner.unsupported();
        if !unsupported.is_empty() {
            let (count, list) = (
                text::counted(unsupported.len(), "axiom"),
                text::listed(reasoner.ontology(), &unsupported),
            );
            let mut axioms = unsupported.iter().map(Obstacle::axiom);
            if self.ignore_unsupported {
                note(format_args!("warning: left out {count} that no engine handles:{list}"));
                reasoner.leave_out(axioms);
            } else if axioms.all(|axiom| is_tolerated(&reasoner.ontology()[axiom])) {
                note(format_args!(
                    "warning: an answer needs proof that {count} beyond OWL 2 DL cannot change it:{list}"
                ));
            } else {
                return Err(Failure::undecided(format_args!(
                    "no engine handles {count}:{list}\n--ignore-unsupported goes on without them"
                )));
            }
        }
        for datatype in reasoner.opaque_datatypes() {
            let iri = reasoner.ontology().dag()[datatype].escape_debug();
            note(format_args!(
                "warning: the datatype <{iri}> is unknown; each of its literals is a value of its own"
            ));
        }
        Ok(reasoner)
    }
}

/// A file is read again, so that its imports are found beside it. A stream cannot be.
fn load_known(loader: &Loader, path: &Path, text: &str) -> Result<Ontology, Failure> {
    let loaded = if path.is_file() {
        loader.load(path)
    } else {
        loader.load_text(&path.to_string_lossy(), text)
    };
    Ok(warned(loaded?))
}

pub fn warned(loaded: ketupa_owl::Loaded) -> Ontology {
    loaded.warnings().iter().for_each(|warning| warn_once(warning.to_string()));
    loaded.into_ontology()
}

/// Reads any file that is not known to be an ontology, however it was saved.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    let (text, warning) = ketupa_owl::read_with_warning(path).map_err(Failure::input)?;
    warning.into_iter().for_each(warn_once);
    Ok(text)
}

/// A file that is read twice has its warnings shown once.
fn warn_once(warning: String) {
    static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SHOWN.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone()) {
        note(format_args!("warning: {warning}"));
    }
}

/// Reads a CLASS argument.
pub fn class(reasoner: &mut Reasoner, text: &str) -> Result<ConceptId, Failure> {
    reasoner.parse_class(text).map_err(|error| in_argument("CLASS", &error))
}

/// Reads an AXIOM argument.
pub fn axiom(reasoner: &mut Reasoner, text: &str) -> Result<Axiom, Failure> {
    reasoner.parse_axiom(text).map_err(|error| in_argument("AXIOM", &error))
}

pub fn in_argument(argument: &str, error: &SyntaxError) -> Failure {
    Failure::input(format_args!("{argument}:{error}"))
}
