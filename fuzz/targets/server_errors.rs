//! The Ampache and Subsonic error readers take any reply, and Ampache's reads what we write.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sayso_failure::ampache::{self, Code};
use sayso_failure::{Kind, subsonic};

fuzz_target!(|body: &[u8]| {
    for status in [200, 404, 500] {
        let verdicts = [
            (
                ampache::check("song", status, body),
                ampache::Error::read(body).is_some(),
            ),
            (
                subsonic::check(status, body),
                subsonic::Error::read(body).is_some(),
            ),
        ];
        for (verdict, is_the_apis_error) in verdicts {
            // Only the API itself can say "not found" or refuse a credential.
            match verdict.map_err(|failure| failure.kind()) {
                Ok(()) => assert!(!is_the_apis_error),
                Err(Kind::Content(_) | Kind::Access(_)) => assert!(is_the_apis_error),
                Err(_) => {}
            }
        }
    }

    let error = ampache::Error::new(Code::NotFound, String::from_utf8_lossy(body));
    let json = serde_json::to_vec(&error).expect("it has text keys only");
    assert_eq!(
        ampache::Error::read(&json).expect("our own JSON").message(),
        error.message()
    );
    let from_xml = ampache::Error::read(error.to_xml().as_bytes()).expect("our own XML");
    assert_eq!(from_xml.code(), Some(Code::NotFound));
});
