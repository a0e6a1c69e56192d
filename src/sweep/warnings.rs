//! The warnings of a plan that are worth telling.

/// A long list tends to repeat a few.
const MAX_WARNINGS: usize = 20;

#[derive(Default)]
pub struct DistinctWarnings(pub Vec<String>);

impl DistinctWarnings {
    /// Says whether it is new, and one of the first.
    pub fn admit(&mut self, warning: &str) -> bool {
        let is_admitted = self.0.len() < MAX_WARNINGS && !self.0.iter().any(|told| told == warning);
        if is_admitted {
            self.0.push(warning.into());
        }
        is_admitted
    }
}
