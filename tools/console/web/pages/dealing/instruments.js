// The bonds or contracts that can be asked for, and the dealers' indications in the chosen one.

import { Panel, useKeys } from "../../lib/controls.js";
import { html, useMemo, useState } from "../../lib/dom.js";
import { useAsk, useSegment, useTable } from "../../lib/feed.js";
import { date, fixed, millions, percent, price, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { Filter, matches } from "../market/bonds.js";
import { quoted } from "../market/figures.js";
import { focus, Hints, isRepo, unitOf, useNames } from "./terms.js";

const NOT_TRADED = ["collateral", "removed", "matured"];

/** What trades on the segment, and which of it is chosen. */
export function useListed() {
  const [{ instruments, collateral }, [wanted, choose]] = [useNames(), useRoute("instrument")];
  const listed = useMemo(() => {
    /** @param {InstrumentRow} it */
    const order = (it) => (it.quoting === "rate" ? `${it.isin ? 1 : 0}${collateral(it)} ` : "") + it.maturity;
    const rows = [...instruments.values()].filter(({ state }) => !NOT_TRADED.includes(state));
    return rows.sort((a, b) => order(a).localeCompare(order(b)));
  }, [instruments]);
  return { listed, chosen: listed.find(({ instrument }) => instrument === wanted) ?? listed.at(0), choose };
}

/** @param {ReturnType<typeof useListed> & { open: () => void, keys: [string, string][] }} props */
export function Instruments({ listed, chosen, choose, open, keys }) {
  const [segment, books, { name }, [filter, setFilter]] = [useSegment(), useTable("books"), useNames(), useState("")];
  const axed = new Set([...useTable("axes").values()].map(({ instrument }) => instrument));
  const rows = listed.filter(({ instrument }) => matches(`${instrument} ${name(instrument)}`, filter));
  /** @param {KeyboardEvent} event */
  const leaveFilter = (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    if (rows[0]) choose(rows[0].instrument);
  };

  /** @typedef {import("../../lib/table.js").Column<InstrumentRow>} Column */
  /** @type {(title: string, read: (book: BookRow | undefined, it: InstrumentRow) => Decimal | undefined, write?: (text: Decimal | undefined, it: InstrumentRow) => Children) => Column} */
  const figure = (title, read, write = quoted) => ({
    title,
    cell: (it) => write(read(books.get(it.instrument), it), it),
    sort: (it) => Number(read(books.get(it.instrument), it) ?? Number.NaN),
    figure: true,
    tone: write === quoted ? "marked" : undefined,
    width: Math.max(8, title.length + 2),
  });
  /** @type {Column[]} */
  const dates = [
    { title: "Starts", cell: (it) => date(it.start), sort: (it) => it.start, width: 9 },
    { title: "Ends", cell: (it) => date(it.maturity), sort: (it) => it.maturity, width: 9 },
  ];
  /** @type {Column[]} */
  const bond = [
    { title: "ISIN", cell: (it) => it.instrument, sort: (it) => it.instrument, tone: "dim", width: 13 },
    ...(segment.methods.click
      ? [
          { ...figure("BV mid", (book) => book?.mid && fixed(book.mid, 3).replace("−", "-")), tone: "strong marked" },
          figure("Yield", (book) => book?.mid_yield, percent),
        ]
      : []),
  ];
  /** @type {Column[]} */
  const columns = [
    {
      title: isRepo(segment) ? "Contract" : "Bond",
      cell: (it) =>
        html`${name(it.instrument)}${axed.has(it.instrument) && html` <b class="good">Axe</b>`}
          ${it.state !== "trading" && html` <b class="warn">${words(it.state)}</b>`}`,
      sort: (it) => name(it.instrument),
    },
    ...(isRepo(segment) ? dates : bond),
    {
      ...figure("Reference", (_, it) => it.reference_price),
      tone: segment.methods.click ? "dim marked wide" : "dim marked",
    },
    figure("Last", (book) => book?.last?.price),
  ];
  const tools = html`<div class="tools" onKeyDown=${leaveFilter}><${Filter} placeholder="/  Name or ISIN" value=${filter} set=${setFilter} /></div>`;
  return html`<${Panel} title=${`${isRepo(segment) ? "Contracts" : "Bonds"} (${rows.length})`} area="list" tools=${tools}>
    <div class="listed"><${Table} label="Instruments" columns=${columns} rows=${rows} selected=${chosen?.instrument}
      keyOf=${(/** @type {InstrumentRow} */ it) => it.instrument} onOpen=${open}
      onSelect=${(/** @type {InstrumentRow} */ it) => choose(it.instrument)}
      empty=${listed.length ? "Nothing fits the filter." : "Nothing is listed."} /></div>
    <${Hints} keys=${[["/", "filter"], ...keys, ["Esc", "back"]]} />
  <//>`;
}

/** An indication, and the side on which the client would deal with it. @typedef {Interest & { side: Side, key: string }} Indication */

/** @param {{ instrument: InstrumentRow, take: (it: Indication) => void }} props */
export function Indications({ instrument, take }) {
  /** @type {{ data?: { bids: Interest[], asks: Interest[] }, error?: string }} */
  const { data, error } = useAsk("page", { instrument: instrument.instrument }, { everyMs: 1000, afterMs: 50 });
  const [[wanted, choose], { name }] = [useState(""), useNames()];
  useKeys({ i: () => focus(".indications .table") });
  /** @type {(interests: Interest[] | undefined, side: Side, title: string, tone: string) => Children} */
  const half = (interests = [], side, title, tone) => {
    const rows = interests.map((it, index) => ({ ...it, side, key: `${side}${index}` }));
    /** @type {import("../../lib/table.js").Column<Indication>[]} */
    const columns = [
      { title: "Dealer", cell: (it) => `${it.dealer ?? "Unnamed"}${it.axe ? " · axe" : ""}`, pick: take },
      { title: "Size", cell: (it) => (it.qty ? millions(it.qty) : "any"), figure: true, width: 7, pick: take },
      {
        title: `${title} ${unitOf(instrument)}`,
        cell: (it) => price(it.price, instrument),
        figure: true,
        width: 10,
        tone: `${tone} strong`,
        pick: take,
      },
    ];
    return html`<${Table} label=${`${title}s`} columns=${columns} rows=${rows} keyOf=${(/** @type {Indication} */ it) => it.key}
      selected=${wanted} onSelect=${(/** @type {Indication} */ it) => choose(it.key)} onOpen=${take}
      empty=${error ?? (data ? `No dealer shows ${side === "buy" ? "an offer" : "a bid"}.` : "")} />`;
  };
  return html`<${Panel} title=${`Indications · ${name(instrument.instrument)}`} area="page"><div class="indications">
    ${half(data?.bids, "sell", "Bid", "bid")}${half(data?.asks, "buy", "Offer", "ask")}
  </div><//>`;
}
