// The bar at the foot of every repo and BondVision page: whatever waits for the firm's answer, the most urgent first.

import { Countdown, useKeys } from "../../lib/controls.js";
import { classes, html, useEffect } from "../../lib/dom.js";
import { useNow, useSegment, useTable } from "../../lib/feed.js";
import { link } from "../../lib/route.js";
import { useAllocations } from "./collateral.js";
import { clientStanding, dealerStanding, useNegotiations } from "./negotiation.js";
import { focus } from "./terms.js";

const SHOWN = 4;
const TITLE = document.title;

/** @returns {{ text: string, until?: Time, to: Record<string, string> }[]} */
function useWaiting() {
  const [now, rights, { firm, sent, received }] = [useNow(), useTable("me").get("me")?.rights, useNegotiations()];
  const home = rights?.includes("order") ? "repo" : rights?.includes("request") ? "requests" : "inbox";
  return [
    ...received
      .filter((it) => dealerStanding(it, firm, now).needsAnswer)
      .map((it) => ({
        text: `${it.looks.has(firm) ? "Last look for" : "Request from"} ${it.requester}`,
        until: it.looks.get(firm)?.until ?? it.expires,
        to: { page: "inbox", request: it.key },
      })),
    ...sent
      .filter((it) => clientStanding(it, now).needsAnswer)
      .map((it) => ({ text: "Quotes on your request", until: it.expires, to: { page: "requests", request: it.key } })),
    ...[...useTable("matches").values()]
      .filter(({ stage }) => stage === "pending")
      .map((it) => ({
        text: `Match with ${it.counterparty}`,
        until: it.expires,
        to: { page: "repo", match: String(it.number) },
      })),
    ...[...useTable("registrations").values()]
      .filter(({ stage }) => stage === "your_turn")
      .map((it) => ({
        text: `Registration ${it.registration}`,
        until: it.expires,
        to: { page: home, activity: "registrations" },
      })),
    ...useAllocations()
      .filter(({ isOwed }) => isOwed)
      .map((it) => ({
        text: `Collateral for trade ${it.trade}`,
        until: it.due,
        to: { page: "collateral", trade: String(it.trade) },
      })),
  ].sort((a, b) => Date.parse(a.until ?? "") - Date.parse(b.until ?? "") || 0);
}

export function Attention() {
  const [segment, waiting] = [useSegment().name, useWaiting()];
  const next = () => {
    if (!waiting.length) return;
    location.assign(link({ segment, ...waiting[0].to }));
    // The page is drawn only after the browser has announced the new address.
    requestAnimationFrame(() => focus(".answers .table"));
  };
  useKeys({ n: next });
  useEffect(() => {
    document.title = waiting.length ? `(${waiting.length}) ${TITLE}` : TITLE;
    return () => {
      document.title = TITLE;
    };
  }, [waiting.length]);
  return html`<footer class=${classes("attention", waiting.length > 0 && "waiting")} aria-label="Waiting for you">
    <strong aria-live="polite">${waiting.length ? `▲ ${waiting.length} to answer` : "Nothing waits for your answer."}</strong>
    ${waiting
      .slice(0, SHOWN)
      .map(
        ({ text, until, to }) =>
          html`<a href=${link({ segment, ...to })}>${text} ${until && html`· <${Countdown} until=${until} />`}</a>`,
      )}
    ${waiting.length > SHOWN && html`<span>and ${waiting.length - SHOWN} more</span>`}
    ${waiting.length > 0 && html`<span class="dim"><kbd>N</kbd> goes to the first</span>`}
  </footer>`;
}
