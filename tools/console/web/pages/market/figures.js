// Prices of bonds quoted in price and in yield, as figures that line up in one column.

import { html } from "../../lib/dom.js";
import { fixed, price, stepped } from "../../lib/format.js";

const THOUSANDTHS = /** @type {InstrumentRow} */ ({ tick: "0.001" });

/** @param {InstrumentRow | undefined} it */
export const isInPrice = (it) => (it?.quoting ?? "price") === "price";

/** What its quoted number is called. @param {InstrumentRow} it */
export const quotedName = (it) => ({ price: "Price", yield: "Yield", rate: "Rate" })[it.quoting];

/** Three decimals, or more if it has them. @param {Decimal | null | undefined} text */
export const aligned = (text) => price(text, THOUSANDTHS);

/**
 * A quoted number, with a per cent sign in the margin if it is a yield or a rate.
 * @param {Decimal | null | undefined} text
 * @param {InstrumentRow | undefined} it
 */
export const quoted = (text, it) =>
  text && html`${aligned(text)}<span class="mark dim">${isInPrice(it) ? "" : "%"}</span>`;

/**
 * @param {Level | undefined} level
 * @param {InstrumentRow} it
 */
export const priceOf = (level, it) => (isInPrice(it) ? level?.price : level?.clean_price);

/**
 * @param {Level | undefined} level
 * @param {InstrumentRow} it
 */
export const yieldOf = (level, it) => (isInPrice(it) ? level?.yield_pct : level?.price);

/** In the quoted unit. It is below zero while the book is crossed. @param {Bond} bond */
export function spreadOf({ it, book }) {
  const [bid, ask] = [book?.bids[0]?.price, book?.asks[0]?.price];
  return bid && ask && (isInPrice(it) ? stepped(ask, bid, -1) : stepped(bid, ask, -1));
}

/** Today's last trade against the reference price, which is the previous close. @param {Bond} bond */
export const changeOf = ({ it, book }) => book?.today && book.last && stepped(book.last.price, it.reference_price, -1);

/** @param {Decimal | null | undefined} text */
export const signed = (text) => `${Number(text) > 0 ? "+" : ""}${fixed(text, 3)}`;

/**
 * Whether an order at `limit` would trade with a quote at `against`.
 * @param {InstrumentRow} it
 * @param {Side} side
 * @param {Decimal} limit
 * @param {Decimal} against
 */
export const reaches = (it, side, limit, against) =>
  (side === "buy") === isInPrice(it) ? Number(limit) >= Number(against) : Number(limit) <= Number(against);

/** For sorting. @param {Decimal | null | undefined} text */
export const numeric = (text) => (text ? Number(text) : undefined);

/** @param {Side} side */
export const cashRole = (side) => (side === "buy" ? "lend cash" : "borrow cash");

/**
 * On repo, what follows "buy" or "sell" on a button.
 * @param {InstrumentRow} instrument
 * @param {Side} side
 */
export const cashNote = (instrument, side) => (instrument.quoting === "rate" ? `: you ${cashRole(side)}` : "");
