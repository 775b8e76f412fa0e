//! A whole segment: logins, request numbers, every pre-trade check, the
//! circuit breakers, and every event encoded, the feed's five levels included.

use std::hint::black_box;

use cedola_engine::Segment;
use cedola_protocol::Side;
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;

use super::{Book, Outcome};
use crate::market::{CROWD_WAITING, Market};
use crate::members::{LOT, Members};
use crate::workload::{Message, Workload};

const MARKETS: [Market; 3] = [Market::Cash, Market::Repo, Market::CrowdedRepo];

/// `MARKET` is a [`Market`] as a number.
pub(super) struct Cedola<const MARKET: usize> {
    segment: Segment,
    events: Frames,
    members: Members,
}

impl<const MARKET: usize> Book for Cedola<MARKET> {
    fn new(&Workload { bonds, makers, .. }: &Workload) -> Self {
        let ((members, set_up), mut segment, mut events) =
            (Members::new(MARKETS[MARKET], bonds, makers), Segment::new(), Frames::default());
        segment.keep_warm();
        set_up.iter().for_each(|step| segment.apply(&step.stamp, &step.command(), &mut events));
        let (status, waiting) =
            (segment.status(), if MARKETS[MARKET] == Market::CrowdedRepo { CROWD_WAITING } else { 0 });
        assert_eq!([status.pending_matches, status.open_requests], [waiting; 2]);
        Self { segment, events, members }
    }

    #[inline]
    fn send(&mut self, message: &Message) {
        self.members.send(message, |stamp, command| {
            self.events.clear();
            // Neither what the driver knows of a command nor its disregard of the events may save any work.
            self.segment.apply(black_box(stamp), black_box(command), &mut self.events);
            black_box(&self.events);
        });
    }

    fn account(&mut self, outcome: &mut Outcome) {
        for event in self.events.iter() {
            match Event::decode(event) {
                Ok(Event::Trade(trade)) => {
                    let maker = if trade.aggressor == Side::Buy { trade.seller } else { trade.buyer };
                    outcome
                        .add_trade(self.members.number_of(maker), self.members.terms(trade.price, trade.qty));
                }
                Ok(Event::Rejected(_) | Event::Repeated(_) | Event::Halted(_)) | Err(_) => {
                    outcome.refusals += 1
                }
                Ok(_) => {}
            }
        }
    }

    /// Depth shows only five levels, so this cancels everything and adds up the reports.
    fn resting_lots(mut self) -> u64 {
        let mut lots = 0;
        for maker in 0..self.members.count() {
            let (stamp, cancel) = self.members.cancel_all(maker);
            self.events.clear();
            self.segment.apply(stamp, &cancel, &mut self.events);
            for event in self.events.iter() {
                if let Ok(Event::Cancelled(cancelled)) = Event::decode(event)
                    && self.members.bonds.contains(&cancelled.instrument)
                {
                    lots += cancelled.qty.0 / LOT;
                }
            }
        }
        lots
    }
}
