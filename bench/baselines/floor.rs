//! The least function that makes one HTTPS call: one thread, ring, X25519, one authority and no log.

use std::sync::Arc;

use lambda_runtime::{Error, LambdaEvent, service_fn};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};
use serde_json::Value;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let mut roots = RootCertStore::empty();
    roots.add(CertificateDer::from_pem_file(std::env::var("BENCH_CA")?)?)?;
    #[allow(deprecated)]
    let mut provider = rustls::crypto::ring::default_provider();
    provider.kx_groups = vec![rustls::crypto::ring::kx_group::X25519];
    let tls = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()?
        .with_root_certificates(roots)
        .with_no_client_auth();
    let client = &reqwest::Client::builder()
        .tls_backend_preconfigured(tls)
        .build()?;
    let url = &std::env::var("BENCH_URL")?;

    lambda_runtime::run(service_fn(|_: LambdaEvent<Value>| async move {
        let body = client.get(url).send().await?.bytes().await?;
        Ok::<Value, Error>(serde_json::from_slice(&body)?)
    }))
    .await
}
