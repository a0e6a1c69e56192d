//! The sheet: a title, and the chosen pictures below each other.

use std::io::Write;
use std::time::Instant;

use super::caption::{element_caption, polynomial_caption, with_minus_signs};
use super::digits::draw_digits;
use super::drawing::{Drawing, FAINT_INK, TextStyle};
use super::growth::draw_growth;
use super::narrowing::draw_narrowing;
use crate::budget::Budget;
use crate::certificate::Algorithm;
use crate::export::choices::Picture;
use crate::export::error::ExportError;
use crate::export::escape::shortened;
use crate::export::options::ExportOptions;
use crate::export::subject::Subject;
use crate::input::parse_numeral;
use crate::system::{Conversion, DigitId};

/// So many characters fit the width of the sheet, in the font of each.
const MAX_TITLE_LENGTH: usize = 70;
const MAX_CAPTION_LENGTH: usize = 130;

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
    let pictures = match &options.picture {
        Some(picture) => std::slice::from_ref(picture),
        None => possible_pictures(subject),
    };

    let name = subject.certificate.labels.name.as_deref();
    let title = shortened(name.unwrap_or("Numeration system"), MAX_TITLE_LENGTH);
    let mut sheet = draw_title(subject, &title);
    let mut warnings = Vec::new();
    for picture in pictures {
        let drawn = match picture {
            Picture::Digits => Ok(draw_digits(subject)),
            Picture::Growth => draw_growth(subject, options, &budget.left_since(start)),
            Picture::Narrowing => draw_narrowing(subject, along.as_deref(), meter),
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

fn possible_pictures(subject: &Subject) -> &'static [Picture] {
    match subject.algorithm().map(|(algorithm, _)| algorithm) {
        Some(Algorithm::Machine(_)) => Picture::ALL,
        Some(Algorithm::Formula(_)) | None => &[Picture::Digits],
    }
}

/// Input digits, most significant first.
fn read_window(text: &str, conversion: &Conversion) -> Result<Vec<DigitId>, ExportError> {
    let Conversion { ring, input, .. } = conversion;
    match parse_numeral(text, ring, input, "the input digits") {
        Ok(numeral) => Ok(numeral.digits.into_iter().rev().collect()),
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
