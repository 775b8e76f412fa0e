// The firm's trades on any kind of segment.

import { Badge, Choice, Empty, Facts, Panel, SideWord } from "../../lib/controls.js";
import { html, useMemo, useState } from "../../lib/dom.js";
import { useFeed, useSegment, useTable } from "../../lib/feed.js";
import { cash, count, date, dateTime, fixed, millions, percent, time, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { Filter, matches } from "../market/bonds.js";
import { aligned, numeric, quoted } from "../market/figures.js";
import { methodName, nameOf, useNewest } from "../market/tape.js";
import { awaitsOwnAnswer, Dispute, openDispute } from "./dispute.js";

/** @typedef {import("../../lib/table.js").Column<FillRow>} Column */

/** @type {Record<string, (fill: FillRow) => unknown>} */
const VIEWS = {
  "All trades": () => true,
  Bought: ({ side }) => side === "buy",
  Sold: ({ side }) => side === "sell",
  Disputed: openDispute,
  Cancelled: ({ cancelled }) => cancelled,
};

/** @param {FillRow} fill */
function stateOf(fill) {
  if (fill.cancelled) return "Cancelled";
  if (openDispute(fill)) return awaitsOwnAnswer(fill) ? "To answer" : "Disputed";
  if (fill.awaits_ccp) return "Awaits CCP";
  return fill.cause === "amended" ? "Amended" : "Done";
}

/**
 * @param {ReadonlyMap<string, InstrumentRow>} instruments
 * @param {SegmentRow} segment
 * @returns {Column[]}
 */
function columnsOf(instruments, { kind, trade_date }) {
  const isRepo = kind === "repo" || kind === "gcm";
  /**
   * @param {string} title
   * @param {"cash" | "end_cash"} field
   * @returns {Column}
   */
  const amount = (title, field) => ({
    title,
    width: 13.5,
    figure: true,
    cell: (row) => cash(row[field]),
    sort: (row) => numeric(row[field]),
  });
  /**
   * @param {string} title
   * @param {"settlement" | "end"} field
   * @returns {Column}
   */
  const day = (title, field) => ({ title, width: 8.5, cell: (row) => date(row[field]), sort: (row) => row[field] });
  /** @param {FillRow} row */
  const when = ({ at }) => (dateTime(at).startsWith(trade_date) ? time(at) : date(dateTime(at).slice(0, 10)));
  /** @param {FillRow} row */
  const state = (row) => {
    const text = stateOf(row);
    return text === "Done" ? text : html`<${Badge} tone=${row.cancelled ? "bad" : "warn"}>${text}<//>`;
  };
  /** @type {Column[]} */
  const ofBonds = [
    {
      title: "Yield",
      width: 6,
      figure: true,
      cell: (row) => percent(row.yield_pct),
      sort: (row) => numeric(row.yield_pct),
    },
    { title: "Accrued", width: 8, figure: true, tone: "wide", cell: (row) => fixed(row.accrued, 5) },
    amount("Cash", "cash"),
    day("Settles", "settlement"),
    { title: "ISIN", width: 13, tone: "wide dim", cell: (row) => row.instrument, sort: (row) => row.instrument },
  ];
  return [
    { title: "Trade", width: 6, figure: true, tone: "dim", cell: (row) => row.trade, sort: (row) => row.trade },
    { title: "Time", width: 8.5, cell: when, sort: (row) => row.at },
    { title: "Side", width: 5, cell: (row) => html`<${SideWord} side=${row.side} />`, sort: (row) => row.side },
    {
      title: isRepo ? "Contract" : "Bond",
      width: 19,
      cell: (row) => nameOf(instruments, row.instrument),
      sort: (row) => nameOf(instruments, row.instrument),
    },
    { title: "Size m", width: 6.5, figure: true, cell: (row) => millions(row.qty), sort: (row) => row.qty },
    {
      title: isRepo ? "Rate" : "Price",
      width: isRepo ? 7 : 9,
      figure: true,
      tone: "marked",
      cell: (row) => quoted(row.price, instruments.get(row.instrument)),
      sort: (row) => numeric(row.price),
    },
    ...(isRepo
      ? [day("Starts", "settlement"), amount("Cash", "cash"), day("Ends", "end"), amount("End cash", "end_cash")]
      : ofBonds),
    { title: "With", width: 7, cell: (row) => row.counterparty ?? "CCP", sort: (row) => row.counterparty },
    {
      title: "Method",
      width: 9,
      tone: isRepo ? "wide dim" : "dim",
      cell: (row) => methodName(row.method),
      sort: (row) => row.method,
    },
    { title: "State", width: 11.5, cell: state, sort: stateOf },
  ];
}

/** @param {{ fill: FillRow }} props */
function Confirmation({ fill }) {
  const instruments = useTable("instruments");
  const instrument = instruments.get(fill.instrument);
  const pairs = [
    ["Traded", dateTime(fill.at)],
    [fill.end ? "Contract" : "ISIN", fill.instrument],
    ["Nominal", count(fill.qty)],
    ["Yield", !fill.end && percent(fill.yield_pct)],
    ["Accrued", fixed(fill.accrued, 5)],
    [fill.end ? "Starts" : "Settles", date(fill.settlement)],
    [`Cash ${instrument?.currency ?? ""}`, cash(fill.cash)],
    ["Ends", date(fill.end)],
    ["End cash", cash(fill.end_cash)],
    ["Not valued", words(fill.unvalued)],
    ["Counterparty", fill.counterparty ?? "Central counterparty"],
    ["Cancelled", fill.cancelled && words(fill.cause)],
  ];
  return html`<div class="form">
    <p class="strong"><${SideWord} side=${fill.side} /> ${millions(fill.qty)}m ${nameOf(instruments, fill.instrument)} at ${aligned(fill.price)}</p>
    <${Facts} pairs=${pairs} />
  </div>`;
}

export function Blotter() {
  const [feed, segment, instruments, fills] = [useFeed(), useSegment(), useTable("instruments"), useNewest("fills")];
  const [trade, choose] = useRoute("trade");
  const [text, setText] = useState("");
  const [view, setView] = useState("All trades");
  const rows = useMemo(() => {
    /** @param {FillRow} row */
    const wordsOf = (row) =>
      [
        row.trade,
        row.side,
        row.instrument,
        nameOf(instruments, row.instrument),
        row.counterparty ?? "CCP",
        methodName(row.method),
      ].join(" ");
    return fills.filter((row) => VIEWS[view](row) && (!text || matches(wordsOf(row), text)));
  }, [fills, instruments, text, view]);
  const fill = fills.find((row) => String(row.trade) === trade);

  const tools = html`<${Filter} value=${text} set=${setText} placeholder="/  Bond, number or firm" />
    <${Choice} label="Show" value=${view} set=${setView} options=${Object.keys(VIEWS).map((it) => [it, it])} />
    <a class="export" href=${`${feed.path}/blotter.csv`} download="blotter.csv">Export CSV</a>`;
  return html`<div class="page blotter">
    <${Panel} title=${html`Blotter <span class="dim">${rows.length < fills.length && `${count(rows.length)} of `}${count(fills.length)} ${fills.length === 1 ? "trade" : "trades"}</span>`} tools=${tools}>
      <${Table} label="Blotter" columns=${columnsOf(instruments, segment)} rows=${rows} selected=${fill?.trade}
        keyOf=${(/** @type {FillRow} */ row) => row.trade} onSelect=${(/** @type {FillRow} */ row) => choose(String(row.trade))}
        toneOf=${(/** @type {FillRow} */ row) => row.cancelled && "struck"}
        empty=${fills.length ? "No trade fits. Clear the filters to see them all." : "Your firm has not traded on this segment yet."} />
    <//>
    <${Panel} title=${fill ? `Trade ${fill.trade}` : "Trade"}>
      ${
        fill
          ? html`<${Confirmation} fill=${fill} /><${Dispute} key=${fill.trade} fill=${fill} />`
          : html`<${Empty}>Choose a trade to see its confirmation, or to dispute it.<//>`
      }
    <//>
  </div>`;
}
