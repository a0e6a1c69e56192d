//! An adder on 100 million digits, against one dependent look-up a digit and against copying them.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use paradd::{Budget, Certificate, Description};
use rand::{Rng, SeedableRng};
use serde::Deserialize;

const DIGITS: usize = 100_000_000;

/// For each state and digit: where the next state's row starts, and the digit written.
type Transitions = Vec<(u32, u8)>;

/// An element a + bω, where ω² = −ω − 1.
type Eisenstein = [i64; 2];

#[derive(Deserialize)]
struct MachineKeys {
    alphabet: Vec<Eisenstein>,
    input: Vec<Eisenstein>,
    carry: Vec<Eisenstein>,
    next: Vec<Vec<usize>>,
}

/// Eisenstein's base on its units, whose machine fits the cache.
fn adder() -> Certificate {
    let mut system = Description::new("omega-1", "0, ±1, ±ω, ±ω²");
    system.ring = Some("x^2+x+1".into());
    system.phase1 = Some("1d".into());
    let answer = system.job().unwrap().solve(&Budget::default());
    answer.certificate.unwrap()
}

fn transitions(adder: &Certificate) -> Transitions {
    let machine: MachineKeys = serde_json::from_str(&adder.to_json()).unwrap();
    let mut transitions = Vec::new();
    for (row, carry_in) in machine.next.iter().zip(&machine.carry) {
        for (&target, digit) in row.iter().zip(&machine.input) {
            let [a, b] = machine.carry[target];
            let times_base = [-a - b, a - 2 * b];
            let written = [0, 1].map(|i| digit[i] + carry_in[i] - times_base[i]);
            let written = machine.alphabet.iter().position(|z| *z == written).unwrap();
            let next_row = target * machine.input.len();
            transitions.push((next_row as u32, written as u8));
        }
    }
    transitions
}

fn plain_loop(transitions: &Transitions, input: &[u8], output: &mut [u8]) {
    let mut row = 0;
    for (&digit, written) in input.iter().zip(output) {
        (row, *written) = transitions[row as usize + usize::from(digit)];
    }
}

fn convert(criterion: &mut Criterion) {
    let adder = adder();
    let converter = adder.converter(&Budget::default()).unwrap();
    let transitions = transitions(&adder);
    let width = converter.input_digits().len() as u8;
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let input: Vec<u8> = (0..DIGITS).map(|_| random.random_range(0..width)).collect();

    let mut expected = vec![0; DIGITS];
    plain_loop(&transitions, &input, &mut expected);
    let mut output = vec![0; DIGITS];
    converter.convert(&input, &mut output).unwrap();
    assert!(output == expected);

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1);
    let one_thread = one_thread.build().unwrap();
    let mut group = criterion.benchmark_group("convert");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.bench_function("copy", |bencher| {
        bencher.iter(|| black_box(&mut output).copy_from_slice(&input))
    });
    group.bench_function("plain", |bencher| {
        bencher.iter(|| plain_loop(&transitions, &input, black_box(&mut output)))
    });
    group.bench_function("one-thread", |bencher| {
        bencher.iter(|| one_thread.install(|| converter.convert(&input, &mut output)));
    });
    group.bench_function("all-threads", |bencher| {
        bencher.iter(|| converter.convert(&input, &mut output))
    });
    group.finish();
}

criterion_group!(benches, convert);
criterion_main!(benches);
