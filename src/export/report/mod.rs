//! One self-contained HTML page for a store. The results are JSON in the page, and its script shows a few at a
//! time, so that it stays quick however many there are.

mod map;

use std::io::{self, Write};

pub use map::map_of_bases;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use self::map::{BANDS, band};
use super::escape::markup;
use super::recorded::{command_words, system_of};
use super::svg::plot::{Frame, Plane, pretty};
use super::svg::{CLASS_COLOURS, classes};
use crate::algebra::Modulus;
use crate::sweep::Record;
use crate::system::System;

const PAGE: &str = include_str!("page.html");
/// The side of a card's picture, in the units of its coordinates.
const PICTURE_SIDE: f64 = 1000.0;

/// The best result of one base.
pub struct BestSystem {
    system: System,
    /// Its alphabet's size less the bound, if it adds.
    distance: Option<i64>,
}

impl BestSystem {
    pub fn new(record: &Record) -> Option<Self> {
        let system = system_of(record)?;
        let distance = BigInt::from(system.alphabet().len()) - system.base().lower_bound();
        let adds = record.adds();
        Some(Self {
            distance: adds.then(|| distance.to_i64().unwrap_or(i64::MIN + 1)),
            system,
        })
    }

    /// The digits by residue class: the origin, the radius of a disc, then x, y and class for each digit.
    fn picture(&self) -> Vec<i64> {
        let (ring, digits) = (self.system.ring(), self.system.alphabet());
        let plane = Plane::new(ring);
        let points: Vec<_> = digits.iter().map(|digit| plane.point(digit)).collect();
        let frame = Frame::around(&points, (0.0, 0.0), PICTURE_SIDE);
        let numbers = classes(
            ring,
            Modulus::new(ring, self.system.base().element()).as_ref(),
            digits,
        )
        .0;
        let disc = |(point, last): (_, f64)| {
            let (x, y) = frame.at(point);
            [x, y, last].map(|number| number.round() as i64)
        };
        let discs = points
            .iter()
            .zip(numbers)
            .map(|(&point, class)| (point, class as f64));
        std::iter::once(((0.0, 0.0), frame.radius))
            .chain(discs)
            .flat_map(disc)
            .collect()
    }
}

/// Call `begin`, then `row` for each result, then `end`.
pub struct Report {
    /// Rows hold indices of texts, since most texts recur.
    texts: FxHashMap<String, usize>,
    rows: usize,
    bases: Vec<BestSystem>,
    best_rows: Vec<usize>,
}

/// JSON that cannot end the script element around it.
fn write_json(value: &Value, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(value.to_string().replace('<', "\\u003c").as_bytes())
}

/// The page before the rows, between them and the map, and after the map.
fn page_parts() -> [&'static str; 3] {
    let (before, rest) = PAGE.split_once("@DATA@").unwrap_or_default();
    let (between, after) = rest.split_once("@MAP@").unwrap_or_default();
    [before, between, after]
}

impl Report {
    pub fn begin(title: &str, out: &mut dyn Write) -> io::Result<Self> {
        let head = page_parts()[0]
            .replace("@STYLE@", include_str!("page.css"))
            .replace("@TITLE@", &markup(title));
        write!(out, "{head}{{\"rows\":[")?;
        Ok(Self {
            texts: FxHashMap::default(),
            rows: 0,
            bases: Vec::new(),
            best_rows: Vec::new(),
        })
    }

    fn text(&mut self, text: &str) -> usize {
        let fresh = self.texts.len();
        self.texts
            .get(text)
            .copied()
            .unwrap_or_else(|| *self.texts.entry(text.into()).or_insert(fresh))
    }

    /// The order of the cells is that of `FIELDS` in page.js.
    pub fn row(&mut self, record: &Record, is_best: bool, out: &mut dyn Write) -> io::Result<()> {
        let note = record.note_text();
        let bound = record.lower_bound.as_ref().map(|bound| bound.to_string());
        let Record {
            base,
            ring,
            root,
            base_polynomial,
            alphabet,
            method,
            reason,
            ..
        } = record;
        let (name, outcome) = (Some(record.name.clone()), Some(record.outcome.to_string()));
        let texts = [
            &name,
            base,
            ring,
            root,
            base_polynomial,
            alphabet,
            &outcome,
            method,
            reason,
            &note,
            &bound,
        ];
        let mut cells = Vec::from(
            texts.map(|text| Value::from(self.text(text.as_deref().unwrap_or_default()))),
        );
        let Record {
            alphabet_size,
            block,
            anticipation,
            carries,
            memory,
            states,
            passes,
            ..
        } = *record;
        cells.extend(
            [
                alphabet_size,
                Some(block),
                Some(anticipation),
                carries,
                memory,
                states,
                passes,
            ]
            .map(Value::from),
        );
        cells.push(record.seconds.into());
        cells.push(
            command_words(record)
                .iter()
                .map(|word| self.text(word))
                .collect(),
        );
        out.write_all(if self.rows == 0 { b"\n" } else { b",\n" })?;
        if let Some(best) = is_best.then(|| BestSystem::new(record)).flatten() {
            self.bases.push(best);
            self.best_rows.push(self.rows);
        }
        self.rows += 1;
        write_json(&cells.into(), out)
    }

    pub fn end(self, out: &mut dyn Write) -> io::Result<()> {
        let mut texts = vec![String::new(); self.texts.len()];
        self.texts
            .into_iter()
            .for_each(|(text, index)| texts[index] = text);
        write!(out, "],\n\"texts\":")?;
        write_json(&texts.into(), out)?;
        write!(out, ",\n\"bases\":[")?;
        for (index, (best, row)) in self.bases.iter().zip(self.best_rows).enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            let heading = pretty(best.system.base().minimal_polynomial());
            write_json(
                &json!([
                    row,
                    heading,
                    band(best.distance),
                    best.distance,
                    best.picture()
                ]),
                out,
            )?;
        }
        let bands = BANDS.map(|(_, label, colour, ink)| [label, colour, ink]);
        write!(
            out,
            "],\n\"bands\":{},\"colours\":{}}}",
            json!(bands),
            json!(CLASS_COLOURS)
        )?;
        let ([_, between, after], map) = (page_parts(), map_of_bases(&self.bases));
        let after = after
            .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
            .replace("@SCRIPT@", include_str!("page.js"));
        write!(out, "{between}{map}{after}")
    }
}
