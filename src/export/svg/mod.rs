//! Pictures of one system: its digits by residue class, the growth of Q, and the narrowing of the carries.

mod carries;
mod digits;
pub mod plot;

pub use digits::{CLASS_COLOURS, classes};

use self::plot::{Drawing, FAINT_INK, pretty};
use super::escape::shortened;
use super::{ExportError, Subject};
use crate::search::{Norm, Phase1};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Picture {
    /// The digits by residue class
    Digits,
    /// The carries that each round of Phase 1 adds
    Growth,
    /// The carries still possible as a window of input digits grows
    Narrowing,
}

#[derive(Default)]
pub struct Choices {
    /// By default, every picture that the certificate allows.
    pub picture: Option<Picture>,
    pub phase1: Option<Phase1>,
    pub norm: Option<Norm>,
    /// Indices of input digits, most significant first. By default, a window that needs the whole memory.
    pub along: Option<Vec<u32>>,
}

/// The sheet, and why each picture that is missing from it was left out.
pub fn sheet(
    subject: &Subject,
    choices: &Choices,
) -> Result<(String, Vec<ExportError>), ExportError> {
    let ring = &subject.conversion().ring;
    let (base, alphabet, block) = subject.certificate.unblocked();
    let mut caption = format!("β = {}, {} digits", pretty(base), alphabet.len());
    if block > 1 {
        caption += &format!(" in blocks of {block}");
    }
    if ring.degree() > 1 {
        caption += &format!(
            ", ω ≈ {} a root of {}",
            pretty(&ring.root_spelling()),
            pretty(ring.polynomial())
        );
    }
    let title = shortened(
        subject
            .certificate
            .labels
            .name
            .as_deref()
            .unwrap_or("Numeration system"),
        70,
    );
    let mut sheet = Drawing::new(0.0, 62.0);
    sheet.heading((20.0, 30.0), 18.0, &title);
    sheet.text(
        (20.0, 50.0),
        12.0,
        "start",
        FAINT_INK,
        &shortened(&caption, 130),
    );
    let draw = |picture| match picture {
        Picture::Digits => Ok(digits::draw(subject)),
        Picture::Growth => carries::growth(subject, choices),
        Picture::Narrowing => carries::narrowing(subject, choices),
    };
    sheet.append_below(draw(choices.picture.unwrap_or(Picture::Digits))?);
    let mut omissions = Vec::new();
    if choices.picture.is_none() && subject.machine("").is_ok() {
        for picture in [Picture::Growth, Picture::Narrowing] {
            draw(picture).map_or_else(
                |why| omissions.push(why),
                |drawing| sheet.append_below(drawing),
            );
        }
    }
    Ok((sheet.finish(&title), omissions))
}
