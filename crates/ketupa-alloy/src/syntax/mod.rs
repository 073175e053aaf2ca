//! From the text of one file to its syntax tree.

mod expression;
mod lexer;
mod paragraph;
mod parser;
pub(crate) mod tree;

pub(crate) use lexer::starts_like_a_model;
pub(crate) use paragraph::parse;
