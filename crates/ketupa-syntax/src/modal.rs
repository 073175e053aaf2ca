//! Modal formulas in LWB and InToHyLo syntax.
