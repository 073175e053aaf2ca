//! Generated formulas. `KETUPA_ROUNDS=100` runs a hundred times as many.

use fastrand::Rng;
use ketupa::modal::{EagerOptions, Engine, Logic, Prover};
use ketupa_benchmarks::modal::{Formulas, Shape, Syntax};
use ketupa_dag::Dag;

use crate::tableau::Tableau;
use crate::{eager_options, parse, verified};

const LOGICS: [Logic; 3] = [Logic::K, Logic::Kt, Logic::S4];

fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("KETUPA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(Rng::with_seed)
}

/// Counts both answers, so that a generator cannot drift to one of them unnoticed.
#[derive(Default)]
struct Answers([u32; 2]);

impl Answers {
    fn count(&mut self, is_satisfiable: bool) {
        self.0[usize::from(is_satisfiable)] += 1;
    }

    fn assert_mixed(&self) {
        assert!(self.0.iter().all(|count| 10 * count > self.0.iter().sum()), "{:?}", self.0);
    }
}

/// A conjunction over a pool of subformulas, so that many occur more than once and with both signs.
fn tangle(random: &mut Rng, size: usize) -> String {
    let mut pool: Vec<String> = (0..random.u8(1..5)).map(|atom| format!("p{atom}")).collect();
    pool.extend(random.bool().then(|| "true".to_owned()));
    let modalities = random.u8(1..3);
    let pick = |pool: &[String], random: &mut Rng| {
        let at = random.usize(..pool.len()).max(random.usize(..pool.len()));
        format!("{}{}", if random.bool() { "~" } else { "" }, pool[at])
    };
    for _ in 0..size {
        let (a, b, modality) =
            (pick(&pool, random), pick(&pool, random), random.u8(1..=modalities));
        pool.push(match random.u8(..10) {
            _ if a.len() + b.len() > 300 => continue,
            0..=2 => format!("[r{modality}]{a}"),
            3..=4 => format!("<r{modality}>{a}"),
            5..=6 => format!("({a} & {b})"),
            7..=8 => format!("({a} | {b})"),
            _ => format!("({a} <-> {b})"),
        });
    }
    let conjuncts = (0..random.u8(2..8)).map(|_| {
        let prefix = ["", "", "", "[r1]", "[r1][r1]", "<r1>"][random.usize(..6)];
        let disjuncts: Vec<_> = (0..random.u8(1..3)).map(|_| pick(&pool, random)).collect();
        format!("{prefix}({})", disjuncts.join(" | "))
    });
    conjuncts.collect::<Vec<_>>().join(" & ")
}

#[test]
fn the_lazy_engine_agrees_with_the_tableau() {
    let mut answers = Answers::default();
    for mut random in seeds(4000) {
        let (size, mut dag) = (random.usize(3..24), Dag::new());
        let text = tangle(&mut random, size);
        let formula = parse(&text, &mut dag);
        for logic in LOGICS {
            // A verified model settles `sat`, so only `unsat` needs the tableau.
            let answer = verified(Prover::new(logic), &dag, formula);
            let reference = if answer { Some(true) } else { Tableau::decide(&dag, formula, logic) };
            assert!(reference != Some(!answer), "{logic:?}: {text}");
            reference.inspect(|&reference| answers.count(reference));
        }
    }
    answers.assert_mixed();
}

#[test]
fn the_eager_engine_agrees_with_the_tableau_under_every_option() {
    let mut answers = Answers::default();
    for mut random in seeds(300) {
        let (size, mut dag) = (random.usize(3..14), Dag::new());
        let text = tangle(&mut random, size);
        let formula = parse(&text, &mut dag);
        for logic in [Logic::K, Logic::Kt] {
            let Some(expected) = Tableau::decide(&dag, formula, logic) else { continue };
            answers.count(expected);
            for options in eager_options() {
                let prover = Prover::new(logic).engine(Engine::Eager(options));
                assert_eq!(verified(prover, &dag, formula), expected, "{prover:?}: {text}");
            }
        }
    }
    answers.assert_mixed();
}

/// These are beyond the tableau, and hard enough for restarts and for clauses to be forgotten.
#[test]
fn the_engines_agree_on_random_clause_sets() {
    let mut answers = Answers::default();
    for mut random in seeds(60) {
        let (depth, atoms, ratio) = [(0, 170, 4), (1, 6, 30), (2, 3, 45)][random.usize(..3)];
        let shape =
            Shape { depth, width: 3, atoms, modalities: random.u32(1..3), propositional: 0.5 };
        let clauses = atoms as usize * ratio + random.usize(..90);
        let text =
            shape.formula(&Formulas::default(), clauses, random.u64(..)).unwrap().text(Syntax::Lwb);
        answers.count(agreed(&text, LOGICS[random.usize(..2)]));
    }
    answers.assert_mixed();
}

