// Prices and trades, which the venue holds back for 15 minutes.

import { decimal, figure, text } from "../../lib/columns.js";
import { Badge, Empty, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useNow, useSegment, useTable } from "../../lib/feed.js";
import { describe, millions, time, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { BestTable } from "../market/best.js";
import { useBondFilter, useBonds } from "../market/bonds.js";
import { Intraday } from "../market/charts.js";
import { Depth } from "../market/depth.js";
import { aligned, quotedName } from "../market/figures.js";
import { Tape } from "../market/tape.js";

const DELAY_MS = 15 * 60_000;

/** @typedef {import("../../lib/table.js").Column<Bond>} Column */

/** @type {Column[]} */
const CONTRACT = [
  text("Contract", 22, ({ it }) => it.instrument),
  text("Collateral", 14, ({ it }) => it.basket ?? it.isin),
  text("Term", 5, ({ it }) => it.term),
];

/** @type {Column[]} */
const BOND = [
  { ...text("Bond", 22, ({ it }) => describe(it)), sort: ({ it }) => it.maturity },
  text("ISIN", 13, ({ it }) => it.instrument),
  text("Quoted in", 9, ({ it }) => quotedName(it)),
];

/** @type {Column[]} */
const BEST = [
  figure("Bid m", 7, ({ book }) => book?.bids[0]?.qty, millions),
  { ...decimal("Bid", 6, ({ book }) => book?.bids[0]?.price, aligned), tone: "bid" },
  { ...decimal("Ask", 6, ({ book }) => book?.asks[0]?.price, aligned), tone: "ask" },
  figure("Ask m", 7, ({ book }) => book?.asks[0]?.qty, millions),
];

/** @type {Column[]} */
const DAY = [
  decimal("Last", 8, ({ book }) => book?.last?.price, aligned),
  { ...decimal("Low", 8, ({ book }) => book?.today?.min, aligned), tone: "wide" },
  { ...decimal("High", 8, ({ book }) => book?.today?.max, aligned), tone: "wide" },
  figure("Trades", 6, ({ book }) => book?.today?.trades),
  figure("Vol m", 8, ({ book }) => book?.today?.volume, millions),
  {
    ...text("State", 13, ({ it }) => it.state),
    cell: ({ it }) =>
      it.state === "trading"
        ? html`<span class="dim">Trading</span>`
        : html`<${Badge} tone="warn">${words(it.state)}<//>`,
  },
];

/** In the Best Page's place, for repo and for a segment without a book. @param {Parameters<typeof BestTable>[0]} props */
function OtherTable(props) {
  const { kind, methods } = useSegment();
  const columns = [...(kind === "bondvision" ? BOND : CONTRACT), ...(methods.book ? BEST : []), ...DAY];
  return html`<${Table} label="Prices" columns=${columns} keyOf=${(/** @type {Bond} */ { it }) => it.instrument} ...${props}
    empty="No instrument fits. Clear the filters to see them all." />`;
}

function Delay() {
  const [now, { methods }, books] = [useNow(), useSegment(), useTable("books")];
  const hasPrices = [...books.values()].some((book) => book.bids.length || book.asks.length);
  const note = methods.book
    ? !hasPrices && "There were no quotes at that time."
    : "This segment trades on request and has no order book, so only its trades are shown.";
  return html`<p class="delay"><b>15 minutes old:</b> this is the market as it stood at ${time(now - DELAY_MS)}. ${note}</p>`;
}

export function Prices() {
  const [{ kind, methods }, [symbol, setSymbol], hasTrades] = [
    useSegment(),
    useRoute("instrument"),
    useTable("tape").size > 0,
  ];
  const { rows, tools } = useBondFilter(useBonds());
  const chosen = (rows.find(({ it }) => it.instrument === symbol) ?? rows.at(0))?.it;
  const title = kind === "repo" || kind === "gcm" ? "Rates in %, delayed" : "Prices, delayed";
  return html`<div class="page public-prices">
    <${Delay} />
    <${Panel} title=${title} tools=${tools} area="prices">
      <${kind === "cash" ? BestTable : OtherTable} rows=${rows} selected=${chosen?.instrument}
        onSelect=${(/** @type {Bond} */ { it }) => setSymbol(it.instrument)} />
    <//>
    <div class="public-details">
      ${methods.book && html`<${Panel} title=${`Depth, delayed: ${describe(chosen)}`}><${Depth} instrument=${chosen} /><//>`}
      <${Panel} title=${`Today, delayed: ${describe(chosen)}`}><${Intraday} instrument=${chosen} /><//>
      <${Panel} title="Trades, delayed">
        ${hasTrades ? html`<${Tape} />` : html`<${Empty}>No trade is 15 minutes old yet. A large one may be published later still.<//>`}
      <//>
    </div>
  </div>`;
}
