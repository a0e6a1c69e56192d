//! Two series of small panels: how Phase 1 grows the carries, and how a growing window narrows them to one.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::Choices;
use super::plot::{Drawing, FAINT_INK, Frame, INK, Plane, pretty};
use crate::algebra::Element;
use crate::budget::Budget;
use crate::export::escape::shortened;
use crate::export::windows::{Windows, slowest_window, stages};
use crate::export::{ExportError, Subject};
use crate::search::{Norm, Phase1, carry_growth};

const SIDE: f64 = 180.0;
const COLUMNS: usize = 4;
/// The most discs in one series. More would make a file that viewers cannot open.
const MAX_DISCS: usize = 200_000;
const GROWTH_TIME: Duration = Duration::from_secs(30);

const PALE: &str = "#d5dae0";
const BLUE: &str = "#1f6fb2";
const ORANGE: &str = "#e8710a";

/// One panel: two lines of caption, and the carries to draw in order, as indices with colours.
struct Panel {
    caption: [String; 2],
    discs: Vec<(usize, &'static str)>,
}

fn series(
    subject: &Subject,
    [heading, legend]: [&str; 2],
    carries: &[Element],
    panels: impl ExactSizeIterator<Item = Panel>,
) -> Result<Drawing, ExportError> {
    if panels.len() * carries.len() > MAX_DISCS {
        return Err(ExportError::Unsuitable(format!(
            "the picture \"{heading}\" has {} panels of {} carries, and the limit is {MAX_DISCS} discs",
            panels.len(),
            carries.len()
        )));
    }
    let plane = Plane::new(&subject.conversion().ring);
    let points: Vec<_> = carries.iter().map(|carry| plane.point(carry)).collect();
    let frame = Frame::around(&points, (0.0, 0.0), SIDE);
    let mut drawing = Drawing::new(840.0, 0.0);
    drawing.heading((20.0, 24.0), 14.0, heading);
    drawing.text((20.0, 42.0), 12.0, "start", FAINT_INK, legend);
    for (index, Panel { caption, discs }) in panels.enumerate() {
        let mut panel = Drawing::new(SIDE, SIDE + 50.0);
        frame.draw_axes(&mut panel, None);
        for (carry, colour) in discs {
            let tip = if colour == PALE {
                String::new()
            } else {
                pretty(&carries[carry])
            };
            panel.dot(frame.at(points[carry]), frame.radius, colour, &tip, "");
        }
        panel.text(
            (SIDE / 2.0, SIDE + 16.0),
            12.0,
            "middle",
            INK,
            &shortened(&caption[0], 32),
        );
        panel.text(
            (SIDE / 2.0, SIDE + 32.0),
            12.0,
            "middle",
            FAINT_INK,
            &shortened(&caption[1], 32),
        );
        let (row, column) = ((index / COLUMNS) as f64, (index % COLUMNS) as f64);
        drawing.place(
            (20.0 + column * (SIDE + 26.0), 54.0 + row * (SIDE + 50.0)),
            panel,
        );
    }
    Ok(drawing)
}

pub fn growth(subject: &Subject, choices: &Choices) -> Result<Drawing, ExportError> {
    let (machine, conversion) = (
        subject.machine("the picture of the growth of Q")?,
        subject.conversion(),
    );
    let recorded = subject
        .certificate
        .labels
        .method
        .as_ref()
        .and_then(|method| method.split('+').next()?.parse().ok());
    let method = choices.phase1.or(recorded).unwrap_or(Phase1::D);
    let grow = |norm| match carry_growth(conversion, method, norm, &Budget::with_time(GROWTH_TIME))
    {
        Ok(rounds) => Ok((norm, [vec![vec![conversion.ring.zero()]], rounds].concat())),
        Err(stop) => Err(ExportError::Unsuitable(format!(
            "the growth of Q cannot be drawn: {stop}"
        ))),
    };
    let holds_carries = |rounds: &[Vec<Element>]| {
        let grown = FxHashSet::from_iter(rounds.iter().flatten());
        machine.carries.iter().all(|carry| grown.contains(carry))
    };
    let (mut norm, mut rounds) = grow(choices.norm.unwrap_or(Norm::Beta))?;
    // A certificate does not record its norm, but its carries can rule out the default.
    if choices.norm.is_none() && recorded.is_some() && !holds_carries(&rounds) {
        (norm, rounds) = grow(Norm::Sage)
            .ok()
            .filter(|other| holds_carries(&other.1))
            .unwrap_or((norm, rounds));
    }
    let carries = rounds.concat();
    let panel = |round: usize| {
        let old = rounds[..round].iter().map(Vec::len).sum::<usize>();
        let size = old + rounds[round].len();
        let name = if round == 0 {
            "Start".into()
        } else {
            format!("Round {round}")
        };
        let discs = (0..size)
            .map(|carry| (carry, if carry < old { BLUE } else { ORANGE }))
            .collect();
        Panel {
            caption: [name, format!("#Q = {size}")],
            discs,
        }
    };
    let mut legend = format!("Method {method}, norm {norm}. Orange carries are new in the round.");
    if !holds_carries(&rounds) {
        legend += " This adder was found another way, and uses other carries.";
    }
    series(
        subject,
        ["Growth of Q in Phase 1", &legend],
        &carries,
        (0..rounds.len()).map(panel),
    )
}

pub fn narrowing(subject: &Subject, choices: &Choices) -> Result<Drawing, ExportError> {
    let (machine, conversion) = (
        subject.machine("the picture of the narrowing of carries")?,
        subject.conversion(),
    );
    let stages = stages(machine, subject.memory())?;
    let mut window = choices
        .along
        .clone()
        .unwrap_or_else(|| slowest_window(&stages));
    window.resize(subject.memory(), conversion.zero_digit().index() as u32);
    let sets = Windows::new(machine, &stages).narrowing(&window);
    let digits: Vec<_> = window[..sets.len() - 1]
        .iter()
        .map(|&w| pretty(&conversion.input[w as usize]))
        .collect();
    let panel = |(length, set): (usize, &Vec<u32>)| {
        let read = if length == 0 {
            "No digit read".into()
        } else {
            format!("Digit {length}: {}", digits[length - 1])
        };
        let (left, colour) = match set[..] {
            [carry] => (
                format!("carry {}", pretty(&machine.carries[carry as usize])),
                ORANGE,
            ),
            _ => (format!("{} carries possible", set.len()), BLUE),
        };
        let ruled_out =
            (0..machine.carries.len()).filter(|&carry| set.binary_search(&(carry as u32)).is_err());
        let discs = ruled_out
            .map(|carry| (carry, PALE))
            .chain(set.iter().map(|&carry| (carry as usize, colour)));
        Panel {
            caption: [read, left],
            discs: discs.collect(),
        }
    };
    let legend = format!(
        "The carry out of the first digit of the input ({}), read to the right.",
        shortened(&digits.join(", "), 70)
    );
    series(
        subject,
        ["Narrowing of the carry sets", &legend],
        &machine.carries,
        sets.iter().enumerate().map(panel),
    )
}
