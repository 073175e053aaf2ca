//! `--timeout` and `--memory-limit` in the engines.

#[allow(dead_code)]
#[path = "manners/folder.rs"]
mod folder;

use folder::{Folder, ontology};

const ATOMS: u64 = 1000;

/// Random clauses of three literals, a little too many to be satisfiable. They have no structure to
/// exploit, so no engine refutes them in any time that a test could wait.
fn clauses(
    and: impl Fn(&[String]) -> String,
    or: impl Fn(&[String]) -> String,
    not: impl Fn(&str) -> String,
) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut literal = |()| {
        let atom = format!("p{}", random.u64(..ATOMS));
        if random.bool() { not(&atom) } else { atom }
    };
    and(&(0..ATOMS * 9 / 2).map(|_| or(&[(); 3].map(&mut literal))).collect::<Vec<_>>())
}

fn hard_inputs() -> Folder {
    let infix = |word: &'static str| move |all: &[String]| format!("({})", all.join(word));
    let prefix = |word: &'static str| move |all: &[String]| format!("({word} {})", all.join(" "));
    let each = |count, line: fn(u64) -> String| (0..count).map(line).collect::<String>();

    let lisp = clauses(prefix("and"), prefix("or"), |atom| format!("(not {atom})"));
    let folder = Folder::with("a.krss", format!("(implies A {lisp})"));
    folder.write("b.krss", format!("(implies A {lisp}) (instance a A)"));
    folder.write("formula", clauses(infix(" & "), infix(" | "), |atom| format!("~{atom}")));
    let constants = each(ATOMS, |at| format!("(declare-const p{at} Bool)"));
    folder.write("a.smt2", format!("{constants}(assert {lisp})(check-sat)"));
    let atoms = each(ATOMS, |at| format!("lone sig S{at} {{}} pred p{at} {{ some S{at} }}\n"));
    let goal = clauses(|all| all.join("\n"), infix(" or "), |atom| format!("not {atom}"));
    folder.write("a.als", format!("{atoms}run {{ {goal} }}"));

    // Each level doubles the successors, and so the encoding.
    let level = |at| format!("(implies L{at} (and (some r L{0}) (some s L{0})))\n", at + 1);
    folder.write("tree.krss", each(40, level));
    // Saturation links each class to all those after it.
    let link = |at| {
        format!(
            "SubClassOf(:C{at} ObjectSomeValuesFrom(:r :C{}))
            SubClassOf(ObjectSomeValuesFrom(:r :C{at}) :D{at})",
            at + 1
        )
    };
    let chain = format!("TransitiveObjectProperty(:r) {}", each(20_000, link));
    folder.write("chain.ofn", ontology(&chain));
    folder
}

const GROWING: [&str; 2] =
    ["classify chain.ofn", "encode tree.krss L0 --to dimacs --max-clauses 4000000000"];

const SEARCHING: [&str; 17] = [
    "classify a.krss",
    "check a.krss",
    "check b.krss --engine relations",
    "realize b.krss",
    "entails a.krss A+SubClassOf+Nothing",
    "explain a.krss A+SubClassOf+Nothing",
    "repair a.krss A+SubClassOf+Nothing",
    "reason a.krss -r hermit",
    "sat a.krss A",
    "sat a.krss A --engine tableau",
    "sat a.krss A --engine smt",
    "sat a.krss A --engine relations",
    "modal formula",
    "modal formula --engine eager",
    "smt a.smt2",
    "alloy a.als",
    "alloy a.als --unbounded",
];

fn check_each(commands: &[&str], limit: &str, reason: &str) {
    let folder = hard_inputs();
    for command in commands {
        let ending = folder.run(&format!("{command} {limit}"));
        let is_named = ending.notes.contains(reason) || ending.out.contains(reason);
        assert!(ending.status == 3 && is_named, "{command}: {ending:?}");
    }
}

#[test]
fn the_time_limit_ends_every_engine() {
    check_each(&[&SEARCHING[..], &GROWING].concat(), "--timeout 0.3", "time limit");
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_ends_an_engine_that_grows() {
    check_each(&GROWING, "--memory-limit 100M", "memory limit");
}

#[test]
fn consistency_is_reported_although_a_class_stays_open() {
    let ending = hard_inputs().run("check a.krss --timeout 3");
    assert_eq!((ending.status, ending.out.as_str()), (3, "consistent\n"));
}
