"""Repo and BondVision, as dealers and clients use them. Cash is worked out here, from the bond's terms."""

import math
import re
from decimal import ROUND_HALF_UP, Decimal

from playwright.sync_api import expect
from rig import BTP, Rig, cedola

REPO, EUROPE, ITALIA = "italy-repo", "bondvision-europe", "bondvision-italia"
OTHER_BTP = "IT0005729931"
WEEK = f"{BTP}-1W"
REFERENCE = Decimal("102.05")
# The BTP pays 1.925 on 1 February and 1 August. Trades settle on 3 March, 30 days into those 181.
ACCRUED = round(Decimal("1.925") * 30 / 181, 5)


def euros(amount):
    return f"{amount.quantize(Decimal('0.01'), ROUND_HALF_UP):,}"


def dirty(price, nominal):
    return (Decimal(price) + ACCRUED) * nominal / 100


def region(tab, name):
    return tab.get_by_role("region", name=name, exact=True)


def form(tab, name):
    return tab.get_by_role("form", name=name, exact=True)


def button(within, name):
    return within.get_by_role("button", name=name)


def go(tab, page):
    tab.get_by_role("navigation").get_by_role("link", name=page, exact=True).click()


def type_into(field, text):
    """Types where the page has put the keyboard by itself."""
    expect(field).to_be_focused()
    first, *others = text.split("\t")
    field.page.keyboard.type(first)
    for other in others:
        field.page.keyboard.press("Tab")
        field.page.keyboard.type(other)


def waiting(tab):
    return tab.get_by_label("Waiting for you")


