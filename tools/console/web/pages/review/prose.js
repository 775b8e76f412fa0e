// Commands and events in words, and what each lets one follow.

import { count, millions, price, words } from "../../lib/format.js";
import { exact } from "./clock.js";

/** Fields that say where a message is, or that the row has said already. */
const UNSAID = new Set(["op", "event", "at", "line", "seq", "by", "user", "request", "why", "omitted"]);
const UNSAID_IF = { trader: 0, decision_maker: 0, algorithm: 0, client: 0, capacity: "own_account" };
const ROUTINE = new Set(["accepted", "levels", "names", "mid_price", "statistics", "member_levels"]);
const MAX_TEXT = 200;

/** @param {unknown} name */
const lower = (name) => String(name ?? "").replaceAll("_", " ");
/** @param {unknown} qty */
const size = (qty) => `${millions(Number(qty))}m`;
/** @param {ReviewItem} it */
const deal = (it) => `${size(it.qty)} at ${price(it.price)}`;
/** @param {unknown[]} parts */
const list = (...parts) => parts.filter(Boolean).join(", ");

/** @param {ReviewItem} it */
function sides({ bid, ask }) {
  /** @param {ReviewOffer} side */
  const offer = (side) => `${price(side.price)} × ${size(side.qty)}${side.show ? ` showing ${size(side.show)}` : ""}`;
  return list(bid && `bid ${offer(bid)}`, ask && `ask ${offer(ask)}`) || "no side";
}

/** @param {Level[] | undefined} levels */
const best = (levels) => (levels?.[0] ? `${price(levels[0].price)} × ${size(levels[0].qty)}` : "none");
/** @param {ReviewItem} it */
const legs = (it) => list(...(it.legs ?? []).map((leg) => `${leg.side} ${size(leg.qty)} ${leg.instrument}`));
/** @param {ReviewItem} it */
const prices = (it) => list(...(it.prices ?? []).map((one) => price(one) || "none"));

/**
 * @param {unknown} value
 * @returns {string}
 */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain).join("; ");
  if (value && typeof value === "object") return `(${fields(value)})`;
  if (typeof value === "number" && value >= 10_000 && value % 1000 === 0) return count(value);
  const text = String(value);
  if (/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text)) return exact(text).replace(/\.0+$/, "");
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

/** All that a message says, as names and values. @param {object} message */
export function fields(message) {
  const said = Object.entries(message).filter(
    ([name, value]) =>
      !UNSAID.has(name) && ![null, false, Reflect.get(UNSAID_IF, name)].includes(value) && plain(value) !== "",
  );
  return list(...said.map(([name, value]) => (value === true ? lower(name) : `${lower(name)} ${plain(value)}`)));
}

/**
 * By `op`. An `entry` is one quote of a mass quote.
 * @type {Record<string, (it: ReviewItem) => string>}
 */
const COMMANDS = {
  quote: (it) => `Quote ${it.id}: ${sides(it)}`,
  indicate: (it) => `Indication ${it.id}: ${sides(it)}`,
  mass_quote: ({ quotes = [], omitted = 0 }) =>
    quotes.length + omitted === 1
      ? `Quote ${quotes[0].id}: ${sides(quotes[0])}`
      : `${quotes.length + omitted} quotes: ${list(...quotes.slice(0, 3).map((it) => it.instrument))}${quotes.length > 3 ? "…" : ""}`,
  entry: (it) => `${it.instrument}, quote ${it.id}: ${sides(it)}`,
  cancel: (it) => `Cancel ${it.id}`,
  mass_cancel: (it) => `Cancel all quotes${it.instrument ? ` on ${it.instrument}` : ""}`,
  order: (it) => `Order ${it.id}: ${it.side} ${deal(it)}, ${String(it.tif).toUpperCase()}`,
  mid_order: (it) => `Mid-price order ${it.id}: ${it.side} ${size(it.qty)}, limit ${price(it.price)}`,
  register: (it) => `Registration: ${it.side} ${deal(it)}${it.counterparty ? ` with ${it.counterparty}` : ""}`,
  rfq: (it) => `Request ${it.id}: ${legs(it)}`,
  rfq_quote: (it) => `Quote for request ${it.id} of ${it.to}: ${prices(it)}`,
  rfq_accept: (it) => `Accept ${it.dealer} on request ${it.id}`,
  rfq_decline: (it) => `Decline request ${it.id} of ${it.to}`,
  click: (it) => `Click ${it.id} on ${it.dealer}: ${it.side} ${deal(it)}`,
  answer: (it) => list(`${it.accept ? "Accept" : "Refuse"} ${it.id} of ${it.to}`, lower(it.reason)),
  profile: () => "Set the segment's profile",
  ping: () => "Ping",
  clock: () => "The clock moves on",
  restart: () => "The venue starts",
};

