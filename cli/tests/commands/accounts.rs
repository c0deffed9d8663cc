use sayso_accounts::DemoSignIn;
use sayso_tests::TestStore;
use secrecy::ExposeSecret;
use serde_json::json;

use crate::User;

#[tokio::test]
async fn an_account_is_linked_ruled_and_unlinked_on_both_stores() {
    for store in TestStore::both() {
        let user = User::with(&store.settings());
        let link = ["link", "--platform", "alexa", "--user", "Zoë"];
        let refused = user.feed(&link, "wrong\n");
        assert_eq!((refused.code, &*refused.out), (1, ""));
        assert_eq!(user.run(&["account", "list", "--json"]).json(), json!([]));

        let password = DemoSignIn::new(&store.open(&[]).await)
            .password()
            .await
            .unwrap();
        let token = user
            .feed(&link, format!("\u{feff}{}\r\n", password.expose_secret()))
            .out;
        let search = [
            "invoke",
            "--token",
            token.trim(),
            "events/alexa-music/get-playable-content.json",
        ];
        let error = || user.run(&search).json()["payload"]["type"].take();
        let set = |changes: &[&str]| {
            user.run(&[&["account", "set", "zoë", "--json"], changes].concat())
                .json()
        };
        assert_eq!(error(), json!(null));

        set(&[
            "--countries",
            "ca, mx",
            "--streams",
            "2",
            "--skips-per-day",
            "9",
        ]);
        assert_eq!(error(), "GEOGRAPHICAL_RESTRICTION_ERROR");
        let changed = set(&[
            "--status",
            "unpaid",
            "--countries",
            "any",
            "--streams",
            "none",
            "--explicit-filter",
            "on",
        ]);
        assert_eq!(error(), "ACCOUNT_PROBLEM");
        let rules = json!({"skips_per_hour": null, "skips_per_day": 9, "streams": null, "countries": [],
                           "explicit_filter": true, "requests_per_minute": null});
        assert_eq!(changed["rules"], rules);
        assert_eq!(
            user.run(&["account", "list"]).out,
            "Name  Status  Links\nzoë   unpaid  alexa\n"
        );

        assert_eq!(
            user.run(&["account", "unlink", "zoë", "--platform", "google"])
                .out,
            "Ended 0 links.\n"
        );
        assert_eq!(
            user.run(&["account", "unlink", "zoë"]).out,
            "Ended 1 link.\n"
        );
        assert_eq!(error(), "INVALID_AUTHORIZATION_CREDENTIAL");
    }
}

#[test]
fn mistakes_change_nothing() {
    let user = User::with(&[]);
    for (arguments, code) in [
        (&["show", "nobody"][..], 1),
        (&["set", "nobody", "--streams", "1"], 1),
        (&["unlink", "nobody"], 1),
        (&["set", "demo"], 2),
        (&["set", "demo", "--streams", "many"], 2),
        (&["set", "demo", "--countries", "USA"], 2),
    ] {
        assert_eq!(
            user.run(&[&["account"], arguments].concat()).code,
            code,
            "{arguments:?}"
        );
    }
    assert_eq!(user.run(&["account", "list", "--json"]).json(), json!([]));
}
