//! `paradd-obstruction/1` and `paradd-elimination/1`.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::samples::{assert_wrong, read, shared_keys, verify, with};
use crate::budget::Budget;
use crate::certificate::error::VerifyError;

type Carries = BTreeSet<i64>;

/// The steps of docs/theory.md, on sets of integers.
#[derive(Clone)]
struct PlainProof {
    base: i64,
    alphabet: Vec<i64>,
    input: Vec<i64>,
    living: Carries,
}

impl PlainProof {
    fn new(base: i64, alphabet: Vec<i64>, input: Vec<i64>) -> Self {
        let mut proof = Self {
            base,
            alphabet,
            input,
            living: (-100..=100).collect(),
        };
        proof.living = grown([0].into(), |carries| {
            let after = |digit| proof.after(carries, digit);
            (0..proof.input.len()).flat_map(after).collect()
        });
        proof
    }

    fn certificate(&self, format: &str, keys: Value) -> Value {
        with(
            shared_keys(format, self.base, &self.alphabet, &self.input),
            keys,
        )
    }

    fn next(&self, carry: i64, digit: usize) -> Carries {
        let rests = self.alphabet.iter().map(|a| self.input[digit] + carry - a);
        let carries = rests.filter(|x| x % self.base == 0).map(|x| x / self.base);
        carries.filter(|q| self.living.contains(q)).collect()
    }

    fn after(&self, carries: &Carries, digit: usize) -> Carries {
        carries.iter().flat_map(|&c| self.next(c, digit)).collect()
    }

    fn after_word(&self, carries: &Carries, word: &[usize]) -> Carries {
        word.iter()
            .fold(carries.clone(), |set, &digit| self.after(&set, digit))
    }

    fn living_that(&self, keep: impl Fn(i64) -> bool) -> Carries {
        self.living.iter().copied().filter(|&c| keep(c)).collect()
    }

    fn returning(&self, word: &[usize]) -> Carries {
        let is_zeros = word.iter().all(|&digit| self.input[digit] == 0);
        let returns = |c| self.after_word(&[c].into(), word).contains(&c);
        self.living_that(|c| returns(c) && (c == 0 || !is_zeros))
    }

    fn basin(&self, word: &[usize], targets: &Carries) -> Carries {
        let reaches = |carry: i64, place: usize| {
            let start = match place {
                0 => [carry].into(),
                _ => self.after_word(&[carry].into(), &word[place..]),
            };
            !grown(start, |set| self.after_word(set, word)).is_disjoint(targets)
        };
        self.living_that(|c| (0..word.len()).all(|place| reaches(c, place)))
    }

    /// `None` is the contradiction.
    fn forced(&self) -> Option<Carries> {
        let lists = |set: &Carries| -> Vec<Carries> {
            let steps = |&c: &i64| (0..self.input.len()).map(move |digit| self.next(c, digit));
            set.iter().flat_map(steps).collect()
        };
        let forced = grown([0].into(), |set| {
            lists(set)
                .into_iter()
                .filter(|it| it.len() == 1)
                .flatten()
                .collect()
        });
        let is_stuck = lists(&forced).iter().any(Carries::is_empty);
        (self.living.contains(&0) && !is_stuck).then_some(forced)
    }

    fn merging_pairs(&self) -> BTreeSet<(i64, i64)> {
        let pairs_of = |left: &Carries, right: &Carries| -> BTreeSet<(i64, i64)> {
            let with_each_right = |&a: &i64| right.iter().map(move |&b| (a, b));
            left.iter().flat_map(with_each_right).collect()
        };
        grown(self.living.iter().map(|&c| (c, c)).collect(), |merging| {
            let mut pairs = pairs_of(&self.living, &self.living);
            for digit in 0..self.input.len() {
                let following = |a, b| pairs_of(&self.next(a, digit), &self.next(b, digit));
                pairs.retain(|&(a, b)| !following(a, b).is_disjoint(merging));
            }
            pairs
        })
    }

    /// `None` is the step `merge`.
    fn eliminate(&mut self, word: Option<&[usize]>) {
        let Some(forced) = self.forced() else { return };
        self.living = match word {
            Some(word) => {
                let basins = self
                    .returning(word)
                    .into_iter()
                    .map(|s| self.basin(word, &[s].into()));
                basins
                    .filter(|it| it.is_superset(&forced))
                    .flatten()
                    .collect()
            }
            None => {
                let merging = self.merging_pairs();
                self.living_that(|c| forced.iter().all(|&f| merging.contains(&(c, f))))
            }
        };
    }
}

