//! The sheet: a title, and the chosen pictures below each other.

use std::io::Write;
use std::time::Instant;

use super::caption::{element_caption, polynomial_caption, with_minus_signs};
use super::digits::draw_digits;
use super::drawing::{Drawing, FAINT_INK, TextStyle};
use super::growth::{draw_growth, has_growth};
use super::narrowing::draw_narrowing;
use crate::algebra::Element;
use crate::budget::Budget;
use crate::export::choices::Picture;
use crate::export::converter::{VerifiedConverter, VerifiedMachine};
use crate::export::error::ExportError;
use crate::export::escape::shortened;
use crate::export::options::ExportOptions;
use crate::export::subject::Subject;
use crate::input::parse_numeral;
use crate::system::Conversion;

/// So many characters fit the width of the sheet, in the font of each.
const MAX_TITLE_LENGTH: usize = 70;
const MAX_CAPTION_LENGTH: usize = 130;

/// One picture of the sheet.
enum Part<'a> {
    Digits,
    Growth(VerifiedMachine<'a>),
    Narrowing(VerifiedMachine<'a>),
}

/// Gives a warning for each picture that cannot be drawn, unless the options ask for just that one.
pub fn write_sheet(
    subject: &Subject,
    options: &ExportOptions,
    budget: &Budget,
    out: &mut dyn Write,
) -> Result<Vec<String>, ExportError> {
    let start = Instant::now();
    let meter = &mut budget.start();
    let along = match &options.along {
        Some(text) => Some(read_window(text, subject.conversion())?),
        None => None,
    };
    let parts = match options.picture {
        Some(picture) => parts_of_picture(subject, picture)?,
        None => possible_parts(subject),
    };

    let name = subject.certificate.labels.name.as_deref();
    let title = shortened(name.unwrap_or("Numeration system"), MAX_TITLE_LENGTH);
    let mut sheet = draw_title(subject, &title);
    let mut warnings = Vec::new();
    for part in parts {
        let drawn = match part {
            Part::Digits => Ok(draw_digits(subject)),
            Part::Growth(machine) => {
                draw_growth(subject, machine, options, &budget.left_since(start))
            }
            Part::Narrowing(machine) => draw_narrowing(machine, along.as_deref(), meter),
        };
        // The end of the caller's time stops the whole export, and not just this picture.
        meter.check()?;
        match drawn {
            Ok(drawing) => sheet.append_below(drawing),
            Err(error) if options.picture.is_some() => return Err(error),
            Err(error) => warnings.push(format!("a picture is left out: {error}")),
        }
    }
    out.write_all(sheet.finish(&title).as_bytes())?;
    Ok(warnings)
}

fn parts_of_picture<'a>(
    subject: &'a Subject,
    picture: Picture,
) -> Result<Vec<Part<'a>>, ExportError> {
    let (product, part): (_, fn(_) -> _) = match picture {
        Picture::Digits => return Ok(vec![Part::Digits]),
        Picture::Growth => ("the picture of the growth of Q", Part::Growth),
        Picture::Narrowing => ("the picture of the narrowing of carries", Part::Narrowing),
    };
    Ok(subject.machines(product)?.into_iter().map(part).collect())
}

fn possible_parts<'a>(subject: &'a Subject) -> Vec<Part<'a>> {
    let mut parts = vec![Part::Digits];
    let converters = subject.converters().into_iter();
    for machine in converters.filter_map(VerifiedConverter::as_machine) {
        if has_growth(subject, &machine.converter) {
            parts.push(Part::Growth(machine));
        }
        parts.push(Part::Narrowing(machine));
    }
    parts
}

/// Input digits, most significant first.
fn read_window(text: &str, conversion: &Conversion) -> Result<Vec<Element>, ExportError> {
    let Conversion { ring, input, .. } = conversion;
    match parse_numeral(text, ring, input, "the input digits") {
        Ok(numeral) => Ok(numeral
            .digits
            .iter()
            .rev()
            .map(|&w| input[w].clone())
            .collect()),
        Err(cause) => Err(ExportError::BadOption {
            option: "along",
            cause,
        }),
    }
}

/// The title, over a line that gives the system.
fn draw_title(subject: &Subject, title: &str) -> Drawing {
    let ring = &subject.conversion().ring;
    let (base, alphabet, block) = subject.certificate.unblocked();
    let mut caption = format!("β = {}, {} digits", element_caption(base), alphabet.len());
    if block > 1 {
        caption += &format!(" in blocks of {block}");
    }
    if ring.degree() > 1 {
        let root = with_minus_signs(&ring.root_spelling());
        let polynomial = polynomial_caption(ring.polynomial());
        caption += &format!(", ω ≈ {root} a root of {polynomial}");
    }
    let caption = shortened(&caption, MAX_CAPTION_LENGTH);

    let mut drawing = Drawing::new(0.0, 62.0);
    drawing.heading((20.0, 30.0), 18.0, title);
    drawing.text((20.0, 50.0), TextStyle::left(12.0, FAINT_INK), &caption);
    drawing
}
