"""Checks the `sbe` library against the Rust codec.

Each line of input is a message in hexadecimal, a space, and the Rust codec's JSON for it.
"""

import json
import sys
from datetime import datetime
from decimal import Decimal
from typing import Any

import sbe  # type: ignore[import-untyped]


def flatten(message: dict[str, Any]) -> dict[str, Any]:
    """Turns `{"bid": {"price": 1}}` into the schema's `{"bid_price": 1}`."""
    flat = {}
    for key, value in message.items():
        if isinstance(value, dict):
            flat.update({f"{key}_{inner}": item for inner, item in value.items()})
        else:
            flat[key] = value
    return flat


def on_the_wire(kind: str, value: Any) -> Any:
    """What `sbe` should give for a JSON value of the named type."""
    if value is None:
        return None
    if kind in ("Price", "Percent"):
        return int(Decimal(value).scaleb(9))
    if kind == "Cash":
        return int(Decimal(value).scaleb(2))
    if kind == "Date":
        return int(value.replace("-", ""))
    if kind == "Flag":
        return "yes" if value else "no"
    if kind == "Timestamp":
        seconds, _, fraction = value.rstrip("Z").partition(".")
        whole = int(datetime.fromisoformat(f"{seconds}+00:00").timestamp())
        return whole * 10**9 + int(fraction.ljust(9, "0"))
    return value


def expected(fields: list[Any], message: dict[str, Any]) -> dict[str, Any]:
    """What `sbe` should give for a message or a group's entry."""
    flat, values = flatten(message), dict[str, Any]()
    for field in fields:
        value = flat.get(field.name)
        if value is None and isinstance(getattr(field, "type", None), sbe.Enum):
            values[field.name] = "absent"
        elif not isinstance(field, sbe.Group):
            values[field.name] = on_the_wire(
                field.type.name.removeprefix("Optional"), value
            )
        elif isinstance(value, str):
            values[field.name] = [{"byte": byte} for byte in value.encode()]
        else:
            # In JSON, an entry of a list of plain values has no key.
            key = field.fields[0].name
            values[field.name] = [
                expected(field.fields, it if isinstance(it, dict) else {key: it})
                for it in flat[field.name]
            ]
    return values


def main() -> None:
    with open(sys.argv[1], "rb") as file:
        schema = sbe.Schema.parse(file)
    unseen = set(schema.messages)
    for line in sys.stdin:
        digits, _, text = line.partition(" ")
        wire = bytes.fromhex(digits)
        decoded = schema.decode(wire)
        message = schema.messages[decoded.header["templateId"]]
        values = expected(message.fields, json.loads(text))
        if decoded.value != values:
            sys.exit(f"{message.name} decodes as {decoded.value}, not {values}")
        if schema.encode(message, values) != wire:
            sys.exit(f"{message.name} encodes differently: {values}")
        unseen.discard(message.id)
    if unseen:
        sys.exit(f"no sample of templates {sorted(unseen)}")


if __name__ == "__main__":
    main()
