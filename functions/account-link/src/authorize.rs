//! The platform's request for a code (RFC 6749, section 4.1), and the redirect that answers it.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use http::header::{LOCATION, REFERRER_POLICY};
use http::{HeaderValue, StatusCode};
use sayso_accounts::Binding;
use sayso_failure::{Failure, Service};
use sayso_runtime::{Request, Response};
use serde::{Deserialize, Serialize};
use url::form_urlencoded;

use crate::applicant::Applicant;
use crate::oauth_error::OAuthError;
use crate::page::{self, Problem};
use crate::parameters::Parameters;
use crate::server::Answer;
use crate::{AccountLink, Client};

/// Alexa's has been seen at over 600 characters.
const LONGEST_STATE: usize = 8192;

/// A request whose client and redirect URI are known to belong together.
#[derive(Serialize, Deserialize)]
pub(crate) struct Authorization {
    pub(crate) client: Client,
    redirect_uri: String,
    state: Option<String>,
    challenge: Option<String>,
}

impl AccountLink {
    pub(crate) async fn authorize(&self, request: &Request) -> Result<Answer, Failure> {
        let query = Parameters::parse(request.uri().query().unwrap_or_default().as_bytes());
        // Until these two are known to be good, redirecting would send the user anywhere at all.
        let Some(client) = Client::with_id(query.text("client_id")) else {
            return Ok(page::dead_end(Problem::UnknownClient));
        };
        let redirect_uri = query.text("redirect_uri").to_owned();
        if !self.clients.allows(client, &redirect_uri) {
            return Ok(page::dead_end(Problem::UnknownRedirect(client)));
        }

        let mut authorization = Authorization {
            client,
            redirect_uri,
            state: None,
            challenge: None,
        };
        match authorization.complete(&query) {
            Ok(()) => {
                self.show_form(request, Applicant::Client(authorization), "", None)
                    .await
            }
            Err(OAuthError { code, failure, .. }) => {
                let response = authorization
                    .redirect(&[("error", code), ("error_description", &failure.message())])?;
                Ok(Answer {
                    response,
                    outcome: code,
                    failure: Some(failure),
                })
            }
        }
    }
}

impl Authorization {
    fn complete(&mut self, query: &Parameters) -> Result<(), OAuthError> {
        let state = query.get("state")?;
        if state.is_some_and(|state| state.len() > LONGEST_STATE) {
            return Err(OAuthError::invalid_request(format!(
                "The state is longer than {LONGEST_STATE} bytes."
            )));
        }
        self.state = state.map(str::to_owned);

        match query.get("response_type")? {
            Some("code") => {}
            Some(_) => {
                return Err(OAuthError::unsupported(
                    "unsupported_response_type",
                    "The response_type has to be code.",
                ));
            }
            None => {
                return Err(OAuthError::invalid_request(
                    "The parameter response_type is missing.",
                ));
            }
        }

        let is_a_digest = |text: &str| {
            BASE64_URL_SAFE_NO_PAD
                .decode(text)
                .is_ok_and(|bytes| bytes.len() == 32)
        };
        self.challenge = match (
            query.get("code_challenge")?,
            query.get("code_challenge_method")?,
        ) {
            (None, None) => None,
            (Some(challenge), Some("S256")) if is_a_digest(challenge) => Some(challenge.to_owned()),
            _ => {
                return Err(OAuthError::invalid_request(
                    "PKCE needs a code_challenge made with the method S256.",
                ));
            }
        };
        Ok(())
    }

    pub(crate) fn binding(&self) -> Binding {
        Binding::new(&self.redirect_uri, self.challenge.as_deref())
    }

    /// Sends the user back to the platform with these parameters and its state.
    pub(crate) fn redirect(&self, parameters: &[(&str, &str)]) -> Result<Response, Failure> {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query
            .extend_pairs(parameters)
            .extend_pairs(self.state.iter().map(|state| ("state", state)));
        // Every decoder reads %20 as a space, and only form decoders read + as one.
        let query = query.finish().replace('+', "%20");
        let separator = if self.redirect_uri.contains('?') {
            '&'
        } else {
            '?'
        };
        see_other(&format!("{}{separator}{query}", self.redirect_uri))
    }
}

pub(crate) fn see_other(address: &str) -> Result<Response, Failure> {
    let location =
        HeaderValue::try_from(address).map_err(|why| Failure::new(Service::Bug).caused_by(why))?;
    let mut response = Response::default();
    // A 307 would have the browser post the password on to the platform.
    *response.status_mut() = StatusCode::SEE_OTHER;
    response.headers_mut().extend([
        (LOCATION, location),
        (REFERRER_POLICY, HeaderValue::from_static("no-referrer")),
    ]);
    Ok(response)
}
