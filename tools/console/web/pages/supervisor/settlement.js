// Settlement instructions, with fails and buy-ins first.

import { address, useGet } from "../../lib/api.js";
import { decimal, emptyText, figure, text, useSearch } from "../../lib/columns.js";
import { Badge, Panel, Tabs } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { cash, count, date, fixed, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { SELDOM } from "./parts.js";

/** @type {import("../../lib/table.js").Column<Instruction>[]} */
const COLUMNS = [
  { ...text("Reference", 23, (it) => it.reference), tone: "wide" },
  figure("Trade", 6, (it) => it.trade, String),
  text("Leg", 8, (it) => words(it.leg)),
  text("Party", 8, (it) => it.participant),
  text("Does", 7, (it) => words(it.direction)),
  text("With", 8, (it) => it.counterparty),
  text("Security", 14, (it) => it.security),
  figure("Nominal", 11, (it) => it.nominal),
  decimal(
    "Unsettled",
    11,
    (it) => it.remaining,
    (left) => fixed(left, 0),
  ),
  decimal(
    "Cash",
    18,
    (it) => it.cash,
    (amount, it) => `${cash(amount)} ${it.currency}`,
  ),
  text("Settles", 9, (it) => it.settlement_date, date),
  {
    ...text("State", 12, (it) => it.state),
    cell: (it) => (it.fail ? html`<${Badge} tone="bad">${words(it.state)}<//>` : words(it.state)),
  },
  text("Recycled to", 11, (it) => (it.fail ? it.recycled_until : ""), date),
  {
    ...text("Buy-in", 14, (it) => (it.fail ? it.grace_until : "")),
    cell: (it) =>
      it.due
        ? html`<${Badge} tone="bad">${it.due === "buy_in" ? "Buy-in" : "Sell-out"} due<//>`
        : it.fail && it.grace_until && `after ${date(it.grace_until)}`,
  },
  text("Reasons", undefined, (it) => it.reasons),
];

/** @type {Record<string, { title: string, has: (row: Instruction) => unknown, none: string }>} */
const VIEWS = {
  all: { title: "All", has: () => true, none: "The venue has no instruction open on this segment." },
  fails: { title: "Fails", has: (it) => it.fail, none: "No instruction has failed." },
  "buy-ins": { title: "Buy-ins and sell-outs", has: (it) => it.due, none: "No buy-in or sell-out is due." },
};

export function Settlement() {
  const { segment } = useFeed();
  /** @type {{ data?: { total: number, fails: number, rows: Instruction[] }, error?: string }} */
  const asked = useGet(address("/api/supervision/settlement", { segment }), SELDOM);
  const [[wanted = "", setView], [search, matches]] = [useRoute("tab"), useSearch("Firm, ISIN or reference")];
  const [view, { total = 0, fails = 0, rows: all = [] }] = [
    Object.hasOwn(VIEWS, wanted) ? wanted : "all",
    asked.data ?? {},
  ];
  const inView = all.filter(VIEWS[view].has);
  const rows = inView.filter((it) => matches(it.reference, it.participant, it.counterparty, it.security, it.state));
  const cut =
    total > all.length ? ` The first ${count(all.length)} are here, and the report settlement-status has all.` : "";
  const options = Object.entries(VIEWS).map(([id, { title }]) => [id, title]);
  return html`<div class="page">
    <${Panel} title=${asked.data ? `Instructions: ${count(total)}. Fails: ${count(fails)}.${cut}` : "Instructions"}
      tools=${html`<${Tabs} label="Show" value=${view} set=${setView} options=${options} />${search}`}>
      <${Table} label="Instructions" columns=${COLUMNS} rows=${rows} keyOf=${(/** @type {Instruction} */ it) => it.reference}
        empty=${emptyText(asked, inView.length ? "No instruction fits the search." : VIEWS[view].none)} />
    <//>
  </div>`;
}
