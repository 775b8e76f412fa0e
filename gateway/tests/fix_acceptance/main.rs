//! The FIX 4.4 acceptor scripts of QuickFIX, against the acceptor that `serve` runs.
//!
//! They are not part of this project. `CEDOLA_CONFORMANCE_DATA` names the folder that holds
//! `fix44-acceptance`; without it they are skipped, or fail if `CEDOLA_NO_SKIP` is set.

mod echo;
mod runner;
mod text;
mod venue;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::{env, fs, io};

use runner::{Failure, Pace, run};

/// Each script by its name.
fn scripts() -> BTreeMap<String, String> {
    let Some(folder) = env::var_os("CEDOLA_CONFORMANCE_DATA") else {
        assert!(env::var_os("CEDOLA_NO_SKIP").is_none(), "CEDOLA_CONFORMANCE_DATA is not set");
        // Unlike `eprintln!`, this is not captured by the test harness.
        io::stderr().write_all(b"skipped QuickFIX's scripts: CEDOLA_CONFORMANCE_DATA is not set\n").unwrap();
        return BTreeMap::new();
    };
    let folder = Path::new(&folder).join("fix44-acceptance");
    let files = fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let scripts: BTreeMap<_, _> = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".def"))
        .map(|name| (name.clone(), fs::read_to_string(folder.join(name)).unwrap()))
        .collect();
    assert_eq!(scripts.len(), 59);
    scripts
}

fn all_pass(pace: Pace) {
    let failures: Vec<_> = scripts()
        .iter()
        .filter_map(|(name, script)| {
            run(script, pace).err().map(|Failure(line, cause)| format!("{name}:{line}: {cause}"))
        })
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_script_passes_message_by_message() {
    all_pass(Pace::MessageByMessage);
}

#[test]
fn every_script_passes_byte_by_byte() {
    all_pass(Pace::ByteByByte);
}

#[test]
fn every_script_passes_in_bursts() {
    all_pass(Pace::InBursts);
}

/// So no script passes because its lines go unread.
#[test]
fn every_script_fails_at_its_last_expectation_if_that_is_changed() {
    for (name, script) in scripts() {
        let mut lines: Vec<_> = script.lines().map(String::from).collect();
        let last = |verb| lines.iter().rposition(|line| line.starts_with(verb));
        let at = last('E').or(last('e')).unwrap();
        lines[at] = lines[at].replace("56=TW44", "56=TW45").replace("eDISCONNECT", "E35=5");
        let failure = run(&lines.join("\n"), Pace::InBursts).err();
        assert_eq!(failure.map(|Failure(line, _)| line), Some(at + 1), "{name}");
    }
}

#[test]
fn the_runner_notices_each_kind_of_difference() {
    const SCRIPT: &str = "iCONNECT
I8=FIX.4.4|35=A|34=1|49=TW44|52=<TIME>|56=ISLD|98=0|108=45|
E8=FIX.4.4|9=63|35=A|34=1|49=ISLD|52=<TIME>|56=TW44|98=0|108=45|10=0|
I8=FIX.4.4|35=5|34=2|49=TW44|52=<TIME>|56=ISLD|
E8=FIX.4.4|9=51|35=5|34=2|49=ISLD|52=<TIME>|56=TW44|10=0|
eDISCONNECT";
    let changed = |from, to| run(&SCRIPT.replace(from, to).replace('|', "\x01"), Pace::InBursts);
    assert_eq!(changed("|", "|"), Ok(()));
    for (from, to, line, cause) in [
        ("108=45|10", "108=46|10", 3, "received"),
        ("9=63", "9=64", 3, "received"),
        ("98=0|108=45|10", "108=45|98=0|10", 3, "received"),
        ("108=45|10", "10", 3, "received"),
        ("108=45|10", "108=45|141=Y|10", 3, "received"),
        ("I8=FIX.4.4|35=5", "I8=FIX.4.4|35=0", 5, "nothing came"),
        ("E8=FIX.4.4|9=51", "#", 6, "unexpected"),
        ("\nI8=FIX.4.4|35=5", "\neDISCONNECT\n#", 4, "the connection is still open"),
        ("eDISCONNECT", "eHANGUP", 6, "not a line"),
    ] {
        let Failure(at, why) = changed(from, to).unwrap_err();
        assert!(at == line && why.starts_with(cause), "{to}: line {at}: {why}");
    }
    let unread = SCRIPT.lines().take(2).collect::<Vec<_>>().join("\n").replace('|', "\x01");
    assert!(run(&unread, Pace::InBursts).is_err_and(|Failure(_, why)| why.starts_with("unexpected")));

    // The bytes of `52=20270301-08:00:00|` add up to 1,021, which is 253 modulo 256.
    let agrees = |received: &str| text::is_as_expected(&received.replace('|', "\x01"), "52=0\x0110=0\x01");
    assert!(agrees("52=20270301-08:00:00|10=253|"));
    assert!(!agrees("52=20270301-08:00:00|10=254|"));
    assert!(!agrees("52=20270301:08-00:00|10=253|"));
}