fn agreed(text: &str, logic: Logic) -> bool {
    let mut dag = Dag::new();
    let formula = parse(text, &mut dag);
    let [lazy, eager] = [Engine::Lazy, Engine::Eager(EagerOptions::default())]
        .map(|engine| verified(Prover::new(logic).engine(engine), &dag, formula));
    assert_eq!(lazy, eager, "{logic:?}: {text}");
    lazy
}

/// Ladner's translation carries every atom down to the leaves, so worlds are reused as variants.
#[test]
fn quantified_boolean_formulas_get_their_truth_value() {
    fn is_true(universal: &[bool], clauses: &[Vec<(usize, bool)>], values: &[bool]) -> bool {
        let branch = |value| is_true(universal, clauses, &[values, &[value]].concat());
        match universal.get(values.len()) {
            Some(true) => branch(false) && branch(true),
            Some(false) => branch(false) || branch(true),
            None => {
                clauses.iter().all(|clause| clause.iter().any(|&(at, sign)| values[at] == sign))
            }
        }
    }

    let mut answers = Answers::default();
    for mut random in seeds(400) {
        let count = random.usize(4..13);
        let universal: Vec<bool> = (0..count).map(|at| at + 1 < count && random.bool()).collect();
        let clause = |_| (0..4).map(|_| (random.usize(..count), random.bool())).collect();
        let clauses: Vec<Vec<_>> = (0..count).map(clause).collect();

        let mut conjuncts = Vec::new();
        for (at, &is_universal) in universal.iter().enumerate() {
            let split =
                if is_universal { format!("<>p{at} & <>~p{at}") } else { "<>true".to_owned() };
            conjuncts.push(format!("{}({split})", "[]".repeat(at)));
            for boxes in (at + 1..count).map(|depth| "[]".repeat(depth)) {
                conjuncts.push(format!("{boxes}((p{at} -> []p{at}) & (~p{at} -> []~p{at}))"));
            }
        }
        for clause in &clauses {
            let literal =
                |&(at, sign): &(usize, bool)| format!("{}p{at}", if sign { "" } else { "~" });
            let literals: Vec<_> = clause.iter().map(literal).collect();
            conjuncts.push(format!("{}({})", "[]".repeat(count), literals.join(" | ")));
        }
        random.shuffle(&mut conjuncts);

        let (text, mut dag) = (conjuncts.join(" & "), Dag::new());
        let (formula, expected) = (parse(&text, &mut dag), is_true(&universal, &clauses, &[]));
        assert_eq!(verified(Prover::new(Logic::K), &dag, formula), expected, "{text}");
        answers.count(expected);
    }
    answers.assert_mixed();
}

/// Pigeonhole formulas with parts left out or made conditional, on which a careless count goes wrong.
#[test]
fn the_engines_agree_on_damaged_pigeonholes() {
    let mut answers = Answers::default();
    for mut random in seeds(80) {
        let holes = random.usize(5..8);
        let seat =
            |pigeon, hole| format!("{}p{pigeon}_{hole}", ["", "~", "[]"][(pigeon + hole) % 3]);
        let mut clauses = vec!["(a | b)".to_owned()];
        for pigeon in 0..=holes {
            let seats = (0..holes).filter(|&hole| hole == pigeon % holes || random.u8(..10) > 0);
            clauses.push(format!(
                "({})",
                seats.map(|hole| seat(pigeon, hole)).collect::<Vec<_>>().join(" | ")
            ));
            for (other, hole) in
                (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
            {
                clauses.push(format!("~({} & {})", seat(pigeon, hole), seat(other, hole)));
            }
        }
        for _ in 0..random.u8(..3) {
            let at = random.usize(1..clauses.len());
            clauses[at] = format!("({} | {})", ["~a", "~b", "c"][random.usize(..3)], clauses[at]);
        }
        random.shuffle(&mut clauses);
        let body = clauses.join(" & ");
        answers.count(agreed(&format!("[]~c & (<>({body}) | <>({body} & c2))"), Logic::K));
    }
    answers.assert_mixed();
}
