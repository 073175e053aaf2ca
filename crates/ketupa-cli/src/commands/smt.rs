//! `ketupa smt`.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};

use ketupa::Stop;
use ketupa::relations::{Reason, Response, ScriptError, Session};
use serde_json::json;

use crate::failure::{Failure, Status, note};
use crate::input;
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa smt problem.smt2 --timeout 10
  ketupa smt            # answers each command on standard input as it arrives")]
pub struct Args {
    /// The script, or - for standard input; it may be gzipped
    #[arg(default_value = "-")]
    file: PathBuf,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let is_stream = args.file == Path::new("-") && stdin_is_plain()?;
    let name =
        if args.file == Path::new("-") { "<stdin>".into() } else { args.file.to_string_lossy() };
    let mut script = Script {
        session: Session::new(),
        name: &name,
        forgives: is_stream && io::stdin().is_terminal(),
        status: Status::Answered,
    };
    if is_stream {
        let mut line = Vec::new();
        for number in 1.. {
            line.clear();
            if script.session.has_exited()
                || io::stdin().lock().read_until(b'\n', &mut line).map_err(unreadable)? == 0
            {
                break;
            }
            let text = str::from_utf8(&line).map_err(|error| {
                let column =
                    String::from_utf8_lossy(&line[..error.valid_up_to()]).chars().count() + 1;
                Failure::input(format_args!("{name}:{number}:{column}: the text is not UTF-8"))
            })?;
            script.session.feed(text);
            script.answer(run)?;
        }
    } else {
        script.session.feed(&input::read_text(&args.file)?);
    }
    script.session.close();
    script.answer(run)?;
    Ok(script.status)
}

/// Whether standard input can be read line by line: it is not gzipped and has no byte-order mark.
fn stdin_is_plain() -> Result<bool, Failure> {
    let first = io::stdin().lock().fill_buf().map_err(unreadable)?.first().copied();
    Ok(!matches!(first, Some(0x1f | 0xef | 0xfe | 0xff)))
}

fn unreadable(error: io::Error) -> Failure {
    Failure::input(format_args!("cannot read standard input: {error}"))
}

struct Script<'a> {
    session: Session,
    name: &'a str,
    /// Whether to go on after an error. Only a person sees that an assertion was left out.
    forgives: bool,
    status: Status,
}

impl Script<'_> {
    /// Answers every whole command that has been fed.
    fn answer(&mut self, run: &mut Run) -> Result<(), Failure> {
        loop {
            run.shared_budget().check()?;
            match self.session.respond(&run.budget()) {
                Ok(None) => return Ok(()),
                Ok(Some(response)) => {
                    print(&response, run)?;
                    match response {
                        Response::Unsat => run.note_unverified("unsat"),
                        Response::Unknown(Reason::Stopped(
                            stop @ (Stop::Interrupted | Stop::Memory),
                        )) => {
                            return Err(stop.into());
                        }
                        Response::Unknown(reason) => {
                            note(format_args!("undecided: {reason}"));
                            self.status = Status::Undecided;
                        }
                        _ => {}
                    }
                }
                Err(error) => {
                    let message = format!("{}:{error}", self.name);
                    print(&Response::error(&message), run)?;
                    match error {
                        _ if self.forgives => {}
                        ScriptError::Unsupported(_) => return Err(Failure::undecided(message)),
                        _ => return Err(Failure::input(message)),
                    }
                }
            }
        }
    }
}

fn print(response: &Response, run: &mut Run) -> io::Result<()> {
    let Some(text) = response.text() else { return Ok(()) };
    match response {
        _ if !run.options.json => writeln!(run.out, "{text}"),
        Response::Sat | Response::Unsat => return run.verdict(text),
        Response::Unknown(reason) => {
            writeln!(run.out, "{}", json!({ "result": text, "reason": reason.to_string() }))
        }
        _ => writeln!(run.out, "{}", json!({ "response": text })),
    }?;
    run.out.flush()
}
