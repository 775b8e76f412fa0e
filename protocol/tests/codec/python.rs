//! The published schema, as somebody else's SBE library reads it.

use std::env;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::samples::{Any, variety};

#[test]
fn the_python_sbe_library_agrees_on_every_message() {
    let Some(python) = env::var_os("CEDOLA_PYTHON") else {
        let notice = "CEDOLA_PYTHON names no interpreter with examples/python/requirements.txt";
        assert!(env::var_os("CEDOLA_NO_SKIP").is_none(), "{notice}");
        // Past the test runner, which hides what a passing test prints.
        return writeln!(std::io::stderr(), "skipping the Python sbe check: {notice}").unwrap();
    };
    let folder = env!("CARGO_MANIFEST_DIR");
    let mut child = Command::new(python)
        .args([format!("{folder}/tests/codec/agree.py"), format!("{folder}/schema/cedola.xml")])
        .stdin(Stdio::piped())
        .spawn()
        .expect("CEDOLA_PYTHON names an interpreter");
    let mut input = child.stdin.take().unwrap();
    for (_, bytes) in variety(8) {
        let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        if writeln!(input, "{hex} {}", Any::decode(&bytes).unwrap().to_json()).is_err() {
            break;
        }
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
