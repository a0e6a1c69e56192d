//! Phase 1: grow the set Q of carries from {0} until every digit and carry in has a legal carry out.
//!
//! A list is judged unmet against Q as it stood before the step, so the order of digits never matters.

use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::search::Phase1;
use crate::search::geometry::{Geometry, TIE};
use crate::system::{Candidates, MAX_CARRIES};

pub enum Growth {
    /// The carries in the order they were added, and #Q after each round.
    Closed {
        carries: Vec<u32>,
        sizes: Vec<usize>,
    },
    /// No digit of the alphabet is congruent to this sum w + c.
    MissingClass(Element),
}

pub fn grow(
    candidates: &mut Candidates,
    method: Phase1,
    geometry: &Geometry,
    meter: &mut Meter,
) -> Result<Growth, Stop> {
    let length = |x: &Element| match method {
        Phase1::A => 0.0,
        Phase1::B | Phase1::C => geometry.position(x).norm(),
        Phase1::D | Phase1::E => geometry.norm(x),
    };
    let (mut carries, mut sizes) = (vec![0], Vec::new());
    let (mut is_carry, mut is_listed, mut lengths) = (vec![true], Vec::new(), Vec::new());
    let mut expanded = 0;
    while expanded < carries.len() {
        // A list from an earlier round is met already.
        let mut sums = Vec::new();
        for &carry in &carries[expanded..] {
            candidates.expand(carry, meter)?;
            is_listed.resize(candidates.sum_count(), false);
            for (digit, &sum) in candidates.row(carry).iter().enumerate() {
                if !std::mem::replace(&mut is_listed[sum as usize], true) {
                    if candidates.list(sum).is_empty() {
                        return Ok(Growth::MissingClass(candidates.sum_of(digit, carry)));
                    }
                    sums.push(sum);
                }
            }
            meter.tick(candidates.row(carry).len())?;
        }
        expanded = carries.len();
        is_carry.resize(candidates.count(), false);
        meter.tick(10 * (candidates.count() - lengths.len()))?;
        lengths.extend(
            (lengths.len()..candidates.count()).map(|id| length(candidates.element(id as u32))),
        );

        let lists = || sums.iter().map(|&sum| candidates.list(sum));
        let mut add = |is_carry: &mut [bool], carry: u32| {
            if !std::mem::replace(&mut is_carry[carry as usize], true) {
                carries.push(carry);
            }
        };
        if !matches!(method, Phase1::C | Phase1::E) {
            lists()
                .filter(|list| list.len() == 1)
                .for_each(|list| add(&mut is_carry, list[0]));
        }
        let unmet: Vec<_> = lists()
            .filter(|list| !list.iter().any(|&q| is_carry[q as usize]))
            .collect();
        for list in unmet {
            let least = list
                .iter()
                .map(|&q| lengths[q as usize])
                .fold(f64::INFINITY, f64::min);
            // Lengths that overflowed compare as ties, so that every list is met whatever the floats do.
            let is_longer = |q: u32| lengths[q as usize] > least + TIE;
            list.iter()
                .filter(|&&q| !is_longer(q))
                .for_each(|&q| add(&mut is_carry, q));
        }
        if carries.len() > MAX_CARRIES {
            return Err(Stop::Size {
                what: "carries",
                limit: MAX_CARRIES,
            });
        }
        sizes.push(carries.len());
    }
    Ok(Growth::Closed { carries, sizes })
}
