use std::time::Duration;

use sayso_failure::cloud_queue::{ErrorResponse, LimitedSkipsState, Status};
use sayso_failure::{Failure, Limit, Period};
use serde_json::json;

use crate::every_failure;

fn header(reply: &ErrorResponse, name: &str) -> Option<String> {
    reply
        .headers()
        .into_iter()
        .find(|(each, _)| *each == name)
        .map(|(_, value)| value)
}

#[test]
fn the_body_repeats_the_status() {
    assert_eq!(
        Vec::from_iter(Status::ALL.iter().map(|status| status.code())),
        [400, 401, 403, 404, 500, 503]
    );
    assert_eq!(
        json!(ErrorResponse::new(Status::NotFound, "m")),
        json!({"error": {"errors": [{"domain": "global", "reason": "notFound", "message": "m"}], "code": 404, "message": "m"}})
    );
}

#[test]
fn each_header_goes_with_its_own_status_only() {
    for failure in every_failure() {
        let reply = ErrorResponse::from(&failure.with_retry_after(Duration::from_secs(3)));
        assert_eq!(
            header(&reply, "Retry-After").as_deref(),
            (reply.status() == 503).then_some("3")
        );
        assert_eq!(
            header(&reply, "X-Rejected-Reason").is_some(),
            reply.status() == 403
        );
    }
    let reply = ErrorResponse::new(Status::Forbidden, "é\r\nX: 100%");
    assert_eq!(
        header(&reply, "X-Rejected-Reason").unwrap(),
        "%C3%A9%0D%0AX: 100%25"
    );
}

#[test]
fn the_wait_is_one_that_players_honour() {
    for (asked, sent) in [
        (Duration::ZERO, "2"),
        (Duration::from_millis(2001), "3"),
        (Duration::MAX, "10"),
    ] {
        assert_eq!(
            header(&ErrorResponse::unavailable("", asked), "Retry-After").unwrap(),
            sent
        );
    }
}

#[test]
fn only_a_skip_limit_is_said_in_a_window() {
    let state = |kind: Limit| json!(LimitedSkipsState::for_failure(&Failure::new(kind)));
    assert_eq!(
        state(Limit::Skips(Period::Day)),
        json!({"skipLimitReached": true})
    );
    assert_eq!(state(Limit::Streams), json!(null));
}
