//! The translation against a direct evaluator, on random formulas about a known instance.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;
use ketupa::Budget;
use ketupa_relations::{Answer, Options, check_with};

use crate::{is_sat, parse};

/// The atoms of the instance. The scope has room for more.
const ATOMS: [&str; 7] = ["A0", "A1", "B0", "-2", "-1", "0", "1"];
const ZERO: i64 = 5;

type Relation = BTreeSet<Vec<usize>>;

/// A value that depends on those of the variables in scope.
type Meaning<T> = Rc<dyn Fn(&[usize]) -> T>;

/// Some Alloy text, and its meaning.
struct Piece<T>(String, Meaning<T>);

fn piece<T>(text: String, value: impl Fn(&[usize]) -> T + 'static) -> Piece<T> {
    Piece(format!("({text})"), Rc::new(value))
}

fn both<A: 'static, B: 'static, T>(
    a: Piece<A>,
    op: &str,
    b: Piece<B>,
    f: impl Fn(A, B) -> T + 'static,
) -> Piece<T> {
    piece(format!("{} {op} {}", a.0, b.0), move |scope| f(a.1(scope), b.1(scope)))
}

fn join(a: &Relation, b: &Relation) -> Relation {
    let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x, y)));
    pairs
        .filter(|(x, y)| x.last() == y.first())
        .map(|(x, y)| [&x[..x.len() - 1], &y[1..]].concat())
        .collect()
}

fn closure(step: &Relation) -> Relation {
    ATOMS.iter().fold(step.clone(), |paths, _| &paths | &join(&paths, step))
}

fn wrap(value: i64) -> i64 {
    (value + 2).rem_euclid(4) - 2
}

struct Generator {
    random: Rng,
    /// Each name with its arity and value.
    names: Vec<(&'static str, usize, Relation)>,
}

impl Generator {
    fn relation(&mut self, arity: usize, depth: u32, variables: usize) -> Piece<Relation> {
        let part = |this: &mut Self, arity| this.relation(arity, depth - 1, variables);
        match self.random.u8(if depth == 0 { 0..2 } else { 0..13 }) {
            0 if arity == 1 && variables > 0 => {
                let at = self.random.usize(..variables);
                piece(format!("v{at}"), move |scope| [vec![scope[at]]].into())
            }
            2 => both(part(self, arity), "+", part(self, arity), |a, b| &a | &b),
            3 => both(part(self, arity), "-", part(self, arity), |a, b| &a - &b),
            4 => both(part(self, arity), "&", part(self, arity), |a, b| &a & &b),
            5 => both(part(self, arity), "++", part(self, arity), |a, b| {
                let kept = a.into_iter().filter(|x| b.iter().all(|y| x[0] != y[0]));
                kept.chain(b.clone()).collect()
            }),
            6 | 7 => {
                let left = self.random.usize(1.max(arity - 1)..=3.min(arity + 1));
                both(part(self, left), ".", part(self, arity + 2 - left), |a, b| join(&a, &b))
            }
            8 => both(part(self, 1), "<:", part(self, arity), |set, r| {
                r.into_iter().filter(|x| set.contains(&x[..1])).collect()
            }),
            9 => both(part(self, arity), ":>", part(self, 1), move |r, set| {
                r.into_iter().filter(|x| set.contains(&x[arity - 1..])).collect()
            }),
            10 if arity > 1 => both(part(self, 1), "->", part(self, arity - 1), |a, b| {
                a.iter().flat_map(|x| b.iter().map(move |y| [&x[..], y].concat())).collect()
            }),
            11 | 12 if arity == 2 => {
                let (op, Piece(text, value)) = (self.random.usize(..3), part(self, 2));
                piece(format!("{}{text}", ["~", "^", "*"][op]), move |scope| match op {
                    0 => value(scope).iter().map(|x| vec![x[1], x[0]]).collect(),
                    1 => closure(&value(scope)),
                    _ => &closure(&value(scope)) | &(0..ATOMS.len()).map(|x| vec![x, x]).collect(),
                })
            }
            10 | 11 if arity == 1 => {
                let (text, value) = self.selection(depth, variables);
                piece(format!("{{{text}}}"), move |scope| value(scope).0)
            }
            12 if arity == 1 => {
                let Piece(text, value) = self.number(depth - 1, variables);
                piece(text, move |scope| [vec![(value(scope) + ZERO) as usize]].into())
            }
            _ => {
                let fitting: Vec<_> = self.names.iter().filter(|name| name.1 == arity).collect();
                let (name, _, value) = fitting[self.random.usize(..fitting.len())].clone();
                piece(name.to_owned(), move |_| value.clone())
            }
        }
    }

    /// `v: range | body`, the atoms that satisfy the body, and the size of the range.
    fn selection(
        &mut self,
        depth: u32,
        variables: usize,
    ) -> (String, impl Fn(&[usize]) -> (Relation, usize) + use<>) {
        let (range, body) =
            (self.relation(1, depth - 1, variables), self.formula(depth - 1, variables + 1));
        let text = format!("v{variables}: {} | {}", range.0, body.0);
        (text, move |scope: &[usize]| {
            let all = range.1(scope);
            (all.iter().filter(|x| body.1(&[scope, x].concat())).cloned().collect(), all.len())
        })
    }

