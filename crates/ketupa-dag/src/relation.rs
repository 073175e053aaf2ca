//! Relational terms and their models.
