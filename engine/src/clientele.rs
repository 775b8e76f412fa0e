//! Which dealer serves which client.

use std::collections::BTreeMap;

use crate::participant::ParticipantId;

/// What each dealer has said, of one client or of all the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clientele(pub(crate) BTreeMap<(ParticipantId, Option<ParticipantId>), bool>);

impl Clientele {
    pub(crate) fn serves(&self, dealer: ParticipantId, client: ParticipantId) -> bool {
        *self.0.get(&(dealer, Some(client))).or_else(|| self.0.get(&(dealer, None))).unwrap_or(&true)
    }
}
