// The steps of a unilateral test, from the venue's own numbers.

import { html } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { cash, fixed, price, stepped } from "../../lib/format.js";

/** @typedef {[string, ...string[]][]} Lines */

/** @param {Decimal} one @param {Decimal} other */
const distance = (one, other) => price(stepped(one, other, -1).replace("-", ""));

/** @param {Side} side */
const party = (side) => (side === "buy" ? "buyer" : "seller");

/** @param {QuotePollOutcome} it @param {boolean} inYield @returns {[Lines, string]} */
function byQuotes(it, inYield) {
  const isSale = it.asked_by === "sell";
  const [deal, limit] = isSale ? ["sale", it.sale_limit] : ["purchase", it.purchase_limit];
  const beyond = isSale === inYield ? "above" : "below";
  return [
    [
      [`${it.polled} quotes polled${inYield ? ", in yield" : ""}`, "Bid", "Ask"],
      ["Best of each side, whose quotes are left out", price(it.highest_bid), price(it.lowest_ask)],
      [`Fair value: the mean of the other ${it.counted}`, price(it.fair_bid), price(it.fair_ask)],
      ["Fair spread", "", distance(it.fair_ask, it.fair_bid)],
      ["Limits: half that spread further out", price(it.sale_limit), price(it.purchase_limit)],
    ],
    `The ${deal} at ${price(it.price)} is ${it.cancelled ? "" : "not "}${beyond} ${price(limit)}`,
  ];
}

/** @param {RatePollOutcome} it @returns {[Lines, string]} */
function byRate(it) {
  const source = it.from_trade ? `earlier trade ${it.from_trade}` : `the mean of ${it.polled} quotes`;
  return [
    [
      [`The ${party(it.asked_by)} asks`, "Found", "Must exceed"],
      ["The trade's rate, %", price(it.price), ""],
      [`Fair rate, from ${source}`, price(it.fair), ""],
      [`Against the ${party(it.asked_by)}, in points`, price(it.against), price(it.tolerance)],
      ["Loss in interest", cash(it.loss), cash(it.least_loss)],
    ],
    it.cancelled ? "Both thresholds are exceeded" : "The thresholds are not both exceeded",
  ];
}

/** @param {ValuePollOutcome} it @param {boolean} inYield @returns {[Lines, string]} */
function byValue(it, inYield) {
  /** @type {Lines} */
  const apart = inYield ? [] : [["Distance of the trade from the fair value", distance(it.price, it.fair)]];
  return [
    [
      ["5 values polled", "Figure"],
      ["Fair value: the mean without the highest and lowest", price(it.fair)],
      ["Basis point value, in ticks of 0.01", fixed(it.bpv, 5)],
      [`Times ${it.multiple} for its remaining life, in whole ticks`, String(it.ticks)],
      ["Limit, in price", stepped("0", "0.01", it.ticks)],
      ...apart,
    ],
    `The trade at ${price(it.price)} is ${it.cancelled ? "at least" : "less than"} ${it.ticks} ticks from the fair value`,
  ];
}

/** @param {{ poll: AnyPollOutcome }} props */
export function Arithmetic({ poll }) {
  const inYield = useTable("instruments").get(poll.instrument)?.quoting === "yield";
  const [[head, ...lines], finding] =
    poll.event === "poll_result"
      ? byQuotes(poll, inYield)
      : poll.event === "rate_poll_result"
        ? byRate(poll)
        : byValue(poll, inYield);
  return html`<table class="arithmetic" aria-label="The poll's arithmetic">
      <thead><tr>${head.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead>
      <tbody>${lines.map((line) => html`<tr>${line.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table>
    <p class="strong">${finding}, so ${poll.cancelled ? "the trade is cancelled" : "the trade stands"}.</p>`;
}
