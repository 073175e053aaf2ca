//! The files of the corpus: the check of their answers, and `bench mqbf`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use ketupa::modal::{Logic, Prover};
use ketupa_dag::{Budget, Concept, Dag};
use ketupa_syntax::modal::Document;
use serde_json::{Value, json};

use super::families::Family;
use super::formula::{Formulas, Syntax};
use super::provers::{Choice, Problem, Times, summarise};
use crate::report::Report;
use crate::{Result, Setting, read_unpacked};

const TIMEOUT: Duration = Duration::from_secs(10);
/// Some formulas have only huge models. A model that takes longer than this goes unchecked.
const MODEL_TIMEOUT: Duration = Duration::from_millis(300);

/// A row of `expected.tsv`.
struct Case {
    file: String,
    index: u64,
    logic: Logic,
    /// Whether the formula is satisfiable, or for a suite its negation.
    expected: Option<bool>,
}

fn cases(folder: &Path) -> Result<Vec<Case>> {
    let table = fs::read_to_string(folder.join("expected.tsv"))?;
    let case = |row: &str| {
        let [file, index, logic, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        let logic = match logic {
            "K" => Logic::K,
            "KT" => Logic::Kt,
            "S4" => Logic::S4,
            _ => return None,
        };
        let expected = match expected {
            "sat" | "not-provable" => Some(true),
            "unsat" | "provable" => Some(false),
            "unknown" => None,
            _ => return None,
        };
        Some(Case { file: file.to_owned(), index: index.parse().ok()?, logic, expected })
    };
    let rows = table.lines().skip(1);
    rows.map(|row| case(row).ok_or_else(|| format!("expected.tsv: bad row {row:?}").into()))
        .collect()
}

pub(super) fn folder(setting: &Setting) -> Result<std::path::PathBuf> {
    setting.corpus("modal").ok_or_else(|| "this needs the corpus's modal folder; see --dir".into())
}

pub(super) fn read(path: &Path) -> Result<String> {
    Ok(String::from_utf8(read_unpacked(path)?)?)
}

/// The text of one formula of an LWB suite.
pub(super) fn suite_formula(suite: &str, index: u64) -> Option<&str> {
    let prefix = format!("{index}: ");
    suite.lines().find_map(|line| line.strip_prefix(&prefix))
}

/// A formula from a file of the corpus, in a prover's syntax.
pub(super) fn respell(formula: &str, syntax: Syntax) -> String {
    const CEGAR: [(&str, &str); 9] = [
        ("\n", " "),
        ("[r1]", "[]"),
        ("<r1>", "<>"),
        ("box", "[]"),
        ("dia", "<>"),
        (" v ", " | "),
        ("->", "=>"),
        ("true", "$true"),
        ("false", "$false"),
    ];
    let changes = if syntax == Syntax::Cegar { &CEGAR[..] } else { &[] };
    changes.iter().fold(formula.to_owned(), |text, (from, to)| text.replace(from, to))
}

/// Checks the generators against the LWB files, and the lazy engine against every known answer.
pub fn check_corpus(setting: &Setting) -> Result {
    let folder = folder(setting)?;
    check_generators(&folder)?;
    let set = |case: &Case| case.file.rsplit_once('/').map_or("", |parts| parts.0).to_owned();
    for cases in cases(&folder)?.chunk_by(|a, b| set(a) == set(b)) {
        let (mut solved, mut verified) = (0, 0);
        for cases in cases.chunk_by(|a, b| a.file == b.file) {
            let text = read(&folder.join(&cases[0].file))?;
            let document = Document::split(&text)?;
            for case in cases {
                let checked = check(case, &document);
                match checked.map_err(|error| format!("{} {}: {error}", case.file, case.index))? {
                    Some(has_model) => {
                        (solved, verified) = (solved + 1, verified + u32::from(has_model))
                    }
                    // The rest of a suite is harder still.
                    None => break,
                }
            }
        }
        let (set, count) = (set(&cases[0]), cases.len());
        println!(
            "modal: {set}: {solved} of {count} solved, none wrongly; {verified} models verified"
        );
    }
    Ok(())
}

/// `None` if the formula is not solved, and otherwise whether a model was verified.
fn check(case: &Case, document: &Document) -> Result<Option<bool>> {
    let entry = document.entries().iter().find(|entry| entry.number() == case.index);
    let mut dag = Dag::new();
    let mut formula = entry.ok_or("no such formula")?.parse(&mut dag)?;
    if document.is_suite() {
        formula = dag.concept(Concept::Not(formula));
    }
    let (prover, budget) = (Prover::new(case.logic), Budget::unlimited());
    let answer = match prover.is_satisfiable(&dag, formula, &budget.with_timeout(TIMEOUT)) {
        Ok(answer) => answer,
        Err(error) if case.logic == Logic::K && case.expected.is_some() => return Err(error.into()),
        Err(_) => return Ok(None),
    };
    if case.expected == Some(!answer) {
        return Err("wrong answer".into());
    }
    let limited = budget.with_timeout(MODEL_TIMEOUT);
    let Some(Ok(model)) = answer.then(|| prover.find_model(&dag, formula, &limited)) else {
        return Ok(Some(false));
    };
    let limited = budget.with_timeout(MODEL_TIMEOUT);
    match prover.verify(&dag, formula, &model.ok_or("satisfiable, but without a model")?, &limited)
    {
        Ok(()) => Ok(Some(true)),
        Err(rejection) if Err(rejection) == limited.check().map_err(Into::into) => Ok(Some(false)),
        Err(rejection) => Err(rejection.into()),
    }
}

fn check_generators(folder: &Path) -> Result {
    let mut count = 0;
    for family in Family::all() {
        let suite = read(&folder.join(format!("lwb/k/{}.txt.gz", family.name())))?;
        for index in 1..=21 {
            // The files may leave out a space after an operator, and the outermost parentheses.
            let ours =
                family.formula(&Formulas::default(), index).text(Syntax::Lwb).replace(' ', "");
            let theirs = suite_formula(&suite, index).unwrap_or_default().replace(' ', "");
            if ours != theirs && ours != format!("({theirs})") {
                return Err(format!(
                    "the generated {} {index} differs from the file's",
                    family.name()
                )
                .into());
            }
            count += 1;
        }
    }
    println!("modal: {count} generated LWB formulas equal those of the files");
    Ok(())
}

/// The options of `bench mqbf`.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    provers: Choice,
    /// Run only the files whose path holds this text, such as `3cnf/` or `Ladn`
    #[arg(long, default_value = "", hide_default_value = true, value_name = "TEXT")]
    only: String,
}

