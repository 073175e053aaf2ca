//! Partitions on demand against the inequations over all partitions.

use super::*;

/// Grants exactly what is asked, unless that includes a forbidden set.
struct Forbidding {
    wishes: usize,
    forbidden: Vec<Vec<usize>>,
    granted: Vec<Vec<usize>>,
    refused: Vec<Vec<usize>>,
}

impl Oracle for Forbidding {
    fn ask(&mut self, wishes: &[usize]) -> Result<Answer, Unknown> {
        Ok(match self.forbidden.iter().find(|set| set.iter().all(|wish| wishes.contains(wish))) {
            Some(set) => {
                self.refused.push(set.clone());
                Answer::Refused(set.clone())
            }
            None => {
                self.granted.push(wishes.to_vec());
                Answer::Granted((0..self.wishes).map(|wish| wishes.contains(&wish)).collect())
            }
        })
    }
}

fn is_feasible(bounds: &[u64], needs: usize, rows: &[usize], forbidden: &[Vec<usize>]) -> bool {
    let mut system = System::new();
    let is_allowed =
        |set: &usize| forbidden.iter().all(|bad| bad.iter().any(|wish| set >> wish & 1 == 0));
    let sizes: Vec<_> =
        (0..1 << bounds.len()).filter(is_allowed).map(|set| (set, system.natural())).collect();
    for &wish in rows {
        let members = sizes.iter().filter(|(set, _)| (set >> wish & 1 == 1) == (wish < needs));
        let relation = if wish < needs { Relation::AtLeast } else { Relation::AtMost };
        system.constrain(members.map(|member| (1, member.1)), relation, bounds[wish]);
    }
    matches!(system.solve(&Budget::unlimited()), Ok(Outcome::Feasible(_)))
}

fn assert_agrees(bounds: &[u64], needs: usize, forbidden: Vec<Vec<usize>>) -> bool {
    let mut oracle =
        Forbidding { wishes: bounds.len(), forbidden, granted: Vec::new(), refused: Vec::new() };
    match distribute(&bounds[..needs], &bounds[needs..], &mut oracle, &Budget::unlimited()).unwrap()
    {
        Distribution::Sizes(sizes) => {
            for (wish, &bound) in bounds.iter().enumerate() {
                let members = sizes
                    .iter()
                    .filter(|(at, _)| oracle.granted[*at].contains(&wish) == (wish < needs));
                let total: u64 = members.map(|member| member.1).sum();
                assert!(if wish < needs { total >= bound } else { total <= bound });
            }
            true
        }
        Distribution::Impossible { wishes, refusals } => {
            let cited: Vec<_> = refusals.iter().map(|&at| oracle.refused[at].clone()).collect();
            assert!(!is_feasible(bounds, needs, &wishes, &cited), "{bounds:?} {cited:?}");
            false
        }
    }
}

#[test]
fn sizes_meet_the_bounds_and_refutations_hold_over_all_partitions() {
    let (mut random, mut feasible) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..1500 {
        let (needs, limits) = (random.usize(1..5), random.usize(1..4));
        let scale = [1, 1, 1_000_000_007][random.usize(..3)];
        let bounds: Vec<u64> = (0..needs + limits).map(|_| random.u64(1..5) * scale).collect();
        let mut forbid = |_| {
            let mut set: Vec<usize> =
                (0..random.usize(1..3)).map(|_| random.usize(..bounds.len())).collect();
            set.push(random.usize(..needs));
            set.sort_unstable();
            set.dedup();
            set
        };
        let forbidden = (0..12).map(&mut forbid).filter(|set| set.len() > 1).collect();
        feasible += u32::from(assert_agrees(&bounds, needs, forbidden));
    }
    assert!((300..1200).contains(&feasible), "{feasible}");
}

/// Three sets of exactly `n` each, with every successor in two of them, need 3n/2 successors.
#[test]
fn a_rational_solution_is_not_enough() {
    let avoids_two = [vec![3, 4], vec![3, 5], vec![4, 5]];
    let in_and_out = [vec![0, 3], vec![1, 4], vec![2, 5], vec![0, 1, 2]];
    let forbidden = [&avoids_two[..], &in_and_out].concat();
    for n in [1, 2, 10_u64.pow(17), 10_u64.pow(17) + 1] {
        assert_eq!(assert_agrees(&[n; 6], 3, forbidden.clone()), n % 2 == 0);
    }
}
