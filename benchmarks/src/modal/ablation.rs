//! The eager engine under each option, in the layout of Table 1 of Sebastiani and Vescovi.

use super::lwb::{Series, labelled};
use super::provers::{Choice, Problem, Prover};
use crate::report::Report;
use crate::{Result, Setting};

const VARIANTS: [(&str, &[&str]); 6] = [
    ("no", &["--lift", "none", "--no-plr", "--no-bcp"]),
    ("yes", &["--lift", "all", "--no-plr", "--no-bcp"]),
    ("ctrl", &["--lift", "controlled", "--no-plr", "--no-bcp"]),
    ("no plr-bcp", &["--lift", "none"]),
    ("yes plr-bcp", &["--lift", "all"]),
    ("ctrl plr-bcp", &["--lift", "controlled"]),
];

pub(super) fn run(choice: &Choice, all_series: &[Series], setting: &Setting) -> Result {
    let table = |blocks: [&str; 2]| {
        let columns = blocks.map(|block| VARIANTS.map(|variant| format!("{block}: {}", variant.0)));
        Report::new(["family, by lifting".to_owned()].into_iter().chain(columns.concat()))
    };
    let (mut indices, mut sizes) = (table(["encoded", "solved"]), table(["variables", "clauses"]));
    for series in all_series {
        let [mut encoded, mut solved, mut variables, mut clauses] = [const { Vec::new() }; 4];
        for (name, options) in VARIANTS {
            eprint!("{} encoded, {name}:", series.name);
            let (encoder, mut counts) = (choice.ketupa(name, options), Vec::new());
            encoded.push(series.hardest(|index, problem| {
                let size = encode(&encoder, problem, setting)?;
                counts.extend(size.map(|size| (index, size)));
                Ok(size.is_some())
            })?);

            eprint!("{} solved, {name}:", series.name);
            let prover = choice.ketupa(name, &[&["--engine", "eager"], options].concat());
            let mut size = None;
            solved.push(series.hardest(|index, problem| {
                let is_solved = prover.decide(problem, setting)?.is_some();
                if is_solved {
                    let known = counts.iter().find(|count| count.0 == index).map(|count| count.1);
                    size =
                        if known.is_some() { known } else { encode(&encoder, problem, setting)? };
                }
                Ok(is_solved)
            })?);
            variables.push(size.map(|size| size.0));
            clauses.push(size.map(|size| size.1));
        }
        indices.row(labelled(&series.name, [encoded, solved].concat()));
        sizes.row(labelled(&series.name, [variables, clauses].concat()));
    }
    println!("The hardest formulas encoded and solved:");
    indices.publish(setting, "lwb-ablation")?;
    println!("The size of the hardest formulas solved. 1 variable in 2 clauses is ⊥:");
    sizes.publish(setting, "lwb-ablation-sizes")
}

/// The numbers of variables and clauses, if the encoding is written within the limits.
fn encode(encoder: &Prover, problem: &Problem, setting: &Setting) -> Result<Option<(u64, u64)>> {
    let words = ["encode", "--encoding", "km", "--to", "dimacs", "--stats", "-o", "/dev/null"];
    let run = encoder.run_ketupa(&words, problem, setting)?;
    let counter =
        |name| run.stderr.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok());
    Ok(counter("variables").zip(counter("clauses")).filter(|_| run.status == Some(0)))
}
