"""The supervisor's, the auditor's and the public's pages, on a real venue."""

import csv
import re
from pathlib import Path

from playwright.sync_api import expect
from rig import BTP, Rig, cedola

SEGMENT = "italy-cash"
MILLION = 1_000_000
# The example of Italy Provisions 8.2, as in docs/erroneous-trades.md.
POLL = [
    ("108.60", "109.60"),
    ("108.50", "109.65"),
    ("107.90", "109.50"),
    ("108.25", "109.30"),
    ("108.30", "109.20"),
]
HOSTILE = '<img src=x onerror="document.title=1"><b>closing early</b> &amp; more'


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def row(tab, table, key):
    return tab.get_by_role("region", name=table, exact=True).locator(
        f'tr[data-key="{key}"]'
    )


def fill(within, **boxes):
    for label, text in boxes.items():
        within.get_by_label(label, exact=True).fill(text)


class Supervision(Rig):
    def go(self, tab, place, segment=SEGMENT):
        tab.goto(f"{self.url}/#segment={segment}&page={place}")

    def confirm(self, tab, reason, *shown):
        """Confirms the open dialog, which must then show these texts."""
        dialog = tab.get_by_role("dialog")
        fill(dialog, Reason=reason)
        button(dialog, "Confirm").click()
        expect(dialog.get_by_role("status")).to_have_text("✓ Done.")
        for text in shown:
            expect(dialog).to_contain_text(text)
        button(dialog, "Done").click()
        expect(dialog).to_be_hidden()

    def firm(self, user):
        """A trader with no screen, for `send`."""
        tab = self.new_page()
        password = next(it["password"] for it in self.users if it["user"] == user)
        login = {"user": user, "password": password}
        self.assertTrue(tab.request.post(f"{self.url}/api/login", data=login).ok)
        return tab

    def sell(self, maker, taker, price):
        """The taker sells 5 million to the maker."""
        bid = {"price": price, "qty": 5 * MILLION}
        ask = {"price": "110.00", "qty": 5 * MILLION}
        self.send(maker, SEGMENT, op="quote", instrument=BTP, id=1, bid=bid, ask=ask)
        order = {"instrument": BTP, "id": 2, "side": "sell", "tif": "fak", **bid}
        self.send(taker, SEGMENT, op="order", **order)

    def test_a_halt_is_resumed_only_with_a_reason(self):
        self.serve(SEGMENT)
        desk, maker, taker = self.open("supervisor"), self.firm("mm1"), self.open("pt1")
        fill(desk, Search=BTP)
        bond = row(desk, "Instruments", BTP)
        expect(bond).to_contain_text("Trading")
        on_screen = taker.locator(f'tr[data-key="{BTP}"]').first
        taker.get_by_label("Filter").fill(BTP)

        # The second is 2.9% below the first, and the dynamic band is 2.5%.
        self.sell(maker, taker, "104.00")
        self.sell(maker, taker, "101.00")
        expect(bond).to_contain_text("Halted")
        expect(desk.get_by_text(f"{BTP} is halted.")).to_be_visible()
        expect(on_screen).to_contain_text(re.compile("halt", re.IGNORECASE))

        button(bond, "Resume").click()
        dialog = desk.get_by_role("dialog")
        expect(dialog.locator("dd")).to_have_text([SEGMENT, "supervisor", BTP])
        sent = []
        desk.on(
            "request", lambda it: it.method == "POST" and sent.append(it.post_data_json)
        )
        fill(dialog, Reason="   ")
        button(dialog, "Confirm").click()
        expect(dialog.get_by_role("status")).to_contain_text("A reason is needed")
        self.confirm(desk, "prices checked")
        command = {"op": "resume", "instrument": BTP}
        self.assertEqual(
            sent, [{"segment": SEGMENT, "reason": "prices checked", "command": command}]
        )
        expect(bond).to_contain_text("Trading")
        expect(on_screen).not_to_contain_text(re.compile("halt", re.IGNORECASE))
        self.sell(maker, taker, "101.00")

        button(bond, "Suspend").click()
        fill(dialog, **{"Expected until": "11:30"})
        self.confirm(desk, "auction delayed", "2027-03-01 11:30:00 (UTC+01:00)")
        expect(bond).to_contain_text(re.compile("Suspended.*11:30:00"))

    def test_trades_are_cancelled_by_a_poll_and_by_an_incident(self):
        self.serve(SEGMENT)
        desk = self.open("supervisor", page="trades&tab=disputes")
        maker, taker, dialog = (
            self.firm("mm1"),
            self.firm("pt1"),
            desk.get_by_role("dialog"),
        )
        for _ in range(4):
            self.sell(maker, taker, "107.15")
        self.send(taker, SEGMENT, op="dispute", trade=1)

        expect(row(desk, "Disputes", 1)).to_contain_text(
            re.compile(r"PT1Asked3\d:\d\d")
        )
        button(desk, "Run the poll").click()
        for number, (bid, ask) in enumerate(POLL, 1):
            fill(dialog, **{f"Quotes {number} bid": bid, f"Quotes {number} ask": ask})
        self.shoot(desk, "supervisor-poll")
        verdict = "The sale at 107.15 is below 107.59, so the trade is cancelled."
        self.confirm(desk, "five banks polled", verdict, "Trades cancelled: 1")
        figures = desk.locator(".arithmetic td:not(:first-child)")
        expect(figures).to_have_text(
            ["108.60", "109.20", "108.22", "109.48", "", "1.26", "107.59", "110.11"]
        )
        self.shoot(desk, "supervisor-disputes")

        button(desk, "Major Market Incidents").click()
        fill(desk, From="10:00")
        button(desk, "Preview").click()
        affected = desk.get_by_role("region", name="Trades affected").locator(
            "tbody tr"
        )
        expect(affected.locator("td:first-child")).to_have_text(["2", "3", "4"])
        desk.get_by_label("Except trade 3").check()
        self.shoot(desk, "supervisor-incident")
        # A trade after the preview is outside what was seen, and must stand.
        self.sell(maker, taker, "107.15")
        button(desk, "Declare the incident").click()
        expect(dialog).to_contain_text("It cancels 2 of 3 trades, for 10.0 m")
        self.confirm(desk, "feed outage", "Trades cancelled: 2, 4")

        button(desk, "Register").click()
        row(desk, "Register", 5).click()
        button(desk, "Exclude from list").click()
        self.confirm(desk, "anomalous")
        states = desk.get_by_role("region", name="Register").locator("td:last-child")
        expect(states).to_have_text(
            ["Excluded", "Cancelled", "Stands", "Cancelled", "Cancelled"]
        )

    def poll(self, desk, segment, **boxes):
        """Runs the poll on the segment's dispute, and gives the figures of its arithmetic."""
        self.go(desk, "trades&tab=disputes", segment)
        button(desk, "Run the poll").click()
        fill(desk.get_by_role("dialog"), **boxes)
        self.confirm(desk, "polled", "so the trade is cancelled")
        return desk.locator(".arithmetic td:nth-child(2)")

    def test_the_polls_of_repo_and_bondvision(self):
        repo, vision = "italy-repo", "bondvision-italia"
        self.serve(repo, vision)
        desk = self.open("supervisor", repo)
        dealer, other, client = map(self.firm, ["dl1", "dl2", "cl1"])

        terms = {"instrument": "GC-1W", "id": 1}
        deal = {"price": "2.20", "qty": 30 * MILLION}
        self.send(other, repo, op="quote", bid=deal, **terms)
        self.send(dealer, repo, op="order", side="sell", tif="fak", **terms, **deal)
        self.send(dealer, repo, op="dispute", trade=1)
        quotes = {}
        for number, bid in enumerate(["1.99", "2.00", "2.01"], 1):
            quotes |= {f"Quotes {number} bid": bid, f"Quotes {number} ask": "1.95"}
        # 30,000,000 x 0.20% x 7 / 360
        expect(self.poll(desk, repo, **quotes)).to_have_text(
            ["2.20", "2.00", "0.20", "1,166.67"]
        )
        self.shoot(desk, "supervisor-repo-poll")

        leg = {"instrument": BTP, "side": "buy", "qty": 2 * MILLION}
        self.send(client, vision, op="rfq", id=1, dealers=["DL1"], legs=[leg])
        self.send(dealer, vision, op="rfq_quote", to="CL1", id=1, prices=["103.50"])
        self.send(client, vision, op="rfq_accept", id=1, dealer="DL1")
        self.send(client, vision, op="dispute", trade=1)
        values = ["102.10", "99.00", "102.05", "104.00", "102.00"]
        boxes = {f"Values {number}": it for number, it in enumerate(values, 1)}
        # The BPV is about 6.9 (a duration of 6.7 at 102.4), and 7 times that is 48 ticks.
        expect(self.poll(desk, vision, **boxes)).to_have_text(
            ["102.05", re.compile(r"^6\.[89]\d{4}$"), "48", "0.48", "1.45"]
        )

    def test_files_logins_cases_and_reports_and_an_auditor_who_only_reads(self):
        self.serve(SEGMENT)
        desk = self.open("supervisor", page="controls&tab=upload")
        dialog = desk.get_by_role("dialog")
        firms = self.firm("mm1"), self.firm("mm2")
        self.sell(*firms, "104.00")
        self.send(firms[0], SEGMENT, op="cancel", instrument=BTP, id=1)
        self.sell(*reversed(firms), "104.00")

        def try_file(text):
            file = {
                "name": "firms.csv",
                "mimeType": "text/csv",
                "buffer": text.encode(),
            }
            desk.get_by_label("File, as CSV").set_input_files(file)
            button(desk, "Dry run").click()

        desk.get_by_label("Kind").select_option("participants")
        try_file("code,role\nNEW1,price_taker\nNEW2,wizard\n")
        expect(desk.get_by_role("status")).to_contain_text(re.compile("line 3.*wizard"))
        expect(button(desk, "Load…")).to_be_disabled()
        try_file("code,role\nNEW1,price_taker\nPT1,price_taker\n")
        expect(row(desk, "Rows of the file", "2 NEW1")).to_contain_text("Added")
        expect(row(desk, "Rows of the file", "3 PT1")).to_contain_text("Unchanged")
        self.shoot(desk, "supervisor-upload")
        button(desk, "Load…").click()
        # Had the dry run loaded it, nothing would be added now.
        self.confirm(desk, "new member", "Loaded: 1 added, 1 unchanged.")

        self.go(desk, "members")
        row(desk, "Participants", "NEW1").click()
        button(desk, "Add login").click()
        fill(dialog, User="NEW1A")
        self.confirm(desk, "first login", "shown only now")
        expect(row(desk, "Logins", "NEW1A")).to_contain_text("Not connected")
        button(desk, "Suspend").click()
        self.confirm(desk, "no capital")
        expect(row(desk, "Participants", "NEW1")).to_contain_text("Suspended")

        self.go(desk, "conduct")
        expect(desk.get_by_role("region", name="Alerts")).to_contain_text("Round trip")
        expect(desk.locator(".records a").first).to_have_attribute(
            "href", re.compile(rf"^#segment={SEGMENT}&page=review&seq=\d+$")
        )
        self.shoot(desk, "supervisor-alert")
        button(desk, "Open a case").click()
        fill(dialog, Breach="Wash trades")
        self.confirm(desk, "the alert", "Case 1")
        button(desk, "Cases").click()
        # Italy Rules 52.1: a year for the notice. 52.2: then 15 days for a defence.
        expect(row(desk, "Cases", 1)).to_contain_text(
            re.compile("Wash trades.*Notice.*01 Mar 28")
        )
        button(desk, "Notice").click()
        self.confirm(desk, "letter sent", "16 Mar 27")
        self.shoot(desk, "supervisor-cases")

        self.go(desk, "reports")
        button(row(desk, "Reports", "register"), "Write").click()
        self.confirm(desk, "asked for by the authority")
        with desk.expect_download() as download:
            desk.get_by_role("link", name="register.csv").click()
        trades = csv.DictReader(Path(download.value.path()).read_text().splitlines())
        self.assertEqual(
            [(it["buyer"], it["seller"]) for it in trades],
            [("MM1", "MM2"), ("MM2", "MM1")],
        )

        auditor = self.open("auditor")
        for place, landmark in {
            "status": "Trading",
            "members&member=NEW1": "NEW1A",
            "trades&trade=1": "5,000,000",
            "controls": "Only a supervisor can give a command",
            "controls&tab=upload": "Only a supervisor can load a file",
            "conduct": "Round trip",
            "conduct&tab=cases": "Wash trades",
            "reports": "register.csv",
        }.items():
            for tab in desk, auditor:
                self.go(tab, place)
            expect(auditor.locator("main")).to_contain_text(landmark)
            expect(desk.locator("[data-changes]").first).to_be_visible()
            expect(auditor.locator("[data-changes], input[type=file]")).to_have_count(0)

    def test_the_public_sees_notices_at_once_and_trades_late(self):
        self.serve(SEGMENT)
        self.sell(self.firm("mm1"), self.firm("pt1"), "104.00")
        desk = self.open("supervisor", page="controls")
        fill(desk, Search="send notice")
        desk.locator('[data-op="notice"]').click()
        fill(desk, Text=HOSTILE)
        button(desk, "Review…").click()
        self.confirm(desk, "test of the notice board", HOSTILE)

        self.go(desk, "status")
        notices = desk.get_by_role("list", name="Notices")
        expect(notices).to_contain_text(HOSTILE)
        expect(notices.locator("img, span b")).to_have_count(0)

        # The operator's notices are for members, and a suspension for everyone.
        button(desk, "Suspend segment").click()
        self.confirm(desk, "drill")
        public = self.open(page="notices")
        expect(public.locator("main")).to_contain_text("suspended")
        expect(public.locator("main")).not_to_contain_text("closing early")
        notice = ["notice", "--public", "A <b>public</b> notice"]
        cedola("operator", self.folder, *notice)
        expect(public.locator("main")).to_contain_text("A <b>public</b> notice")
        self.shoot(public, "public-notices")

        def restarted(time, page, day="01", user=None):
            for context in self.browser.contexts:
                context.close()
            self.server.terminate()
            self.server.wait()
            self.start(f"2027-03-{day}T{time}:00+01:00")
            return self.open(user, page=page)

        public = restarted("10:10", "prices")
        expect(public.get_by_text("Delayed 15 min", exact=True)).to_be_visible()
        expect(public.get_by_text("No trade is 15 minutes old yet")).to_be_visible()
        public = restarted("10:20", "prices")
        expect(public.get_by_role("region", name="Market trades")).to_contain_text(
            "104.00"
        )
        self.go(public, "official-list")
        expect(public.get_by_text("No list has been published yet")).to_be_visible()
        public = restarted("19:00", "official-list")
        expect(row(public, "Official list", BTP)).to_contain_text(
            re.compile(r"(104\.0+){3}5\.01$")
        )
        self.shoot(public, "public-official-list")

        # Silence is a fail. Seven settlement days after the 3rd is the 12th.
        desk = restarted("10:00", "settlement&tab=buy-ins", "15", "supervisor")
        delivery = desk.get_by_role("row").filter(has_text="Deliver")
        expect(delivery).to_contain_text(re.compile("PT1.*Failed.*Buy-in due"))
        self.shoot(desk, "supervisor-settlement")
        button(desk, "Log out").click()
        desk.get_by_role("link", name="Official list").click()
        fill(desk, Date="2027-03-01")
        expect(row(desk, "Official list", BTP)).to_contain_text("104.000")
