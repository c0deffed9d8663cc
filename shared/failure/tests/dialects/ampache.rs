use sayso_failure::ampache::{self, Code, Error};
use serde_json::json;

fn meaning(action: &str, status: u16, body: &str) -> String {
    let outcome = ampache::check(action, status, body.as_bytes());
    outcome.map_or_else(|failure| failure.kind().name(), |()| "fine".to_owned())
}

#[test]
fn one_code_is_told_apart_by_its_circumstances_under_any_status() {
    use Code::{FailedAccessCheck as Denied, InvalidHandshake as Refused};
    for (code, action, error_type, message, expected) in [
        (Code::AccessControlOff, "ping", "system", "", "api_off"),
        (
            Refused,
            "handshake",
            "account",
            "Incorrect username or password",
            "wrong_password",
        ),
        (
            Refused,
            "handshake",
            "account",
            "Timestamp is out of range",
            "clock_mismatch",
        ),
        (Refused, "handshake", "version", "", "version_mismatch"),
        (
            Refused,
            "songs",
            "account",
            "Session Expired",
            "credential_refused",
        ),
        (Code::Generic, "songs", "system", "", "back_end_faulty"),
        (
            Code::FeatureOff,
            "podcasts",
            "system",
            "Enable: podcast",
            "feature_off",
        ),
        (Code::NotFound, "song", "filter", "", "content_not_found"),
        (
            Code::MissingMethod,
            "x",
            "system",
            "",
            "unsupported_request",
        ),
        (Code::Deprecated, "tags", "removed", "", "withdrawn_request"),
        (Code::BadRequest, "rate", "rating", "", "malformed_request"),
        (Denied, "songs", "account", "ACL Error", "shut_out"),
        (Denied, "ping", "account", "Zugriff verweigert", "shut_out"),
        (
            Denied,
            "playlist",
            "account",
            "Require: 100",
            "not_entitled",
        ),
    ] {
        let error = Error::new(code, message)
            .with_action(action)
            .with_type(error_type);
        for body in [json!(error).to_string(), error.to_xml()] {
            assert_eq!(Error::read(body.as_bytes()).as_ref(), Some(&error));
            for status in [200, 401, 404, 500] {
                assert_eq!(meaning("", status, &body), expected, "{body}");
            }
        }
    }
}

#[test]
fn older_and_other_servers_are_understood() {
    for (action, body, expected) in [
        (
            "handshake",
            r#"{"error":{"code":"401","message":"Falsch"}}"#,
            "wrong_password",
        ),
        (
            "",
            r#"{"error":{"code":401,"message":"Invalid Handshake"}}"#,
            "wrong_password",
        ),
        (
            "songs",
            r#"{"error":{"code":401,"message":"Session Expired"}}"#,
            "credential_refused",
        ),
        (
            "song",
            r#"{"error":{"code":"401","message":"Missing mandatory parameter"}}"#,
            "malformed_request",
        ),
        (
            "songs",
            r#"<root><error code="403"><![CDATA[no]]></error></root>"#,
            "shut_out",
        ),
        (
            "",
            r#"<root><error code="401">Invalid Handshake</error></root>"#,
            "wrong_password",
        ),
        (
            "x",
            r#"<root><error code="405"/></root>"#,
            "unsupported_request",
        ),
        ("ping", r#"{"error":{"code":501}}"#, "api_off"),
        (
            "song",
            "\u{feff}\r\n{\"error\":{\"errorCode\":4704,\"errorType\":null}}",
            "content_not_found",
        ),
        (
            "song",
            r#"{"error":{"errorCode":"5000","errorMessage":"?"}}"#,
            "back_end_faulty",
        ),
    ] {
        assert_eq!(meaning(action, 200, body), expected, "{body}");
    }
    let unknown = Error::read(br#"{"error":{"errorCode":4799}}"#).unwrap();
    assert_eq!(
        (unknown.code(), &json!(unknown)["error"]["errorCode"]),
        (None, &json!("4799"))
    );
}

#[test]
fn the_status_only_explains_a_body_that_is_not_the_apis() {
    for (status, body, expected) in [
        (200, r#"{"song":[{"error":"a title"}]}"#, "fine"),
        (200, "[]", "fine"),
        (
            200,
            "<?xml version=\"1.0\"?><root><song id=\"1\"/></root>",
            "fine",
        ),
        (404, r#"{"total_count":0,"song":[]}"#, "fine"),
        (404, r#"{"message":"no route"}"#, "back_end_garbled"),
        (404, "", "back_end_garbled"),
        (200, r#"{"song":[{"id""#, "back_end_garbled"),
        (200, "<root><song>", "back_end_garbled"),
        (200, "<root><error>?</error></root>", "back_end_garbled"),
        (200, r#"{"error":"?"}"#, "back_end_garbled"),
        (200, "<html><body>Sign in</body></html>", "back_end_garbled"),
        (401, "<html></html>", "shut_out"),
        (429, "", "too_many_requests"),
        (500, "", "back_end_faulty"),
        (502, "<html></html>", "back_end_unreachable"),
        (504, "", "back_end_too_slow"),
    ] {
        assert_eq!(meaning("songs", status, body), expected, "{status} {body}");
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let xml = format!(
        "<root>{}{}</root>",
        "<a>".repeat(100_000),
        "</a>".repeat(100_000)
    );
    assert_eq!(Error::read(xml.as_bytes()), None);
    assert_eq!(Error::read("[".repeat(100_000).as_bytes()), None);
}
