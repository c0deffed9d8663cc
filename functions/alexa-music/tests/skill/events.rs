//! Playback and skill events.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_alexa_music::Skill;
use sayso_failure::Failure;
use sayso_music::{Collection, Entity, Library};
use sayso_tests::environment;
use serde_json::{Value, json};

use crate::echo::{Echo, NIGHT_DRIVE, USER, link};

/// The demo library, with a tally of the plays that it is told of.
struct Tally {
    demo: Arc<dyn Library>,
    plays: AtomicUsize,
}

#[async_trait]
impl Library for Tally {
    async fn collection(&self, account: &Account, entity: &Entity) -> Result<Collection, Failure> {
        self.demo.collection(account, entity).await
    }

    async fn count_play(&self, _: &Account, _: &Entity, _: u64) -> Result<(), Failure> {
        self.plays.fetch_add(1, SeqCst);
        Ok(())
    }
}

fn skill_event(name: &str, token: Option<&str>, body: Value) -> Value {
    json!({
        "context": {"System": {"user": {"userId": USER, "accessToken": token}}},
        "request": {"type": format!("AlexaSkillEvent.{name}"), "body": body},
    })
}

#[tokio::test]
async fn each_play_is_counted_once() {
    let environment = environment(&[]);
    let (demo, plays) = (
        sayso_music::library(&environment).unwrap(),
        AtomicUsize::new(0),
    );
    let library = Arc::new(Tally { demo, plays });
    let echo = Echo::with_skill(Skill::new(library.clone(), &environment).unwrap(), "demo");
    let first = echo.play(NIGHT_DRIVE).await;
    echo.to_the_end(&first).await;

    for (what, offset_ms, minute, plays) in [
        ("Started", Some(0), 0, 0),
        ("Stopped", Some(5_000), 1, 0),
        ("Failed", Some(150_000), 2, 0),
        ("Stopped", Some(150_000), 3, 1),
        ("Started", Some(150_000), 4, 1),
        ("Started", Some(0), 0, 1),
        ("Finished", Some(194_000), 5, 1),
        ("Started", Some(0), 6, 1),
        ("Finished", Some(194_000), 9, 2),
        ("Finished", Some(194_000), 9, 2),
        // With no offset, a start is a new play after the end and not after a pause.
        ("Started", None, 10, 2),
        ("Stopped", Some(120_000), 12, 3),
        ("Started", None, 13, 3),
        ("Finished", None, 15, 3),
        ("Started", None, 15, 3),
        ("Finished", None, 19, 4),
    ] {
        echo.report(&first, what, offset_ms, minute).await;
        assert_eq!(
            library.plays.load(SeqCst),
            plays,
            "{what} in minute {minute}"
        );
    }
}

#[tokio::test]
async fn an_episode_resumes_where_it_was_last_stopped_until_it_is_heard() {
    let echo = Echo::demo("demo");
    let tap = echo.play("podcasts:followed").await;
    echo.report(&tap, "Stopped", 90_000, 5).await;
    echo.report(&tap, "Stopped", 30_000, 2).await;
    assert_eq!(
        tap.then(&echo.get_item(&tap).await["item"]).offset(),
        90_000
    );
    let resumed = echo.play("podcasts:followed,sort:resume").await;
    assert_eq!(
        (resumed.title(), resumed.offset()),
        ("The Dripping Tap", 90_000)
    );

    echo.report(&resumed, "Finished", 1_520_000, 40).await;
    assert_eq!(
        echo.play("podcasts:followed").await.title(),
        "Hinges & Latches"
    );
}

#[tokio::test]
async fn disabling_the_skill_ends_the_link_with_or_without_a_token() {
    for known_from in ["the token", "the linking event", "a directive"] {
        let environment = environment(&[]);
        let (token, others) = (
            link(&environment, "ada").await,
            link(&environment, "ada").await,
        );
        let echo = Echo::new(&environment, &token);
        let linked = skill_event("SkillAccountLinked", None, json!({"accessToken": token}));
        match known_from {
            "the linking event" => drop(echo.send(&linked).await),
            "a directive" => drop(echo.play(NIGHT_DRIVE).await),
            _ => {}
        }
        let sent = (known_from == "the token").then_some(token.as_str());
        assert_eq!(
            echo.send(&skill_event("SkillDisabled", sent, Value::Null))
                .await,
            json!({})
        );

        let refusal = echo
            .ask("Initiate", json!({"contentId": NIGHT_DRIVE}))
            .await;
        assert_eq!(
            refusal["type"], "INVALID_AUTHORIZATION_CREDENTIAL",
            "{known_from}"
        );
        assert_eq!(
            Echo::new(&environment, &others)
                .play(NIGHT_DRIVE)
                .await
                .title(),
            "Ignition"
        );
    }
}
