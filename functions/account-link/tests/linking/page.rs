use futures_util::future::join_all;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sayso_account_link::Client::{Alexa, Google};
use sayso_tests::{Fault, url_event};
use serde_json::json;

use crate::site::{ALEXA, GOOGLE, PASSWORD, Site, encode};

#[tokio::test]
async fn the_page_has_googles_wording_and_cannot_be_framed() {
    let page = Site::new().page(Google, &[]).await;
    for words in [
        "Link your account with Google<",
        "authorizing Google to control your devices",
        ">Cancel<",
    ] {
        assert!(page.body().contains(words), "{words}");
    }
    assert!(!page.body().contains("http") && !page.body().contains("<script"));
    assert_eq!(
        (page.header("x-frame-options"), page.header("cache-control")),
        ("DENY", "no-store")
    );
    assert!(
        page.header("content-security-policy")
            .contains("frame-ancestors 'none'")
    );
    let cookie = page.0["cookies"][0].as_str().unwrap();
    assert!(cookie.starts_with("__Host-") && cookie.ends_with("HttpOnly; SameSite=Lax; Secure"));
}

#[tokio::test]
async fn an_unknown_client_or_redirect_uri_is_never_redirected_to() {
    let site = Site::new();
    let (longer, shouted) = (format!("{ALEXA}/"), ALEXA.to_uppercase());
    for (client, uri) in [
        ("alexa", GOOGLE),
        ("alexa", &longer),
        ("alexa", &shouted),
        ("alexa", ""),
        ("sonos", ALEXA),
    ] {
        let query = encode(&[
            ("client_id", client),
            ("redirect_uri", uri),
            ("response_type", "code"),
        ]);
        let reply = site
            .send(&url_event(
                "GET",
                &format!("/oauth/authorize?{query}"),
                &[],
                "",
            ))
            .await;
        assert_eq!(
            (reply.status(), reply.header("location")),
            (400, ""),
            "{client} {uri}"
        );
        assert!(!reply.body().contains("<form"));
    }
    assert_eq!(
        site.page(Alexa, &[("redirect_uri", ALEXA)]).await.status(),
        400
    );
}

#[tokio::test]
async fn other_mistakes_and_cancelling_go_back_to_the_platform() {
    let site = Site::new();
    let query = encode(&[
        ("client_id", "alexa"),
        ("redirect_uri", ALEXA),
        ("response_type", "token"),
        ("state", "s"),
    ]);
    let implicit = site
        .send(&url_event(
            "GET",
            &format!("/oauth/authorize?{query}"),
            &[],
            "",
        ))
        .await;
    let plain = site
        .page(
            Alexa,
            &[("state", "s"), ("code_challenge", &"A".repeat(43))],
        )
        .await;
    let cancelled = site
        .send(
            &site
                .page(Alexa, &[("state", "s")])
                .await
                .submission(&[("cancel", "1")]),
        )
        .await;
    for (reply, error) in [
        (implicit, "unsupported_response_type"),
        (plain, "invalid_request"),
        (cancelled, "access_denied"),
    ] {
        let query = reply.redirect();
        assert_eq!(
            (&*query["error"], &*query["state"], query.get("code")),
            (error, "s", None)
        );
    }
}

#[tokio::test(start_paused = true)]
async fn each_problem_has_its_own_words_and_the_form_still_works() {
    let site = Site::new();
    let mut page = site.page(Alexa, &[]).await;
    for (name, status, words) in [
        ("\"><b>", 200, "name or password is wrong"),
        ("down", 503, "server is down"),
        ("hangs", 503, "server is down"),
        ("skewed", 503, "clock"),
        ("panics", 500, "bug"),
    ] {
        page = site.sign_in(&page, name, "hunter2").await;
        assert_eq!(page.status(), status, "{name}");
        assert!(page.body().contains(words), "{name}");
        assert_eq!(page.body().contains("is wrong"), status == 200);
        assert!(!page.body().contains("hunter2") && !page.body().contains("<b>"));
    }
    site.store.set_fault(Some(Fault::Down));
    page = site.sign_in(&page, "listener", PASSWORD).await;
    assert!(page.status() == 503 && page.body().contains("its own storage"));
    site.store.set_fault(None);
    assert!(
        site.sign_in(&page, "listener", PASSWORD)
            .await
            .redirect()
            .contains_key("code")
    );
}

#[tokio::test]
async fn a_form_works_only_in_the_browser_that_it_was_shown_in() {
    let site = Site::new();
    let fields = [("username", "listener"), ("password", PASSWORD)];
    let another_browser = site.page(Alexa, &[]).await.submission(&[])["cookies"].take();
    let genuine = site.page(Alexa, &[]).await.submission(&fields);
    for (part, value) in [
        ("cookies", json!([])),
        ("cookies", another_browser),
        ("body", json!(encode(&fields))),
    ] {
        let mut forged = genuine.clone();
        forged[part] = value;
        assert_eq!(site.send(&forged).await.status(), 403);
    }
    assert_eq!(site.send(&genuine).await.status(), 303);
}

#[tokio::test]
async fn guesses_are_limited_by_name_and_by_address() {
    let site = Site::new();
    let page = site.page(Alexa, &[]).await;
    let guess = async |name: &str, password: &str, address: String| {
        let mut event = page.submission(&[("username", name), ("password", password)]);
        event["requestContext"]["http"]["sourceIp"] = json!(address);
        site.send(&event).await.status()
    };
    let checked = |statuses: Vec<u64>| statuses.iter().filter(|&&status| status != 429).count();

    assert_eq!(
        checked(join_all((0..32).map(|n| guess("Victim", "no", format!("192.0.2.{n}")))).await),
        10
    );
    assert_eq!(guess("victim", PASSWORD, "192.0.2.99".into()).await, 429);

    let sprayed =
        (0..40).map(async |n| guess(&format!("name {n}"), "no", format!("2001:db8::{n}")).await);
    assert_eq!(checked(join_all(sprayed).await), 30);

    // Neither an outage nor a success uses anything up.
    for _ in 0..31 {
        assert_eq!(guess("down", "no", "192.0.2.200".into()).await, 503);
        assert_eq!(guess("listener", PASSWORD, "192.0.2.200".into()).await, 303);
    }
}

proptest! {
    #![proptest_config(Config { cases: 32, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_state_comes_back_unchanged(state in "([+/=%&# ?\"<>]|%2B|\\r\\n|\\PC){1,1500}") {
        let executor = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        let query = executor.block_on(async {
            let site = Site::new();
            let page = site.page(Google, &[("state", &state)]).await;
            site.sign_in(&page, "listener", PASSWORD).await.redirect()
        });
        prop_assert_eq!(&query["state"], &state);
    }
}
