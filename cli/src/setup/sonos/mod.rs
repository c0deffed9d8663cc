//! `sayso setup sonos`

mod strings;

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use super::stack::StackArguments;
use super::write_privately;
use crate::output;

const PRESENTATION_MAP: &str = include_str!("presentation-map.xml");

/// What we serve, as S1's registration form names it.
const CAPABILITIES: &[&str] = &[
    "search",
    "extendedMD",
    "ucPlaylists",
    "trFavorites",
    "alFavorites",
    // Brings `setPlayedSeconds`, the only SOAP report that counts a play.
    "logging",
    "playbackLogging",
    // Has `getMediaURI` say whether it is for a skip.
    "mediaUriActions",
    // Without it, all of a household's rooms would share one stream slot.
    "playerIds",
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    stack: StackArguments,
    /// The folder for the strings files, the presentation map and the portal's values
    #[arg(long, value_name = "DIR", default_value = "sonos-service")]
    out: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Fields {
    smapi_endpoint: String,
    reporting_endpoint: String,
    authentication: &'static str,
    polling_interval: u32,
    capabilities: &'static [&'static str],
    search_categories: [&'static str; 4],
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    fields: &'a Fields,
    files: Vec<PathBuf>,
    demo_password: Option<String>,
}

pub(super) async fn run(Arguments { stack, out, json }: Arguments) -> Result<()> {
    let stack = stack.open().await?;
    let endpoint = stack.output("SonosEndpointUrl")?;
    let base = endpoint.trim_end_matches("/smapi");
    let fields = Fields {
        smapi_endpoint: endpoint.to_owned(),
        reporting_endpoint: format!("{base}/report/v2.3"),
        authentication: "OAuth",
        polling_interval: 300,
        capabilities: CAPABILITIES,
        search_categories: [
            "search:artists",
            "search:albums",
            "search:tracks",
            "search:playlists",
        ],
    };
    let demo_password = stack.demo_password("LibraryBackEnd").await?;
    let icons = quick_xml::escape::escape(format!("{base}/icons"));
    let mut files = Vec::new();
    for (name, content) in [
        ("strings.json", strings::for_portal()?),
        ("strings.xml", strings::for_s1()?),
        (
            "presentation-map.xml",
            PRESENTATION_MAP.trim_end().replace("{icons}", &icons),
        ),
        ("portal.json", serde_json::to_string_pretty(&fields)?),
    ] {
        let path = out.join(name);
        write_privately(&path, &content)?;
        files.push(path);
    }

    if json {
        return Ok(output::json(&Report {
            fields: &fields,
            files,
            demo_password,
        })?);
    }
    let labelled = [
        ("SMAPI endpoint", fields.smapi_endpoint),
        ("Reporting endpoint", fields.reporting_endpoint),
        ("Authentication", "OAuth (on S1: AppLink)".into()),
        (
            "Polling interval",
            format!("{} seconds", fields.polling_interval),
        ),
        ("Capabilities", fields.capabilities.join(", ")),
        ("Search categories", fields.search_categories.join(", ")),
        (
            "Strings to upload",
            out.join("strings.json").display().to_string(),
        ),
        (
            "For S1",
            "strings.xml and presentation-map.xml, beside it".into(),
        ),
    ];
    output::card(
        "Sonos developer portal: New Content Integration, Sandbox",
        &labelled,
    )?;
    if let Some(password) = demo_password {
        output::line(format_args!(
            "\nWhen you link, sign in with any name and the password {password}"
        ))?;
    }
    Ok(())
}
