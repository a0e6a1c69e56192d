//! `paradd-barrier/1`.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::random_barrier::{Pair, RandomBarrier};
use super::samples::{assert_wrong, binary_barrier, verify, with};
use crate::certificate::error::VerifyError;

/// No coordinate of a carry is larger. Each conjugate of a carry is at most the largest difference
/// of two digits, which is 6, over the distance of the base's conjugate from the unit circle.
const REACH: i64 = 15;

/// A flag for each point of the square.
type Set = Vec<bool>;

/// The legal steps between all points of a square, with no use of a rule.
struct PlainGraph {
    /// For each input digit, pairs of a carry in and a carry out.
    steps: Vec<Vec<(usize, usize)>>,
}

fn point((a, b): Pair) -> Option<usize> {
    let side = 2 * REACH + 1;
    (a.abs().max(b.abs()) <= REACH).then(|| ((a + REACH) * side + b + REACH) as usize)
}

fn zero() -> usize {
    point((0, 0)).unwrap()
}

fn only(member: usize) -> Set {
    (0..=2 * zero()).map(|other| other == member).collect()
}

/// The least set that holds `start` and is closed under `grow`.
fn closure(start: usize, grow: impl Fn(&Set) -> Set) -> Set {
    let mut set = only(start);
    loop {
        let larger: Set = grow(&set).iter().zip(&set).map(|(a, b)| a | b).collect();
        if larger == set {
            return set;
        }
        set = larger;
    }
}

impl PlainGraph {
    fn new(barrier: &RandomBarrier) -> Self {
        let mut steps = vec![Vec::new(); barrier.input.len()];
        let line = -REACH..=REACH;
        for out in line.clone().flat_map(|a| line.clone().map(move |b| (a, b))) {
            let Some((a, b)) = barrier.base.times(out) else {
                continue;
            };
            for (steps, w) in steps.iter_mut().zip(&barrier.input) {
                let carries_in = barrier.alphabet.iter().map(|z| point((z - w + a, b)));
                steps.extend(carries_in.flatten().map(|c| (c, point(out).unwrap())));
            }
        }
        let all = Self {
            steps: vec![steps.concat()],
        };
        let from_zero = all.from(&[0], zero());
        let to_zero = all.to(&[0], zero());
        for steps in &mut steps {
            steps.retain(|&(carry_in, carry_out)| from_zero[carry_in] && to_zero[carry_out]);
        }
        Self { steps }
    }

    fn after(&self, set: &Set, word: &[usize]) -> Set {
        word.iter().fold(set.clone(), |set, &digit| {
            let mut next = vec![false; set.len()];
            for &(carry_in, carry_out) in &self.steps[digit] {
                next[carry_out] |= set[carry_in];
            }
            next
        })
    }

    fn before(&self, set: &Set, word: &[usize]) -> Set {
        word.iter().rfold(set.clone(), |set, &digit| {
            let mut earlier = vec![false; set.len()];
            for &(carry_in, carry_out) in &self.steps[digit] {
                earlier[carry_in] |= set[carry_out];
            }
            earlier
        })
    }

    fn from(&self, word: &[usize], carry: usize) -> Set {
        closure(carry, |set| self.after(set, word))
    }

    fn to(&self, word: &[usize], carry: usize) -> Set {
        closure(carry, |set| self.before(set, word))
    }
}

/// The definition of docs/theory.md.
fn is_barrier(barrier: &RandomBarrier) -> bool {
    let graph = PlainGraph::new(barrier);
    let word = &barrier.word;
    let zeros = [barrier.input.iter().position(|&w| w == 0).unwrap()];
    let from_zeros = graph.from(&zeros, zero());
    let to_zeros = graph.to(&zeros, zero());
    let is_all_zeros = word.iter().all(|&digit| digit == zeros[0]);
    let mut carries: Vec<_> = graph.steps[word[0]].iter().map(|step| step.0).collect();
    carries.sort_unstable();
    carries.dedup();
    carries.retain(|&s| graph.after(&only(s), word)[s] && (!is_all_zeros || s == zero()));
    carries.into_iter().all(|s| {
        let from_word = graph.from(word, s);
        let to_word = graph.to(word, s);
        let sides = [
            (&from_zeros, &to_word),
            (&from_word, &to_zeros),
            (&from_word, &to_word),
        ];
        let is_blocked = |bridge: &Vec<usize>| {
            sides.iter().any(|(below, above)| {
                let reached = graph.after(below, bridge);
                !reached.iter().zip(*above).any(|(a, b)| a & b)
            })
        };
        barrier.bridges.iter().any(is_blocked)
    })
}

