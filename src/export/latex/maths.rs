//! Ring elements and digit sets as a paper prints them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Element, Ring};

/// A polynomial in `x` or `omega`, from its plain spelling.
pub fn formula(plain: &impl ToString) -> String {
    let terms = plain
        .to_string()
        .replace('*', "")
        .replace("omega", r"\omega");
    let braced = |term: &str| {
        term.split_once('^')
            .map_or(term.into(), |(left, power)| format!("{left}^{{{power}}}"))
    };
    terms.split(' ').map(braced).collect::<Vec<_>>().join(" ")
}

/// x by radicals where the ring is quadratic or ω is a real root of an integer.
pub fn closed_form(ring: &Ring, x: &Element) -> Option<String> {
    let (f, c) = (ring.polynomial(), x.big());
    if c[1..].iter().all(Zero::is_zero) {
        return Some(c[0].to_string());
    }
    if ring.degree() > 2 {
        let pure = f.coefficients()[1..ring.degree()].iter().all(Zero::is_zero);
        let radical = format!(r"\sqrt[{}]{{{}}}", ring.degree(), -f.coefficient(0));
        let positive = ring.root().im == 0.0 && ring.root().re > 0.0;
        return (pure && positive).then(|| formula(x).replace(r"\omega", &radical));
    }
    // ω = (−p ± √(p² − 4q))/2, and the first of the sorted roots has the plus sign.
    let discriminant: BigInt = f.coefficient(1).pow(2) - 4 * f.coefficient(0);
    let (outside, inside) = split_square(discriminant.abs());
    let twice_rational: BigInt = 2 * &c[0] - &c[1] * f.coefficient(1);
    let twice_factor: BigInt = &c[1] * outside * if ring.root_index() == 0 { 1 } else { -1 };
    let unit = if discriminant.is_negative() {
        r"\imath"
    } else {
        ""
    };
    let radical = if inside.is_one() {
        unit.into()
    } else {
        format!(r"{unit}\sqrt{{{inside}}}")
    };
    if radical.is_empty() {
        return None;
    }
    let sign = |n: &BigInt, plus: &'static str| if n.is_negative() { "-" } else { plus };
    let factor = if twice_factor.abs() == 2.into() {
        String::new()
    } else {
        half(&twice_factor)
    };
    let mut text = format!("{}{factor}{radical}", sign(&twice_factor, ""));
    if !twice_rational.is_zero() {
        text += &format!(" {} {}", sign(&twice_rational, "+"), half(&twice_rational));
    }
    Some(text)
}

/// |n|/2.
fn half(n: &BigInt) -> String {
    if n.is_even() {
        (n.abs() / 2u8).to_string()
    } else {
        format!(r"\frac{{{}}}{{2}}", n.abs())
    }
}

/// (a, b) with n = a²·b. Only small square factors are found, which leaves the value right in any case.
fn split_square(mut n: BigInt) -> (BigInt, BigInt) {
    let mut outside = BigInt::one();
    for factor in 2..1000u32 {
        if n < (factor * factor).into() {
            break;
        }
        while (&n % (factor * factor)).is_zero() {
            n /= factor * factor;
            outside *= factor;
        }
    }
    (outside, n)
}

/// x to four decimals.
pub fn approximation(ring: &Ring, x: &Element) -> String {
    let z = ring.value(x);
    if z.im == 0.0 {
        format!("{:.4}", z.re)
    } else {
        format!(r"{:.4} {:+.4}\imath", z.re, z.im)
    }
}

/// A set in text mode, so that lines may break between its members. Past `most` members, the rest are dots.
pub fn set(digits: &[Element], most: usize) -> String {
    if let Some((low, high)) = crate::system::spell_digits(digits)
        .split_once("..")
        .filter(|_| digits.len() > 3)
    {
        return format!(r"$\{{{low}, \ldots, {high}\}}$");
    }
    let members = rustc_hash::FxHashSet::from_iter(digits);
    let member = |digit: &Element| match formula(digit) {
        text if digit.is_zero() || !members.contains(&-digit) => Some(text),
        text if text.starts_with('-') => None,
        text if text.contains(' ') => Some(format!(r"\pm({text})")),
        text => Some(format!(r"\pm {text}")),
    };
    let zero_first = digits
        .iter()
        .filter(|digit| digit.is_zero())
        .chain(digits.iter().filter(|digit| !digit.is_zero()));
    let mut items: Vec<_> = zero_first.filter_map(member).take(most + 1).collect();
    items
        .iter_mut()
        .skip(most)
        .for_each(|item| *item = r"\ldots".into());
    format!("$\\{{{{{}}}\\}}$", items.join("}$,\n${"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Polynomial;

    fn radicals(polynomial: &[i64], root: (f64, f64), x: &[i64]) -> Option<String> {
        let ring = Ring::new(
            Polynomial::from_integers(polynomial),
            Some(num_complex::Complex64::new(root.0, root.1)),
        );
        closed_form(&ring.unwrap(), &Element::from_small(x))
    }

    #[test]
    fn bases_read_as_in_the_paper() {
        assert_eq!(
            radicals(&[3, -1, 1], (0.5, 1.7), &[-3, -2]).unwrap(),
            r"-\imath\sqrt{11} - 4"
        );
        assert_eq!(
            radicals(&[3, -1, 1], (0.5, -1.7), &[-3, -2]).unwrap(),
            r"\imath\sqrt{11} - 4"
        );
        assert_eq!(
            radicals(&[16, 9, 1], (-2.4, 0.0), &[0, 1]).unwrap(),
            r"\frac{1}{2}\sqrt{17} - \frac{9}{2}"
        );
        assert_eq!(
            radicals(&[4, 0, 1], (0.0, 2.0), &[0, 1]).unwrap(),
            r"2\imath"
        );
        assert_eq!(
            radicals(&[-2, 0, 0, 1], (1.3, 0.0), &[0, 1, 0]).unwrap(),
            r"\sqrt[3]{2}"
        );
        assert_eq!(radicals(&[-2, 0, 0, 1], (-0.6, 1.1), &[0, 1, 0]), None);
    }
}
