//! The numbers that dots in a list leave out, and Python's `range`.
//!
//! Dots always stand for equal steps. Where the digits around them suggest more than one step, the
//! list is refused, since a wrong guess would silently give another alphabet. `1, -1` on both sides
//! of the dots counts as `±1`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::span::{Span, SpanError};
use super::tree::Dots;
use crate::input::error::InputError;
use crate::input::field::{Field, Number};
use crate::system::MAX_INPUT_DIGITS;

#[derive(PartialEq)]
pub enum EvaluatedItem {
    Values(Vec<Number>),
    Dots(Dots, Span),
}

impl EvaluatedItem {
    /// The x of an item that is `x` or `±x`.
    fn number(&self) -> Option<&Number> {
        let Self::Values(values) = self else {
            return None;
        };
        match &values[..] {
            [x] => Some(x),
            [x, y] if *y == x.negated() => Some(x),
            _ => None,
        }
    }

    /// Whether the two are x and −x, for an x other than 0.
    fn is_negative_of(&self, other: &Self) -> bool {
        let (Self::Values(these), Self::Values(those)) = (self, other) else {
            return false;
        };
        matches!((&these[..], &those[..]), ([x], [y]) if x != y && *x == y.negated())
    }

    fn is_pair(&self) -> bool {
        matches!(self, Self::Values(values) if values.len() == 2)
    }
}

pub fn check_count(count: usize) -> Result<(), InputError> {
    if count > MAX_INPUT_DIGITS {
        let cause = format!("past the limit of {MAX_INPUT_DIGITS} digits");
        return Err(InputError::past_limit(cause));
    }
    Ok(())
}

/// Each number, followed by its negative.
pub fn with_both_signs(numbers: Vec<Number>) -> Vec<Number> {
    let both = |x: Number| {
        let negative = x.negated();
        [x, negative]
    };
    numbers.into_iter().flat_map(both).collect()
}

/// All the numbers of a list. `bracket` is the one around it, if any.
pub fn fill_in(
    field: &Field,
    items: Vec<EvaluatedItem>,
    bracket: Option<char>,
    guesses: &mut Vec<String>,
) -> Result<Vec<Number>, SpanError> {
    let items = with_pairs_joined(items);
    let mut all = Vec::new();
    for (position, item) in items.iter().enumerate() {
        let before = &items[..position];
        match item {
            EvaluatedItem::Values(values) => {
                // `1..1` is one number.
                let ends_range_of_one =
                    matches!(before, [.., start, EvaluatedItem::Dots(..)] if start == item);
                if !ends_range_of_one {
                    all.extend_from_slice(values);
                }
            }
            EvaluatedItem::Dots(dots, span) => {
                let gap = Gap {
                    before,
                    after: &items[position + 1..],
                };
                let left_out = gap.numbers(field, *dots, bracket, guesses);
                all.extend(left_out.map_err(|error| SpanError::from(error).within(span))?);
            }
        }
        check_count(all.len())?;
    }
    Ok(all)
}

/// Joins each `x, -x` into `±x`, if some dots have such a pair on both sides.
fn with_pairs_joined(items: Vec<EvaluatedItem>) -> Vec<EvaluatedItem> {
    let is_between_pairs = |around: &[EvaluatedItem]| match around {
        [a, b, EvaluatedItem::Dots(Dots::Ellipsis, _), c, d] => {
            a.is_negative_of(b) && c.is_negative_of(d)
        }
        _ => false,
    };
    if !items.windows(5).any(is_between_pairs) {
        return items;
    }
    let mut joined: Vec<EvaluatedItem> = Vec::new();
    for item in items {
        match joined.last_mut() {
            Some(last) if last.is_negative_of(&item) => {
                let first = last.number().expect("it is one number").clone();
                *last = EvaluatedItem::Values(with_both_signs(vec![first]));
            }
            _ => joined.push(item),
        }
    }
    joined
}

/// The items on each side of some dots. The parser puts at least one on each.
struct Gap<'a> {
    before: &'a [EvaluatedItem],
    after: &'a [EvaluatedItem],
}

