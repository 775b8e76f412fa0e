"""The cash trader's pages, between firms of a quiet venue."""

import csv
import signal
from decimal import Decimal

from playwright.sync_api import expect
from rig import BTP, Rig

SEGMENT = "italy-cash"
NAME = "BTP 3.85 01 Feb 35"
MILLION = 1_000_000


def cash(price, millions):
    """Settlement on 3 March is 30 days into a half-year of 181."""
    accrued = round(Decimal("3.85") / 2 * 30 / 181, 5)
    return f"{(Decimal(price) + accrued) * int(millions * MILLION) / 100:,.2f}"


def table(tab, name):
    return tab.get_by_role("region", name=name, exact=True)


def ticket(tab, name):
    return tab.get_by_role("form", name=name, exact=True)


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


def keys(tab, *names):
    for name in names:
        tab.keyboard.press(name)


class Cash(Rig):
    def setUp(self):
        super().setUp()
        self.serve(SEGMENT)

    def trader(self, user):
        """The Best Page, with the bond chosen from the keyboard."""
        tab = self.open(user, page="best")
        expect(table(tab, "Best prices")).to_be_focused()
        keys(tab, "/")
        tab.keyboard.type("btp 3.85 feb 35")
        keys(tab, "Enter")
        expect(tab.get_by_role("heading", name=NAME)).to_be_visible()
        return tab

    def opens(self, tab, key, name, *texts):
        """Opens a ticket by its key, and types in its fields."""
        keys(tab, key)
        form = ticket(tab, name)
        expect(form.locator("input.price").first).to_be_focused()
        for place, text in enumerate(texts):
            if place:
                keys(tab, "Tab")
            tab.keyboard.type(text)
        return form

    def sends(self, tab, form, outcome):
        expect(form.locator("[type=submit]")).to_be_enabled()
        keys(tab, "Enter")
        expect(form.get_by_role("status")).to_contain_text(outcome)

    def quote(self, tab, bid="102.00", ask="102.10"):
        sides = {"bid": bid, "ask": ask}
        terms = {name: {"price": it, "qty": 10 * MILLION} for name, it in sides.items()}
        self.send(tab, SEGMENT, op="quote", instrument=BTP, id=1, **terms)

    def supervise(self, **command):
        desk = self.new_page().request
        user = next(it for it in self.users if it["user"] == "supervisor")
        login = {"user": user["user"], "password": user["password"]}
        token = desk.post(f"{self.url}/api/login", data=login).json()["csrf"]
        answer = desk.post(
            f"{self.url}/api/supervision/commands",
            data={"segment": SEGMENT, "reason": "A test", "command": command},
            headers={"X-CSRF-Token": token},
        ).json()
        self.assertTrue(answer.get("accepted"), answer)

    def test_a_trade_from_the_keyboard(self):
        maker, taker = self.trader("mm1"), self.trader("pt1")
        expect(taker.get_by_role("button", name="Quote", exact=True)).to_have_count(0)

        form = self.opens(maker, "q", "Quote", "102", "10", "102.10", "10", "4")
        expect(form).to_contain_text(cash("102.00", 10))
        self.sends(maker, form, "Quote accepted")
        expect(table(maker, "Best prices")).to_contain_text("● 4.0")
        expect(table(taker, "Best prices")).to_contain_text("102.100")
        expect(table(taker, "Best prices")).not_to_contain_text("●")
        self.opens(maker, "q", "Quote")

        order = self.opens(taker, "b", "Order")
        expect(order.get_by_label("Price")).to_have_value("102.10")
        keys(taker, "ArrowUp")
        expect(order.get_by_label("Price")).to_have_value("102.11")
        keys(taker, "ArrowDown", "Tab")
        taker.keyboard.type("2.2")
        self.sends(taker, order, "Refused")
        expect(order.get_by_role("status")).to_contain_text("500,000")

        # Enter before the valuation has come sends nothing, even once it comes.
        held = []
        taker.route("**/ask/value?*", lambda route: held.append(route))
        with taker.expect_request("**/ask/value?*qty=2500000*"):
            keys(taker, "Backspace", "5", "Enter")
        expect(order.get_by_role("status")).to_contain_text("Not sent")
        taker.unroute("**/ask/value?*")
        expect(order).to_contain_text(cash("102.10", 2.5))
        expect(order).to_contain_text("03 Mar 27")
        self.sends(taker, order, "Bought 2.5m at 102.10")
        for tab, side in ((taker, "BUY"), (maker, "SELL")):
            fills = table(tab, "Own fills").locator("tr[data-key]")
            expect(fills).to_contain_text([side])
            expect(fills).to_have_count(1)
            expect(fills).to_contain_text(cash("102.10", 2.5))

        # The maker's open ticket still has the size from before the trade.
        expect(table(maker, "Own quotes")).to_contain_text("7.5")
        self.sends(maker, form, "Your quote has traded or changed")
        press(maker, "Pull")
        expect(table(maker, "Own quotes")).to_contain_text("Nothing of yours")
        expect(table(taker, "Best prices")).not_to_contain_text("102.000")

        taker.get_by_role("link", name="Blotter").click()
        with taker.expect_download() as download:
            taker.get_by_role("link", name="Export CSV").click()
        (row,) = csv.DictReader(download.value.path().read_text().splitlines())
        self.assertEqual(f"{Decimal(row['cash']):,.2f}", cash("102.10", 2.5))

    def test_mid_price_registration_and_disputes(self):
        maker, taker = self.trader("mm1"), self.trader("pt1")
        self.quote(maker)

        form = self.opens(maker, "m", "Mid-price order", "102.08", "5")
        self.sends(maker, form, "5.0m is stored")
        table(taker, "Best prices").get_by_text("102.000").click()
        expect(ticket(taker, "Order")).to_contain_text(f"Sell 10.0m {NAME}")
        keys(taker, "Escape")
        form = self.opens(taker, "m", "Mid-price order")
        self.sends(taker, form, "Sold 5.0m at 102.05")

        # The ticket keeps its price when the market moves.
        form = self.opens(taker, "s", "Order")
        self.quote(maker, bid="101.95")
        expect(form).to_contain_text(
            "The best bid is 101.95: your limit does not reach"
        )
        expect(form.get_by_label("Price")).to_have_value("102.00")
        keys(taker, "Escape")
        press(maker, "Pull all")
        expect(form).to_contain_text("There is no best bid")

        form = self.opens(taker, "r", "Registration", "102.04", "6")
        form.get_by_label("Counterparty").select_option("MM1")
        self.sends(taker, form, "Proposed")
        for tab, price in ((maker, "102.02"), (taker, None)):
            tab.get_by_role("button", name="1 to answer").click()
            press(tab, "Answer")
            reply = ticket(tab, "Reply")
            if price:
                reply.get_by_label("Price").fill(price)
            expect(reply).to_contain_text(cash("102.02", 6))
            press(tab, "Send counter-offer" if price else "Accept and sell")
        expect(table(maker, "Own fills")).to_contain_text(cash("102.02", 6))

        def choose(trade):
            for tab in (maker, taker):
                table(tab, "Blotter").locator(f"tr[data-key='{trade}']").click()
                expect(
                    tab.get_by_role("heading", name=f"Trade {trade}")
                ).to_be_visible()

        for tab in (maker, taker):
            tab.get_by_role("link", name="Blotter").click()
        choose(1)
        press(taker, "Ask to cancel")
        expect(table(maker, "Blotter")).to_contain_text("To answer")
        press(maker, "Agree to cancel")
        expect(table(taker, "Blotter")).to_contain_text("Cancelled")

        choose(2)
        taker.get_by_label("Another price").last.fill("102.03")
        press(taker, "Ask for this price")
        press(maker, "Agree to this price")
        expect(taker.get_by_text("the operator has yet to amend it")).to_be_visible()
        self.supervise(op="amend_trade", trade=2, price="102.03")
        expect(table(taker, "Blotter")).to_contain_text(cash("102.03", 6))
        expect(table(taker, "Blotter")).to_contain_text("Amended")

        # The rulebook's own poll, whose limit for a sale is 107.59.
        press(taker, "Ask to cancel")
        press(maker, "Decline")
        expect(taker.get_by_text("Declined; the request stays open")).to_be_visible()
        bids = ["108.60", "108.50", "107.90", "108.25", "108.30"]
        asks = ["109.60", "109.65", "109.50", "109.30", "109.20"]
        quotes = [{"bid": bid, "ask": ask} for bid, ask in zip(bids, asks, strict=True)]
        self.supervise(op="poll", trade=2, quotes=quotes)
        expect(taker.get_by_text("is below 107.59")).to_be_visible()
        self.shoot(taker, "cash-dispute")

    def test_duties_hostile_text_and_a_lost_connection(self):
        self.supervise(op="allocate", participant="MM1", instruments=[BTP])
        tab = self.trader("mm1")
        self.quote(tab)
        keys(tab, "/", "Escape")
        rows = table(tab, "Best prices").locator("tr[data-key]")
        press(tab, "Bid")
        expect(rows.first).to_contain_text(NAME)
        tab.get_by_label("Allocated").check()
        expect(rows).to_contain_text(["Q A"])
        expect(rows).to_have_count(1)

        hostile = '<img src=x onerror=alert(1)><b>Closing</b> & "early"'
        self.supervise(op="notice", text=hostile)
        expect(tab.locator(".legend")).to_contain_text(hostile)
        expect(tab.locator("img")).to_have_count(0)
        expect(table(tab, "Best prices")).to_contain_text("102.100")
        form = self.opens(tab, "b", "Order")
        expect(form.locator("[type=submit]")).to_be_enabled()

        self.server.send_signal(signal.SIGSTOP)
        expect(tab.get_by_role("alert")).to_contain_text("Connection lost")
        expect(form.locator("[type=submit]")).to_be_disabled()
        expect(tab.get_by_role("button", name="Pull all")).to_be_disabled()
        keys(tab, "Enter")
        expect(form.get_by_role("status")).to_contain_text("The connection is lost")
        expect(rows).to_have_count(1)
        self.shoot(tab, "cash-lost")
        self.server.send_signal(signal.SIGCONT)
        expect(tab.get_by_role("alert")).to_have_count(0)
        expect(form.locator("[type=submit]")).to_be_enabled()

        tab.get_by_role("link", name="Notices", exact=True).click()
        expect(tab.get_by_role("list", name="Notices")).to_contain_text(hostile)
        expect(tab.locator("img")).to_have_count(0)

        # With eight years left, a liquid BTP may be quoted 30 hundredths wide.
        tab.get_by_role("link", name="Market making").click()
        duty = table(tab, "Obligations").locator("tr[data-key] td")
        expect(duty).to_contain_text([NAME, "Allocated", "10.0", "30.0"])
