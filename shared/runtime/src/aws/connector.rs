//! Sends the SDK's requests through our own HTTP client, which spares a second TLS stack.

use std::collections::BTreeMap;

use aws_smithy_runtime_api::client::http::{
    HttpConnector, HttpConnectorFuture, SharedHttpClient, SharedHttpConnector, http_client_fn,
};
use aws_smithy_runtime_api::client::orchestrator::{HttpRequest, HttpResponse};
use aws_smithy_runtime_api::client::result::ConnectorError;
use aws_smithy_types::body::SdkBody;
use http::HeaderMap;
use serde::de::IgnoredAny;

use crate::https;

/// A request with this header is not sent. Only its connection is opened.
pub(super) const CONNECT_ONLY: &str = "x-sayso-connect-only";

pub(super) fn client() -> Result<SharedHttpClient, Box<dyn std::error::Error>> {
    // A company proxy or a stand-in has its own authority, which AWS's tools take from here.
    let authorities = match std::env::var_os("AWS_CA_BUNDLE") {
        Some(file) => std::fs::read(file).map_err(|why| format!("AWS_CA_BUNDLE: {why}"))?,
        None => Vec::new(),
    };
    let connector = SharedHttpConnector::new(Connector(https::client(https::tls(&authorities)?)?));
    Ok(http_client_fn(move |_, _| connector.clone()))
}

#[derive(Clone, Debug)]
struct Connector(reqwest::Client);

impl HttpConnector for Connector {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        let client = self.0.clone();
        HttpConnectorFuture::new(async move {
            if request.headers().contains_key(CONNECT_ONLY) {
                https::connect(&client, request.uri()).await;
                return Err(ConnectorError::user("nothing was sent".into()));
            }
            // The SDK also fetches credentials through here, and those replies have other forms.
            let is_api_call = request.headers().contains_key("x-amz-target");
            let io = |error: reqwest::Error| ConnectorError::io(error.into());
            let request = request.try_into_http1x().map_err(unfit)?;
            let request = request.map(|body| body.bytes().unwrap_or_default().to_vec());
            let response = client
                .execute(request.try_into().map_err(unfit)?)
                .await
                .map_err(io)?;

            let (status, headers) = (response.status(), response.headers().clone());
            let body = response.bytes().await.map_err(io)?;
            if is_api_call && status.is_success() && !is_from_aws(&headers, &body) {
                return Err(ConnectorError::io("the reply is not from AWS".into()));
            }
            let mut response = HttpResponse::new(status.into(), SdkBody::from(body));
            *response.headers_mut() = headers.try_into().map_err(unfit)?;
            Ok(response)
        })
    }
}

/// The SDK reads a proxy's empty or foreign 200 as "no such item" or "written", and the first would
/// end a link. AWS sends a request id. A stand-in may not, but its members start with capitals too.
fn is_from_aws(headers: &HeaderMap, body: &[u8]) -> bool {
    headers.contains_key("x-amzn-requestid")
        || serde_json::from_slice::<BTreeMap<String, IgnoredAny>>(body).is_ok_and(|members| {
            members
                .keys()
                .all(|name| name.starts_with(char::is_uppercase))
        })
}

fn unfit(error: impl std::error::Error + Send + Sync + 'static) -> ConnectorError {
    ConnectorError::other(error.into(), None)
}
