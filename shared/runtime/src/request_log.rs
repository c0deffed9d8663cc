use std::time::Instant;

use sayso_failure::{Failure, Kind, Service};

/// Callers choose some of this text, so its length is bounded.
const LONGEST_OPERATION: usize = 100;
const LONGEST_CAUSE: usize = 2000;

/// The one log line of a request, and its failure metrics.
#[derive(Debug)]
#[must_use = "nothing is logged until `finish`"]
pub struct RequestLog {
    platform: &'static str,
    operation: String,
    started: Instant,
    failures: Vec<(&'static str, Failure)>,
}

impl RequestLog {
    /// Starts the clock for a request from this platform.
    pub fn start(platform: &'static str) -> Self {
        Self {
            platform,
            operation: "unknown".to_owned(),
            started: Instant::now(),
            failures: Vec::new(),
        }
    }

    /// Names what was asked for, once that is known.
    pub fn operation(&mut self, name: &str) {
        self.operation = name.chars().take(LONGEST_OPERATION).collect();
    }

    /// Notes a failure beside the code that the platform is told. A request can have several.
    pub fn failure(&mut self, code: &'static str, failure: &Failure) {
        self.failures.push((code, failure.clone()));
    }

    /// Writes the line. `outcome` is the reply's code, or `SUCCESS`.
    pub fn finish(self, outcome: &str) {
        let Self {
            platform,
            ref operation,
            ..
        } = self;
        let duration_ms = self.started.elapsed().as_micros() as f64 / 1000.0;
        let failure = self.each_once(|failure| failure.kind().name(), ",");
        let cause = self.each_once(|failure| format!("{failure:#}"), " | ");
        macro_rules! line {
            ($level:ident) => {
                tracing::$level!(
                    platform,
                    operation,
                    outcome,
                    duration_ms,
                    failure,
                    cause,
                    "request"
                )
            };
        }
        let has = |test: fn(&Failure) -> bool| self.failures.iter().any(|(_, each)| test(each));
        if has(|failure| failure.kind() == Service::Bug) {
            line!(error);
        } else if has(is_ours) {
            line!(warn);
        } else {
            line!(info);
        }
        crate::metrics::count(platform, &self.failures);
    }

    fn each_once(&self, describe: fn(&Failure) -> String, separator: &str) -> Option<String> {
        let mut texts = Vec::from_iter(self.failures.iter().map(|(_, failure)| describe(failure)));
        texts.sort_unstable();
        texts.dedup();
        (!texts.is_empty()).then(|| texts.join(separator).chars().take(LONGEST_CAUSE).collect())
    }
}

/// Whether the owner has something to mend. A feature that they switched off is not a fault.
pub(crate) fn is_ours(failure: &Failure) -> bool {
    matches!(failure.kind(), Kind::Service(service) if service != Service::FeatureOff)
}
