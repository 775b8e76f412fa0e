// A ticket's terms, and what they come to in cash.

import { Field, Tabs } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useAsk } from "../../lib/feed.js";
import {
  cash,
  date,
  fixed,
  millions,
  percent,
  price,
  readDecimal,
  readMillions,
  stepped,
  words,
} from "../../lib/format.js";
import { quotedName } from "./figures.js";

/** @typedef {{ label?: string, instrument: InstrumentRow, value: string, set: (value: string) => void }} FieldProps */
/** @typedef {{ data?: Valuation, error?: string }} Valued */

/**
 * A price as it would be typed.
 * @param {Decimal | undefined} text
 * @param {InstrumentRow} [instrument]
 */
export const typedPrice = (text, instrument) => price(text, instrument).replace("−", "-").replaceAll(",", "");

/** @param {number | undefined} qty */
export const typedQty = (qty) => millions(qty).replaceAll(",", "");

/** The up and down arrows take a step, or ten with Shift. @param {(steps: number) => void} step */
const onArrows = (step) => (/** @type {KeyboardEvent} */ event) => {
  const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (!direction) return;
  event.preventDefault();
  step(direction * (event.shiftKey ? 10 : 1));
};

/** @param {FieldProps} props */
export function PriceField({ label, instrument, value, set }) {
  const [read, tick] = [readDecimal(value), instrument.tick ?? "0.01"];
  /** @param {number} steps */
  const step = (steps) => set(stepped(read ?? instrument.reference_price, tick, read ? steps : 0));
  return html`<${Field} label=${label ?? quotedName(instrument)} class="figure price" inputmode="decimal" value=${value} set=${set}
    hint=${`The arrows step by the tick, ${tick}`} aria-invalid=${value !== "" && !read} onKeyDown=${onArrows(step)} />`;
}

/** @param {FieldProps} props */
export function QtyField({ label = "Size m", instrument, value, set }) {
  const [read, increment] = [readMillions(value), instrument.increment ?? 500_000];
  /** @param {number} steps */
  const step = (steps) => set(typedQty(Math.max(increment, (read ?? 0) + steps * increment)));
  return html`<${Field} label=${label} class="figure" inputmode="decimal" value=${value} set=${set}
    hint="In millions, such as 2.5, or 500k" aria-invalid=${value !== "" && !read} onKeyDown=${onArrows(step)} />`;
}

/** @param {{ value: Side, set: (side: Side) => void }} props */
export const SideChoice = ({ value, set }) =>
  html`<div class="sides"><${Tabs} label="Side" value=${value} set=${set} options=${["buy", "sell"].map((side) => [side, words(side)])} /></div>`;

/**
 * The venue's valuation of exactly these terms, and never that of earlier ones.
 * @param {InstrumentRow | undefined} instrument
 * @param {Decimal | undefined} price
 * @param {number | undefined} qty
 * @param {{ start?: Day, end?: Day }} [dates]
 * @returns {Valued}
 */
export function useValuation(instrument, price, qty, { start, end } = {}) {
  const query = { instrument: instrument?.instrument, price, qty, start: start ?? undefined, end: end ?? undefined };
  return useAsk("value", instrument && price && qty ? query : undefined, { afterMs: 80, everyMs: 20_000 });
}

/** @param {{ instrument: InstrumentRow, valued: Valued, label?: string }} props `label` names the cash. */
export function ValuationLine({ instrument, valued: { data, error }, label = "Cash" }) {
  const amount = `${label} ${instrument.currency}`;
  const figures =
    instrument.quoting === "rate"
      ? [
          ["Starts", date(data?.settlement)],
          ["Ends", date(data?.end)],
          [amount, cash(data?.cash)],
          ["End cash", cash(data?.end_cash)],
        ]
      : [
          ["Settles", date(data?.settlement)],
          ["Yield", percent(data?.yield_pct)],
          ["Accrued", fixed(data?.accrued, 5)],
          [amount, cash(data?.cash)],
        ];
  const trouble = error ?? (data?.unvalued && `Not fully valued: ${words(data.unvalued).toLowerCase()}.`);
  return html`<dl class="valuation">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value || "–"}</dd></div>`)}</dl>
    ${trouble && html`<p class="warn">${trouble}</p>`}`;
}
