//! Directives.

use sayso_music::Modes;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::reference::{ActiveContext, AnyReference};
use super::values::{Feedback, Switch};

/// Enough of a message to tell a directive, which has a header, from an event.
#[derive(Deserialize)]
pub(crate) struct Envelope {
    pub(crate) header: Option<Header>,
    pub(crate) request: Option<IgnoredAny>,
}

#[derive(Deserialize)]
pub(crate) struct Header {
    pub(crate) namespace: String,
    pub(crate) name: String,
}

#[derive(Deserialize)]
pub(crate) struct Directive<P> {
    pub(crate) payload: P,
}

#[derive(Deserialize)]
pub(crate) struct Context {
    user: Option<User>,
    location: Option<Location>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct User {
    id: Option<String>,
    access_token: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    country_code: Option<String>,
}

impl Context {
    pub(crate) fn token(&self) -> Option<&str> {
        self.user.as_ref()?.access_token.as_deref()
    }

    pub(crate) fn user_id(&self) -> Option<&str> {
        self.user.as_ref()?.id.as_deref()
    }

    pub(crate) fn country(&self) -> Option<&str> {
        self.location.as_ref()?.country_code.as_deref()
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Filters {
    explicit_language_allowed: Option<bool>,
}

impl Filters {
    /// A filter that is not mentioned is off.
    pub(crate) fn allow_explicit(filters: Option<Self>) -> bool {
        filters.and_then(|filters| filters.explicit_language_allowed) != Some(false)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct GetPlayableContent {
    pub(crate) request_context: Context,
    pub(crate) filters: Option<Filters>,
    pub(crate) selection_criteria: Criteria,
}

#[derive(Deserialize)]
pub(crate) struct Criteria {
    pub(crate) attributes: Option<Vec<Attribute>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Attribute {
    pub(crate) r#type: String,
    pub(crate) entity_id: Option<String>,
    pub(crate) value: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Initiate {
    pub(crate) request_context: Context,
    pub(crate) filters: Option<Filters>,
    pub(crate) content_id: String,
    pub(crate) playback_modes: Option<PlaybackModes>,
    pub(crate) current_item_reference: Option<AnyReference>,
}

#[derive(Default, Deserialize)]
pub(crate) struct PlaybackModes {
    shuffle: Option<bool>,
    r#loop: Option<bool>,
    repeat: Option<Switch>,
}

impl From<PlaybackModes> for Modes {
    fn from(asked: PlaybackModes) -> Self {
        let mut modes = Self::default();
        modes.shuffled = asked.shuffle == Some(true);
        modes.looped = asked.r#loop == Some(true);
        modes.repeating = asked.repeat.is_some_and(Switch::is_on);
        modes
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct GetItem {
    pub(crate) request_context: Context,
    pub(crate) target_item_reference: AnyReference,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ReceiveFeedback {
    pub(crate) request_context: Context,
    pub(crate) active_context: ActiveContext,
    pub(crate) feedback: Feedback,
}

/// What the directives about the playing item share. The types below hold what each one adds.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct InQueue {
    pub(crate) request_context: Context,
    pub(crate) current_item_reference: AnyReference,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct GetNextItem {
    pub(crate) is_user_initiated: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct JumpToItem {
    pub(crate) target_item_id: String,
}

#[derive(Deserialize)]
pub(crate) struct SetMode {
    pub(crate) enable: bool,
}

#[derive(Deserialize)]
pub(crate) struct SetRepeat {
    pub(crate) mode: Switch,
}
