// A contract's five best levels, split by how this dealer can trade them.

import { Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useAsk } from "../../lib/feed.js";
import { date, millions, price, time } from "../../lib/format.js";
import { useNames } from "./terms.js";

const PARTS = /** @type {const} */ ([
  ["qty", "Size", "All that is displayed"],
  ["firm", "Firm", "Trades at once, through the central counterparty"],
  ["bilateral", "Bilateral", "Becomes a pending match"],
  ["limited", "Limited", "A credit line leaves room for a part only"],
  ["own", "Own", "Your own quotes"],
]);

/** @param {{ contract: InstrumentRow, deal: (seed: Seed) => void }} props */
export function Ladder({ contract, deal }) {
  const { instrument, start, maturity, cut_off } = contract;
  /** @type {{ data?: LadderAnswer }} */
  const { data } = useAsk("ladder", { instrument }, { everyMs: 500, afterMs: 50 });

  /** @type {(rungs: Rung[] | undefined, side: Side) => Children[]} */
  const lines = (rungs, side) =>
    Array.from({ length: 5 }, (_, index) => {
      const [rung, tone] = [rungs?.[index], side === "buy" ? "bid" : "ask"];
      const label = index === 0 && html`<span class=${tone}>${side === "buy" ? "Bid" : "Offer"}</span>`;
      if (!rung)
        return html`<tr><td>${label}</td><td colspan="7" class="dim">${index === 0 && data && "None"}</td></tr>`;
      const names = data?.names.filter((it) => it.side === side && it.price === rung.price).map((it) => it.participant);
      const qty = rungs?.slice(0, index + 1).reduce((sum, it) => sum + it.firm + it.bilateral, 0);
      return html`<tr class="pick" data-side=${tone}
        onClick=${() => deal({ side: side === "buy" ? "sell" : "buy", price: rung.price, qty })}>
        <td>${label}</td><td class="figure strong ${tone}">${price(rung.price, contract)}</td>
        ${PARTS.map(([part]) => html`<td class="figure">${rung[part] ? millions(rung[part]) : ""}</td>`)}
        <td class="dim" title=${names?.join(" ")}>${names?.join(" ")}</td>
      </tr>`;
    });
  const dates = `${date(start)} → ${date(maturity)}${cut_off ? ` · until ${time(cut_off).slice(0, 5)}` : ""}`;
  return html`<${Panel} title=${useNames().name(instrument)} tools=${html`<span class="dim dates">${dates}</span>`}>
    <table class="ladder" aria-label="Ladder">
      <thead><tr><th /><th class="figure">Rate</th>
        ${PARTS.map(([, title, hint]) => html`<th class="figure" title=${hint}>${title}</th>`)}<th>Named</th></tr></thead>
      <tbody>${lines(data?.asks, "sell").reverse()}</tbody>
      <tbody>${lines(data?.bids, "buy")}</tbody>
    </table>
  <//>`;
}
