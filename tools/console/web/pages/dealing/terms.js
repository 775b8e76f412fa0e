// What repo and requests say about a deal in the same way: who does what, and for how much.

import { address, get, messageOf } from "../../lib/api.js";
import { html, useEffect, useLayoutEffect, useState } from "../../lib/dom.js";
import { useConnection, useFeed, useTable } from "../../lib/feed.js";
import { cash, date, describe } from "../../lib/format.js";

const TYPING_MS = 150;

/** @param {Side} side @returns {Side} */
export const opposite = (side) => (side === "buy" ? "sell" : "buy");

/** @param {SegmentRow} segment */
export const isRepo = ({ kind }) => kind === "repo" || kind === "gcm";

/** @param {SegmentRow} segment @returns {[Side, string][]} */
export const sides = (segment) => [
  ["buy", isRepo(segment) ? "Buy: lend" : "Buy"],
  ["sell", isRepo(segment) ? "Sell: borrow" : "Sell"],
];

/**
 * What the number that is quoted is.
 * @param {InstrumentRow | undefined} instrument
 * @param {boolean} [inYield]
 */
export const unitOf = (instrument, inYield) => (inYield ? "yield" : (instrument?.quoting ?? "price"));

/** A bond, or a contract's collateral and term, in words. */
export function useNames() {
  const instruments = useTable("instruments");
  /** @param {InstrumentRow} it */
  const collateral = (it) =>
    (it.basket ?? (describe(instruments.get(it.isin ?? "")) || it.isin)) + (it.form === "buy_sell_back" ? " BSB" : "");
  /** @param {string} symbol */
  const name = (symbol) => {
    const it = instruments.get(symbol);
    return it?.quoting === "rate" ? `${collateral(it)} · ${it.term ?? date(it.maturity)}` : describe(it) || symbol;
  };
  return { instruments, collateral, name };
}

/** @typedef {{ instrument: string, price?: Decimal | null, qty?: number, start?: Day, end?: Day, in_yield?: boolean }} Deal */

/**
 * The venue's valuation of each deal that is complete. They are asked for one at a time, as a list has up to 100.
 * @param {Deal[]} deals
 * @returns {(Partial<Valuation> | undefined)[]}
 */
export function useValuations(deals) {
  const [feed, connection] = [useFeed(), useConnection()];
  const [known, setKnown] = useState(/** @type {Map<string, Partial<Valuation>>} */ (new Map()));
  const urls = deals.map(({ instrument, price, qty, start, end, in_yield }) =>
    price && qty
      ? address(`${feed.path}/ask/value`, { instrument, price, qty, start, end, in_yield: in_yield || undefined })
      : "",
  );
  useEffect(() => {
    if (connection !== "live") return;
    let isWanted = true;
    const timer = setTimeout(async () => {
      const answers = new Map([...known].filter(([url, it]) => urls.includes(url) && !it.unvalued));
      for (const url of urls) {
        if (!url || answers.has(url)) continue;
        answers.set(url, await get(url).catch((error) => ({ unvalued: messageOf(error) })));
        if (!isWanted) return;
        setKnown(new Map(answers));
      }
    }, TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [urls.join(" "), connection]);
  return urls.map((url) => known.get(url));
}

/**
 * What the party on these sides receives, less what it pays, exactly. Undefined until every leg is valued.
 * @param {{ side: Side }[]} legs
 * @param {(Partial<Valuation> | undefined)[]} values
 * @returns {Decimal | undefined}
 */
export function netCash(legs, values) {
  if (!legs.every((_, index) => values[index]?.cash)) return;
  const cents = legs.reduce(
    (sum, { side }, index) => sum + BigInt(cash(values[index]?.cash).replace(/\D/g, "")) * (side === "buy" ? -1n : 1n),
    0n,
  );
  const digits = String(cents < 0n ? -cents : cents).padStart(3, "0");
  return `${cents < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** @param {Decimal | undefined} net */
export const netWords = (net) => net && `${net.startsWith("-") ? "Pay" : "Receive"} ${cash(net.replace("-", ""))}`;

/**
 * What the party on this side pays and receives, and when. It keeps its height while empty, so that no button moves.
 * @param {{ side: Side, value: Partial<Valuation> | undefined, instrument: InstrumentRow | undefined }} props
 */
export function Flows({ side, value, instrument }) {
  const [first, second] = side === "buy" ? ["pay", "receive"] : ["receive", "pay"];
  const isContract = instrument?.quoting === "rate";
  /** @type {(what: string, verb: string, day?: Day, amount?: Decimal) => Children} */
  const line = (what, verb, day, amount) =>
    html`<dt>${what}: you ${verb}${day && ` on ${date(day)}`}</dt>
      <dd class="strong">${amount ? `${instrument?.currency} ${cash(amount)}` : "–"}</dd>`;
  return html`<dl class="facts flows">
    ${line(isContract ? "Start cash" : "Cash", first, value?.settlement, value?.cash)}
    ${isContract && line("End cash", second, value?.end, value?.end_cash)}
    ${value?.unvalued && html`<dt class="warn whole">Not valued: ${value.unvalued.replaceAll("_", " ")}</dt>`}
  </dl>`;
}

/** Moves the keyboard to the first match, once the page has been drawn. @param {string} selector */
export function focus(selector) {
  const move = () => {
    const element = document.querySelector(selector);
    if (element instanceof HTMLElement) element.focus();
    if (element instanceof HTMLInputElement) element.select();
    return element;
  };
  // Preact draws in a microtask, so this comes after it and before the next key.
  queueMicrotask(() =>
    queueMicrotask(() => {
      const [found, holder] = [move(), document.activeElement];
      // A new address is drawn later. By then the user may have gone elsewhere.
      setTimeout(() => [document.body, !found && holder].includes(document.activeElement) && move());
    }),
  );
}

/** @param {{ keys: [string, string][] }} props */
export const Hints = ({ keys }) =>
  html`<p class="key-hints dim">${keys.map(([key, what]) => html`<span><kbd>${key}</kbd> ${what}</span>`)}</p>`;

/** Escape leaves a ticket for the page's main list, even after a disabled button has let go of the keyboard. @param {string} selector */
export function useMainList(selector) {
  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    const listener = (event) => event.key === "Escape" && !document.querySelector("dialog") && focus(selector);
    focus(selector);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
