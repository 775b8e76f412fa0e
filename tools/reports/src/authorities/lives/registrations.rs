//! Trades that two members negotiate.

use cedola_protocol::RegistrationStage;
use cedola_protocol::events::Registration;

use super::{Change, Listener, Lives, Now, Order, Sort, place};
use crate::Error;

impl Lives<'_> {
    pub(super) fn registration<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &Registration,
    ) -> Result<(), Error> {
        let key = (news.registration, news.side);
        let change = match news.stage {
            RegistrationStage::Waiting | RegistrationStage::Accepted => {
                if news.participant == now.sender {
                    let mut order = now.order(
                        Sort::Registration,
                        news.instrument,
                        news.side,
                        Some(news.price),
                        news.qty.0,
                    );
                    let old = self.registrations.get(&key);
                    (order.id, order.until) =
                        (old.map_or_else(|| now.next_id(), |old| old.id), Some(news.expires));
                    order.codes = old.filter(|_| !now.has_codes()).map_or(order.codes, |old| old.codes);
                    now.tell(&order, if old.is_some() { Change::Replaced } else { Change::New })?;
                    self.registrations.insert(key, order);
                }
                if news.stage == RegistrationStage::Accepted {
                    self.agreed[place(news.side)] =
                        self.registrations.remove(&key).map(|it| Order { left: 0, ..it });
                }
                return Ok(());
            }
            RegistrationStage::Rejected => Change::Cancelled,
            RegistrationStage::Expired => Change::Expired,
            RegistrationStage::Cancelled => Change::CancelledByVenue,
            _ => return Ok(()),
        };
        now.end(self.registrations.remove(&key), change)
    }
}
