#!/usr/bin/env python3
"""A small month, scored from Italy Provisions 10 with exact fractions and none of Cedola's code.

It writes `month.jsonl`, the scenario, and `month.txt`, the figures that the reports must give.
"""

import json
from fractions import Fraction
from math import floor, isqrt
from pathlib import Path

LONG, SHORT, OTHER = "IT0005607970", "IT0005521981", "IT0005580094"
MATURITY = {LONG: "2035-02-01", SHORT: "2028-04-01", OTHER: "2031-02-15"}
MAXIMUM = {LONG: 30, SHORT: 8, OTHER: 20}
MAKERS = "ABCD"
SESSION, LEAST = 570, 285
# For each day, maker and bond: minutes and spread, one after the other from 08:00.
QUOTED = {
    1: {
        "A": {LONG: [(500, 10)], SHORT: [(200, 4), (250, 7)], OTHER: [(300, 20)]},
        "B": {LONG: [(120, 8), (60, 31), (240, 17)], SHORT: [(570, 5)]},
        "C": {LONG: [(333, 13)], SHORT: [(285, 8)]},
        "D": {LONG: [(284, 6)], SHORT: [(400, 9)]},
    },
    2: {
        "A": {LONG: [(450, 12)], SHORT: [(300, 6)], OTHER: [(284, 10)]},
        "B": {LONG: [(451, 12)], SHORT: [(100, 3)], OTHER: [(400, 15)]},
        "D": {LONG: [(290, 29)]},
    },
    3: {
        "A": {LONG: [(570, 30)], OTHER: [(570, 11)]},
        "B": {LONG: [(200, 9)], SHORT: [(180, 5)]},
        "C": {LONG: [(410, 11), (35, 22)], SHORT: [(360, 2)]},
        "D": {LONG: [(100, 9)], SHORT: [(310, 7)]},
    },
    4: {
        "A": {LONG: [(301, 14)], SHORT: [(17, 1), (499, 3)]},
        "B": {LONG: [(377, 15)], SHORT: [(420, 4)]},
        "C": {LONG: [(540, 16)], SHORT: [(421, 4)]},
        "D": {LONG: [(560, 15)]},
    },
}
# Minutes excused from 08:00: a bank holiday, and a fault. Both are declared after the month.
EXCUSED = {(2, "C"): 570, (3, "B"): 190}


def measure(day, maker, bond):
    spans = [
        span
        for span in QUOTED[day].get(maker, {}).get(bond, [])
        if span[1] <= MAXIMUM[bond]
    ]
    minutes, owed = (
        sum(span[0] for span in spans),
        SESSION - EXCUSED.get((day, maker), 0),
    )
    if minutes == 0 or owed == 0:
        return 0, None
    return min(Fraction(minutes * SESSION, owed), SESSION), Fraction(
        sum(m * s for m, s in spans), minutes
    )


def mean(values):
    return Fraction(sum(values)) / len(values)


def deviation(values):
    variance = mean([(value - mean(values)) ** 2 for value in values])
    scale = 10**30
    return Fraction(
        isqrt(variance.numerator * variance.denominator * scale**2),
        variance.denominator * scale,
    )


def score(day, maker, bond):
    time, spread = measure(day, maker, bond)
    if time < LEAST:
        return 0
    others = [
        it
        for other in MAKERS
        if other != maker and (it := measure(day, other, bond))[0] >= LEAST
    ]
    times, spreads = zip(*others or [(LEAST, MAXIMUM[bond])], strict=True)
    level = mean(times) - deviation(times)
    return (50 if spread <= mean(spreads) + deviation(spreads) else 0) + (
        50 * time / level if time >= level else 0
    )


def shown(value):
    return f"{floor(value * 100 + Fraction(1, 2)) / 100:g}"


def figures():
    def days(maker):
        return [day for day in QUOTED if EXCUSED.get((day, maker)) != SESSION]

    for day in QUOTED:
        for maker in (maker for maker in MAKERS if day in days(maker)):
            for bond in (SHORT, LONG):
                yield f"{day} {maker} {bond} {shown(score(day, maker, bond))}"
    for maker in MAKERS:
        daily = [
            mean([score(day, maker, bond) for bond in (LONG, SHORT)])
            for day in days(maker)
        ]
        yield f"month {maker} allocated {shown(mean(daily))}"
        other = [
            100 if measure(day, maker, OTHER)[0] >= LEAST else 0 for day in days(maker)
        ]
        if mean(other) >= 50:
            yield f"month {maker} other {shown(mean(other))}"


def at(day, minutes):
    return f"2027-03-{day:02}T{8 + minutes // 60:02}:{minutes % 60:02}:00+01:00"


def scenario():
    yield {"op": "segment", "profile": "italy-cash"}
    for isin, maturity in MATURITY.items():
        terms = {
            "class": "BTP",
            "coupon": "3",
            "frequency": 2,
            "maturity": maturity,
            "reference_price": "100",
        }
        yield {"op": "instrument", "isin": isin, **terms}
    for maker in MAKERS:
        yield {"op": "participant", "code": maker, "role": "market_maker"}
        yield {"op": "allocate", "participant": maker, "instruments": [LONG, SHORT]}
    lines = []
    for day, makers in QUOTED.items():
        for maker, bonds in makers.items():
            for bond, spans in bonds.items():
                now, quote = 0, {"by": maker, "id": 1, "instrument": bond}
                for minutes, spread in spans:
                    bid, ask = (
                        {"price": price, "qty": 5000000}
                        for price in ("100", f"100.{spread:02}")
                    )
                    lines.append(
                        {
                            "op": "quote",
                            "at": at(day, now),
                            **quote,
                            "bid": bid,
                            "ask": ask,
                        }
                    )
                    now += minutes
                if now < SESSION:
                    lines.append({"op": "cancel", "at": at(day, now), **quote})
    yield from sorted(lines, key=lambda line: line["at"])
    yield {"op": "clock", "at": "2027-04-01T06:00:00+02:00"}
    for (day, maker), minutes in EXCUSED.items():
        span = {
            "from": at(day, 0),
            "until": at(day, minutes),
            "holiday": minutes == SESSION,
        }
        yield {"op": "exemption", "participant": maker, **span}


if __name__ == "__main__":
    here = Path(__file__)
    here.with_suffix(".jsonl").write_text(
        "".join(json.dumps(it, separators=(",", ":")) + "\n" for it in scenario())
    )
    here.with_suffix(".txt").write_text("".join(f"{line}\n" for line in figures()))
