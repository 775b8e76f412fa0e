"""Writes repos.csv from the rules in docs/bonds.md, in exact fractions and with none of the engine's code."""

import itertools
from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction as F
from math import ceil, floor

DAY = timedelta(1)
day = date.fromisoformat
EASTER = ["2027-03-26", "2027-03-29", "2028-04-14", "2028-04-17"]
SPREAD, FIXINGS = F("0.8"), {"2026-10-15": "2.1", "2027-04-15": "2.25"}
BASE, INDEX = (
    F("100.34"),
    {
        "2026-12": "130.1",
        "2027-01": "130.6",
        "2027-02": "130.9",
        "2027-03": "131.4",
        "2027-04": "131.2",
    },
)
# Class, coupon, frequency, maturity, and reference price or yield.
BTP = ("BTP", "3.85", 2, "2035-02-01", "102.05")
BUND = ("Bund", "2.1", 1, "2029-11-15", "99.123")
BOT = ("BOT", "0", 0, "2027-09-14", "2.211")
CTZ = ("CTZ", "0", 0, "2028-09-28", "96.517")
CCTEU = ("CCTeu", "0", 2, "2028-10-15", "100.5")
LINKER = ("BTPei", "1.3", 2, "2028-05-15", "101.07")
C, B, M = "classic", "buy_sell_back", 1_000_000
CASES = [
    ("spot-next", "special", BTP, C, "2027-03-01", "SN", "2.05", 10 * M),
    ("negative rate", "special", BTP, C, "2027-03-01", "1W", "-0.457", 25 * M),
    ("zero rate", "special", BTP, B, "2027-03-01", "TN", "0", 25 * M),
    ("over Easter", "special", BTP, C, "2027-03-25", "ON", "1.913", 7_500_000),
    ("year end", "special", BTP, C, "2026-12-31", "ON", "3.5", 50 * M),
    ("year end from spot", "special", BTP, C, "2026-12-23", "2W", "2.125", 50 * M),
    ("leap day", "special", BTP, C, "2028-01-27", "1M", "2.001", 50 * M),
    ("modified following", "special", BTP, C, "2027-06-28", "4M", "2.2", 5 * M),
    ("coupon passed on", "special", BTP, C, "2027-01-13", "1M", "1.9", 10 * M),
    ("coupon kept", "special", BTP, B, "2027-01-13", "1M", "1.9", 10 * M),
    (
        "coupon kept at a negative rate",
        "special",
        BTP,
        B,
        "2027-01-13",
        "1M",
        "-0.75",
        10 * M,
    ),
    (
        "coupon due on a Sunday",
        "special",
        BTP,
        B,
        "2027-07-20",
        "1M",
        "2.345",
        123_500_000,
    ),
    ("coupon on the end date", "special", BTP, B, "2027-01-29", "ON", "2", 10 * M),
    ("coupon on the start date", "special", BTP, B, "2027-02-01", "ON", "2", 10 * M),
    ("two coupons", "special", BTP, B, "2027-03-01", "1Y", "2.4", 5000 * M),
    (
        "broken dates",
        "special",
        BTP,
        B,
        "2027-03-01",
        "2027-07-07/2027-08-19",
        "2.111",
        33 * M,
    ),
    (
        "accrued not rounded",
        "special",
        BUND,
        B,
        "2027-10-04",
        "3M",
        "1.777",
        999_500_000,
    ),
    ("bill", "special", BOT, C, "2027-03-01", "1M", "1.95", 20 * M),
    ("large bill", "special", BOT, B, "2027-03-01", "SN", "-0.1", 5000 * M),
    ("zero coupon", "special", CTZ, B, "2027-03-01", "3M", "1.95", 20 * M),
    ("floater", "special", CCTEU, C, "2027-03-01", "3M", "1.95", 15 * M),
    ("floater's coupon kept", "special", CCTEU, B, "2027-03-01", "3M", "1.95", 15 * M),
    ("linker", "special", LINKER, C, "2027-03-01", "1W", "1.9", 12 * M),
    (
        "linker's coupon passed on",
        "special",
        LINKER,
        C,
        "2027-03-01",
        "3M",
        "1.9",
        12 * M,
    ),
    ("linker's coupon kept", "special", LINKER, B, "2027-03-01", "3M", "1.9", 12 * M),
    ("cash", "gc", None, C, "2027-03-01", "1W", "2.013", 75 * M),
    ("cash at a negative rate", "gc", None, C, "2026-12-30", "TN", "-0.333", 100 * M),
    ("half a cent", "gc", None, C, "2027-03-01", "ON", "0.009", 2_500_000),
    ("half a cent below zero", "gc", None, C, "2027-03-01", "ON", "-0.009", 2_500_000),
    ("allocated", "gc", BTP, C, "2027-01-13", "1M", "2", 10 * M),
    ("allocated with a coupon kept", "gc", BTP, B, "2027-01-13", "1M", "2", 10 * M),
    ("allocated to a bill", "gc", BOT, C, "2027-03-01", "1W", "2", 10 * M),
    ("allocated to a linker", "gc", LINKER, B, "2027-03-01", "3M", "2", 10 * M),
]
# The interest of the two cases named for half a cent.
assert F(2_500_000) * F("0.009") / 36000 == F("0.625")


