//! Instructions and their withdrawals as ISO 20022 documents.

use super::deal::{Deal, Party};
use super::has_shape;
use super::ledger::{Instruction, origin};
use super::movement::{Leg, Movement};
use crate::Settings;
use crate::files::Xml;

/// The digits of a `PercentageRate`.
const RATE_DIGITS: u32 = 11;

pub(super) fn is_on_hold(deal: &Deal, movement: &Movement) -> bool {
    movement.cash.is_none() || deal.party(movement.is_buyer).has_long_account()
}

/// A sese.023.
pub(super) fn instruction(deal: &Deal, it: &Instruction, settings: &Settings) -> Vec<u8> {
    let (movement, mut bytes) = (&it.movement, Vec::new());
    let (own, xml) = (deal.party(movement.is_buyer), &mut Xml(&mut bytes));
    xml.begin("sese.023.001.11");
    xml.open("SctiesSttlmTxInstr");
    xml.text("TxId", &it.reference);
    xml.within("SttlmTpAndAddtlParams", |xml| {
        xml.text("SctiesMvmntTp", if movement.delivers() { "DELI" } else { "RECE" });
        xml.text("Pmt", "APMT");
        let tag = origin(&it.reference).unwrap_or_default().0;
        xml.text("CmonId", format_args!("{tag}-{}-{}", deal.trade, movement.common_name()));
    });
    if let Some(earlier) = &it.replaces {
        xml.within("Lnkgs", |xml| {
            xml.text("PrcgPos/Cd", "INFO");
            xml.text("Ref/SctiesSttlmTxId", earlier);
        });
    }
    xml.within("TradDtls", |xml| trade_details(xml, deal, movement, settings));
    xml.within("FinInstrmId", |xml| match &movement.isin {
        Some(isin) if has_shape(isin, 12, 2, 1) => xml.text("ISIN", isin),
        other => xml.within("OthrId", |xml| {
            xml.text("Id", other.as_ref().or(deal.basket.as_ref()).unwrap_or(&deal.instrument));
            xml.text("Tp/Prtry", if other.is_some() { "SYMBOL" } else { "BASKET" });
        }),
    });
    xml.within("QtyAndAcctDtls", |xml| {
        xml.text("SttlmQty/Qty/FaceAmt", movement.nominal);
        xml.within("AcctOwnr", |xml| identity(xml, own, settings));
        account(xml, own);
    });
    xml.within("SttlmParams", |xml| {
        if is_on_hold(deal, movement) {
            xml.text("HldInd/Ind", true);
        }
        xml.text("SctiesTxTp/Cd", transaction_type(deal, movement.is_buyer));
    });
    for (name, delivers) in [("DlvrgSttlmPties", true), ("RcvgSttlmPties", false)] {
        xml.within(name, |xml| {
            settling_parties(xml, deal, movement, delivers == movement.delivers(), settings)
        });
    }
    if let Some(cash) = movement.cash {
        xml.within("SttlmAmt", |xml| {
            xml.amount("Amt", &deal.currency, cash.abs());
            xml.text(
                "CdtDbtInd",
                if movement.delivers() != cash.is_sign_negative() { "CRDT" } else { "DBIT" },
            );
        });
    }
    if movement.sub_account.is_some() || deal.agent.is_some() {
        xml.within("OthrBizPties", |xml| {
            movement.sub_account.iter().for_each(|name| xml.text("Invstr/Id/NmAndAdr/Nm", name));
            deal.agent.iter().for_each(|name| xml.text("TrptyAgt/Id/NmAndAdr/Nm", name));
        });
    }
    xml.close("Document/SctiesSttlmTxInstr");
    bytes.push(b'\n');
    bytes
}