/** @type {Record<string, (it: ReviewItem) => string>} */
const EVENTS = {
  accepted: () => "Accepted",
  rejected: (it) => `Refused: ${lower(it.reason)}`,
  trade: (it) => `Trade ${it.trade}: ${it.buyer} buys ${deal(it)} from ${it.seller}`,
  fill: (it) =>
    `${it.participant} ${it.side === "buy" ? "bought" : "sold"} ${deal(it)}${it.left ? `, ${size(it.left)} left` : ""}`,
  order_ended: (it) =>
    list(
      `Order ended: ${size(it.filled)} filled`,
      it.unfilled && `${size(it.unfilled)} unfilled`,
      it.pending && `${size(it.pending)} pending`,
    ),
  cancelled: (it) => `${it.participant}'s ${it.side} of ${deal(it)} cancelled: ${lower(it.reason)}`,
  levels: (it) => `Public book: bid ${best(it.bids)}, ask ${best(it.asks)}`,
  statistics: () => "Statistics published",
  trade_published: (it) => `Trade ${it.trade} published: ${deal(it)}`,
  trade_cancelled: (it) => `Trade ${it.trade} cancelled: ${lower(it.cause)}`,
  halted: (it) => `${it.instrument} halted: ${lower(it.band)} band${it.price ? ` at ${price(it.price)}` : ""}`,
  phase: (it) => `Market phase: ${lower(it.phase)}`,
  listing: (it) => `${it.instrument} is ${lower(it.state)}, reference ${price(String(it.reference_price))}`,
  match: (it) =>
    `Match ${it.number} ${lower(it.stage)}: ${it.participant} ${it.side}s ${deal(it)} with ${it.counterparty}`,
  registration: (it) => `Registration ${it.registration} ${lower(it.stage)}: ${it.participant} ${it.side}s ${deal(it)}`,
  dispute: (it) => `To ${it.participant}: dispute of trade ${it.trade} ${lower(it.stage)}`,
  rfq: (it) => `To ${it.participant}: request ${it.id} of ${it.requester}, ${legs(it)}`,
  rfq_quote: (it) => `To ${it.participant}: ${it.dealer} quotes ${prices(it)}`,
  rfq_news: (it) => list(`To ${it.participant}: request ${it.id} ${lower(it.stage)}`, it.dealer),
};

/** @param {ReviewItem} item */
export function say(item) {
  const own = item.op ? COMMANDS[item.op] : EVENTS[item.event ?? ""];
  return own?.(item) ?? [words(item.op ?? item.event), fields(item)].filter(Boolean).join(": ");
}

/** @param {ReviewItem} event */
export const isRoutine = (event) => ROUTINE.has(event.event ?? "");

/** @param {ReviewItem} event */
export function toneOf(event) {
  if (["rejected", "halted", "trade_cancelled", "suspended"].includes(event.event ?? "")) return "bad";
  return event.event === "trade" ? "good" : isRoutine(event) && "dim";
}

/** The event that says most of how a record ended. @param {ReviewRecord} record */
export function outcomeOf({ events }) {
  const find = (/** @type {string} */ name) => events.find((it) => it.event === name);
  return ["halted", "trade_cancelled", "trade", "rejected", "phase", "match"].map(find).find(Boolean);
}

/** @param {ReviewItem} item */
export function reasonOf({ why }) {
  const numbers = why && fields(why.numbers);
  return why && `${why.rule.replaceAll("`", "")}${numbers ? ` Here: ${numbers}.` : ""}`;
}

/**
 * @param {"trade" | "match" | "registration"} kind
 * @param {number} number
 * @returns {ReviewSubject}
 */
export const numbered = (kind, number) => ({ label: `${kind} ${number}`, query: { [kind]: number } });

/**
 * @param {"quote" | "order" | "rfq"} kind
 * @param {string} participant
 * @param {number} id
 * @param {string} [instrument]
 * @returns {ReviewSubject}
 */
export const entered = (kind, participant, id, instrument) => ({
  label: `${kind === "rfq" ? "request" : kind} ${id} of ${participant}`,
  query: { participant, [kind]: id, instrument: kind === "rfq" ? undefined : instrument },
});

/**
 * The quote, order, request, match, registration or trade that a message is about.
 * @param {ReviewItem} item
 * @param {string | null} by Its record's sender.
 * @returns {ReviewSubject | undefined}
 */
export function subjectOf(item, by) {
  const [kind, { id, instrument }] = [item.op ?? item.event ?? "", item];
  const owner = item.requester ?? (typeof item.to === "string" ? item.to : undefined) ?? item.participant ?? by;
  const isRequest = kind.startsWith("rfq") || ["click", "rfq"].includes(item.method ?? kind);
  if (kind === "mass_quote" && item.quotes?.length === 1) return subjectOf({ op: "quote", ...item.quotes[0] }, by);
  if (item.number && ["match", "answer"].includes(kind)) return numbered("match", item.number);
  if (item.registration) return numbered("registration", item.registration);
  if (item.trade && (kind !== "fill" || isRequest)) return numbered("trade", item.trade);
  if (!owner || id === undefined) return;
  if (isRequest) return entered("rfq", owner, id);
  if (
    ["quote", "entry", "indicate", "cancel"].includes(kind) ||
    item.quote ||
    (kind === "cancelled" && item.method === "book")
  )
    return entered("quote", owner, id, instrument);
  if (["order", "mid_order", "register", "fill", "cancelled"].includes(kind))
    return entered("order", owner, id, instrument);
}
