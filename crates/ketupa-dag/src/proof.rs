//! Step-by-step proofs.