class Repo(Rig):
    def test_a_bilateral_repo_a_refusal_a_credit_line_and_collateral(self):
        self.serve(REPO)
        lender = self.open("dl1", REPO, f"repo&instrument={WEEK}")
        borrower = self.open("dl4", REPO, f"repo&instrument={WEEK}")
        self.trade_bilaterally(lender, borrower)
        self.refuse(lender, borrower)
        self.limit(lender, borrower)
        self.allocate(lender, borrower)

    def sell(self, tab, millions):
        tab.keyboard.press("Escape")
        expect(region(tab, "Rate grid")).to_be_focused()
        tab.keyboard.press("s")
        order = form(tab, "Order")
        expect(order.get_by_label("Rate")).to_be_focused()
        order.get_by_label("Size").fill(millions)
        return order

    def trade_bilaterally(self, lender, borrower):
        start = dirty(REFERENCE, 10_000_000)
        end = start * (1 + Decimal("0.0195") * 7 / 360)
        lender.keyboard.press("q")
        quote = form(lender, "Quote")
        type_into(quote.get_by_label("Bid rate"), "1.95")
        quote.get_by_label("Bid size").fill("1")
        button(quote, "Send quote").click()
        expect(quote.get_by_role("status")).to_contain_text(
            re.compile("Refused.*2,?500,?000")
        )
        quote.get_by_label("Bid size").fill("30")
        button(quote, "Send quote").click()

        expect(borrower.locator(f'.rates [data-key="{WEEK}"] .bid')).to_have_text(
            "1.95030.0"
        )
        rung = borrower.locator(".ladder [data-side=bid] td")
        expect(rung).to_have_text(["Bid", "1.950", "30.0", "", "30.0", "", "", ""])
        order = self.sell(borrower, "10")
        expect(order).to_contain_text(f"you receive on 03 Mar 27EUR {euros(start)}")
        expect(order).to_contain_text(f"you pay on 10 Mar 27EUR {euros(end)}")
        expect(button(order, "Sell 10.0m at 1.950: you borrow cash")).to_be_enabled()
        borrower.keyboard.press("Enter")

        for tab, other in (lender, "DL4"), (borrower, "DL1"):
            expect(region(tab, "Matches")).to_contain_text(
                re.compile(rf"{other}.*Pending [012]:\d\d")
            )
            expect(waiting(tab)).to_contain_text(f"Match with {other}")
        expect(button(borrower, "Accept")).to_have_count(0)
        expect(lender.locator(".matches")).to_contain_text(
            f"you pay on 03 Mar 27EUR {euros(start)}"
        )
        self.shoot(lender, "repo-match")
        button(lender, "Accept").click()
        for tab in lender, borrower:
            go(tab, "Blotter")
            expect(tab.locator("main")).to_contain_text(euros(start))
            expect(tab.locator("main")).to_contain_text(euros(end))
            go(tab, "Repo")
            tab.locator(f'.rates [data-key="{WEEK}"] .ask').click()

    def refuse(self, lender, borrower):
        self.sell(borrower, "5").get_by_role("button", name="Sell").click()
        button(lender, "Refuse: documentation").click()
        expect(region(borrower, "Matches")).to_contain_text(
            "Refused by DL1: documentation"
        )
        expect(borrower.locator(f'.rates [data-key="{WEEK}"] .bid')).to_have_text(
            "1.95020.0"
        )

    def limit(self, lender, borrower):
        rung = borrower.locator(".ladder [data-side=bid] td")
        go(lender, "Limits")
        line = region(lender, "Exposures").locator("[data-key=DL4]")
        line.click()
        lender.keyboard.press("Enter")
        type_into(lender.get_by_label("Limit, millions"), "16\n")
        expect(line.locator("td")).to_have_text(
            ["DL4", "Dealer", "0.0", "10.0", "10.0", "16.0", "6.0", "62% used"]
        )
        expect(rung).to_have_text(["Bid", "1.950", "20.0", "", "", "20.0", "", ""])
        self.shoot(lender, "limits")

        lender.get_by_label("Block every").check()
        button(lender, "Set DL4: blocked").click()
        expect(line).to_contain_text("Blocked")
        order = self.sell(borrower, "5")
        button(order, "Sell").click()
        expect(order.get_by_role("status")).to_contain_text("Nothing traded")
        lender.get_by_label("Block every").uncheck()
        lender.get_by_label("Limit, millions").fill("")
        button(lender, "Set DL4: no limit").click()
        expect(line).to_contain_text("No limit")

    def allocate(self, lender, borrower):
        borrower.locator('.rates [data-key="GC-1W"]').click()
        borrower.keyboard.press("r")
        ticket = form(borrower, "Registration")
        type_into(ticket.get_by_label("Rate"), "2.01\t10")
        button(ticket, "Sell").click()
        ticket.get_by_label("Counterparty").select_option("DL1")
        button(ticket, "Propose").click()
        waiting(lender).get_by_role("link", name="Registration").click()
        button(lender, "Answer").click()
        button(lender, "Accept and buy").click()

        waiting(borrower).get_by_role("link", name="Collateral for trade 2").click()
        allocation = form(borrower, "Allocation")
        for isin, millions, left in (BTP, "6", "4,000,000"), (OTHER_BTP, "4", "0"):
            expect(button(allocation, "Allocate")).to_be_disabled()
            borrower.get_by_label("Find a bond").fill(isin)
            expect(region(borrower, "Eligible bonds")).to_contain_text(isin)
            borrower.keyboard.press("Enter")
            type_into(allocation.locator(f"[name={isin}]"), millions)
            expect(allocation).to_contain_text(f"Left to cover{left}")
        self.shoot(borrower, "collateral")
        borrower.keyboard.press("Enter")
        lots = math.ceil(6_000_000 / dirty(REFERENCE, 1000))
        go(lender, "Collateral")
        for tab in lender, borrower:
            expect(
                region(tab, "Securities").locator(f"[data-key={BTP}]")
            ).to_contain_text(f"{lots * 1000:,}")
        expect(waiting(borrower)).to_contain_text("Nothing waits")


