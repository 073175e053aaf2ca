//! The counting engines: the paper's examples and errors, its families, and generated problems.

mod cycles;
mod differential;
mod enumerate;
mod families;
mod generate;
mod hybrid;
mod paper;
mod problem;
