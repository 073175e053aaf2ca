//! Counts the words of an automaton whose lengths lie in an interval.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};

use super::TAG;
use super::automaton::{Automaton, State};
use crate::Error;
use crate::count::Size;
use crate::steps::Cut;

const MAX_WORK: usize = 50_000_000;

/// The automaton is trimmed, so every state and edge is on the way to some word.
pub(super) fn size(
    automaton: &Automaton,
    low: Option<&Cut>,
    high: Option<&Cut>,
    ceiling: u128,
) -> Result<Size, Error> {
    let natural = |integer: IBig| UBig::try_from(integer).unwrap_or_default();
    let start = low.map_or(UBig::ZERO, |cut| natural(cut.next_integer()));
    let end = match high {
        Some(cut) => natural(cut.next_integer()),
        None if has_text_cycle(automaton) => return Ok(Size::Infinite),
        None => automaton.states.len().into(),
    };
    if end <= start {
        return Ok(Size::ZERO);
    }
    let count = |ceiling, ends_word: fn(&State) -> bool| {
        let mut census = Census { automaton, ceiling, work: 0, prefixes: [(0, 1)].into() };
        census.advance(start.clone(), |_| false)?;
        census.advance(&end - &start, ends_word)
    };
    // No range tells a tag from its private-use extensions, so a text with one tag has endless tags.
    let takes_tag = |state: &State| state.edges.last().is_some_and(|edge| edge.last >= TAG);
    if automaton.states.iter().any(takes_tag) && count(1, takes_tag)? > 0 {
        return Ok(Size::Infinite);
    }
    count(ceiling, |state| state.is_final).map(Size::Finite)
}

/// Removes states with no edge into them, which leaves a state only if there is a cycle.
fn has_text_cycle(automaton: &Automaton) -> bool {
    let targets = |state: usize| {
        automaton.states[state].edges.iter().filter(|edge| edge.first < TAG).map(|edge| edge.target)
    };
    let mut entering = vec![0; automaton.states.len()];
    (0..entering.len()).flat_map(targets).for_each(|target| entering[target] += 1);
    let mut free: Vec<usize> = (0..entering.len()).filter(|&state| entering[state] == 0).collect();
    while let Some(state) = free.pop() {
        for target in targets(state) {
            entering[target] -= 1;
            free.extend((entering[target] == 0).then_some(target));
        }
    }
    entering.iter().any(|&count| count > 0)
}

struct Census<'a> {
    automaton: &'a Automaton,
    ceiling: u128,
    work: usize,
    /// How many texts of the current length lead to each state, up to the ceiling.
    prefixes: BTreeMap<usize, u128>,
}

impl Census<'_> {
    /// Moves on by so many lengths, and counts the texts on the way that end a word.
    ///
    /// The numbers saturate, so they come to repeat. Brent's method finds the period, and whole
    /// periods are skipped: a length of 10^18 takes no longer than one of 100.
    fn advance(&mut self, mut lengths: UBig, ends_word: fn(&State) -> bool) -> Result<u128, Error> {
        let mut total = 0u128;
        let (mut mark, mut total_at_mark) = (self.prefixes.clone(), 0);
        let (mut since_mark, mut patience) = (0usize, 1);
        while !lengths.is_zero() && total < self.ceiling {
            let ending =
                self.prefixes.iter().filter(|entry| ends_word(&self.automaton.states[*entry.0]));
            total = ending.fold(total, |total, (_, &count)| total.saturating_add(count));
            self.step()?;
            lengths -= UBig::ONE;
            since_mark += 1;
            if self.prefixes == mark {
                let periods =
                    u128::try_from(&lengths / UBig::from(since_mark)).unwrap_or(u128::MAX);
                total = total.saturating_add((total - total_at_mark).saturating_mul(periods));
                lengths %= UBig::from(since_mark);
            }
            if since_mark == patience || self.prefixes == mark {
                (mark, total_at_mark) = (self.prefixes.clone(), total);
                (since_mark, patience) = (0, 2 * patience);
            }
        }
        Ok(total)
    }

    fn step(&mut self) -> Result<(), Error> {
        for (state, count) in std::mem::take(&mut self.prefixes) {
            let edges = &self.automaton.states[state].edges;
            self.work += edges.len();
            for edge in edges.iter().filter(|edge| edge.first < TAG) {
                let longer = count.saturating_mul((edge.last - edge.first + 1).into());
                let entry = self.prefixes.entry(edge.target).or_default();
                *entry = entry.saturating_add(longer).min(self.ceiling);
            }
        }
        if self.work > MAX_WORK {
            return Err(Error::Undecided(
                "the strings of a data range are too hard to count".into(),
            ));
        }
        Ok(())
    }
}
