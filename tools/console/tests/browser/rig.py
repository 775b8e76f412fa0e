"""A real venue and a headless Chromium. Any error in a page's console fails the test.

CEDOLA_BIN is the `cedola` binary. With CEDOLA_SCREENSHOTS, `shoot` saves pages in that folder.
"""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

BTP = "IT0005607970"
MORNING = "2027-03-01T10:00:00+01:00"
SIZES = {"laptop": (1366, 768), "wide": (1920, 1080)}
PATIENCE_MS = 60_000
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]

expect.set_options(timeout=PATIENCE_MS)


def cedola(*words):
    """The standard output of a command that must succeed."""
    command = [os.environ["CEDOLA_BIN"], *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Rig(unittest.TestCase):
    """Call `serve` or `demo`, then `open` a page for each user."""

    @classmethod
    def setUpClass(cls):
        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        path = (
            os.environ.get("CEDOLA_CHROMIUM")
            or shutil.which("chromium")
            or shutil.which("chromium-browser")
        )
        cls.browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.folder = (
            Path(
                self.enterContext(tempfile.TemporaryDirectory(prefix="cedola-browser-"))
            )
            / "venue"
        )
        self.errors = []

    def tearDown(self):
        self.assertEqual(self.errors, [])

    def spawn(self, *words, **pipes):
        """Starts a command that is killed when the test ends."""
        command = [os.environ["CEDOLA_BIN"], *map(str, words)]
        process = self.enterContext(subprocess.Popen(command, text=True, **pipes))
        self.addCleanup(process.kill)
        return process

    def init(self, *segments):
        only = [word for segment in segments for word in ("--segment", segment)]
        self.users = json.loads(cedola("init", self.folder, "--json", *only))[
            "console_users"
        ]

    def start(self, at=MORNING):
        self.server = self.spawn(
            "serve", self.folder, "--json", "--start-at", at, stdout=subprocess.PIPE
        )
        self.url = "http://" + json.loads(self.server.stdout.readline())["http"]

    def serve(self, *segments):
        """A quiet test venue of these segments."""
        self.init(*segments)
        self.start()

    def demo(self):
        """A venue with simulated members."""
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        self.server = self.spawn(
            "demo", "--json", "--seconds", 600, "--dir", self.folder, **pipes
        )
        ready = json.loads(
            next(line for line in self.server.stderr if line.startswith("{"))
        )
        self.url, self.users = "http://" + ready["http"], ready["console_users"]

    def new_page(self):
        width, height = SIZES["laptop"]
        context = self.browser.new_context(viewport={"width": width, "height": height})
        self.addCleanup(context.close)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on(
            "console",
            lambda message: (
                message.type == "error" and self.errors.append(message.text)
            ),
        )
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        return page

    def open(self, user=None, segment="italy-cash", page=""):
        """A page in a browser of its own, logged in through the form unless it is the public's."""
        tab = self.new_page()
        tab.goto(f"{self.url}/#segment={segment}&page={page}")
        if user:
            tab.get_by_role("button", name="Log in").click()
            tab.get_by_label("User").fill(user)
            tab.get_by_label("Password").fill(
                next(it["password"] for it in self.users if it["user"] == user)
            )
            tab.keyboard.press("Enter")
            expect(tab.get_by_role("button", name="Log out")).to_be_visible()
        expect(tab.get_by_text("● Connected")).to_be_visible()
        return tab

    def send(self, tab, segment, **command):
        """A trader's command, through the API, which must be accepted. It gives the events."""
        token = tab.request.get(f"{self.url}/api/session").json()["csrf"]
        path = f"{self.url}/api/segments/{segment}/commands"
        answer = tab.request.post(
            path, data=command, headers={"X-CSRF-Token": token}
        ).json()
        self.assertTrue(answer.get("accepted"), answer)
        return answer["events"]

    def shoot(self, tab, name):
        folder = os.environ.get("CEDOLA_SCREENSHOTS")
        for size, (width, height) in reversed(SIZES.items()) if folder else []:
            tab.set_viewport_size({"width": width, "height": height})
            tab.evaluate(
                "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
            )
            tab.screenshot(path=Path(folder) / f"{name}-{size}.png")
