//! Skips in an hour and in a day.

use sayso_failure::{Failure, Limit, Period};
use sayso_runtime::store::Record;
use sayso_runtime::unix_now;
use serde::{Deserialize, Serialize};

use super::used_up;
use crate::Listener;

const HOUR: u64 = 3600;
const DAY: u64 = 24 * HOUR;

/// Both allowances are one record, so a skip that one of them refuses does not use up the other.
#[derive(Default, Serialize, Deserialize)]
struct Skips {
    hour: Window,
    day: Window,
}

impl Record for Skips {
    const SPACE: &'static str = "skips";

    fn expires(&self) -> Option<u64> {
        Some(self.hour.until.max(self.day.until))
    }
}

/// A period that begins with its first skip.
#[derive(Default, Serialize, Deserialize)]
struct Window {
    used: u32,
    until: u64,
}

impl Window {
    /// `Err` holds the time when skipping works again.
    fn spend(&mut self, limit: Option<u32>, length: u64, now: u64) -> Result<(), u64> {
        if self.until <= now {
            (self.used, self.until) = (0, now + length);
        }
        if limit.is_some_and(|limit| self.used >= limit) {
            return Err(self.until);
        }
        self.used += 1;
        Ok(())
    }
}

/// Counts a skip that is about to happen, or refuses it.
pub(crate) async fn spend(listener: &Listener) -> Result<(), Failure> {
    let rules = listener.account.rules();
    if rules.skips_per_hour.is_none() && rules.skips_per_day.is_none() {
        return Ok(());
    }
    let none_left = |period| move |until| used_up(Limit::Skips(period), until);
    let spend = |slot: &mut Option<Skips>| {
        let (Skips { hour, day }, now) = (slot.get_or_insert_default(), unix_now());
        // The day comes first: "try next hour" would be untrue if both are used up.
        day.spend(rules.skips_per_day, DAY, now)
            .map_err(none_left(Period::Day))?;
        hour.spend(rules.skips_per_hour, HOUR, now)
            .map_err(none_left(Period::Hour))
    };
    listener.store().update(listener.account.id(), spend).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_allowance_comes_back_one_period_after_its_first_skip() {
        let mut window = Window::default();
        assert_eq!(window.spend(Some(1), HOUR, 100), Ok(()));
        assert_eq!(window.spend(Some(1), HOUR, 99 + HOUR), Err(100 + HOUR));
        assert_eq!(window.spend(Some(1), HOUR, 100 + HOUR), Ok(()));
    }
}
