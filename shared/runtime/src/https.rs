//! The one way that we make an HTTP client.

use std::error::Error;
use std::sync::Arc;

use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

/// Some tunnels refuse a request without one.
pub(crate) const USER_AGENT: &str = concat!("Sayso/", env!("CARGO_PKG_VERSION"));

/// Trusts Mozilla's authorities, which are compiled in because reading the system's slows a cold
/// start, and those in `extra_pem`.
pub(crate) fn tls(extra_pem: &[u8]) -> Result<ClientConfig, Box<dyn Error>> {
    let mut roots = RootCertStore {
        roots: webpki_roots::TLS_SERVER_ROOTS.to_vec(),
    };
    let extra = CertificateDer::pem_slice_iter(extra_pem).collect::<Result<Vec<_>, _>>()?;
    if roots.add_parsable_certificates(extra).0 == 0 && !extra_pem.is_empty() {
        return Err("it holds no PEM certificate".into());
    }
    // rustls prefers aws-lc, which adds about 50 ms to the first handshake.
    #[allow(deprecated)]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder =
        ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
    Ok(builder.with_root_certificates(roots).with_no_client_auth())
}

/// It follows no redirect, which could carry a credential to another host.
pub(crate) fn client(tls: ClientConfig) -> reqwest::Result<reqwest::Client> {
    reqwest::Client::builder()
        .tls_backend_preconfigured(tls)
        .redirect(reqwest::redirect::Policy::none())
        .user_agent(USER_AGENT)
        .build()
}
