//! The normal form that the tableau works on.