#[test]
fn random_barriers_pass_exactly_if_they_meet_the_definition() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut passed_by_a_bridge = 0;
    let mut refused = 0;
    for _ in 0..1000 {
        let mut barrier = RandomBarrier::new(random);
        let certificate = barrier.certificate(random);
        if !is_barrier(&barrier) {
            assert_wrong(verify(&certificate), "every bridge can be crossed");
            refused += 1;
            continue;
        }
        assert!(verify(&certificate).is_ok(), "{certificate}");
        barrier.bridges.clear();
        passed_by_a_bridge += usize::from(!is_barrier(&barrier));
    }
    assert!(passed_by_a_bridge > 50, "{passed_by_a_bridge}");
    assert!(refused > 200, "{refused}");
}

/// Base 2 adds on three digits. With them halved, so are the carries, which a graph on the
/// integers would lose.
#[test]
fn a_system_with_an_adder_has_no_barrier_whatever_its_denominators() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let mut word = |length| Value::from_iter((0..length).map(|_| random.random_range(0..5)));
        let changes = json!({
            "alphabet": [["-1/2"], [0], ["1/2"]],
            "input": [[-1], ["-1/2"], [0], ["1/2"], [1]],
            "rule": [-2, 1],
            "word": word(2),
            "bridges": [word(0), word(1), word(3)],
        });
        assert_wrong(verify(&with(binary_barrier(), changes)), "can be crossed");
    }
}

#[test]
fn each_condition_on_a_barrier_is_checked() {
    let verdict = verify(&binary_barrier()).unwrap().to_string();
    assert_eq!(
        verdict,
        "impossible: no parallel addition with any anticipation"
    );
    for (changes, cause) in [
        (json!({"word": []}), "the word is empty"),
        (json!({"word": [3]}), "the word names no input digit"),
        (json!({"bridges": [[], [2], [3]]}), "a bridge names no"),
        (json!({"bridges": [[]]}), "for the carry 0"),
        (json!({"base": [0]}), "cannot divide"),
        (json!({"base": ["3/2"]}), "fractions need a `rule`"),
        (json!({"rule": []}), "no coefficient"),
        (json!({"rule": [2, -3, 1]}), "no coefficient"),
        (json!({"rule": [-4, 2]}), "common divisor"),
        (json!({"rule": [-3, 1]}), "not a root"),
        (json!({"rule": [1]}), "not a root"),
    ] {
        assert_wrong(verify(&with(binary_barrier(), changes)), cause);
    }
}

#[test]
fn a_proof_over_a_reducible_ring_says_so() {
    let changes = json!({
        "ring": [-1, 0, 1], "base": [2, 0], "alphabet": [[0, 0], [1, 0]],
        "input": [[0, 0], [1, 0], [2, 0]],
    });
    let barrier = with(binary_barrier(), changes);
    let keys =
        json!({"format": "paradd-obstruction/1", "anticipation": 0, "words": [[1], [0], [2]]});
    let obstruction = with(with(barrier.clone(), keys), json!({"alphabet": [[0, 0]]}));
    for proof in [barrier, obstruction] {
        let says_reducible = |ring| -> Result<bool, VerifyError> {
            let verdict = verify(&with(proof.clone(), json!({"ring": ring})))?;
            Ok(verdict.to_string().contains("that is reducible"))
        };
        assert_eq!(says_reducible([-1, 0, 1]), Ok(true));
        assert_eq!(says_reducible([1, 2, 1]), Ok(true));
        assert_eq!(says_reducible([1, 0, 1]), Ok(false));
    }
}
