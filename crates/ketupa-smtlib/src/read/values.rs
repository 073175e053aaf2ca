//! Prints values and models in the names of a script.

use std::fmt::Write;

use ketupa_dag::relation::{Model, Sort, SortId, SymbolId, Value};

use super::Script;
use super::scope::Meaning;
use super::sorts::Template;
use crate::names::{integer, quote};

impl Script {
    /// The response to `get-model`: a definition of each declared symbol that is in scope.
    pub fn print_model(&self, model: &Model) -> String {
        let scope = &self.scope;
        let mut text = String::from("(\n");
        for name in &scope.sort_names {
            if let Template::Known(sort) = scope.sorts[name].1
                && *scope.terms.sort(sort) == Sort::Uninterpreted(name.as_str().into())
            {
                let name = quote(name).replace(char::is_control, " ");
                _ = writeln!(text, "; cardinality of {name} is {}", model.size(sort));
            }
        }
        for name in &scope.function_names {
            if let Meaning::Declared(symbol) = scope.functions[name] {
                _ = writeln!(
                    text,
                    "(define-fun {} {})",
                    quote(name),
                    self.definition(model, symbol)
                );
            }
        }
        text + ")"
    }

    fn definition(&self, model: &Model, id: SymbolId) -> String {
        let (terms, symbol) = (self.terms(), self.terms().symbol(id));
        let parameters = symbol.parameters.iter().enumerate();
        let declared =
            parameters.clone().map(|(i, &sort)| format!("(x!{i} {})", self.print_sort(sort)));
        let mut text = format!(
            "({}) {} ",
            declared.collect::<Vec<_>>().join(" "),
            self.print_sort(symbol.result)
        );
        let otherwise = model.value(terms, id, &[]);
        let mut cases = 0;
        for (arguments, value) in
            model.interpretation(id).iter().filter(|case| *case.1 != otherwise)
        {
            let test =
                |((i, &sort), value)| format!("(= x!{i} {})", self.print_value(model, sort, value));
            let tests: Vec<String> = parameters.clone().zip(arguments).map(test).collect();
            let test = if let [only] = &tests[..] {
                only.clone()
            } else {
                format!("(and {})", tests.join(" "))
            };
            _ = write!(text, "(ite {test} {} ", self.print_value(model, symbol.result, value));
            cases += 1;
        }
        text + &self.print_value(model, symbol.result, &otherwise) + &")".repeat(cases)
    }

    /// A value of a sort, as a term.
    pub fn print_value(&self, model: &Model, sort: SortId, value: &Value) -> String {
        match (value, self.terms().sort(sort)) {
            (Value::Bool(value), _) => value.to_string(),
            (Value::Integer(value), _) => integer(*value),
            (Value::Element(index), _) if Some(sort) == self.scope.string_sort => {
                self.string(model, *index)
            }
            (Value::Element(index), Sort::Uninterpreted(name)) => {
                format!("(as {} {})", quote(&format!("@{name}_{index}")), quote(name))
            }
            (Value::Tuple(parts), Sort::Tuple(sorts)) if !parts.is_empty() => {
                let parts = parts
                    .iter()
                    .zip(sorts)
                    .map(|(part, &sort)| self.print_value(model, sort, part));
                format!("(tuple {})", parts.collect::<Vec<_>>().join(" "))
            }
            (Value::Set(members), &Sort::Set(sort)) if !members.is_empty() => {
                let mut text = String::new();
                for (index, member) in members.iter().enumerate() {
                    let (before, after) =
                        if index + 1 < members.len() { ("(set.union ", " ") } else { ("", "") };
                    _ = write!(
                        text,
                        "{before}(set.singleton {}){after}",
                        self.print_value(model, sort, member)
                    );
                }
                text + &")".repeat(members.len() - 1)
            }
            (Value::Set(_), _) => format!("(as set.empty {})", self.print_sort(sort)),
            _ => "tuple.unit".into(),
        }
    }

    /// The literal that an element is, or else a string that is no literal.
    fn string(&self, model: &Model, index: usize) -> String {
        let literals = &self.scope.literals;
        let is_it =
            |symbol| model.interpretation(symbol).values().next() == Some(&Value::Element(index));
        if let Some((literal, _)) = literals.iter().find(|entry| is_it(*entry.1)) {
            return literal.clone();
        }
        let mut text = format!("\"s{index}\"");
        while literals.contains_key(&text) {
            text.insert(1, '_');
        }
        text
    }

    fn print_sort(&self, sort: SortId) -> String {
        match self.terms().sort(sort) {
            Sort::Uninterpreted(name) => quote(name).into_owned(),
            Sort::Tuple(parts) if parts.is_empty() => "UnitTuple".into(),
            Sort::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.print_sort(part)).collect();
                format!("(Tuple {})", parts.join(" "))
            }
            Sort::Set(member) => format!("(Set {})", self.print_sort(*member)),
            Sort::Bool | Sort::Int => self.terms().describe_sort(sort),
        }
    }
}
