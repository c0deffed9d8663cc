//! Moving through a queue, its modes, and rebuilding it.

use std::collections::BTreeSet;

use sayso_accounts::Accounts;
use sayso_tests::environment;
use serde_json::json;

use crate::echo::{Echo, NIGHT_DRIVE, Playing, titles};

fn ids(items: &[Playing]) -> Vec<&str> {
    items.iter().map(Playing::id).collect()
}

#[tokio::test]
async fn a_prefetch_can_be_repeated_and_a_track_listed_twice_has_two_ids() {
    let echo = Echo::demo("demo");
    let first = echo.play("playlist:road-trip").await;
    let played = echo.to_the_end(&first).await;
    assert_eq!(ids(&echo.to_the_end(&first).await), ids(&played));
    assert_eq!(BTreeSet::from_iter(ids(&played)).len(), 7);
    assert_eq!(BTreeSet::from_iter(titles(&played)).len(), 6);
}

#[tokio::test]
async fn shuffle_keeps_the_current_track_and_previous_undoes_next() {
    let echo = Echo::demo("demo");
    let natural = echo.to_the_end(&echo.play("music:any").await).await;
    echo.set(&natural[3], "SetShuffle", true).await;

    let shuffled = echo.to_the_end(&natural[3]).await;
    assert_eq!(shuffled.len(), natural.len());
    assert_eq!(
        BTreeSet::from_iter(titles(&shuffled)),
        BTreeSet::from_iter(titles(&natural))
    );
    assert_ne!(titles(&shuffled)[..10], titles(&natural)[3..13]);
    for pair in shuffled.windows(2) {
        assert_eq!(echo.previous(&pair[1]).await.id(), pair[0].id());
    }

    let ignition = shuffled.iter().find(|it| it.title() == "Ignition").unwrap();
    echo.set(ignition, "SetShuffle", false).await;
    assert_eq!(titles(&echo.to_the_end(ignition).await), titles(&natural));
}

#[tokio::test]
async fn a_loop_joins_both_ends() {
    let echo = Echo::demo("demo");
    let played = echo.to_the_end(&echo.play(NIGHT_DRIVE).await).await;
    let (first, last) = (&played[0], &played[5]);
    echo.set(first, "SetLoop", true).await;
    assert_eq!(echo.next(last).await.unwrap().id(), first.id());
    assert_eq!(echo.previous(first).await.id(), last.id());
    echo.set(first, "SetLoop", false).await;
    assert!(echo.next(last).await.is_none());
}

#[tokio::test]
async fn repeat_holds_a_track_until_the_listener_skips() {
    let echo = Echo::demo("demo");
    let first = echo.play(NIGHT_DRIVE).await;
    echo.ask_at(&first, "SetRepeat", json!({"mode": {"status": "ON"}}))
        .await;
    assert_eq!(echo.next(&first).await.unwrap().id(), first.id());
    assert_eq!(
        first.then(&echo.skip(&first).await["item"]).title(),
        "Sodium Lights"
    );
}

#[tokio::test]
async fn a_view_has_ten_items_that_can_be_jumped_to() {
    let echo = Echo::demo("demo");
    let shuffle = json!({"playbackModes": {"shuffle": true}});
    let played = echo
        .to_the_end(&echo.play_with("music:any", shuffle).await)
        .await;
    let view = echo.ask_at(&played[4], "GetView", json!({})).await;
    let shown = Vec::from_iter(view["items"].as_array().unwrap().iter().map(|it| &it["id"]));
    assert_eq!(shown, ids(&played[2..12]));

    let jump = |id| echo.ask_at(&played[4], "JumpToItem", json!({"targetItemId": id}));
    assert_eq!(
        jump(played[9].id()).await["item"]["metadata"],
        played[9].item["metadata"]
    );
    for unknown in ["2.00000000", "99.00000000", "two"] {
        assert_eq!(jump(unknown).await["type"], "ITEM_NOT_FOUND");
    }
}

