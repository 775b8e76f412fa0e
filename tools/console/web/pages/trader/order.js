// The ticket for an order, against the book or at the mid price.

import { Choice, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { newId, useFeed, useTable } from "../../lib/feed.js";
import { describe, millions, price as priceText, readDecimal, readMillions, words } from "../../lib/format.js";
import {
  PriceField,
  QtyField,
  SideChoice,
  typedPrice,
  typedQty,
  useValuation,
  ValuationLine,
} from "../market/fields.js";
import { reaches } from "../market/figures.js";
import { problemOf, Ticket } from "../market/ticket.js";

const FILLS = { fak: "Fill and kill", fas: "Fill and store", fok: "Fill or kill" };

/**
 * What an answer's fills come to, such as "Bought 2.0m at 102.05, 0.5m at 102.06."
 * @param {Answer} answer
 * @param {InstrumentRow} instrument
 */
export function traded({ events }, instrument) {
  const fills = /** @type {FillRow[]} */ (/** @type {unknown} */ (events.filter(({ event }) => event === "fill")));
  const parts = [...Map.groupBy(fills, ({ price }) => price)].map(
    ([price, same]) => `${millions(same.reduce((sum, { qty }) => sum + qty, 0))}m at ${priceText(price, instrument)}`,
  );
  const qty = fills.reduce((sum, fill) => sum + fill.qty, 0);
  return { qty, text: qty ? `${fills[0].side === "buy" ? "Bought" : "Sold"} ${parts.join(", ")}. ` : "" };
}

/**
 * How the limit stands against the market now.
 * @param {{ instrument: InstrumentRow, side: Side, price: Decimal | undefined, isMid: boolean }} props
 */
function Standing({ instrument, side, price, isMid }) {
  const book = useTable("books").get(instrument.instrument);
  const name = isMid ? "mid" : side === "buy" ? "best ask" : "best bid";
  const against = isMid ? book?.mid : book?.[side === "buy" ? "asks" : "bids"][0]?.price;
  if (!against) return html`<p class="warn">There is no ${name} now.</p>`;
  const now = `The ${name} is ${priceText(against, instrument)}`;
  if (!price || Number(price) === Number(against)) return html`<p class="dim">${now}.</p>`;
  return reaches(instrument, side, price, against)
    ? html`<p class=${isMid ? "dim" : "warn"}>${now}: your limit goes past it.</p>`
    : html`<p class="warn">${now}: your limit does not reach it.</p>`;
}

/** @param {{ instrument: InstrumentRow, isMid: boolean, side: Side, price?: Decimal, qty?: number, onSent: () => void }} props */
export function OrderTicket({ instrument, isMid, onSent, ...first }) {
  const [feed, action] = [useFeed(), useAction()];
  const [side, setSide] = useState(first.side);
  const [limit, setLimit] = useState(typedPrice(first.price, instrument));
  const [size, setSize] = useState(typedQty(first.qty));
  const [leastText, setLeast] = useState("");
  const [tif, setTif] = useState(isMid ? "fas" : "fak");
  const [price, qty, least] = [readDecimal(limit), readMillions(size), readMillions(leastText)];
  const valued = useValuation(instrument, price, qty);

  /** @param {Answer} answer */
  const say = (answer) => {
    const done = traded(answer, instrument);
    const left = (qty ?? 0) - done.qty;
    const isStored = tif === "fas" && !answer.events.some(({ event }) => event === "cancelled");
    const rest = `${millions(left)}m ${isStored ? "is stored, under Quotes" : "is cancelled"}.`;
    return `${done.text || "Nothing traded. "}${left ? rest : ""}`;
  };
  const send = async () => {
    const command = {
      op: isMid ? "mid_order" : "order",
      instrument: instrument.instrument,
      id: newId(),
      side,
      price,
      qty,
      tif,
    };
    if (!(await action.run(() => feed.send({ ...command, min_fill: least }), say))) return;
    // A second Enter must not send it again.
    setSize("");
    onSent();
  };

  const problem =
    leastText && !least ? "Type the least fill in millions, or nothing." : problemOf(instrument, price, qty, valued);
  const button = `${words(side)} ${qty ? `${millions(qty)}m ` : ""}${describe(instrument)}${isMid ? " at the mid" : ""}`;
  return html`<${Ticket} label=${isMid ? "Mid-price order" : "Order"} tone=${side} button=${button} problem=${problem} action=${action} send=${send}>
    <div class="row">
      <${SideChoice} value=${side} set=${setSide} />
      <${PriceField} label=${isMid ? "Worst mid" : undefined} instrument=${instrument} value=${limit} set=${setLimit} />
      <${QtyField} instrument=${instrument} value=${size} set=${setSize} />
    </div>
    <div class="row">
      <${Choice} label="Type" value=${tif} set=${setTif} options=${/** @type {const} */ ([isMid ? "fas" : "fak", "fok"]).map((it) => [it, FILLS[it]])} />
      ${isMid && html`<${QtyField} label="Least fill m" instrument=${instrument} value=${leastText} set=${setLeast} />`}
    </div>
    <${ValuationLine} instrument=${instrument} valued=${valued} label="Cash at limit" />
    <${Standing} instrument=${instrument} side=${side} price=${price} isMid=${isMid} />
  <//>`;
}
