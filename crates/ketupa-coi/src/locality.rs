//! Modules by syntactic locality.