impl Gap<'_> {
    /// Counts from 0 next to the dots.
    fn number_before(&self, distance: usize) -> Option<&Number> {
        self.before.iter().nth_back(distance)?.number()
    }

    fn number_after(&self, distance: usize) -> Option<&Number> {
        self.after.get(distance)?.number()
    }

    /// The numbers strictly between the two next to the dots.
    fn numbers(
        &self,
        field: &Field,
        dots: Dots,
        bracket: Option<char>,
        guesses: &mut Vec<String>,
    ) -> Result<Vec<Number>, InputError> {
        let (Some(from), Some(to)) = (self.number_before(0), self.number_after(0)) else {
            return Err(InputError::new("dots need one number on each side"));
        };
        let distance = to.minus(from);
        let step_before = self.number_before(1).map(|earlier| from.minus(earlier));
        let step_after = self.number_after(1).map(|later| later.minus(to));
        let step = match dots {
            Dots::Range => {
                self.refuse_second_range()?;
                let sage_step = step_before.filter(|_| bracket == Some('['));
                range_step(&distance, sage_step)?
            }
            Dots::Ellipsis => {
                self.refuse_geometric_start(field)?;
                let step = ellipsis_step(&distance, step_before, step_after)?;
                if !self.continues_pattern(&step)? {
                    guesses
                        .push("the dots go in equal steps, unlike the digits before them".into());
                }
                step
            }
        };
        let steps = whole_steps(&distance, &step).expect("the step was chosen to reach the end");
        let mut inside = progression(field, &from.plus(&step), &step, &(steps - 1))?;
        let is_zero = |x: &Number| *x == Number::integer(0);
        match (
            self.before[self.before.len() - 1].is_pair(),
            self.after[0].is_pair(),
        ) {
            (false, false) => return Ok(inside),
            (true, true) => {}
            (false, true) if is_zero(from) => {}
            (true, false) if is_zero(to) => {}
            // `±1..5` is ±(1..5). The list itself goes on with 5.
            (true, false) if dots == Dots::Range => {
                inside = with_both_signs(inside);
                inside.push(to.negated());
                return Ok(inside);
            }
            _ => {
                return Err(InputError::new(
                    "put ± on both sides of the dots, or on neither",
                ));
            }
        }
        Ok(with_both_signs(inside))
    }

    /// Whether the digits before the dots go in this step too. If they plainly follow another
    /// pattern, that is an error.
    fn continues_pattern(&self, step: &Number) -> Result<bool, InputError> {
        let [a, b, c] = [2, 1, 0].map(|distance| self.number_before(distance));
        let (Some(b), Some(c)) = (b, c) else {
            return Ok(true);
        };
        let is_unit = [1, -1].map(Number::integer).contains(step);
        let is_leading_zero =
            |x: &Number, place| *x == Number::integer(0) && self.before.len() == place;
        let Some(a) = a else {
            return Ok(c.minus(b) == *step || is_leading_zero(b, 2));
        };
        let is_in_line = |x: &Number| c.minus(x).ratio_to(step).is_some();
        if c.minus(b) == *step && b.minus(a) == *step {
            Ok(true)
        } else if is_leading_zero(a, 3) && c.minus(b) == *step && *c != b.negated() {
            Ok(is_unit)
        } else if is_in_line(a) && is_in_line(b) {
            Err(InputError::new(
                "dots go in equal steps, but the digits before them do not; write 0, ±1, ..., ±5, \
                 or list them all",
            ))
        } else {
            Ok(false)
        }
    }

    /// MATLAB's `0:2:8` has its step in the middle.
    fn refuse_second_range(&self) -> Result<(), InputError> {
        if matches!(self.after, [_, EvaluatedItem::Dots(Dots::Range, _), ..]) {
            let cause = "a range has two ends; for other steps write 0, 2, ..., 8";
            return Err(InputError::new(cause));
        }
        Ok(())
    }

    fn refuse_geometric_start(&self, field: &Field) -> Result<(), InputError> {
        if let [Some(a), Some(b), Some(c)] = [2, 1, 0].map(|distance| self.number_before(distance))
            && b.minus(a) != c.minus(b)
            && field.times(a, c)? == field.times(b, b)?
        {
            return Err(InputError::new(
                "dots go in equal steps, but the digits before them grow by a factor; list them \
                 all",
            ));
        }
        Ok(())
    }
}

