//! A base that is given by its minimal polynomial: which root is meant, and in which ring.

use std::sync::Arc;

use num_traits::Zero;

use super::error::{InputError, quoted};
use super::field::Number;
use super::notation::Formula;
use super::ring::{NamedRing, read_root, roots_in};
use crate::algebra::{Element, Polynomial, Ring};
use crate::system::Base;

/// With no ring given, `root` is roughly the base itself.
pub fn root_in_own_ring(
    base: &Formula,
    root: Option<&str>,
) -> Result<(NamedRing, Element), InputError> {
    let polynomial = base.primitive_polynomial()?;
    let is_linear = polynomial.degree() == 1 && !base.is_equation;
    if is_linear && let Some(name) = base.only_name().filter(|&name| name != "x") {
        return Err(InputError::new(format!(
            "{} needs a ring that says what `{name}` is, as in --ring '{name}^2+1'; for the root \
             of this polynomial, add `= 0`",
            quoted(base.text)
        ))
        .at(base.key));
    }
    let own = Ring::of_root(&polynomial, read_root(root)?);
    let (ring, element) = own.map_err(|error| InputError::from(error).at(base.key))?;
    let guess = || {
        format!(
            "base: {} is read as a polynomial, so the base is {element}; for an element, give \
             its ring",
            quoted(base.text)
        )
    };
    let named = NamedRing {
        guesses: Vec::from_iter(is_linear.then(guess)),
        variable: base.names.first().cloned(),
        ..Arc::new(ring).into()
    };
    Ok((named, element))
}

/// The base is a root if it is an equation or the ring's own polynomial. Any other polynomial in x
/// or t is a value in ω, and gives `None`, unless it may be meant as either.
pub fn root_in_given_ring(
    base: &Formula,
    ring: &Arc<Ring>,
    has_root: bool,
) -> Result<Option<Element>, InputError> {
    if base.is_equation {
        let root = first_root(&base.primitive_polynomial()?, ring, has_root);
        return root.map(Some).map_err(|error| error.at(base.key));
    }
    if !matches!(base.only_name(), Some("x" | "t")) {
        return Ok(None);
    }
    if base.polynomial().is_ok_and(|f| f == *ring.polynomial()) {
        return Ok(Some(omega_or_conjugate(ring, has_root)));
    }
    if base
        .rational_polynomial()
        .is_ok_and(|f| is_ambiguous(&f, ring))
    {
        let cause = format!(
            "with a ring given, {} is ambiguous; add `= 0` if it is the minimal polynomial of the \
             base, or write it in omega if it is the base itself",
            quoted(base.text)
        );
        return Err(InputError::new(cause).at(base.key));
    }
    Ok(None)
}

/// Whether f has so high a degree that it may be a minimal polynomial. One whose denominator
/// cancels in the ring is plainly a value.
fn is_ambiguous(f: &Number, ring: &Ring) -> bool {
    let value = ring.reduce(f.numerator()).divided(f.denominator());
    let cancels = f.as_whole().is_none() && value.is_whole();
    f.degree() >= ring.degree().max(2) && !f.coefficient(0).is_zero() && !cancels
}

/// Of f's roots in the ring, the first that is a base. If none is, the first is left to be refused.
fn first_root(f: &Polynomial, ring: &Arc<Ring>, has_root: bool) -> Result<Element, InputError> {
    if f == ring.polynomial() {
        return Ok(omega_or_conjugate(ring, has_root));
    }
    // This refuses what is no minimal polynomial.
    Ring::of_root(f, None)?;
    let roots = roots_in(ring, f)?;
    let root = first_base(&roots, ring).or(roots.first()).cloned();
    root.ok_or_else(|| {
        let cause = format!("{f} has no root in this ring; give another `ring`, or none");
        InputError::new(cause)
    })
}

/// ω, unless `root` leaves the choice open and only another root of its polynomial is a base.
fn omega_or_conjugate(ring: &Arc<Ring>, has_root: bool) -> Element {
    let omega = ring.omega();
    if has_root || is_base(&omega, ring) {
        return omega;
    }
    // If the others cannot be found, the refusal of ω says how to choose one.
    let roots = roots_in(ring, ring.polynomial()).unwrap_or_default();
    first_base(&roots, ring).cloned().unwrap_or(omega)
}

fn first_base<'a>(roots: &'a [Element], ring: &Arc<Ring>) -> Option<&'a Element> {
    roots.iter().find(|root| is_base(root, ring))
}

fn is_base(x: &Element, ring: &Arc<Ring>) -> bool {
    Base::new(ring.clone(), x.clone()).is_ok()
}