#[tokio::test]
async fn a_podcast_is_neither_shuffled_nor_looped() {
    let echo = Echo::demo("demo");
    let modes = json!({"playbackModes": {"shuffle": true, "loop": true}});
    let first = echo.play_with("podcast:small-repairs", modes).await;
    assert_eq!(
        titles(&echo.to_the_end(&first).await),
        ["The Dripping Tap", "Hinges & Latches", "A Wobbly Chair"]
    );
    let refusal = echo
        .ask_at(&first, "SetShuffle", json!({"enable": true}))
        .await;
    assert_eq!(refusal["type"], "INVALID_DIRECTIVE");
}

#[tokio::test]
async fn a_queue_that_is_gone_comes_back_with_its_order_position_and_filter() {
    let echo = Echo::demo("demo");
    let clean = json!({"filters": {"explicitLanguageAllowed": false}});
    let first = echo.play_with("music:any", clean).await;
    echo.set(&first, "SetShuffle", true).await;
    let played = echo.to_the_end(&first).await;
    assert!(!titles(&played).contains(&"Red Line"));

    let rebuilt = Echo::demo("demo").to_the_end(&played[2]).await;
    assert_eq!(ids(&rebuilt), ids(&played[2..]));
}

#[tokio::test]
async fn a_filter_that_is_switched_on_applies_to_a_playing_queue() {
    let environment = environment(&[]);
    let echo = Echo::new(&environment, "demo");
    let played = echo.to_the_end(&echo.play(NIGHT_DRIVE).await).await;
    let accounts = Accounts::new(&environment);
    accounts
        .change("demo", |_, rules| rules.explicit_filter = true)
        .await
        .unwrap();

    let (before, explicit, moved_up) = (&played[2], &played[3], &played[4]);
    assert_eq!(echo.next(before).await.unwrap().title(), "Tunnel & Tide");
    assert_eq!(echo.next(explicit).await.unwrap().title(), "Tunnel & Tide");
    assert_eq!(echo.next(moved_up).await.unwrap().title(), "Home by Dawn");
    assert_eq!(echo.get_item(explicit).await["type"], "ITEM_NOT_FOUND");
}

#[tokio::test]
async fn one_account_cannot_read_or_change_anothers_queue() {
    let environment = environment(&[]);
    let [owner, other] = ["demo", "demo-basic"].map(|token| Echo::new(&environment, token));

    let withheld = owner.play("album:sesion-de-medianoche").await;
    assert_eq!(
        other.get_item(&withheld).await["type"],
        "INSUFFICIENT_USER_SUBSCRIPTION"
    );

    let only = owner.play("track:ignition").await;
    other.set(&only, "SetLoop", true).await;
    assert!(owner.next(&only).await.is_none());
}

#[tokio::test]
async fn every_shape_of_reference_is_taken_with_nulls_and_unknown_fields() {
    let first = Echo::demo("demo").play(NIGHT_DRIVE).await;
    let (id, queue) = (first.id(), &first.reference["queueId"]);
    let older =
        json!({"id": id, "queueId": queue, "contentId": null, "content": {"id": NIGHT_DRIVE}});
    let wrapped = json!({"name": "item", "value": first.reference, "novel": 1});
    for reference in [&first.reference, &older, &wrapped] {
        let next = json!({"currentItemReference": reference, "isUserInitiated": null});
        let reply = Echo::demo("demo").ask("GetNextItem", next).await;
        assert_eq!(first.then(&reply["item"]).title(), "Sodium Lights");

        for context in [reference, &json!({"content": [reference]})] {
            let feedback = json!({"activeContext": context, "feedback": {"value": "POSITIVE"}});
            assert_eq!(
                Echo::demo("demo").ask("ReceiveFeedback", feedback).await,
                json!({})
            );
        }
    }
}

#[tokio::test]
async fn a_rating_shows_in_this_queue_and_later_ones_of_that_account() {
    let environment = environment(&[]);
    let [echo, other] = ["demo", "demo-basic"].map(|token| Echo::new(&environment, token));
    let first = echo.play(NIGHT_DRIVE).await;
    let liked = json!({"type": "PREFERENCE", "value": "POSITIVE"});
    echo.ask(
        "ReceiveFeedback",
        json!({"activeContext": first.reference, "feedback": liked}),
    )
    .await;

    assert_eq!(echo.get_item(&first).await["item"]["feedback"], liked);
    assert_eq!(echo.play("track:ignition").await.item["feedback"], liked);
    assert_eq!(
        other.play("track:ignition").await.item.get("feedback"),
        None
    );
}