/// How many steps make up the distance, if it is a whole number.
fn whole_steps(distance: &Number, step: &Number) -> Option<BigInt> {
    let steps = distance.ratio_to(step)?;
    steps.is_integer().then(|| steps.to_integer())
}

/// The step of `..`, which is 1. Sage reads `[0, 2..8]` in steps of 2, where PARI/GP and we would
/// step by 1.
fn range_step(distance: &Number, sage_step: Option<Number>) -> Result<Number, InputError> {
    let one = Number::integer(1);
    if sage_step.is_some_and(|step| step != one && step.degree() == 0) {
        return Err(InputError::new(
            "the step is ambiguous; write 0, 2, ..., 8 for steps of 2, or {0, 2..8} for steps of 1",
        ));
    }
    let cause = match whole_steps(distance, &one) {
        None => "the ends of a range must differ by an integer",
        Some(steps) if steps.is_negative() => "this range is empty; put the lower end first",
        Some(_) => return Ok(one),
    };
    Err(InputError::new(cause))
}

/// The step between the two items before the dots, where that leads towards the end, and otherwise
/// ±1.
fn ellipsis_step(
    distance: &Number,
    step_before: Option<Number>,
    step_after: Option<Number>,
) -> Result<Number, InputError> {
    if let Some(step) = step_before
        && let Some(steps) = distance.ratio_to(&step)
        && steps.is_positive()
    {
        if !steps.is_integer() {
            let cause = "the steps of the digits before the dots miss the digit after them";
            return Err(InputError::new(cause));
        }
        return Ok(step);
    }
    let Some(steps) = whole_steps(distance, &Number::integer(1)) else {
        return Err(InputError::new(
            "the pattern is unclear; dots go in equal steps, as in 0, ..., 4 or 0, i, ..., 4i",
        ));
    };
    let unit = Number::integer(if steps.is_negative() { -1 } else { 1 });
    if let Some(step) = step_after
        && step != unit
        && whole_steps(distance, &step).is_some_and(|steps| steps.is_positive())
    {
        let cause = "the step is ambiguous; put two digits before the dots, as in -6, -4, ..., 0";
        return Err(InputError::new(cause));
    }
    Ok(unit)
}

/// `range` with one, two or three arguments. Python's leaves the end out. Mathematica's is closed,
/// and starts at 1 unless it is told otherwise.
pub fn range(
    field: &Field,
    arguments: &[BigRational],
    is_closed: bool,
) -> Result<Vec<Number>, InputError> {
    let (start, end, step) = match arguments {
        [end] if is_closed => (&BigRational::one(), end, &BigRational::one()),
        [end] => (&BigRational::zero(), end, &BigRational::one()),
        [start, end] => (start, end, &BigRational::one()),
        [start, end, step] => (start, end, step),
        _ => unreachable!("the parser has checked the number of arguments"),
    };
    if step.is_zero() {
        return Err(InputError::new("the step of a range cannot be 0"));
    }
    let steps = (end - start) / step;
    let count = match is_closed {
        true => steps.floor().to_integer() + 1,
        false => steps.ceil().to_integer(),
    };
    progression(
        field,
        &Number::rational(start),
        &Number::rational(step),
        &count,
    )
}

/// Empty if the count is negative.
fn progression(
    field: &Field,
    first: &Number,
    step: &Number,
    count: &BigInt,
) -> Result<Vec<Number>, InputError> {
    if count.is_negative() {
        return Ok(Vec::new());
    }
    let count = count.to_usize().unwrap_or(usize::MAX);
    check_count(count)?;
    field.spend(count, first)?;
    field.spend(count, step)?;
    let terms = std::iter::successors(Some(first.clone()), |x| Some(x.plus(step)));
    Ok(terms.take(count).collect())
}
