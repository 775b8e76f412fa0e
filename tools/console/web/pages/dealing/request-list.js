// The table of requests, for the client that sent them or the dealer that was asked.

import { Badge, Countdown, SideWord } from "../../lib/controls.js";
import { html, useEffect } from "../../lib/dom.js";
import { useNow, useSession } from "../../lib/feed.js";
import { millions, time, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { clientStanding, dealerStanding } from "./negotiation.js";
import { opposite, useNames } from "./terms.js";

/**
 * The request being worked on. It stays chosen when another arrives, so that no answer goes to the wrong one.
 * @param {Negotiation[]} rows
 * @returns {[Negotiation | undefined, (key: string) => void]}
 */
export function useChosenRequest(rows) {
  const [wanted, choose] = useRoute("request");
  const chosen = rows.find(({ key }) => key === wanted);
  useEffect(() => {
    if (!wanted && rows[0]) choose(rows[0].key);
  }, [wanted, rows]);
  return [chosen, choose];
}

/**
 * @param {{ isDealer?: boolean, rows: Negotiation[], chosen?: Negotiation, choose: (key: string) => void,
 *   open: () => void }} props
 */
export function RequestList({ isDealer, rows, chosen, choose, open }) {
  const [now, firm = "", { name }] = [useNow(), useSession().participant, useNames()];
  /** @param {Negotiation} it */
  const standing = (it) => {
    const { text, tone } = isDealer ? dealerStanding(it, firm, now) : clientStanding(it, now);
    return html`<${Badge} tone=${tone}>${text}<//>`;
  };
  /** @param {Negotiation} it */
  const side = ({ legs: [first, second], kind }) =>
    second ? words(kind) : html`<${SideWord} side=${isDealer ? opposite(first.side) : first.side} />`;
  /** @type {import("../../lib/table.js").Column<Negotiation>[]} */
  const dealers = [
    { title: "Client", cell: (it) => it.requester, width: 8 },
    { title: "Asked", cell: (it) => (it.kind === "click" ? "Click" : it.asked), figure: true, width: 6 },
  ];
  /** @type {import("../../lib/table.js").Column<Negotiation>[]} */
  const columns = [
    { title: "Time", cell: (it) => time(it.at), tone: "dim", width: 8 },
    ...(isDealer ? dealers : []),
    { title: "You", cell: side, width: 7 },
    { title: "Size", cell: (it) => millions(it.legs.reduce((sum, leg) => sum + leg.qty, 0)), figure: true, width: 6 },
    { title: "Instrument", cell: (it) => it.legs.map((leg) => name(leg.instrument)).join(" / ") },
    { title: "State", cell: standing, width: 14 },
    {
      title: "Left",
      cell: (it) => it.open && html`<${Countdown} until=${it.looks.get(firm)?.until ?? it.expires} />`,
      figure: true,
      width: 5,
    },
  ];
  return html`<div class="answers"><${Table} label=${isDealer ? "Inbox" : "Requests"} columns=${columns} rows=${rows}
    keyOf=${(/** @type {Negotiation} */ it) => it.key} selected=${chosen?.key} onOpen=${open}
    onSelect=${(/** @type {Negotiation} */ it) => choose(it.key)} toneOf=${(/** @type {Negotiation} */ it) => !it.open && "dim"}
    empty=${isDealer ? "No client is asking. A request appears here as soon as it is sent." : "None. Choose an instrument, and press B or S to ask for prices."} /></div>`;
}
