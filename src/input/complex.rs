//! Complex numbers as messages and reports show them.

use num_complex::Complex64;

/// Six decimals.
const PRECISION: f64 = 1e6;
/// From here on a float has no decimals left to show.
const EXPONENT_FROM: f64 = 1e15;

/// Six decimals at most, as in `-0.5+0.866025i`.
pub fn spell_complex(z: Complex64) -> String {
    let real = spell_real(z.re);
    let imaginary = spell_real(z.im.abs());
    if imaginary == "0" {
        return real;
    }
    let sign = if z.im < 0.0 { "-" } else { "+" };
    format!("{real}{sign}{imaginary}i")
}

fn spell_real(x: f64) -> String {
    if x.abs() < EXPONENT_FROM {
        // Adding 0 turns −0 into 0.
        ((x * PRECISION).round() / PRECISION + 0.0).to_string()
    } else {
        format!("{x:.6e}")
    }
}
