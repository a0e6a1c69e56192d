//! Alphabet sizes, absolute or relative to a base's lower bound: `5`, `bound..bound+3`, `1.5*bound..3*bound by 4`.

use toml::Value;

use super::keys::{Keys, text};
use crate::input::{InputError, quoted};
use crate::system::MAX_DIGITS;

/// factor·bound + offset, rounded up.
#[derive(Clone, Copy)]
struct Size {
    factor: f64,
    offset: i32,
}

/// Ranges, each with its step.
#[derive(Clone)]
pub struct Sizes(Vec<(Size, Size, usize)>);

impl Sizes {
    pub fn read(keys: &mut Keys) -> Result<Option<Self>, InputError> {
        Ok(keys.each("size", range)?.map(Self))
    }

    /// From the bound to a multiple of it.
    pub fn up_to(factor: f64, offset: i32) -> Self {
        Self(vec![(
            Size {
                factor: 1.0,
                offset: 0,
            },
            Size { factor, offset },
            1,
        )])
    }

    /// Those that an alphabet can have.
    pub fn for_bound(&self, bound: usize) -> impl Iterator<Item = usize> {
        let at = move |size: Size| {
            (size.factor * bound as f64 + f64::from(size.offset) - 1e-9).ceil() as usize
        };
        let sizes = self
            .0
            .iter()
            .flat_map(move |&(low, high, step)| (at(low)..=at(high).min(MAX_DIGITS)).step_by(step));
        sizes.filter(|&size| size >= 2)
    }
}

fn range(value: Value) -> Result<(Size, Size, usize), InputError> {
    let given = text(value)?;
    let text = given
        .to_lowercase()
        .replace('−', "-")
        .replace([' ', '*'], "");
    let (range, step) = text.split_once("by").unwrap_or((&text, "1"));
    let (low, high) = range.split_once("..").unwrap_or((range, range));
    let cause = match (size(low), size(high), step.parse()) {
        (Some(low), Some(high), _) if low.factor == high.factor && low.offset > high.offset => {
            "is empty".into()
        }
        (_, Some(high), _) if high.offset > MAX_DIGITS as i32 => {
            format!("is past the limit of {MAX_DIGITS} digits")
        }
        (Some(low), Some(high), Ok(step @ 1..)) => return Ok((low, high, step)),
        _ => "is not a size such as 5, \"3..7\", \"bound..bound+2\" or \"bound..2*bound by 3\""
            .into(),
    };
    Err(InputError::new(format!("{} {cause}", quoted(&given))))
}

fn size(text: &str) -> Option<Size> {
    let Some((factor, offset)) = text.split_once("bound") else {
        return text
            .parse()
            .ok()
            .filter(|&offset| offset > 0)
            .map(|offset| Size {
                factor: 0.0,
                offset,
            });
    };
    let factor = if factor.is_empty() {
        1.0
    } else {
        factor.parse().ok().filter(|x| (0.0..1e4).contains(x))?
    };
    let offset = if offset.is_empty() {
        0
    } else {
        offset
            .parse()
            .ok()
            .filter(|_| offset.starts_with(['+', '-']))?
    };
    Some(Size { factor, offset })
}
