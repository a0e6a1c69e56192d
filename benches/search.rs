//! The chain automaton against the table-filling oracle, and the stages of one large run.

#[path = "../tests/oracle/mod.rs"]
mod oracle;

use std::collections::BTreeSet;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use num_complex::Complex64;
use oracle::{Oracle, Table};
use paradd::{Budget, Description, Job};

const GAUSSIAN_UNITS: [[i64; 2]; 5] = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
const EISENSTEIN_UNITS: [[i64; 2]; 7] =
    [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]];

/// The base ω − 1 in the ring of x² + linear·x + 1, under 1d+2b.
fn job(linear: i64, digits: &[[i64; 2]], block: usize) -> Job {
    let spelling = |[a, b]: &[i64; 2]| format!("{a} {b:+}*omega");
    let alphabet: Vec<_> = digits.iter().map(spelling).collect();
    let mut system = Description::new("omega - 1", alphabet.join(", "));
    system.ring = Some(format!("x^2 + {linear}*x + 1"));
    system.block = Some(block);
    system.phase1 = Some("1d".into());
    system.job().unwrap()
}

fn eisenstein_oracle() -> Oracle {
    let omega = Complex64::new(-1.0, 3_f64.sqrt()) / 2.0;
    let mut sums = BTreeSet::new();
    for x in EISENSTEIN_UNITS {
        sums.extend(EISENSTEIN_UNITS.map(|y| vec![x[0] + y[0], x[1] + y[1]]));
    }
    Oracle {
        ring: vec![1, 1, 1],
        omega,
        roots: vec![omega, omega.conj()],
        base: vec![-1, 1],
        alphabet: EISENSTEIN_UNITS.map(Vec::from).to_vec(),
        input: Vec::from_iter(sums),
    }
}

fn rows_by_table(oracle: &Oracle) -> usize {
    let mut table = Table::new(oracle.phase1('d').unwrap());
    let mut rows = 0;
    while !table.open.is_empty() {
        rows += oracle.extend('b', &mut table);
    }
    rows
}

fn rows_by_automaton(job: &Job) -> usize {
    let rows = job.solve(&Budget::default()).rows.unwrap();
    rows.iter().map(|rows| rows.parse::<usize>().unwrap()).sum()
}

fn search(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("search");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    let eisenstein = job(1, &EISENSTEIN_UNITS, 1);
    let oracle = eisenstein_oracle();
    assert_eq!(rows_by_table(&oracle), rows_by_automaton(&eisenstein));
    group.bench_function("eisenstein-table", |bencher| {
        bencher.iter(|| rows_by_table(&oracle))
    });
    group.bench_function("eisenstein-automaton", |bencher| {
        bencher.iter(|| rows_by_automaton(&eisenstein))
    });
    let blocks = job(0, &GAUSSIAN_UNITS, 2);
    group.bench_function("penney-blocks", |bencher| {
        bencher.iter(|| rows_by_automaton(&blocks))
    });
    let penney = job(0, &GAUSSIAN_UNITS, 1);
    group.bench_function("penney-decided", |bencher| {
        bencher.iter(|| paradd::decide_for_benchmarks(&penney).unwrap())
    });
    group.bench_function("penney-verified", |bencher| {
        bencher.iter(|| rows_by_automaton(&penney))
    });
    group.finish();
}

/// Memories that arc consistency refutes. Run it with and without `PARADD_PORTABLE`.
fn refute(criterion: &mut Criterion) {
    let kernels = if std::env::var_os("PARADD_PORTABLE").is_some() {
        "portable"
    } else {
        "fastest"
    };
    let mut group = criterion.benchmark_group("refute");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    let mut anticipating = Description::new("x^2+3x+3", "-3..3");
    anticipating.anticipation = Some(1);
    for (name, job, memory) in [
        ("penney", job(0, &GAUSSIAN_UNITS, 1), 5),
        ("eisenstein", anticipating.job().unwrap(), 4),
    ] {
        let refutes = paradd::refuter_for_benchmarks(&job).unwrap();
        group.bench_function(format!("{name}-{kernels}"), |bencher| {
            bencher.iter(|| assert!(refutes(memory)))
        });
    }
    group.finish();
}

criterion_group!(benches, search, refute);
criterion_main!(benches);
