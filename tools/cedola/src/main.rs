//! The `cedola` command.

#![forbid(unsafe_code)]

mod commands;
mod console;
mod logs;
mod signals;
mod test_venue;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::{
    bench, bond, browse, case, demo, init, instruments, journal, operator, print, replay, repo, report, run,
    serve, user,
};
use crate::console::RED;

/// A wholesale trading venue for government bonds and repo
#[derive(Parser)]
#[command(name = "cedola", version)]
enum Cedola {
    Demo(demo::Demo),
    Init(init::Init),
    Serve(serve::Serve),
    Operator(operator::Operate),
    User(user::Manage),
    Run(run::Run),
    #[command(subcommand)]
    Journal(journal::Journal),
    Review(browse::Browse),
    Replay(replay::Replay),
    Report(report::Report),
    Case(case::Case),
    Bond(bond::Bond),
    Repo(repo::Repo),
    #[command(subcommand)]
    Instruments(instruments::Instruments),
    Bench(Box<bench::Bench>),
    Schema(print::Schema),
    Profile(print::Profile),
}

fn main() -> ExitCode {
    let result = match Cedola::parse() {
        Cedola::Demo(command) => command.run(),
        Cedola::Init(command) => command.run(),
        Cedola::Serve(command) => command.run(),
        Cedola::Operator(command) => command.run(),
        Cedola::User(command) => command.run(),
        Cedola::Run(command) => command.run(),
        Cedola::Journal(command) => command.run(),
        Cedola::Review(command) => command.run(),
        Cedola::Replay(command) => command.run(),
        Cedola::Report(command) => command.run(),
        Cedola::Case(command) => command.run(),
        Cedola::Bond(command) => command.run(),
        Cedola::Repo(command) => command.run(),
        Cedola::Instruments(command) => command.run(),
        Cedola::Bench(command) => command.run(),
        Cedola::Schema(command) => command.run(),
        Cedola::Profile(command) => command.run(),
    };
    match result {
        Err(error) if !console::is_closed_pipe(&error) => {
            console::tell(format_args!("{RED}error:{RED:#} {error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
