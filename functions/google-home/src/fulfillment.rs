//! The edge: from an HTTP request to its one reply and its one log line.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use sayso_accounts::{Account, Accounts, Platform};
use sayso_failure::Failure;
use sayso_failure::google::Reply;
use sayso_home::{Controller, Home};
use sayso_runtime::{
    Deadline, Environment, Request, RequestLog, Response, SettingError, UrlFunction, authorization,
    json_response,
};

use crate::outcome::{self, noted};
use crate::request::{Call, Intent};
use crate::{execute, query, sync};

/// Google publishes no cut-off, but wants SYNC within 5 seconds.
const BUDGET: Duration = Duration::from_secs(4);

/// Answers Google's intents for one home.
pub struct Fulfillment {
    accounts: Accounts,
    controller: Controller,
}

impl Fulfillment {
    /// The fulfillment for the home that the settings name.
    pub fn from_environment(environment: &Environment) -> Result<Self, SettingError> {
        Self::new(sayso_home::home(environment)?, environment)
    }

    /// A fulfillment for a home of your own.
    ///
    /// The published demo tokens are valid until `SAYSO_TABLE` or a real back end is set, so set
    /// the table wherever the devices are real.
    pub fn new(home: Arc<dyn Home>, environment: &Environment) -> Result<Self, SettingError> {
        Ok(Self {
            accounts: Accounts::new(environment),
            controller: Controller::new(home, environment),
        })
    }

    async fn answer(&self, request: &Request, deadline: Deadline, log: &mut RequestLog) -> Reply {
        let Call { id, intent } = Call::read(request);
        if let Ok(intent) = &intent {
            log.operation(intent.name());
        }
        let is_sync = matches!(intent, Ok(Intent::Sync));
        let mut user = None;
        let work = async {
            // The token comes first, so that a stranger learns nothing else.
            let token = authorization(request, "Bearer");
            let account = self.accounts.authenticate(Platform::Google, token).await?;
            self.fulfill(&id, intent?, user.insert(account), log).await
        };
        match deadline.guard(work).await {
            Ok(reply) => reply,
            Err(failure) if is_sync => {
                Reply::sync_failed(&id, user.as_ref().map(Account::id), noted(&failure, log))
            }
            Err(failure) => Reply::failed(&id, noted(&failure, log)),
        }
    }

    async fn fulfill(
        &self,
        id: &str,
        intent: Intent<'_>,
        account: &Account,
        log: &mut RequestLog,
    ) -> Result<Reply, Failure> {
        if !matches!(intent, Intent::Disconnect) {
            account.ensure_active()?;
        }
        match intent {
            Intent::Sync => {
                let devices = self.controller.devices(account).await?;
                let devices = devices.iter().filter_map(sync::describe).collect();
                Ok(Reply::sync(id, account.id(), devices))
            }
            Intent::Query(payload) => {
                let ids = query::ids(payload)?;
                let ids = Vec::from_iter(ids.iter().map(String::as_str));
                let readings = self.controller.read(account, &ids).await?.into_iter();
                let outcomes = readings.map(|reading| outcome::of_reading(reading, log));
                Ok(Reply::query(id, ids.into_iter().zip(outcomes)))
            }
            Intent::Execute(payload) => {
                let orders = execute::orders(payload)?;
                let reports = self.controller.execute(account, &orders).await?.into_iter();
                let outcomes = reports.map(|(id, report)| (id, outcome::of_report(report, log)));
                Ok(Reply::execute(id, outcomes))
            }
            Intent::Disconnect => {
                self.accounts.unlink(account).await?;
                Ok(Reply::disconnect())
            }
        }
    }
}

#[async_trait]
impl UrlFunction for Fulfillment {
    async fn respond(&self, request: Result<Request, Failure>, deadline: Deadline) -> Response {
        let mut log = RequestLog::start("google");
        let deadline = deadline.at_most(BUDGET);
        let reply = match request {
            Ok(request) => self.answer(&request, deadline, &mut log).await,
            // Its token cannot be seen, and a 401 would cast doubt on a link that may be good.
            Err(unreadable) => Reply::failed("", noted(&unreadable, &mut log)),
        };
        log.finish(&reply.codes().join(","));
        json_response(reply.status(), &reply)
    }
}
