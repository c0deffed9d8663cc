//! The edge: which of Sonos's two protocols a request is in, and who it is from.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use http::header::{AUTHORIZATION, CACHE_CONTROL, CONTENT_TYPE};
use http::{HeaderValue, StatusCode};
use sayso_accounts::Accounts;
use sayso_failure::Failure;
use sayso_music::{Library, Player, Speakers};
use sayso_runtime::store::Store;
use sayso_runtime::{
    Deadline, Environment, Request, Response, SettingError, UrlFunction, authorization,
};

use crate::queue::Endpoint;

/// Sonos states no limit. A controller has given up by then.
const BUDGET: Duration = Duration::from_millis(4500);

const ICONS: [(&str, &str); 4] = [
    ("album.svg", include_str!("../icons/album.svg")),
    ("dislike.svg", include_str!("../icons/dislike.svg")),
    ("like.svg", include_str!("../icons/like.svg")),
    ("liked.svg", include_str!("../icons/liked.svg")),
];

/// The function behind `/sonos/smapi`, `/sonos/queue/…` and `/sonos/report/…`.
pub struct MusicService {
    pub(crate) accounts: Accounts,
    pub(crate) library: Arc<dyn Library>,
    pub(crate) player: Player,
    pub(crate) store: Arc<dyn Store>,
    pub(crate) link_origin: Option<String>,
}

impl MusicService {
    /// The service over the library that the settings name.
    pub fn from_environment(environment: &Environment) -> Result<Self, SettingError> {
        Self::new(sayso_music::library(environment)?, environment)
    }

    /// The service over a library of your own.
    pub fn new(library: Arc<dyn Library>, environment: &Environment) -> Result<Self, SettingError> {
        Ok(Self {
            accounts: Accounts::new(environment),
            player: Player::new(Arc::clone(&library), Speakers::Lossless, environment)?,
            library,
            store: Arc::clone(environment.store()),
            link_origin: environment.settings().origin("SAYSO_LINK_URL")?,
        })
    }
}

#[async_trait]
impl UrlFunction for MusicService {
    async fn respond(&self, request: Result<Request, Failure>, deadline: Deadline) -> Response {
        let deadline = deadline.at_most(BUDGET);
        let Ok(readable) = &request else {
            return self.answer_smapi(request, deadline).await;
        };
        let path = readable.uri().path();
        if let Some(name) = path.strip_prefix("/sonos/icons/") {
            icon(name)
        } else if path.starts_with("/sonos/queue/") || path.starts_with("/sonos/report/") {
            self.answer_queue(readable, Endpoint::parse(path), deadline)
                .await
        } else {
            self.answer_smapi(request, deadline).await
        }
    }
}

/// Players send the token as it was given to them, and controllers may put `Bearer` before it.
pub(crate) fn token_in_header(request: &Request) -> Option<&str> {
    authorization(request, "Bearer").or_else(|| request.headers().get(AUTHORIZATION)?.to_str().ok())
}

/// Our own address, as the caller knows it.
pub(crate) fn origin(request: &Request) -> String {
    let uri = request.uri();
    format!(
        "{}://{}",
        uri.scheme_str().unwrap_or("https"),
        uri.authority().map_or("localhost", |host| host.as_str())
    )
}

fn icon(name: &str) -> Response {
    let found = ICONS.iter().find(|(each, _)| *each == name);
    let mut response = Response::new(found.map_or("", |(_, svg)| svg).into());
    match found {
        Some(_) => response.headers_mut().extend([
            (CONTENT_TYPE, HeaderValue::from_static("image/svg+xml")),
            (CACHE_CONTROL, HeaderValue::from_static("max-age=604800")),
        ]),
        None => *response.status_mut() = StatusCode::NOT_FOUND,
    }
    response
}
