//! Ways to measure a digit. A frame places the ring as a lattice in real space, and a body is the
//! unit ball of a norm there.

use std::f64::consts::SQRT_2;

use crate::algebra::Element;
use crate::system::Base;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Body {
    #[default]
    Ball,
    Box,
    Diamond,
}

/// The real axes along which an element is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Frame {
    /// Its real conjugates, and the real and imaginary parts of the others. The ball is then that
    /// of the β-norm.
    #[default]
    Conjugates,
    /// The same, each conjugate divided by that of the base.
    Base,
    /// Its coordinates in 1, ω, ω², ….
    Coordinates,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub body: Body,
    pub frame: Frame,
    /// How many times longer the body is along the first axis.
    pub stretch: f64,
    /// In coordinates; missing ones are 0.
    pub centre: Vec<f64>,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            body: Body::default(),
            frame: Frame::default(),
            stretch: 1.0,
            centre: Vec::new(),
        }
    }
}

impl Body {
    /// The norm of a vector, given by its lengths along the axes.
    pub(super) fn norm(self, lengths: impl Iterator<Item = f64>) -> f64 {
        match self {
            Self::Ball => lengths.map(|length| length * length).sum::<f64>().sqrt(),
            Self::Box => lengths.fold(0.0, f64::max),
            Self::Diamond => lengths.sum(),
        }
    }

    /// The squared radius of the Euclidean ball around this body.
    pub(super) fn squared_circumradius(self, dimension: usize) -> f64 {
        match self {
            Self::Ball | Self::Diamond => 1.0,
            Self::Box => dimension as f64,
        }
    }
}

impl Shape {
    /// Where a power of ω below the degree lies along the axes.
    pub(super) fn position_of_power(&self, base: &Base, power: usize) -> Vec<f64> {
        let mut coordinates = vec![0; base.ring().degree()];
        coordinates[power] = 1;
        let mut position = match self.frame {
            Frame::Coordinates => coordinates.iter().map(|&c| c as f64).collect(),
            Frame::Conjugates | Frame::Base => {
                self.along_conjugates(base, &Element::from_small(&coordinates))
            }
        };
        if let Some(first) = position.first_mut() {
            *first /= self.stretch;
        }
        position
    }

    fn along_conjugates(&self, base: &Base, x: &Element) -> Vec<f64> {
        let ring = base.ring();
        let omega = ring.omega();
        let modulus_of_base = ring.value(base.element()).norm();
        let embeddings = ring.conjugates(&omega).zip(ring.conjugates(base.element()));
        let mut position = Vec::new();
        for (mut x, (root, beta)) in ring.conjugates(x).zip(embeddings) {
            if self.frame == Frame::Base {
                x = x / beta * modulus_of_base;
            }
            // Of two complex conjugate embeddings, the upper one counts for both.
            if root.im > 0.0 {
                position.extend([x.re * SQRT_2, x.im * SQRT_2]);
            } else if root.im == 0.0 {
                position.push(x.re);
            }
        }
        position
    }
}