/// The least set that holds `set` and everything that `more` makes of it.
fn grown<T: Ord>(mut set: BTreeSet<T>, more: impl Fn(&BTreeSet<T>) -> BTreeSet<T>) -> BTreeSet<T> {
    loop {
        let size = set.len();
        set.extend(more(&set));
        if set.len() == size {
            return set;
        }
    }
}

/// A digit in every class and one or two more, so that some proofs go through and some do not.
fn random_system(random: &mut ChaCha8Rng) -> PlainProof {
    let base: i64 = [-3, -2, 2, 3][random.random_range(0..4)];
    let mut alphabet = vec![0];
    for class in 1..base.abs() {
        alphabet.push(class + base * random.random_range(-1..=1));
    }
    for _ in 0..random.random_range(1..=2) {
        alphabet.push(random.random_range(-4..=4));
    }
    let mut input = vec![0];
    for _ in 0..random.random_range(1..=3) {
        input.push(random.random_range(-6..=6));
    }
    input.shuffle(random);
    PlainProof::new(base, alphabet, input)
}

fn random_word(proof: &PlainProof, random: &mut ChaCha8Rng) -> Vec<usize> {
    let length = random.random_range(1..=3);
    let digit = |_| random.random_range(0..proof.input.len());
    (0..length).map(digit).collect()
}

#[test]
fn an_obstruction_passes_exactly_if_its_words_drop_the_carry_0() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut passed = 0;
    for _ in 0..600 {
        let mut proof = random_system(random);
        let mut words = Vec::new();
        while words.len() < 5 && proof.living.contains(&0) {
            let word = random_word(&proof, random);
            proof.living = proof.basin(&word, &proof.returning(&word));
            words.push(word);
            let certificate = proof.certificate("paradd-obstruction/1", json!({"words": words}));
            let is_right = !proof.living.contains(&0);
            assert_eq!(verify(&certificate).is_ok(), is_right, "{certificate}");
            passed += usize::from(is_right);
        }
    }
    assert!((50..550).contains(&passed), "{passed}");
}

#[test]
fn an_elimination_passes_exactly_if_its_steps_end_in_a_contradiction() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut passed = 0;
    for _ in 0..600 {
        let mut proof = random_system(random);
        let mut steps = Vec::new();
        while steps.len() < 5 && proof.forced().is_some() {
            let word = random.random_bool(0.7).then(|| random_word(&proof, random));
            proof.eliminate(word.as_deref());
            steps.push(word.map_or(json!("merge"), |word| json!({"word": word})));
            let certificate = proof.certificate("paradd-elimination/1", json!({"steps": steps}));
            let is_right = proof.forced().is_none();
            assert_eq!(verify(&certificate).is_ok(), is_right, "{certificate}");
            passed += usize::from(is_right);
        }
    }
    assert!((50..550).contains(&passed), "{passed}");
}

/// The alphabet lacks the class of 1, so the carry 0 has no way on.
fn lacking_a_class(format: &str, input: &[i64], keys: Value) -> Value {
    with(shared_keys(format, 3, &[0, 2], input), keys)
}

#[test]
fn a_proof_rules_out_addition_only_if_its_input_digits_are_sums() {
    let verdict = |input| {
        let proof = lacking_a_class("paradd-obstruction/1", input, json!({"words": [[1]]}));
        verify(&proof).unwrap().to_string()
    };
    assert!(verdict(&[0, 4]).contains("no parallel addition with anticipation 0"));
    assert!(verdict(&[0, 4, -2]).contains("no parallel conversion"));
}

#[test]
fn words_must_be_of_input_digits_even_after_the_proof_is_complete() {
    for word in [json!([]), json!([2]), json!([0, 2])] {
        let words = json!({"words": [[1], word]});
        let obstruction = lacking_a_class("paradd-obstruction/1", &[0, 1], words);
        assert_wrong(verify(&obstruction), "names no input digit");
        let steps = json!({"steps": ["merge", {"word": word}]});
        let elimination = lacking_a_class("paradd-elimination/1", &[0, 1], steps);
        assert_wrong(verify(&elimination), "names no input digit");
    }
}

#[test]
fn a_base_without_a_finite_graph_proves_nothing() {
    let proof = |base| {
        let keys = shared_keys("paradd-obstruction/1", base, &[0, 1], &[0, 1, 2]);
        read(&with(keys, json!({"words": [[1]]})))
    };
    let budget = Budget {
        memory_bytes: 1 << 16,
        ..Budget::default()
    };
    assert_wrong(proof(0).verify(&budget), "cannot divide");
    let endless = proof(1).verify(&budget);
    assert!(matches!(endless, Err(VerifyError::Unfinished(_))));
}
