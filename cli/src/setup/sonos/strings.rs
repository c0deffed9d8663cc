//! What a Sonos app shows for our string ids, in the form for each generation.

use std::collections::BTreeMap;

use anyhow::Result;
use sayso_failure::smapi::{CustomMessage, Language};
use serde::Serialize;

const IDS: [&str; 5] = ["ServicePromo", "SIGN_IN", "LIKE", "UNLIKE", "DISLIKE"];

/// Every language but English is model-translated.
fn texts(language: Language) -> [&'static str; IDS.len()] {
    match language {
        Language::Danish => [
            "Din egen musik, fra din egen server.",
            "Log ind",
            "Synes godt om",
            "Fjern Synes godt om",
            "Synes ikke om",
        ],
        Language::German => [
            "Deine eigene Musik, von deinem eigenen Server.",
            "Anmelden",
            "Gefällt mir",
            "Gefällt mir nicht mehr",
            "Gefällt mir nicht",
        ],
        Language::Spanish => [
            "Tu propia música, desde tu propio servidor.",
            "Iniciar sesión",
            "Me gusta",
            "Ya no me gusta",
            "No me gusta",
        ],
        Language::French => [
            "Votre musique, depuis votre propre serveur.",
            "Se connecter",
            "J’aime",
            "Je n’aime plus",
            "Je n’aime pas",
        ],
        Language::Italian => [
            "La tua musica, dal tuo server.",
            "Accedi",
            "Mi piace",
            "Non mi piace più",
            "Non mi piace",
        ],
        Language::Japanese => [
            "自分のサーバーから、自分の音楽を。",
            "サインイン",
            "高く評価",
            "高評価を取り消す",
            "低く評価",
        ],
        Language::Norwegian => [
            "Din egen musikk, fra din egen server.",
            "Logg på",
            "Liker",
            "Slutt å like",
            "Liker ikke",
        ],
        Language::Dutch => [
            "Je eigen muziek, van je eigen server.",
            "Aanmelden",
            "Vind ik leuk",
            "Niet meer leuk",
            "Vind ik niet leuk",
        ],
        Language::Portuguese => [
            "Suas músicas, do seu próprio servidor.",
            "Entrar",
            "Curtir",
            "Remover curtida",
            "Não gostei",
        ],
        Language::Swedish => [
            "Din egen musik, från din egen server.",
            "Logga in",
            "Gilla",
            "Sluta gilla",
            "Ogilla",
        ],
        Language::Chinese => [
            "你自己的音乐，来自你自己的服务器。",
            "登录",
            "喜欢",
            "取消喜欢",
            "不喜欢",
        ],
        _ => [
            "Your own music, from your own server.",
            "Sign in",
            "Like",
            "Remove like",
            "Dislike",
        ],
    }
}

fn strings(language: Language) -> impl Iterator<Item = (String, &'static str)> {
    let errors = CustomMessage::ALL
        .iter()
        .map(move |each| (each.number().string_id(), each.text(language)));
    IDS.map(String::from)
        .into_iter()
        .zip(texts(language))
        .chain(errors)
}

#[derive(Serialize)]
#[serde(rename = "stringtables")]
struct Tables {
    #[serde(rename = "@xmlns")]
    namespace: &'static str,
    stringtable: Vec<Table>,
}

#[derive(Serialize)]
struct Table {
    #[serde(rename = "@rev")]
    revision: u8,
    #[serde(rename = "@xml:lang")]
    language: &'static str,
    string: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    #[serde(rename = "@stringId")]
    id: String,
    #[serde(rename = "$text")]
    text: &'static str,
}

pub(super) fn for_s1() -> Result<String> {
    let table = |&language: &Language| Table {
        revision: 1,
        language: language.as_str(),
        string: strings(language)
            .map(|(id, text)| Row { id, text })
            .collect(),
    };
    let tables = Tables {
        namespace: "http://sonos.com/sonosapi",
        stringtable: Language::ALL.iter().map(table).collect(),
    };
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
    let mut writer = quick_xml::se::Serializer::new(&mut xml);
    writer.indent(' ', 2);
    tables.serialize(writer)?;
    Ok(xml)
}

#[derive(Serialize)]
struct Translation {
    common: Common,
    integration: BTreeMap<String, &'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Common {
    service_description: &'static str,
    service_promo: &'static str,
}

pub(super) fn for_portal() -> Result<String> {
    let translation = |&language: &Language| {
        let [promo, ..] = texts(language);
        let common = Common {
            service_description: promo,
            service_promo: promo,
        };
        (
            language.as_str(),
            Translation {
                common,
                integration: strings(language).collect(),
            },
        )
    };
    Ok(serde_json::to_string_pretty(&BTreeMap::from_iter(
        Language::ALL.iter().map(translation),
    ))?)
}
