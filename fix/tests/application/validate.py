"""QuickFIX checks each line of the input against the published dictionary and its own.

It prints each MsgType that it has seen. Any fault gives exit status 1.
"""

import os
import resource
import sys
import sysconfig
from pathlib import Path
from typing import Any

import quickfix as fix  # type: ignore[import-untyped]

PUBLISHED = Path(__file__).resolve().parents[2] / "dictionary/cedola-FIX44.xml"
STOCK = Path(sysconfig.get_path("data")) / "share/quickfix/FIX44.xml"


def passes(dictionary: Any, lines: list[str]) -> bool:
    """QuickFIX's binding aborts at a fault, so this runs in a child."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for line in lines:
        dictionary.validate(fix.Message(line, dictionary, True))
    os._exit(0)


lines, has_faults = sys.stdin.read().splitlines(), False
for path in PUBLISHED, STOCK:
    dictionary = fix.DataDictionary(str(path))
    if not passes(dictionary, lines):
        has_faults = True
        for line in (line for line in lines if not passes(dictionary, [line])):
            print(f"fails {path.name}: {line}".replace("\x01", "|"), file=sys.stderr)
print(*sorted({line.split("\x01")[2].removeprefix("35=") for line in lines}))
sys.exit(has_faults)
