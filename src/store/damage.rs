//! What is wrong with a store, and the warning that says so.

use super::folder::StoreFolder;
use super::mark::{BySweep, Mark};
use super::progress::SweepProgress;

/// A warning names at most this many sweeps.
const MAX_NAMED_SWEEPS: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// Stretches of the journal, and certificates, that cannot be read. A writer mends the files.
    pub places: u64,
    /// What is gone until its sweep runs again. 0 says that the number is not known.
    pub lost: BySweep,
    pub warning: Option<String>,
}

impl Damage {
    pub(super) fn new(places: u64, lost: BySweep, folder: &StoreFolder) -> Self {
        let warning = if !lost.is_empty() {
            Some(describe_loss(&lost, folder))
        } else if places > 0 {
            let advice = "the next sweep or `paradd store rebuild` mends it";
            Some(format!(
                "the store is damaged, but no result is lost; {advice}"
            ))
        } else {
            None
        };
        Self {
            places,
            lost,
            warning,
        }
    }

    /// The losses of a store whose files are sound.
    pub(super) fn remembered(folder: &StoreFolder) -> Self {
        Self::new(0, Mark::read(folder).unwrap_or_default().lost, folder)
    }

    /// What a writer says once it has mended the files.
    pub fn on_opening(&self) -> Option<String> {
        match &self.warning {
            Some(warning) if !self.lost.is_empty() => Some(format!("warning: {warning}")),
            Some(_) => {
                Some("warning: the store was damaged, and is mended; no result is lost".into())
            }
            None => None,
        }
    }

    /// In how many places. That is above 0 for as long as there is a warning.
    pub fn extent(&self) -> u64 {
        self.places.max(self.lost.len() as u64)
    }
}

fn describe_loss(lost: &BySweep, folder: &StoreFolder) -> String {
    let notes = SweepProgress::all(folder);
    let describe = |(&number, &count): (&u32, &u64)| {
        let note = notes.iter().find(|note| note.number == number);
        let sweep = note.map_or("an unknown sweep", |note| &note.file);
        match count {
            0 => format!("perhaps some of {sweep}"),
            _ => format!("{count} of {sweep}"),
        }
    };
    let mut parts = Vec::from_iter(lost.iter().take(MAX_NAMED_SWEEPS).map(describe));
    if lost.len() > MAX_NAMED_SWEEPS {
        parts.push(format!(
            "some of {} more sweeps",
            lost.len() - MAX_NAMED_SWEEPS
        ));
    }
    format!(
        "the store has lost results that were damaged or wrong: {}; run the sweep again",
        parts.join(", ")
    )
}
