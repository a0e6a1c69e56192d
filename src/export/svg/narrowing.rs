//! How a growing window of input digits narrows the possible carries to one.

use super::caption::element_caption;
use super::drawing::Drawing;
use super::series::{Emphasis, Panel, Series};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::export::converter::VerifiedMachine;
use crate::export::error::ExportError;
use crate::export::escape::shortened;
use crate::export::unrolled::UnrolledMachine;
use crate::export::weight_function::WeightFunction;
use crate::input::InputError;
use crate::system::{CarryId, Conversion, DigitId};

/// With more characters of the input, the legend would not fit its line.
const MAX_INPUT_LENGTH: usize = 70;

/// `along` is most significant digit first, and is padded with zeros.
pub fn draw_narrowing(
    verified: VerifiedMachine,
    along: Option<&[Element]>,
    meter: &mut Meter,
) -> Result<Drawing, ExportError> {
    let VerifiedMachine { machine, converter } = verified;
    let conversion = converter.conversion;
    let unrolled = UnrolledMachine::new(machine, converter.memory, meter)?;
    let mut window = match along {
        Some(digits) => as_window(digits, conversion)?,
        None => unrolled.slowest_window(),
    };
    window.resize(converter.memory, conversion.zero_digit());
    let sets = WeightFunction::new(&unrolled).narrowing(&window);

    // The first set belongs to the empty window.
    window.truncate(sets.len() - 1);
    let caption = |&digit: &DigitId| element_caption(&conversion.input[digit]);
    let digits: Vec<_> = window.iter().map(caption).collect();
    let input = shortened(&digits.join(", "), MAX_INPUT_LENGTH);
    let digit = match converter.delay {
        0 => "the first digit".into(),
        delay => format!("digit {}", delay + 1),
    };
    let legend = format!("The carry out of {digit} of the input ({input}), read to the right.");
    let carries = &machine.carries;
    let series = Series {
        heading: &converter.titled("Narrowing of the carry sets"),
        legend: &legend,
        ring: &conversion.ring,
        carries,
    };
    series.draw((0..sets.len()).map(|length| panel(&digits[..length], &sets[length], carries)))
}

/// One of several converters need not take every input digit of the adder.
fn as_window(digits: &[Element], conversion: &Conversion) -> Result<Vec<DigitId>, ExportError> {
    let id = |digit| match conversion.input.iter().position(|other| other == digit) {
        Some(place) => Ok(DigitId::new(place)),
        None => Err(ExportError::BadOption {
            option: "along",
            cause: InputError::new(format!("{digit} is not an input digit of every converter")),
        }),
    };
    digits.iter().map(id).collect()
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
