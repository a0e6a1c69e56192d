//! How a growing window of input digits narrows the possible carries to one.

use super::caption::element_caption;
use super::drawing::Drawing;
use super::series::{Emphasis, Panel, Series};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::export::error::ExportError;
use crate::export::escape::shortened;
use crate::export::subject::Subject;
use crate::export::unrolled::UnrolledMachine;
use crate::export::weight_function::WeightFunction;
use crate::system::{CarryId, DigitId};

/// With more characters of the input, the legend would not fit its line.
const MAX_INPUT_LENGTH: usize = 70;

/// `along` is most significant digit first, and is padded with zeros.
pub fn draw_narrowing(
    subject: &Subject,
    along: Option<&[DigitId]>,
    meter: &mut Meter,
) -> Result<Drawing, ExportError> {
    let verified = subject.machine("the picture of the narrowing of carries")?;
    let conversion = subject.conversion();
    let unrolled = UnrolledMachine::new(verified, meter)?;
    let mut window = match along {
        Some(digits) => digits.to_vec(),
        None => unrolled.slowest_window(),
    };
    window.resize(verified.memory, conversion.zero_digit());
    let sets = WeightFunction::new(&unrolled).narrowing(&window);

    // The first set belongs to the empty window.
    window.truncate(sets.len() - 1);
    let caption = |&digit: &DigitId| element_caption(&conversion.input[digit]);
    let digits: Vec<_> = window.iter().map(caption).collect();
    let input = shortened(&digits.join(", "), MAX_INPUT_LENGTH);
    let legend =
        format!("The carry out of the first digit of the input ({input}), read to the right.");
    let carries = &verified.machine.carries;
    let series = Series {
        heading: "Narrowing of the carry sets",
        legend: &legend,
        ring: &conversion.ring,
        carries,
    };
    series.draw((0..sets.len()).map(|length| panel(&digits[..length], &sets[length], carries)))
}

/// `possible` is sorted.
fn panel(digits_read: &[String], possible: &[CarryId], carries: &[Element]) -> Panel {
    let title = match digits_read.last() {
        Some(digit) => format!("Digit {}: {digit}", digits_read.len()),
        None => "No digit read".into(),
    };
    let (subtitle, emphasis) = match *possible {
        [carry] => {
            let carry = element_caption(&carries[carry]);
            (format!("carry {carry}"), Emphasis::Highlighted)
        }
        _ => {
            let count = possible.len();
            (format!("{count} carries possible"), Emphasis::Normal)
        }
    };
    let is_ruled_out = |carry: &CarryId| possible.binary_search(carry).is_err();
    let ruled_out = CarryId::all(carries.len()).filter(is_ruled_out);
    let mut discs: Vec<_> = ruled_out.map(|carry| (carry, Emphasis::Faded)).collect();
    discs.extend(possible.iter().map(|&carry| (carry, emphasis)));
    Panel {
        title,
        subtitle,
        discs,
    }
}
