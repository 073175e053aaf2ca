//! Exit statuses, and the errors that end a command.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use ketupa::{Stop, Undecided};

/// How a command ended. Of several results, the greatest stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered = 0,
    CheckFailed = 1,
    BadInput = 2,
    Undecided = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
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

/// A failed write of the result. A closed pipe, as after `| head`, ends the command quietly.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: Status::Answered, message: None },
            _ => Self::input(format_args!("cannot write the result: {error}")),
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr().lock(), "{message}");
}
