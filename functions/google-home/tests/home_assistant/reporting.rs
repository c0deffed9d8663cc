//! What Home Graph is told, and when.

use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::google::{code, intent, sync};
use crate::house::{House, PUSH_SECRET, becomes, link, on};
use crate::hub::Step;
use crate::outage::Outage;

const NOTHING: [Value; 0] = [];

async fn synced() -> House {
    let house = House::reporting().await;
    house.add_lamp("light.a");
    let payload = house.google.payload(&sync()).await;
    assert_eq!(payload["devices"][0]["willReportState"], true);
    house
}

async fn changed(house: &House, id: &str, state: &str, attributes: Value) {
    house.set(id, state, attributes);
    assert_eq!(house.push(PUSH_SECRET, json!({"devices": [id]})).await, 200);
}

#[tokio::test]
async fn without_a_key_nothing_is_promised_or_sent() {
    let house = House::new(&[]).await;
    house.add_lamp("light.a");
    assert_eq!(
        house.google.payload(&sync()).await["devices"][0]["willReportState"],
        false
    );
    assert_eq!(code(&house.tell("light.a", "OnOff", on()).await), "SUCCESS");
    assert_eq!(
        house.push(PUSH_SECRET, json!({"everything": {}})).await,
        409
    );
    assert_eq!(house.graph.record().claims, NOTHING);
}

#[tokio::test]
async fn a_command_is_reported_with_one_signed_token() {
    let house = synced().await;
    house.tell("light.a", "OnOff", on()).await;
    house.set("light.a", "unavailable", json!({}));
    house.tell("light.a", "OnOff", on()).await;

    let expected = [
        json!({"light.a": {"on": true, "online": true}}),
        json!({"light.a": {"online": false}}),
    ];
    assert_eq!(house.graph.take("states"), expected);
    let [claims] = house.graph.record().claims.clone().try_into().unwrap();
    assert_eq!(claims["aud"], house.graph.key_file()["token_uri"]);
    assert_eq!(claims["scope"], "https://www.googleapis.com/auth/homegraph");
}

#[tokio::test]
async fn a_push_needs_the_secret_and_reports_only_what_is_exposed() {
    let house = synced().await;
    house.add_lamp("light.hidden");
    house.register("light.hidden", json!({"hidden_by": "user"}));
    let both = json!({"devices": ["light.a", "light.hidden"]});
    assert_eq!(house.push("a guess", both.clone()).await, 401);
    assert_eq!(house.push(PUSH_SECRET, json!({"devices": 7})).await, 400);
    assert_eq!(house.graph.take("states"), NOTHING);

    for push in [both, json!({"everything": {}})] {
        assert_eq!(house.push(PUSH_SECRET, push).await, 200);
        assert_eq!(
            house.graph.take("states"),
            [json!({"light.a": {"on": false, "online": true}})]
        );
    }
}

#[tokio::test]
async fn a_refused_token_is_not_tried_at_every_push() {
    let house = synced().await;
    house.hub.world().token = "a newer one";
    let before = house.hub.world().connections;
    for status in [503, 200] {
        assert_eq!(
            house.push(PUSH_SECRET, json!({"everything": {}})).await,
            status
        );
    }
    assert_eq!(house.hub.world().connections, before + 1);
}

#[tokio::test]
async fn a_sync_is_requested_until_the_user_unlinks() {
    let house = synced().await;
    let user = house.google.payload(&sync()).await["agentUserId"].take();
    house.push(PUSH_SECRET, json!({"registry": {}})).await;
    house.google.send(&intent("DISCONNECT", Value::Null)).await;
    assert_eq!(house.push(PUSH_SECRET, json!({"registry": {}})).await, 200);

    let request = (
        "requestSync".to_owned(),
        json!({"agentUserId": user, "async": true}),
    );
    assert_eq!(house.graph.record().calls, [request]);
}

