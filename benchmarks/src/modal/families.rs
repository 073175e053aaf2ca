//! The nine families for K of the Logics Workbench, by Heuerding and Schwendimann, at any index.

use super::formula::{Formula, Formulas};

type Generator = for<'s> fn(&'s Formulas, u64, bool) -> Formula<'s>;

/// A series of formulas that are all valid, or all invalid.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    stem: &'static str,
    generator: Generator,
    /// Whether its formulas are valid.
    pub is_provable: bool,
    /// Its largest index in the extended suite.
    pub extended: u64,
}

/// Each stem, with the largest extended index of its `_n` and of its `_p` family.
const STEMS: [(&str, Generator, [u64; 2]); 9] = [
    ("branch", branch, [88; 2]),
    ("d4", d4, [1880; 2]),
    ("dum", dum, [3760; 2]),
    ("grz", grz, [7500; 2]),
    ("lin", lin, [6000, 500_000]),
    ("path", path, [1200; 2]),
    ("ph", ph, [250, 56]),
    ("poly", poly, [940; 2]),
    ("t4p", t4p, [15_000; 2]),
];

impl Family {
    /// The 18 families, in the order of their names.
    pub fn all() -> impl Iterator<Item = Self> {
        STEMS.into_iter().flat_map(|(stem, generator, largest)| {
            let extended = move |is_provable| largest[usize::from(is_provable)];
            [false, true].map(|is_provable| Self {
                stem,
                generator,
                is_provable,
                extended: extended(is_provable),
            })
        })
    }

    /// Such as `k_branch_n`.
    pub fn name(&self) -> String {
        format!("k_{}_{}", self.stem, if self.is_provable { 'p' } else { 'n' })
    }

    /// The formula at an index, counted from 1.
    pub fn formula<'s>(&self, store: &'s Formulas, index: u64) -> Formula<'s> {
        (self.generator)(store, index, self.is_provable)
    }
}

fn bx(a: Formula) -> Formula {
    a.boxes(1)
}

fn dia(a: Formula) -> Formula {
    a.diamonds(1)
}

type Scheme = for<'s> fn(Formula<'s>) -> Formula<'s>;

fn four(a: Formula) -> Formula {
    bx(a).implies(a.boxes(2))
}

fn g(a: Formula) -> Formula {
    bx(bx(a.implies(bx(a))).implies(a))
}

fn branch(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let d = |i| s.p(100 + i);
    let order = s.all((1..=n + 1).map(|i| d(i).implies(d(i - 1))));
    let keep = s.all((0..=n).map(|i| {
        let [kept, negation_kept] = [s.p(i), !s.p(i)].map(|p| p.implies(bx(d(i).implies(p))));
        d(i).implies(kept & negation_kept)
    }));
    let split = s.all((0..n).map(|i| {
        let [left, right] = [s.p(i + 1), !s.p(i + 1)].map(|p| dia(d(i + 1) & !d(i + 2) & p));
        (d(i) & !d(i + 1)).implies(left & right)
    }));
    let tree = d(0) & !d(1) & s.all((0..=n).map(|i| (order & keep & split).boxes(i)));
    if is_provable { !tree | !s.p(n / 3 + 1).boxes(n) } else { !tree }
}

fn d4(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let p = s.p(0);
    let mut axioms = vec![dia(s.constant(true)), four(p), four(dia(p))];
    let goal = if is_provable {
        axioms.extend([p, !p].map(|a| a.implies(bx(dia(a)))));
        bx(p).implies(p)
    } else {
        axioms.extend([bx(p).implies(dia(p)), four(dia(p).implies(p)), four(bx(p).implies(p))]);
        bx(p) | bx(dia(!p))
    };
    let goal = goal.boxes(n);
    let members = (1..=n).map(|_| {
        axioms.iter_mut().for_each(|axiom| *axiom = bx(*axiom));
        axioms.iter().fold(goal, |member, &axiom| member | !axiom)
    });
    s.any(members).nnf()
}

fn dum(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let dum: Scheme = |a| g(a).implies(dia(bx(a)).implies(a));
    let dum1: Scheme = |a| g(a).implies(dia(bx(a)).implies(bx(a)));
    let dum4: Scheme = |a| g(a).implies(dia(bx(a)).implies(a | bx(a)));
    let (p, h) = (s.p(0), n / 2);
    let (x, y, m) = if is_provable { (dum, dum1, h + 1) } else { (dum4, dum, n + 1) };
    let step = bx(four(p)) & x(p);
    let core = four(bx(p.implies(bx(p))).implies(p)) & bx(four(p)) & x(p) & x(p.implies(bx(p)));
    let premise = s.all((1..=h).map(|i| step.boxes(i))) & !y(p).boxes(m);
    premise.implies((!core).diamonds(m) | s.any((h + 2..n).map(|i| (!step).diamonds(i))))
}

