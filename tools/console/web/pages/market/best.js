// The Best Page's table: each bond's best bid and ask.

import { Badge } from "../../lib/controls.js";
import { classes, html, useRef } from "../../lib/dom.js";
import { useNow, useSegment } from "../../lib/feed.js";
import { count, describe, fixed, millions, percent, time, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { aligned, changeOf, isInPrice, numeric, priceOf, quoted, signed, spreadOf, yieldOf } from "./figures.js";

const MOVE_MS = 1500;

/** @typedef {import("../../lib/table.js").Column<Bond>} Column */
/** @typedef {{ quotes: ReadonlyMap<string, QuoteRow[]>, allocated: ReadonlySet<string> }} Own */
/** @typedef {(bond: Bond, side: Side, level: Level) => void} OnPick `side` is that of the user who trades with it. */

/** A price, with an arrow for a moment after it moves. @param {{ value: number, text: string, isQuoted: boolean }} props */
function Moving({ value, text, isQuoted }) {
  const seen = useRef({ value, arrow: "", at: 0 }).current;
  if (value !== seen.value) {
    const arrow = value > seen.value ? "▲" : value < seen.value ? "▼" : "";
    Object.assign(seen, { value, arrow, at: performance.now() });
  }
  const arrow = performance.now() - seen.at < MOVE_MS ? seen.arrow : "";
  return html`<span class=${classes(isQuoted && "strong")}>${text}</span><span
    class=${classes("mark", "arrow", arrow === "▲" ? "good" : "bad")}>${arrow}</span>`;
}

/**
 * Size, yield and price, from the outside inwards.
 * @param {"bid" | "ask"} name
 * @param {Own | undefined} own
 * @param {OnPick | undefined} onPick
 * @returns {Column[]}
 */
function sideColumns(name, own, onPick) {
  /** @param {Bond} bond */
  const best = ({ book }) => book?.[`${name}s`][0];
  /** @param {Bond} bond */
  const take = (bond) => {
    const level = best(bond);
    if (level) onPick?.(bond, name === "bid" ? "sell" : "buy", level);
  };
  /** @param {Bond} bond */
  const isOwn = (bond) =>
    own?.quotes
      .get(bond.it.instrument)
      ?.some((quote) => quote.method === "book" && Number(quote[name]?.price) === Number(best(bond)?.price));
  const [title, pick] = [words(name), onPick && take];
  return [
    {
      title: `${title} m`,
      width: 6,
      pick,
      sort: (/** @type {Bond} */ bond) => best(bond)?.qty,
      cell: (/** @type {Bond} */ bond) =>
        isOwn(bond)
          ? html`<span class="own" title=${`Your firm is at the best ${name}`}>● ${millions(best(bond)?.qty)}</span>`
          : millions(best(bond)?.qty),
    },
    {
      title: `${title} yld`,
      width: 6.5,
      pick,
      sort: (/** @type {Bond} */ bond) => numeric(yieldOf(best(bond), bond.it)),
      cell: (/** @type {Bond} */ bond) => {
        const text = percent(yieldOf(best(bond), bond.it));
        return isInPrice(bond.it) ? text : html`<span class=${`strong ${name}`}>${text}</span>`;
      },
    },
    {
      title,
      width: 8,
      pick,
      tone: `${name} touch marked`,
      sort: (/** @type {Bond} */ bond) => numeric(priceOf(best(bond), bond.it)),
      cell: (/** @type {Bond} */ bond) => {
        const [value, isQuoted] = [priceOf(best(bond), bond.it), isInPrice(bond.it)];
        return html`<${Moving} value=${Number(value)} isQuoted=${isQuoted} text=${isQuoted ? aligned(value) : fixed(value, 3)} />`;
      },
    },
  ].map((column) => ({ ...column, figure: true }));
}

/** @type {Column[]} */
const NAMES = [
  { title: "Bond", width: 19, cell: ({ it }) => describe(it), sort: ({ it }) => it.maturity },
  { title: "ISIN", width: 12.5, tone: "dim", cell: ({ it }) => it.instrument, sort: ({ it }) => it.instrument },
];

/** @type {Column[]} */
const DAY = /** @type {Column[]} */ ([
  {
    title: "Spread",
    width: 6.5,
    tone: "dim",
    cell: (bond) => fixed(spreadOf(bond), 3),
    sort: (bond) => numeric(spreadOf(bond)),
  },
  {
    title: "Last",
    width: 8,
    tone: "marked",
    cell: ({ it, book }) => quoted(book?.last?.price, it),
    sort: ({ book }) => numeric(book?.last?.price),
  },
  {
    title: "Chg",
    width: 6.3,
    sort: (bond) => numeric(changeOf(bond)),
    cell: (bond) => {
      const change = changeOf(bond);
      const rise = Number(change) * (isInPrice(bond.it) ? 1 : -1);
      return html`<span class=${rise > 0 ? "good" : rise < 0 ? "bad" : "dim"}>${signed(change)}</span>`;
    },
  },
  {
    title: "Time",
    width: 7.5,
    tone: "wide dim",
    cell: ({ book }) => book?.today && time(book.last?.at),
    sort: ({ book }) => book?.last?.at,
  },
  { title: "Low", width: 8, tone: "wide marked", cell: ({ it, book }) => quoted(book?.today?.min, it) },
  { title: "High", width: 8, tone: "wide marked", cell: ({ it, book }) => quoted(book?.today?.max, it) },
  {
    title: "Trades",
    width: 7,
    tone: "wide",
    cell: ({ book }) => count(book?.today?.trades),
    sort: ({ book }) => book?.today?.trades,
  },
  {
    title: "Vol m",
    width: 6.5,
    cell: ({ book }) => millions(book?.today?.volume),
    sort: ({ book }) => book?.today?.volume,
  },
]).map((column) => ({ ...column, figure: true }));

/** @type {Column} */
const STATE = {
  title: "State",
  width: 10.5,
  sort: ({ it }) => it.state,
  cell: ({ it }) =>
    it.state === "trading"
      ? html`<span class="dim">Trading</span>`
      : html`<span title=${it.expected_until && `Expected until ${time(it.expected_until)}`}><${Badge} tone="bad">${words(it.state)}<//></span>`,
};

/**
 * @param {Own} own
 * @returns {Column}
 */
function ownColumn({ quotes, allocated }) {
  /** @param {Bond} bond */
  const marks = ({ it }) => classes(quotes.has(it.instrument) && "Q", allocated.has(it.instrument) && "A");
  return { title: "Own", width: 4.2, tone: "own", cell: marks, sort: marks };
}

/** @param {{ rows: Bond[], selected?: string, onSelect?: (bond: Bond) => void, onPick?: OnPick, own?: Own }} props */
export function BestTable({ rows, selected, onSelect, onPick, own }) {
  // The clock takes the arrows away when nothing else moves.
  useNow();
  const columns = [
    ...NAMES,
    ...(own ? [ownColumn(own)] : []),
    ...sideColumns("bid", own, onPick),
    ...sideColumns("ask", own, onPick).reverse(),
    ...DAY,
    STATE,
  ];
  return html`<${Table} label="Best prices" columns=${columns} rows=${rows} selected=${selected} onSelect=${onSelect}
    keyOf=${(/** @type {Bond} */ { it }) => it.instrument}
    empty=${`No bond of ${useSegment().name} fits. Clear the filters to see them all.`} />`;
}
