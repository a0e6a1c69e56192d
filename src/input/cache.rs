//! What was read from the keys `ring`, `root` and `base`, kept by their text. Lists and sweeps name
//! the same ring and base again and again, and checking them costs more than all the digits.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::error::InputError;

/// These two bound the texts that one cache holds to some megabytes.
const MAX_ENTRIES: usize = 4096;
const MAX_TEXT_BYTES: usize = 1024;

/// Keyed by the texts of `N` keys.
pub struct TextCache<const N: usize, T>(RefCell<FxHashMap<[Option<String>; N], T>>);

impl<const N: usize, T: Clone> TextCache<N, T> {
    pub fn new() -> Self {
        Self(RefCell::default())
    }

    /// Errors are not kept.
    pub fn get_or_read(
        &self,
        texts: [Option<String>; N],
        read: impl FnOnce() -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        if let Some(known) = self.0.borrow().get(&texts) {
            return Ok(known.clone());
        }
        let value = read()?;
        let mut entries = self.0.borrow_mut();
        if entries.len() == MAX_ENTRIES {
            entries.clear();
        }
        let is_short = |text: &String| text.len() <= MAX_TEXT_BYTES;
        if texts.iter().flatten().all(is_short) {
            entries.insert(texts, value.clone());
        }
        Ok(value)
    }
}
