//! A speaker for tests: it writes directives and events, and reads the replies.

use std::sync::Arc;
use std::time::Duration;

use sayso_accounts::{Accounts, Identity, Platform};
use sayso_alexa_music::Skill;
use sayso_runtime::Environment;
use secrecy::ExposeSecret;
use serde_json::{Value, json};

pub(crate) const USER: &str = "amzn1.ask.account.TEST";
pub(crate) const NIGHT_DRIVE: &str = "album:night-drive";

pub(crate) fn directive(token: &str, name: &str, mut payload: Value) -> Value {
    let namespace = match name {
        "GetPlayableContent" => "Alexa.Media.Search",
        "Initiate" => "Alexa.Media.Playback",
        "GetNextItem" | "GetPreviousItem" | "JumpToItem" => "Alexa.Audio.PlayQueue",
        "ReceiveFeedback" => "Alexa.UserPreference",
        _ => "Alexa.Media.PlayQueue",
    };
    payload["requestContext"]["user"] = json!({"id": USER, "accessToken": token});
    json!({"header": {"namespace": namespace, "name": name}, "payload": payload})
}

/// Links an account to Alexa, and returns its access token.
pub(crate) async fn link(environment: &Environment, name: &str) -> String {
    let (accounts, identity) = (Accounts::new(environment), Identity::new(name, "password"));
    let tokens = accounts.link(Platform::Alexa, &identity, Duration::from_secs(3600));
    tokens.await.unwrap().access.expose_secret().to_owned()
}

/// An item that a speaker has been given.
#[derive(Clone, Debug)]
pub(crate) struct Playing {
    pub(crate) reference: Value,
    pub(crate) item: Value,
}

impl Playing {
    pub(crate) fn first(content: &str, payload: &Value) -> Self {
        let queue = &payload["playbackMethod"];
        let reference = json!({"queueId": queue["id"], "contentId": content});
        assert!(queue.is_object(), "{payload}");
        let item = Value::Null;
        Self { reference, item }.then(&queue["firstItem"])
    }

    /// Another item of the same queue.
    pub(crate) fn then(&self, item: &Value) -> Self {
        let mut reference = self.reference.clone();
        reference["id"] = item["id"].as_str().unwrap().into();
        let item = item.clone();
        Self { reference, item }
    }

    pub(crate) fn id(&self) -> &str {
        self.item["id"].as_str().unwrap()
    }

    pub(crate) fn title(&self) -> &str {
        self.item["metadata"]["name"]["display"].as_str().unwrap()
    }

    pub(crate) fn offset(&self) -> u64 {
        self.item["stream"]["offsetInMilliseconds"]
            .as_u64()
            .unwrap()
    }
}

pub(crate) fn titles(items: &[Playing]) -> Vec<&str> {
    items.iter().map(Playing::title).collect()
}

#[derive(Clone)]
pub(crate) struct Echo {
    skill: Arc<Skill>,
    token: String,
}

impl Echo {
    /// With a demo account, in a process of its own.
    pub(crate) fn demo(token: &str) -> Self {
        Self::new(&sayso_tests::environment(&[]), token)
    }

    pub(crate) fn new(environment: &Environment, token: &str) -> Self {
        Self::with_skill(Skill::from_environment(environment).unwrap(), token)
    }

    pub(crate) fn with_skill(skill: Skill, token: &str) -> Self {
        let (skill, token) = (Arc::new(skill), token.to_owned());
        Self { skill, token }
    }

    pub(crate) async fn send(&self, event: &Value) -> Value {
        sayso_tests::reply_to(&*self.skill, event).await
    }

    /// Sends a directive, and returns the reply's payload.
    pub(crate) async fn ask(&self, name: &str, payload: Value) -> Value {
        self.send(&directive(&self.token, name, payload)).await["payload"].take()
    }

    pub(crate) async fn ask_at(&self, at: &Playing, name: &str, mut payload: Value) -> Value {
        payload["currentItemReference"] = at.reference.clone();
        self.ask(name, payload).await
    }

    pub(crate) async fn play(&self, content: &str) -> Playing {
        self.play_with(content, json!({})).await
    }

    pub(crate) async fn play_with(&self, content: &str, mut payload: Value) -> Playing {
        payload["contentId"] = content.into();
        Playing::first(content, &self.ask("Initiate", payload).await)
    }

    pub(crate) async fn next(&self, at: &Playing) -> Option<Playing> {
        let reply = self.ask_at(at, "GetNextItem", json!({})).await;
        assert_eq!(reply["isQueueFinished"], reply["item"].is_null(), "{reply}");
        reply.get("item").map(|item| at.then(item))
    }

    pub(crate) async fn skip(&self, at: &Playing) -> Value {
        self.ask_at(at, "GetNextItem", json!({"isUserInitiated": true}))
            .await
    }

    pub(crate) async fn previous(&self, at: &Playing) -> Playing {
        at.then(&self.ask_at(at, "GetPreviousItem", json!({})).await["item"])
    }

    pub(crate) async fn get_item(&self, at: &Playing) -> Value {
        self.ask("GetItem", json!({"targetItemReference": at.reference}))
            .await
    }

    pub(crate) async fn set(&self, at: &Playing, name: &str, enable: bool) {
        assert_eq!(
            self.ask_at(at, name, json!({"enable": enable})).await,
            json!({})
        );
    }

    /// This item and all that follow it.
    pub(crate) async fn to_the_end(&self, first: &Playing) -> Vec<Playing> {
        let mut played = vec![first.clone()];
        while let Some(next) = self.next(played.last().unwrap()).await {
            assert!(played.len() < 1000, "the queue does not end");
            played.push(next);
        }
        played
    }

    /// Sends `ItemPlayback<what>`, dated this many minutes into some hour.
    pub(crate) async fn report(
        &self,
        at: &Playing,
        what: &str,
        offset_ms: impl Into<Option<u64>>,
        minute: u8,
    ) {
        let event = json!({
            "context": {"System": {"user": {"userId": USER, "accessToken": self.token}}},
            "request": {
                "type": format!("AlexaAudioPlayQueueEvent.ItemPlayback{what}"),
                "timestamp": format!("2025-03-01T20:{minute:02}:00Z"),
                "body": {"item": at.reference, "offsetInMilliseconds": offset_ms.into()},
            },
        });
        assert_eq!(self.send(&event).await, json!({}));
    }
}
