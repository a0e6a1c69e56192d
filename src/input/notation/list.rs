//! Lists, ranges, and what an ellipsis leaves out.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Fault;
use super::evaluate::{Scope, Values, check_count};
use super::tree::{Expression, Item};
use crate::input::field::{Number, Trouble, refuse};

/// An item that has been worked out, or `None` for dots.
type Slot = Option<Vec<Number>>;

/// How many steps lead from one number to another, if it is a whole number.
fn steps(from: &Number, to: &Number, step: &Number) -> Option<BigInt> {
    to.minus(from)
        .ratio_to(step)
        .filter(|count| count.is_integer())
        .map(|count| count.to_integer())
}

/// The x of an item that is `x` or `±x`.
fn leader(slot: Option<&Slot>) -> Option<&Number> {
    match &slot?.as_ref()?[..] {
        [x] => Some(x),
        [x, y] if *y == x.negated() => Some(x),
        _ => None,
    }
}

impl Scope<'_> {
    pub(super) fn list(&mut self, items: &[Item], bracket: Option<char>) -> Values {
        let slot = |item: &Item| match item {
            Item::Value(value) if value.is_tuple() => Err(Fault::at(
                value.span.clone(),
                "a list inside a list; write a digit with coordinates 1, 2 as 1 + 2*omega",
            )),
            Item::Value(value) => self.values(value).map(Some),
            _ => Ok(None),
        };
        let slots: Vec<Slot> = items.iter().map(slot).collect::<Result<_, _>>()?;
        let mut all = Vec::new();
        for (at, item) in items.iter().enumerate() {
            match item {
                Item::Value(_)
                    if at >= 2 && slots[at - 1].is_none() && slots[at - 2] == slots[at] => {}
                Item::Value(_) => all.extend(slots[at].iter().flatten().cloned()),
                Item::To(span) | Item::Ellipsis(span) => {
                    all.extend(
                        self.between(items, &slots, at, bracket)
                            .map_err(|trouble| Fault::from(trouble).within(span))?,
                    );
                }
            }
            check_count(all.len())?;
        }
        Ok(all)
    }

    /// The numbers that the dots at `at` stand for.
    fn between(
        &self,
        items: &[Item],
        slots: &[Slot],
        at: usize,
        bracket: Option<char>,
    ) -> Result<Vec<Number>, Trouble> {
        let (Some(from), Some(to)) = (leader(slots.get(at - 1)), leader(slots.get(at + 1))) else {
            return refuse("dots need one number on each side");
        };
        let pattern = leader(at.checked_sub(2).and_then(|before| slots.get(before)))
            .map(|before| from.minus(before));
        let step = match items[at] {
            Item::To(_) if matches!(items.get(at + 2), Some(Item::To(_))) => {
                return refuse("a range has two ends; for other steps write 0, 2, ..., 8");
            }
            Item::To(_) => upward_step(from, to, pattern.filter(|_| bracket == Some('[')))?,
            _ if self.ends_geometrically(&slots[..at])? => {
                return refuse(
                    "dots go in equal steps, but the digits before them grow by a factor; list them all",
                );
            }
            _ => ellipsis_step(
                from,
                to,
                pattern,
                leader(slots.get(at + 2)).map(|after| after.minus(to)),
            )?,
        };
        let count = steps(from, to, &step).unwrap_or_default();
        let inside = self.progression(&from.plus(&step), &step, &(count - 1))?;
        let both_signs = [at - 1, at + 1]
            .iter()
            .any(|&end| slots[end].as_ref().is_some_and(|values| values.len() == 2));
        Ok(if both_signs {
            inside
                .into_iter()
                .flat_map(|x| [x.clone(), x.negated()])
                .collect()
        } else {
            inside
        })
    }

    fn ends_geometrically(&self, slots: &[Slot]) -> Result<bool, Trouble> {
        let last = |back: usize| leader(slots.iter().nth_back(back));
        let (Some(a), Some(b), Some(c)) = (last(2), last(1), last(0)) else {
            return Ok(false);
        };
        Ok(b.minus(a) != c.minus(b) && self.field.times(a, c)? == self.field.times(b, b)?)
    }

    fn progression(
        &self,
        first: &Number,
        step: &Number,
        count: &BigInt,
    ) -> Result<Vec<Number>, Trouble> {
        let count = if count.is_negative() {
            0
        } else {
            count.to_usize().unwrap_or(usize::MAX)
        };
        check_count(count)?;
        self.field.spend(count, first)?;
        self.field.spend(count, step)?;
        Ok(
            std::iter::successors(Some(first.clone()), |x| Some(x.plus(step)))
                .take(count)
                .collect(),
        )
    }

    /// As in Python, the end is left out.
    pub(super) fn python_range(&mut self, arguments: &[Expression]) -> Values {
        let mut numbers = arguments
            .iter()
            .map(|argument| self.rational(argument))
            .collect::<Result<Vec<_>, _>>()?;
        if numbers.len() == 1 {
            numbers.insert(0, Zero::zero());
        }
        let step = numbers.get(2).cloned().unwrap_or_else(num_traits::One::one);
        if step.is_zero() {
            refuse("the step of a range cannot be 0")?
        }
        let count = ((&numbers[1] - &numbers[0]) / &step).ceil().to_integer();
        Ok(self.progression(
            &Number::rational(&numbers[0]),
            &Number::rational(&step),
            &count,
        )?)
    }
}

/// Sage reads `[0, 2..8]` in steps of 2, where PARI/GP and we would step by 1.
fn upward_step(from: &Number, to: &Number, sage_step: Option<Number>) -> Result<Number, Trouble> {
    let one = Number::integer(1);
    match steps(from, to, &one) {
        _ if sage_step.is_some_and(|step| step != one && step.degree() == 0) => refuse(
            "the step is ambiguous; write 0, 2, ..., 8 for steps of 2, or {0, 2..8} for steps of 1",
        ),
        Some(count) if count.is_negative() => {
            refuse("this range is empty; put the lower end first")
        }
        Some(_) => Ok(one),
        None => refuse("the ends of a range must differ by an integer"),
    }
}

/// The step between the two items before the dots, where that leads towards the end; and otherwise ±1.
fn ellipsis_step(
    from: &Number,
    to: &Number,
    before: Option<Number>,
    after: Option<Number>,
) -> Result<Number, Trouble> {
    let leads_there = |step: &Number| {
        to.minus(from)
            .ratio_to(step)
            .is_some_and(|count| count.is_positive())
    };
    if let Some(step) = before.filter(leads_there) {
        let missed = || refuse("the steps of the digits before the dots miss the digit after them");
        return steps(from, to, &step).map_or_else(missed, |_| Ok(step));
    }
    let Some(count) = steps(from, to, &Number::integer(1)) else {
        return refuse(
            "the pattern is unclear; dots go in equal steps, as in 0, ..., 4 or 0, i, ..., 4i",
        );
    };
    let unit = Number::integer(if count.is_negative() { -1 } else { 1 });
    if after.is_some_and(|step| {
        step != unit && steps(from, to, &step).is_some_and(|count| count.is_positive())
    }) {
        return refuse(
            "the step is ambiguous; put two digits before the dots, as in -6, -4, ..., 0",
        );
    }
    Ok(unit)
}
