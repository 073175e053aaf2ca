//! `--engine relations` of `sat` and `check`, which looks at finite models only.

use std::io::Write;

use ketupa::relations::Verdict;
use ketupa::{Ontology, Undecided};
use serde_json::json;

use crate::failure::{Failure, note};
use crate::run::Run;
use crate::text;

/// Prints one of `words`, for a model and for none, and says whether there is one. That there is
/// no finite model leaves the question open.
pub fn report(
    verdict: Result<Verdict, Undecided>,
    ontology: &Ontology,
    words: [&str; 2],
    shows_model: bool,
    run: &mut Run,
) -> Result<bool, Failure> {
    let model = match verdict {
        Ok(Verdict::Satisfiable(model)) => model,
        Ok(Verdict::Unsatisfiable) => {
            run.note_unverified(&format!("`{}`", words[1]));
            run.verdict(words[1])?;
            return Ok(false);
        }
        Ok(_) => {
            return run.unknown(Failure::undecided(
                "no finite model; the default engine also finds infinite ones",
            ));
        }
        Err(why) => return run.unknown(Failure::undecided(text::reason(ontology, &why))),
    };
    if run.options.verify {
        note(format_args!("verified: a model of {}", text::counted(model.size(), "element")));
    }
    if !shows_model {
        run.verdict(words[0])?;
    } else if run.options.json {
        let dag = ontology.dag();
        let classes: Vec<_> =
            model.members().map(|(class, element)| json!([&dag[class], element])).collect();
        let roles: Vec<_> =
            model.edges().map(|(role, from, to)| json!([&dag[role], from, to])).collect();
        let individuals: Vec<_> =
            model.individuals().map(|(name, element)| json!([&dag[name], element])).collect();
        let model = json!({
            "size": model.size(), "member": model.member(), "classes": classes, "roles": roles,
            "individuals": individuals,
        });
        writeln!(run.out, "{}", json!({ "result": words[0], "model": model }))?;
    } else {
        run.verdict(words[0])?;
        write!(run.out, "{model}")?;
    }
    Ok(true)
}
