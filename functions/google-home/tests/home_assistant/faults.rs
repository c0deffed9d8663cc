//! Each intent against each way in which Home Assistant and Home Graph can fail.

use futures_util::future::join_all;
use sayso_accounts::Account;
use sayso_runtime::Verdict;
use sayso_tests::ClosedPort;
use serde_json::{Value, json};

use crate::google::{code, command, execute, query, sync};
use crate::house::{House, PUSH_SECRET, on};
use crate::hub::{Step, TOKEN, World};
use crate::outage::Outage::{self, Hangs, HangsUp, Html, ResetsMidMessage, Status, WrongJson};

const OUTAGES: [(Outage, &str); 9] = [
    (HangsUp, "deviceOffline"),
    (Hangs, "transientError"),
    (ResetsMidMessage, "deviceOffline"),
    (Status(403), "authFailure"),
    (Status(429), "transientError"),
    (Status(500), "transientError"),
    (Status(502), "deviceOffline"),
    (Html, "transientError"),
    (WrongJson, "transientError"),
];

fn intents() -> [Value; 3] {
    [
        sync(),
        query(&["light.a"]),
        execute(&[(&["light.a"], &[command("OnOff", on())])]),
    ]
}

async fn assert_every_intent_works(house: &House) {
    for intent in intents() {
        let payload = house.google.payload(&intent).await.to_string();
        assert!(
            payload.contains("light.a") && !payload.contains("errorCode"),
            "{payload}"
        );
    }
    assert_eq!(house.hub.world().states["light.a"].0, "on");
}

/// Each intent gets the global error, sends nothing, and works with the same link afterwards.
async fn assert_global(harm: impl Fn(&mut World), expected: &str) {
    let check = async |intent: Value| {
        let house = House::new(&[]).await;
        house.add_lamp("light.a");
        let config = house.hub.world().config.clone();
        harm(&mut house.hub.world());
        let payload = house.google.payload(&intent).await;
        assert_eq!((code(&payload), payload.get("devices")), (expected, None));
        {
            let mut world = house.hub.world();
            assert!(world.calls.is_empty());
            (world.outage, world.config, world.token) = (None, config, TOKEN);
        }
        assert_eq!(code(&house.tell("light.a", "OnOff", on()).await), "SUCCESS");
    };
    join_all(intents().into_iter().map(check)).await;
}

#[tokio::test]
async fn an_outage_of_home_assistant_is_global() {
    join_all(
        OUTAGES
            .into_iter()
            .map(|(outage, code)| assert_global(move |world| world.outage = Some(outage), code)),
    )
    .await;
}

#[tokio::test]
async fn a_refused_connection_to_home_assistant_is_global_and_keeps_the_link() {
    let (mut house, closed) = (House::new(&[]).await, ClosedPort::hold().await);
    house.add_lamp("light.a");
    house.restart(&[("SAYSO_HOME_URL", &closed.url)]).await;
    for intent in intents() {
        let payload = house.google.payload(&intent).await;
        assert_eq!(
            (code(&payload), payload.get("devices")),
            ("deviceOffline", None)
        );
    }
    house.restart(&[]).await;
    assert_eq!(code(&house.tell("light.a", "OnOff", on()).await), "SUCCESS");
}

#[tokio::test]
async fn a_refused_connection_to_home_graph_fails_a_push_and_no_intent() {
    let (mut house, closed) = (House::reporting().await, ClosedPort::hold().await);
    house.add_lamp("light.a");
    house
        .restart(&[("SAYSO_HOME_GRAPH_URL", &closed.url)])
        .await;
    assert_every_intent_works(&house).await;
    let change = json!({"devices": ["light.a"]});
    assert_eq!(house.push(PUSH_SECRET, change).await, 503);
}

#[tokio::test]
async fn a_home_that_is_not_running_in_full_is_never_listed() {
    assert_global(
        |world| world.config["state"] = json!("STARTING"),
        "deviceNotReady",
    )
    .await;
    assert_global(
        |world| world.config["state"] = json!("STOPPING"),
        "deviceOffline",
    )
    .await;
    assert_global(
        |world| world.config["recovery_mode"] = json!(true),
        "transientError",
    )
    .await;
    assert_global(|world| world.config = json!({}), "transientError").await;
    assert_global(|world| world.token = "a newer one", "relinkRequired").await;
}

#[tokio::test]
async fn an_outage_in_mid_command_is_an_error_and_the_command_is_not_repeated() {
    let check = async |(outage, expected): (Outage, &str)| {
        let house = House::new(&[]).await;
        house.add_lamp("light.a");
        house.script("light.a", &[Step::Suffers(outage)]);
        assert_eq!(
            code(&house.tell("light.a", "OnOff", on()).await),
            expected,
            "{outage:?}"
        );
        assert_eq!(house.hub.world().calls.len(), 1);
    };
    let over_the_socket = OUTAGES
        .into_iter()
        .filter(|(outage, _)| !matches!(outage, Status(_)));
    join_all(over_the_socket.map(check)).await;
}

#[tokio::test]
async fn an_outage_of_home_graph_fails_no_intent_and_only_429_and_5xx_are_retried() {
    let check = async |path, outage| {
        let house = House::reporting().await;
        house.add_lamp("light.a");
        house.graph.record().outage = Some((path, outage));
        house.google.payload(&sync()).await;
        assert_eq!(
            house
                .push(PUSH_SECRET, json!({"devices": ["light.a"]}))
                .await,
            503,
            "{path} {outage:?}"
        );
        let attempts = if matches!(outage, Status(429 | 500..)) {
            3
        } else {
            1
        };
        assert_eq!(
            house.graph.record().failed_calls,
            attempts,
            "{path} {outage:?}"
        );

        assert_every_intent_works(&house).await;
    };
    let cells = ["/token", "/v1"].map(|path| {
        OUTAGES
            .into_iter()
            .map(move |(outage, _)| check(path, outage))
    });
    join_all(cells.into_iter().flatten()).await;
}

#[tokio::test]
async fn the_doctor_finds_what_is_wrong() {
    let house = House::reporting().await;
    house.add_lamp("light.a");
    let account = Account::unstored("ada", Some(TOKEN.into()));
    let worries = async || {
        let mut findings = sayso_home::diagnose(&house.environment, Some(&account)).await;
        findings.extend(sayso_google_home::diagnose(&house.environment).await);
        findings.retain(|finding| finding.verdict != Verdict::Fine);
        Vec::from_iter(
            findings
                .iter()
                .map(|finding| (finding.check, finding.verdict)),
        )
    };
    assert_eq!(worries().await, [("Home Graph", Verdict::Warning)]);
    house.google.payload(&sync()).await;
    assert_eq!(worries().await, []);

    house.set("light.a", "unavailable", json!({}));
    assert_eq!(worries().await, [("home devices", Verdict::Warning)]);
    house.hub.world().token = "a newer one";
    assert_eq!(worries().await, [("home", Verdict::Fault)]);
    house.hub.world().outage = Some(Html);
    house.graph.record().outage = Some(("/token", Status(400)));
    assert_eq!(
        worries().await,
        [
            ("home address", Verdict::Fault),
            ("Home Graph", Verdict::Fault)
        ]
    );
}
