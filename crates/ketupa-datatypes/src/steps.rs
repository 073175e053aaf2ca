//! Step functions on the rational line. With values `true` and `false` they are unions of intervals.

use dashu_int::IBig;
use dashu_ratio::RBig;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Before,
    After,
}

/// The gap just before or just after a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    pub(crate) at: RBig,
    pub(crate) side: Side,
}

impl Cut {
    pub(crate) fn new(at: impl Into<RBig>, side: Side) -> Self {
        Self { at: at.into(), side }
    }

    /// The least integer above the cut.
    pub(crate) fn next_integer(&self) -> IBig {
        match self.side {
            Side::Before => self.at.ceil(),
            Side::After => self.at.floor() + IBig::ONE,
        }
    }
}

/// A value up to the first cut, and another from each cut on. Neighbouring values differ.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps<V> {
    first: V,
    steps: Vec<(Cut, V)>,
}

impl<V: Clone + Default + PartialEq> Steps<V> {
    pub(crate) fn constant(value: V) -> Self {
        Self { first: value, steps: Vec::new() }
    }

    /// `value` between two cuts, either of which may be absent, and the default elsewhere.
    pub(crate) fn between(low: Option<Cut>, high: Option<Cut>, value: V) -> Self {
        if matches!((&low, &high), (Some(low), Some(high)) if low >= high) {
            return Self::default();
        }
        let first = if low.is_none() { value.clone() } else { V::default() };
        let steps =
            low.map(|cut| (cut, value)).into_iter().chain(high.map(|cut| (cut, V::default())));
        Self { first, steps: steps.collect() }
    }

    pub(crate) fn get(&self, point: &RBig) -> &V {
        let passed =
            self.steps.partition_point(|(cut, _)| (&cut.at, cut.side) < (point, Side::After));
        passed.checked_sub(1).map_or(&self.first, |last| &self.steps[last].1)
    }

    /// Each stretch with its ends and its value.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = (Option<&Cut>, Option<&Cut>, &V)> {
        let starts = self.steps.iter().map(|(cut, value)| (Some(cut), value));
        let ends = self.steps.iter().map(|(cut, _)| Some(cut)).chain([None]);
        let starts = [(None, &self.first)].into_iter().chain(starts);
        starts.zip(ends).map(|((low, value), high)| (low, high, value))
    }

    /// Applies `operation` point by point.
    pub(crate) fn combine<E>(
        &self,
        other: &Self,
        operation: impl Fn(&V, &V) -> Result<V, E>,
    ) -> Result<Self, E> {
        let mut values = [&self.first, &other.first];
        let mut rests = [self, other].map(|it| it.steps.iter().peekable());
        let mut result = Self::constant(operation(values[0], values[1])?);
        while let Some(cut) =
            rests.iter_mut().filter_map(|rest| rest.peek().map(|&step| &step.0)).min()
        {
            for (rest, value) in rests.iter_mut().zip(&mut values) {
                if let Some((_, next)) = rest.next_if(|step| step.0 == *cut) {
                    *value = next;
                }
            }
            let value = operation(values[0], values[1])?;
            if value != *result.steps.last().map_or(&result.first, |step| &step.1) {
                result.steps.push((cut.clone(), value));
            }
        }
        Ok(result)
    }
}
