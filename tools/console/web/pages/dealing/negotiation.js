// Where a request for quote stands, from the news about it.

import { useMemo } from "../../lib/dom.js";
import { useSession, useTable } from "../../lib/feed.js";
import { words } from "../../lib/format.js";

const ENDINGS = ["done", "withdrawn", "expired", "cancelled"];
const LOSSES = ["declined", "not_honoured", "timed_out"];

/**
 * @param {string} key
 * @param {RequestRow} row
 * @returns {Negotiation}
 */
function follow(key, row) {
  /** @type {Negotiation} */
  const it = { ...row, key, quotes: { ...row.quotes }, traded: new Map(), looks: new Map(), gone: new Map() };
  for (const { at, stage, leg, dealer, until } of row.news) {
    if (stage === "executable" || stage === "extended") [it.collecting, it.expires] = [false, until ?? it.expires];
    if (stage === "traded" || stage === "traded_away") it.traded.set(leg ?? 0, dealer);
    if (ENDINGS.includes(stage)) it.ending = stage;
    if (!dealer || Date.parse(row.quotes[dealer]?.at) > Date.parse(at)) continue;
    if (stage === "last_look" && until) {
      const earlier = it.looks.get(dealer);
      it.looks.set(dealer, { until, legs: [...(earlier?.until === until ? earlier.legs : []), leg ?? 0] });
    }
    if (LOSSES.includes(stage)) {
      it.gone.set(dealer, stage);
      it.looks.delete(dealer);
      delete it.quotes[dealer];
    }
  }
  for (const [dealer, { legs }] of it.looks) {
    if (!it.open || legs.every((leg) => it.traded.has(leg))) it.looks.delete(dealer);
  }
  return it;
}

/** The firm's own requests, and those put to it: the open ones first, and the newest first among each. */
export function useNegotiations() {
  const [rows, firm = ""] = [useTable("requests"), useSession().participant];
  return useMemo(() => {
    const all = [...rows].map(([key, row]) => follow(key, row));
    all.sort((a, b) => Number(b.open) - Number(a.open) || Date.parse(b.at) - Date.parse(a.at));
    const [sent, received] = [all.filter((it) => it.requester === firm), all.filter((it) => it.requester !== firm)];
    return { firm, sent, received };
  }, [rows]);
}

/** @param {RequestQuote | undefined} quote @param {number} now */
export const isLive = (quote, now) => Boolean(quote?.prices.some(Boolean) && Date.parse(quote.live_until) > now);

/** @typedef {{ text: string, tone?: "good" | "warn" | "bad", needsAnswer?: boolean }} Standing */

/**
 * @param {Negotiation} it
 * @param {number} now
 * @returns {Standing}
 */
export function clientStanding(it, now) {
  const live = Object.values(it.quotes).filter((quote) => isLive(quote, now)).length;
  if (it.traded.size === it.legs.length) return { text: "Traded", tone: "good" };
  if (!it.open && it.traded.size) return { text: `Traded ${it.traded.size} of ${it.legs.length}`, tone: "good" };
  if (!it.open) return { text: it.ending === "done" ? "Turned down" : words(it.ending) };
  if (it.looks.size) return { text: "Last look", tone: "warn" };
  return { text: `${live} of ${it.asked} live`, tone: "warn", needsAnswer: live > 0 };
}

/**
 * @param {Negotiation} it
 * @param {string} firm
 * @param {number} now
 * @returns {Standing}
 */
export function dealerStanding(it, firm, now) {
  const won = [...it.traded.values()].filter((dealer) => dealer === firm).length;
  const quote = it.quotes[firm];
  if (it.looks.has(firm)) return { text: "Last look", tone: "bad", needsAnswer: true };
  if (it.open && it.gone.get(firm) !== "declined") {
    if (isLive(quote, now)) return { text: it.collecting ? "Indicative" : "Firm", tone: "good" };
    return { text: quote?.prices.length ? "Lapsed" : "To quote", tone: "warn", needsAnswer: true };
  }
  if (won) return { text: won < it.legs.length ? `Won ${won} of ${it.legs.length}` : "Won", tone: "good" };
  return { text: it.traded.size ? "Traded away" : words(it.gone.get(firm) ?? it.ending) };
}
