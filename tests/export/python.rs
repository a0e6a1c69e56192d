//! The Python module.

use num_rational::Rational64;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::arithmetic::{Numeration, Vector};
use super::samples::{ADDERS, ODD_NAME, ONLY_CONVERTS};
use crate::support::Scratch;

/// Runs the module as Sage's `load` does. It prints a sum as `paradd add` would, then the name.
const DRIVER: &str = r#"
import json, sys
exec(open("adder.py").read())
x, y = eval(sys.argv[1]), eval(sys.argv[2])
z = add(x, y)
assert value(z, FRACTION) == tuple(a + b for a, b in zip(value(x), value(y)))
words = [f"{d[1]}*omega{d[0]:+}" if isinstance(d, tuple) else str(d) for d in z]
words.insert(len(z) - FRACTION, ".")
print(*words)
print(json.dumps(NAME))
"#;

fn python_list(digits: &[Vector]) -> String {
    let coordinate = |c: &Rational64| match c.is_integer() {
        true => format!("{c},"),
        false => format!("Fraction('{c}'),"),
    };
    let tuple = |digit: &Vector| format!("({}),", String::from_iter(digit.iter().map(coordinate)));
    format!("[{}]", String::from_iter(digits.iter().map(tuple)))
}

#[test]
#[ignore = "needs python3"]
fn the_module_adds_and_keeps_its_name() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(7);
    for (name, source) in ADDERS {
        let numeration = Numeration::of(&scratch.solve(name, source));
        scratch.export(name, "python --out adder.py");
        let x = numeration.random(random, 301, 0);
        let y = numeration.random(random, 200, 0);
        let as_list = |text| python_list(&numeration.read(text).digits);
        let arguments = ["-c", DRIVER, &as_list(&x), &as_list(&y)];
        let printed = scratch.program("python3", &arguments).ok();
        let (sum, label) = printed.split_once('\n').unwrap();
        assert!(numeration.is_sum(&x, &y, sum), "{name}");
        assert_eq!(serde_json::from_str::<String>(label).unwrap(), ODD_NAME);
    }
}

#[test]
#[ignore = "needs python3"]
fn a_mere_converter_converts() {
    let scratch = Scratch::new();
    scratch.solve("c", ONLY_CONVERTS);
    scratch.export("c", "python --out adder.py");
    let script = "from adder import *; assert value(convert([2, 2, -1])) == (11,)";
    scratch.program("python3", &["-c", script]).ok();
}

#[test]
#[ignore = "needs python3"]
fn each_converter_converts_with_its_own_anticipation() {
    let scratch = Scratch::new();
    scratch.adder("shifted-and-classes");
    scratch.export("shifted-and-classes", "python --out adder.py");
    let script = "from adder import *
assert value(convert([3, 3, -2, 3]), 2) == value([3, 3, -2, 3])
assert value(convert([-3, 2, -3], converter=1), 1) == value([-3, 2, -3])
assert FRACTION == 2 + 2 + 1 + 1";
    scratch.program("python3", &["-c", script]).ok();
}
