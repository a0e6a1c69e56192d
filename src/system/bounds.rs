//! How many digits a base needs at least, from its minimal polynomial m.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::algebra::Polynomial;

/// An alphabet that can add holds 0 and at least one more digit.
const FEWEST_DIGITS: u8 = 2;

/// The bound in section 2 of the paper. Unless the base is an expanding algebraic integer, it is
/// only for consecutive integers. The paper asks for 1 among them, and an alphabet that ends with 0
/// is the negative of such a one.
pub fn lower_bound(m: &Polynomial, is_expanding_integer: bool) -> Option<BigInt> {
    let at_zero = m.at(0).abs();
    if !m.is_monic() {
        // a + b, for ±a/b.
        return (m.degree() == 1).then(|| at_zero + m.leading());
    }
    let mut at_one = m.at(1).abs();
    if m.has_positive_root() {
        at_one += 2;
    }
    if is_expanding_integer {
        return Some(at_zero.max(at_one));
    }
    Some(at_one)
}

/// The paper's bound, and failing that a size below which no consecutive integers add.
///
/// Z[β] has |m(0)| classes modulo β. So sums of a few strings of n digits take |m(0)|^n values,
/// which an adder must write on little more than n positions. The same holds for 1/β and m's
/// leading coefficient. And a constant input keeps its class modulo β − 1, of which there are
/// |m(1)|, so consecutive integers must meet them all.
pub fn starting_size(m: &Polynomial, lower_bound: Option<&BigInt>) -> BigInt {
    let size = match lower_bound {
        Some(bound) => bound.clone(),
        None => m.at(0).abs().max(m.leading()).max(m.at(1).abs()),
    };
    size.max(FEWEST_DIGITS.into())
}
