//! Playback and skill events.

use sayso_accounts::{Account, Platform};
use sayso_failure::{Content, Failure, Request};
use sayso_music::{Moment, Playback};

use crate::Skill;
use crate::wire::event::Event;

impl Skill {
    pub(crate) async fn take_event(&self, event: &Event) -> Result<(), Failure> {
        match event.name() {
            "ItemPlaybackStarted" => self.report(event, Moment::Started).await,
            "ItemPlaybackStopped" => self.report(event, Moment::Stopped).await,
            "ItemPlaybackFinished" => self.report(event, Moment::Finished).await,
            "ItemPlaybackFailed" => {
                self.report(event, Moment::Failed).await?;
                Err(Failure::new(Content::Unplayable).caused_by(event.playback_error()))
            }
            "SkillAccountLinked" => self.remember_user(event).await,
            "SkillDisabled" => self.end_link(event).await,
            // There is nothing to keep until an account is linked.
            "SkillEnabled" => Ok(()),
            _ => Err(Request::Unsupported.into()),
        }
    }

    async fn report(&self, event: &Event, moment: Moment) -> Result<(), Failure> {
        let account = self.account(event).await?;
        let item = event.item().ok_or_else(|| lacks("item"))?;
        let mut playback = Playback::new(moment);
        playback.position_ms = event.position_ms();
        playback.at = event.time().unwrap_or(playback.at);
        self.player.report(account, &item.into(), playback).await
    }

    async fn remember_user(&self, event: &Event) -> Result<(), Failure> {
        let account = self.account(event).await?;
        let user = event.user_id().ok_or_else(|| lacks("userId"))?;
        self.accounts.remember_platform_user(&account, user).await
    }

    /// The token may be missing or expired, and one user may have linked more than once.
    async fn end_link(&self, event: &Event) -> Result<(), Failure> {
        let by_token = match event.token() {
            Some(token) => self.accounts.revoke(Platform::Alexa, token).await,
            None => Ok(()),
        };
        if let Some(user) = event.user_id() {
            self.accounts
                .unlink_platform_user(Platform::Alexa, user)
                .await?;
        }
        by_token
    }

    async fn account(&self, event: &Event) -> Result<Account, Failure> {
        self.accounts
            .authenticate(Platform::Alexa, event.token())
            .await
    }
}

fn lacks(field: &str) -> Failure {
    Failure::new(Request::Malformed).with_message(format!("The event lacks `{field}`."))
}
