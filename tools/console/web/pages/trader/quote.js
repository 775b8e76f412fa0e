// The ticket for a quote. If the firm has one on the bond, it replaces that.

import { useAction } from "../../lib/controls.js";
import { html, useRef, useState } from "../../lib/dom.js";
import { newId, useFeed, useTable } from "../../lib/feed.js";
import { describe, readDecimal, readMillions } from "../../lib/format.js";
import { PriceField, QtyField, typedPrice, typedQty, useValuation, ValuationLine } from "../market/fields.js";
import { reaches } from "../market/figures.js";
import { problemOf, Ticket } from "../market/ticket.js";
import { traded } from "./order.js";

/** @typedef {{ price?: Decimal, qty?: number }} Terms */

/**
 * One side as it is typed. It is left out of the quote if it has no size.
 * @param {InstrumentRow} instrument
 * @param {Terms} first
 */
function useSide(instrument, first) {
  const [priceText, setPrice] = useState(typedPrice(first.price, instrument));
  const [qtyText, setQty] = useState(typedQty(first.qty));
  const [price, qty, isGiven] = [readDecimal(priceText), readMillions(qtyText), qtyText.trim() !== ""];
  const valued = useValuation(instrument, price, qty);
  return {
    priceField: { instrument, value: priceText, set: setPrice },
    qtyField: { instrument, value: qtyText, set: setQty },
    terms: price && qty ? { price, qty } : undefined,
    problem: isGiven ? problemOf(instrument, price, qty, valued) : undefined,
    valued,
  };
}

/** For telling whether a quote has changed. @param {{ bid?: Terms, ask?: Terms } | undefined} quote */
const outline = (quote) => [quote?.bid, quote?.ask].map((side) => side && `${Number(side.price)}/${side.qty}`).join();

/** @param {{ instrument: InstrumentRow, onSent: () => void }} props */
export function QuoteTicket({ instrument, onSent }) {
  const [feed, action, symbol] = [useFeed(), useAction(), instrument.instrument];
  const book = useTable("books").get(symbol);
  const resting = [...useTable("quotes").values()].filter((it) => it.instrument === symbol && it.method === "book");
  const [id] = useState(() => resting[0]?.id ?? newId());
  const own = resting.find((it) => it.id === id);
  const seen = useRef(outline(own));

  /** @param {"bid" | "ask"} name */
  const first = (name) =>
    own?.[name] ?? { price: book?.[`${name}s`][0]?.price, qty: own ? undefined : instrument.min_quote };
  const [bid, ask] = [useSide(instrument, first("bid")), useSide(instrument, first("ask"))];
  const [showText, setShow] = useState(
    typedQty([own?.bid, own?.ask].find((it) => it && it.displayed < it.qty)?.displayed),
  );
  const show = readMillions(showText);

  const problem =
    bid.problem ??
    ask.problem ??
    (!bid.terms && !ask.terms ? "Give a size for the bid, the ask or both." : undefined) ??
    (showText && !show ? "Type the size to display in millions, or nothing for all of it." : undefined);
  /** @param {Terms | undefined} terms */
  const shown = (terms) => terms && { ...terms, show: show && show < (terms.qty ?? 0) ? show : undefined };
  const replace = async () => {
    // Sending the old size again after a fill would put back what has just traded.
    if (outline(own) !== seen.current) {
      seen.current = outline(own);
      throw new Error("Not sent. Your quote has traded or changed meanwhile. Check it, then send again.");
    }
    const answer = await feed.send({
      op: "quote",
      instrument: symbol,
      id,
      bid: shown(bid.terms),
      ask: shown(ask.terms),
    });
    if (answer.accepted) seen.current = outline({ bid: bid.terms, ask: ask.terms });
    return answer;
  };
  const send = async () =>
    (await action.run(replace, (answer) => `Quote accepted. ${traded(answer, instrument).text}`)) && onSent();

  const [bestBid, bestAsk] = [book?.bids[0], book?.asks[0]];
  const crossing =
    (bid.terms && bestAsk && reaches(instrument, "buy", bid.terms.price, bestAsk.price) && "bid meets the best ask") ||
    (ask.terms && bestBid && reaches(instrument, "sell", ask.terms.price, bestBid.price) && "ask meets the best bid");
  return html`<${Ticket} label="Quote" button=${`${own ? "Replace quote on" : "Quote"} ${describe(instrument)}`} problem=${problem} action=${action} send=${send}>
    <div class="row two-way">
      <${PriceField} label="Bid" ...${bid.priceField} />
      <${QtyField} label="Bid m" ...${bid.qtyField} />
      <${PriceField} label="Ask" ...${ask.priceField} />
      <${QtyField} label="Ask m" ...${ask.qtyField} />
      <${QtyField} label="Show m" instrument=${instrument} value=${showText} set=${setShow} />
    </div>
    <${ValuationLine} instrument=${instrument} valued=${bid.valued} label="Bid cash" />
    <${ValuationLine} instrument=${instrument} valued=${ask.valued} label="Ask cash" />
    ${crossing ? html`<p class="warn">Your ${crossing}: it can trade at once.</p>` : html`<p class="dim">A side with no size is left out.</p>`}
  <//>`;
}