def rounded(number, decimals):
    return F(floor(number * 10**decimals + F(1, 2)), 10**decimals)


def money(number):
    whole, cents = divmod(int(number * 100), 100)
    return f"{whole}.{cents:02}"


def is_open(it):
    is_holiday = (
        it.strftime("%m-%d") in ["01-01", "05-01", "12-25", "12-26"]
        or str(it) in EASTER
    )
    return it.weekday() < 5 and not is_holiday


def roll(it, step=DAY):
    return it if is_open(it) else roll(it + step, step)


def after(it, days):
    return after(roll(it + DAY), days - 1) if days else it


def months(it, count):
    year, month = divmod(it.year * 12 + it.month - 1 + count, 12)
    return date(year, month + 1, min(it.day, monthrange(year, month + 1)[1]))


def dates(traded, term):
    if "/" in term:
        return map(day, term.split("/"))
    if term in ["ON", "TN", "SN"]:
        lag = ["ON", "TN", "SN"].index(term)
        return after(traded, lag), after(traded, lag + 1)
    spot, count = after(traded, 2), int(term[:-1])
    due = (
        spot + 7 * count * DAY
        if term[-1] == "W"
        else months(spot, count * (12 if term[-1] == "Y" else 1))
    )
    return spot, roll(due) if roll(due).month == due.month else roll(due, -DAY)


def coefficient(kind, it):
    if kind != "BTPei":
        return 1
    earlier, later = (F(INDEX[months(it, -lag).strftime("%Y-%m")]) for lag in [3, 2])
    index = earlier + (later - earlier) * F(
        it.day - 1, monthrange(it.year, it.month)[1]
    )
    return rounded(rounded(index, 5) / BASE, 5)


def value(bond, start, end):
    """The dirty price at the start, and each coupon inside the term with its day of payment, all per 100."""
    kind, coupon, frequency, maturity, price = bond
    if kind == "BOT":
        return 100 / (1 + F(price) * (day(maturity) - start).days / 36000), []
    if not frequency:
        return F(price), []
    due = [
        months(day(maturity), -12 // frequency * count) for count in range(40, -1, -1)
    ]
    periods = [period for period in itertools.pairwise(due) if period[1] > start]

    def earned(first, last, until):
        if kind == "CCTeu":
            return (F(FIXINGS[str(first)]) + SPREAD) * (until - first).days / 360
        return F(coupon) / frequency * (until - first).days / (last - first).days

    accrued = earned(*periods[0], start)
    dirty = (
        F(price) + (accrued if kind == "Bund" else rounded(accrued, 5))
    ) * coefficient(kind, start)
    inside = [(first, last) for first, last in periods if last <= end]
    return dirty, [
        (roll(last), earned(first, last, last) * coefficient(kind, last))
        for first, last in inside
    ]


print(
    "case,kind,class,coupon,frequency,maturity,price,form,traded,term,rate,qty,start,end,nominal,start_cash,end_cash,coupons"
)
for name, kind, bond, form, traded, term, rate, qty in CASES:
    start, end = dates(day(traded), term)
    cash, nominal, coupons = F(qty), "", []
    if bond:
        dirty, coupons = value(bond, start, end)
        nominal = qty if kind == "special" else ceil(qty / dirty / 10) * 1000
        cash = rounded(qty * dirty / 100, 2) if kind == "special" else cash
        coupons = [
            (paid, rounded(nominal * amount / 100, 2)) for paid, amount in coupons
        ]
    flows = [(start, cash)] + [(paid, -amount) for paid, amount in coupons if form == B]
    end_cash = rounded(
        sum(
            amount * (1 + F(rate) * (end - paid).days / 36000) for paid, amount in flows
        ),
        2,
    )
    listed = " ".join(f"{paid}={money(amount)}" for paid, amount in coupons)
    row = [
        name,
        kind,
        *(bond or [""] * 5),
        form,
        traded,
        term,
        rate,
        qty,
        start,
        end,
        nominal,
    ]
    print(*row, money(cash), money(end_cash), listed, sep=",")
