//! The Theory of Costs.
