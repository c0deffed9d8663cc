//! Answers a skip that the listener no longer has.

use sayso_failure::{Failure, Limit, Period, alexa};

fn skip(skips_left: u32) -> Result<u32, Failure> {
    let none_left = || Limit::Skips(Period::Day).into();
    skips_left.checked_sub(1).ok_or_else(none_left)
}

fn main() -> serde_json::Result<()> {
    if let Err(failure) = skip(0) {
        let reply = alexa::ErrorResponse::from(&failure);
        println!("{}", serde_json::to_string_pretty(&reply)?);
    }
    Ok(())
}