pub(super) fn run(args: &Args, setting: &Setting) -> Result {
    let (folder, provers) = (folder(setting)?, args.provers.provers());
    let columns = provers.iter().map(|prover| format!("{} s", prover.name()));
    let mut report =
        Report::new(["file".to_owned(), "answer".to_owned()].into_iter().chain(columns));
    let mut times: Times = vec![Default::default(); provers.len()];
    let mut cases = cases(&folder)?;
    cases.retain(|case| !case.file.starts_with("lwb/") && case.file.contains(&args.only));
    for case in cases {
        eprintln!("{}", case.file);
        let file = read(&folder.join(&case.file))?;
        let formula = file.trim().trim_start_matches("begin").trim_end_matches("end").trim();
        let text = |syntax| respell(formula, syntax);
        let mut problem = Problem::new(case.file.clone(), &text, case.expected);
        let mut row = vec![json!(case.file), Value::Null];
        for (prover, times) in provers.iter().zip(&mut times) {
            let solved = prover.decide(&mut problem, setting)?;
            row.push(json!(solved.map(|solved| solved.seconds)));
            if let Some(solved) = solved {
                row[1] = json!(if solved.is_satisfiable { "sat" } else { "unsat" });
                times.insert(case.file.clone(), solved.seconds);
            }
        }
        report.row(row);
    }
    report.publish(setting, "mqbf")?;
    summarise(&provers, &times, setting, "mqbf")
}
