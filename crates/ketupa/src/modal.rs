//! Decides modal formulas.
