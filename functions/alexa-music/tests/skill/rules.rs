//! Listening rules.

use futures_util::future::join_all;
use sayso_accounts::{Accounts, Rules};
use sayso_runtime::store::{Expect, Key};
use sayso_runtime::{Environment, unix_now};
use sayso_tests::{TestStore, environment};
use serde_json::{Value, json};

use crate::echo::{Echo, NIGHT_DRIVE, link};

async fn listener(environment: &Environment, set: impl Fn(&mut Rules) + Send + Sync) -> Echo {
    let token = link(environment, "ada").await;
    let accounts = Accounts::new(environment);
    accounts.change("ada", |_, rules| set(rules)).await.unwrap();
    Echo::new(environment, &token)
}

async fn initiate(echo: &Echo) -> Value {
    echo.ask("Initiate", json!({"contentId": NIGHT_DRIVE}))
        .await
}

/// How many of 32 callers at once succeed. All others have to get this refusal.
async fn admitted<F>(refusal: &str, call: impl Fn() -> F) -> usize
where
    F: Future<Output = Value> + Send + 'static,
{
    let replies = join_all((0..32).map(|_| tokio::spawn(call()))).await;
    let mut replies = Vec::from_iter(replies.into_iter().map(Result::unwrap));
    replies.retain(|reply| reply["type"] != refusal);
    assert!(
        replies.iter().all(|reply| reply["type"].is_null()),
        "{replies:?}"
    );
    replies.len()
}

#[tokio::test(flavor = "multi_thread")]
async fn limits_admit_exactly_their_number_on_both_stores() {
    for store in TestStore::both() {
        let environment = store.open(&[("SAYSO_ALEXA_BUDGET_MS", "30000")]).await;
        let limits = |rules: &mut Rules| (rules.skips_per_hour, rules.streams) = (Some(5), Some(4));
        let echo = listener(&environment, limits).await;
        let first = echo.play(NIGHT_DRIVE).await;

        let skips = admitted("SKIP_LIMIT_REACHED", || {
            let (echo, first) = (echo.clone(), first.clone());
            async move { echo.skip(&first).await }
        });
        assert_eq!(skips.await, 5);
        let more_streams = admitted("DEVICE_LIMIT_REACHED", || {
            let echo = echo.clone();
            async move { initiate(&echo).await }
        });
        assert_eq!(more_streams.await, 3);
    }
}

#[tokio::test]
async fn only_a_skip_that_happens_is_counted() {
    let echo = listener(&environment(&[]), |rules| rules.skips_per_day = Some(2)).await;
    let played = echo.to_the_end(&echo.play(NIGHT_DRIVE).await).await;
    let jump = |to: usize| {
        echo.ask_at(
            &played[2],
            "JumpToItem",
            json!({"targetItemId": played[to].id()}),
        )
    };
    echo.previous(&played[1]).await;
    assert_eq!(echo.skip(&played[5]).await["isQueueFinished"], true);
    assert_eq!(jump(0).await["item"]["id"], played[0].id());

    assert_eq!(jump(4).await["item"]["id"], played[4].id());
    assert_eq!(echo.skip(&played[0]).await["item"]["id"], played[1].id());
    assert_eq!(echo.skip(&played[1]).await["retryPeriod"], "DAILY");
    assert!(echo.next(&played[1]).await.is_some());
}

#[tokio::test]
async fn a_skip_that_the_hour_refuses_does_not_use_up_the_day() {
    let limits =
        |rules: &mut Rules| (rules.skips_per_hour, rules.skips_per_day) = (Some(1), Some(2));
    let echo = listener(&environment(&[]), limits).await;
    let first = echo.play(NIGHT_DRIVE).await;
    echo.skip(&first).await;
    for _ in 0..3 {
        assert_eq!(echo.skip(&first).await["retryPeriod"], "HOURLY");
    }
}

#[tokio::test]
async fn a_slot_passes_to_the_next_queue_and_is_freed_by_a_stop() {
    let echo = Echo::demo("demo-limited");
    let failed = echo
        .ask("Initiate", json!({"contentId": "track:the-lost-reel"}))
        .await;
    assert_eq!(failed["type"], "INVALID_ITEM");
    let old = echo.play("album:fjall").await;
    let first = echo
        .play_with(NIGHT_DRIVE, json!({"currentItemReference": old.reference}))
        .await;
    assert_eq!(initiate(&echo).await["type"], "DEVICE_LIMIT_REACHED");

    let second = echo.next(&first).await.unwrap();
    echo.report(&second, "Started", 0, 1).await;
    echo.report(&first, "Stopped", 9000, 1).await;
    assert_eq!(initiate(&echo).await["type"], "DEVICE_LIMIT_REACHED");

    echo.report(&second, "Stopped", 9000, 2).await;
    echo.play("album:fjall").await;
    assert_eq!(echo.get_item(&second).await["type"], "DEVICE_LIMIT_REACHED");
}

#[tokio::test]
async fn a_slot_frees_itself_soon_after_its_track_should_have_ended() {
    let environment = environment(&[]);
    let (echo, store) = (Echo::new(&environment, "demo-limited"), environment.store());
    let first = echo.play(NIGHT_DRIVE).await;
    let (account, mut slots) = store.list("streams").await.unwrap().remove(0);
    let until = slots.expires.unwrap();
    let length = first.item["durationInMilliseconds"].as_u64().unwrap() / 1000;
    assert!((length..=length + 60).contains(&(until - unix_now())));

    // The record lives on, as it would while another speaker plays.
    slots.body = slots
        .body
        .replace(&until.to_string(), &unix_now().to_string());
    let key = Key::new("streams", &account);
    store
        .set(&key, Some(&slots), Expect::Anything)
        .await
        .unwrap();
    assert_eq!(echo.play(NIGHT_DRIVE).await.title(), "Ignition");
}

#[tokio::test]
async fn requests_are_limited_by_the_minute() {
    let echo = listener(&environment(&[]), |rules| {
        rules.requests_per_minute = Some(2)
    })
    .await;
    let first = echo.play(NIGHT_DRIVE).await;
    echo.report(&first, "Started", 0, 0).await;
    assert!(echo.next(&first).await.is_some());
    assert_eq!(initiate(&echo).await["type"], "RATE_LIMIT_EXCEEDED");
}

#[tokio::test]
async fn only_a_country_that_is_known_and_not_listed_is_refused() {
    let echo = Echo::demo("demo-abroad");
    for (country, is_refused) in [(Some("US"), true), (Some("ca"), false), (None, false)] {
        let context = json!({"location": {"countryCode": country}});
        let request = json!({"contentId": NIGHT_DRIVE, "requestContext": context});
        let expected = is_refused.then_some("GEOGRAPHICAL_RESTRICTION_ERROR");
        assert_eq!(
            echo.ask("Initiate", request).await["type"].as_str(),
            expected
        );
    }
}

#[tokio::test]
async fn a_start_that_is_reported_after_its_stop_takes_no_slot() {
    for (end, started, is_playing) in [
        ("Stopped", 4, false),
        ("Finished", 4, false),
        ("Failed", 5, false),
        ("Finished", 5, true),
        ("Stopped", 6, true),
    ] {
        let echo = Echo::demo("demo-limited");
        let first = echo.play(NIGHT_DRIVE).await;
        echo.report(&first, end, 9000, 5).await;
        echo.report(&first, "Started", 0, started).await;
        assert_eq!(
            initiate(&echo).await["type"].as_str(),
            is_playing.then_some("DEVICE_LIMIT_REACHED"),
            "{end}, and Started in minute {started}"
        );
    }
}
