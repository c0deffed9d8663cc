//! The embedded store. Several processes can have its file open at once.

use std::error::Error;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use async_trait::async_trait;
use rusqlite::{Connection, OptionalExtension, Row, TransactionBehavior, params};
use sayso_failure::Failure;

use super::{COUNTER_FORMAT, Count, Expect, Item, Key, Store, in_time, unavailable};
use crate::unix_now;

const SCHEMA_VERSION: u32 = 1;
const SCHEMA: &str = "
    CREATE TABLE IF NOT EXISTS items (
        key TEXT PRIMARY KEY,
        format INTEGER NOT NULL,
        body TEXT NOT NULL,
        expires INTEGER,
        revision TEXT NOT NULL
    );
    CREATE INDEX IF NOT EXISTS items_by_expiry ON items (expires) WHERE expires IS NOT NULL;
    PRAGMA user_version = 1;";

const WAIT_FOR_OTHER_PROCESSES: Duration = Duration::from_secs(10);

pub(crate) struct Sqlite {
    connection: Arc<Mutex<Connection>>,
    is_on_disk: bool,
}

impl Sqlite {
    pub(crate) fn open(file: &Path) -> Result<Self, Box<dyn Error>> {
        let connection = Connection::open(file)?;
        connection.busy_timeout(WAIT_FOR_OTHER_PROCESSES)?;
        // A deleted credential should not linger in a free page.
        connection.pragma_update(None, "secure_delete", true)?;
        Self::prepare(connection, true)
    }

    pub(crate) fn in_memory() -> Result<Self, Box<dyn Error>> {
        Self::prepare(Connection::open_in_memory()?, false)
    }

    fn prepare(mut connection: Connection, is_on_disk: bool) -> Result<Self, Box<dyn Error>> {
        match connection.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))? {
            0 => write(&mut connection, |connection| {
                connection.execute_batch(SCHEMA)
            })?,
            SCHEMA_VERSION => {}
            later => return Err(format!("a later release wrote it (version {later})").into()),
        }
        let connection = Arc::new(Mutex::new(connection));
        Ok(Self {
            connection,
            is_on_disk,
        })
    }

    async fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let connection = Arc::clone(&self.connection);
        let work = move || {
            let mut connection = connection.lock().unwrap_or_else(PoisonError::into_inner);
            work(&mut connection).map_err(unavailable)
        };
        if !self.is_on_disk {
            return work();
        }
        // Waiting for the disk or another process must not hold up the request's own timer.
        in_time(async {
            tokio::task::spawn_blocking(work)
                .await
                .map_err(unavailable)?
        })
        .await
    }
}

#[async_trait]
impl Store for Sqlite {
    async fn get(&self, key: &Key) -> Result<Option<Item>, Failure> {
        let key = key.clone();
        self.call(move |connection| select(connection, &key)).await
    }

    async fn set(
        &self,
        key: &Key,
        item: Option<&Item>,
        expect: Expect<'_>,
    ) -> Result<bool, Failure> {
        let (key, item) = (key.clone(), item.cloned());
        let expected_revision = match expect {
            Expect::Anything => None,
            Expect::Absent => Some(None),
            Expect::Revision(revision) => Some(Some(revision.to_owned())),
        };
        let set = move |connection: &Connection| {
            if let Some(expected) = expected_revision
                && select(connection, &key)?.map(|found| found.revision) != expected
            {
                return Ok(false);
            }
            replace(connection, &key, item.as_ref()).map(|()| true)
        };
        self.call(|connection| write(connection, set)).await
    }

    async fn count(&self, key: &Key, limit: u32, expires: u64) -> Result<Count, Failure> {
        let key = key.clone();
        let count = move |connection: &Connection| {
            let old = select(connection, &key)?;
            let until = old.as_ref().and_then(|old| old.expires).unwrap_or(expires);
            let so_far: u32 = old.and_then(|old| old.body.parse().ok()).unwrap_or(0);
            if so_far >= limit {
                return Ok(Count::Refused { until });
            }
            let new = Item::new(COUNTER_FORMAT, (so_far + 1).to_string(), Some(until));
            replace(connection, &key, Some(&new)).map(|()| Count::Admitted(so_far + 1))
        };
        self.call(|connection| write(connection, count)).await
    }

    async fn list(&self, space: &'static str) -> Result<Vec<(String, Item)>, Failure> {
        self.call(move |connection| {
            let mut query = connection.prepare(
                "SELECT format, body, expires, revision, substr(key, length(?1) + 1) FROM items
                 WHERE substr(key, 1, length(?1)) = ?1 ORDER BY key",
            )?;
            let rows = query.query_map([Key::new(space, "").as_str()], |row| {
                Ok((row.get(4)?, item(row)?))
            })?;
            let mut items = rows.collect::<Result<Vec<(String, Item)>, _>>()?;
            items.retain(|(_, item)| item.is_live(unix_now()));
            Ok(items)
        })
        .await
    }
}

/// Takes the write lock before reading, so that what was read still holds at the commit.
fn write<T>(
    connection: &mut Connection,
    work: impl FnOnce(&Connection) -> rusqlite::Result<T>,
) -> rusqlite::Result<T> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let outcome = work(&transaction)?;
    transaction.commit().map(|()| outcome)
}

fn select(connection: &Connection, key: &Key) -> rusqlite::Result<Option<Item>> {
    let sql = "SELECT format, body, expires, revision FROM items WHERE key = ?1";
    let found = connection
        .prepare_cached(sql)?
        .query_row([key.as_str()], item)
        .optional()?;
    Ok(found.filter(|item| item.is_live(unix_now())))
}

/// Also sweeps out what has expired, as DynamoDB's time to live does.
fn replace(connection: &Connection, key: &Key, item: Option<&Item>) -> rusqlite::Result<()> {
    let sweep = "DELETE FROM items WHERE key = ?1 OR expires <= ?2";
    connection
        .prepare_cached(sweep)?
        .execute(params![key.as_str(), unix_now()])?;
    if let Some(Item {
        format,
        body,
        expires,
        revision,
    }) = item
    {
        let insert = "INSERT INTO items VALUES (?1, ?2, ?3, ?4, ?5)";
        let values = params![key.as_str(), format, body, expires, revision];
        connection.prepare_cached(insert)?.execute(values)?;
    }
    Ok(())
}

fn item(row: &Row<'_>) -> rusqlite::Result<Item> {
    Ok(Item {
        format: row.get(0)?,
        body: row.get(1)?,
        expires: row.get(2)?,
        revision: row.get(3)?,
    })
}
