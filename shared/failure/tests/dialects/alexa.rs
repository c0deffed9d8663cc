use std::collections::HashSet;

use sayso_failure::alexa::{ErrorResponse, ErrorType};
use sayso_failure::{Failure, Limit, Period};
use serde_json::json;

use crate::every_failure;

#[test]
fn all_fifteen_types_are_reached_under_their_own_header() {
    let reached = every_failure().map(|failure| ErrorResponse::from(&failure).error_type());
    assert_eq!(
        (reached.collect::<HashSet<_>>().len(), ErrorType::ALL.len()),
        (15, 15)
    );

    for &error_type in ErrorType::ALL {
        let expected = match error_type.as_str() {
            "SKIP_LIMIT_REACHED" | "CONTENT_FILTERED" => json!(["Alexa.Audio", "1.0"]),
            "ACCOUNT_PROBLEM" | "INTERNAL_ERROR" | "INVALID_DIRECTIVE" | "RATE_LIMIT_EXCEEDED" => {
                json!(["Alexa", "3.0"])
            }
            name if name.ends_with("_CREDENTIAL") => json!(["Alexa", "3.0"]),
            _ => json!(["Alexa.Media", "1.0"]),
        };
        let header = &json!(ErrorResponse::new(error_type))["header"];
        assert_eq!(
            json!([header["namespace"], header["payloadVersion"]]),
            expected
        );
    }
}

#[test]
fn a_reply_has_its_fields_and_no_others() {
    let failure = Failure::new(Limit::Skips(Period::Hour)).with_message("six an hour");
    let reply = json!(ErrorResponse::from(&failure));
    let expected = json!({
        "header": {"messageId": reply["header"]["messageId"], "namespace": "Alexa.Audio",
                   "name": "ErrorResponse", "payloadVersion": "1.0"},
        "payload": {"type": "SKIP_LIMIT_REACHED", "message": "six an hour", "retryPeriod": "HOURLY"},
    });
    assert_eq!(reply, expected);
    assert_eq!(
        json!(ErrorResponse::new(ErrorType::InvalidItem).with_message("m"))["payload"],
        json!({"type": "INVALID_ITEM", "message": "m"})
    );
}

#[test]
fn each_reply_has_a_fresh_version_4_id() {
    let id = || {
        let reply = json!(ErrorResponse::new(ErrorType::InternalError));
        uuid::Uuid::parse_str(reply["header"]["messageId"].as_str().unwrap()).unwrap()
    };
    assert_eq!(id().get_version_num(), 4);
    assert_ne!(id(), id());
}
