//! The EL normal form.