    fn number(&mut self, depth: u32, variables: usize) -> Piece<i64> {
        let part = |this: &mut Self| this.number(depth - 1, variables);
        match self.random.u8(if depth == 0 { 0..2 } else { 0..6 }) {
            0 => {
                let value = self.random.i64(-2..2);
                piece(value.to_string(), move |_| value)
            }
            1 | 2 => {
                let Piece(text, value) = self.relation(1, depth, variables);
                piece(format!("#{text}"), move |scope| wrap(value(scope).len() as i64))
            }
            3 => both(part(self), "fun/add", part(self), |a, b| wrap(a + b)),
            4 => both(part(self), "fun/mul", part(self), |a, b| wrap(a * b)),
            _ => {
                let Piece(text, value) = self.relation(1, depth - 1, variables);
                piece(format!("int[{text} + 0]"), move |scope| {
                    wrap(value(scope).iter().map(|x| x[0] as i64 - ZERO).filter(|&n| n >= -2).sum())
                })
            }
        }
    }

    fn formula(&mut self, depth: u32, variables: usize) -> Piece<bool> {
        let arity = self.random.usize(1..=2);
        let relation = |this: &mut Self| this.relation(arity, depth, variables);
        let (number, formula) = (
            |this: &mut Self| this.number(depth, variables),
            |this: &mut Self| this.formula(depth - 1, variables),
        );
        let word = self.random.usize(..5);
        let test = move |count: usize, of: usize| {
            [count == 0, count > 0, count <= 1, count == 1, count == of][word]
        };
        let word_text = ["no", "some", "lone", "one", "all"][word];
        match self.random.u8(if depth == 0 { 0..5 } else { 0..11 }) {
            0 if word < 4 => {
                let Piece(text, value) = relation(self);
                piece(format!("{word_text} {text}"), move |scope| test(value(scope).len(), 0))
            }
            0 | 1 => both(relation(self), "in", relation(self), |a, b| a.is_subset(&b)),
            2 => both(relation(self), "!=", relation(self), |a, b| a != b),
            3 => both(number(self), "<", number(self), |a, b| a < b),
            4 => both(number(self), "=", number(self), |a, b| a == b),
            5 => both(formula(self), "=>", formula(self), |a, b| !a || b),
            6 => both(formula(self), "and", formula(self), |a, b| a && b),
            7 => both(formula(self), "<=>", formula(self), |a, b| a == b),
            _ => {
                let (text, value) = self.selection(depth, variables);
                piece(format!("{word_text} {text}"), move |scope| {
                    let (chosen, all) = value(scope);
                    test(chosen.len(), all)
                })
            }
        }
    }
}

/// A model whose first command has an instance, and whose second has none.
fn case(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let set = |atoms: std::ops::Range<usize>| atoms.map(|atom| vec![atom]).collect::<Relation>();
    let mut names = vec![("A", 1, set(0..2)), ("B0", 1, set(2..3)), ("univ", 1, set(0..7))];
    names.extend([("Int", 1, set(3..7)), ("none", 1, set(0..0)), ("A1", 1, set(1..2))]);
    names.push(("iden", 2, (0..7).map(|atom| vec![atom, atom]).collect()));
    let mut facts = "A = A0 + A1".to_owned();
    for (name, columns) in
        [("f", &[0..2, 0..7][..]), ("g", &[2..3, 0..2]), ("h", &[0..2, 0..3, 0..2])]
    {
        let tuple = |_| columns.iter().map(|column| random.usize(column.clone())).collect();
        let value: Relation = (0..4).map(tuple).collect();
        let spell = |tuple: &Vec<usize>| {
            tuple.iter().map(|&x| format!("({})", ATOMS[x])).collect::<Vec<_>>().join("->")
        };
        facts +=
            &format!(" and {name} = {}", value.iter().map(spell).collect::<Vec<_>>().join(" + "));
        names.push((name, columns.len(), value));
    }
    let Piece(text, value) = Generator { random, names }.formula(2, 0);
    let [holds, fails] = if value(&[]) { ["", "not"] } else { ["not", ""] };
    format!(
        "sig A {{ f: set univ, h: (A + B0) -> A }} one sig A0, A1 extends A {{}} one sig B0 {{ g: set A }}
         fact {{ {facts} }} run {{ {holds} {text} }} for 4 but 2 Int run {{ {fails} {text} }} for 4 but 2 Int"
    )
}

#[test]
fn verdicts_agree_with_direct_evaluation() {
    for text in (0..600).map(case) {
        let model = parse(&text);
        assert_eq!([is_sat(&model, 0), is_sat(&model, 1)], [true, false], "{text}");
    }
}

#[test]
fn nothing_that_has_an_instance_is_refuted_for_every_scope() {
    let mut refuted = 0;
    for text in (0..120).map(case) {
        let model = parse(&text);
        let is_refuted = |command| {
            let problem = model.unbounded(command, &Budget::unlimited()).unwrap();
            let budget = Budget::unlimited().with_timeout(Duration::from_millis(50));
            let options = Options::new().without_model_finding();
            check_with(problem.terms(), problem.assertions(), options, &budget) == Answer::Unsat
        };
        assert!(!is_refuted(0), "{text}");
        refuted += usize::from(is_refuted(1));
    }
    assert!(refuted > 0, "the prover never got far enough to tell");
}
