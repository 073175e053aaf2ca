//! The ALCQ normal form.
