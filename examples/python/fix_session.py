"""One login's FIX session, on QuickFIX."""

import argparse
import json
import queue
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import quickfix as fix  # type: ignore[import-untyped]

DICTIONARY = Path(__file__).resolve().parents[2] / "fix/dictionary/cedola-FIX44.xml"
SOH = "\x01"
TIMEOUT_S = 60


def tag(name: str) -> int:
    return int(getattr(fix, name)().getField())


def flatten(fields: dict[str, Any]) -> Iterator[str]:
    """A list is a repeating group."""
    for name, value in fields.items():
        if isinstance(value, list):
            yield f"{tag(name)}={len(value)}"
            for entry in value:
                yield from flatten(entry)
        else:
            yield f"{tag(name)}={value}"


@dataclass(frozen=True)
class Received:
    """A message from the venue. Values stay text, so no price becomes a float."""

    text: str

    def all(self, name: str) -> list[str]:
        start = f"{tag(name)}="
        fields = self.text.split(SOH)
        return [it.removeprefix(start) for it in fields if it.startswith(start)]

    def __getitem__(self, name: str) -> str:
        """The first value, or nothing."""
        return next(iter(self.all(name)), "")


class Session(fix.Application):  # type: ignore[misc]
    """QuickFIX calls it on a thread of its own, and `receive` takes what came."""

    def __init__(
        self, address: str, user: str, password: str, store: str, **more: str
    ) -> None:
        """`more` adds to QuickFIX's settings, or replaces them."""
        super().__init__()
        self.user, self._password = user, password
        self.id = fix.SessionID("FIX.4.4", user, "CEDOLA")
        self.inbox: queue.Queue[Received | None] = queue.Queue()
        self._farewell = "the connection has ended"
        host, _, port = address.rpartition(":")
        values = {
            "ConnectionType": "initiator",
            "SocketConnectHost": host,
            "SocketConnectPort": port,
            "SocketNodelay": "Y",
            "HeartBtInt": "30",
            "LogonTimeout": str(TIMEOUT_S),
            "StartTime": "00:00:00",
            "EndTime": "00:00:00",
            "DataDictionary": str(DICTIONARY),
            "FileStorePath": store,
        } | more
        self._dictionary = fix.DataDictionary(values["DataDictionary"])
        section, settings = fix.Dictionary(), fix.SessionSettings()
        for key, value in values.items():
            section.setString(key, value)
        settings.set(section)
        settings.set(self.id, section)
        has_tls = "CertificationAuthoritiesFile" in values
        kind = fix.SSLSocketInitiator if has_tls else fix.SocketInitiator
        self.initiator = kind(self, fix.FileStoreFactory(settings), settings)

    def send(self, msg_type: str, **fields: Any) -> None:
        self.send_text(SOH.join([f"35={msg_type}", *flatten(fields)]))

    def send_text(self, body: str) -> None:
        """QuickFIX finds the groups by the dictionary, and fills in the header."""
        text = f"8=FIX.4.4{SOH}9=0{SOH}{body}{SOH}10=000{SOH}"
        fix.Session.sendToTarget(fix.Message(text, self._dictionary, False), self.id)

    def receive(self, seconds: float | None = TIMEOUT_S) -> Received:
        """The next Logon, Reject or application message."""
        try:
            message = self.inbox.get(timeout=seconds)
        except queue.Empty:
            raise TimeoutError(f"{self.user} has no answer from the venue") from None
        if message is None:
            raise ConnectionError(f"{self.user}: {self._farewell}")
        return message

    def onCreate(self, _: Any) -> None:
        pass

    def onLogon(self, _: Any) -> None:
        self.inbox.put(Received("35=A"))

    def onLogout(self, _: Any) -> None:
        self.inbox.put(None)

    def toAdmin(self, message: Any, _: Any) -> None:
        if Received(message.toString())["MsgType"] == "A":
            message.setField(fix.Username(self.user))
            message.setField(fix.Password(self._password))

    def toApp(self, message: Any, _: Any) -> None:
        pass

    def fromAdmin(self, message: Any, _: Any) -> None:
        received = Received(message.toString())
        if received["MsgType"] == "3":
            self.inbox.put(received)
        elif received["MsgType"] == "5":
            self._farewell = received["Text"] or "logged out"

    def fromApp(self, message: Any, _: Any) -> None:
        self.inbox.put(Received(message.toString()))


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("address", help="the venue's FIX acceptor, as host:port")
    parser.add_argument("logins", type=Path, help="what `cedola init --json` printed")
    return parser


@contextmanager
def log_on(address: str, logins: Path, user: str) -> Iterator[Session]:
    """Starts the numbers afresh. To get what it has missed, a real system keeps its
    store and leaves out ResetOnLogon."""
    passwords = {
        it["user"]: it["password"] for it in json.loads(logins.read_text())["logins"]
    }
    if user not in passwords:
        raise RuntimeError(f"{logins} has no login {user}")
    if not address.rpartition(":")[2].isdigit():
        raise RuntimeError("the address must be host:port")
    with tempfile.TemporaryDirectory() as store:
        session = Session(address, user, passwords[user], store, ResetOnLogon="Y")
        session.initiator.start()
        try:
            session.receive()
            yield session
        finally:
            session.initiator.stop()
