//! The loop that takes events from the Lambda Runtime API.

use std::convert::Infallible;
use std::process::ExitCode;

use lambda_runtime::{LambdaEvent, service_fn};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use tracing::Instrument;

use crate::{Deadline, Environment, Fallback, Function, LogTo, SettingError, Settings};

/// The whole `main` of a Lambda function. It returns only if it cannot start or go on.
pub fn run<F: Function>(build: impl FnOnce(&Environment) -> Result<F, SettingError>) -> ExitCode {
    crate::start_logging(LogTo::Lambda);
    // Lambda sends one event at a time, so more threads would only slow the start.
    let executor = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build();
    match executor
        .map_err(Into::into)
        .and_then(|executor| executor.block_on(serve(build)))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!(cause = %error, "cannot run");
            ExitCode::FAILURE
        }
    }
}

async fn serve<F: Function>(
    build: impl FnOnce(&Environment) -> Result<F, SettingError>,
) -> Result<(), lambda_runtime::Error> {
    let environment = Environment::open(Settings::from_env()?, Fallback::Memory).await?;
    let function = &build(&environment)?;
    if environment
        .settings()
        .get("AWS_LAMBDA_RUNTIME_API")
        .is_none()
    {
        let problem = "is not set. Outside of Lambda, use `sayso invoke` or `cargo lambda watch`";
        return Err(SettingError::new("AWS_LAMBDA_RUNTIME_API", problem).into());
    }
    // The first request joins this read. If it fails, that request tries again and reports it.
    tokio::spawn(async move { environment.secrets().await.is_ok() });

    lambda_runtime::run(service_fn(|event: LambdaEvent<RawEvent>| async move {
        let deadline = Deadline::before(event.context.deadline());
        let json = event.payload.0.as_deref().map_or("", RawValue::get);
        let span = tracing::error_span!("invocation", requestId = event.context.request_id);
        Ok::<_, Infallible>(
            function
                .answer(json.as_bytes(), deadline)
                .instrument(span)
                .await,
        )
    }))
    .await
}

/// Takes any event at all, since one that failed to parse here would never reach the function.
struct RawEvent(Option<Box<RawValue>>);

impl<'de> Deserialize<'de> for RawEvent {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Box::deserialize(deserializer).ok()))
    }
}
