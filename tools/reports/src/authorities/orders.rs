//! Order records, as auth.113 (RTS 24).

use cedola_protocol::record::{Messages, Stamp};
use cedola_protocol::{Code, Price, ShortCodes, Side, Symbol, TimeInForce, Timestamp};

use super::codes::{Form, LongCodes};
use super::corrections::Corrections;
use super::digits::{Clock, rate, whole};
use super::fragments::Fragments;
use super::gaps::{Gap, Gaps};
use super::lives::{Change, Listener, Lives, Order, Sort};
use super::names::{Named, Naming, capacity, person};
use super::parts::{Parts, header};
use crate::files::Xml;
use crate::{Error, Job, Step, Walk, Written};

/// Appends strings and byte strings. Each literal is a copy of a size that the compiler knows.
macro_rules! put {
    ($out:expr, $($part:expr),+) => {{ $($out.extend_from_slice(AsRef::<[u8]>::as_ref($part));)+ }};
}

pub(crate) fn write_orders(job: &Job) -> Result<Written, Error> {
    let (long_codes, corrections) = (LongCodes::read(job)?, Corrections::read(job)?);
    let parts = Parts::new(job, ["orders", "auth.113.001.01", "OrdrBookRpt/OrdrRpt/New"], |xml, part| {
        xml.open("OrdrBookRpt");
        header(xml, job);
        xml.open("OrdrRpt/New");
        let segment: String = job.segment.chars().take(100).collect();
        xml.text("RptId", format_args!("{}-{segment}-{}-{part}", job.settings.venue.mic, job.date));
    });
    let (books, members, gaps, clocks, count) = Default::default();
    let mut records = Records { job, long_codes, parts, books, members, gaps, clocks, count };
    let mut lives = Lives::new(&corrections);
    let (mut walk, mut is_over) = (Walk::before(job, job.date)?, false);
    let after = |_: &Step<'_>| {
        is_over = true;
        Ok(())
    };
    walk.days((job.date, job.date), |step| lives.take(step, &mut records), after)?;
    if is_over {
        let at = Timestamp(walk.timetable()?.end_of(job.date).0 - 1);
        let (stamp, events) = (Stamp { at, ..Default::default() }, Messages::new(&[]));
        let step = Step { seq: walk.seq(), stamp, command: &[], events, market: walk.market() };
        lives.end_day(&step, at, &mut records)?;
    }
    let Records { parts, mut books, mut members, mut gaps, .. } = records;
    books.empty_into(&mut gaps);
    members.empty_into(&mut gaps);
    let mut written = parts.finish("There was no trading, and no order or quote,")?;
    gaps.write(job, "orders", &mut written)?;
    Ok(written)
}

/// An instrument's part of a record.
struct Book {
    /// Up to the sequence number.
    start: Vec<u8>,
    /// From after the event's time up to the order's id.
    middle: Vec<u8>,
    /// Around a quantity.
    amount: [String; 2],
    in_yield: bool,
}

impl Book {
    #[cold]
    fn new(job: &Job, step: &Step<'_>, symbol: Symbol) -> (Self, Vec<Gap>) {
        let (mut start, mut middle, mut gaps) = Default::default();
        let Named { isin, currency, in_yield, amount } = Named::of(job, step.market, symbol, &mut gaps);
        let xml = &mut Xml(&mut start);
        xml.open("Ordr/OrdrIdData");
        xml.text("OrdrBookId", if symbol.to_str().is_empty() { "?".into() } else { symbol.to_str() });
        xml.open("SeqNb");
        let xml = &mut Xml(&mut middle);
        xml.close("TmStmp");
        xml.text("TradVn", &job.settings.venue.mic);
        xml.text("FinInstrm/Id", isin);
        xml.open("OrdrId");
        let amount = [format!("<{amount} Ccy=\"{currency}\">"), format!("</{amount}>")];
        (Self { start, middle, amount, in_yield }, gaps)
    }

