//! `ketupa classify`.

use std::io::{self, IsTerminal, Write};

use clap::ValueEnum;
use ketupa::{Axiom, AxiomId, Format, GroupId, Keep, NameId, Ontology, Taxonomy};
use ketupa_dag::{EntityKind, Place, Role};
use ketupa_syntax::manchester;
use serde_json::json;

use super::convert::writable;
use crate::failure::{Failure, Status, note};
use crate::input::Input;
use crate::run::Run;
use crate::text;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ketupa classify go.obo --profile el -o go.tsv")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// How to print it [default: by the extension of -o, else tree on a terminal, else tsv]
    #[arg(long, value_enum)]
    format: Option<Layout>,
    /// What to classify
    #[arg(long, value_enum, value_name = "ENTITIES", default_value = "classes")]
    of: Entities,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Entities {
    Classes,
    ObjectProperties,
    DataProperties,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Layout {
    /// An indented tree, with labels
    Tree,
    /// Sorted, tab-separated lines, with full IRIs
    Tsv,
    /// OWL functional syntax
    Ofn,
    /// OWL/XML
    Owx,
    /// Turtle
    Ttl,
    /// RDF/XML
    Rdfxml,
    /// N-Triples
    Nt,
    /// Manchester syntax
    Omn,
}

enum Target {
    Tree,
    Tsv,
    Json,
    Owl(Format),
}

fn target(args: &Args, run: &Run) -> Result<Target, Failure> {
    Ok(match (args.format, &run.options.output) {
        (None, _) if run.options.json => Target::Json,
        (Some(_), _) if run.options.json => {
            return Err(Failure::input("--json and --format ask for different output"));
        }
        (Some(Layout::Tree), _) => Target::Tree,
        (Some(Layout::Tsv), _) => Target::Tsv,
        (Some(Layout::Ofn), _) => Target::Owl(Format::Functional),
        (Some(Layout::Owx), _) => Target::Owl(Format::OwlXml),
        (Some(Layout::Ttl), _) => Target::Owl(Format::Turtle),
        (Some(Layout::Rdfxml), _) => Target::Owl(Format::RdfXml),
        (Some(Layout::Nt), _) => Target::Owl(Format::NTriples),
        (Some(Layout::Omn), _) => Target::Owl(Format::Manchester),
        (None, Some(path)) => match Format::from_extension(path) {
            Some(format) => Target::Owl(writable(format)?),
            None if matches!(&*run.options.extension(), "json" | "jsonl") => Target::Json,
            None => Target::Tsv,
        },
        (None, None) if io::stdout().is_terminal() => Target::Tree,
        (None, None) => Target::Tsv,
    })
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let target = target(args, run)?;
    let keep = if matches!(target, Target::Tree) { Keep::Labels } else { Keep::Logic };
    let mut reasoner = match args.of {
        Entities::Classes => args.input.classifier(keep)?,
        Entities::ObjectProperties | Entities::DataProperties => args.input.reasoner(keep)?,
    };
    let taxonomy = match args.of {
        Entities::Classes => reasoner.classify(&run.budget()),
        Entities::ObjectProperties => reasoner.classify_roles(&run.budget()),
        Entities::DataProperties => reasoner.classify_data_properties(&run.budget()),
    };
    let ontology = reasoner.ontology();
    let taxonomy = taxonomy.map_err(|why| Failure::undecided(text::reason(ontology, &why)))?;
    run.note_unverified("a class hierarchy");
    match target {
        Target::Tree => write_tree(ontology, &taxonomy, &mut run.out)?,
        Target::Tsv => taxonomy.write_tsv(ontology.dag(), &mut run.out)?,
        Target::Json => write_json(ontology, &taxonomy, args.of, &mut run.out)?,
        Target::Owl(format) => {
            let hierarchy = as_ontology(ontology, &taxonomy, args.of);
            let axioms: Vec<AxiomId> = hierarchy.axioms().map(|entry| entry.0).collect();
            ketupa_owl::write(&mut run.out, &hierarchy, &axioms, format)?;
        }
    }
    let consistent = taxonomy.is_consistent();
    // Freeing a large ontology takes longer than the system needs to reclaim the whole process.
    std::mem::forget((reasoner, taxonomy));
    if !consistent {
        note(
            "warning: the ontology is inconsistent; `ketupa explain FILE --inconsistent` says why",
        );
    }
    Ok(Status::Answered)
}

/// A class with several parents appears under each, and has its own subclasses listed once.
fn write_tree(ontology: &Ontology, taxonomy: &Taxonomy, out: &mut dyn Write) -> io::Result<()> {
    const DEEPEST_INDENT: usize = 100;
    let mut is_listed = vec![false; taxonomy.groups().len()];
    let mut stack = Vec::new();
    stack.extend((!taxonomy.unsatisfiable().is_empty()).then_some((GroupId::BOTTOM, 0)));
    stack.extend(taxonomy.is_consistent().then_some((GroupId::TOP, 0)));
    while let Some((group, depth)) = stack.pop() {
        let names: Vec<String> = taxonomy
            .members(group)
            .iter()
            .map(|&class| manchester::name(ontology, class))
            .collect();
        let children = taxonomy.children(group);
        let is_repeat =
            std::mem::replace(&mut is_listed[group.index()], true) && !children.is_empty();
        let (indent, more) = (2 * DEEPEST_INDENT.min(depth), if is_repeat { " …" } else { "" });
        writeln!(out, "{:indent$}{}{more}", "", names.join(" ≡ "))?;
        if !is_repeat {
            stack.extend(children.iter().rev().map(|&child| (child, depth + 1)));
        }
    }
    Ok(())
}

fn write_json(
    ontology: &Ontology,
    taxonomy: &Taxonomy,
    of: Entities,
    out: &mut dyn Write,
) -> io::Result<()> {
    let key = if of == Entities::Classes { "class" } else { "property" };
    let iri = |name: &NameId| &ontology.dag()[*name];
    for group in taxonomy.groups() {
        if let Some((class, others)) = taxonomy.members(group).split_first() {
            let parents =
                taxonomy.parents(group).iter().map(|&parent| iri(&taxonomy.members(parent)[0]));
            let (others, parents): (Vec<_>, Vec<_>) =
                (others.iter().map(iri).collect(), parents.collect());
            writeln!(
                out,
                "{}",
                json!({ key: iri(class), "equivalent": others, "parents": parents })
            )?;
        }
    }
    Ok(())
}

fn as_ontology(ontology: &Ontology, taxonomy: &Taxonomy, of: Entities) -> Ontology {
    let mut hierarchy = Ontology::new(Keep::Logic);
    let mut dag = ontology.dag().clone();
    let kind = match of {
        Entities::Classes => EntityKind::Class,
        Entities::ObjectProperties => EntityKind::Role,
        Entities::DataProperties => EntityKind::DataProperty,
    };
    let (mut declarations, mut axioms) = (Vec::new(), Vec::new());
    for group in taxonomy.groups() {
        let members = taxonomy.members(group);
        let own =
            members.iter().skip(usize::from(group == GroupId::TOP || group == GroupId::BOTTOM));
        declarations.extend(own.map(|&name| Axiom::Declaration(kind, name)));
        if members.len() > 1 {
            axioms.push(match of {
                Entities::Classes => {
                    Axiom::EquivalentClasses(members.iter().map(|&name| dag.class(name)).collect())
                }
                Entities::ObjectProperties => {
                    Axiom::EquivalentRoles(members.iter().copied().map(Role::named).collect())
                }
                Entities::DataProperties => Axiom::EquivalentDataProperties(members.into()),
            });
        }
        for &parent in taxonomy.parents(group).iter().filter(|&&parent| parent != GroupId::TOP) {
            let (sub, sup) = (members[0], taxonomy.members(parent)[0]);
            axioms.push(match of {
                Entities::Classes => Axiom::SubClassOf(dag.class(sub), dag.class(sup)),
                Entities::ObjectProperties => Axiom::SubRoleOf(Role::named(sub), Role::named(sup)),
                Entities::DataProperties => Axiom::SubDataPropertyOf(sub, sup),
            });
        }
    }
    *hierarchy.dag_mut() = dag;
    let file = hierarchy.add_file("");
    hierarchy.file_mut(file).prefixes =
        ontology.files().first().map_or(Vec::new(), |root| root.prefixes.clone());
    declarations
        .into_iter()
        .chain(axioms)
        .for_each(|axiom| _ = hierarchy.add(axiom, Place::new(file, 0)));
    hierarchy
}
