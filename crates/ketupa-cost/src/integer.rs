//! Exact solutions of integer inequations.
