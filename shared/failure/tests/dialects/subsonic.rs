use sayso_failure::subsonic::{self, Code};

fn meaning(status: u16, body: &str) -> String {
    let outcome = subsonic::check(status, body.as_bytes());
    outcome.map_or_else(|failure| failure.kind().name(), |()| "fine".to_owned())
}

fn replies(code: &str) -> [String; 3] {
    [
        format!(
            r#"{{"subsonic-response":{{"status":"failed","error":{{"code":{code},"message":"m"}}}}}}"#
        ),
        format!(r#"{{"subsonic-response":{{"status":"failed","error":{{"code":"{code}"}}}}}}"#),
        format!(
            r#"<subsonic-response xmlns="http://subsonic.org/restapi" status="failed"><error code="{code}" message="m"/></subsonic-response>"#
        ),
    ]
}

#[test]
fn every_code_is_read_in_every_form() {
    let meanings = [
        ("0", "back_end_faulty"),
        ("10", "malformed_request"),
        ("20", "version_mismatch"),
        ("30", "version_mismatch"),
        ("40", "wrong_password"),
        ("41", "sign_in_mismatch"),
        ("42", "sign_in_mismatch"),
        ("43", "sign_in_mismatch"),
        ("44", "credential_refused"),
        ("50", "not_entitled"),
        ("60", "subscription_ended"),
        ("70", "content_not_found"),
        ("99", "back_end_faulty"),
    ];
    assert_eq!(
        meanings
            .iter()
            .filter_map(|(code, _)| Code::parse(code))
            .count(),
        Code::ALL.len()
    );
    for (code, expected) in meanings {
        for body in replies(code) {
            assert_eq!(meaning(200, &body), expected, "{body}");
            assert_eq!(
                subsonic::Error::read(body.as_bytes()).unwrap().code(),
                Code::parse(code)
            );
        }
    }
}

#[test]
fn the_status_fills_in_what_the_body_leaves_open() {
    let [generic, ..] = replies("0");
    for (status, body, expected) in [
        (429, &*generic, "too_many_requests"),
        (404, &generic, "unsupported_request"),
        (501, "not implemented", "unsupported_request"),
        (410, "gone", "withdrawn_request"),
        (404, "<html></html>", "back_end_garbled"),
        (503, "", "back_end_unreachable"),
        (
            200,
            r#"{"subsonic-response":{"status":"failed"}}"#,
            "back_end_faulty",
        ),
        (
            200,
            r#"{"subsonic-response":{"status":"ok","song":{}}}"#,
            "fine",
        ),
    ] {
        assert_eq!(meaning(status, body), expected, "{status} {body}");
    }
}
