//! Playback and skill events, which have an envelope of their own.

use std::time::UNIX_EPOCH;

use serde::Deserialize;

use super::reference::AnyReference;

#[derive(Deserialize)]
pub(crate) struct Event {
    context: Option<Context>,
    request: Request,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Context {
    system: Option<System>,
}

#[derive(Deserialize)]
struct System {
    user: Option<User>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct User {
    user_id: Option<String>,
    access_token: Option<String>,
}

#[derive(Deserialize)]
struct Request {
    r#type: String,
    timestamp: Option<String>,
    body: Option<Body>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Body {
    item: Option<AnyReference>,
    offset_in_milliseconds: Option<i64>,
    access_token: Option<String>,
    error: Option<PlaybackError>,
}

#[derive(Deserialize)]
struct PlaybackError {
    r#type: Option<String>,
    message: Option<String>,
}

impl Event {
    /// Its type, less the family that comes before the dot.
    pub(crate) fn name(&self) -> &str {
        let r#type = &self.request.r#type;
        r#type.rsplit_once('.').map_or(r#type, |(_, name)| name)
    }

    /// A newly linked token is in the body, and any other in the context.
    pub(crate) fn token(&self) -> Option<&str> {
        let linked = self.body().and_then(|body| body.access_token.as_deref());
        linked.or_else(|| self.user()?.access_token.as_deref())
    }

    pub(crate) fn user_id(&self) -> Option<&str> {
        self.user()?.user_id.as_deref()
    }

    pub(crate) fn item(&self) -> Option<&AnyReference> {
        self.body()?.item.as_ref()
    }

    pub(crate) fn position_ms(&self) -> Option<u64> {
        self.body()?.offset_in_milliseconds?.try_into().ok()
    }

    /// Why the speaker could not play. It may quote the stream's address, which is a credential.
    pub(crate) fn playback_error(&self) -> String {
        let error = self.body().and_then(|body| body.error.as_ref());
        let r#type = error.and_then(|error| error.r#type.as_deref());
        let message = error.and_then(|error| error.message.as_deref());
        let is_address = |word: &str| {
            ["://", "%2F", "/stream/", "?", "&"]
                .iter()
                .any(|sign| word.contains(sign))
        };
        let words = message.unwrap_or("no message").split_whitespace();
        let words = words.map(|word| if is_address(word) { "<address>" } else { word });
        let message = Vec::from_iter(words).join(" ");
        format!("{:.100}: {message:.500}", r#type.unwrap_or("no type"))
    }

    /// When it happened, in seconds since 1970.
    pub(crate) fn time(&self) -> Option<u64> {
        let time = humantime::parse_rfc3339_weak(self.request.timestamp.as_deref()?).ok()?;
        Some(time.duration_since(UNIX_EPOCH).ok()?.as_secs())
    }

    fn body(&self) -> Option<&Body> {
        self.request.body.as_ref()
    }

    fn user(&self) -> Option<&User> {
        self.context.as_ref()?.system.as_ref()?.user.as_ref()
    }
}
