//! Answers the commands of an SMT-LIB script.

use std::collections::BTreeMap;
use std::time::Duration;

use ketupa_dag::relation::{Model, TermId};
use ketupa_dag::{Budget, Stop};
use ketupa_relations::{Answer, Reason, check, unsat_core};
use ketupa_smtlib::{Command, Error, Script};
use ketupa_verify::relations as verify;
use tracing::info_span;

/// What a command is answered with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Response {
    /// The command was carried out, and nothing is to be printed.
    Silent,
    /// The assertions hold in a model, which has been checked.
    Sat,
    /// The assertions hold in no model.
    Unsat,
    /// It is open whether they can hold.
    Unknown(Reason),
    /// Any other answer, as it is to be printed.
    Text(String),
    /// The command is well formed but cannot be answered now, as `get-model` after `unsat`. This is
    /// the whole `(error …)`.
    Refused(String),
}

impl Response {
    /// The response in SMT-LIB, unless it is silent.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Silent => None,
            Self::Sat => Some("sat"),
            Self::Unsat => Some("unsat"),
            Self::Unknown(_) => Some("unknown"),
            Self::Text(text) | Self::Refused(text) => Some(text),
        }
    }

    /// The response that reports an error.
    pub fn error(message: &str) -> Self {
        Self::Refused(format!("(error \"{}\")", message.replace('"', "\"\"")))
    }
}

/// The last `check-sat`, while the assertions are still those that it was about.
#[derive(Debug)]
struct Checked {
    answer: Answer,
    assumptions: Vec<(String, TermId)>,
    axioms: Vec<TermId>,
}

/// A solver that is driven by SMT-LIB commands.
#[derive(Debug, Default)]
pub struct Session {
    script: Script,
    options: BTreeMap<String, String>,
    checked: Option<Checked>,
    has_exited: bool,
}

impl Session {
    /// A session with no commands yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds text to the script. It may end anywhere.
    pub fn feed(&mut self, text: &str) {
        self.script.feed(text);
    }

    /// Says that there is no more text, so that an unfinished command is an error.
    pub fn close(&mut self) {
        self.script.close();
    }

    /// Whether the script has said `exit`, after which nothing more is read.
    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    /// Carries out the next command, if the text so far holds a whole one. A command with an error is
    /// skipped, and the session can go on.
    pub fn respond(&mut self, budget: &Budget) -> Result<Option<Response>, Error> {
        if self.has_exited {
            return Ok(None);
        }
        let command = info_span!("read").in_scope(|| self.script.next_command())?;
        Ok(command.map(|command| self.execute(command, budget)))
    }

    fn execute(&mut self, command: Command, budget: &Budget) -> Response {
        let text = match command {
            Command::CheckSat(assumptions) => return self.check(assumptions, budget),
            Command::GetModel => self.model().map(|model| self.script.print_model(&model)),
            Command::GetValue(terms) | Command::GetAssignment(terms) => self.values(&terms, budget),
            Command::GetUnsatCore => self.core(true, budget),
            Command::GetUnsatAssumptions => self.core(false, budget),
            Command::GetAssertions => {
                Ok(list(self.script.assertions().iter().map(|a| &a.text), "\n"))
            }
            Command::GetInfo(key) => self.info(&key),
            Command::GetOption(key) => Ok(self.option(&key).unwrap_or("unsupported").into()),
            Command::Echo(text) => Ok(text),
            Command::SetOption(key, value) if key.ends_with("-output-channel") => {
                return match (key.as_str(), value.as_str()) {
                    (":regular-output-channel", "\"stdout\"")
                    | (":diagnostic-output-channel", "\"stderr\"") => self.success(),
                    _ => Response::Text("unsupported".into()),
                };
            }
            Command::SetOption(key, value) => {
                self.options.insert(key, value);
                return self.success();
            }
            Command::Change | Command::Reset | Command::Exit => {
                let response = self.success();
                self.checked = None;
                self.has_exited = command == Command::Exit;
                self.options.retain(|_, _| command != Command::Reset);
                return response;
            }
            Command::SetInfo => return self.success(),
            _ => Ok("unsupported".into()),
        };
        text.map_or_else(|message| Response::error(&message), Response::Text)
    }

    fn success(&self) -> Response {
        let is_printed = self.option(":print-success") == Some("true");
        if is_printed { Response::Text("success".into()) } else { Response::Silent }
    }

