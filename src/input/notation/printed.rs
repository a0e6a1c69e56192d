//! Lists as NumPy and pandas print them, brought to lists with commas.
//!
//! Bytes are only replaced, so that an error still points at its spot in the text as it was typed.

use std::borrow::Cow;
use std::ops::Range;

pub fn with_commas(text: &str) -> Cow<'_, str> {
    let may_be_printed = text.contains(['[', '\n']) || text.starts_with("RangeIndex");
    if !text.is_ascii() || !may_be_printed {
        return text.into();
    }
    let mut list = List(text.into());
    if text.starts_with("RangeIndex") {
        for keyword in ["start=", "stop=", "step="] {
            list.blank_first(keyword);
        }
    } else if !list.drop_index_of_series() {
        list.drop_type();
        list.separate_numbers();
    }
    list.0.into()
}

struct List(String);

impl List {
    fn fill(&mut self, range: Range<usize>, filler: &str) {
        self.0
            .replace_range(range.clone(), &filler.repeat(range.len()));
    }

    fn blank_first(&mut self, part: &str) {
        if let Some(start) = self.0.find(part) {
            self.fill(start..start + part.len(), " ");
        }
    }

    /// From `array([0, 1], dtype=int8)`.
    fn drop_type(&mut self) {
        if let Some((list, last)) = self.0.rsplit_once(',')
            && let Some(name) = last.trim().strip_prefix("dtype=")
            && let Some(name) = name.strip_suffix(')')
            && let name = name
                .strip_prefix('\'')
                .and_then(|it| it.strip_suffix('\''))
                .unwrap_or(name)
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
        {
            self.fill(list.len()..self.0.trim_end().len() - 1, " ");
        }
    }

    /// A series has a line for each value, after its index, and then a line with its type. Says
    /// whether this was one.
    fn drop_index_of_series(&mut self) -> bool {
        let Some((rows, last)) = self.0.trim_end().rsplit_once('\n') else {
            return false;
        };
        let has_two_words = |row: &str| row.split_whitespace().count() == 2;
        if !last.contains("dtype: ") || !rows.lines().all(has_two_words) {
            return false;
        }
        let (words, end) = (word_ranges(rows), rows.len());
        self.fill(end..self.0.len(), " ");
        for [index, value] in words.as_chunks().0 {
            self.fill(index.clone(), " ");
            self.fill(value.end..value.end + 1, ",");
        }
        true
    }

    /// In `[-1  0  1]`. NumPy may also put a space before an imaginary part.
    fn separate_numbers(&mut self) {
        let Some(inside) = self
            .0
            .trim_end()
            .strip_prefix('[')
            .and_then(|it| it.strip_suffix(']'))
        else {
            return;
        };
        if !inside.split_whitespace().all(is_number) {
            return;
        }
        let is_complex = inside.contains('j');
        let is_whole = |word: &&Range<usize>| {
            !is_complex || inside[..word.end].ends_with('j') || inside[..word.end].ends_with("...")
        };
        let words = word_ranges(inside);
        let not_last = &words[..words.len().saturating_sub(1)];
        let ends = Vec::from_iter(not_last.iter().filter(is_whole).map(|word| word.end + 1));
        for end in ends {
            self.fill(end..end + 1, ",");
        }
    }
}

fn is_number(word: &str) -> bool {
    let figures = word.trim_start_matches(['+', '-']);
    let is_in_number = |c: char| c.is_ascii_digit() || ".+-ej".contains(c);
    let is_spelled_so =
        figures.starts_with(|c: char| c.is_ascii_digit()) && word.chars().all(is_in_number);
    word == "..." || (is_spelled_so && !word.contains("..") && !word.ends_with(['+', '-']))
}

fn word_ranges(text: &str) -> Vec<Range<usize>> {
    let start_of = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let words = text.split_whitespace();
    words
        .map(|word| start_of(word)..start_of(word) + word.len())
        .collect()
}
