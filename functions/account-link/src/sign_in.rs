//! Showing the sign-in form, and taking what is posted from it.

use std::time::Duration;

use http::header::SET_COOKIE;
use sayso_accounts::{Identity, Sealer};
use sayso_failure::{Access, Failure, Kind};
use sayso_runtime::{Deadline, Request};
use secrecy::{ExposeSecret, SecretString};

use crate::AccountLink;
use crate::authorize::Authorization;
use crate::form_guard::{Browser, Ticket};
use crate::page::{self, Form, Problem};
use crate::parameters::Parameters;
use crate::server::Answer;
use crate::throttle::Attempt;

/// What is kept back from a slow back end, to store a code or show the form again.
pub(crate) const TIME_TO_FINISH: Duration = Duration::from_secs(2);

impl AccountLink {
    pub(crate) async fn show_form(
        &self,
        request: &Request,
        authorization: Authorization,
        name: &str,
        problem: Option<Problem>,
    ) -> Result<Answer, Failure> {
        let (client, browser) = (authorization.client, Browser::of(request));
        let asks_password = self.login_page(&authorization).is_none();
        let ticket = browser
            .seal(&Sealer::new(&self.environment), &Ticket::new(authorization))
            .await?;
        let mut answer = page::form(
            Form::new(
                client,
                self.environment.settings(),
                &ticket,
                asks_password.then_some(name),
            ),
            problem,
        );
        answer
            .response
            .headers_mut()
            .insert(SET_COOKIE, browser.cookie()?);
        Ok(answer)
    }

    pub(crate) async fn sign_in(&self, request: &Request) -> Result<Answer, Failure> {
        let form = Parameters::parse(request.body());
        let sealer = Sealer::new(&self.environment);
        let Some(ticket) = Browser::of(request)
            .open(&sealer, form.text("ticket"))
            .await?
        else {
            return Ok(page::dead_end(Problem::Forged));
        };
        if !form.text("cancel").is_empty() {
            let response = ticket
                .authorization
                .redirect(&[("error", "access_denied")])?;
            return Ok(Answer {
                outcome: "access_denied",
                ..Answer::success(response)
            });
        }

        let name = form.text("username").trim();
        let problem = if ticket.has_expired() {
            Problem::Stale
        } else if let Some(page) = self.login_page(&ticket.authorization) {
            return self.leave_for(page, request, ticket).await;
        } else {
            match self
                .grant(
                    request,
                    &ticket.authorization,
                    name,
                    &form.text("password").into(),
                )
                .await
            {
                Ok(code) => {
                    return ticket
                        .authorization
                        .redirect(&[("code", code.expose_secret())])
                        .map(Answer::success);
                }
                Err(problem) => problem,
            }
        };
        self.show_form(request, ticket.authorization, name, Some(problem))
            .await
    }

    async fn grant(
        &self,
        request: &Request,
        authorization: &Authorization,
        name: &str,
        password: &SecretString,
    ) -> Result<SecretString, Problem> {
        let platform = authorization.client.platform();
        let attempt = Attempt::begin(self.environment.store(), request, platform, name).await?;
        let check = self.back_end(platform.scope()).check(name, password);
        let checked: Result<Identity, Failure> = Deadline::current()
            .leaving(TIME_TO_FINISH)
            .guard(check)
            .await;
        if !checked.as_ref().is_err_and(is_wrong_password) {
            attempt.forgive().await;
        }
        Ok(self
            .accounts
            .issue_code(platform, &checked?, &authorization.binding())
            .await?)
    }
}

pub(crate) fn is_wrong_password(failure: &Failure) -> bool {
    matches!(
        failure.kind(),
        Kind::Access(Access::WrongPassword | Access::CredentialRefused)
    )
}
