//! Writes assertions as a script.

mod spelling;
mod term;

use std::io::{self, Write};

use hashbrown::{HashMap, HashSet};
use ketupa_dag::relation::{Op, Sort, SortId, TermId, Terms};

use self::spelling::Spelling;

/// A shared term that prints with more operators than this is defined once and then named.
const MAX_REPEATED: usize = 24;

/// Writes assertions as an SMT-LIB 2.6 script that ends in `(check-sat)`, with cvc5's symbols.
///
/// Only what the assertions use is declared. Names that clash, or that the language reserves, are
/// changed.
#[derive(Debug)]
pub struct Writer<'a> {
    terms: &'a Terms,
    assertions: Vec<TermId>,
    /// Each comment with the number of assertions before it.
    comments: Vec<(usize, String)>,
}

impl<'a> Writer<'a> {
    /// A script with no assertions.
    pub fn new(terms: &'a Terms) -> Self {
        Self { terms, assertions: Vec::new(), comments: Vec::new() }
    }

    /// Adds a formula with no free variables.
    pub fn assert(&mut self, formula: TermId) -> &mut Self {
        self.assertions.push(formula);
        self
    }

    /// Adds a comment before the next assertion.
    pub fn comment(&mut self, text: &str) -> &mut Self {
        self.comments.push((self.assertions.len(), text.replace(char::is_control, " ")));
        self
    }

    /// Writes the script.
    ///
    /// # Errors
    /// If `out` fails; or, before anything is written, with [`io::ErrorKind::Unsupported`] if an
    /// assertion holds an [`Op::Sum`], which SMT-LIB cannot express.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let terms = self.terms;
        let used = terms.subterms(&self.assertions);
        if used.iter().any(|&term| terms.op(term) == Op::Sum) {
            return Err(io::Error::new(
                io::ErrorKind::Unsupported,
                "SMT-LIB has no sum over a set",
            ));
        }
        let mut spelling = Spelling::new(terms, &used);
        writeln!(out, "(set-logic ALL)")?;
        self.declare(&used, &spelling, out)?;
        for term in self.worth_defining(&used) {
            let name = spelling.unused("shared");
            let parameters = spelling.binding_list(terms.free_variables(term));
            let sort = spelling.sort(terms.sort_of(term));
            write!(out, "(define-fun {name} {parameters} {sort} ")?;
            term::write(&spelling, term, out)?;
            writeln!(out, ")")?;
            spelling.define(term, &name);
        }
        let mut comments = self.comments.iter().peekable();
        for position in 0..=self.assertions.len() {
            while let Some((_, text)) = comments.next_if(|comment| comment.0 == position) {
                writeln!(out, "; {text}")?;
            }
            if let Some(&assertion) = self.assertions.get(position) {
                write!(out, "(assert ")?;
                term::write(&spelling, assertion, out)?;
                writeln!(out, ")")?;
            }
        }
        writeln!(out, "(check-sat)")
    }

    fn declare(&self, used: &[TermId], spelling: &Spelling, out: &mut dyn Write) -> io::Result<()> {
        let terms = self.terms;
        let mut sorts: HashSet<SortId> = used.iter().map(|&term| terms.sort_of(term)).collect();
        for sort in terms.sorts().collect::<Vec<_>>().into_iter().rev() {
            match terms.sort(sort) {
                Sort::Tuple(parts) if sorts.contains(&sort) => sorts.extend(parts),
                Sort::Set(member) if sorts.contains(&sort) => _ = sorts.insert(*member),
                _ => {}
            }
        }
        for sort in terms.sorts().filter(|sort| sorts.contains(sort)) {
            if let Sort::Uninterpreted(_) = terms.sort(sort) {
                writeln!(out, "(declare-sort {} 0)", spelling.sort(sort))?;
            }
        }
        for (symbol, name) in spelling.symbols() {
            let symbol = terms.symbol(symbol);
            let parameters: Vec<_> = symbol.parameters.iter().map(|&s| spelling.sort(s)).collect();
            let result = spelling.sort(symbol.result);
            writeln!(out, "(declare-fun {name} ({}) {result})", parameters.join(" "))?;
        }
        Ok(())
    }

    /// The terms to name, operands first, so that the script is not exponentially long.
    fn worth_defining(&self, used: &[TermId]) -> Vec<TermId> {
        let mut uses: HashMap<TermId, usize> = HashMap::new();
        for &term in used {
            // The guard against a zero divisor repeats the operands.
            let times = if matches!(self.terms.op(term), Op::Divide | Op::Modulo) { 2 } else { 1 };
            for &operand in self.terms.operands(term) {
                *uses.entry(operand).or_default() += times;
            }
        }
        let mut sizes: HashMap<TermId, usize> = HashMap::new();
        let mut defined = Vec::new();
        for &term in used {
            let operands = self.terms.operands(term).iter().map(|operand| sizes[operand]);
            let mut size = operands.fold(1, usize::saturating_add);
            if size > MAX_REPEATED && uses.get(&term).is_some_and(|&count| count > 1) {
                defined.push(term);
                size = 1;
            }
            sizes.insert(term, size);
        }
        defined
    }
}
