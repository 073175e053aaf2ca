//! KRSS concepts and TBoxes.
