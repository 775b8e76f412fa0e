//! Giving a general collateral trade its securities (Italy Rules 42; Italy Provisions 18).

use cedola_protocol::commands::{AllocateCollateral, ListInstrument};
use cedola_protocol::events::{Alert, CollateralAllocated};
use cedola_protocol::record::Stamp;
use cedola_protocol::state::SavedAllocation;
use cedola_protocol::{
    AlertKind, Cash, Code, CollateralStage, Date, Group, InstrumentState, Phase, Piece, Pledge, Reason, Side,
    TradeCause,
};
use jiff::ToSpan;

use crate::bond::{Collateral, Funding};
use crate::calendar::shift;
use crate::instrument::Instrument;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::{Basket, is_same};
use crate::quotes::SIDES;
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::register::Registered;
use crate::segment::Segment;

/// An allocation that has passed its checks.
struct Allocated {
    trade: Registered,
    pieces: Vec<(Piece, Collateral)>,
    funding: Funding,
}

fn is_eligible(bond: &Instrument, basket: &Basket, start: Date) -> bool {
    let Basket { classes, isins, max_years, .. } = basket;
    bond.contract.is_none()
        && bond.own_state == InstrumentState::Trading
        && classes
            .as_ref()
            .is_none_or(|classes| classes.iter().any(|&it| is_same(it, bond.rules.class.class)))
        && isins.as_ref().is_none_or(|isins| isins.contains(&bond.symbol()))
        && max_years.is_none_or(|years| bond.terms.maturity <= shift(start, i16::from(years).years()))
}

impl Segment {
    /// A suspended seller may still allocate, since it keeps its obligations (Italy Rules 34.5).
    pub(in crate::segment) fn allocate(
        &mut self,
        stamp: &Stamp,
        it: &AllocateCollateral<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(sender) = self.receive(stamp, it.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_allocation(sender.participant, it));
        let echo = self.echo_trade(it.request, checked.as_ref().ok().map(|allocated| &allocated.trade));
        let Some(Allocated { trade, pieces, funding }) = echo.answer(checked, out) else { return };
        let late = self.floor.allocations.remove(trade.number).is_some_and(|allocation| allocation.breached);
        self.floor.register.change(trade.number).funding = Some(funding);
        let (contract, securities) =
            (self.instrument(trade.instrument), pieces.iter().map(|(piece, _)| *piece).collect::<Vec<_>>());
        for side in SIDES {
            out.emit(CollateralAllocated {
                participant: self.floor.code(trade.parties[side]),
                instrument: contract.symbol(),
                trade: trade.number,
                side,
                late,
                end_cash: funding.end_cash(trade.settlement, trade.price),
                securities: Group::new(&securities),
                ..Default::default()
            });
        }
        for (piece, bond) in &pieces {
            self.floor.tell_coupons(contract, &trade, (piece.isin, piece.nominal), bond, out);
        }
    }

    fn check_allocation(&self, sender: ParticipantId, given: &AllocateCollateral<'_>) -> Checked<Allocated> {
        // Somebody else's trade looks like none at all.
        let side = self.floor.register.get(given.trade).and_then(|trade| trade.side_of(sender));
        let (side, trade) = (side.ok_or(Reason::UnknownTrade)?, self.standing_trade(given.trade)?);
        let allocation = self.floor.allocations.get(trade.number).ok_or(Reason::NothingToAllocate)?;
        require(side == Side::Sell, Reason::NotTheSeller)?;
        require(allocation.cut_off.is_none_or(|at| self.now < at), Reason::PastCutOff)?;
        let contract =
            self.instrument(trade.instrument).contract.as_ref().ok_or(Reason::NothingToAllocate)?;
        let (rules, end) = (self.repo_rules()?, trade.funding.unwrap_or_default().end);
        let (basket, rules) = (rules.basket(contract.given.basket.unwrap_or_default()), &rules.allocation);

        let (count, most) = (given.securities.len() as u64, rules.most_securities(trade.qty.0).into());
        require_qty(count <= most, Reason::TooManySecurities, count, most)?;
        let amounts = || given.securities.iter().map(|pledge| pledge.qty.0);
        let sum = amounts().fold(0, u64::saturating_add);
        let adds_up = sum == trade.qty.0 && amounts().all(|amount| amount > 0);
        require_qty(adds_up, Reason::AmountsDoNotAddUp, sum.min(u64::MAX - 1), trade.qty.0)?;
        if let Some(second) = amounts().filter(|&amount| basket.large && amount < rules.large_piece).nth(1) {
            return Err(Refusal::qty(Reason::PieceTooSmall, second, rules.large_piece));
        }

        let mut allocated =
            Allocated { trade, pieces: Vec::new(), funding: Funding { end, ..Default::default() } };
        for Pledge { isin, qty } in given.securities.iter() {
            require(allocated.pieces.iter().all(|(piece, _)| piece.isin != isin), Reason::DuplicateSecurity)?;
            let id = self.find_instrument(&isin)?;
            require(self.takes(self.instrument(id), basket, trade.settlement), Reason::NotEligible)?;
            let bond = self.collateral(id, [trade.settlement, end], contract.given.form)?;
            let nominal = bond.nominal_for(qty, rules.lot.get()).ok_or(Reason::AboveMaximumQuantity)?;
            allocated.add(Piece { isin, qty, nominal, ..Default::default() }, bond)?;
        }
        Ok(allocated)
    }

