//! Telling Google what it did not ask for: states, follow-ups, rings, and that devices changed.
//!
//! Nothing runs once a reply is sent, so what happens later is only seen when the home pushes it.
//!
//! Reference: <https://developers.home.google.com/cloud-to-cloud/integration/report-state>

mod diagnose;
mod follow_up;
mod home_graph;
mod listeners;
mod push;
mod service_account;

use std::collections::BTreeMap;
use std::time::Duration;

use futures_util::future::{join, join_all};
use sayso_accounts::Account;
use sayso_failure::google::States;
use sayso_failure::{Device as Fault, Failure};
use sayso_home::{Device, Ending, Report};
use sayso_runtime::{Deadline, Environment, SettingError};

use crate::traits;
pub use diagnose::diagnose;
pub(crate) use follow_up::Promise;
use home_graph::HomeGraph;
pub use push::push_secret;
pub(crate) use push::{Pushes, is_push};

/// The longest that a user is kept waiting for Home Graph.
pub(crate) const TIME_TO_REPORT: Duration = Duration::from_millis(500);

/// The reply is written in this time, whatever Home Graph does.
const TIME_TO_REPLY: Duration = Duration::from_millis(30);

pub(crate) struct Reporter {
    environment: Environment,
    home_graph: HomeGraph,
}

impl Reporter {
    pub(crate) fn new(environment: &Environment) -> Result<Self, SettingError> {
        Ok(Self {
            environment: environment.clone(),
            home_graph: HomeGraph::new(environment)?,
        })
    }

    /// Whether the owner has given a service account's key.
    pub(crate) async fn is_on(&self) -> Result<bool, Failure> {
        Ok(self
            .environment
            .secrets()
            .await?
            .get(service_account::KEY)
            .is_some())
    }

    /// Reports the states, and notes each follow-up that is now owed. The commands have been
    /// carried out, so a failure here is only logged.
    pub(crate) async fn after_execute(
        &self,
        account: &Account,
        reports: &[(String, Result<Report, Failure>)],
        promises: &BTreeMap<String, Promise>,
    ) {
        let states = reports.iter().filter_map(|(id, report)| {
            let states = reported(report.as_ref().map(|report| &report.device))?;
            Some((id.as_str(), states))
        });
        let owed = reports.iter().filter_map(|(id, report)| {
            let report = report
                .as_ref()
                .ok()
                .filter(|report| report.ending == Ending::Unsure)?;
            Some(
                promises
                    .get(id)?
                    .save(self.environment.store(), account, &report.device),
            )
        });
        let deadline = Deadline::current()
            .leaving(TIME_TO_REPLY)
            .at_most(TIME_TO_REPORT);
        let report = deadline.guard(self.home_graph.report(account.id(), states.collect()));
        let (report, saved) = join(report, join_all(owed.map(|save| deadline.guard(save)))).await;
        for failure in saved.into_iter().chain([report]).filter_map(Result::err) {
            tracing::warn!(
                cause = format!("{failure:#}"),
                "Google was not told of a command"
            );
        }
    }
}

/// What Home Graph is to hold for a device. A failure that is not its absence says nothing.
fn reported(reading: Result<&Device, &Failure>) -> Option<States> {
    let (mut states, is_online) = match reading {
        Ok(device) => (traits::states(device), true),
        Err(failure) if failure.kind() == Fault::Offline || failure.kind() == Fault::Updating => {
            (States::new(), false)
        }
        Err(_) => return None,
    };
    states.insert("online".into(), is_online.into());
    Some(states)
}
