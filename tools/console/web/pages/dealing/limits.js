// Bilateral exposure to each counterparty, and the firm's own credit lines.

import { Badge, Check, Empty, Field, Outcome, Panel, submits, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useAsk, useFeed, useSession, useTable } from "../../lib/feed.js";
import { count, millions, readMillions, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { typedQty } from "../market/fields.js";
import { focus, Hints, useMainList } from "./terms.js";

/** @typedef {Exposure & { role: string }} Line */

/** @param {Line} it */
const used = (it) => it.pending + it.open;

/** @param {Line} it */
function state(it) {
  if (it.blocked) return html`<${Badge} tone="bad">Blocked<//>`;
  if (it.limit == null) return html`<span class="dim">No limit</span>`;
  if (used(it) >= it.limit) return html`<${Badge} tone="warn">Used up<//>`;
  return html`<meter value=${used(it)} max=${it.limit} /> ${Math.floor((100 * used(it)) / it.limit)}% used`;
}

/** @type {(title: string, value: (it: Line) => number | undefined) => import("../../lib/table.js").Column<Line>} */
const size = (title, value) => ({ title, cell: (it) => millions(value(it)), sort: value, figure: true, width: 12 });

/** @type {import("../../lib/table.js").Column<Line>[]} */
const COLUMNS = [
  { title: "Counterparty", cell: (it) => it.counterparty, sort: (it) => it.counterparty, width: 13 },
  { title: "Role", cell: (it) => words(it.role), sort: (it) => it.role, tone: "dim", width: 16 },
  size("Pending", (it) => it.pending),
  size("Open trades", (it) => it.open),
  size("Exposure", used),
  size("Limit", (it) => it.limit),
  size("Left", (it) => (it.limit == null ? undefined : Math.max(0, it.limit - used(it)))),
  { title: "Line", cell: state },
];

/** @param {{ line: Line }} props */
function CreditTicket({ line: { counterparty, ...line } }) {
  const [feed, { run, result, ready }] = [useFeed(), useAction()];
  const [typed, setTyped] = useState(typedQty(line.limit));
  const [blocked, setBlocked] = useState(line.blocked);
  const limit = /^0(\.0*)?$/.test(typed.trim()) ? 0 : readMillions(typed);
  const isWrong = typed.trim() !== "" && limit === undefined;
  const terms = blocked ? "blocked" : limit === undefined ? "no limit" : `up to ${count(limit)}`;
  const send = () =>
    run(
      () => feed.send({ op: "credit", counterparty, limit, blocked }),
      () => `${counterparty}: ${terms}.`,
    );
  return html`<form class="form" aria-label="Credit line" onSubmit=${submits(send)}>
    <${Field} label="Limit, millions" placeholder="No limit" value=${typed} set=${setTyped} aria-invalid=${isWrong} />
    <${Check} label="Block every bilateral trade" value=${blocked} set=${setBlocked} />
    <button type="submit" class="primary" disabled=${!ready || isWrong}>
      ${isWrong ? "Type a limit such as 50 or 2.5" : `Set ${counterparty}: ${terms}`}
    </button>
    <${Outcome} result=${result} />
    <p class="dim">A line binds bilateral trades only, and ${counterparty} is not told of it. Exposure is the gross
      quantity of your pending matches and open trades together.</p>
  </form>`;
}

export function Limits() {
  const [firm, credit, [wanted, choose]] = [useSession().participant, useTable("credit"), useRoute("counterparty")];
  /** @type {{ data?: { rows: Exposure[] }, error?: string }} */
  const { data, error } = useAsk("exposures", {}, { everyMs: 1000 });
  const exposures = new Map(data?.rows.map((it) => [it.counterparty, it]));
  /** @type {Line[]} */
  const rows = [...useTable("participants").values()]
    .filter(({ participant }) => participant !== firm)
    .map(({ participant: counterparty, role }) => {
      const [{ pending = 0, open = 0 } = {}, line] = [exposures.get(counterparty), credit.get(counterparty)];
      return { counterparty, role, pending, open, limit: line?.limit ?? undefined, blocked: line?.blocked ?? false };
    })
    .sort((a, b) => a.counterparty.localeCompare(b.counterparty));
  const chosen = rows.find((it) => it.counterparty === wanted) ?? rows[0];
  useMainList(".table");
  return html`<div class="page dealing beside">
    <${Panel} title="Bilateral exposure, millions" tools=${error && html`<span class="bad">${error}</span>`}>
      <${Table} label="Exposures" columns=${COLUMNS} rows=${rows} keyOf=${(/** @type {Line} */ it) => it.counterparty}
        selected=${chosen?.counterparty} onSelect=${(/** @type {Line} */ it) => choose(it.counterparty)}
        onOpen=${() => focus("main form input")} empty="The segment has no other participant." />
      <${Hints} keys=${[["↑ ↓", "counterparty"], ["Enter", "set its line"], ["Esc", "back to the list"]]} />
    <//>
    <${Panel} title=${`Credit line${chosen ? ` for ${chosen.counterparty}` : ""}`}>
      ${chosen ? html`<${CreditTicket} key=${chosen.counterparty} line=${chosen} />` : html`<${Empty}>Choose a counterparty.<//>`}
    <//>
  </div>`;
}
