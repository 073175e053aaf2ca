//! ALCQ as clauses over the Theory of Costs.
