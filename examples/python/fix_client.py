"""An asset manager asks dealers for offers, lifts the best, and splits the trade.

The dealers are those of fix_dealers.py. With the FIX address that `serve` prints:

    pip install -r examples/python/requirements.txt
    cedola init --json --segment bondvision-italia venue > logins.json
    cedola serve venue --start-at 2027-03-01T10:00:00+01:00 &
    python examples/python/fix_dealers.py ADDRESS logins.json &
    python examples/python/fix_client.py ADDRESS logins.json

A refusal, or a request that gets no quote, gives exit status 1.
"""

import sys
import time
import uuid
from decimal import Decimal

from fix_session import TIMEOUT_S, Received, Session, log_on, parser_for

BUY, CONTRA_FIRM, HIT, PASS = 1, 17, 1, 6
ACCOUNTS = {"FUND-A": 3_000_000, "FUND-B": 2_000_000}


def receive(session: Session, seconds: float = TIMEOUT_S) -> Received:
    """Raises at any kind of refusal."""
    message = session.receive(seconds)
    refused = message["QuoteStatus"] == "5" or message["AllocStatus"] == "1"
    if refused or message["MsgType"] in ("3", "j", "AG") or message["ExecType"] == "4":
        raise RuntimeError(message["Text"])
    return message


def expect(session: Session, **wanted: str) -> Received:
    while True:
        message = receive(session)
        if all(message[name] == value for name, value in wanted.items()):
            return message


def ask(session: Session, isin: str, dealers: list[str], wait: float) -> Received:
    """The lowest offer, once every dealer has answered or the time is up."""
    name = uuid.uuid4().hex
    leg = {"Symbol": isin, "Side": BUY, "OrderQty": sum(ACCOUNTS.values())}
    leg["NoPartyIDs"] = [{"PartyID": it, "PartyRole": CONTRA_FIRM} for it in dealers]
    session.send("R", QuoteReqID=name, NoRelatedSym=[leg])
    expect(session, MsgType="AI", QuoteReqID=name)

    answers: dict[str, Received] = {}
    deadline = time.monotonic() + wait
    while len(answers) < len(dealers):
        try:
            message = receive(session, max(0, deadline - time.monotonic()))
        except TimeoutError:
            break
        # A status report in a quote's place says that it has gone, or never came.
        if message["QuoteReqID"] == name and (dealer := message["PartyID"]):
            answers[dealer] = message
    quotes = [answers[it] for it in sorted(answers) if answers[it]["MsgType"] == "S"]
    if not quotes:
        session.send("AJ", QuoteRespID=name, QuoteRespType=PASS, QuoteReqID=name)
        raise RuntimeError("no dealer has quoted: is fix_dealers.py running?")
    for quote in quotes:
        print(f"{quote['PartyID']} offers at {quote['OfferPx']}")
    return min(quotes, key=lambda quote: Decimal(quote["OfferPx"]))


def lift(session: Session, quote: Received) -> Received:
    name = uuid.uuid4().hex
    session.send(
        "AJ",
        QuoteRespID=name,
        QuoteID=quote["QuoteID"],
        QuoteRespType=HIT,
        ClOrdID=name,
        Symbol=quote["Symbol"],
    )
    fill = expect(session, ExecType="F", ClOrdID=name)
    print(
        f"bought {fill['LastQty']} from {quote['PartyID']} at {fill['LastPx']},"
        f" paying {fill['NetMoney']} on {fill['SettlDate']}"
    )
    return fill


def allocate(session: Session, fill: Received) -> None:
    name = uuid.uuid4().hex
    session.send(
        "J",
        AllocID=name,
        AllocTransType=0,
        AllocType=1,
        AllocNoOrdersType=0,
        NoExecs=[{"LastQty": fill["LastQty"], "ExecID": fill["ExecID"]}],
        Side=BUY,
        Symbol=fill["Symbol"],
        Quantity=fill["LastQty"],
        AvgPx=fill["LastPx"],
        TradeDate=fill["TradeDate"],
        NoAllocs=[{"AllocAccount": it, "AllocQty": ACCOUNTS[it]} for it in ACCOUNTS],
    )
    report = expect(session, MsgType="AS", AllocID=name)
    columns = map(report.all, ["AllocAccount", "AllocQty", "AllocNetMoney"])
    for account, qty, cash in zip(*columns, strict=True):
        print(f"{account} takes {qty} for {cash}")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--user", default="BICL1", help="the client's user name")
    parser.add_argument("--isin", default="IT0005607970", help="a bond quoted in price")
    parser.add_argument("--dealers", nargs="+", default=["DL1", "DL2", "DL3"])
    parser.add_argument("--wait", type=float, default=10, help="seconds, for quotes")
    given = parser.parse_args()
    try:
        with log_on(given.address, given.logins, given.user) as session:
            best = ask(session, given.isin, given.dealers, given.wait)
            allocate(session, lift(session, best))
    except (OSError, RuntimeError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
