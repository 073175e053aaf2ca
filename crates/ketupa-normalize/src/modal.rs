//! Normal forms of modal formulas.
