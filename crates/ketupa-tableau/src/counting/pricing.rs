//! Choosing the next partition to ask about, among those that contain no refused set of wishes.

use ketupa_cost::integer::IBig;
use ketupa_dag::{Budget, Stop, Var};

use crate::solver::Solver;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Open,
    Kept,
    Dropped,
}

/// Wishes, in ascending order, whose partition would have a positive coefficient in a Farkas
/// combination with these weights. That is so if the wishes left out weigh less than all the needs.
pub(super) fn heavy(
    weights: &[IBig],
    needs: usize,
    cores: &[&[usize]],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let allowance: IBig = weights[..needs].iter().sum();
    let mut stack = vec![(vec![Choice::Open; weights.len()], IBig::ZERO)];
    while let Some((mut choices, cost)) = stack.pop() {
        budget.check()?;
        // Each unbroken core costs at least its lightest wish, once that weight is shared out.
        let (mut bound, mut residual) = (cost.clone(), weights.to_vec());
        let mut tightest: Option<Vec<usize>> = None;
        for core in
            cores.iter().filter(|core| core.iter().all(|&wish| choices[wish] != Choice::Dropped))
        {
            let open = || core.iter().copied().filter(|&wish| choices[wish] == Choice::Open);
            let share = open().map(|wish| &residual[wish]).min().unwrap_or(&allowance).clone();
            open().for_each(|wish| residual[wish] -= &share);
            bound += share;
            if tightest.as_ref().is_none_or(|held| open().count() < held.len()) {
                tightest = Some(open().collect());
            }
        }
        if bound >= allowance {
            continue;
        }
        let Some(mut open) = tightest else {
            let is_wanted =
                |&wish: &usize| choices[wish] != Choice::Dropped && !weights[wish].is_zero();
            return Ok(Some((0..weights.len()).filter(is_wanted).collect()));
        };
        open.sort_by_key(|&wish| &weights[wish]);
        let start = stack.len();
        for wish in open {
            choices[wish] = Choice::Dropped;
            stack.push((choices.clone(), &cost + &weights[wish]));
            choices[wish] = Choice::Kept;
        }
        stack[start..].reverse();
    }
    Ok(None)
}

/// Some of `wishes`, in ascending order and with a need among them, that no partition grants yet.
pub(super) fn novel(
    wishes: &[usize],
    needs: usize,
    cores: &[&[usize]],
    partitions: &[Vec<bool>],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let mut solver = Solver::default();
    (0..=wishes.last().copied().unwrap_or(0)).for_each(|_| _ = solver.new_var());
    let one_of = |is_option: &dyn Fn(usize) -> bool| -> Vec<_> {
        wishes
            .iter()
            .filter(|&&wish| is_option(wish))
            .map(|&wish| Var::new(wish).positive())
            .collect()
    };
    solver.add(&one_of(&|wish| wish < needs));
    partitions.iter().for_each(|granted| solver.add(&one_of(&|wish| !granted[wish])));
    for core in cores {
        solver.add(&core.iter().map(|&wish| Var::new(wish).negative()).collect::<Vec<_>>());
    }
    while solver.settle(&[], None).is_ok() {
        budget.check()?;
        if !solver.decide() {
            return Ok(Some(
                wishes
                    .iter()
                    .copied()
                    .filter(|&wish| solver.is_true(Var::new(wish).positive()))
                    .collect(),
            ));
        }
    }
    Ok(None)
}
