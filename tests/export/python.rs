//! The Python module.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::arithmetic::Numeration;
use super::samples::{ADDERS, ODD_NAME, ONLY_CONVERTS};
use crate::support::Scratch;

/// Runs the module as Sage's `load` does. It prints a sum as `paradd add` would, then the name.
const DRIVER: &str = r#"
import json, sys
exec(open("adder.py").read())
x, y = json.loads(sys.argv[1]), json.loads(sys.argv[2])
z = add(x, y)
assert value(z, FRACTION) == tuple(a + b for a, b in zip(value(x), value(y)))
words = [str(d) if isinstance(d, int) else f"{d[1]}*omega{d[0]:+}" for d in z]
words.insert(len(z) - FRACTION, ".")
print(*words)
print(json.dumps(NAME))
"#;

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
        let as_json = |text| serde_json::to_string(&numeration.read(text).digits).unwrap();
        let arguments = ["-c", DRIVER, &as_json(&x), &as_json(&y)];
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
