//! `POST timePlayed`

use http::StatusCode;
use sayso_failure::{Content, Failure, Kind, Request as Bad, Service};
use sayso_music::{Heard, Reference, Subject};
use sayso_runtime::{Response, parse_json};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Exchange;

/// Players send a few at once.
const MOST_REPORTS: usize = 100;

#[derive(Deserialize)]
struct Reports {
    items: Vec<Report>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    r#type: Option<String>,
    id: Option<String>,
    object_id: Option<String>,
    report_id: Option<String>,
    duration_played_millis: Option<f64>,
    position_millis: Option<f64>,
    actions: Option<Vec<Action>>,
}

#[derive(Deserialize)]
struct Action {
    pause: Option<IgnoredAny>,
}

impl Report {
    fn subject(&self, queue: Option<&str>) -> Result<Subject, Failure> {
        match (queue.zip(self.id.as_deref()), &self.object_id) {
            (Some((queue, item)), _) => Ok(Subject::Item(Reference::new(queue, item, None))),
            (None, Some(track)) => track.parse().map(Subject::Track),
            (None, None) => Err(Content::ItemNotFound.into()),
        }
    }

    fn heard(&self) -> Heard {
        let mut heard = Heard::default();
        heard.playing.clone_from(&self.report_id);
        heard.played_ms = self.duration_played_millis.unwrap_or(0.0) as u64;
        heard.position_ms = self.position_millis.map(|position| position as u64);
        heard.is_paused = self
            .actions
            .iter()
            .flatten()
            .last()
            .is_some_and(|action| action.pause.is_some());
        heard.is_final = self.r#type.as_deref() == Some("final");
        heard
    }
}

impl Exchange<'_> {
    pub(super) async fn time_played(&mut self, queue: Option<&str>) -> Result<Response, Failure> {
        let claim = self.identify().await?;
        let account = self.service.accounts.admit(&claim).await?;
        let Reports { items } = parse_json(self.request.body())?;
        if items.len() > MOST_REPORTS {
            return Err(Failure::new(Bad::Malformed)
                .with_message(format!("There are more than {MOST_REPORTS} reports.")));
        }
        for report in items {
            let heard = async {
                self.service
                    .player
                    .hear(account.clone(), &report.subject(queue)?, &report.heard())
                    .await
            };
            match heard.await {
                Ok(()) => {}
                // Only then would sending it again help: the play is marked before the library is told.
                Err(failure)
                    if matches!(
                        failure.kind(),
                        Kind::Service(Service::StoreUnavailable | Service::SecretUnavailable)
                    ) =>
                {
                    return Err(failure);
                }
                Err(failure) => drop(self.note(&failure)),
            }
        }
        // With any body but a whole context, the player would stop reporting.
        let mut response = Response::default();
        *response.status_mut() = StatusCode::NO_CONTENT;
        Ok(response)
    }
}
