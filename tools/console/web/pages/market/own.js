// The firm's own quotes and fills.

import { Outcome, SideWord, useAction } from "../../lib/controls.js";
import { html, useMemo } from "../../lib/dom.js";
import { useConnection, useFeed, useTable } from "../../lib/feed.js";
import { cash, millions, time, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { quoted } from "./figures.js";
import { methodName, nameOf, useNewest } from "./tape.js";

/** A refusal, and nothing otherwise: the table shows a success. @param {{ action: ReturnType<typeof useAction> }} props */
export const Trouble = ({ action: { result } }) => result && !result.isGood && html`<${Outcome} result=${result} />`;

export function PullAll() {
  const [feed, action] = [useFeed(), useAction()];
  return html`<${Trouble} action=${action} />
    <button type="button" class="pull-all" disabled=${!action.ready} onClick=${() => action.run(() => feed.send({ op: "mass_cancel" }))}>Pull all</button>`;
}

/** Each pull is its own action, so that quick clicks down the list are all sent. @param {{ quote: QuoteRow }} props */
function Pull({ quote: { instrument, id, method } }) {
  // An indication goes when it is replaced by one with no side.
  const op = method === "book" || method === "mid_price" ? "cancel" : "indicate";
  const [feed, { run, result }, isLive] = [useFeed(), useAction(), useConnection() === "live"];
  const hasFailed = result && !result.isGood;
  return html`<button type="button" disabled=${!isLive} class=${hasFailed ? "bad" : undefined} title=${result?.text}
    onClick=${() => run(() => feed.send({ op, instrument, id }))}>${hasFailed ? "✕ Retry" : "Pull"}</button>`;
}

/** @param {{ onSelect?: (symbol: string) => void }} props */
export function OwnQuotes({ onSelect }) {
  const [quotes, instruments] = [useTable("quotes"), useTable("instruments")];
  const rows = useMemo(() => [...quotes.values()], [quotes]);
  /** @param {QuoteRow} row */
  const name = ({ instrument, method }) =>
    `${method === "book" ? "" : `${methodName(method)}: `}${nameOf(instruments, instrument)}`;
  /**
   * @param {"bid" | "ask"} side
   * @returns {import("../../lib/table.js").Column<QuoteRow>[]}
   */
  const columnsOf = (side) => [
    {
      title: `${words(side)} m`,
      width: 7,
      figure: true,
      cell: ({ [side]: it, method }) =>
        it && method === "book" && it.displayed < it.qty
          ? html`<span title="Displayed, and in all">${millions(it.displayed)}/${millions(it.qty)}</span>`
          : millions(it?.qty),
    },
    {
      title: words(side),
      width: 8,
      figure: true,
      tone: `${side} marked`,
      cell: (row) => quoted(row[side]?.price, instruments.get(row.instrument)),
    },
  ];
  /** @type {import("../../lib/table.js").Column<QuoteRow>[]} */
  const columns = [
    { title: "Instrument", cell: name, sort: name, pick: onSelect && ((row) => onSelect(row.instrument)) },
    ...columnsOf("bid"),
    ...columnsOf("ask").reverse(),
    { title: "Action", width: 6, cell: (row) => html`<${Pull} quote=${row} />` },
  ];
  return html`<${Table} label="Own quotes" columns=${columns} rows=${rows} empty="Nothing of yours is in the market. What you leave from the ticket appears here."
    keyOf=${(/** @type {QuoteRow} */ row) => `${row.instrument}/${row.method}/${row.id}`} />`;
}

export function RecentFills() {
  const instruments = useTable("instruments");
  /** @type {import("../../lib/table.js").Column<FillRow>[]} */
  const columns = [
    { title: "Time", width: 7.5, tone: "dim", cell: (row) => time(row.at) },
    { title: "Side", width: 4.8, cell: (row) => html`<${SideWord} side=${row.side} />` },
    { title: "Instrument", cell: (row) => nameOf(instruments, row.instrument) },
    { title: "Size m", width: 6, figure: true, cell: (row) => millions(row.qty) },
    {
      title: "Price",
      width: 8,
      figure: true,
      tone: "marked",
      cell: (row) => quoted(row.price, instruments.get(row.instrument)),
    },
    { title: "Cash", width: 12.5, figure: true, cell: (row) => (row.cancelled ? "Cancelled" : cash(row.cash)) },
  ];
  return html`<${Table} label="Own fills" columns=${columns} rows=${useNewest("fills")} empty="Your firm has not traded yet."
    keyOf=${(/** @type {FillRow} */ row) => row.trade} toneOf=${(/** @type {FillRow} */ row) => row.cancelled && "struck"} />`;
}
