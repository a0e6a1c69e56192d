//! Reading a list of rows into one vector. A machine can have millions of rows, and allocating each
//! would cost more than parsing it.

use std::fmt;

use serde::de::{DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

pub struct Rows<T> {
    /// The rows, one after another.
    pub entries: Vec<T>,
    pub lengths: Vec<usize>,
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Rows<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self {
            entries: Vec::new(),
            lengths: Vec::new(),
        })
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Rows<T> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut rows: A) -> Result<Self, A::Error> {
        while let Some(length) = rows.next_element_seed(AppendRow(&mut self.entries))? {
            self.lengths.push(length);
        }
        Ok(self)
    }
}

/// Reads one row onto the end of a vector, and gives the row's length.
struct AppendRow<'a, T>(&'a mut Vec<T>);

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for AppendRow<'_, T> {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for AppendRow<'_, T> {
    type Value = usize;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut row: A) -> Result<usize, A::Error> {
        let start = self.0.len();
        while let Some(entry) = row.next_element()? {
            self.0.push(entry);
        }
        Ok(self.0.len() - start)
    }
}
