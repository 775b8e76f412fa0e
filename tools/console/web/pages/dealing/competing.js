// One of the client's requests: the dealers' quotes, ranked, and what the client can do next.

import { Badge, Countdown, Outcome, Panel, SideWord, useAction, useKeys } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed, useNow, useSegment } from "../../lib/feed.js";
import { cash, date, millions, percent, price, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { cashRole } from "../market/figures.js";
import { isLive } from "./negotiation.js";
import { Hints, isRepo, netCash, netWords, unitOf, useNames, useValuations } from "./terms.js";

/**
 * One dealer's answer for the legs in view. A higher `merit` is better for the client.
 * @typedef {{ dealer: string, quote?: RequestQuote, prices: Decimal[], value?: Partial<Valuation>, net?: Decimal,
 *   merit?: number, isLive: boolean }} Offer
 */

/**
 * The live quotes first, the best at the top. A package is ranked by its net cash, and one leg by its price.
 * @param {Negotiation} request
 * @param {number[]} shown The legs that trade together.
 * @returns {Offer[]}
 */
function useOffers(request, shown) {
  const [now, { instruments }] = [useNow(), useNames()];
  const legs = shown.map((index) => request.legs[index]);
  const quotes = Object.values(request.quotes).filter(({ prices }) => shown.every((index) => prices[index]));
  const values = useValuations(
    quotes.flatMap(({ prices }) =>
      shown.map((index) => ({ ...request.legs[index], price: prices[index], in_yield: request.in_yield })),
    ),
  );
  const inPrice = unitOf(instruments.get(legs[0].instrument), request.in_yield) === "price";
  const sign = (legs[0].side === "sell") === inPrice ? 1 : -1;
  const offers = quotes.map((quote, place) => {
    const own = values.slice(place * legs.length, (place + 1) * legs.length);
    const [prices, net] = [shown.map((index) => quote.prices[index] ?? ""), netCash(legs, own)];
    const merit = legs.length === 1 ? sign * Number(prices[0]) : net ? Number(net) : undefined;
    return {
      dealer: quote.dealer,
      quote,
      prices,
      value: own[0],
      net,
      merit,
      isLive: request.open && isLive(quote, now),
    };
  });
  offers.sort((a, b) => Number(b.isLive) - Number(a.isLive) || (b.merit ?? -1e18) - (a.merit ?? -1e18));
  return [...offers, ...[...request.gone.keys()].map((dealer) => ({ dealer, prices: [], isLive: false }))];
}

/** @param {{ request: Negotiation }} props */
export function Competing({ request }) {
  const { id, legs, kind, open, collecting, traded, looks, gone } = request;
  const [feed, segment, { name, instruments }] = [useFeed(), useSegment(), useNames()];
  const [{ run, result, ready }, [leg, setLeg], [wanted, choose]] = [useAction(), useState(0), useState("")];
  const shown = kind === "list" ? [leg] : legs.map((_, index) => index);
  const offers = useOffers(request, shown);
  const ranked = offers.filter((it) => it.isLive);
  const best = ranked.every((it) => it.merit !== undefined) && !traded.has(leg) ? ranked[0] : undefined;
  const hasLastLook = segment.rulebook === "bondvision_italia";

  /** @param {Offer | undefined} it */
  const canAccept = (it) =>
    ready &&
    open &&
    !collecting &&
    !traded.has(leg) &&
    it?.quote &&
    !looks.has(it.dealer) &&
    (it.isLive || hasLastLook);
  /** The prices go with it, so that nothing trades at one that the client has not seen. @param {Offer | undefined} it */
  const accept = (it) =>
    it &&
    canAccept(it) &&
    run(
      () =>
        feed.send({ op: "rfq_accept", id, dealer: it.dealer, prices: it.prices, legs: kind === "list" ? shown : [] }),
      (/** @type {Answer} */ { events }) =>
        events.some(({ event }) => event === "fill")
          ? `Traded with ${it.dealer} at ${it.prices.map((each) => price(each)).join(" / ")}.`
          : `The quote had lapsed, so ${it.dealer} was given a last look.`,
    );
  /** @type {(op: string, done: string, other?: object) => () => unknown} */
  const step = (op, done, other) => () =>
    open &&
    run(
      () => feed.send({ op, id, ...other }),
      () => done,
    );
  const execute = step("rfq_execute", "The execution phase has begun: the quotes are firm.");
  const extend = step("rfq_extend", "Extended. A quote lasts longer only when its dealer refreshes it.");
  const withdraw = step("rfq_withdraw", "Withdrawn.");
  const canExtend = segment.methods.execution_phase && !collecting && kind !== "click";
  useKeys({ a: () => accept(best), e: () => collecting && execute(), x: () => canExtend && extend(), w: withdraw });

  /** @param {Offer} it */
  const state = ({ dealer, quote, isLive }) => {
    const look = looks.get(dealer);
    if (traded.get(leg) === dealer) return html`<${Badge} tone="good">Traded<//>`;
    if (look) return html`<${Badge} tone="warn">Last look<//> <${Countdown} until=${look.until} />`;
    if (!quote) return words(gone.get(dealer));
    if (!open || traded.has(leg)) return "";
    return isLive ? html`${collecting ? "Indicative" : "Firm"} <${Countdown} until=${quote.live_until} />` : "Lapsed";
  };
  /** @param {Offer} it */
  const rank = (it) => {
    if (!best || !it.isLive) return "";
    return it.merit === best.merit
      ? html`<b class="good">★ Best</b>`
      : ranked.findIndex((o) => o.merit === it.merit) + 1;
  };
  /** @type {(title: string, width: number, cell: (it: Offer) => Children) => import("../../lib/table.js").Column<Offer>} */
  const figure = (title, width, cell) => ({ title, width, cell, figure: true });
  const money = isRepo(segment)
    ? [figure("Start cash", 15, (it) => cash(it.value?.cash)), figure("End cash", 15, (it) => cash(it.value?.end_cash))]
    : shown.length > 1
      ? [figure("Net cash", 20, (it) => netWords(it.net))]
      : [
          figure("Yield", 6, (it) => percent(it.value?.yield_pct)),
          figure(legs[leg].side === "buy" ? "You pay" : "You receive", 15, (it) => cash(it.value?.cash)),
        ];
  /** @type {import("../../lib/table.js").Column<Offer>[]} */
  const columns = [
    { title: "Rank", cell: rank, width: 8 },
    { title: "Dealer", cell: (it) => it.dealer, width: 7 },
    ...shown.map((index, place) => {
      const instrument = instruments.get(legs[index].instrument);
      const title = shown.length > 1 ? `Leg ${index + 1}` : words(unitOf(instrument, request.in_yield));
      return { ...figure(title, 7, (it) => price(it.prices[place], instrument)), tone: "strong" };
    }),
    ...money,
    { title: "Live for", cell: state },
    {
      title: "",
      width: 10,
      cell: (it) =>
        open &&
        it.quote &&
        html`<button type="button" class=${it === best ? "primary" : undefined} tabindex="-1" disabled=${!canAccept(it)}
          onClick=${() => accept(it)}>${it.isLive || !hasLastLook ? "Accept" : "Last look"}</button>`,
    },
  ];

  /** @type {(it: RequestLeg, index: number) => Children} */
  const legWords = (it, index) =>
    html`${legs.length > 1 && `${index + 1}. `}<${SideWord} side=${it.side} /> ${millions(it.qty)}m ${name(it.instrument)}
      <span class="dim">${isRepo(segment) ? ` (${cashRole(it.side)}) ${date(it.start)} → ${date(it.end)}` : ` for ${date(it.start)}`}</span>
      ${traded.has(index) && kind === "list" && " ✓ traded"}`;
  const tools =
    open &&
    html`${collecting && html`<button type="button" class="primary" disabled=${!ready} onClick=${execute}>Start execution</button>`}
      ${canExtend && html`<button type="button" disabled=${!ready} onClick=${extend}>Extend</button>`}
      <button type="button" disabled=${!ready} onClick=${withdraw}>Withdraw</button>
      <span class="clock" title="Until the request lapses"><${Countdown} until=${request.expires} /></span>`;
  const phase = !open ? words(request.ending) : collecting ? "Collecting indicative quotes" : "Executable";
  return html`<${Panel} area="quotes" tools=${tools}
    title=${`${words(kind)} · ${request.asked} ${request.asked === 1 ? "dealer" : "dealers"} asked · ${phase}`}>
    <div class="request-legs tabs">${legs.map((it, index) =>
      kind === "list"
        ? html`<button type="button" aria-pressed=${index === leg} onClick=${() => setLeg(index)}>${legWords(it, index)}</button>`
        : html`<span>${legWords(it, index)}</span>`,
    )}</div>
    <div class="competing" onDblClickCapture=${(/** @type {Event} */ event) => event.stopPropagation()}>
      <${Table} label="Quotes" columns=${columns} rows=${offers} keyOf=${(/** @type {Offer} */ it) => it.dealer}
        selected=${wanted} onSelect=${(/** @type {Offer} */ it) => choose(it.dealer)} onOpen=${accept}
        toneOf=${(/** @type {Offer} */ it) => !it.isLive && traded.get(leg) !== it.dealer && "dim"}
        empty=${open ? "Waiting for the dealers' prices…" : "No dealer's price stood."} />
    </div>
    <${Outcome} result=${result} />
    <${Hints} keys=${[
      ["A", "accept the best"],
      ["↑ ↓ Enter", "accept another"],
      ...(segment.methods.execution_phase
        ? [
            ["E", "start execution"],
            ["X", "extend"],
          ]
        : []),
      ["W", "withdraw"],
    ]} />
  <//>`;
}