    /// A suspension of the whole segment bars no bond, since the seller's deadline runs on.
    fn takes(&self, bond: &Instrument, basket: &Basket, start: Date) -> bool {
        !self.suspended.contains(&Some(bond.rules.class.class)) && is_eligible(bond, basket, start)
    }

    /// The bonds that may be pledged for a general collateral trade of this party.
    pub fn eligible_collateral(&self, party: &Code, trade: u64) -> Result<Vec<&ListInstrument>, Reason> {
        let party = self.find_participant(party).map_err(|refusal| refusal.reason)?;
        let trade = self.floor.register.get(trade).filter(|it| it.side_of(party).is_some());
        let trade = trade.ok_or(Reason::UnknownTrade)?;
        let given =
            self.instrument(trade.instrument).contract.as_ref().ok_or(Reason::NothingToAllocate)?.given;
        let (rules, name) = self.repo_rules().ok().zip(given.basket).ok_or(Reason::NothingToAllocate)?;
        let fits = |bond: &&Instrument| {
            self.takes(bond, rules.basket(name), trade.settlement)
                && self.collateral(bond.id, [trade.settlement, trade.last_day()], given.form).is_ok()
        };
        Ok(self.instruments.iter().filter(fits).map(|bond| &bond.terms).collect())
    }

    /// A reminder, the deadline or the cut-off has come.
    pub(in crate::segment) fn follow_allocation(&mut self, number: u64, out: &mut Output<'_>) {
        let mut allocation = *self.floor.allocations.get(number).expect("it is due");
        let trade = *self.floor.register.get(number).expect("an allocation leaves with its trade");
        if !allocation.breached && !trade.cancelled {
            allocation.breached = self.now >= allocation.due;
            let stage = if allocation.breached { CollateralStage::Breach } else { CollateralStage::Reminder };
            self.tell_allocation(&allocation, stage, out);
            self.late_collateral(&allocation).into_iter().for_each(|alert| out.emit(alert));
        }
        self.floor.watch_allocation(allocation, self.now);
        let period = &self.floor.period;
        if period.phase == Phase::Closed || period.trade_date != trade.trade_date {
            self.cancel_unallocated(out);
        }
    }

    pub(in crate::segment) fn tell_allocation(
        &self,
        allocation: &SavedAllocation,
        stage: CollateralStage,
        out: &mut Output<'_>,
    ) {
        if let Some(trade) = self.floor.register.get(allocation.trade) {
            self.floor.tell_allocation(
                trade,
                self.instrument(trade.instrument).symbol(),
                allocation,
                stage,
                out,
            );
        }
    }

    pub(in crate::segment) fn late_collateral(&self, allocation: &SavedAllocation) -> Option<Alert> {
        let trade = self.standing_trade(allocation.trade).ok().filter(|_| allocation.breached)?;
        let participant = Some(self.floor.code(trade.parties[Side::Sell]));
        Some(Alert {
            kind: AlertKind::CollateralLate,
            participant,
            trade: Some(trade.number),
            ..Default::default()
        })
    }

    /// Once the market has closed (Italy Rules 42.2).
    pub(in crate::segment) fn cancel_unallocated(&mut self, out: &mut Output<'_>) {
        let numbers = self.floor.allocations.numbers(|it| {
            it.cut_off.is_none_or(|at| at <= self.now) && self.standing_trade(it.trade).is_ok()
        });
        self.cancel_trades(&numbers, TradeCause::NotAllocated, out);
    }

    /// The operator may name the parties even after the trade has been cancelled (Italy Rules 42.2).
    pub(in crate::segment) fn breached_allocation(&self, trade: u64) -> Option<SavedAllocation> {
        self.floor.allocations.get(trade).copied().filter(|allocation| allocation.breached)
    }
}

impl Allocated {
    /// Each piece's end cash is what it adds to the whole, so that they add up to the cent.
    fn add(&mut self, piece: Piece, bond: Collateral) -> Checked {
        let Registered { settlement, price, .. } = self.trade;
        let Funding { start_cash, .. } = Funding::of_cash(piece.qty, self.funding.end);
        let before = self.funding.end_cash(settlement, price);
        let whole = self.funding.plus(Funding { start_cash, ..bond.funding(piece.nominal) });
        self.funding = whole.ok_or(Reason::AboveMaximumValue)?;
        let end_cash = Cash::from_cents(self.funding.end_cash(settlement, price).cents() - before.cents());
        self.pieces.push((Piece { end_cash, ..piece }, bond));
        Ok(())
    }
}
