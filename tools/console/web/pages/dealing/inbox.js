// The dealer's page: clients' requests, the answer to one, and the firm's indications.

import { Badge, Countdown, Empty, Field, Outcome, Panel, SideWord, useAction, useKeys } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed, useNow, useSegment, useTable } from "../../lib/feed.js";
import { millions, percent, price, readDecimal, words } from "../../lib/format.js";
import { PriceField } from "../market/fields.js";
import { cashRole } from "../market/figures.js";
import { Ticket } from "../market/ticket.js";
import { Activity } from "./activity.js";
import { Instruments, useListed } from "./instruments.js";
import { dealerStanding, isLive, useNegotiations } from "./negotiation.js";
import { RequestList, useChosenRequest } from "./request-list.js";
import { Flows, focus, Hints, isRepo, opposite, unitOf, useMainList, useNames, useValuations } from "./terms.js";
import { QuoteTicket } from "./tickets.js";

const LIST = ".answers .table";
const answerIt = () => focus("[aria-label=Answer] input:enabled, .look button");

/** @param {{ request: Negotiation, firm: string }} props */
function AnswerTicket({ request, firm }) {
  const { requester: to, id, legs, kind, in_yield, traded } = request;
  const [feed, segment, now, books, { name, instruments }] = [
    useFeed(),
    useSegment(),
    useNow(),
    useTable("books"),
    useNames(),
  ];
  const [quote, look] = [request.quotes[firm], request.looks.get(firm)];
  const [action, [seconds, setSeconds]] = [useAction(), useState("")];
  const [typed, setTyped] = useState(legs.map((_, index) => quote?.prices[index] ?? ""));
  const isOpen = request.open && request.gone.get(firm) !== "declined";
  const canQuote = isOpen && kind !== "click";
  /** A last look and an outcome are about the price that was sent, whatever has been typed since. @param {number} index */
  const isFixed = (index) => !canQuote || Boolean(look) || traded.has(index);
  const shown = legs.map((_, index) => (isFixed(index) ? (quote?.prices[index] ?? "") : typed[index]));
  const values = useValuations(legs.map((leg, index) => ({ ...leg, price: readDecimal(shown[index]), in_yield })));
  const prices = shown.map((text, index) => (traded.has(index) ? null : (readDecimal(text) ?? null)));
  const isPriced = prices.every((it, index) => it || (kind === "list" && (isFixed(index) || !shown[index])));
  const problem =
    (!(isPriced && prices.some(Boolean)) &&
      (kind === "list" ? "Quote at least one leg, in figures." : "Quote every leg, in figures.")) ||
    (!/^([1-9]\d{0,4})?$/.test(seconds) && "Type the live time in whole seconds, or nothing.") ||
    (prices.some((it, index) => it && !values[index]) && "Check the cash amount, then send again.");

  /** @type {(command: { op: string, [field: string]: unknown }, done: string) => Promise<void>} */
  const send = async (command, done) => {
    if (
      await action.run(
        () => feed.send({ ...command, to, id }),
        () => done,
      )
    )
      focus(LIST);
  };
  const live_seconds = seconds ? Number(seconds) : undefined;
  const sendQuote = () => send({ op: "rfq_quote", prices, legs, live_seconds }, `Quoted to ${to}.`);
  const decline = () => canQuote && send({ op: "rfq_decline" }, "Declined.");
  /** @param {boolean} accept */
  const answer = (accept) => () =>
    look && send({ op: "answer", accept }, accept ? `Traded with ${to}.` : "Not honoured.");
  useKeys({ h: answer(true), d: look ? answer(false) : decline });

  /** @type {(leg: RequestLeg, index: number) => Children} */
  const line = (leg, index) => {
    const [side, instrument, book] = [opposite(leg.side), instruments.get(leg.instrument), books.get(leg.instrument)];
    const mid = in_yield ? book?.mid_yield : book?.mid;
    const guide = mid
      ? `Mid ${price(mid, instrument)}`
      : in_yield
        ? ""
        : `Reference ${price(instrument?.reference_price, instrument)}`;
    const other = in_yield ? price(values[index]?.price) : percent(values[index]?.yield_pct);
    return html`<fieldset class="leg" disabled=${isFixed(index)} aria-label=${`Leg ${index + 1}`}>
      <div class="row"><b class="grow">You <${SideWord} side=${side} /> ${millions(leg.qty)}m ${name(leg.instrument)}</b>
        ${traded.has(index) && html`<${Badge}>${traded.get(index) === firm ? "Won" : "Traded away"}<//>`}
        ${look?.legs.includes(index) && html`<${Badge} tone="bad">Wanted<//>`}
        <span class="dim">${isRepo(segment) ? `You ${cashRole(side)}` : leg.instrument}</span></div>
      <div class="row">
        <${PriceField} label=${`Your ${unitOf(instrument, in_yield)}`} instrument=${instrument} value=${shown[index]}
          set=${(/** @type {string} */ text) => setTyped(typed.with(index, text))} />
        <span class="dim grow">${guide}<br />${other && !isRepo(segment) && `Yours ${in_yield ? "is a price of" : "yields"} ${other}`}</span>
      </div>
      <${Flows} side=${side} value=${values[index]} instrument=${instrument} />
    </fieldset>`;
  };
  const { text, tone } = dealerStanding(request, firm, now);
  const rivals = kind === "click" ? "" : request.asked > 1 ? ` · ${request.asked} asked` : " · you alone";
  const tools = html`${canQuote && !look && html`<button type="button" disabled=${!action.ready} onClick=${decline}>Decline</button>`}
    <${Badge} tone=${tone}>${text}<//>${isOpen && html`<span class="clock"><${Countdown} until=${look?.until ?? request.expires} /></span>`}`;
  const terms = html`<div class="scrolls">${legs.map(line)}</div>`;
  const quoting = html`<${Ticket} label="Answer" button=${quote?.prices.length ? "Refresh quote" : "Send quote"}
    problem=${problem} action=${action} send=${sendQuote}>
    ${terms}
    <div class="row">
      <${Field} label="Live time, seconds" class="figure" placeholder="To the end" value=${seconds} set=${setSeconds} />
      <p class="dim note">${request.collecting ? "Indicative until the client starts execution." : "Firm while it is live."}
        ${isLive(quote, now) && html` Yours has <${Countdown} until=${quote.live_until} /> left.`}</p>
    </div>
  <//>`;
  const settled = html`<div class="form ticket">
    ${terms}
    ${
      look &&
      html`<div class="row look"><b class="grow warn">${to} wants to trade at this ${kind === "click" ? "" : "lapsed "}price.</b>
        <button type="button" class="primary" disabled=${!action.ready} onClick=${answer(true)}>Honour</button>
        <button type="button" disabled=${!action.ready} onClick=${answer(false)}>Refuse</button></div>`
    }
    <${Outcome} result=${action.result} />
  </div>`;
  return html`<${Panel} title=${`${words(kind)} from ${to}${rivals}`} area="ticket" tools=${tools}>
    ${canQuote && !look ? quoting : settled}
  <//>`;
}

export function Inbox() {
  const [listing, { firm, received }, { name }] = [useListed(), useNegotiations(), useNames()];
  const [request, choose] = useChosenRequest(received);
  const { chosen } = listing;
  useKeys({ q: answerIt, i: () => focus(".listed .table") });
  useMainList(LIST);
  return html`<div class="page dealing dealer">
    <${Panel} title=${`Requests from clients (${received.filter(({ open }) => open).length} open) · sizes in millions`} area="inbox">
      <${RequestList} isDealer rows=${received} chosen=${request} choose=${choose} open=${answerIt} />
      <${Hints} keys=${[
        ["↑ ↓", "request"],
        ["Enter", "quote"],
        ["D", "decline or refuse"],
        ["H", "honour a last look"],
        ["I", "indications"],
      ]} />
    <//>
    ${
      request
        ? html`<${AnswerTicket} key=${`${request.key}/${request.at}`} request=${request} firm=${firm} />`
        : html`<${Panel} title="Your answer" area="ticket"><${Empty}>Choose a request to quote.<//><//>`
    }
    <${Instruments} ...${listing} open=${() => focus("[aria-label=Indication] input")} keys=${[["Enter", "indicate"]]} />
    <${Activity} />
    <${Panel} title=${`Indicate · ${name(chosen?.instrument ?? "")}`} area="indicate">
      ${chosen && html`<${QuoteTicket} key=${chosen.instrument} instrument=${chosen} op="indicate" />`}
    <//>
  </div>`;
}
