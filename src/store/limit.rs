//! A budget as the store keeps it, to tell whether another run could find out more.

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, LimitKind};

const BYTES_PER_MEGABYTE: f32 = 1_048_576.0;
const UNLIMITED: f32 = f32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    seconds: f32,
    megabytes: f32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    steps: Option<f32>,
}

/// The form in an entry, which has room for seconds or for steps.
pub(super) struct PackedLimit {
    pub is_in_steps: bool,
    pub amount: f32,
    pub megabytes: f32,
}

impl Limit {
    /// Every budget exceeds it.
    pub const ZERO: Self = Self {
        seconds: 0.0,
        megabytes: 0.0,
        steps: None,
    };

    pub fn of(budget: &Budget) -> Self {
        Self {
            seconds: budget.time.map_or(UNLIMITED, |time| time.as_secs_f32()),
            megabytes: budget.memory_bytes as f32 / BYTES_PER_MEGABYTE,
            steps: budget.steps.map(|steps| steps as f32),
        }
    }

    /// What to keep for a search that `cause` cut short. Of time and steps, only one ran out.
    pub fn spent_by(self, cause: Option<LimitKind>) -> Self {
        match cause {
            Some(LimitKind::Steps) => Self {
                seconds: UNLIMITED,
                ..self
            },
            _ => Self {
                steps: None,
                ..self
            },
        }
    }

    pub fn exceeds(self, other: Self) -> bool {
        let steps = |limit: Self| limit.steps.unwrap_or(UNLIMITED);
        self.seconds > other.seconds
            || self.megabytes > other.megabytes
            || steps(self) > steps(other)
    }

    pub(super) fn packed(self) -> PackedLimit {
        PackedLimit {
            is_in_steps: self.steps.is_some(),
            amount: self.steps.unwrap_or(self.seconds),
            megabytes: self.megabytes,
        }
    }

    pub(super) fn unpack(packed: &PackedLimit) -> Self {
        let steps = packed.is_in_steps.then_some(packed.amount);
        Self {
            seconds: steps.map_or(packed.amount, |_| UNLIMITED),
            megabytes: packed.megabytes,
            steps,
        }
    }
}