fn grz(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let grz: Scheme = |a| g(a).implies(a);
    let grz1: Scheme = |a| g(a).implies(bx(a));
    let (x, y) = if is_provable { (grz, grz1) } else { (grz1, grz) };
    let mut u = s.constant(false);
    let steps = (1..n).map(|i| {
        let v = (1..=(i - 1) % 4 + 1).fold(bx(u), |v, atom| v | s.p(atom));
        u = if i % 4 == 0 { v } else { u };
        x(v)
    });
    let c = bx(s.p(2).implies(bx(s.p(2)))).implies(s.p(2));
    (bx(x(s.p(2))) & s.all(steps) & x(c & four(c))).implies(y(s.p(1)) | y(s.p(2)) | y(s.p(3)))
}

fn lin(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let h = |a, c| (bx(a | c) & bx(bx(a) | c) & bx(a | bx(c))).implies(bx(a) | bx(c));
    let l = |a, c| bx((a & bx(a)).implies(c)) | bx((c & bx(c)).implies(a));
    let last = s.p(n);
    if is_provable {
        let member = |i| {
            let (p, q) = (s.p(i), s.p(i + 1));
            !h((p & bx(p) & p).implies(q), (!p).implies(!(bx(q) & q)))
        };
        s.any((1..=n / 3).map(member)) | l(last, last) | s.any((n / 3 + 1..=n).map(member))
    } else {
        let member = |i| {
            let (p, q) = (s.p(i), s.p(i + 1));
            !l(dia(p), q) | !l(p.implies(bx(q)), q)
        };
        let half = bx(bx(last).implies(last));
        s.any((1..=2 * n - 2).map(member))
            | s.any([half; 2])
            | s.any((2 * n..=4 * n - 4).map(member))
    }
}

fn path(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let m = if is_provable { n } else { n + 1 };
    let mut e = vec![0, 2];
    for i in 2..=m + 1 {
        e.push((e[e.len() - 1] + if i > m / 2 { 3 } else { 5 } - 1) % 6 + 1);
    }
    let e = |i: u64| e[i as usize];
    let edge = |i, a, b| (!s.p(a) & bx(s.p(b))).diamonds(i);
    let forward = |i: u64, k: u64| {
        let is_broken = !is_provable && i == m / 2;
        let targets = match (k == e(i), k % 2 == 1) {
            _ if i == m => vec![],
            (true, true) if is_broken => vec![1, 3, 5],
            (true, true) => vec![1, 3, e(i + 1), 5],
            (true, false) if !is_broken => vec![e(i + 1)],
            (_, false) => vec![],
            (false, true) => [1, 3, 5].into_iter().filter(|&b| b != e(i + 1)).collect(),
        };
        s.any(targets.into_iter().map(|b| edge(i, k, b)))
    };
    let back = |i: u64, k: u64| {
        let sources =
            [2, 4, 6].into_iter().filter(|&a| i > 1 && k.is_multiple_of(2) && a != e(i - 1));
        s.any(sources.map(|a| edge(i - 1, a, k)))
    };
    let pairs = (1..=m).flat_map(|i| (1..=6).map(move |k| (i, k)));
    s.any([1, 2, 3, 5].map(|a| bx(s.p(a))))
        | s.any(pairs.map(|(i, k)| forward(i, k) | back(i, k)))
        | s.any([2, 4, e(m), 6].map(|a| (!s.p(a)).diamonds(m)))
}

fn ph(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let x = |i, j| s.p(100 * i + j).boxes(u64::from(i < j));
    let y = |i, j| if !is_provable && i == j && i == 2 * n / 3 + 1 { !x(i, j) } else { x(i, j) };
    let housed = s.all((1..=n + 1).map(|i| s.any((1..=n).map(|j| x(i, j)))));
    let pairs = || (1..=n + 1).flat_map(|i| (i + 1..=n + 1).map(move |k| (i, k)));
    let shared = s.any((1..=n).flat_map(|j| pairs().map(move |(i, k)| y(i, j) & y(k, j))));
    dia(housed).implies(dia(shared))
}

fn poly(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let m = 3 * n + u64::from((n % 2 == 1) != is_provable);
    let cycle = (1..=m).fold(s.constant(false), |inner, i| {
        dia(inner | s.p(i).iff(s.p(i % m + 1)).diamonds(i)) | bx(s.p(i + 2))
    });
    s.all((1..=m + 1).map(|i| s.p(i))).boxes(m + 1)
        | cycle
        | s.all((1..=m + 1).map(|i| !s.p(2 * i))).boxes(m + 1)
}

fn t4p(s: &Formulas, n: u64, is_provable: bool) -> Formula<'_> {
    let (p0, p1) = (s.p(0), s.p(1));
    let (q, r) = (p0 & dia(!s.p(3)), bx(dia(p0)));
    let base = r.implies(dia(q))
        & bx(bx(!bx(dia(q))).implies(!r))
        & r.implies(dia(q).boxes(2))
        & bx((dia(r) & p0).implies(bx(q)));
    let (z, m) = if is_provable { (base & bx(dia(q)), n) } else { (base, 2 * n - 1) };
    let c = (0..m).fold(z, |c, _| bx(four(p1)) & bx(c) & bx(four(dia(p1))));
    let five = (!bx(p1)).implies(bx(!bx(p1)));
    let e = (0..m).fold(dia(bx(p0)), |e, _| dia(!four(!p1)) | bx(e) | bx(five));
    e | (!c).nnf() | dia(s.p(4))
}
