// What the market has published: its trades and its notices.

import { Empty } from "../../lib/controls.js";
import { html, useMemo } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { dateTime, describe, millions, time, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { quoted } from "./figures.js";

/**
 * @param {ReadonlyMap<string, InstrumentRow>} instruments
 * @param {string} symbol
 */
export const nameOf = (instruments, symbol) => describe(instruments.get(symbol)) || symbol;

/** @param {string} method */
export const methodName = (method) =>
  ({ mid_price: "Mid", from_scratch: "Registered", from_best: "From best", rfq: "RFQ" })[method] ?? words(method);

/**
 * The rows of a table whose keys are numbers, highest first.
 * @template {keyof Tables} Name
 * @param {Name} name
 */
export function useNewest(name) {
  const table = useTable(name);
  return useMemo(
    () => [...table].sort(([a], [b]) => Number.parseInt(b, 10) - Number.parseInt(a, 10)).map(([, row]) => row),
    [table],
  );
}

export function Tape() {
  const instruments = useTable("instruments");
  /** @type {import("../../lib/table.js").Column<TapeRow>[]} */
  const columns = [
    { title: "Time", width: 7.5, tone: "dim", cell: (row) => time(row.traded_at) },
    { title: "Instrument", cell: (row) => nameOf(instruments, row.instrument) },
    {
      title: "Price",
      width: 9,
      figure: true,
      tone: "marked",
      cell: (row) => quoted(row.price, instruments.get(row.instrument)),
    },
    { title: "Size m", width: 7, figure: true, cell: (row) => millions(row.qty) || "Deferred" },
    { title: "Method", width: 9, tone: "dim", cell: (row) => (row.cancelled ? "Cancelled" : methodName(row.method)) },
  ];
  return html`<${Table} label="Market trades" columns=${columns} rows=${useNewest("tape")} empty="No trade has been published yet."
    keyOf=${(/** @type {TapeRow} */ row) => row.trade} toneOf=${(/** @type {TapeRow} */ row) => row.cancelled && "struck"} />`;
}

export function Notices() {
  const notices = useNewest("notices");
  if (!notices.length)
    return html`<${Empty}>No notices. Halts, suspensions and the operator's messages appear here.<//>`;
  return html`<ul class="notices" tabindex="0" aria-label="Notices">
    ${notices.map(({ at, kind, text }) => html`<li><span class="dim">${dateTime(at)}</span><b>${words(kind)}</b><span>${text}</span></li>`)}
  </ul>`;
}
