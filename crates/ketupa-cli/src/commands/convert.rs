//! `ketupa convert`, and the arguments that `reason` shares with it.

use std::io::Write;
use std::path::{Path, PathBuf};

use ketupa::{AxiomId, Budget, Format, Keep, Loader, Ontology};
use tracing::info_span;

use crate::failure::{Failure, Status};
use crate::input;
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa convert go.obo -o go.owl
  ketupa convert pizza.owl --format omn")]
pub struct Args {
    #[command(flatten)]
    document: Document,
}

// A document that is read whole, to be written again.
#[derive(Debug, clap::Args)]
pub struct Document {
    /// The input, or - for standard input; it may be gzipped
    #[arg(required_unless_present = "input")]
    file: Option<PathBuf>,
    /// The input, as ROBOT takes it
    #[arg(short, long, value_name = "FILE", conflicts_with = "file")]
    input: Option<PathBuf>,
    /// The format of the input: ofn, owx, rdfxml, ttl, nt, obo, omn or krss [default: by content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// The format to write: ofn, owx, rdfxml, ttl, nt or omn [default: by the extension of -o, else ofn]
    #[arg(short, long)]
    format: Option<Format>,
    /// An XML catalog that maps imports to files [default: catalog-v001.xml beside the input]
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,
    /// Go on without the imports that cannot be found
    #[arg(long)]
    ignore_missing_imports: bool,
    /// Go on without the axioms that no engine handles
    #[arg(long)]
    pub ignore_unsupported: bool,
    /// A prefix for the output, such as 'GO: http://purl.obolibrary.org/obo/GO_'; may be repeated
    #[arg(long, value_name = "PREFIX", value_parser = prefix)]
    add_prefix: Vec<(String, String)>,
}

fn prefix(text: &str) -> Result<(String, String), &'static str> {
    let (name, iri) = text.split_once(':').unwrap_or_default();
    let (name, iri) = (name.trim(), iri.trim());
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    if is_name && ketupa_syntax::iri::is_absolute(iri) && !iri.contains(char::is_whitespace) {
        return Ok((name.to_owned(), iri.to_owned()));
    }
    Err("expected a name, a colon and an IRI")
}

impl Document {
    pub fn load(&self) -> Result<Ontology, Failure> {
        let mut loader = Loader::new().keep(Keep::Everything).prefer_root();
        loader = self.input_format.into_iter().fold(loader, Loader::format);
        loader = self.catalog.iter().fold(loader, Loader::catalog);
        if self.ignore_missing_imports {
            loader = loader.ignore_missing_imports();
        }
        if self.ignore_unsupported {
            loader = loader.ignore_unsupported();
        }
        let path = self.file.as_ref().or(self.input.as_ref()).expect("one of them is required");
        let mut ontology = input::warned(loader.load(path)?);
        let prefixes = &mut ontology.file_mut(ketupa_dag::FileId::new(0)).prefixes;
        for added in &self.add_prefix {
            prefixes.retain(|prefix| prefix.0 != added.0);
            prefixes.push(added.clone());
        }
        Ok(ontology)
    }

    /// The format of the result. It is settled before the work, so that a mistake costs no time.
    pub fn output_format(&self, run: &Run) -> Result<Format, Failure> {
        self.format.map_or_else(|| format_for(run.options.output.as_deref()), writable)
    }
}

/// The format that the extension of an output stands for.
pub fn format_for(path: Option<&Path>) -> Result<Format, Failure> {
    let Some(path) = path.filter(|path| path.extension().is_some()) else {
        return Ok(Format::Functional);
    };
    writable(Format::from_extension(path).ok_or_else(|| {
        Failure::input(format_args!(
            "cannot tell a format from the name {}; end it in .owl, .ofn, .owx, .ttl, .nt or .omn, \
             or use --format",
            path.display()
        ))
    })?)
}

pub fn writable(format: Format) -> Result<Format, Failure> {
    if matches!(format, Format::Obo | Format::Krss) {
        return Err(Failure::input(format_args!(
            "the format {format} is read but not written; use ofn, owx, rdfxml, ttl, nt or omn"
        )));
    }
    Ok(format)
}

/// Writes the root document, without the axioms of its imports.
pub fn write_root(
    out: &mut dyn Write,
    ontology: Ontology,
    format: Format,
    budget: &Budget,
) -> Result<Status, Failure> {
    let _span = info_span!("write").entered();
    budget.check()?;
    let mut axioms: Vec<AxiomId> = ontology.axioms().map(|entry| entry.0).collect();
    axioms.retain(|&axiom| ontology.place(axiom).file().index() == 0);
    ketupa_owl::write(out, &ontology, &axioms, format)?;
    // Freeing a large ontology takes longer than the system needs to reclaim the whole process.
    std::mem::forget(ontology);
    budget.check()?;
    Ok(Status::Answered)
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let format = args.document.output_format(run)?;
    let (ontology, budget) = (args.document.load()?, run.budget());
    write_root(&mut run.out, ontology, format, &budget)
}