class BondVision(Rig):
    def serve(self, segment):
        """Gives dealers a minute for a last look, since a busy machine may not make five seconds."""
        self.init(segment)
        patient = r"\1 = 60"
        profile = re.sub(
            r"(last_look_seconds|click_seconds) = \d+",
            patient,
            cedola("profile", segment),
        )
        (self.folder / "own.toml").write_text(profile)
        config = self.folder / "venue.toml"
        own = f'name = "{segment}"\nprofile = "own.toml"'
        config.write_text(config.read_text().replace(f'profile = "{segment}"', own))
        self.start()

    def ask(self, client, *dealers):
        """Asks to buy 2 million of the BTP."""
        client.keyboard.press("/")
        type_into(client.get_by_label("Filter"), f"{BTP}\n")
        expect(region(client, "Instruments")).to_be_focused()
        client.keyboard.press("b")
        ticket = form(client, "Request")
        type_into(ticket.get_by_label("Size"), "2")
        for dealer in dealers:
            ticket.get_by_label(dealer).check()
        client.keyboard.press("Enter")

    def take_up(self, dealer, what):
        """Goes to what waits, from the keyboard."""
        expect(waiting(dealer)).to_contain_text(what)
        dealer.keyboard.press("n")
        expect(region(dealer, "Inbox")).to_be_focused()
        dealer.keyboard.press("Enter")
        return form(dealer, "Answer")

    def quote(self, dealer, price, seconds=""):
        ticket = self.take_up(dealer, "Request from CL1")
        type_into(ticket.get_by_label("Your price"), price)
        expect(ticket).to_contain_text(
            f"you receive on 03 Mar 27EUR {euros(dirty(price, 2_000_000))}"
        )
        ticket.get_by_label("Live time").fill(seconds)
        dealer.keyboard.press("Enter")

    def test_two_dealers_compete_on_europe_and_neither_sees_the_other(self):
        self.serve(EUROPE)
        client, loser, winner = (
            self.open(user, EUROPE) for user in ("cl1", "dl1", "dl2")
        )
        go(winner, "Blotter")
        self.ask(client, "DL1", "DL2")
        self.quote(loser, "102.137")
        self.quote(winner, "102.119")
        rows = region(client, "Quotes").locator("tbody tr")
        paid = euros(dirty("102.119", 2_000_000))
        expect(rows).to_contain_text(
            [re.compile(f"BestDL2102.119.*{paid}Indicative"), "2DL1102.137"]
        )
        expect(button(rows.first, "Accept")).to_be_disabled()

        client.keyboard.press("e")
        expect(rows.first).to_contain_text("Firm")
        button(client, "Extend").click()
        expect(client.locator("main")).to_contain_text("Extended.")
        self.shoot(client, "requests")
        self.shoot(winner, "inbox")
        client.keyboard.press("a")
        expect(client.locator("main")).to_contain_text("Traded with DL2 at 102.119")
        expect(region(winner, "Inbox")).to_contain_text("Won")
        expect(region(loser, "Inbox")).to_contain_text("Traded away")
        for tab, own, rival, name in (
            (loser, "102.137", "102.119", "DL2"),
            (winner, "102.119", "102.137", "DL1"),
        ):
            sent = tab.request.get(
                f"{self.url}/api/segments/{EUROPE}/tables/requests"
            ).text()
            self.assertIn(own, sent)
            self.assertNotIn(rival, sent)
            self.assertNotIn(name, sent)
        expect(winner.locator("main")).not_to_contain_text("102.137")

        self.click_to_trade(client, loser)

    def click_to_trade(self, client, dealer):
        dealer.get_by_label("Filter").fill(BTP)
        dealer.keyboard.press("Enter")
        expect(region(dealer, "Instruments")).to_be_focused()
        dealer.keyboard.press("Enter")
        type_into(form(dealer, "Indication").get_by_label("Bid price"), "102.05\t3")
        button(dealer, "Send indication for every client").click()
        expect(dealer.get_by_text("The indication is in.")).to_be_visible()
        dealer.keyboard.press("Escape")
        region(client, "Bids").get_by_text("102.050").click()
        button(client, "Sell 3.0m at 102.050 with DL1").click()
        expect(waiting(dealer)).to_contain_text("Last look for CL1")
        dealer.keyboard.press("n")
        button(dealer, "Honour").click()
        expect(region(client, "Quotes")).to_contain_text(
            f"{euros(dirty('102.05', 3_000_000))}Traded"
        )
        button(region(dealer, "Own quotes"), "Pull").click()
        expect(region(client, "Bids")).to_contain_text("No dealer shows a bid")

    def test_a_last_look_a_withdrawal_and_a_switch_on_italia(self):
        self.serve(ITALIA)
        client, dealer = self.open("cl1", ITALIA), self.open("dl1", ITALIA)
        self.ask(client, "DL1")
        self.quote(dealer, "102.125", seconds="1")
        button(region(client, "Quotes"), "Last look").click()
        button(dealer, "Honour").click()
        expect(region(client, "Quotes")).to_contain_text(
            f"{euros(dirty('102.125', 2_000_000))}Traded"
        )

        client.keyboard.press("Escape")
        self.ask(client, "DL1", "DL2")
        self.take_up(dealer, "Request from CL1")
        button(dealer, "Decline").click()
        expect(region(client, "Quotes")).to_contain_text("Declined")
        button(client, "Withdraw").click()
        expect(region(client, "Requests")).to_contain_text("Withdrawn")

        self.switch(client, dealer, self.open("dl2", ITALIA))

    def switch(self, client, first, second):
        ticket = form(client, "Request")
        ticket.get_by_label("Kind").select_option("switch")
        button(ticket, "Remove").click()
        client.get_by_label("Filter").fill(BTP)
        client.keyboard.press("Enter")
        for side, millions in ("buy", "2"), ("sell", "1"):
            button(ticket, f"Add {side}").click()
            type_into(ticket.get_by_label("Size").nth(int(side == "sell")), millions)
        for dealer in "DL1", "DL2":
            ticket.get_by_label(dealer).check()
        button(ticket, "Ask 2 dealers").click()
        # DL1 is cheaper on the purchase, by less than it pays too little for the sale.
        for tab, prices in (first, "102.10\t102.00"), (second, "102.11\t102.05"):
            type_into(
                self.take_up(tab, "Request from CL1").get_by_label("Your price").first,
                prices,
            )
            button(tab, "Send quote").click()
        net = euros(dirty("102.11", 2_000_000) - dirty("102.05", 1_000_000))
        rows = region(client, "Quotes").locator("tbody tr")
        expect(rows).to_contain_text([f"BestDL2102.110102.050Pay {net}", "2DL1"])
        self.shoot(client, "switch")
        button(rows.first, "Accept").click()
        expect(region(second, "Inbox")).to_contain_text("Won")

    def test_each_leg_of_a_repo_list_goes_to_its_own_best_rate(self):
        segment = "bondvision-gcm"
        self.serve(segment)
        client = self.open("cl1", segment, "requests&instrument=GC-1W")
        ticket = form(client, "Request")
        ticket.get_by_label("Kind").select_option("list")
        ticket.get_by_label("Size").fill("36")
        region(client, "Instruments").locator("[data-key=GC-2W]").click()
        button(ticket, "Add sell").click()
        dealers = {name: self.open(name.lower(), segment) for name in ("DL1", "DL2")}
        for name in dealers:
            ticket.get_by_label(name).check()
        button(ticket, "Ask 2 dealers").click()
        for name, rates in ("DL1", "2.01\t2.04"), ("DL2", "2.00\t2.03"):
            answer = self.take_up(dealers[name], "Request from CL1")
            type_into(answer.get_by_label("Your rate").first, rates)
            button(answer, "Send quote").click()
        # The lender wants the higher rate and the borrower the lower. 1% of 36 million is 1,000 a day.
        rows = region(client, "Quotes").locator("tbody tr")
        for leg, best, other in (
            ("1. BUY", "BestDL12.01036,000,000.0036,014,070.00", "2DL2"),
            ("2. SELL", "BestDL22.03036,000,000.0036,028,420.00", "2DL1"),
        ):
            button(client, leg).click()
            expect(rows).to_contain_text([best, other])
            button(rows.first, "Accept").click()
            expect(region(client, "Quotes")).to_contain_text("Traded")
        for dealer in dealers.values():
            expect(region(dealer, "Inbox")).to_contain_text("Won 1 of 2")
