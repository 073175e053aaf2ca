//! Both modal engines, against a plain tableau and on families whose answers are known.

mod differential;
mod families;
mod paper;
mod tableau;
mod unfolding;

use ketupa::modal::{EagerOptions, Form, Lift, Prover};
use ketupa_dag::{Budget, ConceptId, Dag};
use ketupa_syntax::modal::Document;

fn parse(text: &str, dag: &mut Dag) -> ConceptId {
    Document::split(text).unwrap().entries()[0].parse(dag).unwrap()
}

/// The 24 combinations of the eager engine's options.
fn eager_options() -> Vec<EagerOptions> {
    let mut all = Vec::new();
    for form in [Form::Nnf, Form::Bnf] {
        for lift in [Lift::None, Lift::All, Lift::Controlled] {
            for (pure_literals, propagation) in
                [(false, false), (true, false), (false, true), (true, true)]
            {
                let mut options = EagerOptions::default();
                (options.form, options.lift) = (form, lift);
                (options.pure_literals, options.propagation) = (pure_literals, propagation);
                all.push(options);
            }
        }
    }
    all
}

/// Whether a formula is satisfiable. If it is, its model has been verified.
fn verified(prover: Prover, dag: &Dag, formula: ConceptId) -> bool {
    let budget = Budget::unlimited();
    let model = prover.find_model(dag, formula, &budget).unwrap();
    model
        .inspect(|model| {
            assert_eq!(prover.verify(dag, formula, model, &budget), Ok(()), "{prover:?}")
        })
        .is_some()
}
