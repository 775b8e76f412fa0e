//! Software written elsewhere trades on a real venue, knowing only the published schema.

mod harness;

use std::process::Command;

use harness::*;

#[test]
fn the_python_example_quotes_trades_and_reconnects() {
    let Some(python) = std::env::var_os("CEDOLA_PYTHON") else {
        return skip("CEDOLA_PYTHON names no interpreter with examples/python/requirements.txt");
    };
    let venue = TestVenue::new();
    let server = venue.serve();
    let example = || {
        let mut command = Command::new(&python);
        command.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/python/trade.py")]);
        command.arg(server.binary().to_string());
        command.env("MAKER_PASSWORD", venue.password("MM1")).env("TAKER_PASSWORD", venue.password("PT1"));
        command
    };
    // The second run finds both logins used, and must carry on from their last request numbers.
    for trades in 1..=2 {
        print!("{}", succeeds(&mut example()));
        assert_eq!(venue.stored("trade").len(), trades);
    }
    let error = fails(example().args(["--maker", "PT2"]).env("MAKER_PASSWORD", venue.password("PT2")));
    assert!(error.contains("PT2: role_may_not_quote"), "{error}");
}