#[tokio::test]
async fn pushes_go_on_until_the_last_link_ends() {
    let house = synced().await;
    for (google, reports) in [(&link(&house.environment).await, 1), (&house.google, 0)] {
        google.send(&intent("DISCONNECT", Value::Null)).await;
        changed(&house, "light.a", "on", json!({})).await;
        assert_eq!(house.graph.take("states").len(), reports);
    }
}

#[tokio::test]
async fn a_full_report_with_a_device_that_home_graph_lacks_brings_a_sync() {
    for (status, expected) in [(404, &["requestSync"][..]), (400, &[])] {
        let house = synced().await;
        house.graph.record().outage = Some(("/v1/devices:report", Outage::Status(status)));
        assert_eq!(
            house.push(PUSH_SECRET, json!({"everything": {}})).await,
            503
        );
        let calls = house.graph.record().calls.clone();
        assert_eq!(
            Vec::from_iter(calls.iter().map(|(method, _)| method)),
            expected
        );
    }
}

#[tokio::test]
async fn a_pending_lock_is_followed_up_once() {
    let check = async |end, mut response: Value| {
        let house = synced().await;
        house.set("lock.a", "unlocked", json!({}));
        house.script("lock.a", &[becomes("locking"), Step::Succeeds]);
        let entry = house
            .tell(
                "lock.a",
                "LockUnlock",
                json!({"lock": true, "followUpToken": "t"}),
            )
            .await;
        assert_eq!(code(&entry), "PENDING");
        changed(&house, "lock.a", "locking", json!({})).await;
        assert_eq!(house.graph.take("notifications"), NOTHING);

        changed(&house, "lock.a", end, json!({})).await;
        changed(&house, "lock.a", end, json!({})).await;
        response["followUpToken"] = json!("t");
        let expected =
            json!({"lock.a": {"LockUnlock": {"priority": 0, "followUpResponse": response}}});
        assert_eq!(house.graph.take("notifications"), [expected]);
    };
    let failure = |code| json!({"status": "FAILURE", "errorCode": code});
    tokio::join!(
        check("locked", json!({"status": "SUCCESS", "isLocked": true})),
        check("jammed", failure("deviceJammingDetected")),
        check("unlocked", failure("lockFailure")),
        check("unavailable", failure("deviceOffline")),
    );
}

#[tokio::test]
async fn a_pending_cover_is_followed_up_when_it_arrives() {
    let (house, blind) = (synced().await, json!({"supported_features": 3}));
    house.set("cover.a", "closed", blind.clone());
    let entry = house
        .tell(
            "cover.a",
            "OpenClose",
            json!({"openPercent": 100, "followUpToken": "t"}),
        )
        .await;
    assert_eq!(code(&entry), "PENDING");
    for state in ["closed", "opening", "open"] {
        changed(&house, "cover.a", state, blind.clone()).await;
    }
    let [only] = house.graph.take("notifications").try_into().unwrap();
    let response = json!({"status": "SUCCESS", "openPercent": 100, "followUpToken": "t"});
    assert_eq!(only["cover.a"]["OpenClose"]["followUpResponse"], response);
}

#[tokio::test]
async fn a_ring_is_announced_once_and_an_old_one_never() {
    let house = synced().await;
    let now = SystemTime::now();
    for time in [now - Duration::from_secs(600), now, now] {
        let state = humantime::format_rfc3339_millis(time)
            .to_string()
            .replace('Z', "+00:00");
        changed(
            &house,
            "event.bell",
            &state,
            json!({"device_class": "doorbell"}),
        )
        .await;
    }
    let [only] = house.graph.take("notifications").try_into().unwrap();
    let milliseconds = now
        .duration_since(SystemTime::UNIX_EPOCH)
        .unwrap()
        .as_millis();
    assert_eq!(
        only["event.bell"]["ObjectDetection"]["detectionTimestamp"],
        json!(milliseconds)
    );
}
