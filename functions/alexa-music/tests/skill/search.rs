//! From selection criteria to what is played.

use serde_json::{Value, json};

use crate::echo::{Echo, NIGHT_DRIVE, titles};

const ZOE: (&str, &str) = ("ARTIST", "artist:zoe-varnstrom");
const FERRY: (&str, &str) = ("PROGRAM_SERIES", "podcast:the-ferry-to-ile-grise");

async fn search(echo: &Echo, attributes: &[(&str, &str)]) -> Value {
    let attributes = Vec::from_iter(attributes.iter().map(|(r#type, text)| {
        let field = if text.contains(':') {
            "entityId"
        } else {
            "value"
        };
        json!({"type": r#type, field: text})
    }));
    let criteria = json!({"selectionCriteria": {"attributes": attributes}});
    echo.ask("GetPlayableContent", criteria).await
}

/// What `demo` hears after asking for this, with " / " between the titles.
async fn heard(attributes: &[(&str, &str)]) -> String {
    let echo = Echo::demo("demo");
    let found = search(&echo, attributes).await;
    let first = echo.play(found["content"]["id"].as_str().unwrap()).await;
    titles(&echo.to_the_end(&first).await).join(" / ")
}

#[tokio::test]
async fn several_criteria_all_have_to_hold() {
    let folk = ("GENRE", "genre:folk");
    assert_eq!(
        heard(&[folk, ZOE]).await,
        "First Thaw / Över the Ridge / Birch Smoke"
    );
    let guests = [
        ("ARTIST", "artist:moth-and-meridian"),
        ("ALBUM", NIGHT_DRIVE),
    ];
    assert_eq!(heard(&guests).await, "Tunnel & Tide");
    let none = search(&Echo::demo("demo"), &[ZOE, ("GENRE", "genre:punk")]).await;
    assert_eq!(none["type"], "CONTENT_NOT_FOUND");
}

#[tokio::test]
async fn a_sort_decides_what_comes_first() {
    assert!(
        heard(&[ZOE, ("SORT_TYPE", "POPULARITY")])
            .await
            .starts_with("Sodium Lights / Home")
    );
    assert!(
        heard(&[ZOE, ("SORT_TYPE", "RECENCY")])
            .await
            .starts_with("First Thaw / Över")
    );
}

#[tokio::test]
async fn a_name_stands_in_for_an_id() {
    let echo = Echo::demo("demo");
    assert_eq!(
        search(&echo, &[("ALBUM", "night drive")]).await["content"]["id"],
        NIGHT_DRIVE
    );
    assert_eq!(
        search(&echo, &[("ARTIST", "night drive")]).await["type"],
        "CONTENT_NOT_FOUND"
    );
    assert_eq!(
        search(&echo, &[("ALBUM", " ")]).await["type"],
        "CRITERIA_NOT_FOUND"
    );
}

#[tokio::test]
async fn podcasts_go_on_with_what_is_unheard() {
    assert_eq!(heard(&[FERRY]).await, "Part 2: Fog / Part 3: Landfall");
    assert!(
        heard(&[FERRY, ("SORT_TYPE", "RECENCY")])
            .await
            .starts_with("Part 3")
    );
    assert!(
        heard(&[("SORT_TYPE", "LAST_PLAYED")])
            .await
            .starts_with("Part 2")
    );
    assert_eq!(
        heard(&[("FOLLOW_STATUS", "FOLLOWED")]).await,
        "The Dripping Tap / Hinges & Latches / Part 3: Landfall / Part 2: Fog"
    );
}

#[tokio::test]
async fn what_cannot_be_played_is_passed_over_and_refused_by_itself() {
    let echo = Echo::demo("demo-basic");
    let clean = json!({"filters": {"explicitLanguageAllowed": false}});
    let first = echo.play_with("playlist:road-trip", clean).await;
    assert_eq!(
        titles(&echo.to_the_end(&first).await).join(" / "),
        "Sodium Lights / Harbour Wall / First Thaw / Sodium Lights / Home by Dawn"
    );
    for (token, track, error) in [
        ("demo", "track:the-lost-reel", "INVALID_ITEM"),
        (
            "demo-basic",
            "track:manana-sin-prisa",
            "INSUFFICIENT_USER_SUBSCRIPTION",
        ),
        ("demo-filtered", "track:filibuster", "CONTENT_FILTERED"),
    ] {
        assert_eq!(
            search(&Echo::demo(token), &[("TRACK", track)]).await["type"],
            error
        );
    }
}

#[tokio::test]
async fn a_station_has_no_length_and_no_seeking() {
    let item = Echo::demo("demo").play("station:lighthouse").await.item;
    assert_eq!(item["metadata"]["type"], "STATION");
    assert_eq!(item.get("durationInMilliseconds"), None);
    let seek = json!({"type": "ADJUST", "name": "SEEK_POSITION", "enabled": false});
    assert_eq!(item["controls"][2], seek);
}
