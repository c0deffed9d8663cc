//! Tells a missing song from a server that is down.

use sayso_failure::subsonic;

fn main() {
    let missing = r#"{"subsonic-response": {"status": "failed",
        "error": {"code": 70, "message": "Song not found"}}}"#;
    for (status, body) in [(200, missing), (502, "<html>Bad Gateway</html>")] {
        if let Err(failure) = subsonic::check(status, body.as_bytes()) {
            let (name, retryable) = (failure.kind().name(), failure.is_retryable());
            println!("{name} (retryable: {retryable}): {failure:#}");
        }
    }
}
