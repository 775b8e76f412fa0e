"""What somebody finds at the address that the demo prints."""

from playwright.sync_api import expect
from rig import BTP, Rig


class Demo(Rig):
    def test_the_market_is_live_and_its_dealers_answer_a_visitor(self):
        self.demo()
        tab = self.open("trader", segment="bondvision-italia", page="requests")
        # By then the demo has moved its clock on, which would end a request.
        expect(tab.locator(".clock")).not_to_contain_text("09:00:")
        legs = [{"instrument": BTP, "side": "buy", "qty": 5_000_000}]
        self.send(
            tab, "bondvision-italia", op="rfq", id=1, dealers=["SIMD1"], legs=legs
        )
        quoted = """async () => {
            const { rows } = await (await fetch("/api/segments/bondvision-italia/tables/requests")).json();
            return Object.keys(rows["YOU/1"]?.quotes ?? {}).length > 0;
        }"""
        for _ in range(600):
            if tab.evaluate(quoted):
                break
            tab.wait_for_timeout(100)
        events = self.send(
            tab, "bondvision-italia", op="rfq_accept", id=1, dealer="SIMD1"
        )
        self.assertIn("fill", [event["event"] for event in events])

        tab.get_by_label("Segment").select_option("italy-cash")
        expect(tab.locator("tbody td.bid").first).to_contain_text(".")
