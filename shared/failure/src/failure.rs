use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Kind;

/// Something that went wrong, with all that a dialect or a log needs to say so.
///
/// The *message* goes into payloads, where platforms log it and never speak it. The *cause* goes
/// into no payload, so a back end's own words belong there.
///
/// ```
/// use sayso_failure::{Failure, Service};
///
/// let failure = Failure::new(Service::Unreachable)
///     .with_message("The music server is down.")
///     .caused_by(std::io::Error::other("connection refused"));
///
/// assert!(failure.is_retryable());
/// assert_eq!(format!("{failure}"), "The music server is down.");
/// assert_eq!(format!("{failure:#}"), "The music server is down: connection refused");
/// ```
#[derive(Clone, Debug)]
pub struct Failure {
    kind: Kind,
    message: Option<String>,
    retry_after: Option<Duration>,
    // Shared, because one outage is often the outcome of many devices.
    cause: Option<Arc<dyn Error + Send + Sync>>,
}

impl Failure {
    /// A failure of this kind, whose message is the kind's meaning.
    pub fn new(kind: impl Into<Kind>) -> Self {
        Self {
            kind: kind.into(),
            message: None,
            retry_after: None,
            cause: None,
        }
    }

    /// Says more exactly what happened. The platform sees this text, so keep secrets out of it.
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.message = Some(message.into());
        self
    }

    /// Says how long to wait before trying again.
    #[must_use]
    pub fn with_retry_after(mut self, delay: Duration) -> Self {
        self.retry_after = Some(delay);
        self
    }

    /// Attaches the error or text behind this failure, for your own logs.
    #[must_use]
    pub fn caused_by(mut self, cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        self.cause = Some(Arc::from(cause.into()));
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The text for the platform's log.
    pub fn message(&self) -> Cow<'_, str> {
        match self.own_message() {
            Some(message) => message.into(),
            None => self.kind.meaning().into(),
        }
    }

    pub(crate) fn own_message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// How long to wait before trying again, if that is known.
    pub fn retry_after(&self) -> Option<Duration> {
        self.retry_after
    }

    /// Whether the same request may succeed shortly, with nobody doing anything.
    pub fn is_retryable(&self) -> bool {
        self.kind.is_retryable()
    }
}

impl From<Kind> for Failure {
    fn from(kind: Kind) -> Self {
        Self::new(kind)
    }
}

/// Shows the message. The alternate form, `{:#}`, adds each cause.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.message();
        if !f.alternate() || self.cause.is_none() {
            return f.write_str(&message);
        }
        f.write_str(message.trim_end_matches('.'))?;
        std::iter::successors(self.source(), |&cause| cause.source())
            .try_for_each(|cause| write!(f, ": {cause}"))
    }
}

impl Error for Failure {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause.as_deref().map(|cause| cause as _)
    }
}
