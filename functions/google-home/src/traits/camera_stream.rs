//! <https://developers.home.google.com/cloud-to-cloud/traits/camerastream>

use sayso_failure::{Device as Fault, Failure};
use sayso_home::{Command, Device};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Trait;
use crate::request::Unread;

const PROTOCOL: &str = "hls";

pub(super) const TRAIT: Trait = Trait {
    name: "action.devices.traits.CameraStream",
    attributes,
    states: |_| None,
    commands: &[("GetCameraStream", get_stream)],
};

fn attributes(device: &Device) -> Option<Value> {
    device.abilities.camera.as_ref()?;
    Some(json!({"cameraStreamSupportedProtocols": [PROTOCOL], "cameraStreamNeedAuthToken": false}))
}

pub(super) fn results(device: &Device) -> Option<Value> {
    let url = device.abilities.camera.as_ref()?.stream_url.as_ref()?;
    Some(json!({"cameraStreamAccessUrl": url, "cameraStreamProtocol": PROTOCOL}))
}

fn get_stream(params: Unread) -> Result<Command, Failure> {
    #[derive(Deserialize)]
    struct Params {
        #[serde(rename = "SupportedStreamProtocols")]
        protocols: Vec<String>,
    }
    let Params { protocols } = params.read()?;
    match protocols.iter().any(|protocol| protocol == PROTOCOL) {
        true => Ok(Command::Camera(())),
        false => Err(Fault::Unsupported.into()),
    }
}