    #[inline(always)]
    fn quantity(&self, out: &mut Vec<u8>, [open, close]: [&str; 2], qty: u64) {
        put!(out, open, &self.amount[0]);
        whole(out, qty);
        put!(out, &self.amount[1], close);
    }
}

/// Who is behind an order.
#[cold]
fn member(job: &Job, long_codes: &LongCodes, step: &Step<'_>, order: &Order) -> (Vec<u8>, Vec<Gap>) {
    let (Order { owner: member, codes, .. }, mut markup) = (*order, Vec::new());
    let mut naming =
        Naming { long_codes, member, codes, day: job.date, is_transaction: false, gaps: Vec::new() };
    let xml = &mut Xml(&mut markup);
    if let Some(lei) = naming.lei(step.market, member) {
        xml.text("SubmitgNtty", lei);
    }
    xml.text("DrctElctrncAccs", false);
    match naming.client().map(|client| (client, client.form)) {
        Some((client, Form::Lei)) => xml.text("ClntId/LEI", &client.id),
        Some((_, Form::Word(word))) => xml.text("ClntId/XcptnId", word),
        _ if codes.client == 0 => {}
        found => person(xml, "ClntId/Prsn", codes.client, found.map(|it| it.0)),
    }
    naming.people(xml);
    xml.text("TradgCpcty", capacity(&codes));
    xml.text("LqdtyPrvsnActvty", codes.market_making);
    (markup, naming.gaps)
}

struct Records<'a> {
    job: &'a Job,
    long_codes: LongCodes,
    parts: Parts<'a>,
    /// By symbol, and whether the order was rejected: the symbol may be listed later.
    books: Fragments<(Symbol, bool), Book>,
    members: Fragments<(Code, [u32; 5]), Vec<u8>>,
    gaps: Gaps,
    /// For the event's time, and for others.
    clocks: [Clock; 2],
    count: u64,
}

impl Listener for Records<'_> {
    fn hear(&mut self, step: &Step<'_>, at: Timestamp, order: &Order, change: Change) -> Result<(), Error> {
        let Self { job, long_codes, parts, books, members, gaps, clocks: [clock, other_clock], count } = self;
        let ShortCodes { trader, decision_maker, algorithm, client, capacity, market_making } = order.codes;
        let is_rejected = matches!(change, Change::Rejected);
        let flags = (capacity as u32) << 2 | u32::from(market_making) << 1 | u32::from(is_rejected);
        let key = (order.owner, [trader, decision_maker, algorithm, client, flags]);
        let member = members.get(key, step.seq, gaps, || member(job, long_codes, step, order));
        let book = books
            .get((order.instrument, is_rejected), step.seq, gaps, || Book::new(job, step, order.instrument));
        *count += 1;
        parts.entry(|out| {
            let now = clock.text(at);
            put!(out, &book.start);
            whole(out, *count);
            put!(out, "</SeqNb>");
            if let Some(priority) = order.priority {
                let text = if priority == at { now } else { other_clock.text(priority) };
                put!(out, "<Prty><TmStmp>", text, "</TmStmp></Prty>");
            }
            put!(out, "<TmStmp>", now, &book.middle);
            whole(out, order.id.0);
            out.push(b'-');
            whole(out, order.id.1.into());
            let (validity, sort) = words(order.sort);
            put!(out, "</OrdrId><DtOfRct>", &now[..10], "</DtOfRct><VldtyPrd><VldtyPrdCd>", validity);
            put!(out, "</VldtyPrdCd></VldtyPrd>");
            if let Some(until) = order.until {
                put!(out, "<VldtyDtTm>", other_clock.text(until), "</VldtyDtTm>");
            }
            put!(out, "<EvtTp><Cd>", event(order, change), "</Cd></EvtTp></OrdrIdData><OrdrData>", member);
            put!(
                out,
                "<OrdrClssfctn><OrdrTp>",
                sort,
                "</OrdrTp><OrdrTpClssfctn>LMTO</OrdrTpClssfctn></OrdrClssfctn>"
            );
            terms(out, book, order);
            if let Change::Filled(fill) = change {
                put!(out, "<TxData><TxPric><Pric>");
                price(out, fill.price, book.in_yield);
                book.quantity(out, ["</Pric></TxPric><TraddQty>", "</TraddQty><PssvOrAggrssvInd>"], fill.qty);
                put!(out, if fill.is_aggressor { "AGRE" } else { "PASV" }, "</PssvOrAggrssvInd><TxId>");
                whole(out, fill.trade);
                put!(out, "</TxId></TxData>");
            }
            put!(out, "</OrdrData></Ordr>");
        })
    }
}

