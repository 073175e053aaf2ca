//! The solver against known answers and against exhaustive search.

mod cases;
mod differential;
mod generate;
