// The five best levels of one book, and its day.

import { Empty } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { fixed, millions, percent } from "../../lib/format.js";
import { aligned, isInPrice, quotedName } from "./figures.js";

const LEVELS = [0, 1, 2, 3, 4];

/** @param {Level[]} levels */
const total = (levels) => levels.reduce((sum, { qty }) => sum + qty, 0);

/**
 * `onPick` gets the side of the user who trades with a level, and the quantity up to it.
 * @param {{ instrument: InstrumentRow | undefined, onPick?: (side: Side, level: Level) => void }} props
 */
export function Depth({ instrument, onPick }) {
  const book = useTable("books").get(instrument?.instrument ?? "");
  if (!instrument) return html`<${Empty}>Choose a bond to see its depth.<//>`;
  const { bids = [], asks = [], today, mid } = book ?? {};
  const most = Math.max(total(bids), total(asks));

  /**
   * @param {Level[]} levels
   * @param {number} index
   * @param {"bid" | "ask"} name
   */
  const cells = (levels, index, name) => {
    const level = levels[index];
    if (!level) return [html`<td colspan="3" />`, html`<td class="figure dim">–</td>`];
    const qty = total(levels.slice(0, index + 1));
    const pick = () => onPick?.(name === "bid" ? "sell" : "buy", { price: level.price, qty });
    const text = aligned(level.price);
    return [
      html`<td class=${`figure bar ${name}s`} style=${{ "--share": `${(100 * qty) / most}%` }}>${millions(qty)}</td>`,
      html`<td class="figure">${millions(level.qty)}</td>`,
      html`<td class="figure dim">${isInPrice(instrument) ? percent(level.yield_pct) : fixed(level.clean_price, 3)}</td>`,
      html`<td class=${`figure strong touch ${name}`}>${onPick ? html`<button type="button" class="pick" onClick=${pick}>${text}</button>` : text}</td>`,
    ];
  };

  const outer = ["Cum", "Size", { price: "Yield", yield: "Price", rate: "" }[instrument.quoting]];
  const facts = [
    ["Mid", aligned(mid)],
    ["Ref", aligned(instrument.reference_price)],
    ["Low", aligned(today?.min)],
    ["High", aligned(today?.max)],
  ];
  return html`<table class="depth" aria-label=${`Depth, in millions and by ${quotedName(instrument).toLowerCase()}`}>
      <thead><tr>${[...outer, "Bid", "Ask", ...outer.toReversed()].map((title) => html`<th scope="col" class="figure">${title}</th>`)}</tr></thead>
      <tbody>${LEVELS.map((index) => html`<tr>${cells(bids, index, "bid")}${cells(asks, index, "ask").reverse()}</tr>`)}</tbody>
    </table>
    <p class="day">${facts.map(([name, value]) => html`<span><span class="dim">${name}</span> ${value || "–"}</span>`)}</p>`;
}