#[inline]
fn terms(out: &mut Vec<u8>, book: &Book, order: &Order) {
    if let Some(limit) = order.price {
        put!(out, "<OrdrPrics><LmtPric>");
        price(out, limit, book.in_yield || order.in_yield);
        put!(out, "</LmtPric></OrdrPrics>");
    }
    put!(
        out,
        "<InstrData><BuySellInd>",
        if order.side == Side::Buy { b"BUYI" } else { b"SELL" },
        "</BuySellInd>"
    );
    if order.is_suspended {
        put!(out, "<OrdrVldtySts>SUSP</OrdrVldtySts>");
    }
    if matches!(order.sort, Sort::Quote | Sort::Response | Sort::Indication) {
        put!(out, "<OrdrSts>", if order.is_indicative { b"INDI" } else { b"FIRM" }, "</OrdrSts>");
    }
    book.quantity(out, ["<InitlQty>", "</InitlQty>"], order.qty);
    book.quantity(out, ["<RmngQty>", "</RmngQty>"], order.left + order.reserved);
    book.quantity(out, ["<DispdQty>", "</DispdQty>"], order.shown);
    if let Some(least) = order.least {
        book.quantity(out, ["<MinExctbl><Sz>", "</Sz></MinExctbl>"], least);
    }
    put!(out, "</InstrData>");
}

#[inline]
pub(super) fn price(out: &mut Vec<u8>, price: Price, in_yield: bool) {
    if in_yield {
        put!(out, "<Yld>")
    } else {
        put!(out, "<Pctg>")
    }
    rate(out, price);
    if in_yield { put!(out, "</Yld>") } else { put!(out, "</Pctg>") }
}

/// Its validity period, and the venue's name for its type.
fn words(sort: Sort) -> (&'static [u8; 4], &'static str) {
    let validity = |tif| match tif {
        TimeInForce::FillAndKill => b"IOCV",
        TimeInForce::FillAndStore => b"DAVY",
        _ => b"FOKV",
    };
    match sort {
        Sort::Quote => (b"DAVY", "quote"),
        Sort::Indication => (b"DAVY", "indication"),
        Sort::Order(tif) => (validity(tif), "order"),
        Sort::MidOrder(tif) => (validity(tif), "mid_order"),
        Sort::Registration => (b"GTTV", "registration"),
        Sort::Request => (b"GTTV", "rfq"),
        Sort::Response => (b"GTTV", "rfq_quote"),
        Sort::Click => (b"GTTV", "click"),
    }
}

fn event(order: &Order, change: Change) -> &'static [u8; 4] {
    match change {
        Change::New if order.sort == Sort::Request => b"RFQS",
        Change::New if order.sort == Sort::Response => b"RFQR",
        Change::New => b"NEWO",
        Change::Rejected => b"REMO",
        Change::Replaced => b"REME",
        Change::ReplacedByVenue => b"REMA",
        Change::StatusByMember => b"CHME",
        Change::StatusByVenue => b"CHMO",
        Change::Filled(_) if order.left + order.reserved > 0 => b"PARF",
        Change::Filled(_) => b"FILL",
        Change::Cancelled => b"CAME",
        Change::CancelledByVenue => b"CAMO",
        Change::Expired => b"EXPI",
    }
}
