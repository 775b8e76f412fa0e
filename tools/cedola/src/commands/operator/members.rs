//! `cedola operator members` and `makers`.

use anyhow::Result;
use serde_json::Value;

use super::answers::text;
use crate::console::{self, grouped, say};

const DEADLINES: [&str; 6] =
    ["decide_by", "review_by", "recapitalise_by", "restore_by", "leaves_register_on", "leaves_on"];

pub(super) fn show_all(members: &[Value], json: bool) -> Result<()> {
    show(members.iter(), json)
}

pub(super) fn show_register(members: &[Value], json: bool) -> Result<()> {
    show(members.iter().filter(|it| it["role"] == "market_maker" && it["standing"] == "admitted"), json)
}

fn show<'a>(mut members: impl Iterator<Item = &'a Value>, json: bool) -> Result<()> {
    if json {
        return Ok(members.try_for_each(say)?);
    }
    let headings = ["segment", "participant", "role", "standing", ">capital", "clearing", "deadlines"];
    Ok(console::table(headings, &members.map(row).collect::<Vec<_>>())?)
}

fn row(member: &Value) -> [String; 7] {
    let field = |key: &str| text(&member[key]);
    let standing = match (member["suspended"] == true, member["maker_suspended"] == true) {
        (true, _) => format!("suspended since {}", field("suspended_on")),
        (_, true) => "suspended as a maker".into(),
        _ => field("standing"),
    };
    let clearing = match member["clearing_member"].as_str() {
        Some(through) => format!("ccp through {through}"),
        None if member["ccp"] == true => "ccp".into(),
        None => "bilateral".into(),
    };
    let deadline = |key: &&str| Some(format!("{} {}", key.replace('_', " "), member[key].as_str()?));
    let deadlines = DEADLINES.iter().filter_map(deadline).collect::<Vec<_>>().join(", ");
    let capital = member["capital"].as_u64().map(grouped).unwrap_or_default();
    [field("segment"), field("participant"), field("role"), standing, capital, clearing, deadlines]
}
