//! The built binary, over a Lambda Runtime API.

use std::time::Duration;

use sayso_account_link::Client::Alexa;
use sayso_accounts::DemoSignIn;
use sayso_tests::{Lambda, TestStore, events_folder, json_files, url_event};
use secrecy::ExposeSecret;

use crate::site::{ALEXA, Reply, SETTINGS, authorize_event, encode};

const BINARY: &str = env!("CARGO_BIN_EXE_account-link");

#[tokio::test]
async fn copies_share_a_link_and_log_none_of_its_secrets() {
    let store = TestStore::dynamo();
    let environment = store.open(&[]).await;
    let password = DemoSignIn::new(&environment).password().await.unwrap();
    let secret = Alexa.secret(&environment).await.unwrap();
    let (password, secret) = (password.expose_secret(), secret.expose_secret());
    let settings = [&store.settings()[..], &SETTINGS, &[("RUST_LOG", "trace")]].concat();
    let (mut first, mut second) = (
        Lambda::start(BINARY, &settings),
        Lambda::start(BINARY, &settings),
    );

    let page = Reply(first.invoke(&authorize_event(Alexa, &[])));
    let signed_in =
        Reply(second.invoke(&page.submission(&[("username", "a"), ("password", password)])));
    let code = &signed_in.redirect()["code"];
    let form = [
        ("client_id", "alexa"),
        ("client_secret", secret),
        ("grant_type", "authorization_code"),
        ("code", code),
        ("redirect_uri", ALEXA),
    ];
    let tokens = Reply(first.invoke(&url_event("POST", "/oauth/token", &[], &encode(&form))));
    assert_eq!(tokens.status(), 200);

    let log = first.log() + &second.log();
    assert!(
        [password, secret, "sy1_"]
            .iter()
            .all(|hidden| !log.contains(hidden)),
        "{log}"
    );
    let operations = Vec::from_iter(
        first
            .log_lines()
            .into_iter()
            .map(|mut line| line["operation"].take()),
    );
    assert_eq!(operations, ["authorize", "token"]);
}

#[test]
fn a_secret_outage_is_a_503_and_is_counted() {
    let store = TestStore::dynamo();
    let more = [
        ("SAYSO_SECRET_ID", "absent"),
        ("SAYSO_METRICS_NAMESPACE", "Test"),
    ];
    let mut lambda = Lambda::start(BINARY, &[&store.settings()[..], &more].concat());
    let form = "client_id=google&client_secret=s&grant_type=refresh_token&refresh_token=t";
    let reply = Reply(lambda.invoke(&url_event("POST", "/oauth/token", &[], form)));
    assert_eq!(reply.error(), (503, "temporarily_unavailable".to_owned()));

    let [line, metric] = &lambda.log_lines()[..] else {
        panic!("{}", lambda.log())
    };
    assert_eq!(line["failure"], "secret_unavailable");
    assert_eq!(metric["_aws"]["CloudWatchMetrics"][1]["Namespace"], "Test");
    assert_eq!(metric["ServiceFailures"], 1);
}

#[test]
fn each_sample_event_and_junk_get_their_answer() {
    let mut lambda = Lambda::start(BINARY, &[]);
    let answer = |(name, event)| (name, Reply(lambda.invoke(&event)).status());
    let answers = Vec::from_iter(
        json_files(events_folder("account-link"))
            .into_iter()
            .map(answer),
    );
    let expected = [
        ("error-invalid-client", 401),
        ("error-unknown-redirect-uri", 400),
    ];
    assert_eq!(
        answers,
        expected.map(|(name, status)| (name.to_owned(), status))
    );

    let junk = Reply(lambda.invoke_raw(b"not JSON", Duration::from_secs(10)));
    assert_eq!(junk.error(), (400, "invalid_request".to_owned()));
}

#[test]
fn a_wrong_setting_stops_it() {
    let settings = [("SAYSO_GOOGLE_REDIRECT_URIS", "http://a.example/cb")];
    assert!(
        Lambda::start(BINARY, &settings)
            .refusal()
            .contains("SAYSO_GOOGLE_REDIRECT_URIS: ")
    );
}

#[test]
fn a_wrong_setting_of_a_back_end_fails_its_sign_ins_and_nothing_else() {
    let store = TestStore::sqlite();
    let wrong = [
        ("SAYSO_LIBRARY", "subsonic"),
        ("SAYSO_LIBRARY_URL", "ftp://music.example"),
    ];
    let mut lambda = Lambda::start(BINARY, &[&store.settings()[..], &SETTINGS, &wrong].concat());
    let page = Reply(lambda.invoke(&authorize_event(Alexa, &[])));
    let refusal = Reply(lambda.invoke(&page.submission(&[("username", "a"), ("password", "b")])));
    assert_eq!((page.status(), refusal.status()), (200, 503));
    assert!(
        lambda.log().contains("SAYSO_LIBRARY_URL: "),
        "{}",
        lambda.log()
    );
}
