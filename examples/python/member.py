"""One login's order entry: SBE messages by `sbe`, over SoupBinTCP by `nasdaq-protocols`."""

import asyncio
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sbe  # type: ignore[import-untyped]
from nasdaq_protocols import common, soup  # type: ignore[import-untyped]

Fields = dict[str, Any]

TIMEOUT_S = 60
NO_SHORT_CODES: Fields = {
    "trader": 0,
    "decision_maker": 0,
    "algorithm": 0,
    "client": 0,
    "capacity": "own_account",
    "market_making": "no",
}


@dataclass(frozen=True)
class Event:
    """A message from the venue. Prices are whole billionths, and null is None."""

    name: str
    fields: Fields


class Codec:
    """The messages of the published schema."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            self._schema = sbe.Schema.parse(file)
        self._by_name = {it.name: it for it in self._schema.messages.values()}

    def encode(self, name: str, fields: Fields) -> bytes:
        return bytes(self._schema.encode(self._by_name[name], fields))

    def decode(self, data: bytes) -> Event | None:
        """Gives None for a message from a later version of the schema."""
        if self._schema.decode_header(data)["templateId"] not in self._schema.messages:
            return None
        message = self._schema.decode(data)
        return Event(message.message_name, message.value)


class Member:
    """A login that numbers its requests and keeps its place in the venue's stream.

    It stays within one stream. To follow the venue across a restart, read to End of
    Session and log in to the next stream from sequence 1.
    """

    def __init__(
        self, codec: Codec, address: tuple[str, int], user: str, password: str
    ) -> None:
        self.user = user
        self.events: list[Event] = []
        self._codec = codec
        self._address = address
        self._password = password
        self._session: Any = None
        # A blank name is the current stream, which opens with the phase and listings.
        self._stream = ""
        self._next_seq = 1
        self._last_request = 0

    async def connect(self) -> list[Event]:
        """Logs in behind the last event received, and returns those that it missed."""
        self._session = await soup.connect_async(
            self._address,
            self.user,
            self._password,
            session_id=self._stream,
            sequence=self._next_seq,
            client_heartbeat_interval=1,
            server_heartbeat_interval=15,
        )
        self._stream = self._session.session_id.session
        # The pong comes behind all that was missed. Earlier pongs are replayed too,
        # so the token must be new.
        first, token = len(self.events), time.time_ns()
        self.send_numbered("Ping", 0, token=token)
        pong = await self.expect("Pong", token=token)
        self._last_request = max(self._last_request, pong["last_request"])
        return self.events[first:]

    def send(self, name: str, **fields: Any) -> int:
        """Sends a new request, and returns its number."""
        self._last_request += 1
        self.send_numbered(name, self._last_request, **fields)
        return self._last_request

    def send_numbered(self, name: str, request: int, **fields: Any) -> None:
        """Sends a request under a given number. The venue never applies one twice."""
        message = {"request": request, **NO_SHORT_CODES, **fields}
        self._session.send_unseq_data(self._codec.encode(name, message))

    async def receive(self) -> Event:
        """The next event."""
        reason = "no reason given"
        while True:
            try:
                packet = await self._session.receive_msg()
            except common.EndOfQueue:
                raise ConnectionError(f"{self.user} was cut off: {reason}") from None
            if isinstance(packet, soup.Debug):
                reason = packet.msg
            elif isinstance(packet, soup.EndOfSession):
                raise ConnectionError("the venue has ended the stream")
            elif isinstance(packet, soup.SequencedData):
                # The library's own count includes packets that are not yet taken.
                self._next_seq += 1
                if event := self._codec.decode(packet.data):
                    self.events.append(event)
                    return event

    async def expect(self, name: str, **wanted: Any) -> Fields:
        """Receives until an event has this name and these values."""
        try:
            return await asyncio.wait_for(self._find(name, wanted), TIMEOUT_S)
        except TimeoutError:
            raise RuntimeError(f"{self.user} got no {name} with {wanted}") from None

    async def _find(self, name: str, wanted: Fields) -> Fields:
        while True:
            event = await self.receive()
            if event.name == name and wanted.items() <= event.fields.items():
                return event.fields
            is_ours = "request" in wanted and event.name == "Rejected"
            if is_ours and event.fields["request"] == wanted["request"]:
                raise RuntimeError(f"{self.user}: {event.fields['reason']}")

    async def drop(self) -> None:
        """Closes the socket with no logout, as a failing link would."""
        await self._session.close()

    async def logout(self) -> None:
        self._session.send_msg(soup.LogoutRequest())
        await self._session.close()
