//! From the text of one file to its syntax tree.

mod expression;
mod lexer;
mod paragraph;
mod parser;
pub mod tree;

pub use lexer::starts_like_a_model;
pub use paragraph::parse;
