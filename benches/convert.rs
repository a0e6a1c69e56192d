//! An adder on 100 million digits, against one dependent look-up a digit and against copying them.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use paradd::{Budget, Converter, Description};
use rand::{Rng, SeedableRng};

const DIGITS: usize = 100_000_000;

/// For each state and digit: where the next state's row starts, and the digit written.
type Table = Vec<(u32, u8)>;

/// Eisenstein's base on its units, whose machine fits the cache.
fn adder() -> (Converter, Table) {
    let keys =
        r#"{"ring": "x^2+x+1", "base": "omega-1", "alphabet": "0, ±1, ±ω, ±ω²", "phase1": "1d"}"#;
    let certificate = Description::from_json(keys)
        .unwrap()
        .job()
        .unwrap()
        .solve(&Budget::default())
        .certificate
        .unwrap();
    let json: serde_json::Value = serde_json::from_str(&certificate.to_json()).unwrap();
    let elements = |key: &str| serde_json::from_value::<Vec<[i64; 2]>>(json[key].clone()).unwrap();
    let (alphabet, input, carry) = (elements("alphabet"), elements("input"), elements("carry"));
    let next: Vec<Vec<usize>> = serde_json::from_value(json["next"].clone()).unwrap();
    let mut table = Table::new();
    for (row, c) in next.iter().zip(&carry) {
        for (&target, w) in row.iter().zip(&input) {
            let [a, b] = carry[target];
            let written = [w[0] + c[0] + a + b, w[1] + c[1] - a + 2 * b];
            table.push((
                (target * input.len()) as u32,
                alphabet.iter().position(|z| *z == written).unwrap() as u8,
            ));
        }
    }
    (certificate.converter(&Budget::default()).unwrap(), table)
}

fn plain_loop(table: &Table, input: &[u8], output: &mut [u8]) {
    let mut row = 0;
    for (&digit, written) in input.iter().zip(output) {
        (row, *written) = table[row as usize + usize::from(digit)];
    }
}

fn convert(criterion: &mut Criterion) {
    let (converter, table) = adder();
    let (width, mut random) = (
        converter.input_digits().len() as u8,
        rand_chacha::ChaCha8Rng::seed_from_u64(0),
    );
    let input: Vec<u8> = (0..DIGITS).map(|_| random.random_range(0..width)).collect();
    let (mut expected, mut output) = (vec![0; DIGITS], vec![0; DIGITS]);
    plain_loop(&table, &input, &mut expected);
    converter.convert(&input, &mut output).unwrap();
    assert!(output == expected);

    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let mut group = criterion.benchmark_group("convert");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.bench_function("copy", |bencher| {
        bencher.iter(|| black_box(&mut output).copy_from_slice(&input))
    });
    group.bench_function("plain", |bencher| {
        bencher.iter(|| plain_loop(&table, &input, black_box(&mut output)))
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
