//! A set of digits as a paper prints it: an interval, or a list in which ±a stands for two digits.

use num_traits::{Signed, Zero};
use rustc_hash::FxHashSet;

use super::maths::{in_omega, is_rational};
use crate::algebra::Element;
use crate::system::as_interval;

/// For fewer integers, dots between the two ends would save nothing.
const SHORTEST_INTERVAL: usize = 4;

pub enum PrintedSet<'a> {
    Interval {
        low: i64,
        high: i64,
    },
    List {
        members: Vec<Member<'a>>,
        /// Dots stand for further members.
        is_cut: bool,
    },
}

pub enum Member<'a> {
    Single(&'a Element),
    PlusMinus(&'a Element),
}

impl<'a> PrintedSet<'a> {
    /// The digits must be distinct. They keep their order, but 0 comes first.
    pub fn new(digits: &'a [Element], max_members: usize) -> Self {
        if let Some(interval) = Self::interval(digits) {
            return interval;
        }
        let all = FxHashSet::from_iter(digits);
        let zero = digits.iter().filter(|digit| digit.is_zero());
        let others = digits.iter().filter(|digit| !digit.is_zero());
        let mut members = Vec::new();
        for digit in zero.chain(others) {
            if digit.is_zero() || !all.contains(&-digit) {
                members.push(Member::Single(digit));
            } else if leads_with_plus(digit) {
                members.push(Member::PlusMinus(digit));
            }
            if members.len() > max_members {
                break;
            }
        }
        let is_cut = members.len() > max_members;
        members.truncate(max_members);
        Self::List { members, is_cut }
    }

    fn interval(digits: &[Element]) -> Option<Self> {
        let (low, high) = as_interval(digits)?;
        (digits.len() >= SHORTEST_INTERVAL).then_some(Self::Interval { low, high })
    }

    /// Whether a reader needs the value of ω.
    pub fn shows_omega(&self) -> bool {
        match self {
            Self::Interval { .. } => false,
            Self::List { members, .. } => members.iter().any(|it| !is_rational(it.digit())),
        }
    }

    /// The set in text mode, so that a line may break at the `space` after each member.
    pub fn spell(&self, space: char) -> String {
        match self {
            Self::Interval { low, high } => format!(r"$\{{{low}, \ldots, {high}\}}$"),
            Self::List { members, is_cut } => {
                let mut items: Vec<_> = members.iter().map(Member::spell).collect();
                if *is_cut {
                    items.push(r"\ldots".into());
                }
                // Braces keep TeX from spacing a leading sign as an operator.
                let braced: Vec<_> = items.iter().map(|item| format!("{{{item}}}")).collect();
                format!(r"$\{{{}\}}$", braced.join(&format!("$,{space}$")))
            }
        }
    }
}

impl Member<'_> {
    fn digit(&self) -> &Element {
        match self {
            Self::Single(digit) | Self::PlusMinus(digit) => digit,
        }
    }

    fn spell(&self) -> String {
        let text = in_omega(self.digit());
        match self {
            Self::Single(_) => text,
            Self::PlusMinus(digit) if term_count(digit) > 1 => format!(r"\pm({text})"),
            Self::PlusMinus(_) => format!(r"\pm {text}"),
        }
    }
}

/// Whether the highest power of ω has a positive coefficient.
fn leads_with_plus(digit: &Element) -> bool {
    let leading = digit.numerators().into_iter().rfind(|c| !c.is_zero());
    leading.is_some_and(|c| c.is_positive())
}

fn term_count(digit: &Element) -> usize {
    digit.numerators().iter().filter(|c| !c.is_zero()).count()
}
