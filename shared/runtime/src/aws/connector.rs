//! Sends the SDK's requests through our own HTTP client, which spares a second TLS stack.

use aws_smithy_runtime_api::client::http::{
    HttpConnector, HttpConnectorFuture, SharedHttpClient, SharedHttpConnector, http_client_fn,
};
use aws_smithy_runtime_api::client::orchestrator::{HttpRequest, HttpResponse};
use aws_smithy_runtime_api::client::result::ConnectorError;
use aws_smithy_types::body::SdkBody;

use crate::https;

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
            let io = |error: reqwest::Error| ConnectorError::io(error.into());
            let request = request.try_into_http1x().map_err(unfit)?;
            let request = request.map(|body| body.bytes().unwrap_or_default().to_vec());
            let response = client
                .execute(request.try_into().map_err(unfit)?)
                .await
                .map_err(io)?;

            let (status, headers) = (response.status(), response.headers().clone());
            let body = SdkBody::from(response.bytes().await.map_err(io)?);
            let mut response = HttpResponse::new(status.into(), body);
            *response.headers_mut() = headers.try_into().map_err(unfit)?;
            Ok(response)
        })
    }
}

fn unfit(error: impl std::error::Error + Send + Sync + 'static) -> ConnectorError {
    ConnectorError::other(error.into(), None)
}
