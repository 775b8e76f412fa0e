// The repo dealer's page: the rate grid, one contract's ladder and tickets, and the firm's matches.

import { Panel, Tabs, useKeys } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { useRoute } from "../../lib/route.js";
import { RegistrationTicket } from "../market/register.js";
import { Activity } from "./activity.js";
import { Grid, useLines } from "./grid.js";
import { Ladder } from "./ladder.js";
import { Matches } from "./matches.js";
import { focus, useMainList } from "./terms.js";
import { OrderTicket, QuoteTicket } from "./tickets.js";

const TICKETS = [
  ["order", "Order"],
  ["quote", "Quote"],
  ["register", "Register"],
];

export function Repo() {
  const [lines, books, [wanted, choose]] = [useLines(), useTable("books"), useRoute("instrument")];
  const contracts = lines.flatMap(({ cells }) => [...cells.values()]);
  const contract = contracts.find(({ instrument }) => instrument === wanted) ?? contracts.at(0);
  const [ticket, setTicket] = useState({ tab: "order", seed: /** @type {Seed} */ ({}), of: "", opened: 0 });

  /** @type {(tab: string, seed?: Seed, of?: string) => void} */
  const open = (tab, seed = {}, of = contract?.instrument ?? "") => {
    setTicket({ tab, seed, of, opened: ticket.opened + 1 });
    focus("main .ticket-box input");
  };
  /** @type {(seed: Seed, of?: string) => void} */
  const deal = (seed, of) => open("order", seed, of);
  const book = books.get(contract?.instrument ?? "");
  useMainList(".rates");
  useKeys({
    b: () => deal({ side: "buy", ...book?.asks[0] }),
    s: () => deal({ side: "sell", ...book?.bids[0] }),
    q: () => open("quote"),
    r: () => open("register"),
  });

  // A rate that was picked for one contract is never left in another's ticket.
  const props = {
    key: `${contract?.instrument}/${ticket.opened}`,
    instrument: contract,
    seed: ticket.of === contract?.instrument ? ticket.seed : {},
  };
  return html`<div class="page dealing repo">
    <${Grid} lines=${lines} chosen=${contract?.instrument} choose=${choose} deal=${deal} />
    ${
      contract &&
      html`<div class="column"><${Ladder} contract=${contract} deal=${deal} />
      <${Panel} title=${contract.instrument} tools=${html`<${Tabs} label="Ticket" value=${ticket.tab} set=${open} options=${TICKETS} />`}>
        <div class="ticket-box">
          ${ticket.tab === "order" && html`<${OrderTicket} ...${props} />`}
          ${ticket.tab === "quote" && html`<${QuoteTicket} ...${props} op="quote" />`}
          ${ticket.tab === "register" && html`<${RegistrationTicket} key=${props.key} instrument=${contract} fromBest />`}
        </div>
      <//></div>`
    }
    <${Matches} />
    <${Activity} />
  </div>`;
}
