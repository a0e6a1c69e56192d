//! The HTML page. The results are JSON in the page, and its script shows a few at a time, so that
//! it stays quick however many there are.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::bands::BANDS;
use super::best_system::BestSystem;
use super::map::map_of_bases;
use crate::export::escape::markup;
use crate::export::recorded::command_words;
use crate::export::svg::CLASS_COLOURS;
use crate::export::template::{fill, split_at};
use crate::sweep::Record;
use crate::system::BaseKind;

/// Streams a page. Call `begin`, then `write_row` for each result, then `finish`.
pub struct PageWriter<'a> {
    out: &'a mut dyn Write,
    /// What follows the data in the template.
    template_end: &'static str,
    texts: TextNumbers,
    /// By the base's polynomial.
    base_kinds: FxHashMap<Option<String>, Option<BaseKind>>,
    row_count: usize,
    bases: Vec<BestSystem>,
    /// For each of `bases`, the row of its result.
    best_rows: Vec<usize>,
}

impl<'a> PageWriter<'a> {
    pub fn begin(title: &str, out: &'a mut dyn Write) -> io::Result<Self> {
        let (template_start, template_end) = split_at(include_str!("page.html"), "@DATA@");
        let style = include_str!("page.css");
        let title = markup(title);
        let head = fill(template_start, &[("@STYLE@", &style), ("@TITLE@", &title)]);
        write!(out, "{head}{{\"rows\":[")?;
        Ok(Self {
            out,
            template_end,
            texts: TextNumbers::default(),
            base_kinds: FxHashMap::default(),
            row_count: 0,
            bases: Vec::new(),
            best_rows: Vec::new(),
        })
    }

    /// `is_best` says that the result is the best of its base.
    pub fn write_row(&mut self, record: &Record, is_best: bool) -> io::Result<()> {
        let row = self.row_count;
        self.row_count += 1;
        if is_best && let Some(best) = BestSystem::new(record) {
            self.bases.push(best);
            self.best_rows.push(row);
        }
        let base_kind = self.base_kinds.entry(record.base_polynomial.clone());
        let base_kind = *base_kind.or_insert_with(|| record.base_kind());
        let cells = row_cells(record, base_kind, &mut self.texts);
        write_array_item(row, &cells, self.out)
    }

    pub fn finish(self) -> io::Result<()> {
        let out = self.out;
        write!(out, "],\n\"texts\":")?;
        write_json(&self.texts.into_list().into(), out)?;

        write!(out, ",\n\"bases\":[")?;
        for (index, best) in self.bases.iter().enumerate() {
            let card = json!([
                self.best_rows[index],
                best.heading(),
                best.band(),
                best.distance(),
                best.picture()
            ]);
            write_array_item(index, &card, out)?;
        }
        let bands = json!(BANDS.map(|band| [band.label, band.colour, band.ink]));
        let colours = json!(CLASS_COLOURS);
        write!(out, "],\n\"bands\":{bands},\"colours\":{colours}}}")?;

        let (before_map, after_map) = split_at(self.template_end, "@MAP@");
        let version = env!("CARGO_PKG_VERSION");
        let script = concat!(include_str!("page.js"), include_str!("map.js"));
        let foot = fill(after_map, &[("@VERSION@", &version), ("@SCRIPT@", &script)]);
        write!(out, "{before_map}{}{foot}", map_of_bases(&self.bases))
    }
}

/// The order of the cells is that of `FIELDS` in page.js, which takes an empty text for none.
fn row_cells(record: &Record, base_kind: Option<BaseKind>, texts: &mut TextNumbers) -> Value {
    let outcome = record.outcome_in_words();
    let anticipation = record.anticipation.to_string();
    let note = record.note_text();
    let readable = record.clone().with_readable_keys();
    let [base, alphabet] = readable.base_and_alphabet();
    let text_cells = [
        Some(record.name.as_str()),
        base,
        record.ring.as_deref(),
        record.root.as_deref(),
        record.base_polynomial.as_deref(),
        alphabet,
        Some(outcome.as_str()),
        record.method.as_deref(),
        record.reason.as_deref(),
        note.as_deref(),
        record.lower_bound.as_ref().map(|bound| bound.get()),
        Some(anticipation.as_str()),
    ];
    let number_cells = [
        record.alphabet_size,
        Some(record.block),
        record.anticipation_used,
        record.locality,
        record.carries,
        record.memory,
        record.states,
        record.passes,
    ];
    let mut cells: Vec<Value> = Vec::new();
    for text in text_cells {
        cells.push(texts.number(text.unwrap_or("")).into());
    }
    cells.extend(number_cells.map(Value::from));
    cells.push(record.seconds.into());
    let mut command = Vec::new();
    for word in command_words(record, base_kind) {
        command.push(texts.number(&word));
    }
    cells.push(command.into());
    cells.into()
}

/// Rows hold the numbers of texts, since most texts recur.
#[derive(Default)]
struct TextNumbers(FxHashMap<String, usize>);

impl TextNumbers {
    fn number(&mut self, text: &str) -> usize {
        if let Some(&number) = self.0.get(text) {
            return number;
        }
        let number = self.0.len();
        self.0.insert(text.into(), number);
        number
    }

    fn into_list(self) -> Vec<String> {
        let mut list = vec![String::new(); self.0.len()];
        for (text, number) in self.0 {
            list[number] = text;
        }
        list
    }
}

/// Each item gets its own line.
fn write_array_item(index: usize, item: &Value, out: &mut dyn Write) -> io::Result<()> {
    let separator = if index == 0 { "\n" } else { ",\n" };
    out.write_all(separator.as_bytes())?;
    write_json(item, out)
}

/// JSON that cannot end the script element around it.
fn write_json(value: &Value, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(value.to_string().replace('<', "\\u003c").as_bytes())
}
