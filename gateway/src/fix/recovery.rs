//! The desk as notes of the FIX journal, and back.

use cedola_journal::Disk;

use super::desk::Desk;
use super::lane::Lane;
use super::log::{self, Note};
use super::member::{Member, terms_of};
use super::{Application, Failure, Keeper, Limits};
use crate::accounts::Accounts;

/// What the notes say of a segment. Each place is a count of streams and a record.
#[derive(Default)]
struct Followed {
    market: Option<(Vec<u8>, (u64, u64))>,
    translated: (u64, u64),
}

/// Gives a desk whose new generation is on the disk.
pub(super) fn recover<A: Application>(
    disks: [impl Disk + Clone; 2],
    limits: Limits,
    mut lanes: Vec<Lane>,
    accounts: &Accounts,
) -> Result<(Desk<A>, Keeper), Failure> {
    let mut members = Vec::new();
    let mut followed: Vec<_> = lanes.iter().map(|_| Followed::default()).collect();
    let (log, mut keeper) = log::open(disks, limits.journal_kib << 10, |note| {
        let lane = |segment: &str| lanes.iter().position(|lane| lane.name == segment);
        match note {
            Note::Market { segment, journal_id, streams, next, state } => {
                if let Some(index) = lane(segment).filter(|&index| lanes[index].journal.id() == journal_id) {
                    followed[index].market = Some((state.into(), (streams, next)));
                }
            }
            Note::Followed { segment, streams, next } => {
                lane(segment).into_iter().for_each(|index| followed[index].translated = (streams, next));
            }
            Note::Enrolled { user, terms } => {
                let account = user.parse().ok().and_then(|user| accounts.get(user));
                let account = account.filter(|account| terms_of(&account.login).as_bytes() == terms);
                members.extend(account.map(|account| Member::new(account, &limits)));
            }
            note => restore_member(&mut members, note)?,
        }
        Ok(())
    })?;
    members.iter_mut().for_each(|member: &mut Member<A>| member.session = member.ledger.resume::<A>(&limits));
    for (index, (lane, followed)) in lanes.iter_mut().zip(followed).enumerate() {
        if members.iter().any(|member| member.lane.is_none_or(|own| own == index)) {
            resume(lane, followed)
                .map_err(|cause| keeper.blame_last(&log, format!("segment {}: {cause}", lane.name)))?;
        }
    }

    let (output, to_write, counters) = Default::default();
    let mut desk = Desk { limits, lanes, members, log, output, to_write, counters };
    desk.count_audiences();
    desk.write_opening()?;
    while keeper.poll()? | desk.log.poll()? {}
    Ok((desk, keeper))
}

/// Notes of a login that is gone, or that has changed its terms, are passed over.
fn restore_member<A: Application>(members: &mut Vec<Member<A>>, note: Note<'_>) -> Result<(), String> {
    let (Note::Forgotten { user }
    | Note::State { user, .. }
    | Note::Sent { user, .. }
    | Note::Received { user, .. }
    | Note::Reserved { user, .. }
    | Note::Reset { user }) = note
    else {
        return Ok(());
    };
    let Some(index) = members.iter().position(|member| member.ledger.name == user) else { return Ok(()) };
    let Member { ledger, application, .. } = &mut members[index];
    match note {
        Note::State { state, .. } => {
            application.restore(state).map_err(|cause| format!("login {user}: {cause}"))?
        }
        Note::Sent { seq, lasting, message, .. } => ledger.sent.put(seq, lasting, message),
        Note::Received { next_in, .. } => ledger.next_in = next_in,
        Note::Reserved { limit, .. } => ledger.reserved = limit,
        Note::Reset { .. } => ledger.clear(),
        _ => drop(members.swap_remove(index)),
    }
    Ok(())
}

/// Takes a lane back to where it had got. One whose journal is not the one that was followed stays as it is.
fn resume(lane: &mut Lane, Followed { market, translated }: Followed) -> Result<(), String> {
    // A power cut can take records that were followed. The next stream then reuses their numbers.
    let surviving = |(streams, next): (u64, u64)| Some(next.min(*lane.streams.get(streams as usize)?));
    let Some((state, place)) = market else { return Ok(()) };
    let (Some(seen), Some(next)) = (surviving(place), surviving(translated)) else { return Ok(()) };
    lane.market.restore(&state).map_err(|error| error.to_string())?;
    (lane.tail, lane.next, lane.noted) = (lane.journal.tail(seen), next, (next, seen));
    Ok(())
}

impl<A: Application> Desk<A> {
    #[cold]
    pub(super) fn write_opening(&mut self) -> Result<(), Failure> {
        let (log, mut message) = (&mut self.log, Vec::new());
        for lane in &mut self.lanes {
            let state = lane.market.save();
            log.put_in_opening(lane.market_note(&state))?;
            log.put_in_opening(lane.followed())?;
        }
        for Member { ledger, application, terms, .. } in &mut self.members {
            let user = &ledger.name;
            log.put_in_opening(Note::Enrolled { user, terms: terms.as_bytes() })?;
            log.put_in_opening(Note::State { user, state: &application.save() })?;
            log.put_in_opening(Note::Received { user, next_in: ledger.next_in })?;
            log.put_in_opening(Note::Reserved { user, limit: ledger.reserved })?;
            let mut from = 0;
            while let Some((seq, lasting)) = ledger.sent.first_from(from, &mut message) {
                log.put_in_opening(Note::Sent { user, seq, lasting, message: &message })?;
                from = seq + 1;
                message.clear();
            }
        }
        log.end_opening()
    }

    /// Gives back the numbers that were reserved and not used, so that a clean stop leaves no gap.
    pub(super) fn close(mut self) -> Result<(), Failure> {
        self.note_progress();
        for Member { ledger, session, .. } in &self.members {
            self.log.put(Note::Reserved { user: &ledger.name, limit: session.numbers().next_out });
        }
        self.log.commit()?;
        self.log.close()
    }
}
