use cedola_journal::{Durability, Opened, Options, Reader};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Entry, Frames};
use cedola_reports::{Job, Kind};

use super::{BONDVISION, DAY, rig};
use crate::rig::Rig;

const CLOSE: &str = r#"{"op":"clock","at":"2027-04-02T19:00:00+02:00"}"#;

/// A job on a copy of the journal in which every trade is deferred, and published in the last record.
fn deferred(rig: &Rig, records: u64) -> Job {
    let (mut job, mut reader) = (rig.job(DAY), Reader::open(rig.journal()).unwrap());
    job.journal = rig.venue().join("deferred");
    let mut options = Options::default().with_durability(Durability::Process);
    options.file_bytes = 1 << 20;
    let Opened { mut writer, .. } = cedola_journal::open(&job.journal, options).unwrap();
    let mut held = Vec::new();
    while let Some(record) = reader.next().unwrap() {
        let (entry, mut frames) = (Entry::decode(record.payload).unwrap(), Frames::default());
        frames.push(&entry.stamp);
        frames.push_encoded(entry.command);
        for event in entry.events {
            match Event::decode(event).unwrap() {
                Event::Trade(mut trade) => {
                    trade.deferred = true;
                    frames.push(&trade);
                }
                Event::TradePublished(news) => held.push(news),
                _ => frames.push_encoded(event),
            }
        }
        for news in held.iter_mut().filter(|_| record.seq == records) {
            news.at = entry.stamp.at;
            frames.push(&*news);
        }
        writer.append(record.time, &[frames.as_bytes()], false).unwrap();
    }
    writer.close().unwrap();
    job
}

fn public_files(job: &Job) -> Vec<String> {
    let written = [Kind::OfficialList, Kind::ExecutionQuality].map(|kind| kind.write(job).unwrap());
    let files = written.iter().flat_map(|it| &it.files).map(|file| std::fs::read_to_string(file).unwrap());
    files.chain(written.iter().flat_map(|it| it.notes.clone())).collect()
}

#[test]
fn a_deferred_trade_leaves_no_trace_until_it_is_published() {
    let is_of_trade = |line: &&str| line.contains(r#""id":1,"#);
    let never = rig(&[&Vec::from_iter(BONDVISION.lines().filter(|line| !is_of_trade(line)))
        .join("\n")
        .replace(r#""rfq","by""#, r#""rfq","at":"@10:00:13+02:00","by""#)]);
    let (traded, records) = (rig(&[BONDVISION, CLOSE]), BONDVISION.lines().count() as u64 + 1);
    let mut job = deferred(&traded, records);
    job.last_record = records - 1;
    assert_eq!(public_files(&job), public_files(&never.job(DAY)));
    Kind::Register.write(&job).unwrap();
    assert_eq!(traded.columns("register.csv", "state qty"), ["deferred 5000000"]);

    job.last_record = records;
    let published = public_files(&job);
    assert!(published[0].contains("100.01,5000000,1"));
    assert_eq!(published, public_files(&traded.job(DAY)));
}
