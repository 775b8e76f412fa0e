"""Three dealers quote every outright request, each at its own margin over one price.

They run until Ctrl-C, or until the venue stops. fix_client.py says how to start them.
"""

import sys
import uuid
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import ExitStack
from decimal import Decimal

from fix_session import Session, log_on, parser_for

MARGINS = {"BIDL1": Decimal("0.05"), "BIDL2": Decimal("0.02"), "BIDL3": Decimal("0.04")}


def deal(session: Session, mid: Decimal, margin: Decimal) -> None:
    while True:
        message = session.receive(seconds=None)
        if message["MsgType"] == "R":
            # The venue takes the side that the client needs.
            session.send(
                "S",
                QuoteReqID=message["QuoteReqID"],
                QuoteID=uuid.uuid4().hex,
                Symbol=message["Symbol"],
                BidPx=mid - margin,
                OfferPx=mid + margin,
            )
        elif message["QuoteStatus"] == "5":
            print(f"{session.user} is refused: {message['Text']}", flush=True)
        elif message["ExecType"] == "F":
            terms = f"{message['LastQty']} at {message['LastPx']}"
            print(f"{session.user} trades {terms}", flush=True)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--mid", type=Decimal, default=Decimal("102.05"))
    given = parser.parse_args()
    try:
        # The sessions end first, and with them their threads.
        with ThreadPoolExecutor(len(MARGINS)) as threads, ExitStack() as sessions:
            dealers = []
            for user, margin in MARGINS.items():
                login = log_on(given.address, given.logins, user)
                session = sessions.enter_context(login)
                dealers.append(threads.submit(deal, session, given.mid, margin))
            print("the dealers are ready", flush=True)
            wait(dealers, return_when=FIRST_COMPLETED).done.pop().result()
    except (OSError, RuntimeError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
