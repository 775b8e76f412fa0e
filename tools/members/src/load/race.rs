//! Two members race for one quote.
//!
//! One thread cannot send two orders at once, and an idle venue would simply serve the first. So a mass
//! quote goes just ahead of them: while the venue is busy with that both orders arrive, and its gateway has
//! to choose. Each member sends first in half of the races, so that only a preference can tilt the result.

use cedola_protocol::client::Client;
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::Listing;
use cedola_protocol::{QuoteSide, Side, TimeInForce};

use super::QUOTES_PER_MESSAGE;
use super::venue::{Series, acceptance, lot, order_end, price, wait_for};
use crate::Error;

/// The result of some races.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wins {
    /// Those of each racer.
    pub by_racer: [u64; 2],
    /// Those of whoever sent first.
    pub by_first_sender: u64,
}

/// Who sends first in each race. It is shuffled, so that no habit of the gateway can keep step with it.
fn first_senders(races: usize, seed: u64) -> Vec<usize> {
    let mut senders: Vec<_> = (0..races).map(|race| race % 2).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut senders);
    senders
}

/// Runs `races` for an ask of `maker` on the first of `listings`. There are at least two, quoted in price.
pub fn race(
    maker: &mut Client,
    racers: &mut [Client; 2],
    listings: &[Listing],
    races: usize,
    seed: u64,
) -> Result<Wins, Error> {
    let (prize, others, mut wins) = (&listings[0], Series::new(&listings[1..]), Wins::default());
    let (instrument, price, qty) = (prize.instrument, price(prize, 1), lot(prize));
    let ask = Quote { instrument, id: 1, ask: Some(QuoteSide::new(price, qty)), ..Default::default() };
    let order =
        Order { instrument, side: Side::Buy, price, qty, tif: TimeInForce::FillOrKill, ..Default::default() };
    for (race, first) in first_senders(races, seed).into_iter().enumerate() {
        maker.send(ask)?;
        wait_for(maker, acceptance)?;
        let in_turn = [first, 1 - first];
        in_turn.into_iter().try_for_each(|racer| racers[racer].queue(order).map(drop))?;
        maker.send(others.mass_quote(race * QUOTES_PER_MESSAGE))?;
        in_turn.into_iter().try_for_each(|racer| racers[racer].flush())?;

        let [first_won, second_won] = in_turn.map(|racer| wait_for(&mut racers[racer], order_end));
        let winner = match (first_won?, second_won?) {
            (true, false) => first,
            (false, true) => 1 - first,
            _ => return Err(Error::NoSingleWinner),
        };
        wins.by_racer[winner] += 1;
        wins.by_first_sender += u64::from(winner == first);
        (0..QUOTES_PER_MESSAGE).try_for_each(|_| wait_for(maker, acceptance))?;
    }
    Ok(wins)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_racer_sends_first_half_of_the_time_and_in_no_rhythm() {
        let senders = first_senders(2_000, 7);
        assert_eq!(senders.iter().sum::<usize>(), 1_000);
        // A fair shuffle repeats about half of the time, give or take 22.
        let repeats = senders.windows(2).filter(|pair| pair[0] == pair[1]).count();
        assert!((900..1_100).contains(&repeats), "{repeats}");
    }
}
