//! Messages a second. The gateway holds an excess back and refuses nothing, so only the times show it.

use cedola_protocol::{Code, User};
use foldhash::HashMap;
use serde::Serialize;

use super::{Now, Pattern, SECOND};

/// One login's messages in the day, weighed as the gateway's throttle weighs them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MessageRate {
    /// The participant.
    pub participant: Code,
    /// The login. A scenario's commands have none.
    pub login: Option<User>,
    /// All its messages.
    pub messages: u64,
    /// The most in one second of the clock.
    pub peak: u64,
    /// The first record of that second.
    pub peak_record: u64,
    /// The most that is no breach.
    pub limit: u64,
    /// The number of seconds with more.
    pub breaches: u64,
}

#[derive(Debug)]
struct Meter {
    rate: MessageRate,
    second_ends: i64,
    first_record: u64,
    count: u64,
}

#[derive(Debug, Default)]
pub(super) struct Rates(HashMap<(Code, Option<User>), Meter>);

impl Rates {
    #[inline]
    pub(super) fn count(&mut self, (participant, login): (Code, Option<User>), cost: u64, now: &mut Now<'_>) {
        let meter = self.0.entry((participant, login)).or_insert_with(|| {
            let own = login.and_then(|login| now.settings.login_rates.get(&login));
            let limit = own.unwrap_or(&now.settings.messages_per_second).get();
            let rate =
                MessageRate { participant, login, messages: 0, peak: 0, peak_record: 0, limit, breaches: 0 };
            Meter { rate, second_ends: 0, first_record: 0, count: 0 }
        });
        if now.at.0 >= meter.second_ends {
            (meter.second_ends, meter.first_record, meter.count) =
                ((now.at.0 / SECOND + 1) * SECOND, now.seq, 0);
        }
        let (rate, before) = (&mut meter.rate, meter.count);
        meter.count += cost;
        rate.messages += cost;
        if meter.count > rate.peak {
            (rate.peak, rate.peak_record) = (meter.count, meter.first_record);
        }
        if (before..meter.count).contains(&rate.limit) {
            rate.breaches += 1;
            now.alerts.raise(
                (Pattern::MessageRate, participant, None, None),
                now.at,
                &[meter.first_record, now.seq],
                || {
                    let sender = login.map_or(participant.to_string(), |login| format!("login {login}"));
                    format!("{sender} sent more than {} messages in one second", rate.limit)
                },
            );
        }
    }

    pub(super) fn in_order(&self) -> Vec<MessageRate> {
        let mut rates = Vec::from_iter(self.0.values().map(|meter| meter.rate.clone()));
        rates.sort_by_key(|rate| (rate.participant, rate.login));
        rates
    }
}
