//! Runs the commands of an Alloy model.
