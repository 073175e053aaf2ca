//! How many atoms each signature may have, and which.

use std::ops::Range;

use crate::Command;
use crate::error::Result;
use crate::syntax::tree::Multiplicity;
use crate::typed::{Scopes, SigId, Typed};

pub(crate) const DEFAULT_BIT_WIDTH: usize = 4;
const DEFAULT_SCOPE: usize = 3;
const DEFAULT_SEQUENCE_LENGTH: usize = 4;

/// The largest universe that is laid out.
pub(crate) const MAX_ATOMS: usize = 100_000;

/// The size of the instances that are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// What the command states.
    Own,
    /// At most so many atoms in each top-level signature, and no exact scopes, not even for ordered
    /// signatures. Integers have the command's width, and a bit more for every four atoms.
    UpTo(usize),
}

impl Scope {
    pub(crate) fn of(self, command: &Command) -> Scopes {
        let Self::UpTo(atoms) = self else { return command.scopes.clone() };
        let own = command.scopes.bit_width.unwrap_or(DEFAULT_BIT_WIDTH);
        let bit_width = Some((own + atoms / 4).min(own.max(10)));
        Scopes { overall: Some(atoms), bit_width, ..Scopes::default() }
    }
}

impl Scopes {
    pub(crate) fn width(&self) -> u32 {
        self.bit_width.unwrap_or(DEFAULT_BIT_WIDTH) as u32
    }

    /// The length of the longest sequence. Its indices must be integers.
    pub(crate) fn longest_sequence(&self, command: &Command) -> Result<usize> {
        let greatest = ((1usize << self.width()) / 2).saturating_sub(1);
        match self.sequence_length {
            Some(length) if length > greatest => Err(command.span.error(format!(
                "with {} bits for an integer, a sequence has at most {greatest} elements",
                self.width()
            ))),
            Some(length) => Ok(length),
            None => Ok(self.overall.unwrap_or(DEFAULT_SEQUENCE_LENGTH).min(greatest)),
        }
    }
}

/// The atoms of one signature.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allotment {
    /// The most atoms that it has.
    pub scope: usize,
    pub exact: bool,
    /// Those that it has in every instance.
    pub certain: Vec<Range<usize>>,
    /// Those that it may have besides.
    pub possible: Vec<Range<usize>>,
}

pub(crate) fn count(ranges: &[Range<usize>]) -> usize {
    ranges.iter().map(ExactSizeIterator::len).sum()
}

/// The allotment of each signature, and the number of atoms in all.
pub(crate) fn allot(
    typed: &Typed,
    command: &Command,
    scope: Scope,
) -> Result<(Vec<Allotment>, usize)> {
    let scopes = scope.of(command);
    let numbers = derive(typed, command, &scopes)?;
    let types = || typed.declared_sigs().filter(|(_, sig)| sig.parent().is_some());
    let mut all = vec![Allotment::default(); typed.sigs.len()];
    let mut atoms = 0;
    // Going up, exact signatures get atoms of their own, and top-level ones get the rest.
    for (id, sig) in types().rev() {
        let stated = scopes.sigs.iter().any(|&(other, _, exact)| other == id && exact);
        let exact =
            stated || sig.multiplicity == Multiplicity::One || sig.exact && scope == Scope::Own;
        let mut certain: Vec<_> =
            sig.children.iter().flat_map(|child| all[child.index()].certain.clone()).collect();
        let spare = numbers[id.index()].unwrap_or(0).saturating_sub(count(&certain));
        let (scope, mut possible) = (count(&certain) + spare, Vec::new());
        if exact || sig.is_top_level() {
            if exact { &mut certain } else { &mut possible }.push(atoms..atoms + spare);
            atoms += spare;
        }
        if atoms > MAX_ATOMS {
            return Err(command
                .span
                .unsupported(format!("the scope has more than {MAX_ATOMS} atoms")));
        }
        certain.retain(|range| !range.is_empty());
        all[id.index()] = Allotment { scope, exact, certain, possible };
    }
    // Going down, a child that has room may take any atom that none of its siblings has for certain.
    for (id, sig) in types() {
        let Allotment { certain, possible, .. } = all[id.index()].clone();
        let taken: usize = sig.children.iter().map(|child| all[child.index()].certain.len()).sum();
        let free = [&certain[taken..], &possible].concat();
        for child in &sig.children {
            let child = &mut all[child.index()];
            if child.scope > count(&child.certain) {
                child.possible.clone_from(&free);
            }
        }
    }
    Ok((all, atoms))
}

/// The scope of each signature that is a type, by the rules of the Alloy language reference.
fn derive(typed: &Typed, command: &Command, scopes: &Scopes) -> Result<Vec<Option<usize>>> {
    let mut numbers = vec![None; typed.sigs.len()];
    scopes.sigs.iter().for_each(|&(sig, count, _)| numbers[sig.index()] = Some(count));
    for (id, sig) in typed.declared_sigs() {
        if matches!(sig.multiplicity, Multiplicity::One | Multiplicity::Lone) {
            numbers[id.index()].get_or_insert(1);
        }
    }
    let overall = scopes.overall.or(scopes.sigs.is_empty().then_some(DEFAULT_SCOPE));
    while settle_abstract(typed, &mut numbers) {}
    for (id, sig) in typed.declared_sigs().filter(|(_, sig)| sig.is_top_level()) {
        let missing = || command.span.error(format!("the command gives `{}` no scope", sig.name));
        numbers[id.index()] = Some(numbers[id.index()].or(overall).ok_or_else(missing)?);
    }
    while settle_abstract(typed, &mut numbers) {}
    for (id, sig) in typed.declared_sigs() {
        let inherited = sig.parent().and_then(|parent| numbers[parent.index()]);
        numbers[id.index()] = numbers[id.index()].or(inherited);
    }
    Ok(numbers)
}

/// An abstract signature's scope is the sum of its children's, so where just one of those numbers
/// is missing it follows from the others. Tells whether any was found.
fn settle_abstract(typed: &Typed, numbers: &mut [Option<usize>]) -> bool {
    let mut changed = false;
    for (id, sig) in typed.declared_sigs() {
        if !sig.is_abstract || sig.children.is_empty() {
            continue;
        }
        let sum: usize = sig.children.iter().filter_map(|child| numbers[child.index()]).sum();
        let missing = sig.children.iter().filter(|child| numbers[child.index()].is_none());
        let (sig, number): (SigId, usize) =
            match (numbers[id.index()], &missing.collect::<Vec<_>>()[..]) {
                (None, []) => (id, sum),
                (Some(whole), [child]) => (**child, whole.saturating_sub(sum)),
                _ => continue,
            };
        numbers[sig.index()] = Some(number);
        changed = true;
    }
    changed
}
