//! Signing in on the back end's own page: the way there, and the way back.

use sayso_accounts::{LoginPage, Sealer};
use sayso_failure::{Access, Failure};
use sayso_runtime::{Deadline, Request};
use url::Url;

use crate::AccountLink;
use crate::applicant::Applicant;
use crate::authorize::see_other;
use crate::form_guard::{Browser, Ticket};
use crate::page::{self, Problem};
use crate::parameters::Parameters;
use crate::server::Answer;
use crate::sign_in::TIME_TO_FINISH;
use crate::throttle::Attempt;

pub(crate) const CALLBACK: &str = "/link/callback";

impl AccountLink {
    pub(crate) fn login_page(&self, applicant: &Applicant) -> Option<&dyn LoginPage> {
        self.back_end(applicant.platform().scope()).login_page()
    }

    /// The ticket travels as the state, so the way back only works in this browser.
    pub(crate) async fn leave_for(
        &self,
        page: &dyn LoginPage,
        request: &Request,
        ticket: Ticket,
    ) -> Result<Answer, Failure> {
        let sealer = Sealer::new(&self.environment);
        let state = Browser::of(request)
            .seal(&sealer, &ticket.consented())
            .await?;
        see_other(page.address(&callback(request)?, &state).as_str()).map(Answer::success)
    }

    pub(crate) async fn come_back(&self, request: &Request) -> Result<Answer, Failure> {
        let query = Parameters::parse(request.uri().query().unwrap_or_default().as_bytes());
        let sealer = Sealer::new(&self.environment);
        let ticket = Browser::of(request)
            .open(&sealer, query.text("state"))
            .await?;
        let Some(ticket) = ticket.filter(Ticket::has_consent) else {
            return Ok(page::dead_end(Problem::Forged));
        };
        match self
            .grant_for_code(request, &ticket, query.text("code"))
            .await
        {
            Ok(answer) => Ok(answer),
            Err(problem) => {
                self.show_form(request, ticket.applicant, "", Some(problem))
                    .await
            }
        }
    }

    async fn grant_for_code(
        &self,
        request: &Request,
        ticket: &Ticket,
        code: &str,
    ) -> Result<Answer, Problem> {
        let applicant = &ticket.applicant;
        let page = self.login_page(applicant).ok_or(Problem::Forged)?;
        if ticket.has_expired() || code.is_empty() {
            return Err(Problem::Stale);
        }
        // Wrong codes are counted here, before the back end bans our address for them.
        let platform = applicant.platform();
        let attempt = Attempt::begin(self.environment.store(), request, platform, code).await?;
        let callback = callback(request)?;
        let identity = Deadline::current()
            .leaving(TIME_TO_FINISH)
            .guard(page.redeem(&callback, code))
            .await;
        if identity
            .as_ref()
            .is_err_and(|failure| failure.kind() == Access::LinkFailed)
        {
            return Err(Problem::Stale);
        }
        attempt.forgive().await;
        Ok(self.approve(applicant, &identity?).await?)
    }
}

/// A function does not know its own address until it is called.
fn callback(request: &Request) -> Result<Url, Failure> {
    let url = Url::parse(&request.uri().to_string());
    url.and_then(|url| url.join(CALLBACK))
        .map_err(|why| Failure::new(sayso_failure::Request::Malformed).caused_by(why))
}
