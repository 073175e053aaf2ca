//! Seeded problems.

use fastrand::Rng;

use crate::problem::Problem;

struct Generator {
    rng: Rng,
    /// Classes below this index are not used, which keeps definitions from being cyclic.
    first: usize,
    classes: usize,
    largest: u64,
}

impl Generator {
    fn class(&mut self) -> String {
        format!("A{}", self.rng.usize(self.first..self.classes))
    }

    fn role(&mut self) -> &'static str {
        if self.rng.u8(..4) == 0 { "s" } else { "r" }
    }

    fn boolean(&mut self) -> String {
        match self.rng.u8(..12) {
            0 => "top".to_owned(),
            1..=3 => format!("(not {})", self.class()),
            4 => format!("(and {} {})", self.class(), self.boolean()),
            5 => format!("(or {} {})", self.class(), self.boolean()),
            _ => self.class(),
        }
    }

    fn restriction(&mut self, depth: u32) -> String {
        let (number, role, filler) =
            (self.rng.u64(..=self.largest), self.role(), self.concept(depth));
        match self.rng.u8(..10) {
            0 => format!("(some {role} {filler})"),
            1 | 2 => format!("(all {role} {filler})"),
            3 => format!("(exactly {number} {role} {filler})"),
            4..=6 => format!("(at-least {number} {role} {filler})"),
            _ => format!("(at-most {number} {role} {filler})"),
        }
    }

    fn concept(&mut self, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.boolean() };
        match self.rng.u8(..10) {
            0 => self.boolean(),
            1 => format!("(not {})", self.concept(depth)),
            2 => format!("(or {} {})", self.restriction(below), self.concept(below)),
            3..=5 => format!("(and {} {})", self.restriction(below), self.concept(depth)),
            _ => self.restriction(below),
        }
    }

    fn definition(&mut self, class: usize, depth: u32) -> String {
        self.first = class + 1;
        let keyword = if self.rng.u8(..3) == 0 { "define-concept" } else { "implies" };
        let text = format!("({keyword} A{class} {})\n", self.concept(depth));
        self.first = 0;
        text
    }

    fn general_axiom(&mut self) -> String {
        let depths = [self.rng.u32(..2), self.rng.u32(..2)];
        match self.rng.u8(..10) {
            0 => format!("(domain {} {})\n", self.role(), self.boolean()),
            1 => format!("(range {} {})\n", self.role(), self.boolean()),
            2 => format!("(functional {})\n", self.role()),
            3 => format!("(disjoint {} {})\n", self.class(), self.boolean()),
            4 => format!("(equivalent {} {})\n", self.class(), self.concept(depths[0])),
            _ => format!("(implies {} {})\n", self.concept(depths[0]), self.concept(depths[1])),
        }
    }
}

/// A few definitions and general axioms, which may be cyclic.
pub fn small(seed: u64) -> Problem {
    let mut it = Generator { rng: Rng::with_seed(seed), first: 0, classes: 3, largest: 3 };
    let mut tbox: String = (0..it.rng.usize(..3)).map(|class| it.definition(class, 1)).collect();
    tbox.extend((0..it.rng.usize(..3)).map(|_| it.general_axiom()));
    let query = format!("(and A0 {})", it.concept(2));
    Problem::krss(&tbox, &[&query, "A1", "(not A0)"])
}

/// Fillers that overlap under one tight bound, where smart partitioning is often too coarse.
pub fn crowded(seed: u64, scale: u64) -> Problem {
    let mut it = Generator { rng: Rng::with_seed(seed), first: 0, classes: 3, largest: 0 };
    let (number, noise) = (it.rng.u64(2..=3), scale / 2);
    let mut query = format!("(at-most {} r)", it.rng.u64(number..=2 * number) * scale);
    for class in 0..3 {
        query += &format!(" (at-least {} r A{class})", number * scale - it.rng.u64(..=noise));
    }
    query += &format!(" (at-most {} r {})", it.rng.u64(1..=4) * scale, it.boolean());
    let tbox = format!("(implies (and A0 A1 {}) (not A2))", it.boolean());
    Problem::krss(&tbox, &[format!("(and {query})")])
}

/// An acyclic TBox whose restrictions nest several levels deep.
pub fn nested(seed: u64) -> Problem {
    let largest = [2, 5, 1000][seed as usize % 3];
    let mut it = Generator { rng: Rng::with_seed(seed), first: 0, classes: 6, largest };
    let mut tbox: String = (0..3).map(|class| it.definition(class, 1)).collect();
    tbox += "(disjoint A3 A4)";
    let query = format!("(and A0 {} {})", it.concept(2), it.concept(1));
    Problem::krss(&tbox, &[&query, "(and A0 (not A1))"])
}
