//! The functions as they are deployed: a table, a secret and a music server, all on loopback.

use std::collections::BTreeMap;

use sayso_accounts::{ACCESS_TOKEN_LIFETIME, Accounts, Identity, Platform, Tokens};
use sayso_runtime::{Environment, Fallback, Settings};
use sayso_tests::{MusicServer, PASSWORD};
use serde_json::json;

use crate::aws::Aws;

pub(crate) const REDIRECT: &str = "https://platform.example/back";

pub(crate) const AWS_KEY: &str = "planted-aws-key";
pub(crate) const AWS_SESSION: &str = "planted-aws-session";
pub(crate) const CLIENT_SECRET: &str = "planted-client-secret";
pub(crate) const HOME_TOKEN: &str = "planted-home-token";
pub(crate) const PIN: &str = "8642097531";
pub(crate) const SEED: &str = "planted-seed-of-thirty-two-letters";
pub(crate) const TUNNEL_KEY: &str = "planted-tunnel-key";

pub(crate) struct Deployment {
    pub(crate) aws: Aws,
    pub(crate) library: MusicServer,
    pub(crate) settings: Vec<(String, String)>,
}

impl Deployment {
    pub(crate) fn start(library: &'static str) -> Self {
        let headers = json!({"X-Tunnel": TUNNEL_KEY});
        let aws = Aws::start(&json!({
            "seed": SEED, "homePin": PIN, "alexaClientSecret": CLIENT_SECRET,
            "libraryHeaders": headers, "homeHeaders": headers,
        }));
        let library = MusicServer::start(library, 12);
        let own = [
            ("SAYSO_TABLE", "sayso"),
            ("SAYSO_SECRET_ID", "sayso"),
            ("SAYSO_ALEXA_REDIRECT_URIS", REDIRECT),
            ("AWS_ENDPOINT_URL", aws.url()),
            ("AWS_REGION", "us-east-1"),
            ("AWS_ACCESS_KEY_ID", "test"),
            ("AWS_SECRET_ACCESS_KEY", AWS_KEY),
            ("AWS_SESSION_TOKEN", AWS_SESSION),
        ];
        let all = own.into_iter().chain(library.settings());
        let settings = all
            .map(|(name, value)| (name.into(), value.into()))
            .collect();
        Self {
            aws,
            library,
            settings,
        }
    }

    /// That of a new process, which has read nothing yet.
    pub(crate) async fn environment(&self) -> Environment {
        self.environment_with(&[]).await
    }

    /// An empty value unsets a setting.
    pub(crate) async fn environment_with(&self, changes: &[(&str, &str)]) -> Environment {
        let settings = self
            .settings
            .iter()
            .map(|(name, value)| (&**name, &**value));
        let settings = BTreeMap::from_iter(settings.chain(changes.iter().copied()));
        let settings = Settings::new(settings).unwrap();
        Environment::open(settings, Fallback::Memory).await.unwrap()
    }
}

pub(crate) async fn listener(environment: &Environment) -> Identity {
    let library = sayso_music::sign_in(environment).unwrap();
    library.check("listener", &PASSWORD.into()).await.unwrap()
}

pub(crate) async fn link(environment: &Environment, platform: Platform, who: &Identity) -> Tokens {
    let accounts = Accounts::new(environment);
    accounts
        .link(platform, who, ACCESS_TOKEN_LIFETIME)
        .await
        .unwrap()
}
