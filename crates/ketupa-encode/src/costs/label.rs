//! Says what a variable means, in the paper's notation.

use ketupa_dag::{Lit, NameId, Var};
use ketupa_normalize::alcq::{Atom, NormalForm, Unfolding};

use super::{CostAtom, Encoding};

/// A deeper individual is known by its number, which keeps all labels together linear in size.
const MAX_STEPS: usize = 16;

impl Encoding {
    /// What a literal says: `<1.r.2, A>` for membership, `IC(…)` and `BC(…)` for the atoms of the
    /// theory. A fresh name is `N` and a number. `name` spells classes and roles.
    ///
    /// # Panics
    /// If the literal is not of this formula.
    pub fn label(
        &self,
        unfolding: &Unfolding,
        literal: Lit,
        name: &dyn Fn(NameId) -> String,
    ) -> String {
        let class = |literal| class(unfolding.form(), literal, name);
        let found = self.atoms.binary_search_by_key(&literal.var(), |atom| atom.0.var());
        let (meant, text) = match found.map(|at| self.atoms[at]) {
            Ok((meant, CostAtom::Incur { individual, filler })) => {
                let weight = self.individuals[individual].weight;
                (meant, format!("IC({}, {}, {weight})", self.path(individual, name), class(filler)))
            }
            Ok((meant, CostAtom::Bound { individual, role, filler, limit })) => {
                let (path, role) = (self.path(individual, name), name(role.name()));
                (meant, format!("BC({path}.{role}, {}, {limit})", class(filler)))
            }
            Ok((meant, CostAtom::Tie { individual, compared })) => {
                (meant, format!("Tie({}, {compared})", self.path(individual, name)))
            }
            Err(_) => {
                let variable = literal.var().index();
                let at = self.individuals.partition_point(|it| it.first_variable <= variable) - 1;
                let shape = &unfolding[self.individuals[at].shape];
                let local = variable - self.individuals[at].first_variable;
                let concept = match local.checked_sub(1).map(|position| shape.atoms.get(position)) {
                    None => class(NormalForm::TOP),
                    Some(Some(atom)) => class(atom.positive()),
                    Some(None) => {
                        let found =
                            shape.groups.iter().find_map(|it| it.restriction(Var::new(local)));
                        let it = unfolding.form()[found.expect("a variable of this formula")];
                        let (role, filler) = (name(it.role.name()), class(it.filler));
                        match it.is_at_least {
                            _ if it.is_universal() => format!("∀{role}.{}", class(it.demand())),
                            true => format!("≥{} {role}.{filler}", it.number),
                            false => format!("≤{} {role}.{filler}", it.number),
                        }
                    }
                };
                (literal.var().positive(), format!("<{}, {concept}>", self.path(at, name)))
            }
        };
        if literal == meant { text } else { format!("¬{text}") }
    }

    fn path(&self, individual: usize, name: &dyn Fn(NameId) -> String) -> String {
        let (mut steps, mut current) = (String::new(), self.individuals[individual]);
        for _ in 0..=MAX_STEPS {
            let Some((parent, role)) = current.parent else { return format!("1{steps}") };
            let (role, first) = (name(role.name()), current.offset + 1);
            steps = match current.weight {
                1 => format!(".{role}.{first}{steps}"),
                weight => {
                    format!(".{role}.({first}→{}){steps}", current.offset + u128::from(weight))
                }
            };
            current = self.individuals[parent];
        }
        format!("#{individual}")
    }
}

fn class(form: &NormalForm, literal: Lit, name: &dyn Fn(NameId) -> String) -> String {
    let sign = if literal.is_positive() { "" } else { "¬" };
    match form.atom(literal.var()) {
        Atom::Top => if literal.is_positive() { "⊤" } else { "⊥" }.to_owned(),
        Atom::Class(class) => format!("{sign}{}", name(class)),
        Atom::Implies(_) | Atom::Excludes(_) => format!("{sign}N{}", literal.var().index()),
    }
}
