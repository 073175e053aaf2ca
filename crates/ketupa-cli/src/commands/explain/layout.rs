//! The output formats, and what each puts around the answers.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::ValueEnum;
use ketupa::{Budget, Explainer};

use super::answer::{Job, Printer};
use super::{dot, html, json, markdown, plain};
use crate::failure::Failure;
use crate::options::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// Axioms with their labels, files and lines
    Text,
    /// Nested lists with links, for a pull request
    #[value(alias = "md")]
    Markdown,
    /// One page with proof graphs, the axioms most used, and the smallest repairs
    Html,
    /// The proof graphs, for Graphviz
    Dot,
    #[value(skip)]
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum RepairLayout {
    /// Axioms with their labels, files and lines
    Text,
    /// Lists with links, for a pull request
    #[value(alias = "md")]
    Markdown,
}

impl From<RepairLayout> for Layout {
    fn from(layout: RepairLayout) -> Self {
        match layout {
            RepairLayout::Text => Self::Text,
            RepairLayout::Markdown => Self::Markdown,
        }
    }
}

impl Layout {
    pub fn choose(asked: Option<Self>, options: &Options) -> Result<Self, Failure> {
        Ok(match (asked, &*options.extension()) {
            (None | Some(Self::Text), _) if options.json => Self::Json,
            (Some(_), _) if options.json => {
                return Err(Failure::input("--json and --format ask for different output"));
            }
            (Some(layout), _) => layout,
            (None, "md" | "markdown") => Self::Markdown,
            (None, "html" | "htm") => Self::Html,
            (None, "dot" | "gv") => Self::Dot,
            (None, "json" | "jsonl") => Self::Json,
            (None, _) => Self::Text,
        })
    }

    pub fn open(self, job: &Job<'_>, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Html => html::open(job, out),
            Self::Dot => out.write_all(dot::OPENING.as_bytes()),
            Self::Text | Self::Markdown | Self::Json => Ok(()),
        }
    }

    /// The printer for the query at a position.
    pub fn printer<'a>(
        self,
        job: Job<'a>,
        at: usize,
        explainer: &'a Explainer<'a>,
        budget: &'a Budget,
    ) -> Box<dyn Printer + 'a> {
        let query = explainer.query().axiom();
        match self {
            Self::Text => Box::new(plain::Plain::new(job, query)),
            Self::Json => Box::new(json::Json::new(job, query)),
            Self::Markdown => Box::new(markdown::Markdown::new(job, query)),
            Self::Dot => Box::new(dot::Dot::new(job, at)),
            Self::Html => Box::new(html::Section::new(job, at, explainer, budget)),
        }
    }

    pub fn close(self, job: &Job<'_>, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Html => html::close(job, out),
            Self::Dot => writeln!(out, "}}"),
            Self::Markdown => markdown::close(job, out),
            Self::Text | Self::Json => Ok(()),
        }
    }
}

/// Whether the result goes to a terminal whose user has not declined colour.
pub fn has_colour(options: &Options) -> bool {
    options.output.as_deref().is_none_or(|path| path == Path::new("-"))
        && io::stdout().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}
