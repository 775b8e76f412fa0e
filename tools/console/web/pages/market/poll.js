// The arithmetic of a unilateral test.

import { Facts } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { cash, fixed } from "../../lib/format.js";
import { aligned } from "./figures.js";

/**
 * @param {PollRow} poll
 * @returns {[string, string][]}
 */
function steps(poll) {
  if ("fair_bid" in poll) {
    return [
      ["Quotes counted", `${poll.counted} of ${poll.polled}`],
      ["Left out: highest bid, lowest ask", `${aligned(poll.highest_bid)}, ${aligned(poll.lowest_ask)}`],
      ["Fair bid and ask", `${aligned(poll.fair_bid)} / ${aligned(poll.fair_ask)}`],
      ["Limit for a sale", aligned(poll.sale_limit)],
      ["Limit for a purchase", aligned(poll.purchase_limit)],
    ];
  }
  if ("loss" in poll) {
    return [
      ["Fair rate", aligned(poll.fair)],
      ["From", poll.from_trade ? `trade ${poll.from_trade}` : `${poll.polled} quotes`],
      ["Against the party that asked", `${aligned(poll.against)} (must exceed ${aligned(poll.tolerance)})`],
      ["Loss", `${cash(poll.loss)} (must exceed ${cash(poll.least_loss)})`],
    ];
  }
  return [
    ["Fair value", aligned(poll.fair)],
    ["Limit", `${poll.multiple} × BPV ${fixed(poll.bpv, 5)} = ${poll.ticks} ticks`],
  ];
}

/** @param {{ poll: PollRow }} props */
export function PollFacts({ poll }) {
  const outcome = poll.cancelled ? "The trade is cancelled" : "The trade stands";
  return html`<${Facts} pairs=${[...steps(poll), ["Traded at", aligned(poll.price)], ["Result", outcome]]} />`;
}
