// The Best Page's ticket, of whichever kind the firm may send.

import { Empty, Panel, Tabs } from "../../lib/controls.js";
import { html, useLayoutEffect, useRef } from "../../lib/dom.js";
import { useFeed, useSegment, useTable } from "../../lib/feed.js";
import { RegistrationTicket } from "../market/register.js";
import { OrderTicket } from "./order.js";
import { QuoteTicket } from "./quote.js";

const TITLES = { order: "Order", quote: "Quote", mid: "Mid", register: "Register" };

/** @returns {TicketKind[]} */
export function useTicketKinds() {
  const [{ methods }, rights] = [useSegment(), useTable("me").get("me")?.rights ?? []];
  const allowed = {
    order: methods.book && rights.includes("order"),
    quote: methods.book && rights.includes("quote"),
    mid: methods.mid_price && rights.includes("order"),
    register: methods.registration && rights.includes("order"),
  };
  return /** @type {TicketKind[]} */ (Object.keys(allowed)).filter((kind) => allowed[kind]);
}

/**
 * A ticket takes its price from the market once, as it opens. After that only the trader changes it.
 * @param {{ instrument: InstrumentRow, kind: TicketKind, draft: TicketDraft, onSent: () => void }} props
 */
function Opened({ instrument, kind, draft: { side, level }, onSent }) {
  const book = /** @type {BookRow | undefined} */ (useFeed().tables.get("books")?.get(instrument.instrument));
  const best = level ?? book?.[side === "buy" ? "asks" : "bids"][0];
  const least = {
    order: instrument.min_trade,
    quote: instrument.min_quote,
    mid: instrument.min_mid,
    register: instrument.min_registration,
  }[kind];
  const large = kind !== "order" && instrument.liquid ? instrument.pre_trade_lis : 0;
  const qty = Math.max(least ?? 0, large ?? 0, level?.qty ?? 0) || undefined;
  const terms = { instrument, side, price: best?.price, qty, onSent };
  if (kind === "quote") return html`<${QuoteTicket} instrument=${instrument} onSent=${onSent} />`;
  if (kind === "register") return html`<${RegistrationTicket} fromBest ...${terms} />`;
  return html`<${OrderTicket} isMid=${kind === "mid"} ...${terms} />`;
}

/**
 * @param {object} props
 * @param {InstrumentRow | undefined} props.instrument
 * @param {TicketDraft} props.draft
 * @param {(terms: Partial<TicketDraft>) => void} props.open
 * @param {() => void} props.leave
 */
export function TicketPanel({ instrument, draft, open, leave }) {
  const [kinds, { settlement }] = [useTicketKinds(), useSegment()];
  const kind = kinds.includes(draft.kind) ? draft.kind : kinds[0];
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const isOpened = draft.symbol !== undefined && draft.symbol === instrument?.instrument;
  useLayoutEffect(() => {
    const field = /** @type {HTMLInputElement | null | undefined} */ (
      isOpened ? box.current?.querySelector("input.price") : null
    );
    field?.focus();
    field?.select();
  }, [draft.serial, isOpened]);

  const tabs = html`<${Tabs} label="Ticket" value=${kind} set=${(/** @type {TicketKind} */ kind) => open({ kind })}
    options=${kinds.map((it) => [it, TITLES[it]])} />`;
  const ticket =
    kind && instrument
      ? html`<${Opened} key=${`${instrument.instrument}/${kind}/${draft.serial}/${settlement}`} instrument=${instrument} kind=${kind}
          draft=${isOpened ? draft : { ...draft, level: undefined }} onSent=${leave} />`
      : html`<${Empty}>${kind ? "Choose a bond to trade it." : "Your firm may not trade on this segment."}<//>`;
  return html`<${Panel} area="ticket" title="Ticket" tools=${tabs}>
    <div class="tickets" ref=${box} onKeyDown=${(/** @type {KeyboardEvent} */ event) => event.key === "Escape" && leave()}>${ticket}</div>
  <//>`;
}
