//! Exit statuses, and the errors that end a command.

use std::fmt::Display;
use std::io::{self, Write};

use ketupa::{LoadError, Stop, Undecided};

use crate::progress;

/// How a command ended. Of several results, the greatest stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered = 0,
    CheckFailed = 1,
    BadInput = 2,
    Undecided = 3,
}

/// The reason why a command has no result.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    /// Bad usage or bad input.
    pub fn input(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: Some(message.to_string()) }
    }

    /// The check failed, so there is no result to write.
    pub fn check(message: impl Display) -> Self {
        Self { status: Status::CheckFailed, message: Some(message.to_string()) }
    }

    /// A limit was reached, or a construct is unsupported.
    pub fn undecided(message: impl Display) -> Self {
        Self { status: Status::Undecided, message: Some(message.to_string()) }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// Prints the message, and gives the exit status.
    pub fn report(self) -> Status {
        if let Some(message) = self.message {
            let heading = if self.status == Status::Undecided { "undecided" } else { "error" };
            note(format_args!("{heading}: {message}"));
        }
        self.status
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::undecided(stop)
    }
}

impl From<Undecided> for Failure {
    fn from(reason: Undecided) -> Self {
        Self::undecided(reason)
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        if error.is_unsupported() { Self::undecided(error) } else { Self::input(error) }
    }
}

/// A failed write of the result. A closed pipe, as after `| head`, ends the command quietly.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: Status::Answered, message: None },
            _ => Self::input(format_args!("cannot write the result: {error}")),
        }
    }
}

/// The headings of messages, each with the code of its colour.
const HEADINGS: [(&str, u8); 3] = [("error:", 31), ("warning:", 33), ("undecided:", 35)];

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
///
/// Messages quote the input, so control characters are spelled out and cannot steer a terminal.
pub fn note(message: impl Display) {
    let mut line = String::new();
    for c in message.to_string().chars().chain(['\n']) {
        if c.is_control() && !matches!(c, '\n' | '\t') {
            line.extend(c.escape_debug());
        } else {
            line.push(c);
        }
    }
    if let Some((heading, colour)) = HEADINGS.iter().find(|entry| line.starts_with(entry.0))
        && progress::is_possible()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    {
        line.replace_range(..heading.len(), &format!("\x1b[1;{colour}m{heading}\x1b[0m"));
    }
    progress::before_note();
    _ = io::stderr().write_all(line.as_bytes());
}