fn trade_details(xml: &mut Xml<'_>, deal: &Deal, movement: &Movement, settings: &Settings) {
    xml.text("TradId", deal.trade);
    xml.within("PlcOfTrad/MktTpAndId", |xml| {
        xml.text("Id/MktIdrCd", &settings.venue.mic);
        xml.text("Tp/Cd", "EXCH");
    });
    if deal.ccp {
        xml.text("PlcOfClr/LEI", &settings.venue.ccp_lei);
    }
    xml.text("TradDt/Dt/Dt", deal.traded_on);
    xml.text("SttlmDt/Dt/Dt", movement.date);
    let mut remarks = Vec::new();
    match (movement.leg, movement.price) {
        (Leg::Outright, Some(price)) => xml.within("DealPric", |xml| {
            xml.text("Tp/Yldd", deal.is_yield);
            xml.text("Val/Rate", price.round_sf(RATE_DIGITS).unwrap_or(price).normalize());
        }),
        (leg, rate) => {
            xml.text("OpngClsg/Cd", if leg == Leg::Opening { "OPEP" } else { "CLOP" });
            remarks.extend(rate.map(|rate| format!("Repo rate {rate}%, ACT/360.")));
        }
    }
    if movement.cash.is_none() {
        remarks.push("The cash amount is not known yet.".into());
    }
    let own = deal.party(movement.is_buyer);
    remarks.extend(own.account.iter().filter(|_| own.has_long_account()).map(|it| format!("Account {it}")));
    if !remarks.is_empty() {
        xml.text("SttlmInstrPrcgAddtlDtls", remarks.join(" "));
    }
}

fn transaction_type(deal: &Deal, is_buyer: bool) -> &'static str {
    let [seller, buyer] = match deal {
        Deal { end: None, .. } => ["TRAD", "TRAD"],
        Deal { agent: Some(_), .. } => ["TRPO", "TRVO"],
        Deal { is_buy_sell_back: true, .. } => ["SBBK", "BSBK"],
        _ => ["REPU", "RVPO"],
    };
    if is_buyer { buyer } else { seller }
}

/// One side of the delivery. A cleared trade's instruction never names the other participant.
fn settling_parties(xml: &mut Xml<'_>, deal: &Deal, movement: &Movement, is_own: bool, settings: &Settings) {
    if let Some(depository) = &settings.settlement.depository {
        xml.text("Dpstry/Id/AnyBIC", &depository.0);
    }
    if deal.ccp && !is_own {
        return xml.within("Pty1", |xml| {
            let name: String = settings.venue.ccp_name.chars().take(350).collect();
            xml.text("Id/NmAndAdr/Nm", if name.is_empty() { "CCP" } else { &name });
            xml.text("LEI", &settings.venue.ccp_lei);
        });
    }
    let party = deal.party(movement.is_buyer == is_own);
    let clearer = party.clearing_member.as_ref().filter(|_| deal.ccp);
    clearer.iter().for_each(|name| xml.text("Pty1/Id/NmAndAdr/Nm", name));
    xml.within(if clearer.is_some() { "Pty2" } else { "Pty1" }, |xml| {
        identity(xml, party, settings);
        account(xml, party);
    });
}

fn identity(xml: &mut Xml<'_>, party: &Party, settings: &Settings) {
    xml.within("Id/PrtryId", |xml| {
        xml.text("Id", &party.code);
        xml.text("Issr", &settings.venue.mic);
    });
    party.lei.iter().for_each(|lei| xml.text("LEI", lei));
}

fn account(xml: &mut Xml<'_>, party: &Party) {
    party.account.iter().filter(|_| !party.has_long_account()).for_each(|it| xml.text("SfkpgAcct/Id", it));
}

/// A sese.024 which says that an instruction's cancellation is requested.
pub(super) fn withdrawal(it: &Instruction, settings: &Settings) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut xml = Xml(&mut bytes);
    xml.begin("sese.024.001.14");
    xml.within("SctiesSttlmTxStsAdvc", |xml| {
        xml.text("TxId/AcctOwnrTxId", &it.reference);
        xml.within("PrcgSts/CxlReqd/Rsn", |xml| {
            xml.text("Id", "CANI");
            xml.text("Issr", &settings.venue.mic);
        });
    });
    xml.close("Document");
    bytes.push(b'\n');
    bytes
}
