//! Small objects that are the same in directives and replies.

use sayso_music::Rating;
use serde::{Deserialize, Serialize};

/// The state of the repeat mode.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "UPPERCASE")]
pub(crate) enum Switch {
    On,
    Off,
}

impl Switch {
    pub(super) fn new(is_on: bool) -> Self {
        if is_on { Self::On } else { Self::Off }
    }

    pub(crate) fn is_on(self) -> bool {
        self == Self::On
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(tag = "type", rename = "PREFERENCE")]
pub(crate) struct Feedback {
    value: Preference,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Preference {
    Positive,
    Negative,
}

impl Feedback {
    pub(super) fn new(rating: Rating) -> Option<Self> {
        let value = match rating {
            Rating::Liked => Preference::Positive,
            Rating::Disliked => Preference::Negative,
            _ => return None,
        };
        Some(Self { value })
    }

    pub(crate) fn rating(self) -> Rating {
        match self.value {
            Preference::Positive => Rating::Liked,
            Preference::Negative => Rating::Disliked,
        }
    }
}
