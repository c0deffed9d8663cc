//! Linking with no redirect: the platform shows a page with a code in its address, and polls.

use sayso_failure::{Access, Failure, Kind};
use sayso_runtime::store::Record;
use sayso_runtime::unix_now;
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};

use crate::linking::{CODE_LIFETIME_SECONDS, Replay};
use crate::record::digest;
use crate::sealer::random;
use crate::{Accounts, Binding, Identity, Platform, Tokens};

/// Stored under the digest of its code.
#[derive(Clone, Serialize, Deserialize)]
struct LinkCode {
    /// The digest of the household that asked for it.
    household: String,
    /// Once somebody has signed in: an authorization code, which only works with the link code.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grant: Option<String>,
    expires: u64,
}

impl Record for LinkCode {
    const SPACE: &'static str = "link-code";

    fn expires(&self) -> Option<u64> {
        Some(self.expires)
    }
}

impl Accounts {
    /// A code of 32 characters with which a Sonos household can be linked once, within ten minutes.
    pub async fn open_link_code(&self, household: &str) -> Result<String, Failure> {
        let code = hex::encode(random::<16>()?);
        let record = LinkCode {
            household: digest(&[household]),
            grant: None,
            expires: unix_now() + CODE_LIFETIME_SECONDS,
        };
        self.store().save(&key(&code), &record).await?;
        Ok(code)
    }

    /// Whether a link code is still waiting for somebody to sign in.
    pub async fn is_link_code_open(&self, code: &str) -> Result<bool, Failure> {
        let record = self.store().load::<LinkCode>(&key(code)).await?;
        Ok(record.is_some_and(|record| record.grant.is_none()))
    }

    /// Gives an open link code to whoever has signed in. The link is made when it is collected.
    pub async fn claim_link_code(&self, code: &str, identity: &Identity) -> Result<(), Failure> {
        let grant = self
            .issue_code(Platform::Sonos, identity, &binding(code))
            .await?;
        let claim = |slot: &mut Option<LinkCode>| {
            let open = slot.as_mut().filter(|record| record.grant.is_none());
            open.ok_or(Access::LinkFailed)?.grant = Some(grant.expose_secret().to_owned());
            Ok(())
        };
        self.store().update(&key(code), claim).await
    }

    /// Ends a link code, so that the household stops waiting.
    pub async fn cancel_link_code(&self, code: &str) -> Result<(), Failure> {
        self.store().remove::<LinkCode>(&key(code)).await
    }

    /// The answer to a poll: the tokens, [`Access::LinkPending`] or [`Access::LinkFailed`].
    pub async fn collect_link_code(&self, code: &str, household: &str) -> Result<Tokens, Failure> {
        let record = self.store().load::<LinkCode>(&key(code)).await?;
        let record = record.filter(|record| record.household == digest(&[household]));
        let grant = record
            .ok_or(Access::LinkFailed)?
            .grant
            .ok_or(Access::LinkPending)?;
        let tokens = self
            .spend(Platform::Sonos, &grant, &binding(code), Replay::Overlap)
            .await
            .map_err(|failure| match failure.kind() {
                Kind::Access(_) => Failure::new(Access::LinkFailed).caused_by(failure),
                _ => failure,
            })?;
        self.tidy::<LinkCode>(&key(code)).await;
        Ok(tokens)
    }
}

fn key(code: &str) -> String {
    digest(&["link-code", code])
}

fn binding(code: &str) -> Binding {
    Binding::new(code, None)
}
