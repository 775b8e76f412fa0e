"""A maker quotes, a taker buys, and the maker loses its link and gets what it missed.

The market must be open, and nobody else may be quoting the bond. The passwords are
read from MAKER_PASSWORD and TAKER_PASSWORD. Anything unexpected gives exit status 1.
"""

import argparse
import asyncio
import os
import sys
from decimal import Decimal
from pathlib import Path

from member import TIMEOUT_S, Codec, Event, Fields, Member

SCHEMA = Path(__file__).resolve().parents[2] / "protocol" / "schema" / "cedola.xml"


def check(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise RuntimeError(f"{what}: expected {expected}, found {found}")


def shown(price: int) -> str:
    return f"{Decimal(price).scaleb(-9).normalize():f}"


def named(events: list[Event], name: str) -> list[Fields]:
    return [event.fields for event in events if event.name == name]


async def depth(member: Member, isin: str) -> tuple[list[Fields], list[Fields]]:
    request = member.send("AskDepth", instrument=isin)
    answer = await member.expect("Depth", request=request)
    return answer["bids"], answer["asks"]


async def until_empty(member: Member, isin: str) -> None:
    while await depth(member, isin) != ([], []):
        await asyncio.sleep(0.01)


async def trade(maker: Member, taker: Member, isin: str) -> None:
    listings = named(await maker.connect(), "Listing")
    await taker.connect()
    bond = {listing["instrument"]: listing for listing in listings}.get(isin)
    if bond is None:
        raise RuntimeError(f"{isin} is not listed")

    # In yield, the bid is the higher number.
    step = bond["tick"] if bond["quoting"] == "price" else -bond["tick"]
    middle = bond["reference_price"] // step * step
    bid, ask, lot = middle - step, middle + step, bond["min_quote"]
    quote: Fields = {"instrument": isin, "id": 1, "ccp_only": "no", "named": "no"}
    quote |= {"bid_price": bid, "bid_qty": 3 * lot, "bid_show": None}
    quote |= {"ask_price": ask, "ask_qty": 3 * lot, "ask_show": None}
    quote_request = maker.send("Quote", **quote)
    await maker.expect("Accepted", request=quote_request)
    levels = [{"price": bid, "qty": 3 * lot}], [{"price": ask, "qty": 3 * lot}]
    check("the book", await depth(taker, isin), levels)
    print(f"{maker.user} quotes {3 * lot} of {isin} at {shown(bid)} / {shown(ask)}")

    order = {"instrument": isin, "id": 7, "side": "buy", "price": ask, "qty": lot}
    await taker.expect("Accepted", request=taker.send("Order", **order, tif="fok"))
    bought = await taker.expect("Fill", **order)
    print(f"{taker.user} buys {lot} at {shown(ask)}, settling {bought['settlement']}")

    # The maker has not read its fill, and the venue now cancels its quote.
    await maker.drop()
    await asyncio.wait_for(until_empty(taker, isin), TIMEOUT_S)
    missed = await maker.connect()
    fills = [(it["trade"], it["side"], it["qty"]) for it in named(missed, "Fill")]
    check("missed fills", fills, [(bought["trade"], "sell", lot)])
    gone = {it["side"]: (it["qty"], it["reason"]) for it in named(missed, "Cancelled")}
    sides = {"buy": (3 * lot, "disconnect"), "sell": (2 * lot, "disconnect")}
    check("cancelled sides", (gone, len(named(missed, "Cancelled"))), (sides, 2))
    check("answers sent again", named(missed, "Accepted"), [])
    print(f"{maker.user} reconnects and gets: {', '.join(it.name for it in missed)}")

    maker.send_numbered("Quote", quote_request, **quote)
    await maker.expect("Repeated", request=quote_request)
    check("the book after a repeat", await depth(maker, isin), ([], []))
    print(f"{maker.user} repeats request {quote_request}, which is not applied again")

    await maker.logout()
    await taker.logout()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="the venue's binary order entry, as host:port")
    parser.add_argument("--maker", default="MM1", help="the maker's user name")
    parser.add_argument("--taker", default="PT1", help="the taker's user name")
    parser.add_argument("--isin", default="IT0005607970", help="the bond")
    parser.add_argument("--schema", type=Path, default=SCHEMA, help="the SBE schema")
    arguments = parser.parse_args()
    host, _, port = arguments.address.rpartition(":")
    if not port.isdigit():
        parser.error("the address must be host:port")

    def member(user: str, variable: str) -> Member:
        password = os.environ.get(variable) or parser.error(f"{variable} is not set")
        return Member(Codec(arguments.schema), (host, int(port)), user, password)

    try:
        maker = member(arguments.maker, "MAKER_PASSWORD")
        taker = member(arguments.taker, "TAKER_PASSWORD")
        asyncio.run(trade(maker, taker, arguments.isin))
    except (OSError, RuntimeError) as error:
        sys.exit(f"error: {str(error) or 'timed out'}")


if __name__ == "__main__":
    main()
