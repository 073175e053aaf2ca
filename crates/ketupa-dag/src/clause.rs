//! Propositional variables, literals and clause sets.

use std::io::{self, Write};
use std::ops::Not;

crate::dense_id! {
    /// A propositional variable, counted from 0.
    pub Var
}

impl Var {
    /// The literal that is true when the variable is.
    #[inline]
    pub const fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }

    /// The literal that is true when the variable is false.
    #[inline]
    pub const fn negative(self) -> Lit {
        Lit(self.0 << 1 | 1)
    }
}

/// A variable or its negation. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The variable.
    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether this is the variable itself.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A dense index: twice the variable's, plus one if negative.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal with this [index](Self::index).
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The literal as DIMACS numbers it, from 1 and signed.
    #[inline]
    pub const fn to_dimacs(self) -> i32 {
        let number = (self.0 >> 1) as i32 + 1;
        if self.is_positive() { number } else { -number }
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A conjunction of clauses.
#[derive(Clone, Debug, Default)]
pub struct Cnf {
    variables: usize,
    literals: Vec<Lit>,
    ends: Vec<usize>,
}

impl Cnf {
    /// No variables and no clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// A variable that no clause has used yet.
    pub fn new_var(&mut self) -> Var {
        self.variables += 1;
        Var::new(self.variables - 1)
    }

    /// Adds a clause.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        for literal in clause {
            self.variables = self.variables.max(literal.var().index() + 1);
            self.literals.push(literal);
        }
        self.ends.push(self.literals.len());
    }

    /// The number of variables.
    pub fn var_count(&self) -> usize {
        self.variables
    }

    /// The number of clauses.
    pub fn clause_count(&self) -> usize {
        self.ends.len()
    }

    /// The clauses, in the order in which they were added.
    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.literals[start..end])
    }

    /// Writes DIMACS, with a comment line `c N meaning` for each variable that `label` describes.
    pub fn write_dimacs(
        &self,
        out: &mut dyn Write,
        mut label: impl FnMut(Var) -> Option<String>,
    ) -> io::Result<()> {
        for index in 0..self.variables {
            if let Some(meaning) = label(Var::new(index)) {
                writeln!(out, "c {} {}", index + 1, meaning.replace(char::is_control, " "))?;
            }
        }
        writeln!(out, "p cnf {} {}", self.variables, self.clause_count())?;
        for clause in self.clauses() {
            for literal in clause {
                write!(out, "{} ", literal.to_dimacs())?;
            }
            writeln!(out, "0")?;
        }
        Ok(())
    }
}
