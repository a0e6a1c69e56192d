//! From a family of polynomials to its bases: which roots are taken, and in which rings.

use std::sync::Arc;

use num_complex::Complex64;

use super::group::{Bases, Group, NOT_ALGEBRAIC_INTEGER, NOT_EXPANDING, REDUCIBLE, in_rings};
use super::kinds::{Kinds, Wanted};
use crate::algebra::{Polynomial, Ring, RingError};
use crate::input::{Description, InputError, read_root};
use crate::sweep::keys::{Keys, Lazy, truth};
use crate::sweep::rings::Rings;
use crate::system::{Base, BaseKind};

/// A primitive polynomial with a positive leading coefficient, or the cause for which one is
/// skipped.
pub type PolynomialOrSkip = Result<Polynomial, &'static str>;

/// The keys that all families of polynomials share.
pub struct RootChoice {
    pub kinds: Kinds,
    rings: Rings,
    /// Whether all roots are taken, or only the one nearest to `near`.
    takes_all: bool,
    near: Option<Complex64>,
}

impl RootChoice {
    pub fn read(
        keys: &mut Keys,
        flags: &Description,
        default_kinds: Wanted,
    ) -> Result<Self, InputError> {
        Ok(Self {
            kinds: Kinds::read(keys, default_kinds)?,
            rings: Rings::read(keys, flags)?,
            takes_all: keys.one("conjugates", truth)?.unwrap_or(false),
            near: read_root(flags.root.as_deref())?,
        })
    }

    pub fn of(self, members: impl Fn() -> Lazy<PolynomialOrSkip> + Send + Sync + 'static) -> Bases {
        let choice = Arc::new(self);
        Box::new(move || {
            let choice = choice.clone();
            Box::new(members().flat_map(move |member| choice.groups(member)))
        })
    }

    fn groups(&self, member: PolynomialOrSkip) -> Vec<Group> {
        in_rings(member.and_then(|f| self.in_own_ring(&f)), &self.rings)
    }

    fn in_own_ring(&self, f: &Polynomial) -> Group {
        // This spares most polynomials of a large family their factoring.
        if self.kinds.are_only_expanding() {
            match BaseKind::of_roots(f) {
                BaseKind::ExpandingInteger => {}
                BaseKind::NonExpandingInteger => return Err(NOT_EXPANDING),
                BaseKind::NonInteger => return Err(NOT_ALGEBRAIC_INTEGER),
            }
        }
        let (ring, root) = match Ring::of_root(f, self.near) {
            Ok((ring, root)) if ring.degree() == 1 => (Ring::integers(), root),
            Ok(own) => own,
            Err(RingError::Reducible { .. }) => return Err(REDUCIBLE),
            Err(error) => unreachable!("the families stay within the limits of a ring: {error}"),
        };
        let base = |ring: Ring| self.kinds.select(Base::new(Arc::new(ring), root.clone()));
        if !self.takes_all {
            return Ok(vec![base(ring)?]);
        }
        let conjugate = |omega| base(ring.clone().with_root_near(Some(omega)));
        let conjugates: Vec<Base> = ring.roots().flat_map(conjugate).collect();
        if conjugates.is_empty() {
            // The default root tells the cause.
            return Ok(vec![base(ring)?]);
        }
        Ok(conjugates)
    }
}
