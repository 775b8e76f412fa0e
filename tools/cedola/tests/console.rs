//! The web console of a real `cedola serve`, over HTTP: who may do what, who sees what, and its guards.

#[path = "console/client.rs"]
mod client;
#[path = "console/guards.rs"]
mod guards;
mod harness;
#[path = "console/logins.rs"]
mod logins;
#[path = "console/privacy.rs"]
mod privacy;
#[path = "console/roles.rs"]
mod roles;
#[path = "console/starting.rs"]
mod starting;

use std::process::Command;

use client::Site;
use harness::*;

/// The interpreter, if it has this module.
fn python_with(module: &str) -> Option<Command> {
    let python = std::env::var_os("CEDOLA_PYTHON").unwrap_or_default();
    let import = Command::new(&python).args(["-c", &format!("import {module}")]).output();
    if !import.is_ok_and(|output| output.status.success()) {
        skip(&format!("CEDOLA_PYTHON names no interpreter with {module}: see .ci/requirements.txt"));
        return None;
    }
    Some(Command::new(python))
}

#[test]
fn the_description_is_valid_openapi() {
    let Some(mut python) = python_with("openapi_spec_validator") else { return };
    let site = Site::new("");
    let file = site.venue.path().join("openapi.json");
    std::fs::write(&file, site.public().get("/openapi.json").body).unwrap();
    let output = python.args(["-m", "openapi_spec_validator"]).arg(file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
fn the_pages_work_in_a_browser() {
    let Some(mut python) = python_with("playwright") else { return };
    let runs = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    if std::env::var_os("CEDOLA_CHROMIUM").is_none() && !["chromium", "chromium-browser"].iter().any(runs) {
        return skip("the pages are checked in `chromium`, or the browser that CEDOLA_CHROMIUM names");
    }
    python.args(["-B", "-m", "unittest", "discover"]).env("CEDOLA_BIN", cedola().get_program());
    succeeds(python.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../console/tests/browser")));
}
