"""One connection of a QuickFIX session, driven by lines in which `|` is the delimiter.

Each line of input is sent. Each Logon, Reject and application message is printed, and
so is each Reject of QuickFIX's own. It exits once the connection has ended.
"""

import contextlib
import os
import sys
import sysconfig
import threading
from pathlib import Path
from typing import Any

from fix_session import SOH, Received, Session


class Watched(Session):
    def toAdmin(self, message: Any, session: Any) -> None:
        super().toAdmin(message, session)
        self.toApp(message, session)

    def toApp(self, message: Any, _: Any) -> None:
        if (sent := Received(message.toString()))["MsgType"] in ("3", "j"):
            self.inbox.put(Received(f"QuickFIX refuses a message: {sent.text}"))


def forward(session: Session) -> None:
    for line in sys.stdin:
        session.send_text(line.strip().replace("|", SOH))
    os._exit(1)


address, user, store, *pairs = sys.argv[1:]
settings = dict(pair.split("=", 1) for pair in pairs)
if settings.get("DataDictionary") == "stock":
    stock = Path(sysconfig.get_path("data")) / "share/quickfix/FIX44.xml"
    settings["DataDictionary"] = str(stock)
session = Watched(address, user, os.environ["FIX_PASSWORD"], store, **settings)
session.initiator.start()
threading.Thread(target=forward, args=[session], daemon=True).start()
with contextlib.suppress(ConnectionError):
    while True:
        print(session.receive(seconds=None).text.replace(SOH, "|"), flush=True)
# The store is written by now, and QuickFIX would take a second to stop.
os._exit(0)
