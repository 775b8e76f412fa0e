// The tickets for one instrument: an order, a two-sided quote or indication, and a click.

import { Check, Choice, Field, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { newId, useFeed, useSegment, useTable } from "../../lib/feed.js";
import { millions, price, readDecimal, readMillions, words } from "../../lib/format.js";
import { PriceField, QtyField, typedPrice, typedQty } from "../market/fields.js";
import { cashNote, cashRole } from "../market/figures.js";
import { problemOf, Ticket } from "../market/ticket.js";
import { Flows, isRepo, sides, unitOf, useValuations } from "./terms.js";

/** @typedef {{ instrument: InstrumentRow, seed: Seed }} TicketProps */

/**
 * A price and a size as they are typed, and what they come to.
 * @param {InstrumentRow} instrument
 * @param {Seed} seed
 */
function useTerms(instrument, seed) {
  const [[priceText, setPrice], [typedSize, setSize]] = [
    useState(typedPrice(seed.price, instrument)),
    useState(typedQty(seed.qty || undefined)),
  ];
  const terms = { price: readDecimal(priceText), qty: readMillions(typedSize) };
  const [value] = useValuations([{ instrument: instrument.instrument, ...terms }]);
  /** @param {string} [of] Such as "Bid". */
  const fields = (of = "") =>
    html`<${PriceField} label=${words(`${of} ${unitOf(instrument)}`.trim())} instrument=${instrument} value=${priceText} set=${setPrice} />
      <${QtyField} label=${words(`${of} size m`.trim())} instrument=${instrument} value=${typedSize} set=${setSize} />`;
  const problem = problemOf(instrument, terms.price, terms.qty, { data: /** @type {Valuation} */ (value) });
  return { terms, value, fields, problem, isEmpty: !priceText.trim() };
}

/** @type {(side: Side, terms: Seed, instrument: InstrumentRow) => string} */
const dealWords = (side, { qty, price: at }, instrument) =>
  `${words(side)}${qty && at ? ` ${millions(qty)}m at ${price(at, instrument)}` : ""}${cashNote(instrument, side)}`;

/** @param {Answer} answer */
function orderResult({ events }) {
  const ended = /** @type {Record<string, number> | undefined} */ (events.find(({ event }) => event === "order_ended"));
  const { filled = 0, pending = 0, unfilled = 0 } = ended ?? {};
  if (!filled && !pending) return "Nothing traded: no quote that you can trade fits the order. It is cancelled.";
  return [
    filled && `${millions(filled)}m traded.`,
    pending && `${millions(pending)}m is pending, as a bilateral match.`,
    unfilled && `${millions(unfilled)}m is cancelled.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {TicketProps} props */
export function OrderTicket({ instrument, seed }) {
  const [feed, segment, action] = [useFeed(), useSegment(), useAction()];
  const [[side, setSide], [isAll, setAll]] = [useState(seed.side ?? "buy"), useState(false)];
  const { terms, value, fields, problem } = useTerms(instrument, seed);
  const order = { op: "order", instrument: instrument.instrument, side, ...terms, tif: isAll ? "aon" : "fak" };
  const send = () => action.run(() => feed.send({ ...order, id: newId() }), orderResult);
  return html`<${Ticket} label="Order" tone=${side} button=${dealWords(side, terms, instrument)} problem=${problem} action=${action} send=${send}>
    <div class="row"><${Choice} label="Side" value=${side} set=${setSide} options=${sides(segment)} />${fields()}</div>
    <div class="row"><${Check} label="All or none" value=${isAll} set=${setAll} />
      <span class="dim">${side === "buy" ? "Takes offers at this rate or higher." : "Hits bids at this rate or lower."}</span></div>
    <${Flows} side=${side} value=${value} instrument=${instrument} />
  <//>`;
}

/**
 * A firm quote, or an indication. It replaces the firm's first on the instrument, unless told to add another.
 * @param {{ instrument: InstrumentRow, op: "quote" | "indicate" }} props
 */
export function QuoteTicket({ instrument, op }) {
  const [feed, segment, action] = [useFeed(), useSegment(), useAction()];
  const isFirm = op === "quote";
  const own = [...useTable("quotes").values()].find(
    (it) => it.instrument === instrument.instrument && (it.method === "book") === isFirm,
  );
  const [bid, ask] = [useTerms(instrument, own?.bid ?? {}), useTerms(instrument, own?.ask ?? {})];
  const [[named, setNamed], [ccpOnly, setCcpOnly], [adds, setAdds]] = [
    useState(!isFirm),
    useState(false),
    useState(false),
  ];
  const [[to, setTo], [least, setLeast]] = [useState(""), useState("")];
  const problem =
    (bid.isEmpty && ask.isEmpty && "Type a bid, an offer or both.") ||
    (least && !readMillions(least) && "Type the least click in millions, or nothing.") ||
    [bid, ask].find((it) => !it.isEmpty && it.problem)?.problem;
  const what = isFirm ? "quote" : "indication";
  // The ticket is not told whom the last one was for, so the button says whom this one reaches.
  const reach = isFirm ? "" : ` for ${to.trim().toUpperCase() || "every client"}`;
  const send = () =>
    action.run(
      () =>
        feed.send({
          op,
          instrument: instrument.instrument,
          id: own && !adds ? own.id : newId(),
          bid: bid.isEmpty ? undefined : bid.terms,
          ask: ask.isEmpty ? undefined : ask.terms,
          named,
          ...(isFirm
            ? { ccp_only: ccpOnly }
            : { min_qty: readMillions(least), to: to.toUpperCase().match(/[^\s,]+/g) ?? [] }),
        }),
      (/** @type {Answer} */ { events }) =>
        events.some(({ event }) => event === "fill") ? "The quote traded on entry." : `The ${what} is in.`,
    );
  /** @type {(it: typeof bid, side: Side, title: string) => Children} */
  const half = (it, side, title) =>
    html`<div class="row"><b class="half ${side === "buy" ? "bid" : "ask"}">You ${isRepo(segment) ? cashRole(side) : side}</b>${it.fields(title)}</div>
      ${!it.isEmpty && html`<${Flows} side=${side} value=${it.value} instrument=${instrument} />`}`;
  return html`<${Ticket} label=${words(what)} button=${`${own && !adds ? "Replace" : "Send"} ${what}${reach}`} problem=${problem} action=${action} send=${send}>
    ${half(bid, "buy", "bid")}${half(ask, "sell", "offer")}
    ${
      !isFirm &&
      html`<div class="row">
        <${Field} label="Axe: only for these clients" placeholder="Everyone" value=${to} set=${setTo} />
        ${segment.methods.click && html`<${QtyField} label="Least click, m" instrument=${instrument} value=${least} set=${setLeast} />`}
      </div>`
    }
    <div class="row options">
      ${!segment.methods.click && html`<${Check} label="Named" value=${named} set=${setNamed} />`}
      ${isFirm && html`<${Check} label="CCP only" value=${ccpOnly} set=${setCcpOnly} />`}
      ${own && html`<${Check} label="Add another" value=${adds} set=${setAdds} />`}
    </div>
  <//>`;
}

/** An order on one dealer's inventory quote. @param {{ instrument: InstrumentRow, quote: Interest & { side: Side }, sent: (id: number) => void }} props */
export function ClickTicket({ instrument, quote: { dealer, side, ...quote }, sent }) {
  const [feed, action, [size, setSize]] = [useFeed(), useAction(), useState(typedQty(quote.qty || undefined))];
  const terms = { instrument: instrument.instrument, price: quote.price, qty: readMillions(size) };
  const [value] = useValuations([terms]);
  const send = async () => {
    const id = newId();
    const say = () => `Sent. It trades if ${dealer} agrees in time.`;
    if (await action.run(() => feed.send({ op: "click", id, dealer, side, ...terms }), say)) sent(id);
  };
  const range = [quote.min_qty && `from ${millions(quote.min_qty)}m`, quote.qty && `up to ${millions(quote.qty)}m`];
  return html`<${Ticket} label="Click to trade" tone=${side} button=${`${dealWords(side, terms, instrument)} with ${dealer}`}
    problem=${problemOf(instrument, terms.price, terms.qty, { data: /** @type {Valuation} */ (value) })} action=${action} send=${send}>
    <p>${dealer} ${side === "buy" ? "offers" : "bids"} <b>${price(quote.price, instrument)}</b> ${range.filter(Boolean).join(" ")}</p>
    <${QtyField} label="Size m" instrument=${instrument} value=${size} set=${setSize} />
    <${Flows} side=${side} value=${value} instrument=${instrument} />
  <//>`;
}
