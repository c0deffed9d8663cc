use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use sayso_failure::{Failure, Service};
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Mutex;
use tokio::time::Instant;

use super::Secrets;
use crate::Deadline;

/// A read this recent counts as fresh, so forged tokens cannot cause a flood of paid reads.
const FRESH_FOR: Duration = Duration::from_secs(2);

/// Gives up before the request does, so that the log blames the secret and not the back end.
const HEAD_START: Duration = Duration::from_millis(100);

/// Where the secret's JSON comes from.
#[async_trait]
pub(crate) trait SecretSource: Send + Sync {
    async fn read(&self) -> Result<SecretString, Failure>;
}

/// The secret of an environment in memory, which has nothing to protect. It is fixed so that
/// separate processes of the demo understand each other.
pub(crate) struct Published;

#[async_trait]
impl SecretSource for Published {
    async fn read(&self) -> Result<SecretString, Failure> {
        Ok(r#"{"seed": "this seed is published and only ever guards the demo"}"#.into())
    }
}

pub(crate) struct SecretCache {
    source: Box<dyn SecretSource>,
    latest: std::sync::RwLock<Option<(Arc<Secrets>, Instant)>>,
    // Held during a read, so that callers share one and those with a known key need not wait.
    reading: Mutex<()>,
}

impl SecretCache {
    pub(crate) fn new(source: Box<dyn SecretSource>) -> Self {
        Self {
            source,
            latest: std::sync::RwLock::new(None),
            reading: Mutex::new(()),
        }
    }

    pub(crate) async fn get(&self) -> Result<Arc<Secrets>, Failure> {
        self.no_older_than(Duration::MAX).await
    }

    pub(crate) async fn refresh(&self) -> Result<Arc<Secrets>, Failure> {
        self.no_older_than(FRESH_FOR).await
    }

    async fn no_older_than(&self, age: Duration) -> Result<Arc<Secrets>, Failure> {
        let cached = || {
            let (secrets, read_at) = self.latest.read().ok()?.clone()?;
            (read_at.elapsed() < age).then_some(secrets)
        };
        if let Some(secrets) = cached() {
            return Ok(secrets);
        }
        let read = async {
            let _reading = self.reading.lock().await;
            if let Some(secrets) = cached() {
                return Ok(secrets);
            }
            let secrets = Arc::new(Secrets::parse(self.source.read().await?.expose_secret())?);
            if let Ok(mut latest) = self.latest.write() {
                *latest = Some((Arc::clone(&secrets), Instant::now()));
            }
            Ok(secrets)
        };
        let deadline = Deadline::current().leaving(HEAD_START);
        deadline.guard_as(Service::SecretUnavailable, read).await
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::*;

    /// Hangs the first time and then works.
    struct Recovering(Arc<AtomicU32>);

    #[async_trait]
    impl SecretSource for Recovering {
        async fn read(&self) -> Result<SecretString, Failure> {
            if self.0.fetch_add(1, Ordering::SeqCst) == 0 {
                std::future::pending::<()>().await;
            }
            Published.read().await
        }
    }

    #[tokio::test(start_paused = true)]
    async fn an_outage_passes_and_a_good_read_is_kept() {
        let reads = Arc::new(AtomicU32::new(0));
        let cache = SecretCache::new(Box::new(Recovering(reads.clone())));
        assert_eq!(
            cache.get().await.unwrap_err().kind(),
            Service::SecretUnavailable
        );

        tokio::try_join!(cache.get(), cache.get(), cache.refresh()).unwrap();
        tokio::time::advance(FRESH_FOR).await;
        cache.get().await.unwrap();
        assert_eq!(reads.load(Ordering::SeqCst), 2);

        cache.refresh().await.unwrap();
        assert_eq!(reads.load(Ordering::SeqCst), 3);
    }
}