    fn option(&self, key: &str) -> Option<&str> {
        self.options.get(key).map(String::as_str).or(match key {
            ":print-success" | ":global-declarations" | ":produce-proofs" => Some("false"),
            ":produce-models"
            | ":produce-assignments"
            | ":produce-assertions"
            | ":produce-unsat-cores"
            | ":produce-unsat-assumptions" => Some("true"),
            _ => None,
        })
    }

    fn check(&mut self, assumptions: Vec<(String, TermId)>, budget: &Budget) -> Response {
        let asserted = self.script.assertions().iter().map(|assertion| assertion.formula);
        let mut formulas: Vec<TermId> = asserted.chain(assumptions.iter().map(|a| a.1)).collect();
        let axioms = self.script.theory_axioms(&formulas);
        formulas.extend(&axioms);
        let limit = self.option(":tlimit-per").and_then(|ms| ms.parse().ok()).filter(|&ms| ms > 0);
        let budget =
            limit.map_or(budget.clone(), |ms| budget.with_timeout(Duration::from_millis(ms)));
        let answer = check(self.script.terms(), &formulas, &budget);
        let response = match answer {
            Answer::Sat(_) => Response::Sat,
            Answer::Unsat => Response::Unsat,
            Answer::Unknown(reason) => Response::Unknown(reason),
        };
        self.checked = Some(Checked { answer, assumptions, axioms });
        response
    }

    fn model(&self) -> Result<Model, String> {
        let Some(Checked { answer: Answer::Sat(model), .. }) = &self.checked else {
            return Err("there is a model only after sat, until the assertions change".into());
        };
        let mut model = model.clone();
        self.script.add_literals(&mut model);
        Ok(model)
    }

    fn values(&mut self, wanted: &[(String, TermId)], budget: &Budget) -> Result<String, String> {
        let model = self.model()?;
        let axioms = self.script.theory_axioms(&wanted.iter().map(|w| w.1).collect::<Vec<_>>());
        let terms = self.script.terms();
        if let Err(verify::Fault::False(_)) = verify::check(terms, &axioms, &model, budget) {
            return Err(
                "set.choose has a value only at the sets that an assertion applies it to".into()
            );
        }
        let pair = |(text, term): &(String, TermId)| {
            let value = verify::evaluate(terms, *term, &model, budget)
                .map_err(|fault| format!("{text}: {fault}"))?;
            Ok(format!(
                "({text} {})",
                self.script.print_value(&model, terms.sort_of(*term), &value)
            ))
        };
        Ok(list(wanted.iter().map(pair).collect::<Result<Vec<_>, String>>()?, " "))
    }

    /// The named assertions, or else the assumptions, that the last `unsat` rests on.
    fn core(&self, of_names: bool, budget: &Budget) -> Result<String, String> {
        let Some(Checked { answer: Answer::Unsat, assumptions, axioms }) = &self.checked else {
            return Err("there is a core only after unsat, until the assertions change".into());
        };
        let asserted = self
            .script
            .assertions()
            .iter()
            .map(|a| (a.name.as_ref().filter(|_| of_names), a.formula));
        let assumed =
            assumptions.iter().map(|(text, formula)| ((!of_names).then_some(text), *formula));
        let (mut background, mut names, mut candidates) = (axioms.clone(), Vec::new(), Vec::new());
        for (name, formula) in asserted.chain(assumed) {
            names.extend(name);
            if name.is_some() { &mut candidates } else { &mut background }.push(formula);
        }
        let core = unsat_core(self.script.terms(), &background, &candidates, budget);
        Ok(list(core.into_iter().map(|position| names[position]), " "))
    }

    fn info(&self, key: &str) -> Result<String, String> {
        let value = match (key, self.checked.as_ref().map(|checked| &checked.answer)) {
            (":name", _) => "\"Ketupa\"".into(),
            (":version", _) => concat!('"', env!("CARGO_PKG_VERSION"), '"').into(),
            (":authors", _) => "\"the Ketupa project\"".into(),
            (":assertion-stack-levels", _) => self.script.depth().to_string(),
            (":error-behavior", _) => "immediate-exit".into(),
            (":reason-unknown", Some(Answer::Unknown(reason))) => match reason {
                Reason::Stopped(Stop::Timeout) => "timeout",
                Reason::Stopped(Stop::Memory | Stop::Size) => "memout",
                Reason::Stopped(_) => "interrupted",
                _ => "incomplete",
            }
            .into(),
            (":reason-unknown", _) => return Err("the last answer was not unknown".into()),
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({key} {value})"))
    }
}

fn list(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(separator))
}
