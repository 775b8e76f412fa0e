"""An incident review, with no venue running. Expected values are worked out from the cash rules."""

import json
import re
import subprocess

from playwright.sync_api import expect
from rig import BTP, Rig, cedola

OTHER = "IT0005580094"


def bond(isin, maturity):
    terms = {"class": "BTP", "maturity": maturity, "reference_price": "100"}
    return {"op": "instrument", "isin": isin, **terms}


def at(minute, op, by, **fields):
    """A line at that minute past ten in Rome."""
    return {"op": op, "at": f"2027-03-01T09:{minute:02}:00Z", "by": by, **fields}


def offer(minute, by, price, qty, instrument=BTP, **more):
    ask = {"price": price, "qty": qty, **more}
    return at(minute, "quote", by, id=1, instrument=instrument, ask=ask)


def buy(minute, qty):
    order = {"side": "buy", "price": "100.10", "qty": qty, "tif": "fak"}
    return at(minute, "order", "PTA", id=minute, instrument=BTP, **order)


SCENARIO = [
    {"op": "segment", "profile": "italy-cash"},
    bond(BTP, "2035-02-01"),
    bond(OTHER, "2031-02-15"),
    {"op": "participant", "code": "MMA", "role": "market_maker"},
    {"op": "participant", "code": "MMB", "role": "market_maker"},
    {"op": "participant", "code": "PTA", "role": "price_taker"},
    offer(0, "MMA", "100.10", 10e6, show=3e6),
    offer(1, "MMB", "100.10", 5e6),
    offer(2, "MMB", "100.50", 5e6, OTHER),
    # Record 10. Trade 1 leaves MMA displaying 1 million, so it refills and goes behind MMB.
    buy(4, 2e6),
    # 11. Outside the collar of 120.
    offer(6, "MMA", "130", 5e6),
    at(
        8,
        "cancel_trade",
        "OPS",
        trade=1,
        cause="disorderly_market",
        note="<b>Ada</b> rang",
    ),
    # 13. Trade 2 takes all of MMB.
    buy(10, 5e6),
]


class Review(Rig):
    def review(self, fragment=""):
        scenario = self.folder.with_name("incident.jsonl")
        scenario.write_text("\n".join(map(json.dumps, SCENARIO)))
        cedola("run", scenario, "--journal", self.folder)
        server = self.spawn("review", self.folder, "--json", stdout=subprocess.PIPE)
        self.tab = self.new_page()
        self.tab.goto(json.loads(server.stdout.readline())["url"] + fragment)
        return self.tab

    def expect_record(self, seq):
        for title in (f"Record {seq}", f"Book after {seq}"):
            expect(
                self.tab.get_by_role("heading", name=title, exact=True)
            ).to_be_visible()

    def expect_asks(self, *rows):
        cells = self.tab.get_by_role("table", name="Asks").locator("td")
        expect(cells).to_have_text([cell for row in rows for cell in row.split("|")])

    def expect_life(self, *seqs):
        steps = self.tab.get_by_role("list", name="Life").locator(
            ".jump > :first-child"
        )
        expect(steps).to_have_text([f"Record {seq}" for seq in seqs])

    def test_scrubbing_and_stepping_show_the_queue(self):
        tab = self.review()
        self.expect_record(13)
        self.expect_asks("100.10|1|MMB|1|5.0||gone", "100.10|1|MMA|1|3.0|5.0|was #2")

        # The timeline spans ten minutes, so this drag ends between minutes 2 and 4.
        box = tab.get_by_role("slider", name="Timeline").bounding_box()
        tab.mouse.move(box["x"] + box["width"] * 0.9, box["y"] + 20)
        tab.mouse.down()
        tab.mouse.move(box["x"] + box["width"] * 0.35, box["y"] + 20, steps=20)
        tab.mouse.up()
        self.expect_record(9)
        self.expect_asks("100.10|1|MMA|1|3.0|7.0|", "100.10|2|MMB|1|5.0||")

        tab.keyboard.press("ArrowRight")
        self.expect_record(10)
        self.expect_asks(
            "100.10|1|MMB|1|5.0||was #2", "100.10|2|MMA|1|3.0|5.0|−2.0, was #1"
        )
        expect(tab.get_by_label("Time", exact=True)).to_have_value(
            "2027-03-01 10:04:00.000000"
        )
        expect(tab).to_have_url(re.compile("seq=10"))

        for key, seq in [("[", 8), ("t", 10), ("m", 12), ("t", 13), ("T", 10)]:
            tab.keyboard.press(key)
            self.expect_record(seq)
        tab.keyboard.press("T")
        expect(tab.get_by_text("There is no earlier trade.")).to_be_visible()

        tab.get_by_label("Time", exact=True).fill("10:07")
        tab.keyboard.press("Enter")
        self.expect_record(11)
        expect(tab.get_by_role("list", name="This record")).to_contain_text(
            "price limit 120.00"
        )

        # Half the span, around minute 7, leaves out the trade of minute 10.
        trades = tab.locator(".flag.trade")
        expect(trades).to_have_count(2)
        tab.keyboard.press("+")
        expect(trades).to_have_count(1)
        trades.click()
        self.expect_record(10)

        tab.get_by_label("Participant").select_option("MMB")
        rows = tab.get_by_role("region", name="Records").locator("td:first-child")
        expect(rows).to_have_text(["5", "8", "9", "13"])

    def test_a_quote_and_a_trade_are_followed_from_a_link(self):
        tab = self.review("#seq=10")
        self.expect_record(10)
        life = tab.get_by_role("list", name="Life")

        tab.get_by_role("table", name="Asks").get_by_text("MMA").click()
        self.expect_life(7, 10, 11, 12)
        expect(life).to_contain_text("Refused: price outside collar")
        self.shoot(tab, "review")

        life.get_by_role("button", name="Follow trade 1").first.click()
        self.expect_life(7, 10, 12)
        expect(life).to_contain_text("Trade 1: PTA buys 2.0m at 100.10 from MMA")
        expect(life).to_contain_text("<b>Ada</b> rang")
        life.get_by_role("button", name="Record 7").click()
        self.expect_record(7)
        self.expect_asks("100.10|1|MMA|1|3.0|7.0|new")

    def test_a_slow_answer_does_not_replace_a_newer_one(self):
        tab, held = self.review("#seq=7"), []
        self.expect_record(7)
        slow = re.compile(r"/book\?.*at=8$")
        tab.route(slow, lambda route: held.append(route))
        with tab.expect_request(slow):
            tab.keyboard.press("ArrowRight")
        tab.keyboard.press("t")
        expect(tab.get_by_role("heading", name="Record 10")).to_be_visible()
        with tab.expect_response(slow):
            held[0].continue_()
        self.expect_record(10)

    def test_it_grows_with_a_running_venue(self):
        self.serve("italy-cash")
        self.tab = tab = self.open("auditor", page=f"review&instrument={BTP}")
        expect(tab.get_by_role("slider", name="Timeline")).to_be_visible()
        maker = self.open("mm1")
        listed = f"{self.url}/api/segments/italy-cash/tables/instruments"
        price = maker.request.get(listed).json()["rows"][BTP]["reference_price"]
        ask = {"price": f"{int(float(price)) + 1}.00", "qty": 5_000_000}
        self.send(maker, "italy-cash", op="quote", id=7, instrument=BTP, ask=ask)
        tab.get_by_role("region", name="Records").get_by_text("Quote 7: ask").click()
        self.expect_asks(f"{ask['price']}|1|MM1|7|5.0||new")
        self.shoot(tab, "review-live")
